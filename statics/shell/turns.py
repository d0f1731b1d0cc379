"""One interpreter serves the terminal and the workbench's page, each in a thread of its own. They take turns."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from statics.errors import StaticsError


class Turns:
    """Taking or leaving a turn twice does no harm, since Ctrl-C may come between any two statements."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._holder: int | None = None
        self.speaker = ""  # the place of the conversation that is in the middle of a command
        # Each is told the place of a conversation, and what it has run, whenever the database may have changed.
        self.listeners: list[Callable[[str, str], None]] = []

    def _take(self) -> None:
        with self._changed:
            while self._holder not in (None, threading.get_ident()):
                # Only a wait with a time limit can be interrupted.
                self._changed.wait(0.2)
            self._holder = threading.get_ident()

    def leave(self) -> None:
        with self._changed:
            if self._holder == threading.get_ident():
                self._holder = None
                self._changed.notify_all()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Have the database, and the importing of libraries, to this thread alone."""
        is_outermost = self._holder != threading.get_ident()
        try:
            self._take()
            yield
        finally:
            if is_outermost:
                self.leave()

    @contextmanager
    def speaking(self, place: str, what: str) -> Iterator[None]:
        """Run commands."""
        with self.held():
            if (outer := self.speaker) not in ("", place):
                raise StaticsError(f"A command is unfinished in {outer}.", "Finish or cancel it there, and try again.")
            try:
                self.speaker = place
                yield
            finally:
                self.speaker = outer
                self._tell(place, what)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Wait for the student in the middle of a command. Meanwhile others may look, but run nothing."""
        self._tell(self.speaker, "")
        try:
            self.leave()
            yield
        finally:
            self._take()

    def _tell(self, place: str, what: str) -> None:
        for listener in list(self.listeners):
            listener(place, what)
