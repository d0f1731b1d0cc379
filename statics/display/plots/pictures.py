"""The pictures of PLTGRD, PLTBEM, PLTTRS and PLTFRM."""

from __future__ import annotations

import numpy as np

from statics.display.plots import curves
from statics.display.plots.canvas import CURVE, GUIDE, JOINT, MEMBER, UP, Canvas, Pen, broken, normal, unit
from statics.display.plots.curves import TITLES, Trace
from statics.display.plots.output import Picture
from statics.display.plots.panels import Panels, joined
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
from statics.display.plots.view import View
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
        title = _beam(canvas, view, scene, subject, role)
    elif isinstance(subject, Solution) and role == "R0":
        _deflected(canvas, view, scene, subject)
    elif not family.bends:
        _bar_forces(canvas, view, scene, curves.traces(subject, "N", view.members))
    elif view.bay * view.scale < 9:
        _coloured(canvas, view, scene, curves.traces(subject, role, view.members))
    else:
        draw_frame(canvas, view, scene, width=1.6)
        if len(view.members) <= 30 and view.is_solid:
            draw_numbers(canvas, view, members=False)
        diagram(canvas, view, curves.traces(subject, role, view.members), -1 if role == "M" else 1)
        canvas.notes.insert(0, "Drawn on the tension side; sagging is positive." if role == "M" else _sign_note(role))
    if family.name != "beam":
        view.add_axes(canvas)
    title += " envelope" * (isinstance(subject, Envelope) and bool(role))
    return canvas.picture(KINDS.get(role, "structure"), style.title or title + caption)


def _scene_of(subject: Subject) -> Scene:
    if isinstance(subject, Solution):
        return Scene.of(subject)
    if isinstance(subject, Envelope):
        return Scene(subject.structure, subject.solutions[0].total.springs)
    return subject if isinstance(subject, Scene) else Scene(subject.structure)


def _sign_note(quantity: str) -> str:
    meaning = {"V": "V = dM/dx", "N": "Tension is positive", "T": "Torque is about each member's own +x"}[quantity]
    return f"{meaning}; positive values are drawn on the local +y side."


def diagram(canvas: Canvas, view: View, lines: list[Trace], side: int, boldness: float = 1.0) -> None:
    """Draw values along the members' local y, or with a `side` of -1 against it."""
    structure = view.structure
    peak = max(largest(trace.values) for trace in lines)
    if not peak:
        canvas.notes.append("It is 0 everywhere.")
        return
    reach = boldness * min(
        0.115 * structure.extent / max(1.0, view.style.zoom), (0.5 if view.is_solid else 0.3) * view.bay
    )
    for member, x, values in lines:
        points = structure.position(member, x)
        base = view.page(points)
        tips = view.page(points + view.ordinates(member, x) * (side * reach / peak * values)[:, None])
        curves.shade(canvas, member, base, tips, values, view.member_pen(BLUE, 1.1, CURVE).width)
        if view.style.labels is not False:
            shown = np.flatnonzero(curves.notable(member, x, values))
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
    draw_frame(canvas, view, scene, FAINT, 1.3, GUIDE)
    member, x, moves = shape_of(view, solution)
    sizes = np.linalg.norm(moves, axis=1)
    if not largest(sizes):
        canvas.notes.append("Nothing moves.")
        return
    reach = max(0.04 * structure.extent, min((0.13 if view.is_solid else 0.07) * structure.extent, 0.45 * view.bay))
    factor = float(f"{reach / max(1.0, view.style.zoom) / sizes.max():.2g}")
    path = view.page(structure.position(member, x) + factor * moves)
    canvas.line(broken(path, member), view.member_pen(BLUE, 1.8, MEMBER))
    shifts = structure.family.in_space(solution.total.displacements)[:, :3]
    nodes = view.page(structure.points + factor * shifts)
    draw_hinges(canvas, view, nodes, BLUE)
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
    canvas.notes.append("The largest is in bold.")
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
    for index in shown:
        start, end = ends[index]
        texts = [f"{written(abs(force))} {'T' if force > 0 else 'C'}" if force else "0" for force in bounds[:, index]]
        colour = GREY if not forces[index] else BLUE if forces[index] > 0 else ORANGE
        is_level = abs(unit(end - start)[1]) < 0.2 and not view.is_solid
        side = normal(unit(end - start)) if is_level else np.zeros(2)
        side *= np.sign(side[1] * (start[1] - view.nodes[:, 1].mean())) or 1
        canvas.label(
            " / ".join(dict.fromkeys(texts)),
            (start + end) / 2,
            side,
            colour,
            size=8,
            gap=4.5,
            slide=(end - start) * 0.3,
            solid=True,
        )
    draw_actions(canvas, view, scene)


def _beam(canvas: Canvas, view: View, scene: Scene, subject: Result, role: str) -> str:
    """Draw the loaded beam with its diagrams under it, on one axis, and return the title."""
    structure = view.structure
    draw_frame(canvas, view, scene, width=2.6)
    draw_actions(canvas, view, scene)
    draw_numbers(canvas, view, members=False)
    quantities = ["y" if role == "R0" else role]
    if role == STACKED:
        quantities = ["V", "M", *["y"] * (isinstance(subject, Solution) and subject.has_displacements)]
    across, sense = view.nodes[:, 0], structure.local_axes[:, 0, 0]
    panels = Panels(canvas, across.min(), across.max(), view.style.labels is not False)
    for quantity in quantities:
        lines = []
        for member, x, values in curves.traces(subject, quantity, view.members):
            values = values * sense[member] if quantity == "V" else values
            lines.append(joined(Trace(member, x, values), view.page(structure.position(member, x))[:, 0]))
        height = 130 if len(quantities) == 1 else 55 if quantity == "y" else 85
        panels.add(
            TITLES[quantity].split()[-1].capitalize().replace("Force", "Shear"),
            lines,
            height,
            quantity == "M",
            quantity == "y",
        )
    marked = (
        np.arange(structure.nodes)
        if structure.nodes <= 16
        else np.append(structure.supports[:, 0], [across.argmin(), across.argmax()])
    )
    panels.finish(across[marked], structure.coordinates[marked, 0])
    if "M" in quantities:
        canvas.notes.append("Moments are drawn on the tension side; sagging is positive.")
    if "V" in quantities and (sense < 0).any():
        canvas.notes.append(
            "Shear is dM/dX from left to right, so its sign differs from V's in members that run leftwards."
        )
    return "Beam" if role == STACKED else TITLES[quantities[0]]
