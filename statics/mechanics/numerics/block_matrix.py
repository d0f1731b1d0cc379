"""A large structure's stiffness or mass, kept as the members' own matrices and never assembled."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints, summed, times
from statics.mechanics.numerics.sparse import Sparse


@dataclass(frozen=True, eq=False, repr=False)
class BlockMatrix:
    """A symmetric matrix. It adds, scales and multiplies as an array does."""

    ends: Ints  # (members, 2)
    members: Floats | None  # (members, 2 dofs, 2 dofs), for the degrees of freedom at end I and then at end J
    nodes: Floats  # (nodes, dofs, dofs)

    # This makes a NumPy number leave the product to `__rmul__`.
    __array_ufunc__ = None

    @staticmethod
    def squared(rows: Sparse, count: int) -> BlockMatrix:
        """Return [rows]^T[rows], where the columns belong to `count` nodes and no row joins more than two."""
        height, dofs = rows.shape[0], rows.shape[1] // count
        node, dof = np.divmod(rows.columns, dofs)
        first, last = np.full(height, count - 1), np.zeros(height, int)
        np.minimum.at(first, rows.rows, node)
        np.maximum.at(last, rows.rows, node)
        column = np.where(node > first[rows.rows], dofs + dof, dof)
        terms = Sparse((height, 2 * dofs), rows.rows, column, rows.terms).dense()
        joins = first < last
        on_one, on_two = terms[~joins, :dofs], terms[joins]
        nodes = summed(first[~joins], np.einsum("ri,rj->rij", on_one, on_one).reshape(-1, dofs**2), count)
        members = np.einsum("ri,rj->rij", on_two, on_two)
        return BlockMatrix(np.column_stack([first, last])[joins], members, nodes.reshape(count, dofs, dofs))

    def __add__(self, other: BlockMatrix) -> BlockMatrix:
        if self.members is None or other.members is None:
            return BlockMatrix(
                self.ends, other.members if self.members is None else self.members, self.nodes + other.nodes
            )
        return BlockMatrix(self.ends, self.members + other.members, self.nodes + other.nodes)

    def __rmul__(self, factor: float) -> BlockMatrix:
        members = factor * self.members if factor and self.members is not None else None
        return replace(self, members=members, nodes=factor * self.nodes)

    def __neg__(self) -> BlockMatrix:
        return -1.0 * self

    def __sub__(self, other: BlockMatrix) -> BlockMatrix:
        return self + -other

    def __matmul__(self, right: Floats) -> Floats:
        count, dofs = self.nodes.shape[:2]
        displacements = right.reshape(count, dofs, -1)
        total = times(self.nodes, displacements)
        if self.members is not None:
            forces = times(self.members, displacements.take(self.ends, axis=0).reshape(len(self.ends), 2 * dofs, -1))
            total += summed(self.ends.ravel(), forces.reshape(self.ends.size, -1), count).reshape(total.shape)
        return total.reshape(right.shape)

    def at_nodes(self) -> Floats:
        """Return the blocks on the diagonal of the whole matrix, (nodes, dofs, dofs)."""
        count, dofs = self.nodes.shape[:2]
        total = self.nodes.copy()
        if self.members is not None:
            for end, own in enumerate((slice(dofs), slice(dofs, None))):
                blocks = self.members[:, own, own].reshape(-1, dofs**2)
                total += summed(self.ends[:, end], blocks, count).reshape(total.shape)
        return total

    def diagonal(self) -> Floats:
        return np.einsum("nii->ni", self.at_nodes()).ravel()

    def listed(self) -> Sparse:
        """Return the assembled matrix, as its non-zero terms."""
        count, dofs = self.nodes.shape[:2]
        shape = (count * dofs, count * dofs)
        own = np.arange(count * dofs).reshape(count, dofs)
        terms = Sparse.nonzero(shape, own[:, :, None], own[:, None], self.nodes)
        if self.members is None:
            return terms
        own = own[self.ends].reshape(len(self.ends), -1)
        return terms + Sparse.nonzero(shape, own[:, :, None], own[:, None], self.members)
