"""The unit-load method: one displacement, as the work of a unit load's forces on the real deformations."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.results.energy import internal_work
from statics.mechanics.results.solution import Solution, analyse
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.stiffness import member_stiffness


class VirtualWork(NamedTuple):
    unit: Solution  # under the unit load
    elastic: dict[str, Floats]  # by kind of strain, each (members,)
    initial: Floats  # (members,): on temperature changes and lack of fit
    springs: Floats  # (reactions,)
    movements: Floats  # (reactions,)

    @property
    def parts(self) -> list[Floats]:
        return [*self.elastic.values(), self.initial, self.springs, self.movements]

    @property
    def total(self) -> float:
        return float(sum(part.sum() for part in self.parts))


def unit_load(solution: Solution, node: int, dof: int) -> VirtualWork:
    structure, last = solution.structure, solution.stages[-1]
    assert last.sections
    joints = np.zeros((structure.nodes, structure.dofs_per_node))
    joints[node, dof] = 1
    system = System(structure, member_stiffness(replace(last.sections, structure=structure), last.springs))
    unit = analyse(system, replace(Loading.none(structure), joints=joints))[0]
    samples = solution.plus(unit).pieces().whole(structure.members, max(solution.order, unit.order))
    at, loading = (samples.member, samples.x), solution.total.loading
    virtual, elastic = unit.total.internal(*at), dict[str, Floats]()
    initial, springs = np.zeros(structure.members), np.zeros(len(structure.supports))
    for stage in solution.stages:
        assert stage.sections
        elastic |= {
            kind: elastic.get(kind, 0.0) + work for kind, work in internal_work(unit.total, stage, samples).items()
        }
        springs += unit.total.reactions * ratio(stage.reactions, stage.springs)
        for action, strains in zip(structure.family.actions, stage.loading.initial_strains.T):
            initial += strains * samples.integrate(
                np.where(stage.sections.flexible(*at), virtual[action.quantity], 0.0)
            )
    return VirtualWork(unit, elastic, initial, springs, -unit.total.reactions * loading.movements)
