"""The order in which to eliminate a structure's nodes: nested dissection, or substructures within substructures.

A few nodes cut the structure in two, a few more cut each half, and so on. The smallest parts are eliminated first and
the first cut last. Each set of nodes then touches only the cuts around it, and with them it makes a front.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, middle

# A part with no more unknowns than this is not cut again.
LEAF = 30
# Fronts whose sizes are within this factor are padded to one size and worked on together,
ALIKE = 1.35
# in batches of about this many terms, which a processor's cache can hold.
BATCH = 250_000
# With fewer terms than this in a whole level, padding costs less than another batch.
FEW = 100_000


class Batch(NamedTuple):
    """Fronts of one size. The number of nodes stands for padding."""

    own: Ints  # (fronts, nodes): those that each eliminates
    around: Ints  # (fronts, nodes): the later ones that those touch
    links: Ints  # rows of link, front, and the places there of its two ends
    children: list[tuple[int, Ints, Ints, Ints]]  # an earlier batch, its fronts, theirs here, the places of `around`

    @property
    def nodes(self) -> int:
        return self.own.shape[1] + self.around.shape[1]


class _Level(NamedTuple):
    parents: Ints  # of each part, among those of the level above
    own: Ints  # part * nodes + node, sorted
    around: Ints


def _sorted_set(values: Ints) -> Ints:
    values = np.sort(values)
    return values[np.append(True, values[1:] != values[:-1])] if len(values) else values


def _best_cut(axes: Floats, part: Ints, i: Ints, j: Ints, sizes: Ints, leaf: int) -> tuple[Flags, Flags]:
    """Halve each part across the axis that cuts fewest nodes. Return each node's side, and whether it is cut."""
    least, best, tried = np.full(len(sizes), np.inf), np.zeros(len(sizes), dtype=int), []
    for index, values in enumerate([*axes, np.arange(len(part))]):
        # The nodes' numbers are the last resort, which parts even those that lie at one point.
        if index == len(axes) and not (np.isinf(least) & (sizes > leaf)).any():
            break
        side = values > (np.bincount(part, values, len(sizes)) / sizes).take(part)
        above, crossing = np.bincount(part, side, len(sizes)), np.flatnonzero(side.take(i) != side.take(j))
        is_end = np.zeros(len(part), dtype=bool)
        is_end[i[crossing]] = is_end[j[crossing]] = True
        ends = np.flatnonzero(is_end)
        counts = np.bincount(2 * part[ends] + side[ends], minlength=2 * len(sizes)).reshape(-1, 2)
        # The ends on either side would do. Of equals, take those from the larger half.
        takes_upper = counts[:, 1] - above / sizes < counts[:, 0] - 0.5
        balance = above * (sizes - above)
        cost = np.where(balance > 0, (counts.min(axis=1) + 0.5) / np.maximum(balance, 1), np.inf)
        tried.append((side, ends[side[ends] == takes_upper[part[ends]]]))
        best[cost < least], least = index, np.minimum(cost, least)
    chosen, sides, cuts = best[part], *np.zeros((2, len(part)), dtype=bool)
    for index, (side, ends) in enumerate(tried):
        sides |= side & (chosen == index)
        cuts[ends[chosen[ends] == index]] = True
    return sides, cuts


def _axes(points: Floats, ends: Ints) -> Floats:
    """Return each node's place along the directions across which a part may be cut.

    The diagonals of a typical bay come first: in a frame they enclose twice as much with the same number of nodes.
    """
    member_loads = np.abs(points[ends[:, 1]] - points[ends[:, 0]]).T
    bays = np.array([along / middle(span[span > 0]) for along, span in zip(points.T, member_loads) if span.any()])
    if len(bays) < 2:
        return bays.reshape(-1, len(points))
    diagonals = np.array([(1, *others) for others in product((1, -1), repeat=len(bays) - 1)])
    return np.vstack([np.round(diagonals @ bays, 6), bays])


def _levels(points: Floats, ends: Ints, leaf: int) -> Iterator[_Level]:
    """Yield the first cut, then the cuts of its halves, and so on."""
    count = len(points)
    axes = _axes(points, ends)
    nodes, part, parents, (i, j) = np.arange(count), np.zeros(count, dtype=int), np.zeros(1, dtype=int), ends.T
    inner = outer = np.zeros(0, dtype=int)  # the links from what is left to earlier cuts
    while len(nodes):
        sizes = np.bincount(part)
        side, is_cut = _best_cut(axes, part, i, j, sizes, leaf) if sizes.max() > leaf else (part < 0, part < 0)
        is_cut |= (sizes <= leaf)[part]
        yield _Level(parents, np.sort(part[is_cut] * count + nodes[is_cut]), _sorted_set(part[inner] * count + outer))
        cut_i, cut_j, stays, is_left = is_cut[i], is_cut[j], ~is_cut[inner], ~is_cut
        from_i, from_j, is_whole = cut_j & ~cut_i, cut_i & ~cut_j, ~(cut_i | cut_j)
        place, halves = np.cumsum(is_left) - 1, (2 * part + side)[is_left]
        inner = place[np.concatenate([inner[stays], i[from_i], j[from_j]])]
        outer = np.concatenate([outer[stays], nodes[j[from_i]], nodes[i[from_j]]])
        is_used = np.bincount(halves) > 0
        parents, part = np.flatnonzero(is_used) // 2, (np.cumsum(is_used) - 1)[halves]
        nodes, axes, i, j = nodes[is_left], axes.compress(is_left, axis=1), place[i[is_whole]], place[j[is_whole]]


def _padded(keys: Ints, starts: Ints, fronts: Ints, count: int) -> Ints:
    index = starts[fronts, None] + np.arange((starts[fronts + 1] - starts[fronts]).max())
    return np.where(index < starts[fronts + 1, None], keys.take(index, mode="clip") % count, count)


def _grouped(labels: Ints) -> list[Ints]:
    """Return the indices that share each label, in the order of the labels."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def dissected(points: Floats, ends: Ints, dofs_per_node: int) -> list[Batch]:
    """Return the fronts in the order of elimination, for nodes of `width` unknowns and the links between them."""
    count, levels = len(points), list(_levels(points, ends, max(LEAF // dofs_per_node, 1)))
    firsts = np.cumsum([0, *(len(level.parents) for level in levels)])
    parents = np.concatenate([level.parents + first for level, first in zip(levels, np.append(-1, firsts))])
    own, around = (np.concatenate([each[k] + first * count for each, first in zip(levels, firsts)]) for k in (1, 2))
    own_starts, around_starts = (np.searchsorted(keys, np.arange(firsts[-1] + 1) * count) for keys in (own, around))
    front_of, rank = np.empty((2, count), dtype=int)
    front_of[own % count], rank[own % count] = own // count, np.arange(count) - own_starts[own // count]

    sizes, groups = np.diff(own_starts) + np.diff(around_starts) + 1, []
    kinds = (np.log(sizes) / np.log(ALIKE)).astype(int) * 64 + np.log2(np.diff(own_starts) + 1).astype(int)
    for first, last in zip(firsts[-2::-1], firsts[:0:-1]):
        is_few = (last - first) * (dofs_per_node * sizes[first:last].max()) ** 2 < FEW
        for alike in _grouped(kinds[first:last] * ~is_few):
            most = max(1, BATCH // (dofs_per_node * sizes[first + alike].max()) ** 2)
            groups += np.array_split(first + alike, -(-len(alike) // most))
    batches = [
        Batch(
            _padded(own, own_starts, each, count),
            _padded(around, around_starts, each, count),
            np.zeros((0, 4), int),
            [],
        )
        for each in groups
    ]
    batch_of, row_of, skipped = np.empty((3, firsts[-1]), dtype=int)
    for index, (fronts, batch) in enumerate(zip(groups, batches)):
        batch_of[fronts], row_of[fronts], skipped[fronts] = index, np.arange(len(fronts)), batch.own.shape[1]

    def places(fronts: Ints, nodes: Ints) -> Ints:
        later = np.searchsorted(around, fronts * count + nodes) - around_starts[fronts] + skipped[fronts]
        return np.where(front_of[nodes] == fronts, rank[nodes], later)

    # A link belongs to the front that eliminates one of its ends first.
    home = np.maximum(*front_of[ends.T])
    links = np.column_stack([np.arange(len(ends)), row_of[home], *(places(home, end) for end in ends.T)])
    for alike in _grouped(batch_of[home]):
        index = batch_of[home[alike[0]]]
        batches[index] = batches[index]._replace(links=links[alike])
    above = places(parents[around // count], around % count)
    for index, (fronts, batch) in enumerate(zip(groups, batches)):
        for rows in _grouped(batch_of[parents[fronts]]) if batch.around.size else ():
            found = above.take(around_starts[fronts[rows], None] + np.arange(batch.around.shape[1]), mode="clip")
            parent = parents[fronts[rows]]
            batches[batch_of[parent[0]]].children.append(
                (index, rows, row_of[parent], np.where(batch.around[rows] < count, found, 0))
            )
    return batches
