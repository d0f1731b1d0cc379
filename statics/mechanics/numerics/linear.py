"""Solving a student's own matrices, whose rows and columns may differ in scale by 1E20."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import EPSILON, Floats, largest, ratio
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.numerics.tolerances import HAIR, ROUND_OFF

# At this condition number not even the first figure of an answer is sure.
SINGULAR = 0.1 / EPSILON

# A row this many times stiffer than its couplings affects the others only by its square, which is round-off.
UNCOUPLED = 1e8


class Solved(NamedTuple):
    answer: Floats
    condition: float  # of the matrix once its rows and columns are scaled


def balanced(matrix: Sparse) -> tuple[Sparse, Floats, Floats]:
    """Scale rows and columns, by powers of 2, until the largest term of each is near 1 (Ruiz's method).

    Return the scaled matrix, and the factors of its rows and of its columns.
    """
    rows, columns = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
    for _ in range(12):
        sizes = np.abs(matrix.terms * rows[matrix.rows] * columns[matrix.columns])
        before = rows.copy(), columns.copy()
        for scale, index in ((rows, matrix.rows), (columns, matrix.columns)):
            peak = np.zeros(len(scale))
            np.maximum.at(peak, index, sizes)
            scale *= 2.0 ** -(np.frexp(peak)[1] // 2)
        if np.array_equal(rows, before[0]) and np.array_equal(columns, before[1]):
            break
    return matrix.scaled(rows, columns), rows, columns


def solve(matrix: Operand, right: Floats) -> Solved:
    """Return [matrix]^-1[right], (order, cases), after two rounds of iterative refinement. Or raise SingularError."""
    dense = isinstance(matrix, np.ndarray)
    scaled, rows, columns = balanced(Sparse.of(matrix))
    operand = scaled.operand(dense)
    forward, backward = factors.general(operand)
    condition = float(abs(operand).sum(axis=0).max()) * _inverse_norm(forward, backward, len(rows), dense)
    if not condition < SINGULAR:
        raise factors.SingularError
    right = right * rows[:, None]
    answer = forward(right)
    for _ in range(2):
        answer += forward(right - operand @ answer)
    return Solved(answer * columns[:, None] + 0.0, condition)


def _inverse_norm(forward: factors.Solve, backward: factors.Solve, order: int, dense: bool) -> float:
    if dense:
        return float(np.abs(forward(np.eye(order))).sum(axis=0).max())
    from scipy.sparse.linalg import LinearOperator, onenormest

    return float(onenormest(LinearOperator((order, order), matvec=forward, rmatvec=backward), t=1))


def rank(matrix: Floats) -> int:
    """Return the rank, whatever the units of the rows and columns."""
    return int(np.linalg.matrix_rank(balanced(Sparse.of(matrix))[0].dense()))


def condition_numbers(matrix: Floats) -> tuple[float, float]:
    """Return the largest singular value over the smallest: of the matrix as it is, and once it is scaled."""
    plain, scaled = (np.linalg.svd(m, compute_uv=False) for m in (matrix, balanced(Sparse.of(matrix))[0].dense()))
    if matrix.shape[0] == matrix.shape[1]:
        # Beside a term of 1E20 the smallest singular value is lost, but it is the largest of the inverse.
        plain[-1] = 1 / np.linalg.norm(solve(matrix, np.eye(len(matrix))).answer, 2)
    return float(ratio(plain[:1], plain[-1:])[0]), float(ratio(scaled[:1], scaled[-1:])[0])


def eigen(matrix: Floats) -> tuple[Floats, Floats]:
    """Solve [A]{x} = value {x}. Return the values in rising order, and unit vectors as columns. They may be complex."""
    noise = ROUND_OFF * np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal())))
    if not np.allclose(matrix, matrix.T, rtol=HAIR, atol=noise):
        values, vectors = np.linalg.eig(matrix)
        order = np.lexsort((values.imag, values.real))
        return values[order], vectors[:, order]
    # Rows with a huge diagonal, such as rigid supports, are uncoupled to working precision, and would swamp the rest.
    sizes = np.abs(matrix)
    huge = sizes.diagonal() > UNCOUPLED * (sizes - np.diag(sizes.diagonal())).max()
    huge &= sizes.diagonal() > UNCOUPLED * sizes.diagonal()[~huge].max(initial=0.0)
    rest = np.flatnonzero(~huge)
    values, vectors = matrix.diagonal().copy(), np.eye(len(matrix))
    link = matrix[np.ix_(huge, rest)]
    follows = -ratio(link, values[huge, None])
    values[rest], inner = np.linalg.eigh(matrix[np.ix_(rest, rest)] + link.T @ follows)
    vectors[np.ix_(rest, rest)], vectors[np.ix_(huge, rest)] = inner, follows @ inner
    vectors *= np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(len(matrix))])
    order = np.argsort(values)
    return values[order], vectors[:, order]


def eigen_of_two(stiffness: Floats, other: Floats) -> tuple[Floats, Floats]:
    """Solve [K]{x} = value [B]{x}. Return the finite values, the positive ones first and the least in size first.

    The vectors are columns of length 1, (order, values). With [K] = [L][L]^T, the eigenvalues of [L]^-1[B][L]^-T are
    the values' reciprocals.
    """
    used = np.flatnonzero(stiffness.any(axis=1) | other.any(axis=1))
    diagonal, both = stiffness.diagonal()[used], np.ix_(used, used)
    if not (diagonal > 0).all():
        raise np.linalg.LinAlgError
    scale = diagonal**-0.5
    root = np.linalg.inv(np.linalg.cholesky(stiffness[both] * scale * scale[:, None])) * scale
    inverses, shapes = np.linalg.eigh(root @ other[both] @ root.T)
    # A rigid support's 1E20 gives values that stand for infinity.
    finite = np.flatnonzero(np.abs(inverses) > HAIR * largest(inverses))
    finite = finite[np.lexsort((-np.abs(inverses[finite]), inverses[finite] < 0))]
    vectors = np.zeros((len(stiffness), len(finite)))
    vectors[used] = root.T @ shapes[:, finite]
    peaks = vectors[np.abs(vectors).argmax(axis=0), np.arange(len(finite))]
    return 1 / inverses[finite], vectors * np.sign(peaks) / np.linalg.norm(vectors, axis=0)
