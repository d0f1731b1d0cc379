"""The inside of members, for the analyses in which a cubic is not enough: buckling, second order and vibration.

Each member is cut into sub-elements. On each piece its slope, or its displacement, is measured against Legendre
polynomials, and each such measure is the work of a set of loads, so the force method gives it exactly. An axial force
then acts on the measures of the slope, and a mass or a foundation on those of the displacement.

A member's unknowns are the displacements of its ends, the slips in its joints, and the ways in which it can bend with
both ends held. Those last are scaled to have a stiffness of 1, and do no work on the others.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import legder, legval

from statics.mechanics.numerics.arrays import Floats, distinct, places, ratio
from statics.mechanics.structure.family import Action
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import DEGREE, MemberLoads, legendre, legendre_integrals
from statics.mechanics.structure.quadrature import TAPERED, Pieces, Places, pieces
from statics.mechanics.structure.sections import Sections, shape_functions
from statics.mechanics.structure.structure import Discontinuity

SLOPE, VALUE = "slope", "value"
TERMS = DEGREE + 1
# A piece holds no more than this many radians of a wave, which keeps even a shear right to six figures.
PHASE = 2.0
# Where a shape dies away from the ends, as in a tie, each piece is this many times as long as the one before.
GROWTH = 2.5
# The share by which a flexibility is raised, so that round-off cannot make it indefinite.
NUDGE = 1e-13
# The working arrays of this many members of one piece stay in the cache. But each group costs a pass over all nodes.
GROUP, MOST_GROUPS = 3000, 16


def subdivided(cut: Pieces, waves: Floats, decays: Floats) -> Pieces:
    """Cut pieces finely enough for each member's wave number, and near their ends for its rate of decay."""
    length = cut.end - cut.start
    counts = np.ceil(waves[cut.member] * length / PHASE).astype(int)
    piece, place = places(np.maximum(counts - 1, 0))
    member, x = [cut.member[piece]], [cut.start[piece] + (place + 1) / counts[piece] * length[piece]]
    reach = decays[cut.member] * length / PHASE
    piece, place = places(np.ceil(np.log(np.maximum(reach / 2.5, 1)) / np.log(GROWTH)).astype(int))
    offset = length[piece] / reach[piece] * GROWTH**place
    halved = np.flatnonzero((reach > 1) & (reach <= 2.5))
    member += [cut.member[piece], cut.member[piece], cut.member[halved], cut.member]
    x += [cut.start[piece] + offset, cut.end[piece] - offset, cut.start[halved] + length[halved] / 2, cut.start]
    lengths = np.zeros(len(waves))
    lengths[cut.member] = cut.end
    return pieces(lengths, distinct(cut.member, len(waves)), Places(np.concatenate(member), np.concatenate(x)))


def sampled(cut: Pieces, sections: Sections) -> Pieces:
    """Return the pieces, cut again at the breaks in the sections that they pass over."""
    if sections.corners is sections.breaks:
        return cut
    lengths = sections.structure.lengths
    return pieces(lengths, distinct(cut.member, len(lengths)), Places(cut.member, cut.start), sections.breaks)


def alike_groups(cut: Pieces, sections: Sections) -> Iterator[Pieces]:
    """Group the members that have the same number of pieces, and of samples."""
    counts, finer = (np.bincount(each.member)[cut.member] for each in (cut, sampled(cut, sections)))
    for count in np.flatnonzero(np.bincount(counts)):
        for samples in np.flatnonzero(np.bincount(finer[counts == count])):
            own = np.flatnonzero((counts == count) & (finer == samples)).reshape(-1, count)
            for some in np.array_split(own, min(1 + len(own) * int(count * samples) // GROUP, MOST_GROUPS, len(own))):
                yield Pieces(*(part[some.ravel()] for part in cut))


class PElements:
    """Some members, each of as many pieces, moving along one local direction. With no `action`, they stay straight.

    Arrays have a row for each member. The unknowns are `outer` at the nodes, then the slips, then the inner shapes.
    """

    def __init__(
        self,
        loading: Loading,
        sections: Sections,
        cut: Pieces,
        along: str,
        action: Action | None,
        kinds: tuple[str, ...],
        discontinuity: Discontinuity | None = None,
    ) -> None:
        structure = self.structure = loading.structure
        family, self.action, self.cut = structure.family, action, cut
        self.has_slips = False
        self.foundation_modulus: Floats | None = None  # the stiffness of each member's foundation
        self.members = members = distinct(cut.member, structure.members)
        self.lengths, count = structure.lengths[members, None], len(members)
        self.start, self.end = cut.start.reshape(count, -1), cut.end.reshape(count, -1)
        samples = (sampled(cut, sections) if action else cut).whole(structure.members, TAPERED)
        self.at, self.x, self.weight = (
            (samples.member, samples.x),
            samples.x.reshape(count, -1),
            samples.weight.reshape(count, -1),
        )
        self.dofs = [family.dofs.index(name) for name in (along, action.about if action else "") if name]
        self.signs = np.array([1.0, action.sign if action else 1.0][: len(self.dofs)])
        self.outer = 2 * len(self.dofs)
        self.polynomials = self.polynomials_at(self.x)
        fields = [self._fields(kind, self.x) for kind in kinds]
        forces, shears, chords = (np.concatenate(parts, axis=1) for parts in zip(*fields))
        self.rows = {
            kind: slice(place * fields[0][0].shape[1], (place + 1) * fields[0][0].shape[1])
            for place, kind in enumerate(kinds)
        }
        on_ends = np.zeros((count, chords.shape[1], self.outer))
        on_ends[:, :, :: len(self.dofs)] = chords
        if action is None:
            self.stiffness, self.loads = np.zeros((count, self.outer, self.outer)), np.zeros((count, self.outer))
            self.measures, self.offsets = on_ends, np.zeros(on_ends.shape[:2])
        else:
            self._deform(loading, sections, forces, shears, on_ends, kinds, discontinuity)

    def polynomials_at(self, x: Floats) -> Floats:
        """Return each measure's polynomial at these points, scaled so that its square has an integral of 1."""
        point = x[:, None]
        is_inside = (point >= self.start[:, :, None]) & (
            (point < self.end[:, :, None]) | (self.end == self.lengths)[:, :, None]
        )
        return self._stacked(np.where(is_inside, legendre(self._across(x)), 0.0))

    def _across(self, x: Floats) -> Floats:
        """Return the points' places across each piece, from -1 to 1. Samples on whole pieces are the same in all."""
        start, end = self.start, self.end
        if x is self.x and x.shape[1] == TAPERED * start.shape[1]:
            start = np.arange(start.shape[1])[None]
            end = start + 1
            x = Pieces(0 * start[0], start[0], end[0]).whole(1, TAPERED).x[None]
        return np.clip((2 * x[:, None] - (start + end)[:, :, None]) / (end - start)[:, :, None], -1, 1)

    def _stacked(self, values: Floats) -> Floats:
        """Turn (terms, members, pieces, points) into (members, measures, points)."""
        scaled = np.moveaxis(values, 0, 2) * self.scales[:, :, :, None]
        return scaled.reshape(len(self.members), -1, values.shape[3])

    @property
    def scales(self) -> Floats:
        return np.sqrt((2 * np.arange(TERMS) + 1) / (self.end - self.start)[:, :, None])

    def _fields(self, kind: str, x: Floats) -> tuple[Floats, Floats, Floats]:
        """Return a simple span's force and shear at these points under each measure's loads, and its ends' shares."""
        half, middle = (self.end - self.start)[:, :, None] / 2, (self.end + self.start)[:, :, None] / 2
        point, lengths = np.hstack([x, self.lengths])[:, None], self.lengths[:, :, None]
        once, twice = legendre_integrals(np.pad(self._across(x), ((0, 0), (0, 0), (0, 1)), constant_values=1))
        total = self._stacked(once * half)
        if kind == SLOPE:
            mean = total[:, :, -1:] / lengths
            polynomials = self.polynomials if x is self.x else self.polynomials_at(x)
            return mean * x[:, None] - total[:, :, :-1], mean - polynomials, mean * [-1, 1]
        moment = self._stacked(twice * half**2 + once * half * np.maximum(point - middle - half, 0))
        share = moment[:, :, -1:] / lengths
        shear, shares = total[:, :, :-1] - share, np.concatenate([share, total[:, :, -1:] - share], axis=2)
        return (moment[:, :, :-1] - share * x[:, None] if len(self.dofs) > 1 else -shear), shear, shares

    def _deform(
        self,
        loading: Loading,
        sections: Sections,
        forces: Floats,
        shears: Floats,
        on_ends: Floats,
        kinds: tuple[str, ...],
        discontinuity: Discontinuity | None,
    ) -> None:
        action, count, shape = self.action, len(self.members), self.x.shape
        assert action
        index, basic = self.structure.family.actions.index(action), len(action.forces)
        fraction = self.x / self.lengths
        own = np.stack([each.reshape(shape) for each in shape_functions(action, fraction.ravel())], axis=1)
        forces = np.concatenate([own, forces], axis=1)
        span = loading.simple_span(*self.at)
        compliance = ratio(1.0, sections.at(*self.at)[:, index]).reshape(shape)
        strain = span[action.quantity].reshape(shape) * compliance + np.where(
            sections.flexible(*self.at), loading.initial_strains[self.at[0], index], 0.0
        ).reshape(shape)
        weighed = forces * self.weight[:, None]
        flexibility, free = (
            (weighed * compliance[:, None]) @ forces.transpose(0, 2, 1),
            np.einsum("mjq,mq->mj", weighed, strain),
        )
        slopes = np.array([[-1.0], [1.0]]) / self.lengths[:, None]
        if action.about and sections.shear_flexibility is not None:
            shears = np.concatenate([np.broadcast_to(slopes, own.shape), shears], axis=1)
            weighed = shears * (self.weight * sections.shear_at(*self.at)[:, index].reshape(shape))[:, None]
            flexibility += weighed @ shears.transpose(0, 2, 1)
            free += np.einsum("mjq,mq->mj", weighed, span[action.shear].reshape(shape))
        if (
            discontinuity
            and discontinuity.quantity in (action.quantity, action.shear)
            and discontinuity.member in self.members
        ):
            here, x = (
                np.searchsorted(self.members, discontinuity.member),
                np.minimum(np.full((count, 1), discontinuity.x), self.lengths),
            )
            is_kink = discontinuity.quantity == action.quantity
            free[here, :basic] += (
                np.ravel(shape_functions(action, (x / self.lengths)[here])) if is_kink else slopes[here, :, 0]
            )
            free[here, basic:] += np.concatenate([self._fields(kind, x)[not is_kink][here, :, 0] for kind in kinds])
        is_stiff = sections.rigidity[self.members, index] > 0
        flexibility[~is_stiff], free[~is_stiff] = 0, 0
        held = np.where(
            is_stiff[:, None, None],
            np.linalg.inv(np.where(is_stiff[:, None, None], flexibility[:, :basic, :basic], np.eye(basic))),
            0.0,
        )
        self.carry = held @ flexibility[:, :basic, basic:]
        inner = flexibility[:, basic:, basic:] - flexibility[:, basic:, :basic] @ self.carry
        sizes = np.einsum("mjj->mj", flexibility[:, basic:, basic:])
        floor = NUDGE * (sizes + NUDGE * sizes.max(axis=1, keepdims=True)) + ~is_stiff[:, None]
        shapes = np.where(
            is_stiff[:, None, None], np.linalg.cholesky(inner + floor[:, :, None] * np.eye(len(floor.T))), 0.0
        )

        joined, springs = self._joints(sections, is_stiff)
        strains = np.zeros((count, basic, self.outer))
        if action.about:
            strains[:, :, ::2], strains[:, :, 1::2] = slopes * [1, -1], np.diag([-1.0, 1.0])
        else:
            strains[:] = [-1.0, 1.0]
        self.bending, self.locked = held @ strains @ joined, -np.einsum("mab,mb->ma", held, free[:, :basic])
        first, size = joined.shape[2], joined.shape[2] + shapes.shape[2]
        self.has_slips = first > self.outer
        self.stiffness, self.loads = np.zeros((count, size, size)), np.zeros((count, size))
        self.stiffness[:, :first, :first] = (strains @ joined).transpose(0, 2, 1) @ self.bending
        self.stiffness[:, np.arange(self.outer, size), np.arange(self.outer, size)] += np.hstack(
            [springs, np.ones(floor.shape)]
        )
        on_joints = -np.einsum("ma,mao->mo", self.locked, strains)
        on_joints[:, :: len(self.dofs)] += loading.shares[self.members, :, self.dofs[0]]
        self.loads[:, :first] = np.einsum("mo,mon->mn", on_joints, joined)
        self.measures = np.concatenate([(on_ends + self.carry.transpose(0, 2, 1) @ strains) @ joined, shapes], axis=2)
        self.offsets = free[:, basic:] - np.einsum("maj,ma->mj", self.carry, free[:, :basic])

    def _joints(self, sections: Sections, is_stiff: Floats) -> tuple[Floats, Floats]:
        """Return how the members' ends follow the nodes and the slips, and each slip's stiffness, or 1 for none."""
        count = len(self.members)
        is_released = self.structure.is_released[self.members][:, :, self.dofs].reshape(count, -1)
        compliance = np.zeros(is_released.shape)
        if sections.joint_flexibility is not None:
            compliance = sections.joint_flexibility[self.members][:, :, self.dofs].reshape(count, -1)
        slips = (is_released | (compliance > 0)) & is_stiff[:, None]
        used = np.flatnonzero(slips.any(axis=0))
        same = np.broadcast_to(np.eye(self.outer), (count, self.outer, self.outer))
        joined = np.concatenate([same, np.where(slips[:, None], same, 0.0)[:, :, used]], axis=2)
        return joined, np.where(slips, ratio(1.0, compliance), 1.0)[:, used]

    def weighed(self, density: Floats) -> Floats:
        """Return the integral of a density, given at the samples, times each pair of polynomials."""
        return (self.polynomials * (self.weight * density.reshape(self.x.shape))[:, None]) @ self.polynomials.transpose(
            0, 2, 1
        )

    def matrix(self, kind: str, weighed: Floats) -> Floats:
        """Return what `weighed` measures of one kind add to the members' matrices."""
        measures = self.measures[:, self.rows[kind]]
        return measures.transpose(0, 2, 1) @ weighed @ measures

    def measured(self, kind: str, unknowns: Floats, is_loaded: bool = True) -> Floats:
        rows = self.rows[kind]
        return np.einsum("mjn,mn->mj", self.measures[:, rows], unknowns) + self.offsets[:, rows] * is_loaded

    def basic_forces(self, unknowns: Floats, forces: dict[str, Floats], is_loaded: bool = True) -> Floats:
        """Return the members' basic forces, given their unknowns and the forces that go with their measures."""
        basic = np.einsum("man,mn->ma", self.bending, unknowns[:, : self.bending.shape[2]]) + self.locked * is_loaded
        for kind, values in forces.items():
            basic -= np.einsum("maj,mj->ma", self.carry[:, :, self.rows[kind]], values)
        return basic

    def span_loads(self, kind: str, forces: Floats) -> MemberLoads:
        """Return the loads that these forces on the measures stand for."""
        terms = (forces.reshape(self.scales.shape) * self.scales).reshape(-1, TERMS)
        (member, start, end), dofs_per_node, groups = self.cut, self.structure.dofs_per_node, []
        vector = np.eye(dofs_per_node)[[self.dofs[0]] * len(member)]
        if kind == SLOPE:
            for x, value in ((start, -legval(-1.0, terms.T)), (end, legval(1.0, terms.T))):
                groups.append(MemberLoads(member, vector, value, value, x, x))
            terms = np.pad(-2 * legder(terms, axis=1) / (end - start)[:, None], ((0, 0), (0, 1)))
        groups.append(
            MemberLoads(member, vector, terms[:, 0] - terms[:, 1], terms[:, 0] + terms[:, 1], start, end, terms[:, 2:])
        )
        return MemberLoads.gathered(groups, dofs_per_node)

    @cached_property
    def turning(self) -> Floats:
        """The outer unknowns in the global directions of the two nodes: (members, outer, 2 width)."""
        axes = self.structure.rotation[self.members][:, self.dofs] * self.signs[:, None]
        turning = np.zeros((len(axes), 2, axes.shape[1], 2, axes.shape[2]))
        turning[:, 0, :, 0] = turning[:, 1, :, 1] = axes
        return turning.reshape(len(axes), self.outer, -1)
