"""GRIDEX, BEAMEX, TRUSEX and FRAMEX: an example's geometry into A, B and C."""

from __future__ import annotations

import re

import numpy as np

from statics import limits
from statics.commands.core.call import Call
from statics.commands.core.declaration import ANALYSIS
from statics.commands.core.families import WORDS
from statics.commands.core.model import steplines
from statics.commands.core.model.steplines import EQUILIBRIUM, MEMBERS
from statics.commands.core.registry import command
from statics.database.labels import NODES, Labels, named
from statics.errors import StaticsError, counted, listed
from statics.language.lines import keys_of
from statics.language.signature import Key
from statics.language.values import whole
from statics.mechanics.model.examples import EXAMPLES
from statics.mechanics.model.examples.layout import Example
from statics.mechanics.numerics.arrays import EPSILON

_OF_EQUILIBRIUM = {"H": "HINGES", "PRE": "PRE"}


def example(call: Call) -> None:
    words, keys = WORDS[call.command.family], call.keys
    number, values, examples = keys["E"], keys["D"] or keys["A"], EXAMPLES[words.noun]
    if not 1 <= number <= len(examples):
        raise StaticsError(
            f"There is no {words.noun} example {number}.", f"HELP {words.example} lists examples 1 to {len(examples)}."
        )
    if keys["D"] and keys["A"]:
        raise call.command.signature.refusal("A= is another spelling of D=, so give only one of them.")
    if words.noun == "grid" and number == 5 and values and len(values) >= 4 and values[2] and values[3]:
        number = 6
    chosen = examples[number - 1]
    values = values or chosen.defaults
    layout = chosen.build(*_dimensions(chosen, values))
    nodes, ends = np.array(layout.nodes, dtype=float) + 0.0, np.array(layout.members, dtype=float)
    axes = next(family.axes for family in words.families if len(family.axes) == nodes.shape[1])
    a, b, c = call.names
    members = call.database.find(b)
    call.store(
        a,
        nodes,
        "node coordinates",
        rows=NODES,
        columns=named(*axes),
        role=words.noun,
        noise=(5 * EPSILON * np.abs(nodes).max(),),
    )
    call.store(b, np.column_stack([np.arange(1.0, len(ends) + 1), ends]), "members", columns=named("member", "I", "J"))
    supports = call.store(c, np.array(layout.supports, dtype=float), "supports", columns=named("node", "direction"))
    extras = []
    for name, rows, columns, labels in (
        ("HINGES", layout.hinges, "member end", None),
        ("SPRINGS", layout.springs, "node direction stiffness", None),
        ("PRE", layout.prestress, "member N0", None),
        ("PARTS", layout.parts, "first last", Labels("counted", ("part",))),
    ):
        if rows is not None:
            meaning = "the members of each part" if labels else {"PRE": "prestress"}.get(name, name.lower())
            call.store(name, np.array(rows, dtype=float), meaning, rows=labels, columns=named(*columns.split()))
            extras.append(name)
    _take_in_hand(call, extras, is_another=not members or members.stamp != call.database.get(b).stamp)
    counts = [counted(len(nodes), "node"), counted(len(ends), "member"), counted(supports.shape[0], "reaction")]
    sizes = "" if keys["D"] or keys["A"] else f" (D={','.join(f'{value:g}' for value in values)})"
    call.say(
        f"{chosen.title[0].upper()}{chosen.title[1:]}{sizes}: {listed(counts)}, in {listed([a, b, c, *extras])}. "
        + (
            f"Next: {steplines.line_of(call.database, words, EQUILIBRIUM, _tables(call, extras))}"
            * (not call.workspace.in_trial)
        )
    )


def _tables(call: Call, extras: list[str]) -> dict[str, str]:
    tables = steplines.tables_of(call.database, WORDS[call.command.family], EQUILIBRIUM) | dict(zip("ABC", call.names))
    return tables | {key: name for key, name in _OF_EQUILIBRIUM.items() if name in extras and key not in tables}


def _take_in_hand(call: Call, extras: list[str], is_another: bool) -> None:
    """Hinges, slopes, prestress and springs that were given for other members say nothing of this example."""
    database, words = call.database, WORDS[call.command.family]
    gone = [name for name, matrix in database.matrices.items() if matrix.role == steplines.IN_WORDS]
    if gone and (is_another or database.hand.family != words.noun):
        call.say(f"What was given in words for the last structure is dropped: {listed(gone)}.")
        loads = steplines.tables_of(database, words, steplines.LOADS)
        for name in gone:
            database.drop(name)
        steplines.amend(database, words, steplines.LOADS, {k: n for k, n in loads.items() if n not in gone}, gone[0])
    if is_another and (keys := keys_of(steplines.line_of(database, words, steplines.FORCES))):
        call.say(f"No longer in force for ANALYSE and REDO: {steplines.written(keys)}.")
        steplines.set_force_keys(database, words, {}, call.names[1])
    database.hold(family=words.noun, is_in_words=False, properties=())
    for step, extra in ((EQUILIBRIUM, _OF_EQUILIBRIUM), (MEMBERS, {"K": "SPRINGS"})):
        tables = _tables(call, extras) if step == EQUILIBRIUM else steplines.tables_of(database, words, step)
        for key in [key for key in ("H", "ANG", "K", "V", "PRE", *steplines.AS_BUILT) if key in tables and is_another]:
            del tables[key]
        own = {key: name for key, name in extra.items() if name in extras}
        if step == EQUILIBRIUM and is_another:
            tables["PRE"] = own.get("PRE", "")
        steplines.amend(database, words, step, own | tables, call.names[1])


def _dimensions(chosen: Example, values: tuple[float, ...]) -> list[float]:
    names = [f"L{index + 1}" for index in range(len(values))] if chosen.repeats else chosen.dimensions.split(",")
    # The textbook pads its lists of dimensions with zeros.
    if len(values) < len(names) or any(values[len(names) :]):
        raise StaticsError(
            f"This example ({chosen.title}) takes D={chosen.dimensions}, but has {counted(len(values), 'value')}.",
            f"Try D={','.join(f'{value:g}' for value in chosen.defaults)}.",
        )
    dimensions: list[float] = []
    for name, value in zip(names, values):
        if value <= 0 and name != "degrees":
            raise StaticsError(
                f"In D={chosen.dimensions}, {name} must be more than 0, not {value:g}.", "Correct the value."
            )
        dimensions.append(whole(value, f"In D={chosen.dimensions}, {name}") if re.match("[ni]", name) else value)
    return dimensions


for _words in WORDS.values():
    command(
        f"{_words.example} [A] [B] [C]",
        ANALYSIS,
        f"Put an example {_words.noun}'s nodes in A, its members in B and its supports in C.",
        keys={
            "E": Key("whole", "the example's number", required=True),
            "D": Key("number", "its dimensions (default: those shown in brackets)", takes=(1, limits.STATIONS)),
            "A": Key("number", "the textbook's other spelling of D=", takes=(1, limits.STATIONS)),
        },
        details="\n".join(
            f"  E={number}  {'D=' + each.dimensions:<18}  {each.title}: {each.description} "
            f"({','.join(f'{value:g}' for value in each.defaults)})"
            for number, each in enumerate(EXAMPLES[_words.noun], 1)
        )
        + (
            "\nThe layouts are rebuilt from the textbook's exercise texts, not from its figures."
            * (_words.noun == "grid")
        ),
        example=f"{_words.script(1)}\n{_words.plot} A B C N=1",
        family=_words.noun,
    )(example)
