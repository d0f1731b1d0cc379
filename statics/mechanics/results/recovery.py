"""What a member's end forces leave untold: the pressure of its foundation, and the slip in its joints."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.structure.foundation import Bedded, columns_of
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import SpanLoads
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Break


def bedded_with(loading: Loading, sections: Sections, member: int, broken: Break | None) -> tuple[Bedded, Floats]:
    """Return a member on its foundation, and the free deformations of its inner forces."""
    if not (broken and broken.member == member):
        return loading.bedded(sections, member)
    bedded = Bedded(sections, member, Places(np.array([member]), np.array([broken.x])))
    return bedded, bedded.fields(np.array([broken.x]))[not broken.is_kink][:, 0]


def soil_loads(loading: Loading, sections: Sections, forces: Floats, broken: Break | None = None) -> SpanLoads:
    """Return the foundations' loads on their members, given the forces in the columns of [A]."""
    structure, columns = loading.structure, columns_of(sections)
    outer = np.where(columns >= 0, forces[columns], loading.released_on_beds)
    parts = []
    for member, own in zip(structure.bedded, outer):
        bedded, free = bedded_with(loading, sections, int(member), broken)
        parts.append(bedded.pressure(own, free))
    return SpanLoads.gathered(parts, structure.width)


def slips(
    acting: Loading,
    soil: SpanLoads | None,
    sections: Sections,
    basic: Floats,
    displacements: Floats,
    imposed: Floats | float = 0.0,
) -> Floats:
    """Return how far each member's end has moved from its node, (members, 2, local directions). Turning is left out."""
    structure, family = acting.structure, acting.structure.family
    blocks, found = structure.local_blocks(), np.zeros((structure.members, 2, structure.width))
    if sections.joint_give is not None:
        found -= sections.joint_give * (np.einsum("mbew,mb->mew", blocks, basic) - acting.shares)
    member, end, direction = np.nonzero(structure.freed & ~family.turns)
    if len(member):
        # A release takes up whatever the member's own deformation does not.
        rotation, moves = structure.rotation[:, None], displacements[structure.ends][:, :, None, :]
        local = np.where(rotation == 0, 0.0, rotation * moves).sum(axis=3)
        apart = np.where(blocks == 0, 0.0, blocks * local[:, None]).sum(axis=(2, 3))
        own = np.einsum("mab,mb->ma", sections.flexibility(np.arange(structure.members)), basic)
        gaps = apart - own - acting.member_deformation(sections) - imposed
        factors = blocks[member, :, end, direction]
        is_hinge = ((blocks != 0) & (structure.freed & family.turns)[:, None]).any(axis=(2, 3))[member]
        force = np.argmax((factors != 0) & ~is_hinge, axis=1)
        found[member, end, direction] = -ratio(
            gaps[member, force], np.abs(factors[np.arange(len(force)), force])
        ) * np.sign(factors[np.arange(len(force)), force])
        if soil and structure.beds is not None:
            across = family.directions.index("Fy")
            on_bed = (structure.beds[member] > 0) & (direction == across)
            member, end = member[on_bed], end[on_bed]
            pressure = soil.intensity(structure.members, member, end * structure.lengths[member], end == 0)[:, across]
            found[member, end, across] = -pressure / structure.beds[member] - local[member, end, across]
    return found * ~family.turns
