"""A canvas once it is laid out, with its title, caption and key: all that a back end needs to draw it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from statics.display.plots.labels import Placed
from statics.display.plots.style import INK
from statics.mechanics.numerics.arrays import Floats

# What lies over what.
FILL, GUIDE, CURVE, MEMBER, SYMBOL, JOINT = range(1, 7)
# The sizes of the lettering, in points.
TITLE_TEXT, CAPTION_TEXT, KEY_TEXT = 11.5, 8.0, 8.5
# The points that a line of the title takes, and one of the caption.
TITLE_LINE, CAPTION_LINE = 15, 11


class Pen(NamedTuple):
    colour: str = INK
    width: float = 1.0
    layer: int = SYMBOL
    dashes: tuple[float, ...] = ()  # in widths


class Drawing(NamedTuple):
    """Coordinates are in points, with y upwards. A path is broken at NaN."""

    paths: Mapping[Pen, list[Floats]]
    fills: Mapping[tuple[str, float, int], list[Floats]]  # by colour, opacity and layer
    labels: list[Placed]

    @property
    def points(self) -> int:
        return sum(len(part) for parts in (*self.paths.values(), *self.fills.values()) for part in parts)

    @property
    def bounds(self) -> Floats:
        """The low and high corners of its lines and fills."""
        points = np.vstack([part for parts in (*self.paths.values(), *self.fills.values()) for part in parts])
        # NumPy is many times quicker down one column than down a pair.
        return np.array([[limit(column) for column in points.T] for limit in (np.nanmin, np.nanmax)])


class Moving(NamedTuple):
    """A part of a picture that swings: its `points` at a phase from 0 to 1. It turns back at 0.5."""

    pen: Pen
    points: Callable[[float], Floats]
    dot: float = 0.0  # if it is a dot at each point, and no line: the diameter
    fill: str = "white"  # and the colour inside


class PageLayout(NamedTuple):
    """From the top: the title, the drawing, the key of symbols, the key of lines, and the caption."""

    drawing: Drawing
    low: Floats  # the corners of the part of the drawing that is shown
    high: Floats
    title: list[str]
    caption: list[str]
    keys: list[tuple[str, Sequence[Pen]]]
    symbols: Drawing  # from the left edge, and downwards from 0
    symbols_depth: float
    size: float  # the whole page is enlarged by this
    motion: Sequence[Moving] = ()

    @property
    def above(self) -> float:
        return 8 + TITLE_LINE * len(self.title)

    @property
    def below(self) -> float:
        return 6 + CAPTION_LINE * len(self.caption) + (18 if self.keys else 0) + self.symbols_depth

    @property
    def width(self) -> float:
        return float(self.high[0] - self.low[0])

    @property
    def height(self) -> float:
        return float(self.high[1] - self.low[1] + self.above + self.below)
