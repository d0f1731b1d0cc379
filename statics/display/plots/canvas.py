"""A sheet measured in points, which is cut to fit whatever is drawn on it."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from statics.display.plots.labels import Label, LabelLayout, Placed
from statics.display.plots.output import Mover, Picture
from statics.display.plots.style import GREY, INK
from statics.errors import counted, shortened
from statics.mechanics.numerics.arrays import Flags, Floats, Ints

GAP = np.full((1, 2), np.nan)
LEFT, RIGHT, UP, DOWN = np.array([[-1.0, 0], [1, 0], [0, 1], [0, -1]])
# What lies over what.
FILL, GUIDE, CURVE, MEMBER, SYMBOL, JOINT = range(1, 7)
# In the key, the points that a symbol takes across the page, and that a row of them takes down it.
SAMPLE, ROW = 38.0, 19.0


class Pen(NamedTuple):
    colour: str = INK
    width: float = 1.0
    layer: int = SYMBOL
    dashes: tuple[float, ...] = ()


def unit(vector: Floats) -> Floats:
    length = np.linalg.norm(vector, axis=-1, keepdims=True)
    return vector / np.where(length > 1e-12, length, np.inf)


def normal(vector: Floats) -> Floats:
    """Turn a quarter turn anticlockwise."""
    return vector[..., ::-1] * [-1, 1]


def broken(points: Floats, group: Ints) -> Floats:
    """Return one path that lifts the pen wherever the group changes."""
    return np.insert(points, np.flatnonzero(np.diff(group)) + 1, np.nan, axis=0)


class Canvas:
    def __init__(self, window: Floats | None = None, size: float = 1.0) -> None:
        self.size = size  # the whole sheet is enlarged by this, so for larger text draw the subject smaller
        self.window = window  # the low and high corners to keep, if not all
        self.paths: dict[Pen, list[Floats]] = defaultdict(list)
        self.fills: dict[tuple[str, float, int], list[Floats]] = defaultdict(list)
        self.labels: list[Label] = []
        self.notes: list[str] = []
        self.keys: list[tuple[str, Sequence[Pen]]] = []
        self.symbols: dict[str, Callable[[Canvas, Floats], None]] = {}  # for the key: each draws itself at a point

    def line(self, points: ArrayLike, pen: Pen) -> None:
        """Draw a path (points, 2), or several of one length (paths, points, 2)."""
        path = np.asarray(points, dtype=float)
        if path.ndim == 3:
            path = np.concatenate([path, np.broadcast_to(GAP, (len(path), 1, 2))], axis=1).reshape(-1, 2)
        self.paths[pen] += [path, GAP]

    def fill(
        self, polygons: Sequence[ArrayLike] | Floats, colour: str, opacity: float = 1.0, layer: int = SYMBOL
    ) -> None:
        self.fills[colour, opacity, layer] += [np.asarray(polygon, dtype=float) for polygon in polygons]

    def discs(self, centres: Floats, radius: float, colour: str = "white", edge: str = INK) -> None:
        turn = np.linspace(0, 2 * np.pi, 21)
        rings = np.reshape(centres, (-1, 1, 2)) + radius * np.column_stack([np.cos(turn), np.sin(turn)])
        self.fill(rings, colour, layer=JOINT)
        self.line(rings, Pen(edge, 0.9, JOINT + 1))

    def arrows(self, tails: Floats, tips: Floats, colour: str, width: float = 1.3, heads: int = 1) -> None:
        """Draw straight arrows. Two heads stand for a moment, by the right-hand rule."""
        tails, tips = np.reshape(tails, (-1, 2)), np.reshape(tips, (-1, 2))
        way = unit(tips - tails)
        head = np.minimum(2.5 + 3.5 * width, np.linalg.norm(tips - tails, axis=1, keepdims=True))
        self.line(np.stack([tails, tips - way * head * 0.8], axis=1), Pen(colour, width))
        for index in range(heads):
            tip = tips - way * head * 0.8 * index
            corners = np.stack([tip, *(tip - way * head + side * normal(way) * head for side in (0.33, -0.33))], axis=1)
            self.fill(corners, colour)

    def turning_arrow(self, centre: Floats, side: Floats, sense: float, colour: str, radius: float = 15.0) -> Floats:
        """Draw a moment as an arc on one side of a point, anticlockwise if `sense` is positive. Return its middle."""
        turn = np.arctan2(side[1], side[0]) + np.sign(sense) * np.linspace(-1.3, 1.3, 25)
        arc = centre + radius * np.column_stack([np.cos(turn), np.sin(turn)])
        self.line(arc[:-4], Pen(colour, 1.3))
        self.arrows(arc[-5], arc[-5] + 7 * unit(arc[-1] - arc[-5]), colour)
        return arc[12]

    def label(self, text: str, anchor: Floats, side: Floats, colour: str = INK, **options: Any) -> None:
        """Ask for a label. Those asked for first have the first choice of place."""
        if self.shows(anchor) and np.isfinite(anchor).all():
            self.labels.append(Label(text, anchor, side, colour, **options))

    def note(self, text: str) -> None:
        """Add to the caption, unless it says so already."""
        if text not in self.notes:
            self.notes.append(text)

    def shows(self, points: Floats) -> Flags:
        if self.window is None:
            return np.ones(points.shape[:-1], dtype=bool)
        return np.asarray(((points >= self.window[0]) & (points <= self.window[1])).all(axis=-1))

    def reach(self) -> Floats:
        """Return the bounds, with room for the labels where they would rather lie."""
        corners = [
            label.anchor + unit(label.side) * (label.gap + label.half_size) + side * label.half_size
            for label in self.labels
            for side in (1, -1)
        ]
        points = np.vstack([self.bounds(), *corners])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def bounds(self) -> Floats:
        if self.window is not None:
            return self.window
        points = np.vstack([part for parts in (*self.paths.values(), *self.fills.values()) for part in parts])
        # NumPy is many times quicker down one column than down a pair.
        return np.array([[limit(column) for column in points.T] for limit in (np.nanmin, np.nanmax)])

    def placed(self) -> list[Placed]:
        layout = LabelLayout(*self.bounds())
        for pen, paths in self.paths.items():
            if pen.layer > GUIDE:
                layout.mark(np.vstack(paths))
        for (_, _, layer), polygons in self.fills.items():
            if layer > GUIDE and polygons:
                layout.mark(np.vstack([part for polygon in polygons for part in (polygon, polygon[:1], GAP)]))
        return [spot for label in self.labels if (spot := layout.place(label))]

    def _symbol_key(self, width: float) -> tuple[Canvas, list[Placed], float]:
        """Lay out the symbols and their names in centred rows, downwards from 0. Also return the height."""
        strip, placed, rows = Canvas(size=self.size), [], list[list[Label]]()
        for name in self.symbols:
            label = Label(name, np.zeros(2), RIGHT, INK, size=8)
            if not rows or sum(SAMPLE + 2 * each.half_size[0] for each in (*rows[-1], label)) > width:
                rows.append([])
            rows[-1].append(label)
        for index, row in enumerate(rows):
            at = np.array([(width - sum(SAMPLE + 2 * each.half_size[0] for each in row)) / 2, -ROW * (index + 0.5)])
            for label in row:
                self.symbols[label.text](strip, at + (SAMPLE - 15) * RIGHT)
                placed.append(Placed(label, at + (SAMPLE + label.half_size[0]) * RIGHT, None))
                at = at + (SAMPLE + 2 * label.half_size[0]) * RIGHT
        return strip, placed, ROW * len(rows)

    def picture(self, kind: str, title: str, animate: Callable[[Axes], Mover] | None = None) -> Picture:
        placed = self.placed()
        if dropped := len(self.labels) - len(placed):
            self.notes.append(f"{counted(dropped, 'label')} left out for want of room.")
        corners = np.vstack(
            [self.bounds(), *(spot.centre + side * spot.half_size for spot in placed for side in (1, -1))]
        )
        low, high = corners.min(axis=0) - 12, corners.max(axis=0) + 12
        size, keys_width = self.size, sum(52 + 5 * len(text) for text, _ in self.keys[:4])
        spare = max(0.0, max(400 / size, keys_width) - (high[0] - low[0])) / 2
        low[0], high[0] = low[0] - spare, high[0] + spare
        width = high[0] - low[0]
        heading = textwrap.wrap(shortened(title, 200), int(width / 7.4))
        notes = textwrap.wrap(" ".join(self.notes), int(width / 4.7))
        strip, names, depth = self._symbol_key(width)
        above, below = 8 + 15 * len(heading), 6 + 11 * len(notes) + (18 if self.keys else 0) + depth
        height = high[1] - low[1] + above + below

        def draw(figure: Figure) -> Mover | None:
            axes = figure.add_axes((0, below / height, 1, 1 - (above + below) / height))
            axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
            axes.set_axis_off()
            self._paint(axes, placed)
            if depth:
                key = figure.add_axes((0, (below - depth) / height, 1, depth / height))
                key.set(xlim=(0, width), ylim=(-depth, 0), aspect="equal", navigate=False)
                key.set_axis_off()
                strip._paint(key, names)
            figure.text(
                0.5,
                1 - 8 / height,
                "\n".join(heading),
                ha="center",
                va="top",
                size=11.5 * size,
                weight="bold",
                color=INK,
            )
            figure.text(0.5, 6 / height, "\n".join(notes), ha="center", va="bottom", size=8 * size, color=GREY)
            if self.keys:
                handles: list[Any] = [
                    tuple(_line(np.zeros((0, 2)), pen, size) for pen in pens) for _, pens in self.keys
                ]
                place = (0.5, (4 + 11 * len(notes)) / height)
                figure.legend(
                    handles,
                    [text for text, _ in self.keys],
                    loc="lower center",
                    bbox_to_anchor=place,
                    ncols=4,
                    frameon=False,
                    fontsize=8.5 * size,
                    handlelength=3,
                )
            return animate(axes) if animate else None

        return Picture(kind, (size * width / 72, size * height / 72), draw)

    def _paint(self, axes: Axes, placed: list[Placed]) -> None:
        for (colour, opacity, layer), polygons in self.fills.items():
            patches = PolyCollection(polygons, facecolors=colour, alpha=opacity, linewidths=0, zorder=layer)
            patches.set_rasterized(len(polygons) > 5000)
            axes.add_collection(patches, autolim=False)
        for pen, paths in self.paths.items():
            axes.add_artist(_line(np.vstack(paths), pen, self.size))
        for label, centre, leader, angle in placed:
            if leader is not None:
                axes.add_artist(_line(leader, Pen(label.colour, 0.4), self.size))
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
                size=label.size * self.size,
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
