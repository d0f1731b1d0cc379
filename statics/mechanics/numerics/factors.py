"""Factorise a matrix once, to solve it for many right-hand sides: by LAPACK or SuperLU.

These take any matrix. The stiffness of a large structure has a quicker way, in `frontal`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.sparse import Operand

# From right-hand sides to solutions, both (order, cases).
Solve = Callable[[Floats], Floats]

# Below this order, SuperLU is done before anyone could tire of it.
QUICK = 5_000
SYMMETRIC = {
    "permc_spec": "MMD_AT_PLUS_A",
    "diag_pivot_thresh": 0,
    "relax": 1,
    "panel_size": 10,
    "options": {"SymmetricMode": True},
}


class SingularError(ArithmeticError):
    """The factorisation met a zero pivot."""


@contextmanager
def failures_told_apart() -> Iterator[None]:
    """SuperLU raises RuntimeError both for a zero pivot and for want of memory.

    When the memory that it lacks overflows an integer, it raises SystemError, and blames its arguments.
    """
    try:
        yield
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise SingularError from error
    except (RuntimeError, SystemError) as error:
        if "singular" in str(error):
            raise SingularError from error
        if re.search("(?i)alloc|memory|invalid arguments", str(error)):
            raise MemoryError from error
        raise


def _guarded(solve: Solve) -> Solve:
    return failures_told_apart()(solve)


def general(matrix: Operand) -> tuple[Solve, Solve]:
    """Factorise as [L][U], with row exchanges. Return the solvers of the matrix and of its transpose."""
    with failures_told_apart():
        if isinstance(matrix, np.ndarray):
            inverse = np.linalg.inv(matrix)
            return inverse.__matmul__, inverse.T.__matmul__
        factors = _superlu(matrix.tocsc())
    return _guarded(factors.solve), _guarded(lambda right: factors.solve(right, "T"))


def definite(matrix: Operand) -> Solve:
    """Factorise a symmetric positive definite matrix. Raise SingularError at a zero pivot or a diagonal term <= 0."""
    diagonal = matrix.diagonal()
    if not (diagonal > 0).all():
        raise SingularError
    if isinstance(matrix, np.ndarray):
        scale = diagonal[:, None] ** -0.5
        solve = general(scale * matrix * scale.T)[0]
        return lambda right: scale * solve(scale * right)
    # The rows of a symmetric matrix serve as its columns, which saves a copy.
    columns = matrix.T if matrix.format == "csr" else matrix.tocsc()
    with failures_told_apart():
        return _guarded(_superlu(columns, **SYMMETRIC).solve)


def symmetric(matrix: Operand) -> tuple[Solve, int]:
    """Factorise a symmetric matrix, and count its negative eigenvalues. Raise SingularError at a zero pivot."""
    if isinstance(matrix, np.ndarray):
        scale = np.where(matrix.diagonal() != 0, np.abs(matrix.diagonal()), 1.0)[:, None] ** -0.5
        scaled = scale * matrix * scale.T
        try:
            np.linalg.cholesky(scaled)
            inverse = np.linalg.inv(scaled)
        except np.linalg.LinAlgError:
            return np.copy, max(1, int((np.linalg.eigvalsh(scaled) <= 0).sum()))
        return lambda right: scale * (inverse @ (scale * right)), 0
    with failures_told_apart():
        found = _superlu(matrix.tocsc(), **SYMMETRIC)
    # With no rows exchanged, the pivots have the signs of the eigenvalues.
    return _guarded(found.solve), int((found.U.diagonal() <= 0).sum())


def _superlu(matrix: Operand, **options: Any) -> Any:
    from scipy.sparse.linalg import splu

    return splu(matrix, **options) if matrix.shape[0] < QUICK else _Apart(lambda: splu(matrix, **options))


class _Apart:
    """SuperLU's factors, made in a thread so that Ctrl-C need not wait. It stays, since no other can free them."""

    def __init__(self, make: Callable[[], Any]) -> None:
        from queue import SimpleQueue

        made = self._made = list[Any]()
        dropped = self._dropped = SimpleQueue[None]()

        def free() -> None:
            dropped.get()
            made.clear()

        progress.interruptibly(lambda: made.append(make()), free)

    def __del__(self) -> None:
        self._dropped.put(None)

    def solve(self, right: Floats, way: str = "N") -> Floats:
        return self._made[0].solve(right, way)

    @property
    def U(self) -> Operand:
        return self._made[0].U
