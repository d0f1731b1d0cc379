"""The greatest and the least of values that vary in time, between the rows as well as at them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, places, ratio
from statics.mechanics.results.dynamics.oscillators import Motion

# Samples in a period of the quickest mode that matters. A peak's best sample is then within 0.5% of that mode's swing.
SAMPLES, NEAR = 32, 0.006
# A mode matters if it can add this share to a value.
MATTERS = 5e-4
# Each round narrows a peak's time to a quarter.
ROUNDS, OFFSETS = 9, np.array([0, -4, -3, -2, -1, 1, 2, 3, 4]) / 4
# Peaks that differ by less than this share are equal, and the first is taken.
EQUAL = 1e-9
HELD_TERMS, FEW_PIECES = 6_000_000, 100


class Peaks(NamedTuple):
    """Each is (2, values): first of the greatest, and then of the least."""

    values: Floats
    times: Floats

    @property
    def worst(self) -> tuple[Floats, Floats]:
        """The value of greatest size, with its sign, and its time."""
        high, low = np.abs(self.values)
        is_equal = np.abs(high - low) <= EQUAL * high
        side = np.where(is_equal, self.times[1] < self.times[0], low > high).astype(int)
        return self.values[side, np.arange(len(side))], self.times[side, np.arange(len(side))]


def fine_times(motion: Motion, sizes: Floats, most: int) -> Floats:
    """Return the knots, and enough times between them to follow each oscillator that matters, or about `most`.

    `sizes`, (values, oscillators), is what a unit of each oscillator adds to each value.
    """
    if not motion.is_exact:
        return motion.knots
    parts, until, own = np.abs(sizes) * motion.swings(), motion.knots[-1], motion.oscillators
    whole = (np.abs(sizes) * np.abs(motion.states[:, 0]).max(axis=0)).max(axis=1, initial=0.0)
    whole = np.maximum(whole, parts.max(axis=1, initial=0.0))
    shares = ratio(parts, whole[:, None]).max(axis=0, initial=0.0)
    # A long piece is halved again and again towards its start, since the quick modes soon die away along it.
    fractions = np.append(0.0, 0.5 ** np.arange(12, 0, -1)) if len(motion.knots) <= FEW_PIECES else np.zeros(1)
    since = np.outer(np.diff(motion.knots), fractions)
    starts = (motion.knots[:-1, None] + since).ravel()
    shares = shares * np.exp(-since.reshape(-1, 1) * own.decay) if len(fractions) > 1 else shares[None]
    # A mode with a small share needs fewer samples for the same error, which goes as the square of their spacing.
    needed = np.where(shares > MATTERS, own.frequencies * np.maximum(np.sqrt(shares), 0.15), 0.0)
    spans = np.diff(starts, append=until)
    counts = spans * np.maximum(SAMPLES * needed.max(axis=1, initial=0.0) / (2 * np.pi), 200 / until)
    counts = np.maximum(np.ceil(counts * min(1 - 1e-9, most / counts.sum())), 2).astype(int)
    piece, place = places(counts)
    return np.append(starts[piece] + spans[piece] * place / counts[piece], until)


def peaks_of(coordinates: Callable[[Floats], Floats], weights: Floats, times: Floats, tries: int = 12) -> Peaks:
    """Return the peaks of `coordinates(t) @ weights.T`, by narrowing in on the best `tries` of these times."""
    sampled, found = coordinates(times), []
    reach = np.maximum(np.diff(times, prepend=times[0]), np.diff(times, append=times[-1]))
    batch = max(1, HELD_TERMS // max(len(times), 2 * (tries + 1) * len(OFFSETS) * weights.shape[1]))
    for first in range(0, len(weights), batch):
        some = weights[first : first + batch]
        series = some @ sampled.T
        rows = np.vstack([_candidates(series, tries), _candidates(-series, tries)])
        values, when = _narrowed(coordinates, np.vstack([some, -some]), times[rows], reach[rows], times[-1])
        found.append(np.array([values.reshape(2, -1) * [[1], [-1]], when.reshape(2, -1)]))
    return Peaks(*np.concatenate(found, axis=2) + 0.0)


def _candidates(series: Floats, tries: int) -> Floats:
    """Return the columns of the highest local peaks, and of the first that is nearly as high: (values, tries)."""
    if tries == 1:
        return series.argmax(axis=1)[:, None]
    around = np.pad(series, ((0, 0), (1, 1)), constant_values=-np.inf)
    heights = np.where((series > around[:, :-2]) & (series >= around[:, 2:]), series, -np.inf)
    earliest = np.argmax(heights >= series.max(axis=1, keepdims=True) - NEAR * np.ptp(series, axis=1)[:, None], axis=1)
    return np.column_stack([earliest, np.argsort(-heights, axis=1, kind="stable")[:, :tries]])


def _narrowed(
    coordinates: Callable[[Floats], Floats], weights: Floats, when: Floats, reach: Floats, until: float
) -> tuple[Floats, Floats]:
    for _ in range(ROUNDS):
        near = np.clip(when[:, :, None] + reach[:, :, None] * OFFSETS, 0, until)
        distinct, which = np.unique(near, return_inverse=True)
        values = np.einsum("vtkc,vc->vtk", coordinates(distinct)[which.reshape(near.shape)], weights)
        when, reach = np.take_along_axis(near, values.argmax(axis=2)[:, :, None], 2)[:, :, 0], reach / 4
    best = values.max(axis=(1, 2))
    is_best = values.max(axis=2) >= (best - EQUAL * np.abs(best))[:, None]
    return best, np.where(is_best, when, np.inf).min(axis=1)
