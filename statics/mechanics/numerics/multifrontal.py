"""The multifrontal factorisation of a structure's stiffness, in NumPy alone.

Each front is condensed onto the nodes around it, as a substructure is, and what is left is added into its parent. With
o for its own nodes and a for those around:

    [Koo]^-1 = [R]^T[signs][R]    [C] = [R][Koa]    [Kaa] becomes [Kaa] - [C]^T[signs][C]

It stays, though SciPy has SuperLU, because on large frames it is two to three times as quick.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics import limits, progress
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, summed
from statics.mechanics.numerics.block_matrix import BlockMatrix
from statics.mechanics.numerics.dissection import Batch, dissected
from statics.mechanics.numerics.factors import Solve
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.stacks import inverse_root, signed, squared, transposed

# The places of this many terms are worked out at a time, which keeps them in the cache.
AT_ONCE = 300_000
# Even a solid cube of n nodes has no front of more than about 2 n^(2/3). This many times that power is too many.
TANGLED = 4


class _Eliminated(NamedTuple):
    own: Ints  # (fronts, o): rows of the whole matrix
    around: Ints  # (fronts, a)
    root: Floats  # [R], (fronts, o, o)
    signs: Floats | None  # (fronts, o, 1)
    coupling: Floats  # [C], (fronts, o, a)


def _subtract(fronts: Floats, which: Ints, places: Ints, blocks: Floats) -> None:
    """Subtract blocks, (count, n, n), from these fronts, at these rows and columns of each, (count, n)."""
    size, step = fronts.shape[1], max(1, AT_ONCE // places.size)
    starts = (which[:, None] * size + places) * size
    for rows in (slice(first, first + step) for first in range(0, places.shape[1], step)):
        flat = starts[:, rows, None] + places[:, None]
        np.subtract.at(fronts.reshape(-1), flat.reshape(-1), blocks[:, rows].reshape(-1))


class Frontal:
    """The factors of a matrix that is given as a block for each node, and one for each link.

    `own` is (nodes, dofs, dofs). `links` is (links, dofs, dofs): the first node's rows, and the second node's columns.
    """

    def __init__(self, batches: list[Batch], own: Floats, links: Floats) -> None:
        count, self.dofs_per_node = own.shape[:2]
        self.size = count * self.dofs_per_node
        self.steps: list[_Eliminated] = []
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
            front = self._front(batch, own, links, space)
            cut = batch.own.shape[1] * self.dofs_per_node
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
        """Return a batch's fronts with the structure's own terms in them, (fronts, size, size)."""
        fronts, size = len(batch.own), batch.nodes * self.dofs_per_node
        front = space[: fronts * size * size]
        front.fill(0)
        by_node = front.reshape(fronts, batch.nodes, self.dofs_per_node, batch.nodes, self.dofs_per_node)
        link, row, i, j = batch.links.T
        by_node[row, i, :, j] = blocks = links.take(link, axis=0)
        by_node[row, j, :, i] = transposed(blocks)
        diagonal = np.arange(batch.own.shape[1])
        by_node[np.arange(fronts)[:, None], diagonal, :, diagonal] = own.take(batch.own, axis=0)
        return front.reshape(fronts, size, size)

    @property
    def negatives(self) -> int:
        """The number of negative eigenvalues, by Sylvester's law of inertia."""
        return sum(int((step.signs < 0).sum()) for step in self.steps if step.signs is not None)

    @np.errstate(all="ignore")
    def solve(self, right: Floats) -> Floats:
        """Return [K]^-1[right], (size, cases), by forward and then back substitution."""
        cases = right.shape[1]
        values, halves = np.zeros((self.size + self.dofs_per_node, cases)), []
        values[: self.size] = right
        for step in self.steps:
            halves.append(half := signed(step.signs, step.root @ values.take(step.own, axis=0)))
            flat = step.around if cases == 1 else step.around[:, :, None] * cases + np.arange(cases)
            np.subtract.at(values.reshape(-1), flat.reshape(-1), (transposed(step.coupling) @ half).reshape(-1))
        for step in reversed(self.steps):
            half = halves.pop() - signed(step.signs, step.coupling @ values.take(step.around, axis=0))
            values[step.own] = transposed(step.root) @ half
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
    """Return the order of elimination, or None if the members are so tangled that no plane cuts few of them.

    `points` is (nodes, axes), and `ends` is (members, 2).
    """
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


def factorised(fronts: Fronts, matrix: BlockMatrix, free: Sparse) -> tuple[Solve, int]:
    """Return the solver of [free]^T[matrix][free], and the number of its negative eigenvalues.

    `free` is (equations, free degrees of freedom), and each of its columns is at one node.
    """
    own, links = matrix.at_nodes(), _links(fronts, matrix)
    slots = _restrain(own, links, fronts.pairs, free)

    # Powers of 2 round nothing, so what lets a member move freely as a rigid body stays exact.
    i, j = fronts.pairs.T
    scale = 2.0 ** -(np.frexp(np.einsum("nii->ni", own))[1] // 2)
    own *= np.einsum("ni,nj->nij", scale, scale)
    links *= np.einsum("ni,nj->nij", scale.take(i, axis=0), scale.take(j, axis=0))
    frontal = Frontal(fronts.batches, own, links)
    scale = scale.reshape(-1, 1)[slots]

    def solve(right: Floats) -> Floats:
        whole = np.zeros((frontal.size, right.shape[1]))
        whole[slots] = scale * right
        return scale * frontal.solve(whole).take(slots, axis=0)

    return solve, frontal.negatives


def _links(fronts: Fronts, matrix: BlockMatrix) -> Floats:
    """Return the blocks off the diagonal, (links, dofs, dofs), adding those of members between the same nodes."""
    count, dofs = len(fronts.pairs), matrix.nodes.shape[1]
    if matrix.members is None:
        return np.zeros((count, dofs, dofs))
    blocks = matrix.members[:, :dofs, dofs:].copy()
    if len(blocks) == count:
        return blocks
    blocks[fronts.is_reversed] = transposed(blocks[fronts.is_reversed])
    return summed(fronts.link, blocks.reshape(len(blocks), -1), count).reshape(-1, dofs, dofs)


def _restrain(own: Floats, links: Floats, pairs: Ints, free: Sparse) -> Ints:
    """Change the blocks, in place, to the free degrees of freedom. Return the row that each of those then has.

    At a node the free ones come first. Those that are restrained stay in, with a stiffness of 1 and no coupling.
    """
    count, dofs = own.shape[:2]
    node = np.zeros(free.shape[1], dtype=int)
    node[free.columns] = free.rows // dofs
    slots = node * dofs + np.arange(len(node)) - np.searchsorted(node, node)
    axes = Sparse((count * dofs, dofs), slots[free.columns], free.rows % dofs, free.terms).dense().reshape(own.shape)
    is_restrained = np.bincount(np.flatnonzero(axes != np.eye(dofs)) // dofs**2, minlength=count) > 0
    i, j = pairs.T
    near = np.flatnonzero(is_restrained[i] | is_restrained[j])
    links[near] = axes[i[near]] @ links[near] @ transposed(axes[j[near]])
    restrained = np.flatnonzero(is_restrained)
    unit = np.where(axes[restrained].any(axis=2, keepdims=True), 0.0, np.eye(dofs))
    own[restrained] = axes[restrained] @ own[restrained] @ transposed(axes[restrained]) + unit
    return slots
