"""Reading back what EXPORT writes: JSON, NPZ, Markdown, LaTeX, and CSV that holds more than a plain table."""

from __future__ import annotations

import io
import json
import re
import zipfile
import zlib
from typing import NamedTuple

import numpy as np

from statics import limits
from statics.errors import StaticsError
from statics.language.lines import NAME
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.sparse import Sparse

TITLE = re.compile(r"(\w+) \((\d+) x (\d+)\)")
_QUOTED, _FULL_NUMBER = r'"(?:[^"]|"")+"', r'-?[0-9]+(?:\.[0-9]+(?:e[+-][0-9]+)?|e[+-][0-9]+)|""'
_TERMS = re.compile(rf"(?:{_FULL_NUMBER})(?:,(?:{_FULL_NUMBER}))*")
_TEXTS = re.compile(rf"(\w+,)?({_QUOTED}(?:,{_QUOTED})*)")


class Exported(NamedTuple):
    values: Floats | Sparse
    headings: tuple[str, ...] = ()


def _not_ours(name: str, kind: str) -> StaticsError:
    return StaticsError(f"{name} is not {kind}, or is damaged.", "EXPORT it again, or save the table as CSV.")


def _checked(terms: object) -> Floats:
    values = np.array(terms, ndmin=2)
    if values.dtype.kind not in "iufO" or values.ndim != 2 or not values.size:
        raise ValueError
    if values.dtype.kind == "O" and not all(term is None or type(term) in (int, float) for term in values.flat):
        raise ValueError
    limits.check_dense(values.shape[0], values.shape[1], "That matrix")
    if np.isinf(values := values.astype(float)).any():
        raise ValueError
    return values


def from_json(name: str, text: str) -> dict[str, Exported]:
    try:
        data = json.loads(text)
        named = data if isinstance(data, dict) else {"": data}
        return {key.upper(): Exported(_checked(rows)) for key, rows in named.items()}
    except (ValueError, RecursionError, OverflowError):
        raise _not_ours(name, 'JSON that holds matrices, as {"M": [[1, 2], [3, 4]]} does') from None


def from_npz(name: str, data: bytes) -> dict[str, Exported]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.FILE_BYTES:
                raise ValueError
        arrays = dict(np.load(io.BytesIO(data), allow_pickle=False))
        found = {}
        for key in [key.removesuffix("_terms") for key in arrays if key.endswith("_terms")]:
            rows, columns, terms, shape = (
                arrays.pop(f"{key}_{part}") for part in ("rows", "columns", "terms", "shape")
            )
            np.ravel_multi_index((rows, columns), shape)
            if terms.shape != rows.shape or not np.isfinite(terms).all():
                raise ValueError
            found[key.upper()] = Exported(Sparse((int(shape[0]), int(shape[1])), rows, columns, terms.astype(float)))
        return found | {key.upper(): Exported(_checked(array)) for key, array in arrays.items()}
    except (ValueError, TypeError, LookupError, OSError, EOFError, zipfile.BadZipFile, zlib.error):
        raise _not_ours(name, "an NPZ file of matrices") from None


def from_markup(name: str, lines: list[str], is_latex: bool) -> dict[str, Exported]:
    """Read tables by their titles, which give each one's name and size."""
    found = {}
    for index, line in enumerate(lines):
        start = re.match(r"\\multicolumn\{\d+\}\{l\}\{" if is_latex else r"\*\*", line)
        if start and (title := TITLE.match(line[start.end() :].replace("\\_", "_"))):
            first, height, width = index + (2 if is_latex else 4), int(title[2]), int(title[3])
            cells = [
                row.strip(" |\\").split(" & " if is_latex else " | ")[-width:] for row in lines[first : first + height]
            ]
            try:
                values = _checked([[_shown_number(cell) for cell in row] for row in cells])
                found[title[1].upper()] = Exported(values.reshape(height, width))
            except ValueError:
                raise _not_ours(name, "a table as EXPORT writes it") from None
    return found


def _shown_number(cell: str) -> float:
    text = re.sub(r"\\times10\^\{(.*)\}", r"e\1", cell.strip("$ "))
    return np.nan if text == "-" else float(text)


def csv_blocks(lines: list[str]) -> dict[str, range]:
    """Return the lines of each matrix in a CSV file of several, where each follows a blank line and its name."""
    starts = [
        i
        for i, line in enumerate(lines)
        if (i == 0 or not lines[i - 1]) and NAME.fullmatch(line) and line == line.upper()
    ]
    if len(starts) < 2 or starts[0]:
        return {}
    return {lines[start]: range(start + 1, stop - 1) for start, stop in zip(starts, [*starts[1:], len(lines) + 1])}


def from_marked_csv(lines: list[str]) -> Exported | None:
    """Read CSV in which all text is quoted, but for the matrix's name over its row labels, and "" is undefined."""
    if not any('"' in line for line in lines):
        return None
    head = None if _TERMS.fullmatch(lines[0]) else _TEXTS.fullmatch(lines[0])
    rows = lines[bool(head) :]
    if head and head[1]:
        if not all(re.match(f'(?:{_QUOTED}|""),', row) for row in rows):
            return None
        rows = [re.sub(f'^(?:{_QUOTED}|""),', "", row, count=1) for row in rows]
    if not rows or not all(map(_TERMS.fullmatch, rows)) or len({row.count(",") for row in rows}) > 1:
        return None
    values = np.array([[float(cell) for cell in row.replace('""', "nan").split(",")] for row in rows])
    texts = [text[1:-1].replace('""', '"') for text in re.findall(_QUOTED, head[2])] if head else []
    headings = tuple(re.sub(r"(^|;)'(?=[\s\"]*[=+@-])", r"\1", text) for text in texts)
    return Exported(values, headings) if len(headings) in (0, values.shape[1]) and not np.isinf(values).any() else None
