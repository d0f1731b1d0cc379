"""Faults in a structure's geometry that leave it solvable, but not the structure that was meant."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints, components
from statics.mechanics.numerics.nearby import Near, near_segments
from statics.mechanics.structure.structure import Structure

# A node counts as on a member within this share of the shorter of that member and its own: four typed figures.
TOUCHING = 1e-3


class GeometryFaults(NamedTuple):
    coincident: Ints  # rows of two nodes that are at one point
    on_members: Ints  # rows of a node, and a member that it lies on without being joined to it
    duplicates: Ints  # rows of two members that join the same nodes
    parts: Ints  # the first node of each part, if no member joins the parts
    is_complete: bool = True  # false if the nodes were too crowded for every one to be tried


def find(structure: Structure) -> GeometryFaults:
    """Look for nodes and members that touch without being joined, doubled members, and separate parts."""
    ends = structure.ends
    found = near_segments(structure.coordinates, ends, TOUCHING)
    body = components(structure.nodes, ends[:, 0], ends[:, 1])
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(body), prepend=-1)) if body.any() else body[:0]
    twins, riders = _touching(structure, found) if len(found.point) else (ends[:0], ends[:0])
    return GeometryFaults(twins, riders, doubled(ends), firsts, found.is_complete)


def _touching(structure: Structure, found: Near) -> tuple[Ints, Ints]:
    """Return the twins and the riders of `GeometryFaults`, each (faults, 2)."""
    ends, lengths = structure.ends, structure.lengths
    shortest = np.full(structure.nodes, np.inf)
    np.minimum.at(shortest, ends.ravel(), lengths.repeat(2))
    node, member = found.point, found.segment
    reach = TOUCHING * np.minimum(shortest[node], lengths[member])
    from_ends = np.linalg.norm(structure.points[node, None] - structure.points[ends[member]], axis=2)
    other = ends[member, from_ends.argmin(axis=1)]
    is_at_end = from_ends.min(axis=1) <= np.minimum(reach, TOUCHING * shortest[other])
    is_along = (found.gap <= reach) & (found.share > 0) & (found.share < 1) & ~is_at_end
    twins = np.sort(np.column_stack([node, other])[is_at_end], axis=1)
    return np.unique(twins, axis=0), np.unique(np.column_stack([node, member])[is_along], axis=0)


def doubled(ends: Ints) -> Ints:
    """Return rows of the first member between two nodes, and a later one between the same two."""
    i, j = ends.T.astype(np.int64)
    keys = np.minimum(i, j) * (int(ends.max()) + 1) + np.maximum(i, j)
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0) + 1
    return np.column_stack([order[np.searchsorted(keys[order], keys[order[repeats]])], order[repeats]])


def stiff_doubles(structure: Structure, rigidity: Floats) -> Ints:
    """Return the doubled members that both carry force. A spare member with no stiffness does no harm."""
    carrying = np.flatnonzero(rigidity.any(axis=1))
    return carrying[doubled(structure.ends[carrying])] if len(carrying) else np.zeros((0, 2), dtype=int)
