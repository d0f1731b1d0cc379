"""The load case that a modelling command works on."""

from __future__ import annotations

from dataclasses import replace

from statics.commands.framework.call import Call
from statics.database.record import MAIN, LoadCase, case_part
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.model import cases
from statics.model.model import Model

PLACING = Key("text", "the load case that it belongs to (default: that of the last CASE)")


def begun(call: Call, text: str) -> Model:
    """Return the model at a load case, which is begun if it is new."""
    model = Model(call.database, cases.checked_name(text))
    model.take_up()
    record, name = model.record, model.case_name
    if record.combination(name):
        raise StaticsError(
            f"{name} is a combination, which has no loads of its own.",
            f"Name one of its cases. RECALL CASE={name} makes it the current one.",
        )
    if record.case(name):
        return model
    if record.cases[0].has_loads and not record.has_named_cases:
        call.say(f"The loads that were given before are in case {MAIN}.")
    model.revise_case()
    if not record.cases[0].has_loads and record.current_case == MAIN:
        model.revise(current_case=name)
    if call.command.name != "CASE":
        call.say(f"Case {name} is new.")
    return model


def placed(call: Call) -> Model:
    """Return the model at the case of a load: that of CASE=, or else that of the last CASE."""
    return begun(call, call.keys["CASE"]) if call.keys["CASE"] else Model(call.database)


def in_case(model: Model) -> str:
    """Return the words that say which case a load went into, if there are several."""
    return f", in case {model.case_name}" if model.record.has_named_cases else ""


def remove(call: Call, model: Model, text: str) -> None:
    """Take out a load case with its loads, or a combination."""
    name, database = cases.require(model.record, text), call.database
    users = [each.name for each in model.record.combinations if any(part == name for _, part in each.terms)]
    if users:
        raise StaticsError(
            f"{name} is a part of {listed(users)}.",
            f"First give COMBO {users[0]} without it, or REMOVE COMBO {users[0]}.",
        )
    model.take_up()
    case = model.record.case(name)
    for key, table in case.tables.items() if case else ():
        if key != "SELF":
            database.drop(table)
            call.edited.add(table)
    kept = [LoadCase(MAIN) if each is case else each for each in model.record.cases if each is not case or name == MAIN]
    model.revise(cases=tuple(kept), combinations=tuple(each for each in model.record.combinations if each.name != name))
    record = model.record
    model.revise(
        open_case=record.open_case if record.open_case != name else record.cases[-1].name,
        current_case=record.current_case if record.current_case != name else cases.names_in(record)[-1],
    )
    for other, matrix in database.matrices.items():
        if case_part(name) in dict(matrix.sources):
            database.put(other, replace(matrix, lines=()))
    call.say(f"{'Case' if case else 'Combination'} {name} is taken out.")
