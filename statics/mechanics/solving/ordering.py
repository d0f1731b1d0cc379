"""A quick factorisation of [K]. Nothing here changes an answer."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.solving.freed import FreeEquations

# Below this order, finding the blocks takes longer than it saves.
BLOCKS_FROM = 3000


def factorised(equations: FreeEquations, stiffness: Operand) -> factors.Solve:
    return factors.definite(_in_node_blocks(equations, stiffness)) if stiffness.shape[0] else np.copy


def _in_node_blocks(equations: FreeEquations, stiffness: Operand) -> Operand:
    """Store the zeros within each pair of joined nodes.

    Level and upright members leave many. With them the ordering can treat a node as one, which halves the fill
    and the time of a large factorisation.
    """
    structure, count = equations.structure, stiffness.shape[0]
    if count < BLOCKS_FROM:
        return stiffness
    nodes = np.zeros(count, dtype=np.int32)
    nodes[equations.free.columns] = equations.free.rows // structure.width
    owners = Sparse((structure.nodes, count), nodes, np.arange(count, dtype=np.int32), np.ones(count, dtype=bool))
    (i, j), own = structure.ends.T.astype(np.int32), np.arange(structure.nodes, dtype=np.int32)
    rows, columns = np.concatenate([i, j, own]), np.concatenate([j, i, own])
    joined = Sparse((structure.nodes,) * 2, rows, columns, np.ones(len(rows), dtype=bool)).operand(dense=False)
    pattern = owners.transposed().operand(dense=False) @ joined @ owners.operand(dense=False)
    # A sum drops its zeros, but not those that have an imaginary part.
    padded = stiffness + pattern * 1j
    padded.data = padded.data.real.copy()
    return padded
