"""INFLUENCE: an influence line as a textbook asks for it, and a truck along it."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import WORKING
from statics.commands.framework.registry import command
from statics.commands.shared.reading.inputs import direction_in
from statics.commands.shared.reading.moving_loads import AXLE_KEYS, PATH
from statics.commands.shared.reading.places import Places, members_at
from statics.commands.shared.solving import current
from statics.errors import StaticsError, did_you_mean, listed
from statics.language.signature import Key
from statics.language.units import LENGTH
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.structure.structure import Structure
from statics.model.naming import naming_in

QUANTITIES = {"MOMENT": "M", "SHEAR": "V", "AXIAL": "N", "TORQUE": "T", "REACTION": "S", "DEFLECTION": "R"}
_SPELLINGS = {"FORCE": "AXIAL", "BENDING": "MOMENT", "DISPLACEMENT": "DEFLECTION", "MEMBER": "AXIAL"}
_SPELLINGS |= {letter: word for word, letter in QUANTITIES.items() if letter not in "RS"}


@command(
    "INFLUENCE what where?",
    WORKING,
    "Find and draw the influence line of a MOMENT, SHEAR, AXIAL force, TORQUE, REACTION or DEFLECTION, and run a "
    "truck along it.",
    keys={
        "AT": Key("number", "the section: its X on a beam or an arch, or its distance along MEMBER=", measures=LENGTH),
        "MEMBER": Key("member", "the member"),
        "NODE": Key("node", "or the node"),
        "DIR": Key("text", "the direction of a reaction or a deflection", default="FY"),
        "PATH": PATH,
        **AXLE_KEYS,
        "PLOT": Key("flag", "0 leaves out the picture", default=True),
        "F": Key("file", "a file for the picture"),
    },
    offers={"what": tuple(QUANTITIES)},
    details="The node or the member may simply follow, as in INFLUENCE REACTION B. No load is needed. It runs INFLU, "
    "which puts the line in IL, and for AXLES= or LANE= it runs TRAIN, which puts the extremes in X. With axles and "
    "no section, it finds the absolute maximum.",
    terms={
        "INFLUENCE MOMENT AT=10 draws an influence line; so too for SHEAR, and for REACTION B.": "influence line, ILD, "
        "influence line diagram, IL, influence function, moving unit load, influence ordinate, influence line for "
        "shear, influence line for moment, influence line for a reaction, influence line for bending moment, influence "
        "line for shear force",
        "INFLUENCE MOMENT AT=10 AXLES=35,145,145 SPACING=4.3,4.3 runs a truck along the line.": "moving load, truck, "
        "vehicle, axle load, lorry, wheel load, rolling load",
        "INFLUENCE MOMENT AXLES=35,145 SPACING=4.3 has no section, and so finds the absolute "
        "maximum.": "absolute maximum moment, absolute maximum shear",
    },
    example=(
        "NEW BEAM SPANS=20,20 NAMES=A\nINFLUENCE REACTION B\nINFLUENCE MOMENT AT=10 AXLES=35,145,145 SPACING=4.3,4.3"
    ),
)
def influence(call: Call) -> None:
    word, database = call.names[0].upper(), call.database
    word = _SPELLINGS.get(word, word.removesuffix("S"))
    if word not in QUANTITIES:
        raise call.command.signature.refusal(
            f"There is no influence line of {word}.",
            f"{did_you_mean(word, QUANTITIES)}Use {listed(QUANTITIES, last='or')}. ",
        )
    structure, quantity = current.statics(call).structure, QUANTITIES[word]
    places, is_loaded = Places(call, structure), bool(call.keys["AXLES"] or call.keys["LANE"])
    if where := call.names[1]:
        is_node = quantity in "RS" or (places.find("node", where) and not places.find("member", where))
        call.keys["NODE" if is_node else "MEMBER"] = where
    is_anywhere = is_loaded and quantity in "MV" and all(call.keys[key] is None for key in ("AT", "NODE", "MEMBER"))
    place = f"I={structure.member_name(0)}" if is_anywhere else _place(call, places, structure, word)
    line, extremes, envelope = map(database.spare_name, ("IL", "X", "ENV"))
    typed = call.key_texts
    lines = [" ".join([f"INFLU {line} Q={quantity} {place}", *([f"PATH={typed['PATH']}"] if "PATH" in typed else [])])]
    if is_loaded or call.typed_keys & AXLE_KEYS.keys():
        keys = [f"{key}={typed[key]}" for key in AXLE_KEYS if key in typed] + [f"ENV={envelope}"] * is_anywhere
        lines.append(" ".join([f"TRAIN {extremes} {line}", *keys]))
    if is_anywhere:
        nested.run_steps(call, lines)
        call.remarks.clear()
        lines = [f"PEAKS {extremes} OF={envelope}"]
    if call.keys["PLOT"] and call.workspace.console.draws:
        file = [word for word in nested.typed_keys(call) if word.startswith("F=")]
        lines.append(" ".join([f"PLTINF {envelope if is_anywhere else extremes if is_loaded else line}", *file]))
    nested.run(call, lines)
    _follow_this_line(call, [line, *[extremes] * is_loaded, *[envelope] * is_anywhere], quantity == "S")


def _follow_this_line(call: Call, names: list[str], is_reaction: bool) -> None:
    """INFLU's line has a variable's value and a reaction's row as they are now. So REDO runs this one."""
    database = call.database
    variables = {name: stamp for name, stamp in call.sources.items() if database.is_variable(name)}
    if variables or (is_reaction and naming_in(database).nodes):
        again = re.sub(r'(?i) (F|PLOT)=("[^"]*"|\S+)', "", call.origin) + " PLOT=NO"
        for name in names:
            made = database.get(name)
            database.put(name, replace(made, lines=(again,), sources=tuple((dict(made.sources) | variables).items())))


def _place(call: Call, places: Places, structure: Structure, word: str) -> str:
    """Return INFLU's keys for the place."""
    at, node = call.keys["AT"], places.one("node", call.keys["NODE"]) - 1 if call.keys["NODE"] else None
    x = structure.points[:, 0]
    if node is None and at is not None and not call.keys["MEMBER"] and structure.runs_along_x:
        near = np.flatnonzero(np.abs(x - at) <= SAME * np.ptp(x))
        node = int(near[0]) if len(near) else None
    if word in ("REACTION", "DEFLECTION"):
        if node is None:
            raise StaticsError(
                f"The influence line of a {word.lower()} needs a node.",
                f"Write INFLUENCE {word} "
                f"{structure.node_name(structure.supports[-1, 0] if len(structure.supports) else 0)}."
                + " Between supports, give the structure a node there."
                * (word == "DEFLECTION"),
            )
        direction, sign = direction_in(call, structure.family, call.keys["DIR"])
        if sign < 0:
            call.say(f"The line is of {structure.family.dofs[direction]}, which is positive the other way.")
        return (
            f"I={structure.node_name(node)} D={direction + 1}"
            if word == "DEFLECTION"
            else _reaction(structure, node, direction)
        )
    if call.keys["MEMBER"]:
        member = places.one("member", call.keys["MEMBER"]) - 1
        if at is None and node is not None and node in structure.ends[member]:
            return _at_end(structure, member, node)
        if at is None and word in ("MOMENT", "SHEAR"):
            raise call.command.signature.refusal(f"The {word.lower()} varies along a member, so it needs AT=.")
        distance = "" if at is None else f" X={structure.lengths[member] - at if places.reversed else at:.12g}"
        return f"I={structure.member_name(member)}{distance}"
    if node is not None:
        return _beside(call, structure, node, word)
    if at is None or not structure.runs_along_x:
        raise call.command.signature.refusal(
            f"The influence line of a {word.lower().replace('axial', 'force')} needs a place.",
            "Give AT=. " if structure.runs_along_x else f"Name its member, as in MEMBER={structure.member_name(0)}. ",
        )
    members, distances = members_at(structure, at)
    return f"I={structure.member_name(members[0])} X={distances[0]:.12g}"


def _reaction(structure: Structure, node: int, direction: int) -> str:
    own = np.flatnonzero(structure.supports[:, 0] == node)
    if not len(row := own[structure.supports[own, 1] == direction]):
        held = listed((structure.family.dofs[each].upper() for each in structure.supports[own, 1]), last="or")
        raise StaticsError(
            f"Node {structure.node_name(node)} has no reaction {structure.family.dofs[direction]}.",
            f"Give DIR={held}." if held else "MODEL lists the supports.",
        )
    return f"I={row[0] + 1}"


def _at_end(structure: Structure, member: int, node: int) -> str:
    return f"I={structure.member_name(member)} X={structure.lengths[member] * (structure.ends[member, 1] == node):.12g}"


def _beside(call: Call, structure: Structure, node: int, word: str) -> str:
    """A force at a node is that in a member there. Where it could differ between them, the student must say which."""
    members, name = np.flatnonzero((structure.ends == node).any(axis=1)), structure.node_name(node)
    held = structure.family.turns[structure.supports[structure.supports[:, 0] == node, 1]]
    jumps = held.any() if word == "MOMENT" else len(held) > 0
    if len(members) > 2 or (len(members) == 2 and (jumps or not (structure.runs_along_x or word == "MOMENT"))):
        ways = (f"INFLUENCE {word} {structure.member_name(member)} NODE={name}" for member in members[:3])
        raise StaticsError(
            f"The {word.lower()} is not the same on each side of node {name}.", f"Write {listed(ways, last='or')}."
        )
    return _at_end(structure, int(members[0]), node)
