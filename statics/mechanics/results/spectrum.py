"""The likely peak of a response that is a sum of modes, whose own peaks do not come at one time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.structure import Structure


def correlation(frequencies: Floats, damping: float) -> Floats:
    """Return the coefficients of the complete quadratic combination, (modes, modes), after Der Kiureghian (1981).

    With r the ratio of two frequencies and z the damping ratio, rho = 8 z^2 (1 + r) r^1.5 / ((1 - r^2)^2 + 4 z^2 r (1 +
    r)^2).
    """
    r = frequencies[:, None] / frequencies
    return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)


@dataclass(frozen=True, eq=False, repr=False)
class Magnitudes:
    """One quantity's peaks. They have no signs, and are in no balance."""

    quantity: str
    solutions: tuple[Solution, ...]  # each mode's own peak response
    correlation: Floats  # (modes, modes)

    @property
    def structure(self) -> Structure:
        return self.solutions[0].structure

    def combined(self, values: Floats) -> Floats:
        """Return sqrt(sum over i and j of rho ij x value i x value j), for values that are (modes, ...)."""
        return np.sqrt(np.maximum(np.sum(values * np.tensordot(self.correlation, values, 1), axis=0), 0))

    def value(self, quantity: str, member: Ints, x: Floats, after: Flags | bool = True) -> Floats:
        """Return the likely peak of a quantity at points of members, (points,)."""
        return self.combined(np.array([each.value(quantity, member, x, after) for each in self.solutions]))
