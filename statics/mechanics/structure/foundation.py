"""A member on an elastic foundation, solved by the force method with the soil's pressure as its redundants.

The pressure is a polynomial on each of some short pieces, so the answer is good to ten figures with no nodes
between the member's ends. Towards the structure the member has four forces: its end moments Mi and Mj, and its end
shears Vi and Vj.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, ratio
from statics.mechanics.structure.member_loads import DEGREE, MemberLoads, legendre_integrals
from statics.mechanics.structure.quadrature import TAPERED, Pieces, Places, pieces
from statics.mechanics.structure.sections import Sections

# A piece is as long as this many of the lengths in which a disturbance dies away by a factor of e.
PIECE = 1.5
# Beyond this many pieces, round-off would pass a part in a million.
MOST_PIECES = 200
# Up to this many cost little, so they are made half as long, which gives the pressure two more figures.
FEW_PIECES = 20


class FoundationMember:
    """The inner forces are Mi, Mj, and the terms of the pressure on each piece."""

    def __init__(self, sections: Sections, member: int, *breaks: Places) -> None:
        structure, family = sections.structure, sections.structure.family
        assert structure.foundation_moduli is not None
        self.sections, self.member, self.length = sections, member, float(structure.lengths[member])
        self.index, self.foundation_modulus = (
            family.actions.index(family.bendings[0]),
            float(structure.foundation_moduli[member]),
        )
        self.cut = self._divided(pieces(structure.lengths, np.array([member]), sections.breaks, *breaks))
        self.samples = self.cut.whole(structure.members, TAPERED)
        self.moments, self.shears = self.fields(self.samples.x)
        ends = self.fields(np.array([0.0, self.length]))[1]
        self.outer = np.vstack([np.eye(2, len(ends)), ends.T])
        self.joints = np.zeros(4)
        if sections.joint_flexibility is not None:
            self.joints = sections.joint_flexibility[member][
                :, [family.dofs.index(name) for name in ("Mz", "Fy")]
            ].T.ravel()

    def _divided(self, cut: Pieces) -> Pieces:
        probes = cut.at(np.array([0.01, 0.99]))
        rigidity = self.sections.rigidity[self.member, self.index] * self.sections.factor(*probes)[:, self.index].min()
        rate = max(
            (self.foundation_modulus / rigidity) ** 0.25,
            (self.foundation_modulus * self.sections.shear_at(*probes)[:, self.index].max()) ** 0.5,
        )
        if rate * self.length > MOST_PIECES * PIECE:
            raise StaticsError(
                f"Member {self.member + 1} is too long for its foundation: it is {rate * self.length / 2**0.5:.3g} "
                f"characteristic lengths, and the limit is {MOST_PIECES * PIECE / 2**0.5:.0f}.",
                "Check the units of the foundation's stiffness, or divide the member.",
            )
        piece = np.clip(rate * self.length / FEW_PIECES, PIECE / 2, PIECE)
        counts = np.ceil(rate * (cut.end - cut.start) / piece).astype(int)
        starts = np.concatenate([np.linspace(a, b, count + 1)[:-1] for a, b, count in zip(cut.start, cut.end, counts)])
        return Pieces(np.full(len(starts), self.member), starts, np.append(starts[1:], self.length))

    def fields(self, x: Floats) -> tuple[Floats, Floats]:
        """Return the moment and the shear at these points under each unit inner force: both (inner forces, points)."""
        half, middle = (self.cut.end - self.cut.start)[:, None] / 2, (self.cut.end + self.cut.start)[:, None] / 2
        points = np.append(x, self.length)
        once, twice = legendre_integrals(np.clip((points - middle) / half, -1, 1))
        total = once * half
        moment = twice * half**2 + total * np.maximum(points - middle - half, 0)
        total, moment = (part.transpose(1, 0, 2).reshape(-1, len(points)) for part in (total, moment))
        share, slope = moment[:, -1:] / self.length, np.full(len(x), 1 / self.length)
        moments = np.vstack([1 - x / self.length, x / self.length, moment[:, :-1] - share * x])
        return moments, np.vstack([-slope, slope, total[:, :-1] - share])

    def deformations(self, moments: Floats, shears: Floats, curvature: Floats | float = 0.0) -> Floats:
        """Return what goes with each inner force, from moments and shears at the samples."""
        member, x, weight, *_ = self.samples
        bending = ratio(moments, self.sections.at(member, x)[:, self.index]) + np.where(
            self.sections.flexible(member, x), curvature, 0.0
        )
        shearing = shears * self.sections.shear_at(member, x)[:, self.index]
        return (self.moments * weight) @ bending.T + (self.shears * weight) @ shearing.T

    @cached_property
    def _solve(self) -> Callable[[Floats], Floats]:
        soil = (
            np.outer(self.cut.end - self.cut.start, 1 / (2 * np.arange(DEGREE + 1) + 1)).ravel()
            / self.foundation_modulus
        )
        flexibility = self.deformations(self.moments, self.shears) + np.diag(np.append([0.0, 0.0], soil))
        flexibility += self.outer.T @ (self.joints[:, None] * self.outer)
        scale = flexibility.diagonal()[:, None] ** -0.5
        return lambda right: scale * np.linalg.solve(flexibility * scale * scale.T, scale * right)

    def stiffness(self) -> Floats:
        """Return the 4 x 4 [k] of Mi, Mj, Vi and Vj, as if no end were released."""
        terms = self.outer @ self._solve(self.outer.T)
        return (terms + terms.T) / 2

    def held(self, free: Floats) -> Floats:
        """Return those four forces with both ends held, given the initial deformations of the inner forces."""
        return -self.outer @ self._solve(free[:, None])[:, 0]

    def pressure(self, forces: Floats, free: Floats) -> MemberLoads:
        """Return the soil's load on the member, when it has these four forces."""
        solved = self._solve(np.column_stack([self.outer.T, free]))
        inner = -solved[:, 4]
        # Under a stiff member the soil's part is a small difference, so correct it until it balances the end forces.
        for _ in range(4):
            inner = inner + solved[:, :4] @ np.linalg.solve(self.outer @ solved[:, :4], forces - self.outer @ inner)
        terms = inner[2:].reshape(-1, DEGREE + 1)
        directions = self.sections.structure.family.dofs
        across = np.eye(len(directions))[[directions.index("Fy")] * len(terms)]
        first, last = terms[:, 0] - terms[:, 1], terms[:, 0] + terms[:, 1]
        return MemberLoads(self.cut.member, across, first, last, self.cut.start, self.cut.end, terms[:, 2:])


def columns_of(sections: Sections) -> Ints:
    """Return the columns of [A] of Mi, Mj, Vi and Vj, or -1 where one is released: (members on foundations, 4)."""
    structure = sections.structure
    bending = structure.family.basic(structure.family.bendings[0])
    return np.hstack([structure.column[structure.on_foundation, bending], structure.shear_column])


def released(stiffness: Floats, is_present: Flags) -> Floats:
    """Return a [k] with the forces that are not present condensed out, and zeros in their places."""
    kept, gone = np.flatnonzero(is_present), np.flatnonzero(~is_present)
    terms, coupling = np.zeros(stiffness.shape), stiffness[np.ix_(gone, kept)]
    terms[np.ix_(kept, kept)] = stiffness[np.ix_(kept, kept)] - coupling.T @ np.linalg.solve(
        stiffness[np.ix_(gone, gone)], coupling
    )
    return terms


def gaps(foundation: FoundationMember, free: Floats, is_present: Flags, given: Floats) -> Floats:
    """Return {v0} for a foundation member's columns. Its released forces must have the `given` values."""
    if not (free.any() or given.any()):
        return np.zeros(is_present.sum())
    stiffness, held, gone = foundation.stiffness(), foundation.held(free), ~is_present
    held = held + stiffness[:, gone] @ np.linalg.solve(stiffness[np.ix_(gone, gone)], (given - held)[gone])
    # The very terms of [k], so that they give these forces back even if the foundation is very soft.
    own = released(FoundationMember(foundation.sections, foundation.member).stiffness(), is_present)
    return -np.linalg.solve(own[np.ix_(is_present, is_present)], held[is_present])
