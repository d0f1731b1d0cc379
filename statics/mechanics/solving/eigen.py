"""The least positive eigenvalues of [K]{x} = value [B]{x}, for buckling and for vibration."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, scattered
from statics.mechanics.numerics.sparse import Operand
from statics.mechanics.solving.newton import Unsettled
from statics.mechanics.solving.refined import Indefinite, Refined

# Up to this many unknowns, all eigenvalues are found at once.
DIRECT = 500
# An eigenvalue that is this many times the least in size, of either sign, is round-off.
REMOTE = 1e11
# The check that none has been missed counts those this far below the last.
APART = 1e-5


class Pencil(NamedTuple):
    """Each of the two matrices is those of the parts, and one of NR x NR."""

    refined: Refined
    stiffness: list[Floats]
    stiffness_at_nodes: Operand
    other: list[Floats]
    other_at_nodes: Operand

    def shifted(self, shift: float) -> tuple[list[Floats], Operand]:
        return [
            a - shift * b for a, b in zip(self.stiffness, self.other)
        ], self.stiffness_at_nodes - shift * self.other_at_nodes

    def count_below(self, value: float) -> int:
        return self.refined.solver(*self.shifted(value))[1]


def least(pencil: Pencil, count: int, tolerance: float = 0.0) -> tuple[Floats, Floats]:
    """Return up to `count` of them in order, and their vectors as columns. With a `tolerance`, they are only "
    "estimates."""
    refined = pencil.refined
    if refined.size <= max(DIRECT, 3 * count):
        return _directly(pencil, count)
    values, vectors = _by_lanczos(pencil, count, tolerance, np.zeros((refined.size, 0)))
    # Lanczos's method may find a repeated eigenvalue fewer times than it is there. The signs of the pivots tell.
    while count > 1 and len(values) and not tolerance:
        below = values[:count][-1] * (1 - APART)
        if pencil.count_below(below) <= np.sum(values < below):
            break
        more, others = _by_lanczos(pencil, count, tolerance, vectors)
        if not len(more) or more[0] >= below:
            break
        values, vectors = np.append(values, more), np.hstack([vectors, others])
        order = np.argsort(values, kind="stable")
        values, vectors = values[order], vectors[:, order]
    return values[:count], vectors[:, :count]


def _directly(pencil: Pencil, count: int) -> tuple[Floats, Floats]:
    refined, same = pencil.refined, np.eye(pencil.refined.size)
    if not refined.size:
        return np.zeros(0), same
    stiffness = refined.times(pencil.stiffness, pencil.stiffness_at_nodes, same)
    try:
        if not (stiffness.diagonal() > 0).all():
            raise Indefinite
        scale = stiffness.diagonal() ** -0.5
        root = np.linalg.inv(np.linalg.cholesky(stiffness * scale * scale[:, None])) * scale
    except np.linalg.LinAlgError:
        raise Indefinite from None
    inverses, vectors = np.linalg.eigh(root @ refined.times(pencil.other, pencil.other_at_nodes, root.T))
    found = np.flatnonzero(inverses > np.abs(inverses).max() / REMOTE)[::-1][:count]
    return 1 / inverses[found], root.T @ vectors[:, found]


def _by_lanczos(
    pencil: Pencil, count: int, tolerance: float, known: Floats, shift: float = 0.0
) -> tuple[Floats, Floats]:
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    refined, (matrices, at_nodes) = pencil.refined, pencil.shifted(shift)
    solve, negatives = refined.solver(matrices, at_nodes)
    if negatives:
        raise Indefinite
    pushed = refined.times(pencil.other, pencil.other_at_nodes, known) if known.size else known
    sizes = np.einsum("nk,nk->k", known, pushed)

    def other(x: Floats) -> Floats:
        return refined.times(pencil.other, pencil.other_at_nodes, x) - pushed @ (pushed.T @ x / sizes[:, None])

    operators = [
        LinearOperator((refined.size,) * 2, lambda x, apply=apply: apply(x.reshape(-1, 1)), dtype=float)
        for apply in (other, lambda x: refined.times(matrices, at_nodes, x), solve)
    ]
    start = solve(other(solve(scattered(refined.size))))[:, 0]
    if not start.any():
        return np.zeros(0), known[:, :0]
    try:
        inverses, vectors = eigsh(
            operators[0],
            count,
            operators[1],
            Minv=operators[2],
            which="LA",
            v0=start,
            tol=tolerance or 1e-10,
            maxiter=300 if shift else 12,
            ncv=max(2 * count + 1, 8 if tolerance else 20),
        )
    except ArpackError:
        if shift:
            raise Unsettled from None
        # Slender members in tension give eigenvalues of the other sign that swamp those wanted. A shift damps them.
        return (
            _by_lanczos(pencil, count, tolerance, known, nearly)
            if (nearly := _just_below(pencil, start))
            else (np.zeros(0), known[:, :0])
        )
    found = np.flatnonzero(inverses > np.abs(inverses).max() / REMOTE)[::-1]
    return shift + 1 / inverses[found], vectors[:, found]


def _just_below(pencil: Pencil, vector: Floats) -> float:
    """Return a value a little below the least positive eigenvalue, or 0 if there is none."""
    times, vector = pencil.refined.times, vector[:, None]
    work = [float(np.abs(vector.T @ times(*pair, vector))[0, 0]) for pair in (pencil[1:3], pencil[3:])]
    low, high = work[0] / work[1] / REMOTE**0.5, work[0] / work[1] * REMOTE
    if not pencil.count_below(high):
        return 0.0
    while high > 1.2 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if pencil.count_below(middle) else (middle, high)
    return 0.95 * low
