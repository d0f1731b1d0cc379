"""The database: every matrix by name, the commands that made them, and the earlier states for UNDO."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from statics import limits
from statics.database import contents, staleness
from statics.database.footprint import bytes_only_in
from statics.database.matrix import ASIDE, Matrix, Sources, array_name
from statics.database.record import ModelRecord
from statics.errors import StaticsError, did_you_mean, shortened, size
from statics.language.units import Units
from statics.language.values import whole
from statics.mechanics.numerics.arrays import Floats

# The textbook's other names for the arrays that the program defines.
DISPLACEMENT_NAMES = {"R": "R0", "RO": "R0"}
OTHER_NAMES = {**DISPLACEMENT_NAMES, "LD": "LO"}
MADE_BY = {
    "EQ": "The equilibrium command (such as GRIDEQ) makes it.",
    "AE": "The equilibrium command (such as GRIDEQ) makes it.",
    "LO": "The load command (such as GRIDLD) makes it.",
    "MS": "The member stiffness command (such as GRMSTF) makes it.",
    "KA": "The structure stiffness command (such as GRGSTF) makes it.",
    "R0": "The force command makes it once the member stiffness is known (GRMSTF, BMMSTF, TRMSTF or FRMSTF).",
}
# In the log, what follows this is a deck that the command ran, and that no file holds.
APPENDIX = "\nRETURN"


@dataclass(frozen=True, eq=False, repr=False)
class Settings:
    """The student's choices for all that is read and shown."""

    units: Units | None = None
    text_size: float = 1.0  # of the lettering in pictures, as a multiple of the usual
    sagging_above: bool = False  # moments are drawn on the compression side, as American books do
    student: str = ""  # the number, as it was typed, from which exercises draw their values


@dataclass(frozen=True, eq=False, repr=False)
class Current:
    """All that the database holds beside its matrices."""

    stiffness: str = ""  # the name of the member stiffness that was last made or used
    case: Matrix | None = None  # a result of the load case last solved, as it was made
    case_state: Sources = ()  # the state of the model when that case became current
    model: ModelRecord = field(default_factory=ModelRecord)
    settings: Settings = Settings()


class State(NamedTuple):
    matrices: dict[str, Matrix]
    current: Current
    log: list[str]  # may have grown since; `logged` of its lines belong to this state
    logged: int


class UndoStep(NamedTuple):
    """What UNDO goes back to."""

    state: State
    line: str
    held: int  # the bytes that only this step keeps alive


class Database:
    def __init__(self) -> None:
        # The dictionary is replaced, never changed, so a state is only a reference to it.
        self.matrices: dict[str, Matrix] = {}
        self.current = Current()
        self.log: list[str] = []
        self.history: list[UndoStep] = []
        # Most often nothing at all is out of date, which is quickly told and need be told only once.
        self._judged, self._has_changes = (self.matrices, self.model), False

    @property
    def names(self) -> list[str]:
        return list(self.matrices)

    @property
    def model(self) -> ModelRecord:
        return self.current.model

    @property
    def settings(self) -> Settings:
        return self.current.settings

    @property
    def units(self) -> Units | None:
        return self.settings.units

    def state(self) -> State:
        return State(self.matrices, self.current, self.log, len(self.log))

    def restore(self, state: State) -> None:
        self.matrices, self.current = state.matrices, state.current
        self.log = state.log if len(state.log) == state.logged else state.log[: state.logged]

    def differs_from(self, state: State) -> bool:
        return self.matrices is not state.matrices or self.current is not state.current

    def hold(self, **parts: Any) -> None:
        """Change what is current. The parts are those of `Hand`."""
        self.current = replace(self.current, **parts)

    def revise(self, **parts: Any) -> None:
        """Change the model's record. The parts are those of `ModelRecord`."""
        self.hold(model=replace(self.model, **parts))

    def clear(self) -> None:
        self.matrices, self.current = {}, Current(settings=replace(self.settings, units=None))

    def remember(self, before: State, line: str) -> None:
        """Add a step for UNDO. The oldest go when there are too many or they hold too much, but never the latest."""
        steps = [
            *self.history[1 - limits.UNDO_STEPS :],
            UndoStep(before, line, bytes_only_in(before.matrices, self.matrices)),
        ]
        while len(steps) > 1 and sum(step.held for step in steps) > limits.UNDO_BYTES:
            del steps[0]
        self.history = steps

    def transcript(self) -> list[str]:
        """Return the log as the lines of a deck, with the decks that it runs at the end."""
        parts = [entry.partition(APPENDIX + "\n") for entry in self.log]
        appended = list(dict.fromkeys(deck for _, _, deck in parts if deck))
        return [*(line for line, _, _ in parts), *(["RETURN"] if appended else []), *appended]

    def resolve(self, name: str) -> str:
        other = self.own(OTHER_NAMES[name]) if name in OTHER_NAMES else name
        return other if name not in self.matrices and other in self.matrices else name

    def is_variable(self, name: str) -> bool:
        return name in self.matrices and self.matrices[name].is_variable

    def own(self, name: str) -> str:
        """Return the name under which the model keeps an array, such as M or AE. A variable may have taken that."""
        return name + ASIDE if self.is_variable(name) and self.model.is_modelled else array_name(self.matrices, name)

    def array_name(self, name: str) -> str:
        return array_name(self.matrices, name)

    def spare_name(self, usual: str, role: str = "") -> str:
        """Return the name for a result that the student has not named. It takes the place only of an earlier result."""
        while (old := self.matrices.get(usual)) and (
            old.is_variable
            or old.table not in ("", "SEC")
            or old.command in ("", "LOADR", "LOADI", "LOADREC", "DUP")
            # Other results are recalled from a time history, and would be lost with it.
            or (old.role == "time history" and role != old.role)
        ):
            usual += ASIDE
        return usual

    def adopt_units(self, units: Units, value: str) -> Units:
        self.hold(settings=replace(self.settings, units=units))
        return units

    def answer(self, function: str, arguments: list[str]) -> float:
        raise StaticsError(f"{function}() cannot be used here.", "Give its value to a variable with SET, and use that.")

    def has(self, name: str) -> bool:
        return self.find(name) is not None

    def find(self, name: str) -> Matrix | None:
        return self.matrices.get(self.resolve(name))

    def get(self, name: str, advice: str = "") -> Matrix:
        if matrix := self.find(name):
            return matrix
        advice = advice or MADE_BY.get(
            OTHER_NAMES.get(name, name), "LIST shows the matrices, and LOADR or SET makes one."
        )
        is_word = name.isalpha() and len(name) > 2
        cause = (
            f"Nothing is called {shortened(name)}: no matrix or variable has that name."
            if is_word
            else f"There is no matrix {name}."
        )
        raise StaticsError(cause, did_you_mean(name, self.names) + advice)

    def put(self, name: str, matrix: Matrix) -> None:
        self.matrices = {**self.matrices, name: matrix}

    def drop(self, name: str) -> None:
        if name in self.matrices:
            self.matrices = {other: matrix for other, matrix in self.matrices.items() if other != name}

    def lookup(self, name: str, place: tuple[float, float] | None) -> Floats:
        """Give values their matrices and terms."""
        matrix = self.get(name)
        if place is None:
            return contents.dense(matrix.content, name)
        row, column = (whole(index, f"An index of {name}") for index in place)
        if not (1 <= row <= matrix.shape[0] and 1 <= column <= matrix.shape[1]):
            raise StaticsError(
                f"{name} is {size(matrix.shape)}, so it has no term ({row},{column}).", "Indices start at 1."
            )
        if isinstance(matrix.content, np.ndarray):
            return matrix.content[row - 1 : row, column - 1 : column]
        return contents.part(matrix.content, np.array([row - 1]), np.array([column - 1]))

    def change(self, *matrices: Matrix) -> staleness.Change | None:
        """Tell whether any of these matrices is out of date."""
        if self._judged[0] is not self.matrices or self._judged[1] is not self.model:
            self._judged = self.matrices, self.model
            self._has_changes = staleness.has_changes(self.matrices, self.model, self.matrices.values())
        if not (self._has_changes or staleness.has_changes(self.matrices, self.model, matrices)):
            return None
        return staleness.change(self.matrices, self.model, *matrices)

    def first_changed(self, state: Sources) -> str:
        """Return the first thing in a state of the model that has changed since, if any has."""
        return next(iter(staleness.changed(self.matrices, self.model, state)), "")

    def outlived(self, matrix: Matrix) -> str:
        """For a copy, or what is made from one: return what has changed in the structure that it is of, if anything."""
        waiting, seen = [matrix], set[str]()
        while waiting:
            each = waiting.pop()
            # All stages but the last are meant to be of earlier structures, so a sum of stages answers for itself.
            is_staged = each.command == "STAGES"
            if (is_staged or not each.lines) and (changed := self.first_changed(each.basis)):
                return changed
            names = [] if is_staged else [name for name, _ in each.sources if name in self.matrices]
            waiting += [self.matrices[name] for name in names if name not in seen]
            seen.update(names)
        return ""
