"""A large structure's stiffness or mass, kept as the members' own matrices and never assembled."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints, summed, times
from statics.mechanics.numerics.sparse import Sparse


@dataclass(frozen=True, eq=False, repr=False)
class Blocked:
    """A symmetric matrix. It adds, scales and multiplies as an array does."""

    ends: Ints  # (members, 2)
    members: Floats | None  # (members, 2 width, 2 width), for the directions at end I and then at end J
    nodes: Floats  # (nodes, width, width)

    # This makes a NumPy number leave the product to `__rmul__`.
    __array_ufunc__ = None

    @staticmethod
    def squared(rows: Sparse, count: int) -> Blocked:
        """Return [rows]^T[rows], where the columns belong to `count` nodes and no row joins more than two."""
        height, dofs_per_node = rows.shape[0], rows.shape[1] // count
        (node, dof), first, last = (
            np.divmod(rows.columns, dofs_per_node),
            np.full(height, count - 1),
            np.zeros(height, int),
        )
        np.minimum.at(first, rows.rows, node)
        np.maximum.at(last, rows.rows, node)
        own = Sparse(
            (height, 2 * dofs_per_node),
            rows.rows,
            np.where(node > first[rows.rows], dofs_per_node, 0) + dof,
            rows.terms,
        ).dense()
        joins = first < last
        alone = np.einsum("ri,rj->rij", *[own[~joins, :dofs_per_node]] * 2).reshape(-1, dofs_per_node**2)
        nodes = summed(first[~joins], alone, count).reshape(count, dofs_per_node, dofs_per_node)
        return Blocked(np.column_stack([first, last])[joins], np.einsum("ri,rj->rij", *[own[joins]] * 2), nodes)

    def __add__(self, other: Blocked) -> Blocked:
        if self.members is None or other.members is None:
            return Blocked(self.ends, other.members if self.members is None else self.members, self.nodes + other.nodes)
        return Blocked(self.ends, self.members + other.members, self.nodes + other.nodes)

    def __rmul__(self, factor: float) -> Blocked:
        members = factor * self.members if factor and self.members is not None else None
        return replace(self, members=members, nodes=factor * self.nodes)

    def __neg__(self) -> Blocked:
        return -1.0 * self

    def __sub__(self, other: Blocked) -> Blocked:
        return self + -other

    def __matmul__(self, right: Floats) -> Floats:
        count, dofs_per_node = self.nodes.shape[:2]
        moves = right.reshape(count, dofs_per_node, -1)
        total = times(self.nodes, moves)
        if self.members is not None:
            forces = times(self.members, moves.take(self.ends, axis=0).reshape(len(self.ends), 2 * dofs_per_node, -1))
            total += summed(self.ends.ravel(), forces.reshape(self.ends.size, -1), count).reshape(total.shape)
        return total.reshape(right.shape)

    def at_nodes(self) -> Floats:
        """Return the blocks on the diagonal of the whole matrix."""
        count, dofs_per_node = self.nodes.shape[:2]
        total = self.nodes.copy()
        for end, own in (
            enumerate((slice(dofs_per_node), slice(dofs_per_node, None))) if self.members is not None else ()
        ):
            assert self.members is not None
            total += summed(self.ends[:, end], self.members[:, own, own].reshape(-1, dofs_per_node**2), count).reshape(
                total.shape
            )
        return total

    def diagonal(self) -> Floats:
        return np.einsum("nii->ni", self.at_nodes()).ravel()

    def listed(self) -> Sparse:
        count, dofs_per_node = self.nodes.shape[:2]
        own, shape = (
            np.arange(count * dofs_per_node).reshape(count, dofs_per_node),
            (count * dofs_per_node, count * dofs_per_node),
        )
        terms = Sparse.nonzero(shape, own[:, :, None], own[:, None], self.nodes)
        if self.members is None:
            return terms
        own = own[self.ends].reshape(len(self.ends), -1)
        return terms + Sparse.nonzero(shape, own[:, :, None], own[:, None], self.members)
