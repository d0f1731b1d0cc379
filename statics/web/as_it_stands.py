"""The model as it stands, solved on a copy of the database. Looking at it changes nothing of the student's."""

from __future__ import annotations

from contextlib import suppress

from statics import limits
from statics.analysis.current import case_in, is_case_current
from statics.commands.framework.call import Call
from statics.commands.framework.registry import COMMANDS
from statics.commands.pictures.plot import DRAWN_BY
from statics.commands.shared.pictures import magnitudes_in
from statics.commands.shared.solving import due_steps
from statics.database.matrix import Matrix
from statics.database.store import Database, State
from statics.display.console import Listener
from statics.display.plots.picture import Picture
from statics.display.plots.style import Framing
from statics.errors import StaticsError
from statics.interpreter import Interpreter
from statics.language.sources import Line, Source
from statics.model.model import Model, family_in

# The roles of the results that have a picture of their own.
PICTURED = (*DRAWN_BY, "envelope")


class _Onlooker(Listener):
    draws = True
    drawn: Picture | None = None

    def picture(self, picture: Picture, stem: str, is_fresh: bool) -> None:
        self.drawn = picture


class _Unplaced(Source):
    echoes = False

    def place(self, number: int) -> str:
        return ""


class Scratch:
    """A copy of a database, on which lines can be tried. It writes no files."""

    def __init__(self, state: State | None = None) -> None:
        self.console = _Onlooker()
        self.interpreter = Interpreter(self.console)
        self.interpreter.in_trial, self.interpreter.may_write = True, False
        self.database = self.interpreter.database
        if state:
            self.database.restore(state._replace(log=state.log[: state.logged]))

    def run(self, line: str) -> Call:
        source = _Unplaced("", [line])
        return self.interpreter.execute(source.next() or Line("", "", 1), source)

    def picture(self, line: str, framing: Framing | None) -> Picture:
        self.console.drawn, self.console.framing = None, framing
        self.run(line)
        assert self.console.drawn
        return self.console.drawn

    def take_warnings(self) -> list[str]:
        warnings, self.console.warnings = self.console.warnings, {}
        return list(warnings.values())


class AsItStands:
    def __init__(self, state: State, version: int = 0) -> None:
        self.version = version  # it grows with each change of the database
        self.own = Database()  # just as the student has it
        self.own.restore(state)
        self.state = state
        self._solved: Scratch | None = None
        self.refusal: StaticsError | None = None  # why it cannot be solved
        self.is_unbuilt = False  # its tables cannot be made with the variables as they are
        self.warnings: list[str] = []
        self.warnings_of: dict[str, list[str]] = {}  # those from making a result again, by its name
        self.remarks: list[str] = []  # what the solution assumes

    def solve(self) -> Scratch:
        """Return the copy, solved if it can be, and with its tables following their variables in any case."""
        self._solved = self._solved or self._solved_afresh()
        return self._solved

    def _solved_afresh(self) -> Scratch:
        scratch = Scratch(self.state)
        if family_in(self.own) is None or _is_solved(self.own):
            return scratch
        try:
            if len(Model(self.own).members) > limits.FOLLOWED_MEMBERS:
                raise StaticsError(
                    f"With more than {limits.FOLLOWED_MEMBERS:,} members, it is solved only when you ask.",
                    "",
                    "ANALYSE",
                )
            self.remarks = list(dict.fromkeys(scratch.run("ANALYSE").remarks))
        except StaticsError as error:
            self.refusal = error
            try:
                call = Call(scratch.interpreter, COMMANDS["REDO"], Line("REDO", "", 1), Source("", []), "")
                due_steps.renew_tables(call)
            except StaticsError:
                scratch.database.restore(self.state)
                self.is_unbuilt = True
        self.warnings = scratch.take_warnings()
        return scratch

    def matrix(self, name: str) -> Matrix:
        """Return a matrix as it would now be, if that is quickly found, and otherwise as it is."""
        own = self.own.get(name)
        if not self.own.change(own):
            return own
        scratch = self.solve()
        if (
            own.role in PICTURED
            and not self.refusal
            and (old := scratch.database.find(name))
            and scratch.database.change(old)
        ):
            with suppress(StaticsError):
                scratch.run(f"REDO {name}")
                self.warnings_of[name] = scratch.take_warnings()
        fresh = scratch.database.find(name)
        return fresh if fresh and not scratch.database.change(fresh) else own


def _is_solved(database: Database) -> bool:
    if case := case_in(database):
        is_moved_on = database.change(case.matrix) or database.first_changed(database.current.case_state)
        return is_case_current(database) and not is_moved_on
    peaks = magnitudes_in(database)
    return bool(peaks) and not database.change(*map(database.get, peaks))
