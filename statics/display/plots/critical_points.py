"""Where a moment peaks and where it changes sign, and the local axes that such places are measured in."""

from __future__ import annotations

import numpy as np

from statics.display.plots.canvas import Canvas, normal, unit
from statics.display.plots.curves import Trace
from statics.display.plots.page_layout import CURVE, FILL, JOINT, Pen
from statics.display.plots.style import GREY, INK, Style, distance
from statics.display.plots.view import COUNTABLE, LEGIBLE, View
from statics.language.units import LENGTH
from statics.mechanics.numerics.arrays import Floats, largest, ratio
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.quadrature import Places

# Beyond this many places, only that of the greatest moment is written.
MOST_PLACES = 12
# Beyond this many members, each has an arrowhead in place of a pair of axes.
MOST_AXES = 8
# Distances or values that differ by less than this share are the same.
ALIKE = 1e-9
# The search for a zero cuts its interval into so many parts, so many times.
PARTS, ROUNDS = 16, 10


def peaks(trace: Trace, lengths: Floats, sign: int = 0) -> Trace:
    """Return the peaks that lie between the nodes: all of them, or only those of one sign."""
    member, x, values = trace
    noise = ALIKE * largest(values)
    is_new = (np.diff(member) != 0) | (np.diff(x) > 1e-6 * lengths[member[1:]]) | (np.abs(np.diff(values)) > noise)
    member, x, values = (part[np.append(True, is_new)] for part in trace)
    signs = np.sign(values[1:-1])
    is_peak = (signs * (values[1:-1] - values[:-2]) > 0) & (signs * (values[1:-1] - values[2:]) > 0)
    is_level = (np.abs(values[1:-1] - values[:-2]) <= noise / 1e3) | (np.abs(values[1:-1] - values[2:]) <= noise / 1e3)
    is_inside = np.abs(x / lengths[member] - 0.5)[1:-1] < 0.5 - 1e-6
    found = 1 + np.flatnonzero(is_peak & ~is_level & is_inside & (signs != -sign))
    # An applied moment has a peak on each side of its jump, at one place.
    found = found[(np.diff(member[found], prepend=-1) != 0) | (np.diff(x[found], prepend=-1) != 0)]
    return Trace(member[found], x[found], values[found])


def contraflexure(solution: Solution, trace: Trace, quantity: str = "M") -> Places:
    """Return the exact places between the nodes where the moment passes through 0. A jump across 0 is not one."""
    member, x, values = (part[trace.values != 0] for part in trace)
    cross = np.flatnonzero((np.diff(member) == 0) & (np.diff(np.sign(values)) != 0))
    member, sign = member[cross], np.sign(values[cross])
    if not len(cross):
        return Places(member, x[cross])
    # Close in from each side. The two meet unless the moment stays at 0 for a stretch.
    margins, shares = solution.noise("M") * np.array([[[1]], [[-1]]]), np.arange(1, PARTS) / PARTS
    low, high = np.tile(x[cross], (2, 1)), np.tile(x[cross + 1], (2, 1))
    for _ in range(ROUNDS):
        tried = low[:, :, None] + (high - low)[:, :, None] * shares
        found = solution.value(quantity, np.tile(member.repeat(PARTS - 1), 2), tried.ravel()).reshape(tried.shape)
        passed, step = np.cumprod(found * sign[:, None] > margins, axis=2).sum(axis=2), (high - low) / PARTS
        low, high = low + passed * step, low + (passed + 1) * step
    edges = (low + high) / 2
    root = (edges[0] + edges[1]) / 2
    is_zero = np.abs(solution.value(quantity, member, root)) < 1e-6 * largest(values)
    is_point = is_zero & (edges[1] - edges[0] < 1e-4 * solution.structure.lengths[member])
    return Places(member[is_point], root[is_point])


def of_moments(
    view: View, solution: Solution | None, lines: list[Trace], most: int = MOST_PLACES, quantity: str = "M"
) -> Trace:
    """Return the places worth writing, with the moment at each: 0 at a point of contraflexure."""
    lengths, signs = view.structure.lengths, (0,) if len(lines) == 1 else (1, -1)
    tops = Trace(*map(np.concatenate, zip(*(peaks(line, lengths, sign) for line, sign in zip(lines, signs)))))
    most = 10 * most if view.style.labels else most
    if len(tops.x) > most or not view.is_legible:
        best = np.argsort(-np.abs(tops.values))[:1]
        return Trace(*(part[best] for part in tops))
    member, _, values = (part[lines[0].values != 0] for part in lines[0])
    changes = np.count_nonzero((np.diff(member) == 0) & (np.diff(np.sign(values)) != 0))
    if solution is None or len(tops.x) + changes > most:
        return tops
    zeros = contraflexure(solution, lines[0], quantity)
    return Trace(*map(np.concatenate, zip(tops, (*zeros, np.zeros(len(zeros.x))))))


def mark(canvas: Canvas, style: Style, name: str, place: float, base: Floats, tip: Floats, side: Floats) -> None:
    """Write a place beside the axis: with a diamond if the value there is 0, or else with its ordinate dashed."""
    if np.array_equal(base, tip):
        diamond = base + 3.2 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]])
        canvas.fill([diamond], "white", layer=JOINT)
        canvas.line(diamond, Pen(INK, 0.8, JOINT + 1))
        canvas.note("A diamond is a point of contraflexure.")
    else:
        canvas.line([base, tip], Pen(GREY, 0.6, CURVE, (3, 2)))
    canvas.label(f"{name} {distance(place)}{style.unit(LENGTH)}", base, side, GREY, size=7.5, gap=2.5)


def draw_axes(canvas: Canvas, origin: Floats, ways: Floats, length: float = 15.0) -> None:
    """Draw local x and y, and z if it is given, from their directions on the page."""
    for name, way in zip("xyz", ways):
        canvas.arrows(origin, origin + length * way, GREY, 0.6)
        canvas.label(name, origin + length * way, way, GREY, size=7, gap=0.5)


def draw_every_axis(canvas: Canvas, view: View) -> None:
    """Draw the axes of each member, as AXES=1 asks."""
    structure, members = view.structure, view.members
    if len(members) > COUNTABLE or view.typical < LEGIBLE:
        canvas.notes.append("Zoom in with A= to see the local axes.")
        return
    points = structure.position(members, 0.3 * structure.lengths[members])
    ways = view.way(points[:, None], structure.local_axes[members, : (3 if view.is_solid else 2)])
    for origin, own in zip(view.page(points), ways):
        beside = normal(own[0]) * (np.sign(normal(own[0]) @ own[1]) or 1)
        draw_axes(canvas, origin + 5 * beside, own, 17.0)
    canvas.notes.append("Grey arrows are the members' local axes.")


def draw_local_axes(canvas: Canvas, view: View, lines: list[Trace], side: int) -> None:
    """Show each member's axes, away from its diagram, which lies along local y times `side`."""
    if not view.is_legible:
        canvas.notes.append("Zoom in with A= to see the local axes.")
        return
    ends = view.nodes[view.structure.ends[view.members]]
    along, spots = unit(ends[:, 1] - ends[:, 0]), 0.72 * ends[:, 0] + 0.28 * ends[:, 1]
    if view.is_solid or len(ends) > MOST_AXES or view.typical < 70:
        canvas.arrows(spots - 3.5 * along, spots + 3.5 * along, INK, 1.2)
        local_y = "up" if view.is_solid else "to their left"
        rest = "; AXES=1 shows y and z" if view.structure.family.is_spatial else f", and local y is {local_y}"
        canvas.notes.append(f"Arrowheads point along local x{rest}.")
        return
    for member, (start, end), way in zip(view.members, ends, along):
        # The axes take this much of the member's length, and need one side of it to be clear all along that.
        length, found = float(np.linalg.norm(end - start)), None
        for share in (0.3, 0.65, 0.18, 0.5, 0.78):
            reach = (share + np.linspace(-8, 26, 8) / length) * view.structure.lengths[member]
            there = side * np.array(
                [np.interp(reach, *(part[line.member == member] for part in line[1:])) for line in lines]
            )
            if (there >= 0).all() or (there <= 0).all():
                found = start + share * (end - start) + normal(way) * (-31 if (there > 0).any() else 7)
                break
        if found is None or _is_covered(canvas, found, way):
            spot = 0.72 * start + 0.28 * end
            canvas.arrows(spot - 3.5 * way, spot + 3.5 * way, INK, 1.2)
            canvas.note("An arrowhead points along local x, and local y is to its left.")
        else:
            draw_axes(canvas, found, np.array([way, normal(way)]))


def _is_covered(canvas: Canvas, origin: Floats, way: Floats) -> bool:
    """Tell whether a pair of axes from this point would lie over any member's diagram."""
    corners = origin + np.array([[0, 0], [11, 0], [22, 0], [0, 11], [0, 22]]) @ np.array([way, normal(way)])
    for polygon in (each for (_, _, layer), some in canvas.fills.items() if layer == FILL for each in some):
        start, end = polygon[:, None], np.roll(polygon, 1, axis=0)[:, None]
        spans = (start[..., 1] > corners[:, 1]) != (end[..., 1] > corners[:, 1])
        share = ratio(corners[:, 1] - start[..., 1], end[..., 1] - start[..., 1] + 0 * corners[:, 1])
        if ((spans & (corners[:, 0] < start[..., 0] + share * (end[..., 0] - start[..., 0]))).sum(axis=0) % 2).any():
            return True
    return False
