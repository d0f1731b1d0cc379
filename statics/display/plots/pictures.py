"""The pictures of PLTGRD, PLTBEM, PLTTRS and PLTFRM."""

from __future__ import annotations

import numpy as np

from statics.display.dimensions import with_unit
from statics.display.plots import curves, landmarks
from statics.display.plots.beams import draw_beam
from statics.display.plots.canvas import CURVE, GUIDE, JOINT, MEMBER, UP, Canvas, Pen, broken, normal, unit
from statics.display.plots.curves import MEASURES, TITLES, Trace
from statics.display.plots.measures import draw_dimensions
from statics.display.plots.output import Picture
from statics.display.plots.reactions import draw_reactions
from statics.display.plots.slips import draw_slips
from statics.display.plots.structure import add_key, draw_actions, draw_frame, draw_joints, draw_numbers
from statics.display.plots.style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    ORANGE,
    STACKED,
    EndValues,
    Scene,
    Style,
    Subject,
    written,
)
from statics.display.plots.supports import draw_hinges, draw_supports, name_partial_supports
from statics.display.plots.view import COUNTABLE, View
from statics.language.units import LENGTH
from statics.mechanics.numerics.arrays import Floats, Ints, largest
from statics.mechanics.results.peaks import degree_of, sampled
from statics.mechanics.results.solution import Envelope, Solution

KINDS = {"M": "moments", "V": "shears", "T": "torques", "N": "forces", "R0": "deflections", STACKED: "diagrams"}
Result = Solution | Envelope | EndValues


def picture_of(subject: Subject, role: str, style: Style, caption: str = "") -> Picture:
    """Draw one result of a subject, or with no role the structure itself."""
    scene, family = _scene_of(subject), subject.structure.family
    view = View(subject.structure, style if family.name != "beam" or not role else style._replace(zoom=1.0))
    canvas, title = view.canvas(), "Deflected shape" if role == "R0" else TITLES.get(role, "")
    if style.marks_slips:
        sections = subject.stages[-1].sections if isinstance(subject, Solution) else None
        draw_slips(canvas, view, scene, sections.rigidity if sections else None)
    if isinstance(subject, Scene) or not role:
        title = family.name.capitalize()
        draw_frame(canvas, view, scene)
        draw_actions(canvas, view, scene)
        draw_numbers(canvas, view, scene=scene)
        name_partial_supports(canvas, view)
        add_key(canvas)
    elif family.name == "beam":
        title = draw_beam(canvas, view, scene, subject, role)
    elif isinstance(subject, Solution) and role == "R0":
        _deflected(canvas, view, scene, subject)
    elif not family.bends:
        _bar_forces(canvas, view, scene, curves.traces(subject, "N", view.members))
    elif view.bay * view.scale < 9:
        _coloured(canvas, view, scene, curves.traces(subject, role, view.members))
    else:
        _forces(canvas, view, scene, subject, role)
    is_plain = isinstance(subject, Scene) or not role
    is_usual = is_plain and style.dimensions is None and style.labels is not False and len(view.members) <= COUNTABLE
    if is_usual or (style.dimensions and (is_plain or family.name != "beam")):
        draw_dimensions(canvas, view, scene)
    if family.name != "beam":
        view.add_axes(canvas)
    title += " envelope" * (isinstance(subject, Envelope) and bool(role))
    if not is_plain and family.name != "beam" and style.units:
        measures = MEASURES.get(role, LENGTH)
        title = with_unit(title, style.units, measures)
        canvas.notes += [f"Values are in{style.unit(measures)}."] * bool(style.title)
    return canvas.picture(KINDS.get(role, "structure"), style.title or title + caption)


def _scene_of(subject: Subject) -> Scene:
    if isinstance(subject, Solution):
        return Scene.of(subject)
    if isinstance(subject, Envelope):
        return Scene(subject.structure, subject.solutions[0].total.springs)
    return subject if isinstance(subject, Scene) else Scene(subject.structure)


def _forces(canvas: Canvas, view: View, scene: Scene, subject: Result, role: str) -> None:
    """Draw one force along the members of a frame or a grid."""
    structure, style, lines = view.structure, view.style, curves.traces(subject, role, view.members)
    side = -1 if role == "M" and not style.sagging_above else 1
    draw_frame(canvas, view, scene, width=1.6)
    if len(view.members) <= 30 and view.is_solid:
        draw_numbers(canvas, view, members=False)
    canvas.notes.append(_sign_note(view, role))
    stretch, has_places = diagram(canvas, view, lines, side), False
    if role == "M" and stretch and style.labels is not False:
        solution = subject if isinstance(subject, Solution) else None
        member, x, values = landmarks.of_moments(view, solution, lines, landmarks.MOST_PLACES // (1 + view.is_solid))
        points, ordinates = structure.position(member, x), view.ordinates(member, x)
        for place, point, ordinate, rise in zip(x, points, ordinates, values * stretch):
            base, tip = view.page(point), view.page(point + rise * ordinate)
            landmarks.mark(
                canvas, style, "x =", place, base, tip, view.way(point, ordinate) * (-np.sign(rise) or -side)
            )
        if has_places := len(x) > 0:
            canvas.notes.append("x is from the member's end\u00a0I.")
    draw_reactions(canvas, view, scene, brief=True)
    if stretch and (has_places or role != "M" or not view.is_solid):
        landmarks.draw_local_axes(canvas, view, lines, side)


def _sign_note(view: View, quantity: str) -> str:
    if quantity == "M":
        sign = "sagging is positive" if view.is_solid else "a positive moment stretches the local \u2212y side"
        return f"Drawn on the {view.style.moment_side} side; {sign}."
    meaning = {"V": "V = dM/dx", "N": "Tension is positive", "T": "Torque is about each member's own +x"}[quantity]
    return f"{meaning}; positive values are drawn on the local +y side."


def diagram(canvas: Canvas, view: View, lines: list[Trace], side: int, boldness: float = 1.0) -> float:
    """Draw values along the members' local y, or with a `side` of -1 against it. Return the length for a value of 1."""
    structure = view.structure
    peak = max(largest(trace.values) for trace in lines)
    if not peak:
        canvas.notes.append("It is 0 everywhere.")
        return 0.0
    reach = boldness * min(
        0.115 * structure.extent / max(1.0, view.style.zoom), (0.5 if view.is_solid else 0.3) * view.bay
    )
    for member, x, values in lines:
        points = structure.position(member, x)
        base = view.page(points)
        tips = view.page(points + view.ordinates(member, x) * (side * reach / peak * values)[:, None])
        curves.shade(canvas, member, base, tips, values, view.member_pen(BLUE, 1.1, CURVE).width)
        if view.style.labels is not False:
            shown = np.flatnonzero(curves.notable(member, x, values, kinks=len(lines) == 1))
            if view.is_solid and len(shown) > 12 and not view.style.labels:
                shown = shown[np.abs(values[shown]) > 0.12 * peak]
            # Values at a joint of several members lean towards their own.
            inward = unit(view.nodes[structure.ends[member[shown]]].mean(axis=1) - base[shown])
            share = (x / structure.lengths[member])[shown]
            joined_to = np.bincount(structure.ends.ravel())[structure.ends[member[shown], np.rint(share).astype(int)]]
            lean = (np.abs(share - 0.5) > 0.499) * np.where(joined_to > 1, 0.6, -0.8)
            sides = unit((tips - base)[shown] * 1e6) + lean[:, None] * inward
            is_roomy = view.style.labels or (
                view.is_legible and len(shown) <= 50 and view.bay < 2.5 * structure.lengths.mean()
            )
            curves.write_values(canvas, tips[shown], sides, values[shown], 0.0 if is_roomy else 45.0)
    return side * reach / peak


def _coloured(canvas: Canvas, view: View, scene: Scene, lines: list[Trace]) -> None:
    """Where members are too close for diagrams, colour each by its largest value."""
    member, x, values = (np.concatenate(part) for part in zip(*lines))
    sizes = np.zeros(view.structure.members)
    np.maximum.at(sizes, member, np.abs(values))
    edges = np.quantile(sizes[view.members], [0, 0.5, 0.8, 0.95, 1])
    band, ends = np.searchsorted(edges[1:-1], sizes[view.members]), view.nodes[view.structure.ends[view.members]]
    for index, colour in enumerate(("#d5e3f1", "#8db4dc", BLUE, ORANGE)):
        canvas.line(ends[band == index], Pen(colour, max(0.5, view.bay * view.scale / 4), CURVE + index))
        canvas.keys.append((f"to {written(edges[index + 1])}", [Pen(colour, 4.0)]))
    draw_supports(canvas, view, scene)
    peak = [np.argmax(np.abs(values))]
    at = view.page(view.structure.position(member[peak], x[peak])[0])
    canvas.discs(at, 2.5, INK)
    canvas.label(f"{written(values[peak][0])} in member {member[peak][0] + 1}", at, UP, bold=True, solid=True)
    draw_reactions(canvas, view, scene, brief=True)
    canvas.notes.append(
        "Each member is coloured by the size of its largest value. For diagrams, zoom in with A= and NODE=."
    )


def shape_of(view: View, solution: Solution) -> tuple[Ints, Floats, Floats]:
    """Return members, distances along them and the displacement in space there, with each member's peak."""
    structure, cut = view.structure, solution.pieces(view.members)
    if structure.family.bends and len(cut.member) <= 20_000:
        degree = degree_of(solution, "y")
        member, x, _ = sampled(
            lambda member, x, after: solution.value("y", member, x), cut, degree, curves.steps_for(cut)
        )
    else:
        member, x = cut.at(np.array([0.0, 1.0]))
    local = np.nan_to_num(solution.movement(member, x)[0])
    return member, x, np.einsum("pa,pag->pg", local, structure.local_axes[member])


def _deflected(canvas: Canvas, view: View, scene: Scene, solution: Solution) -> None:
    structure = view.structure
    canvas.line(view.nodes[structure.ends[view.members]], view.member_pen(FAINT, 1.3, GUIDE))
    member, x, moves = shape_of(view, solution)
    sizes = np.linalg.norm(moves, axis=1)
    if not largest(sizes):
        draw_supports(canvas, view, scene)
        canvas.notes.append("Nothing moves.")
        return
    reach = max(0.04 * structure.extent, min((0.13 if view.is_solid else 0.07) * structure.extent, 0.45 * view.bay))
    factor = float(f"{reach / max(1.0, view.style.zoom) / sizes.max():.2g}")
    path = view.page(structure.position(member, x) + factor * moves)
    canvas.line(broken(path, member), view.member_pen(BLUE, 1.8, MEMBER))
    shifts = structure.family.in_space(solution.total.displacements)[:, :3]
    nodes = view.page(structure.points + factor * shifts)
    draw_supports(canvas, view, scene, nodes)
    draw_hinges(canvas, view, nodes, BLUE)
    draw_reactions(canvas, view, scene, nodes, brief=True)
    canvas.notes.insert(0, f"Displacements are drawn {written(factor)} times their size.")
    if view.style.labels is False:
        return
    peak, noise = int(np.argmax(sizes)), 1e-7 * sizes.max()

    def described(move: Floats) -> str:
        parts = [(axis, value) for axis, value in zip("xyz", move) if f"F{axis}" in structure.family.directions]
        return (
            written(parts[0][1])
            if len(parts) == 1
            else ", ".join(f"d{axis} {written(v)}" for axis, v in parts if abs(v) > noise)
        )

    outward = unit(path[peak] - view.page(structure.position(member[[peak]], x[[peak]])[0])) + 1e-3 * UP
    canvas.discs(path[peak], 2.0, BLUE, BLUE)
    canvas.label(described(moves[peak]), path[peak], outward, BLUE, size=8, bold=True)
    canvas.notes.insert(1, "The largest is in bold.")
    moving = np.flatnonzero((np.linalg.norm(shifts, axis=1) > noise) & (np.abs(nodes - path[peak]).max(axis=1) > 3))
    if view.is_legible and (view.style.labels or len(moving) <= (20 if structure.family.name == "grid" else 6)):
        canvas.line(np.stack([view.nodes[moving], nodes[moving]], axis=1), Pen(FAINT, 0.6, GUIDE, (3, 3)))
        for node in moving:
            canvas.label(
                described(shifts[node]), nodes[node], unit(nodes[node] - view.nodes[node]) + 1e-3 * UP, BLUE, size=8
            )


def _bar_forces(canvas: Canvas, view: View, scene: Scene, lines: list[Trace]) -> None:
    """Tension is a solid line, compression a hollow one, and no force a dashed one."""
    structure, members = view.structure, view.members
    bounds = np.array([trace.values[np.searchsorted(trace.member, members)] for trace in lines])
    forces = bounds[np.abs(bounds).argmax(axis=0), np.arange(len(members))]
    ends, thin = view.nodes[structure.ends[members]], view.member_pen(BLUE, 1.0, MEMBER).width
    weight = np.rint(3 * np.abs(forces) / (largest(forces) or 1))

    def hollow(width: float) -> list[Pen]:
        return [Pen(ORANGE, (width + 2) * thin, CURVE), Pen("white", width * thin, MEMBER)]

    for step in range(4):
        canvas.line(ends[(forces > 0) & (weight == step)], Pen(BLUE, (1.3 + 0.7 * step) * thin, JOINT - 1))
        for pen in hollow(1.0 + 0.7 * step):
            canvas.line(ends[(forces < 0) & (weight == step)], pen)
    idle = Pen(GREY, thin, MEMBER, (4, 3))
    canvas.line(ends[forces == 0], idle)
    canvas.keys += [("tension (T)", [Pen(BLUE, 2.4)]), ("compression (C)", hollow(1.6)), ("no force (0)", [idle])]
    draw_supports(canvas, view, scene)
    draw_joints(canvas, view)
    shown = (
        np.arange(len(members))
        if view.is_legible
        else [forces.argmax(), forces.argmin()] * (view.style.labels is None and len(forces) > 0)
    )
    centre = view.nodes.mean(axis=0)
    for index in shown:
        start, end = ends[index]
        texts = [f"{written(abs(force))} {'T' if force > 0 else 'C'}" if force else "0" for force in bounds[:, index]]
        colour = GREY if not forces[index] else BLUE if forces[index] > 0 else ORANGE
        along = unit(end - start)
        side = normal(along) * (np.sign(normal(along) @ ((start + end) / 2 - centre)) or 1)
        text, slide = " / ".join(dict.fromkeys(texts)), (end - start) * 0.3
        canvas.label(text, (start + end) / 2, side, colour, size=8, gap=2.6, slide=slide, along=along)
    draw_actions(canvas, view, scene)
