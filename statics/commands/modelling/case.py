"""CASE and COMBO: the model's load cases, and their combinations."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.registry import command
from statics.commands.framework.samples import TWO_CASES
from statics.commands.shared.editing import case_names
from statics.database.record import Combination
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.language.values import evaluate
from statics.model import cases
from statics.model.model import Model


@command(
    "CASE name",
    MODELLING,
    "Begin a load case, or go back to one. The loads and settlements that follow belong to it.",
    keys={"PATTERN": Key("flag", "1 lets each member's loads in it be on or off, as live load is")},
    details="Cases have names of their own, so case E is not matrix E. CASE= on FORCE or SETTLE places just that one "
    "load. With PATTERN=1, an envelope takes the worst pattern at every section; the loads on each node are on or off "
    "in the same way. Loads that were given before any CASE are in case MAIN. REMOVE CASE takes one out.",
    terms={
        "CASE D begins a load case, and the loads that follow belong to it.": "load case, dead load, live load, "
        "imposed load, permanent load, variable load, permanent action, variable action, superimposed dead load, DL, "
        "LL, multiple load cases",
        "CASE L PATTERN=1 lets each member's loads be on or off, and ENVELOPE takes the worst.": "pattern loading, "
        "checkerboard loading, chequerboard loading, alternate spans, adjacent spans, skip loading, "
        "load arrangement, live load pattern",
    },
    example=f"{TWO_CASES}\nANALYSE\nPLOT MOMENT CASE=D",
)
def case(call: Call) -> None:
    model = case_names.begun(call, call.names[0])
    name, is_pattern = model.case_name, call.keys["PATTERN"]
    if is_pattern is not None:
        model.revise_case(is_pattern=is_pattern)
    model.revise(open_case=name, current_case=name)
    pattern = " Each member's loads in it may be on or off." if model.case.is_pattern else ""
    call.say(f"The loads that follow belong to case {name}.{pattern}")


@command(
    "COMBO name sum...",
    MODELLING,
    "Make a load combination: a sum of load cases, each times a factor, as in COMBO U 1.35D+1.5L.",
    details="A combination is a recipe, so it follows every change to its cases and to the structure. Write 0.9*D - W "
    "or 1.2D+1.6(L+0.5S) if you like. In 1.0E, E is a case and no exponent. A variable needs a *, as in PSI*L. Where "
    "superposition does not hold, ANALYSE solves each combination by itself, under its factored loads. To change one, "
    "give it again; REMOVE COMBO takes it out.",
    terms={
        "COMBO U 1.35D+1.5L adds up load cases, with the factors that you give.": "load combination, combination, "
        "factored load, partial factor, partial safety factor, load factor, ULS, SLS, ultimate limit state, "
        "serviceability limit state, limit state, LRFD, ASD, combination of actions, design load, service load, "
        "combine load cases",
    },
    example=f"{TWO_CASES}\nCOMBO U1 1.35D+1.5L\nCOMBO U2 1.0D\nANALYSE\nENVELOPE ME CASE=U1,U2\nPLOT ME",
)
def combo(call: Call) -> None:
    model, name = Model(call.database), cases.checked_name(call.names[0])
    model.take_up()
    record = model.record
    if record.case(name):
        raise StaticsError(f"{name} is a load case already.", "Give the combination a name of its own, such as U1.")

    def variable(word: str) -> float:
        if not call.database.find(word):
            raise StaticsError(f"There is no load case or variable {word}.", "MODEL lists the cases.")
        return evaluate(word, call)

    combination = Combination(name, cases.parsed(" ".join(call.names[1:]), record, variable))
    if any(name in cases.parts_of(record, part) for _, part in combination.terms):
        raise StaticsError(f"Combination {name} would be a part of itself.", "Write it as a sum of load cases.")
    parts = [part for _, part in combination.terms]
    if twice := next((part for part in parts if parts.count(part) > 1), None):
        call.warn(f"{twice} stands more than once in {name}, so its factors add up.")
    again = ", in place of the earlier one" if record.combination(name) else ""
    combinations = {each.name: each for each in record.combinations} | {name: combination}
    model.revise(combinations=tuple(combinations.values()), current_case=name)
    call.say(f"Combination {name} = {cases.formula(combination)}{again}.")
