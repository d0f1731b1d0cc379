"""Free bodies of a node and of a member. Arrows point the way that each force acts, beside its size."""

from __future__ import annotations

import numpy as np

from statics.display.checks import free_body_notes
from statics.display.plots import loads
from statics.display.plots.canvas import DOWN, UP, Canvas, normal, unit
from statics.display.plots.critical_points import draw_axes
from statics.display.plots.page_layout import MEMBER, Pen
from statics.display.plots.picture import Picture
from statics.display.plots.soil import draw_pressure
from statics.display.plots.style import BLUE, GREEN, GREY, INK, RED, Style, distance
from statics.display.plots.view import View
from statics.language.units import FORCE, LENGTH, dimension_of
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.results import free_bodies
from statics.mechanics.results.solution import Solution

STUB = 95.0


def _forces(
    canvas: Canvas,
    view: View,
    solution: Solution,
    point: Floats,
    forces: Floats,
    axes: Floats,
    colour: str,
    outward: Floats,
    members: Floats | None = None,
) -> None:
    """Draw each component of a force, given along `axes` (rows for x, y and z), on the outward side of a point."""
    family = solution.structure.family
    for name, value, is_moment in zip(family.dofs, forces, family.turns):
        if abs(value) > 10 * solution.noise("M" if is_moment else "V"):
            vector = axes["xyz".index(name[1])] * np.sign(value)
            way = view.way(point, vector)
            side = outward if (is_moment and not view.is_solid) or abs(way @ outward) > 0.05 else -way
            text = f"{name} {view.style.amount(abs(value), dimension_of(name))}"
            gap = 5.0
            if family.is_spatial:
                # A force and a moment share each axis. They take a side each, unless the member is on one.
                side = view.way(point, axes["xyz".index(name[1])])
                side = side if side @ outward >= 0 else -side
                if is_moment and side @ outward > 0.9:
                    gap += (loads.LENGTH + 22) * bool(abs(forces["xyz".index(name[1])]) > 10 * solution.noise("V"))
                elif is_moment:
                    side = -side
            loads.action(canvas, view, point, vector, is_moment, text, colour, side, gap, members)


def _finished(canvas: Canvas, view: View, title: str, case: str) -> Picture:
    canvas.notes += [f"This is for {case}."] * bool(case)
    canvas.notes.append("Arrows point the way that the forces act.")
    if view.is_solid and view.structure.family.bends:
        canvas.note(loads.DOUBLE_HEAD)
    return canvas.picture("free-body", view.style.title or title)


def of_node(solution: Solution, node: int, style: Style) -> Picture:
    structure = solution.structure
    centre, unit_length = structure.points[node], structure.extent
    view = View(structure, style._replace(zoom=1.0), centre + unit_length * np.vstack([np.eye(3), -np.eye(3)]))
    view.scale, view.distance = (
        STUB * (2 if structure.family.is_spatial else 1.25 if view.is_solid else 1) / unit_length,
        100 * unit_length,
    )
    canvas, at = view.canvas(), view.page(centre)
    names, forces = free_bodies.node_body(solution, node)
    members, ends = np.nonzero(structure.ends == node)
    for member, end, force in zip(members, ends, forces):
        along = structure.local_axes[member, 0] * (1 - 2 * end)
        cut = centre + unit_length * along
        tip, outward = view.page(cut), view.way(cut, along)
        canvas.line([at, tip], Pen(INK, 2.4, MEMBER))
        canvas.line([tip - 5 * normal(outward), tip + 5 * normal(outward)], Pen(INK, 0.9))
        # A bar that has turned no longer pulls along the line that it is drawn on.
        if structure.family.bends or solution.total.geometric_end_forces is not None:
            _forces(canvas, view, solution, cut, force, np.eye(3), BLUE, outward)
        elif abs(tension := solution.ends["N"][member, 0]) > 10 * solution.noise("N"):
            text = f"{style.amount(abs(tension), FORCE)} {'T' if tension > 0 else 'C'}"
            loads.force(canvas, tip, outward * np.sign(tension), text, BLUE, tension > 0, 4.0)
        canvas.label(structure.member_name(member), at * 0.4 + tip * 0.6, normal(outward), BLUE, size=8, frame="square")
    clear, spokes = view.open_side(node), view.spokes(node) if structure.family.is_spatial else None
    for name, force in zip(names[len(members) :], forces[len(members) :]):
        side = clear if name == "load" else -clear if "load" in names else clear
        _forces(
            canvas,
            view,
            solution,
            centre,
            force,
            np.eye(3),
            RED if name == "load" else GREEN,
            side + 0.1 * DOWN,
            spokes,
        )
        canvas.keys.append((name, [Pen(RED if name == "load" else GREEN, 1.5)]))
    canvas.keys.append(("from the members", [Pen(BLUE, 1.5)]))
    canvas.discs(at, 3.5, INK if structure.family.bends else "white")
    canvas.label(structure.node_name(node), at, clear, INK, size=8, frame="circle", gap=6)
    view.add_axes(canvas)
    canvas.notes += free_body_notes(solution, "node", node)
    return _finished(canvas, view, f"Free body of node {structure.node_name(node)}", solution.title)


def of_member(solution: Solution, member: int, style: Style) -> Picture:
    structure = solution.structure
    points = structure.points[structure.ends[member]]
    view = View(structure, style._replace(zoom=1.0), points, np.array([320.0, 240.0]))
    view.bay = float(structure.lengths[member])
    canvas, ends, axes = view.canvas(), view.page(points), structure.local_axes[member]
    canvas.line(ends, Pen(INK, 2.6, MEMBER))
    along = unit(ends[1] - ends[0])
    for end, force in enumerate(free_bodies.end_forces(solution)[member]):
        _forces(canvas, view, solution, points[end], force, axes, BLUE, along * (2 * end - 1))
    member_loads = solution.total.loading.member_loads
    loads.draw_member_loads(canvas, view, member_loads.picked(member_loads.member == member))
    if member in structure.on_foundation:
        draw_pressure(canvas, view, solution, member)
    under = normal(along) * (-1 if normal(along) @ UP >= 0 else 1)
    inset = 70 if structure.family.is_spatial else 34
    for end, node in enumerate(structure.ends[member]):
        canvas.label(
            f"{'IJ'[end]}: node {structure.node_name(node)}",
            ends[end] + along * (1 - 2 * end) * inset,
            under,
            GREY,
            size=8,
        )
    length = distance(structure.lengths[member]) + style.unit(LENGTH)
    canvas.label(f"length {length}", ends.mean(axis=0), under, GREY, size=8)
    ways = view.way(points.mean(axis=0), axes[: 3 if view.is_solid else 2])
    draw_axes(canvas, ends.mean(axis=0) + 62 * under, ways, 22.0)
    canvas.notes.append("Components are in the member's own axes, with x from I to J.")
    canvas.notes += free_body_notes(solution, "member", member)
    return _finished(canvas, view, f"Free body of member {structure.member_name(member)}", solution.title)
