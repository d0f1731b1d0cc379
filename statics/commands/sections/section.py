"""SECTION."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.analysis.current import analysis_in
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.framework.samples import HAUNCH
from statics.commands.shared.editing import section_assignment
from statics.commands.shared.reading import shapes as shape_keys
from statics.commands.shared.reading.inputs import indices
from statics.commands.shared.reading.places import Places
from statics.commands.shared.reading.steel import steel_section
from statics.commands.shared.solving import current, due_steps
from statics.database import contents
from statics.database.labels import named
from statics.database.matrix import stamp_of
from statics.database.record import Assignment, Haunch
from statics.display import readings
from statics.display.table_units import unit_text
from statics.display.tables import figure
from statics.errors import StaticsError, listed
from statics.language.signature import Key, number_list
from statics.language.units import LENGTH, PER_LENGTH, STRESS, UNIT_WEIGHT
from statics.mechanics.numerics.arrays import Floats, Ints, first_true, largest
from statics.mechanics.structure.cross_sections.cross_section import CrossSection
from statics.mechanics.structure.sections import Steps
from statics.mechanics.structure.shapes import SHAPES, thick_wall_share
from statics.model import sections, shapes
from statics.model.model import Model, family_in
from statics.model.naming import naming_in
from statics.model.sections import COLUMN
from statics.model.tables import SECTION_COLUMNS as COLUMNS
from statics.model.tables import TABLES
from statics.model.tables import WIDE_SECTION_COLUMNS as WIDE

# The share of J that the thin-walled formula may miss without a warning.
THICK = 0.05

# A unit weight is about a millionth of the modulus, per metre, and in no common units is it above the second.
WEIGHT_SHARE, HEAVIEST = 0.01, 2e5


@command(
    "SECTION <SEC>",
    CROSS_SECTIONS,
    "Give members a shape or a standard steel section, in a table for the stiffness, load and stress commands.",
    keys={
        **shape_keys.KEYS,
        "NAME": Key("text", "a steel section, such as IPE300 or W14x90, in place of SHAPE= and D=; STEEL lists them"),
        "AXIS": Key(
            "choice", "the axis that a steel section bends about", default="STRONG", choices=("STRONG", "WEAK")
        ),
        "E": Key(
            "number",
            "Young's modulus (default, with NAME=: 210 GPa, or 29000 ksi for W and HSS)",
            least=0,
            measures=STRESS,
        ),
        "WEIGHT": Key(
            "number", "the weight of a unit volume, such as 25 for concrete in kN/m3", least=0, measures=UNIT_WEIGHT
        ),
        "G": Key("number", "another spelling of WEIGHT=; it is not the shear modulus", least=0, measures=UNIT_WEIGHT),
        "NU": Key(
            "number", "Poisson's ratio; this adds the other axis and the shear areas to the table", above=-1, most=0.5
        ),
        "GS": Key("number", "or the shear modulus, which does the same", above=0, measures=STRESS),
        "MEMBER": Key(
            "member", "the members to add to the table, such as AB,CD or BEAMS (default: a new table for all)"
        ),
        "M": Key("member", "or one member, or the first and last of a run"),
        "TO": Key(
            "number",
            "the dimensions at the far end of the last member, for a haunch",
            takes=(1, 6),
            above=0,
            measures=LENGTH,
        ),
        "ORDER": Key(
            "number", "the power of the haunch's curve, which is level at its shallower end", default=1.0, above=0
        ),
        "STEPS": Key("flag", "1 gives each member of a haunch one section, that at its middle", default=False),
        "FY": Key(
            "number", "the yield stress, for the plastic limits; it stays until it is changed", above=0, measures=STRESS
        ),
        "MP": Key("matrix", "with FY=: a name for the plastic moments that COLLAPSE takes (default MP)"),
        "NP": Key("matrix", "with FY=: a name for the axial limits too"),
        "SLAB": Key(
            "number",
            "the width, thickness and modular ratio of a slab that acts with the section",
            takes=(3, 3),
            above=0,
        ),
    },
    details=shape_keys.LISTING
    + "\nA T's flange is at the top. A channel's or an angle's web is on the left, and an angle's flange at the bottom."
    + f"\nThe columns of SEC are {', '.join(COLUMNS)}; top and bottom are distances from the centroid, weight is per "
    "length, and member 0 stands for all the rest. The model's members take it, in place of what PROPERTY or an "
    "earlier SECTION gave them. By hand, give SEC to the member stiffness command in place of IN, and to the "
    f"load command as SELF=. A haunch is sampled at {shapes.STATIONS} stations or more. With SLAB=, the "
    "weight and the fibres stay "
    "those of the section itself. NAME= needs UNITS, and brings its own weight; HELP STEEL gives the tables' sources.\n"
    f"With NU= or GS=, SEC goes on with {', '.join(WIDE[len(COLUMNS) :])}, and then serves a space frame too: the "
    "depth lies along local y, so I is Iz. For shear deformation, also name SEC as GA= on the member stiffness "
    "command.",
    terms={
        "SECTION SEC SHAPE=RECT D=0.3,0.6 E=3E7 works out a section's properties; the other shapes are CIRCLE, TUBE, "
        "I, "
        "BOX, T, CHANNEL, ANGLE and PLATES.": "cross-section, T-section, T-beam, tee, channel section, angle section, "
        "built-up section, "
        "rectangular "
        "section, I-section, box section, hollow section, "
        "circular hollow section, I-beam, box girder, pipe, flange, web, "
        "plate girder, thin-walled section, thin-walled tube, solid section, rectangle, rectangular "
        "beam, circular "
        "section",
        "SECTION SEC SHAPE=RECT D=0.4,1.2 TO=0.4,0.6 M=1 E=3E7 gives member 1 a "
        "varying section.": "non-prismatic member, haunch, tapered beam, varying section, variable cross-section, "
        "variable depth, taper, haunched beam, variable moment of inertia, varying EI, non-prismatic",
        "SECTION with SLAB= adds a slab that acts with the section, by its modular ratio.": "composite section, "
        "transformed section, flitched beam, modular ratio, composite beam, composite action, effective width",
        "SECTION with WEIGHT= gives the weight of a unit volume.": "unit weight, density, specific weight",
    },
    example=f"{HAUNCH}\nPRINT M",
)
def section(call: Call) -> None:
    keys, name = call.keys, call.names[0]
    family = family_in(call.database)
    twists = bool(family and "T" in family.results) or (
        sections.is_table(call.database, name) and call.database.get(name).shape[1] == len(WIDE)
    )
    shape_keys.take_material(call, twists, "GS", keys["NAME"] is not None)
    _check_keys(call)
    keys["MEMBER"] = _members(call)
    is_wide = bool(call.typed_keys & {"NU", "GS"})
    haunch, geometry = _haunch(call) if keys["TO"] else None, None
    if haunch:
        known = shapes.haunch_rows(haunch)
    else:
        members = np.array(keys["MEMBER"] or [0], dtype=float)
        known, geometry = _prismatic(call)
        known = known.repeat(len(members), axis=0)
        known[:, COLUMN["member"]] = members
    members, first = known[:, COLUMN["member"]], known[0]
    rows = known[:, : len(WIDE if is_wide else COLUMNS)].copy()
    steps = Steps(members.astype(np.intp) - 1, np.array(haunch.lengths)) if haunch and haunch.is_stepped else None
    if keys["MEMBER"] and sections.is_table(call.database, name):
        old = call.database.get(name)
        if old.shape[1] != rows.shape[1]:
            raise StaticsError(
                f"{name} was made {'without' if is_wide else 'with'} NU= or GS=, unlike this line.",
                "Give one of them on every SECTION line of a table, or on none.",
            )
        earlier, call.sources[name] = contents.dense(old.content), old.stamp
        number = earlier[:, COLUMN["member"]]
        rows = np.vstack([earlier[~np.isin(number, members)], rows])
        steps = _with_earlier(steps, old.link, members - 1)
    call.store(
        name, rows, "sections", table="SEC", columns=named(*WIDE[: rows.shape[1]]), link=steps, stamp=stamp_of(rows)
    )
    values = ", ".join(f"{column} = {_read(call, column, value)}" for column, value in zip(COLUMNS[:3], first))
    call.say(values + (f" at the start; I = {_read(call, 'I', rows[-1, 1])} at the end." if keys["TO"] else "."))
    if is_wide:
        more = (f"{each} = {_read(call, each, first[WIDE.index(each)])}" for each in ("Iy", "Asy", "Asz", "G"))
        call.say(", ".join(more) + (" at the start" if keys["TO"] else "") + ".")
    if keys["FY"]:
        _plastic(call, members, first)
    _assign(call, haunch, first, geometry)
    if keys["SHAPE"] == "BOX" and (share := _thick_wall_share(call, haunch, known)) > THICK:
        call.warn(
            f"This box has thick walls, so the thin-walled J is too low, by {share:.0%} or more. That matters only in "
            f"torsion. For a grid, put a better value in column 3 with MODIFY {name}."
        )


def _read(call: Call, name: str, value: float) -> str:
    return readings.OF_PROPERTIES[name].amount(value, call.units, 5)


def _members(call: Call) -> list[int] | None:
    """Return the members' numbers in order. Plain numbers may be those of members that are still to come."""
    text, refusal = call.keys["M"] or call.keys["MEMBER"], call.command.signature.refusal
    if not text:
        return None
    if call.keys["M"] and call.keys["MEMBER"]:
        raise refusal("M= and MEMBER= both name the members, so give only one of them.")
    places = Places(call, Model(call.database)) if family_in(call.database) else None
    numbers = places.numbers("member", text) if places else number_list(text, call, "A member's number")
    if call.keys["TO"] and places and places.reversed:
        raise refusal("A haunch runs from end I, so name its members as they were given.", "Then swap D= and TO=. ")
    is_run = call.keys["M"] and len(numbers) == 2 and not naming_in(call.database).members
    if is_run and numbers[0] > numbers[1]:
        raise refusal("M= gives the first member and then the last.")
    return list(range(numbers[0], numbers[1] + 1)) if is_run else sorted(numbers)


def _shear_modulus(call: Call, modulus: float) -> float | None:
    return call.keys["GS"] if call.keys["NU"] is None else modulus / (2 * (1 + call.keys["NU"]))


def _prismatic(call: Call) -> tuple[Floats, CrossSection]:
    if call.keys["NAME"] is not None:
        return _steel(call)
    geometry, modulus = shape_keys.cross_section(call), call.keys["E"] or 0.0
    return shapes.row_of(geometry, modulus, _unit_weight(call), _shear_modulus(call, modulus)), geometry


def _thick_wall_share(call: Call, haunch: Haunch | None, rows: Floats) -> float:
    dimensions = shapes.haunch_stations(haunch)[2] if haunch else np.array(call.keys["D"])[:, None]
    torsion = SHAPES["BOX"].properties(*dimensions).torsion if call.keys["SLAB"] else rows[:, COLUMN["J"]]
    return largest(thick_wall_share(torsion, *dimensions))


def _assign(call: Call, haunch: Haunch | None, row: Floats, geometry: CrossSection | None) -> None:
    """Tell the model that its members have this section."""
    keys = call.keys
    members = haunch.members if haunch else keys["MEMBER"]
    given = [
        Assignment(
            sections.SECTION,
            None,
            table=call.names[0],
            shape=() if haunch else shapes.as_recorded(row),
            haunch=haunch,
            cross_section=geometry,
        )
    ]
    if keys["NAME"] is not None:
        given.append(Assignment("NU", None, section_assignment.STEEL_POISSON))
    own = {"NU": keys["NU"], "G": keys["GS"], "FY": keys["FY"], "WEIGHT": keys["WEIGHT"] or keys["G"]}
    given += [Assignment(what, None, value) for what, value in own.items() if value is not None]
    # With no M=, the table is made afresh for all members.
    section_assignment.give(call, members if keys["MEMBER"] else None, *given)


def _plastic(call: Call, members: Floats, row: Floats) -> None:
    keys, modulus, area = call.keys, row[COLUMN["Zp"]], row[COLUMN["Area"]]
    moment, force = modulus * keys["FY"], area * keys["FY"]
    tables = [
        (keys["MP"] or "MP", "MP", {"Mp": moment}),
        (keys["NP"], "NP", {"tension": force, "compression": force}),
    ]
    for name, key, values in tables[: (2 if keys["NP"] else 1)]:
        rows = np.column_stack([members, np.tile(list(values.values()), (len(members), 1))])
        if keys["MEMBER"] and (old := call.database.find(name)) and old.table == key:
            earlier, call.sources[name] = contents.dense(old.content), old.stamp
            rows = np.vstack([earlier[~np.isin(earlier[:, 0], members)], rows])
        call.store(name, rows, TABLES[key].caption, table=key, columns=named("member", *values))
        call.database.revise(tables={**call.database.model.tables, f"SECTION_{key}": name})
    call.say(
        f"The plastic modulus is {readings.SECTION_MODULUS.amount(modulus, call.units, 5)}, so {tables[0][0]} holds Mp "
        f"= {figure(moment, 5)}. The squash load is {figure(force, 5)}."
    )


def _check_keys(call: Call) -> None:
    keys, refusal = call.keys, call.command.signature.refusal
    if (keys["FY"] and (keys["TO"] or keys["SLAB"])) or (call.typed_keys & {"MP", "NP"} and not keys["FY"]):
        raise refusal("MP= and NP= need FY=, and that serves neither a haunch (TO=) nor a slab (SLAB=).")
    if {"NU", "GS"} <= call.typed_keys:
        raise refusal("NU= and GS= both set the shear modulus, so give only one of them.")
    if keys["NAME"] is not None:
        odd = [
            f"{key}="
            for key in ("SHAPE", "D", "PARTS", "WEIGHT", "G", "TO", "ORDER", "STEPS")
            if key in call.typed_keys
        ]
        if odd:
            raise refusal(
                f"{listed(odd)} cannot go with NAME=, as a steel section has its own shape, size and weight.",
                "Leave out one or the other. ",
            )
        return
    shape_keys.check_dimensions(call)
    if "AXIS" in call.typed_keys:
        raise refusal("AXIS= goes only with NAME=.", "A shape bends in the plane of the depth that D= gives it. ")
    if keys["TO"] and keys["SHAPE"] not in SHAPES:
        raise StaticsError(
            f"SHAPE={keys['SHAPE']} cannot vary along a member.",
            f"Divide the member, and give each piece a section. TO= serves {listed(SHAPES)}.",
        )


def _steel(call: Call) -> tuple[Floats, CrossSection]:
    axis = call.keys["AXIS"].lower()
    steel = steel_section(call, call.keys["NAME"], axis == "weak")
    modulus = steel.modulus if call.keys["E"] is None else call.keys["E"]
    call.say(
        f"{steel.name} about its {axis} axis, in {call.units}: E = {_read(call, 'E', modulus)}, "
        f"weight = {figure(steel.weight, 5)}{unit_text(call.units, PER_LENGTH)}."
    )
    slab = call.keys["SLAB"]
    return steel.rows(modulus, slab, _shear_modulus(call, modulus)), replace(steel.cross_section, slab=slab)


def _unit_weight(call: Call) -> float:
    weight, other, modulus = call.keys["WEIGHT"], call.keys["G"], call.keys["E"]
    if weight is not None and other is not None:
        raise call.command.signature.refusal("G= is another spelling of WEIGHT=, so give only one of them.")
    if other and other > (WEIGHT_SHARE * modulus if modulus else HEAVIEST):
        call.warn(
            f"G={other:g} looks like a shear modulus, but on SECTION it is the weight of a unit volume. Give the shear "
            "modulus to GRMSTF as G= or here as GS=, and the unit weight here as WEIGHT=."
        )
    return weight or other or 0.0


def _with_earlier(steps: Steps | None, earlier: object, replaced: Floats) -> Steps | None:
    """Add the steps that the table has already, but for those of members that get a new section."""
    if not isinstance(earlier, Steps):
        return steps
    stays = ~np.isin(earlier.member, replaced)
    parts = [Steps(earlier.member[stays], earlier.length[stays]), *filter(None, [steps])]
    return Steps(np.concatenate([part.member for part in parts]), np.concatenate([part.length for part in parts]))


def _haunch(call: Call) -> Haunch:
    keys, modulus = call.keys, call.keys["E"] or 0.0
    (members, ends, lengths), naming = _along(call), naming_in(call.database)
    if (gap := first_true(ends[1:, 0] != ends[:-1, 1])) is not None:
        raise StaticsError(
            f"Member {naming.member(members[gap + 1] - 1)} does not begin where member "
            f"{naming.member(members[gap] - 1)} ends.",
            "A haunch runs along members that follow one another. Give the others a SECTION of their own.",
        )
    return Haunch(
        keys["SHAPE"],
        keys["D"],
        keys["TO"],
        keys["ORDER"],
        keys["STEPS"],
        modulus,
        _unit_weight(call),
        keys["SLAB"],
        _shear_modulus(call, modulus),
        tuple(members),
        tuple(lengths.tolist()),
    )


def _along(call: Call) -> tuple[list[int], Ints, Floats]:
    """Return the numbers of a haunch's members, and their nodes and lengths."""
    database, steps_made, members = call.database, analysis_in(call.database), call.keys["MEMBER"]
    is_set_up = steps_made and not (database.model.is_modelled or database.change(steps_made.equilibrium.matrix))
    if due_steps.may_solve(call) and not is_set_up:
        model = Model(database)
        members = members or list(range(1, int(model.members.max(initial=1)) + 1))
        model.require("member", members)
        ends = model.end_nodes(members)
        return members, ends, model.distances(ends)
    variables = dict(call.sources)
    structure = steps_made.structure if steps_made and is_set_up else current.statics(call).structure
    # The table serves any structure with these members' lengths, which `SectionTable` checks.
    call.sources = variables
    own = (
        indices(np.array(members, dtype=float), structure.members, "M=", "member")
        if members
        else np.arange(structure.members)
    )
    return (own + 1).tolist(), structure.ends[own], structure.lengths[own]
