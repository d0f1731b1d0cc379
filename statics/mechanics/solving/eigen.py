"""The least positive eigenvalues of [K]{x} = value [B]{x}, for buckling and for vibration."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from statics import limits, progress
from statics.mechanics.numerics import arpack
from statics.mechanics.numerics.arrays import EPSILON, Floats, largest, scattered
from statics.mechanics.numerics.factors import Solve
from statics.mechanics.numerics.sparse import Operand
from statics.mechanics.solving.condensation import Indefinite, PElementMesh
from statics.mechanics.solving.elastic import REFUSED_ERROR
from statics.mechanics.solving.newton import NotConverged
from statics.mechanics.solving.response import lost_precision
from statics.mechanics.solving.system import System

# Up to this many unknowns, all eigenvalues are found at once.
DIRECT = 500
# An eigenvalue that is this many times the least in size, of either sign, is round-off.
REMOTE = 1e11
# The check that none has been missed counts those this far below the last.
APART = 1e-5
# A mode has converged when it is out of balance by this share. After this many restarts, a shift is tried.
CONVERGED, RESTARTS = 1e-8, 12
# A likely error above the first is worth a second search. So is a measured one above the second.
CORRECTED_FROM, DRIFTED = 1e-8, 3e-7


class Eigenproblem(NamedTuple):
    """[K] and [B]. Each is a matrix for each group of elements, and one at the nodes, (equations, equations)."""

    mesh: PElementMesh
    stiffness: list[Floats]
    stiffness_at_nodes: Operand
    b: list[Floats]  # -[KG], or [M]
    b_at_nodes: Operand
    system: System | None = None  # if its [K] is this stiffness, once the members' insides are eliminated

    def shifted(self, shift: float) -> tuple[list[Floats], Operand]:
        """Return [K] - shift [B]."""
        groups = [a - shift * b if shift else a for a, b in zip(self.stiffness, self.b)]
        return groups, self.stiffness_at_nodes - shift * self.b_at_nodes

    def count_below(self, value: float) -> int:
        """Count the eigenvalues below a value, by the negative pivots of [K] - value [B]: a Sturm sequence check."""
        return self.mesh.solver(*self.shifted(value))[1]


class LowestModes(NamedTuple):
    values: Floats
    vectors: Floats  # as columns
    error: float  # the likely share by which round-off has moved a value
    uncorrected_error: float  # and what that was with the factorisation alone
    is_group_cut: bool  # the next value, which is left out, is the same as the last


class _Found(NamedTuple):
    values: Floats
    vectors: Floats
    is_group_cut: bool = False


def lowest_modes(problem: Eigenproblem, count: int, tolerance: float = 0.0) -> LowestModes:
    """Return up to `count` of them in order. With a `tolerance`, they are estimates, and one may be missed.

    Round-off in [K] acts as springs to the ground. Beside very short or very stiff members those are not small, and the
    search is then made again with the linear analysis's corrected solutions. So it is if members that keep their
    length, which here are only stiffened, still stretch enough to matter.
    """
    mesh, system, errors = problem.mesh, problem.system, [0.0]

    def corrected(loads: Floats) -> Floats:
        """Some of the loads hardly move anything, so their error is judged beside a load on every node."""
        assert system
        beside, sizes = scattered(len(loads)), np.abs(loads).max(axis=0, initial=0.0)
        response = system.solve(mesh.nodal.free_basis @ np.hstack([loads + beside * sizes, beside]))
        errors.append(response.error)
        displacements = mesh.nodal.free_basis.T @ response.displacements
        return displacements[:, :-1] - displacements[:, -1:] * sizes

    try:
        if mesh.size <= max(DIRECT, 3 * count):
            values, vectors, is_group_cut = _directly(problem, count)
        else:
            plain = system.plain if system else None
            values, vectors, is_group_cut = _searched(problem, count, tolerance, plain.inverse if plain else None)
        error = uncorrected_error = _round_off(problem, values, vectors)
    except (Indefinite, NotConverged):
        if not system:
            raise
        # A stable structure with no prestress has a definite [K], so round-off is to blame.
        values, vectors, is_group_cut = _Found(np.zeros(0), np.zeros((mesh.size, 0)))
        error = uncorrected_error = 1.0
    is_stiffened = system and system.is_axially_rigid
    if is_stiffened and len(values):
        error = _drift(problem, values, vectors, corrected)
    if system and error > max(DRIFTED if is_stiffened else CORRECTED_FROM, tolerance / 10):
        with suppress(NotConverged):
            most = values[0] * REMOTE if len(values) else np.inf
            values, vectors, is_group_cut = _searched(problem, count, tolerance, corrected, may_shift=False)
            values, vectors, error = values[values < most], vectors[:, values < most], max(errors)
    if error > REFUSED_ERROR:
        raise lost_precision()
    return LowestModes(values, vectors, error, uncorrected_error, is_group_cut)


def _drift(problem: Eigenproblem, values: Floats, vectors: Floats, inverse: Solve) -> float:
    """Return the greatest share by which a truer `inverse` of [K] would move a value."""
    pushed = problem.mesh.times(problem.b, problem.b_at_nodes, vectors)
    moved = problem.mesh.solver(problem.stiffness, problem.stiffness_at_nodes, inverse)[0](pushed)
    return largest(values * np.sum(pushed * moved, axis=0) / np.sum(pushed * vectors, axis=0) - 1)


def _round_off(problem: Eigenproblem, values: Floats, vectors: Floats) -> float:
    if not len(values):
        return 0.0
    mesh = problem.mesh
    outer = [
        matrix[:, : elements.end_unknowns, : elements.end_unknowns]
        for elements, matrix in zip(mesh.groups, problem.stiffness)
    ]
    diagonal = (mesh.assembled(outer) + problem.stiffness_at_nodes).diagonal()
    energies = values * np.einsum("nk,nk->k", vectors, mesh.times(problem.b, problem.b_at_nodes, vectors))
    return EPSILON / 2 * largest(diagonal @ mesh.split(vectors)[0] ** 2 / energies)


def _searched(
    problem: Eigenproblem, count: int, tolerance: float, inverse: Solve | None, may_shift: bool = True
) -> _Found:
    mesh = problem.mesh
    search = partial(_by_arpack, problem, count, tolerance, inverse, may_shift)
    limits.check_modes(count, mesh.size)
    values, vectors = search(np.zeros((mesh.size, 0)))
    # The search may miss a repeated eigenvalue, or one that its start hardly holds. The pivots' signs tell.
    while len(values) and not tolerance:
        progress.tell("making sure that none is missed")
        if len(values) >= count and problem.count_below(values[count - 1] * (1 + APART)) <= count:
            return _Found(values[:count], vectors[:, :count])
        below = values[count - 1] * (1 - APART) if len(values) >= count else values[0] * REMOTE
        if len(values) >= count and problem.count_below(below) <= np.sum(values < below):
            break
        more, others = search(vectors)
        if not len(more) or more[0] >= below:
            break
        values, vectors = np.append(values, more), np.hstack([vectors, others])
        order = np.argsort(values, kind="stable")
        values, vectors = values[order], vectors[:, order]
    return _Found(values[:count], vectors[:, :count], len(values) >= count and not tolerance)


def _directly(problem: Eigenproblem, count: int) -> _Found:
    mesh, same = problem.mesh, np.eye(problem.mesh.size)
    if not mesh.size:
        return _Found(np.zeros(0), same)
    stiffness = mesh.times(problem.stiffness, problem.stiffness_at_nodes, same)
    try:
        if not (stiffness.diagonal() > 0).all():
            raise Indefinite
        scale = stiffness.diagonal() ** -0.5
        root = np.linalg.inv(np.linalg.cholesky(stiffness * scale * scale[:, None])) * scale
    except np.linalg.LinAlgError:
        raise Indefinite from None
    inverses, vectors = np.linalg.eigh(root @ mesh.times(problem.b, problem.b_at_nodes, root.T))
    found = np.flatnonzero(inverses > np.abs(inverses).max() / REMOTE)[::-1]
    values = 1 / inverses[found]
    is_group_cut = len(values) > count and bool(values[count] < values[count - 1] * (1 + APART))
    return _Found(values[:count], root.T @ vectors[:, found[:count]], is_group_cut)


def _by_arpack(
    problem: Eigenproblem,
    count: int,
    tolerance: float,
    inverse: Solve | None,
    may_shift: bool,
    known: Floats,
    shift: float = 0.0,
) -> tuple[Floats, Floats]:
    mesh = problem.mesh
    solve, negatives = mesh.solver(*problem.shifted(shift), inverse)
    if negatives:
        raise Indefinite
    pushed = mesh.times(problem.b, problem.b_at_nodes, known) if known.size else known
    sizes = np.einsum("nk,nk->k", known, pushed)

    def other(x: Floats) -> Floats:
        forces = mesh.times(problem.b, problem.b_at_nodes, x)
        return forces - pushed @ (pushed.T @ x / sizes[:, None]) if known.size else forces

    restarts = RESTARTS if may_shift else 20 * RESTARTS
    found = arpack.greatest(other, solve, mesh.size, count, tolerance or CONVERGED, restarts, 1 / REMOTE)
    if found is not None:
        return shift + 1 / found.values, found.vectors
    if not may_shift:
        raise NotConverged
    # Slender members in tension give eigenvalues of the other sign that swamp those wanted. A shift damps them.
    if nearly := _just_below(problem, solve(other(solve(scattered(mesh.size))))[:, 0]):
        return _by_arpack(problem, count, tolerance, None, False, known, nearly)
    return np.zeros(0), known[:, :0]


def _just_below(problem: Eigenproblem, vector: Floats) -> float:
    """Return a value a little below the least positive eigenvalue, or 0 if there is none."""
    times, vector = problem.mesh.times, vector[:, None]
    work = [float(np.abs(vector.T @ times(*pair, vector))[0, 0]) for pair in (problem[1:3], problem[3:5])]
    low, high = work[0] / work[1] / REMOTE**0.5, work[0] / work[1] * REMOTE
    if not problem.count_below(high):
        return 0.0
    while high > 1.2 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if problem.count_below(middle) else (middle, high)
    return 0.95 * low
