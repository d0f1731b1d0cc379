"""What a command may reach beyond its own line. The interpreter is a workspace, and handlers know it only as that."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from statics import files
from statics.analysis.solved import SolvedCases
from statics.database.store import Database, State
from statics.display.console import Console
from statics.errors import StaticsError
from statics.language.sources import Line, Source
from statics.mechanics.solving.stability import UnstableError

if TYPE_CHECKING:
    from statics.database.saving.autosave import Autosave
    from statics.display.exercise import Exercise
    from statics.display.plots.picture import Picture


class Pause(Protocol):
    """Someone who is stepping through a deck."""

    def before(self, line: Line) -> None:
        """Wait until the line should run."""

    def tries_again(self, error: StaticsError) -> bool:
        """Tell whether a line that has failed should be offered again."""


class Viewer(Protocol):
    """The workbench's page. Each method returns what to tell the student."""

    def open(self, port: int, opens_browser: bool) -> str: ...

    def close(self) -> str: ...


class Workspace(ABC):
    def __init__(self, console: Console, autosave: Autosave | None = None) -> None:
        self.console = console
        self.autosave = autosave
        self.database = Database()
        self.solved = SolvedCases()
        self.running: list[Source] = []
        self.refused: UnstableError | None = None  # for MECHAN, since a refusal leaves nothing in the database
        self.stepper: Callable[[], Pause] | None = None
        self.asker: Callable[[str, str], str] | None = None  # from a prompt and advice to a reply, if someone is there
        self.workbench: Viewer | None = None  # what VIEW opens, if someone is there
        self.exercise: Exercise | None = None  # the last one put to the student
        self.setting: Exercise | None = None  # the one whose lines are running
        self.collected: list[Exercise] | None = None  # takes the exercises, if they are for a sheet or for marking
        self.decks_read: set[Path] = set()
        self.written: set[str] = set()
        self.in_trial = False
        self.remarks: list[str] | None = None  # while the steps that are due run: what they have to say
        self.may_write = True
        self.live: Callable[[Database], Picture | None] | None = None  # what LIVE keeps up to date
        self.drawn: State | None = None  # the state that it last showed
        self.repeats = 1  # how many times the running deck is being repeated, all loops together

    @abstractmethod
    def run(self, source: Source, pause: Pause | None = None) -> None:
        """Run a deck to its RETURN or its end. The first error stops it."""

    @abstractmethod
    def answer(self, call: Any, function: str, arguments: list[str]) -> float:
        """Work out a value such as REACTION(A,FY) for a call, solving the model first if need be."""

    def tell(self, text: str) -> None:
        if self.remarks is None:
            self.console.say(text)
        else:
            self.remarks.append(text)

    @contextmanager
    def trial(self, console: Console) -> Iterator[None]:
        """Run commands as part of one larger command: shown on this console, and neither logged nor saved."""
        outer = self.console, self.in_trial, self.database.history
        self.console, self.in_trial, self.database.history = console, True, []
        try:
            yield
        finally:
            self.console, self.in_trial, self.database.history = outer

    def understudy(self, console: Console) -> Workspace:
        """Return an empty workspace of the same kind, which logs nothing and refuses to write any file."""
        other = type(self)(console)
        other.in_trial, other.may_write = True, False
        return other

    def protect_decks(self, path: Path) -> None:
        if not self.may_write:
            raise StaticsError(f"{path} cannot be written while a deck is only being tried.", "Run the deck itself.")
        if files.is_file(path) and any(files.is_file(deck) and path.samefile(deck) for deck in self.decks_read):
            raise StaticsError(f"{path} is a deck, and would be overwritten.", "Choose another name.")
