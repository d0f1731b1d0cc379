"""Where a command's output goes. This console shows nothing; `Terminal` and the notebook's build on it."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture
    from statics.display.plots.style import Framing
    from statics.display.tables import Table


class Console:
    draws = False
    speaks = True  # false if only warnings are shown, so that other words need not be worked out
    width = 100
    framing: Framing | None = None  # how its pictures must lie, if they are for a screen

    def echo(self, line: str) -> None:
        """Show a deck's command."""

    def announce(self, line: str) -> None:
        """Show a command that another runs."""

    def comment(self, line: str) -> None:
        """Show a deck's comment or data rows."""

    def say(self, text: str) -> None:
        """Show a command's answer, wrapped to fit."""

    def show(self, text: str) -> None:
        """Show text just as it is laid out."""

    def warn(self, text: str, place: str = "") -> None:
        """Show a warning."""

    def error(self, text: str) -> None:
        """Show why a command has failed."""

    def table(self, table: Table) -> None:
        """Show a table."""

    def picture(self, picture: Picture, stem: str, is_fresh: bool) -> None:
        """Show a picture. If it must go in a file, name that after `stem`; if `is_fresh`, overwrite no other."""

    def live(self, picture: Picture) -> None:
        """Show the structure as it now stands, in place of the last picture that was shown in this way."""

    def progress(self, done: int, total: int | None, text: str = "") -> None:
        """Show how far long work has come. A `done` of -1 clears the display."""

    def busy(self, name: str) -> AbstractContextManager[object]:
        """Show that a command is still at work, if it takes long."""
        return nullcontext()


class Listener(Console):
    """Keeps only the warnings, each with the place where it was first given."""

    speaks = False

    def __init__(self) -> None:
        self.warnings: dict[str, str] = {}

    def warn(self, text: str, place: str = "") -> None:
        self.warnings.setdefault(place or text, f"{place}: {text}" if place else text)
