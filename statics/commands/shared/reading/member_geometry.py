"""The geometry of a member's section, with the properties that the analysis has for it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.commands.framework.call import Call
from statics.database import record
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.cross_sections.cross_section import CrossSection
from statics.model import shapes, state
from statics.model.model import Model, family_in
from statics.model.naming import naming_in
from statics.model.sections import COLUMN, MemberSections

HOW = "as in PROPERTY SHAPE=RECT D=0.3,0.5 or PROPERTY SECTION=IPE300"


class ShapedSection(NamedTuple):
    geometry: CrossSection
    row: Floats  # its properties, by `sections.COLUMN`

    def value(self, name: str) -> float:
        return float(self.row[COLUMN[name]])


def of_member(call: Call, member: int, x: float) -> ShapedSection:
    """The member counts from 1. `x` matters only in a haunch."""
    database = call.database
    model = Model(database) if family_in(database) else None
    for name in (*model.section_tables, model.names.get("IN", "")) if model else ():
        if name in database.matrices:
            call.read(name)
    call.follow(state.stamped(database, [record.SECTIONS]))
    count = max(member, int(model.members.max(initial=0)) if model else 0)
    found = MemberSections.of(model, count) if model else MemberSections(database, count)
    geometry, given, name = (
        found.cross_section(member, x),
        found.assignment(member),
        naming_in(database).member(member - 1),
    )
    if geometry is None or given is None:
        why = (
            "has been given another I since its shape, or was saved without its dimensions" if given else "has no shape"
        )
        raise StaticsError(
            f"{call.command.name} needs a section's shape, and member {name} {why}.", f"Give it one, {HOW}."
        )
    return ShapedSection(
        geometry, shapes.row_of(geometry, 0.0, 0.0)[0] if given.haunch else found.values[found.last[member]]
    )


def last_given(call: Call) -> ShapedSection:
    given = [each for each in call.database.model.assignments if each.what == "SECTION"]
    if not (given and (given[-1].cross_section or given[-1].haunch)):
        raise StaticsError(
            f"{call.command.name} needs a section's shape, and none has been given.",
            "Give one first, as in SECTION SHAPE=T D=200,200,20,20.",
        )
    last = given[-1]
    call.follow(state.stamped(call.database, [record.SECTIONS]))
    if last.table:
        call.read(last.table)
    if last.haunch:
        geometry = shapes.haunch_at(last.haunch, last.haunch.members[0], 0.0)
        return ShapedSection(geometry, shapes.row_of(geometry, 0.0, 0.0)[0])
    assert last.cross_section
    return ShapedSection(last.cross_section, np.array(last.shape, dtype=float))
