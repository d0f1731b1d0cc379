"""A mode of buckling or of vibration, as a shape that moves."""

from __future__ import annotations

import numpy as np

from statics.display.plots.animation import to_and_fro
from statics.display.plots.canvas import broken, unit
from statics.display.plots.deflected import shape_of
from statics.display.plots.loads import action
from statics.display.plots.page_layout import CURVE, GUIDE, MEMBER
from statics.display.plots.picture import Picture
from statics.display.plots.structure import draw_frame, draw_numbers
from statics.display.plots.style import BLUE, GREY, Scene, Style, written
from statics.display.plots.supports import draw_hinges
from statics.display.plots.view import View
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.solution import Modes

GHOST = "#b9d0e8"
# In a mode that only twists, this many nodes have an arrow.
MOST_TURNS = 12


def title_of(modes: Modes, index: int, role: str, style: Style) -> str:
    value = modes.values[index]
    if role != "vibration":
        return f"Buckling mode {index + 1}: load factor {written(value)}"
    # Without units, the unit of time is whatever the masses imply.
    hertz, seconds = (" Hz", " s") if style.units else ("", "")
    period = f", period {written(2 * np.pi / value)}{seconds}" if value else ""
    return f"Vibration mode {index + 1}: frequency {written(value / (2 * np.pi))}{hertz}{period}"


def swinging(modes: Modes, index: int, role: str, style: Style) -> Picture:
    shape, structure = modes.shapes[index], modes.structure
    view, total = View(structure, style), shape.total
    canvas, scene = view.canvas(), Scene(structure, total.springs, sections=total.sections)
    member, x, movements = shape_of(view, shape)
    shifts, turns = np.hsplit(np.nan_to_num(structure.family.in_space(total.displacements)), 2)
    furthest = max(largest(np.linalg.norm(each, axis=1)) for each in (movements, shifts))
    is_twist = furthest <= DERIVED * structure.extent * largest(turns)
    reach = max(0.04 * structure.extent, min(0.1 * structure.extent, 0.45 * view.bay)) / max(1.0, style.zoom)
    factor, points = 0.0 if is_twist else reach / (furthest or 1.0), structure.position(member, x)

    def lines(share: float) -> Floats:
        return broken(view.page(points + share * factor * movements), member)

    def nodes(share: float) -> Floats:
        return view.page(structure.points + share * factor * shifts)

    draw_frame(canvas, view, scene, GREY, 1.0, CURVE)
    draw_hinges(canvas, view, edge=GREY)
    # The two ends of the swing fix the size of the sheet, and keep the labels off the curve.
    canvas.line(lines(-1), view.member_pen(GHOST, 0.7, GUIDE)._replace(dashes=(4, 3)))
    canvas.line(lines(1), view.member_pen(GHOST, 0.7, CURVE))
    sizes = np.where(is_twist, np.linalg.norm(turns, axis=1), 0.0)
    for node in np.argsort(-sizes)[:MOST_TURNS]:
        if sizes[node] > DERIVED * largest(sizes):
            point = structure.points[node]
            action(canvas, view, point, turns[node], True, "turns", BLUE, unit(view.way(point, turns[node])))
    draw_numbers(canvas, view, members=False)
    if structure.family.name != "beam":
        view.add_axes(canvas)
    canvas.notes.append(
        "The members only twist." if is_twist else "A mode has no size or sign: the dashed shape is the same one."
    )

    motion = to_and_fro(view, view.member_pen(BLUE, 2.0, MEMBER), lines, nodes)
    return canvas.picture("mode", style.title or title_of(modes, index, role, style), motion)
