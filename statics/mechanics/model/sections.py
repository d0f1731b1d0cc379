"""The rigidity of members along their length, and the member stiffness that follows from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statics.mechanics.model.family import AXIAL, BENDING, Action
from statics.mechanics.model.quadrature import TAPERED, Places, pieces
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, distinct, last_passed, places, ratio
from statics.mechanics.numerics.tolerances import AS_PRINTED


@dataclass(frozen=True, eq=False)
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


@dataclass(frozen=True, eq=False)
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


@dataclass(frozen=True, eq=False)
class Sections:
    structure: Structure
    rigidity: Floats  # (members, actions): E Area, G J or E I
    taper: Stations | None = None  # the rigidity's factor along varying members, as the root that is linear
    inextensible: Flags | bool = False  # for all members, or for each
    fibres: Stations | None = None  # Area, the cube root of I, and the distances to the top and the bottom
    allowed_movement: float = 0.0  # beyond this the units are in doubt; 0 if no movement would put them in doubt
    is_relative: bool = False  # only the ratios of the rigidities are known, so there are no true displacements

    @cached_property
    def resisting(self) -> Floats:
        """The rigidity by which forces are divided to give strains, with 0 where they give none."""
        is_axial = [action == AXIAL for action in self.structure.family.actions]
        return self.rigidity * ~np.outer(self.inextensible, is_axial)

    @property
    def keeps_lengths(self) -> bool:
        return bool(np.any(self.inextensible))

    @cached_property
    def tapered(self) -> Ints:
        return distinct(self.taper.member, self.structure.members) if self.taper else np.zeros(0, dtype=int)

    @cached_property
    def breaks(self) -> Places:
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

    def at(self, member: Ints, x: Floats) -> Floats:
        """Return `resisting` at points of members, (points, actions)."""
        return self.resisting[member] * self.factor(member, x) if self.taper else self.resisting[member]

    def stiffness(self) -> Floats:
        """Return each member's [k], (members, basic forces, basic forces), with 0 at hinges."""
        structure, family = self.structure, self.structure.family
        blocks = prismatic_stiffness(structure, self.rigidity)
        if not len(tapered := self.tapered):
            return blocks
        samples = pieces(structure.lengths, tapered, self.breaks).whole(structure.members, TAPERED)
        factor = self.factor(samples.member, samples.x)
        for index, action in enumerate(family.actions):
            shapes = shape_functions(action, samples.x / structure.lengths[samples.member])
            rows = [[samples.integrate(a * b / factor[:, index])[tapered] for a in shapes] for b in shapes]
            own = family.basic(action)
            both = structure.present[tapered, own, None] & structure.present[tapered, None, own]
            flexibility = np.where(both, np.array(rows).transpose(2, 0, 1), np.eye(len(shapes)))
            blocks[tapered, own, own] = np.linalg.inv(flexibility) * both * self.rigidity[tapered, index, None, None]
        return blocks


def shape_functions(action: Action, fraction: Floats) -> list[Floats]:
    """Return the internal force at fractions of the length under each of an action's unit basic forces."""
    return [1 - fraction, fraction] if action.about else [np.ones(len(fraction))]


def prismatic_stiffness(structure: Structure, rigidity: Floats) -> Floats:
    """Return [k] for members of one section throughout: (members, basic forces, basic forces)."""
    family = structure.family
    blocks = np.zeros((structure.members, len(family.forces), len(family.forces)))
    for index, action in enumerate(family.actions):
        i, unit = family.basic(action).start, rigidity[:, index] / structure.lengths
        if action == BENDING:
            at_i, at_j = ~structure.hinges.T
            blocks[:, i, i], blocks[:, i + 1, i + 1] = unit * at_i * (3 + at_j), unit * at_j * (3 + at_i)
            blocks[:, i, i + 1] = blocks[:, i + 1, i] = -2 * unit * (at_i & at_j)
        else:
            blocks[:, i, i] = unit
    return blocks


def varying(structure: Structure, properties: Floats, stations: Stations) -> tuple[Floats, Stations]:
    """Return each member's largest properties, and the taper that gives those at the stations from them."""
    properties = properties.copy()
    properties[stations.member] = 0
    for column, values in zip(properties.T, stations.values.T):
        np.maximum.at(column, stations.member, values)
    share = np.where(properties[stations.member] > 0, ratio(stations.values, properties[stations.member]), 1.0)
    return properties, Stations(stations.member, stations.x, share ** (1 / powers(structure.family.actions)))
