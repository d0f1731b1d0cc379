"""Solving and inverting, and what a matrix's rank, condition and eigenvalues are."""

from __future__ import annotations

from typing import Any

import numpy as np

from statics import limits
from statics.commands.framework.call import KEEPSAKE, Call
from statics.commands.framework.declaration import MATRICES
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PAIR, SAMPLE
from statics.commands.shared.reading.operands import mismatch, square
from statics.database import contents
from statics.database.labels import Labels, named
from statics.display.tables import figure, label_words
from statics.errors import StaticsError, size
from statics.language.lines import words
from statics.language.signature import Key
from statics.mechanics.numerics import linear
from statics.mechanics.numerics.arrays import EPSILON, WARN_ERROR, Floats, largest
from statics.mechanics.numerics.factors import SingularError
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.numerics.tolerances import AS_PRINTED, ROUND_OFF
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.stiffness import NEARLY_RIGID


def _terms(call: Call, name: str) -> Operand:
    content = call.database.get(name).content
    return contents.operand(content, name) if contents.is_large_sparse(content) else call.array(name)


def _solved(call: Call, name: str, matrix: Operand, right: Floats, what: str = "") -> Floats:
    if isinstance(matrix, np.ndarray):
        limits.check_order(len(matrix), call.command.name)
    try:
        answer, condition = linear.solve(matrix, right)
    except SingularError:
        empty = np.flatnonzero(np.bincount(Sparse.of(matrix).rows, minlength=matrix.shape[0]) == 0)[:1]
        why = (
            f"row {empty[0] + 1} ({label_words(call.database.get(name).rows, empty)[0]}) is all zero"
            if len(empty)
            else ""
        )
        raise StaticsError(
            f"{what or name} is singular: {why or 'to working precision, some of its rows depend on the others'}.",
            "A stiffness matrix is singular if a support is missing or a joint can turn freely. RANK tells how many "
            "rows count.",
        ) from None
    if condition * EPSILON > WARN_ERROR:
        figures = max(1, int(-np.log10(condition * EPSILON)))
        call.warn(
            f"{what or name} is nearly singular (condition {condition:.1g}), so only about {figures} figures can be "
            "trusted."
        )
    return answer


def _from_a_copy(call: Call, name: str) -> dict[str, Any]:
    """Return the fields by which an answer follows its inputs, though it overwrites a keepsake.

    A copy that is made only to be solved in place stands for its original.
    """
    copy, matrices = call.database.get(name), call.database.matrices
    if copy.lines:
        return {}
    sources = {other: stamp for other, stamp in (dict(copy.sources) | call.sources).items() if other != name}
    typed = [word.text.upper() for word in words(copy.origin)] if copy.command == "DUP" else []
    original = call.database.resolve(typed[1]) if len(typed) > 1 else ""
    if original in matrices and original != name and matrices[original].stamp == copy.stamp:
        return {"sources": (*sources.items(), (original, copy.stamp)), "lines": (copy.origin, call.text)}
    return {"sources": tuple(sources.items())}


@command(
    "INVERT X",
    MATRICES,
    "Invert in place.",
    details="A singular matrix is refused.",
    terms={"": "matrix inverse, inverse, inversion, matrix inversion"},
    example=f"{SAMPLE}\nINVERT X\nPRINT X",
)
def invert(call: Call) -> None:
    name = call.database.resolve(call.names[0])
    matrix = square(call, name)
    limits.check_order(matrix.shape[0], "INVERT")
    inverse = _solved(call, name, call.array(name), np.eye(matrix.shape[0]))
    meaning = f"inverse of {matrix.meaning or name}"
    fields = {"rows": matrix.columns, "columns": matrix.rows, **_from_a_copy(call, name)}
    call.store(name, inverse, meaning, role="solved", noise=(), **fields)
    call.say(f"{name} is now its inverse.")


@command(
    "SOLVE X Y",
    MATRICES,
    "Solve in place: Y becomes X^-1 Y.",
    details="X is unchanged.",
    terms={
        "": "simultaneous equations, linear equations, system of equations, Gaussian elimination, Gauss elimination, "
        "linear system, solve equations, equation solver",
    },
    example=f"{PAIR}\nSOLVE X Y\nPRINT Y",
)
def solve(call: Call) -> None:
    x, y = map(call.database.resolve, call.names)
    matrix, right = square(call, x), call.read(y)
    if right.shape[0] != matrix.shape[0]:
        raise mismatch(call, x, y, "they must have as many rows as each other")
    answer = _solved(call, x, _terms(call, x), call.array(y))
    fields = {"rows": matrix.columns, "columns": right.columns, **_from_a_copy(call, y)}
    call.store(y, answer, f"{x}^-1 {y}", role="solved", noise=(), **fields)
    call.say(f"{y} is now {x}^-1 {y}.")
    if isinstance(right.link, Loading) and matrix.columns and matrix.columns.kind == "displacements":
        _check_whole(call, y, right.link)


def _check_whole(call: Call, name: str, loading: Loading) -> None:
    """[K]^-1 LO is the displacements only if LO holds all the fixed-end forces."""
    if len(loading.member_loads.member) and not System(loading.structure).degree:
        missing = "the fixed-end moments of its member loads, since the structure is determinate"
    elif loading.initial_strains.any() or loading.movements.any():
        missing = "the effect of its initial strains and support movements"
    else:
        return
    call.warn(f"{name} leaves out {missing}. So these are not the true displacements. FIXEND gives the whole loads.")


@command(
    "PSOLVE K D P",
    MATRICES,
    "Solve K D = P, where the first terms of D and the rest of P are unknown.",
    keys={"PS": Key("whole", "how many terms of D are unknown", required=True, least=0)},
    details="The unknown terms of both are filled in.",
    terms={
        "": "partitioned matrix, partitioning, partitioned stiffness matrix, known and unknown displacements, "
        "mixed boundary conditions",
    },
    example="LOADR K R=2 C=2\n5 -5\n-5 5\nLOADR D R=2 C=1\n0 0.1\nLOADR P R=2 C=1\n10 0\nPSOLVE K D P PS=1\nPRINT D P",
)
def psolve(call: Call) -> None:
    (k, d, p), free = call.names, call.keys["PS"]
    matrix, movements, loads = square(call, k), call.array(d).copy(), call.array(p).copy()
    if len(movements) != matrix.shape[0]:
        raise mismatch(call, k, d, "they must have as many rows as each other")
    if movements.shape != loads.shape:
        raise mismatch(call, d, p, "they must be of one size")
    if free > len(movements):
        raise StaticsError(
            f"PS={free}, but {k} is {size(matrix.shape)}.", "PS= is the number of unknown displacements."
        )
    terms = _terms(call, k)
    if free:
        right = loads[:free] - terms[:free, free:] @ movements[free:]
        movements[:free] = _solved(call, k, terms[:free, :free], right, f"The first {free} x {free} block of {k}")
    loads[free:] = terms[free:] @ movements
    call.store(d, movements, "displacements", rows=matrix.columns, role="solved", noise=(), **KEEPSAKE)
    call.store(p, loads, "forces", rows=matrix.rows, role="solved", noise=(), **KEEPSAKE)
    call.say(f"The first {free} of {d} and the last {len(movements) - free} of {p} are filled in.")


def _full(call: Call) -> Floats:
    name = call.names[0]
    limits.check_order(max(call.read(name).shape), call.command.name)
    return call.array(name)


@command(
    "RANK X Y?",
    MATRICES,
    "Count the independent rows of X, and store the count in Y.",
    details="Rows and columns are scaled first, so units and the 1E20 of supports do not matter.",
    terms={"": "matrix rank, linear independence, rank deficiency, linearly dependent"},
    example="BEAMEX E=5\nBEAMEQ\nRANK AE",
)
def rank(call: Call) -> None:
    values = _full(call)
    count = linear.rank(values)
    if call.names[1]:
        call.store(call.names[1], np.array([[float(count)]]), f"rank of {call.names[0]}")
    rows, columns = values.shape
    call.say(
        f"{call.names[0]} is {size(values.shape)}, of rank {count}. Dependent rows: {rows - count}. Dependent "
        f"columns: {columns - count}."
    )


@command(
    "COND X Y?",
    MATRICES,
    "Find the condition number of X (its largest singular value over its smallest), and store it in Y.",
    terms={
        "": "condition number, ill-conditioning, round-off error, singular values, numerical accuracy, conditioning",
    },
    example=f"{SAMPLE}\nCOND X",
)
def cond(call: Call) -> None:
    values, (name, result) = _full(call), call.names
    try:
        if linear.rank(values) < min(values.shape):
            raise SingularError
        plain, scaled = linear.condition_numbers(values)
    except SingularError:
        plain = np.nan
        call.say(f"{name} is singular, so its condition number is infinite.")
    else:
        call.say(
            f"The condition number of {name} is {figure(plain, 4)}. With its rows and columns scaled it is "
            f"{figure(scaled, 4)}, "
            f"so solving with it loses about {np.log10(min(plain, scaled)):.0f} of 16 figures."
        )
    if result:
        call.store(result, np.array([[plain]]), f"condition number of {name}")


@command(
    "EIGEN X L V?",
    MATRICES,
    "Put the eigenvalues of X, in rising order, in L, and its unit eigenvectors in the columns of V.",
    keys={"B": Key("matrix", "a second matrix, for X v = L B v: a mass, or minus a geometric stiffness")},
    details="With B=, X must be a stiffness, and only the finite eigenvalues are given: the positive ones first, from "
    "the least. If some eigenvalues are complex, L has a second column for their imaginary parts, and V cannot be "
    "asked for.",
    terms={
        "": "eigenvalue, eigenvector, eigenproblem, generalised eigenvalue problem, characteristic value, symmetric "
        "matrix, diagonalisation, "
        "characteristic equation, eigenvalue problem, positive definite",
    },
    example=f"{SAMPLE}\nEIGEN X L V\nPRINT L V",
)
def eigen(call: Call) -> None:
    x, name, vectors_name = call.names
    matrix = square(call, x)
    values, vectors = _of_two(call, x, call.keys["B"]) if call.keys["B"] else linear.eigen(_full(call))
    modes, is_complex = Labels("counted", ("mode",)), bool(np.iscomplex(values).any())
    if is_complex and vectors_name:
        raise StaticsError(
            f"{x} is not symmetric, and has complex eigenvectors.", "Leave out V to get the eigenvalues alone."
        )
    table = np.column_stack([values.real, values.imag] if is_complex else [values.real])
    noise = 2 * len(table) * EPSILON * largest(table[np.abs(table) < NEARLY_RIGID]) if not call.keys["B"] else 0.0
    call.store(
        name,
        table,
        f"eigenvalues of {x}",
        rows=modes,
        columns=named("real", "imaginary") if is_complex else None,
        noise=(noise,),
    )
    if vectors_name:
        call.store(
            vectors_name,
            vectors.real + 0.0,
            f"eigenvectors of {x}",
            rows=matrix.columns,
            columns=modes,
            noise=(ROUND_OFF,),
        )
    least = 0.0 if abs(table[0, 0]) < noise else table[0, 0]
    order = f"beginning with {figure(least)}" if call.keys["B"] else f"from {figure(least)} to {figure(table[-1, 0])}"
    call.say(f"{name} holds {len(table)} eigenvalues, {order}.")


def _of_two(call: Call, x: str, other: str) -> tuple[Floats, Floats]:
    if call.read(other).shape != call.read(x).shape:
        raise mismatch(call, x, other, "they must be of one size")
    pair = _full(call), call.array(other)
    for name, values in zip((x, other), pair):
        if largest(values - values.T) > AS_PRINTED * largest(values[np.abs(values) < NEARLY_RIGID]):
            raise StaticsError(f"With B=, both matrices must be symmetric, and {name} is not.", "Check its terms.")
    try:
        found = linear.eigen_of_two(*pair)
    except np.linalg.LinAlgError:
        raise StaticsError(
            f"{x} is not positive definite, as the stiffness of a stable structure is.",
            "Name the stiffness first, with its supports.",
        ) from None
    if not len(found[0]):
        raise StaticsError(f"{other} does nothing where {x} can move, so no eigenvalue is finite.", "Check its terms.")
    return found
