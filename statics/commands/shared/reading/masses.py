"""The masses for an analysis of vibration: the model's own, or those that the line names."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.editing import limits_and_masses
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.reading.section_table import SectionTable, member_sections
from statics.commands.shared.solving import solutions
from statics.database import record
from statics.display.tables import figure
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import ACCELERATION
from statics.mechanics.numerics.arrays import Floats, summed
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.structure.member_loads import MemberLoads, upward
from statics.mechanics.structure.quadrature import Places, pieces
from statics.mechanics.structure.sections import Stations
from statics.mechanics.structure.structure import Structure
from statics.model import sections, state

if TYPE_CHECKING:
    from statics.mechanics.results.masses import Masses

MASS_KEYS = {
    "RHO": Key("matrix", 'masses per length, in rows of "member mass"; member 0 stands for all others'),
    "MASS": Key("matrix", 'masses at nodes, in rows of "node mass", or "node mass direction" for just one'),
    "SELF": Key("matrix", "a table from SECTION, whose weight gives mass"),
    "WEIGHTS": Key("matrix", "a load case, or LO or a result of one, whose downward loads give mass"),
    "GRAVITY": Key("number", "what those weights are divided by (default: from UNITS)", above=0, measures=ACCELERATION),
    "LUMPED": Key("flag", "1 puts each member's mass at its two ends", default=False),
}


def gravity(call: Call) -> float:
    if call.keys["GRAVITY"]:
        return float(call.keys["GRAVITY"])
    if call.units is None:
        raise StaticsError(
            "A weight must be divided by gravity to give a mass, and with no UNITS its value is not known.",
            "Add GRAVITY=, such as 9.81 in metres or 386.1 in inches.",
        )
    return call.units.gravity


def _weights(call: Call, name: str, structure: Structure) -> tuple[Floats, MemberLoads]:
    """Return the downward loads of a case."""
    loading = solutions.loads_of(call, name, structure)
    member_loads, nodes = loading.member_loads, -loading.joints[:, structure.family.dofs.index("Fy")]
    down = -np.sum(member_loads.vector * upward(structure, member_loads.member), axis=1)
    member_loads = MemberLoads(
        member_loads.member,
        np.ones((len(down), 1)),
        member_loads.first * down,
        member_loads.last * down,
        member_loads.start,
        member_loads.end,
    )
    if (
        min(nodes.min(), member_loads.first.min(initial=0), member_loads.last.min(initial=0))
        < -HAIR * loading.magnitude
    ):
        raise StaticsError(
            f"{name} has an upward load, which would be a negative mass.", "Name a case that has only weights."
        )
    return nodes, member_loads


def _own_weights(call: Call, structure: Structure) -> Stations | None:
    """Return the weights of the model's sections, unless the line names the masses itself."""
    call.follow(state.stamped(call.database, [record.SECTIONS]))
    if not (
        sections.has_shapes(call.database) or any(each.what == "DENSITY" for each in call.database.model.assignments)
    ):
        return None
    weights = SectionTable.of_model(call, structure).stations("weight")
    weights.values[np.isnan(weights.values)] = 0
    if not weights.values.any():
        return None
    if named := [f"{key}=" for key in ("RHO", "MASS", "WEIGHTS") if call.keys[key]]:
        call.say(f"The sections' own mass is not added, since the line has {listed(named)}.")
        return None
    if not (call.units or call.keys["GRAVITY"]) and call.database.model.tables.keys() & {"RHO", "MASS"}:
        call.warn("The sections' weight gives no mass, since gravity is not known. Add GRAVITY=, or set UNITS.")
        return None
    light = np.flatnonzero(np.bincount(weights.member, weights.values[:, 0]) == 0)
    if len(light) and "RHO" not in call.database.model.tables:
        call.warn(
            f"There is no mass in {structure.named('member', light)}, whose section has no weight. PROPERTY RHO= gives "
            "one."
        )
    return weights


def masses_of(call: Call, structure: Structure) -> Masses:
    from statics.mechanics.results.masses import Masses

    keys, nodes, groups = call.keys, np.zeros((structure.nodes, structure.dofs_per_node)), []
    if name := limits_and_masses.table_for(call, "MASS"):
        rows = Rows.of(call, name, "MASS", structure.family)
        rows.refuse(rows["mass"] < 0, "node {0} has a negative mass")
        ways = rows["direction"] if "direction" in rows.columns else np.zeros(len(rows))
        rows.refuse(~np.isin(ways, range(structure.dofs_per_node + 1)), "there is no direction {2}")
        moves = np.vstack([~structure.family.turns, np.eye(structure.dofs_per_node)])[ways.astype(int)]
        nodes += summed(rows.index("node", structure.nodes), rows["mass"][:, None] * moves, structure.nodes)
    weights = (
        SectionTable.read(call, keys["SELF"], structure).weights(call)
        if keys["SELF"]
        else _own_weights(call, structure)
    )
    if name := limits_and_masses.table_for(call, "RHO"):
        rows = Rows.of(call, name, "RHO", structure.family)
        rows.refuse(rows["mass"] < 0, "member {0} has a negative mass")
        rows.refuse_repeats(rows["member"], "member {0}")
        member = rows.spread(structure.members)
        mass = rows["mass"]
        if weights and not keys["SELF"]:
            # Of a member's section and a mass that was given as a number, the later stands.
            mass = np.where(member_sections(call, structure).is_typed("RHO")[member + 1], mass, 0.0)
            weights.values[np.isin(weights.member, member[mass > 0])] = 0
        groups.append(
            MemberLoads(member, np.ones((len(member), 1)), mass, mass, 0.0 * member, structure.lengths[member])
        )
    if weights:
        member, start, end = pieces(structure.lengths, np.unique(weights.member), Places(weights.member, weights.x))
        first, last = (weights.at(member, x)[:, 0] / gravity(call) for x in (start, np.nextafter(end, 0)))
        groups.append(MemberLoads(member, np.ones((len(member), 1)), first, last, start, end))
    if keys["WEIGHTS"]:
        at_nodes, member_loads = _weights(call, keys["WEIGHTS"], structure)
        nodes, groups = (
            nodes + np.outer(at_nodes, ~structure.family.turns) / gravity(call),
            [*groups, member_loads.scaled(1 / gravity(call))],
        )
    if keys["GRAVITY"] and not (weights or keys["WEIGHTS"]):
        raise StaticsError(
            "GRAVITY= goes with SELF= or WEIGHTS=.", "RHO= and MASS= take masses, so divide any weights there yourself."
        )
    masses = Masses(nodes, MemberLoads.gathered(groups, 1))
    if not (nodes.any() or len(masses.members.member)):
        raise StaticsError(
            "The structure has no mass, so it cannot vibrate.",
            "Put one on a node, as in MASS 2 10; or give PROPERTY RHO=, or the sections a weight. HELP MODES tells "
            "more.",
        )
    usual = call.units.gravity if call.units else None
    if usual and keys["GRAVITY"] and abs(keys["GRAVITY"] / usual - 1) > 0.1:
        call.warn(
            f"In {call.units}, gravity is {figure(usual, 4)}, not {keys['GRAVITY']:g}. Leave out GRAVITY= to use that."
        )
    return masses.lumped(structure) if keys["LUMPED"] else masses
