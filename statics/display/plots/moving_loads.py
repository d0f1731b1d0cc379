"""Influence lines and surfaces, and trains."""

from __future__ import annotations

import numpy as np

from statics.display.plots import curves
from statics.display.plots.canvas import DOWN, MEMBER, UP, Canvas, Pen
from statics.display.plots.curves import TITLES, Trace
from statics.display.plots.loads import force
from statics.display.plots.output import Picture
from statics.display.plots.panels import Panels
from statics.display.plots.pictures import diagram
from statics.display.plots.structure import draw_frame, draw_numbers
from statics.display.plots.style import INK, RED, Scene, Style, written
from statics.display.plots.view import View
from statics.display.tables import without_noise
from statics.mechanics.methods import trains
from statics.mechanics.methods.influence import Influence, Route
from statics.mechanics.model.quadrature import pieces
from statics.mechanics.numerics.arrays import Floats

WIDTH = 500.0


def _path(route: Route, canvas: Canvas) -> tuple[Panels, Floats]:
    """Draw the path straightened out, with its nodes and supports. Return the panels and the distances to mark."""
    structure, across = route.structure, route.starts / route.starts[-1] * WIDTH
    ends = structure.ends[route.members]
    nodes = np.append(np.where(route.forward, ends[:, 0], ends[:, 1]), ends[-1, int(route.forward[-1])])
    points, is_held = np.column_stack([across, 0 * across]), np.isin(nodes, structure.supports[:, 0])
    canvas.line(points, Pen(INK, 2.4, MEMBER))
    canvas.line(points[is_held][:200, None] + np.array([[0, 0], [6, -10], [-6, -10], [0, 0]]), Pen(INK, 0.9))
    marked = np.flatnonzero(is_held | (len(nodes) <= 20) | np.isin(np.arange(len(nodes)), [0, len(nodes) - 1]))
    marked = marked[:: 1 + len(marked) // 22]
    canvas.discs(points[marked], 1.7, INK)
    for index in marked:
        canvas.label(str(nodes[index] + 1), points[index], UP, INK, size=7.5, frame="circle", gap=4)
    section = route.influence
    for leg in np.flatnonzero(route.members == section.member) if structure.family.bends else ():
        share = section.x / structure.lengths[section.member]
        at = np.array([np.interp(share if route.forward[leg] else 1 - share, [0, 1], across[leg : leg + 2]), 0])
        canvas.line([at + 9 * UP, at + 9 * DOWN], Pen(RED, 1.3))
        canvas.label("section", at + 9 * DOWN, DOWN, RED, size=8)
    return Panels(canvas, 0.0, WIDTH, True), route.starts[marked]


def _trace(route: Route) -> Trace:
    leg, x, values = curves.traced(route.on_legs, route.pieces(), route.influence.degree, 0.0)
    return Trace(np.zeros(len(leg), dtype=int), (route.starts[leg] + x) / route.starts[-1] * WIDTH, values)


def line(route: Route, style: Style) -> Picture:
    canvas = Canvas()
    panels, marks = _path(route, canvas)
    panels.add("Value", [_trace(route)], 130)
    panels.finish(marks / route.starts[-1] * WIDTH, marks)
    canvas.notes.append("The value when a unit downward load stands at each distance along the path.")
    return canvas.picture("influence", style.title or f"Influence line of {route.influence.title}")


def train(crossing: trains.Crossing, style: Style) -> Picture:
    route, axles, canvas = crossing.route, crossing.axles, Canvas()
    panels, marks = _path(route, canvas)
    worst, trace, total = trains.governing(route, axles), _trace(route), route.starts[-1]
    for name, value, front in (("Greatest", *worst[:2]), ("Least", *worst[2:])):
        if not value:
            continue
        roof = panels.top - 52
        panels.top = roof
        level, _ = panels.add(f"{name} {written(value)}", [trace], 80)
        for offset, weight in axles:
            if -1e-9 <= (share := (front - offset) / total) <= 1 + 1e-9:
                force(
                    canvas,
                    np.array([share * WIDTH, roof]),
                    DOWN,
                    written(weight) * (len(axles) <= 12),
                    RED,
                    False,
                    0.0,
                    length=26,
                )
                canvas.line([[share * WIDTH, roof], [share * WIDTH, level]], Pen(RED, 0.6, 2, (3, 3)))
        canvas.notes.append(f"{name} with the first axle at {written(front)}.")
    panels.finish(marks / total * WIDTH, marks)
    return canvas.picture("train", style.title or f"The train where it governs {route.influence.title}")


def envelope(crossing: trains.Crossing, table: Floats, style: Style) -> Picture:
    route, canvas, quantity = crossing.route, Canvas(), crossing.route.influence.quantity
    panels, marks = _path(Route(_without_section(route.influence), route.members, route.forward), canvas)
    traces, noise = [], 1e-10 * np.abs(table[:, [1, 3]]).max()
    for column, peak in ((1, 0), (3, 3)):
        points = table[:, [0, column]]
        if crossing.extremes is not None:
            peaks = crossing.extremes[:, peak : peak + 2]
            is_new = np.abs(peaks[:, :1] - points[:, 0]).min(axis=1) > 1e-9 * route.starts[-1]
            points = np.insert(points, np.searchsorted(points[:, 0], peaks[is_new, 0]), peaks[is_new], axis=0)
        x, values = points.T
        traces.append(Trace(np.zeros(len(x), dtype=int), x / route.starts[-1] * WIDTH, without_noise(values, noise)))
    panels.add(quantity, traces, 150, downward=quantity == "M")
    panels.finish(marks / route.starts[-1] * WIDTH, marks)
    canvas.notes.append(
        f"Exact at {len(table)} sections{' and at the peaks' * (crossing.extremes is not None)}, and straight between."
        + " Sagging is drawn downwards." * (quantity == "M")
    )
    return canvas.picture("envelope", style.title or f"{TITLES[quantity]} envelope under the train")


def _without_section(influence: Influence) -> Influence:
    return Influence(influence.shape, influence.quantity, -1, 0.0, influence.title)


def surface(influence: Influence, style: Style) -> Picture:
    structure = influence.structure
    view = View(structure, style)
    canvas = view.canvas()
    draw_frame(canvas, view, Scene(structure, influence.shape.springs), width=1.2)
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
    return canvas.picture("surface", style.title or f"Influence surface of {influence.title}")
