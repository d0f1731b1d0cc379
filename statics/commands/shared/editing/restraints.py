"""Changing which directions a node's support holds, with the tables that hang on that."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.editing.renumber import forget_numbered_lines
from statics.errors import StaticsError, listed
from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.model.model import Model

DIRECTIONS = ("FX", "FY", "FZ", "MX", "MY", "MZ")


def direction_of(model: Model, name: str) -> int:
    """Return the number, from 1, of a direction such as FY."""
    family = model.family
    if name.title() not in family.dofs:
        why = " Its members do not stretch: for that, use a frame." if family.name == "beam" and name == "FX" else ""
        if not family.bends and name[0] == "M":
            why += " Its joints are pins: for moments, use a frame."
        raise StaticsError(
            f"A {family.name} has no direction {name}.{why}",
            f"Its directions are {listed(map(str.upper, family.dofs))}.",
        )
    return family.dofs.index(name.title()) + 1


def node_rows(model: Model, nodes: list[int], given: dict[str, float]) -> Floats:
    """Return rows of "node direction value" for values that are given by the names of their directions."""
    return np.array([(node, direction_of(model, name), value) for node in nodes for name, value in given.items()])


def held_at(model: Model, node: int) -> list[int]:
    return [int(row[1]) for row in model.rows("C") if row[0] == node]


def hold_too(call: Call, model: Model, node: int, direction: int) -> None:
    """Have a node's support hold this direction as well, for a spring or a soil curve to act in."""
    if direction not in (held := held_at(model, node)):
        hold(call, model, [node], sorted([*held, direction]), keeps_slope=True)


def hold(call: Call, model: Model, nodes: list[int], directions: list[int], keeps_slope: bool = False) -> Ints:
    """Set these nodes' rows of C, each node's where its old ones stood. Return the rows."""
    old = table = model.rows("C")
    for node in nodes:
        own = table[:, 0] == node
        at = int(np.argmax(own)) if own.any() else len(table)
        table = np.vstack(
            [table[:at], np.reshape([(node, each) for each in directions], (-1, 2)), table[at:][~own[at:]]]
        )
    model.write(call, "C", table)
    if not np.array_equal(table[: len(old)], old):
        forget_numbered_lines(call.database, keeps_lengths=True)
    if not keeps_slope:
        # A support that is given afresh is rigid and level. It still moves, in any direction that it still holds.
        for case in model.in_each_case():
            rows = case.rows("U")
            stays = np.isin(rows[:, 1], directions) & ~np.isin(rows[:, 0], model.rows("ANG")[:, 0])
            _take_out(call, case, "U", "movement", np.isin(rows[:, 0], nodes) & ~stays)
        for key, noun in {"K": "spring", "ANG": "slope", "LIFT": "lift-off", "PY": "soil curve"}.items():
            _take_out(call, model, key, noun, np.isin(model.rows(key)[:, 0], nodes))
    return np.flatnonzero(np.isin(table[:, 0], nodes))


def _take_out(call: Call, model: Model, key: str, noun: str, gone: Flags) -> None:
    if gone.any():
        call.say(f"The {noun} that was there is taken out of {model.write(call, key, model.rows(key)[~gone])}.")
