"""The solutions of the model's load cases, kept for as long as each is of the model as it stands.

They follow from the database, so they are not saved with it, and UNDO need not know of them.
"""

from __future__ import annotations

from statics.database.matrix import Sources
from statics.mechanics.results.envelope import Pattern
from statics.mechanics.results.solution import Solution
from statics.mechanics.solving.system import System


class SolvedCases:
    def __init__(self) -> None:
        self._system: System | None = None
        self._solutions: dict[str, tuple[Sources, Solution]] = {}
        self.patterns: dict[Solution, Pattern] = {}  # by the solution of the whole case

    def find(self, system: System, name: str, state: Sources) -> Solution | None:
        known = self._solutions.get(name) if system is self._system else None
        return known[1] if known and known[0] == state else None

    def keep(self, system: System, name: str, state: Sources, solution: Solution) -> None:
        if system is not self._system:
            self._system, self._solutions, self.patterns = system, {}, {}
        if name in self._solutions:
            self.patterns.pop(self._solutions[name][1], None)
        self._solutions[name] = state, solution
