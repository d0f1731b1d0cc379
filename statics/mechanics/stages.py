"""Staged construction: carry the results of an earlier structure over to the finished one."""

from __future__ import annotations

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.arrays import Floats, Ints, summed
from statics.mechanics.loading import Loading
from statics.mechanics.sections import Sections
from statics.mechanics.solution import Solution, Stage
from statics.mechanics.spans import SpanLoads
from statics.mechanics.structure import Structure


def carried_over(solution: Solution, final: Structure) -> Solution:
    """Return a solution on the `final` structure, whose nodes and members are matched to its own by position."""
    early = solution.structure
    if early.same_as(final):
        return solution
    if early.kind != final.kind:
        raise StaticsError(f"A {early.kind} cannot be a stage of a {final.kind}.", "Use one family for all stages.")
    nodes = _match(early.points / final.extent, final.points / final.extent, 1e-9)
    for node in np.flatnonzero(nodes < 0):
        raise StaticsError(
            f"Node {node + 1} of an earlier stage is at no node of the last stage.",
            "Name the finished structure's result last. Stages may add nodes, but not move them.",
        )
    members = _match(nodes[early.ends], final.ends, 0.5)
    for member in np.flatnonzero(members < 0):
        raise StaticsError(
            f"Member {member + 1} of an earlier stage is not in the last stage, or runs the other way there.",
            "Keep every member, from the same end I to the same end J, in the later stages.",
        )
    early_supports = np.column_stack([nodes[early.supports[:, 0]], early.reaction_vectors])
    supports = _match(early_supports, np.column_stack([final.supports[:, 0], final.reaction_vectors]), 1e-9)
    return Solution(tuple(_moved(stage, final, nodes, members, supports) for stage in solution.stages))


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

    def by_support(values: Floats) -> Floats:
        return summed(supports[kept], values[kept], len(final.supports))

    # A prop that has gone still pushed in its time, so its reaction counts as a load.
    props = summed(early.supports[:, 0], early.reaction_vectors * (stage.reactions * ~kept)[:, None], early.nodes)
    old = loading.spans
    spans = SpanLoads(members[old.member], old.vector, old.first, old.last, old.start, old.end)
    loading = Loading(
        final,
        summed(nodes, loading.joints + props, final.nodes),
        SpanLoads.gathered([spans], final.width),
        by_member(loading.strains),
        by_support(loading.movements),
    )
    sections = stage.sections
    if sections:
        taper, fibres = (part.moved(members) if part else None for part in (sections.taper, sections.fibres))
        inextensible = by_member(np.ones(early.members) * sections.inextensible) > 0
        sections = Sections(final, by_member(sections.rigidity), taper, inextensible, fibres)
    displacements, built = summed(nodes, stage.displacements, final.nodes), by_member(stage.built) > 0
    springs = np.full(len(final.supports), np.inf)
    springs[supports[kept]] = stage.springs[kept]
    reactions = by_support(stage.reactions)
    return Stage(loading, sections, by_member(stage.basic), reactions, displacements, built, springs, stage.noise)
