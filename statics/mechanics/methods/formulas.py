"""The forces and the deflection of a prismatic member, as polynomials in the distance from its end I."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.family import Action

# A load that varies linearly gives a deflection of the fifth degree.
TERMS = 6


class PieceFormulas(NamedTuple):
    start: float
    end: float
    terms: dict[str, Floats]  # of 1, x, x^2 and so on, for each of N, T, V, M and, if they are known, EI slope and EI y


def rigidity_of(solution: Solution, member: int, action: Action) -> float:
    """Return the member's one EI, or 0 if it has none, or had several, or has strains other than M/EI."""
    place, values = solution.structure.family.actions.index(action), set()
    for sections in (stage.sections for stage in solution.stages):
        if sections is None or member in sections.tapered:
            return 0.0
        is_plain = not any(
            part is not None and part[member].any() for part in (sections.shear_flexibility, sections.rigid_ends)
        )
        values.add(float(sections.rigidity[member, place]) if is_plain else 0.0)
    return values.pop() if len(values) == 1 else 0.0


def names_of(action: Action) -> tuple[str, str]:
    """Return what EI times the slope, and times the deflection, are called in a plane of bending."""
    rigidity, axis = f"E{action.section}", action.along[1]
    return f"{rigidity} slope", f"{rigidity} {axis}"


def formulas(solution: Solution, member: int) -> list[PieceFormulas]:
    """Integrate the load along each piece, from the values at its start."""
    structure, total, one = solution.structure, solution.total, np.array([member])
    family, member_loads = (
        structure.family,
        total.loading.member_loads.picked(total.loading.member_loads.member == member),
    )
    length, found = structure.lengths[member], []
    for start, end in zip(*solution.pieces(one)[1:]):
        over = member_loads.picked((member_loads.start <= start) & (member_loads.end >= end))
        rise = (over.last - over.first) / (over.end - over.start)
        loads = dict(
            zip(
                family.dofs,
                map(Polynomial, over.vector.T @ np.column_stack([over.first - rise * over.start, rise])),
            )
        )
        at = {name: value[0] for name, value in total.internal(one, np.array([start])).items()}
        curves: dict[str, Polynomial] = {}
        for action in family.actions:
            if action.about:
                curves[action.shear] = shear = loads[action.along].integ(k=[at[action.shear]], lbnd=start)
                curves[action.quantity] = (shear - action.sign * loads[action.about]).integ(
                    k=[at[action.quantity]], lbnd=start
                )
            else:
                curves[action.quantity] = (-loads[action.along]).integ(k=[at[action.quantity]], lbnd=start)
        noise = {name: solution.noise(name) for name in curves}
        for action in family.bendings:
            if rigidity := rigidity_of(solution, member, action):
                moved, slopes = (
                    part[0, "xyz".index(action.along[1])] for part in solution.shape(one, np.array([start]))
                )
                slope, sag = names_of(action)
                curvature = (
                    curves[action.quantity]
                    + rigidity * total.loading.initial_strains[member, family.actions.index(action)]
                )
                curves[slope] = curvature.integ(k=[rigidity * slopes], lbnd=start)
                curves[sag] = curves[slope].integ(k=[rigidity * moved], lbnd=start)
                noise[sag] = max(rigidity * solution.noise("y"), noise["M"] * length**2)
                noise[slope] = noise[sag] / length
        found.append(
            PieceFormulas(start, end, {name: _cleaned(curve, length, noise[name]) for name, curve in curves.items()})
        )
    return found


def _cleaned(curve: Polynomial, length: float, noise: float) -> Floats:
    terms = np.pad(np.asarray(curve.coef, dtype=float), (0, TERMS - len(curve.coef)))
    sizes = np.abs(terms) * length ** np.arange(TERMS)
    return np.where(sizes <= max(noise, DERIVED * largest(sizes)), 0.0, terms)
