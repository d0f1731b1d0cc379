"""The member stiffness matrix [k], made from sections or read back from a student's own."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, ratio
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import AS_PRINTED
from statics.mechanics.structure.foundation import FoundationMember, columns_of, released
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure

# What the textbook prints for a rigid support. It is only ever shown: rigid columns are solved exactly.
RIGID = 1e20
# A term above this is taken for a rigid one that has been scaled.
NEARLY_RIGID = RIGID / 1000


@dataclass(frozen=True, eq=False, repr=False)
class Stiffness:
    sections: Sections
    terms: Sparse  # NC x NC. A rigid support has no term; an axially rigid member has its E Area/a
    rigid: Flags  # (NC,)

    @property
    def structure(self) -> Structure:
        return self.sections.structure

    @cached_property
    def active(self) -> Flags:
        """Which columns of [A] can carry a force."""
        return self.rigid | (self.terms.diagonal() > 0)

    @cached_property
    def springs(self) -> Floats:
        """Each reaction's stiffness, infinite for a rigid support."""
        return np.where(self.rigid, np.inf, self.terms.diagonal())[self.structure.first_reaction :]

    def printed(self) -> Sparse:
        """Return [k] as the textbook prints it."""
        flexible = (~self.rigid).astype(float)
        return self.terms.scaled(flexible, flexible) + Sparse.with_diagonal(np.where(self.rigid, RIGID, 0.0))


def member_stiffness(sections: Sections, springs: Floats) -> Stiffness:
    """Return [k]. `springs` has each reaction's stiffness, infinite for a rigid support."""
    structure = sections.structure
    blocks, column = sections.stiffness(), structure.column
    shape = (structure.unknowns,) * 2
    if len(structure.on_foundation):
        bending = structure.family.basic(structure.family.bendings[0])
        blocks[structure.on_foundation, bending, bending] = 0
    terms = Sparse.nonzero(shape, column[:, :, None], column[:, None, :], blocks)
    if len(structure.on_foundation):
        own = columns_of(sections)
        foundation_moduli = [
            released(FoundationMember(sections, member).stiffness(), each >= 0)
            for member, each in zip(structure.on_foundation, own)
        ]
        terms += Sparse.nonzero(shape, own[:, :, None], own[:, None, :], np.array(foundation_moduli))
    rigid = np.zeros(structure.present.shape, dtype=bool)
    if sections.is_axially_rigid:
        axial = structure.family.forces.index("N")
        rigid[:, axial] = (blocks[:, axial, axial] > 0) & sections.is_bar_rigid
    solid = np.isinf(springs)
    if not solid.all():
        terms += Sparse.with_diagonal(structure.by_column(np.zeros(rigid.shape), np.where(solid, 0.0, springs)))
    return Stiffness(sections, terms, structure.by_column(rigid, solid))


def as_given(structure: Structure, given: Sparse, made: Stiffness | None) -> tuple[Stiffness, Ints]:
    """Take a [k] that was typed, or edited since it was `made`, and work out the sections that it implies.

    Member loads and the curves between nodes need those sections. Also return the members whose terms are no
    multiple of a real member's: they keep the section that they had, as if the change were in their connections.
    """
    diagonal = given.diagonal()
    is_support = np.arange(structure.unknowns) >= structure.first_reaction
    rigid = is_support & (diagonal == RIGID if made else diagonal >= RIGID)
    if made:
        # Scaling all of [k] must not turn its rigid terms into springs.
        rigid |= made.rigid & (diagonal >= NEARLY_RIGID)
    flexible = (~rigid).astype(float)
    terms = given.scaled(flexible, flexible)
    if made:
        terms += Sparse.with_diagonal(np.where(rigid, made.terms.diagonal(), 0.0))
    sections, odd = _implied_sections(structure, terms, rigid, made)
    return Stiffness(sections, terms, rigid), odd


def _implied_sections(
    structure: Structure, terms: Sparse, rigid: Flags, made: Stiffness | None
) -> tuple[Sections, Ints]:
    """Scale each member's section by the ratio of its terms to those expected. Return too the members that fit none."""
    family = structure.family
    before = made.sections if made else Sections(structure, np.zeros((structure.members, len(family.actions))))
    base = replace(before, rigidity=np.where(before.rigidity > 0, before.rigidity, 1.0))
    expected, actual = base.stiffness(), _member_blocks(structure, terms)
    rigidity, odd = before.rigidity.copy(), np.zeros(structure.members, dtype=bool)
    shear, joints = (
        None if part is None else part.copy() for part in (before.shear_flexibility, before.joint_flexibility)
    )
    for index, action in enumerate(family.actions):
        own = family.basic(action)
        wanted, found = expected[:, own, own], actual[:, own, own]
        scale = ratio(np.einsum("mii->m", found), np.einsum("mii->m", wanted))
        fits = np.abs(found - wanted * scale[:, None, None]).max(axis=(1, 2)) <= AS_PRINTED * found.max(axis=(1, 2))
        known = wanted.any(axis=(1, 2)) & (fits | (before.rigidity[:, index] == 0))
        if len(structure.on_foundation) and action == family.bendings[0]:
            known[structure.on_foundation], fits[structure.on_foundation] = False, _unchanged_foundations(terms, made)
        rigidity[known, index] = (base.rigidity[:, index] * scale)[known]
        # A multiple of the whole block is that multiple of all that gives way in it.
        softer = np.where(known & (scale > 0), ratio(1.0, scale), 1.0)
        if shear is not None:
            shear[:, index] *= softer
        if joints is not None:
            joints[:, :, np.isin(family.dofs, [action.along, action.about])] *= softer[:, None, None]
        odd |= ~fits
    inextensible = np.count_nonzero(structure.by_member(rigid), axis=1) > 0
    inextensible |= before.inextensible & ~before.is_bar_rigid
    sections = replace(
        before, rigidity=rigidity, inextensible=inextensible, shear_flexibility=shear, joint_flexibility=joints
    )
    return sections, np.flatnonzero(odd)


def _unchanged_foundations(terms: Sparse, made: Stiffness | None) -> Flags:
    """Return which foundation members still have the terms that were made for them. No others can be read back."""
    if not made:
        return np.zeros(1, dtype=bool)
    same = []
    for columns in columns_of(made.sections):
        own = columns[columns >= 0]
        found, wanted = (each.part(own, own).dense() for each in (terms, made.terms))
        same.append(np.all(np.abs(found - wanted) <= AS_PRINTED * np.sqrt(np.outer(*[wanted.diagonal()] * 2))))
    return np.array(same)


def _member_blocks(structure: Structure, terms: Sparse) -> Floats:
    member, force = np.nonzero(structure.present)
    inside = np.maximum(terms.rows, terms.columns) < structure.first_shear
    rows, columns, values = terms.rows[inside], terms.columns[inside], terms.terms[inside]
    own = member[rows] == member[columns]
    count = structure.present.shape[1]
    stacked = Sparse(
        (structure.members * count, count), (member * count + force)[rows[own]], force[columns[own]], values[own]
    )
    return stacked.dense().reshape(-1, count, count)
