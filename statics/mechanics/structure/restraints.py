"""Directions in which nodes are held exactly: rigid supports, added restraints, and rotations that nothing grips."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, distinct, ratio, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.structure.structure import Structure

# The square of the smallest angle, in radians, that tells two directions apart.
PARALLEL = 1e-14


class Restraints(NamedTuple):
    node: Ints
    vector: Floats  # (restraints, dofs), each of length 1

    def joined(self, other: Restraints) -> Restraints:
        return Restraints(np.concatenate([self.node, other.node]), np.concatenate([self.vector, other.vector]))

    def matrix(self, equations: int) -> Sparse:
        """Return one column for each, shape (equations, restraints)."""
        count, dofs_per_node = self.vector.shape
        rows = self.node[:, None] * dofs_per_node + np.arange(dofs_per_node)
        return Sparse.nonzero((equations, count), rows, np.arange(count)[:, None], self.vector)


def _spans(nodes: Ints, held: Restraints) -> tuple[Floats, Floats]:
    """For each of these sorted nodes, return how firmly each principal direction is held, and those directions."""
    dofs_per_node = held.vector.shape[1]
    products = (held.vector[:, :, None] * held.vector[:, None, :]).reshape(-1, dofs_per_node * dofs_per_node)
    grams = summed(np.searchsorted(nodes, held.node), products, len(nodes)).reshape(-1, dofs_per_node, dofs_per_node)
    return np.linalg.eigh(grams)


def whole_members(structure: Structure, active: Flags) -> Flags:
    """Return which members join their two nodes into one rigid body, if they do not deform."""
    is_whole = structure.by_member(active).sum(axis=1) == structure.dofs_per_node
    is_whole[structure.on_foundation] &= (structure.shear_column >= 0).all(axis=1)
    return is_whole


def loose_rotations(structure: Structure, active: Flags) -> Restraints:
    """Return the joint rotations that none of the active columns of [A] grips."""
    turns = structure.family.turns
    open_ = np.full(structure.nodes, turns.any())
    open_[structure.ends[whole_members(structure, active)]] = False
    nodes = np.flatnonzero(open_)
    if not len(nodes):
        return Restraints(nodes, np.zeros((0, structure.dofs_per_node)))
    members = np.flatnonzero(open_[structure.ends].any(axis=1))
    blocks = np.where(structure.by_member(active)[members, :, None, None], structure.blocks(members), 0.0)
    at = np.broadcast_to(structure.ends[members, None, :], blocks.shape[:3]).ravel()
    grips = Restraints(at, blocks.reshape(-1, structure.dofs_per_node)).joined(
        Restraints(
            structure.supports[:, 0],
            np.where(active[structure.first_reaction :, None], structure.reaction_vectors, 0.0),
        )
    )
    near = open_[grips.node]
    firmness, axes = _spans(nodes, Restraints(grips.node[near], grips.vector[near][:, turns]))
    node, axis = np.nonzero(firmness < PARALLEL)
    vectors = np.zeros((len(node), structure.dofs_per_node))
    vectors[:, turns] = axes[node, :, axis]
    return Restraints(nodes[node], vectors)


def free_and_held(structure: Structure, held: Restraints) -> tuple[Sparse, Sparse, Ints]:
    """Split the displacements as {r} = [Z]{free} + [W]{movements of the restraints}.

    Return [Z], [W] and the nodes, if any, whose restraints repeat one another.
    """
    dofs_per_node = structure.dofs_per_node
    nodes = distinct(held.node, structure.nodes)
    firmness, axes = _spans(nodes, held)
    firm = firmness >= PARALLEL
    place = np.searchsorted(nodes, held.node)
    inverse = np.einsum("nia,na,nja->nij", axes, ratio(1.0, np.where(firm, firmness, 0.0)), axes)
    moved = Restraints(held.node, np.einsum("cij,cj->ci", inverse[place], held.vector))

    basis = np.tile(np.eye(dofs_per_node), (structure.nodes, 1, 1))
    basis[nodes] = axes.transpose(0, 2, 1)
    is_free = np.ones((structure.nodes, dofs_per_node), dtype=bool)
    is_free[nodes] = ~firm
    free = Restraints(np.nonzero(is_free)[0], basis[is_free])
    repeated = nodes[np.bincount(place, minlength=len(nodes)) > firm.sum(axis=1)]
    return free.matrix(structure.equations), moved.matrix(structure.equations), repeated
