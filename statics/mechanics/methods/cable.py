"""The flexibility of a level parabolic cable, after Ferry Borges (1960)."""

from __future__ import annotations

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats


def thrust(span: float, sag: float, weight: float) -> float:
    """Return H = w L^2 / 8f, the horizontal force under the dead load w, for a span L and a sag f."""
    return weight * span**2 / (8 * sag)


def cable_flexibility(
    x: Floats, span: float, sag: float, weight: float, rigidity: float | None, towers: float, load: float
) -> Floats:
    """Return the deflection at each x (rows) under a unit load at each a = x (columns), (points, points).

        deflection = (M(x, a) - h(a) y(x)) / (H + load h(a))

    M is the moment in a simple span, y the cable's depth below its chord, and h the rise of the thrust H.
    `rigidity` is E Area, or None for a cable that does not stretch. `towers` is how far the two ends together
    draw in under a unit rise of thrust. A `load` other than 0 gives the secant for loads of that size.
    """
    dead = thrust(span, sag, weight)
    flexibility = towers
    if rigidity:
        flexibility += span * (1 + 8 * (sag / span) ** 2) / rigidity
    rise = 0.75 * x * (span - x) / (span * sag) / (1 + 12 * flexibility * dead**3 / (weight**2 * span**3))
    if (dead + load * rise <= 0).any():
        raise StaticsError(f"An upward load of {-load:g} would make the cable go slack.", "Use a smaller F=.")
    moment = np.minimum.outer(x, x) * (span - np.maximum.outer(x, x)) / span
    depth = 4 * sag * x * (span - x) / span**2
    return (moment - np.outer(depth, rise)) / (dead + load * rise)
