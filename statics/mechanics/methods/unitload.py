"""The unit-load method: one displacement, as the work of a unit load's forces on the real deformations."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.model.loading import Loading
from statics.mechanics.model.stiffness import member_stiffness
from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.results.solution import Solution, analyse
from statics.mechanics.solving.system import System


class Work(NamedTuple):
    unit: Solution  # under the unit load
    elastic: Floats  # (members, actions)
    free: Floats  # (members,): on heat and lack of fit
    springs: Floats  # (reactions,)
    movements: Floats  # (reactions,)

    @property
    def total(self) -> float:
        return float(sum(part.sum() for part in self[1:]))


def unit_load(solution: Solution, node: int, direction: int) -> Work:
    structure, last = solution.structure, solution.stages[-1]
    assert last.sections
    joints = np.zeros((structure.nodes, structure.width))
    joints[node, direction] = 1
    system = System(structure, member_stiffness(replace(last.sections, structure=structure), last.springs))
    unit = analyse(system, replace(Loading.none(structure), joints=joints))[0]
    member, x, *_ = samples = solution.pieces().whole(structure.members, solution.order)
    virtual, actions = unit.total.internal(member, x), structure.family.actions
    elastic, springs = np.zeros((structure.members, len(actions))), np.zeros(len(structure.supports))
    for stage in solution.stages:
        assert stage.sections
        real, rigidity = stage.internal(member, x), stage.sections.at(member, x)
        for index, action in enumerate(actions):
            elastic[:, index] += samples.integrate(
                virtual[action.quantity] * ratio(real[action.quantity], rigidity[:, index])
            )
        springs += unit.total.reactions * ratio(stage.reactions, stage.springs)
    loading = solution.total.loading
    free = samples.integrate(
        np.sum([virtual[action.quantity] * loading.strains[member, i] for i, action in enumerate(actions)], axis=0)
    )
    return Work(unit, elastic, free, springs, -unit.total.reactions * loading.movements)
