"""The transformation method of Ferry Borges (1960), and the flexibility matrix.

Cuts release forces and restraints hold displacements. The transformed structure is solved under the loads and
under a unit value of each unknown. The true unknowns close every gap and need no holding force.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics import limits
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import WARN_ERROR, Floats, Ints, largest
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.solving.constrained import Constrained, LockedError
from statics.mechanics.solving.stability import require_stable
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.restraints import Restraints
from statics.mechanics.structure.stiffness import Stiffness

# Unknowns that miss the direct solution by this share were not settled by the transformation matrix at all.
DISAGREEMENT = 1e-3


class Transformed(NamedTuple):
    matrix: Floats  # gaps and holding forces under unit unknowns
    loaded: Floats  # the same under the loads
    unknowns: Floats
    error: float  # how far the unknowns are from the direct solution, as a share


def flexibility(system: System, rows: Ints) -> tuple[Floats, float]:
    """Return the displacements in these rows of [A] under a unit load in each, and their likely error."""
    equations = system.structure.equations
    limits.check_dense(len(rows), len(rows), "The flexibility matrix")
    batch = max(1, limits.BATCH_TERMS // system.structure.unknowns)
    columns, error = [], 0.0
    for first in range(0, len(rows), batch):
        loaded = rows[first : first + batch]
        response = system.solve(
            Sparse((equations, len(loaded)), loaded, np.arange(len(loaded)), np.ones(len(loaded))).dense()
        )
        columns.append(response.displacements[rows])
        error = max(error, response.error)
    return np.hstack(columns), error


def _natural_sizes(stiffness: Stiffness, cuts: Ints, fixed: Ints) -> Floats:
    """Return a flexibility for each cut and a stiffness for each restraint, to scale by where a diagonal term is 0."""
    a, own = stiffness.structure.equilibrium, stiffness.terms.diagonal()
    squares = replace(a, terms=a.terms**2)
    at_joints = squares @ own
    at_joints[at_joints == 0] = 1
    return np.concatenate([1 / np.where(own > 0, own, squares.T @ at_joints)[cuts], at_joints[fixed]])


def transform(system: System, loading: Loading, cuts: Ints, fixed: Ints) -> Transformed:
    """Cut these columns of [A] and fix these rows of it."""
    structure, stiffness = system.structure, system.stiffness
    assert stiffness
    count = len(cuts) + len(fixed)
    limits.check_dense(structure.unknowns, count + 1, "The forces under all the unit unknowns", "Use fewer unknowns.")
    loading.require_gripped(system.loose)
    node, dof = np.divmod(fixed, structure.dofs_per_node)
    held = Restraints(node, np.eye(structure.dofs_per_node)[dof]).joined(system.loose)
    kept = system.active.copy()
    kept[cuts] = False
    require_stable(structure, kept, held)

    # Releasing one end of a member softens the other, and a unit moment at the cut carries over to it.
    dense, everything = structure.is_small, np.arange(structure.unknowns)
    soft = np.flatnonzero(~stiffness.rigid[cuts])
    coupled = stiffness.terms.part(everything, cuts[soft]).operand(dense)
    own = np.linalg.inv(stiffness.terms.part(cuts[soft], cuts[soft]).dense())
    carry = coupled @ Sparse.of(own).operand(dense)
    released = Sparse.of(stiffness.terms.operand(dense) - carry @ coupled.T).scaled(
        np.where(kept, 1.0, 0.0), np.where(kept, 1.0, 0.0)
    )
    unit_forces = np.zeros((structure.unknowns, count + 1))
    unit_forces[:, soft] = Sparse.of(carry).dense()
    unit_forces[cuts] = np.eye(len(cuts), count + 1)

    a = structure.equilibrium.operand(dense)
    loads, deformations = -(a @ unit_forces), np.zeros(unit_forces.shape)
    locked = loading.locked_forces(stiffness.sections)
    loads[:, -1], deformations[:, -1] = loading.carried - a @ locked, loading.initial_deformation(stiffness.sections)
    movements = np.eye(len(held.node), count + 1, len(cuts))
    movements[len(fixed) :] = 0
    direct = system.solve(loads[:, -1:], deformations[:, -1:])
    try:
        response = Constrained(structure, released, stiffness.rigid & kept, held).solve(loads, deformations, movements)
    except LockedError:
        raise StaticsError(
            "With AXIAL=0, one restraint cannot move while the others hold: axially rigid members tie it.",
            "Fix each independent sway once only, such as one node of each storey.",
        ) from None
    strains = a.T @ response.displacements - deformations
    gaps = -strains[cuts]
    gaps[soft] = own @ (unit_forces[cuts[soft]] - coupled.T @ strains)
    table = np.vstack([gaps, response.holding[: len(fixed)]])
    matrix, loaded = table[:, :-1], table[:, -1:]

    scale = np.sqrt(np.maximum(np.abs(matrix.diagonal()), _natural_sizes(stiffness, cuts, fixed)))[:, None]
    unknowns = -np.linalg.lstsq(matrix / scale / scale.T, loaded / scale, rcond=None)[0] / scale
    forces, moves = direct.forces[:, 0] / structure.column_arms, direct.displacements[:, 0] * structure.row_arms
    force_scale = max(largest(forces), loading.magnitude, 10 * direct.noise / WARN_ERROR) or 1.0
    move_scale = max(largest(moves), largest(deformations[:, -1] * structure.column_arms)) or 1.0
    error = max(
        largest(unknowns[: len(cuts), 0] / structure.column_arms[cuts] - forces[cuts]) / force_scale,
        largest(unknowns[len(cuts) :, 0] * structure.row_arms[fixed] - moves[fixed]) / move_scale,
    )
    if error > DISAGREEMENT:
        raise StaticsError(
            "These unknowns cannot be found: the transformation matrix is singular.",
            "With AXIAL=0, a redundant that only stretches members opens no gap. Leave it uncut, since the "
            "transformed structure need not be determinate, or leave out AXIAL=0.",
        )
    shift = np.append(locked[cuts], np.zeros(len(fixed)))[:, None]
    return Transformed(matrix, loaded - matrix @ shift, unknowns + shift, error)
