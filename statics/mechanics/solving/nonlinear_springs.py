"""The columns of [A] that stand alone, such as bars and supports: each one's force, from its own deformation."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.solving.constrained import stiffening
from statics.mechanics.structure.stiffness import Stiffness

# What is rigid is first made this many times as stiff as all else, and then pulled until no gap is left.
STIFFER, STIFFEST = 1e6, 1e8
# What has gone slack or has yielded keeps this share of its stiffness, but only in choosing the way to the answer.
RESIDUAL_STIFFNESS = 1e-9


class SoilCurve(NamedTuple):
    """A soil spring: straight from the origin through its points, level beyond the last, and the same both ways."""

    displacements: Floats
    forces: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Nonlinearities:
    """Tension-only and compression-only members, supports that can lift, and soil curves."""

    tension: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))  # members
    compression: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))
    lifting: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))  # reactions
    curves: dict[int, SoilCurve] = field(default_factory=dict)  # by reaction

    def __bool__(self) -> bool:
        return bool(len(self.tension) or len(self.compression) or len(self.lifting) or self.curves)


@dataclass(frozen=True, eq=False, repr=False)
class NonlinearSprings:
    """S = k v + pull, kept between `low` and `high`; or a soil curve. Every array has a term for each spring."""

    columns: Ints
    stiffness: Floats
    is_rigid: Flags
    low: Floats  # the least and the greatest force
    high: Floats
    curves: dict[int, SoilCurve]  # by place among the columns
    pull: Floats  # the force that a rigid one has with no gap

    def _unlimited(self, deformations: Floats) -> Floats:
        forces = self.stiffness * deformations + self.pull
        for place, curve in self.curves.items():
            forces[place] = np.sign(deformations[place]) * np.interp(abs(deformations[place]), *curve)
        return forces

    def forces(self, deformations: Floats) -> Floats:
        """Return S at these deformations."""
        return np.clip(self._unlimited(deformations), self.low, self.high)

    def is_inactive(self, deformations: Floats) -> Flags:
        """Tell which have gone slack or lifted."""
        forces = self._unlimited(deformations)
        return (forces < self.low) | (forces > self.high)

    def tangent(self, deformations: Floats) -> Floats:
        """Return dS/dv, but never quite 0."""
        slopes = self.stiffness.copy()
        for place, (displacements, forces) in self.curves.items():
            rises = np.append(np.diff(forces) / np.diff(displacements), 0.0)
            slopes[place] = rises[np.searchsorted(displacements, abs(deformations[place]), side="right") - 1]
        least = RESIDUAL_STIFFNESS * self.stiffness / np.where(self.is_rigid, STIFFER, 1.0)
        return np.where(self.is_inactive(deformations), least, np.maximum(slopes, least))

    def yielded(self, deformations: Floats) -> Ints:
        """Return the columns of [A] whose soil springs are beyond their last point."""
        beyond = [place for place, curve in self.curves.items() if abs(deformations[place]) >= curve.displacements[-1]]
        return self.columns[np.array(beyond, dtype=int)]

    def pulled(self, deformations: Floats) -> NonlinearSprings:
        """Return these springs with the rigid ones' gaps closed further."""
        return replace(self, pull=np.where(self.is_rigid, self.forces(deformations), 0.0))


def penalty_factor(stiffness: Stiffness) -> float:
    """Return the one factor by which axially rigid members are stiffened."""
    structure, diagonal = stiffness.structure, stiffness.terms.diagonal()
    others = (diagonal / structure.own_arms**2)[~stiffness.rigid & (diagonal > 0)]
    axial = diagonal[stiffness.rigid & (diagonal > 0)]
    return stiffening(axial, others, STIFFER, STIFFEST)


def nonlinear_springs_of(
    stiffness: Stiffness, nonlinearities: Nonlinearities, forces: tuple[str, ...] = ("N", "T")
) -> NonlinearSprings:
    """Return the springs for these basic forces, and for the supports that are not simply rigid."""
    structure, first = stiffness.structure, stiffness.structure.first_reaction
    diagonal, family = stiffness.terms.diagonal(), structure.family
    is_own = structure.by_column(np.broadcast_to(np.isin(family.forces, forces), structure.present.shape), True)
    is_own &= diagonal > 0
    is_own[first + np.array([*nonlinearities.lifting, *nonlinearities.curves], dtype=int)] = True
    slopes, is_rigid = diagonal * np.where(stiffness.rigid, penalty_factor(stiffness), 1.0), stiffness.rigid.copy()
    solid = first + nonlinearities.lifting[is_rigid[first + nonlinearities.lifting]]
    slopes[solid] = (
        STIFFER * (diagonal / structure.own_arms**2)[~stiffness.rigid].max(initial=0) * structure.own_arms[solid] ** 2
    )
    slopes[solid] = np.where(slopes[solid] > 0, slopes[solid], slopes.max())
    for reaction, curve in nonlinearities.curves.items():
        slopes[first + reaction], is_rigid[first + reaction] = (
            (np.diff(curve.forces) / np.diff(curve.displacements)).max(),
            False,
        )
    low, high = np.full(structure.unknowns, -np.inf), np.full(structure.unknowns, np.inf)
    low[first + nonlinearities.lifting] = 0
    for members, limits in ((nonlinearities.tension, low), (nonlinearities.compression, high)):
        members = members[structure.present[members, 0]]
        limits[structure.column[members, 0]] = 0 if structure.prestress is None else -structure.prestress[members]
    columns = np.flatnonzero(is_own)
    curves = {
        int(np.searchsorted(columns, first + reaction)): curve for reaction, curve in nonlinearities.curves.items()
    }
    return NonlinearSprings(
        columns, slopes[columns], is_rigid[columns], low[columns], high[columns], curves, np.zeros(len(columns))
    )
