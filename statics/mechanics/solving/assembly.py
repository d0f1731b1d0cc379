"""A structure's [K] in its quickest form, and its factorisation. Nothing here changes an answer."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.solving import method
from statics.mechanics.structure.structure import Structure


def assembled(structure: Structure, members: Floats | None, nodes: Floats | None = None) -> Operand:
    """Add up the members' matrices and the nodes', all in global directions."""
    from statics.mechanics.numerics.block_matrix import BlockMatrix

    nodes = np.zeros((structure.nodes, structure.dofs_per_node, structure.dofs_per_node)) if nodes is None else nodes
    matrix = BlockMatrix(structure.ends, members, nodes)
    return matrix.listed().dense() if structure.is_small else matrix


def stiffness_of(structure: Structure, k: Sparse) -> Operand:
    """Return [A][k][A]^T. Unless a typed [k] couples two members or supports, that is a sum over them."""
    a, first = structure.equilibrium, structure.first_reaction
    if structure.is_small:
        return method.structure_stiffness(a.dense(), k.dense())
    (member, force), count, dofs_per_node = structure.owners, len(structure.force_names), structure.dofs_per_node
    owner = np.append(member, structure.members + np.arange(len(structure.supports)))
    if (owner[k.rows] != owner[k.columns]).any():
        return method.structure_stiffness(a.operand(dense=False), k.operand(dense=False))
    # The reactions' terms all go to one spare row.
    row = np.append(member * count + force, np.full(len(structure.supports), structure.members * count))
    place, rows = np.append(force, np.zeros(len(structure.supports), dtype=int)), structure.members * count + 1
    node, dof = np.divmod(a.rows, dofs_per_node)
    is_j = node == np.append(structure.ends[member, 1], structure.supports[:, 0])[a.columns]
    end_dof = np.where(is_j, dofs_per_node + dof, dof)
    own_a = Sparse((rows, 2 * dofs_per_node), row[a.columns], end_dof, a.terms).dense()[:-1]
    own_k = Sparse((rows, count), row[k.rows], place[k.columns], k.terms).dense()[:-1]
    own_a, vectors = own_a.reshape(-1, count, 2 * dofs_per_node), structure.reaction_vectors
    nodes = np.zeros((structure.nodes, dofs_per_node, dofs_per_node))
    np.add.at(
        nodes, structure.supports[:, 0], k.diagonal()[first:, None, None] * vectors[:, :, None] * vectors[:, None]
    )
    return assembled(structure, own_a.transpose(0, 2, 1) @ (own_k.reshape(-1, count, count) @ own_a), nodes)


def factorised(structure: Structure, matrix: Operand, free: Sparse) -> tuple[factors.Solve, int]:
    """Factorise [free]^T[matrix][free], and count its negative eigenvalues. Raise SingularError at a zero pivot."""
    if not free.shape[1]:
        return np.copy, 0
    if hasattr(matrix, "listed"):
        from statics.mechanics.numerics import multifrontal

        if fronts := multifrontal.fronts_of(structure.coordinates, structure.ends, structure.dofs_per_node):
            with factors.failures_told_apart():
                return multifrontal.factorised(fronts, matrix, free)
        matrix = matrix.listed().operand(dense=False)
    free_basis = free.operand(structure.is_small)
    return factors.symmetric(free_basis.T @ matrix @ free_basis)
