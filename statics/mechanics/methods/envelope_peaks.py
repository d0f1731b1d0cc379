"""The search along a member for the peaks of an envelope that is no polynomial."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, largest
from statics.mechanics.numerics.tolerances import DERIVED

# The greatest and the least at sections of a member, just past any jump or just before it: (2, sections).
Bounds = Callable[[Floats, Flags], Floats]

# The first look takes this many steps along the whole path, within these limits for one member.
PATH_STEPS, FEWEST_STEPS, MOST_STEPS = 400, 10, 40
# It also looks this share of the member from each end or break, to tell whether the envelope rises from there.
BESIDE = 1e-5
# Each closer look takes 8 steps and keeps 2. After ten, a smooth peak's value no longer changes.
CLOSER, LOOKS = np.linspace(0, 1, 9), 10


def scan(bounds: Bounds, length: float, path: float, breaks: Floats) -> Floats:
    """Return rows of x, greatest and least in order along a member, with both sides of each break, and every hump."""
    steps = int(np.clip(PATH_STEPS * length / path, FEWEST_STEPS, MOST_STEPS))
    edges = np.unique(np.append(breaks, [0, length]))
    even = np.linspace(0, length, steps + 1)
    even = even[np.abs(even[:, None] - edges).min(axis=1) > 2 * BESIDE * length]
    beside = np.minimum(BESIDE * length, np.diff(edges) / 3)
    x = np.concatenate([edges[1:], edges[:-1], edges[:-1] + beside, edges[1:] - beside, even])
    after = np.arange(len(x)) >= len(edges) - 1
    order = np.lexsort((after, x))
    x, values = x[order], bounds(x[order], after[order])
    signed, noise = values * [[1], [-1]], DERIVED * largest(values)
    rise = np.diff(signed, axis=1)
    side, top = np.nonzero((rise[:, :-1] > noise) & (rise[:, 1:] <= noise) & ~np.isin(x[1:-1], edges))
    rows = np.column_stack([x, values.T])
    if not len(top):
        return rows
    low, high, humps = x[top], x[top + 2], np.arange(len(top))
    for _ in range(LOOKS):
        tried = low[:, None] * (1 - CLOSER) + high[:, None] * CLOSER
        found = bounds(tried.ravel(), np.tile(CLOSER < 0.5, len(top))).reshape(2, len(top), -1)
        heights = found[side, humps] * (1 - 2 * side)[:, None]
        best = heights.argmax(axis=1)
        low, high = (tried[humps, np.clip(best + step, 0, len(CLOSER) - 1)] for step in (-1, 1))
    peaks = np.column_stack([tried[humps, best], found[:, humps, best].T])
    rows = np.vstack([rows, peaks[heights[humps, best] > signed[side, top + 1] + noise]])
    return rows[np.argsort(rows[:, 0], kind="stable")]


def extremes_of(highs: Floats, lows: Floats) -> Floats:
    """From rows that begin with a place and a value, join the first of the greatest to the first of the least."""
    noise = DERIVED * max(largest(highs[:, 1]), largest(lows[:, 1]))
    signed = ((highs, highs[:, 1]), (lows, -lows[:, 1]))
    return np.hstack([rows[np.argmax(values >= values.max() - noise)] for rows, values in signed])
