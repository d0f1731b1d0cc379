"""NODE and MEMBER."""

from __future__ import annotations

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.registry import command
from statics.commands.shared.editing import member_tables
from statics.commands.shared.editing.phrases import wrote
from statics.commands.shared.reading.inputs import number_of
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed, runs
from statics.language.commas import ambiguous
from statics.language.lines import comma_parts
from statics.language.signature import Key
from statics.language.units import LENGTH
from statics.language.values import evaluate
from statics.mechanics.numerics.arrays import Floats, Ints, first_true, largest
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.model.model import Model

_BY_ENDS = ("H", "P", "W", "T", "JOINT", "RIGID", "ROLL")
REPEAT = Key("whole", "how many to make in all, numbered on from this one", default=1, least=1, most=limits.STATIONS)


@command(
    "NODE n x y? z?",
    MODELLING,
    "Add a node, or move the one of that number. This writes a row of A.",
    keys={
        "REPEAT": REPEAT,
        **{
            f"D{axis}": Key("number", f"the step in {axis} from each to the next", default=0.0, measures=LENGTH)
            for axis in "XYZ"
        },
    },
    details="A beam's nodes have x; a frame's x and y, with y up; a grid's x and z. A truss's have x and y, or in "
    "space x, y and z, as a space frame's have.",
    terms={
        "NODE 2 6 4 puts node 2 at X = 6 and Y = 4.": "joint, node, coordinates, nodal coordinates, joint coordinates, "
        "geometry, node numbering, move a node, point, vertex",
        "NODE 1 0 0 REPEAT=5 DX=4 makes a row of nodes.": "node generation, row of nodes, evenly spaced nodes, mesh",
    },
    example="NEW TRUSS\nNODE 1 0 0 REPEAT=5 DX=4\nNODE 6 4 3 REPEAT=3 DX=4\nPRINT A",
)
def node(call: Call) -> None:
    model, first, count = Model(call.database), number_of(call, call.names[0], "node"), call.keys["REPEAT"]
    step = np.array([call.keys[f"D{axis}"] for axis in "XYZ"])
    if (count > 1) != bool(step.any()):
        raise call.command.signature.refusal("REPEAT= goes with a step: DX=, DY= or DZ=.")
    points, table = _point(call, model) + np.outer(np.arange(count), step), model.rows("A")
    if (
        model.commands.noun == "truss"
        and table.shape[1] == 2
        and (points[:, 2].any() or (call.names[3] and not len(table)))
    ):
        table = np.column_stack([table, 0 * table[:, 0]])
        call.say("With a z, this is a space truss.")
    axes = next(family.axes for family in model.commands.families if len(family.axes) == table.shape[1])
    if odd := [axis for axis, values in zip("XYZ", points.T) if axis not in axes and values.any()]:
        raise StaticsError(
            f"A {model.commands.noun} lies {'along' if len(axes) == 1 else 'in the plane of'} {listed(axes)}, so its "
            f"nodes have no {odd[0]}.",
            f"Write NODE n {' '.join(axes.lower())}, or begin another kind of structure with NEW.",
        )
    rows, known = first - 1 + np.arange(count), model.nodes
    table = np.vstack([table, np.full((max(0, rows[-1] + 1 - len(table)), len(axes)), np.nan)])
    table[rows] = points[:, ["XYZ".index(axis) for axis in axes]]
    places = [f"({', '.join(map(figure, table[row]))})" for row in (rows[0], rows[-1])]
    what = (
        f"nodes {runs(rows + 1)} run from {places[0]} to {places[1]}"
        if count > 1
        else f"node {first} is at {places[0]}"
    )
    moved = f", in place of the earlier {'ones' if count > 1 else 'one'}" if np.isin(rows + 1, known).any() else ""
    call.say(f"{wrote(model.write(call, 'A', table), rows)}: {what}{moved}.")
    members = model.rows("B")
    placed = [row[0] for case in model.in_each_case() for row in case.rows("W") if not np.isnan(row[4:]).all()]
    placed += [row[0] for case in model.in_each_case() for row in case.rows("P")]
    if moved and np.isin(members[np.isin(members[:, 1:], rows + 1).any(axis=1), 0], placed).any():
        call.say("Loads on its members keep their distances from end I.")


def _point(call: Call, model: Model) -> Floats:
    """Return the typed place in X, Y and Z."""
    typed = [text for text in call.names[1:] if text]
    texts = [part for text in typed for part in comma_parts(text)]
    if len(texts) > len(typed) and (len(typed) > 1 or len(model.family.axes) == 1):
        raise ambiguous(next(text for text in typed if "," in text))
    axes = model.family.axes if len(texts) == len(model.family.axes) else "XYZ"[: len(texts)]
    if not len(model.commands.family.axes) <= len(texts) <= 3 or (len(texts) < len(model.family.axes)):
        raise StaticsError(
            f"A node of a {model.family.name} needs {counted(len(model.family.axes), 'coordinate')}, not {len(texts)}.",
            f"Write NODE n {' '.join(model.family.axes.lower())}.",
        )
    point = np.zeros(3)
    point[["XYZ".index(axis) for axis in axes]] = [evaluate(text, call, LENGTH, "a coordinate") for text in texts]
    return point


@command(
    "MEMBER m i j",
    MODELLING,
    "Add a member from node i to node j, or replace the one of that number. This writes a row of B.",
    keys={
        "REPEAT": REPEAT,
        "STEP": Key(
            "whole",
            "how far both nodes' numbers go on from each to the next, or each node's (default 1)",
            takes=(1, 2),
            default=(1,),
        ),
        "ROLL": Key("number", "in a space frame, the degrees by which its y and z are turned about its x"),
    },
    terms={
        "MEMBER 1 1 2 joins nodes 1 and 2 with member 1.": "element, member, connectivity, member incidence, "
        "topology, bar, "
        "column, strut, rafter, chord, diagonal, brace, bracing, girder, inclined member, connect nodes, "
        "member numbering",
        "MEMBER 1 1 2 ROLL=90 turns a member of a space frame about its own axis.": "roll angle, beta angle, "
        "member orientation, rotate a section",
    },
    example="NEW TRUSS\nNODE 1 0 0 REPEAT=3 DX=4\nNODE 4 2 3 REPEAT=2 DX=4\nMEMBER 1 1 2 REPEAT=2\nMEMBER 3 4 5\n"
    "MEMBER 4 1 4 REPEAT=2\nMEMBER 6 4 2 REPEAT=2\nPRINT B",
)
def member(call: Call) -> None:
    model, count, steps = Model(call.database), call.keys["REPEAT"], call.keys["STEP"]
    if "STEP" in call.typed_keys and count == 1:
        raise call.command.signature.refusal("STEP= goes with REPEAT=.")
    start = [number_of(call, text, noun) for text, noun in zip(call.names, ("member", "node", "node"))]
    new = np.array(start) + np.outer(np.arange(count), [1, steps[0], steps[-1]])
    model.require("node", np.unique(new[:, 1:]).tolist())
    points = model.rows("A")
    lengths = np.linalg.norm(points[new[:, 1] - 1] - points[new[:, 2] - 1], axis=1)
    if (short := first_true(lengths <= ROUND_OFF * largest(points))) is not None:
        number, i, j = new[short]
        why = f"both its ends are node {i}" if i == j else f"nodes {i} and {j} are at the same point"
        raise StaticsError(f"Member {number} would have no length: {why}.", "Join two nodes. For a pin, use HINGE.")
    table, before = model.rows("B"), int(model.members.max(initial=0))
    is_replaced, added = np.isin(table[:, 0], new[:, 0]), np.setdiff1d(new[:, 0], table[:, 0])
    _warn_of_turned(call, model, table[is_replaced], new)
    table = np.vstack([table[~is_replaced], new])
    table = table[np.argsort(table[:, 0], kind="stable")]
    name = model.write(call, "B", table)
    _lengthen(call, model, before, int(table[-1, 0]))
    _give_defaults(call, model, added)
    joins = [f"member {number} joins nodes {i} and {j}" for number, i, j in new[sorted({0, count - 1})]]
    length = f", and is {figure(lengths[0])} long" if count == 1 else ""
    again = ", in place of the earlier one and with its loads and hinges" if is_replaced.any() else ""
    rows = np.flatnonzero(np.isin(table[:, 0], new[:, 0]))
    call.say(f"{wrote(name, rows)}: {(', and so on until ' if count > 2 else ', and ').join(joins)}{length}{again}.")
    if call.keys["ROLL"] is not None:
        member_tables.give(call, model, "ROLL", new[:, 0].tolist(), [call.keys["ROLL"]])


def _warn_of_turned(call: Call, model: Model, old: Floats, new: Ints) -> None:
    ends = {row[0]: row[1:] for row in new.tolist()}
    turned = [number for number, i, j in old.tolist() if i == ends[number][1] or j == ends[number][0]]
    cases = model.in_each_case() if turned else []
    names = {case.names[key]: None for case in cases for key in _BY_ENDS if np.isin(case.each(key)[:, 0], turned).any()}
    if names:
        call.warn(
            f"Member {turned[0]:g} now runs the other way. Its rows in {listed(names)} go by its ends I and J and its "
            "own axes, so they have turned with it. MODEL shows where they are now."
        )


def _lengthen(call: Call, model: Model, before: int, members: int) -> None:
    """Give the tables that have a row for each member rows for the new ones."""
    if members <= before:
        return
    for case in model.in_each_case():
        if len(loads := case.rows("F")) == before > 0:
            case.write(call, "F", np.vstack([loads, np.zeros((members - before, 1))]))
    # One row is for all members, unless it was given to the only one.
    if len(table := model.rows("IN")) == before > 0 and (before > 1 or "IN" in model.record.defaults):
        usual = np.array(model.record.defaults.get("IN", [None] * table.shape[1]), dtype=float)
        model.write(call, "IN", np.vstack([table, np.tile(usual, (members - before, 1))]))


def _give_defaults(call: Call, model: Model, members: Ints) -> None:
    """New members take what was given for every member, though some have had it taken out since."""
    for key, row in model.record.defaults.items():
        if key != "IN" and len(members):
            rows = np.tile(np.array(row, dtype=float), (len(members), 1))
            rows[:, 0] = members
            model.write(call, key, np.vstack([model.rows(key), rows]))
