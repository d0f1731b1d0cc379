"""The answer to a load case: forces and displacements at the nodes, and exactly between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from statics import limits
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import EPSILON, Flags, Floats, Ints, distinct, largest
from statics.mechanics.numerics.tolerances import DERIVED, ROUND_OFF, SAME
from statics.mechanics.results.recovery import joint_slips, soil_loads
from statics.mechanics.solving.response import Response
from statics.mechanics.solving.system import System
from statics.mechanics.structure.family import AXIAL
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.quadrature import PRISMATIC, TAPERED, Pieces, Places, pieces
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure
from statics.mechanics.structure.virtual_work import InternalForces


@dataclass(frozen=True, eq=False, repr=False)
class Stage:
    """The effect of loads that acted while the members had one set of sections."""

    loading: Loading
    sections: Sections | None
    basic: Floats  # (members, basic forces)
    reactions: Floats
    displacements: Floats  # (nodes, dofs); NaN where undefined; meaningless with no sections
    built: Flags  # (members,): which members stood at the time
    springs: Floats  # (reactions,): each one's stiffness, infinite if it is rigid
    noise: float  # forces below this size are round-off
    soil: MemberLoads | None = None  # the foundations' loads on their members
    slips: Floats | None = None  # (members, 2, local dofs): how far each end has moved from its node
    geometric_loads: MemberLoads | None = None  # loads that stand for what axial forces do on the deflected shape
    geometric_end_forces: Floats | None = (
        None  # (members, 2, local dofs): the same for bars, as what they add to the end forces
    )
    nonlinear_keys: str = ""  # the keys that made the answer other than linear
    inactive: Ints | None = None  # the columns of [A] that have gone slack, lifted or yielded

    @staticmethod
    def of(
        system: System,
        loading: Loading,
        basic: Floats,
        reactions: Floats,
        displacements: Floats,
        noise: float,
        **more: Any,
    ) -> Stage:
        """Return the one stage of a whole structure. `displacements` is (equations,), and `more` has further fields."""
        structure, sections = system.structure, system.stiffness.sections if system.stiffness else None
        by_node = np.where(system.undefined, np.nan, displacements + 0.0).reshape(structure.nodes, -1)
        built = np.ones(structure.members, dtype=bool)
        return Stage(loading, sections, basic, reactions, by_node, built, system.springs, noise, **more)

    @cached_property
    def acting(self) -> Loading:
        """All that loads the members, with their foundations and their own axial forces."""
        if self.soil is None and self.geometric_loads is None:
            return self.loading
        groups = [each for each in (self.loading.member_loads, self.soil, self.geometric_loads) if each]
        return replace(self.loading, member_loads=MemberLoads.gathered(groups, self.loading.structure.dofs_per_node))

    @property
    def is_cubic(self) -> bool:
        """Whether the strains are cubics at most, piece by piece."""
        return self.acting.member_loads.curve is None and not (self.sections and self.sections.taper)

    def columns(self) -> Floats:
        """Return {S}, the forces that go with the columns of [A]."""
        structure, shears = self.loading.structure, np.zeros((0, 2))
        if len(on_foundation := structure.on_foundation):
            family, soil = structure.family, (self.acting.shares - self.loading.shares)[on_foundation]
            slope = (
                np.diff(self.basic[on_foundation, family.basic(family.bendings[0])])
                / structure.lengths[on_foundation, None]
            )
            shears = slope + soil[:, :, family.dofs.index("Fy")] * [-1, 1]
        return structure.by_column(self.basic, self.reactions, shears)

    def scaled(self, factor: float) -> Stage:
        arrays = {
            name: getattr(self, name)
            for name in ("basic", "reactions", "displacements", "slips", "geometric_end_forces")
        }
        loads = {name: getattr(self, name) for name in ("loading", "soil", "geometric_loads")}
        parts = {name: part * factor for name, part in arrays.items() if part is not None}
        parts |= {name: part.scaled(factor) for name, part in loads.items() if part is not None}
        return replace(self, noise=self.noise * abs(factor), **parts)

    def plus(self, other: Stage) -> Stage:
        """Superpose a stage of the same structure."""
        parts: dict[str, Any] = {}
        for name in ("soil", "geometric_loads", "slips", "geometric_end_forces"):
            if both := [part for stage in (self, other) if (part := getattr(stage, name)) is not None]:
                is_load = isinstance(both[0], MemberLoads)
                parts[name] = (
                    MemberLoads.gathered(both, self.loading.structure.dofs_per_node)
                    if is_load
                    else np.sum(both, axis=0)
                )
        return replace(
            self,
            **parts,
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
        for part in ("shear_flexibility", "joint_flexibility", "rigid_ends"):
            is_held_alike &= np.array_equal(getattr(self.sections, part), getattr(other.sections, part))
        return is_held_alike and np.allclose(own * largest(others), others * largest(own), rtol=SAME, atol=0)

    def internal(self, member: Ints, x: Floats, after: Flags | bool = True) -> dict[str, Floats]:
        """Return N, V, M and T, those that the family has, at points of members: each (points,).

        M = the simple span's + Mi (1 - x/L) + Mj x/L, and V = the simple span's + (Mj - Mi)/L.
        """
        structure = self.loading.structure
        forces = self.acting.simple_span(member, x, after)
        for action in structure.family.actions:
            basic = self.basic[:, structure.family.basic(action)][member]
            if action.about:
                shear = (basic[:, 1] - basic[:, 0]) / structure.lengths[member]
                fraction = x / structure.lengths[member]
                forces[action.quantity] += basic[:, 0] * (1 - fraction) + basic[:, 1] * fraction
                forces[action.shear] += shear
            else:
                forces[action.quantity] += basic[:, 0]
        return forces

    def movement(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Return the displacement (points, 3) along the local axes, and the slope dy/dx."""
        moved, slopes = self.shape(member, x)
        return moved, slopes[:, 1]

    def shape(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Return the displacement along the local axes, and the slopes of y and z: both (points, 3).

        Each is that of the chord plus the integrated strains, so each side of a hinge has its own slope.
        """
        structure, family = self.loading.structure, self.loading.structure.family
        shifts = family.in_space(self.displacements)[:, :3]
        ends = shifts[structure.ends[member]] @ structure.local_axes[member].transpose(0, 2, 1)
        if self.slips is not None:
            ends += family.in_space(self.slips[member])[:, :, :3]
        fraction = (x / structure.lengths[member])[:, None]
        moved = ends[:, 0] * (1 - fraction) + ends[:, 1] * fraction
        slopes = (ends[:, 1] - ends[:, 0]) / structure.lengths[member, None]
        if not (self.sections and family.bends):
            return moved, slopes
        from_chord, turned = self._from_the_chord(self.sections, member, x)
        return moved + from_chord, slopes + turned

    def _from_the_chord(self, sections: Sections, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Integrate u' = the axial strain, and y'' = the curvature - (the shear strain)', with both ends at 0."""
        structure, length = self.loading.structure, self.loading.structure.lengths[member]
        breaks = self.acting.member_loads.breaks, sections.breaks
        cut = pieces(structure.lengths, distinct(member, structure.members), *breaks)
        samples, integrate = cut.up_to(member, x, 3 if self.is_cubic else TAPERED)
        forces, compliances = self.internal(samples.member, samples.x), sections.compliances(samples.member, samples.x)
        moved, slopes = np.zeros((2, len(x), 3))
        for index, action in enumerate(structure.family.actions):
            initial = self.loading.initial_strains[samples.member, index]
            strains = compliances[index].strains(InternalForces.of(action, forces), initial)
            so_far, in_all = integrate(strains.direct)
            if action == AXIAL:
                moved[:, 0] = so_far - x / length * in_all
            if not action.about:
                continue
            # The moment-area theorems.
            axis = "xyz".index(action.along[1])
            moment_so_far, moment_in_all = integrate(strains.direct * samples.x)
            slopes[:, axis] = so_far + moment_in_all / length - in_all
            moved[:, axis] = x * slopes[:, axis] - moment_so_far
            if strains.shear is not None:
                so_far, in_all = integrate(strains.shear)
                there = InternalForces.of(action, self.internal(member, x, x < length))
                shear_strain = sections.compliances(member, x)[index].strains(there).shear
                assert shear_strain is not None
                moved[:, axis] += x / length * in_all - so_far
                slopes[:, axis] += in_all / length - shear_strain
            # A load across a member with no I bends it without limit.
            is_bent = np.abs(forces[action.quantity]) > self.noise * structure.extent
            is_limp = (integrate(is_bent & (sections.rigidity[samples.member, index] == 0))[1] > 0) & self.built[member]
            moved[is_limp & (x > 0) & (x < length), axis] = slopes[is_limp, axis] = np.nan
        return moved, slopes


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """One load case, a combination of them, or the sum of the stages of construction."""

    stages: tuple[Stage, ...]
    title: str = ""  # which of the model's load cases it is, where there are several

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
        return PRISMATIC if all(stage.is_cubic for stage in self.stages) else TAPERED

    def require_linear(self) -> None:
        """Refuse a solution for which superposition does not hold."""
        if self.stages[0].nonlinear_keys == "COLLAPSE":
            raise StaticsError(
                "The forces at collapse do not add or scale: superposition does not hold once members yield.",
                "Put all the loads in LO, or hold some with DEAD=, and run COLLAPSE again.",
            )
        if keys := self.stages[0].nonlinear_keys:
            raise StaticsError(
                f"Results that were solved with {keys} are not in proportion to their loads, so they do not add or "
                "scale: superposition does not hold.",
                "Factor the loads first, and then solve: name them with CASE and add them with COMBO, or put CASES= "
                "and FACTOR= on the force command.",
            )

    def scaled(self, factor: float) -> Solution:
        self.require_linear()
        return Solution(tuple(stage.scaled(factor) for stage in self.stages))

    def plus(self, other: Solution) -> Solution:
        """Add a solution of the same structure."""
        self.require_linear()
        other.require_linear()
        last, first = self.stages[-1], other.stages[0]
        if last.sections is first.sections and np.array_equal(last.built, first.built):
            return Solution((*self.stages[:-1], last.plus(first), *other.stages[1:]))
        return Solution(self.stages + other.stages)

    @property
    def breaks(self) -> list[Places]:
        """Every place where a load or a section changes."""
        return [
            self.total.acting.member_loads.breaks,
            *(stage.sections.breaks for stage in self.stages if stage.sections),
        ]

    def pieces(self, members: Ints | None = None) -> Pieces:
        """Return the stretches of members on which every force is smooth."""
        structure = self.structure
        return pieces(structure.lengths, np.arange(structure.members) if members is None else members, *self.breaks)

    def movement(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Return the displacement (points, 3) along the local axes, and the slope dy/dx."""
        moved, slopes = self.shape(member, x)
        return moved, slopes[:, 1]

    def shape(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Return the sum of the stages' displacements and slopes along the local axes: both (points, 3)."""
        parts = [stage.shape(member, x) for stage in self.stages]
        return np.sum([part[0] for part in parts], axis=0), np.sum([part[1] for part in parts], axis=0)

    def value(self, quantity: str, member: Ints, x: Floats, after: Flags | bool = True) -> Floats:
        """Return an internal force, the local deflection y or z, or the soil's pressure p at points of members."""
        structure = self.structure
        if quantity in ("y", "z"):
            return self.movement(member, x)[0][:, "xyz".index(quantity)]
        if quantity == "p":
            soil, after = self.total.soil, (after | (x == 0)) & (x < structure.lengths[member])
            across = structure.family.dofs.index("Fy")
            return soil.intensity(structure.members, member, x, after)[:, across] if soil else np.zeros(len(x))
        return self.total.internal(member, x, after)[quantity]

    @cached_property
    def ends(self) -> dict[str, Floats]:
        """The internal forces where members meet their nodes, each (members, 2)."""
        family, total = self.structure.family, self.total
        shares, ends = total.acting.shares, {}
        for action in family.actions:
            basic, share = total.basic[:, family.basic(action)], shares[:, :, family.dofs.index(action.along)]
            if action.about:
                ends[action.quantity] = basic
                ends[action.shear] = np.diff(basic) / self.structure.lengths[:, None] + share * [-1, 1]
            else:
                ends[action.quantity] = basic + share * [1, -1]
        return ends

    def noise(self, quantity: str) -> float:
        """Return the size below which a value of this quantity is round-off."""
        if quantity == "p":
            return self.total.noise / self.structure.extent
        if quantity in ("y", "z"):
            return DERIVED * largest(self.total.displacements.ravel() * self.structure.row_arms)
        return self.total.noise * (self.structure.extent if quantity[0] in "MT" else 1.0)


@dataclass(frozen=True, eq=False, repr=False)
class Modes:
    """Shapes of buckling or of vibration, each scaled so that its largest displacement is 1."""

    values: Floats  # the load factors, or the circular frequencies
    shapes: tuple[Solution, ...]
    parts: Floats | None = None  # for vibration, (modes, translations): the participation factors,
    shares: Floats | None = None  # and the shares of the mass that move
    is_group_cut: bool = False  # the next mode, which is left out, has the same frequency as the last

    @property
    def structure(self) -> Structure:
        return self.shapes[0].structure


def through_nodes(structure: Structure, displacements: Floats) -> Solution:
    """Return the shape that uniform, unloaded members take between nodes that have these displacements."""
    sections = Sections(structure, np.ones((structure.members, len(structure.family.actions))))
    strains = structure.by_member(structure.equilibrium.T @ displacements.ravel())
    basic = structure.basic_forces(structure.by_column(np.einsum("mab,mb->ma", sections.stiffness(), strains)))
    reactions, built = np.zeros(len(structure.supports)), np.ones(structure.members, dtype=bool)
    stage = Stage(Loading.none(structure), sections, basic, reactions, displacements, built, reactions + np.inf, 0.0)
    return Solution((with_slips(stage),))


def with_slips(stage: Stage, imposed: Floats | float = 0.0) -> Stage:
    """Add the slip in sliding and yielding joints. `imposed` is any deformation that no load or strain accounts for."""
    structure, sections = stage.loading.structure, stage.sections
    if not (sections and structure.family.bends) or (structure.releases is None and sections.joint_flexibility is None):
        return stage
    return replace(
        stage, slips=joint_slips(stage.acting, stage.soil, sections, stage.basic, stage.displacements, imposed)
    )


def analyse(system: System, loading: Loading) -> tuple[Solution, float]:
    """Solve {S} = [b]{R} for a load case. Also return the error estimate, as a share of the largest result."""
    (solution,), error = analyse_all(system, [loading])
    return solution, error


def analyse_all(system: System, loadings: Sequence[Loading]) -> tuple[list[Solution], float]:
    """Solve several load cases at once, a column each. Also return the worst of their likely errors."""
    structure, sections = system.structure, system.stiffness.sections if system.stiffness else None
    solved: list[tuple[Solution, float]] = []
    batch = max(1, limits.BATCH_TERMS // structure.unknowns)
    for first in range(0, len(loadings), batch):
        some = loadings[first : first + batch]
        for loading in some:
            loading.require_gripped(system.loose)
        loads, locked = np.column_stack([each.carried for each in some]), np.zeros((1, len(some)))
        if sections and sections.is_axially_rigid:
            locked = np.column_stack([each.locked_forces(sections) for each in some])
            loads = loads - structure.equilibrium @ locked
        deformations = np.column_stack([each.initial_deformation(sections) for each in some]) if sections else None
        response = system.solve(loads, deformations)
        solved += [
            _solution(
                system, loading, response.forces[:, case] + locked[:, case], response.displacements[:, case], response
            )
            for case, loading in enumerate(some)
        ]
    return [solution for solution, _ in solved], max((error for _, error in solved), default=0.0)


def _solution(
    system: System, loading: Loading, forces: Floats, displacements: Floats, response: Response
) -> tuple[Solution, float]:
    structure, sections = system.structure, system.stiffness.sections if system.stiffness else None
    scale = max(largest(forces / structure.column_arms), loading.magnitude)
    # A shear is a difference of two moments, so a very short member magnifies their round-off.
    shear_noise = EPSILON * largest(forces / structure.own_arms)
    stage = Stage.of(
        system,
        loading,
        structure.basic_forces(forces) + loading.released,
        forces[structure.first_reaction :],
        displacements,
        max(ROUND_OFF * scale, response.noise, shear_noise),
        soil=soil_loads(loading, sections, forces) if sections and len(structure.on_foundation) else None,
    )
    return Solution((with_slips(stage),)), max(response.error, shear_noise / scale if scale else 0.0)
