"""Matrices kept as their non-zero terms, which become NumPy arrays when small and SciPy's when large."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints, ratio, summed

# A NumPy array or a SciPy sparse array: both have @, .T, abs() and slices.
Operand = Any

# Up to this order, working on full arrays takes less time than importing SciPy.
SMALL = 400


def is_small(*sizes: int) -> bool:
    return max(sizes) <= SMALL


@dataclass(frozen=True, eq=False)
class Sparse:
    """Terms with their rows and columns. Terms in the same place add up."""

    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    terms: Floats

    @staticmethod
    def of(matrix: Operand) -> Sparse:
        if isinstance(matrix, np.ndarray):
            rows, columns = np.nonzero(matrix)
            return Sparse((matrix.shape[0], matrix.shape[1]), rows, columns, matrix[rows, columns])
        listed = matrix.tocoo()
        return Sparse.nonzero((int(listed.shape[0]), int(listed.shape[1])), listed.row, listed.col, listed.data)

    @staticmethod
    def nonzero(shape: tuple[int, int], rows: Ints, columns: Ints, terms: Floats) -> Sparse:
        """Keep the non-zero terms. The indices are broadcast to the shape of the terms."""
        keep = np.flatnonzero(terms != 0)
        places = np.empty((2, *terms.shape), dtype=np.int32)
        places[0], places[1] = rows, columns
        return Sparse(shape, places[0].take(keep), places[1].take(keep), terms.take(keep))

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

    def __matmul__(self, vector: Floats) -> Floats:
        return summed(self.rows, self.terms * vector[self.columns], self.shape[0])

    def transposed(self) -> Sparse:
        return Sparse((self.shape[1], self.shape[0]), self.columns, self.rows, self.terms)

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

    def operand(self, dense: bool) -> Operand:
        if dense:
            return self.dense()
        from scipy.sparse import csr_array

        return csr_array((self.terms, (self.rows, self.columns)), shape=self.shape)


def two_by_two(corners: tuple[Sparse, Sparse, Sparse, Sparse]) -> Sparse:
    """Join the top left, top right, bottom left and bottom right blocks."""
    height, width = corners[0].shape
    return Sparse(
        (height + corners[3].shape[0], width + corners[3].shape[1]),
        np.concatenate([block.rows + height * (place // 2) for place, block in enumerate(corners)]),
        np.concatenate([block.columns + width * (place % 2) for place, block in enumerate(corners)]),
        np.concatenate([block.terms for block in corners]),
    )
