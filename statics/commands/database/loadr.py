"""LOADR and LOADI: a matrix from typed rows, or from a file."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from statics import files, limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DATABASE
from statics.commands.framework.registry import COMMANDS, command
from statics.commands.shared.hints.column_meanings import column_meanings
from statics.database.labels import named
from statics.errors import StaticsError, counted, listed, size
from statics.language.lines import quote, words
from statics.language.rows import RowReader, as_rows
from statics.language.signature import Key
from statics.language.text import decode, split_lines
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.sparse import Sparse

if TYPE_CHECKING:
    from statics.language.tables import FileTable, Said

Held = TypeVar("Held")
KEYS = {
    "R": Key("whole", "the number of rows; without it, rows run to END", least=1),
    "C": Key("whole", "the number of columns", least=1),
    "F": Key("file", "a file to read in place of typed rows: XLSX, CSV, TSV, plain columns, or what EXPORT writes"),
    "DECIMAL": Key("choice", "the file's decimal mark, where that is in doubt", default="", choices=("POINT", "COMMA")),
    "SKIP": Key("whole", "how many lines at the top of the file to pass over", default=0, least=0),
    "HEADER": Key("flag", "1 if the file's first row names the columns though it holds numbers; 0 if it is data"),
    "TOTALS": Key("flag", "1 keeps rows named Total or Sum; 0 leaves them out even if they do not add up"),
    "NAME": Key("matrix", "which matrix to read from a file of several (default: X)"),
    "SHEET": Key("text", "the name or number of a workbook's sheet (default: the one named X, or the only one)"),
    "RANGE": Key("text", "the cells of the sheet to read, such as B2:D9 or B:D (default: all)"),
    "HIDDEN": Key("flag", "1 reads the sheet's hidden rows and columns; 0 leaves them out"),
}

# A table of up to this many terms is copied into the log, so that a recorded deck does not depend on its file.
LOGGED_TERMS = 100_000


@command(
    "LOADR X",
    DATABASE,
    "Read a matrix of real numbers.",
    keys=KEYS,
    aliases=("LOAD",),
    reads_rows=True,
    details="The rows follow, one to a line, with values parted by spaces, tabs, commas or semicolons. A value may be "
    "arithmetic, such as 2*PI. A single row or column may be laid out freely.",
    terms={
        "": "enter a matrix, input a matrix, define a matrix, matrix input, read a matrix, create a matrix, vector, "
        "matrix",
        "LOADR with F=data.csv reads a table from a file: CSV, TSV or an Excel workbook.": "import, "
        "import from Excel, read a file, import CSV, read a spreadsheet, data file",
    },
    example="LOADR E R=2 C=3\n5 3 100\n6 3 -10/4",
)
@command(
    "LOADI X",
    DATABASE,
    "Read a matrix of whole numbers.",
    keys=KEYS,
    reads_rows=True,
    terms={"": "integer matrix, integer"},
    example="LOADI B C=3\n1 1 2\n2 2 3\nEND",
)
def loadr(call: Call) -> None:
    name, rows, columns = call.names[0], call.keys["R"], call.keys["C"]
    limits.check_dense(rows or 1, columns or 1, name)
    if call.keys["F"]:
        _from_file(call, name)
        return
    _refuse_sheet_keys(call, "no F= names one")
    database = call.database
    reader = RowReader(
        name,
        rows,
        columns,
        call.command.name == "LOADI",
        call,
        COMMANDS,
        cache(lambda c: column_meanings(database, name, c)),
    )
    values = reader.read(call.source)
    call.text = call.replay = "\n".join([call.replay, *reader.typed])
    call.store(name, values, typed_units=reader.typed_units())
    if call.source.echoes:
        shown = "\n".join(reader.typed) if len(values) <= 20 else f"({len(values):,} rows)"
        call.output.append(lambda: call.workspace.console.comment(shown))
    else:
        call.say(f"{name} is {size(values.shape)}.")
    for warning in reader.warnings:
        call.warn(warning)


def _chosen(call: Call, path: Path, held: Mapping[str, Held]) -> Held:
    wanted = call.keys["NAME"] or call.names[0]
    if wanted in held or (len(held) == 1 and not call.keys["NAME"]):
        return held.get(wanted) or next(iter(held.values()))
    if not held:
        raise StaticsError(f"{path} holds no matrix as EXPORT writes one.", "Save the table as CSV.")
    raise StaticsError(f"{path} holds {listed(held, 20)}, but no {wanted}.", "Pick one with NAME=.")


def _refuse_sheet_keys(call: Call, reason: str) -> None:
    if odd := [f"{key}=" for key in ("SHEET", "RANGE", "HIDDEN") if key in call.typed_keys]:
        raise StaticsError(
            f"{listed(odd)} can only be used with an .xlsx workbook, and {reason}.",
            f"Name a workbook with F=, or leave out {listed(odd)}.",
        )


def _read_workbook(call: Call, name: str, data: bytes, said: Said) -> FileTable:
    from statics.language.sheets import SheetTable
    from statics.language.workbooks import area_of, read_sheet, title_for

    keys = call.keys
    if keys["DECIMAL"]:
        raise StaticsError(
            "DECIMAL= has no use in a workbook, where text is never taken as a number.",
            "Leave it out. If the cells hold text, convert them to numbers in the spreadsheet.",
        )
    if keys["SHEET"] and keys["NAME"]:
        raise StaticsError("SHEET= and NAME= both pick a sheet.", "Give only one of them.")
    area = None if keys["RANGE"] is None else area_of(keys["RANGE"])
    sheet = read_sheet(name, data, keys["SHEET"] or title_for(keys["NAME"] or ""), area, title_for(call.names[0]))
    return SheetTable(name, sheet, said, keys["HIDDEN"]).read(area)


def _read_file(call: Call, path: Path) -> tuple[Floats | Sparse, tuple[str, ...], list[str]]:
    """Return a file's numbers, the names of its columns, and what to say of how it was read."""
    from statics.language import exported
    from statics.language.tables import Said, read_table
    from statics.language.workbooks import is_workbook

    data, kind, keys, name = files.read_bytes(path), path.suffix.lower(), call.keys, str(path)
    said = Said(keys["R"], keys["C"], keys["DECIMAL"], keys["SKIP"], keys["HEADER"], keys["TOTALS"])
    if is_workbook(kind, data):
        return _read_workbook(call, name, data, said)
    _refuse_sheet_keys(call, f"{path} is not one")
    if kind == ".npz":
        return *_chosen(call, path, exported.from_npz(name, data)), []
    text = decode(data, name)
    if kind == ".json" and text.lstrip()[:1] in ("{", "["):
        return *_chosen(call, path, exported.from_json(name, text)), []
    lines, skip = split_lines(text), keys["SKIP"]
    if kind in (".md", ".tex") and (held := exported.from_markup(name, lines, kind == ".tex")):
        return *_chosen(call, path, held), ["The file has only the figures that were printed."]
    if blocks := exported.csv_blocks(lines):
        block = _chosen(call, path, blocks)
        lines, skip = lines[: block.stop], block.start
    elif keys["NAME"]:
        raise StaticsError(f"{path} holds one table, which has no name.", "Leave out NAME=.")
    if marked := exported.from_marked_csv(lines[skip:]):
        return *marked, []
    return read_table(name, lines, said._replace(skip=skip))


def _from_file(call: Call, name: str) -> None:
    path, rows, columns = call.input_path(call.keys["F"]), call.keys["R"], call.keys["C"]
    values, headings, notes = _read_file(call, path)
    shape = (rows or values.shape[0], columns or values.shape[1])
    is_list = min(shape) == min(values.shape) == 1 and max(shape) == max(values.shape)
    if rows and columns and is_list and isinstance(values, np.ndarray):
        headings = headings if shape == values.shape else ()
        values = values.reshape(shape)
    if shape != values.shape:
        comma = " If its commas mark decimals, add DECIMAL=COMMA." if 2 * shape[1] >= values.shape[1] > shape[1] else ""
        hint = " RANGE= picks a part of a sheet." if path.suffix.lower() in (".xlsx", ".xlsm") else comma
        raise StaticsError(
            f"{path} holds a {size(values.shape)} table, but R= and C= ask for {size(shape)}.",
            f"Leave out R= and C= to take the table as it is.{hint}",
        )
    terms = values.terms if isinstance(values, Sparse) else values
    undefined = int(np.isnan(terms).sum())
    if call.command.name == "LOADI" and len(odd := np.argwhere(terms != np.rint(terms))):
        row = values.rows[odd[0, 0]] if isinstance(values, Sparse) else odd[0, 0]
        raise StaticsError(
            f"Row {row + 1} of {path} holds {terms[tuple(odd[0])]:g}, which is not a whole number.",
            "Use LOADR for reals.",
        )
    call.store(name, values, columns=named(*headings) if headings else None)
    if isinstance(values, np.ndarray) and values.size <= LOGGED_TERMS and not undefined:
        call.replay = as_rows(name, values)
    else:
        typed = [word for word in words(call.origin) if word.key not in ("", "F")]
        keys = [f"{word.key}={quote(word.text) if word.key == 'SHEET' else word.text}" for word in typed]
        call.replay = " ".join([call.command.name, name, f"F={quote(str(path.absolute()))}", *keys])
    call.say(" ".join([f"{name} is {size(values.shape)}, from {path}.", *notes]))
    if undefined:
        call.say(f"It has {counted(undefined, 'undefined term')}.")


@command(
    "END",
    DATABASE,
    "End the rows of a LOADR that has no R=.",
    details="Anywhere else it does nothing.",
    example="LOADR X\n1 2\n3 4\nEND",
)
def end(call: Call) -> None:
    call.replay = ""
