"""The method of joints, in an order that a hand can follow."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.method_of_sections import next_cut
from statics.mechanics.methods.truss_free_bodies import Body, Step, TrussEquations, rank
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.structure.structure import Structure


class ZeroForceRule(NamedTuple):
    """Bars that one joint shows to carry nothing."""

    node: int
    bars: list[int]
    others: list[int]  # the other forces there
    span: int  # 1 if those lie in a line, 2 if in a plane
    gone: list[int]  # bars there that were already known to carry nothing


class SolvedBody(NamedTuple):
    """A free body, and the steps by which its equations are solved."""

    kind: str  # reactions, joint, across (part of a joint), cut, or check (of the whole)
    body: Body
    steps: list[Step]


class JointsSolution(NamedTuple):
    truss: TrussEquations
    zero_force: list[ZeroForceRule]
    parts: list[SolvedBody]


def zero_force_members(truss: TrussEquations) -> list[ZeroForceRule]:
    """Find each bar that stands out of the line or plane of all else at a joint, until no more turn up."""
    found: list[ZeroForceRule] = []
    waiting = sorted(truss.whole)
    for node in waiting:
        live = {force: direction for force, direction in truss.at[node].items() if truss.values[force] != 0}
        loads = [force for force in live if force >= truss.structure.unknowns]
        lines = {force: direction for force, direction in live.items() if force not in loads}
        if loads:
            load = np.sum([live[force] * truss.values[force] for force in loads], axis=0)
            load /= np.abs(load).max()
            lines[loads[0]] = load
        full = rank(list(lines.values()))
        bars = [
            bar
            for bar in truss.unknown(truss.bars(node))
            if rank([direction for force, direction in lines.items() if force != bar], DERIVED) < full
        ]
        if bars:
            others = [force for force in lines if force not in bars]
            gone = [bar for bar in truss.bars(node) if bar not in live]
            found.append(ZeroForceRule(node, bars, others, full - len(bars), gone))
            truss.values[bars] = 0
            waiting += [truss.far_end(bar, node) for bar in bars]
    return found


def _joint(truss: TrussEquations, node: int) -> SolvedBody:
    """Resolve the forces at a joint. The equations that are not needed serve as checks."""
    body = frozenset([node])
    pool = [truss.equation(resolution, body) for resolution in truss.resolving()]
    steps = truss.solve_in_turn(pool)
    used = [equation for step in steps for equation in step.equations]
    spare = [each for each in pool if not any(each is other for other in used)]
    return SolvedBody("joint", body, steps + [Step((each,)) for each in spare if truss.values[list(each.terms)].any()])


def _walk(truss: TrussEquations, left: set[int]) -> list[SolvedBody]:
    """Solve joints while any has few enough unknowns, going on to a neighbour where that can be done."""
    parts: list[SolvedBody] = []
    near = set(truss.structure.supports[:, 0].tolist())
    while True:
        for node in sorted(left, key=lambda node: (node not in near, node)):
            directions = [truss.at[node][force] for force in truss.unknown(truss.at[node])]
            if 0 < len(directions) <= truss.dofs_per_node and rank(directions) == len(directions):
                parts.append(_joint(truss, node))
                left.remove(node)
                near = {end for bar in truss.bars(node) for end in truss.ends[bar]}
                break
        else:
            return parts


def _next_body(truss: TrussEquations, left: set[int]) -> SolvedBody | None:
    """With no joint that can be solved outright, find something from the whole, from part of a joint, or by a cut."""
    if truss.unknown(truss.reactions) and (steps := truss.find_reactions()):
        return SolvedBody("reactions", truss.whole, steps)
    for node in sorted(left):
        body, unknown = frozenset([node]), truss.unknown(truss.at[node])
        for force in unknown:
            if equation := truss.isolating(body, force, [other for other in unknown if other != force]):
                return SolvedBody("across", body, [truss.solve([equation], [force])])
    cut = next_cut(truss)
    return SolvedBody("cut", *cut) if cut else None


def by_joints(structure: Structure, loads: Floats) -> JointsSolution:
    """Work through a determinate truss by sum F = 0 at each joint. `loads` is (nodes, dofs per node).

    The reactions come first only if the joints alone do not give everything. What a hand cannot reach is left as NaN.
    """
    truss, forces = TrussEquations(structure, loads), range(structure.unknowns)
    zero_force = zero_force_members(truss)
    start, left = truss.values.copy(), set(truss.whole)
    parts = _walk(truss, left)
    overall = []
    if not truss.unknown(forces):
        resolutions = [*truss.resolving(), *truss.about(int(structure.supports[0, 0]))]
        overall = [
            SolvedBody(
                "check", truss.whole, [Step((truss.equation(resolution, truss.whole),)) for resolution in resolutions]
            )
        ]
    else:
        truss.values, left = start, set(truss.whole)
        steps = truss.find_reactions()
        parts = [SolvedBody("reactions", truss.whole, steps)] if steps else []
        parts += _walk(truss, left)
        while truss.unknown(forces) and (part := _next_body(truss, left)):
            parts += [part, *_walk(truss, left)]
    checks = [_joint(truss, node) for node in sorted(left) if not truss.unknown(truss.at[node])]
    return JointsSolution(truss, zero_force, parts + [part for part in checks if part.steps] + overall)
