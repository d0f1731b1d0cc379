"""How much buckling matters to a plastic collapse, by the formula of Merchant and Rankine."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.solving import current
from statics.display.tables import figure
from statics.errors import StaticsError
from statics.mechanics.methods.plastic_problem import PlasticProblem

# Codes let a plastic analysis leave out second-order effects when buckling takes this many times the loads.
STOCKY = 10


def tell_of_stability(call: Call, plastic: PlasticProblem, factor: float) -> None:
    from statics.mechanics.results import buckling, nonlinear

    structure, members = plastic.structure, current.analysis(call).members
    is_frame = structure.family.bends and "N" in structure.family.forces
    if not (is_frame and members and plastic.sections) or plastic.sections.is_relative or factor <= 0:
        return
    try:
        system = current.prepared(structure, current.stiffness(call, members.name, structure))
        axial = nonlinear.axial_of(
            nonlinear.solve_linear(system, plastic.dead.plus(plastic.live.scaled(factor)))[0].total
        )
        margins = buckling.buckling_modes(system, axial, 1).factors if axial.bounds(structure)[0].any() else np.zeros(0)
    except StaticsError as error:
        return call.say(f"How much buckling matters cannot be told. {error.cause}")
    if not len(margins):
        return
    margin = float(margins[0])
    # All the loads fall by this share. Any that are held fall too, since the formula knows no others.
    share = margin / (1 + margin)
    if plastic.dead.magnitude:
        said = (
            f"It would buckle at {figure(margin, 4)} times all the loads at collapse. By Merchant-Rankine, it fails "
            f"at about {share:.0%} of them."
        )
    else:
        said = (
            f"It would buckle at a factor of {figure(margin * factor, 4)}. By Merchant-Rankine, 1/factor = "
            f"1/{figure(factor, 4)} + 1/{figure(margin * factor, 4)}, it fails at about {figure(share * factor, 4)}."
        )
    if margin >= STOCKY:
        return call.say(said)
    call.warn(f"Stability matters, so the collapse factor is too high. {said}")
