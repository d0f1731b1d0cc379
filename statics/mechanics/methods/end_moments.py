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
    """The terms of {M} = {fixed} + [stiffness]({rotations} - chord rotation), for each member's two ends."""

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
        """Return the fixed-end moments of a unit sway, (members, 2): -6EI/L x chord rotation, if prismatic."""
        return -self.stiffness.sum(axis=2) * self.chords[sway][:, None]

    def at_joints(self, ends: Floats) -> Floats:
        """Add up values at members' ends, (members, 2), at their joints: (nodes,)."""
        return summed(self.structure.ends.ravel(), ends.ravel(), self.structure.nodes)

    def holding(self, moments: Floats, sways: Floats, is_loaded: bool) -> Floats:
        """Return the force that each prop must apply, (sways,), by virtual work in its sway.

        It is -sum of (Mi + Mj) x chord rotation, plus the springs' forces, less the work of any loads.
        """
        forces = -self.chords @ moments.sum(axis=1) + self.sway_springs @ sways
        return forces - self.loads if is_loaded else forces


def clockwise(structure: Structure, basic: Floats) -> Floats:
    """Turn members' basic forces, or deformations, into clockwise values at their ends: (members, 2)."""
    return basic[..., structure.family.basic(BENDING)] * structure.local_axes[:, 2, 2:] * [1, -1]


def end_moments(loading: Loading, sections: Sections, springs: Floats) -> EndMoments:
    """Set up a structure for the hand methods. `springs` is (reactions,), and infinite at a rigid support."""
    structure, bending = loading.structure, loading.structure.family.basic(BENDING)
    member_stiffness, blocks = sections.stiffness(), structure.blocks(slice(None))
    overhangs, overhang_forces, carried = _overhangs(loading, blocks)
    stiffness = np.where(overhangs[:, None, None], 0.0, member_stiffness[:, bending, bending] * [[1, -1], [-1, 1]])

    # The members' deformations, and the displacements along the reactions, under unit displacements.
    compatibility = _compatibility(structure, blocks)
    at_supports = -structure.support_equilibrium().dense()[:, structure.first_reaction :].T

    is_rigid = np.isinf(springs)
    constraints, prescribed = at_supports[is_rigid], loading.movements[is_rigid]
    if "N" in structure.family.forces:
        is_axially_rigid = (member_stiffness[:, 0, 0] > 0) & ~overhangs
        constraints = np.vstack([constraints, compatibility[is_axially_rigid, 0]])
        prescribed = np.append(prescribed, _initial_extensions(loading, sections)[is_axially_rigid])
    is_kept = np.isin(np.arange(structure.nodes), structure.ends[~overhangs])
    imposed, modes, props = _sways(constraints, prescribed, np.outer(is_kept, ~structure.family.turns).ravel())
    chords = np.where(overhangs, 0.0, -clockwise(structure, np.moveaxis(compatibility @ modes, 2, 0))[..., 0])

    initial = clockwise(structure, structure.by_member(loading.initial_deformation(sections)))
    fixed = np.einsum("mab,mb->ma", stiffness, clockwise(structure, compatibility @ imposed) - initial)
    fixed[overhangs] = clockwise(structure, overhang_forces)[overhangs]

    elastic, extensions = np.where(is_rigid, 0.0, springs), at_supports @ modes
    loads = carried @ modes + (elastic * (loading.movements - at_supports @ imposed)) @ extensions
    sway_springs = extensions.T @ (elastic[:, None] * extensions)
    is_free, couples, rotational = _joints(loading, stiffness, springs)
    return EndMoments(
        structure, stiffness, fixed, overhangs, is_free, couples, rotational, props, chords, loads, sway_springs
    )


def _compatibility(structure: Structure, blocks: Floats) -> Floats:
    """Return [A]^T by member, (members, basic forces, equations)."""
    terms = np.zeros((structure.members, len(structure.family.forces), structure.nodes, structure.dofs_per_node))
    for end in (0, 1):
        terms[np.arange(structure.members), :, structure.ends[:, end]] = blocks[:, :, end]
    return terms.reshape(*terms.shape[:2], -1)


def _initial_extensions(loading: Loading, sections: Sections) -> Floats:
    """Return initial strain x flexible length, (members,). Rigid ends take no initial strain."""
    lengths = loading.structure.lengths
    if sections.rigid_ends is not None:
        lengths = lengths - sections.rigid_ends.sum(axis=1)
    return loading.initial_strains[:, 0] * lengths


def _joints(loading: Loading, stiffness: Floats, springs: Floats) -> tuple[Flags, Floats, Floats]:
    """Return which joints are free to turn, the couples on them, and their rotational springs: each (nodes,)."""
    structure, rotation = loading.structure, loading.structure.family.dofs.index("Mz")
    node, dof = structure.supports.T
    is_rotational, is_rigid = dof == rotation, np.isinf(springs)
    elastic = np.where(is_rotational & ~is_rigid, springs, 0.0)
    of_springs = summed(node, elastic, structure.nodes)
    of_members = summed(structure.ends.ravel(), np.einsum("mii->mi", stiffness).ravel(), structure.nodes)
    is_free = of_members + of_springs > 0
    is_free[node[is_rotational & is_rigid]] = False
    couples = -loading.joints[:, rotation] - summed(node, elastic * loading.movements, structure.nodes)
    return is_free, couples, of_springs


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


def _sways(constraints: Floats, prescribed: Floats, can_sway: Flags) -> tuple[Floats, Floats, Ints]:
    """Solve [constraints]{r} = {prescribed}, whose null space is the sways.

    Return {r} with every sway held, (equations,); the sways, (equations, sways); and the rows of their props.
    """
    imposed, rows = np.linalg.lstsq(constraints, prescribed, rcond=SAME)[0], np.flatnonzero(can_sway)
    modes, props = np.zeros((len(can_sway), 0)), np.zeros(0, dtype=int)
    if len(rows) and (found := null_space(Sparse.of(constraints[:, rows]), SAME, len(rows))[0]).size:
        # Elimination in order of node puts each prop at the first node that can move, along X if it can.
        for column in range(found.shape[1]):
            rest = np.abs(found[:, column:])
            pivot = int(np.argmax(rest.max(axis=1) > rest.max() / 4))
            best = column + int(np.argmax(rest[pivot]))
            found[:, [column, best]] = found[:, [best, column]]
            own = found[:, column] / found[pivot, column]
            found -= np.outer(own, found[pivot])
            found[:, column] = own
            props = np.append(props, rows[pivot])
        modes = np.zeros((len(can_sway), len(props)))
        modes[rows] = np.where(np.abs(found) < SAME, 0.0, found)
    return imposed - modes @ imposed[props], modes, props


class SlopeDeflectionEquations(NamedTuple):
    """[matrix]{unknowns} = {right}. The unknowns are the free joints' rotations, and then the sways."""

    ends: Floats  # (members, 2, unknowns): each end moment under each unit unknown
    matrix: Floats  # (unknowns, unknowns)
    right: Floats  # (unknowns,)


def slope_deflection(frame: EndMoments) -> SlopeDeflectionEquations:
    """Return the equations of moments at each free joint, and of virtual work in each sway.

    For a prismatic member, Mi = (2EI/L)(2 rotation i + rotation j - 3 chord rotation) + its fixed-end moment.
    """
    joints, sways = np.flatnonzero(frame.is_free), len(frame.props)
    rotations = np.where(frame.structure.ends[:, :, None] == joints, 1.0, 0.0)
    by_sway = -frame.stiffness.sum(axis=2)[:, :, None] * frame.chords.T[:, None, :]
    ends = np.concatenate([frame.stiffness @ rotations, by_sway], axis=2)
    work = np.concatenate([rotations, -np.repeat(frame.chords.T[:, None, :], 2, axis=1)], axis=2)
    matrix = np.einsum("mea,meb->ab", work, ends) + np.diag(np.append(frame.springs[joints], np.zeros(sways)))
    matrix[len(joints) :, len(joints) :] += frame.sway_springs
    right = np.append(frame.couples[joints], frame.loads) - np.einsum("mea,me->a", work, frame.fixed)
    return SlopeDeflectionEquations(ends, matrix, right)
