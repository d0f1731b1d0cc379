"""Warnings for a command that has, quite legally, put something where it will do harm."""

from __future__ import annotations

from dataclasses import replace

from statics.commands.call import Call
from statics.commands.registry import DATABASE, MATRICES
from statics.database.matrix import Matrix
from statics.mechanics.loading import Loading


def review(call: Call, before: dict[str, Matrix]) -> None:
    after = call.database.matrices
    made = [name for name in call.stored if name in after]
    if "LD" in made and "LD" not in before and "LO" in after:
        call.warn("LD is now a matrix of its own. The force commands read LO, so store the loads under that name.")
    if "LO" in made and "LO" in before:
        _check_loads(call, before["LO"], after["LO"])
    if call.command.group not in (DATABASE, MATRICES):
        typed = [name for name in made if name in before and not before[name].sources and not before[name].link]
        for name in set(typed) & _inputs(list(call.sources), before) if typed else ():
            if after[name].meaning != before[name].meaning:
                _replaced_input(call, name, before[name])


def _check_loads(call: Call, old: Matrix, new: Matrix) -> None:
    is_plain = not isinstance(new.link, Loading) and new.role != "solved"
    if isinstance(old.link, Loading) and old.link.is_more_than_joint_loads and is_plain and new.shape == old.shape:
        call.warn(
            "LO stood for member loads, heat or support movements, which plain numbers cannot. It is now joint loads "
            "alone, with no fixed-end forces to add. DUP, SCALE, ADD and SUB keep a load vector whole."
        )


def _inputs(names: list[str], matrices: dict[str, Matrix]) -> set[str]:
    """Return these names, and those of all that they were made from."""
    found: set[str] = set()
    while names:
        if (name := names.pop()) not in found and name in matrices:
            found.add(name)
            names += [source for source, _ in matrices[name].sources]
    return found


def _replaced_input(call: Call, name: str, old: Matrix) -> None:
    """A result has taken the name of its own input. What was made from that input is still good."""
    database = call.database
    for other, matrix in database.matrices.items():
        if (name, old.stamp) in matrix.sources:
            database.put(other, replace(matrix, sources=tuple(item for item in matrix.sources if item[0] != name)))
    call.warn(
        f"{name} held the {old.meaning or 'input'}, and now holds a result. To use that input again, UNDO and give the "
        "result another name."
    )
