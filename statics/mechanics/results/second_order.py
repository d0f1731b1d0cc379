"""Equilibrium with small rotations, beyond superposition: axial forces that act on the deflected shape, members and
supports that work one way, and soil springs. A prestressed structure's linear answer is found here too.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, Ints, largest, ratio, summed
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.solution import Stage, with_slips
from statics.mechanics.solving.condensation import Condensed, Indefinite, NodalDofs, PElementMesh
from statics.mechanics.solving.constrained import LockedError
from statics.mechanics.solving.newton import NotConverged, newton_iteration
from statics.mechanics.solving.nonlinear_springs import Nonlinearities, nonlinear_springs_of
from statics.mechanics.solving.response import not_axially_rigid
from statics.mechanics.solving.subdivision import (
    AxialForces,
    axial_work,
    bending_elements,
    elastic_stiffness,
    least_rigidity,
    prestress_of,
)
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.p_elements import SLOPE, VALUE, PElements
from statics.mechanics.structure.structure import Discontinuity

# Axial forces, and those of rigid parts, have settled when they change by less than this share of the largest.
AGREED = 1e-9
# If round-off stops them short of that, this share will do, and counts as the answer's error.
STALLED = 1e-5
# The last factorisation serves again while no axial force has changed by more than this share.
CLOSE = 1e-5
# In a large structure, this many solutions with the linear [K] take the place of a first round.
FORESIGHT = 4
MOST_ROUNDS, REMEMBERED = 60, 5


@dataclass(frozen=True, eq=False, repr=False)
class NonlinearOptions:
    order: int = 1
    nonlinearities: Nonlinearities = field(default_factory=Nonlinearities)
    sway: tuple[float, float] = (
        0.0,
        0.0,
    )  # the sway imperfection along X and along Z that the structure has before it is loaded
    bows: Floats | None = None  # (members, 3): the height of a half sine wave along each local axis


class Equilibrium(NamedTuple):
    stage: Stage
    error: float
    inactive: Ints  # the columns of [A] that have gone slack or lifted
    yielded: Ints  # the soil springs that are beyond their last point
    solver: SecondOrderSolver | None = None


class SecondOrderSolver:
    """One structure under one set of loads, to be solved for any axial forces that act on its deflected shape."""

    def __init__(
        self,
        system: System,
        loading: Loading,
        options: NonlinearOptions,
        axial: list[AxialForces],
        discontinuity: Discontinuity | None = None,
    ) -> None:
        assert system.stiffness
        self.system, self.loading, self.options, self.discontinuity = system, loading, options, discontinuity
        structure, self.sections = system.structure, system.stiffness.sections
        self.springs = nonlinear_springs_of(system.stiffness, options.nonlinearities)
        self.nodal = NodalDofs(system.stiffness, system.loose, self.springs)
        self.mesh = PElementMesh(self.nodal, list(bending_elements(loading, self.sections, axial, discontinuity)))
        self.imperfections, family = [self._imperfection(elements) for elements in self.mesh.groups], structure.family
        self.is_straight = np.array([not action.about for action in family.actions for _ in action.forces])
        self.free = structure.by_column(loading.member_deformation(self.sections), -loading.movements)[
            self.springs.columns
        ]
        if discontinuity and discontinuity.quantity in ("N", "T"):
            self.free += (
                self.springs.columns
                == structure.column[discontinuity.member, family.forces.index(discontinuity.quantity)]
            )
        self.fixed = np.where(
            self.is_straight, loading.released + structure.by_member(loading.locked_forces(self.sections)), 0.0
        )
        along = np.isin(family.dofs, [action.along for action in family.actions if not action.about])
        shares = np.where(along, loading.shares, 0.0) - np.einsum("mbew,mb->mew", structure.local_blocks(), self.fixed)
        self.joints = (loading.joints + structure.to_joints(shares)).ravel()
        self.displacements = self.nodal.moved @ loading.movements[self.nodal.solid]
        self._factors: tuple[Floats, factors.Solve, int] | None = None
        self._factorised_for = np.full(structure.members, np.inf)
        self.rigidity = least_rigidity(self.sections)[:, -max(1, len(family.bendings)) :].min(axis=1)

    def residual(self, displacements: Floats) -> Floats:
        return (
            self.loads
            - self.condensed.matrix @ displacements
            - self.nodal.columns @ self.springs.forces(self.strains(displacements))
        )

    def strains(self, displacements: Floats) -> Floats:
        return self.nodal.columns.T @ displacements - self.free

    def _factorised(self, slopes: Floats) -> tuple[factors.Solve, int]:
        if self._factors is None or not np.array_equal(slopes, self._factors[0]):
            self._factors = slopes, *self.nodal.factorised(self.condensed.matrix + self.nodal.of_springs(slopes))
        return self._factors[1:]

    def solver(self, displacements: Floats) -> factors.Solve:
        # On the way, with much that is slack, the axial forces may be too much for what is left.
        for slopes in (self.springs.tangent(self.strains(displacements)), self.springs.stiffness):
            solve, negatives = self._factorised(slopes)
            if not negatives:
                return solve
        raise Indefinite

    def _imperfection(self, elements: PElements) -> Floats:
        """Return the measures of the slope that the members have before they are loaded."""
        structure, axis = elements.structure, "xyz".index(elements.structure.family.dofs[elements.dofs[0]][1])
        axes = structure.local_axes[elements.members]
        slope = (axes[:, 0, 1] * (axes[:, axis, ::2] @ self.options.sway))[:, None] + 0 * elements.x
        if self.options.bows is not None:
            slope = slope + self.options.bows[elements.members, axis, None] * np.pi / elements.lengths * np.cos(
                np.pi * elements.x / elements.lengths
            )
        return np.einsum("mjq,mq->mj", elements.polynomials, slope * elements.weight)

    def _is_close(self, forces: Floats) -> bool:
        """A slender member's change is judged beside its own force, since that is all the stiffness that it has."""
        structure = self.system.structure
        sizes = np.abs(forces) + structure.family.bends * self.rigidity / structure.lengths**2
        return bool((np.abs(forces - self._factorised_for) <= CLOSE * np.minimum(sizes, largest(forces))).all())

    def prepare(self, axial: AxialForces) -> None:
        if not self._is_close(axial.basic):
            self._factors, self._factorised_for = None, axial.basic
        matrices, self.on_parts, self.weighed = [], [], []
        for elements, imperfection in zip(self.mesh.groups, self.imperfections):
            rows, weighed = elements.rows[SLOPE], axial_work(elements, axial)
            forces = np.einsum("mjk,mk->mj", weighed, elements.offsets[:, rows] + imperfection)
            loads = elements.loads - np.einsum("mjn,mj->mn", elements.measures[:, rows], forces)
            if elements.foundation_modulus is not None:
                loads -= elements.foundation_modulus[:, None] * np.einsum(
                    "mjn,mj->mn", elements.measures[:, elements.rows[VALUE]], elements.offsets[:, elements.rows[VALUE]]
                )
            matrices.append(elastic_stiffness(elements) + elements.matrix(SLOPE, weighed))
            self.on_parts.append(loads[:, :, None])
            self.weighed.append(weighed)
        self.condensed: Condensed = self.mesh.condensed(matrices)
        if self.condensed.negatives:
            raise Indefinite
        self.loads = self.joints + self.mesh.at_nodes(self.condensed, self.on_parts)[:, 0]

    def foreseen(self, axial: AxialForces, inverse: factors.Solve) -> Floats | None:
        """Return nearly what `solve` would, from the inverse of the linear [K], or None if that is too far out."""
        self.prepare(axial)
        displacements, free_basis, gain = self.displacements, self.nodal.free_basis, np.inf
        for _ in range(FORESIGHT):
            residual = free_basis.T @ self.residual(displacements)
            step = inverse(residual[:, None])[:, 0]
            displacements, before, gain = displacements + free_basis @ step, gain, float(step @ residual)
            if gain > before / 10:
                return None
        self.displacements, self.forces = displacements, self.springs.forces(self.strains(displacements))
        return self._basic()[:, 0]

    def solve(self, axial: AxialForces) -> Floats:
        """Solve with these axial forces on the deflected shape. Return the basic axial forces that come of it."""
        self.prepare(axial)
        for _ in range(MOST_ROUNDS):
            self.displacements, self.error = newton_iteration(self, self.displacements)
            strains = self.strains(self.displacements)
            self.forces, before = self.springs.forces(strains), self.springs.pull
            self.tangent, self.is_inactive = self.springs.tangent(strains), self.springs.is_inactive(strains)
            change = np.abs(self.forces - before)[self.springs.is_rigid]
            noise = (
                100
                * np.finfo(float).eps
                * largest(self.displacements * self.nodal.structure.row_arms)
                * self.springs.stiffness[self.springs.is_rigid]
            )
            if (change <= AGREED * max(largest(self.forces), self.loading.magnitude) + noise).all():
                break
            self.springs = self.springs.pulled(strains)
        else:
            if not (self.free.any() or self.loading.movements.any()):
                raise not_axially_rigid()
            raise LockedError(
                "With AXIAL=0 no member can change its length, but some would have to: the force would be infinite.",
                "Leave out AXIAL=0, or take away the strain or support movement that stretches them.",
            )
        if self._factorised(self.tangent)[1]:
            raise Indefinite
        return self._basic()[:, 0] if "N" in self.nodal.structure.family.forces else np.zeros(len(self.fixed))

    def _columns(self) -> Floats:
        return summed(self.springs.columns, self.forces, self.nodal.structure.unknowns)

    def _basic(self) -> Floats:
        return self.nodal.structure.by_member(self._columns()) + self.fixed

    def balanced(self) -> Equilibrium:
        structure, nodal = self.nodal.structure, self.nodal
        unknowns = [
            own[:, :, 0] for own in self.mesh.unknowns(self.condensed, self.displacements[:, None], self.on_parts)
        ]
        geometric_loads = [
            -np.einsum("mjk,mk->mj", weighed, elements.measured(SLOPE, own) + imperfection)
            for elements, own, weighed, imperfection in zip(
                self.mesh.groups, unknowns, self.weighed, self.imperfections
            )
        ]
        reactions = self._columns()[structure.first_reaction :]
        reactions[nodal.solid] = nodal.moved.T @ (
            self.condensed.matrix @ self.displacements + nodal.columns @ self.forces - self.loads
        )
        stage = stage_of(
            self.system,
            self.loading,
            self.mesh.groups,
            unknowns,
            geometric_loads,
            self._basic(),
            reactions,
            self.displacements,
            self.error,
        )
        is_last = [
            abs(self.strains(self.displacements)[place]) >= curve.displacements[-1]
            for place, curve in self.springs.curves.items()
        ]
        yielded = self.springs.columns[np.array(list(self.springs.curves), dtype=int)[np.array(is_last, dtype=bool)]]
        # These are large, and what follows has a use for the memory.
        del self.condensed, self.weighed, self._factors
        return Equilibrium(stage, self.error, self.springs.columns[self.is_inactive], yielded, self)


def stage_of(
    system: System,
    loading: Loading,
    groups: list[PElements],
    unknowns: list[Floats],
    geometric_loads: list[Floats],
    basic: Floats,
    reactions: Floats,
    displacements: Floats,
    error: float,
    is_loaded: bool = True,
) -> Stage:
    """Make a load case of the parts' unknowns, and of what the axial forces put on the measures of their slopes."""
    assert system.stiffness
    structure, family = system.structure, system.structure.family
    basic, geometric_end_forces, member_loads, soil = basic.copy(), np.zeros(structure.is_released.shape), [], []
    for elements, own, forces in zip(groups, unknowns, geometric_loads):
        if elements.action is None:
            geometric_end_forces[elements.members, :, elements.dofs[0]] = -np.einsum(
                "mjn,mj->mn", elements.measures[:, elements.rows[SLOPE]], forces
            )
            continue
        acting = {SLOPE: forces} | (
            {}
            if elements.foundation_modulus is None
            else {VALUE: -elements.foundation_modulus[:, None] * elements.measured(VALUE, own, is_loaded)}
        )
        is_hinged = structure.is_released[elements.members, :, elements.dofs[1]]
        basic[elements.members, family.basic(elements.action)] = np.where(
            ~is_hinged, elements.basic_forces(own, acting, is_loaded), 0.0
        )
        member_loads.append(elements.span_loads(SLOPE, forces))
        soil += [elements.span_loads(VALUE, acting[VALUE])] if elements.foundation_modulus is not None else []
    scale = max(largest(structure.by_column(basic, reactions) / structure.column_arms), loading.magnitude)
    bowed = MemberLoads.gathered(member_loads, structure.dofs_per_node)
    return Stage(
        loading,
        system.stiffness.sections,
        basic,
        reactions,
        np.where(system.undefined, np.nan, displacements + 0.0).reshape(structure.nodes, -1),
        np.ones(structure.members, dtype=bool),
        system.springs,
        scale * max(10 * DERIVED, 10 * error, AGREED if system.is_axially_rigid else 0.0),
        MemberLoads.gathered(soil, structure.dofs_per_node) if soil else None,
        geometric_loads=bowed if len(bowed.member) else None,
        geometric_end_forces=geometric_end_forces if geometric_end_forces.any() else None,
    )


def first_order(
    system: System,
    loading: Loading,
    nonlinearities: Nonlinearities | None = None,
    discontinuity: Discontinuity | None = None,
) -> Equilibrium:
    """Solve with only the prestress acting on the deflected shape. A member that has gone slack has lost that too."""
    structure = system.structure
    prestress = taut = prestress_of(structure)
    solver = SecondOrderSolver(
        system,
        loading,
        NonlinearOptions(1, nonlinearities or Nonlinearities()),
        [AxialForces(prestress)],
        discontinuity,
    )
    for _ in range(MOST_ROUNDS):
        solver.solve(AxialForces(taut))
        slack = (
            structure.by_member(
                summed(solver.springs.columns, np.where(solver.is_inactive, 1.0, 0.0), structure.unknowns)
            )[:, 0]
            > 0
        )
        if np.array_equal(taut, taut := np.where(~slack, prestress, 0.0)):
            break
    else:
        raise NotConverged
    found, imposed = solver.balanced(), np.zeros(structure.present.shape)
    if discontinuity:
        imposed[discontinuity.member] = structure.discontinuity(*discontinuity)
    return found._replace(stage=with_slips(found.stage, imposed))


def second_order(system: System, loading: Loading, options: NonlinearOptions, start: Floats) -> Equilibrium:
    """Solve with all the axial forces on the deflected shape, from these guesses at what the loads add to them."""
    prestress, guess = prestress_of(system.structure), start
    cut_for = AxialForces(prestress + start, loading)
    solver = SecondOrderSolver(system, loading, options, [cut_for])
    is_linear = not options.nonlinearities and system.structure.prestress is None
    if is_linear and not solver.nodal.dense and (plain := system.plain):
        guess = start if (better := solver.foreseen(cut_for, plain.inverse)) is None else better
    tried: list[tuple[Floats, Floats]] = []
    for count in range(MOST_ROUNDS):
        progress.tell(f"round {count + 1}")
        found = solver.solve(AxialForces(prestress + guess, loading))
        change, scale = largest(found - guess), max(largest(found + prestress), loading.magnitude)
        if change <= max(AGREED, 10 * solver.error) * scale:
            break
        # A very stiff member's force is a small difference of displacements, and settles only to their round-off.
        noise = 100 * np.finfo(float).eps * largest(solver.displacements) * largest(solver.springs.stiffness)
        if tried and largest(tried[-1][1]) / 2 < change <= min(noise, STALLED * scale):
            solver.error = max(solver.error, change / scale)
            break
        # Anderson's mixing: of the last few guesses, take the blend whose errors cancel best.
        tried = [*tried[-REMEMBERED:], (found, found - guess)]
        results, errors = (np.array(elements) for elements in zip(*tried))
        guess = (
            found - np.diff(results, axis=0).T @ np.linalg.lstsq(np.diff(errors, axis=0).T, errors[-1], rcond=1e-10)[0]
            if len(tried) > 1
            else found
        )
    else:
        raise NotConverged
    grown = (
        ratio(np.abs(found + prestress) - 2 * np.abs(start + prestress), solver.rigidity) * system.structure.lengths**2
    )
    if system.structure.family.bends and grown.max() > 4:
        # The pieces were cut for much smaller forces.
        return second_order(system, loading, options, found)
    result = solver.balanced()
    return result._replace(stage=with_slips(result.stage))
