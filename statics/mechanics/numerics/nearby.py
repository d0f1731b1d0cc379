"""Which points lie near which line segments, in a time that grows only as their number.

The points are sorted into the cells of a grid, and each segment meets only those in the cells that it passes. Segments
of very different lengths get grids of their own.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints, places

# Up to this many pairs, trying them all is quicker than sorting. Beyond the second, the search gives up.
FEW_PAIRS, MOST_PAIRS = 2_000, 10_000_000
# The segments that share a grid differ in length by no more than this factor.
LENGTH_RATIO = 4.0
_SCRAMBLE = np.array([1, 73_856_093, 19_349_663_111])


class Near(NamedTuple):
    """Pairs of a point and a segment. Each array is (pairs,)."""

    point: Ints
    segment: Ints
    share: Floats  # how far along the segment its nearest point is, from 0 to 1
    gap: Floats
    is_complete: bool


def near_segments(points: Floats, ends: Ints, closeness: float) -> Near:
    """Return each point that is within a share of a segment's length of it, other than the segment's own two ends.

    `points` is (points, axes), and `ends` is (segments, 2).
    """
    axes = np.ascontiguousarray((points - points.min(axis=0)).T)
    starts, stops = axes[:, ends[:, 0]], axes[:, ends[:, 1]]
    lengths = np.sqrt(((stops - starts) ** 2).sum(axis=0))
    if len(points) * len(ends) <= FEW_PAIRS:
        point, segment = np.divmod(np.arange(len(points) * len(ends)), len(ends))
        is_complete = True
    else:
        point, segment, is_complete = _in_same_cells(axes, starts, stops, lengths, closeness)
    apart = (ends[:, 0][segment] != point) & (ends[:, 1][segment] != point)
    point, segment = point[apart], segment[apart]
    offsets, chords = axes[:, point] - starts[:, segment], stops[:, segment] - starts[:, segment]
    share = np.clip((offsets * chords).sum(axis=0) / lengths[segment] ** 2, 0, 1)
    gap = np.sqrt(((offsets - share * chords) ** 2).sum(axis=0))
    near = gap <= closeness * lengths[segment]
    return Near(point[near], segment[near], share[near], gap[near], is_complete)


def _in_same_cells(
    axes: Floats, starts: Floats, stops: Floats, lengths: Floats, closeness: float
) -> tuple[Ints, Ints, bool]:
    """Return the points and segments that share a cell, and whether those are all."""
    points, segments = [np.zeros(0, dtype=int)], [np.zeros(0, dtype=int)]
    room = MOST_PAIRS
    classes = (np.log(lengths.max() / lengths) / np.log(LENGTH_RATIO)).astype(int)
    buckets = 4 * axes.shape[1] + 1
    for each in np.flatnonzero(np.bincount(classes)):
        own = np.flatnonzero(classes == each)
        low, high = np.minimum(starts[:, own], stops[:, own]), np.maximum(starts[:, own], stops[:, own])
        margin = closeness * lengths[own].max()
        # No segment is longer than a cell along any axis, so each lies within two cells along each.
        cell = (high - low).max(axis=1, keepdims=True) + 2.01 * margin
        first, last = ((corner / cell + 0.37).astype(np.int64) for corner in (low - margin, high + margin))
        scramble = _SCRAMBLE[: len(axes)]
        bucket = scramble @ (axes / cell + 0.37).astype(np.int64) % buckets
        order, sizes = np.argsort(bucket), np.bincount(bucket, minlength=buckets)
        begins, home = np.cumsum(sizes) - sizes, scramble @ first
        for step in map(np.array, product((0, 1), repeat=len(axes))):
            reaching = np.flatnonzero((first + step[:, None] <= last).all(axis=0))
            met = (home[reaching] + scramble @ step) % buckets
            if (room := room - int(sizes[met].sum())) < 0:
                return np.concatenate(points), np.concatenate(segments), False
            which, place = places(sizes[met])
            points.append(order[begins[met][which] + place])
            segments.append(own[reaching[which]])
    return np.concatenate(points), np.concatenate(segments), True
