"""The back end that draws a page with Matplotlib, for PNG, PDF, GIF and windows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from statics.display.plots.page_layout import (
    CAPTION_LINE,
    CAPTION_TEXT,
    KEY_TEXT,
    TITLE_TEXT,
    Drawing,
    Moving,
    PageLayout,
    Pen,
)
from statics.display.plots.picture import Mover
from statics.display.plots.style import GREY, INK
from statics.mechanics.numerics.arrays import Floats


def paint(page: PageLayout, figure: Figure) -> Mover | None:
    low, high, size, depth = page.low, page.high, page.size, page.symbols_depth
    width, height, above, below = page.width, page.height, page.above, page.below
    axes = figure.add_axes((0, below / height, 1, 1 - (above + below) / height))
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()
    _paint(axes, page.drawing, size)
    if depth:
        key = figure.add_axes((0, (below - depth) / height, 1, depth / height))
        key.set(xlim=(0, width), ylim=(-depth, 0), aspect="equal", navigate=False)
        key.set_axis_off()
        _paint(key, page.symbols, size)
    figure.text(
        0.5,
        1 - 8 / height,
        "\n".join(page.title),
        ha="center",
        va="top",
        size=TITLE_TEXT * size,
        weight="bold",
        color=INK,
    )
    figure.text(
        0.5, 6 / height, "\n".join(page.caption), ha="center", va="bottom", size=CAPTION_TEXT * size, color=GREY
    )
    if page.keys:
        handles: list[Any] = [tuple(_line(np.zeros((0, 2)), pen, size) for pen in pens) for _, pens in page.keys]
        place = (0.5, (4 + CAPTION_LINE * len(page.caption)) / height)
        figure.legend(
            handles,
            [text for text, _ in page.keys],
            loc="lower center",
            bbox_to_anchor=place,
            ncols=4,
            frameon=False,
            fontsize=KEY_TEXT * size,
            handlelength=3,
        )
    return _animated(axes, page.motion, size) if page.motion else None


def _animated(axes: Axes, motion: Sequence[Moving], size: float) -> Mover:
    lines = [_line(np.zeros((0, 2)), part.pen, size) for part in motion]
    for part, line in zip(motion, lines):
        if part.dot:
            line.set(linestyle="", marker="o", markersize=part.dot * size, markerfacecolor=part.fill)
        axes.add_line(line)

    def move(phase: float) -> None:
        for part, line in zip(motion, lines):
            line.set_data(part.points(phase).T)

    move(0)
    return move


def _paint(axes: Axes, drawing: Drawing, size: float) -> None:
    for (colour, opacity, layer), polygons in drawing.fills.items():
        patches = PolyCollection(polygons, facecolors=colour, alpha=opacity, linewidths=0, zorder=layer)
        patches.set_rasterized(len(polygons) > 5000)
        axes.add_collection(patches, autolim=False)
    for pen, paths in drawing.paths.items():
        axes.add_artist(_line(np.vstack(paths), pen, size))
    for label, centre, leader, angle in drawing.labels:
        if leader is not None:
            axes.add_artist(_line(leader, Pen(label.colour, 0.4), size))
        box = {
            "boxstyle": "square,pad=0.05",
            "facecolor": "white",
            "linewidth": 0,
            "alpha": 1 if label.solid else 0.7,
        }
        if label.solid:
            box["boxstyle"] = "round,pad=0.2"
        if label.frame:
            box |= {"boxstyle": f"{label.frame},pad=0.2", "edgecolor": label.colour, "linewidth": 0.6, "alpha": 1}
        weight = "bold" if label.bold else "normal"
        axes.text(
            centre[0] + 0.08 * label.size * np.sin(angle),
            centre[1] - 0.08 * label.size * np.cos(angle),
            label.text,
            ha="center",
            va="center",
            size=label.size * size,
            rotation=np.degrees(angle),
            rotation_mode="anchor",
            color=label.colour,
            weight=weight,
            bbox=box,
            zorder=10,
            clip_on=True,
        )


def _line(path: Floats, pen: Pen, size: float) -> Line2D:
    width = pen.width * size
    line = Line2D(
        path[:, 0], path[:, 1], color=pen.colour, linewidth=width, zorder=pen.layer + 0.1, solid_capstyle="round"
    )
    line.set_rasterized(len(path) > 60_000)
    if pen.dashes:
        line.set_dashes(pen.dashes)
    return line
