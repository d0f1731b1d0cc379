"""The search along a member for the peaks of an envelope that is no polynomial."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, largest
from statics.mechanics.numerics.tolerances import DERIVED

# The greatest and the least at sections of a member, just past any jump or just before it: (2, sections).
Bounds = Callable[[Floats, Flags], Floats]

# The first look takes this many steps along the whole path, within these limits for one member.
PATH_STEPS, FEWEST_STEPS, MOST_STEPS = 400, 10, 40
# It also looks this share of the member from each end or break, to tell whether the envelope rises from there.
BESIDE = 1e-5
# Each closer look takes 8 steps and keeps 2. After ten, a smooth peak's value no longer changes.
CLOSER, LOOKS = np.linspace(0, 1, 9), 10
# These make a maximum of the greatest, and of the least.
SIGNS = np.array([1, -1])


def scan(bounds: Bounds, length: float, path: float, breaks: Floats) -> Floats:
    """Return rows of x, greatest and least in order along a member, with both sides of each break, and every peak."""
    edges = np.unique(np.append(breaks, [0, length]))
    x, after = _first_look(edges, int(np.clip(PATH_STEPS * length / path, FEWEST_STEPS, MOST_STEPS)))
    values = bounds(x, after)
    rows = np.column_stack([x, values.T])
    signed, noise = values * SIGNS[:, None], DERIVED * largest(values)
    rise = np.diff(signed, axis=1)
    side, top = np.nonzero((rise[:, :-1] > noise) & (rise[:, 1:] <= noise) & ~np.isin(x[1:-1], edges))
    if not len(top):
        return rows
    peaks, heights = _closer_looks(bounds, side, x[top], x[top + 2])
    rows = np.vstack([rows, peaks[heights > signed[side, top + 1] + noise]])
    return rows[np.argsort(rows[:, 0], kind="stable")]


def _first_look(edges: Floats, steps: int) -> tuple[Floats, Flags]:
    """Return sections in order, and which are just past any jump. The last edge is the member's length."""
    length = edges[-1]
    even = np.linspace(0, length, steps + 1)
    even = even[np.abs(even[:, None] - edges).min(axis=1) > 2 * BESIDE * length]
    beside = np.minimum(BESIDE * length, np.diff(edges) / 3)
    x = np.concatenate([edges[1:], edges[:-1], edges[:-1] + beside, edges[1:] - beside, even])
    after = np.arange(len(x)) >= len(edges) - 1
    order = np.lexsort((after, x))
    return x[order], after[order]


def _closer_looks(bounds: Bounds, side: Ints, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Narrow brackets round peaks of the greatest (side 0) or the least (1). Return their rows and signed heights."""
    peak = np.arange(len(side))
    for look in range(LOOKS):
        tried = low[:, None] * (1 - CLOSER) + high[:, None] * CLOSER
        found = bounds(tried.ravel(), np.tile(CLOSER < 0.5, len(side))).reshape(2, len(side), -1)
        heights = found[side, peak] * SIGNS[side, None]
        # A bracket may hold two peaks that mirror each other. Take the first, and leave nothing to round-off.
        noise = DERIVED * largest(heights) if look == 0 else 0.0
        best = (heights >= heights.max(axis=1, keepdims=True) - noise).argmax(axis=1)
        low, high = tried[peak, np.maximum(best - 1, 0)], tried[peak, np.minimum(best + 1, len(CLOSER) - 1)]
    return np.column_stack([tried[peak, best], found[:, peak, best].T]), heights[peak, best]


def extremes_of(highs: Floats, lows: Floats) -> Floats:
    """From rows that begin with a place and a value, join the first of the greatest to the first of the least."""
    noise = DERIVED * max(largest(highs[:, 1]), largest(lows[:, 1]))
    signed = ((highs, highs[:, 1]), (lows, -lows[:, 1]))
    return np.hstack([rows[np.argmax(values >= values.max() - noise)] for rows, values in signed])
