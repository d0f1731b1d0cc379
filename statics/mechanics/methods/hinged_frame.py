"""A plane frame with plastic deformations in it, solved for given axial forces. It is linear while those stay fixed.

A plastic hinge is a kink in its member's p-element, anywhere along it. With {d} for the moments at the hinge under the
element's unit force systems, a unit kink deforms the simple span by {d}, and the moment there is {d}^T{forces}.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.plastic_problem import PlasticProblem, YieldChecks
from statics.mechanics.numerics.arrays import Floats, Ints, places, summed
from statics.mechanics.results.tangent import NonlinearOptions, TangentSolver
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.nonlinear_springs import penalty_factor
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces
from statics.mechanics.structure.legendre_basis import SLOPE
from statics.mechanics.structure.p_elements import PElements
from statics.mechanics.structure.quadrature import Places

# Members that keep their length are this many times as stiff along it as any other part.
RIGID = 1e6


class FrameState(NamedTuple):
    displacements: Floats  # (equations,)
    axial: Floats  # (members,): the basic N
    forces: Floats  # (checks,)


class _Kinks(NamedTuple):
    """The checks on one group of elements."""

    checks: Ints
    rows: Ints  # of their members in the group
    moments: Floats  # (checks, force systems): {d}, with each check's sign


class HingedFrame:
    def __init__(self, system: System, plastic: PlasticProblem, checks: YieldChecks, greatest_axial: Floats) -> None:
        """The members are divided finely enough for `greatest_axial`, (members,)."""
        assert system.stiffness
        structure = self.structure = system.structure
        self.loadings, self.checks = (plastic.dead, plastic.live), checks
        loaded = np.unique(np.concatenate([each.member_loads.member for each in self.loadings]))
        # A kink inside a sub-element is rounded off a little, so those that may hold one are short.
        eighths = Places(loaded.repeat(7), np.outer(structure.lengths[loaded], np.arange(1, 8) / 8).ravel())
        breaks = [*(each.member_loads.breaks for each in self.loadings), *[eighths] * bool(greatest_axial.any())]
        axial = [AxialForces(greatest_axial)]
        self.solvers = [TangentSolver(system, each, NonlinearOptions(), axial, breaks=breaks) for each in self.loadings]
        self.mesh, springs = self.solvers[0].mesh, self.solvers[0].springs
        self.springs = springs.stiffness * np.where(
            springs.is_rigid, max(1.0, RIGID / penalty_factor(system.stiffness)), 1.0
        )
        self.is_bar = springs.columns < structure.first_reaction
        self.bars = structure.owners[0][springs.columns[self.is_bar]]
        self.has_axial = "N" in structure.family.forces
        self.stretches = checks.shapes(structure)[:, 0] * self.has_axial
        self.on_spans = np.array([checks.under(each, np.zeros(structure.present.shape)) for each in self.loadings])
        self.kinks = [self._kinks(elements) for elements in self.mesh.groups]
        self._at_nodes = self.mesh.nodal.of_springs(self.springs)
        self.bend_with(AxialForces(np.zeros(structure.members)))

    def _kinks(self, elements: PElements) -> _Kinks:
        own = np.flatnonzero(np.isin(self.checks.member, elements.members) & self.checks.is_moment)
        sections, which = np.unique(self.checks.member[own] + 1j * self.checks.x[own], return_inverse=True)
        row, place = places(
            np.bincount(np.searchsorted(elements.members, sections.real), minlength=len(elements.members))
        )
        x = np.zeros((len(elements.members), place.max(initial=0) + 1))
        x[row, place] = sections.imag
        return _Kinks(own, row[which], elements.unit_moments(x)[row, :, place][which] * self.checks.sign[own, None])

    def bend_with(self, axial: AxialForces) -> None:
        """Let these axial forces act on the deflected shape from now on."""
        groups = self.mesh.groups
        self._axial = axial
        self._condensed = self.mesh.condensed(
            [each.elastic_stiffness() + axial.geometric_stiffness(each) for each in groups]
        )
        self._stiffness = self._condensed.matrix + self._at_nodes
        self._solve, negatives = self.mesh.nodal.factorised(self._stiffness)
        if negatives or self._condensed.negatives:
            raise Indefinite

    def solved(self, factors: Floats, plastic: Floats) -> FrameState:
        """Return the state under the dead and live loads times `factors`, and each check's plastic deformation."""
        nodal, members = self.mesh.nodal, self.structure.members
        yielded = np.flatnonzero(plastic)
        parts = [solver.along_members() for solver in self.solvers]
        gaps, fixed, loads, moved = (factors @ np.array(each) for each in zip(*parts))
        gaps[self.is_bar] += summed(self.checks.member[yielded], (self.stretches * plastic)[yielded], members)[
            self.bars
        ]
        on_elements, held = [], []
        for place, (elements, kinks) in enumerate(zip(self.mesh.groups, self.kinks)):
            own, size = np.flatnonzero(plastic[kinks.checks]), len(elements.members)
            kinked = elements.kinked(
                summed(kinks.rows[own], kinks.moments[own] * plastic[kinks.checks[own], None], size)
            )
            loaded = [solver.mesh.groups[place].fixed_ended() for solver in self.solvers]
            ends, slope, load = (
                each + factors[0] * dead + factors[1] * live for each, dead, live in zip(kinked, *loaded)
            )
            on_elements.append(
                (load + elements.equivalent_loads(SLOPE, self._axial.couples(elements, slope)))[:, :, None]
            )
            held.append((ends, slope))
        applied = loads + self.mesh.at_nodes(self._condensed, on_elements)[:, 0]
        free = nodal.free_basis.T @ (applied + nodal.columns @ (self.springs * gaps) - self._stiffness @ moved)
        displacements = moved + nodal.free_basis @ self._solve(free[:, None])[:, 0]
        pulls = self.springs * (nodal.columns.T @ displacements - gaps)
        # Beside very stiff members, round-off in [K] acts as springs to the ground. One correction takes that out.
        unbalanced = applied - self._condensed.matrix @ displacements - nodal.columns @ pulls
        correction = nodal.free_basis @ self._solve((nodal.free_basis.T @ unbalanced)[:, None])[:, 0]
        displacements, pulls = displacements + correction, pulls + self.springs * (nodal.columns.T @ correction)
        axial = (summed(self.bars, pulls[self.is_bar], members) + fixed) * self.has_axial
        forces = factors @ self.on_spans + self.stretches * axial[self.checks.member]
        unknowns = self.mesh.unknowns(self._condensed, displacements[:, None], on_elements)
        for elements, kinks, each, (ends, slope) in zip(self.mesh.groups, self.kinks, unknowns, held):
            couples = self._axial.couples(elements, slope + elements.expansion(SLOPE, each[:, :, 0], is_loaded=False))
            moments = ends + elements.basic_forces(each[:, :, 0], {SLOPE: couples}, is_loaded=False)
            forces[kinks.checks] += np.einsum("cs,cs->c", kinks.moments, np.hstack([moments, couples])[kinks.rows])
        return FrameState(displacements, axial, forces)
