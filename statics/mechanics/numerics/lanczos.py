"""Lanczos's method for the greatest values of [B]{x} = value [K]{x}, where [K] is positive definite and factorised.

Each vector is kept with the loads that cause it, so [K] is only ever solved. SciPy's ARPACK also multiplies by it twice
in each step, and takes longer to import than a large frame takes to solve.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats, scattered
from statics.mechanics.numerics.tolerances import ROUND_OFF

Operator = Callable[[Floats], Floats]


class Found(NamedTuple):
    values: Floats  # the greatest first
    vectors: Floats  # as columns
    scale: float  # about the size of the greatest value of either sign


def greatest(other: Operator, solve: Operator, size: int, count: int, tolerance: float, restarts: int) -> Found | None:
    """Return up to `count` of them, or None if they do not settle. One that is repeated may be found only once."""
    most = min(2 * count + 30, size)
    (shapes, loads), projected, used = np.empty((2, most, size)), np.zeros((most, most)), 0
    steps = 0
    # Starting from what [B] gives leaves out the shapes on which it does nothing.
    load = other(solve(scattered(size)))[:, 0]
    while True:
        shape = solve(load[:, None])[:, 0]
        length = max(float(shape @ load), 0.0) ** 0.5
        values, mixes = (part[..., ::-1] for part in np.linalg.eigh(projected[:used, :used]))
        largest = float(np.abs(values).max(initial=0.0))
        if not (used or length):
            return Found(values, shapes[:0].T, 0.0)
        errors = length * np.abs(mixes[-1, :count]) if used else values
        settled = np.sum(errors <= tolerance * np.abs(values[:count]) + ROUND_OFF * largest)
        progress.tell(f"step {(steps := steps + 1)}, with {settled} of {count} found")
        if settled == count or used == size or (used and length <= ROUND_OFF * largest):
            return Found(values[:count], shapes[:used].T @ mixes[:, :count], largest)
        if is_mixed := used == most:
            if (restarts := restarts - 1) < 0:
                return None
            used = (count + most) // 2
            shapes[:used], loads[:used] = mixes[:, :used].T @ shapes, mixes[:, :used].T @ loads
            projected[:used, :used] = np.diag(values[:used])
        shapes[used], loads[used] = shape / length, load / length
        used += 1
        load = other(shapes[used - 1, :, None])[:, 0]
        # But for round-off, only the last two vectors have a share in it, unless they have all just been mixed.
        shares = np.zeros(used)
        for first in (0 if is_mixed else max(used - 2, 0), 0):
            shares[first:] += (more := shapes[first:used] @ load)
            load -= more @ loads[first:used]
        projected[used - 1, :used] = projected[:used, used - 1] = shares
