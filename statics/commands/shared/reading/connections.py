"""Reading how members are built: releases, foundations, roll, joint springs, shear deformation and rigid ends."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from statics.analysis import compatibility
from statics.commands.framework.call import Call
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.reading.section_table import SectionTable
from statics.database.record import PRINCIPAL_AXES
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Floats, Ints, first_true
from statics.mechanics.numerics.tolerances import AS_PRINTED
from statics.mechanics.structure.curved import CIRCLE, PARABOLA, Curve
from statics.mechanics.structure.family import Family
from statics.mechanics.structure.structure import Structure
from statics.model import sections, state
from statics.model.families import directions
from statics.model.sections import principal_turns
from statics.model.tables import TABLES

HINGES = Key(
    "matrix", 'hinges, in rows of "member end" (1 = I, 2 = J); or "member end direction", to release that end force'
)
ARC = Key(
    "matrix",
    'curved members, as NEW ARCH makes them: (("member shape X Y " "radius ") "secant"), with 1 for a '
    "parabola or 2 for a circle, and the place and the radius of its crown",
)
BED = Key("matrix", 'elastic foundations along local y, in rows of "member k", with k per length')
ROLL = Key("matrix", 'members turned about their own x, in rows of "member degrees"')
PRE = Key("matrix", 'axial forces that are there already, held by dead loads, in rows of "member N0"')


def stiffness_keys(family: Family) -> dict[str, Key]:
    keys = {
        "JOINT": Key("matrix", 'springs between members and their nodes, in rows of "member end direction stiffness"')
    }
    if family.bends:
        keys["GA"] = Key(
            "matrix", f'shear rigidities, in rows of "{TABLES["GA"].layouts(family)[0]}"; or a table from SECTION'
        )
    return keys | {"RIGID": Key("matrix", 'lengths at ends I and J that do not deform, in rows of "member a b"')}


def _ends(rows: Rows) -> Ints:
    return rows.index("end", 2, "1 is end I and 2 is end J")


def _own_directions(rows: Rows, family: Family) -> Ints:
    return rows.index("direction", len(family.dofs), f"a member's own directions are {directions(family)}")


def _curves(call: Call, name: str, structure: Structure) -> Floats:
    rows = Rows.of(call, name, "ARC", structure.family)
    member, curves = rows.index("member", structure.members), np.zeros((structure.members, 5))
    rows.refuse_repeats(member, "member {0}")
    rows.refuse(
        ~np.isin(rows["shape"], (PARABOLA, CIRCLE)) | (rows["radius"] <= 0), "that is no parabola (1) or circle (2)"
    )
    curves[member], ends = rows.values[:, 1:], structure.points[structure.ends[member]]
    miss = np.abs(Curve(*rows.values[:, 1:].T[:, :, None]).height(ends[:, :, 0]) - ends[:, :, 1]).max(axis=1)
    rows.refuse(
        (miss > AS_PRINTED * structure.extent) | (ends[:, 0, 0] == ends[:, 1, 0]),
        "member {0} is curved, but its nodes are not on its curve",
        "Put the node back, or give NEW ARCH again with the dimensions that you want.",
    )
    return curves


def with_connections(call: Call, structure: Structure, hinges: str | None) -> Structure:
    """Add what the keys H=, BED=, ROLL= and PRE= give."""
    parts: dict[str, Any] = _releases(call, hinges, structure) if hinges else {}
    for key, part in (("BED", "foundation_moduli"), ("ROLL", "rolls"), ("PRE", "prestress")):
        if name := call.keys.get(key):
            rows = Rows.of(call, name, key, structure.family)
            rows.refuse_repeats(rows["member"], "member {0}")
            if key == "BED":
                rows.refuse(rows["k"] < 0, "the foundation of member {0} has a negative stiffness")
            values, member = np.zeros(structure.members), rows.spread(structure.members)
            values[member] = rows.values[:, 1]
            parts[part] = values if values.any() else None
    if structure.family.is_spatial and "ROLL" in call.keys:
        call.follow(state.stamped(call.database, [PRINCIPAL_AXES]))
        if (turns := principal_turns(call.database, structure.members)).any():
            parts["rolls"] = turns if parts.get("rolls") is None else turns + parts["rolls"]
    if name := call.keys.get("ARC"):
        parts["curves"] = _curves(call, name, structure)
    structure = replace(structure, **parts)
    compatibility.check_arch(structure)
    _require_held(structure, hinges or "")
    return structure


def _releases(call: Call, name: str, structure: Structure) -> dict[str, Any]:
    family, rows = structure.family, Rows.of(call, name, "H", structure.family)
    member, is_released = (
        rows.spread(structure.members),
        np.zeros((structure.members, 2, structure.dofs_per_node), dtype=bool),
    )
    is_bending = np.isin(family.dofs, [action.about for action in family.bendings])
    if "direction" in rows.columns:
        # Among other releases, a direction of 0 is a plain hinge.
        is_hinge = rows["direction"] == 0
        rows.values = np.where(is_hinge[:, None] & [False, False, True], family.dofs.index("Mz") + 1, rows.values)
        is_released[member, _ends(rows), _own_directions(rows, family)] = True
    else:
        is_hinge = np.ones(len(rows), dtype=bool)
    is_released[member[is_hinge], _ends(rows)[is_hinge]] |= is_bending
    hinges = is_released[:, :, is_bending].sum(axis=2) == is_bending.sum()
    others = is_released & ~(hinges[:, :, None] & is_bending)
    return {"hinges": hinges, "releases": others if others.any() else None}


def _require_held(structure: Structure, name: str) -> None:
    """A member may be free to spin, but not to slide or to swing."""
    family = structure.family
    for action in family.actions if structure.releases is not None else ():
        along = structure.is_released[:, :, family.dofs.index(action.along)].sum(axis=1)
        is_loose, how = (
            (along == 2) & (action.name != "torsion"),
            f"with {action.along} released at both ends it can slide",
        )
        if action.about:
            is_loose &= structure.sliding(action)
            if not is_loose.any():
                is_loose = structure.sliding(action) & structure.is_released[:, :, family.dofs.index(action.about)].all(
                    axis=1
                )
                how = f"with {action.about} released at both ends and {action.along} at one, it can swing"
        if (member := first_true(is_loose)) is not None:
            raise StaticsError(
                f"Member {structure.member_name(member)} is loose, and so unstable: {how} freely.",
                f"Take one of those releases out of {name}.",
            )


def section_parts(call: Call, structure: Structure) -> dict[str, Any]:
    """Return the fields of Sections that JOINT=, GA= and RIGID= give."""
    family, members, parts = structure.family, structure.members, {}
    if name := call.keys.get("JOINT"):
        rows = Rows.of(call, name, "JOINT", family)
        places = (rows["member"] * 2 + _ends(rows)) * structure.dofs_per_node + _own_directions(rows, family)
        rows.refuse_repeats(places, "the spring of member {0} at end {1} in direction {2}")
        rows.refuse(
            rows["stiffness"] <= 0,
            "the spring of member {0} must have a stiffness of more than 0",
            "For a joint that passes no force, use a release: H= on the equilibrium command.",
        )
        at = rows.spread(members), _ends(rows), _own_directions(rows, family)
        rows.refuse(
            structure.is_released[at],
            "member {0} is released at that end in that direction, so a spring there would carry nothing",
            "The spring takes the place of the release: take that out of H=, and run the equilibrium command again.",
        )
        rows.refuse(
            (at[2] > 0) & (not family.bends), "member {0} is a bar, so only a spring along it (direction 1) counts"
        )
        parts["joint_flexibility"] = np.zeros(structure.is_released.shape)
        parts["joint_flexibility"][at] = 1 / rows["stiffness"]
    name = call.keys.get("GA")
    if name and sections.is_table(call.database, name):
        parts["shear_flexibility"] = np.zeros((members, len(family.actions)))
        parts["shear_flexibility"][:, -len(family.bendings) :] = SectionTable.read(
            call, name, structure
        ).shear_flexibility(call)
    elif name:
        rows = Rows.of(call, name, "GA", family)
        rows.refuse_repeats(rows["member"], "member {0}")
        rows.refuse(
            (rows.values[:, 1:] <= 0).any(axis=1),
            "the shear rigidity of member {0} must be more than 0",
            "For no shear deformation, leave the member out.",
        )
        member, parts["shear_flexibility"] = rows.spread(members), np.zeros((members, len(family.actions)))
        parts["shear_flexibility"][member, -len(family.bendings) :] = 1 / rows.values[:, 1:]
    if name := call.keys.get("RIGID"):
        rows = Rows.of(call, name, "RIGID", family)
        rows.refuse_repeats(rows["member"], "member {0}")
        member, parts["rigid_ends"] = rows.spread(members), np.zeros((members, 2))
        rows.refuse((rows.values[:, 1:] < 0).any(axis=1), "a rigid end of member {0} has a negative length")
        if (row := first_true(rows["a"] + rows["b"] > structure.lengths[member] * (1 - AS_PRINTED))) is not None:
            raise rows.fault(
                row,
                f"the rigid ends of member {structure.member_name(member[row])} leave none of it to deform: its length "
                f"is only {structure.lengths[member[row]]:.6g}",
                "a and b are each measured from their own end. For a member that is rigid throughout, give a large "
                "section.",
            )
        parts["rigid_ends"][member] = rows.values[:, 1:]
    return parts
