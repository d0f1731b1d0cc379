"""The greatest eigenvalues of [B]{x} = value [K]{x}, by SciPy's ARPACK. [K] is positive definite.

The search is on [K]^-1[B], so [K] is only ever solved, and never multiplied. That lets a caller give a more exact
inverse than the terms of [K] have, such as one for members that are axially rigid.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats, scattered
from statics.mechanics.numerics.tolerances import SAME

# Multiplies columns, (size, cases), by a matrix.
Operator = Callable[[Floats], Floats]
# The values are raised by this share of the greatest during the search, since ARPACK never converges on a value of 0.
OFFSET = 1e-3
# ARPACK keeps five vectors for each value that is wanted, but at least this many, and at most the second more than two.
FEWEST_VECTORS, SPARE_VECTORS = 12, 30


class Eigenpairs(NamedTuple):
    values: Floats  # (values,): positive, with the greatest first
    vectors: Floats  # (size, values)


def greatest(
    times_b: Operator, solve_k: Operator, size: int, wanted: int, tolerance: float, restarts: int, least_share: float
) -> Eigenpairs | None:
    """Return up to `wanted` values, or None if they do not converge. One that is repeated may be found only once.

    A value below `least_share` of the greatest, of either sign, is taken for round-off.
    """
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

    # Starting from what [B] gives leaves out the shapes on which it does nothing.
    loads = times_b(solve_k(scattered(size)))
    start = solve_k(loads)
    if (energy := np.vdot(start, loads)) <= 0:
        return Eigenpairs(np.zeros(0), np.zeros((size, 0)))
    loads = times_b(start)
    scale = float(np.sqrt(np.vdot(solve_k(loads), loads) / energy))
    steps = count(1)

    def step(vector: Floats) -> Floats:
        progress.tell(f"step {next(steps)} of the search for modes")
        return solve_k(times_b(vector.reshape(size, 1))).ravel() / scale + OFFSET * vector.ravel()

    if size <= wanted + 1:
        # ARPACK cannot find so nearly all of them.
        values, vectors = np.linalg.eig(solve_k(times_b(np.eye(size))) / scale + OFFSET * np.eye(size))
    else:
        operator = LinearOperator((size, size), step, dtype=float)
        kept = min(size, max(FEWEST_VECTORS, 5 * wanted), 2 * wanted + SPARE_VECTORS)
        try:
            values, vectors = eigs(
                operator, wanted, which="LR", v0=start.ravel(), ncv=kept, maxiter=restarts, tol=tolerance
            )
        except ArpackError:
            return None
    found = _rayleigh_ritz(times_b, solve_k, _real_basis(values, vectors, wanted, least_share))
    is_real = found.values > least_share * scale
    return Eigenpairs(found.values[is_real], found.vectors[:, is_real])


def _real_basis(values: Floats, vectors: Floats, wanted: int, least_share: float) -> Floats:
    """Return real vectors that span the shapes of the greatest values, (size, up to `wanted`)."""
    chosen = np.argsort(-values.real, kind="stable")[:wanted]
    chosen = chosen[values.real[chosen] - OFFSET > least_share]
    # Round-off can turn a repeated value into a complex pair, whose two parts span its shapes.
    return np.where(values.imag[chosen] < 0, vectors[:, chosen].imag, vectors[:, chosen].real)


def _rayleigh_ritz(times_b: Operator, solve_k: Operator, basis: Floats) -> Eigenpairs:
    """Return the best pairs from a basis, after one more step of inverse iteration. They are [K]-orthonormal."""
    if not basis.size:
        return Eigenpairs(np.zeros(0), basis)
    loads = times_b(basis)
    shapes = solve_k(loads)
    sizes = np.sqrt(np.maximum(np.sum(shapes * loads, axis=0), np.finfo(float).tiny))
    shapes, loads = shapes / sizes, loads / sizes
    energies, mixes = np.linalg.eigh(shapes.T @ loads)
    is_independent = energies > SAME
    shapes = shapes @ (mixes[:, is_independent] / np.sqrt(energies[is_independent]))
    values, mixes = np.linalg.eigh(shapes.T @ times_b(shapes))
    return Eigenpairs(values[::-1], shapes @ mixes[:, ::-1])
