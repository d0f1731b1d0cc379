"""What a T, a channel, an angle or plates mean for an analysis, whose members bend in their own two planes."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.reading.section_table import SectionTable
from statics.database.record import PRINCIPAL_AXES
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.structure import Structure
from statics.model.sections import COLUMN, MemberSections, has_unsymmetric


def take_into_account(call: Call, structure: Structure, properties: Floats) -> None:
    """Put the principal values into a space frame's rows of IN. Any other family is warned."""
    database = call.database
    if not structure.family.is_spatial:
        return warn_if_skew(call, structure)
    made_for = (
        dict(database.get(database.own("EQ")).sources).get(PRINCIPAL_AXES) if database.has(database.own("EQ")) else None
    )
    is_skew = any(each.is_skew for each in database.model.assignments)
    if (made_for or is_skew) and made_for != database.model.stamps[PRINCIPAL_AXES]:
        raise StaticsError(
            "A member's local axes are its section's principal axes, and those have turned since [A] was made.",
            "Run SPACEQ again, and then the load command and this one. ANALYSE does all that.",
        )
    if not has_unsymmetric(database):
        return None
    table, names = SectionTable.of_model(call, structure), structure.family.properties
    if skew := [member for member, section in table.unsymmetric.items() if section.turn]:
        for name in ("Iz", "Iy"):
            properties[skew, names.index(name)] = table.values[table.last[skew], COLUMN[name]]
        call.say(
            f"The local y and z of {structure.named('member', skew)} are turned to the section's principal axes, by "
            f"{np.degrees(table.unsymmetric[skew[0]].turn):.4g} degrees{' in the first' * (len(skew) > 1)}. M, V, "
            "releases and LOCAL loads are in those axes."
        )
    return None


def warn_if_skew(call: Call, structure: Structure) -> None:
    if not (structure.family.bends and has_unsymmetric(call.database)) or structure.family.is_spatial:
        return
    sections = MemberSections(call.database, structure.members).unsymmetric()
    if skew := [number - 1 for number, section in sections.items() if section.turn]:
        iz, iy, iyz = sections[skew[0] + 1].inertias
        call.warn(
            f"The principal axes of {structure.named('member', skew)} are turned, as an angle's are. A "
            f"{structure.family.noun} bends about one axis only, which is right if it is held sideways all along. If "
            f"it is free, it also bends sideways, deflects {iz * iy / (iz * iy - iyz**2):.3g} times as much, and has "
            "greater stresses: use NEW SPACE."
        )
