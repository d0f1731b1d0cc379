"""Plastic limits and masses that are given in words. COLLAPSE and MODES read them, and the elastic steps do not."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.model import asbuilt, phrases
from statics.commands.core.model.draft import Draft, runs, wrote
from statics.commands.core.model.modeltables import KINDS, spread
from statics.commands.core.model.steplines import IN_WORDS
from statics.database import contents
from statics.database.labels import named
from statics.database.matrix import Matrix, stamp_of
from statics.database.store import Database
from statics.errors import StaticsError, listed
from statics.language.units import FORCE, LENGTH, MASS, MOMENT
from statics.mechanics.numerics.arrays import Floats

# By key: the table's name, its columns, and what they measure.
TABLES = {
    "MP": ("MPS", "member Mp", MOMENT),
    "NP": ("NPS", "member tension compression", FORCE),
    "RHO": ("RHOS", "member mass", MASS.times(LENGTH, -1)),
    "MASS": ("MASSES", "node mass", MASS),
}
_PHRASES = {
    "MP": "a plastic moment of {}",
    "NP": "limits of {} in tension and {} in compression",
    "RHO": "a mass per length of {}",
    "MASS": "a mass of {}",
}


def name_in(database: Database, key: str) -> str:
    """Return the name of the table that was given in words, if there is one."""
    matrix = database.find(name := TABLES[key][0])
    return name if matrix and matrix.role == IN_WORDS else ""


def table_for(call: Call, key: str) -> str:
    """Return the table that a key names, or else the one that was given in words."""
    own = name_in(call.database, key)
    if own and call.keys[key] and call.keys[key] != own:
        call.say(f"{key}={call.keys[key]} is used in place of the {KINDS[key].meaning} that PROPERTY put in {own}.")
    return str(call.keys[key] or own)


def _rows(database: Database, key: str) -> Floats:
    name, layout, _ = TABLES[key]
    matrix, width = database.find(name), len(layout.split())
    if matrix and not (name_in(database, key) and matrix.shape[1] == width):
        raise StaticsError(
            f"{name} is a matrix of yours, but PROPERTY keeps the {KINDS[key].meaning} there.",
            f"Give it another name, as with DUP {name} {name}1, and DELETE {name}.",
        )
    return np.array(contents.dense(matrix.content, name)) if matrix else np.zeros((0, width))


def _write(call: Call, key: str, values: Floats) -> str:
    (name, layout, _), database = TABLES[key], call.database
    call.edited.add(name)
    database.hold(is_in_words=True)
    if len(values):
        start = database.find(name) or Matrix(values, KINDS[key].meaning, role=IN_WORDS, origin=call.origin)
        database.put(name, replace(start, content=values, columns=named(*layout.split()), stamp=stamp_of(values)))
    else:
        database.drop(name)
    return name


def _whom(key: str, numbers: list[int]) -> str:
    if key != "MASS":
        return asbuilt.whom(numbers)
    return f"node{'s' * (len(numbers) > 1)} {runs(sorted(numbers))}" if numbers else "every node"


def _said(call: Call, key: str, row: Floats) -> str:
    return _PHRASES[key].format(*(phrases.amount(value, call.units, TABLES[key][2]) for value in row[1:]))


def described(call: Call, key: str) -> list[str]:
    """Return a line for each row of a table, for MODEL."""
    rows = _rows(call.database, key) if name_in(call.database, key) else np.zeros((0, 1))
    rest = "every other member" if len(rows) > 1 else "every member"
    return [f"{_whom(key, [int(row[0])]) if row[0] else rest}: {_said(call, key, row)}" for row in rows]


def give(call: Call, draft: Draft, key: str) -> None:
    """With no members named, a row of member 0 serves all."""
    family, numbers = draft.family, call.keys["NODE" if key == "MASS" else "MEMBER"] or []
    draft.require(KINDS[key].noun, numbers)
    if (key == "MP" and not family.bends) or (key == "NP" and "N" not in family.forces):
        raise StaticsError(
            f"The members of a {draft.words.noun} carry no {'moment' if key == 'MP' else 'axial force'}, so {key}= has "
            "no meaning.",
            f"Use {'NP' if key == 'MP' else 'MP'}=.",
        )
    table = _rows(call.database, key)
    # What was found before there was such a table does not follow it.
    role, maker = ("collapse", "COLLAPSE") if key in ("MP", "NP") else ("vibration", "MODES")
    if not len(table) and (old := [name for name, each in call.database.matrices.items() if each.role == role]):
        call.warn(f"What is in {listed(old)} was found without these {KINDS[key].meaning}. Run {maker} again.")
    new = np.zeros((len(numbers or [0]), table.shape[1]))
    new[:, 0], new[:, 1:] = numbers or 0, call.keys[key]
    table = np.vstack([table[~np.isin(table[:, 0], numbers) & bool(numbers)], new])
    where = wrote(_write(call, key, table), range(len(table) - len(new), len(table)))
    call.say(f"{where}, for {_whom(key, numbers)}: {_said(call, key, new[0])}.")


def remove(call: Call, draft: Draft, key: str, numbers: list[int]) -> None:
    draft.require(KINDS[key].noun, numbers)
    table = spread(_rows(call.database, key), draft.members) if numbers else _rows(call.database, key)
    gone, what = np.isin(table[:, 0], numbers) | (not numbers), f"{KINDS[key].meaning} for {_whom(key, numbers)}"
    if not gone.any():
        raise StaticsError(f"There are no {what}.", f"PROPERTY {key}= gives them.")
    call.say(f"The {what} are taken out of {_write(call, key, table[~gone])}.")
