"""Plastic limits and masses from PROPERTY. COLLAPSE and MODES read them, and the elastic steps do not."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.editing import member_tables, phrases
from statics.commands.shared.editing.phrases import wrote
from statics.database import record
from statics.errors import StaticsError, plural, runs
from statics.language.units import Dimension
from statics.mechanics.numerics.arrays import Floats
from statics.model import state
from statics.model.model import Model
from statics.model.tables import TABLES

_PHRASES = {
    "MP": "a plastic moment of {}",
    "NP": "limits of {} in tension and {} in compression",
    "RHO": "a mass per length of {}",
    "MASS": "a mass of {}",
}


def table_for(call: Call, key: str) -> str:
    """Return the table that a key names, or else the model's own."""
    own = call.database.model.tables.get(key, "")
    if call.keys[key] and own and call.keys[key] != own:
        call.say(f"{key}={call.keys[key]} is used in place of the {TABLES[key].caption} that PROPERTY put in {own}.")
    if not call.keys[key]:
        call.follow(state.stamped(call.database, [record.LIMITS_AND_MASSES]))
    return str(call.keys[key] or (own if call.database.find(own) else ""))


def _whom(key: str, numbers: list[int]) -> str:
    if key != "MASS":
        return phrases.whom(numbers)
    return f"node{plural(len(numbers))} {runs(sorted(numbers))}" if numbers else "every node"


def _said(call: Call, key: str, row: Floats) -> str:
    unit = next(iter(TABLES[key].units.values()))
    assert isinstance(unit, Dimension)
    return _PHRASES[key].format(*(phrases.amount(value, call.units, unit) for value in row[1:]))


def described(call: Call, model: Model, key: str) -> list[str]:
    """Return a line for each row of a table, for MODEL."""
    rows = model.rows(key)
    rest = "every other member" if len(rows) > 1 else "every member"
    return [f"{_whom(key, [int(row[0])]) if row[0] else rest}: {_said(call, key, row)}" for row in rows]


def give(call: Call, model: Model, key: str) -> None:
    """With no members named, a row of member 0 serves all."""
    family, numbers = model.family, call.keys["NODE" if key == "MASS" else "MEMBER"] or []
    model.require(TABLES[key].owner, numbers)
    if (key == "MP" and not family.bends) or (key == "NP" and "N" not in family.forces):
        raise StaticsError(
            f"The members of a {model.commands.noun} carry no {'moment' if key == 'MP' else 'axial force'}, so {key}= "
            "has no meaning.",
            f"Use {'NP' if key == 'MP' else 'MP'}=.",
        )
    table = model.rows(key)
    new = np.zeros((len(numbers or [0]), table.shape[1]))
    new[:, 0], new[:, 1:] = numbers or 0, call.keys[key]
    table = np.vstack([table[~np.isin(table[:, 0], numbers) & bool(numbers)], new])
    if not numbers:
        model.set_default(key, None)
    where = wrote(model.write(call, key, table), range(len(table) - len(new), len(table)))
    call.say(f"{where}, for {_whom(key, numbers)}: {_said(call, key, new[0])}.")


def remove(call: Call, model: Model, key: str, numbers: list[int]) -> None:
    model.require(TABLES[key].owner, numbers)
    what = f"{TABLES[key].caption} for {_whom(key, numbers)}"
    if not (name := member_tables.take_out(call, model, key, numbers)):
        raise StaticsError(f"There are no {what}.", f"PROPERTY {key}= gives them.")
    call.say(f"The {what} are taken out of {name}.")
