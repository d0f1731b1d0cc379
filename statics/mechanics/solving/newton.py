"""Finding the displacements at which the potential energy is least: Newton's method, with a search along each step.

With members that go slack and supports that lift or yield, the energy is convex. Each step lowers it, so the search
cannot cycle, and it passes through a mechanism as far as the point where something takes hold.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.solving.condensation import NodalDofs

MOST_STEPS = 200
# The work that a step would do, as a share of the loads': at the first it is round-off, and at the second it may be.
CONVERGED, NEARLY = 1e-20, 1e-12
# Displacements this many times those of the first step mean that nothing holds the structure.
DIVERGED = 1e7


class Diverged(StaticsError):
    """Nothing stops a motion that the loads drive."""

    def __init__(self, motion: Floats) -> None:
        super().__init__("The structure is unstable.", "Lessen the loads.")
        self.motion = motion


class NotConverged(StaticsError):
    """An iteration has not converged."""

    def __init__(self) -> None:
        super().__init__("The iteration does not converge.", "Lessen the loads.")


class Problem(Protocol):
    nodal: NodalDofs

    def residual(self, displacements: Floats) -> Floats:
        """Return the loads less what the structure resists with, (equations,)."""

    def solver(self, displacements: Floats) -> factors.Solve:
        """Return the inverse, in the free dofs, of a stiffness that is positive definite and near the tangent."""


class Converged(NamedTuple):
    displacements: Floats
    error: float


def _line_search(slope: Callable[[float], float], start: float) -> float:
    """Return how far along a step the energy is least, given the work of the excess loads on it."""
    low, at_low, high, at_high = 0.0, start, 1.0, slope(1.0)
    if abs(at_high) <= start / 1000:
        return 1.0
    while at_high > 0 and high < DIVERGED:
        low, at_low, high = high, at_high, 4 * high
        at_high = slope(high)
    for count in range(120 if at_high < 0 else 0):
        # A secant is exact on a straight stretch, and halving makes sure of getting onto one.
        share = at_low / (at_low - at_high) if count % 2 == 0 else 0.5
        middle = low + share * (high - low)
        if abs(value := slope(middle)) <= start * 1e-6:
            return middle
        low, at_low, high, at_high = (middle, value, high, at_high) if value > 0 else (low, at_low, middle, value)
    return high


def newton_iteration(problem: Problem, displacements: Floats, most: int = MOST_STEPS) -> Converged:
    """Repeat {r} += share [Kt]^-1{residual}, from these displacements, (equations,), until a step does no work."""
    free_basis, arms = problem.nodal.free_basis, problem.nodal.structure.row_arms
    reach, work, before = 0.0, 0.0, np.inf
    for _ in range(most):
        residual = problem.residual(displacements)
        step = free_basis @ problem.solver(displacements)((free_basis.T @ residual)[:, None])[:, 0]
        gain = float(step @ residual)
        if not reach:
            reach = max(largest(step * arms), largest(displacements * arms))
            work = max(gain, abs(float(displacements @ (problem.residual(0 * displacements) - residual))))
        error = (max(gain, 0.0) / work) ** 0.5 if work else 0.0
        if gain <= CONVERGED * work:
            return Converged(displacements + step, error)
        if before / 4 < gain <= NEARLY * work:
            # Round-off has stopped it, so this step would be no better.
            return Converged(displacements, error)

        def slope(share: float, displacements: Floats = displacements, step: Floats = step) -> float:
            return float(step @ problem.residual(displacements + share * step))

        displacements, before = displacements + _line_search(slope, gain) * step, gain
        if largest(displacements * arms) > DIVERGED * reach:
            raise Diverged(step)
    raise NotConverged
