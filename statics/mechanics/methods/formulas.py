"""The forces and the deflection of a prismatic member, as polynomials in the distance from its end I."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from statics.mechanics.model.family import BENDING
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.solution import Solution

# A load that varies linearly gives a deflection of the fifth degree.
TERMS = 6


class Piece(NamedTuple):
    start: float
    end: float
    terms: dict[str, Floats]  # of 1, x, x^2 and so on, for each of N, T, V, M and, if they are known, EI slope and EI y


def rigidity_of(solution: Solution, member: int) -> float:
    """Return the member's one EI, or 0 if it has none, or had several."""
    place = solution.structure.family.actions.index(BENDING)
    values = {
        float(stage.sections.rigidity[member, place]) if stage.sections and member not in stage.sections.tapered else 0
        for stage in solution.stages
    }
    return values.pop() if len(values) == 1 else 0.0


def formulas(solution: Solution, member: int) -> list[Piece]:
    """Integrate the load along each piece, from the values at its start."""
    structure, total, one = solution.structure, solution.total, np.array([member])
    family, spans = structure.family, total.loading.spans.picked(total.loading.spans.member == member)
    rigidity, length, found = rigidity_of(solution, member), structure.lengths[member], []
    for start, end in zip(*solution.pieces(one)[1:]):
        over = spans.picked((spans.start <= start) & (spans.end >= end))
        rise = (over.last - over.first) / (over.end - over.start)
        loads = dict(
            zip(
                family.directions,
                map(Polynomial, over.vector.T @ np.column_stack([over.first - rise * over.start, rise])),
            )
        )
        at = {name: value[0] for name, value in total.internal(one, np.array([start])).items()}
        curves: dict[str, Polynomial] = {}
        for action in family.actions:
            if action.about:
                curves["V"] = loads[action.along].integ(k=[at["V"]], lbnd=start)
                curves["M"] = (curves["V"] - loads[action.about]).integ(k=[at["M"]], lbnd=start)
            else:
                curves[action.quantity] = (-loads[action.along]).integ(k=[at[action.quantity]], lbnd=start)
        noise = {name: solution.noise(name) for name in curves}
        if rigidity:
            moved, slope = solution.movement(one, np.array([start]))
            curvature = curves["M"] + rigidity * total.loading.strains[member, family.actions.index(BENDING)]
            curves["EI slope"] = curvature.integ(k=[rigidity * slope[0]], lbnd=start)
            curves["EI y"] = curves["EI slope"].integ(k=[rigidity * moved[0, 1]], lbnd=start)
            noise["EI y"] = max(rigidity * solution.noise("y"), noise["M"] * length**2)
            noise["EI slope"] = noise["EI y"] / length
        found.append(Piece(start, end, {name: _cleaned(curve, length, noise[name]) for name, curve in curves.items()}))
    return found


def _cleaned(curve: Polynomial, length: float, noise: float) -> Floats:
    terms = np.pad(np.asarray(curve.coef, dtype=float), (0, TERMS - len(curve.coef)))
    sizes = np.abs(terms) * length ** np.arange(TERMS)
    return np.where(sizes <= max(noise, DERIVED * largest(sizes)), 0.0, terms)
