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
    """Integrate the load along each piece of a member, from the values at its start.

    With loads w across the member, p along it and couples m, all per length:

        dV/dx = w    dM/dx = V - m    dN/dx = -p    EI d2y/dx2 = M + EI x initial curvature
    """
    length, found = solution.structure.lengths[member], []
    for start, end in zip(*solution.pieces(np.array([member]))[1:]):
        curves = _internal_forces(solution, member, start, end)
        noise = {name: solution.noise(name) for name in curves}
        for action in solution.structure.family.bendings:
            if rigidity := rigidity_of(solution, member, action):
                slope, deflection = names_of(action)
                curves[slope], curves[deflection] = _elastic_curve(
                    solution, member, action, start, curves[action.quantity]
                )
                noise[deflection] = max(rigidity * solution.noise("y"), noise["M"] * length**2)
                noise[slope] = noise[deflection] / length
        terms = {name: _cleaned(curve, length, noise[name]) for name, curve in curves.items()}
        found.append(PieceFormulas(start, end, terms))
    return found


def _distributed_loads(solution: Solution, member: int, start: float, end: float) -> dict[str, Polynomial]:
    """Return the load per length on a piece, in each local direction."""
    loads = solution.total.loading.member_loads
    loads = loads.picked((loads.member == member) & (loads.start <= start) & (loads.end >= end))
    gradient = (loads.last - loads.first) / (loads.end - loads.start)
    terms = loads.vector.T @ np.column_stack([loads.first - gradient * loads.start, gradient])
    return dict(zip(solution.structure.family.dofs, map(Polynomial, terms)))


def _internal_forces(solution: Solution, member: int, start: float, end: float) -> dict[str, Polynomial]:
    loads = _distributed_loads(solution, member, start, end)
    at_start = solution.total.internal(np.array([member]), np.array([start]))
    curves: dict[str, Polynomial] = {}

    def integrate(quantity: str, derivative: Polynomial) -> None:
        curves[quantity] = derivative.integ(k=[at_start[quantity][0]], lbnd=start)

    for action in solution.structure.family.actions:
        if action.about:
            integrate(action.shear, loads[action.along])
            integrate(action.quantity, curves[action.shear] - action.sign * loads[action.about])
        else:
            integrate(action.quantity, -loads[action.along])
    return curves


def _elastic_curve(
    solution: Solution, member: int, action: Action, start: float, moment: Polynomial
) -> tuple[Polynomial, Polynomial]:
    """Return EI slope and EI y on a piece, by double integration."""
    rigidity, axis = rigidity_of(solution, member, action), "xyz".index(action.along[1])
    displacements, slopes = solution.shape(np.array([member]), np.array([start]))
    initial = solution.total.loading.initial_strains[member, solution.structure.family.actions.index(action)]
    slope = (moment + rigidity * initial).integ(k=[rigidity * slopes[0, axis]], lbnd=start)
    return slope, slope.integ(k=[rigidity * displacements[0, axis]], lbnd=start)


def _cleaned(curve: Polynomial, length: float, noise: float) -> Floats:
    """Return the coefficients, (TERMS,), with 0 for those that add only round-off along the member."""
    terms = np.pad(np.asarray(curve.coef, dtype=float), (0, TERMS - len(curve.coef)))
    sizes = np.abs(terms) * length ** np.arange(TERMS)
    return np.where(sizes <= max(noise, DERIVED * largest(sizes)), 0.0, terms)
