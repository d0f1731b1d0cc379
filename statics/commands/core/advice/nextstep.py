"""The line that carries the analysis on."""

from __future__ import annotations

from collections.abc import Iterator

from statics.commands.core import current
from statics.commands.core.advice import suggest
from statics.commands.core.call import shown
from statics.commands.core.families import WORDS, Words, words_for
from statics.database.matrix import Matrix
from statics.database.store import Database
from statics.mechanics.solving.system import System


def family_in_hand(database: Database) -> Words | None:
    nodes, system = database.find("A"), current.statics_of(database)
    if nodes and nodes.role in WORDS:
        return WORDS[nodes.role]
    return words_for(system.structure) if system else None


def next_step(database: Database) -> str:
    """Return the line that carries the analysis on."""
    words, system = family_in_hand(database), current.statics_of(database)
    if words is None:
        if missing := [name for name in "ABC" if not database.find(name)]:
            typed = {"A": "LOADR A R= C= (nodes)", "B": "LOADI B R= C=3 (members)", "C": "LOADI C R= C=2 (supports)"}
            return typed[missing[0]] if len(missing) < 3 else "GRIDEX, BEAMEX, TRUSEX or FRAMEX; or SUBMIT G4; or HELP"
        return "GRIDEQ, BEAMEQ, TRUSEQ or FRAMEQ A B C"
    for matrix, line in _steps(database, words, system):
        change = database.change(matrix) if matrix else None
        # An input that follows a variable comes first.
        if change and change.stale[0].lines and not change.stale[0].link:
            return shown(change.stale[0].lines[0])
        if matrix is None or change:
            return line
    solved = database.get(current.SOLUTION)
    results = [name for name in database.names if database.get(name).link is solved.link]
    reactions = [name for name in results[1:] if database.get(name).role == "S"]
    if not results:
        return suggest.forces(database, words)
    plot = " ".join([words.plot, *suggest.model_names(database, words)[:2], results[0]])
    return f"PRINT {' '.join([results[0], *reactions[:1]])}, or {plot}"


def _steps(database: Database, words: Words, system: System | None) -> Iterator[tuple[Matrix | None, str]]:
    """Yield what each step of the analysis has made for this structure, if anything, and the line that makes it."""
    yield database.find(current.equilibrium_name(database) or ""), suggest.equilibrium(database, words)
    assert system
    structure, words = system.structure, words_for(system.structure)
    name, loads = current.stiffness_name(database, structure), database.find("LO")
    earlier = suggest.earlier_members(database, words)
    if name or (earlier and earlier.link.structure.members == structure.members):
        yield database.find(name or ""), suggest.members(database, structure, name)
    if name and system.degree:
        yield current.factorised(database, structure), suggest.stiffness(database, words, name)
    is_left_over = loads and loads.role == "LO" and not loads.link.structure.same_as(structure)
    yield None if is_left_over else loads, suggest.loads(database, words)
    if system.degree and not name:
        yield None, suggest.members(database, structure)
    yield database.find(current.SOLUTION), suggest.forces(database, words)
