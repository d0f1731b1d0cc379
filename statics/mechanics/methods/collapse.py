"""Plastic collapse, by the lower-bound theorem: the largest factor for which [A]{S} = factor {R} with no force past
its limit.

That is a linear programme, and its dual is the mechanism. The limits are first set at a few sections of each member,
and then wherever a peak passes them, until none does.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from statics import progress
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, largest, scattered, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.results.peaks import turning_points
from statics.mechanics.results.solution import Stage
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.quadrature import Pieces, pieces
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure
from statics.mechanics.structure.virtual_work import shape_functions

# A force may pass its limit by this share. A hinge is then placed to about the square root of it.
OVER, STALLED = 1e-10, 1e-7
MOST_ROUNDS = 100
# Forces that can differ by this share of their limits, at the same factor, are not unique.
LOOSE = 1e-3
# Members that take no part in the collapse are kept this share clear of their limits, if they can be.
CLEAR = 0.01
# A limit of 0, as a tie has in compression, is taken as this share of the member's other limit.
SLACK = 1e-8
# A programme with no more checks than this is over before Ctrl-C could be missed.
QUICK_CHECKS = 5000
# Up to this many members, limits are nudged by this share to look for mechanisms that tie. Those whose movements, of at
# most 1, differ by the last are not the same.
TIED_MEMBERS, NUDGE, APART = 500, 1e-5, 0.02


class PlasticLimits(NamedTuple):
    """Each is (members,), and infinite where there is none."""

    moment: Floats
    tension: Floats
    compression: Floats


class YieldChecks(NamedTuple):
    """Sections at which a moment or an axial force, times a sign, must stay below a limit."""

    member: Ints
    x: Floats
    after: Flags
    is_moment: Flags
    sign: Floats
    limit: Floats

    def picked(self, which: Ints | Flags) -> YieldChecks:
        return YieldChecks(*(part[which] for part in self))

    def joined(self, other: YieldChecks) -> YieldChecks:
        return YieldChecks(*(np.concatenate(parts) for parts in zip(self, other)))

    def shapes(self, structure: Structure) -> Floats:
        """Return each one's force under unit basic forces of its member, (checks, basic forces)."""
        family, shapes = structure.family, np.zeros((len(self.x), len(structure.family.forces)))
        for action in family.actions:
            if action.name != "torsion":
                own = np.column_stack(shape_functions(action, self.x / structure.lengths[self.member]))
                shapes[:, family.basic(action)] = (
                    own * np.where(self.is_moment == bool(action.about), self.sign, 0.0)[:, None]
                )
        return shapes

    def under(self, loading: Loading, basic: Floats) -> Floats:
        """Return each one's force, with these basic forces and these loads on the members."""
        span = loading.simple_span(self.member, self.x, self.after)
        own = np.where(self.is_moment, span.get("M", 0.0), span.get("N", 0.0))
        return self.sign * own + np.sum(self.shapes(loading.structure) * basic[self.member], axis=1)


class PlasticProblem(NamedTuple):
    live: Loading
    dead: Loading
    limits: PlasticLimits
    active: Flags  # the columns of [A] that can carry a force
    sections: Sections | None  # for rigid ends, which do not yield

    @property
    def structure(self) -> Structure:
        return self.live.structure

    def pieces(self) -> Pieces:
        structure, breaks = self.structure, [self.live.member_loads.breaks, self.dead.member_loads.breaks]
        # A haunch's stations are no breaks here, since a member has one limit all along.
        rigid_ends = [replace(self.sections, taper=None).breaks] if self.sections else []
        cut = pieces(structure.lengths, np.arange(structure.members), *breaks, *rigid_ends)
        return (
            Pieces(*(part[self.sections.flexible(cut.member, (cut.start + cut.end) / 2)] for part in cut))
            if self.sections
            else cut
        )

    def checks(self, member: Ints, x: Floats, after: Flags) -> YieldChecks:
        groups = [
            (True, 1.0, self.limits.moment),
            (True, -1.0, self.limits.moment),
            (False, 1.0, self.limits.tension),
            (False, -1.0, self.limits.compression),
        ]
        parts = [
            (member, x, after, np.full(len(x), kind), np.full(len(x), sign), limit[member])
            for kind, sign, limit in groups
        ]
        found = YieldChecks(*(np.concatenate(each) for each in zip(*parts)))
        is_loaded = np.isin(found.member, np.append(self.live.member_loads.member, self.dead.member_loads.member))
        # With no load on it, a member has one axial force, and its moment is greatest at an end.
        return found.picked(np.isfinite(found.limit) & (is_loaded | found.is_moment | found.after))

    def grid(self, steps: int) -> YieldChecks:
        """Return the ends of every piece, and some steps between them on loaded members."""
        cut = self.pieces()
        loaded = Pieces(
            *(
                part[np.isin(cut.member, np.append(self.live.member_loads.member, self.dead.member_loads.member))]
                for part in cut
            )
        )
        ends, inner = cut.at(np.array([0.0, 1.0])), loaded.at(np.linspace(0, 1, steps + 1)[1:-1])
        after = np.append(np.tile([True, False], len(cut.member)), np.ones(len(inner.x), dtype=bool))
        return self.checks(np.append(ends.member, inner.member), np.append(ends.x, inner.x), after)

    def stage(self, forces: Floats, factor: float) -> Stage:
        structure, loading = self.structure, self.dead.plus(self.live.scaled(factor))
        reactions, displacements = (
            forces[structure.first_reaction :],
            np.zeros((structure.nodes, structure.dofs_per_node)),
        )
        noise = 10 * OVER * max(largest(forces / structure.column_arms), loading.magnitude)
        return Stage(
            loading,
            None,
            structure.basic_forces(forces) + loading.released,
            reactions,
            displacements,
            np.ones(structure.members, dtype=bool),
            np.full(len(reactions), np.inf),
            noise,
        )

    def peaks(self, stage: Stage) -> YieldChecks:
        cut = self.pieces()
        cut = Pieces(*(part[np.isin(cut.member, stage.loading.member_loads.member)] for part in cut))
        found = []
        for quantity in {"M", "N"}.intersection(self.structure.family.quantities):

            def curve(member: Ints, x: Floats, after: Flags, quantity: str = quantity) -> Floats:
                return stage.internal(member, x, after)[quantity]

            piece, share = turning_points(curve, cut, 3)
            x = cut.start[piece] + share * (cut.end - cut.start)[piece]
            own = self.checks(cut.member[piece], x, np.ones(len(x), dtype=bool))
            found.append(own.picked(own.is_moment == (quantity == "M")))
        return found[0].joined(found[1]) if len(found) > 1 else found[0]


@dataclass(frozen=True, eq=False, repr=False)
class Mechanism:
    """A way of collapsing. Its largest movement is 1."""

    structure: Structure
    displacements: Floats  # (nodes, directions)
    member: Ints  # where each plastic hinge, or each yielding bar, is
    x: Floats
    is_hinge: Flags
    deformations: Floats  # each one's rotation, sagging positive, or its stretch
    limits: Floats
    slips: Floats  # (members, 2, 3): how far each member's ends have moved from their nodes, in its own axes

    def movement(self, member: Ints, x: Floats) -> Floats:
        """Return the displacement along the local axes at points of members, (points, 3)."""
        structure = self.structure
        ends = structure.family.in_space(self.displacements)[structure.ends[member], :3] @ structure.local_axes[
            member
        ].transpose(0, 2, 1)
        ends, lengths = ends + self.slips[member], structure.lengths[member]
        moved = ends[:, 0] + (ends[:, 1] - ends[:, 0]) * (x / lengths)[:, None]
        moved[:, 1] += hinge_deflection(
            structure, member, x, self.member[self.is_hinge], self.x[self.is_hinge], self.deformations[self.is_hinge]
        )
        return moved


def hinge_deflection(
    structure: Structure, member: Ints, x: Floats, at_member: Ints, at: Floats, rotations: Floats
) -> Floats:
    """Return the deflection from the chord that hinges cause."""
    point, hinge = np.nonzero(member[:, None] == at_member)
    near, far, length = (
        np.minimum(x[point], at[hinge]),
        np.maximum(x[point], at[hinge]),
        structure.lengths[member[point]],
    )
    return summed(point, -rotations[hinge] * near * (length - far) / length, len(x))


class Collapse(NamedTuple):
    factor: float
    stage: Stage
    mechanism: Mechanism
    live_work: float  # of the loads that grow, at a factor of 1
    dead_work: float
    is_unique: bool  # no other forces are within the limits at that factor
    is_tied: bool  # other mechanisms have the same factor


def _programme(plastic: PlasticProblem, checks: YieldChecks, aim: Floats | None, bounds: tuple[float, float]) -> Any:
    """Return the solver's answer: `x` has the forces and the factor; `displacements` and `rotations` are the duals.

    With no `aim`, find forces that keep as many members as they can a little clear of their limits.
    """
    from scipy.optimize import linprog

    structure, live, dead = plastic.structure, plastic.live, plastic.dead
    force = float(np.median(checks.limit / np.where(checks.is_moment, structure.lengths[checks.member], 1.0)))
    spare, count = structure.members if aim is None else 0, structure.unknowns
    sizes = np.concatenate([structure.own_arms * force, [force / (live.magnitude or 1.0)], np.ones(spare)])
    rows = 1 / (force * np.where(np.tile(structure.family.turns, structure.nodes), structure.lengths.mean(), 1.0))
    shapes = checks.shapes(structure)
    for member, first in zip(*structure.ties):
        shapes[checks.member == member, first] += shapes[checks.member == member, first + 1]
    columns = np.column_stack([structure.column[checks.member], np.full(len(shapes), count), count + 1 + checks.member])
    terms = np.where(
        columns >= 0,
        np.column_stack([shapes, checks.under(live, live.released), np.where(aim is None, checks.limit, 0.0)]),
        0.0,
    )
    limited = Sparse.nonzero((len(shapes), len(sizes)), np.arange(len(shapes))[:, None], columns, terms)
    balance = replace(structure.equilibrium, shape=(structure.equations, len(sizes)))
    balance += Sparse.nonzero(balance.shape, np.arange(structure.equations), np.array(count), -live.carried)
    ranges = np.vstack(
        [np.where(plastic.active[:, None], [-np.inf, np.inf], 0.0), bounds, np.tile([0, CLEAR], (spare, 1))]
    )
    solve = partial(
        linprog,
        np.append(np.zeros(count + 1), -np.ones(spare)) if aim is None else aim * sizes / largest(aim * sizes),
        limited.scaled(1 / checks.limit, sizes).operand(dense=False),
        1 - checks.under(dead, dead.released) / checks.limit,
        balance.scaled(rows, sizes).operand(dense=False),
        dead.carried * rows,
        ranges / sizes[:, None],
        method="highs-ds",
        options={"primal_feasibility_tolerance": OVER, "dual_feasibility_tolerance": OVER},
    )
    found = progress.interruptibly(solve) if len(shapes) > QUICK_CHECKS else solve()
    if found.status == 0:
        found.displacements, found.rotations = found.eqlin.marginals * rows, -found.ineqlin.marginals / checks.limit
        found.x = (found.x * sizes)[: count + 1]
        found.stage = plastic.stage(found.x[:-1], found.x[-1])
        peaks = plastic.peaks(found.stage)
        residual = peaks.under(found.stage.loading, found.stage.basic) / peaks.limit - 1
        found.worst, found.passed = residual.max(initial=0), peaks.picked(residual > 10 * OVER)
    return found


def _greatest(plastic: PlasticProblem, checks: YieldChecks, most: float) -> tuple[Any, Any, YieldChecks]:
    """Return the answers that give the mechanism and the forces, and the checks that they needed."""
    grow, worst = np.append(np.zeros(plastic.structure.unknowns), -1.0), np.inf
    progress.tell("a first bound on the factor")
    for _ in range(MOST_ROUNDS):
        found = _programme(plastic, checks, grow, (0.0, most))
        if found.status:
            return found, found, checks
        progress.tell(f"the factor is at most {found.x[-1]:.6g}")
        # Where the collapse is partial, the solver leaves the rest of the structure on its limits for no reason.
        eased = _programme(plastic, checks, None, (found.x[-1] * (1 - OVER), found.x[-1]))
        eased = found if eased.status else eased
        worst, before = eased.worst, worst
        # The solver keeps to its own tolerance in its own scaling, so the last figures may be out of reach.
        if worst <= 10 * OVER or before / 2 <= worst <= STALLED:
            return found, eased, checks
        checks = checks.joined(eased.passed).joined(found.passed)
    raise StaticsError(
        "The search for the collapse load did not converge.", "Look for limits that differ by many powers of ten."
    )


def _sizes(plastic: PlasticProblem, checks: YieldChecks | Mechanism, limits: Floats) -> Floats:
    """Return these limits, with the member's other limit in place of one that stands for 0."""
    other = np.maximum(plastic.limits.tension, plastic.limits.compression)[checks.member]
    return np.where(limits == SLACK * other, other, limits)


def _is_unique(plastic: PlasticProblem, checks: YieldChecks, eased: Any) -> bool:
    """Look on both sides of these forces for others, at the same factor, that are also within the limits."""
    progress.tell(f"the factor is {eased.x[-1]:.6g}; are the forces unique?")
    structure, sizes = plastic.structure, _sizes(plastic, checks, checks.limit)
    own = checks.under(eased.stage.loading, eased.stage.basic) / sizes
    is_limited = summed(checks.member, np.abs(checks.shapes(structure)), structure.members) > 0
    aim = np.append(
        structure.by_column(np.where(is_limited, 1.0, 0.0)) * scattered(structure.unknowns)[:, 0] / structure.own_arms,
        0.0,
    )
    for sign in (1, -1) if aim.any() else ():
        more = checks
        for _ in range(MOST_ROUNDS // 4):
            other = _programme(plastic, more, sign * aim, (eased.x[-1] * (1 - OVER), eased.x[-1]))
            apart = 0.0 if other.status else largest(checks.under(other.stage.loading, other.stage.basic) / sizes - own)
            if apart < LOOSE:
                break
            # A hinge's own curve lets forces differ by about the square root of what they pass the limit by.
            if other.worst < LOOSE * apart**2:
                return False
            more = more.joined(other.passed)
    return True


def collapse(plastic: PlasticProblem) -> Collapse:
    checks = plastic.grid(4)
    if plastic.dead.magnitude and _greatest(plastic, checks, 0.0)[0].status == 2:
        raise StaticsError(
            "The dead load alone is more than the structure can carry.", "Lessen it, or raise the limits."
        )
    found, eased, checks = _greatest(plastic, checks, np.inf)
    if found.status in (2, 3):
        raise StaticsError(
            "The structure never collapses: what has no limit can carry these loads alone.",
            "Give more members a limit. Those left out of MP= and NP= do not yield, and nor does torsion.",
        )
    if found.status:
        raise StaticsError(
            f"The collapse load could not be found: {found.message}",
            "Look for limits that differ by many powers of ten.",
        )
    mechanism, works, is_tied = _chosen_mechanism(plastic, checks, found)
    slack = checks.limit[_sizes(plastic, checks, checks.limit) > checks.limit]
    stage = replace(eased.stage, noise=max(eased.stage.noise, 2 * largest(slack)))
    is_slack = _sizes(plastic, mechanism, mechanism.limits) > mechanism.limits
    mechanism = replace(mechanism, limits=np.where(~is_slack, mechanism.limits, 0.0))
    return Collapse(float(found.x[-1]), stage, mechanism, *works, _is_unique(plastic, checks, eased), is_tied)


def _chosen_mechanism(
    plastic: PlasticProblem, checks: YieldChecks, found: Any
) -> tuple[Mechanism, tuple[float, float], bool]:
    """Return a mechanism and its work, and tell whether others tie with it.

    Of mechanisms that tie, the solver returns whichever it meets first. Nudging the members' limits one way, and then
    the other, finds two of them, and the first is the same with any solver.
    """
    structure, (mechanism, works) = plastic.structure, _mechanism(plastic, checks, found)
    if structure.members > TIED_MEMBERS:
        return mechanism, works, False
    grow, nudge = np.append(np.zeros(structure.unknowns), -1.0), NUDGE * scattered(structure.members)[checks.member, 0]
    others = []
    for sign in (1, -1):
        other = _programme(plastic, checks._replace(limit=checks.limit * (1 + sign * nudge)), grow, (0.0, np.inf))
        if other.status == 0:
            own, (live, dead) = _mechanism(plastic, checks, other)
            if abs((own.limits @ np.abs(own.deformations) - dead) / live - found.x[-1]) <= STALLED * found.x[-1]:
                others.append((own, (live, dead)))
    # A hinge in either of two members at a joint is the same mechanism, so only the members' movements are compared.
    member, x = np.arange(structure.members).repeat(3), np.outer(structure.lengths, [0, 0.5, 1]).ravel()
    displacements = [each.movement(member, x) for each in (mechanism, *(own for own, _ in others))]
    if largest(np.ptp(displacements, axis=0)) < APART:
        return mechanism, works, False
    return *others[0], True


def _mechanism(plastic: PlasticProblem, checks: YieldChecks, found: Any) -> tuple[Mechanism, tuple[float, float]]:
    structure = plastic.structure
    is_used = found.rotations * checks.limit > 1e-9 * largest(found.rotations * checks.limit)
    used, rotations = checks.picked(is_used), found.rotations[is_used]
    order = np.lexsort((used.x, used.sign, used.is_moment, used.member))
    used, rotations = used.picked(order), rotations[order]
    # Two sections on either side of a peak are one hinge, which lies between them.
    is_new = np.append(
        True,
        (np.diff([used.member, used.is_moment, used.sign]) != 0).any(axis=0)
        | (np.diff(used.x) > 1e-3 * structure.lengths[used.member[1:]]),
    )
    group, hinges = np.cumsum(is_new) - 1, used.picked(is_new)
    deformations = summed(group, rotations, len(hinges.x))
    hinges = hinges._replace(
        x=np.minimum(
            hinges.x + summed(group, rotations * (used.x - hinges.x[group]), len(deformations)) / deformations,
            structure.lengths[hinges.member],
        )
    )
    order = np.lexsort((hinges.x, hinges.member))
    hinges, deformations, displacements = (
        hinges.picked(order),
        deformations[order],
        found.displacements.reshape(structure.nodes, -1),
    )
    bent = summed(hinges.member, hinges.shapes(structure) * deformations[:, None], structure.members)
    mechanism = Mechanism(
        structure,
        displacements,
        hinges.member,
        hinges.x,
        hinges.is_moment,
        deformations * hinges.sign,
        hinges.limit,
        _slips(structure, displacements, bent),
    )
    member = np.append(np.arange(structure.members).repeat(2), hinges.member)
    size = largest(
        np.linalg.norm(mechanism.movement(member, np.append(np.outer(structure.lengths, [0, 1]), hinges.x)), axis=1)
    )
    size = size if size > ROUND_OFF**0.5 * structure.extent * largest(deformations) else largest(deformations)
    works = [
        float(displacements.ravel() @ each.carried + deformations @ hinges.under(each, each.released)) / size
        for each in (plastic.live, plastic.dead)
    ]
    return replace(
        mechanism,
        displacements=displacements / size + 0.0,
        deformations=mechanism.deformations / size,
        slips=mechanism.slips / size,
    ), (works[0], works[1])


def _slips(structure: Structure, displacements: Floats, bent: Floats) -> Floats:
    from statics.mechanics.results.recovery import joint_slips

    if structure.releases is None:
        return np.zeros((structure.members, 2, 3))
    sections = Sections(structure, np.ones((structure.members, len(structure.family.actions))))
    return structure.family.in_space(
        joint_slips(Loading.none(structure), None, sections, 0 * bent, displacements, bent)
    )[:, :, :3]
