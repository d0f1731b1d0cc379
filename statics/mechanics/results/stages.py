"""Staged construction: carry the results of an earlier structure over to the finished one."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats, Ints, first_true, summed
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.results.free_bodies import end_forces
from statics.mechanics.results.solution import Solution, Stage
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.structure import Structure

# A reversed reaction that was typed to three figures is within this share of the true one.
RELEASED = 0.01


def carried_over(solution: Solution, final: Structure) -> Solution:
    """Return a solution on the `final` structure, whose nodes and members are matched to its own by position."""
    early = solution.structure
    solution.require_linear()
    if early.same_as(final):
        return solution
    if early.prestress is not None or final.prestress is not None:
        raise StaticsError(
            "STAGES cannot take PRE= into account, if the structure changes.", "Solve each stage by itself."
        )
    if early.kind != final.kind:
        raise StaticsError(f"A {early.kind} cannot be a stage of a {final.kind}.", "Use one family for all stages.")
    nodes = _match(early.points / final.extent, final.points / final.extent, SAME)
    if (node := first_true(nodes < 0)) is not None:
        raise StaticsError(
            f"Node {node + 1} of an earlier stage is at no node of the last stage.",
            "Name the finished structure's result last. Stages may add nodes, but not move them.",
        )
    members = _match(nodes[early.ends], final.ends, 0.5)
    if (member := first_true(members < 0)) is not None:
        raise StaticsError(
            f"Member {member + 1} of an earlier stage is not in the last stage, or runs the other way there.",
            "Keep every member, from the same end I to the same end J, in the later stages.",
        )
    is_turned = np.abs(early.local_axes - final.local_axes[members]).max(axis=(1, 2)) > SAME**0.5
    foundation_moduli = [
        np.zeros(each.members) if each.foundation_moduli is None else each.foundation_moduli for each in (early, final)
    ]
    for wrong, what in (
        (is_turned & final.family.is_spatial, "roll"),
        ((foundation_moduli[0] > 0) & (foundation_moduli[0] != foundation_moduli[1][members]), "foundation"),
    ):
        if (member := first_true(wrong)) is not None:
            raise StaticsError(
                f"Member {member + 1} of an earlier stage has another {what} in the last stage.",
                f"STAGES cannot take a change of {what} into account. Keep it the same.",
            )
    early_supports = np.column_stack([nodes[early.supports[:, 0]], early.reaction_vectors])
    supports = _match(early_supports, np.column_stack([final.supports[:, 0], final.reaction_vectors]), SAME)
    return Solution(tuple(_moved(stage, final, nodes, members, supports) for stage in solution.stages))


class Abandoned(NamedTuple):
    """A support or a rigid joint that carried force, and that a later stage lacks."""

    stage: int  # the first without it
    node: int  # as numbered in the last stage
    member: int  # for a joint that has become a hinge; -1 for a support
    direction: int
    force: float


def abandoned(solutions: list[Solution]) -> list[Abandoned]:
    """Return the forces that go on acting after their support or joint has gone, since no later load undoes them."""
    final = solutions[-1].structure
    carried = [carried_over(solution, final).total for solution in solutions]
    found, noise = [], 100 * sum(stage.noise for stage in carried)
    places = [_match(each.structure.points / final.extent, final.points / final.extent, SAME) for each in solutions]
    on_nodes = [summed(nodes, _on_nodes(each.total.loading), final.nodes) for each, nodes in zip(solutions, places)]
    held = np.zeros((final.nodes, final.dofs_per_node))
    passed = np.zeros(final.is_released.shape)
    for index, (solution, nodes) in enumerate(zip(solutions, places)):
        structure = solution.structure
        at, vectors = nodes[structure.supports[:, 0]], structure.reaction_vectors
        still_held = summed(at, vectors * np.sum(vectors * held[at], axis=1, keepdims=True), final.nodes)
        gone, applied = held - still_held, np.sum(on_nodes[index:], axis=0)
        # Later loads may release it in parts, or along with loads of their own.
        is_left = (gone + applied) * np.sign(gone) > RELEASED * np.abs(gone)
        for node, dof in np.argwhere(is_left & (np.abs(gone) > noise * final.row_arms[: final.dofs_per_node])):
            found.append(Abandoned(index, node, -1, dof, gone[node, dof]))
        held = still_held + summed(at, vectors * solution.total.reactions[:, None], final.nodes)
        if final.family.bends:
            is_released = np.zeros(final.is_released.shape, dtype=bool)
            is_released[_match(nodes[structure.ends], final.ends, 0.5)] = structure.is_released
            member_loads = carried[index].loading.member_loads
            is_undone = np.isin(
                np.arange(final.members), member_loads.member[member_loads.vector[:, final.family.turns].any(axis=1)]
            )
            is_left = is_released & ~(is_undone[:, None, None] & final.family.turns)
            for member, end, way in np.argwhere(
                is_left & (np.abs(passed) > noise * final.row_arms[: final.dofs_per_node])
            ):
                found.append(Abandoned(index, final.ends[member, end], member, way, passed[member, end, way]))
            passed = np.where(~is_released, passed, 0.0) + end_forces(Solution((carried[index],))) * [[-1], [1]]
    return found


def _on_nodes(loading: Loading) -> Floats:
    """Return the joint loads, with the point loads that stand at the very ends of members."""
    structure, member_loads = loading.structure, loading.member_loads
    is_at_end = (member_loads.start == member_loads.end) & (
        (member_loads.start == 0) | (member_loads.start == structure.lengths[member_loads.member])
    )
    member_loads = member_loads.picked(is_at_end)
    forces = np.einsum(
        "kl,klg->kg", member_loads.vector * member_loads.first[:, None], structure.rotation[member_loads.member]
    )
    return loading.joints + summed(
        structure.ends[member_loads.member, (member_loads.start > 0).astype(int)], forces, structure.nodes
    )


def _match(rows: Floats, among: Floats, tolerance: float) -> Ints:
    """Return where each row stands in `among`, or -1. A row that kept its number keeps it."""
    found = np.full(len(rows), -1)
    shared = min(len(rows), len(among))
    same = np.flatnonzero(np.abs(rows[:shared] - among[:shared]).max(axis=1) <= tolerance)
    found[same] = same
    if len(same) < len(rows):
        from scipy.spatial import KDTree

        distance, nearest = KDTree(among).query(rows[found < 0])
        found[found < 0] = np.where(distance <= tolerance, nearest, -1)
    return found


def _moved(stage: Stage, final: Structure, nodes: Ints, members: Ints, supports: Ints) -> Stage:
    early, loading, kept = stage.loading.structure, stage.loading, supports >= 0

    def by_member(values: Floats) -> Floats:
        return summed(members, values, final.members)

    def if_any(values: Floats | None) -> Floats | None:
        return None if values is None else by_member(values.reshape(len(values), -1)).reshape(-1, *values.shape[1:])

    def by_support(values: Floats) -> Floats:
        return summed(supports[kept], values[kept], len(final.supports))

    # A prop that has gone still pushed in its time, so its reaction counts as a load.
    props = summed(
        early.supports[:, 0], early.reaction_vectors * np.where(~kept, stage.reactions, 0.0)[:, None], early.nodes
    )
    old = loading.member_loads
    member_loads = replace(old, member=members[old.member])
    loading = Loading(
        final,
        summed(nodes, loading.joints + props, final.nodes),
        MemberLoads.gathered([member_loads], final.dofs_per_node),
        by_member(loading.initial_strains),
        by_support(loading.movements),
    )
    sections = stage.sections
    if sections:
        taper, fibres = (part.moved(members) if part else None for part in (sections.taper, sections.fibres))
        inextensible = by_member(np.full(early.members, sections.inextensible, dtype=float)) > 0
        sections = replace(
            sections,
            structure=final,
            rigidity=by_member(sections.rigidity),
            taper=taper,
            inextensible=inextensible,
            fibres=fibres,
            allowed_movement=0.0,
            shear_flexibility=if_any(sections.shear_flexibility),
            joint_flexibility=if_any(sections.joint_flexibility),
            rigid_ends=if_any(sections.rigid_ends),
        )
    displacements, built = summed(nodes, stage.displacements, final.nodes), by_member(stage.built) > 0
    springs = np.full(len(final.supports), np.inf)
    springs[supports[kept]] = stage.springs[kept]
    reactions = by_support(stage.reactions)
    soil = stage.soil and MemberLoads.gathered(
        [replace(stage.soil, member=members[stage.soil.member])], final.dofs_per_node
    )
    basic, slips = by_member(stage.basic), if_any(stage.slips)
    return Stage(loading, sections, basic, reactions, displacements, built, springs, stage.noise, soil, slips)
