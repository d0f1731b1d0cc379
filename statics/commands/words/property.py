"""PROPERTY."""

from __future__ import annotations

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.declaration import WORDING
from statics.commands.core.model import asbuilt, extras, oneway, phrases
from statics.commands.core.model.draft import Draft, wrote
from statics.commands.core.model.modeltables import with_moduli
from statics.commands.core.registry import command
from statics.commands.core.samples import PORTAL_NODES, PORTAL_SHAPE
from statics.display.tables import figure
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import AREA, FORCE, INERTIA, LENGTH, MASS, MOMENT, PER_LENGTH, STRESS, Unit

NAMES = ("AREA", "I", "IY", "IZ", "J", "G", "E")
BUILT = ("GA", "RIGID", "BED", "ROLL", "PRE")
STEEL_POISSON = 0.3
# In GPa: below any structural timber, and above carbon fibre.
SOFTEST, STIFFEST = 3, 1000


@command(
    "PROPERTY",
    WORDING,
    "Give members their section and modulus, and any shear strain, rigid ends, foundation, prestress, plastic "
    "limit or mass. This writes rows of IN, and of the tables that keys such as GA=, BED= and MP= name.",
    keys={
        "AREA": Key("number", "the area", least=0, measures=AREA),
        "A": Key("number", "the same", least=0, measures=AREA),
        "I": Key("number", "the second moment of area; in a space frame, about both axes", least=0, measures=INERTIA),
        "IY": Key("number", "in a space frame, that about local y", least=0, measures=INERTIA),
        "IZ": Key("number", "and that about local z, which resists a level member's weight", least=0, measures=INERTIA),
        "J": Key("number", "the torsion constant", least=0, measures=INERTIA),
        "E": Key("number", "the modulus", above=0, measures=STRESS),
        "G": Key("number", "the shear modulus, for a space frame or SHEAR=1", above=0, measures=STRESS),
        "NU": Key("number", "or Poisson's ratio, with E= (default, with SECTION=: 0.3)", above=-1, most=0.5),
        "SECTION": Key("text", "a standard steel section, such as IPE300 or W14X90, for all of those"),
        "AXIS": Key(
            "choice", "the axis that it bends about, which is local z", default="STRONG", choices=("STRONG", "WEAK")
        ),
        "SHEAR": Key("flag", "1 adds shear strain, from that steel section's shear areas", default=False),
        "GA": Key(
            "number",
            "or the shear rigidity G As; in a space frame, one value or those along y and z",
            takes=(1, 2),
            above=0,
            measures=FORCE,
        ),
        "RIGID": Key(
            "number",
            "the lengths at ends I and J that do not deform, or one for both",
            takes=(1, 2),
            least=0,
            measures=LENGTH,
        ),
        "BED": Key(
            "number", "a foundation along local y: the soil's modulus times the width", least=0, measures=STRESS
        ),
        "ROLL": Key("number", "in a space frame, the degrees by which y and z are turned about x"),
        "PRE": Key("number", "an axial force that is there already, with tension positive", measures=FORCE),
        "ONLY": Key("choice", "the one axial force that it can carry", choices=("TENSION", "COMPRESSION")),
        "MP": Key("number", "the plastic moment, for COLLAPSE", above=0, measures=MOMENT),
        "NP": Key("number", "the limits in tension and compression, or one for both", (1, 2), least=0, measures=FORCE),
        "RHO": Key("number", "the mass per length, for MODES", least=0, measures=MASS.times(LENGTH, -1)),
        "MASS": Key("number", "a mass on each node of NODE=", least=0, measures=MASS),
        "NODE": Key("list", "with MASS=: the node, or a list"),
        "MEMBER": Key("list", "the member, or a list such as 1,3 or 1:4 (default: all)"),
    },
    details="What is left out stays as it was. With no E at all, only the ratios of the sections count, as in I=1 and "
    "I=2: that gives the forces, but no displacements. A frame with no AREA has members that keep their length, as in "
    "hand methods. A foundation may be the only support. REMOVE GA, RIGID, BED, ROLL, PRE, TENSION, "
    "COMPRESSION, MP, NP, RHO or MASS takes those out.",
    example=f"{PORTAL_NODES}\n{PORTAL_SHAPE}\nPROPERTY AREA=0.01 I=1E-4 E=2E8\nPROPERTY I=3E-4 MEMBER=2\nPRINT IN",
)
def member_property(call: Call) -> None:
    draft, members = Draft(call.database), call.keys["MEMBER"]
    draft.require("member", members or [])
    built = {key: np.ravel(call.keys[key]).tolist() for key in BUILT if key in call.typed_keys}
    later = [key for key in extras.TABLES if key in call.typed_keys]
    if ("MASS" in later) != ("NODE" in call.typed_keys) or call.typed_keys == {"MASS", "NODE", "MEMBER"}:
        raise call.command.signature.refusal("MASS= and NODE= go together.", "For mass along members, use RHO=. ")
    if not (built or later or call.keys["ONLY"]) or call.typed_keys - {*BUILT, *later, "ONLY", "MEMBER", "NODE"}:
        given, shear = _given(call, draft)
        _write_section(call, draft, given)
        built |= {"GA": shear} if shear else {}
    for key, values in built.items():
        asbuilt.give(call, draft, key, members, values)
    for key in later:
        extras.give(call, draft, key)
    if call.keys["ONLY"]:
        oneway.give_members(call, draft, call.keys["ONLY"], members)


def _write_section(call: Call, draft: Draft, given: dict[str, float]) -> None:
    members = call.keys["MEMBER"]
    if draft.has_sections():
        name = draft.names["IN"]
        raise StaticsError(
            f"This structure's sections are in {name}, from SECTION.", f"Change them with SECTION {name} M=."
        )
    names = [name.upper() for name in draft.family.properties]
    if not given.keys() & names:
        raise StaticsError(
            f"A {draft.words.noun} needs {listed(f'{name}=' for name in names)}, and this line has none of them.",
            "Write, for example, PROPERTY " + " ".join(f"{name}=1" for name in names) + ".",
        )
    used = [*names, "G", "I" * draft.family.is_spatial]
    if idle := [name for name in NAMES if name in call.typed_keys and name not in used]:
        call.say(f"A {draft.words.noun}'s analysis does not use {listed(idle)}.")
    table, columns = draft.rows("IN"), [place for place, name in enumerate(names) if name in given]
    values = [given[names[column]] for column in columns]
    table = with_moduli(table) if len(table) else np.full((1, len(names)), np.nan)
    usual = (
        table[0].copy()
        if len(table) == 1
        else np.array(call.database.hand.properties or [None] * len(names), dtype=float)
    )
    if members:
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
    said = phrases.properties(
        draft.family.properties if is_alike else [draft.family.properties[c] for c in columns], shown, call.units
    )
    call.say(f"{wrote(draft.write(call, 'IN', table), rows)}, for {asbuilt.whom(members)}: {said}.")


def _check_keys(call: Call, draft: Draft) -> None:
    refusal, typed = call.command.signature.refusal, call.typed_keys
    if typed & {"G", "NU"} and not (draft.family.is_spatial or call.keys["SHEAR"]):
        raise refusal(
            "On PROPERTY, G= and NU= serve a space frame, or SHEAR=1.",
            "A grid takes G= or NU= on ANALYSE. For shear strain, give GA=. ",
        )
    for one, other in (("G", "NU"), ("GA", "SHEAR")):
        if {one, other} <= typed:
            raise refusal(f"Give {one}= or {other}=, but not both.")
    if "NU" in typed and not typed & {"E", "SECTION"}:
        raise refusal("NU= needs E= on the same line.")
    for key in sorted(typed & {"AXIS", "SHEAR"}) if "SECTION" not in typed else ():
        raise refusal(f"{key}= goes with SECTION=.", "For a table from SECTION, use ANALYSE GA=. " * (key == "SHEAR"))


def _given(call: Call, draft: Draft) -> tuple[dict[str, float], list[float]]:
    """Return the properties by name, and the shear rigidities that SHEAR=1 asks for."""
    _check_keys(call, draft)
    given, poisson = {name: call.keys[name] for name in NAMES if name in call.typed_keys}, call.keys["NU"]
    if "I" in given:
        given = dict.fromkeys(("IY", "IZ"), given["I"]) | given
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
        return given | ({} if poisson is None else {"G": given["E"] / (2 * (1 + poisson))}), []
    from statics.commands.core.model.steel import steel_section

    steel = steel_section(call, call.keys["SECTION"], weak=call.keys["AXIS"] == "WEAK")
    weight = phrases.amount(steel.weight, call.units, PER_LENGTH)
    call.say(f"{steel.name} weighs {weight}, which is not a load until FORCE adds it.")
    own = {"AREA": steel.area, "I": steel.inertia, "IZ": steel.inertia, "IY": steel.other_inertia, "J": steel.torsion}
    given = own | {"E": steel.modulus} | given
    given.setdefault("G", given["E"] / (2 * (1 + (STEEL_POISSON if poisson is None else poisson))))
    areas = steel.shear_areas[: 1 + draft.family.is_spatial] if call.keys["SHEAR"] else ()
    return given, [given["G"] * area for area in areas]
