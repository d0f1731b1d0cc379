"""Warnings for a command that has, quite legally, put something where it will do harm."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DATABASE, MATRICES
from statics.database.kept_results import without
from statics.database.matrix import Matrix
from statics.database.staleness import ancestors
from statics.errors import listed
from statics.language.lines import keys_of
from statics.mechanics.structure.loading import Loading


def review(call: Call, before: dict[str, Matrix]) -> None:
    after = call.database.matrices
    made = [name for name in call.stored if name in after]
    if "LD" in made and "LD" not in before and "LO" in after:
        call.warn("LD is now a matrix of its own. The force commands read LO, so store the loads under that name.")
    if "LO" in made and "LO" in before:
        _check_loads(call, before["LO"], after["LO"])
    for name in made:
        if name in before and after[name].role in ("AE", "MS"):
            _check_keys(call, before[name], after[name])
    if call.command.group not in (DATABASE, MATRICES):
        typed = [name for name in made if name in before and _is_typed(before[name])]
        for name in set(typed) & ancestors(before, call.sources) if typed else ():
            if not after[name].table or after[name].table != before[name].table:
                _replaced_input(call, name, before[name])


def _is_typed(matrix: Matrix) -> bool:
    return not (matrix.link or matrix.role == "variable")


def _check_keys(call: Call, old: Matrix, new: Matrix) -> None:
    """Hinges and springs are easily lost when a line is typed again for the same members."""
    if old.command != call.command.name or not np.array_equal(old.link.structure.ends, new.link.structure.ends):
        return
    typed = call.typed_keys | ({"G", "NU"} if call.typed_keys & {"G", "NU"} else set())
    if dropped := [f"{key}={text}" for key, text in keys_of(old.origin).items() if key not in typed]:
        call.say(f"The last {call.command.name} had {listed(dropped)}, which this one leaves out.")


def _check_loads(call: Call, old: Matrix, new: Matrix) -> None:
    is_plain = not isinstance(new.link, Loading) and new.role != "solved"
    if isinstance(old.link, Loading) and old.link.is_more_than_joint_loads and is_plain and new.shape == old.shape:
        call.warn(
            "LO stood for member loads, temperature changes or support movements, which plain numbers cannot. It is "
            "now joint loads alone, with no fixed-end forces to add. DUP, SCALE, ADD and SUB keep a load vector whole."
        )


def _replaced_input(call: Call, name: str, old: Matrix) -> None:
    """A result has taken the name of its own input. What was made from that input is still good."""
    database = call.database
    for other, matrix in database.matrices.items():
        if (name, old.stamp) in matrix.sources:
            database.put(other, without(matrix, [name]))
    call.warn(
        f"{name} held the {old.meaning or 'input'}, and now holds a result. To use that input again, UNDO and give the "
        "result another name."
    )
