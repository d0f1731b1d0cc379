"""Correcting a solution until its joints balance, and estimating how much round-off is left in it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from statics.mechanics.numerics.arrays import EPSILON, Floats, ratio, scattered
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.solving import method
from statics.mechanics.solving.free_dofs import FreeEquations

# From out-of-balance loads, and forces that compatibility still asks for, to changes of force and displacement.
Step = Callable[[Floats, Floats | None], tuple[Floats, Floats]]

# An error below this share is far out of sight in the six figures that are printed.
TRUSTED = 1e-9
# Each correction must shrink to this share of the last, so this many take any error down to TRUSTED.
SHRINKAGE, MOST_CORRECTIONS = 0.25, 15
# Corrections shrink geometrically, so the next is about change^2/previous. This is where it stops mattering.
NEXT_CORRECTION = 1e-15
# A case with no stress has its errors judged beside this share of the force that its gaps would raise if closed.
UNSTRESSED = 1e-3
# A trial solution that is itself in doubt by more than this says nothing of the real one's error.
TRIAL_ERROR = 0.1


def _peak(values: Floats, weights: Floats) -> Floats:
    return np.abs(values * weights[:, None]).max(axis=0, initial=0.0)


class Refinement:
    """`is_mixed` tells that the step corrects compatibility as well as equilibrium."""

    def __init__(self, equations: FreeEquations, step: Step, is_mixed: bool) -> None:
        self.equations, self.step, self.is_mixed = equations, step, is_mixed
        self.arms, is_flexible = equations.structure.column_arms, equations.diagonal > 0
        self.softest = float((equations.diagonal / self.arms**2)[is_flexible].min()) if is_flexible.any() else 0.0

    def force_scale(self, forces: Floats, loads: Floats, gaps: Floats) -> Floats:
        """Return the force beside which each case's errors are judged."""
        strained = UNSTRESSED * self.softest * _peak(gaps, np.where(self.equations.diagonal > 0, self.arms, 0.0))
        return np.maximum.reduce([_peak(forces, 1 / self.arms), _peak(loads, 1 / self.equations.arms), strained])

    def balanced(self, loads: Floats, gaps: Floats) -> tuple[Floats, Floats, float]:
        """Return the forces, the free displacements and the share of them that is still in doubt."""
        a, k, row_arms = self.equations.a, self.equations.k, self.equations.arms
        forces, free = self.step(loads, method.fixed_end_forces(k, gaps) if gaps.any() else None)
        unbalanced = loads - a @ forces
        previous = change = 1.0
        for _ in range(MOST_CORRECTIONS):
            if not (np.isfinite(forces).all() and np.isfinite(free).all()):
                return np.zeros(forces.shape), np.zeros(free.shape), 1.0
            wanted = k @ (a.T @ free - gaps) - forces if self.is_mixed else None
            more_force, more_free = self.step(unbalanced, wanted)
            forces, free = forces + more_force, free + more_free
            unbalanced = loads - a @ forces
            scale = self.force_scale(forces, loads, gaps)
            reach = np.maximum(_peak(free, row_arms), _peak(gaps, self.arms))
            shares = ratio(_peak(more_force, 1 / self.arms), scale), ratio(_peak(more_free, row_arms), reach)
            change = float(np.max(shares))
            residual = float(ratio(_peak(unbalanced, 1 / row_arms), scale).max())
            if change * change < NEXT_CORRECTION * previous and residual < DERIVED:
                return forces, free, residual
            if change > SHRINKAGE * previous:
                break
            previous = change
        return forces, free, max(change, residual)

    def hidden_error(self, forces: Floats, displacements: Floats, gaps: Floats, scale: Floats) -> float:
        """Return the error that rounding the deformations and the joint forces could cause, as a share.

        Balanced joints cannot show it: a stiff ring that rides on soft supports locks in such errors as self-stress.
        """
        equations, arms, sizes = self.equations, self.arms, self.equations.sizes
        misfit = EPSILON * (sizes.T @ np.abs(displacements) + np.abs(gaps))
        bound = float(ratio(_peak(misfit, equations.diagonal / arms), scale).max())
        if bound < TRUSTED and not (self.is_mixed or equations.is_contrasted):
            return bound
        # The bound is too coarse, so solve for errors of that size with random signs.
        stray = EPSILON * (equations.free_basis.T @ (sizes @ np.abs(forces)))
        wrong, astray, error = self.balanced(stray * scattered(*stray.shape), misfit * scattered(*misfit.shape))
        if error > TRIAL_ERROR and not self.is_mixed:
            return 1.0
        reach = np.maximum(_peak(displacements, equations.structure.row_arms), _peak(gaps, arms))
        shares = ratio(_peak(wrong, 1 / arms), scale), ratio(_peak(astray, equations.arms), reach)
        return 2 * float(np.max(shares))
