"""Minimising a function on the unit cube, where it may be kinked, and undefined in places."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from statics.mechanics.numerics.arrays import Floats, scattered

# How closely each method converges, as a share of the range. Near a smooth minimum the value is good to the square.
BRENT_STEP, MODEL_STEP, SIMPLEX_STEP = 1e-7, 1e-5, 1e-4


class _OutOfRuns(Exception):
    pass


def minimise(function: Callable[[Floats], float], dimensions: int, most: int) -> bool:
    """Search with at most `most` calls, and tell whether the search converged. The caller keeps the values.

    From the best of some samples it goes on by Brent's method or, in more dimensions, by COBYQA and then Nelder-Mead.
    """
    seen: dict[tuple[float, ...], float] = {}

    def value(point: Floats | float) -> float:
        key = tuple(np.clip(np.round(np.atleast_1d(point), 12), 0, 1).tolist())
        if key not in seen:
            if len(seen) >= most:
                raise _OutOfRuns
            found = function(np.array(key))
            seen[key] = math.inf if math.isnan(found) else found
        return seen[key]

    def best() -> Floats:
        return np.array(min(seen, key=seen.__getitem__))

    try:
        with np.errstate(all="ignore"):
            for point in _samples(dimensions):
                value(point)
            if math.isfinite(min(seen.values())):
                _refine(value, best, seen)
    except _OutOfRuns:
        return False
    return True


def _samples(dimensions: int) -> Floats:
    """Return the first points to try, (points, dimensions)."""
    if dimensions == 1:
        return np.linspace(0, 1, 9)[:, None]
    return np.vstack([np.full(dimensions, 0.5), (scattered(4 * dimensions, dimensions) + 1) / 2])


def _refine(
    value: Callable[[Floats | float], float], best: Callable[[], Floats], seen: dict[tuple[float, ...], float]
) -> None:
    start = best()
    finite = [found for found in seen.values() if math.isfinite(found)]
    least, spread = min(finite), (max(finite) - min(finite)) or 1.0

    def scaled(point: Floats | float) -> float:
        """Of order 1, and worse than all else where the function is undefined."""
        found = value(point)
        return (found - least) / spread if math.isfinite(found) else 2.0

    if len(start) == 1:
        bracket = (max(0.0, start[0] - 0.125), min(1.0, start[0] + 0.125))
        optimize.minimize_scalar(scaled, bounds=bracket, method="bounded", options={"xatol": BRENT_STEP})
        return
    bounds = [(0.0, 1.0)] * len(start)
    optimize.minimize(
        scaled,
        start,
        method="COBYQA",
        bounds=bounds,
        options={"initial_tr_radius": 0.25, "final_tr_radius": MODEL_STEP},
    )
    # A quadratic model stalls on a kink, such as the greater of two moments, where a simplex carries on.
    start = best()
    simplex = np.vstack([start, start + np.diag(np.where(start > 0.5, -0.02, 0.02))])
    options = {"initial_simplex": simplex, "xatol": SIMPLEX_STEP, "fatol": MODEL_STEP}
    optimize.minimize(scaled, start, method="Nelder-Mead", bounds=bounds, options=options)
