"""The console whose output goes to the page's log."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from statics import progress
from statics.database.matrix import Sources
from statics.database.store import Database
from statics.display.console import Console
from statics.display.plots.picture import Picture
from statics.display.tables import Table
from statics.model import state
from statics.web.messages import Message

MOST_LETTERS = 200_000
KEPT_PICTURES = 40


class Drawn(NamedTuple):
    picture: Picture
    state: Sources  # that of the model when it was drawn


class PageLog(Console):
    draws = True

    def __init__(self, database: Database, announce: Callable[[Message], None], echoes: bool) -> None:
        self._database, self._announce, self._echoes = database, announce, echoes
        self.pictures: dict[int, Drawn] = {}  # the latest that commands have drawn, by their numbers
        self.drawn = 0
        self.working = ""  # the command that is at work
        self.counted = ""  # and how far it has come

    def add(self, kind: str, text: str, **more: object) -> None:
        if len(text) > MOST_LETTERS:
            text = text[:MOST_LETTERS] + "\n... The rest is too long for the page. EXPORT writes a matrix whole."
        self._announce({"log": [{"kind": kind, "text": text, **more}]})

    def echo(self, line: str) -> None:
        if self._echoes:
            self.announce(line.strip())

    def announce(self, line: str) -> None:
        self.add("step", line)

    def comment(self, line: str) -> None:
        if self._echoes and line.strip():
            self.add("comment", line.rstrip())

    def say(self, text: str) -> None:
        self.add("said", text)

    def show(self, text: str) -> None:
        self.add("shown", text)

    def warn(self, text: str, place: str = "") -> None:
        self.add("warning", f"{place}: Warning: {text}" if place else f"Warning: {text}")

    def error(self, text: str) -> None:
        self.add("error", text)

    def table(self, table: Table) -> None:
        self.add("title", table.title)
        self.show("\n".join(table.grid(self.width)))
        for note in table.notes:
            self.say(note)

    def picture(self, picture: Picture, stem: str, is_fresh: bool) -> None:
        self.drawn += 1
        self.pictures[self.drawn] = Drawn(picture, state.of_solution(self._database, self._database.model.current_case))
        self.pictures.pop(self.drawn - KEPT_PICTURES, None)
        self.add("picture", " ".join(picture.layout.title) if picture.layout else picture.kind, number=self.drawn)

    def progress(self, done: int, total: int | None, text: str = "") -> None:
        self.counted = f"{done} of {total}  {text}" if total and done >= 0 else ""

    @contextmanager
    def busy(self, name: str) -> Iterator[None]:
        outer, self.working = self.working, name or self.working
        progress.tell("")
        try:
            yield
        finally:
            self.working = outer
