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


class WorkingPart(NamedTuple):
    kind: str  # reactions, joint, across (part of a joint), cut, or check (of the whole)
    body: Body
    steps: list[Step]


class Working(NamedTuple):
    sheet: TrussEquations
    zero_force: list[ZeroForceRule]
    parts: list[WorkingPart]


def inspect(sheet: TrussEquations) -> list[ZeroForceRule]:
    """Find each bar that stands out of the line or plane of all else at a joint, until no more turn up."""
    found: list[ZeroForceRule] = []
    waiting = sorted(sheet.whole)
    for node in waiting:
        live = {force: way for force, way in sheet.at[node].items() if sheet.values[force] != 0}
        loads = [force for force in live if force >= sheet.structure.unknowns]
        lines = {force: way for force, way in live.items() if force not in loads}
        if loads:
            load = np.sum([live[force] * sheet.values[force] for force in loads], axis=0)
            load /= np.abs(load).max()
            lines[loads[0]] = load
        full = rank(list(lines.values()))
        bars = [
            bar
            for bar in sheet.unknown(sheet.bars(node))
            if rank([way for force, way in lines.items() if force != bar], DERIVED) < full
        ]
        if bars:
            others = [force for force in lines if force not in bars]
            gone = [bar for bar in sheet.bars(node) if bar not in live]
            found.append(ZeroForceRule(node, bars, others, full - len(bars), gone))
            sheet.values[bars] = 0
            waiting += [sum(sheet.ends[bar]) - node for bar in bars]
    return found


def _joint(sheet: TrussEquations, node: int) -> WorkingPart:
    body = frozenset([node])
    pool = [sheet.equation(way, body) for way in sheet.resolving()]
    steps = sheet.settle(pool)
    used = [equation for step in steps for equation in step.equations]
    spare = [each for each in pool if not any(each is other for other in used)]
    return WorkingPart("joint", body, steps + [Step((each,)) for each in spare if sheet.values[list(each.terms)].any()])


def _walk(sheet: TrussEquations, left: set[int]) -> list[WorkingPart]:
    """Solve joints while any has few enough unknowns, going on to a neighbour where that can be done."""
    parts: list[WorkingPart] = []
    near = set(sheet.structure.supports[:, 0].tolist())
    while True:
        for node in sorted(left, key=lambda node: (node not in near, node)):
            unknown = sheet.unknown(sheet.at[node])
            if 0 < len(unknown) <= sheet.dofs_per_node and rank([sheet.at[node][force] for force in unknown]) == len(
                unknown
            ):
                parts.append(_joint(sheet, node))
                left.remove(node)
                near = {end for bar in sheet.bars(node) for end in sheet.ends[bar]}
                break
        else:
            return parts


def _way_on(sheet: TrussEquations, left: set[int]) -> WorkingPart | None:
    """With no joint that can be solved outright, find something from the whole, from part of a joint, or by a cut."""
    if sheet.unknown(sheet.reactions) and (steps := sheet.find_reactions()):
        return WorkingPart("reactions", sheet.whole, steps)
    for node in sorted(left):
        body, unknown = frozenset([node]), sheet.unknown(sheet.at[node])
        for force in unknown:
            if equation := sheet.isolating(body, force, [other for other in unknown if other != force]):
                return WorkingPart("across", body, [sheet.solve([equation], [force])])
    cut = next_cut(sheet)
    return WorkingPart("cut", *cut) if cut else None


def by_joints(structure: Structure, loads: Floats) -> Working:
    """Work through a determinate truss. What a hand cannot reach is left undefined on the sheet."""
    sheet, forces = TrussEquations(structure, loads), range(structure.unknowns)
    idle = inspect(sheet)
    start, left = sheet.values.copy(), set(sheet.whole)
    parts = _walk(sheet, left)
    overall = []
    if not sheet.unknown(forces):
        ways = [*sheet.resolving(), *sheet.about(int(structure.supports[0, 0]))]
        overall = [WorkingPart("check", sheet.whole, [Step((sheet.equation(way, sheet.whole),)) for way in ways])]
    else:
        sheet.values, left = start, set(sheet.whole)
        steps = sheet.find_reactions()
        parts = ([WorkingPart("reactions", sheet.whole, steps)] if steps else []) + _walk(sheet, left)
        while sheet.unknown(forces) and (part := _way_on(sheet, left)):
            parts += [part, *_walk(sheet, left)]
    checks = [_joint(sheet, node) for node in sorted(left) if not sheet.unknown(sheet.at[node])]
    return Working(sheet, idle, parts + [part for part in checks if part.steps] + overall)
