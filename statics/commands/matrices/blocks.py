"""Taking parts out of matrices, and putting them in."""

from __future__ import annotations

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MATRICES
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PAIR, SAMPLE
from statics.commands.shared.reading.inputs import indices, vector
from statics.commands.shared.reading.operands import mismatch, store
from statics.database import contents
from statics.database.labels import named
from statics.database.matrix import Matrix
from statics.display.tables import label_words
from statics.errors import StaticsError, size
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.numerics.sparse import Sparse

CORNER = Key(
    "whole", "the row and column of X where the block begins (default 1,1)", takes=(2, 2), default=(1, 1), least=1
)


def _block(call: Call, name: str, shape: tuple[int, int]) -> tuple[Ints, Ints]:
    (row, column), whole = call.keys["L"], call.database.get(name).shape
    if min(shape) < 1 or row + shape[0] - 1 > whole[0] or column + shape[1] - 1 > whole[1]:
        raise StaticsError(
            f"A {size([max(1, count) for count in shape])} block at L={row},{column} does not fit in {name}, which is "
            f"{size(whole)}.",
            "L= is the row and column of the block's first term.",
        )
    return row - 1 + np.arange(shape[0]), column - 1 + np.arange(shape[1])


def _store_part(call: Call, matrix: Matrix, rows: Ints, columns: Ints) -> None:
    x, y = call.names
    labels = [each.part(picks) if each else None for each, picks in ((matrix.rows, rows), (matrix.columns, columns))]
    noise = tuple(np.broadcast_to(matrix.noise, matrix.shape[1])[columns].tolist()) if matrix.noise else matrix.noise
    store(
        call,
        y,
        contents.part(matrix.content, rows, columns),
        f"part of {x}",
        rows=labels[0],
        columns=labels[1],
        noise=noise,
    )


def overwrite(call: Call, name: str, rows: Ints, columns: Ints, terms: Floats) -> None:
    """Set the terms at these rows and columns, which are broadcast together. A large sparse matrix stays sparse."""
    content = call.database.get(name).content
    if contents.is_large_sparse(content):
        old = contents.sparse(content)
        places = (rows.astype(np.int64) * old.shape[1] + columns).ravel()
        kept = ~np.isin(old.rows.astype(np.int64) * old.shape[1] + old.columns, places)
        call.edit(
            name,
            Sparse.nonzero(old.shape, old.rows, old.columns, old.terms * kept)
            + Sparse.nonzero(old.shape, rows, columns, terms),
        )
    else:
        values = contents.dense(content, name).copy()
        values[rows, columns] = terms
        call.edit(name, values, noise=None)


@command(
    "DUPSM X Y",
    MATRICES,
    "Copy a block of X into Y.",
    keys={
        "R": Key("whole", "the block's rows (default: to the last)", least=1),
        "C": Key("whole", "the block's columns (default: to the last)", least=1),
        "L": CORNER,
    },
    terms={"": "submatrix, extract a block, block of a matrix"},
    example=f"{SAMPLE}\nDUPSM X Y R=1 C=2 L=2,1\nPRINT Y",
)
def dupsm(call: Call) -> None:
    matrix = call.read(call.names[0])
    height, width = (
        call.keys[key] or whole - first + 1 for key, whole, first in zip("RC", matrix.shape, call.keys["L"])
    )
    _store_part(call, matrix, *_block(call, call.names[0], (height, width)))


@command(
    "PICK X Y",
    MATRICES,
    "Copy chosen rows and columns of X into Y.",
    keys={
        "R": Key("matrix", "a list of row numbers (default: all)"),
        "C": Key("matrix", "a list of column numbers (default: all)"),
    },
    terms={
        "": "reduced stiffness matrix, extract rows, select columns, strike out rows and columns, reorder rows, "
        "permutation",
    },
    example=f"{SAMPLE}\nLOADI WHICH R=1 C=2\n2 1\nPICK X Y R=WHICH\nPRINT Y",
)
def pick(call: Call) -> None:
    matrix = call.read(call.names[0])
    rows, columns = (
        indices(vector(call, name, f"a list of {noun}s"), count, name, noun) if name else np.arange(count)
        for name, noun, count in zip((call.keys["R"], call.keys["C"]), ("row", "column"), matrix.shape)
    )
    _store_part(call, matrix, rows, columns)


@command(
    "STOSM X Y",
    MATRICES,
    "Store Y as a block of X.",
    keys={"L": CORNER},
    terms={"": "insert a submatrix, insert a block"},
    example=f"{PAIR}\nSTOSM X Y L=1,2\nPRINT X",
)
def stosm(call: Call) -> None:
    x, y = call.names
    block = contents.dense(call.read(y).content, y)
    rows, columns = _block(call, x, (block.shape[0], block.shape[1]))
    overwrite(call, x, rows[:, None], columns, block)
    call.say(f"{y} is stored in {x} from row {rows[0] + 1}, column {columns[0] + 1}.")


@command(
    "DUPDG X Y",
    MATRICES,
    "Copy the diagonal of X into the row Y.",
    terms={"": "main diagonal, leading diagonal"},
    example=f"{SAMPLE}\nDUPDG X Y\nPRINT Y",
)
def dupdg(call: Call) -> None:
    x, y = call.names
    matrix = call.read(x)
    store(
        call,
        y,
        np.array(contents.operand(matrix.content, x).diagonal())[None],
        f"diagonal of {x}",
        columns=matrix.columns,
        noise=None,
    )


@command(
    "STODG X Y",
    MATRICES,
    "Store the row or column Y as the diagonal of X.",
    terms={"": "diagonal matrix"},
    example=f"{PAIR}\nSTODG X Y\nPRINT X",
)
def stodg(call: Call) -> None:
    x, y = call.names
    count = min(call.database.get(x).shape)
    if sorted(call.read(y).shape) != [1, count]:
        raise mismatch(call, x, y, f"{y} must be a row or a column of {count} terms")
    overwrite(call, x, np.arange(count), np.arange(count), call.array(y).ravel())
    call.say(f"{y} is stored as the diagonal of {x}.")


@command(
    "STACK Z X...",
    MATRICES,
    "Join matrices into Z, one under another.",
    keys={"ACROSS": Key("flag", "1 puts them side by side", default=False)},
    terms={"": "concatenate, augmented matrix, append rows, join matrices"},
    example=f"{PAIR}\nSTACK Z X Y ACROSS=1\nPRINT Z",
)
def stack(call: Call) -> None:
    (z, *names), axis = call.names, int(call.keys["ACROSS"])
    matrices = [call.read(name) for name in names]
    for name, matrix in zip(names, matrices):
        if matrix.shape[1 - axis] != matrices[0].shape[1 - axis]:
            raise mismatch(
                call, names[0], name, f"they must have as many {'rows' if axis else 'columns'} as each other"
            )
    length = sum(matrix.shape[axis] for matrix in matrices)
    limits.check_dense(length, matrices[0].shape[1 - axis], z)
    joined, shared = ([matrix.columns if side else matrix.rows for matrix in matrices] for side in (axis, 1 - axis))
    words = [
        word for labels, m in zip(joined, matrices) if labels for word in label_words(labels, np.arange(m.shape[axis]))
    ]
    labels = [named(*words) if len(words) == length else None, shared[0]]
    values = np.concatenate([contents.dense(matrix.content, name) for name, matrix in zip(names, matrices)], axis=axis)
    noise = None if all(matrix.noise is None for matrix in matrices) else ()
    store(
        call,
        z,
        values,
        " beside ".join(names) if axis else " over ".join(names),
        rows=labels[axis],
        columns=labels[1 - axis],
        noise=noise,
    )
