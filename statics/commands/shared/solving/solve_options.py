"""The keys of the force command that stay in force: how ANALYSE changes them, and what they make of the model."""

from __future__ import annotations

from statics.analysis import compatibility
from statics.analysis.current import case_in, is_case_current
from statics.commands.framework.call import Call
from statics.commands.shared.solving.force_keys import force_keys
from statics.errors import StaticsError, listed
from statics.language.values import evaluate
from statics.model import steps
from statics.model.families import FAMILY_COMMANDS
from statics.model.model import Model
from statics.model.tables import FORCES, TABLES

KEYS = force_keys(FAMILY_COMMANDS["frame"].family) | force_keys(FAMILY_COMMANDS["truss"].family)
# The order of analysis that each of these keys goes with.
_ORDERS = {"SWAY": 2, "BOW": 2, "CURVE": 3}


def take_keys(call: Call, model: Model) -> None:
    """Put the keys on ANALYSE's line in force, beside those of the last time."""
    commands = model.commands
    typed = {key: text for key, text in call.key_texts.items() if key in KEYS}
    if foreign := [f"{key}=" for key in typed if key not in force_keys(model.family)]:
        raise StaticsError(
            f"A {commands.noun} takes no {listed(foreign, last='or')}.", "HELP NONLINEAR tells what does."
        )
    if "CURVE" in typed and model.record.has_named_cases:
        raise StaticsError(
            "CURVE= follows one load case, and ANALYSE solves them all.",
            f"Use {commands.forces} CASE={model.record.current_case} ORDER=3 CURVE={typed['CURVE']}.",
        )
    for key in typed.keys() & {"LIFT", "PY", "BOW"}:
        call.database.get(typed[key])
    before = steps.force_keys(model)
    kept = steps.modelled_tables(call.database, FORCES) if call.keys["PLAIN"] else dict(before)
    if "ORDER" in typed:
        kept = {key: text for key, text in kept.items() if _ORDERS.get(key) in (None, call.keys["ORDER"])}
    if "CASES" in typed:
        kept.pop("FACTOR", None)
    keys = {key: text for key, text in (kept | typed).items() if key not in ("ORDER", "FACTOR") or text != "1"}
    if own := [name for name in keys.get("CASES", "").split(",") if name in (*commands.results, "R0", "LO")]:
        raise StaticsError(
            f"CASES= names {own[0]}, which ANALYSE writes over, so the next ANALYSE would factor those loads again.",
            f"Keep that case under a name of its own, as with DUP {own[0]} LIVE, and give CASES= with that.",
        )
    if dropped := {key: text for key, text in before.items() if key not in keys}:
        call.say(f"No longer in force: {steps.written(dropped)}.")
    steps.set_force_keys(model, keys)


def nonlinear_keys(call: Call, keys: dict[str, str]) -> list[str]:
    """Return those with which superposition does not hold, such as ORDER=2 and TENSION=. They need the stiffness."""
    order = evaluate(keys.get("ORDER", "1"), call)
    nonlinearities = [key for key in compatibility.ONE_WAY if key[:-1] in keys]
    return [f"ORDER={order:g}", *nonlinearities] if order > 1 else nonlinearities


def reminder(call: Call, keys: dict[str, str]) -> str:
    given = steps.modelled_tables(call.database, FORCES)
    own = {key: text for key, text in keys.items() if given.get(key) != text}
    said = [f"In force for later ANALYSE and REDO too: {steps.written(own)}."] if own else []
    if own:
        said.append(f"ANALYSE PLAIN=1 drops {'them' if len(own) > 1 else 'it'}.")
    if parts := [TABLES[key].caption for key in keys if key not in own]:
        said.append(f"The {listed(parts)} are part of the structure, until REMOVE takes them out.")
    return " ".join(said)


def warn_of_unnamed(call: Call) -> None:
    """A force command that leaves out one of the model's tables would solve another structure in silence."""
    for key, name in steps.modelled_tables(call.database, FORCES).items():
        if key in call.keys and (call.keys[key] or "").upper() != name:
            call.warn(
                f"{name} holds {TABLES[key].caption} that the modelling commands gave, but is left out. To use it, "
                f"give {key}={name}. If it is not wanted, REMOVE {key}."
            )


def features(call: Call) -> dict[str, str]:
    """Return what makes the model other than linear, as `compatibility` names it."""
    database, case = call.database, case_in(call.database)
    if database.model.is_modelled and not is_case_current(database):
        keys = nonlinear_keys(call, steps.force_keys(Model(database)))
    else:
        keys = case.matrix.link.stages[0].nonlinear_keys.split() if case else []
    own = {f"{key}=": name for key, name in steps.modelled_tables(database, FORCES).items()}
    found = {key: f"the {compatibility.FEATURES[key]} in {own[key]}" for key in compatibility.ONE_WAY if key in own}
    found |= compatibility.of_keys(key for key in keys if key not in compatibility.ONE_WAY)
    if on_the_line := [key for key in keys if key in compatibility.ONE_WAY and key not in own]:
        found["nonlinear keys"] = listed(on_the_line)
    return found
