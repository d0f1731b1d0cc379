"""The data rows that follow LOADR and LOADI."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from statics import limits
from statics.errors import StaticsError, counted
from statics.language.commas import DECIMAL_COMMA, THOUSANDS, ambiguous, comma_hint, refuse_grouped
from statics.language.lines import comma_parts, first_word, without_comment
from statics.language.sources import RowHint, Source
from statics.language.text import plain
from statics.language.values import NUMBER, Scope, evaluate, kinds_in, whole
from statics.mechanics.numerics.arrays import Floats

_NOT_PLAIN = str.maketrans("", "", "0123456789eE.+- \t\n")


class MissingRowError(StaticsError):
    """A command came before the rows were complete."""


@dataclass
class RowReader:
    name: str
    rows: int | None
    columns: int | None
    integers: bool
    scope: Scope
    commands: Container[str]
    meaning: Callable[[int | None], str]
    warnings: list[str] = field(default_factory=list)
    values: list[float] = field(default_factory=list)
    typed: list[str] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)  # the values on each line
    texts: dict[int, str] = field(default_factory=dict)  # each value as it was typed, if units are in use

    def __post_init__(self) -> None:
        # A single row or column may be laid out in any way.
        self.is_free = self.columns is not None and 1 in (self.rows, self.columns)

    def read(self, source: Source) -> Floats:
        if (block := self._plain_block(source)) is not None:
            return block
        while self.rows is None or self.columns is None or len(self.values) < self.rows * self.columns:
            line = source.next(self._hint())
            if line is None:
                raise StaticsError(
                    f"The input ends where {self._hint().position} of {self.name} should be.", self._advice()
                )
            if not line.text:
                self._check_comment(line.typed)
                continue
            if first_word(line.text) == "UNDO" and not source.echoes and self.counts:
                del self.values[-self.counts.pop() :], self.typed[-1]
                continue
            try:
                if first_word(line.text) == "END" and self.rows is None and self.values:
                    self.typed.append("END")
                    break
                self._add(plain(line.text), may_retype=not source.echoes)
            except StaticsError as error:
                if not source.ask_again(error, self._hint()):
                    raise error.at(source.place(line.number), line.text) from None
            else:
                self.typed.append(line.text)
                limits.check_dense(len(self.values), 1, self.name)
        return np.array(self.values).reshape(-1, self.columns or 1)

    def typed_units(self) -> tuple[tuple[int, int, str], ...]:
        """Return the row, column and text of each value that plainly has a unit."""
        places = [place for place, text in self.texts.items() if place < len(self.values) and kinds_in(text)]
        return tuple((*divmod(place, self.columns or 1), self.texts[place]) for place in places)

    def _plain_block(self, source: Source) -> Floats | None:
        """Read many rows at once, if they are nothing but plain numbers, one row to a line."""
        if not self.rows or self.rows < 50:
            return None
        lines = source.lines[source.position : source.position + self.rows]
        text = "\n".join(lines)
        if len(lines) < self.rows or not lines[0].strip() or text.translate(_NOT_PLAIN):
            return None
        with suppress(ValueError):
            block = _numbers(lines, is_whole=not any(mark in text for mark in ".eE"))
            fits = block.shape == (self.rows, self.columns or block.shape[1]) and np.isfinite(block).all()
            if fits and not (self.integers and ((block != np.rint(block)) | (np.abs(block) > 2**53)).any()):
                source.position += self.rows
                self.typed.append(text)
                return block
        return None

    def _hint(self) -> RowHint:
        meaning = self.meaning(self.columns) + ("" if self.rows else "  (END ends the rows)")
        if self.rows == 1 and self.values:
            return RowHint(f"value {len(self.values) + 1} of {self.columns}", meaning)
        row = len(self.values) // (self.columns or 1) + 1
        return RowHint(f"row {row} of {self.rows}" if self.rows else f"row {row}", meaning)

    def _advice(self) -> str:
        if self.rows is None:
            return "With no R=, the rows must be followed by END."
        return "Give the values that are missing, or a smaller R= or C=."

    def _add(self, text: str, may_retype: bool) -> None:
        position, word = self._hint().position, first_word(text)
        if word.isalpha() and not self._is_value(word) and word in self.commands:
            raise MissingRowError(f"{word} stands where {position} of {self.name} should be.", self._advice())
        cells = self._cells(text)
        wanted = self.columns or len(cells)
        # Someone who left a value out of a single row will most likely type the whole row again.
        is_retyped = may_retype and self.rows == 1 and len(cells) == wanted
        if (
            self.is_free
            and self.rows
            and not is_retyped
            and len(cells) > (left := self.rows * wanted - len(self.values))
        ):
            raise StaticsError(
                f"This line has {counted(len(cells), 'value')}, but {self.name} needs only "
                f"{left}{' more' if self.values else ''}.",
                comma_hint(text) + "Correct the line, or the size given by R= and C=.",
            )
        if len(cells) != wanted and not self.is_free:
            raise StaticsError(
                f"{position.capitalize()} of {self.name} has {counted(len(cells), 'value')}, but should have {wanted}.",
                comma_hint(text) + "Correct the row, or the size given by R= and C=.",
            )
        row = [evaluate(cell, self.scope) for cell in cells]
        if self.integers:
            row = [whole(value, f"Each value of LOADI {self.name}") for value in row]
        self.columns = self.columns or wanted
        if is_retyped:
            self.values, self.typed, self.counts = [], [], []
        if self.scope.units:
            self.texts.update(enumerate(cells, len(self.values)))
        self.values += row
        self.counts.append(len(row))

    def _check_comment(self, line: str) -> None:
        """A row that begins with the variable C is a comment, whatever was meant."""
        cells = without_comment(line).upper().split()
        if cells[:1] == ["C"] and len(cells) == (self.columns or len(cells)) and all(map(self._is_value, cells)):
            self.warnings.append(
                f'"{line.strip()}" is skipped as a comment. To begin a row with the variable C, write +C.'
            )

    def _is_value(self, word: str) -> bool:
        with suppress(StaticsError):
            evaluate(word, self.scope)
            return True
        return False

    def _cells(self, text: str) -> list[str]:
        if "," not in text and ";" not in text:
            return text.split()
        text = text.rstrip(",; \t")
        fields = [
            cell.strip() for cell in re.split("[;\t]" if ";" in text or "\t" in text else " +", text) if cell.strip()
        ]
        commas = [cell for cell in fields if "," in cell]
        is_open = self.is_free and self.rows is None
        if (len(fields) > 1 or is_open) and commas and all(map(DECIMAL_COMMA.fullmatch, commas)):
            is_table = (";" in text or "\t" in text) and "." not in text and all(map(_is_number, fields))
            if is_table and len(fields) == self.columns and not any(map(THOUSANDS.fullmatch, commas)):
                return [cell.replace(",", ".") for cell in fields]
            is_pairs = len(commas) == len(fields)
            is_short = self.is_free and len(fields) > 1 and (is_pairs or is_table) and not self._fills(fields, commas)
            if self.columns is None or is_short:
                raise ambiguous(commas[0])
            if not self.warnings and (not self.integers or any(map(THOUSANDS.fullmatch, commas))):
                self.warnings.append(
                    f'In {self.name}, "{commas[0]}" is read as two values, not as a decimal comma or grouped thousands.'
                )
        refuse_grouped(text)
        parts = comma_parts(re.sub(" ?[,;] ?", ",", " ".join(text.split())))
        if "" in parts:
            raise StaticsError(
                "The row has an empty cell, between two separators.", "Write 0 if that is what is meant."
            )
        return [cell for part in parts for cell in part.split()]

    def _fills(self, fields: list[str], commas: list[str]) -> bool:
        """Tell whether parting at the commas completes a free layout exactly."""
        return bool(self.rows) and len(self.values) + len(fields) + len(commas) == (self.rows or 0) * (
            self.columns or 0
        )


def _numbers(lines: list[str], is_whole: bool) -> Floats:
    """Read lines of plain numbers. Whole ones are quicker, and a line that repeats the last needs no reading."""
    each = np.array(lines, dtype=object)
    is_new = np.append(True, each[1:] != each[:-1])
    block = np.loadtxt(each[is_new].tolist(), np.int64 if is_whole else float, comments=None, ndmin=2).astype(float)
    if len(block) < is_new.sum() or (is_whole and np.abs(block).max() > 2**53):
        raise ValueError("a blank line, or too many digits")
    return block if is_new.all() else block[np.cumsum(is_new) - 1]


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or DECIMAL_COMMA.fullmatch(cell))


def as_rows(name: str, values: Floats) -> str:
    """Return the lines that would load these very numbers."""
    rows = (" ".join(repr(value).removesuffix(".0") for value in row) for row in values.tolist())
    return "\n".join([f"LOADR {name} R={values.shape[0]} C={values.shape[1]}", *rows])
