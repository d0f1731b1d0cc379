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
from statics.mechanics.numerics.arrays import WARN_ERROR, Flags, Floats, Ints, largest
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.solving.constrained import Constrained, LockedError
from statics.mechanics.solving.response import Response
from statics.mechanics.solving.stability import require_stable
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.restraints import Restraints
from statics.mechanics.structure.stiffness import Stiffness

# Unknowns that miss the direct solution by this share were not settled by the transformation matrix at all.
DISAGREEMENT = 1e-3


class Transformed(NamedTuple):
    """[matrix]{unknowns} + {loaded} = 0. The unknowns are the cuts' forces, then the restraints' displacements."""

    matrix: Floats  # (count, count): gaps and holding forces under unit unknowns
    loaded: Floats  # (count, 1): the same under the loads
    unknowns: Floats  # (count, 1)
    error: float  # how far the unknowns are from the direct solution, as a share


def flexibility(system: System, rows: Ints) -> tuple[Floats, float]:
    """Return [F], the part of [K]^-1 in these rows and columns, (rows, rows), and its likely error.

    Column j has the displacements under a unit load in row j of [A].
    """
    equations = system.structure.equations
    limits.check_dense(len(rows), len(rows), "The flexibility matrix")
    batch = max(1, limits.BATCH_TERMS // system.structure.unknowns)
    columns, error = [], 0.0
    for first in range(0, len(rows), batch):
        loaded = rows[first : first + batch]
        loads = np.zeros((equations, len(loaded)))
        loads[loaded, np.arange(len(loaded))] = 1
        response = system.solve(loads)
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
    """Cut these columns of [A] and restrain these rows of it, and solve for the unknowns that undo both."""
    structure, stiffness = system.structure, system.stiffness
    assert stiffness
    count = len(cuts) + len(fixed)
    limits.check_dense(structure.unknowns, count + 1, "The forces under all the unit unknowns", "Use fewer unknowns.")
    loading.require_gripped(system.loose)
    node, dof = np.divmod(fixed, structure.dofs_per_node)
    restraints = Restraints(node, np.eye(structure.dofs_per_node)[dof]).joined(system.loose)
    kept = system.active.copy()
    kept[cuts] = False
    require_stable(structure, kept, restraints)

    locked = loading.locked_forces(stiffness.sections)
    loads = loading.carried - structure.equilibrium.operand(structure.is_small) @ locked
    initial = loading.initial_deformation(stiffness.sections)
    direct = system.solve(loads[:, None], initial[:, None])
    table = _gaps_and_holding_forces(stiffness, cuts, kept, restraints, len(fixed), loads, initial)
    matrix, loaded = table[:, :-1], table[:, -1:]

    scale = np.sqrt(np.maximum(np.abs(matrix.diagonal()), _natural_sizes(stiffness, cuts, fixed)))[:, None]
    unknowns = -np.linalg.lstsq(matrix / scale / scale.T, loaded / scale, rcond=None)[0] / scale
    error = _disagreement(loading, initial, direct, cuts, fixed, unknowns[:, 0])
    if error > DISAGREEMENT:
        raise StaticsError(
            "These unknowns cannot be found: the transformation matrix is singular.",
            "With AXIAL=0, a redundant that only stretches members opens no gap. Leave it uncut, since the "
            "transformed structure need not be determinate, or leave out AXIAL=0.",
        )
    shift = np.append(locked[cuts], np.zeros(len(fixed)))[:, None]
    return Transformed(matrix, loaded - matrix @ shift, unknowns + shift, error)


class _Condensed(NamedTuple):
    """[k] with the forces c at the cuts condensed out, other than those that are rigid."""

    flexible: Ints  # which of the cuts those are
    coupling: Operand  # [k.c], (unknowns, flexible)
    flexibility: Floats  # [kcc]^-1
    carry_over: Floats  # [k.c][kcc]^-1: the forces under a unit force at each cut, with the nodes held
    stiffness: Sparse  # [k] - [k.c][kcc]^-1[kc.]


def _condensed(stiffness: Stiffness, cuts: Ints, kept: Flags) -> _Condensed:
    """Releasing one end of a member softens the other, and a unit moment at the cut carries over to it."""
    k, dense = stiffness.terms, stiffness.structure.is_small
    flexible = np.flatnonzero(~stiffness.rigid[cuts])
    coupling = k.part(np.arange(len(kept)), cuts[flexible]).operand(dense)
    inverse = np.linalg.inv(k.part(cuts[flexible], cuts[flexible]).dense())
    carry_over = coupling @ Sparse.of(inverse).operand(dense)
    released = Sparse.of(k.operand(dense) - carry_over @ coupling.T)
    remains = np.where(kept, 1.0, 0.0)
    return _Condensed(flexible, coupling, inverse, Sparse.of(carry_over).dense(), released.scaled(remains, remains))


def _gaps_and_holding_forces(
    stiffness: Stiffness, cuts: Ints, kept: Flags, restraints: Restraints, moved: int, loads: Floats, initial: Floats
) -> Floats:
    """Solve the transformed structure under each unit unknown, and last under the loads: (count, count + 1).

    The first `moved` restraints are unknowns. The rest only hold what nothing else does.
    """
    structure, cases = stiffness.structure, len(cuts) + moved + 1
    a, condensed = structure.equilibrium.operand(structure.is_small), _condensed(stiffness, cuts, kept)
    unit_forces = np.zeros((structure.unknowns, cases))
    unit_forces[:, condensed.flexible] = condensed.carry_over
    unit_forces[cuts] = np.eye(len(cuts), cases)
    all_loads, all_initial = -(a @ unit_forces), np.zeros(unit_forces.shape)
    all_loads[:, -1], all_initial[:, -1] = loads, initial
    movements = np.eye(len(restraints.node), cases, len(cuts))
    movements[moved:] = 0
    try:
        transformed = Constrained(structure, condensed.stiffness, stiffness.rigid & kept, restraints)
        response = transformed.solve(all_loads, all_initial, movements)
    except LockedError:
        raise StaticsError(
            "With AXIAL=0, one restraint cannot move while the others hold: axially rigid members tie it.",
            "Fix each independent sway once only, such as one node of each storey.",
        ) from None
    deformations = a.T @ response.displacements - all_initial
    gaps = -deformations[cuts]
    unbalanced = unit_forces[cuts[condensed.flexible]] - condensed.coupling.T @ deformations
    gaps[condensed.flexible] = condensed.flexibility @ unbalanced
    return np.vstack([gaps, response.holding[:moved]])


def _disagreement(
    loading: Loading, initial: Floats, direct: Response, cuts: Ints, fixed: Ints, unknowns: Floats
) -> float:
    """Return how far the unknowns are from the direct solution, as a share of its largest force or displacement."""
    column_arms, row_arms = loading.structure.column_arms, loading.structure.row_arms
    forces, displacements = direct.forces[:, 0] / column_arms, direct.displacements[:, 0] * row_arms
    force_scale = max(largest(forces), loading.magnitude, 10 * direct.noise / WARN_ERROR) or 1.0
    displacement_scale = max(largest(displacements), largest(initial * column_arms)) or 1.0
    return max(
        largest(unknowns[: len(cuts)] / column_arms[cuts] - forces[cuts]) / force_scale,
        largest(unknowns[len(cuts) :] * row_arms[fixed] - displacements[fixed]) / displacement_scale,
    )
