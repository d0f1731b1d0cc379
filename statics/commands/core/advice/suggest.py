"""The line to suggest for each step of an analysis: the student's own, with its names and keys, if there is one."""

from __future__ import annotations

import numpy as np

from statics.commands.core.families import WORDS, Words
from statics.commands.core.hand import analysis_in, case_in
from statics.commands.core.model import steplines
from statics.commands.core.model.steplines import EQUILIBRIUM, FORCES, LOADS, MEMBERS, names_of
from statics.database.matrix import Matrix
from statics.database.staleness import changed_sources
from statics.database.store import Database
from statics.language.lines import first_word, keys_of
from statics.mechanics.model.structure import Structure


def model_names(database: Database, family: Words) -> list[str]:
    """Return what the student calls the nodes, the members and the supports."""
    tables = steplines.tables_of(database, family, EQUILIBRIUM)
    return [tables[key] for key in "ABC"]


def equilibrium(database: Database, family: Words) -> str:
    return steplines.line_of(database, family, EQUILIBRIUM)


def loads(database: Database, family: Words) -> str:
    if steplines.tables_of(database, family, LOADS):
        return steplines.line_of(database, family, LOADS)
    return f"LOADR E (the loads), then {steplines.line_of(database, family, LOADS, {'E': 'E'})}"


def earlier_members(database: Database, family: Words) -> Matrix | None:
    return next(map(database.get, steplines.results_of(database, family, MEMBERS)), None)


def members(database: Database, structure: Structure, name: str | None = None) -> str:
    family, made = WORDS[structure.family.noun], database.find(name or "")
    if made and first_word(made.origin) == family.members:
        return (made.lines or (made.origin,))[0]
    line = steplines.line_of(database, family, MEMBERS)
    first = f"LOADR IN ({' '.join(structure.family.properties)}), then " * (
        "IN" not in steplines.tables_of(database, family, MEMBERS)
    )
    return first + (line.replace(" MS", f" {name}", 1) if name else line)


def stiffness(database: Database, family: Words, name: str) -> str:
    made = database.find("KA")
    if made and first_word(made.origin) == family.stiffness and names_of(made.origin, "EQ MS K")[1] == name:
        return made.origin
    return f"{family.stiffness} EQ {name} K"


def forces(database: Database, family: Words) -> str:
    """Repeat the names that these loads were last solved under. Other loads must not take a kept case's names."""
    loads, cases = database.find("LO"), [m for m in reversed(database.matrices.values()) if m.loads]
    last = case_in(database)
    cases = [
        case for case in (last.matrix if last else None, *cases) if case and first_word(case.origin) == family.forces
    ]
    for case in cases:
        is_same_line = loads and case.loads and case.loads.lines[:1] == loads.lines[:1]
        # A table that has been typed afresh, and not just edited, may well hold the next case.
        retyped = (
            [database.get(name) for name in changed_sources(database.matrices, case.loads) if database.find(name)]
            if case.loads
            else []
        )
        if is_same_line and all(table.edited or table.link for table in retyped) and _has_same_supports(database, case):
            return (case.lines or (case.origin,))[0]
    keys = keys_of(steplines.line_of(database, family, FORCES))
    # CASES= would stand in place of these loads.
    keys = {key: text for key, text in keys.items() if "CASES" not in keys or key not in ("CASES", "FACTOR")}
    return steplines.with_keys(" ".join([family.forces, *family.results]), keys)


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
