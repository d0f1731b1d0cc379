"""The answer to a load case: forces and displacements at the nodes, and exactly between them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from statics.mechanics.model.family import AXIAL, BENDING
from statics.mechanics.model.loading import Loading
from statics.mechanics.model.quadrature import PRISMATIC, TAPERED, Pieces, Places, pieces
from statics.mechanics.model.sections import Sections
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import EPSILON, Flags, Floats, Ints, distinct, largest, ratio
from statics.mechanics.numerics.tolerances import DERIVED, ROUND_OFF, SAME
from statics.mechanics.solving.system import System


@dataclass(frozen=True, eq=False)
class Stage:
    """The effect of loads that acted while the members had one set of sections."""

    loading: Loading
    sections: Sections | None
    basic: Floats  # (members, basic forces)
    reactions: Floats
    displacements: Floats  # (nodes, directions); NaN where undefined; meaningless with no sections
    built: Flags  # (members,): which members stood at the time
    springs: Floats  # (reactions,): each one's stiffness, infinite if it is rigid
    noise: float  # forces below this size are round-off

    def scaled(self, factor: float) -> Stage:
        basic, reactions, displacements = (factor * part for part in (self.basic, self.reactions, self.displacements))
        loading, noise = self.loading.scaled(factor), self.noise * abs(factor)
        return Stage(loading, self.sections, basic, reactions, displacements, self.built, self.springs, noise)

    def plus(self, other: Stage) -> Stage:
        return replace(
            self,
            loading=self.loading.plus(other.loading),
            basic=self.basic + other.basic,
            reactions=self.reactions + other.reactions,
            displacements=self.displacements + other.displacements,
            springs=other.springs,
            noise=self.noise + other.noise,
        )

    def shares_alike(self, other: Stage) -> bool:
        """Tell whether the stiffnesses of two stages are in proportion, so that they would share a load alike."""
        if self.sections is None or other.sections is None or self.sections is other.sections:
            return True
        own, others = (
            np.concatenate([sections.rigidity.ravel(), stage.springs[np.isfinite(stage.springs)]])
            for stage, sections in ((self, self.sections), (other, other.sections))
        )
        is_held_alike = np.array_equal(np.isfinite(self.springs), np.isfinite(other.springs))
        return is_held_alike and np.allclose(own * largest(others), others * largest(own), rtol=SAME, atol=0)

    def internal(self, member: Ints, x: Floats, after: Flags | bool = True) -> dict[str, Floats]:
        """Return N, V, M and T, those that the family has, at points of members."""
        structure = self.loading.structure
        forces = self.loading.simple_span(member, x, after)
        for action in structure.family.actions:
            basic = self.basic[:, structure.family.basic(action)][member]
            if action.about:
                shear = (basic[:, 1] - basic[:, 0]) / structure.lengths[member]
                fraction = x / structure.lengths[member]
                forces["M"] += basic[:, 0] * (1 - fraction) + basic[:, 1] * fraction
                forces["V"] += shear
            else:
                forces[action.quantity] += basic[:, 0]
        return forces

    def movement(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Return the displacement (points, 3) along the local axes, and the slope dy/dx.

        Each is that of the chord plus the integrated strains, so each side of a hinge has its own slope.
        """
        structure, family = self.loading.structure, self.loading.structure.family
        shifts = family.in_space(self.displacements)[:, :3]
        ends = shifts[structure.ends[member]] @ structure.local_axes[member].transpose(0, 2, 1)
        length = structure.lengths[member]
        fraction = x / length
        moved = ends[:, 0] * (1 - fraction[:, None]) + ends[:, 1] * fraction[:, None]
        slope = (ends[:, 1, 1] - ends[:, 0, 1]) / length
        if not (self.sections and family.bends):
            return moved, slope

        members = distinct(member, structure.members)
        cut = pieces(structure.lengths, members, self.loading.spans.breaks, self.sections.breaks)
        samples, integrate = cut.up_to(member, x, TAPERED if self.sections.taper else 3)
        forces, rigidity = self.internal(samples.member, samples.x), self.sections.at(samples.member, samples.x)
        for index, action in enumerate(family.actions):
            strain = ratio(forces[action.quantity], rigidity[:, index]) + self.loading.strains[samples.member, index]
            # The integrals over the whole member tell how much of the strain the chord already holds.
            so_far, in_all = integrate(strain)
            if action == AXIAL:
                moved[:, 0] += so_far - fraction * in_all
            elif action == BENDING:
                moment_so_far, moment_in_all = integrate(strain * samples.x)
                at_i = moment_in_all / length - in_all
                moved[:, 1] += x * (so_far + at_i) - moment_so_far
                slope += so_far + at_i
                # A load across a member with no I bends it without limit.
                limp = (rigidity[:, index] == 0) & (np.abs(forces["M"]) > self.noise * structure.extent)
                limp = (integrate(limp)[1] > 0) & self.built[member]
                moved[limp & (x > 0) & (x < length), 1] = slope[limp] = np.nan
        return moved, slope


@dataclass(frozen=True, eq=False)
class Solution:
    """One load case, a combination of them, or the sum of the stages of construction."""

    stages: tuple[Stage, ...]

    @property
    def structure(self) -> Structure:
        return self.stages[0].loading.structure

    @cached_property
    def total(self) -> Stage:
        """All stages' loads and forces together."""
        return reduce(Stage.plus, self.stages)

    @property
    def has_displacements(self) -> bool:
        return all(stage.sections and not stage.sections.is_relative for stage in self.stages)

    @property
    def order(self) -> int:
        """The Gauss points that a piece needs."""
        return TAPERED if any(stage.sections and stage.sections.taper for stage in self.stages) else PRISMATIC

    def scaled(self, factor: float) -> Solution:
        return Solution(tuple(stage.scaled(factor) for stage in self.stages))

    def plus(self, other: Solution) -> Solution:
        """Add a solution of the same structure."""
        last, first = self.stages[-1], other.stages[0]
        if last.sections is first.sections and np.array_equal(last.built, first.built):
            return Solution((*self.stages[:-1], last.plus(first), *other.stages[1:]))
        return Solution(self.stages + other.stages)

    @property
    def breaks(self) -> list[Places]:
        """Every place where a load or a section changes."""
        return [self.total.loading.spans.breaks, *(stage.sections.breaks for stage in self.stages if stage.sections)]

    def pieces(self, members: Ints | None = None) -> Pieces:
        structure = self.structure
        return pieces(structure.lengths, np.arange(structure.members) if members is None else members, *self.breaks)

    def movement(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        parts = [stage.movement(member, x) for stage in self.stages]
        return np.sum([part[0] for part in parts], axis=0), np.sum([part[1] for part in parts], axis=0)

    def value(self, quantity: str, member: Ints, x: Floats, after: Flags | bool = True) -> Floats:
        """Return N, V, M, T or the local deflection y at points of members."""
        if quantity == "y":
            return self.movement(member, x)[0][:, 1]
        return self.total.internal(member, x, after)[quantity]

    @cached_property
    def ends(self) -> dict[str, Floats]:
        """The internal forces where members meet their nodes, each (members, 2)."""
        family, total = self.structure.family, self.total
        shares, ends = total.loading.shares, {}
        for action in family.actions:
            basic, share = total.basic[:, family.basic(action)], shares[:, :, family.directions.index(action.along)]
            if action.about:
                ends["M"] = basic
                ends["V"] = np.diff(basic) / self.structure.lengths[:, None] + share * [-1, 1]
            else:
                ends[action.quantity] = basic + share * [1, -1]
        return ends

    def noise(self, quantity: str) -> float:
        """Return the size below which a value of this quantity is round-off."""
        if quantity == "y":
            return DERIVED * largest(self.total.displacements.ravel() * self.structure.row_arms)
        return self.total.noise * (self.structure.extent if quantity in "MT" else 1.0)


@dataclass(frozen=True, eq=False)
class Envelope:
    """The least and greatest of one quantity over several solutions of a structure."""

    quantity: str
    solutions: tuple[Solution, ...]

    @property
    def structure(self) -> Structure:
        return self.solutions[0].structure

    def scaled(self, factor: float) -> Envelope:
        return Envelope(self.quantity, tuple(solution.scaled(factor) for solution in self.solutions))

    def plus(self, other: Envelope) -> Envelope:
        """Any case of one may act with any of the other, so the sum is the envelope of every pair."""
        return Envelope(self.quantity, tuple(one.plus(two) for one in self.solutions for two in other.solutions))


def through_nodes(structure: Structure, displacements: Floats) -> Solution:
    """Return the shape that uniform, unloaded members take between nodes that have these displacements."""
    sections = Sections(structure, np.ones((structure.members, len(structure.family.actions))))
    strains = structure.by_member(structure.equilibrium.transposed() @ displacements.ravel())
    basic = np.einsum("mab,mb->ma", sections.stiffness(), strains)
    reactions, built = np.zeros(len(structure.supports)), np.ones(structure.members, dtype=bool)
    return Solution(
        (Stage(Loading.none(structure), sections, basic, reactions, displacements, built, reactions + np.inf, 0.0),)
    )


def analyse(system: System, loading: Loading) -> tuple[Solution, float]:
    """Solve a load case. Also return the likely error from round-off, as a share of the largest result."""
    structure = system.structure
    loading.require_gripped(system.loose)
    sections = system.stiffness.sections if system.stiffness else None
    deformations = loading.free_deformation(sections)[:, None] if sections else None
    locked = loading.locked_forces(sections) if sections and sections.keeps_lengths else None
    loads = loading.carried if locked is None else loading.carried - structure.equilibrium @ locked
    response = system.solve(loads[:, None], deformations)
    forces = response.forces[:, 0] + (0.0 if locked is None else locked)
    displacements = np.where(system.undefined, np.nan, response.displacements[:, 0] + 0.0)
    scale = max(largest(forces / structure.column_arms), loading.magnitude)
    # A shear is a difference of two moments, so a very short member magnifies their round-off.
    shear_noise = EPSILON * largest(forces / structure.own_arms)
    stage = Stage(
        loading,
        sections,
        structure.by_member(forces),
        forces[structure.first_reaction :],
        displacements.reshape(structure.nodes, -1),
        np.ones(structure.members, dtype=bool),
        system.springs,
        max(ROUND_OFF * scale, response.noise, shear_noise),
    )
    return Solution((stage,)), max(response.error, shear_noise / scale if scale else 0.0)
