"""The axial forces that act on a deflected shape, and the geometric stiffness that they give."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.structure.legendre_basis import SLOPE
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.p_elements import PElements
from statics.mechanics.structure.quadrature import pieces
from statics.mechanics.structure.structure import Structure


class AxialForces(NamedTuple):
    """N(x), tension positive: a constant in each member, and what some loads add along it."""

    basic: Floats  # (members,)
    loading: Loading | None = None

    @property
    def varying(self) -> Loading | None:
        """The loads, if any acts along a member."""
        return self.loading if self.loading and self.loading.member_loads.vector[:, 0].any() else None

    def at(self, member: Ints, x: Floats) -> Floats:
        """Return N at points of members, (points,)."""
        return self.basic[member] + (self.varying.simple_span(member, x).get("N", 0.0) if self.varying else 0.0)

    def scaled(self, factor: float, prestress: Floats | float = 0.0) -> AxialForces:
        """Return prestress + factor N."""
        return AxialForces(prestress + self.basic * factor, self.loading and self.loading.scaled(factor))

    def bounds(self, structure: Structure) -> tuple[Floats, Floats]:
        """Return about the greatest compression and the greatest tension in each member, both (members,)."""
        breaks = [self.loading.member_loads.breaks] if self.loading else []
        member, x = pieces(structure.lengths, np.arange(structure.members), *breaks).at(np.array([1e-6, 0.5, 1 - 1e-6]))
        starts, values = np.searchsorted(member, np.arange(structure.members)), self.at(member, x)
        return np.maximum(-np.minimum.reduceat(values, starts), 0), np.maximum(np.maximum.reduceat(values, starts), 0)

    def gram(self, elements: PElements) -> Floats:
        """Return the integrals of N p_j p_k, (members, coefficients, coefficients). For a constant N, that is N [I]."""
        if self.varying:
            return elements.basis.gram(self.at(*elements.basis.at))
        return self.basic[elements.members, None, None] * np.eye(elements.basis.size)

    def geometric_stiffness(self, elements: PElements) -> Floats:
        """Return [kG], from the energy 1/2 integral of N y'^2: (members, unknowns, unknowns)."""
        return elements.matrix(SLOPE, self.gram(elements))

    def couples(self, elements: PElements, slope: Floats) -> Floats:
        """Return the coefficients of -N y', the distributed couple that N exerts on a member with this slope."""
        if self.varying:
            return -np.einsum("mjk,mk->mj", self.gram(elements), slope)
        return -self.basic[elements.members, None] * slope


def prestress_of(structure: Structure) -> Floats:
    """Return each member's prestress, or 0: (members,)."""
    return np.zeros(structure.members) if structure.prestress is None else structure.prestress


def prestressed_stiffness(elements: PElements) -> Floats:
    """Return [k] + [kf] + [kG] under the structure's prestress: (members, unknowns, unknowns)."""
    prestress = elements.structure.prestress
    if prestress is None or SLOPE not in elements.rows or not prestress.any():
        return elements.elastic_stiffness()
    return elements.elastic_stiffness() + AxialForces(prestress).geometric_stiffness(elements)
