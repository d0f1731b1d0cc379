"""The work of internal forces on strains: strain energy, and virtual work."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.results.free_bodies import end_forces
from statics.mechanics.results.solution import Solution, Stage
from statics.mechanics.structure.quadrature import Samples
from statics.mechanics.structure.virtual_work import InternalForces

# Those that every structure has columns for. Shear, joints and foundation follow where there are any.
KINDS = ("bending", "axial", "torsion")


def internal_work(forces: Stage, strained: Stage, samples: Samples) -> dict[str, Floats]:
    """Return, by kind and for each member, the work of one stage's forces on the elastic strains of another."""
    structure, sections, at = strained.loading.structure, strained.sections, (samples.member, samples.x)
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
    both = Solution((forces,)), Solution((strained,))
    if sections.joint_flexibility is not None:
        work["joints"] = (end_forces(both[0]) * end_forces(both[1]) * sections.joint_flexibility).sum(axis=(1, 2))
    if structure.foundation_moduli is not None:
        add(
            "foundation",
            ratio(both[0].value("p", *at) * both[1].value("p", *at), structure.foundation_moduli[samples.member]),
        )
    return work


def strain_energy(solution: Solution, from_ends: bool = False) -> dict[str, Floats]:
    """Return each member's energy, by kind.

    A later stage strains members that already carry force, and that force does work in full.
    `from_ends` takes the square of the moment as the mean of its squares at the two ends.
    """
    structure, family = solution.structure, solution.structure.family
    samples = solution.pieces().whole(structure.members, solution.order)
    energy = {kind: np.zeros(structure.members) for kind in KINDS}
    earlier: Stage | None = None
    for stage in solution.stages:
        assert stage.sections
        # Twice the mean force, while this stage's loads grow.
        mean = earlier.scaled(2.0).plus(stage) if earlier else stage
        work = internal_work(mean, stage, samples)
        if from_ends and family.bends:
            compliance, products = ratio(1.0, stage.sections.at(samples.member, samples.x)), mean.basic * stage.basic
            work["bending"] = np.sum(
                [
                    products[:, family.basic(action)].mean(axis=1)
                    * samples.integrate(compliance[:, family.actions.index(action)])
                    for action in family.bendings
                ],
                axis=0,
            )
        energy |= {kind: energy.get(kind, 0.0) + values / 2 for kind, values in work.items()}
        earlier = earlier.plus(stage) if earlier else stage
    return energy
