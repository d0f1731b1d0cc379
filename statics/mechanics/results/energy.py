"""Strain energy."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.results.solution import Solution

KINDS = ("bending", "axial", "torsion")


def strain_energy(solution: Solution, from_ends: bool = False) -> Floats:
    """Return each member's energy of bending, stretching and twisting, (members, 3).

    A later stage strains members that already carry force, and that force does work in full.
    `from_ends` takes the square of the moment as the mean of its squares at the two ends.
    """
    structure = solution.structure
    samples = solution.pieces().whole(structure.members, solution.order)
    energy = np.zeros((structure.members, len(KINDS)))
    earlier: dict[str, Floats] = {}
    for stage in solution.stages:
        assert stage.sections
        forces, rigidity = stage.internal(samples.member, samples.x), stage.sections.at(samples.member, samples.x)
        for index, action in enumerate(structure.family.actions):
            force = forces[action.quantity][:, None]
            if from_ends and action.about:
                force = stage.basic[samples.member, structure.family.basic(action)]
            before = earlier.get(action.name, np.zeros(force.shape))
            work = (force * (before + force / 2)).mean(axis=1)
            energy[:, KINDS.index(action.name)] += samples.integrate(ratio(work, rigidity[:, index]))
            earlier[action.name] = before + force
    return energy
