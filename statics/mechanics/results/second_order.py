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
from statics.mechanics.solving.condensation import Condensed, Indefinite, Nodal, Refined
from statics.mechanics.solving.constrained import LockedError
from statics.mechanics.solving.newton import Unsettled, settle
from statics.mechanics.solving.nonlinear_springs import OneWay, laws_of
from statics.mechanics.solving.response import lengths_not_kept
from statics.mechanics.solving.subdivision import Axial, bending_parts, elastic, geometric, least_rigidity, prestress_of
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import SpanLoads
from statics.mechanics.structure.p_elements import SLOPE, VALUE, Part
from statics.mechanics.structure.structure import Break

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
class Options:
    order: int = 1
    one_way: OneWay = field(default_factory=OneWay)
    sway: tuple[float, float] = (0.0, 0.0)  # the lean along X and along Z that the structure has before it is loaded
    bows: Floats | None = None  # (members, 3): the height of a half sine wave along each local axis


class Balanced(NamedTuple):
    stage: Stage
    error: float
    idle: Ints  # the columns of [A] that have gone slack or lifted
    yielded: Ints  # the soil springs that are beyond their last point
    solver: Solver | None = None


class Solver:
    """One structure under one set of loads, to be solved for any axial forces that act on its deflected shape."""

    def __init__(
        self, system: System, loading: Loading, options: Options, axial: list[Axial], broken: Break | None = None
    ) -> None:
        assert system.stiffness
        self.system, self.loading, self.options, self.broken = system, loading, options, broken
        structure, self.sections = system.structure, system.stiffness.sections
        self.laws = laws_of(system.stiffness, options.one_way)
        self.nodal = Nodal(system.stiffness, system.loose, self.laws)
        self.refined = Refined(self.nodal, list(bending_parts(loading, self.sections, axial, broken)))
        self.imperfections, family = [self._imperfection(part) for part in self.refined.parts], structure.family
        self.is_straight = np.array([not action.about for action in family.actions for _ in action.forces])
        self.free = structure.by_column(loading.member_deformation(self.sections), -loading.movements)[
            self.laws.columns
        ]
        if broken and broken.quantity in ("N", "T"):
            self.free += self.laws.columns == structure.column[broken.member, family.forces.index(broken.quantity)]
        self.fixed = (loading.released + structure.by_member(loading.locked_forces(self.sections))) * self.is_straight
        along = np.isin(family.directions, [action.along for action in family.actions if not action.about])
        shares = loading.shares * along - np.einsum("mbew,mb->mew", structure.local_blocks(), self.fixed)
        self.joints = (loading.joints + structure.to_joints(shares)).ravel()
        self.moves = self.nodal.moved @ loading.movements[self.nodal.solid]
        self._factors: tuple[Floats, factors.Solve, int] | None = None
        self._factorised_for = np.full(structure.members, np.inf)
        self.rigidity = least_rigidity(self.sections)[:, -max(1, len(family.bendings)) :].min(axis=1)

    def excess(self, moves: Floats) -> Floats:
        return self.loads - self.condensed.matrix @ moves - self.nodal.columns @ self.laws.forces(self.strains(moves))

    def strains(self, moves: Floats) -> Floats:
        return self.nodal.columns.T @ moves - self.free

    def _factorised(self, slopes: Floats) -> tuple[factors.Solve, int]:
        if self._factors is None or not np.array_equal(slopes, self._factors[0]):
            self._factors = slopes, *self.nodal.factorised(self.condensed.matrix + self.nodal.of_laws(slopes))
        return self._factors[1:]

    def solver(self, moves: Floats) -> factors.Solve:
        # On the way, with much that is slack, the axial forces may be too much for what is left.
        for slopes in (self.laws.tangent(self.strains(moves)), self.laws.stiffness):
            solve, negatives = self._factorised(slopes)
            if not negatives:
                return solve
        raise Indefinite

    def _imperfection(self, part: Part) -> Floats:
        """Return the measures of the slope that the members have before they are loaded."""
        structure, axis = part.structure, "xyz".index(part.structure.family.directions[part.directions[0]][1])
        axes = structure.local_axes[part.members]
        slope = (axes[:, 0, 1] * (axes[:, axis, ::2] @ self.options.sway))[:, None] + 0 * part.x
        if self.options.bows is not None:
            slope = slope + self.options.bows[part.members, axis, None] * np.pi / part.lengths * np.cos(
                np.pi * part.x / part.lengths
            )
        return np.einsum("mjq,mq->mj", part.polynomials, slope * part.weight)

    def _is_close(self, forces: Floats) -> bool:
        """A slender member's change is judged beside its own force, since that is all the stiffness that it has."""
        structure = self.system.structure
        sizes = np.abs(forces) + structure.family.bends * self.rigidity / structure.lengths**2
        return bool((np.abs(forces - self._factorised_for) <= CLOSE * np.minimum(sizes, largest(forces))).all())

    def prepare(self, axial: Axial) -> None:
        if not self._is_close(axial.basic):
            self._factors, self._factorised_for = None, axial.basic
        matrices, self.on_parts, self.weighed = [], [], []
        for part, imperfection in zip(self.refined.parts, self.imperfections):
            rows, weighed = part.rows[SLOPE], geometric(part, axial)
            forces = np.einsum("mjk,mk->mj", weighed, part.offsets[:, rows] + imperfection)
            loads = part.loads - np.einsum("mjn,mj->mn", part.measures[:, rows], forces)
            if part.bed is not None:
                loads -= part.bed[:, None] * np.einsum(
                    "mjn,mj->mn", part.measures[:, part.rows[VALUE]], part.offsets[:, part.rows[VALUE]]
                )
            matrices.append(elastic(part) + part.matrix(SLOPE, weighed))
            self.on_parts.append(loads[:, :, None])
            self.weighed.append(weighed)
        self.condensed: Condensed = self.refined.condensed(matrices)
        if self.condensed.negatives:
            raise Indefinite
        self.loads = self.joints + self.refined.at_nodes(self.condensed, self.on_parts)[:, 0]

    def foreseen(self, axial: Axial, inverse: factors.Solve) -> Floats | None:
        """Return nearly what `solve` would, from the inverse of the linear [K], or None if that is too far out."""
        self.prepare(axial)
        moves, spread, gain = self.moves, self.nodal.spread, np.inf
        for _ in range(FORESIGHT):
            excess = spread.T @ self.excess(moves)
            step = inverse(excess[:, None])[:, 0]
            moves, before, gain = moves + spread @ step, gain, float(step @ excess)
            if gain > before / 10:
                return None
        self.moves, self.forces = moves, self.laws.forces(self.strains(moves))
        return self._basic()[:, 0]

    def solve(self, axial: Axial) -> Floats:
        """Solve with these axial forces on the deflected shape. Return the basic axial forces that come of it."""
        self.prepare(axial)
        for _ in range(MOST_ROUNDS):
            self.moves, self.error = settle(self, self.moves)
            strains = self.strains(self.moves)
            self.forces, before = self.laws.forces(strains), self.laws.pull
            self.tangent, self.is_idle = self.laws.tangent(strains), self.laws.is_idle(strains)
            change = np.abs(self.forces - before)[self.laws.is_rigid]
            noise = (
                100
                * np.finfo(float).eps
                * largest(self.moves * self.nodal.structure.row_arms)
                * self.laws.stiffness[self.laws.is_rigid]
            )
            if (change <= AGREED * max(largest(self.forces), self.loading.magnitude) + noise).all():
                break
            self.laws = self.laws.pulled(strains)
        else:
            if not (self.free.any() or self.loading.movements.any()):
                raise lengths_not_kept()
            raise LockedError(
                "With AXIAL=0 no member can change its length, but some would have to: the force would be infinite.",
                "Leave out AXIAL=0, or take away the strain or support movement that stretches them.",
            )
        if self._factorised(self.tangent)[1]:
            raise Indefinite
        return self._basic()[:, 0] if "N" in self.nodal.structure.family.forces else np.zeros(len(self.fixed))

    def _columns(self) -> Floats:
        return summed(self.laws.columns, self.forces, self.nodal.structure.unknowns)

    def _basic(self) -> Floats:
        return self.nodal.structure.by_member(self._columns()) + self.fixed

    def balanced(self) -> Balanced:
        structure, nodal = self.nodal.structure, self.nodal
        unknowns = [own[:, :, 0] for own in self.refined.unknowns(self.condensed, self.moves[:, None], self.on_parts)]
        bowing = [
            -np.einsum("mjk,mk->mj", weighed, part.measured(SLOPE, own) + imperfection)
            for part, own, weighed, imperfection in zip(self.refined.parts, unknowns, self.weighed, self.imperfections)
        ]
        reactions = self._columns()[structure.first_reaction :]
        reactions[nodal.solid] = nodal.moved.T @ (
            self.condensed.matrix @ self.moves + nodal.columns @ self.forces - self.loads
        )
        stage = staged(
            self.system,
            self.loading,
            self.refined.parts,
            unknowns,
            bowing,
            self._basic(),
            reactions,
            self.moves,
            self.error,
        )
        is_last = [
            abs(self.strains(self.moves)[place]) >= curve.displacements[-1] for place, curve in self.laws.curves.items()
        ]
        yielded = self.laws.columns[np.array(list(self.laws.curves), dtype=int)[np.array(is_last, dtype=bool)]]
        # These are large, and what follows has a use for the memory.
        del self.condensed, self.weighed, self._factors
        return Balanced(stage, self.error, self.laws.columns[self.is_idle], yielded, self)


def staged(
    system: System,
    loading: Loading,
    parts: list[Part],
    unknowns: list[Floats],
    bowing: list[Floats],
    basic: Floats,
    reactions: Floats,
    moves: Floats,
    error: float,
    is_loaded: bool = True,
) -> Stage:
    """Make a load case of the parts' unknowns, and of what the axial forces put on the measures of their slopes."""
    assert system.stiffness
    structure, family = system.structure, system.structure.family
    basic, tilts, spans, soil = basic.copy(), np.zeros(structure.freed.shape), [], []
    for part, own, forces in zip(parts, unknowns, bowing):
        if part.action is None:
            tilts[part.members, :, part.directions[0]] = -np.einsum(
                "mjn,mj->mn", part.measures[:, part.rows[SLOPE]], forces
            )
            continue
        acting = {SLOPE: forces} | (
            {} if part.bed is None else {VALUE: -part.bed[:, None] * part.measured(VALUE, own, is_loaded)}
        )
        is_hinged = structure.freed[part.members, :, part.directions[1]]
        basic[part.members, family.basic(part.action)] = part.basic_forces(own, acting, is_loaded) * ~is_hinged
        spans.append(part.span_loads(SLOPE, forces))
        soil += [part.span_loads(VALUE, acting[VALUE])] if part.bed is not None else []
    scale = max(largest(structure.by_column(basic, reactions) / structure.column_arms), loading.magnitude)
    bowed = SpanLoads.gathered(spans, structure.width)
    return Stage(
        loading,
        system.stiffness.sections,
        basic,
        reactions,
        np.where(system.undefined, np.nan, moves + 0.0).reshape(structure.nodes, -1),
        np.ones(structure.members, dtype=bool),
        system.springs,
        scale * max(10 * DERIVED, 10 * error, AGREED * system.keeps_lengths),
        SpanLoads.gathered(soil, structure.width) if soil else None,
        bowing=bowed if len(bowed.member) else None,
        tilts=tilts if tilts.any() else None,
    )


def first_order(
    system: System, loading: Loading, one_way: OneWay | None = None, broken: Break | None = None
) -> Balanced:
    """Solve with only the prestress acting on the deflected shape. A member that has gone slack has lost that too."""
    structure = system.structure
    prestress = taut = prestress_of(structure)
    solver = Solver(system, loading, Options(1, one_way or OneWay()), [Axial(prestress)], broken)
    for _ in range(MOST_ROUNDS):
        solver.solve(Axial(taut))
        slack = structure.by_member(summed(solver.laws.columns, 1.0 * solver.is_idle, structure.unknowns))[:, 0] > 0
        if np.array_equal(taut, taut := prestress * ~slack):
            break
    else:
        raise Unsettled
    found, imposed = solver.balanced(), np.zeros(structure.present.shape)
    if broken:
        imposed[broken.member] = structure.broken(*broken)
    return found._replace(stage=with_slips(found.stage, imposed))


def second_order(system: System, loading: Loading, options: Options, start: Floats) -> Balanced:
    """Solve with all the axial forces on the deflected shape, from these guesses at what the loads add to them."""
    prestress, guess = prestress_of(system.structure), start
    cut_for = Axial(prestress + start, loading)
    solver = Solver(system, loading, options, [cut_for])
    is_linear = not options.one_way and system.structure.prestress is None
    if is_linear and not solver.nodal.dense and (plain := system.plain):
        guess = start if (better := solver.foreseen(cut_for, plain.inverse)) is None else better
    tried: list[tuple[Floats, Floats]] = []
    for count in range(MOST_ROUNDS):
        progress.tell(f"round {count + 1}")
        found = solver.solve(Axial(prestress + guess, loading))
        change, scale = largest(found - guess), max(largest(found + prestress), loading.magnitude)
        if change <= max(AGREED, 10 * solver.error) * scale:
            break
        # A very stiff member's force is a small difference of displacements, and settles only to their round-off.
        noise = 100 * np.finfo(float).eps * largest(solver.moves) * largest(solver.laws.stiffness)
        if tried and largest(tried[-1][1]) / 2 < change <= min(noise, STALLED * scale):
            solver.error = max(solver.error, change / scale)
            break
        # Anderson's mixing: of the last few guesses, take the blend whose errors cancel best.
        tried = [*tried[-REMEMBERED:], (found, found - guess)]
        results, errors = (np.array(part) for part in zip(*tried))
        guess = (
            found - np.diff(results, axis=0).T @ np.linalg.lstsq(np.diff(errors, axis=0).T, errors[-1], rcond=1e-10)[0]
            if len(tried) > 1
            else found
        )
    else:
        raise Unsettled
    grown = (
        ratio(np.abs(found + prestress) - 2 * np.abs(start + prestress), solver.rigidity) * system.structure.lengths**2
    )
    if system.structure.family.bends and grown.max() > 4:
        # The pieces were cut for much smaller forces.
        return second_order(system, loading, options, found)
    result = solver.balanced()
    return result._replace(stage=with_slips(result.stage))
