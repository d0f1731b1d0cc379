"""A matrix's numbers: a full array, its non-zero terms, or a recipe that is worked out only when needed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from statics import limits
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.numerics.sparse import Operand, Sparse, is_small
from statics.mechanics.solving.system import System


@dataclass(frozen=True, eq=False, repr=False)
class Implied:
    """One of the textbook's matrices: A, k, K or b."""

    symbol: str
    system: System

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.system.structure.equations, self.system.structure.unknowns
        return {"A": (rows, columns), "k": (columns, columns), "K": (rows, rows), "b": (columns, rows)}[self.symbol]


Content: TypeAlias = Floats | Sparse | Implied

_TOO_LARGE = "Take a part of it with DUPSM or PRINT R= C=. A sparse matrix can be exported whole to .npz."


def transformation(content: Content) -> System | None:
    """Return the system, if this is its [b]. That is full, so it is applied by solving."""
    return content.system if isinstance(content, Implied) and content.symbol == "b" else None


def sparse(content: Content) -> Sparse:
    if isinstance(content, Sparse):
        return content
    if isinstance(content, np.ndarray) or content.symbol == "b":
        return Sparse.of(dense(content))
    system = content.system
    if content.symbol == "A":
        return system.structure.equilibrium
    assert system.stiffness
    return system.stiffness.printed() if content.symbol == "k" else system.stiffness_matrix()


def dense(content: Content, name: str = "The matrix") -> Floats:
    if isinstance(content, np.ndarray):
        return content
    limits.check_dense(*content.shape, f"Written out in full, {name}", _TOO_LARGE)
    return part(content, np.arange(content.shape[0]), np.arange(content.shape[1]))


def is_large_sparse(content: Content) -> bool:
    return not (isinstance(content, np.ndarray) or is_small(*content.shape) or transformation(content))


def operand(content: Content, name: str) -> Operand:
    return sparse(content).operand(dense=False) if is_large_sparse(content) else dense(content, name)


def stored(result: Operand) -> Content:
    """Return what to keep of the result of arithmetic."""
    if isinstance(result, np.ndarray):
        return result
    return result.toarray() if is_small(*result.shape) or min(result.shape) == 1 else Sparse.of(result)


def part(content: Content, rows: Ints, columns: Ints) -> Floats:
    """Return some rows and columns as a full array."""
    limits.check_dense(len(rows), len(columns), "That part")
    if isinstance(content, np.ndarray):
        return content[np.ix_(rows, columns)]
    system = transformation(content)
    if system is None:
        (wanted_rows, row), (wanted_columns, column) = (np.unique(i, return_inverse=True) for i in (rows, columns))
        return sparse(content).part(wanted_rows, wanted_columns).dense()[np.ix_(row, column)]
    # A column of [b] is the forces under a unit load. A row is the displacements under a unit deformation,
    # unless there is a prestress.
    by_rows = len(rows) < len(columns) and system.structure.prestress is None
    units = rows if by_rows else columns
    unknowns, equations = content.shape
    limits.check_dense(
        unknowns // 10, len(units), "The work for that part of [b]", "Take fewer rows or columns at a time."
    )
    batch, blocks = max(1, limits.BATCH_TERMS // unknowns), []
    for first in range(0, len(units), batch):
        some = units[first : first + batch]
        loads, gaps = np.zeros((equations, len(some))), np.zeros((unknowns, len(some)))
        (gaps if by_rows else loads)[some, np.arange(len(some))] = 1
        response = system.displaced(loads, gaps)
        blocks.append(response.displacements[columns] if by_rows else response.forces[rows])
    return (np.hstack(blocks).T if by_rows else np.hstack(blocks)) + 0.0
