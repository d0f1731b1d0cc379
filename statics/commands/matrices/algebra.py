"""Making, copying, adding and multiplying matrices."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from statics import limits
from statics.commands.framework.call import KEEPSAKE, Call
from statics.commands.framework.declaration import MATRICES
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PAIR, SAMPLE
from statics.commands.shared.reading.operands import (
    case_fields,
    case_of,
    mismatch,
    product,
    remark_on_case,
    scale_in_place,
    store,
)
from statics.commands.shared.solving.envelopes import in_place
from statics.database import contents
from statics.database.labels import conjugate
from statics.errors import StaticsError, size
from statics.language.signature import Key
from statics.language.values import evaluate
from statics.mechanics.numerics.arrays import EPSILON, largest
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.structure.loading import Loading


@command(
    "ZERO X",
    MATRICES,
    "Make a matrix of zeros, or of one value with another on its diagonal.",
    keys={
        "R": Key("whole", "the number of rows", required=True, least=1),
        "C": Key("whole", "the number of columns", required=True, least=1),
        "T": Key("number", "every term (default 0)", default=0.0),
        "D": Key("number", "the diagonal terms (default: T)"),
    },
    terms={
        "ZERO X R=3 C=3 D=1 makes an identity matrix; without D=, one of zeros.": "identity matrix, unit matrix, "
        "null matrix, zero matrix",
    },
    example="ZERO X R=3 C=3 D=1\nPRINT X",
)
def zero(call: Call) -> None:
    name, shape = call.names[0], (call.keys["R"], call.keys["C"])
    limits.check_dense(*shape, name)
    values = np.full(shape, float(call.keys["T"]))
    if call.keys["D"] is not None:
        np.fill_diagonal(values, call.keys["D"])
    call.store(name, values)
    call.say(f"{name} is {size(shape)}.")


@command(
    "SERIES X",
    MATRICES,
    "Make a column of evenly spaced values.",
    keys={
        "FROM": Key("number", "the first", required=True),
        "TO": Key("number", "the last", required=True),
        "N": Key("whole", "how many", required=True, least=1, most=limits.DENSE_TERMS),
    },
    terms={"": "linspace, sequence, range of values"},
    example="SERIES X FROM=0 TO=1 N=5\nPRINT X",
)
def series(call: Call) -> None:
    values = np.linspace(call.keys["FROM"], call.keys["TO"], call.keys["N"])[:, None]
    call.store(
        call.names[0], np.where(np.abs(values - np.rint(values)) < ROUND_OFF * np.abs(values), np.rint(values), values)
    )
    call.say(f"{call.names[0]} is {size(values.shape)}.")


@command(
    "DUP X Y",
    MATRICES,
    "Copy: Y = X.",
    details="A copy of a result keeps its load case.",
    terms={"": "copy a matrix, duplicate, copy, rename"},
    example=f"{SAMPLE}\nDUP X Y",
)
def dup(call: Call) -> None:
    x, y = call.names
    matrix = call.read(x)
    # A copy is a keepsake, so it does not go out of date when the original moves on.
    call.database.put(y, replace(matrix, origin=call.origin, command="DUP", **KEEPSAKE))
    call.stored.add(y)
    call.say(f"{y} = {x}, {size(matrix.shape)}.")


@command(
    "TRAN X Y",
    MATRICES,
    "Transpose: Y = X^T.",
    terms={"": "transpose, matrix transpose, transposition"},
    example=f"{PAIR}\nTRAN Y YT",
)
def tran(call: Call) -> None:
    x, y = call.names
    matrix = call.read(x)
    noise = None if matrix.noise is None else ()
    store(
        call, y, contents.operand(matrix.content, x).T, f"{x}^T", rows=matrix.columns, columns=matrix.rows, noise=noise
    )


@command(
    "SCALE X value",
    MATRICES,
    "Multiply X, in place, by a value or a 1 x 1 matrix.",
    terms={"": "scalar multiplication, multiply by a scalar, multiply by a constant, divide"},
    example=f"{SAMPLE}\nSCALE X 1/2",
)
def scale(call: Call) -> None:
    name, factor = call.names[0], evaluate(call.names[1], call)
    scale_in_place(call, name, factor, **in_place(call, [name], [factor]))
    call.say(f"{name} is multiplied by {factor:g}.")
    remark_on_case(call, name)


@command(
    "SUB X Y",
    MATRICES,
    "Subtract in place: X = X - Y.",
    terms={"": "matrix subtraction, subtract, subtract matrices, difference"},
    example=f"{SAMPLE}\nDUP X Y\nSUB X Y",
)
@command(
    "ADD X Y",
    MATRICES,
    "Add in place: X = X + Y.",
    terms={"": "matrix addition, add matrices, sum of matrices"},
    example=f"{SAMPLE}\nDUP X Y\nADD X Y",
)
def add(call: Call) -> None:
    (x, y), sign = call.names, 1.0 if call.command.name == "ADD" else -1.0
    first, second = call.read(x), call.read(y)
    as_envelope = in_place(call, [x, y], [1.0, sign])
    if peaks := [name for name, each in ((x, first), (y, second)) if each.role == "magnitudes" and not each.edited]:
        call.warn(
            f"{peaks[0]} holds magnitudes, each of either sign. So {x} is only one bound, at the nodes, and no load "
            "case. Work out both the sum and the difference."
        )
    if first.shape != second.shape:
        raise mismatch(call, x, y, "they must be of one size")
    left, right = contents.operand(first.content, x), contents.operand(second.content, y)
    one, other = case_of(first), case_of(second)
    fields: dict[str, Any] = {
        "rows": first.rows or second.rows,
        "columns": first.columns or second.columns,
        "noise": (),
    }
    if one and other and first.role == second.role and one.structure.same_as(other.structure):
        fields |= {"edited": first.edited or second.edited} | case_fields(first, one.plus(other.scaled(sign)))
    elif isinstance(one, Loading) and isinstance(other, Loading):
        raise StaticsError(
            f"{x} and {y} are the loads of different structures.", "Run the load command again for this one."
        )
    elif other and not first.link and (isinstance(other, Loading) or not largest(contents.dense(first.content, x))):
        fields |= case_fields(second, other.scaled(sign))
    if first.command in ("MULT", "TMULT", "TTMULT") and not (first.edited or first.link or "meaning" in fields):
        # A product is captioned with its formula.
        fields["meaning"] = f"{first.meaning} {'+' if sign > 0 else '-'} {y}"
    call.edit(x, contents.stored(left + sign * right), **fields | as_envelope)
    call.say(f"{x} = {x} {'+' if sign > 0 else '-'} {y}.")
    remark_on_case(call, x)


@command(
    "TMULT X Y Z",
    MATRICES,
    "Multiply by a transpose: Z = X^T Y.",
    terms={"": "dot product, inner product, scalar product"},
    example=f"{PAIR}\nTMULT Y X Z",
)
@command(
    "MULT X Y Z",
    MATRICES,
    "Multiply: Z = X Y.",
    terms={"": "matrix multiplication, matrix product, multiply, multiply matrices, matrix algebra"},
    example=f"{PAIR}\nMULT X Y Z\nPRINT Z",
)
def mult(call: Call) -> None:
    (x, y, z), is_transposed = call.names, call.command.name == "TMULT"
    first, second = call.read(x), call.read(y)
    if first.shape[0 if is_transposed else 1] != second.shape[0]:
        raise mismatch(
            call, x, y, f"the {'rows' if is_transposed else 'columns'} of {x} must be as many as the rows of {y}"
        )
    right, system = contents.operand(second.content, y), contents.transformation(first.content)
    noise: tuple[float, ...] | None = ()
    if system and not system.structure.is_small and not (is_transposed and system.structure.prestress is not None):
        limits.check_dense(max(first.shape), second.shape[1], z)
        right = call.array(y)
        loads = np.zeros((first.shape[1], second.shape[1]))
        result = system.displaced(loads, right).displacements if is_transposed else system.solve(right).forces
    else:
        left = contents.operand(first.content, x)
        left = left.T if is_transposed else left
        result = product(left, right, z)
        if first.noise is None and second.noise is None and isinstance(result, np.ndarray):
            # From exact numbers, each term's own round-off is known, however the terms differ in size.
            result[np.abs(result) < 2 * EPSILON * (abs(left) @ abs(right))] = 0
            noise = None
    rows = first.columns if is_transposed else first.rows
    if is_transposed and system:
        rows = conjugate(rows)
    store(call, z, result, f"{x}{'^T' if is_transposed else ''} {y}", rows=rows, columns=second.columns, noise=noise)


@command(
    "TTMULT X Y Z",
    MATRICES,
    "Transform: Z = X^T Y X.",
    terms={
        "": "congruent transformation, triple product, coordinate transformation, quadratic form, local to global, "
        "congruence",
    },
    example=f"{PAIR}\nTTMULT Y X Z",
)
def ttmult(call: Call) -> None:
    x, y, z = call.names
    outer, inner = call.read(x), call.read(y)
    if inner.shape != (outer.shape[0],) * 2:
        raise mismatch(call, x, y, f"{y} must be square, with as many rows as {x}")
    values = contents.operand(outer.content, x)
    result = product(values.T, product(contents.operand(inner.content, y), values, z), z)
    # [A][k][A]^T takes displacements to loads; [b]^T[f][b] takes loads to displacements.
    rows, columns = outer.columns, conjugate(outer.columns)
    if contents.transformation(outer.content):
        rows, columns = columns, rows
    store(call, z, result, f"{x}^T {y} {x}", rows=rows, columns=columns)
