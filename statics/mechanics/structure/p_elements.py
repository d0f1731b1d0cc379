"""Members as p-elements, for the analyses in which a cubic is not enough: buckling, second order and vibration.

A member's unknowns {u} are the displacements of its ends, then the slips in its joints, and then its interior modes:
the ways in which it can bend with both ends fixed. Each mode is scaled to a stiffness of 1, and does no work on the
other unknowns. The Legendre coefficients of its slope or its displacement (see `legendre_basis`) are

    {c} = [C]{u} + {c0}

where {c0} is what the member's own loads cause with every unknown at 0. So, with p_j for the polynomials,

    geometric stiffness   [kG] = [C]^T [integral of N p_j p_k] [C]     with the slope's [C]
    mass                  [m]  = [C]^T [integral of m p_j p_k] [C]     with the displacement's
    foundation            [kf] = k [C]^T[C]                            the same

The elastic part comes from the force method, so it is exact for any section, shear deformation and rigid ends.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, ratio
from statics.mechanics.structure.family import Action
from statics.mechanics.structure.legendre_basis import DISPLACEMENT, LegendreBasis, SimpleSpan
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Discontinuity
from statics.mechanics.structure.virtual_work import InternalForces, work_matrix

# The share by which a flexibility is raised, so that round-off cannot make it indefinite.
NUDGE = 1e-13


class _FixedEnds(NamedTuple):
    """A member with both ends fixed, from the force method with its basic forces as the redundants."""

    stiffness: Floats  # (members, basic, basic): [k]
    forces: Floats  # (members, basic): the fixed-end forces of its own loads
    carry_over: Floats  # (members, basic, coefficients): minus those of each coefficient's load
    modes: Floats  # (members, coefficients, interior modes)
    load_coefficients: Floats  # (members, coefficients): {c0}


class PElements:
    """Members with one basis, moving along one local axis. With no `action`, they stay straight, as bars do.

    Every array has a row for each member. `kinds` names what is expanded: SLOPE, DISPLACEMENT or both.
    """

    def __init__(
        self,
        loading: Loading,
        sections: Sections,
        basis: LegendreBasis,
        along: str,
        action: Action | None,
        kinds: tuple[str, ...],
        discontinuity: Discontinuity | None = None,
        foundation_modulus: Floats | None = None,
    ) -> None:
        self.structure, self.basis, self.members = loading.structure, basis, basis.members
        self.action, self.foundation_modulus = action, foundation_modulus
        # The local degrees of freedom of an end: its translation, and in bending its rotation.
        self.dofs = [self.structure.family.dofs.index(name) for name in (along, action and action.about) if name]
        self.end_unknowns = 2 * len(self.dofs)
        self.rows = {kind: slice(place * basis.size, (place + 1) * basis.size) for place, kind in enumerate(kinds)}
        spans = self._simple_spans(basis.x)
        # The coefficients of a straight member, under a unit value of each end's unknowns.
        chord = np.zeros((len(self.members), len(kinds) * basis.size, self.end_unknowns))
        chord[:, :, :: len(self.dofs)] = np.concatenate([span.shares for span in spans], axis=1)

        self.stiffness = np.zeros((len(self.members), self.end_unknowns, self.end_unknowns))  # [k] of {u}
        self.loads = np.zeros(self.stiffness.shape[:2])  # the equivalent loads on {u}
        self.coefficients, self.load_coefficients = chord, np.zeros(chord.shape[:2])  # [C] and {c0}
        self.has_slips = False
        if action:
            is_stiff = sections.rigidity[self.members, self.structure.family.actions.index(action)] > 0
            flexibility, deformations = self._virtual_work(action, loading, sections, spans, discontinuity)
            self._fixed = _fix_ends(flexibility, deformations, len(action.forces), is_stiff)
            self._add_deformation(action, loading, *self._joints(sections, is_stiff))

    def _simple_spans(self, x: Floats) -> list[SimpleSpan]:
        return [self.basis.simple_span(kind, x, bends=len(self.dofs) > 1) for kind in self.rows]

    def _virtual_work(
        self,
        action: Action,
        loading: Loading,
        sections: Sections,
        spans: list[SimpleSpan],
        discontinuity: Discontinuity | None,
    ) -> tuple[Floats, Floats]:
        """Return a simple span's flexibility, (members, systems, systems), and its deformations under its own loads.

        The force systems are the unit basic forces, and then the coefficients' loads.
        """
        basis, index = self.basis, self.structure.family.actions.index(action)
        shape = (len(self.members), 1, -1)
        compliance = sections.compliances(*(each.reshape(shape) for each in basis.at))[index]
        systems, weight = basis.unit_systems(action, basis.x, spans), basis.weight[:, None]
        own = {name: values.reshape(shape) for name, values in loading.simple_span(*basis.at).items()}
        initial = loading.initial_strains[self.members, index, None, None]
        flexibility = work_matrix(systems, compliance.strains(systems), weight)
        deformations = work_matrix(systems, compliance.strains(InternalForces.of(action, own), initial), weight)[..., 0]
        if discontinuity and discontinuity.quantity in (action.quantity, action.shear):
            # On a unit kink or shift, each system does the work of its own moment or shear there.
            x = np.minimum(discontinuity.x, basis.lengths)
            there = basis.unit_systems(action, x, self._simple_spans(x))
            forces = there.direct if discontinuity.quantity == action.quantity else there.shear
            assert forces is not None
            is_own = self.members == discontinuity.member
            deformations[is_own] += forces[is_own, :, 0]
        return flexibility, deformations

    def _joints(self, sections: Sections, is_stiff: Flags) -> tuple[Floats, Floats]:
        """Return how the members' ends follow the nodes and the slips, and the slips' stiffnesses.

        A released end has a slip with no stiffness, and a semi-rigid joint one with its spring's. A slip that only
        other members have gets a stiffness of 1, and moves nothing.
        """
        count = len(self.members)
        is_released = self.structure.is_released[self.members][:, :, self.dofs].reshape(count, -1)
        flexibility = sections.spring_flexibility(self.members)[:, :, self.dofs].reshape(count, -1)
        slips = (is_released | (flexibility > 0)) & is_stiff[:, None]
        used = np.flatnonzero(slips.any(axis=0))
        identity = np.broadcast_to(np.eye(self.end_unknowns), (count, self.end_unknowns, self.end_unknowns))
        follow = np.concatenate([identity, np.where(slips[:, None], identity, 0.0)[:, :, used]], axis=2)
        return follow, np.where(slips, ratio(1.0, flexibility), 1.0)[:, used]

    def _add_deformation(self, action: Action, loading: Loading, follow: Floats, springs: Floats) -> None:
        """Give straight members their stiffness [a]^T[k][a], their slips and their interior modes."""
        fixed, count = self._fixed, len(self.members)
        # [a], from the ends' displacements to the basic deformations: a stretch, or two rotations from the chord.
        compatibility = np.zeros((count, len(action.forces), self.end_unknowns))
        if action.about:
            compatibility[:, :, ::2] = np.array([[-1.0, 1.0], [1.0, -1.0]]) / self.basis.lengths[:, None]
            compatibility[:, :, 1::2] = np.diag([-1.0, 1.0])
        else:
            compatibility[:] = [-1.0, 1.0]
        self._basic_stiffness = fixed.stiffness @ compatibility @ follow
        first_mode, size = follow.shape[2], follow.shape[2] + fixed.modes.shape[2]
        self.has_slips = first_mode > self.end_unknowns

        self.stiffness = np.zeros((count, size, size))
        self.stiffness[:, :first_mode, :first_mode] = (compatibility @ follow).swapaxes(1, 2) @ self._basic_stiffness
        interior = np.arange(self.end_unknowns, size)
        self.stiffness[:, interior, interior] += np.hstack([springs, np.ones((count, size - first_mode))])

        on_ends = -np.einsum("ma,mao->mo", fixed.forces, compatibility)
        on_ends[:, :: len(self.dofs)] += loading.shares[self.members, :, self.dofs[0]]
        self.loads = np.zeros((count, size))
        self.loads[:, :first_mode] = np.einsum("mo,mon->mn", on_ends, follow)

        of_ends = self.coefficients + fixed.carry_over.swapaxes(1, 2) @ compatibility
        self.coefficients = np.concatenate([of_ends @ follow, fixed.modes], axis=2)
        self.load_coefficients = fixed.load_coefficients

    def matrix(self, kind: str, gram: Floats) -> Floats:
        """Return [C]^T[gram][C], (members, unknowns, unknowns)."""
        coefficients = self.coefficients[:, self.rows[kind]]
        return coefficients.swapaxes(1, 2) @ gram @ coefficients

    def elastic_stiffness(self) -> Floats:
        """Return [k] + [kf], (members, unknowns, unknowns)."""
        if self.foundation_modulus is None:
            return self.stiffness
        coefficients = self.coefficients[:, self.rows[DISPLACEMENT]]
        return self.stiffness + self.foundation_modulus[:, None, None] * coefficients.swapaxes(1, 2) @ coefficients

    def expansion(self, kind: str, unknowns: Floats, is_loaded: bool = True) -> Floats:
        """Return {c}, (members, coefficients), from {u}, (members, unknowns). A mode shape has no loads, so no {c0}."""
        found = np.einsum("mjn,mn->mj", self.coefficients[:, self.rows[kind]], unknowns)
        return found + self.load_coefficients[:, self.rows[kind]] if is_loaded else found

    def equivalent_loads(self, kind: str, load: Floats) -> Floats:
        """Return [C]^T{q}, (members, unknowns), for a load with the coefficients {q}."""
        return np.einsum("mjn,mj->mn", self.coefficients[:, self.rows[kind]], load)

    def soil_pressure(self, unknowns: Floats, is_loaded: bool = True) -> Floats:
        """Return the coefficients of Winkler's pressure, -k y."""
        assert self.foundation_modulus is not None
        return -self.foundation_modulus[:, None] * self.expansion(DISPLACEMENT, unknowns, is_loaded)

    def basic_forces(self, unknowns: Floats, loads: dict[str, Floats], is_loaded: bool = True) -> Floats:
        """Return {S} = [k][a]{u} + the fixed-end forces, (members, basic). `loads` has coefficients, by kind."""
        basic = np.einsum("man,mn->ma", self._basic_stiffness, unknowns[:, : self._basic_stiffness.shape[2]])
        if is_loaded:
            basic += self._fixed.forces
        for kind, load in loads.items():
            basic -= np.einsum("maj,mj->ma", self._fixed.carry_over[:, :, self.rows[kind]], load)
        return basic

    def unit_moments(self, x: Floats) -> Floats:
        """Return the moments at points (members, points) under each force system: (members, systems, points)."""
        assert self.action
        return self.basis.unit_systems(self.action, x, self._simple_spans(x)).direct

    def fixed_ended(self) -> tuple[Floats, Floats, Floats]:
        """Return what the members' own loads cause: the fixed-end forces, {c0}, and the equivalent loads on {u}."""
        return self._fixed.forces, self.load_coefficients, self.loads

    def kinked(self, deformations: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the same for deformations of the simple spans, (members, systems), such as those of plastic hinges."""
        at_ends, inside = np.split(deformations, [self._fixed.forces.shape[1]], axis=1)
        loads = np.zeros(self.loads.shape)
        loads[:, : self._basic_stiffness.shape[2]] = np.einsum("man,ma->mn", self._basic_stiffness, at_ends)
        forces = -np.einsum("mab,mb->ma", self._fixed.stiffness, at_ends)
        return forces, inside - np.einsum("maj,ma->mj", self._fixed.carry_over, at_ends), loads

    def member_loads(self, kind: str, load: Floats) -> MemberLoads:
        """Return a load with these coefficients as ordinary member loads."""
        return self.basis.member_loads(kind, load, self.dofs[0])

    @cached_property
    def transformation(self) -> Floats:
        """[T], from the two nodes' global displacements to the ends' unknowns: (members, end unknowns, 2 dofs)."""
        signs = np.array([1.0, self.action.sign if self.action else 1.0][: len(self.dofs)])
        axes = self.structure.rotation[self.members][:, self.dofs] * signs[:, None]
        blocks = np.zeros((len(axes), 2, axes.shape[1], 2, axes.shape[2]))
        blocks[:, 0, :, 0] = blocks[:, 1, :, 1] = axes
        return blocks.reshape(len(axes), self.end_unknowns, -1)


def _fix_ends(flexibility: Floats, deformations: Floats, basic: int, is_stiff: Flags) -> _FixedEnds:
    """Condense the first `basic` force systems out of a simple span's flexibility [F].

    With b for those and c for the rest, [k] = [Fbb]^-1, and the fixed member has the flexibility [Fcc] - [Fcb][k][Fbc].
    The columns of its Cholesky factor are the interior modes. A member with no rigidity has none of these.
    """
    stiff = is_stiff[:, None, None]
    flexibility[~is_stiff], deformations[~is_stiff] = 0, 0
    stiffness = np.where(stiff, np.linalg.inv(np.where(stiff, flexibility[:, :basic, :basic], np.eye(basic))), 0.0)
    carry_over = stiffness @ flexibility[:, :basic, basic:]
    interior = flexibility[:, basic:, basic:] - flexibility[:, basic:, :basic] @ carry_over
    sizes = np.einsum("mjj->mj", flexibility[:, basic:, basic:])
    nudges = np.where(is_stiff[:, None], NUDGE * (sizes + NUDGE * sizes.max(axis=1, keepdims=True)), 1.0)
    modes = np.where(stiff, np.linalg.cholesky(interior + nudges[:, :, None] * np.eye(sizes.shape[1])), 0.0)
    at_ends = deformations[:, :basic]
    return _FixedEnds(
        stiffness,
        -np.einsum("mab,mb->ma", stiffness, at_ends),
        carry_over,
        modes,
        deformations[:, basic:] - np.einsum("maj,ma->mj", carry_over, at_ends),
    )
