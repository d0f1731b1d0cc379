"""The work of internal forces on strains: strain energy, and virtual work."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.results.free_bodies import end_forces
from statics.mechanics.results.solution import Solution
from statics.mechanics.results.stage import Stage
from statics.mechanics.structure.quadrature import Samples
from statics.mechanics.structure.virtual_work import InternalForces

# Those that every structure has columns for. Shear, joints and foundation follow where there are any.
KINDS = ("bending", "axial", "torsion")


def internal_work(forces: Stage, strained: Stage, samples: Samples) -> dict[str, Floats]:
    """Return, by kind, the work of one stage's forces on the elastic strains of another: each (members,).

    With the first stage's forces in lower case, the kinds are the integrals of m M/EI, n N/EA, t T/GJ and v V/GAs, that
    of p P/k for the pressure on an elastic foundation, and force x force x flexibility for the joints.
    """
    structure, sections = strained.loading.structure, strained.sections
    at = (samples.member, samples.x)
    assert sections
    real = strained.internal(*at)
    virtual = real if forces is strained else forces.internal(*at)
    work: dict[str, Floats] = {}

    def add(kind: str, values: Floats) -> None:
        work[kind] = work.get(kind, 0.0) + samples.integrate(values)

    for action, compliance in zip(structure.family.actions, sections.compliances(*at)):
        strains = compliance.strains(InternalForces.of(action, real))
        add(action.name, virtual[action.quantity] * strains.direct)
        if strains.shear is not None:
            add("shear", virtual[action.shear] * strains.shear)
    acting, deformed = Solution((forces,)), Solution((strained,))
    if sections.joint_flexibility is not None:
        work["joints"] = (end_forces(acting) * end_forces(deformed) * sections.joint_flexibility).sum(axis=(1, 2))
    if structure.foundation_moduli is not None:
        pressures = acting.value("p", *at) * deformed.value("p", *at)
        add("foundation", ratio(pressures, structure.foundation_moduli[samples.member]))
    return work


def strain_energy(solution: Solution, from_ends: bool = False) -> dict[str, Floats]:
    """Return U = integral of M^2/2EI dx, and the like for each other kind: each (members,).

    A later stage strains members that already carry force, and that force does work in full.
    `from_ends` takes the square of the moment as the mean of its squares at the two ends.
    """
    structure = solution.structure
    samples = solution.pieces().whole(structure.members, solution.order)
    energy = {kind: np.zeros(structure.members) for kind in KINDS}
    earlier: Stage | None = None
    for stage in solution.stages:
        twice_mean = earlier.scaled(2.0).plus(stage) if earlier else stage
        work = internal_work(twice_mean, stage, samples)
        if from_ends and structure.family.bends:
            work["bending"] = _bending_from_ends(twice_mean, stage, samples)
        for kind, values in work.items():
            energy[kind] = energy.get(kind, 0.0) + values / 2
        earlier = earlier.plus(stage) if earlier else stage
    return energy


def _bending_from_ends(forces: Stage, strained: Stage, samples: Samples) -> Floats:
    """Return (mi Mi + mj Mj)/2 x integral of dx/EI, (members,)."""
    assert strained.sections
    family = strained.loading.structure.family
    flexibility = ratio(1.0, strained.sections.at(samples.member, samples.x))
    products = forces.basic * strained.basic
    planes = [
        products[:, family.basic(action)].mean(axis=1) * samples.integrate(flexibility[:, family.actions.index(action)])
        for action in family.bendings
    ]
    return np.sum(planes, axis=0)
