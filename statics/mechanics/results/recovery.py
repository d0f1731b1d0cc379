"""What a member's end forces leave untold: the pressure of its foundation, and the slip in its joints."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.structure.foundation import FoundationMember, columns_of
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Discontinuity


def foundation_member(
    loading: Loading, sections: Sections, member: int, discontinuity: Discontinuity | None
) -> tuple[FoundationMember, Floats]:
    """Return a member on its foundation, and the initial deformations of its inner forces."""
    if not (discontinuity and discontinuity.member == member):
        return loading.on_foundation(sections, member)
    foundation = FoundationMember(sections, member, Places(np.array([member]), np.array([discontinuity.x])))
    return foundation, foundation.fields(np.array([discontinuity.x]))[not discontinuity.is_kink][:, 0]


def soil_loads(
    loading: Loading, sections: Sections, forces: Floats, discontinuity: Discontinuity | None = None
) -> MemberLoads:
    """Return the foundations' loads on their members, given the forces in the columns of [A]."""
    structure, columns = loading.structure, columns_of(sections)
    outer = np.where(columns >= 0, forces[columns], loading.released_on_foundations)
    parts = []
    for member, own in zip(structure.on_foundation, outer):
        foundation, free = foundation_member(loading, sections, int(member), discontinuity)
        parts.append(foundation.pressure(own, free))
    return MemberLoads.gathered(parts, structure.dofs_per_node)


def joint_slips(
    acting: Loading,
    soil: MemberLoads | None,
    sections: Sections,
    basic: Floats,
    displacements: Floats,
    imposed: Floats | float = 0.0,
) -> Floats:
    """Return how far each member's end has moved from its node, (members, 2, local directions). Turning is left out."""
    structure, family = acting.structure, acting.structure.family
    blocks, found = structure.local_blocks(), np.zeros((structure.members, 2, structure.dofs_per_node))
    if sections.joint_flexibility is not None:
        found -= sections.joint_flexibility * (np.einsum("mbew,mb->mew", blocks, basic) - acting.shares)
    member, end, dof = np.nonzero(structure.is_released & ~family.turns)
    if len(member):
        # A release takes up whatever the member's own deformation does not.
        rotation, moves = structure.rotation[:, None], displacements[structure.ends][:, :, None, :]
        local = np.where(rotation == 0, 0.0, rotation * moves).sum(axis=3)
        apart = np.where(blocks == 0, 0.0, blocks * local[:, None]).sum(axis=(2, 3))
        own = np.einsum("mab,mb->ma", sections.flexibility(np.arange(structure.members)), basic)
        gaps = apart - own - acting.member_deformation(sections) - imposed
        factors = blocks[member, :, end, dof]
        is_hinge = ((blocks != 0) & (structure.is_released & family.turns)[:, None]).any(axis=(2, 3))[member]
        force = np.argmax((factors != 0) & ~is_hinge, axis=1)
        found[member, end, dof] = -ratio(gaps[member, force], np.abs(factors[np.arange(len(force)), force])) * np.sign(
            factors[np.arange(len(force)), force]
        )
        if soil and structure.foundation_moduli is not None:
            across = family.dofs.index("Fy")
            is_on_foundation = (structure.foundation_moduli[member] > 0) & (dof == across)
            member, end = member[is_on_foundation], end[is_on_foundation]
            pressure = soil.intensity(structure.members, member, end * structure.lengths[member], end == 0)[:, across]
            found[member, end, across] = -pressure / structure.foundation_moduli[member] - local[member, end, across]
    return np.where(~family.turns, found, 0.0)
