"""Inverting stacks of small symmetric matrices: (count, size, size)."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from statics.mechanics.numerics.arrays import Floats

# A product is much quicker than an inverse, so blocks are split in two unless they are this small,
SMALLEST = 10
# or their number times the cube of their size is below this.
SLIGHT = 200_000
# With this many blocks, calling LAPACK for each takes longer than eliminating one row of them all at a time.
MANY = 60
# Below this size, BLAS multiplies two matrices sooner than it multiplies one by its own transpose.
NARROW = 60


def transposed(stack: Floats) -> Floats:
    """Return the transpose of each matrix."""
    return stack.transpose(0, 2, 1)


def signed(signs: Floats | None, rows: Floats) -> Floats:
    """Return [signs][rows], where `signs` is a diagonal, (count, size, 1), or None for all 1."""
    return rows if signs is None else signs * rows


def squared(rows: Floats, signs: Floats | None = None) -> Floats:
    """Return [rows]^T[signs][rows], (count, columns, columns)."""
    if signs is None and rows.shape[2] < NARROW:
        return transposed(rows) @ rows.copy()
    return transposed(rows) @ signed(signs, rows)


def _row_by_row(blocks: Floats) -> Floats:
    """Cholesky's elimination, in which each row of the inverse factor takes the place of the terms that have gone."""
    work = np.moveaxis(blocks, 0, 2).copy()
    for index, row in enumerate(work):
        if not (row[index] > 0).all():
            raise np.linalg.LinAlgError
        row *= (scale := 1 / np.sqrt(row[index]))
        row[index], below = scale, work[index + 1 :]
        below[:, index] = 0
        below -= row[index + 1 :, None] * row
        row[index + 1 :] = 0
    return np.moveaxis(work, 2, 0).copy()


def _at_once(blocks: Floats) -> tuple[Floats, Floats | None]:
    with suppress(np.linalg.LinAlgError):
        if len(blocks) >= MANY and blocks.shape[1] <= SMALLEST:
            return _row_by_row(blocks), None
        return np.linalg.inv(np.linalg.cholesky(blocks)), None
    # A stiff spring's round-off would swamp the other eigenvalues.
    scale = np.maximum(np.abs(np.einsum("mii->mi", blocks)), 1.0)[:, None] ** -0.5
    values, vectors = np.linalg.eigh(blocks * scale * transposed(scale))
    if not values.all():
        raise np.linalg.LinAlgError
    return transposed(vectors) * scale / np.sqrt(np.abs(values))[:, :, None], np.sign(values)[:, :, None]


def inverse_root(blocks: Floats) -> tuple[Floats, Floats | None]:
    """Return [R] and signs such that each block's inverse is [R]^T[signs][R]. If all are definite, no signs.

    [R] is (count, size, size): for a definite block, the inverse of its Cholesky factor. The signs are
    (count, size, 1). Raise LinAlgError if a block is singular.
    """
    size = blocks.shape[1]
    if size <= SMALLEST or len(blocks) * size**3 < SLIGHT:
        return _at_once(blocks)
    half = size // 2
    first, upper = inverse_root(blocks[:, :half, :half])
    coupling = first @ blocks[:, :half, half:]
    across = transposed(signed(upper, coupling))
    second, lower = inverse_root(blocks[:, half:, half:] - squared(coupling, upper))
    root = np.zeros(blocks.shape)
    root[:, :half, :half], root[:, half:, half:] = first, second
    root[:, half:, :half] = -second @ across @ first
    if upper is None and lower is None:
        return root, None
    signs = np.ones((len(blocks), size, 1))
    signs[:, :half], signs[:, half:] = (1.0 if each is None else each for each in (upper, lower))
    return root, signs
