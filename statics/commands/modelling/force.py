"""FORCE."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PORTAL_NODES, PORTAL_SHAPE
from statics.commands.shared.editing import case_names, phrases
from statics.commands.shared.editing.phrases import wrote
from statics.commands.shared.editing.restraints import direction_of, node_rows
from statics.display.table_units import unit_text
from statics.display.tables import figure
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import ANGLE, CURVATURE, FORCE, LENGTH, MOMENT, PER_LENGTH
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.numerics.tolerances import ROUND_OFF, SAME, TYPED_LENGTH
from statics.mechanics.structure.structure import Structure
from statics.model.model import Model
from statics.model.sections import MemberSections

POINT, DISTRIBUTED, INITIAL_STRAIN = ("FX", "FY", "FZ", "MX", "MY", "MZ"), ("WX", "WY", "WZ"), ("STRAIN", "CURVATURE")
WEIGHT = ("SELF",)
_GOES_WITH: dict[tuple[str, ...], tuple[str, ...]] = {
    POINT: ("NODE", "MEMBER", "AT", "LOCAL"),
    DISTRIBUTED: ("MEMBER", "FROM", "TO", "LOCAL", "PROJECTED"),
    INITIAL_STRAIN: ("MEMBER",),
    WEIGHT: (),
}


@command(
    "FORCE",
    MODELLING,
    "Add a load on a node or a member. Directions are global, and Y is up, so a downward load is negative.",
    keys={
        "NODE": Key("list", "the node, or a list such as 2,3 or 2:6"),
        "MEMBER": Key("list", "or the member, or a list"),
        **{name: Key("number", f"a force along {name[1]}", measures=FORCE) for name in POINT[:3]},
        **{name: Key("number", f"a couple about {name[1]}", measures=MOMENT) for name in POINT[3:]},
        "AT": Key("number", "where that is on the member, from its end I", measures=LENGTH),
        **{
            name: Key(
                "number",
                f"a distributed load, per length, along {name[1]}; two values vary linearly",
                takes=(1, 2),
                measures=PER_LENGTH,
            )
            for name in DISTRIBUTED
        },
        "FROM": Key("number", "where that begins (default: end I)", measures=LENGTH),
        "TO": Key("number", "and ends (default: end J)", measures=LENGTH),
        "LOCAL": Key("flag", "1 takes the directions in the member's own axes, as for wind on a roof", default=False),
        "PROJECTED": Key("flag", "1 takes the load per projected length, as for snow", default=False),
        "STRAIN": Key("number", "an initial strain, from a temperature change or lack of fit", measures=ANGLE),
        "CURVATURE": Key(
            "number",
            "an initial curvature, as from a temperature gradient, sagging positive; in a space frame, a second value "
            "is for the plane of local z",
            takes=(1, 2),
            measures=CURVATURE,
        ),
        "SELF": Key("flag", "1 adds the members' own weight, from their sections as they stand; 0 leaves it out"),
        "CASE": case_names.PLACING,
    },
    details="Loads add up; REMOVE LOADS takes them out. They belong to the last CASE, if there is one. MZ is "
    "anticlockwise. On a beam, leave out MEMBER= and the distances are X, and may cross nodes. Joint loads go into E, "
    "and loads on members into F or the tables that W=, P= and T= name.",
    terms={
        "FORCE MEMBER=1 WY=-10 gives a uniformly distributed load, downward.": "uniformly distributed load, UDL, "
        "uniform load, distributed load, line load, member load, load per unit length, span load, running load, "
        "spread load, load intensity",
        "FORCE NODE=2 FY=-30 gives a point load on a node; on a member, give MEMBER= and AT=.": "point load, force, "
        "concentrated load, joint load, nodal load, load, applied load, external load, concentrated force, "
        "point force, nodal force, applied force, external force, vertical load, gravity load, tip load, knife-edge "
        "load, eccentric load, central load, end load, "
        "midspan load, transverse load, action",
        "FORCE NODE=2 FX=20 gives a horizontal load; with FY= too, an inclined one.": "horizontal load, "
        "lateral load, inclined load, axial load, horizontal force, lateral force, inclined force, side load, "
        "load at an angle, notional load",
        "FORCE NODE=2 MZ=5 gives a couple, anticlockwise; MX= and MY= turn about the other axes.": "couple, "
        "applied moment, concentrated moment, point moment, moment load, applied torque, nodal moment, external moment",
        "FORCE MEMBER=1 WY=0,-6 gives a load that varies linearly from end I to end J.": "triangular load, "
        "trapezoidal load, linearly varying load, UVL, uniformly varying load, varying load, hydrostatic pressure, "
        "earth pressure, water pressure, ramp load, non-uniform load, hydrostatic load, VDL",
        "FORCE MEMBER=1 WY=-10 FROM=1 TO=3 loads a part of a member.": "partial load, patch load, partial UDL, "
        "partly distributed load",
        "FORCE MEMBER=1 WY=-2 LOCAL=1 acts at right angles to the member, as wind does.": "wind load, wind, "
        "perpendicular load, normal load, pressure load, suction, load in local axes",
        "FORCE MEMBER=2 WY=-2 PROJECTED=1 is per projected length, as snow is.": "snow load, snow, projected load, "
        "load on plan, roof load",
        "FORCE MEMBER=1 STRAIN=1.2E-5*30 gives a temperature change: the coefficient of expansion "
        "times the rise.": "temperature change, thermal load, temperature, thermal expansion, "
        "coefficient of thermal expansion, thermal strain, thermal stress, temperature rise, temperature drop, "
        "temperature fall, heat, cooling, alpha, "
        "contraction",
        "FORCE MEMBER=1 CURVATURE=1.2E-5*20/0.5 gives a temperature gradient: the coefficient of expansion times "
        "(bottom - top)/depth.": "temperature gradient, differential temperature, temperature difference, "
        "initial curvature",
        "FORCE MEMBER=1 STRAIN=-0.002/4 gives a lack of fit: the excess length over the length.": "lack of fit, "
        "fabrication error, camber, forced fit, misfit, initial strain, prestrain, member too short, member too long, "
        "assembly error, "
        "turnbuckle, self-straining, initial deformation",
        "FORCE SELF=1 adds the members' own weight, once they have a section with a weight.": "self-weight, "
        "own weight, weight, dead weight",
    },
    example=f"{PORTAL_NODES}\n{PORTAL_SHAPE}\nFORCE NODE=2 FX=20\nFORCE MEMBER=2 WY=-15\nFORCE MEMBER=2 FY=-30 AT=2\n"
    "FORCE MEMBER=1 WX=0,4 FROM=1",
)
def force(call: Call) -> None:
    model, refusal = case_names.placed(call), call.command.signature.refusal
    kinds = [kind for kind in _GOES_WITH if call.typed_keys & set(kind)]
    if len(kinds) != 1:
        raise refusal(
            "FORCE takes one kind of load a line." if kinds else "FORCE needs a load.",
            "Write FORCE NODE=2 FY=-10, or FORCE MEMBER=1 WY=-5, or FORCE MEMBER=1 FY=-10 AT=2. ",
        )
    given = {name: call.keys[name] for name in kinds[0] if name in call.typed_keys}
    if odd := sorted(call.typed_keys - {"CASE", *given, *_GOES_WITH[kinds[0]]}):
        way = (
            "It is the weight of every member. "
            if kinds[0] is WEIGHT
            else "FY= is a force at a point, and WY= one per length. "
        )
        raise refusal(f"{odd[0]}= does not go with {next(iter(given))}=.", way)
    if kinds[0] is WEIGHT:
        return _own_weight(call, model)
    if call.keys["NODE"]:
        if odd := sorted(call.typed_keys & {"MEMBER", "AT", "LOCAL"}):
            raise refusal(f"{odd[0]}= does not go with NODE=.")
        model.require("node", call.keys["NODE"])
        _on_nodes(call, model, call.keys["NODE"], given)
        return
    if not (model.family.bends or kinds[0] is INITIAL_STRAIN):
        raise StaticsError(
            "A truss takes loads at its nodes only.", "Use FORCE NODE=. For loads along bars, use a frame."
        )
    if not (call.keys["MEMBER"] or (model.family.name == "beam" and kinds[0] is not INITIAL_STRAIN)):
        raise refusal("FORCE needs a place: " + ("NODE= or " if kinds[0] is POINT else "") + "MEMBER=.")
    if (call.keys["LOCAL"] or call.keys["PROJECTED"]) and (
        len(model.family.axes) == 1 or call.keys["LOCAL"] == call.keys["PROJECTED"]
    ):
        raise refusal("LOCAL= or PROJECTED=, one of them, serves members that slope.")
    model.require("member", call.keys["MEMBER"] or model.members.tolist() or [1])
    if kinds[0] is POINT:
        _at_points(call, model, given)
    elif kinds[0] is DISTRIBUTED:
        _along(call, model, given)
    else:
        _strained(call, model, given)


def _own_weight(call: Call, model: Model) -> None:
    model.take_up()
    if "SELF" in model.case.tables:
        model.name_tables({"SELF": ""})
    model.revise_case(self_weight=call.keys["SELF"])
    if not call.keys["SELF"]:
        return call.say(f"The members' own weight is left out{case_names.in_case(model)}.")
    found = MemberSections.of(model)
    weights = found["weight"][np.isin(found.member, model.members) & (found["weight"] > 0)]
    now = "No section has a weight yet: give SECTION its WEIGHT=, or PROPERTY SECTION="
    if len(weights):
        sizes = dict.fromkeys(figure(each) for each in (weights.min(), weights.max()))
        now = f"It is now {' to '.join(sizes)}{unit_text(call.units, PER_LENGTH) or ' per length'}"
    call.say(f"The members' own weight is a load{case_names.in_case(model)}, and follows their sections. {now}.")
    if others := [case.name for case in model.record.cases if case.self_weight and case.name != model.case_name]:
        call.warn(f"It is in case {listed(others)} too, so a combination of both would count it twice.")


def _append(call: Call, model: Model, key: str, new: Floats, said: list[str]) -> None:
    table = model.rows(key)
    width = max(table.shape[1], new.shape[1])
    # Undefined distances stand for the member's ends, wherever its nodes may come to be.
    table = np.vstack(
        [np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=np.nan) for part in (table, new)]
    )
    where = wrote(model.write(call, key, table), range(len(table) - len(new), len(table)))
    call.say(f"{where}{case_names.in_case(model)}: {'; '.join(said[:4])}{'; and so on' if len(said) > 4 else ''}.")
    places = np.nan_to_num(np.delete(table, {"W": [2, 3], "T": [*range(1, width)]}.get(key, [2]), axis=1))
    if (places[: -len(new)] == places[-1]).all(axis=1).any():
        call.say("Loads add up, so that acts with the one that was there. REMOVE LOADS takes them out.")


def _on_nodes(call: Call, model: Model, nodes: list[int], given: dict[str, float]) -> None:
    new = node_rows(model, nodes, given)
    _append(call, model, "E", new, [phrases.joint_load(model.family, row, call.units) for row in new[:5]])


def _shares(call: Call, model: Model, member: int, name: str) -> list[tuple[int, float]]:
    """Return the directions of W= and P= that make up a unit load in a global one, each with its share."""
    direction, family = direction_of(model, name), model.family
    if family.is_spatial:
        return _in_space(call, model, member, direction)
    if call.keys["PROJECTED"] and family.axes != "XY":
        raise StaticsError(f"The members of a {family.noun} are level, so PROJECTED= has no meaning.", "Leave it out.")
    if family.axes == "XY" and name[0] == "F" and not call.keys["LOCAL"]:
        return [(len(family.dofs) + direction + (2 if call.keys["PROJECTED"] else 0), 1.0)]
    if family.axes == "XZ" and name[0] == "M" and not call.keys["LOCAL"]:
        c, s = np.diff(model.ends_of(member), axis=0)[0] / model.lengths([member])[0]
        shares = (c, -s) if name == "MX" else (s, c)
        return [(number, float(share)) for number, share in enumerate(shares, 1) if abs(share) > ROUND_OFF]
    return [(direction, 1.0)]


def _in_space(call: Call, model: Model, member: int, direction: int) -> list[tuple[int, float]]:
    family = model.family
    if call.keys["PROJECTED"]:
        raise StaticsError(
            "A space frame takes no PROJECTED=: its loads are per length of member.",
            "Multiply the load by the projected length over the true length.",
        )
    if call.keys["LOCAL"] or not family.turns[direction - 1]:
        return [(direction + (len(family.dofs) if not call.keys["LOCAL"] else 0), 1.0)]
    rolls = model.each("ROLL")
    alone = Structure.bare(family.name, model.ends_of(member), np.array([[0, 1]]))
    shares = replace(alone, rolls=np.array([rolls[rolls[:, 0] == member, 1].sum()])).rotation[0, :, direction - 1]
    return [(number, float(share)) for number, share in enumerate(shares, 1) if abs(share) > ROUND_OFF]


def _require_on(key: str, value: float, low: float, high: float, what: str) -> float:
    if not low - SAME * (high - low) <= value <= high + TYPED_LENGTH * (high - low):
        raise StaticsError(
            f"{key}={value:g} is beyond the end of {what}, which runs from {low:g} to {high:.8g}.",
            "With MEMBER=, distances run from that member's end I.",
        )
    return min(max(value, low), high)


def _beam(model: Model) -> tuple[Ints, Floats]:
    """Return a beam's members, and the X of their ends I and J."""
    table = model.rows("B").astype(int)
    model.require("node", np.unique(table[:, 1:]).tolist())
    return table[:, 0], model.rows("A")[table[:, 1:] - 1, 0]


def _at_points(call: Call, model: Model, given: dict[str, float]) -> None:
    at = call.keys["AT"]
    if at is None:
        raise call.command.signature.refusal(
            f"{next(iter(given))}= acts at a point, so it needs "
            + ("AT=." if call.keys["MEMBER"] else "NODE= or AT=."),
            "For a load per length, use WY=. ",
        )
    named = call.keys["MEMBER"] or []
    places = [(m, _require_on("AT", at, 0, length, f"member {m}")) for m, length in zip(named, model.lengths(named))]
    if not places:
        members, ends = _beam(model)
        at = _require_on("AT", at, ends.min(), ends.max(), "the beam")
        if len(nodes := np.flatnonzero(np.abs(model.rows("A")[:, 0] - at) <= SAME * np.ptp(ends))):
            return _on_nodes(call, model, [int(nodes[0]) + 1], given)
        under = np.flatnonzero((ends.min(axis=1) < at) & (at < ends.max(axis=1)))
        if len(under) != 1:
            raise StaticsError(f"No one member lies at X = {at:g}.", "Add it with MEMBER, or name it with MEMBER=.")
        places = [(members[under[0]], abs(at - ends[under[0], 0]))]
    new = np.array(
        [
            (member, direction, value * share, x)
            for member, x in places
            for name, value in given.items()
            for direction, share in _shares(call, model, member, name)
        ]
    )
    _append(call, model, "P", new, [phrases.point_load(model.family, row, call.units) for row in new[:5]])


def _reach(call: Call, low: float, high: float, what: str) -> tuple[float, float]:
    start, end = (
        bound if call.keys[key] is None else _require_on(key, call.keys[key], low, high, what)
        for key, bound in (("FROM", low), ("TO", high))
    )
    if end <= start:
        raise StaticsError(
            f"The load must end (TO={end:g}) further along than it begins (FROM={start:g}).",
            "For a point load, use FY= and AT=.",
        )
    return start, end


def _stretches(call: Call, model: Model) -> tuple[Ints, Floats, Floats]:
    """Return the loaded members, two distances along each, and how far through the whole load each of those is."""
    if named := call.keys["MEMBER"]:
        lengths = model.lengths(named)
        reaches = np.outer(lengths, [0, 1])
        if call.typed_keys & {"FROM", "TO"}:
            reaches = np.array([_reach(call, 0, length, f"member {m}") for m, length in zip(named, lengths)])
        return np.array(named), reaches, np.tile([0.0, 1.0], (len(named), 1))
    members, ends = _beam(model)
    start, end = _reach(call, ends.min(), ends.max(), "the beam")
    covered = np.clip(ends, start, end)
    is_under = np.ptp(covered, axis=1) > SAME * (end - start)
    if abs(np.ptp(covered, axis=1).sum() / (end - start) - 1) > SAME * len(members):
        raise StaticsError(
            f"From X = {start:g} to {end:g} the beam has a gap, or members that overlap.", "MODEL lists them."
        )
    covered = covered[is_under]
    return members[is_under], np.abs(covered - ends[is_under, :1]), (covered - start) / (end - start)


def _along(call: Call, model: Model, given: dict[str, tuple[float, ...]]) -> None:
    (members, reaches, through), family = _stretches(call, model), model.family
    lengths = model.lengths(members.tolist())
    is_open = np.abs(reaches - np.outer(lengths, [0, 1])) <= SAME * lengths[:, None]
    reaches = np.where(is_open & [True, not (call.keys["MEMBER"] and "TO" in call.typed_keys)], np.nan, reaches)
    parts = []
    for name, values in given.items():
        ((direction, _),) = _shares(call, model, int(members[0]), "F" + name[1])
        sizes = values[0] + (values[-1] - values[0]) * through
        parts.append(np.column_stack([members, np.full(len(members), direction), sizes, reaches]))
    new = np.stack(parts, axis=1).reshape(-1, 6)
    said = [phrases.distributed_load(family, row, call.units) for row in new[:5]]
    if not np.isnan(new[:, 4:]).all():
        return _append(call, model, "W", new, said)
    if "Y" in family.axes or (new[:, 2] != new[:, 3]).any():
        return _append(call, model, "W", new[:, :4], said)
    loads, count = model.rows("F"), int(model.members[-1])
    if len(loads) not in (0, count):
        raise StaticsError(
            f"{model.names['F']} has {len(loads)} loads for {count} members.", "Correct it, or REMOVE LOADS."
        )
    loads = loads if len(loads) else np.zeros((count, 1))
    np.add.at(loads[:, 0], new[:, 0].astype(int) - 1, new[:, 2])
    where = wrote(model.write(call, "F", loads), new[:, 0].astype(int) - 1).replace("Row", "Term")
    sums = [
        f"{figure(loads[int(row[0]) - 1, 0])} on member {row[0]:g}"
        for row in new
        if loads[int(row[0]) - 1, 0] != row[2]
    ]
    call.say(f"{where}{case_names.in_case(model)}: {'; '.join(said[:4])}{'; and so on' if len(said) > 4 else ''}.")
    if sums:
        call.say(f"Loads add up, so that makes {listed(sums, 4)}. REMOVE LOADS takes them out.")


def _strained(call: Call, model: Model, given: dict[str, float]) -> None:
    names = model.layouts("T")[0].split()[1:]
    given = {name: value for name, value in given.items() if name != "CURVATURE"}
    given |= dict(zip(("CURVATURE", "CURVATURE-Z"), call.keys["CURVATURE"] or ()))
    if "CURVATURE-Z" in given and not model.family.is_spatial:
        raise StaticsError("Only the members of a space frame take two curvatures.", "Give CURVATURE= one value.")
    if odd := [name for name in given if name.lower() not in names]:
        raise StaticsError(
            f"The members of a {model.commands.noun} take no {odd[0]}=.",
            f"Use {listed(f'{name.upper()}=' for name in names)}.",
        )
    new = np.array([(member, *(given.get(name.upper(), 0.0) for name in names)) for member in call.keys["MEMBER"]])
    _append(call, model, "T", new, [phrases.strain(names, row, call.units) for row in new[:5]])
