"""A collapse mechanism: rigid pieces between plastic hinges and yielding bars, and the work of the loads on it."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.plastic_problem import PlasticProblem, YieldChecks
from statics.mechanics.methods.plastic_programme import Optimum
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, largest, summed
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.results.recovery import joint_slips
from statics.mechanics.results.stage import Stage
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure

# A check that does less than this share of the greatest plastic work has not yielded.
LEAST_WORK = 1e-9
# Yielding sections within this share of their member's length are one hinge.
ONE_HINGE = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class Mechanism:
    """A way of collapsing. Its largest displacement is 1. A yielding bar counts among its hinges."""

    structure: Structure
    displacements: Floats  # (nodes, dofs per node)
    member: Ints  # (hinges,): where each is
    x: Floats
    is_hinge: Flags  # false for a bar
    deformations: Floats  # (hinges,): each one's rotation, sagging positive, or its extension
    limits: Floats  # (hinges,): Mp or Np
    slips: Floats  # (members, 2, 3): how far each member's ends have moved from their nodes, in its own axes
    loading: Loading | None = None  # the loads that the factor is on

    def movement(self, member: Ints, x: Floats) -> Floats:
        """Return the displacement along the local axes at points of members, (points, 3): the chord's, plus kinks'."""
        structure, is_hinge = self.structure, self.is_hinge
        at_nodes = structure.family.in_space(self.displacements)[structure.ends[member], :3]
        ends = at_nodes @ structure.local_axes[member].transpose(0, 2, 1) + self.slips[member]
        moved = ends[:, 0] + (ends[:, 1] - ends[:, 0]) * (x / structure.lengths[member])[:, None]
        hinges = Places(self.member[is_hinge], self.x[is_hinge])
        moved[:, 1] += hinge_deflection(structure, Places(member, x), hinges, self.deformations[is_hinge])
        return moved

    def corners(self) -> Places:
        """Return the members' ends and the hinges, among which is the point that moves most."""
        structure = self.structure
        member = np.append(np.arange(structure.members).repeat(2), self.member)
        return Places(member, np.append(np.outer(structure.lengths, [0, 1]), self.x))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class InteractingMechanism(Mechanism):
    """One whose hinges stretch as they turn. A hinge's `limit` is then its work for a unit of its rotation."""

    stretches: Floats  # (hinges,)
    forces: Floats  # (hinges, 2): M and N
    shares: Floats  # and M/Mp and N/Np
    rules: Ints  # (hinges,)


def hinge_deflection(structure: Structure, points: Places, hinges: Places, rotations: Floats) -> Floats:
    """Return the deflection from the chord that hinges cause, (points,).

    A rotation at a gives y(x) = -rotation min(x, a) (L - max(x, a)) / L.
    """
    point, hinge = np.nonzero(points.member[:, None] == hinges.member)
    x, a, length = points.x[point], hinges.x[hinge], structure.lengths[points.member[point]]
    return summed(point, -rotations[hinge] * np.minimum(x, a) * (length - np.maximum(x, a)) / length, len(points.x))


class UpperBound(NamedTuple):
    """A mechanism, and the external work on it."""

    mechanism: Mechanism
    live_work: float  # at a factor of 1
    dead_work: float
    hinges: YieldChecks  # the one check that each hinge lies on

    @property
    def factor(self) -> float:
        """From the work equation: factor x live work + dead work = sum of limit x |deformation|."""
        return (self.mechanism.limits @ np.abs(self.mechanism.deformations) - self.dead_work) / self.live_work


def upper_bound(plastic: PlasticProblem, checks: YieldChecks, found: Optimum) -> UpperBound:
    """Return the mechanism that the programme's dual variables describe."""
    structure = plastic.structure
    hinges, deformations = _hinges(structure, checks, found.deformations)
    displacements = found.displacements.reshape(structure.nodes, -1)
    basic = summed(hinges.member, hinges.shapes(structure) * deformations[:, None], structure.members)
    slips = _slips(structure, displacements, basic)
    signed = deformations * hinges.sign
    mechanism = Mechanism(
        structure, displacements, hinges.member, hinges.x, hinges.is_moment, signed, hinges.limit, slips
    )
    size = largest(np.linalg.norm(mechanism.movement(*mechanism.corners()), axis=1))
    if size <= ROUND_OFF**0.5 * structure.extent * largest(deformations):
        # A joint that only turns moves nothing, so its rotation is made 1.
        size = largest(deformations)

    def work(loading: Loading) -> float:
        on_members = deformations @ hinges.under(loading, loading.released)
        return float(displacements.ravel() @ loading.carried + on_members) / size

    scaled = replace(
        mechanism, displacements=displacements / size + 0.0, deformations=signed / size, slips=slips / size
    )
    return UpperBound(scaled, work(plastic.live), work(plastic.dead), hinges)


def with_interaction(
    plastic: PlasticProblem, mechanism: Mechanism, hinges: YieldChecks, stage: Stage
) -> InteractingMechanism:
    limits, member, turns = plastic.limits, mechanism.member, mechanism.deformations
    moments, axial = (stage.internal(member, hinges.x, hinges.after)[quantity] for quantity in "MN")
    return InteractingMechanism(
        **{each.name: getattr(mechanism, each.name) for each in fields(Mechanism)},
        stretches=np.where(mechanism.is_hinge, hinges.lever * np.abs(turns), turns),
        forces=np.column_stack([moments, axial]),
        shares=np.column_stack([moments / limits.moment[member], axial / limits.squash(member, axial)]),
        rules=limits.rules[member],
    )


def _hinges(structure: Structure, checks: YieldChecks, duals: Floats) -> tuple[YieldChecks, Floats]:
    """Return the checks that yield, in order along the members, and the size of each one's deformation."""
    yields = duals * checks.limit > LEAST_WORK * largest(duals * checks.limit)
    yielded, duals = checks.picked(yields), duals[yields]
    order = np.lexsort(
        (yielded.after & (yielded.lever != 0), yielded.x, yielded.sign, yielded.is_moment, yielded.member)
    )
    yielded, duals = yielded.picked(order), duals[order]

    # Two sections on either side of a peak are one hinge, which lies between them.
    differs = (np.diff([yielded.member, yielded.is_moment, yielded.sign]) != 0).any(axis=0)
    is_apart = np.diff(yielded.x) > ONE_HINGE * structure.lengths[yielded.member[1:]]
    # On the two sides of a point load, the axial forces differ.
    differs |= (np.diff(yielded.x) == 0) & (yielded.after[1:] != yielded.after[:-1]) & (yielded.lever[1:] != 0)
    is_first = np.append(True, differs | is_apart)
    hinge, hinges = np.cumsum(is_first) - 1, yielded.picked(is_first)
    deformations = summed(hinge, duals, len(hinges.x))
    offsets = summed(hinge, duals * (yielded.x - hinges.x[hinge]), len(hinges.x)) / deformations
    hinges = hinges._replace(x=np.minimum(hinges.x + offsets, structure.lengths[hinges.member]))

    if yielded.lever.any():
        # A hinge at a corner of its curve turns on two lines at once.
        limit, lever = (
            summed(hinge, duals * each, len(hinges.x)) / deformations for each in (yielded.limit, yielded.lever)
        )
        hinges = hinges._replace(limit=limit, lever=lever)
    order = np.lexsort((hinges.x, hinges.member))
    return hinges.picked(order), deformations[order]


def _slips(structure: Structure, displacements: Floats, deformations: Floats) -> Floats:
    """Return the slips at releases, (members, 2, 3), given the plastic basic deformations, (members, basic forces)."""
    if structure.releases is None:
        return np.zeros((structure.members, 2, 3))
    # With no forces, any sections will do.
    sections = Sections(structure, np.ones((structure.members, len(structure.family.actions))))
    forces = np.zeros(deformations.shape)
    slips = joint_slips(Loading.none(structure), None, sections, forces, displacements, deformations)
    return structure.family.in_space(slips)[:, :, :3]
