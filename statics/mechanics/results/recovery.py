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
    # On a unit kink or shift, each redundant does the work of its own moment or shear there.
    moment, shear = foundation.unit_systems(np.array([discontinuity.x]))
    assert shear is not None
    return foundation, moment[:, 0] if discontinuity.is_kink else shear[:, 0]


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
    """Return how far each member's end has slid from its node, (members, 2, local dofs). Rotations are left out.

    A spring slips by its force over its stiffness. A release takes up whatever the member's own deformation does not.
    """
    structure, family = acting.structure, acting.structure.family
    found = -sections.spring_flexibility() * (structure.end_forces(basic) - acting.shares)
    member, end, dof = np.nonzero(structure.is_released & ~family.turns)
    if not len(member):
        return np.where(family.turns, 0.0, found)

    # A rotation that nothing grips is undefined, and must not spread through terms that are 0.
    blocks, rotation = structure.local_blocks(), structure.rotation[:, None]
    local = np.where(rotation == 0, 0.0, rotation * displacements[structure.ends][:, :, None, :]).sum(axis=3)
    of_nodes = np.where(blocks == 0, 0.0, blocks * local[:, None]).sum(axis=(2, 3))
    elastic = np.einsum("mab,mb->ma", sections.flexibility(np.arange(structure.members)), basic)
    gaps = of_nodes - elastic - acting.member_deformation(sections) - imposed
    # Each slip is read from a basic deformation that it enters, and that no hinge takes up.
    terms = blocks[member, :, end, dof]
    is_hinged = ((blocks != 0) & (structure.is_released & family.turns)[:, None]).any(axis=(2, 3))[member]
    force = np.argmax((terms != 0) & ~is_hinged, axis=1)
    found[member, end, dof] = -ratio(gaps[member, force], terms[np.arange(len(force)), force])
    if soil and structure.foundation_moduli is not None:
        # On a foundation, the end stands where its pressure says: y = -p/k.
        across = family.dofs.index("Fy")
        is_on_foundation = (structure.foundation_moduli[member] > 0) & (dof == across)
        member, end = member[is_on_foundation], end[is_on_foundation]
        pressure = soil.intensity(structure.members, member, end * structure.lengths[member], end == 0)[:, across]
        found[member, end, across] = -pressure / structure.foundation_moduli[member] - local[member, end, across]
    return np.where(family.turns, 0.0, found)
