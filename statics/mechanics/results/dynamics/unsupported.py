"""The modes of a structure with no supports.

It is held by just enough supports to make it stable. Those are given no stiffness, and [K] + shift [M] is then
definite. A mode's inertia forces balance each other, so the supports take none of them: they only have to be moved
along with the mode.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.results import vibration
from statics.mechanics.results.masses import Masses
from statics.mechanics.results.solution import Solution
from statics.mechanics.results.vibration import VibrationModes
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.system import System
from statics.mechanics.structure.stiffness import member_stiffness


def let_go(held: System) -> System:
    assert held.stiffness
    return System(held.structure, member_stiffness(held.stiffness.sections, np.zeros(len(held.structure.supports))))


def free_modes(held: System, masses: Masses, count: int) -> VibrationModes:
    """Return the lowest modes. The first, one for each of the supports, are rigid, at a frequency of 0."""
    rigid, lowest = len(held.structure.supports), vibration.vibration_modes(held, masses, 1).squares
    try:
        found = vibration.vibration_modes(
            let_go(held), masses, max(count, rigid), shift=lowest[0] if len(lowest) else 1.0
        )
    except Indefinite:
        raise StaticsError(
            "With no supports, the structure can move in a way that moves no mass, such as a straight bar's spin.",
            "Give a node a mass or a rotary inertia in that direction, as in MASS 1 0.01 DIR=RX.",
        ) from None
    squares = np.where(np.arange(len(found.squares)) < rigid, 0.0, found.squares)
    return found._replace(squares=squares)


def without_supports(shape: Solution) -> Solution:
    stage, none = shape.total, np.zeros(0)
    assert stage.sections
    structure = replace(shape.structure, supports=shape.structure.supports[:0], angles=none)
    loading, sections = (
        replace(stage.loading, structure=structure, movements=none),
        replace(stage.sections, structure=structure),
    )
    return Solution((replace(stage, loading=loading, sections=sections, reactions=none, springs=none),))
