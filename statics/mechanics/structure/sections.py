"""The rigidity of members along their length, and the member stiffness that follows from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from statics.mechanics.numerics.arrays import (
    Flags,
    Floats,
    Ints,
    distinct,
    last_passed,
    places,
    ratio,
    running_sums,
    summed,
)
from statics.mechanics.numerics.tolerances import AS_PRINTED
from statics.mechanics.structure import curved
from statics.mechanics.structure.family import AXIAL, Action
from statics.mechanics.structure.quadrature import TAPERED, Places, pieces
from statics.mechanics.structure.structure import Structure
from statics.mechanics.structure.virtual_work import Compliance, basic_deformations, unit_forces

# A sampled curve is parted into about this many stretches. It has a kink where its slope, as a share of its value in
# each length of the member, changes by the second.
STRETCHES, KINK = 8, 0.25


@dataclass(frozen=True, eq=False, repr=False)
class Stations:
    """Values that run linearly between stations along members, and are level beyond a member's last ones.

    Stations are in order of member and then of distance. A repeated distance is a step.
    """

    member: Ints
    x: Floats
    values: Floats  # (stations, quantities)

    def at(self, member: Ints, x: Floats) -> Floats:
        """Interpolate at points of members that have stations. At a step, give the value past it."""
        passed = last_passed(self.member, self.x, member, x)
        first, last = np.searchsorted(self.member, member), np.searchsorted(self.member, member, side="right") - 1
        left, right = np.clip(passed, first, last), np.clip(passed + 1, first, last)
        share = ratio(x - self.x[left], self.x[right] - self.x[left])[:, None]
        return self.values[left] * (1 - share) + self.values[right] * share

    def moved(self, numbers: Ints) -> Stations:
        """Return the same stations after the members are renumbered."""
        order = np.argsort(numbers[self.member], kind="stable")
        return Stations(numbers[self.member][order], self.x[order], self.values[order])

    def stretches(self) -> Ints:
        """Return each station that another follows, some way further along the same member."""
        return np.flatnonzero((self.member[1:] == self.member[:-1]) & (self.x[1:] > self.x[:-1]))

    def are_corners(self, lengths: Floats) -> Flags:
        """Tell which stations are ends, steps or kinks, or are needed to part a curve into a few mild stretches."""
        left, counts = self.stretches(), np.bincount(self.member)
        before, after = np.full((2, *self.values.shape), np.nan)
        rises = np.log(self.values[left + 1] / self.values[left])
        after[left] = before[left + 1] = rises * (lengths[self.member[left]] / np.diff(self.x)[left])[:, None]
        is_smooth = (np.abs(after - before) < KINK).all(axis=1)
        grown = running_sums(summed(left + 1, np.abs(rises).max(axis=1), len(self.x)), self.member) // np.log(1.5)
        stride = np.maximum(-(-(counts - 1) // STRETCHES), 1)[self.member]
        return ~is_smooth | (np.diff(grown, prepend=0) > 0) | (places(counts)[1] % stride == 0)


@dataclass(frozen=True, eq=False, repr=False)
class Steps:
    """Members that each took one section from their place along a haunch, and the lengths that they had then."""

    member: Ints
    length: Floats

    def misfits(self, structure: Structure) -> Ints:
        """Return those that have another length in this structure. Others may be still to come, in a later stage."""
        built = self.member < structure.members
        member = self.member[built]
        return member[np.abs(structure.lengths[member] - self.length[built]) > AS_PRINTED * self.length[built]]


def powers(actions: tuple[Action, ...]) -> Floats:
    """Return the power of a linear function that each property follows: 3 for I, as for a rectangle's depth."""
    return np.array([3.0 if action.about else 1.0 for action in actions])


@dataclass(frozen=True, eq=False, repr=False)
class Sections:
    """All that makes members flexible, apart from their releases and foundations, which change [A] as well."""

    structure: Structure
    rigidity: Floats  # (members, actions): EA, GJ or EI
    taper: Stations | None = None  # the rigidity's factor along varying members, as the root that is linear
    inextensible: Flags | bool = False  # axially rigid: for all members, or for each
    # Area, the cube root of I, and the distances to the top and the bottom. A space frame's go on with the cube root of
    # Iy, the distance to the side, 1 if it is round and, if any section is unsymmetric, the y and z of each corner.
    fibres: Stations | None = None
    allowed_movement: float = 0.0  # beyond this the units are in doubt; 0 if no movement would put them in doubt
    is_relative: bool = False  # only the ratios of the rigidities are known, so there are no true displacements
    shear_flexibility: Floats | None = None  # (members, actions): 1/GAs, or 0 for no shear deformation
    joint_flexibility: Floats | None = None  # (members, 2, local dofs): 1/k of a spring between end and node, or 0
    rigid_ends: Floats | None = None  # (members, 2): the lengths that do not deform
    has_textbook_torsion: bool = False  # some member of a grid has EJ in place of GJ

    @cached_property
    def resisting(self) -> Floats:
        """The rigidity by which forces are divided to give strains, with 0 where they give none: (members, actions)."""
        is_axial = [action == AXIAL for action in self.structure.family.actions]
        return np.where(~np.outer(self.inextensible, is_axial), self.rigidity, 0.0)

    @property
    def is_axially_rigid(self) -> bool:
        return bool(np.any(self.inextensible))

    @cached_property
    def tapered(self) -> Ints:
        """The members whose section varies."""
        return distinct(self.taper.member, self.structure.members) if self.taper else np.zeros(0, dtype=int)

    @cached_property
    def least_rigidity(self) -> Floats:
        """About the least rigidity anywhere along each member, (members, actions)."""
        least = self.rigidity.copy()
        if len(self.tapered):
            member, x = pieces(self.structure.lengths, self.tapered, self.breaks).at(np.array([0.01, 0.99]))
            np.minimum.at(least, member, self.rigidity[member] * self.factor(member, x))
        return least

    @cached_property
    def least_bending_rigidity(self) -> Floats:
        """The least EI in any plane in which a member has one, or 0: (members,)."""
        planes = self.least_rigidity[:, [bool(action.about) for action in self.structure.family.actions]]
        return np.nan_to_num(np.where(planes > 0, planes, np.inf).min(axis=1, initial=np.inf), posinf=0.0)

    @cached_property
    def varied(self) -> Ints:
        """The members whose flexibility must be integrated: all but the plain prismatic ones."""
        is_varied = np.bincount(self.tapered, minlength=self.structure.members) > 0
        for part in (
            self.shear_flexibility,
            self.joint_flexibility,
            self.rigid_ends,
            self.structure.releases,
            self.structure.curves,
        ):
            if part is not None:
                is_varied |= part.reshape(len(part), -1).any(axis=1)
        return np.flatnonzero(is_varied)

    @cached_property
    def is_bar_rigid(self) -> Flags:
        """Which members keep their nodes at one distance: not those that are curved, or have a spring along them."""
        is_rigid = np.full(self.structure.members, self.inextensible)
        is_rigid[self.structure.curved] = False
        return is_rigid if self.joint_flexibility is None else is_rigid & ~self.joint_flexibility[:, :, 0].any(axis=1)

    @cached_property
    def breaks(self) -> Places:
        """The places between which the rigidity is smooth."""
        return self._with_rigid_ends(self._stations)

    @cached_property
    def corners(self) -> Places:
        """The breaks, less most of those at which a curve was only sampled. A member's shape is smooth past these."""
        if not self.taper:
            return self.breaks
        is_kept = np.ones(len(self._stations.x), dtype=bool)
        is_kept[: len(self.taper.x)] = self.taper.are_corners(self.structure.lengths)
        return (
            self.breaks if is_kept.all() else self._with_rigid_ends(Places(*(each[is_kept] for each in self._stations)))
        )

    def _with_rigid_ends(self, stations: Places) -> Places:
        if self.rigid_ends is None:
            return stations
        member, end = np.nonzero(self.rigid_ends)
        x = np.where(end, self.structure.lengths[member] - self.rigid_ends[member, 1], self.rigid_ends[member, 0])
        return Places(np.append(stations.member, member), np.append(stations.x, x))

    @cached_property
    def _stations(self) -> Places:
        """The stations, and enough points between them that no root changes by more than half over a piece."""
        if not self.taper:
            return Places(np.zeros(0, dtype=int), np.zeros(0))
        left = self.taper.stretches()
        member, x = [self.taper.member], [self.taper.x]
        for roots in self.taper.values.T:
            growth = roots[left + 1] / roots[left]
            parts = np.ceil(np.abs(np.log(growth)) / np.log(1.5)).astype(int)
            stretch, place = places(np.maximum(parts - 1, 0))
            share = (growth[stretch] ** ((place + 1) / parts[stretch]) - 1) / (growth[stretch] - 1)
            station = left[stretch]
            member.append(self.taper.member[station])
            x.append(self.taper.x[station] + share * np.diff(self.taper.x)[station])
        return Places(np.concatenate(member), np.concatenate(x))

    def factor(self, member: Ints, x: Floats) -> Floats:
        """Return the rigidity at points as a share of the member's own, (points, actions)."""
        factor = np.ones((len(member), self.rigidity.shape[1]))
        if self.taper:
            varies = np.bincount(self.tapered, minlength=self.structure.members)[member] > 0
            factor[varies] = self.taper.at(member[varies], x[varies]) ** powers(self.structure.family.actions)
        return factor

    def flexible(self, member: Ints, x: Floats) -> Flags:
        """Return which points are clear of the rigid ends."""
        if self.rigid_ends is None:
            return np.ones(x.shape, dtype=bool)
        return (x >= self.rigid_ends[member, 0]) & (x <= self.structure.lengths[member] - self.rigid_ends[member, 1])

    def at(self, member: Ints, x: Floats) -> Floats:
        """Return `resisting` at points of members, (points, actions)."""
        values = self.resisting[member] * self.factor(member, x) if self.taper else self.resisting[member]
        return values if self.rigid_ends is None else np.where(self.flexible(member, x)[:, None], values, 0.0)

    def compliances(self, member: Ints, x: Floats) -> list[Compliance]:
        """Return, for each action, 1/EI and 1/GAs at points of members, in the points' own shape."""
        direct = ratio(1.0, self.at(member.ravel(), x.ravel()))
        is_flexible = self.flexible(member, x)
        found = []
        for index, action in enumerate(self.structure.family.actions):
            shear = None
            if action.about and self.shear_flexibility is not None:
                shear = np.where(is_flexible, self.shear_flexibility[member, index], 0.0)
            found.append(Compliance(direct[:, index].reshape(x.shape), shear, is_flexible))
        return found

    def spring_flexibility(self, members: Ints | slice = slice(None)) -> Floats:
        """Return 1/k of the springs between members and their nodes, or 0: (members, 2, local dofs)."""
        if self.joint_flexibility is None:
            return np.zeros(self.structure.is_released[members].shape)
        return self.joint_flexibility[members]

    def joint_deformations(self, end_forces: Floats, members: Ints | slice = slice(None)) -> Floats:
        """Return what the joint springs add to {v}: the work f F/k of each unit basic force's end forces f.

        The end forces F are (members, systems, 2, local dofs), and the result is (members, basic forces, systems).
        """
        slips = end_forces * self.spring_flexibility(members)[:, None]
        return np.einsum("maew,mbew->mab", self.structure.local_blocks(members), slips)

    def flexibility(self, members: Ints) -> Floats:
        """Return [f], the deformations under unit basic forces as if none were released: (members, forces, forces)."""
        structure, family = self.structure, self.structure.family
        samples = pieces(structure.lengths, members, self.breaks).whole(structure.members, TAPERED)
        terms = np.zeros((len(members), len(family.forces), len(family.forces)))
        for action, compliance in zip(family.actions, self.compliances(samples.member, samples.x)):
            own = family.basic(action)
            for column, unit in enumerate(unit_forces(action, samples.x, structure.lengths[samples.member]), own.start):
                deformations = basic_deformations(action, compliance.strains(unit), samples, structure.lengths)
                terms[:, own, column] = deformations[members]
        if (is_curved := np.isin(members, structure.curved)).any():
            own_members = members[is_curved]
            terms[is_curved] = curved.flexibility(structure, pieces(structure.lengths, own_members), self.resisting)[
                own_members
            ]
        if self.joint_flexibility is not None:
            terms += self.joint_deformations(structure.local_blocks(members), members)
        return (terms + terms.swapaxes(1, 2)) / 2

    def stiffness(self) -> Floats:
        """Return [k] = [f]^-1, (members, basic forces, basic forces), with 0 at releases and with no foundation."""
        structure = self.structure
        blocks = prismatic_stiffness(structure, self.rigidity)
        if not len(varied := self.varied):
            return blocks
        # An axially rigid member still shows its EA/L.
        shown = replace(self, inextensible=self.inextensible & ~self.is_bar_rigid)
        flexibility = np.zeros(blocks.shape)
        flexibility[varied] = shown.flexibility(varied)
        flexibility = structure.gathered(structure.gathered(flexibility).swapaxes(1, 2))[varied]
        counts = [len(action.forces) for action in structure.family.actions]
        is_used = structure.present[varied] & (self.rigidity[varied] > 0).repeat(counts, axis=1)
        are_both_used = is_used[:, :, None] & is_used[:, None, :]
        inverse = np.linalg.inv(np.where(are_both_used, flexibility, np.eye(blocks.shape[1])))
        blocks[varied] = np.where(are_both_used, inverse, 0.0)
        return blocks


def prismatic_stiffness(structure: Structure, rigidity: Floats) -> Floats:
    """Return [k] for members of one section throughout: (members, basic forces, basic forces).

    It is EA/L, GJ/L, and in bending (EI/L)[4 -2; -2 4], where the sign comes from taking sagging as positive at both
    ends. With one end hinged, the other has 3EI/L. With a sliding end, the one moment has EI/L.
    """
    family = structure.family
    blocks = np.zeros((structure.members, len(family.forces), len(family.forces)))
    for index, action in enumerate(family.actions):
        i, per_length = family.basic(action).start, rigidity[:, index] / structure.lengths
        if not action.about:
            blocks[:, i, i] = np.where(structure.present[:, i], per_length, 0.0)
            continue
        j = i + 1
        has_i, has_j = structure.present[:, i], structure.present[:, j]
        near_end = np.select([has_i & has_j, structure.sliding(action)], [4.0, 1.0], 3.0) * per_length
        blocks[:, i, i] = np.where(has_i, near_end, 0.0)
        blocks[:, j, j] = np.where(has_j, near_end, 0.0)
        blocks[:, i, j] = blocks[:, j, i] = np.where(has_i & has_j, -2 * per_length, 0.0)
    return blocks


def varying(structure: Structure, properties: Floats, stations: Stations) -> tuple[Floats, Stations]:
    """Return each member's largest properties, and the taper that gives those at the stations from them.

    `properties` is (members, actions): Area, J or I.
    """
    properties = properties.copy()
    properties[stations.member] = 0
    for column, values in zip(properties.T, stations.values.T):
        np.maximum.at(column, stations.member, values)
    share = np.where(properties[stations.member] > 0, ratio(stations.values, properties[stations.member]), 1.0)
    return properties, Stations(stations.member, stations.x, share ** (1 / powers(structure.family.actions)))
