"""The least positive eigenvalues of [K]{x} = value [B]{x}, for buckling and for vibration."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics import limits, progress
from statics.mechanics.numerics import lanczos
from statics.mechanics.numerics.arrays import Floats, scattered
from statics.mechanics.numerics.factors import Solve
from statics.mechanics.numerics.sparse import Operand
from statics.mechanics.solving.newton import Unsettled
from statics.mechanics.solving.refined import Indefinite, Refined

# Up to this many unknowns, all eigenvalues are found at once.
DIRECT = 500
# An eigenvalue that is this many times the least in size, of either sign, is round-off.
REMOTE = 1e11
# The check that none has been missed counts those this far below the last.
APART = 1e-5
# A mode has settled when it is out of balance by this share. After this many restarts, a shift is tried.
SETTLED, RESTARTS = 1e-10, 8


class Pencil(NamedTuple):
    """Each of the two matrices is those of the parts, and one of NR x NR."""

    refined: Refined
    stiffness: list[Floats]
    stiffness_at_nodes: Operand
    other: list[Floats]
    other_at_nodes: Operand
    inverse: Solve | None = None  # of the stiffness at the nodes, if that is the linear analysis's

    def shifted(self, shift: float) -> tuple[list[Floats], Operand]:
        parts = [a - shift * b if shift else a for a, b in zip(self.stiffness, self.other)]
        return parts, self.stiffness_at_nodes - shift * self.other_at_nodes

    def count_below(self, value: float) -> int:
        return self.refined.solver(*self.shifted(value))[1]


def least(pencil: Pencil, count: int, tolerance: float = 0.0) -> tuple[Floats, Floats]:
    """Return up to `count` of them in order, and their vectors as columns. With a `tolerance`, they are estimates."""
    refined = pencil.refined
    if refined.size <= max(DIRECT, 3 * count):
        return _directly(pencil, count)
    limits.check_modes(count, refined.size)
    values, vectors = _by_lanczos(pencil, count, tolerance, np.zeros((refined.size, 0)))
    # Lanczos's method may find a repeated eigenvalue fewer times than it is there. The signs of the pivots tell.
    while count > 1 and len(values) and not tolerance:
        progress.tell("making sure that none is missed")
        below = values[count - 1] * (1 - APART) if len(values) >= count else values[0] * REMOTE
        if len(values) >= count and pencil.count_below(below) <= np.sum(values < below):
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
    refined = pencil.refined
    solve, negatives = refined.solver(*pencil.shifted(shift), None if shift else pencil.inverse)
    if negatives:
        raise Indefinite
    pushed = refined.times(pencil.other, pencil.other_at_nodes, known) if known.size else known
    sizes = np.einsum("nk,nk->k", known, pushed)

    def other(x: Floats) -> Floats:
        forces = refined.times(pencil.other, pencil.other_at_nodes, x)
        return forces - pushed @ (pushed.T @ x / sizes[:, None]) if known.size else forces

    found = lanczos.greatest(other, solve, refined.size, count, tolerance or SETTLED, RESTARTS * (20 if shift else 1))
    if found is not None:
        is_real = found.values > found.scale / REMOTE
        return shift + 1 / found.values[is_real], found.vectors[:, is_real]
    if shift:
        raise Unsettled
    # Slender members in tension give eigenvalues of the other sign that swamp those wanted. A shift damps them.
    if nearly := _just_below(pencil, solve(other(solve(scattered(refined.size))))[:, 0]):
        return _by_lanczos(pencil, count, tolerance, known, nearly)
    return np.zeros(0), known[:, :0]


def _just_below(pencil: Pencil, vector: Floats) -> float:
    """Return a value a little below the least positive eigenvalue, or 0 if there is none."""
    times, vector = pencil.refined.times, vector[:, None]
    work = [float(np.abs(vector.T @ times(*pair, vector))[0, 0]) for pair in (pencil[1:3], pencil[3:5])]
    low, high = work[0] / work[1] / REMOTE**0.5, work[0] / work[1] * REMOTE
    if not pencil.count_below(high):
        return 0.0
    while high > 1.2 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if pencil.count_below(middle) else (middle, high)
    return 0.95 * low
