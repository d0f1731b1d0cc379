"""NEW."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.registry import command
from statics.database.record import ModelRecord
from statics.database.staleness import ancestors
from statics.errors import StaticsError, counted, did_you_mean, listed
from statics.language.signature import Key
from statics.language.units import LENGTH
from statics.model.families import BY_WORD
from statics.model.model import Model, family_in
from statics.model.tables import MODELLED, TABLES

KINDS = ("BEAM", "TRUSS", "FRAME", "GRID", "SPACE")
_STEPS = ("EQ", "AE", "LO", "MS", "K", "KA")
# A matrix is cleared away merely for having the name that one of these tables would have.
_BY_NAME = ("A", "B", "C", "H", "ANG", "E", "F", "W", "P", "T", "U", "IN", "K", "V")


@command(
    "NEW kind",
    MODELLING,
    "Begin a structure: a BEAM, a TRUSS, a FRAME, a GRID or a SPACE frame.",
    keys={
        "SPANS": Key(
            "number",
            "for a beam, the spans: this makes its nodes and members, with a support under each node",
            takes=(1, limits.STATIONS),
            above=0,
            measures=LENGTH,
        ),
        "KEEP": Key("flag", "1 keeps the matrices that you have, and only says what kind they are", default=False),
    },
    offers={"kind": KINDS},
    details="It clears away the last structure's tables and results. Variables, and results with names of your own, "
    "stay. Then give NODE, MEMBER, SUPPORT, HINGE, FORCE and PROPERTY, and ANALYSE. These modelling commands only "
    "fill the textbook's matrices and run its commands, so the two ways mix freely.",
    terms={
        "NEW BEAM SPANS=6 makes a simply supported beam.": "simply supported beam, simple beam, simple span, "
        "single span, simply supported, span",
        "NEW BEAM SPANS=6,4,6 makes a continuous beam, with a support under each node.": "continuous beam, "
        "multi-span beam, two-span beam, three-span beam, multiple spans",
        "": "new structure, new model, new problem, getting started, first steps, beginner, begin a structure, start "
        "a model, structure type",
    },
    example="NEW BEAM SPANS=6,4\nFORCE MEMBER=1 WY=-10\nFORCE MEMBER=2 FY=-30 AT=2\nANALYSE",
)
def new(call: Call) -> None:
    kind, database = call.names[0].upper(), call.database
    if kind not in KINDS:
        raise StaticsError(
            f"There is no kind of structure {kind}.", f"{did_you_mean(kind, KINDS)}Use {listed(KINDS, last='or')}."
        )
    if call.keys["SPANS"] and (kind != "BEAM" or (call.keys["KEEP"] and "A" in database.matrices)):
        raise call.command.signature.refusal("SPANS= makes a new beam.", "Give other structures NODE and MEMBER. ")
    commands, old = BY_WORD[kind], database.model
    gone = [] if call.keys["KEEP"] else _clear(call)
    if call.keys["KEEP"]:
        # Two families may have the same tables, as a frame and a grid do.
        record = replace(old, family=commands.noun, journal=None)
    else:
        # Sections may be given before the structure that they are for.
        record = ModelRecord(
            commands.noun, assignments=() if old.family else old.assignments, tables={} if old.family else old.tables
        )
    database.hold(model=record)
    Model(database, commands=commands).take_up()
    model, cleared = (
        Model(database),
        f" UNDO brings back the {counted(len(gone), 'matrix', 'matrices')} of the last." if gone else "",
    )
    for key in "ABC":
        model.rows(key)
    if spans := call.keys["SPANS"]:
        _continuous(call, model, spans)
        nodes = counted(len(spans) + 1, "node")
        call.say(
            f"A beam of {counted(len(spans), 'span')}: {nodes} in A, the members in B and the supports in C.{cleared}"
        )
    else:
        axes = " ".join(commands.family.axes.lower())
        call.say(f"A {commands.noun}. Give its nodes as NODE n {axes}, and its members as MEMBER m i j.{cleared}")


def _clear(call: Call) -> list[str]:
    database = call.database
    tables = Model(database).every_table() if family_in(database) and database.model.family else {}
    tables = {name: key for name, key in tables.items() if key not in ("SECTION_MP", "SECTION_NP")}
    usual = [TABLES[key].name for key in _BY_NAME]
    gone = [
        name
        for name, matrix in database.matrices.items()
        if ((name in tables or name in usual) and matrix.role != "variable")
        or matrix.role in (*_STEPS, MODELLED, name)
        or (matrix.role == "magnitudes" and getattr(matrix.link, "quantity", "") == name)
    ]
    for name, matrix in database.matrices.items():
        # What was made for the last structure must not be made again for this one.
        if name not in gone and not ancestors(database.matrices, [name]).isdisjoint(gone):
            database.put(name, replace(matrix, lines=()))
    for name in gone:
        database.drop(name)
    database.hold(case=None, case_state=(), stiffness="")
    return gone


def _continuous(call: Call, model: Model, spans: tuple[float, ...]) -> None:
    numbers = np.arange(1.0, len(spans) + 2)
    model.write(call, "A", np.cumsum([0.0, *spans])[:, None])
    model.write(call, "B", np.column_stack([numbers[:-1], numbers[:-1], numbers[1:]]))
    model.write(call, "C", np.column_stack([numbers, np.ones(len(numbers))]))
