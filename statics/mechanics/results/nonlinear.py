"""Solving a load case that superposition does not serve, or finding how much of it the structure can take."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import distinct
from statics.mechanics.results.buckling import Nearness, buckled, nearness
from statics.mechanics.results.large_displacements import Path, followed
from statics.mechanics.results.second_order import Balanced, Options, first_order, second_order
from statics.mechanics.results.solution import Solution, Stage, analyse
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.elastic import REFUSED_ERROR
from statics.mechanics.solving.newton import Runaway, Unsettled
from statics.mechanics.solving.response import lengths_not_kept, lost_precision
from statics.mechanics.solving.subdivision import Axial
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading

# The factor that is reached is found to this share, and one below LEAST counts as 0.
PLACED, LEAST = 2e-4, 1e-4


class Outcome(NamedTuple):
    balanced: Balanced
    first: Stage | None = None  # the first-order answer, under ORDER=2
    buckling: Nearness | None = Nearness()  # None if that cannot be told
    path: Path | None = None


class Failure(StaticsError):
    """The structure takes only a `factor` of the loads. The `fault` tells what happens then."""

    def __init__(self, fault: StaticsError, factor: float) -> None:
        super().__init__(fault.cause, fault.advice)
        self.fault, self.factor = fault, factor


def linear(system: System, loading: Loading) -> tuple[Solution, float]:
    """Like `analyse`, for any structure: a prestressed one too."""
    if system.structure.prestress is None:
        return analyse(system, loading)
    loading.require_gripped(system.loose)
    found = first_order(system, loading)
    return Solution((found.stage,)), found.error


def axial_of(stage: Stage) -> Axial:
    """Return a case's axial forces, without their round-off."""
    basic = stage.basic[:, 0]
    return Axial(np.where(np.abs(basic) > 10 * stage.noise, basic, 0.0), stage.loading)


def _is_compressed(system: System, axial: Axial) -> bool:
    return bool(axial.bounds(system.structure)[0].any())


def _solved(system: System, loading: Loading, options: Options) -> Outcome:
    if options.order == 1:
        return Outcome(first_order(system, loading, options.one_way))
    first = first_order(system, loading, options.one_way).stage if options.one_way else linear(system, loading)[0].total
    return Outcome(second_order(system, loading, options, first.basic[:, 0]), first)


def solved(system: System, loading: Loading, options: Options) -> Outcome:
    loading.require_gripped(system.loose)
    if options.order == 3:
        path = followed(system, loading, options.one_way)
        return Outcome(path.balanced, path=path)
    try:
        found = _solved(system, loading, options)
    except (Indefinite, Runaway, Unsettled) as fault:
        raise _failure(system, loading, options, fault) from None
    except StaticsError:
        # Loads far past buckling ask for more waves than a member may have.
        if options.order == 2 and (factor := _first_buckling(system, loading, options)) < 1:
            raise Failure(Indefinite(), factor) from None
        raise
    if found.first is None:
        return found
    if options.one_way.curves or (options.one_way and system.structure.prestress is not None):
        # What is slack or has yielded now is no guide to what will be under other loads.
        return found._replace(buckling=None)
    first, second, solver = axial_of(found.first), found.balanced.stage, found.balanced.solver
    if not (solver and _is_compressed(system, axial := axial_of(second) if options.one_way else first)):
        return found
    added = second.basic[:, 0] - first.basic
    added *= np.abs(added) > 10 * max(second.noise, found.first.noise)
    return found._replace(buckling=nearness(solver, axial, first.basic, added))


def _first_buckling(system: System, loading: Loading, options: Options) -> float:
    """Return BUCKLE's factor, where that applies."""
    if options.one_way or not _is_compressed(system, axial := axial_of(linear(system, loading)[0].total)):
        return np.inf
    found = buckled(system, axial, 1, options)
    if (factor := float(found.factors.min(initial=np.inf))) > 1 and found.blur > REFUSED_ERROR:
        # Second order has only the factorisation to go by, so its failure means nothing.
        raise _imprecise(system)
    return factor


def _imprecise(system: System) -> StaticsError:
    return lengths_not_kept() if system.keeps_lengths else lost_precision()


def _failure(system: System, loading: Loading, options: Options, fault: StaticsError) -> Failure:
    low, high = 0.0, 1.0
    if (factor := _first_buckling(system, loading, options)) <= 1 + PLACED:
        # Axial forces that grow as the structure deflects can make it unstable before that.
        high, fault = factor * (1 - PLACED), Indefinite()
        with suppress(Indefinite, Runaway, Unsettled):
            _solved(system, loading.scaled(high), options)
            return Failure(fault, factor)
    least = middle = LEAST * high
    while high - low > PLACED * high and high > least:
        try:
            _solved(system, loading.scaled(middle), options)
            low = middle
        except (Indefinite, Runaway, Unsettled) as other:
            high, fault = middle, fault if isinstance(other, Unsettled) else other
        middle = (low + high) / 2
    is_suspect = isinstance(fault, Indefinite) or (isinstance(fault, Unsettled) and system.keeps_lengths)
    if is_suspect and not (low or options.one_way) and system.structure.prestress is None:
        # It fails under next to no load, and far short of buckling.
        raise _imprecise(system)
    return Failure(fault, low)


def marked(outcome: Outcome, keys: str) -> Solution:
    """Return the solution, knowing that it is not to be added to others, and what has gone slack or yielded."""
    found = outcome.balanced
    return Solution((replace(found.stage, beyond=keys, idle=distinct(np.append(found.idle, found.yielded), 0)),))
