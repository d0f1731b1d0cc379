"""The order in which to eliminate a structure's nodes: nested dissection, or substructures within substructures.

A few nodes cut the structure in two, a few more cut each half, and so on. The smallest parts are eliminated first and
the first cut last. Each set of nodes then touches only the cuts around it, and with them it makes a front.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, median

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


def _cut_across(values: Floats, part: Ints, i: Ints, j: Ints, sizes: Ints) -> tuple[Flags, Ints, Floats]:
    """Halve each part at the mean of its values. Return each node's side, the nodes cut, and each part's cost."""
    parts = len(sizes)
    is_upper = values > (np.bincount(part, values, parts) / sizes).take(part)
    above = np.bincount(part, weights=is_upper, minlength=parts)
    crossing = np.flatnonzero(is_upper.take(i) != is_upper.take(j))
    is_end = np.zeros(len(part), dtype=bool)
    is_end[i[crossing]] = is_end[j[crossing]] = True
    ends = np.flatnonzero(is_end)
    end_part, is_upper_end = part[ends], is_upper[ends]
    upper = np.bincount(end_part[is_upper_end], minlength=parts)
    lower = np.bincount(end_part[~is_upper_end], minlength=parts)
    # The ends on either side would do. Of equals, take those from the larger half.
    takes_upper = upper - above / sizes < lower - 0.5
    balance = above * (sizes - above)
    cost = np.where(balance > 0, (np.minimum(lower, upper) + 0.5) / np.maximum(balance, 1), np.inf)
    return is_upper, ends[is_upper_end == takes_upper[end_part]], cost


def _best_cut(axes: Floats, part: Ints, i: Ints, j: Ints, sizes: Ints, leaf: int) -> tuple[Flags, Flags]:
    """Halve each part across the axis that cuts fewest nodes. Tell which nodes are in an upper half, and which cut."""
    is_upper, is_cut = np.zeros((2, len(part)), dtype=bool)
    if sizes.max() <= leaf:
        return is_upper, is_cut
    least, best = np.full(len(sizes), np.inf), np.zeros(len(sizes), dtype=int)
    tried = []
    for index, values in enumerate([*axes, np.arange(len(part))]):
        # The nodes' numbers are the last resort, which parts even those that lie at one point.
        if index == len(axes) and not (np.isinf(least) & (sizes > leaf)).any():
            break
        side, separator, cost = _cut_across(values, part, i, j, sizes)
        tried.append((side, separator))
        best[cost < least] = index
        least = np.minimum(cost, least)
    chosen = best[part]
    for index, (side, separator) in enumerate(tried):
        is_upper |= side & (chosen == index)
        is_cut[separator[chosen[separator] == index]] = True
    return is_upper, is_cut


def _axes(points: Floats, ends: Ints) -> Floats:
    """Return each node's place along the directions across which a part may be cut.

    The diagonals of a typical bay come first: in a frame they enclose twice as much with the same number of nodes.
    """
    projections = np.abs(points[ends[:, 1]] - points[ends[:, 0]]).T
    bays = np.array(
        [
            along / median(projection[projection > 0])
            for along, projection in zip(points.T, projections)
            if projection.any()
        ]
    )
    if len(bays) < 2:
        return bays.reshape(-1, len(points))
    diagonals = np.array([(1, *others) for others in product((1, -1), repeat=len(bays) - 1)])
    return np.vstack([np.round(diagonals @ bays, 6), bays])


def _levels(points: Floats, ends: Ints, leaf: int) -> Iterator[_Level]:
    """Yield the first cut, then the cuts of its halves, and so on."""
    count, axes = len(points), _axes(points, ends)
    nodes, part = np.arange(count), np.zeros(count, dtype=int)  # the nodes that are left, and the part of each
    parents = np.zeros(1, dtype=int)
    i, j = ends.T  # the links among them
    inner = outer = np.zeros(0, dtype=int)  # the links from them to earlier cuts
    while len(nodes):
        sizes = np.bincount(part)
        is_upper, is_cut = _best_cut(axes, part, i, j, sizes, leaf)
        is_cut |= (sizes <= leaf)[part]
        yield _Level(parents, np.sort(part[is_cut] * count + nodes[is_cut]), _sorted_set(part[inner] * count + outer))

        is_left = ~is_cut
        place = np.cumsum(is_left) - 1
        cut_i, cut_j, stays = is_cut[i], is_cut[j], is_left[inner]
        from_i, from_j, is_whole = cut_j & ~cut_i, cut_i & ~cut_j, ~(cut_i | cut_j)
        inner = place[np.concatenate([inner[stays], i[from_i], j[from_j]])]
        outer = np.concatenate([outer[stays], nodes[j[from_i]], nodes[i[from_j]]])
        i, j = place[i[is_whole]], place[j[is_whole]]

        # The halves of part p are 2p and 2p + 1.
        halves = np.where(is_upper, 2 * part + 1, 2 * part)[is_left]
        is_used = np.bincount(halves) > 0
        parents, part = np.flatnonzero(is_used) // 2, (np.cumsum(is_used) - 1)[halves]
        nodes, axes = nodes[is_left], axes.compress(is_left, axis=1)


def _padded(keys: Ints, starts: Ints, fronts: Ints, count: int) -> Ints:
    """Return the nodes of these fronts as rows of one length, filled out with `count`."""
    index = starts[fronts, None] + np.arange((starts[fronts + 1] - starts[fronts]).max())
    return np.where(index < starts[fronts + 1, None], keys.take(index, mode="clip") % count, count)


def _grouped(labels: Ints) -> list[Ints]:
    """Return the indices that share each label, in the order of the labels."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


class _Tree:
    """The elimination tree. Its fronts are numbered level by level, from the first cut."""

    def __init__(self, levels: list[_Level], count: int) -> None:
        self.count = count
        self.firsts = firsts = np.cumsum([0, *(len(level.parents) for level in levels)])  # each level's first front
        self.parents = np.concatenate([level.parents + first for level, first in zip(levels, np.append(-1, firsts))])
        # Each is front * count + node, sorted.
        self.own = np.concatenate([level.own + first * count for level, first in zip(levels, firsts)])
        self.around = np.concatenate([level.around + first * count for level, first in zip(levels, firsts)])
        bounds = np.arange(firsts[-1] + 1) * count
        self.own_starts, self.around_starts = np.searchsorted(self.own, bounds), np.searchsorted(self.around, bounds)
        # The front that eliminates each node, and the node's place there.
        front, node = np.divmod(self.own, count)
        self.front_of, self.rank = np.empty((2, count), dtype=int)
        self.front_of[node], self.rank[node] = front, np.arange(count) - self.own_starts[front]

    def groups(self, dofs_per_node: int) -> list[Ints]:
        """Return the fronts of each batch, from the deepest level up."""
        sizes = np.diff(self.own_starts) + np.diff(self.around_starts) + 1
        kinds = (np.log(sizes) / np.log(ALIKE)).astype(int) * 64 + np.log2(np.diff(self.own_starts) + 1).astype(int)
        groups = []
        for first, last in zip(self.firsts[-2::-1], self.firsts[:0:-1]):
            is_few = (last - first) * (dofs_per_node * sizes[first:last].max()) ** 2 < FEW
            for alike in [np.arange(last - first)] if is_few else _grouped(kinds[first:last]):
                most = max(1, BATCH // (dofs_per_node * sizes[first + alike].max()) ** 2)
                groups += np.array_split(first + alike, -(-len(alike) // most))
        return groups

    def batch(self, fronts: Ints) -> Batch:
        """Return these fronts with no links or children yet."""
        own = _padded(self.own, self.own_starts, fronts, self.count)
        around = _padded(self.around, self.around_starts, fronts, self.count)
        return Batch(own, around, np.zeros((0, 4), int), [])

    def places(self, fronts: Ints, nodes: Ints, padded: Ints) -> Ints:
        """Return each node's place in its front. `padded` is every front's number of own nodes, with padding."""
        later = np.searchsorted(self.around, fronts * self.count + nodes) - self.around_starts[fronts] + padded[fronts]
        return np.where(self.front_of[nodes] == fronts, self.rank[nodes], later)


def dissected(points: Floats, ends: Ints, dofs_per_node: int) -> list[Batch]:
    """Return the fronts in the order of elimination, for nodes at `points`, (nodes, axes), and links, (links, 2)."""
    count = len(points)
    tree = _Tree(list(_levels(points, ends, max(LEAF // dofs_per_node, 1))), count)
    groups = tree.groups(dofs_per_node)
    batches = [tree.batch(fronts) for fronts in groups]
    batch_of, row_of, padded = np.empty((3, len(tree.parents)), dtype=int)
    for index, (fronts, batch) in enumerate(zip(groups, batches)):
        batch_of[fronts], row_of[fronts], padded[fronts] = index, np.arange(len(fronts)), batch.own.shape[1]

    # A link belongs to the front that eliminates one of its ends first.
    home = np.maximum(*tree.front_of[ends.T])
    links = np.column_stack([np.arange(len(ends)), row_of[home], *(tree.places(home, end, padded) for end in ends.T)])
    for alike in _grouped(batch_of[home]):
        index = batch_of[home[alike[0]]]
        batches[index] = batches[index]._replace(links=links[alike])

    # What is left of a front goes to its parent.
    in_parent = tree.places(tree.parents[tree.around // count], tree.around % count, padded)
    for index, (fronts, batch) in enumerate(zip(groups, batches)):
        if not batch.around.size:
            continue
        for rows in _grouped(batch_of[tree.parents[fronts]]):
            parent, starts = tree.parents[fronts[rows]], tree.around_starts[fronts[rows], None]
            places = in_parent.take(starts + np.arange(batch.around.shape[1]), mode="clip")
            places = np.where(batch.around[rows] < count, places, 0)
            batches[batch_of[parent[0]]].children.append((index, rows, row_of[parent], places))
    return batches
