"""Plastic collapse, by the lower-bound theorem.

The collapse factor is the largest for which [A]{S} = {R dead} + factor {R live} with no force past its limit. That is a
linear programme, and its dual is the mechanism. The limits are first set at a few sections of each member, and then
wherever a peak passes them, until none does.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.errors import StaticsError
from statics.mechanics.methods.collapse_mechanism import Mechanism, UpperBound, upper_bound, with_interaction
from statics.mechanics.methods.plastic_problem import SLACK, YIELD_TOLERANCE, PlasticProblem, YieldChecks
from statics.mechanics.methods.plastic_programme import (
    INFEASIBLE,
    UNBOUNDED,
    NoOptimum,
    Optimum,
    forces_at,
    greatest_factor,
)
from statics.mechanics.numerics.arrays import Floats, Ints, largest, scattered, summed
from statics.mechanics.results.stage import Stage

# A force may pass its limit by this share, if more rounds no longer lessen it.
STALLED = 1e-7
MOST_ROUNDS = 100
# Forces that can differ by this share of their limits, at the same factor, are not unique.
LOOSE = 1e-3
# Up to this many members, limits are nudged by this share to look for mechanisms that tie. Those whose displacements,
# of at most 1, differ by the last are not the same.
TIED_MEMBERS, NUDGE, APART = 500, 1e-5, 0.02


class Collapse(NamedTuple):
    factor: float
    stage: Stage  # the forces at collapse
    mechanism: Mechanism
    live_work: float  # of the loads that grow, at a factor of 1
    dead_work: float
    is_unique: bool  # no other forces are within the limits at that factor
    is_tied: bool  # other mechanisms have the same factor
    hinges: YieldChecks  # the one check that each of the mechanism's hinges lies on


class _LowerBound(NamedTuple):
    optimum: Optimum  # gives the factor and the mechanism
    safe: Optimum  # gives forces that pass no limit, between the checks either
    checks: YieldChecks


def collapse(plastic: PlasticProblem) -> Collapse:
    """Return the collapse factor, with the forces that make it a lower bound and a mechanism that makes it an upper."""
    # A curve of interaction gets its other tangents only where it is passed.
    checks = plastic.grid(4, tangents=1)
    _require_dead_load_carried(plastic, checks)
    found = _lower_bound(plastic, checks, np.inf)
    if isinstance(found, NoOptimum):
        raise _no_collapse(found)
    optimum, safe, checks = found
    (mechanism, live_work, dead_work, hinges), is_tied = _chosen_mechanism(plastic, checks, optimum)

    # What stands for a limit of 0 is shown as 0.
    slack = checks.limit[_capacities(plastic, checks.member, checks.limit) > checks.limit]
    stage = replace(safe.stage, noise=max(safe.stage.noise, 2 * largest(slack)))
    is_slack = _capacities(plastic, mechanism.member, mechanism.limits) > mechanism.limits
    mechanism = replace(mechanism, limits=np.where(is_slack, 0.0, mechanism.limits))

    is_unique = _is_unique(plastic, checks, safe)
    if plastic.limits.rules.any():
        mechanism = with_interaction(plastic, mechanism, hinges, stage)
    return Collapse(float(optimum.factor), stage, mechanism, live_work, dead_work, is_unique, is_tied, hinges)


def _lower_bound(plastic: PlasticProblem, checks: YieldChecks, most: float) -> _LowerBound | NoOptimum:
    """Maximise the factor, add checks at the peaks that pass their limits, and repeat: the cutting-plane method."""
    before, enough = np.inf, STALLED / 10 if plastic.limits.rules.any() else 10 * YIELD_TOLERANCE
    progress.tell("a first bound on the factor")
    for _ in range(MOST_ROUNDS):
        optimum = greatest_factor(plastic, checks, most)
        if isinstance(optimum, NoOptimum):
            return optimum
        progress.tell(f"the factor is at most {optimum.factor:.6g}")
        # Where the collapse is partial, the solver leaves the rest of the structure on its limits for no reason.
        safe = forces_at(plastic, checks, optimum.factor)
        if isinstance(safe, NoOptimum):
            safe = optimum
        # The solver keeps to its own tolerance in its own scaling, so the last figures may be out of reach.
        if safe.violation <= enough or before / 2 <= safe.violation <= STALLED:
            return _LowerBound(optimum, safe, checks)
        before = safe.violation
        # Outside the mechanism the optimum's forces are arbitrary, and would call for new tangents without end.
        is_needed = (optimum.violated.lever == 0) | np.isin(
            optimum.violated.member, checks.member[optimum.deformations > 0]
        )
        checks = checks.joined(safe.violated).joined(optimum.violated.picked(is_needed))
    raise StaticsError(
        "The search for the collapse load did not converge.", "Look for limits that differ by many powers of ten."
    )


def _require_dead_load_carried(plastic: PlasticProblem, checks: YieldChecks) -> None:
    if not plastic.dead.magnitude:
        return
    found = _lower_bound(plastic, checks, 0.0)
    if isinstance(found, NoOptimum) and found.status == INFEASIBLE:
        raise StaticsError(
            "The dead load alone is more than the structure can carry.", "Lessen it, or raise the limits."
        )


def _no_collapse(failure: NoOptimum) -> StaticsError:
    if failure.status in (INFEASIBLE, UNBOUNDED):
        return StaticsError(
            "The structure never collapses: what has no limit can carry these loads alone.",
            "Give more members a limit. Those left out of MP= and NP= do not yield, and nor does torsion.",
        )
    return StaticsError(
        f"The collapse load could not be found: {failure.message}", "Look for limits that differ by many powers of ten."
    )


def _capacities(plastic: PlasticProblem, member: Ints, limits: Floats) -> Floats:
    """Return these limits, with the member's other limit in place of one that stands for 0."""
    other = np.maximum(plastic.limits.tension, plastic.limits.compression)[member]
    return np.where(limits == SLACK * other, other, limits)


def _is_unique(plastic: PlasticProblem, checks: YieldChecks, safe: Optimum) -> bool:
    """Look on both sides of these forces for others, at the same factor, that are also within the limits."""
    progress.tell(f"the factor is {safe.factor:.6g}; are the forces unique?")
    structure = plastic.structure
    capacities = _capacities(plastic, checks.member, checks.limit)

    def utilisation(found: Optimum) -> Floats:
        return checks.under(found.stage.loading, found.stage.basic) / capacities

    is_limited = summed(checks.member, np.abs(checks.shapes(structure)), structure.members) > 0
    costs = np.where(structure.by_column(is_limited), scattered(structure.unknowns)[:, 0] / structure.own_arms, 0.0)
    if not costs.any():
        return True
    own = utilisation(safe)
    for sign in (1, -1):
        more = checks
        for _ in range(MOST_ROUNDS // 4):
            other = forces_at(plastic, more, safe.factor, sign * costs)
            if isinstance(other, NoOptimum) or (apart := largest(utilisation(other) - own)) < LOOSE:
                break
            # A hinge's own curve lets forces differ by about the square root of what they pass the limit by.
            if other.violation < LOOSE * apart**2:
                return False
            more = more.joined(other.violated)
    return True


def _chosen_mechanism(plastic: PlasticProblem, checks: YieldChecks, optimum: Optimum) -> tuple[UpperBound, bool]:
    """Return a mechanism and its work, and tell whether others tie with it.

    Of mechanisms that tie, the solver returns whichever it meets first. Nudging the members' limits one way, and then
    the other, finds two of them, and the first is the same with any solver.
    """
    structure, first = plastic.structure, upper_bound(plastic, checks, optimum)
    if structure.members > TIED_MEMBERS:
        return first, False
    nudge = NUDGE * scattered(structure.members)[checks.member, 0]
    others = []
    for sign in (1, -1):
        nudged = greatest_factor(plastic, checks._replace(limit=checks.limit * (1 + sign * nudge)))
        if isinstance(nudged, Optimum):
            other = upper_bound(plastic, checks, nudged)
            if abs(other.factor - optimum.factor) <= STALLED * optimum.factor:
                others.append(other)
    # A hinge in either of two members at a joint is the same mechanism, so only displacements are compared.
    member, x = np.arange(structure.members).repeat(3), np.outer(structure.lengths, [0, 0.5, 1]).ravel()
    displacements = [each.mechanism.movement(member, x) for each in (first, *others)]
    if largest(np.ptp(displacements, axis=0)) < APART:
        return first, False
    return others[0], True
