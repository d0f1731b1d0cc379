"""The greatest and least of a result over several load cases, in which some loads may be on or off."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.results.peaks import chebyshev_points, degree_of, extremes
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.quadrature import Pieces, pieces
from statics.mechanics.structure.structure import Structure

# The search for a patterned peak: the steps on each piece, the peaks among those that are followed, and the rounds,
# each of which narrows a peak's place to a quarter.
STEPS, PEAKS, ROUNDS = 32, 2, 12
# The values that are held at once.
BATCH = 2_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Pattern:
    """The effect of each of the loads that may be on or off, by itself."""

    parts: tuple[Solution, ...]


# The patterns that act in one case, each with its factor.
Patterns = tuple[tuple[float, Pattern], ...]


def _extent(parts: Floats) -> tuple[Floats, Floats]:
    """Return the sum of the positive parts, and that of the negative ones. The parts run along the first axis."""
    return np.maximum(parts, 0).sum(axis=0), np.minimum(parts, 0).sum(axis=0)


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """One quantity over several solutions of a structure.

    A solution has all its loads on. By superposition, the worst pattern at a point is the one that takes off every part
    that helps there: greatest = whole - sum of min(part, 0), and least = whole - sum of max(part, 0). So no pattern is
    ever tried.
    """

    quantity: str
    solutions: tuple[Solution, ...]
    names: tuple[str, ...] = ()  # of the cases, if they have names
    patterns: tuple[Patterns, ...] = ()  # for each case, if any has one

    @property
    def structure(self) -> Structure:
        return self.solutions[0].structure

    @property
    def is_patterned(self) -> bool:
        return any(self.patterns)

    def _each_patterns(self) -> tuple[Patterns, ...]:
        return self.patterns or ((),) * len(self.solutions)

    def scaled(self, factor: float) -> Envelope:
        patterns = tuple(tuple((factor * own, pattern) for own, pattern in each) for each in self.patterns)
        return Envelope(self.quantity, tuple(each.scaled(factor) for each in self.solutions), self.names, patterns)

    def plus(self, other: Envelope) -> Envelope:
        """Any case of one may act with any of the other, so the sum is the envelope of every pair."""
        solutions = tuple(one.plus(two) for one in self.solutions for two in other.solutions)
        patterns = tuple(one + two for one in self._each_patterns() for two in other._each_patterns())
        return Envelope(self.quantity, solutions, (), patterns if any(patterns) else ())

    @staticmethod
    def over(envelopes: Sequence[Envelope]) -> Envelope:
        """Return the envelope of all the cases of several."""
        solutions = tuple(solution for each in envelopes for solution in each.solutions)
        names = tuple(name for each in envelopes for name in each.names)
        patterns = tuple(own for each in envelopes for own in each._each_patterns())
        return Envelope(
            envelopes[0].quantity,
            solutions,
            names if len(names) == len(solutions) else (),
            patterns if any(patterns) else (),
        )

    def bounds(self, read: Callable[[Solution], Floats]) -> tuple[Floats, Floats]:
        """Return the greatest and the least that each case can give of some linear values: both (cases, ...)."""
        whole = np.array([read(solution) for solution in self.solutions])
        greatest, least = whole.copy(), whole.copy()
        known: dict[Pattern, tuple[Floats, Floats]] = {}
        for case, patterns in enumerate(self.patterns):
            for factor, pattern in patterns:
                if pattern not in known:
                    known[pattern] = _extent(np.array([read(part) for part in pattern.parts]))
                ends = factor * np.array(known[pattern])
                greatest[case] -= ends.min(axis=0)
                least[case] -= ends.max(axis=0)
        return greatest, least

    def extremes_by_case(self, quantity: str) -> Floats:
        """Return the greatest value along each member, its place, the least and its place: (cases, members, 4)."""
        search = _Search(self, quantity) if self.is_patterned else None
        return np.array(
            [
                search.extremes(solution, patterns) if search and patterns else extremes(solution, quantity)
                for solution, patterns in zip(self.solutions, self._each_patterns())
            ]
        )

    def extremes(self, quantity: str) -> Floats:
        """Return the same over all the cases: (members, 4)."""
        return self.governing(quantity)[0]

    def governing(self, quantity: str) -> tuple[Floats, Ints]:
        """Return `extremes`, and the case that gives each member's greatest and its least: (members, 2)."""
        each, members = self.extremes_by_case(quantity), np.arange(self.structure.members)
        cases = np.column_stack([each[:, :, 0].argmax(axis=0), each[:, :, 2].argmin(axis=0)])
        return np.hstack([each[cases[:, 0], members, :2], each[cases[:, 1], members, 2:]]), cases

    def noise(self, quantity: str) -> float:
        """Return the size below which a quantity is round-off."""
        return max(solution.noise(quantity) for solution in self.solutions)


def as_envelope(result: Solution | Envelope, quantity: str = "") -> Envelope:
    """Return a result as an envelope. A solution is the envelope of one case."""
    return result if isinstance(result, Envelope) else Envelope(quantity, (result,))


class _Search:
    """The peaks of patterned cases.

    On a piece, each part is a polynomial. The bound is not, since it has a kink wherever a part changes sign. But such
    a kink is never a peak, so narrowing in on the best of some samples finds one.
    """

    def __init__(self, envelope: Envelope, quantity: str) -> None:
        structure = envelope.structure
        solutions = list(envelope.solutions)
        if len(structure.on_foundation):
            # A foundation's pressure is found piece by piece, and each part has pieces of its own.
            solutions += {part: None for each in envelope.patterns for _, pattern in each for part in pattern.parts}
        breaks = [places for solution in solutions for places in solution.breaks]
        self.cut: Pieces = pieces(structure.lengths, np.arange(structure.members), *breaks)
        self.quantity, self.degree = quantity, max(degree_of(each, quantity) for each in solutions)
        self.known: dict[Pattern, Floats] = {}

    def _basis(self, t: Floats) -> Floats:
        from numpy.polynomial.chebyshev import chebvander

        return chebvander(t, self.degree)

    def _terms(self, solutions: Sequence[Solution]) -> Floats:
        """Return Chebyshev coefficients: (solutions, pieces, degree + 1)."""
        nodes = chebyshev_points(self.degree)
        member, x = self.cut.at((nodes + 1) / 2)
        values = np.array([solution.value(self.quantity, member, x) for solution in solutions])
        return values.reshape(len(solutions), -1, len(nodes)) @ np.linalg.inv(self._basis(nodes)).T

    def extremes(self, solution: Solution, patterns: Patterns) -> Floats:
        """Return each member's greatest value, its place, its least value and its place: (members, 4)."""
        for _, pattern in patterns:
            if pattern not in self.known:
                self.known[pattern] = self._terms(pattern.parts)
        whole, cut = self._terms([solution])[0], self.cut
        parts = np.concatenate([factor * self.known[pattern] for factor, pattern in patterns])
        batch = max(1, BATCH // (len(parts) * (STEPS + 1)))
        found = []
        starts = np.searchsorted(cut.member, np.arange(solution.structure.members))
        for sign in (1, -1):
            some = (slice(first, first + batch) for first in range(0, len(whole), batch))
            peaks = [
                greatest_on_pieces(partial(self._greatest, sign * whole[own], sign * parts[:, own])) for own in some
            ]
            t, values = np.hstack(peaks)
            x = cut.start + (t + 1) / 2 * (cut.end - cut.start)
            best = np.maximum.reduceat(values, starts)
            is_best = values >= best[cut.member] - solution.noise(self.quantity)
            place = np.minimum.reduceat(np.where(is_best, x, np.inf), starts)
            found += [sign * best, np.where(np.isnan(best), np.nan, place)]
        return np.column_stack(found)

    def _greatest(self, whole: Floats, parts: Floats, t: Floats) -> Floats:
        """Return the upper bound at places from -1 to 1 on each piece: (pieces, places)."""
        basis = np.broadcast_to(self._basis(t), (len(whole), t.shape[1], self.degree + 1))
        each = basis @ parts.transpose(1, 2, 0)
        return np.einsum("pkd,pd->pk", basis, whole) - np.minimum(each, 0).sum(axis=2)


def greatest_on_pieces(bound: Callable[[Floats], Floats]) -> Floats:
    """Return the place from -1 to 1, and the value, of each piece's greatest: (2, pieces)."""
    grid = np.linspace(-1, 1, STEPS + 1)
    values = bound(grid[None])
    around = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    is_peak = (values >= around[:, :-2]) & (values >= around[:, 2:])
    t = grid[np.argsort(np.where(is_peak, -values, np.inf), axis=1, kind="stable")[:, :PEAKS]]
    reach = 2 / STEPS
    # The middle comes first, so that round-off does not move a peak off a level stretch's start or a piece's end.
    offsets = np.array([0, -4, -3, -2, -1, 1, 2, 3, 4]) / 4
    for _ in range(ROUNDS):
        near = np.clip(t[:, :, None] + reach * offsets, -1, 1)
        values = bound(near.reshape(len(t), -1)).reshape(near.shape)
        t = np.take_along_axis(near, values.argmax(axis=2)[:, :, None], 2)[:, :, 0]
        reach /= 4
    values, piece = values.max(axis=2), np.arange(len(t))
    return np.array([t[piece, values.argmax(axis=1)], values.max(axis=1)])
