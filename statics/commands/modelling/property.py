"""PROPERTY."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PORTAL_NODES, PORTAL_SHAPE
from statics.commands.shared.editing import (
    limits_and_masses,
    member_tables,
    nonlinear_tables,
    phrases,
    section_assignment,
    unit_slips,
)
from statics.commands.shared.editing.phrases import wrote
from statics.commands.shared.reading import shapes as shape_keys
from statics.commands.shared.reading.places import read_keys
from statics.database.record import Assignment
from statics.display import readings
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import AREA, FORCE, INERTIA, LENGTH, MASS, MOMENT, PER_LENGTH, STRESS, UNIT_WEIGHT
from statics.model import sections, shapes
from statics.model.model import Model, with_moduli
from statics.model.sections import MemberSections
from statics.model.tables import LIMITS_AND_MASSES

NAMES = ("AREA", "I", "IY", "IZ", "J", "G", "E")
BUILT = ("GA", "RIGID", "BED", "ROLL", "PRE")
SHAPED = frozenset(("SHAPE", "D", "PARTS"))


@command(
    "PROPERTY",
    MODELLING,
    "Give members their section and modulus, and any shear deformation, rigid ends, elastic foundation, prestress, "
    "plastic "
    "limit or mass. This writes rows of IN, and of the tables that keys such as GA=, BED= and MP= name.",
    keys={
        "AREA": Key("number", "the area", least=0, measures=AREA),
        "A": Key("number", "the same", least=0, measures=AREA),
        "I": Key("number", "the second moment of area; in a space frame, about both axes", least=0, measures=INERTIA),
        "IY": Key("number", "in a space frame, that about local y", least=0, measures=INERTIA),
        "IZ": Key("number", "and that about local z, which resists a level member's weight", least=0, measures=INERTIA),
        "J": Key("number", "the torsion constant", least=0, measures=INERTIA),
        "E": Key("number", "Young's modulus", above=0, measures=STRESS),
        "G": Key("number", "the shear modulus, for a grid, a space frame or SHEAR=1", above=0, measures=STRESS),
        "NU": Key("number", "or Poisson's ratio (default, with SECTION=: 0.3)", above=-1, most=0.5),
        "SECTION": Key("text", "a standard steel section, such as IPE300 or W14X90, for all of those"),
        **shape_keys.KEYS,
        "WEIGHT": Key("number", "the weight of a unit volume, for self-weight and mass", least=0, measures=UNIT_WEIGHT),
        "AXIS": Key(
            "choice", "the axis that it bends about, which is local z", default="STRONG", choices=("STRONG", "WEAK")
        ),
        "SHEAR": Key("flag", "1 adds shear deformation (Timoshenko), from that section's shear areas", default=False),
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
            "number",
            "an elastic (Winkler) foundation along local y: the subgrade modulus times the width",
            least=0,
            measures=STRESS,
        ),
        "ROLL": Key("number", "in a space frame, the degrees by which y and z are turned about x"),
        "PRE": Key("number", "a prestress: an axial force that is there already, tension positive", measures=FORCE),
        "ONLY": Key("choice", "makes it tension-only or compression-only", choices=("TENSION", "COMPRESSION")),
        "FY": Key("number", "the yield stress, from which a section has its Mp and Np", above=0, measures=STRESS),
        "MP": Key("number", "the plastic moment, for COLLAPSE", above=0, measures=MOMENT),
        "NP": Key("number", "the limits in tension and compression, or one for both", (1, 2), least=0, measures=FORCE),
        "RHO": Key("number", "the mass per length, for MODES", least=0, measures=MASS.times(LENGTH, -1)),
        "MASS": Key("number", "a mass on each node of NODE=", least=0, measures=MASS),
        "NODE": Key("node", "with MASS=: the node, or a list"),
        "MEMBER": Key("member", "the member, or a list such as 1,3 or 1:4 (default: all)"),
    },
    details="What is left out stays as it was. HELP SECTION gives each shape's dimensions. Where SECTION has given a "
    "member its section too, the later one stands. "
    "A steel section brings its weight, mass, fibres, G J and, with FY=, its plastic limits. With no E at all, only "
    "the ratios of the sections count, as in I=1 and I=2: that gives the forces, but no displacements. A frame with "
    "no AREA has axially rigid members, as in hand methods. A foundation may be the only support. REMOVE GA, "
    "RIGID, BED, ROLL, PRE, TENSION, COMPRESSION, MP, NP, RHO or MASS takes those out.",
    terms={
        "PROPERTY E=2E8 gives the members their Young's modulus.": "Young's modulus, modulus of elasticity, "
        "elastic modulus, modulus, stiffness modulus, E value, steel modulus",
        "PROPERTY I=8E-5 gives the second moment of area; SECTION works it "
        "out from a shape.": "second moment of area, moment of inertia, area moment of inertia, inertia, MOI, Ixx, "
        "Iyy, Izz, I value",
        "PROPERTY I=8E-5 E=2E8 gives the flexural rigidity EI. For answers in terms of "
        "EI, give I=1 E=1.": "flexural rigidity, EI, bending stiffness, flexural stiffness, bending rigidity, "
        "relative stiffness, stiffness, member properties, in terms of EI",
        "PROPERTY AREA=0.01 E=2E8 gives the axial rigidity EA.": "cross-sectional area, axial rigidity, EA, "
        "axial stiffness, area, axial deformation, rib shortening, axial shortening",
        "PROPERTY J=1E-4 G=8E7 gives the torsional rigidity GJ, in a grid or a space frame.": "torsion constant, "
        "torsional rigidity, GJ, polar moment of inertia, torsional stiffness, St Venant torsion, "
        "Saint-Venant torsion, polar second moment of area, torsional constant",
        "PROPERTY G=8E7 gives the shear modulus, or NU= gives Poisson's ratio.": "shear modulus, Poisson's ratio, "
        "modulus of rigidity",
        "PROPERTY GA=4E5 adds shear deformation (Timoshenko), from the shear rigidity G As.": "shear deformation, "
        "Timoshenko beam, shear rigidity, shear area, shear stiffness, deep beam, shear deflection, "
        "shear flexibility, shear strain, shear correction factor, Timoshenko",
        "PROPERTY RIGID=0.2,0.3 gives lengths at ends I and J that do not deform.": "rigid end zone, rigid offset, "
        "end offset, rigid end, rigid arm, rigid zone, finite joint size, rigid member, infinitely stiff member, "
        "panel zone, offset, rigid link",
        "PROPERTY BED=2E4 puts members on an elastic (Winkler) foundation.": "elastic foundation, "
        "Winkler foundation, beam on elastic foundation, modulus of subgrade reaction, subgrade modulus, subgrade, "
        "foundation, soil, footing, strip footing, ground beam, grade beam, soil-structure interaction, "
        "Winkler springs, BOEF, Hetenyi",
        "PROPERTY PRE=50 MEMBER=1 gives an axial force that is there already.": "prestress, pretension, preload, "
        "initial tension, initial force, initial stress, stress stiffening",
        "PROPERTY ONLY=TENSION MEMBER=1 makes a member go slack in compression; ONLY=COMPRESSION "
        "is the reverse.": "tension-only member, compression-only member, tension-only bracing, slack, tie, tie rod, "
        "guy, stay, counter, cross-bracing, X-bracing, cable member, wire",
        "PROPERTY MP=100 gives the plastic moment; with a section, FY= gives it from "
        "the yield stress.": "plastic moment, yield stress, yield strength, yield moment, proof stress, moment "
        "capacity, "
        "plastic moment of resistance, squash load, yield",
        "PROPERTY MASS=5 NODE=2 puts a mass on a node, and RHO= gives a mass per length.": "lumped mass, point mass, "
        "mass, nodal mass, distributed mass, mass per unit length, concentrated mass, seismic mass, floor mass",
    },
    example=f"{PORTAL_NODES}\n{PORTAL_SHAPE}\nPROPERTY AREA=0.01 I=1E-4 E=2E8\nPROPERTY I=3E-4 MEMBER=2\nPRINT IN",
)
def member_property(call: Call) -> None:
    model = Model(call.database)
    twists = "T" in model.commands.results or call.keys["SHEAR"]
    shape_keys.take_material(call, twists, "G", bool(call.keys["SECTION"]))
    places, members, typed = read_keys(call, model), call.keys["MEMBER"], call.typed_keys
    if places.reversed and len(set(call.keys["RIGID"] or ())) > 1:
        if places.reversed != set(members):
            raise StaticsError("Those members are not all named from the same end.", "Give each RIGID= its own line.")
        call.keys["RIGID"] = call.keys["RIGID"][::-1]
    model.take_up()
    built = {key: np.ravel(call.keys[key]).tolist() for key in BUILT if key in typed}
    later = [key for key in LIMITS_AND_MASSES if key in typed]
    if ("MASS" in later) != ("NODE" in typed) or typed == {"MASS", "NODE", "MEMBER"}:
        raise call.command.signature.refusal("MASS= and NODE= go together.", "For mass along members, use RHO=. ")
    _check_keys(call, model)
    others = {*BUILT, *later, "ONLY", "FY", "NU", "WEIGHT", *(() if model.family.is_spatial else ("G",))}
    assignments, shear = list[Assignment](), list[float]()
    if not typed & others or typed - others - {"MEMBER", "NODE"}:
        given, shear, assignments = _given(call, model)
        assignments += [Assignment(sections.column_key(name), None) for name in _write_section(call, model, given)]
    for key, values in (built | ({"GA": shear} if shear else {})).items():
        member_tables.give(call, model, key, members, values)
    for key in later:
        limits_and_masses.give(call, model, key)
    if call.keys["ONLY"]:
        nonlinear_tables.give_members(call, model, call.keys["ONLY"], members)
    assignments += [Assignment(key, None, call.keys[key]) for key in ("FY", "G", "NU") if key in typed]
    assignments += [Assignment("DENSITY", None, call.keys["WEIGHT"])] if "WEIGHT" in typed else []
    assignments += [Assignment(key, None) for key in later if key != "MASS"]
    if typed & {"SHEAR", "GA"}:
        assignments.append(Assignment("SHEAR", None, float(bool(shear))))
    if "SHEAR" in typed and not shear:
        _drop_shear(call, model, members)
    section_assignment.give(call, members, *assignments)
    if model.family.is_spatial and len(typed & {"E", "NU"}) == 1 and not typed & {"G", "SECTION"}:
        _follow_poissons_ratio(call, model, members)
    _say_material(call, model, members)
    unit_slips.check(call, model)


def _follow_poissons_ratio(call: Call, model: Model, members: list[int] | None) -> None:
    """A space frame's IN holds G. Where that came from Poisson's ratio, it follows the new E."""
    found, table = MemberSections.of(model), model.rows("IN")
    moduli, column = found.shear_moduli(), model.family.properties.index("G")
    if not len(table) or np.isnan(table[:, -1]).all():
        return call.say("G will follow E, by that Poisson's ratio.") if "NU" in call.typed_keys else None
    affected = np.array(members or [0, *model.members])
    if not len(affected := affected[found.has_poissons_ratio[affected]]):
        return
    default = model.record.defaults.get("IN", table[0] if len(table) == 1 else None)
    if len(table) == 1 and 0 in affected and np.ptp(moduli) == 0:
        table[:, column] = moduli[0]
    else:
        table = np.broadcast_to(table, (found.count, table.shape[1])).copy()
        table[affected[affected > 0] - 1, column] = moduli[affected[affected > 0]]
    if default is not None and (len(table) > 1 or "IN" in model.record.defaults):
        default = np.array(default, dtype=float)
        default[column] = moduli[0] if 0 in affected else default[column]
        model.set_default("IN", default)
    model.write(call, "IN", table)
    own = None if 0 in affected and len(affected) > len(model.members) else affected[affected > 0].tolist()
    section_assignment.give(call, own, Assignment(sections.column_key("G"), None))
    call.say(f"G follows E, by Poisson's ratio: it is now {readings.MODULUS.amount(moduli[affected[-1]], call.units)}.")


def _drop_shear(call: Call, model: Model, members: list[int] | None) -> None:
    """SHEAR=0 takes out the shear deformation that came from the last section."""
    from_section = np.flatnonzero(MemberSections.of(model).given("SHEAR") == 1)
    some = [member for member in members or model.members.tolist() if member in from_section]
    if some and (name := member_tables.take_out(call, model, "GA", some if members or 0 not in from_section else [])):
        call.say(f"The shear rigidities of the last section are taken out of {name}.")


def _say_material(call: Call, model: Model, members: list[int] | None) -> None:
    whom, found = (
        phrases.whom(model, members),
        MemberSections.of(model) if call.typed_keys & {"FY", "SECTION", "SHAPE"} else None,
    )
    if "WEIGHT" in call.typed_keys and not call.keys["MATERIAL"]:
        call.say(f"For {whom}, the unit weight is {readings.UNIT_WEIGHT.amount(call.keys['WEIGHT'], call.units)}.")
    if model.commands.noun == "grid" and call.typed_keys & {"G", "NU", "SECTION"}:
        call.say(f"For {whom}, torsion is the physical G J/a.")
    elif call.typed_keys & {"G", "NU"} and not (model.family.is_spatial or call.keys["SHEAR"]):
        call.say(f"A {model.commands.noun} has no torsion, so G and NU do not count. For shear deformation, give GA=.")
    if found is None or np.isnan(stress := found.given("FY")[first := members[0] if members else 0]):
        return
    keys = [key for key, is_carried in (("MP", model.family.bends), ("NP", "N" in model.family.forces)) if is_carried]
    limits = {key: found.plastic_limit(key)[first] for key in keys}
    said = [
        f"{key.title()} = {phrases.amount(value, call.units, MOMENT if key == 'MP' else FORCE)}"
        for key, value in limits.items()
        if np.isfinite(value)
    ]
    which = f"member {model.name('member', first)} " if members and len(members) > 1 else ""
    gives = f", which gives {which}{listed(said)}" if said else ""
    call.say(f"For {whom}, the yield stress is {readings.STRESS.amount(stress, call.units)}{gives}.")


def _write_section(call: Call, model: Model, given: dict[str, float]) -> list[str]:
    """Write rows of IN, and return the names of the columns that were given."""
    members = call.keys["MEMBER"]
    names = [name.upper() for name in model.family.properties]
    if not given.keys() & names:
        raise StaticsError(
            f"A {model.commands.noun} needs {listed(f'{name}=' for name in names)}, and this line has none of them.",
            "Write, for example, PROPERTY " + " ".join(f"{name}=1" for name in names) + ".",
        )
    used = [*names, "G", "I" if model.family.is_spatial else ""]
    typed = {"AREA" if key == "A" else key for key in call.typed_keys}
    if idle := [name for name in NAMES if name in typed and name not in used]:
        call.say(f"A {model.commands.noun}'s analysis does not use {listed(idle)}.")
    table, columns = model.rows("IN"), [place for place, name in enumerate(names) if name in given]
    values = [given[names[column]] for column in columns]
    table = with_moduli(table) if len(table) else np.full((1, len(names)), np.nan)
    has_default = "IN" in model.record.defaults or len(table) > 1
    usual = (
        np.array(model.record.defaults.get("IN", [None] * len(names)), dtype=float) if has_default else table[0].copy()
    )
    if members:
        count = int(model.members[-1])
        if len(table) not in (1, count):
            raise StaticsError(
                f"{model.names['IN']} has {len(table)} rows for {count} members.", "Correct it, or DELETE it."
            )
        table = np.broadcast_to(table, (count, len(names))).copy()
    else:
        usual[columns] = values
    rows = np.array(members) - 1 if members else np.arange(len(table))
    table[rows[:, None], columns] = values
    model.set_default("IN", usual if members or has_default else None)
    # What IN lacks may come from a table of sections.
    is_alike = not model.section_tables and np.array_equal(
        table[rows], table[rows[:1]].repeat(len(rows), axis=0), equal_nan=True
    )
    shown = table[rows[0]] if is_alike else table[rows[0]][columns]
    said = phrases.properties(
        model.family.properties if is_alike else [model.family.properties[c] for c in columns], shown, call.units
    )
    call.say(f"{wrote(model, model.write(call, 'IN', table), rows)}, for {phrases.whom(model, members)}: {said}.")
    return [model.family.properties[column] for column in columns]


def _check_keys(call: Call, model: Model) -> None:
    refusal, typed = call.command.signature.refusal, call.typed_keys
    for one, other in (("G", "NU"), ("GA", "SHEAR"), *(("SECTION", key) for key in ("SHAPE", "D", "PARTS", "WEIGHT"))):
        if {one, other} <= typed:
            raise refusal(f"Give {one}= or {other}=, but not both.")
    if typed & SHAPED:
        shape_keys.check_dimensions(call)
    for key in sorted(typed & ({"AXIS"} if typed & SHAPED else {"AXIS", "SHEAR"})) if "SECTION" not in typed else ():
        raise refusal(
            f"{key}= goes with SECTION=.", "For a table from SECTION, use ANALYSE GA=. " if key == "SHEAR" else ""
        )


def _given(call: Call, model: Model) -> tuple[dict[str, float], list[float], list[Assignment]]:
    """Return the properties by name, the shear rigidities that SHEAR=1 asks for, and what a steel section brings."""
    given, poisson = {name: call.keys[name] for name in NAMES if name in call.typed_keys}, call.keys["NU"]
    if "I" in given:
        given = dict.fromkeys(("IY", "IZ"), given["I"]) | given
    if "A" in call.typed_keys:
        if "AREA" in given:
            raise call.command.signature.refusal("A= and AREA= are the same thing.")
        given["AREA"] = call.keys["A"]
    if not call.keys["SECTION"]:
        given |= {} if poisson is None or "E" not in given else {"G": given["E"] / (2 * (1 + poisson))}
        return _of_shape(call, model, given) if call.typed_keys & SHAPED else (given, [], [])
    from statics.commands.shared.reading.steel import steel_section

    steel = steel_section(call, call.keys["SECTION"], weak=call.keys["AXIS"] == "WEAK")
    weight = phrases.amount(steel.weight, call.units, PER_LENGTH)
    acts = (
        "is a load" if any(case.self_weight for case in model.record.cases) else "is no load until FORCE SELF=1 adds it"
    )
    call.say(f"{steel.name} weighs {weight}, which {acts}.")
    own = {"AREA": steel.area, "I": steel.inertia, "IZ": steel.inertia, "IY": steel.other_inertia, "J": steel.torsion}
    given = own | {"E": steel.modulus} | given
    given.setdefault("G", given["E"] / (2 * (1 + (section_assignment.STEEL_POISSON if poisson is None else poisson))))
    areas = steel.shear_areas[: 2 if model.family.is_spatial else 1] if call.keys["SHEAR"] else ()
    brought = [
        Assignment(
            sections.SECTION,
            None,
            shape=shapes.as_recorded(steel.rows(given["E"])[0]),
            cross_section=steel.cross_section,
        )
    ]
    return (
        given,
        [given["G"] * area for area in areas],
        [*brought, Assignment("NU", None, section_assignment.STEEL_POISSON)],
    )


def _of_shape(
    call: Call, model: Model, given: dict[str, float]
) -> tuple[dict[str, float], list[float], list[Assignment]]:
    geometry = shape_keys.cross_section(call)
    row = shapes.row_of(geometry, 0.0, 0.0)[0]
    own = {name.upper(): float(row[sections.COLUMN[name]]) for name in ("Area", "I", "Iz", "Iy", "J")}
    if call.keys["SHEAR"] and "G" not in given:
        raise call.command.signature.refusal("SHEAR=1 needs G=, or E= with NU=, on the same line.")
    areas = ("Asy", "Asz")[: 2 if model.family.is_spatial else 1] if call.keys["SHEAR"] else ()
    brought = Assignment(sections.SECTION, None, shape=shapes.as_recorded(row), cross_section=geometry)
    return own | given, [given["G"] * row[sections.COLUMN[area]] for area in areas], [brought]
