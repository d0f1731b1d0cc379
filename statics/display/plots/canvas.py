"""A sheet measured in points, which is cut to fit whatever is drawn on it."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from statics.display.plots.labels import Label, LabelLayout, Placed
from statics.display.plots.page_layout import GUIDE, JOINT, SYMBOL, Drawing, Moving, PageLayout, Pen
from statics.display.plots.picture import Mover, Picture
from statics.display.plots.style import INK
from statics.errors import counted, shortened
from statics.mechanics.numerics.arrays import Flags, Floats, Ints

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from statics.display.plots.view import View

GAP = np.full((1, 2), np.nan)
LEFT, RIGHT, UP, DOWN = np.array([[-1.0, 0], [1, 0], [0, 1], [0, -1]])
# In the key, the points that a symbol takes across the page, and that a row of them takes down it.
SAMPLE, ROW = 38.0, 19.0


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
    def __init__(self, window: Floats | None = None, size: float = 1.0, view: View | None = None) -> None:
        self.view = view  # if it shows a whole structure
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
        return Drawing(self.paths, self.fills, []).bounds if self.window is None else self.window

    def placed(self) -> list[Placed]:
        layout = LabelLayout(*self.bounds())
        for pen, paths in self.paths.items():
            if pen.layer > GUIDE:
                layout.mark(np.vstack(paths))
        for (_, _, layer), polygons in self.fills.items():
            if layer > GUIDE and polygons:
                layout.mark(np.vstack([part for polygon in polygons for part in (polygon, polygon[:1], GAP)]))
        return [spot for label in self.labels if (spot := layout.place(label))]

    def drawing(self) -> Drawing:
        return Drawing(self.paths, self.fills, self.placed())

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

    def picture(self, kind: str, title: str, motion: Sequence[Moving] = ()) -> Picture:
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
        drawing, symbols = Drawing(self.paths, self.fills, placed), Drawing(strip.paths, strip.fills, names)
        page = PageLayout(drawing, low, high, heading, notes, self.keys, symbols, depth, size, motion)

        def paint(figure: Figure) -> Mover | None:
            from statics.display.plots import painting

            return painting.paint(page, figure)

        return Picture(kind, (size * page.width / 72, size * page.height / 72), paint, page, self.view)
