"""The motions that a set of constraints leaves free."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, scattered
from statics.mechanics.numerics.sparse import Operand, Sparse, is_small, two_by_two
from statics.mechanics.numerics.tolerances import HAIR, ROUND_OFF

# A smallest singular value above this is found reliably from the normal equations, which square it.
CLEAR = 1e-5

# Up to this many terms, a full singular value decomposition is quicker than importing SciPy.
FULL_TERMS = 4_000_000


def null_space(constraints: Sparse, tolerance: float, most: int, points: Floats | None = None) -> tuple[Floats, float]:
    """Solve [C]{x} = 0. Return the vectors, (columns, vectors), and the least singular value. [C] has rows of length 1.

    A large matrix gives no more than `most` vectors. Given `points`, each has as many columns, and no row joins more
    than two of them.
    """
    rows, columns = constraints.shape
    if is_small(columns) and rows * columns < FULL_TERMS:
        return _smallest(constraints.dense(), np.eye(columns), tolerance)
    matrix = constraints.multiplier(dense=False)
    count = min(most, columns)
    try:
        solve = _squared(constraints, points)
        vectors, least = _smallest(matrix, _iterated(solve, columns, 1), tolerance)
        if least > CLEAR:
            return vectors, least
        vectors, least = _smallest(matrix, _iterated(solve, columns, count), tolerance)
        if vectors.shape[1] == count or _next_is_clear(matrix, solve, vectors):
            return vectors, least
    except factors.SingularError:
        pass
    return _smallest(matrix, _iterated(_unsquared(constraints, tolerance / 10), columns, count), tolerance)


def _squared(constraints: Sparse, points: Floats | None) -> factors.Solve:
    """Factorise [C]^T[C], with a trace on its diagonal. It is the stiffness of unit springs between the points."""
    from statics.mechanics.numerics import multifrontal
    from statics.mechanics.numerics.block_matrix import BlockMatrix

    identity = Sparse.with_diagonal(np.ones(constraints.shape[1]))
    if points is not None:
        springs = BlockMatrix.squared(constraints, len(points))
        dofs_per_node = springs.nodes.shape[1]
        springs.nodes[...] += ROUND_OFF * np.eye(dofs_per_node)
        if len(springs.ends) and (fronts := multifrontal.fronts_of(points, springs.ends, dofs_per_node)):
            with factors.failures_told_apart():
                return multifrontal.factorised(fronts, springs, identity)[0]
    matrix = constraints.operand(dense=False)
    return factors.definite(matrix.T @ matrix + ROUND_OFF * identity.operand(dense=False))


def _next_is_clear(matrix: Operand, solve: factors.Solve, found: Floats) -> bool:
    """Tell whether every motion but those found is firmly resisted."""

    def beyond(right: Floats) -> Floats:
        answer = solve(right - found @ (found.T @ right))
        return answer - found @ (found.T @ answer)

    return bool(np.linalg.norm(matrix @ _iterated(beyond, len(found), 1)) > CLEAR)


def _unsquared(constraints: Sparse, shift: float) -> factors.Solve:
    """Solve ([C]^T[C] + shift^2){x} = {b} without forming the product, for very slender structures."""
    rows, columns = constraints.shape
    top, bottom = Sparse.with_diagonal(np.full(rows, shift)), Sparse.with_diagonal(np.full(columns, -shift))
    solve = factors.general(two_by_two((top, constraints, constraints.T, bottom)).operand(dense=False))[0]
    return lambda right: solve(np.vstack([np.zeros((rows, right.shape[1])), right]))[rows:]


def _iterated(solve: factors.Solve, size: int, count: int) -> Floats:
    """Inverse iteration: return a basis of the `count` least resisted motions."""
    basis = scattered(size, count)
    for _ in range(5):
        basis = np.linalg.qr(solve(basis))[0]
    return basis


def _smallest(matrix: Operand, basis: Floats, tolerance: float) -> tuple[Floats, float]:
    """Return the motions in a basis whose singular values are below the tolerance, and the least singular value."""
    product = matrix @ basis
    padding = np.zeros((max(0, basis.shape[1] - len(product)), basis.shape[1]))
    _, values, right = np.linalg.svd(np.vstack([product, padding]), full_matrices=False)
    return basis @ right[values < tolerance].T, float(values[-1])


def simplified(vectors: Floats) -> Floats:
    """Recombine columns by elimination, so that each has a term of its own, and so moves as little as it can."""
    vectors = vectors.copy()
    pivots = []
    for column in range(vectors.shape[1]):
        sizes = np.abs(vectors[:, column])
        pivot = int(np.argmax(sizes > 0.999 * sizes.max()))
        own = vectors[:, column] / vectors[pivot, column]
        vectors -= np.outer(own, vectors[pivot])
        vectors[:, column] = own
        pivots.append(pivot)
    vectors[np.abs(vectors) < HAIR] = 0
    return vectors[:, np.argsort(pivots)]
