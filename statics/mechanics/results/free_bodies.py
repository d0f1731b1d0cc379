"""Free bodies: the forces on a node, a member or the whole structure, and what they add up to."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, largest, summed
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.structure import Structure


class FreeBody(NamedTuple):
    names: list[str]
    forces: Floats  # (forces, directions)


def end_forces(solution: Solution) -> Floats:
    """Return the forces that the nodes apply to each member, (members, 2, local directions)."""
    structure, ends = solution.structure, solution.ends
    directions = structure.family.dofs
    forces = np.zeros((structure.members, 2, structure.dofs_per_node))
    for action in structure.family.actions:
        if action.about:
            forces[:, :, directions.index(action.along)] = ends[action.shear] * [1, -1]
        forces[:, :, directions.index(action.about or action.along)] = ends[action.quantity] * [-1, 1] * action.sign
    return forces if solution.total.geometric_end_forces is None else forces + solution.total.geometric_end_forces


def _about_end_i(structure: Structure, forces: Floats, first_moment: Floats) -> Floats:
    """Add to local forces the moment about end I of those across the member, given force times distance."""
    directions, moved = structure.family.dofs, forces.copy()
    for action in structure.family.actions:
        if action.about:
            moved[..., directions.index(action.about)] += (
                action.sign * first_moment[..., directions.index(action.along)]
            )
    return moved


def member_loads(loading: Loading) -> Floats:
    """Return the resultant at end I of each member's loads, (members, local directions)."""
    total, about_j = loading.totals
    return _about_end_i(loading.structure, total, total * loading.structure.lengths[:, None] - about_j)


def support_forces(solution: Solution) -> Floats:
    """Return the reactions at each node, (nodes, directions)."""
    structure = solution.structure
    return summed(
        structure.supports[:, 0], structure.reaction_vectors * solution.total.reactions[:, None], structure.nodes
    )


def node_balance(solution: Solution) -> Floats:
    """Return the sum of all forces on each node, (nodes, directions)."""
    return solution.total.loading.joints + support_forces(solution) - solution.structure.to_joints(end_forces(solution))


def member_balance(solution: Solution) -> Floats:
    """Return the sum of all forces on each member, with moments about end I: (members, local directions)."""
    structure, forces = solution.structure, end_forces(solution)
    at_j = _about_end_i(structure, forces[:, 1], forces[:, 1] * structure.lengths[:, None])
    return forces[:, 0] + at_j + member_loads(solution.total.acting)


def resultant(structure: Structure, forces: Floats) -> Floats:
    """Add up forces at the nodes (nodes, directions): six terms, with moments about node 1."""
    full = structure.family.in_space(forces)
    # The sum of offset x force is the antisymmetric part of this product.
    products = (structure.points - structure.points[0]).T @ full[:, :3]
    return full.sum(axis=0) + np.concatenate([np.zeros(3), (products - products.T)[[1, 2, 0], [2, 0, 1]]])


def total_load(loading: Loading) -> Floats:
    structure = loading.structure
    at_ends = np.stack([member_loads(loading), np.zeros((structure.members, structure.dofs_per_node))], axis=1)
    return resultant(structure, loading.joints + structure.to_joints(at_ends))


def whole_structure(solution: Solution) -> tuple[list[str], Floats]:
    """Return the directions in which the whole must balance, and rows of the total load and the total reaction."""
    structure = solution.structure
    totals = np.array([total_load(solution.total.loading), resultant(structure, support_forces(solution))])
    total, unloaded = solution.total, Loading.none(structure)
    # The loads' moments are those on the deflected shape.
    for row, member_loads in enumerate((total.geometric_loads, total.soil)):
        totals[row] += total_load(replace(unloaded, member_loads=member_loads)) if member_loads else 0.0
    totals[0] -= (
        0.0
        if total.geometric_end_forces is None
        else resultant(structure, structure.to_joints(total.geometric_end_forces))
    )
    names = ["Fx", "Fy", "Fz", "Mx", "My", "Mz"]
    wanted = list(structure.family.slots)
    if not structure.family.bends:
        wanted += [5] if structure.dofs_per_node == 2 else [3, 4, 5]
    return [names[slot] for slot in wanted], totals[:, wanted]


def imbalance(solution: Solution) -> float:
    """Return the worst out-of-balance force at a node, as a share of the largest force."""
    structure, total = solution.structure, solution.total
    scale = max(
        total.loading.magnitude, largest(structure.by_column(total.basic, total.reactions) / structure.column_arms)
    )
    worst = largest(node_balance(solution).ravel() / structure.row_arms)
    return worst / scale if worst > 10 * total.noise and scale else 0.0


def node_body(solution: Solution, node: int) -> FreeBody:
    """Return every force on a node, in global directions."""
    structure = solution.structure
    members, ends = np.nonzero(structure.ends == node)
    names = [f"member {member + 1} end {'IJ'[end]}" for member, end in zip(members, ends)]
    forces = list(-np.einsum("ml,mlg->mg", end_forces(solution)[members, ends], structure.rotation[members]))
    if solution.total.loading.joints[node].any():
        names.append("load")
        forces.append(solution.total.loading.joints[node])
    if node in structure.supports[:, 0]:
        names.append("reaction")
        forces.append(support_forces(solution)[node])
    return FreeBody(names, np.array(forces))


def member_body(solution: Solution, member: int) -> FreeBody:
    """Return every force on a member in its own axes, and last its moment about end I for each way of bending."""
    structure, loading = solution.structure, solution.total.loading
    member_loads = loading.member_loads.picked(loading.member_loads.member == member)
    reach = member_loads.end - member_loads.start
    totals = np.where(reach > 0, (member_loads.first + member_loads.last) / 2 * reach, member_loads.first)
    moments = totals * member_loads.start + (member_loads.first / 6 + member_loads.last / 3) * reach**2
    ends = end_forces(solution)[member]
    forces = np.vstack([ends, member_loads.vector * totals[:, None]])
    names = [f"node {node + 1} on end {end}" for node, end in zip(structure.ends[member], "IJ")]
    names += [
        f"load from {a:.4g} to {b:.4g}" if b > a else f"load at {a:.4g}"
        for a, b in zip(member_loads.start, member_loads.end)
    ]
    levers = np.vstack([ends * [[0], [structure.lengths[member]]], member_loads.vector * moments[:, None]])
    for name, own in (("foundation", solution.total.soil), ("axial force x sway", solution.total.geometric_loads)):
        if own and member in own.member:
            (total,), (about_j,) = own.passed(structure.members, np.array([member]), structure.lengths[[member]], True)
            forces, levers = (
                np.vstack([forces, total]),
                np.vstack([levers, total * structure.lengths[member] - about_j]),
            )
            names.append(name)
    about = sorted(structure.family.dofs.index(action.about) for action in structure.family.bendings)
    forces = np.column_stack([forces, _about_end_i(structure, forces, levers)[:, about]])
    return FreeBody(names, forces)
