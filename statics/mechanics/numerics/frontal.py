"""The multifrontal factorisation of a structure's stiffness, in NumPy alone.

Each front is condensed onto the nodes around it, as a substructure is, and what is left is added into its parent.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics import limits, progress
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, summed
from statics.mechanics.numerics.blocked import Blocked
from statics.mechanics.numerics.dissection import Batch, dissected
from statics.mechanics.numerics.factors import Solve
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.stacks import inverse_root, signed, squared, turned

# The places of this many terms are worked out at a time, which keeps them in the cache.
AT_ONCE = 300_000
# Even a solid cube of n nodes has no front of more than about 2 n^(2/3). This many times that power is too many.
TANGLED = 4


class _Eliminated(NamedTuple):
    own: Ints
    around: Ints
    root: Floats
    signs: Floats | None
    coupling: Floats


def _subtract(fronts: Floats, which: Ints, places: Ints, blocks: Floats) -> None:
    size, step = fronts.shape[1], max(1, AT_ONCE // places.size)
    starts = (which[:, None] * size + places) * size
    for rows in (slice(first, first + step) for first in range(0, places.shape[1], step)):
        flat = starts[:, rows, None] + places[:, None]
        np.subtract.at(fronts.reshape(-1), flat.reshape(-1), blocks[:, rows].reshape(-1))


class Frontal:
    """Takes a block for each node, and one for each link: its first node's rows and its second node's columns."""

    def __init__(self, batches: list[Batch], own: Floats, links: Floats) -> None:
        count, self.dofs_per_node = own.shape[:2]
        self.size, self.steps = count * self.dofs_per_node, list[_Eliminated]()
        own = np.concatenate([own, np.eye(self.dofs_per_node)[None]])
        last_use = {child[0]: index for index, batch in enumerate(batches) for child in batch.children}
        # Fresh memory is slow to touch, so all the fronts use the same.
        space = np.empty(max(len(batch.own) * (batch.nodes * self.dofs_per_node) ** 2 for batch in batches))
        relief: dict[int, Floats] = {}  # by batch: what elimination takes away from the nodes around
        # A rough measure, for showing progress.
        work = np.cumsum([len(batch.own) * (batch.own.shape[1] + 30) * batch.nodes**2 for batch in batches])
        stage = progress.activity
        for index, batch in enumerate(batches):
            progress.tell(f"{stage}{', ' if stage else ''}factorising {work[index] / work[-1]:.0%}")
            front, cut = self._front(batch, own, links, space), batch.own.shape[1] * self.dofs_per_node
            for child, rows, here, places in batch.children:
                terms = relief.pop(child) if last_use[child] == index else relief[child]
                _subtract(front, here, self._unknowns(places), terms if len(rows) == len(terms) else terms[rows])
            root, signs = inverse_root(front[:, :cut, :cut])
            coupling = root @ front[:, :cut, cut:]
            relief[index] = squared(coupling, signs)
            relief[index] -= front[:, cut:, cut:]
            self.steps.append(
                _Eliminated(self._unknowns(batch.own), self._unknowns(batch.around), root, signs, coupling)
            )
        progress.tell(stage)

    def _unknowns(self, nodes: Ints) -> Ints:
        return (nodes[:, :, None] * self.dofs_per_node + np.arange(self.dofs_per_node)).reshape(len(nodes), -1)

    def _front(self, batch: Batch, own: Floats, links: Floats, space: Floats) -> Floats:
        """Return a batch's fronts with the structure's own terms in them."""
        (fronts, inner), size = batch.own.shape, batch.nodes * self.dofs_per_node
        front, (link, row, i, j) = space[: fronts * size * size], batch.links.T
        front.fill(0)
        by_node, diagonal = (
            front.reshape(fronts, batch.nodes, self.dofs_per_node, batch.nodes, self.dofs_per_node),
            np.arange(inner),
        )
        by_node[row, i, :, j] = blocks = links.take(link, axis=0)
        by_node[row, j, :, i] = turned(blocks)
        by_node[np.arange(fronts)[:, None], diagonal, :, diagonal] = own.take(batch.own, axis=0)
        return front.reshape(fronts, size, size)

    @property
    def negatives(self) -> int:
        """The number of negative eigenvalues, by Sylvester's law of inertia."""
        return sum(int((step.signs < 0).sum()) for step in self.steps if step.signs is not None)

    @np.errstate(all="ignore")
    def solve(self, right: Floats) -> Floats:
        cases = right.shape[1]
        values, halves = np.zeros((self.size + self.dofs_per_node, cases)), []
        values[: self.size] = right
        for step in self.steps:
            halves.append(half := signed(step.signs, step.root @ values.take(step.own, axis=0)))
            flat = step.around if cases == 1 else step.around[:, :, None] * cases + np.arange(cases)
            np.subtract.at(values.reshape(-1), flat.reshape(-1), (turned(step.coupling) @ half).reshape(-1))
        for step in reversed(self.steps):
            half = halves.pop() - signed(step.signs, step.coupling @ values.take(step.around, axis=0))
            values[step.own] = turned(step.root) @ half
        return values[: self.size]


class Fronts(NamedTuple):
    """All that a factorisation needs to know of a structure's shape. Members between the same nodes are one link."""

    batches: list[Batch]
    pairs: Ints  # (links, 2)
    link: Ints  # of each member
    is_reversed: Flags


# The last is kept: a sweep, a change of sections and each round of second order all have the same members again.
_last: list[tuple[tuple[int, int], Ints, Fronts | None]] = []


def fronts_of(points: Floats, ends: Ints, dofs_per_node: int) -> Fronts | None:
    """Return None if the members are so tangled that no plane cuts few of them."""
    count = len(points)
    if not (_last and _last[0][0] == (count, dofs_per_node) and np.array_equal(_last[0][1], ends)):
        keys = np.minimum(*ends.T) * count + np.maximum(*ends.T)
        first, link = np.unique(keys, return_index=True, return_inverse=True)[1:]
        if len(first) == len(ends):
            first = link = np.arange(len(ends))
        batches = dissected(points, ends[first], dofs_per_node)
        is_tangled = max(batch.nodes for batch in batches) > 50 + TANGLED * count ** (2 / 3)
        if not is_tangled:
            limits.check_factors(sum(batch.own.size * batch.nodes for batch in batches) * dofs_per_node**2)
        fronts = Fronts(batches, ends[first], link, ends[:, 0] != ends[first[link], 0])
        _last[:] = [((count, dofs_per_node), ends, None if is_tangled else fronts)]
    return _last[0][2]


def factorised(fronts: Fronts, matrix: Blocked, free: Sparse) -> tuple[Solve, int]:
    """Return the solver of [free]^T[matrix][free], and its negative eigenvalues. Each free direction is at one node."""
    own, (i, j) = matrix.at_nodes(), fronts.pairs.T
    count, dofs_per_node = own.shape[:2]
    links = np.zeros((len(i), dofs_per_node, dofs_per_node))
    if matrix.members is not None:
        links = matrix.members[:, :dofs_per_node, dofs_per_node:].copy()
        if len(links) > len(i):
            links[fronts.is_reversed] = turned(links[fronts.is_reversed])
            links = summed(fronts.link, links.reshape(len(links), -1), len(i)).reshape(-1, dofs_per_node, dofs_per_node)

    # A node's free directions come first. Those that are held stay in, with a stiffness of 1 and no coupling.
    node = np.zeros(free.shape[1], dtype=int)
    node[free.columns] = free.rows // dofs_per_node
    slots = node * dofs_per_node + np.arange(len(node)) - np.searchsorted(node, node)
    axes = (
        Sparse((count * dofs_per_node, dofs_per_node), slots[free.columns], free.rows % dofs_per_node, free.terms)
        .dense()
        .reshape(own.shape)
    )
    is_held = np.bincount(np.flatnonzero(axes != np.eye(dofs_per_node)) // dofs_per_node**2, minlength=count) > 0
    held, near = np.flatnonzero(is_held), np.flatnonzero(is_held[i] | is_held[j])
    links[near] = axes[i[near]] @ links[near] @ turned(axes[j[near]])
    own[held] = axes[held] @ own[held] @ turned(axes[held]) + np.where(
        ~axes[held].any(axis=2, keepdims=True), np.eye(dofs_per_node), 0.0
    )

    # Powers of 2 round nothing, so what lets a member move freely as a rigid body stays exact.
    scale = 2.0 ** -(np.frexp(np.einsum("nii->ni", own))[1] // 2)
    own *= np.einsum("ni,nj->nij", scale, scale)
    links *= np.einsum("ni,nj->nij", scale.take(i, axis=0), scale.take(j, axis=0))
    frontal, scale = Frontal(fronts.batches, own, links), scale.reshape(-1, 1)[slots]

    def solve(right: Floats) -> Floats:
        whole = np.zeros((frontal.size, right.shape[1]))
        whole[slots] = scale * right
        return scale * frontal.solve(whole).take(slots, axis=0)

    return solve, frontal.negatives
