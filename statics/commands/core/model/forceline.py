"""The keys of the force command that stay in force: how ANALYSE changes them, and how they follow a renumbering."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from statics.commands.core import current
from statics.commands.core.call import Call
from statics.commands.core.families import STEP_OF, WORDS
from statics.commands.core.forcekeys import force_keys
from statics.commands.core.hand import case_in
from statics.commands.core.model import steplines
from statics.commands.core.model.draft import Draft
from statics.commands.core.model.steplines import FORCES, LISTS, MEANINGS
from statics.errors import StaticsError, listed
from statics.language.lines import first_word, keys_of
from statics.language.signature import number_list
from statics.language.values import evaluate
from statics.mechanics.model.loading import Loading
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.tolerances import SAME

KEYS = force_keys(WORDS["frame"].family) | force_keys(WORDS["truss"].family)
# The order of analysis that each of these keys goes with.
_ORDERS = {"SWAY": 2, "BOW": 2, "CURVE": 3}
_SLACK = {"": "take out the members that go slack", "COLLAPSE": "give such members a limit of 0 the other way in NP="}
# What can stand in for each in a linear analysis.
_ONE_WAY = {
    **dict.fromkeys(("TENSION", "COMPRESSION"), _SLACK),
    "LIFT": {"": "take out the supports that lift"},
    "PY": {"": "give a SPRING of the curve's slope", "COLLAPSE": "put the soil's strength on as a load, in DEAD="},
}


def in_force(call: Call, draft: Draft) -> dict[str, str]:
    """Return the keys for ANALYSE to hand on: those of the last time, with the ones on its own line."""
    database, words = call.database, draft.words
    typed = {key: text for key, text in keys_of(call.origin).items() if key in KEYS}
    if foreign := [f"{key}=" for key in typed if key not in force_keys(draft.family)]:
        raise StaticsError(f"A {words.noun} takes no {listed(foreign, last='or')}.", "HELP NONLINEAR tells what does.")
    before = keys_of(steplines.line_of(database, words, FORCES))
    kept = steplines.in_words(database) if call.keys["PLAIN"] else dict(before)
    if "ORDER" in typed:
        kept = {key: text for key, text in kept.items() if _ORDERS.get(key) in (None, call.keys["ORDER"])}
    if "CASES" in typed:
        kept.pop("FACTOR", None)
    keys = {key: text for key, text in (kept | typed).items() if key not in ("ORDER", "FACTOR") or text != "1"}
    if own := [name for name in keys.get("CASES", "").split(",") if name in (*words.results, "R0", "LO")]:
        raise StaticsError(
            f"CASES= names {own[0]}, which ANALYSE writes over, so the next ANALYSE would factor those loads again.",
            f"Keep that case under a name of its own, as with DUP {own[0]} LIVE, and give CASES= with that.",
        )
    if dropped := {key: text for key, text in before.items() if key not in keys}:
        call.say(f"No longer in force: {steplines.written(dropped)}.")
    return keys


def needs_stiffness(call: Call, keys: dict[str, str]) -> list[str]:
    """Return the keys that need the members' stiffness, even in a determinate structure."""
    order = evaluate(keys.get("ORDER", "1"), call)
    return [f"ORDER={order:g}"] * (order > 1) + [f"{key}=" for key in (*LISTS, "LIFT", "PY") if key in keys]


def reminder(call: Call, keys: dict[str, str]) -> str:
    given = steplines.in_words(call.database)
    own = {key: text for key, text in keys.items() if given.get(key) != text}
    said = [f"In force for later ANALYSE and REDO too: {steplines.written(own)}."] * bool(own)
    said += [f"ANALYSE PLAIN=1 drops {'them' if len(own) > 1 else 'it'}."] * bool(own)
    if parts := [MEANINGS[key] for key in keys if key not in own]:
        said.append(f"The {listed(parts)} are part of the structure, until REMOVE takes them out.")
    return " ".join(said)


def warn_of_unnamed(call: Call) -> None:
    """A force command that does not name a table that was given in words would solve another structure in silence."""
    for key, name in steplines.in_words(call.database).items():
        if key in call.keys and (call.keys[key] or "").upper() != name:
            call.warn(
                f"{name} holds {MEANINGS[key]} that were given in words, but is left out. To use it, give "
                f"{key}={name}. If it is not wanted, REMOVE {key}."
            )


def last_keys(call: Call) -> list[str]:
    """Return the keys that made the last solution other than linear, such as ORDER=2 and TENSION=."""
    last = current.solution_of(case.matrix) if (case := case_in(call.database)) else None
    return last.stages[0].beyond.split() if last else []


def require_two_way(call: Call) -> None:
    """For an analysis in which every member and support works both ways, and none yields."""
    database, name = call.database, call.command.name
    taken = "every member and support as working both ways, and a soil spring as rigid"
    for key, table in steplines.in_words(database).items():
        if key in _ONE_WAY:
            raise StaticsError(
                f"{name} cannot take the {MEANINGS[key]} in {table} into account: it takes {taken}.",
                f"REMOVE {key}, and {_ONE_WAY[key].get(name, _ONE_WAY[key][''])}."
                + " ANALYSE ORDER=2 tells how near buckling the structure is as it stands." * (name == "BUCKLE"),
            )
    if keys := [key for key in last_keys(call) if key.endswith("=")]:
        call.warn(f"{name} leaves out the last solution's {listed(keys)}: it takes {taken}.")


def warn_of_other_loads(call: Call, loading: Loading) -> None:
    """LO is not the case in hand after CASES=, FACTOR=, COMBINE or RECALL."""
    case = case_in(call.database)
    if case and not call.database.change(case.matrix) and case.matrix.link.structure.same_as(loading.structure):
        solved = case.matrix.link.total.loading
        if largest(solved.carried - loading.carried) > SAME * largest(loading.carried):
            call.warn(
                f"{call.command.name} works from the loads in LO, which are not those of the case in hand, from "
                f"{case.matrix.origin}. Give the loads that you mean, with their factors, and ANALYSE PLAIN=1."
            )


def drop(call: Call, draft: Draft, key: str) -> bool:
    """Take a key off the force command's line, and tell whether it was there."""
    keys = keys_of(steplines.line_of(call.database, draft.words, FORCES))
    was_there = keys.pop(key, None) is not None
    steplines.set_force_keys(call.database, draft.words, keys, draft.names["B"])
    return was_there


def renumber_lists(call: Call, follow: Callable[[Floats], Floats]) -> None:
    """Carry the members that force lines list by number, as in TENSION=3,4, so that REDO means the same ones."""
    database, changes = call.database, dict[str, str]()
    for name, matrix in database.matrices.items():
        line = (matrix.lines or (matrix.origin,))[0]
        if STEP_OF.get(first_word(line)) != FORCES:
            continue
        keys = old = keys_of(line)
        for key in LISTS:
            if (text := keys.get(key, "0")) != "0" and not steplines.is_table(database, text):
                numbers = np.array(number_list(text, call, f"{key}="), dtype=float)[:, None]
                if not np.array_equal(new := follow(numbers), numbers):
                    keys = keys | {key: ",".join(f"{number:.0f}" for number in new.ravel())}
                    changes[f"{key}={text}"] = f"now {key}={keys[key]}" if new.size else "dropped"
        if keys != old:
            line = steplines.with_keys(line, {key: text for key, text in keys.items() if text})
            fields = {"lines": (line, *matrix.lines[1:])} if matrix.lines else {"origin": line}
            database.put(name, replace(matrix, **fields))
    for before, after in changes.items():
        call.say(f"{before} is {after}.")
