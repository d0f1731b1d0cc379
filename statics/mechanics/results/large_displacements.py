"""Trusses and cable nets with large displacements, loaded step by step so that no limit point is passed unseen.

A bar of length L that now has length l and direction n carries N = N0 + EA (l - L)/L. Its tangent stiffness is
(EA/L) n n^T + (N/l)(I - n n^T): the corotational formulation.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics import progress
from statics.errors import StaticsError
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, largest, ratio, summed
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.stage import Stage
from statics.mechanics.results.tangent import AGREED, MOST_ROUNDS, Equilibrium
from statics.mechanics.solving.assembly import assembled
from statics.mechanics.solving.condensation import Indefinite, NodalDofs
from statics.mechanics.solving.newton import Diverged, NotConverged, newton_iteration
from statics.mechanics.solving.nonlinear_springs import Nonlinearities, nonlinear_springs_of
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import prestress_of
from statics.mechanics.structure.loading import Loading

# The longest step of the load factor, and the shortest: a limit is placed to within that.
LONGEST, SHORTEST = 0.05, 1e-7
MOST_ITERATIONS = 40
# At a limit point the structure has become at least this much more flexible under its loads. At a fork it has not.
SOFTENED = 30
# Within a step, stability is tested where this many of the members that shorten most are at their shortest.
PROBED = 3
# What has gone slack keeps a trace of stiffness, which can hold a load factor up to this.
TRACE = 1e-5


class CriticalPoint(StaticsError):
    """The load can rise no further on a stable path."""

    def __init__(self, factor: float, is_limit: bool, motion: Floats, is_slack: bool) -> None:
        super().__init__("The structure is unstable.", "Lessen the loads.")
        self.factor, self.is_limit, self.motion, self.is_slack = factor, is_limit, motion, is_slack


class EquilibriumPath(NamedTuple):
    balanced: Equilibrium
    factors: Floats
    displacements: Floats  # (steps, NR)


class _Truss:
    def __init__(self, system: System, loading: Loading, nonlinearities: Nonlinearities) -> None:
        assert system.stiffness
        structure = self.structure = system.structure
        self.loading, self.springs, self.factor = loading, nonlinear_springs_of(system.stiffness, nonlinearities), 0.0
        self.nodal = NodalDofs(system.stiffness, system.loose, self.springs)
        self.free = loading.initial_deformation(system.stiffness.sections)[self.springs.columns]
        self.bars, self.prestress = (
            self.springs.columns[self.springs.columns < structure.members],
            prestress_of(structure),
        )
        self.chords = structure.chords[:, : structure.dofs_per_node]
        self.along = self.chords / structure.lengths[:, None]
        self.supports = structure.equilibrium.part(
            np.arange(structure.equations), self.springs.columns[len(self.bars) :]
        )

    def state(self, displacements: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the springs' deformations, and each member's direction, length and whole force."""
        structure, nodes = self.structure, displacements.reshape(self.structure.nodes, -1)
        apart = nodes[structure.ends[:, 1]] - nodes[structure.ends[:, 0]]
        lengths = np.linalg.norm(self.chords + apart, axis=1)
        if not (lengths > 1e-3 * structure.lengths).all():
            raise NotConverged
        # This is l - L, without the loss of figures.
        stretch = np.sum(apart * (2 * self.chords + apart), axis=1) / (lengths + structure.lengths)
        strains = np.append(stretch[self.bars], self.supports.T @ displacements) - self.factor * self.free
        whole = self.prestress + summed(self.bars, self.springs.forces(strains)[: len(self.bars)], structure.members)
        return strains, (self.chords + apart) / lengths[:, None], lengths, whole

    def residual(self, displacements: Floats) -> Floats:
        """Return the loads less the forces with which the bars and supports now resist, (equations,)."""
        strains, along, _, whole = self.state(displacements)
        pulls = along * whole[:, None] - self.along * self.prestress[:, None]
        resisted = summed(
            self.structure.ends.ravel(),
            np.stack([-pulls, pulls], axis=1).reshape(-1, pulls.shape[1]),
            self.structure.nodes,
        )
        return (
            self.factor * self.loading.joints.ravel()
            - resisted.ravel()
            - self.supports @ self.springs.forces(strains)[len(self.bars) :]
        )

    def solver(self, displacements: Floats) -> factors.Solve:
        """Return the inverse of the tangent stiffness, which must be positive definite."""
        structure, (strains, along, lengths, whole) = self.structure, self.state(displacements)
        slopes, dofs_per_node = self.springs.tangent(strains), structure.dofs_per_node
        axial, straight = (
            summed(self.bars, slopes[: len(self.bars)], structure.members),
            along[:, :, None] * along[:, None],
        )
        # A slack member must not leave its nodes with no stiffness across it.
        across = np.where(
            np.abs(whole) > DERIVED * np.abs(self.prestress),
            whole / lengths,
            np.where(axial < 1e-6 * axial.max(), axial, 0.0),
        )
        blocks = axial[:, None, None] * straight + across[:, None, None] * (np.eye(dofs_per_node) - straight)
        members = assembled(structure, np.kron([[1.0, -1.0], [-1.0, 1.0]], blocks))
        slopes[: len(self.bars)] = 0
        solve, negatives = self.nodal.factorised(members + self.nodal.of_springs(slopes))
        if negatives:
            raise Indefinite
        return solve

    def reach(self, factor: float, start: Floats, guess: Floats) -> tuple[Floats, float]:
        """Find the equilibrium at a factor, and make sure that no unstable state lies between it and `start`."""
        self.factor, displacements = factor, guess
        for _ in range(MOST_ROUNDS):
            displacements, error = newton_iteration(self, displacements, MOST_ITERATIONS)
            strains = self.state(displacements)[0]
            forces = self.springs.forces(strains)
            if largest((forces - self.springs.pull)[self.springs.is_rigid]) <= AGREED * max(
                largest(forces), self.loading.magnitude
            ):
                break
            self.springs = self.springs.pulled(strains)
        step = displacements - start
        free = self.nodal.free_basis @ (self.nodal.free_basis.T @ step)
        resisted = np.array([-free @ self.residual(displacements - share * free) for share in np.linspace(1, 0, 17)])
        if (np.diff(resisted) < -1e-6 * np.ptp(resisted)).any():
            raise Indefinite
        for share in self._shortest(start, step):
            self.solver(start + share * step)
        return displacements, error

    def _shortest(self, start: Floats, step: Floats) -> Floats:
        """Return the shares of a step at which members stop shortening, as those of an arch do while it snaps."""
        (_, along, lengths, _), ends = self.state(start), self.structure.ends
        nodes = step.reshape(self.structure.nodes, -1)
        apart = nodes[ends[:, 1]] - nodes[ends[:, 0]]
        closing = -np.sum(along * apart, axis=1)
        shares = ratio(closing * lengths, np.sum(apart**2, axis=1))
        shortening = np.where((shares > 0) & (shares < 1), closing * shares / lengths, 0.0)
        most = np.argsort(-shortening)[:PROBED]
        return shares[most[shortening[most] > DERIVED]]


def trace_equilibrium_path(system: System, loading: Loading, nonlinearities: Nonlinearities) -> EquilibriumPath:
    """Raise the loads by load control, with Newton iteration at each step. A step that fails is halved."""
    assert system.stiffness
    truss, structure = _Truss(system, loading, nonlinearities), system.structure
    imposed = truss.nodal.moved @ loading.movements[truss.nodal.solid]
    reached, path, step, error = [0.0], [np.zeros(structure.equations)], LONGEST, 0.0
    truss.solver(path[0])
    # Loads far beyond any member's E Area must not hide a limit in the very first step.
    strength = largest(truss.springs.stiffness[: len(truss.bars)] * structure.lengths[truss.bars])
    early = 1e-3 * (strength / loading.magnitude if 0 < strength < loading.magnitude else 1.0)
    while reached[-1] < 1:
        progress.tell(f"{reached[-1]:.0%} of the loads")
        factor, springs = 1.0 if reached[-1] + step > 1 - SHORTEST else reached[-1] + step, truss.springs
        rate = (path[-1] - path[-2]) / (reached[-1] - reached[-2]) if len(path) > 1 else imposed
        try:
            displacements, error = truss.reach(factor, path[-1], path[-1] + rate * (factor - reached[-1]))
        except (Indefinite, Diverged, NotConverged) as fault:
            truss.springs, step = springs, step / 2
            if step < SHORTEST * max(reached[-1], early):
                raise _critical(truss, reached, path, fault) from None
            continue
        reached, path, step = [*reached, factor], [*path, displacements], min(LONGEST, 1.5 * step)
    return EquilibriumPath(_balanced(system, truss, path[-1], error), np.array(reached), np.array(path))


def _critical(truss: _Truss, reached: list[float], path: list[Floats], fault: StaticsError) -> CriticalPoint:
    truss.factor = reached[-1]
    strains = truss.state(path[-1])[0]
    is_slack = bool((truss.springs.tangent(strains) < 1e-6 * truss.springs.stiffness).any())
    if len(path) < 3 or (is_slack and reached[-1] < TRACE):
        return CriticalPoint(0.0, False, getattr(fault, "motion", path[-1]), True)
    motion = (path[-1] - path[-2]) / (reached[-1] - reached[-2])
    is_limit = largest(motion) > SOFTENED * largest(path[-1]) / reached[-1]
    return CriticalPoint(reached[-1], is_limit, motion, is_slack or (isinstance(fault, Diverged) and not is_limit))


def _balanced(system: System, truss: _Truss, displacements: Floats, error: float) -> Equilibrium:
    assert system.stiffness
    structure, springs, (strains, along, _, whole) = system.structure, truss.springs, truss.state(displacements)
    forces = summed(springs.columns, springs.forces(strains), structure.unknowns)
    forces[structure.first_reaction + truss.nodal.solid] = truss.nodal.moved.T @ -truss.residual(displacements)
    turned = np.einsum("mlg,mg->ml", structure.rotation, (along - truss.along) * whole[:, None])
    noise = max(largest(whole), largest(forces), truss.loading.magnitude) * max(10 * DERIVED, 10 * error)
    basic, reactions = structure.by_member(forces), forces[structure.first_reaction :]
    end_forces = np.stack([-turned, turned], axis=1)
    stage = Stage.of(system, truss.loading, basic, reactions, displacements, noise, geometric_end_forces=end_forces)
    return Equilibrium(stage, error, springs.columns[springs.is_inactive(strains)], springs.yielded(strains))
