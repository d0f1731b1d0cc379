"""Factorise a matrix once, to solve it for many right-hand sides: by LAPACK, SuperLU or CHOLMOD."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.sparse import Operand

Solve = Callable[[Floats], Floats]

# Below this order CHOLMOD saves less time than its import takes.
CHOLMOD_FROM = 10_000


class SingularError(ArithmeticError):
    """The factorisation met a zero pivot."""


@contextmanager
def _failures_told_apart() -> Iterator[None]:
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
    return _failures_told_apart()(solve)


def general(matrix: Operand) -> tuple[Solve, Solve]:
    """Factorise with row exchanges. Return the solvers of the matrix and of its transpose."""
    with _failures_told_apart():
        if isinstance(matrix, np.ndarray):
            inverse = np.linalg.inv(matrix)
            return inverse.__matmul__, inverse.T.__matmul__
        from scipy.sparse.linalg import splu

        factors = splu(matrix.tocsc())
    return _guarded(factors.solve), _guarded(lambda right: factors.solve(right, "T"))


def definite(matrix: Operand) -> Solve:
    """Factorise a symmetric positive definite matrix."""
    diagonal = matrix.diagonal()
    if not (diagonal > 0).all():
        raise SingularError
    if isinstance(matrix, np.ndarray):
        scale = diagonal[:, None] ** -0.5
        solve = general(scale * matrix * scale.T)[0]
        return lambda right: scale * solve(scale * right)
    # The rows of a symmetric matrix serve as its columns, which saves a copy.
    columns = matrix.T if matrix.format == "csr" else matrix.tocsc()
    with _failures_told_apart():
        if len(diagonal) >= CHOLMOD_FROM and has_cholmod():
            return _cholmod(columns)
        return _guarded(_superlu(columns).solve)


def symmetric(matrix: Operand) -> tuple[Solve, int]:
    """Factorise a symmetric matrix, and count its negative eigenvalues. A zero one counts as negative."""
    if not matrix.shape[0]:
        return np.copy, 0
    if isinstance(matrix, np.ndarray):
        scale = np.where(matrix.diagonal() != 0, np.abs(matrix.diagonal()), 1.0)[:, None] ** -0.5
        scaled = scale * matrix * scale.T
        try:
            np.linalg.cholesky(scaled)
            inverse = np.linalg.inv(scaled)
        except np.linalg.LinAlgError:
            return np.copy, max(1, int((np.linalg.eigvalsh(scaled) <= 0).sum()))
        return lambda right: scale * (inverse @ (scale * right)), 0
    try:
        with _failures_told_apart():
            found = _superlu(matrix.tocsc())
    except SingularError:
        return np.copy, 1
    # With no rows exchanged, the pivots have the signs of the eigenvalues.
    return _guarded(found.solve), int((found.U.diagonal() <= 0).sum())


def has_cholmod() -> bool:
    return os.environ.get("STATICS_FAST") != "0" and find_spec("cvxopt") is not None


def _superlu(matrix: Operand) -> Any:
    from scipy.sparse.linalg import splu

    options = {"SymmetricMode": True}
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=10, options=options)


def _cholmod(matrix: Operand) -> Solve:
    import cvxopt
    from cvxopt import cholmod

    matrix.sort_indices()
    listed = matrix.tocoo()
    lower = listed.row >= listed.col
    rows, columns = (cvxopt.matrix(index[lower].astype(np.int64)) for index in (listed.row, listed.col))
    half = cvxopt.spmatrix(cvxopt.matrix(listed.data[lower]), rows, columns, listed.shape)
    del listed, lower, rows, columns
    factor = cholmod.symbolic(half)
    cholmod.numeric(half, factor)

    def solve(right: Floats) -> Floats:
        answer = cvxopt.matrix(right)
        cholmod.solve(factor, answer)
        return np.array(answer)

    return solve
