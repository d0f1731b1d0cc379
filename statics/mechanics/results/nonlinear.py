"""Solving a load case that superposition does not serve, or finding how much of it the structure can take."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import distinct
from statics.mechanics.results.buckling import BucklingMargin, buckling_margin, buckling_modes
from statics.mechanics.results.large_displacements import EquilibriumPath, trace_equilibrium_path
from statics.mechanics.results.second_order import first_order, second_order
from statics.mechanics.results.solution import Solution, analyse
from statics.mechanics.results.stage import Stage
from statics.mechanics.results.tangent import Equilibrium, NonlinearOptions
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.elastic import REFUSED_ERROR
from statics.mechanics.solving.newton import Diverged, NotConverged
from statics.mechanics.solving.response import lost_precision, not_axially_rigid
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces
from statics.mechanics.structure.loading import Loading

# The factor that is reached is found to this share, and one below LEAST counts as 0.
PLACED, LEAST = 2e-4, 1e-4


class NonlinearOutcome(NamedTuple):
    balanced: Equilibrium
    first: Stage | None = None  # the first-order answer, under ORDER=2
    buckling: BucklingMargin | None = BucklingMargin()  # None if that cannot be told
    path: EquilibriumPath | None = None


class Failure(StaticsError):
    """The structure takes only a `factor` of the loads. The `fault` tells what happens then."""

    def __init__(self, fault: StaticsError, factor: float) -> None:
        super().__init__(fault.cause, fault.advice)
        self.fault, self.factor = fault, factor


def solve_linear(system: System, loading: Loading) -> tuple[Solution, float]:
    """Like `analyse`, for any structure: a prestressed one too."""
    if system.structure.prestress is None:
        return analyse(system, loading)
    loading.require_gripped(system.loose)
    found = first_order(system, loading)
    return Solution((found.stage,)), found.error


def axial_of(stage: Stage) -> AxialForces:
    """Return a case's axial forces, without their round-off."""
    basic = stage.basic[:, 0]
    return AxialForces(np.where(np.abs(basic) > 10 * stage.noise, basic, 0.0), stage.loading)


def _is_compressed(system: System, axial: AxialForces) -> bool:
    return bool(axial.bounds(system.structure)[0].any())


def _solved(system: System, loading: Loading, options: NonlinearOptions) -> NonlinearOutcome:
    if options.order == 1:
        return NonlinearOutcome(first_order(system, loading, options.nonlinearities))
    first = (
        first_order(system, loading, options.nonlinearities).stage
        if options.nonlinearities
        else solve_linear(system, loading)[0].total
    )
    return NonlinearOutcome(second_order(system, loading, options, first.basic[:, 0]), first)


def solve_nonlinear(system: System, loading: Loading, options: NonlinearOptions) -> NonlinearOutcome:
    """Solve as the options say, and tell how near buckling that is. Raise a `Failure` if the loads are too great."""
    loading.require_gripped(system.loose)
    if options.order == 3:
        path = trace_equilibrium_path(system, loading, options.nonlinearities)
        return NonlinearOutcome(path.balanced, path=path)
    try:
        found = _solved(system, loading, options)
    except (Indefinite, Diverged, NotConverged) as fault:
        raise _failure(system, loading, options, fault) from None
    except StaticsError:
        # Loads far past buckling ask for more waves than a member may have.
        if options.order == 2 and (factor := _first_buckling(system, loading, options)) < 1:
            raise Failure(Indefinite(), factor) from None
        raise
    if found.first is None:
        return found
    if options.nonlinearities.curves or (options.nonlinearities and system.structure.prestress is not None):
        # What is slack or has yielded now is no guide to what will be under other loads.
        return found._replace(buckling=None)
    first, second, solver = axial_of(found.first), found.balanced.stage, found.balanced.solver
    if not (solver and _is_compressed(system, axial := axial_of(second) if options.nonlinearities else first)):
        return found
    added = second.basic[:, 0] - first.basic
    added *= np.abs(added) > 10 * max(second.noise, found.first.noise)
    return found._replace(buckling=buckling_margin(solver, axial, first.basic, added))


def _first_buckling(system: System, loading: Loading, options: NonlinearOptions) -> float:
    """Return BUCKLE's factor, where that applies."""
    if options.nonlinearities or not _is_compressed(system, axial := axial_of(solve_linear(system, loading)[0].total)):
        return np.inf
    found = buckling_modes(system, axial, 1, options)
    if (factor := float(found.factors.min(initial=np.inf))) > 1 and found.uncorrected_error > REFUSED_ERROR:
        # Second order has only the factorisation to go by, so its failure means nothing.
        raise _imprecise(system)
    return factor


def _imprecise(system: System) -> StaticsError:
    return not_axially_rigid() if system.is_axially_rigid else lost_precision()


def _failure(system: System, loading: Loading, options: NonlinearOptions, fault: StaticsError) -> Failure:
    """Find, by bisection, the share of the loads that the structure does take."""
    low, high = 0.0, 1.0
    if (factor := _first_buckling(system, loading, options)) <= 1 + PLACED:
        # Axial forces that grow as the structure deflects can make it unstable before that.
        high, fault = factor * (1 - PLACED), Indefinite()
        with suppress(Indefinite, Diverged, NotConverged):
            _solved(system, loading.scaled(high), options)
            return Failure(fault, factor)
    least = middle = LEAST * high
    while high - low > PLACED * high and high > least:
        try:
            _solved(system, loading.scaled(middle), options)
            low = middle
        except (Indefinite, Diverged, NotConverged) as other:
            high, fault = middle, fault if isinstance(other, NotConverged) else other
        middle = (low + high) / 2
    is_suspect = isinstance(fault, Indefinite) or (isinstance(fault, NotConverged) and system.is_axially_rigid)
    if is_suspect and not (low or options.nonlinearities) and system.structure.prestress is None:
        # It fails under next to no load, and far short of buckling.
        raise _imprecise(system)
    return Failure(fault, low)


def marked(outcome: NonlinearOutcome, keys: str) -> Solution:
    """Return the solution, knowing that it is not to be added to others, and what has gone slack or yielded."""
    found = outcome.balanced
    return Solution(
        (replace(found.stage, nonlinear_keys=keys, inactive=distinct(np.append(found.inactive, found.yielded), 0)),)
    )
