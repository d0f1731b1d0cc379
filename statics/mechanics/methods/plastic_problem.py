"""The data of a plastic analysis: the loads, the members' limits, and the sections at which yield is checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from statics.mechanics.methods import interaction
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, largest
from statics.mechanics.results.peaks import turning_points
from statics.mechanics.results.stage import Stage
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.quadrature import Pieces, pieces
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure
from statics.mechanics.structure.virtual_work import shape_functions

# A force may pass its limit by this share. A hinge is then placed to about the square root of it.
YIELD_TOLERANCE = 1e-10
# A limit of 0, as a tie has in compression, is taken as this share of the member's other limit.
SLACK = 1e-8
# A hinge's lines reach Np this much later than the bar's own limit does, so that a bar that only stretches is no hinge.
BAR_FIRST = 1e-8


class PlasticLimits(NamedTuple):
    """Mp, and Np in tension and in compression. Each is (members,), and infinite where there is none."""

    moment: Floats
    tension: Floats
    compression: Floats
    rules: Ints  # of interaction between them, by their places in `interaction.RULES`

    def squash(self, member: Ints, axial: Floats) -> Floats:
        """Return the Np that goes with each of these axial forces."""
        return np.where(axial > 0, self.tension[member], self.compression[member])


class YieldChecks(NamedTuple):
    """Yield conditions at sections: sign M(x) + lever N(x) <= limit, or sign N(x) <= Np. Each is (checks,)."""

    member: Ints
    x: Floats
    after: Flags  # whether the section is just past any point load there, or just before it
    is_moment: Flags
    sign: Floats
    limit: Floats
    lever: Floats  # 0 with no interaction; and a hinge's stretch for a unit of its rotation

    def picked(self, which: Ints | Flags) -> YieldChecks:
        return YieldChecks(*(part[which] for part in self))

    def joined(self, other: YieldChecks) -> YieldChecks:
        return YieldChecks(*(np.concatenate(parts) for parts in zip(self, other)))

    def shapes(self, structure: Structure) -> Floats:
        """Return each one's signed force under unit basic forces of its member, (checks, basic forces).

        M(x) = (1 - x/L) Mi + (x/L) Mj, and N(x) = N.
        """
        family = structure.family
        shapes = np.zeros((len(self.x), len(family.forces)))
        for action in family.actions:
            if action.name != "torsion":
                own = np.column_stack(shape_functions(action, self.x / structure.lengths[self.member]))
                is_checked = self.is_moment if action.about else ~self.is_moment
                shapes[:, family.basic(action)] = (
                    own * np.where(is_checked, self.sign, 0.0 if action.about else self.lever)[:, None]
                )
        return shapes

    def under(self, loading: Loading, basic: Floats) -> Floats:
        """Return each one's signed force, (checks,): that of a simple span under the loads, plus that of `basic`."""
        span = loading.simple_span(self.member, self.x, self.after)
        own = np.where(self.is_moment, span.get("M", 0.0), span.get("N", 0.0))
        return (
            self.sign * own
            + self.lever * span.get("N", 0.0)
            + np.sum(self.shapes(loading.structure) * basic[self.member], axis=1)
        )


class PlasticProblem(NamedTuple):
    """A rigid-plastic structure under the loads dead + factor x live."""

    live: Loading
    dead: Loading
    limits: PlasticLimits
    active: Flags  # (unknowns,): the columns of [A] that can carry a force
    sections: Sections | None  # for rigid ends, which do not yield

    @property
    def structure(self) -> Structure:
        return self.live.structure

    def _is_loaded(self, member: Ints) -> Flags:
        return np.isin(member, np.append(self.live.member_loads.member, self.dead.member_loads.member))

    def pieces(self) -> Pieces:
        """Return the stretches that can yield, cut wherever a member load begins or ends."""
        lengths, members = self.structure.lengths, np.arange(self.structure.members)
        breaks = [self.live.member_loads.breaks, self.dead.member_loads.breaks]
        if not self.sections:
            return pieces(lengths, members, *breaks)
        # A haunch's stations are no breaks here, since a member has one limit all along.
        cut = pieces(lengths, members, *breaks, replace(self.sections, taper=None).breaks)
        return _picked(cut, self.sections.flexible(cut.member, (cut.start + cut.end) / 2))

    def checks(self, member: Ints, x: Floats, after: Flags, tangents: int = 0) -> YieldChecks:
        """Return -Mp <= M <= Mp and -Np <= N <= Np at these sections, leaving out the limits that are infinite.

        With `tangents`, where they interact there is a line between each pair, or that many to a curve.
        """
        conditions = [
            (True, 1.0, self.limits.moment),
            (True, -1.0, self.limits.moment),
            (False, 1.0, self.limits.tension),
            (False, -1.0, self.limits.compression),
        ]
        parts = [
            (member, x, after, np.full(len(x), is_moment), np.full(len(x), sign), limit[member], 0 * x)
            for is_moment, sign, limit in conditions
        ]
        found = YieldChecks(*(np.concatenate(each) for each in zip(*parts)))
        # With no load on it, a member has one axial force, and its moment is greatest at an end.
        is_needed = self._is_loaded(found.member) | found.is_moment | found.after
        found, rules = found.picked(np.isfinite(found.limit) & is_needed), self.limits.rules[member]
        for place in range(tangents if rules.any() else 0):
            own = np.flatnonzero(rules == interaction.RECT if place else rules)
            for sign, side in product((1.0, -1.0), repeat=2):
                n = np.full(len(own), side * (place + 1) / tangents)
                found = found.joined(self._lines(member[own], x[own], after[own], np.full(len(own), sign), n))
        return found

    def _lines(self, member: Ints, x: Floats, after: Flags, sign: Floats, n: Floats) -> YieldChecks:
        """Return the lines of interaction for moments of these signs, at these values of N/Np."""
        limits, squash = self.limits, self.limits.squash(member, n)
        (slope, height), plastic = interaction.line(limits.rules[member], np.abs(n)), limits.moment[member]
        lever = np.sign(n) * slope * plastic / squash * (1 - BAR_FIRST)
        lines = YieldChecks(member, x, after, np.ones(len(x), dtype=bool), sign, height * plastic, lever)
        # A member that goes slack has no force on that side.
        return lines.picked(squash > 2 * SLACK * limits.squash(member, -n))

    def grid(self, steps: int, tangents: int = 0) -> YieldChecks:
        """Return the checks at the ends of every piece, and at some steps between them on loaded members."""
        cut = self.pieces()
        ends = cut.at(np.array([0.0, 1.0]))
        inner = _picked(cut, self._is_loaded(cut.member)).at(np.linspace(0, 1, steps + 1)[1:-1])
        after = np.append(np.tile([True, False], len(cut.member)), np.ones(len(inner.x), dtype=bool))
        return self.checks(np.append(ends.member, inner.member), np.append(ends.x, inner.x), after, tangents)

    def stage(self, forces: Floats, factor: float) -> Stage:
        """Return the forces {S}, (unknowns,), under dead + factor x live, as a result with no displacements."""
        structure = self.structure
        loading = self.dead.plus(self.live.scaled(factor))
        basic = structure.basic_forces(forces) + loading.released
        reactions = forces[structure.first_reaction :]
        displacements = np.zeros((structure.nodes, structure.dofs_per_node))
        built, springs = np.ones(structure.members, dtype=bool), np.full(len(reactions), np.inf)
        noise = 10 * YIELD_TOLERANCE * max(largest(forces / structure.column_arms), loading.magnitude)
        return Stage(loading, None, basic, reactions, displacements, built, springs, noise)

    def peaks(self, stage: Stage) -> YieldChecks:
        """Return the checks at the sections inside loaded pieces where dM/dx = 0, or dN/dx = 0.

        With interaction, there are also the lines that these forces come nearest to, or pass.
        """
        cut = self.pieces()
        cut = _picked(cut, np.isin(cut.member, stage.loading.member_loads.member))

        def curve(quantity: str, member: Ints, x: Floats, after: Flags) -> Floats:
            return stage.internal(member, x, after)[quantity]

        found = []
        for quantity in ("M", "N"):
            if quantity not in self.structure.family.quantities:
                continue
            piece, share = turning_points(partial(curve, quantity), cut, 3)
            x = cut.start[piece] + share * (cut.end - cut.start)[piece]
            own = self.checks(cut.member[piece], x, np.ones(len(x), dtype=bool))
            found.append(own.picked(own.is_moment if quantity == "M" else ~own.is_moment))
        return reduce(YieldChecks.joined, [*found, *self._nearest_lines(stage)])

    def _nearest_lines(self, stage: Stage) -> Iterator[YieldChecks]:
        limits, cut = self.limits, self.pieces()
        if not len((cut := _picked(cut, limits.rules[cut.member] > 0)).member):
            return
        loaded = _picked(cut, np.isin(cut.member, stage.loading.member_loads.member))

        def use(sign: float, side: float, member: Ints, x: Floats, after: Flags) -> Floats:
            forces, rules = stage.internal(member, x, after), limits.rules[member]
            n = side * forces["N"] / limits.squash(member, np.full(len(x), side))
            return (
                sign * forces["M"] / limits.moment[member]
                + np.where(rules == interaction.RECT, n, interaction.line(rules, n)[0]) * n
            )

        places = [(*cut.at(np.array([0.0, 1.0])), np.tile([True, False], len(cut.member)))]
        for sign, side in product((1.0, -1.0), repeat=2) if len(loaded.member) else ():
            piece, share = turning_points(partial(use, sign, side), loaded, 4)
            x = loaded.start[piece] + share * (loaded.end - loaded.start)[piece]
            places.append((loaded.member[piece], x, np.ones(len(x), dtype=bool)))
        member, x, after = (np.concatenate(each) for each in zip(*places))
        forces = stage.internal(member, x, after)
        n = np.clip(forces["N"] / limits.squash(member, forces["N"]), -1, 1)
        yield self._lines(member, x, after, np.where(forces["M"] < 0, -1.0, 1.0), n)


def _picked(cut: Pieces, which: Flags) -> Pieces:
    return Pieces(*(part[which] for part in cut))
