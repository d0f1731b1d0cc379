"""Legendre polynomials on the sub-elements of members, in which a shape or a load between the nodes is written.

With polynomials p_j that are orthonormal, a deflection y has the coefficients c_j = integral of p_j y dx. That is the
work that a load p_j would do on y. So the unit-load method gives each coefficient exactly, from the forces that such a
load causes in a simple span. The same holds for the slope y', with a distributed couple in place of the load.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, distinct
from statics.mechanics.structure.family import Action
from statics.mechanics.structure.member_loads import DEGREE, MemberLoads, legendre, legendre_integrals
from statics.mechanics.structure.quadrature import TAPERED, Pieces
from statics.mechanics.structure.structure import Structure
from statics.mechanics.structure.virtual_work import InternalForces, unit_forces

# What is expanded: axial forces do work on the slope, and masses and foundations on the displacement.
SLOPE, DISPLACEMENT = "slope", "displacement"
TERMS = DEGREE + 1


class SimpleSpan(NamedTuple):
    """A simple span under each of the loads that stand for the coefficients."""

    direct: Floats  # M, or N: (members, coefficients, points)
    shear: Floats  # the same shape
    shares: Floats  # (members, coefficients, 2): what it hands to its ends


class LegendreBasis:
    """The polynomials of members that have equally many sub-elements. A member has TERMS coefficients for each."""

    def __init__(self, structure: Structure, cut: Pieces, smooth: Pieces) -> None:
        """`cut` holds the sub-elements. Integrals are taken over `smooth`, which is cut at changes of section too."""
        self.structure, self.cut = structure, cut
        self.members = distinct(cut.member, structure.members)
        count = len(self.members)
        self.lengths = structure.lengths[self.members, None]
        self.start, self.end = cut.start.reshape(count, -1), cut.end.reshape(count, -1)
        samples = smooth.whole(structure.members, TAPERED)
        self.at = samples.member, samples.x  # the Gauss points in one row
        self.x, self.weight = samples.x.reshape(count, -1), samples.weight.reshape(count, -1)  # (members, points)
        # (members, sub-elements, TERMS): the factors that give each polynomial's square an integral of 1.
        self.scales = np.sqrt((2 * np.arange(TERMS) + 1) / (self.end - self.start)[:, :, None])
        self.polynomials = self.polynomials_at(self.x)

    @property
    def size(self) -> int:
        """The number of coefficients of a member."""
        return self.polynomials.shape[1]

    def polynomials_at(self, x: Floats) -> Floats:
        """Return p_j at points (members, points), as (members, coefficients, points). Each is 0 off its sub-element."""
        point, is_last = x[:, None], (self.end == self.lengths)[:, :, None]
        is_inside = (point >= self.start[:, :, None]) & ((point < self.end[:, :, None]) | is_last)
        return self._normalised(np.where(is_inside, legendre(self._natural(x)), 0.0))

    def gram(self, density: Floats) -> Floats:
        """Return the integrals of density p_j p_k, (members, coefficients, coefficients), from the Gauss points."""
        weighted = self.polynomials * (self.weight * density.reshape(self.x.shape))[:, None]
        return weighted @ self.polynomials.swapaxes(1, 2)

    def expanded(self, values: Floats) -> Floats:
        """Return the coefficients, (members, coefficients), of what has these values at the Gauss points."""
        return np.einsum("mjq,mq->mj", self.polynomials, values * self.weight)

    def simple_span(self, kind: str, x: Floats, bends: bool) -> SimpleSpan:
        """Return the forces at points (members, points) under each coefficient's load, across or along the member."""
        half, middle = (self.end - self.start)[:, :, None] / 2, (self.end + self.start)[:, :, None] / 2
        lengths = self.lengths[:, :, None]
        # End J is added as a last point, where the totals give the reactions.
        once, twice = legendre_integrals(np.pad(self._natural(x), ((0, 0), (0, 0), (0, 1)), constant_values=1))
        total = self._normalised(once * half)
        if kind == SLOPE:
            mean = total[:, :, -1:] / lengths
            polynomials = self.polynomials if x is self.x else self.polynomials_at(x)
            return SimpleSpan(mean * x[:, None] - total[:, :, :-1], mean - polynomials, mean * [-1, 1])
        past = np.maximum(np.hstack([x, self.lengths])[:, None] - middle - half, 0)
        moment = self._normalised(twice * half**2 + once * half * past)
        at_i = moment[:, :, -1:] / lengths
        shear = total[:, :, :-1] - at_i
        direct = moment[:, :, :-1] - at_i * x[:, None] if bends else -shear
        return SimpleSpan(direct, shear, np.concatenate([at_i, total[:, :, -1:] - at_i], axis=2))

    def unit_systems(self, action: Action, x: Floats, spans: list[SimpleSpan]) -> InternalForces:
        """Return the forces under each unit basic force, and then those of the spans: (members, systems, points)."""
        systems = unit_forces(action, x[:, None], self.lengths[:, None])
        systems += [InternalForces(span.direct, span.shear) for span in spans]
        direct = np.concatenate([each.direct for each in systems], axis=1)
        shears = [each.shear for each in systems if each.shear is not None]
        return InternalForces(direct, np.concatenate(shears, axis=1) if action.about else None)

    def member_loads(self, kind: str, coefficients: Floats, dof: int) -> MemberLoads:
        """Return the load along a local degree of freedom that has these coefficients, (members, coefficients).

        A distributed couple q, which goes with the slope, is a load -dq/dx with a point load at each end.
        """
        terms = (coefficients.reshape(self.scales.shape) * self.scales).reshape(-1, TERMS)
        member, start, end = self.cut
        vector, groups = np.eye(self.structure.dofs_per_node)[[dof] * len(member)], []
        if kind == SLOPE:
            from numpy.polynomial.legendre import legder, legval

            for x, value in ((start, -legval(-1.0, terms.T)), (end, legval(1.0, terms.T))):
                groups.append(MemberLoads(member, vector, value, value, x, x))
            terms = np.pad(-2 * legder(terms, axis=1) / (end - start)[:, None], ((0, 0), (0, 1)))
        first, last = terms[:, 0] - terms[:, 1], terms[:, 0] + terms[:, 1]
        groups.append(MemberLoads(member, vector, first, last, start, end, terms[:, 2:]))
        return MemberLoads.gathered(groups, self.structure.dofs_per_node)

    def _natural(self, x: Floats) -> Floats:
        """Return each point's coordinate in each sub-element, from -1 to 1: (members, sub-elements, points)."""
        start, end = self.start, self.end
        if x is self.x and x.shape[1] == TAPERED * start.shape[1]:
            # The Gauss points of whole sub-elements lie alike in every member, so one row serves them all.
            start = np.arange(start.shape[1])[None]
            end = start + 1
            x = Pieces(np.zeros_like(start[0]), start[0], end[0]).whole(1, TAPERED).x[None]
        return np.clip((2 * x[:, None] - (start + end)[:, :, None]) / (end - start)[:, :, None], -1, 1)

    def _normalised(self, values: Floats) -> Floats:
        """Scale (TERMS, members, sub-elements, points), and lay it out as (members, coefficients, points)."""
        scaled = np.moveaxis(values, 0, 2) * self.scales[:, :, :, None]
        return scaled.reshape(len(self.members), -1, values.shape[3])
