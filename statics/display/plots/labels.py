"""Placing labels so that none covers another, and few cover a line."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, places

CELL = 1.5
MARGIN = 130.0
_NARROW = frozenset(" .,:;'|()ijlIft")
_WIDE = frozenset("\u2212\u00d7=MWm")
# Each try is a gap from the anchor, in points, and a turn from the side that is asked for.
_TRIES = sorted(
    (gap + 7 * abs(turn), gap, turn)
    for gap in (0, 3, 7, 12, 19, 28)
    for turn in np.linspace(-math.pi, math.pi, 16, endpoint=False).tolist()
)
# Along a line, each try is a share of the slide, and a side.
_TRIES_ALONG = sorted(
    (3 * abs(share) + (1 if side < 0 else 0), share, side)
    for share in np.linspace(-1, 1, 9).tolist()
    for side in (1, -1)
)


class Label(NamedTuple):
    text: str
    anchor: Floats
    side: Floats  # the way from the anchor that it would rather lie; 0 to lie on it
    colour: str
    size: float = 8.5
    frame: str = ""  # "circle" or "square"
    gap: float = 3.0
    slide: Floats | None = None  # it may also move by up to this, either way
    bold: bool = False
    solid: bool = False  # it hides the lines behind it
    along: Floats | None = None  # the direction of a line that it is written along

    @property
    def half_size(self) -> Floats:
        return _half_size(self.text, self.size, self.bold, self.frame)


@lru_cache(maxsize=4096)
def _half_size(text: str, size: float, is_bold: bool, frame: str) -> Floats:
    rows = text.split("\n")
    width = max(sum(0.36 if each in _NARROW else 0.9 if each in _WIDE else 0.65 for each in row) for row in rows)
    half = np.array([width * (1.1 if is_bold else 1.0), 1.25 * len(rows) - 0.25]) * size / 2 + (2.5 if frame else 1.0)
    half = np.full(2, half.max()) if frame == "circle" else half
    half.setflags(write=False)
    return half


class Placed(NamedTuple):
    label: Label
    centre: Floats
    leader: Floats | None  # a line to the anchor, if it had to move far
    angle: float = 0.0  # in radians

    @property
    def half_size(self) -> Floats:
        """Half the width and height of the upright box that holds it."""
        cos, sin = abs(math.cos(self.angle)), abs(math.sin(self.angle))
        return np.array([[cos, sin], [sin, cos]]) @ self.label.half_size


class LabelLayout:
    """A coarse map of the page's ink and labels."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self.origin = low - MARGIN
        shape = np.ceil((high - low + 2 * MARGIN) / CELL).astype(int)
        self.ink, self.taken = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)

    def mark(self, path: Floats) -> None:
        """Note a line through these points, broken at NaN."""
        start, step = (path[:-1] - self.origin) / CELL, np.diff(path, axis=0) / CELL
        real = np.isfinite(step[:, 0]) & np.isfinite(step[:, 1])
        start, step = start[real], step[real]
        counts = np.minimum(np.maximum(*np.abs(step).T), 3000).astype(int) + 2
        segment, place = places(counts)
        share = place / (counts[segment] - 1)
        x, y = ((first[segment] + way[segment] * share).astype(int) for first, way in zip(start.T, step.T))
        is_inside = (x >= 0) & (y >= 0) & (x < self.ink.shape[0]) & (y < self.ink.shape[1])
        self.ink[x[is_inside], y[is_inside]] = True

    def _cells(self, centre: Floats, half: Floats) -> tuple[slice, slice] | None:
        (x0, y0), (x1, y1) = (
            ((centre - half - self.origin) / CELL).tolist(),
            ((centre + half - self.origin) / CELL).tolist(),
        )
        if not (x0 >= 0 and y0 >= 0 and x1 < self.ink.shape[0] and y1 < self.ink.shape[1]):
            return None
        return slice(int(x0), int(x1) + 1), slice(int(y0), int(y1) + 1)

    def _place_along(self, label: Label, along: Floats) -> Placed | None:
        """Write a label parallel to its line, on whichever side and part of it is clearest."""
        along = along if along @ [1, 0.05] > 0 else -along
        across, (length, height) = np.array([-along[1], along[0]]), label.half_size
        across *= -1 if across @ label.side < 0 else 1
        u, v = (np.linspace(-half, half, int(2 * half) + 2) for half in (length, height))
        patch = (u[:, None, None] * along + v[:, None] * across).reshape(-1, 2)
        best, least, slide = None, math.inf, np.zeros(2) if label.slide is None else label.slide
        for cost, share, side in _TRIES_ALONG:
            if cost >= least:
                break
            centre = label.anchor + share * slide + side * (label.gap + height) * across
            cells = ((centre + patch - self.origin) / CELL).astype(int)
            if cells.min() >= 0 and (cells.max(axis=0) < self.ink.shape).all() and not self.taken[tuple(cells.T)].any():
                covered = int(np.count_nonzero(self.ink[tuple(cells.T)]))
                if (total := cost + covered + (5 if covered else 0)) < least:
                    least, best = total, (centre, tuple(cells.T))
        if best is None:
            return None
        self.taken[best[1]] = True
        return Placed(label, best[0], None, math.atan2(along[1], along[0]))

    def place(self, label: Label) -> Placed | None:
        """Find the best free spot for a label and take it, or return None."""
        if label.along is not None and label.along.any() and (found := self._place_along(label, label.along)):
            return found
        half, best, least = label.half_size, None, math.inf
        angle = math.atan2(label.side[1], label.side[0])
        slides = [(0.0, label.anchor)]
        if label.slide is not None:
            slides += [(2 * abs(share), label.anchor + share * label.slide) for share in (0.4, -0.4, 0.7, -0.7, 1, -1)]
        spots = [] if label.side.any() else [(cost - 100, anchor, anchor, 0.0) for cost, anchor in slides]
        for cost, gap, turn in _TRIES:
            if cost >= least:
                break
            way = np.array([math.cos(angle + turn), math.sin(angle + turn)])
            clear = half * way / (1.0 if label.frame == "circle" else np.abs(way).max())
            spots += [(cost + extra, anchor + way * (label.gap + gap) + clear, anchor, gap) for extra, anchor in slides]
            for total, centre, anchor, moved in spots:
                cells = self._cells(centre, half)
                if total < least and cells and not self.taken[cells].any():
                    covered = int(np.count_nonzero(self.ink[cells]))
                    if (total := total + 1.5 * covered + (14 if covered else 0)) < least:
                        least, best = total, (centre, anchor, moved, cells)
            spots = []
        if best is None:
            return None
        centre, anchor, moved, cells = best
        self.taken[cells] = True
        if moved < 10:
            return Placed(label, centre, None)
        leader = np.array([anchor, np.clip(anchor, centre - half, centre + half)])
        self.mark(leader)
        return Placed(label, centre, leader)
