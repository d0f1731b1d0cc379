"""Equilibrium on the deflected shape, for given axial forces N:

    ([K] + [KG(N)]){r} + [As]{Ss} = {R}

Bending is in the members' p-elements, whose interiors are condensed out. Stretching, twisting and flexible supports
are the nonlinear springs {Ss}, with [As] for their columns of [A]. Rotations are small.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import EPSILON, Floats, Ints, largest, summed
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.stage import Stage
from statics.mechanics.solving.condensation import Condensed, Indefinite, NodalDofs, PElementMesh
from statics.mechanics.solving.constrained import LockedError
from statics.mechanics.solving.newton import newton_iteration
from statics.mechanics.solving.nonlinear_springs import Nonlinearities, nonlinear_springs_of
from statics.mechanics.solving.response import not_axially_rigid
from statics.mechanics.solving.subdivision import bending_elements
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces
from statics.mechanics.structure.legendre_basis import DISPLACEMENT, SLOPE
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.p_elements import PElements
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.structure import Discontinuity

# Forces have converged when they change by less than this share of the largest.
AGREED = 1e-9
MOST_ROUNDS = 60
# The last factorisation serves again while no axial force has changed by more than this share.
CLOSE = 1e-5
# In a large structure, this many solutions with the linear [K] take the place of a first round.
FORESIGHT = 4


@dataclass(frozen=True, eq=False, repr=False)
class NonlinearOptions:
    order: int = 1
    nonlinearities: Nonlinearities = field(default_factory=Nonlinearities)
    sway: tuple[float, float] = (0.0, 0.0)  # the sway imperfection, as slopes along X and along Z
    bows: Floats | None = None  # (members, 3): the bow imperfection, a half sine wave's height along each local axis


class Equilibrium(NamedTuple):
    stage: Stage
    error: float
    inactive: Ints  # the columns of [A] that have gone slack or lifted
    yielded: Ints  # the soil springs that are beyond their last point
    solver: TangentSolver | None = None


class TangentSolver:
    """One structure under one set of loads. Its members are divided finely enough for each of `axial`."""

    def __init__(
        self,
        system: System,
        loading: Loading,
        options: NonlinearOptions,
        axial: list[AxialForces],
        discontinuity: Discontinuity | None = None,
        breaks: Sequence[Places] = (),
    ) -> None:
        assert system.stiffness
        self.system, self.structure, self.sections = system, system.structure, system.stiffness.sections
        self.loading, self.options = loading, options
        self.springs = nonlinear_springs_of(system.stiffness, options.nonlinearities)
        self.nodal = NodalDofs(system.stiffness, system.loose, self.springs)
        self.mesh = PElementMesh(
            self.nodal, list(bending_elements(loading, self.sections, axial, discontinuity, breaks=breaks))
        )
        self.displacements = self.nodal.moved @ loading.movements[self.nodal.solid]
        self._imperfections = [_imperfection(elements, options) for elements in self.mesh.groups]
        self._initial = self._initial_deformations(discontinuity)
        self._fixed_end_forces, self._joint_loads = self._loads_along_members()
        self._factors: tuple[Floats, factors.Solve, int] | None = None
        self._factorised_for = np.full(self.structure.members, np.inf)

    def _initial_deformations(self, discontinuity: Discontinuity | None) -> Floats:
        """Return the springs' {v0}, with the unit gap or twist of an influence line."""
        structure, loading = self.structure, self.loading
        basic = loading.member_deformation(self.sections)
        if discontinuity and discontinuity.quantity in ("N", "T"):
            basic[discontinuity.member, structure.family.forces.index(discontinuity.quantity)] += 1
        return structure.by_column(basic, -loading.movements)[self.springs.columns]

    def _loads_along_members(self) -> tuple[Floats, Floats]:
        """Return the fixed-end N and T, (members, basic forces), and {R} with all that the p-elements do not carry."""
        structure, family, loading = self.structure, self.structure.family, self.loading
        straight = [action for action in family.actions if not action.about]
        is_straight = np.isin(family.forces, [action.quantity for action in straight])
        fixed = np.where(is_straight, loading.released + structure.by_member(loading.locked_forces(self.sections)), 0.0)
        shares = np.where(np.isin(family.dofs, [action.along for action in straight]), loading.shares, 0.0)
        return fixed, (loading.joints + structure.to_joints(shares - structure.end_forces(fixed))).ravel()

    def along_members(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Return what the p-elements leave out: the springs' {v0}, the fixed-end N, {R}, and supports' movements."""
        moved = self.nodal.moved @ self.loading.movements[self.nodal.solid]
        return self._initial, self._fixed_end_forces[:, 0], self._joint_loads, moved

    def solve(self, axial: AxialForces) -> Floats:
        """Solve with these axial forces on the deflected shape. Return the basic N that come of it, (members,).

        What is rigid is only a very stiff spring. Each round gives it the last round's force to start from, and so
        closes its gap: the augmented Lagrangian method.
        """
        self._assemble(axial)
        for _ in range(MOST_ROUNDS):
            self.displacements, self.error = newton_iteration(self, self.displacements)
            deformations = self._deformations(self.displacements)
            self.forces = self.springs.forces(deformations)
            self.tangent, self.is_inactive = self.springs.tangent(deformations), self.springs.is_inactive(deformations)
            if self._are_gaps_closed():
                break
            self.springs = self.springs.pulled(deformations)
        else:
            if self._initial.any() or self.loading.movements.any():
                raise LockedError()
            raise not_axially_rigid()
        if self._factorised(self.tangent)[1]:
            raise Indefinite
        return self._basic()[:, 0] if "N" in self.structure.family.forces else np.zeros(self.structure.members)

    def foreseen(self, axial: AxialForces, inverse: factors.Solve) -> Floats | None:
        """Return nearly what `solve` would, by iterating with the linear [K]^-1, or None if that converges slowly."""
        self._assemble(axial)
        displacements, free_basis, work = self.displacements, self.nodal.free_basis, np.inf
        for _ in range(FORESIGHT):
            residual = free_basis.T @ self.residual(displacements)
            step = inverse(residual[:, None])[:, 0]
            displacements = displacements + free_basis @ step
            before, work = work, float(step @ residual)
            if work > before / 10:
                return None
        self.displacements, self.forces = displacements, self.springs.forces(self._deformations(displacements))
        return self._basic()[:, 0]

    def residual(self, displacements: Floats) -> Floats:
        """Return {R} - ([K] + [KG]){r} - [As]{Ss}, (equations,)."""
        of_springs = self.nodal.columns @ self.springs.forces(self._deformations(displacements))
        return self._loads - self._condensed.matrix @ displacements - of_springs

    def solver(self, displacements: Floats) -> factors.Solve:
        """Return the inverse of the tangent stiffness, or of the springs' initial one if too much is slack for that."""
        for stiffness in (self.springs.tangent(self._deformations(displacements)), self.springs.stiffness):
            solve, negatives = self._factorised(stiffness)
            if not negatives:
                return solve
        raise Indefinite

    def _assemble(self, axial: AxialForces) -> None:
        """Form [K] + [KG] and {R}. The axial forces also act on the imperfections, and on the loads' deflections."""
        if not self._is_close(axial.basic):
            self._factors, self._factorised_for = None, axial.basic
        matrices, self._element_loads, self._axial = [], [], axial
        for elements, imperfection in zip(self.mesh.groups, self._imperfections):
            at_rest = np.zeros(elements.loads.shape)
            couples = axial.couples(elements, elements.expansion(SLOPE, at_rest) + imperfection)
            loads = elements.loads + elements.equivalent_loads(SLOPE, couples)
            if elements.foundation_modulus is not None:
                loads += elements.equivalent_loads(DISPLACEMENT, elements.soil_pressure(at_rest))
            matrices.append(elements.elastic_stiffness() + axial.geometric_stiffness(elements))
            self._element_loads.append(loads[:, :, None])
        self._condensed: Condensed = self.mesh.condensed(matrices)
        if self._condensed.negatives:
            raise Indefinite
        self._loads = self._joint_loads + self.mesh.at_nodes(self._condensed, self._element_loads)[:, 0]

    def _is_close(self, forces: Floats) -> bool:
        """A slender member's change is judged beside its own force, since that is all the stiffness that it has."""
        sizes, planes = np.abs(forces), len(self.structure.family.bendings)
        if planes:
            sizes = sizes + self.sections.least_rigidity[:, -planes:].min(axis=1) / self.structure.lengths**2
        return bool((np.abs(forces - self._factorised_for) <= CLOSE * np.minimum(sizes, largest(forces))).all())

    def _are_gaps_closed(self) -> bool:
        is_rigid = self.springs.is_rigid
        change = np.abs(self.forces - self.springs.pull)[is_rigid]
        noise = 100 * EPSILON * largest(self.displacements * self.structure.row_arms) * self.springs.stiffness[is_rigid]
        return bool((change <= AGREED * max(largest(self.forces), self.loading.magnitude) + noise).all())

    def _deformations(self, displacements: Floats) -> Floats:
        return self.nodal.columns.T @ displacements - self._initial

    def _factorised(self, stiffness: Floats) -> tuple[factors.Solve, int]:
        if self._factors is None or not np.array_equal(stiffness, self._factors[0]):
            self._factors = stiffness, *self.nodal.factorised(self._condensed.matrix + self.nodal.of_springs(stiffness))
        return self._factors[1:]

    def _columns(self) -> Floats:
        return summed(self.springs.columns, self.forces, self.structure.unknowns)

    def _basic(self) -> Floats:
        return self.structure.by_member(self._columns()) + self._fixed_end_forces

    def equilibrium(self) -> Equilibrium:
        """Return the last solution, with the members' interiors recovered. Nothing more can then be solved."""
        displacements, nodal = self.displacements, self.nodal
        unknowns = self.mesh.unknowns(self._condensed, displacements[:, None], self._element_loads)
        forces = self._columns()
        resisted = self._condensed.matrix @ displacements + nodal.columns @ self.forces
        forces[self.structure.first_reaction + nodal.solid] = nodal.moved.T @ (resisted - self._loads)
        stage = self.stage(self._axial, displacements, [each[:, :, 0] for each in unknowns], forces, self.error)
        yielded = self.springs.yielded(self._deformations(displacements))
        # These are large, and what follows has a use for the memory.
        del self._condensed, self._factors
        return Equilibrium(stage, self.error, self.springs.columns[self.is_inactive], yielded, self)

    def stage(
        self, axial: AxialForces, displacements: Floats, unknowns: list[Floats], forces: Floats, error: float | None
    ) -> Stage:
        """Make an ordinary load case of a deflected shape, in which the couples -N y' are member loads.

        `forces` has a term for each column of [A], but for the moments. With no `error` the shape is a mode of
        buckling, which has no loads and no imperfections.
        """
        structure, is_loaded = self.structure, error is not None
        basic = structure.by_member(forces) + self._fixed_end_forces
        end_forces, geometric, soil = np.zeros(structure.is_released.shape), [], []
        for elements, own, imperfection in zip(self.mesh.groups, unknowns, self._imperfections):
            slope = elements.expansion(SLOPE, own, is_loaded)
            loads = {SLOPE: axial.couples(elements, slope + imperfection if is_loaded else slope)}
            if elements.action is None:
                end_forces[elements.members, :, elements.dofs[0]] = -elements.equivalent_loads(SLOPE, loads[SLOPE])
                continue
            geometric.append(elements.member_loads(SLOPE, loads[SLOPE]))
            if elements.foundation_modulus is not None:
                loads[DISPLACEMENT] = elements.soil_pressure(own, is_loaded)
                soil.append(elements.member_loads(DISPLACEMENT, loads[DISPLACEMENT]))
            is_hinged = structure.is_released[elements.members, :, elements.dofs[1]]
            moments = np.where(is_hinged, 0.0, elements.basic_forces(own, loads, is_loaded))
            basic[elements.members, structure.family.basic(elements.action)] = moments

        reactions = forces[structure.first_reaction :]
        scale = max(largest(structure.by_column(basic, reactions) / structure.column_arms), self.loading.magnitude)
        precision = max(10 * DERIVED, 10 * (error or 0.0), AGREED if self.system.is_axially_rigid else 0.0)
        geometric_loads = MemberLoads.gathered(geometric, structure.dofs_per_node)
        return Stage.of(
            self.system,
            self.loading,
            basic,
            reactions,
            displacements,
            scale * precision,
            soil=MemberLoads.gathered(soil, structure.dofs_per_node) if soil else None,
            geometric_loads=geometric_loads if len(geometric_loads.member) else None,
            geometric_end_forces=end_forces if end_forces.any() else None,
        )


def _imperfection(elements: PElements, options: NonlinearOptions) -> Floats:
    """Return the coefficients of the unloaded slope: the sway, and (pi e/L) cos(pi x/L) for a bow of height e."""
    basis, axes = elements.basis, elements.structure.local_axes[elements.members]
    across = "xyz".index(elements.structure.family.dofs[elements.dofs[0]][1])
    rise, sideways = axes[:, 0, 1], axes[:, across, ::2] @ options.sway
    slope = np.broadcast_to((rise * sideways)[:, None], basis.x.shape)
    if options.bows is not None:
        wave = np.pi / basis.lengths
        slope = slope + options.bows[elements.members, across, None] * wave * np.cos(wave * basis.x)
    return basis.expanded(slope)
