"""A structure in motion, above the trace of one of its values."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.display.plots.canvas import Canvas, broken
from statics.display.plots.page_layout import CURVE, GUIDE, JOINT, MEMBER, Drawing, Moving, Pen
from statics.display.plots.picture import Picture, Track
from statics.display.plots.structure import draw_frame, draw_numbers
from statics.display.plots.style import BLUE, GREY, RED, Scene, Style, written
from statics.display.plots.supports import draw_hinges
from statics.display.plots.view import View
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.results.dynamics.history import History
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.quadrature import pieces

# In points: the trace's height on each side of its axis, its least width, and the gap above it.
TRACE, WIDTH, GAP = 30.0, 340.0, 34.0
# A GIF covers this many of the longest periods, with this many frames in each.
PERIODS, FRAMES = 10, 12
MOST_POINTS = 4000


def in_motion(history: History, time: float, moves: bool, style: Style) -> Picture:
    response, structure = history.response, history.structure
    view, system = View(structure, style), response.loads.system
    canvas = view.canvas()
    stations = np.linspace(0, 1, (17 if structure.members < 200 else 5) if structure.family.bends else 2)
    member, x = pieces(structure.lengths, view.members).at(stations)

    def read(solution: Solution) -> Floats:
        return np.einsum("pa,pag->pg", solution.movement(member, x)[0], structure.local_axes[member]).ravel()

    weights, until = response.weights(read)[:, 0], response.until
    times = response.fine_times(history.weights[:1])
    values = history.values(times)[:, 0]
    widest = np.append(np.linspace(0, until, 60), [time, *history.peaks.times[:, 0]])
    swings = (response.coordinates(widest) @ weights.T).reshape(len(widest), -1, 3)
    reach = max(0.04 * structure.extent, min(0.12 * structure.extent, 0.45 * view.bay)) / max(1.0, style.zoom)
    factor, points = reach / (largest(np.linalg.norm(swings, axis=2)) or 1.0), structure.position(member, x)

    def shape(when: float) -> Floats:
        moved = (weights @ response.coordinates(np.array([when]))[0]).reshape(-1, 3)
        return broken(view.page(points + factor * moved), member)

    draw_frame(
        canvas,
        view,
        Scene(structure, system.springs, sections=system.stiffness.sections if system.stiffness else None),
        GREY,
        1.0,
        CURVE,
    )
    draw_hinges(canvas, view, edge=GREY)
    draw_numbers(canvas, view, members=False)
    # The whole swing fixes the size of the sheet.
    swept = view.page((points + factor * swings).reshape(-1, 3))
    canvas.line([swept.min(axis=0), swept.max(axis=0)], Pen("none"))
    (left, bottom), (right, _) = canvas.bounds().min(axis=0), canvas.bounds().max(axis=0)
    width = max(right - left, WIDTH)
    left, level, scale = (left + right - width) / 2, bottom - GAP - TRACE, TRACE / (largest(values) or 1.0)

    def on_trace(when: Floats, value: Floats) -> Floats:
        return np.column_stack([left + width * when / until, level + scale * value])

    def value_at(when: float) -> Floats:
        return history.values(np.array([when]))[:, 0]

    every = len(times) // MOST_POINTS + 1
    canvas.line([[left, level], [left + width, level]], Pen(GREY, 0.5, GUIDE))
    canvas.line(on_trace(times[::every], values[::every]), Pen(GREY, 0.9, CURVE))
    for text, across, side in (("0", left, -1.0), (written(until), left + width, 1.0)):
        canvas.label(text, np.array([across, level]), np.array([side, 0.0]), GREY)
    canvas.notes.append(
        f"Movements are drawn {written(factor)} times their size. The trace is {history.names[0]} against time."
    )
    pen, period = (
        view.member_pen(BLUE, 2.0, MEMBER),
        2 * np.pi / response.loads.frequencies.min(initial=np.inf) or until,
    )
    span = min(until, PERIODS * period) if moves else 0.0
    first = float(np.clip(time - span / 2, 0, until - span))
    motion = [
        Moving(pen, lambda phase: shape(first + phase * span)),
        Moving(
            Pen(RED, 1.0, JOINT),
            lambda phase: on_trace(np.array([first + phase * span]), value_at(first + phase * span)),
            6.0,
            RED,
        ),
    ]

    def at(when: float) -> tuple[Drawing, str]:
        when, over = float(np.clip(when, 0, until)), Canvas(size=style.text_size)
        over.line(shape(when), pen)
        over.discs(on_trace(np.array([when]), value_at(when)), 3.0, RED, RED)
        return over.drawing(), f"At t = {written(when)}, {history.names[0]} is {written(value_at(when)[0])}."

    title = f"In motion, from t = {written(first)} to {written(first + span)}" if moves else f"At t = {written(time)}"
    # In the workbench, the slider tells the time.
    picture = canvas.picture("motion", style.title or ("In motion" if style.framing else title), motion)
    frames = max(2 * FRAMES, int(FRAMES * span / period))
    return replace(picture, track=Track("Time", 0.0, until, (left, left + width), time, at), frames=frames)
