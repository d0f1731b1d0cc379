"""PROPERTY."""

from __future__ import annotations

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.declaration import WORDING
from statics.commands.core.model import phrases
from statics.commands.core.model.draft import Draft, runs, wrote
from statics.commands.core.registry import command
from statics.commands.core.samples import PORTAL_NODES, PORTAL_SHAPE
from statics.display.tables import figure
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import AREA, INERTIA, PER_LENGTH, STRESS, Unit

NAMES = ("AREA", "I", "J", "E")
# In GPa: below any structural timber, and above carbon fibre.
SOFTEST, STIFFEST = 3, 1000


@command(
    "PROPERTY",
    WORDING,
    "Give members their section and modulus. This writes rows of IN.",
    keys={
        "AREA": Key("number", "the area", least=0, measures=AREA),
        "A": Key("number", "the same", least=0, measures=AREA),
        "I": Key("number", "the second moment of area", least=0, measures=INERTIA),
        "J": Key("number", "the torsion constant", least=0, measures=INERTIA),
        "E": Key("number", "the modulus", above=0, measures=STRESS),
        "SECTION": Key("text", "a standard steel section, such as IPE300 or W14X90, for all of those"),
        "AXIS": Key("choice", "the axis that it bends about", default="STRONG", choices=("STRONG", "WEAK")),
        "MEMBER": Key("list", "the member, or a list such as 1,3 or 1:4 (default: all)"),
    },
    details="What is left out stays as it was. With no E at all, only the ratios of the sections count, as in I=1 and "
    "I=2: that gives the forces, but no displacements. A frame with no AREA has members that keep their length, as in "
    "hand methods.",
    example=f"{PORTAL_NODES}\n{PORTAL_SHAPE}\nPROPERTY AREA=0.01 I=1E-4 E=2E8\nPROPERTY I=3E-4 MEMBER=2\nPRINT IN",
)
def member_property(call: Call) -> None:
    draft, members = Draft(call.database), call.keys["MEMBER"]
    if draft.has_sections():
        name = draft.names["IN"]
        raise StaticsError(
            f"This structure's sections are in {name}, from SECTION.", f"Change them with SECTION {name} M=."
        )
    names, given = [name.upper() for name in draft.family.properties], _given(call)
    if not given.keys() & names:
        raise StaticsError(
            f"A {draft.words.noun} needs {listed(f'{name}=' for name in names)}, and this line has none of them.",
            "Write, for example, PROPERTY " + " ".join(f"{name}=1" for name in names) + ".",
        )
    if idle := [name for name in NAMES if name in call.typed_keys and name not in names]:
        call.say(f"A {draft.words.noun}'s analysis does not use {listed(idle)}.")
    table, columns = draft.rows("IN"), [place for place, name in enumerate(names) if name in given]
    values = [given[names[column]] for column in columns]
    table = table if len(table) else np.full((1, len(names)), np.nan)
    table[table[:, -1] == 0, -1] = table[0, -1]
    usual = (
        table[0].copy()
        if len(table) == 1
        else np.array(call.database.hand.properties or [None] * len(names), dtype=float)
    )
    if members:
        draft.require("member", members)
        count = int(draft.members[-1])
        if len(table) not in (1, count):
            raise StaticsError(
                f"{draft.names['IN']} has {len(table)} rows for {count} members.", "Correct it, or DELETE it."
            )
        table = np.broadcast_to(table, (count, len(names))).copy()
    else:
        usual[columns] = values
    rows = np.array(members) - 1 if members else np.arange(len(table))
    table[rows[:, None], columns] = values
    call.database.hold(properties=tuple(None if np.isnan(value) else value for value in usual.tolist()))
    is_alike = np.array_equal(table[rows], table[rows[:1]].repeat(len(rows), axis=0), equal_nan=True)
    shown = table[rows[0]] if is_alike else table[rows[0]][columns]
    who = f"member{'s' * (len(members) > 1)} {runs(sorted(members))}" if members else "every member"
    said = phrases.properties(
        draft.family.properties if is_alike else [draft.family.properties[c] for c in columns], shown, call.units
    )
    call.say(f"{wrote(draft.write(call, 'IN', table), rows)}, for {who}: {said}.")


def _given(call: Call) -> dict[str, float]:
    given = {name: call.keys[name] for name in NAMES if name in call.typed_keys}
    if "A" in call.typed_keys:
        if "AREA" in given:
            raise call.command.signature.refusal("A= and AREA= are the same thing.")
        given["AREA"] = call.keys["A"]
    if call.units and given.get("E", 1) != 1:
        gigapascals = given["E"] / call.units.converted(1e9, Unit(1.0, STRESS))
        if not SOFTEST <= gigapascals <= STIFFEST:
            call.warn(
                f"E = {phrases.amount(given['E'], call.units, STRESS)} is {figure(gigapascals, 3)} GPa, where timber "
                "has about 10 and steel 200. If it is in another unit, write that, as in E=200GPa or E=29000ksi."
            )
    if not call.keys["SECTION"]:
        if "AXIS" in call.typed_keys:
            raise call.command.signature.refusal("AXIS= goes with SECTION=.")
        return given
    from statics.commands.core.model.steel import steel_section

    steel = steel_section(call, call.keys["SECTION"], weak=call.keys["AXIS"] == "WEAK")
    weight = phrases.amount(steel.weight, call.units, PER_LENGTH)
    call.say(f"{steel.name} weighs {weight}, which is not a load until FORCE adds it.")
    return {"AREA": steel.area, "I": steel.inertia, "J": steel.torsion, "E": steel.modulus} | given
