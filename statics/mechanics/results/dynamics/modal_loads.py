"""The modes that a load sets going, each kept as the load case of its inertia forces.

With {us} for the static displacements, and {phi} for a mode with a modal mass of 1,

    {u(t)} = sum of {phi} q(t) + ({us} - sum of {phi} gamma) r(t)          gamma = {phi}^T[M]{us}

The second term is the static part of the modes that are left out, and of whatever has no mass. r(t) is the load's own
f(t), delayed by any damping that is in proportion to [K].

A small structure with lumped masses has all its modes. Any other has Ritz vectors, from the series [K]^-1[M]{us},
([K]^-1[M])^2{us}, ... (Wilson, Yuan and Dickens, 1982). The lowest of those are the modes that the load moves, and the
others stand in for all the higher ones, so that far fewer are needed.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from statics import limits, progress
from statics.mechanics.numerics.arrays import Flags, Floats, summed
from statics.mechanics.results import vibration
from statics.mechanics.results.masses import Masses
from statics.mechanics.results.nonlinear import solve_linear
from statics.mechanics.results.solution import Solution, analyse_all
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.eigen import REMOTE, Eigenproblem
from statics.mechanics.solving.response import note_error_estimate
from statics.mechanics.solving.system import System
from statics.mechanics.structure.family import AXIAL
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.structure import Structure

FIRST_COUNT = 12
# The series has ended when a new vector is this small a share of the last.
ENDED = 1e-9
# A Ritz vector is a true mode when it is out of balance by less than this share.
SETTLED = 1e-3


def solved(system: System, loadings: list[Loading]) -> list[Solution]:
    if system.structure.prestress is not None:
        return [solve_linear(system, loading)[0] for loading in loadings]
    solutions, error = analyse_all(system, loadings)
    note_error_estimate(error)
    return solutions


@dataclass(frozen=True, eq=False, repr=False)
class ModalLoads:
    system: System
    loadings: tuple[Loading, ...]  # the loads themselves, and then the inertia forces of some shapes
    mixing: Floats  # (shapes, modes): the factors on those that give each mode
    frequencies: Floats  # circular
    static: Floats  # gamma
    is_true: Flags  # which are true modes, and do not stand in for others
    is_complete: bool  # no mode that the loads move is left out

    @property
    def structure(self) -> Structure:
        return self.system.structure

    @cached_property
    def factors(self) -> Floats:
        """The factors on the loadings for a unit of each q, and of r: (loadings, modes + 1)."""
        return np.block([[0 * self.static, np.ones(1)], [self.mixing, -(self.mixing @ self.static)[:, None]]])

    def solutions(self, coordinates: Floats) -> list[Solution]:
        """Return the load case of the loads, inertia and damping forces, for each row of q and r."""
        return solved(self.system, list(_superposed(self.loadings, coordinates @ self.factors.T)))


def _superposed(loadings: tuple[Loading, ...], factors: Floats) -> Iterator[Loading]:
    """Add the loadings for each row of factors. Member loads on the same stretch become one."""
    first, structure = loadings[0], loadings[0].structure
    joints = np.array([each.joints for each in loadings])
    groups = [each.member_loads for each in loadings]
    owner = np.concatenate([np.full(len(each.member), number) for number, each in enumerate(groups)])
    keys = np.vstack([np.column_stack([each.member, each.start, each.end, each.vector]) for each in groups])
    stretches, which = np.unique(keys, axis=0, return_inverse=True)
    width = max(0 if each.curve is None else each.curve.shape[1] for each in groups)
    sizes = np.vstack(
        [
            np.column_stack(
                [each.first, each.last, np.zeros((len(each.first), width)) if each.curve is None else each.curve]
            )
            for each in groups
        ]
    )
    for row in factors:
        size = summed(which.ravel(), sizes * row[owner, None], len(stretches))
        loads = MemberLoads(
            stretches[:, 0].astype(int),
            stretches[:, 3:],
            size[:, 0],
            size[:, 1],
            stretches[:, 1],
            stretches[:, 2],
            size[:, 2:] if width else None,
        )
        member_loads = MemberLoads.gathered([loads], structure.dofs_per_node)
        yield replace(first.scaled(row[0]), joints=np.tensordot(row, joints, 1), member_loads=member_loads)


class AllModes(NamedTuple):
    loads: ModalLoads
    shapes: Floats  # (equations, modes): the nodes' displacements


def has_few_modes(system: System, masses: Masses) -> bool:
    return not len(masses.members.member) and masses.moving(system).sum() <= limits.MODES


def all_modes(system: System, masses: Masses, static: Solution) -> AllModes:
    """Return every mode of a structure for which `has_few_modes` is true."""
    found = vibration.vibration_modes(system, masses, max(1, int(masses.moving(system).sum())))
    note_error_estimate(found.error)
    vectors, problem = vibration.normalised(found), found.problem
    inertia = [masses.inertia(problem.mesh, vector) for vector in vectors.T]
    gamma, is_true = vectors.T @ masses.momentum(problem.mesh, static), found.squares > 0
    loadings = (static.total.loading, *inertia)
    loads = ModalLoads(system, loadings, np.diag(found.squares), np.sqrt(found.squares), gamma, is_true, True)
    return AllModes(loads, problem.mesh.split(vectors)[0] if len(gamma) else np.zeros((system.structure.equations, 0)))


class _Lanczos:
    """The series of vectors, made orthogonal through [K]."""

    def __init__(self, system: System, masses: Masses, static: Solution, problem: Eigenproblem) -> None:
        self.system, self.masses, self.problem, mesh = system, masses, problem, problem.mesh
        plain = problem.system and problem.system.plain
        self.solve, negatives = mesh.solver(*problem.shifted(0.0), plain.inverse if plain else None)
        if negatives:
            raise Indefinite
        self.momentum = self.pushed = masses.momentum(mesh, static)
        self.loadings = [static.total.loading]
        # A row for each vector {v}: it, [K]{v} and [M]{v}.
        self.vectors, self.elastic, self.inertial = np.zeros((3, 0, mesh.size))
        self.has_ended, self.next_size = False, 0.0

    def extend(self, count: int) -> None:
        made, problem = len(self.vectors), self.problem
        held = [np.pad(each, ((0, count - made), (0, 0))) for each in (self.vectors, self.elastic, self.inertial)]
        vectors, elastic, inertial = held
        while True:
            progress.tell(f"mode {made + 1}")
            forces = self.pushed
            for _ in range(2):
                forces = forces - (vectors[:made] @ forces) @ elastic[:made]
            vector = self.solve(forces[:, None])[:, 0]
            self.next_size = float(np.sqrt(max(float(vector @ forces), 0.0)))
            least = max(ENDED * vectors[made - 1] @ self.pushed, vectors[0] @ inertial[0] / REMOTE / 10) if made else 0
            self.has_ended = self.next_size <= least or made == problem.mesh.size
            if self.has_ended or made == count:
                break
            vectors[made], elastic[made] = vector / self.next_size, forces / self.next_size
            self.pushed = inertial[made] = problem.mesh.times(problem.b, problem.b_at_nodes, vectors[made, :, None])[
                :, 0
            ]
            self.loadings.append(self.masses.inertia(problem.mesh, vectors[made]))
            made += 1
        self.vectors, self.elastic, self.inertial = (each[:made] for each in held)

    def modal_loads(self) -> ModalLoads:
        inverses, turns = np.linalg.eigh(self.vectors @ self.inertial.T)
        kept = np.flatnonzero(inverses > inverses.max(initial=0.0) / REMOTE)[::-1]
        kept = kept[self._are_real(turns[:, kept], inverses[kept])]
        inverses, turns = inverses[kept], turns[:, kept]
        static = (self.vectors @ self.momentum) @ turns / np.sqrt(inverses)
        is_true = self.next_size * np.abs(turns[-1:]).sum(axis=0) < SETTLED * inverses
        is_complete = self.has_ended and not len(self.masses.distributed.member)
        mixing, frequencies = turns / inverses**1.5, inverses**-0.5
        return ModalLoads(self.system, tuple(self.loadings), mixing, frequencies, static, is_true, is_complete)

    def _are_real(self, turns: Floats, inverses: Floats) -> Flags:
        """Members that keep their length are here only very stiff. The modes in which they stretch are not real."""
        if not (self.system.is_axially_rigid and len(inverses)) or self.system.structure.prestress is not None:
            return inverses > 0
        mesh = self.problem.mesh
        basis = mesh.nodal.free_basis
        is_free = [elements.action != AXIAL or elements.has_slips for elements in mesh.groups]
        pushed = self.inertial.T @ turns * np.repeat([True, *is_free], [basis.shape[1], *mesh.interior])[:, None]

        def exactly(loads: Floats) -> Floats:
            return basis.T @ self.system.solve(basis @ loads).displacements

        moved = mesh.solver(*self.problem.shifted(0.0), exactly)[0](pushed)
        return np.sum(pushed * moved, axis=0) > inverses**2 / 2


def ever_more_modes(system: System, masses: Masses, static: Solution, most: int) -> Iterator[ModalLoads]:
    """Yield sets of Ritz vectors, each twice the last. Members with mass are divided more finely for each."""
    count, square, softest = min(FIRST_COUNT, most), 0.0, vibration.softest_member(system, masses)
    series: _Lanczos | None = None
    while True:
        if series is None or (len(masses.members.member) and square * softest > 1):
            breaks = static.total.loading.member_loads.breaks
            series = _Lanczos(system, masses, static, vibration.eigenproblem(system, masses, square, breaks=breaks))
        series.extend(count)
        yield (found := series.modal_loads())
        if found.is_complete or count == most or not len(found.frequencies):
            return
        count = min(2 * count, most)
        if softest and len(masses.distributed.member):
            # About the lower half of the vectors are true modes. In a beam, omega^2 grows as the number's 4th power.
            needed = 16 * found.frequencies[len(found.frequencies) // 2] ** 2
            square = min(
                max(needed, 16 / softest if series.has_ended else 0),
                81 * max(square, 1 / softest),
                vibration.FINEST / softest,
            )
