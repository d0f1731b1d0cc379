"""Influence lines and surfaces, and trains."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.display.moving_loads import covered, loads_of, running
from statics.display.plots import critical_points, curves, dragged_loads
from statics.display.plots.canvas import DOWN, RIGHT, UP, Canvas, unit
from statics.display.plots.curves import MEASURES, TITLES, Trace
from statics.display.plots.forces import diagram
from statics.display.plots.loads import force
from statics.display.plots.page_layout import FILL, GUIDE, MEMBER, Pen
from statics.display.plots.panels import Panels
from statics.display.plots.picture import Picture
from statics.display.plots.structure import draw_frame, draw_numbers
from statics.display.plots.style import INK, RED, Scene, Style, distance, written
from statics.display.plots.view import View
from statics.display.table_units import influence_dimension, with_unit
from statics.display.tables import without_noise
from statics.language.units import FORCE, LENGTH, PER_LENGTH, Dimension
from statics.mechanics.methods import trains
from statics.mechanics.methods.envelope_combinations import EnvelopeCombination
from statics.mechanics.methods.influence import Influence, InfluenceLine
from statics.mechanics.methods.moving_load_envelopes import is_searched
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.structure.along_x import landmarks
from statics.mechanics.structure.quadrature import pieces

WIDTH = 500.0
# The weights and ordinates of more axles than this cannot be read.
MOST_AXLES = 12


def _path(route: InfluenceLine, canvas: Canvas, style: Style) -> tuple[Panels, Floats]:
    """Draw the path straightened out, with its nodes and supports. Return the panels and the distances to mark."""
    width = WIDTH / style.text_size
    structure, across = route.structure, route.starts / route.starts[-1] * width
    ends = structure.ends[route.members]
    nodes = np.append(np.where(route.forward, ends[:, 0], ends[:, 1]), ends[-1, int(route.forward[-1])])
    points, is_held = np.column_stack([across, 0 * across]), np.isin(nodes, structure.supports[:, 0])
    canvas.line(points, Pen(INK, 2.4, MEMBER))
    canvas.line(points[is_held][:200, None] + np.array([[0, 0], [6, -10], [-6, -10], [0, 0]]), Pen(INK, 0.9))
    marked = np.flatnonzero(is_held | (len(nodes) <= 20) | np.isin(np.arange(len(nodes)), [0, len(nodes) - 1]))
    marked = marked if structure.curves is None else np.flatnonzero(np.isin(nodes, landmarks(structure)))
    marked = marked[:: 1 + len(marked) // 22]
    canvas.discs(points[marked], 1.7, INK)
    for index in marked:
        canvas.label(structure.node_name(nodes[index]), points[index], UP, INK, size=7.5, frame="circle", gap=4)
    section = route.influence
    for leg in np.flatnonzero(route.members == section.member) if structure.family.bends else ():
        share = section.x / structure.lengths[section.member]
        at = np.array([np.interp(share if route.forward[leg] else 1 - share, [0, 1], across[leg : leg + 2]), 0])
        canvas.line([at + 9 * UP, at + 9 * DOWN], Pen(RED, 1.3))
        canvas.label("section", at + 9 * DOWN, DOWN, RED, size=8)
    return Panels(canvas, 0.0, width, style), route.starts[marked]


def _trace(route: InfluenceLine, width: float) -> Trace:
    leg, x, values = curves.traced(route.on_legs, route.pieces(), route.influence.degree, 0.0)
    return Trace(np.zeros(len(leg), dtype=int), (route.starts[leg] + x) / route.starts[-1] * width, values)


def _measures(influence: Influence) -> Dimension:
    return influence_dimension(influence.quantity, influence.title)


def _per_load(influence: Influence) -> Dimension | None:
    """Return the dimension of an influence value, or None for a plain ratio of forces."""
    measures = _measures(influence).times(FORCE, -1)
    return measures if any(measures) else None


def line(route: InfluenceLine, style: Style) -> Picture:
    canvas = Canvas(size=style.text_size)
    panels, marks = _path(route, canvas, style)
    panel = panels.add("Value", _per_load(route.influence), [_trace(route, panels.right)], 130)
    panels.finish(marks / route.starts[-1] * panels.right, marks)
    canvas.notes.append("The value when a unit downward load stands at each distance along the path.")
    picture = canvas.picture("influence", style.title or f"Influence line of {route.influence.title}")
    return replace(
        picture, track=dragged_loads.track(route, None, panels.right, panel, _per_load(route.influence), style)
    )


def train(moving_load: trains.MovingLoad, style: Style) -> Picture:
    route, canvas = moving_load.route, Canvas(size=style.text_size)
    panels, marks = _path(route, canvas, style)
    trace, total, measures = _trace(route, panels.right), route.starts[-1], _measures(route.influence)
    has_values = 0 < len(moving_load.axles) <= MOST_AXLES
    drawn = []
    for name, worst in zip(("Greatest", "Least"), trains.governing_effects(moving_load, route)):
        if not worst.value:
            continue
        (value, front), axles = worst.axles, moving_load.heading(worst.direction)
        roof = panels.top = panels.top - (46 if value else 12) - (14 if moving_load.both else 0)
        title = f"{name}\n{style.amount(worst.value, measures)}"
        level, scale = panels.add(title, None, [trace], 80, has_values=not has_values)
        drawn.append((level, scale))
        for start, end in worst.loaded.lengths / total * panels.right:
            _shade(canvas, trace, start, end, roof, level, scale)
        if value:
            under = without_noise(trains.ordinates(route, axles, front, value), 1e-9 * largest(trace.values))
            shares = (front - axles[:, 0]) / total
            is_on = (shares >= -1e-9) & (shares <= 1 + 1e-9)
            for share, weight, ordinate in zip(shares[is_on], axles[is_on, 1], under[is_on]):
                top, base, tip = (np.array([share * panels.right, y]) for y in (roof, level, level + ordinate * scale))
                force(canvas, top, DOWN, written(weight) if has_values else "", RED, False, 0.0, length=26)
                canvas.line([top, base if ordinate > 0 else tip], Pen(RED, 0.6, GUIDE, (3, 3)))
                if has_values:
                    canvas.discs(tip, 1.5, INK)
                    canvas.label(written(ordinate), tip, UP if ordinate > 0 else DOWN, INK, size=8, gap=2.5)
            if moving_load.both:
                tip = np.array([shares[is_on].mean() * panels.right + 15 * worst.direction, roof + 48])
                force(canvas, tip, RIGHT * worst.direction, "", INK, False, 0.0, length=30)
            share_of = f": {written(value)}" if moving_load.lane else ""
            canvas.notes.append(
                f"{name}{share_of} with the first axle at {distance(front)}{style.unit(LENGTH)}"
                f"{running(moving_load, worst)}."
            )
        if worst.from_lane:
            canvas.notes.append(
                f"{name}: {written(moving_load.lane)} x area {written(worst.loaded.area)} = {written(worst.from_lane)} "
                f"with {covered(worst, distance)}{style.unit(LENGTH)}, shaded."
            )
    if has_values and canvas.notes:
        canvas.notes.append(f"{'The axles give' if moving_load.lane else 'Each is'} the sum of weight times ordinate.")
    if len(moving_load.axles) > 1 and not moving_load.both:
        canvas.notes.append("The axles run one way only.")
    if style.units:
        per_load = style.unit(_per_load(route.influence))
        canvas.notes.append(
            f"Weights are in{style.unit(FORCE)}"
            + (f", the lane load in{style.unit(PER_LENGTH)}" if moving_load.lane else "")
            + (f", and ordinates in{per_load}" if per_load else "")
            + "."
        )
    panels.finish(marks / total * panels.right, marks)
    loads = "train" if len(moving_load.axles) else "lane load"
    picture = canvas.picture("train", style.title or f"The {loads} where it governs {route.influence.title}")
    if not (drawn and len(moving_load.axles)):
        return picture
    return replace(picture, track=dragged_loads.track(route, moving_load, panels.right, drawn[0], measures, style))


def _shade(canvas: Canvas, trace: Trace, start: float, end: float, roof: float, level: float, scale: float) -> None:
    """Draw one loaded length as a band of load, and darken the area of the line under it."""
    x = np.concatenate([[start + 1e-6], trace.x[(trace.x > start + 1e-6) & (trace.x < end - 1e-6)], [end - 1e-6]])
    y = np.interp(x, trace.x, trace.values)
    y[1:-1] = trace.values[(trace.x > start + 1e-6) & (trace.x < end - 1e-6)]
    area = np.vstack([[start, level], np.column_stack([x, level + y * scale]), [end, level]])
    band = [[start, roof], [end, roof], [end, roof - 6], [start, roof - 6], [start, roof]]
    canvas.fill([area, band], RED, 0.3, FILL)
    canvas.line(band, Pen(RED, 0.8))
    canvas.line([[[at, roof - 6], [at, level]] for at in (start, end)], Pen(RED, 0.5, GUIDE))


def _legs(link: trains.MovingLoad | EnvelopeCombination, table: Floats, side: int) -> Iterator[Floats]:
    """Yield each leg's exact points of one side of an envelope, as rows of distance and value."""
    route, columns = link.route, [1, 1 + table.shape[1] // 2]
    noise = 1e-10 * np.abs(table[:, columns]).max()
    for leg, points in enumerate(np.split(table[:, [0, columns[side]]], len(route.members))):
        if isinstance(link, EnvelopeCombination) and link.outline is not None:
            points = link.outline[link.outline[:, 0] == leg][:, [1, 2 + side]]
        elif link.extremes is not None:
            top = np.hsplit(link.extremes, 2)[side][leg, :2]
            if np.abs(top[0] - points[:, 0]).min() > 1e-9 * route.starts[-1]:
                points = np.insert(points, np.searchsorted(points[:, 0], top[0]), top, axis=0)
        yield without_noise(points, [0.0, noise])


def envelope(link: trains.MovingLoad | EnvelopeCombination, table: Floats, style: Style, meaning: str) -> Picture:
    route, canvas, quantity = link.route, Canvas(size=style.text_size), link.route.influence.quantity
    panels, marks = _path(InfluenceLine(_without_section(route.influence), route.members, route.forward), canvas, style)
    stretch, steps = panels.right / route.starts[-1], int(np.clip(1500 // len(table), 1, 12))
    sides, traces = [list(_legs(link, table, side)) for side in (0, 1)], []
    for legs in sides:
        runs = (
            leg.T if isinstance(link, EnvelopeCombination) else curves.smoothed(leg[:, 0], leg[:, 1], steps)
            for leg in legs
        )
        x, values = map(np.concatenate, zip(*runs))
        traces.append(Trace(np.zeros(len(x), dtype=int), x * stretch, values))
    is_moment, label = quantity[0] == "M", route.structure.family.label(quantity)
    downward = is_moment and not style.sagging_above
    level, scale = panels.add(label, MEASURES[quantity], traces, 150, downward, has_values=False)
    for sign, legs in zip((1, -1), sides):
        # Only exact values are written: those at the nodes, and each member's extreme.
        x, values = np.vstack(legs).T
        tips = np.column_stack([x * stretch, level + values * scale])
        is_extreme = np.concatenate([sign * leg[:, 1] == (sign * leg[:, 1]).max() for leg in legs])
        is_node = np.concatenate([np.isin(np.arange(len(leg)), [0, len(leg) - 1]) for leg in legs])
        is_notable = curves.notable(np.zeros(len(x), dtype=int), x, values, kinks=False)
        shown = np.flatnonzero(is_notable & (is_extreme | is_node | (not is_moment)))
        outward = np.tile(UP * sign * scale, (len(shown), 1)) * 1e6
        curves.write_values(canvas, tips[shown], outward, values[shown], 0.0 if len(shown) <= 24 else 55.0)
        best = int(np.argmax(sign * values >= (sign * values).max() - 1e-9 * largest(values)))
        if is_moment and values[best] and np.abs(route.starts - x[best]).min() * stretch > 1e-6:
            base = np.array([tips[best, 0], level])
            critical_points.mark(canvas, style, "at", x[best], base, tips[best], unit(tips[best] - base))
    panels.finish(marks * stretch, marks)
    if isinstance(link, EnvelopeCombination):
        how = f"Exact at {sum(map(len, sides[0]))} sections, and straight between."
        parts = meaning.removeprefix(f"envelope of {quantity}: ").removeprefix(f"envelope of {label}: ")
        title = f"{TITLES[quantity]} envelope: {parts}"
    else:
        has_peaks = link.extremes is not None and not is_searched(link)
        how = f"Exact at {len(table)} sections{' and at the peaks' if has_peaks else ''}, and smoothed between."
        title = f"{TITLES[quantity]} envelope under {loads_of(link)}"
    if route.structure.family.bends and (isinstance(link, EnvelopeCombination) or is_searched(link)):
        how += " The peaks come from a search."
    sense = "Sagging" if quantity == "M" else "Tension on the local \u2212z side"
    canvas.notes.append(how + (f" {sense} is drawn {'downwards' if downward else 'upwards'}." if is_moment else ""))
    return canvas.picture("envelope", style.title or title)


def _without_section(influence: Influence) -> Influence:
    return Influence(influence.shape, influence.quantity, -1, 0.0, influence.title)


def surface(influence: Influence, style: Style) -> Picture:
    structure = influence.structure
    view = View(structure, style)
    canvas = view.canvas()
    draw_frame(canvas, view, Scene(structure, influence.shape.springs, sections=influence.shape.sections), width=1.2)
    cut = pieces(structure.lengths, view.members, *influence.breaks)
    diagram(
        canvas, view, [curves.traced(influence.value, cut, influence.degree, 0.0)], 1, 1.6 if view.is_solid else 1.0
    )
    if influence.member >= 0:
        at = view.page(structure.position(np.array([influence.member]), np.array([influence.x]))[0])
        canvas.discs(at, 3.0, RED, RED)
        canvas.label("section", at, DOWN, RED, size=8)
    if len(view.members) <= 30:
        draw_numbers(canvas, view, members=False)
    view.add_axes(canvas)
    canvas.notes.append("The value when a unit downward load stands at each place.")
    if structure.family.is_spatial:
        canvas.notes.append("Positive values are drawn on each member's local +y side.")
    title = with_unit(f"Influence surface of {influence.title}", style.units, _per_load(influence))
    return canvas.picture("surface", style.title or title)
