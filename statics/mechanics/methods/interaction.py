"""How an axial force lessens the moment that a plastic hinge can carry.

With m = |M|/Mp and n = |N|/Np, each rule is a convex curve from (n, m) = (0, 1) to (1, 0). It is kept as lines,
m + slope n <= height: one for a straight rule, and any number of tangents for a curved one.
"""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints

RULES = ("NONE", "LINEAR", "RECT", "I")
NONE, LINEAR, RECT, I_SECTION = range(len(RULES))
EQUATIONS = ("none", "m + n = 1", "m + n^2 = 1", "m = 1.18 (1 - n), but at most 1")
REDUCED = 1.18
# The rule of each shape that has one. By convexity, the straight line is safe for any other.
OF_SHAPES = {"RECT": RECT, "CIRCLE": RECT, "I": I_SECTION, "ROLLED": I_SECTION}


def moment_left(rule: Ints | int, n: Floats) -> Floats:
    """Return the greatest m that goes with each n."""
    return np.maximum(np.choose(rule, [np.ones(n.shape), 1 - n, 1 - n**2, np.minimum(REDUCED * (1 - n), 1)]), 0)


def line(rule: Ints, n: Floats) -> tuple[Floats, Floats]:
    """Return the slope and the height of each rule's line. A curve's is its tangent at n."""
    return np.choose(rule, [0.0, 1.0, 2 * n, REDUCED]), np.choose(rule, [1.0, 1.0, 1 + n**2, REDUCED])
