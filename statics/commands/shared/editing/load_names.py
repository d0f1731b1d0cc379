"""Loads in words. Direction 2 is down in a frame and a couple in a beam, so a load command says what it has read."""

from __future__ import annotations

import numpy as np

from statics.errors import counted
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.family import Family
from statics.mechanics.structure.structure import Structure
from statics.model.families import is_global

_SENSES = {"Fx": ("right", "left"), "Fy": ("up", "down")}
_IN_A_FRAME = (("Fx", "global"), ("Fy", "global"), ("Fx", "projected"), ("Fy", "projected"))


def _sense(direction: str, values: Floats, is_plane: bool) -> str:
    senses = _SENSES if is_plane else {"Fy": _SENSES["Fy"]}
    words = (senses | ({"Mz": ("anticlockwise", "clockwise")} if is_plane else {})).get(direction)
    used = [word for word, sign in zip(words or (), (1, -1)) if (sign * values > 0).any()]
    return f" ({' and '.join(used)})" if used else ""


def _named(family: Family, direction: str, values: Floats, kind: str = "", is_local: bool = False) -> str:
    noun = f"{kind} {'couple' if direction[0] == 'M' else 'load' if kind else 'force'}".strip()
    sense = " (in the member's axes)" if is_local else _sense(direction, values, "Z" not in family.axes)
    return f"{counted(len(values), noun)} {direction}{sense}"


def at_joints(family: Family, joints: Floats) -> list[str]:
    return [_named(family, name, values[values != 0]) for name, values in zip(family.dofs, joints.T) if values.any()]


def uniform(family: Family, values: Floats) -> list[str]:
    return [_named(family, "Fy", values, "uniform", is_local="Y" in family.axes)] if len(values) else []


def on_members(family: Family, rows: Floats, is_distributed: bool) -> list[str]:
    """Name the rows of W= or P=."""
    parts = []
    for index in np.flatnonzero(np.bincount(rows[:, 1].astype(int) - 1)):
        values = rows[rows[:, 1] == index + 1, 2 : (4 if is_distributed else 3)]
        if index < len(family.dofs):
            direction = family.dofs[index]
            axes = "global" if is_global(family, direction) else "local"
        else:
            beyond = index - len(family.dofs)
            direction, axes = (family.dofs[beyond], "global") if family.is_spatial else _IN_A_FRAME[beyond]
        text = _named(family, direction, values, "distributed" if is_distributed else "", is_local=axes == "local")
        parts.append(
            text + ((" per projected length" if axes == "projected" else "") if is_distributed else " between nodes")
        )
    return parts


def movements(structure: Structure, values: Floats) -> list[str]:
    counts = np.bincount(structure.supports[values != 0, 1], minlength=structure.dofs_per_node)
    return [
        f"{counted(count, 'support movement')} {name}"
        for name, count in zip(structure.family.movements, counts)
        if count
    ]
