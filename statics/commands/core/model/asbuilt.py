"""How members are built, in the tables of a draft: releases, joint springs, and what each member has a row of."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.model import phrases
from statics.commands.core.model.draft import Draft, runs, wrote
from statics.commands.core.model.steplines import MEANINGS
from statics.errors import StaticsError
from statics.mechanics.model.family import Family
from statics.mechanics.numerics.arrays import Floats

# A member, its end and a direction in its own axes, all from 1.
Place: TypeAlias = tuple[float, ...]


def hinge_directions(family: Family) -> list[int]:
    return [family.directions.index(action.about) + 1 for action in family.bendings]


def released(draft: Draft) -> list[Place]:
    """Return every end force that H releases. A hinge releases each bending moment."""
    bending = hinge_directions(draft.family)
    rows = draft.each("H").tolist()
    return list(dict.fromkeys((*row[:2], each) for row in rows for each in (row[2:] if any(row[2:]) else bending)))


def release_rows(family: Family, places: Iterable[Place]) -> Floats:
    """Return H with three columns, in which direction 0 is a hinge."""
    freed, bending = dict.fromkeys(places), hinge_directions(family)
    rows = dict.fromkeys(
        (member, end, 0 if own in bending and all((member, end, each) in freed for each in bending) else own)
        for member, end, own in freed
    )
    return np.array(list(rows), dtype=float).reshape(-1, 3)


def write_releases(call: Call, draft: Draft, places: Iterable[Place]) -> str:
    """H has a third column only if it needs one."""
    rows = release_rows(draft.family, places)
    return draft.write(call, "H", rows if rows[:, 2].any() else rows[:, :2])


def clear_ends(call: Call, draft: Draft, places: Iterable[Place], keys: Sequence[str]) -> list[str]:
    """Take these places out of H, JOINT or both, and return the names of the tables that had any."""
    gone, changed = set(places), []
    if "H" in keys and not gone.isdisjoint(freed := released(draft)):
        changed.append(write_releases(call, draft, [place for place in freed if place not in gone]))
    if "JOINT" in keys:
        springs = draft.each("JOINT")
        if len(kept := springs[[tuple(row[:3]) not in gone for row in springs.tolist()]]) < len(springs):
            changed.append(draft.write(call, "JOINT", kept))
    return changed


def whom(members: Sequence[int] | None) -> str:
    return f"member{'s' * (len(members) > 1)} {runs(sorted(members))}" if members else "every member"


def give(call: Call, draft: Draft, key: str, members: Sequence[int] | None, values: Sequence[float]) -> None:
    """Set the rows of BED, ROLL, GA, RIGID or PRE for some members. With none named, a row of member 0 serves all."""
    family = draft.family
    if key == "ROLL" and not family.is_spatial:
        raise StaticsError(
            f"ROLL= turns the members of a space frame, not of a {family.name}.", "Leave it out, or use NEW SPACE."
        )
    if key in ("BED", "GA") and not family.bends:
        raise StaticsError(f"The bars of a truss do not bend, so they take no {MEANINGS[key]}.", "Use a frame.")
    if key == "PRE" and "N" not in family.forces:
        raise StaticsError(f"The members of a {family.name} carry no axial force, so no prestress.", "Use a frame.")
    if draft.has_sections(key):
        raise StaticsError(
            f"The shear rigidities are now those of the sections in {draft.names[key]}.", "Give REMOVE GA first."
        )
    table = draft.rows(key)
    if len(values) >= table.shape[1]:
        raise StaticsError(f"A {family.name} bends in one plane, so {key}= takes one value.", "Leave out the second.")
    new = np.zeros((len(members or [0]), table.shape[1]))
    new[:, 0], new[:, 1:] = members or 0, values
    table = np.vstack([table[~np.isin(table[:, 0], new[:, 0]) & bool(members)], new])
    where = wrote(draft.write(call, key, table), range(len(table) - len(new), len(table)))
    call.say(f"{where}, for {whom(members)}: {phrases.as_built(key, new[0, 1:].tolist(), call.units)}.")
    if key == "ROLL":
        warn_of_rolled(call, draft, members)


def warn_of_rolled(call: Call, draft: Draft, members: Sequence[int] | None) -> None:
    """FORCE keeps a couple on a member in that member's axes, even if it was given in global ones."""
    loads = draft.rows("P")
    if len(turned := loads[np.isin(loads[:, 0], members or draft.members) & np.isin(loads[:, 1], (5, 6)), 0]):
        call.warn(
            f"The couples on member {turned[0]:g} are kept in its own axes, so they have turned with it. If they "
            f"should not, REMOVE LOADS MEMBER={turned[0]:g} and give them again."
        )
