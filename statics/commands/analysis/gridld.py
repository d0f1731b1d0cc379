"""GRIDLD, BEAMLD, TRUSLD and FRAMLD: the load vector."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.commands.core import current
from statics.commands.core.advice.nextstep import hint
from statics.commands.core.call import Call
from statics.commands.core.declaration import ANALYSIS
from statics.commands.core.families import WORDS, Words, directions, load_directions, strain_names
from statics.commands.core.inputs import Rows, require_all, vector
from statics.commands.core.model import loadnames, steplines
from statics.commands.core.model.draft import warn_of_left_out
from statics.commands.core.model.sectiontable import SectionTable
from statics.commands.core.registry import command
from statics.database import contents
from statics.database.labels import along
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.language.units import ANGLE, FORCE, LENGTH, MOMENT, PER_LENGTH
from statics.mechanics.model.loading import Loading
from statics.mechanics.model.spans import SpanLoads, directed
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, largest, summed
from statics.mechanics.numerics.tolerances import ROUND_OFF


def loads(call: Call) -> None:
    system, keys = current.statics(call), call.keys
    structure = system.structure
    joint_name, uniform_name = _names(call, structure)
    loading, groups, parts = Loading.none(structure), [], []
    if joint_name:
        loading = replace(loading, joints=_joint_loads(call, joint_name, structure))
        parts += loadnames.at_joints(structure.family, loading.joints)
    if uniform_name:
        groups.append(_uniform_loads(call, uniform_name, structure))
        parts += loadnames.uniform(structure.family, groups[-1].first)
    for key, reader in (("W", _varying_loads), ("P", _point_loads)):
        if keys.get(key):
            groups.append(reader(call, keys[key], structure))
            parts += loadnames.on_members(
                structure.family, contents.dense(call.read(keys[key]).content), is_spread=key == "W"
            )
    loading = replace(loading, spans=SpanLoads.gathered(groups, structure.width))
    if keys["T"]:
        loading = replace(loading, strains=_strains(call, keys["T"], structure))
        parts.append(f"free strain in {counted(int(loading.strains.any(axis=1).sum()), 'member')}")
    if keys["U"]:
        rows = Rows(call, keys["U"], "support movements", "node direction value")
        rows.require_directed("value", structure.family.turns[rows.directions(structure.family)], LENGTH, ANGLE)
        movements = summed(rows.reactions(structure, "support movement"), rows["value"], len(structure.supports))
        loading = replace(loading, movements=movements)
        parts += loadnames.movements(structure, movements)
    if keys["SELF"]:
        from statics.mechanics.results.stresses import self_weight

        loading = loading.plus(self_weight(structure, SectionTable(call, keys["SELF"], structure).weights(call)))
        parts.append("self-weight")
    loading.require_gripped(system.loose)

    values = loading.load_vector(system.degree == 0)[:, None] + 0.0
    noise = (ROUND_OFF * largest(values),) if len(loading.spans.member) else None
    call.store(
        "LO", values, "joint loads {R}", rows=along("equations", structure), role="LO", link=loading, noise=noise
    )
    if not call.workspace.in_trial:
        warn_of_left_out(call, WORDS[call.command.family], steplines.LOADS)
    fixed = ", with the reversed fixed-end moments" if system.degree and len(loading.spans.member) else ""
    if parts or call.sources.keys() & {joint_name, uniform_name, *keys.values()}:
        call.say(f"LO holds {{R}} for {listed(parts, 20) or 'loads that are all 0'}{fixed}. {hint(call)}")
    else:
        words = WORDS[call.command.family]
        call.warn(f"No loads were named, so LO is zero. Name their matrices, as in {words.loads} {words.load_names}.")
    if keys["T"] or keys["U"]:
        call.say(
            "Free strains and support movements depend on stiffness, so they are kept beside LO, not in its numbers."
        )


def _names(call: Call, structure: Structure) -> tuple[str, str]:
    """Return the matrices of joint loads and of uniform loads, or nothing for those that are not wanted."""
    slots, names, given = call.command.signature.slots, call.names, call.given
    finds = call.database.find
    # The textbook also writes the nodes first.
    is_shifted = (
        given > 1
        and not current.has_members(finds(names[0]), structure)
        and current.has_members(finds(names[1]), structure)
    )
    if given > len(slots) or is_shifted:
        given -= 1
        names = names[1 : given + 1] + [slot.default for slot in slots[given:]]
    current.require_members(call, names[0], structure)
    flags = [given > place if call.keys.get(key) is None else call.keys[key] for place, key in ((1, "C"), (2, "D"))]
    joints = finds(names[1])
    is_list = joints and sorted(joints.shape) == [1, structure.members] and structure.family.bends
    if (given, names[1]) == (2, "F") and "C" not in call.typed_keys and is_list:
        _require_no_joint_load(call, structure)
        flags = [False, call.keys["D"] is not False]
    if uniform := call.keys.get("F"):
        if flags[1]:
            raise call.command.signature.refusal("F= names the uniform loads, and so does the line before it.")
        return names[1] if flags[0] else "", uniform
    if flags[1] and not structure.family.bends:
        raise StaticsError(
            "A truss takes loads at its nodes only.", "Leave out D=. For loads along bars, use a frame with hinges."
        )
    return names[1] if flags[0] else "", names[2] if flags[1] else ""


def _require_no_joint_load(call: Call, structure: Structure) -> None:
    """F alone is the uniform loads, unless its numbers could as well be a row of joint loads."""
    row, most = call.array("F"), (structure.nodes, structure.width)
    is_row = row.shape in ((1, 2), (1, 3)) and all(value in range(1, top + 1) for value, top in zip(row[0, :-1], most))
    if is_row and call.database.get("F").meaning != "uniform load on each member":
        raise StaticsError(
            "F could hold one uniform load for each member, or a joint load.",
            f"For uniform loads, write {call.command.name} {call.names[0]} F=F. If F does hold a joint load, add C=1.",
        )


def _joint_loads(call: Call, name: str, structure: Structure) -> Floats:
    family = structure.family
    layouts = ["node direction value"] + ["node Fy"] * ("Y" not in family.axes)
    rows = Rows(
        call,
        name,
        "joint loads",
        *layouts,
        advice='LOADR it, in rows of "node direction value", or say C=0 for no joint loads.',
    )
    if "Fy" in rows.columns:
        places = rows.index("node", structure.nodes) * structure.width + family.directions.index("Fy")
    else:
        places = rows.equations(structure)
        rows.require_directed("value", family.turns[places % structure.width], FORCE, MOMENT)
    return summed(places, rows.values[:, -1], structure.equations).reshape(structure.nodes, -1)


def _uniform_loads(call: Call, name: str, structure: Structure) -> SpanLoads:
    values = vector(call, name, "the uniform loads", "LOADR it, with one uniform load a member, or say D=0 for none.")
    if len(values) != structure.members:
        raise StaticsError(
            f"{name} has {counted(len(values), 'uniform load')}, but there are {counted(structure.members, 'member')}.",
            "Give one value for each member, with 0 for those that have no load.",
        )
    require_all(call, name, PER_LENGTH, "a uniform load")
    call.describe(name, "uniform load on each member", None)
    member = np.flatnonzero(values)
    across = np.eye(structure.width)[np.full(len(member), structure.family.directions.index("Fy"))]
    return SpanLoads(member, across, values[member], values[member], np.zeros(len(member)), structure.lengths[member])


def _placed(rows: Rows, structure: Structure) -> tuple[Ints, Ints]:
    count, legend = load_directions(structure.family)
    return rows.index("member", structure.members), rows.index("direction", count, f"the directions are {legend}")


def _is_couple(structure: Structure, direction: Ints) -> Flags:
    return np.isin(direction, np.flatnonzero(structure.family.turns))


def _varying_loads(call: Call, name: str, structure: Structure) -> SpanLoads:
    rows = Rows(
        call, name, "distributed loads", "member direction w1 w2 a b", "member direction w1 w2", has_blanks=True
    )
    rows.refuse(np.isnan(rows.values[:, :4]).any(axis=1), "a value is undefined")
    member, direction = _placed(rows, structure)
    for column in ("w1", "w2"):
        rows.require_directed(column, _is_couple(structure, direction), PER_LENGTH, FORCE)
    start, end = np.zeros(len(rows)), structure.lengths[member]
    if "a" in rows.columns:
        # An undefined distance is that end of the member.
        start, end = (
            np.where(np.isnan(rows[x]), own, rows.distances(x, structure, member)) for x, own in zip("ab", (start, end))
        )
        rows.refuse(
            end <= start,
            "the load on member {0} must end (b) further along than it starts (a)",
            "For a point load use P=.",
        )
    return SpanLoads(member, directed(structure, member, direction), rows["w1"], rows["w2"], start, end)


def _point_loads(call: Call, name: str, structure: Structure) -> SpanLoads:
    rows = Rows(call, name, "point loads", "member direction value a")
    member, direction = _placed(rows, structure)
    rows.require_directed("value", _is_couple(structure, direction), FORCE, MOMENT)
    # A point load has no length to project.
    direction = np.where((direction >= structure.width + 2) & (structure.width == 3), direction - 2, direction)
    at = rows.distances("a", structure, member)
    return SpanLoads(member, directed(structure, member, direction), rows["value"], rows["value"], at, at)


def _strains(call: Call, name: str, structure: Structure) -> Floats:
    names = strain_names(structure.family)
    layouts = [" ".join(["member", *list(names.values())[:count]]) for count in (3, 2, 1)]
    rows = Rows(call, name, "free strains", *layouts[: 3 if structure.family.is_spatial else 1])
    strains, member = (
        np.zeros((structure.members, len(structure.family.actions))),
        rows.index("member", structure.members),
    )
    strains[:, list(names)[: len(rows.columns) - 1]] = summed(member, rows.values[:, 1:], structure.members)
    return strains


def _declare(words: Words) -> None:
    family = words.family
    keys = {"C": Key("flag", "1 to use E, 0 not to (default: 1 if E is named)")}
    details = f"  E  joint loads: node direction value ({directions(words.families[-1])}); rows add up"
    if family.bends:
        keys["D"] = Key("flag", "1 to use F, 0 not to (default: 1 if F is named)")
        keys["F"] = Key("matrix", "uniform loads under another name, with no need of E")
        keys["W"] = Key(
            "matrix", 'varying loads: "member direction w1 w2 a b", or without a and b for the whole member'
        )
        keys["P"] = Key("matrix", 'point forces and moments on members: "member direction value a"')
        details += (
            f"\n  F  one uniform load a member, along {'local +y' if 'Y' in family.axes else '+Y'}\n"
            f"For uniform loads alone, write {words.loads} B F. Distances a and b run from end I. "
            f"Directions in W= and P= are {load_directions(family)[1]}."
        )
    else:
        keys["D"] = Key("flag", "always 0: a truss has no member loads")
    keys["T"] = Key("matrix", f'heat or lack of fit: "member {" ".join(strain_names(family).values())}"')
    keys["U"] = Key("matrix", 'support movements: "node direction value"')
    keys["SELF"] = Key("matrix", "a table from SECTION, whose weight is added along -Y")
    command(
        f"{words.loads} " + " ".join(f"[{name}]" for name in words.load_names.split()),
        ANALYSIS,
        f"Put a {words.noun}'s loads into the load vector LO.",
        keys=keys,
        details=details,
        example=f"{words.script(3)}\nPRINT LO",
        family=words.noun,
        spare=1,
    )(loads)


for _words in WORDS.values():
    _declare(_words)
