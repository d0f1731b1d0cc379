"""LOADR and LOADI: a matrix from typed rows, or from a file."""

from __future__ import annotations

import numpy as np

from statics import files, limits
from statics.commands.call import Call
from statics.commands.meanings import column_meanings
from statics.commands.registry import COMMANDS, DATABASE, command
from statics.database.labels import named
from statics.errors import StaticsError, size
from statics.language.lines import quote
from statics.language.rows import RowReader
from statics.language.signature import Key
from statics.language.text import decode, split_lines
from statics.mechanics.arrays import Floats

KEYS = {
    "R": Key("whole", "the number of rows; without it, rows run to END", least=1),
    "C": Key("whole", "the number of columns", least=1),
    "F": Key("file", "a CSV, TSV or plain-column file to read in place of typed rows"),
    "DECIMAL": Key("choice", "the file's decimal mark, where that is in doubt", default="", choices=("POINT", "COMMA")),
    "SKIP": Key("whole", "how many lines at the top of the file to pass over", default=0, least=0),
}


@command(
    "LOADR X",
    DATABASE,
    "Read a matrix of real numbers.",
    keys=KEYS,
    aliases=("LOAD",),
    reads_rows=True,
    details="The rows follow, one to a line, with values parted by spaces, tabs, commas or semicolons. A value may be "
    "arithmetic, such as 2*PI. A single row or column may be laid out freely.",
    example="LOADR E R=2 C=3\n5 3 100\n6 3 -10/4",
)
@command(
    "LOADI X",
    DATABASE,
    "Read a matrix of whole numbers.",
    keys=KEYS,
    reads_rows=True,
    example="LOADI B C=3\n1 1 2\n2 2 3\nEND",
)
def loadr(call: Call) -> None:
    name, rows, columns = call.names[0], call.keys["R"], call.keys["C"]
    limits.check_dense(rows or 1, columns or 1, name)
    if call.keys["F"]:
        _from_file(call, name)
        return
    database = call.database
    reader = RowReader(
        name,
        rows,
        columns,
        call.command.name == "LOADI",
        database.lookup,
        COMMANDS,
        lambda c: column_meanings(database, name, c),
    )
    values = reader.read(call.source)
    call.store(name, values)
    call.replay = "\n".join([call.replay, *reader.typed])
    if call.source.echoes:
        shown = "\n".join(reader.typed) if len(values) <= 20 else f"({len(values):,} rows)"
        call.output.append(lambda: call.interpreter.console.comment(shown))
    else:
        call.say(f"{name} is {size(values.shape)}.")
    for warning in reader.warnings:
        call.warn(warning)


def _from_file(call: Call, name: str) -> None:
    from statics.language.tables import read_table

    path, rows, columns = call.input_path(call.keys["F"]), call.keys["R"], call.keys["C"]
    lines = split_lines(decode(files.read_bytes(path), str(path)))
    values, headings, notes = read_table(str(path), lines, columns, call.keys["DECIMAL"], call.keys["SKIP"])
    shape = (rows or values.shape[0], columns or values.shape[1])
    if rows and columns and min(shape) == min(values.shape) == 1 and max(shape) == values.size:
        headings = headings if shape == values.shape else ()
        values = values.reshape(shape)
    if shape != values.shape:
        comma = (
            " If its commas mark decimals, add DECIMAL=COMMA."
            if shape[1] < values.shape[1] and "," in lines[-1]
            else ""
        )
        raise StaticsError(
            f"{path} holds a {size(values.shape)} table, but R= and C= ask for {size(shape)}.",
            f"Leave out R= and C= to take the table as it is.{comma}",
        )
    if call.command.name == "LOADI":
        for row, column in np.argwhere(values != np.rint(values)):
            raise StaticsError(
                f"Row {row + 1} of {path} holds {values[row, column]:g}, which is not a whole number.",
                "Use LOADR for reals.",
            )
    call.store(name, values, columns=named(*headings) if headings else None)
    # A recorded deck should not depend on a file that may since have changed, unless the table is very large.
    if values.size <= 100_000:
        call.replay = as_rows(name, values)
    else:
        keys = [f"{key}={call.keys[key]}" for key in sorted(call.typed_keys - {"F"})]
        call.replay = " ".join([call.command.name, name, f"F={quote(str(path.absolute()))}", *keys])
    call.say(" ".join([f"{name} is {size(values.shape)}, from {path}.", *notes]))


def as_rows(name: str, values: Floats) -> str:
    """Return the lines that would load these very numbers."""
    rows = (" ".join(repr(value).removesuffix(".0") for value in row) for row in values.tolist())
    return "\n".join([f"LOADR {name} R={values.shape[0]} C={values.shape[1]}", *rows])


@command(
    "END",
    DATABASE,
    "End the rows of a LOADR that has no R=.",
    details="Anywhere else it does nothing.",
    example="LOADR X\n1 2\n3 4\nEND",
)
def end(call: Call) -> None:
    call.replay = ""
