"""One use of a command: its arguments, and its way to the database and the console."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from statics.database import contents
from statics.database.contents import Content
from statics.database.labels import Labels
from statics.database.matrix import Matrix, stamp_of
from statics.database.store import Database
from statics.errors import StaticsError, listed
from statics.language.lines import first_word
from statics.language.signature import Arguments
from statics.language.sources import Line, Source
from statics.mechanics.arrays import Floats
from statics.mechanics.sparse import Sparse

if TYPE_CHECKING:
    from statics.commands.registry import Command
    from statics.display.plots.output import Picture
    from statics.display.tables import Table
    from statics.interpreter import Interpreter

PICTURE_KINDS = (".png", ".svg", ".pdf")


class EndOfDeck(BaseException):
    """RETURN."""


class Stop(BaseException):
    """STOP."""


class Call:
    def __init__(
        self, interpreter: Interpreter, command: Command, arguments: Arguments, line: Line, source: Source, place: str
    ) -> None:
        self.interpreter, self.command, self.source, self.place = interpreter, command, source, place
        self.names, self.given, self.keys, self.typed_keys = arguments
        self.origin = " ".join(line.text.split())
        self.replay = line.text  # what goes into the log
        self.output: list[Callable[[], None]] = []  # shown only once the command has succeeded
        self.sources: dict[str, str] = {}
        self.stored: set[str] = set()
        self.warned: set[str] = set()
        self.is_interrupted = False

    @property
    def database(self) -> Database:
        return self.interpreter.database

    def read(self, name: str, advice: str = "") -> Matrix:
        """Return a matrix, and note it as an input of whatever this command stores."""
        matrix = self.database.get(name, advice)
        self.sources[self.database.resolve(name)] = matrix.stamp
        return matrix

    def array(self, name: str, advice: str = "") -> Floats:
        """Return an input's numbers, all of which must be defined."""
        values = contents.dense(self.read(name, advice).content, name)
        if np.isnan(values).any():
            row, column = np.argwhere(np.isnan(values))[0] + 1
            raise StaticsError(f"{name}({row},{column}) is undefined.", "Give it a value with MODIFY.")
        return values

    def check_fresh(self, name: str, matrix: Matrix, ignored: tuple[str, ...] = ()) -> None:
        """Warn if a matrix was made from inputs that have since changed."""
        change = self.database.change(matrix, ignored)
        if change and change.changed not in self.warned:
            self.warned.add(change.changed)
            redo = [line if len(change.redo) == 1 else first_word(line) for line in change.redo]
            self.warn(
                f"{name} is out of date: {change.changed} has changed since it was made. Run "
                f"{listed(redo, last='and then')} again."
            )

    def store(self, name: str, content: Content, meaning: str = "", **fields: Any) -> Matrix:
        """Store a new matrix, made from the inputs read so far. The fields are those of `Matrix`."""
        if name in self.stored:
            raise StaticsError(f"{name} is named for two of {self.command.name}'s results.", "Give each its own name.")
        self.stored.add(name)
        _require_finite(content)
        sources = tuple(item for item in self.sources.items() if item[0] != name)
        recipe = (self.command.name, *self.sources.values(), self.keys) if fields.get("link") else ()
        fields = {"origin": self.origin, "stamp": stamp_of(content, *recipe), "sources": sources} | fields
        matrix = Matrix(content, meaning, **fields)
        self.database.put(name, matrix)
        return matrix

    def edit(self, name: str, content: Content, **fields: Any) -> None:
        """Change a matrix's numbers in place."""
        _require_finite(content)
        old = self.database.get(name)
        stamp = stamp_of(content, old.stamp) if old.link else stamp_of(content)
        fields.setdefault("edited", True)
        self.database.put(self.database.resolve(name), replace(old, content=content, stamp=stamp, **fields))

    def describe(self, name: str, meaning: str, columns: Labels | None, rows: Labels | None = None) -> None:
        """Label a typed matrix, now that its use shows what it is."""
        matrix = self.database.get(name)
        if not matrix.meaning:
            self.database.put(self.database.resolve(name), replace(matrix, meaning=meaning, rows=rows, columns=columns))

    def say(self, text: str) -> None:
        self.output.append(lambda: self.interpreter.console.say(text))

    def show(self, text: str) -> None:
        self.output.append(lambda: self.interpreter.console.show(text))

    def warn(self, text: str) -> None:
        self.output.append(lambda: self.interpreter.console.warn(text, self.place))

    def table(self, table: Table) -> None:
        self.output.append(lambda: self.interpreter.console.table(table))

    def draw(self, make: Callable[[], Picture], kinds: tuple[str, ...] = PICTURE_KINDS) -> None:
        """Draw a picture, into the file F= if there is one."""
        path = self.output_path(self.keys["F"], kinds) if self.keys["F"] else None
        console = self.interpreter.console
        if not console.draws:
            return
        with np.errstate(all="ignore"):
            picture = make()
            if path:
                picture.write(path)
                self.say(f"Picture: {path}")
                return
        deck = self.source.label or (self.source.path.stem if self.source.path else "")
        stem = "".join(letter for letter in deck[:40] if letter.isalnum() or letter in "-_")

        def show() -> None:
            with console.busy(self.command.name):
                console.picture(picture, stem or "statics", is_fresh=not stem)

        self.output.append(show)

    def input_path(self, text: str) -> Path:
        """Files named in a deck are read from the deck's folder, except those that this run has written."""
        path = Path(os.path.expanduser(text))
        if not self.source.path or text in self.interpreter.written:
            return path
        if os.name != "nt" and "\\" in text and not os.path.exists(self.source.path.parent / path):
            path = Path(text.replace("\\", "/"))
        beside = self.source.path.parent / path
        if self.source.path.parent == Path.cwd() or (os.path.exists(path) and not os.path.exists(beside)):
            return path
        return beside

    def output_path(self, text: str, kinds: tuple[str, ...] = ()) -> Path:
        """Files are written in the working folder, and never over a deck."""
        path = Path(os.path.expanduser(text))
        if kinds and path.suffix.lower() not in kinds:
            raise StaticsError(
                f"{self.command.name} cannot tell what to write to {text}.",
                f"End the name with {listed(kinds, last='or')}.",
            )
        self.interpreter.protect_decks(path)
        self.interpreter.written.add(text)
        return path


def _require_finite(content: Content) -> None:
    terms = content.terms if isinstance(content, Sparse) else content
    if isinstance(terms, np.ndarray) and np.isinf(terms).any():
        raise OverflowError
