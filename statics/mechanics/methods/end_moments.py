"""A beam or a frame as slope-deflection and moment distribution see it: joints that turn, and a few sways.

Members are axially rigid. End moments, rotations and joint couples are clockwise here, as in those methods. An overhang
has no stiffness: its moments come from statics.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, summed
from statics.mechanics.numerics.nullspace import null_space
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.structure.family import BENDING
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure


class EndMoments(NamedTuple):
    structure: Structure
    stiffness: Floats  # (members, 2, 2): end moments under unit end rotations
    fixed: Floats  # (members, 2): with every joint locked and every sway held
    overhangs: Flags  # (members,)
    is_free: Flags  # (nodes,): which joints turn
    couples: Floats  # (nodes,): applied, with what a turned support passes through its spring
    springs: Floats  # (nodes,): against turning
    props: Ints  # (sways,): the row of [A] that each sway moves by 1, and that holds it
    chords: Floats  # (sways, members): each member's rotation in each sway
    loads: Floats  # (sways,): the work of the loads, and of springs that are strained already, in each sway
    sway_springs: Floats  # (sways, sways)

    def of_sway(self, sway: int) -> Floats:
        """Return the fixed-end moments of a unit sway."""
        return -self.stiffness.sum(axis=2) * self.chords[sway][:, None]

    def at_joints(self, ends: Floats) -> Floats:
        return summed(self.structure.ends.ravel(), ends.ravel(), self.structure.nodes)

    def holding(self, moments: Floats, sways: Floats, is_loaded: bool) -> Floats:
        """Return the force that each prop must apply, by virtual work in its sway."""
        return -self.chords @ moments.sum(axis=1) + self.sway_springs @ sways - np.where(is_loaded, self.loads, 0.0)


def clockwise(structure: Structure, basic: Floats) -> Floats:
    """Turn members' basic forces, or deformations, into clockwise values at their ends: (members, 2)."""
    return basic[..., structure.family.basic(BENDING)] * structure.local_axes[:, 2, 2:] * [1, -1]


def end_moments(loading: Loading, sections: Sections, springs: Floats) -> EndMoments:
    structure, family = loading.structure, loading.structure.family
    own, turn = family.basic(BENDING), family.dofs.index("Mz")
    blocks, everything = sections.stiffness(), structure.blocks(slice(None))
    overhangs, basic, carried = _overhangs(loading, everything)
    stiffness = np.where(~overhangs[:, None, None], blocks[:, own, own] * [[1, -1], [-1, 1]], 0.0)
    node, dof = structure.supports.T
    is_turning, is_rigid = dof == turn, np.isinf(springs)
    soft = np.where(is_rigid, 0.0, springs)

    # Each reaction's direction, and each member's deformations, in terms of the displacements.
    along = -structure.support_equilibrium().dense()[:, structure.first_reaction :].T
    strains: Floats = np.zeros((structure.members, len(family.forces), structure.nodes, structure.dofs_per_node))
    for end in (0, 1):
        strains[np.arange(structure.members), :, structure.ends[:, end]] = everything[:, :, end]
    strains = strains.reshape(*strains.shape[:2], -1)
    ties, gaps = [along[is_rigid]], [loading.movements[is_rigid]]
    if "N" in family.forces:
        is_tied = (blocks[:, 0, 0] > 0) & ~overhangs
        # Rigid ends take no initial strain.
        flexible = structure.lengths - (0.0 if sections.rigid_ends is None else sections.rigid_ends.sum(axis=1))
        ties, gaps = [*ties, strains[is_tied, 0]], [*gaps, (loading.initial_strains[:, 0] * flexible)[is_tied]]
    is_kept = np.isin(np.arange(structure.nodes), structure.ends[~overhangs])
    moved, modes, props = _sways(np.vstack(ties), np.concatenate(gaps), np.outer(is_kept, ~family.turns).ravel())

    free = clockwise(structure, structure.by_member(loading.initial_deformation(sections)))
    fixed = np.einsum("mab,mb->ma", stiffness, clockwise(structure, strains @ moved) - free)
    fixed[overhangs] = clockwise(structure, basic)[overhangs]
    turning = summed(node, np.where(is_turning, soft, 0.0), structure.nodes)
    is_free = summed(structure.ends.ravel(), np.einsum("mii->mi", stiffness).ravel(), structure.nodes) + turning > 0
    is_free[node[is_turning & is_rigid]] = False
    couples = -loading.joints[:, turn] - summed(
        node, np.where(is_turning, soft, 0.0) * loading.movements, structure.nodes
    )
    chords = np.where(~overhangs, -clockwise(structure, np.moveaxis(strains @ modes, 2, 0))[..., 0], 0.0)
    stretched = along @ modes
    loads = carried @ modes + (soft * (loading.movements - along @ moved)) @ stretched
    sway_springs = stretched.T @ (soft[:, None] * stretched)
    return EndMoments(
        structure, stiffness, fixed, overhangs, is_free, couples, turning, props, chords, loads, sway_springs
    )


def _overhangs(loading: Loading, blocks: Floats) -> tuple[Flags, Floats, Floats]:
    """Work in from free ends. Return the members passed, their basic forces, and the joint loads that are left."""
    structure = loading.structure
    loads = loading.carried.reshape(structure.nodes, -1).copy()
    overhangs, basic = np.zeros(structure.members, dtype=bool), np.zeros(structure.present.shape)
    while True:
        count = np.bincount(structure.ends[~overhangs].ravel(), minlength=structure.nodes)
        count[structure.supports[:, 0]] = 0
        tips = np.argwhere((count[structure.ends] == 1) & ~overhangs[:, None])
        if not len(tips):
            return overhangs, basic, loads.ravel()
        member, end = tips[0]
        basic[member] = np.linalg.solve(blocks[member, :, end].T, loads[structure.ends[member, end]])
        loads[structure.ends[member]] -= np.tensordot(basic[member], blocks[member], 1)
        overhangs[member] = True


def _sways(ties: Floats, gaps: Floats, can_sway: Flags) -> tuple[Floats, Floats, Ints]:
    """Return the displacements that the ties impose while every sway is held, the sways as columns, and their props."""
    moved, rows = np.linalg.lstsq(ties, gaps, rcond=SAME)[0], np.flatnonzero(can_sway)
    modes, props = np.zeros((len(can_sway), 0)), np.zeros(0, dtype=int)
    if len(rows) and (found := null_space(Sparse.of(ties[:, rows]), SAME, len(rows))[0]).size:
        # Elimination in order of node puts each prop at the first node that can move, along X if it can.
        for column in range(found.shape[1]):
            rest = np.abs(found[:, column:])
            pivot = int(np.argmax(rest.max(axis=1) > rest.max() / 4))
            best = column + int(np.argmax(rest[pivot]))
            found[:, [column, best]] = found[:, [best, column]]
            own = found[:, column] / found[pivot, column]
            found -= np.outer(own, found[pivot])
            found[:, column], props = own, np.append(props, rows[pivot])
        modes = np.zeros((len(can_sway), len(props)))
        modes[rows] = np.where(np.abs(found) < SAME, 0.0, found)
    return moved - modes @ moved[props], modes, props


class SlopeDeflectionEquations(NamedTuple):
    """Those of slope-deflection. The unknowns are the free joints' rotations, and then the sways."""

    ends: Floats  # (members, 2, unknowns): each end moment under each unit unknown
    matrix: Floats
    right: Floats


def slope_deflection(frame: EndMoments) -> SlopeDeflectionEquations:
    joints, sways = np.flatnonzero(frame.is_free), len(frame.props)
    turned = (frame.structure.ends[:, :, None] == joints).astype(float)
    by_sway = -frame.stiffness.sum(axis=2)[:, :, None] * frame.chords.T[:, None, :]
    ends = np.concatenate([frame.stiffness @ turned, by_sway], axis=2)
    work = np.concatenate([turned, -np.repeat(frame.chords.T[:, None, :], 2, axis=1)], axis=2)
    matrix = np.einsum("mea,meb->ab", work, ends) + np.diag(np.append(frame.springs[joints], np.zeros(sways)))
    matrix[len(joints) :, len(joints) :] += frame.sway_springs
    right = np.append(frame.couples[joints], frame.loads) - np.einsum("mea,me->a", work, frame.fixed)
    return SlopeDeflectionEquations(ends, matrix, right)
