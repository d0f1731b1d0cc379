"""Matrices kept as their non-zero terms, which become NumPy's arrays when small, and SciPy's for large algebra."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints, pairs, ratio, summed

# A matrix in whichever form suits its size. All have @; an array, NumPy's or SciPy's, also has slices.
Operand = Any

# Up to this order, working on full arrays takes less time than importing SciPy.
SMALL = 400
# A product with more terms than this to add up is worth the import.
WIDE_PRODUCT = 4_000_000


def is_small(*sizes: int) -> bool:
    return max(sizes) <= SMALL


@dataclass(frozen=True, eq=False, repr=False)
class Sparse:
    """Terms with their rows and columns. Terms in the same place add up."""

    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    terms: Floats

    @staticmethod
    def of(matrix: Operand) -> Sparse:
        """Return the non-zero terms of a matrix in any form."""
        if isinstance(matrix, np.ndarray):
            rows, columns = np.nonzero(matrix)
            return Sparse((matrix.shape[0], matrix.shape[1]), rows, columns, matrix[rows, columns])
        if hasattr(matrix, "listed"):
            return matrix.listed()
        listed = matrix.tocoo()
        return Sparse.nonzero((int(listed.shape[0]), int(listed.shape[1])), listed.row, listed.col, listed.data)

    @staticmethod
    def nonzero(shape: tuple[int, int], rows: Ints, columns: Ints, terms: Floats) -> Sparse:
        """Keep the non-zero terms. The indices are broadcast to the shape of the terms."""
        keep, places = np.flatnonzero(terms != 0), np.empty(terms.shape, dtype=np.int32)
        places[...] = rows
        kept_rows = places.take(keep)
        places[...] = columns
        return Sparse(shape, kept_rows, places.take(keep), terms.take(keep))

    @staticmethod
    def with_diagonal(terms: Floats) -> Sparse:
        index = np.arange(len(terms))
        return Sparse.nonzero((len(terms), len(terms)), index, index, terms)

    def __add__(self, other: Sparse) -> Sparse:
        return Sparse(
            self.shape,
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.columns, other.columns]),
            np.concatenate([self.terms, other.terms]),
        )

    def __matmul__(self, right: Floats) -> Floats:
        if right.ndim == 1:
            return summed(self.rows, self.terms * right.take(self.columns), self.shape[0])
        if right.shape[1] > 1 and len(self.terms) * right.shape[1] > WIDE_PRODUCT:
            return self.operand(dense=False) @ right
        return np.array([self @ column for column in right.T]).reshape(right.shape[1], self.shape[0]).T

    def __abs__(self) -> Sparse:
        return Sparse(self.shape, self.rows, self.columns, np.abs(self.terms))

    @property
    def T(self) -> Sparse:
        return Sparse((self.shape[1], self.shape[0]), self.columns, self.rows, self.terms)

    def listed(self) -> Sparse:
        return self

    def times(self, other: Sparse) -> Sparse:
        """Return the product of two sparse matrices."""
        order = np.argsort(self.columns, kind="stable")
        theirs, own = pairs(other.rows, self.columns[order], self.shape[1])
        own, shape = order[own], (self.shape[0], other.shape[1])
        return Sparse(shape, self.rows[own], other.columns[theirs], self.terms[own] * other.terms[theirs])

    def scaled(self, rows: Floats, columns: Floats) -> Sparse:
        """Multiply each row and each column by its factor."""
        terms = self.terms * rows[self.rows] * columns[self.columns]
        return Sparse.nonzero(self.shape, self.rows, self.columns, terms)

    def row_scales(self) -> Floats:
        """Return the factor that makes each row's largest term 1, or 0 for an empty row."""
        peaks = np.zeros(self.shape[0])
        np.maximum.at(peaks, self.rows, np.abs(self.terms))
        return ratio(1.0, peaks)

    def diagonal(self) -> Floats:
        on = self.rows == self.columns
        return summed(self.rows[on], self.terms[on], min(self.shape))

    def part(self, rows: Ints, columns: Ints) -> Sparse:
        """Pick rows and columns, none of them twice."""
        row_of, column_of = np.full(self.shape[0], -1), np.full(self.shape[1], -1)
        row_of[rows], column_of[columns] = np.arange(len(rows)), np.arange(len(columns))
        new_rows, new_columns = row_of[self.rows], column_of[self.columns]
        keep = (new_rows >= 0) & (new_columns >= 0)
        return Sparse((len(rows), len(columns)), new_rows[keep], new_columns[keep], self.terms[keep])

    def dense(self) -> Floats:
        flat = self.rows.astype(np.int64) * self.shape[1] + self.columns
        return summed(flat, self.terms, self.shape[0] * self.shape[1]).reshape(self.shape)

    def multiplier(self, dense: bool) -> Operand:
        """Return this matrix ready to multiply full ones, again and again. Unlike `operand`, it needs no SciPy."""
        if dense:
            return self.dense()
        return Sparse(self.shape, self.rows.astype(np.intp), self.columns.astype(np.intp), self.terms)

    def operand(self, dense: bool) -> Operand:
        """Return this matrix as NumPy's array, or as SciPy's compressed rows."""
        if dense:
            return self.dense()
        from scipy.sparse import csr_array

        return csr_array((self.terms, (self.rows, self.columns)), shape=self.shape)


def two_by_two(corners: tuple[Sparse, Sparse, Sparse, Sparse]) -> Sparse:
    """Join the top left, top right, bottom left and bottom right blocks."""
    height, width = corners[0].shape
    return Sparse(
        (height + corners[3].shape[0], width + corners[3].shape[1]),
        np.concatenate([block.rows + down for block, down in zip(corners, (0, 0, height, height))]),
        np.concatenate([block.columns + across for block, across in zip(corners, (0, width, 0, width))]),
        np.concatenate([block.terms for block in corners]),
    )
