"""The line to suggest for each step of an analysis: the student's own, with its names and keys, if there is one."""

from __future__ import annotations

import numpy as np

from statics.commands.core.families import WORDS, Words
from statics.commands.core.hand import analysis_in
from statics.database.matrix import Matrix
from statics.database.staleness import changed_sources
from statics.database.store import Database
from statics.language.lines import first_word, words
from statics.mechanics.model.structure import Structure
from statics.mechanics.solving.system import System


def is_companion(database: Database, name: str, nodes: str) -> bool:
    """Tell whether the generator that made these nodes also made this matrix."""
    companion, made = database.find(name), database.find(nodes)
    return bool(companion and made and made.role in WORDS and companion.origin == made.origin)


def keys_of(line: str) -> dict[str, str]:
    return {word.key: word.text.upper() for word in words(line) if word.key}


def names_of(line: str, defaults: str) -> list[str]:
    """Return the matrices that a line names, with the defaults for those left out."""
    typed = [name.upper() for word in words(line)[1:] if not word.key for name in word.parts if name]
    return [*typed, *defaults.split()[len(typed) :]]


def made_by(database: Database, command: str, *names: str) -> Matrix | None:
    """Return the first of these matrices that a command made, if all that it was made from is still there."""
    for matrix in filter(None, map(database.find, names)):
        if first_word(matrix.origin) == command and all(name in database.matrices for name, _ in matrix.sources):
            return matrix
    return None


def _by_role(database: Database, role: str) -> list[str]:
    return [name for name, matrix in reversed(database.matrices.items()) if matrix.role == role]


def model_names(database: Database, family: Words) -> list[str]:
    """Return what the student calls the nodes, the members and the supports."""
    made = made_by(database, family.equilibrium, "EQ", "AE")
    return names_of(made.origin if made else family.equilibrium, "A B C")


def equilibrium(database: Database, family: Words, names: list[str] | None = None) -> str:
    made, names = made_by(database, family.equilibrium, "EQ", "AE"), names or model_names(database, family)
    nodes, members = database.find(names[0]), database.find(names[1])
    if made and isinstance(made.link, System) and names == model_names(database, family):
        is_example = nodes and members and nodes.role in WORDS and members.origin == nodes.origin
        # Hinges that were typed for one structure say nothing of another example.
        if not (is_example and members and members.stamp != dict(made.sources).get(names[1])):
            wants_hinges = is_companion(database, "HINGES", names[0]) and "H" not in keys_of(made.origin)
            return made.origin + " H=HINGES" * wants_hinges
    return " ".join([family.equilibrium, *names]) + " H=HINGES" * is_companion(database, "HINGES", names[0])


def loads(database: Database, family: Words) -> str:
    if made := made_by(database, family.loads, "LO"):
        return made.origin
    start = f"{family.loads} {model_names(database, family)[1]}"
    named = [name for name in family.load_names.split()[1:] if database.find(name)]
    if not named:
        return f"LOADR E (the loads), then {start} E"
    return f"{start} E F C=0 D=1" if named == ["F"] else f"{start} {' '.join(named)}"


def earlier_members(database: Database, family: Words) -> Matrix | None:
    return made_by(database, family.members, *_by_role(database, "MS"))


def members(database: Database, structure: Structure, name: str | None = None) -> str:
    family = WORDS[structure.family.noun]
    if made := made_by(database, family.members, name) if name else earlier_members(database, family):
        return made.origin
    nodes, table = model_names(database, family)[:2]
    sections = next((each for each, matrix in database.matrices.items() if matrix.meaning == "sections"), "")
    given = "IN" if database.find("IN") else sections
    first = "" if given else f"LOADR IN ({' '.join(structure.family.properties)}), then "
    springs = " K=SPRINGS" * is_companion(database, "SPRINGS", nodes)
    return f"{first}{family.members} {table} {given or 'IN'} {name or 'MS'}{springs}"


def stiffness(database: Database, family: Words, name: str) -> str:
    made = made_by(database, family.stiffness, "KA")
    if made and names_of(made.origin, "EQ MS K")[1] == name:
        return made.origin
    return f"{family.stiffness} EQ {name} K"


def forces(database: Database, family: Words) -> str:
    """Repeat the names that these loads were last solved under. Other loads must not take a kept case's names."""
    loads, cases = database.find("LO"), [m for m in reversed(database.matrices.values()) if m.loads]
    cases = [case for case in (database.hand.case, *cases) if case and first_word(case.origin) == family.forces]
    for case in cases:
        is_same_line = loads and case.loads and case.loads.lines[:1] == loads.lines[:1]
        # A table that has been typed afresh, and not just edited, may well hold the next case.
        retyped = [database.get(name) for name in changed_sources(database.matrices, case.loads)] if case.loads else []
        if is_same_line and all(table.edited or table.link for table in retyped) and _has_same_supports(database, case):
            return case.origin
    return f"{family.forces} {' '.join(family.results)}"


def _has_same_supports(database: Database, case: Matrix) -> bool:
    """Other supports or members may be the next stage of construction."""
    hand = analysis_in(database)
    parts = ("supports", "ends")
    return bool(hand) and all(
        np.array_equal(getattr(hand and hand.structure, p), getattr(case.link.structure, p)) for p in parts
    )


def is_geometry_meant(database: Database, structure: Structure) -> bool:
    """Tell whether the student has said, with CHECK=0, that a structure's odd geometry is no slip."""
    hand = analysis_in(database)
    is_own = hand and hand.structure.same_as(structure)
    return bool(hand and is_own and keys_of(hand.equilibrium.matrix.origin).get("CHECK", "1") != "1")
