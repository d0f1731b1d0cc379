"""Joining what touches: merge nodes at one point, and split members at the nodes that lie on them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, components, largest, pairs, ratio
from statics.mechanics.numerics.tolerances import DERIVED, ROUND_OFF, SAME
from statics.mechanics.structure import geometry_faults
from statics.mechanics.structure.sections import Stations
from statics.mechanics.structure.structure import Structure


class Mesh(NamedTuple):
    """New nodes and members, and where they came from. Each new member is a piece of an old one."""

    coordinates: Floats  # (new nodes, axes)
    ends: Ints  # (pieces, 2)
    node: Ints  # (old nodes,): the new number of each
    parent: Ints  # (pieces,), as are the rest: the old member of each piece
    start: Floats  # the distances along that member at which the piece begins and ends
    stop: Floats
    is_last: Flags  # whether it reaches that member's end J
    is_kept: Flags  # false for a piece that doubles an earlier one, or has no length
    heir: Ints  # the earlier piece that it doubles, if they run the same way; or else itself

    @property
    def number(self) -> Ints:
        """The new number of each piece that is kept."""
        return np.cumsum(self.is_kept) - 1

    def pieces_of(self, member: Ints) -> tuple[Ints, Ints]:
        """Pair each of these old members, by its place in the list, with each of its pieces in order from end I."""
        order = np.lexsort((self.start, self.parent))
        row, piece = pairs(member, self.parent[order], int(self.parent.max()) + 1)
        return row, order[piece]

    def along(self, piece: Ints, x: Floats) -> Floats:
        """Turn distances along old members into distances along their pieces."""
        lengths = np.linalg.norm(np.diff(self.coordinates[self.ends[piece]], axis=1)[:, 0], axis=1)
        return lengths * np.clip(ratio(x - self.start[piece], (self.stop - self.start)[piece]), 0, 1)


def joined(structure: Structure) -> Mesh:
    """Merge nodes at one point, and split members at the nodes on them.

    A member's first piece keeps its number, and the others follow the last member.
    """
    is_real = structure.lengths > ROUND_OFF * largest(structure.coordinates)
    if not is_real.any():
        raise StaticsError("No member has any length.", "Correct the coordinates of the nodes.")
    found = geometry_faults.find(Structure.bare(structure.kind, structure.coordinates, structure.ends[is_real]))
    node = components(structure.nodes, *np.vstack([found.coincident, structure.ends[~is_real]]).T)
    coordinates, ends = structure.coordinates[np.unique(node, return_index=True)[1]], node[structure.ends]
    riders = np.column_stack([node[found.on_members[:, 0]], np.flatnonzero(is_real)[found.on_members[:, 1]]])
    member, x, inner = _splits(structure, coordinates, ends, riders)

    parent = np.concatenate([np.arange(structure.members), member])
    start = np.concatenate([np.zeros(structure.members), x])
    first = np.concatenate([ends[:, 0], inner])
    run = np.lexsort((start, parent))
    following = np.empty_like(run)
    following[run] = np.roll(run, -1)
    is_last = start[following] == 0
    pieces = np.column_stack([first, np.where(is_last, ends[parent, 1], first[following])])
    stop = np.where(is_last, structure.lengths[parent], start[following])
    return Mesh(coordinates, pieces, node, parent, start, stop, is_last, *_without_doubles(pieces))


def _splits(structure: Structure, coordinates: Floats, ends: Ints, riders: Ints) -> tuple[Ints, Floats, Ints]:
    """From rows of a new node and a member that it lies on, return each split's member, distance and node, in order."""
    node, member = np.unique(riders, axis=0).T
    inside = (ends[member] != node[:, None]).all(axis=1)
    node, member = node[inside], member[inside]
    chords = np.diff(structure.coordinates[structure.ends[member]], axis=1)[:, 0]
    x = np.einsum("ki,ki->k", coordinates[node] - structure.coordinates[structure.ends[member, 0]], chords)
    x /= structure.lengths[member]
    order = np.lexsort((x, member))
    return member[order], x[order], node[order]


def _without_doubles(pieces: Ints) -> tuple[Flags, Ints]:
    """Return `Mesh.is_kept` and `Mesh.heir`."""
    doubles = geometry_faults.doubled(pieces)
    is_kept = pieces[:, 0] != pieces[:, 1]
    is_kept[doubles[:, 1]] = False
    alike = doubles[pieces[doubles[:, 0], 0] == pieces[doubles[:, 1], 0]]
    heir = np.arange(len(pieces))
    heir[alike[:, 1]] = alike[:, 0]
    return is_kept, heir


def point_loads(mesh: Mesh, member: Ints, x: Floats) -> tuple[Ints, Ints, Floats]:
    """Return each load's row, its piece, and its distance along that."""
    row, piece = mesh.pieces_of(member)
    is_on = (x[row] >= mesh.start[piece]) & ((x[row] < mesh.stop[piece]) | mesh.is_last[piece])
    return row[is_on], piece[is_on], mesh.along(piece[is_on], x[row[is_on]])


def distributed_loads(mesh: Mesh, member: Ints, values: Floats, reach: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Cut loads that run linearly between two `values` over a `reach`, both (loads, 2).

    Return each part's row and piece, and its own values and reach.
    """
    row, piece = mesh.pieces_of(member)
    x = np.clip(reach[row], mesh.start[piece, None], mesh.stop[piece, None])
    is_on = x[:, 1] - x[:, 0] > DERIVED * mesh.stop[piece]
    row, piece, x = row[is_on], piece[is_on], x[is_on]
    cut = values[row, :1] + np.diff(values[row]) * ((x - reach[row, :1]) / np.diff(reach[row]))
    return row, piece, cut, np.column_stack([mesh.along(piece, each) for each in x.T])


def stations(mesh: Mesh, given: Stations, powers: Floats) -> Stations:
    """Cut varying sections, whose values are powers of what runs linearly. The result's members are pieces."""
    roots = Stations(given.member, given.x, given.values ** (1 / powers))
    pieces, places, values = [], [], []
    for piece in mesh.pieces_of(np.unique(given.member))[1]:
        member, start, stop = mesh.parent[piece], mesh.start[piece], mesh.stop[piece]
        own = given.member == member
        x, rows = given.x[own], given.values[own]
        if len(x) > 1 and (start > 0 or not mesh.is_last[piece]):
            low, high = max(start, x[0]), min(stop, x[-1])
            if high - low <= SAME * stop:
                continue
            # At a step, each piece takes the section on its own side.
            hair = DERIVED * stop
            at_cuts = roots.at(np.full(2, member), np.array([low + hair, high - hair])) ** powers
            inside = (x > low + hair) & (x < high - hair)
            x, rows = np.array([low, *x[inside], high]), np.vstack([at_cuts[:1], rows[inside], at_cuts[1:]])
        pieces.append(np.full(len(x), piece))
        places.append(mesh.along(pieces[-1], x))
        values.append(rows)
    return Stations(np.concatenate(pieces), np.concatenate(places), np.vstack(values))
