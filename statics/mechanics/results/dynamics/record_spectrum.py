"""The response spectrum of a record of ground acceleration."""

from __future__ import annotations

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.results.dynamics.oscillators import Motion, Oscillators, TimeTable, integrated
from statics.mechanics.results.dynamics.peaks import HELD_TERMS, fine_times, peaks_of


def pseudo_accelerations(record: TimeTable, periods: Floats, damping: float) -> Floats:
    """Return omega^2 times the peak displacement of an oscillator of each period. A rigid one moves with the ground."""
    found, flexible = np.full(len(periods), largest(record.values)), np.flatnonzero(periods > 0)
    batch = max(1, HELD_TERMS // len(record.times))
    for first in range(0, len(flexible), batch):
        some = flexible[first : first + batch]
        frequencies = 2 * np.pi / periods[some]
        oscillators = Oscillators.at_rest(frequencies, damping * frequencies, np.ones(len(some)))
        motion = integrated(oscillators, record, float(record.times[-1]))
        afterwards = _free_peak(oscillators, *motion.states[-1])
        for place, row in enumerate(some):
            progress.tell(f"period {first + place + 1} of {len(flexible)}")
            found[row] = max(_peak(motion.picked(slice(place, place + 1))), afterwards[place])
    return found


def _peak(motion: Motion) -> float:
    one = np.ones((1, 1))
    return largest(peaks_of(lambda t: motion.at(t)[0][:, 0], one, fine_times(motion, one, 400_000), 4).values)


def _free_peak(oscillators: Oscillators, q: Floats, v: Floats) -> Floats:
    """Return the size of the first turning point in free vibration from this state. No later one is greater."""
    decay, square = oscillators.decay, oscillators.frequencies**2
    damped = np.sqrt(square - decay**2)
    phase = np.arctan2(v * damped, square * q + decay * v) % np.pi
    return np.abs(np.exp(-decay * phase / damped) * (q * np.cos(phase) + (v + decay * q) / damped * np.sin(phase)))
