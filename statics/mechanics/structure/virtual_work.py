"""How a member deforms, by virtual work. Every analysis takes its strains from here.

A force system with internal forces m and v does this work on the strains of another, whose forces are M and V:

    integral of m (M/EI + initial curvature) + v V/GAs, over the length between the rigid ends

The second term is Timoshenko's shear deformation. For stretching or twisting, read N/EA or T/GJ for M/EI.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats
from statics.mechanics.structure.family import Action
from statics.mechanics.structure.quadrature import Samples


class InternalForces(NamedTuple):
    """The forces of one way of deforming, at points along members."""

    direct: Floats  # M, or N or T
    shear: Floats | None = None  # V, which goes with M

    @staticmethod
    def of(action: Action, forces: dict[str, Floats]) -> InternalForces:
        """Pick an action's own out of all the internal forces, by name."""
        return InternalForces(forces[action.quantity], forces.get(action.shear))


class Strains(NamedTuple):
    direct: Floats  # the curvature, or the axial strain or the rate of twist
    shear: Floats | None  # None if there is no shear deformation


class Compliance(NamedTuple):
    """The strains under unit forces at points along members. Both are 0 in a rigid end."""

    direct: Floats | float  # 1/EI, or 1/EA or 1/GJ
    shear: Floats | None = None  # 1/GAs
    is_flexible: Flags | bool = True

    def strains(self, forces: InternalForces, initial: Floats | float | None = None) -> Strains:
        """Return M/EI + the initial curvature, and V/GAs, in the shape of the forces."""
        direct = forces.direct * self.direct
        if initial is not None:
            direct = direct + np.where(self.is_flexible, initial, 0.0)
        return Strains(direct, None if self.shear is None or forces.shear is None else forces.shear * self.shear)


def shape_functions(action: Action, fraction: Floats) -> list[Floats]:
    """Return the internal force at x/L under each of an action's unit basic forces: 1 - x/L and x/L, or 1."""
    return [1 - fraction, fraction] if action.about else [np.ones(fraction.shape)]


def unit_forces(action: Action, x: Floats, length: Floats | float) -> list[InternalForces]:
    """Return the internal forces at x under each unit basic force. The shear of an end moment is -1/L or 1/L."""
    direct = shape_functions(action, x / length)
    if not action.about:
        return [InternalForces(direct[0])]
    shear = np.broadcast_to(1 / length, x.shape)
    return [InternalForces(direct[0], -shear), InternalForces(direct[1], shear)]


def basic_deformations(action: Action, strains: Strains, samples: Samples, lengths: Floats) -> Floats:
    """Return {v}, the work of each unit basic force on strains at the samples: (members, the action's forces)."""
    columns = []
    for unit in unit_forces(action, samples.x, lengths[samples.member]):
        work = unit.direct * strains.direct
        if unit.shear is not None and strains.shear is not None:
            work += unit.shear * strains.shear
        columns.append(samples.integrate(work))
    return np.column_stack(columns)


def work_matrix(virtual: InternalForces, strains: Strains, weight: Floats) -> Floats:
    """Return the work of each of several force systems on each of several states of strain.

    Both are (..., systems, points), `weight` is that of each point in the integral, and the result is
    (..., force systems, states of strain).
    """
    work = (virtual.direct * weight) @ strains.direct.swapaxes(-1, -2)
    if virtual.shear is not None and strains.shear is not None:
        work += (virtual.shear * weight) @ strains.shear.swapaxes(-1, -2)
    return work
