"""Internal forces along the members of a frame, a grid or a truss."""

from __future__ import annotations

import numpy as np

from statics.display.plots import critical_points, curves, soil
from statics.display.plots.canvas import UP, Canvas, normal, unit
from statics.display.plots.connections import draw_connections
from statics.display.plots.curves import Trace
from statics.display.plots.nonlinear import draw_slack
from statics.display.plots.page_layout import CURVE, JOINT, MEMBER, Pen
from statics.display.plots.reactions import draw_reactions
from statics.display.plots.soil import draw_foundations
from statics.display.plots.structure import MOST_NAMED, draw_actions, draw_frame, draw_joints, draw_numbers
from statics.display.plots.style import BLUE, GREY, INK, ORANGE, PLANES, PRESSURE, EndValues, Scene, written
from statics.display.plots.supports import draw_supports
from statics.display.plots.view import View
from statics.mechanics.numerics.arrays import Flags, largest
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution

Result = Solution | Envelope | EndValues
# Members shorter than this on the page, or more than this many of a whole space frame, have no room for diagrams.
SHORTEST, MOST_IN_SPACE = 9.0, 300
# A peak below this share of the largest, and within so many points of a hinge, has no value written.
TINY, BESIDE = 0.03, 30.0


def quantities_of(view: View, role: str) -> list[str]:
    """Return what a picture shows: in a space frame, the moment or the shear of each plane that is asked for."""
    family = view.structure.family
    if not (family.is_spatial and role in ("M", "V")):
        return [role]
    asked = [action for action, plane in zip(family.bendings, PLANES) if view.style.plane in ("", plane)]
    return [action.quantity if role == "M" else action.shear for action in asked]


def draw_forces(canvas: Canvas, view: View, scene: Scene, subject: Result, role: str) -> None:
    """Draw one kind of force along the members of a frame or a grid. Two planes of bending share one scale."""
    style, family = view.style, view.structure.family
    planes = {quantity: curves.traces(subject, quantity, view.members) for quantity in quantities_of(view, role)}
    is_thicket = family.is_spatial and len(view.members) > MOST_IN_SPACE and view.window is None
    if is_thicket or view.bay * view.scale < SHORTEST:
        return coloured(canvas, view, scene, planes)
    side = -1 if (role == "M" and not style.sagging_above) or role == PRESSURE else 1
    draw_frame(canvas, view, scene, width=1.6)
    if len(view.members) <= MOST_NAMED and (view.is_solid or view.structure.naming.nodes):
        draw_numbers(canvas, view, members=False)
    canvas.notes.append(_sign_note(view, role))
    peak, has_places = max(largest(trace.values) for lines in planes.values() for trace in lines), False
    for quantity, lines in planes.items():
        axis, colours = 2 if quantity in ("My", "Vz") else 1, curves.SIGNS
        if family.is_spatial and role in ("M", "V"):
            colours = (curves.SIGNS[axis - 1],) * 2
            name = f"{family.label(quantity)}, in the local {PLANES[axis - 1].lower()} plane"
            is_zero = not any(trace.values.any() for trace in lines)
            canvas.keys.append((name + (" (0 everywhere)" if is_zero else ""), [Pen(colours[0], 2.0)]))
        stretch = diagram(canvas, view, lines, side, 1.0, peak, axis, colours)
        if role == "M" and stretch and style.labels is not False:
            solution = subject if isinstance(subject, Solution) else None
            most = critical_points.MOST_PLACES // (len(planes) + (1 if view.is_solid else 0))
            places = critical_points.of_moments(view, solution, lines, most, quantity)
            reach = np.minimum(places.x, view.structure.lengths[places.member] - places.x) * view.scale
            is_lost = (
                (places.values != 0) & (np.abs(places.values) < TINY * peak) & (reach < BESIDE) & (not style.labels)
            )
            places = Trace(*(part[~is_lost] for part in places))
            _mark(canvas, view, places, stretch, axis)
            has_places |= len(places.x) > 0
    if has_places:
        canvas.notes.append("x is from the member's end\u00a0I.")
    draw_reactions(canvas, view, scene, brief=True)
    if peak and style.axes is None and (has_places or role != "M" or not view.is_solid or family.is_spatial):
        critical_points.draw_local_axes(canvas, view, lines, side)


def _mark(canvas: Canvas, view: View, places: Trace, stretch: float, axis: int) -> None:
    member, x, values = places
    points, ordinates = view.structure.position(member, x), view.ordinates(member, x, axis)
    for place, point, ordinate, rise in zip(x, points, ordinates, values * stretch):
        base, tip = view.page(point), view.page(point + rise * ordinate)
        side = view.way(point, ordinate) * -np.sign(rise or stretch)
        critical_points.mark(canvas, view.style, "x =", place, base, tip, side)


def _sign_note(view: View, quantity: str) -> str:
    is_spatial = view.structure.family.is_spatial
    if quantity == PRESSURE:
        return soil.NOTE
    if quantity == "M":
        sign = "sagging is positive" if view.is_solid else "a positive moment stretches the local \u2212y side"
        if is_spatial:
            sign = "a positive Mz stretches the local \u2212y side, and a positive My the \u2212z side"
        return f"Drawn on the {view.style.moment_side} side; {sign}."
    if quantity == "V" and is_spatial:
        return "Vy = dMz/dx and Vz = dMy/dx; positive values are drawn on the local +y and +z sides."
    meaning = {"V": "V = dM/dx", "N": "Tension is positive", "T": "Torque is about each member's own +x"}[quantity]
    return f"{meaning}; positive values are drawn on the local +y side."


def diagram(
    canvas: Canvas,
    view: View,
    lines: list[Trace],
    side: int,
    boldness: float = 1.0,
    peak: float = 0.0,
    axis: int = 1,
    colours: tuple[str, str] = curves.SIGNS,
) -> float:
    """Draw values along a local axis, or with a `side` of -1 against it. Return the length for a value of 1.

    The scale suits `peak`, or else the largest of these values.
    """
    structure = view.structure
    peak = peak or max(largest(trace.values) for trace in lines)
    if not peak:
        canvas.note("It is 0 everywhere.")
        return 0.0
    room = 0.5 if view.is_solid and not structure.family.is_spatial else 0.3
    reach = boldness * min(0.115 * structure.extent / max(1.0, view.style.zoom), room * view.bay)
    for line in lines:
        member, x, values = line
        points = structure.position(member, x)
        base = view.page(points)
        tips = view.page(points + view.ordinates(member, x, axis) * (side * reach / peak * values)[:, None])
        curves.shade(canvas, member, base, tips, values, view.member_pen(BLUE, 1.1, CURVE).width, colours)
        if view.style.labels is not False:
            shown = np.flatnonzero(curves.notable(member, x, values, kinks=len(lines) == 1))
            if view.is_solid and len(shown) > 12 and not view.style.labels:
                shown = shown[np.abs(values[shown]) > 0.12 * (largest(values) if structure.family.is_spatial else peak)]
            shown = shown[~_is_beside_a_hinge(view, line, peak)[shown]]
            # Values at a joint of several members lean towards their own.
            inward = unit(view.nodes[structure.ends[member[shown]]].mean(axis=1) - base[shown])
            share = (x / structure.lengths[member])[shown]
            joined_to = np.bincount(structure.ends.ravel())[structure.ends[member[shown], np.rint(share).astype(int)]]
            tilt = np.where(np.abs(share - 0.5) > 0.499, np.where(joined_to > 1, 0.6, -0.8), 0.0)
            sides = unit((tips - base)[shown] * 1e6) + tilt[:, None] * inward
            is_roomy = view.style.labels or (
                view.is_legible
                and len(shown) <= 50 // len(structure.family.bendings or [0])
                and view.bay < 2.5 * structure.lengths.mean()
            )
            spacing, texts = 0.0 if is_roomy else 45.0, curves.texts_at(line, shown)
            curves.write_values(canvas, tips[shown], sides, values[shown], spacing, texts, colours)
    return side * reach / peak


def _is_beside_a_hinge(view: View, line: Trace, peak: float) -> Flags:
    """Tell which values are so small, and so near an end that has none, that they would be read as that end's."""
    member, x, values = line
    first, last = np.searchsorted(member, member), np.searchsorted(member, member, side="right") - 1
    reach = np.minimum(np.where(values[first] == 0, x, np.inf), np.where(values[last] == 0, x[last] - x, np.inf))
    return (np.abs(values) < TINY * peak) & (reach * view.scale < BESIDE) & (not view.style.labels)


def coloured(canvas: Canvas, view: View, scene: Scene, planes: dict[str, list[Trace]]) -> None:
    """Where members are too close for diagrams, colour each by its largest value."""
    member, x, values = (np.concatenate(part) for part in zip(*(line for each in planes.values() for line in each)))
    sizes = np.zeros(view.structure.members)
    np.maximum.at(sizes, member, np.abs(values))
    edges = np.quantile(sizes[view.members], [0, 0.5, 0.8, 0.95, 1])
    band, ends = np.searchsorted(edges[1:-1], sizes[view.members]), view.nodes[view.structure.ends[view.members]]
    for index, colour in enumerate(("#d5e3f1", "#8db4dc", BLUE, ORANGE)):
        canvas.line(ends[band == index], Pen(colour, max(0.5, view.spacing / 4), CURVE + index))
        canvas.keys.append((f"to {written(edges[index + 1])}", [Pen(colour, 4.0)]))
    draw_slack(canvas, view, ends[np.isin(view.members, scene.state.slack)])
    draw_supports(canvas, view, scene)
    draw_foundations(canvas, view)
    peak = [np.argmax(np.abs(values))]
    at = view.page(view.structure.position(member[peak], x[peak])[0])
    canvas.discs(at, 2.5, INK)
    greatest = max(planes, key=lambda quantity: max(largest(line.values) for line in planes[quantity]))
    name = f"{view.structure.family.label(greatest)} = " if len(planes) > 1 else ""
    canvas.label(
        f"{name}{written(values[peak][0])} in member {view.structure.member_name(member[peak][0])}",
        at,
        UP,
        bold=True,
        solid=True,
    )
    draw_reactions(canvas, view, scene, brief=True)
    canvas.notes.append(
        "Each member is coloured by the size of its largest value. For diagrams, zoom in"
        + ("." if view.style.framing else " with A= and NODE=.")
    )


def draw_bar_forces(canvas: Canvas, view: View, scene: Scene, lines: list[Trace]) -> None:
    """Tension is a solid line, compression a hollow one, and no force a dashed one. A change has a sign instead."""
    structure, members, is_change = view.structure, view.members, view.structure.prestress is not None
    bounds = np.array([trace.values[np.searchsorted(trace.member, members)] for trace in lines])
    forces = bounds[np.abs(bounds).argmax(axis=0), np.arange(len(members))]
    ends, thin = view.nodes[structure.ends[members]], view.member_pen(BLUE, 1.0, MEMBER).width
    weight = np.rint(3 * np.abs(forces) / (largest(forces) or 1))
    is_slack = np.isin(members, scene.state.slack)
    weight[is_slack] = -1
    draw_slack(canvas, view, ends[is_slack])

    def hollow(width: float) -> list[Pen]:
        return [Pen(ORANGE, (width + 2) * thin, CURVE), Pen("white", width * thin, MEMBER)]

    for step in range(4):
        canvas.line(ends[(forces > 0) & (weight == step)], Pen(BLUE, (1.3 + 0.7 * step) * thin, JOINT - 1))
        for pen in hollow(1.0 + 0.7 * step):
            canvas.line(ends[(forces < 0) & (weight == step)], pen)
    idle = Pen(GREY, thin, MEMBER, (4, 3))
    canvas.line(ends[(forces == 0) & ~is_slack], idle)
    names = (
        ("N rises (+)", "N falls (\u2212)", "no change")
        if is_change
        else ("tension (T)", "compression (C)", "no force")
    )
    canvas.keys += [(names[0], [Pen(BLUE, 2.4)]), (names[1], hollow(1.6)), (f"{names[2]} (0)", [idle])]
    draw_supports(canvas, view, scene)
    draw_joints(canvas, view)
    draw_connections(canvas, view, scene)
    draw_numbers(canvas, view, members=False)
    shown = (
        np.arange(len(members))
        if view.is_legible
        else ([forces.argmax(), forces.argmin()] if view.style.labels is None and len(forces) > 0 else [])
    )
    centre = view.nodes.mean(axis=0)
    for index in shown:
        start, end = ends[index]
        texts = [f"{written(abs(force))} {'T' if force > 0 else 'C'}" if force else "0" for force in bounds[:, index]]
        if is_change:
            texts = [("+" if force > 0 else "") + written(force) for force in bounds[:, index]]
        for place, trace in enumerate(lines):
            cases = curves.cases_at(trace, np.searchsorted(trace.member, members[[index]]))
            texts[place] += f" ({cases[0]})" if cases is not None and bounds[place, index] else ""
        if is_slack[index]:
            texts = [f"slack ({texts[0]})" if is_change else "slack"]
        colour = GREY if is_slack[index] or not forces[index] else BLUE if forces[index] > 0 else ORANGE
        along = unit(end - start)
        side = normal(along) * (np.sign(normal(along) @ ((start + end) / 2 - centre)) or 1)
        text, slide = " / ".join(dict.fromkeys(texts)), (end - start) * 0.3
        canvas.label(text, (start + end) / 2, side, colour, size=8, gap=2.6, slide=slide, along=along)
    draw_actions(canvas, view, scene)
