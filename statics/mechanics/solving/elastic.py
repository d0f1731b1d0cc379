"""Solve equilibrium, [A]{S} = {R}, together with compatibility, {S} = [k]([A]^T{r} - {v0}).

The stiffness method, [K] = [A][k][A]^T, is tried first. Its forces are corrected until the joints balance.
When round-off in [K] defeats that, as when very stiff members meet very flexible ones, both sets of
equations are factorised together, which never adds a small stiffness to a large one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError, numbered
from statics.mechanics.model.restraints import Restraints, free_and_held
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import EPSILON, Floats, middle, ratio, scattered
from statics.mechanics.numerics.sparse import Operand, Sparse, two_by_two

# From out-of-balance loads, and forces that compatibility still asks for, to changes of force and displacement.
Step = Callable[[Floats, Floats | None], tuple[Floats, Floats]]

TRUSTED = 1e-9
WIDE_CONTRAST = 1e10
BLOCKS_FROM = 3000


class Response(NamedTuple):
    """The answer to load cases that stand side by side as columns."""

    forces: Floats  # (unknowns, cases)
    displacements: Floats  # (equations, cases)
    holding: Floats  # (restraints, cases): the force that each restraint applies
    error: float = 0.0  # the likely error from round-off, as a share of the largest result
    noise: float = 0.0  # forces below this size are round-off


def lost_precision() -> StaticsError:
    return StaticsError(
        "The structure is unstable, or so nearly unstable that round-off would swamp its forces.",
        "Look for stiffnesses or lengths that differ by many powers of ten. Use a hinge (H=) in place of a very weak "
        "member, and AXIAL=0 or a support in place of a very stiff one.",
    )


def _peak(values: Floats, weights: Floats) -> Floats:
    return np.abs(values * weights[:, None]).max(axis=0, initial=0.0)


class Elastic:
    """A factorised structure of flexible columns, held exactly by restraints."""

    def __init__(self, structure: Structure, stiffness: Sparse, held: Restraints) -> None:
        self.structure = structure
        dense = structure.is_small
        free, moved, repeated = free_and_held(structure, held)
        if len(repeated):
            raise StaticsError(
                f"The supports and fixations of {numbered('node', repeated)} hold the same direction twice.",
                "Fix only directions that are free to move, each of them once.",
            )
        self.free, self.moved = free, moved.operand(dense)
        self.spread = free.operand(dense)
        self.full = structure.equilibrium.operand(dense)
        self.a = free.transposed().operand(dense) @ self.full
        self.k = stiffness.operand(dense)
        self.diagonal = stiffness.diagonal()
        self.arms = np.ones(free.shape[1])
        self.arms[free.columns] = structure.row_arms[free.rows]
        comparable = (self.diagonal / structure.own_arms**2)[self.diagonal > 0]
        self.softest = float((self.diagonal / structure.column_arms**2)[self.diagonal > 0].min(initial=1e300))
        self.is_contrasted = bool(len(comparable)) and comparable.max() > WIDE_CONTRAST * comparable.min()
        self.is_mixed = False
        try:
            self.step = self._mixed() if self.is_contrasted and structure.equations < 50_000 else self._by_stiffness()
        except factors.SingularError:
            self.step = self._mixed()

    def _by_stiffness(self) -> Step:
        a, k, transposed = self.a, self.k, self.a.T
        solve = factors.definite(self._in_node_blocks(a @ k @ transposed)) if a.shape[0] else np.copy

        def step(loads: Floats, wanted: Floats | None) -> tuple[Floats, Floats]:
            change = solve(loads if wanted is None else loads - a @ wanted)
            forces = k @ (transposed @ change)
            return forces if wanted is None else forces + wanted, change

        return step

    def _in_node_blocks(self, stiffness: Operand) -> Operand:
        """Store the zeros within each pair of joined nodes.

        Level and upright members leave many. With them the ordering can treat a node as one, which halves the fill
        and the time of a large factorisation.
        """
        structure, count = self.structure, stiffness.shape[0]
        if count < BLOCKS_FROM:
            return stiffness
        nodes = np.zeros(count, dtype=np.int32)
        nodes[self.free.columns] = self.free.rows // structure.width
        owners = Sparse((structure.nodes, count), nodes, np.arange(count, dtype=np.int32), np.ones(count, dtype=bool))
        (i, j), own = structure.ends.T.astype(np.int32), np.arange(structure.nodes, dtype=np.int32)
        rows, columns = np.concatenate([i, j, own]), np.concatenate([j, i, own])
        joined = Sparse((structure.nodes,) * 2, rows, columns, np.ones(len(rows), dtype=bool)).operand(dense=False)
        pattern = owners.transposed().operand(dense=False) @ joined @ owners.operand(dense=False)
        # A sum drops its zeros, but not those that have an imaginary part.
        padded = stiffness + pattern * 1j
        padded.data = padded.data.real.copy()
        return padded

    def _mixed(self) -> Step:
        self.is_mixed = True
        used, free = np.flatnonzero(self.diagonal > 0), np.arange(self.a.shape[0])
        arms, diagonal = self.structure.own_arms[used], self.diagonal[used]
        a = Sparse.of(self.a).part(free, used).scaled(np.ones(len(free)), arms)
        rows = a.row_scales()
        a = a.scaled(rows, np.ones(len(used)))
        # Small flexibilities steer the pivots to [A], as in the force method.
        weight = 1e-4 / middle(arms**2 / diagonal)
        dense = self.structure.is_small
        coupling = Sparse.of(self.k).part(used, used).scaled(-arms / diagonal, 1 / arms)
        corners = (
            Sparse.with_diagonal(weight * arms**2 / diagonal),
            Sparse.of(coupling.operand(dense) @ a.transposed().operand(dense)),
            a,
            Sparse.with_diagonal(np.zeros(len(free))),
        )
        try:
            solve = factors.general(two_by_two(corners).operand(dense))[0]
        except factors.SingularError:
            raise lost_precision() from None

        def step(loads: Floats, wanted: Floats | None) -> tuple[Floats, Floats]:
            forces = np.zeros((len(self.diagonal), loads.shape[1]))
            gaps = (forces if wanted is None else wanted)[used] * (weight * arms / diagonal)[:, None]
            answer = solve(np.vstack([gaps, loads * rows[:, None]]))
            forces[used] = answer[: len(used)] * arms[:, None]
            return forces, answer[len(used) :] * rows[:, None] / weight

        return step

    def solve(self, loads: Floats, deformations: Floats, movements: Floats) -> Response:
        """Take {R}, {v0} and the restraints' movements, a case to a column."""
        imposed = self.moved @ movements
        gaps = deformations - self.full.T @ imposed if movements.any() else deformations
        free_loads = self.spread.T @ loads
        while True:
            forces, free, error = self._refined(free_loads, gaps)
            displacements = self.spread @ free + imposed
            scale = self._force_scale(forces, free_loads, gaps)
            doubt = self._doubt(forces, displacements, gaps, scale) if error < 1 else 1.0
            if (error < TRUSTED and doubt < 1) or self.is_mixed:
                break
            self.step = self._mixed()
        error = max(error, doubt)
        if not error < 0.01:
            raise lost_precision()
        holding = self.moved.T @ (self.full @ forces - loads)
        return Response(forces, displacements, holding, error, float(scale.max()) * min(error, 1e-6))

    def _force_scale(self, forces: Floats, loads: Floats, gaps: Floats) -> Floats:
        """Return the force beside which each case's errors are judged. A case with no stress has one too."""
        arms = self.structure.column_arms
        strained = 1e-3 * self.softest * _peak(gaps, arms * (self.diagonal > 0))
        return np.maximum.reduce([_peak(forces, 1 / arms), _peak(loads, 1 / self.arms), strained])

    def _refined(self, loads: Floats, gaps: Floats) -> tuple[Floats, Floats, float]:
        """Return the forces, the free displacements and the share of them that is still in doubt."""
        arms = self.structure.column_arms
        forces, free = self.step(loads, -(self.k @ gaps))
        unbalanced = loads - self.a @ forces
        previous = change = 1.0
        for _ in range(15):
            if not (np.isfinite(forces).all() and np.isfinite(free).all()):
                return np.zeros(forces.shape), np.zeros(free.shape), 1.0
            wanted = self.k @ (self.a.T @ free - gaps) - forces if self.is_mixed else None
            more_force, more_free = self.step(unbalanced, wanted)
            forces, free = forces + more_force, free + more_free
            unbalanced = loads - self.a @ forces
            scale = self._force_scale(forces, loads, gaps)
            reach = np.maximum(_peak(free, self.arms), _peak(gaps, arms))
            shares = ratio(_peak(more_force, 1 / arms), scale), ratio(_peak(more_free, self.arms), reach)
            change = float(np.max(shares))
            residual = float(ratio(_peak(unbalanced, 1 / self.arms), scale).max())
            if change * change < 1e-15 * previous and residual < 1e-12:
                return forces, free, residual
            if change > previous / 4:
                break
            previous = change
        return forces, free, max(change, residual)

    def _doubt(self, forces: Floats, displacements: Floats, gaps: Floats, scale: Floats) -> float:
        """Return the error that rounding the deformations and the joint forces could cause, as a share.

        Balanced joints cannot show it: a stiff ring that rides on soft supports locks in such errors as self-stress.
        """
        arms, sizes = self.structure.column_arms, abs(self.full)
        misfit = EPSILON * (sizes.T @ np.abs(displacements) + np.abs(gaps))
        bound = float(ratio(_peak(misfit, self.diagonal / arms), scale).max())
        if bound < TRUSTED and not (self.is_mixed or self.is_contrasted):
            return bound
        stray = EPSILON * (self.spread.T @ (sizes @ np.abs(forces)))
        wrong, astray, error = self._refined(stray * scattered(*stray.shape), misfit * scattered(*misfit.shape))
        if error > 0.1 and not self.is_mixed:
            return 1.0
        reach = np.maximum(_peak(displacements, self.structure.row_arms), _peak(gaps, arms))
        return 2 * float(np.max([ratio(_peak(wrong, 1 / arms), scale), ratio(_peak(astray, self.arms), reach)]))
