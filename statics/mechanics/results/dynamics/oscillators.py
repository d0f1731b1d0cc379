"""Single oscillators under a load that is linear between the rows of a table. Each mode of a structure is one:

    q'' + 2 decay q' + omega^2 q = omega^2 static f(t)

`decay` is the damping ratio times omega, and `static` is the value of q under f = 1 at rest.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats, Ints

# Times that differ by less than this share of the whole run are the same.
SAME_TIME = 1e-13
# Over a shorter phase than this, a series is more exact than the closed form.
SHORT_PHASE = 1e-3
# The terms that are worked out at once.
CHUNK = 100_000


@dataclass(frozen=True, eq=False)
class TimeTable:
    """f(t): linear between the rows, and 0 outside them."""

    times: Floats
    values: Floats

    def at(self, times: Floats) -> Floats:
        slack = SAME_TIME * self.times[-1]
        is_inside = (times >= self.times[0] - slack) & (times <= self.times[-1] + slack)
        return np.where(is_inside, np.interp(times, self.times, self.values), 0.0)

    def pieces(self, until: float) -> tuple[Floats, Floats, Floats]:
        """Return the times from 0 to `until` between which f is straight, and each piece's first value and slope."""
        knots = np.concatenate([[0.0], self.times[(self.times > 0) & (self.times < until * (1 - SAME_TIME))], [until]])
        row = np.searchsorted(self.times, knots[:-1], side="right")
        slopes = np.concatenate([[0.0], np.diff(self.values) / np.diff(self.times), [0.0]])
        return knots, np.concatenate([[0.0], self.values[:-1], [0.0]])[row], slopes[row]


NO_LOAD = TimeTable(np.array([0.0, 1.0]), np.zeros(2))


class Oscillators(NamedTuple):
    """Each field has a term for each oscillator."""

    frequencies: Floats  # circular
    decay: Floats
    static: Floats
    start: Floats  # q at t = 0
    speed: Floats  # and q'

    @staticmethod
    def at_rest(frequencies: Floats, decay: Floats, static: Floats) -> Oscillators:
        return Oscillators(frequencies, decay, static, 0 * frequencies, 0 * frequencies)

    def picked(self, which: Ints | slice) -> Oscillators:
        return Oscillators(*(each[which] for each in self))

    def acceleration(self, q: Floats, v: Floats, load: Floats) -> Floats:
        return self.frequencies**2 * (self.static * load - q) - 2 * self.decay * v

    def transition(self, spans: Floats) -> Floats:
        """Return what gives q and q' after each span of time, from q, q', f and f' before it.

        It is (spans, 2, 4, oscillators), and exact for any damping. g is the response to a unit impulse.
        """
        h, square, decay = spans[:, None], self.frequencies**2, self.decay
        root = np.sqrt((decay - self.frequencies) * (decay + self.frequencies) + 0j)
        slower, apart = np.exp(-square / (decay + root) * h), -2 * root * h
        gap = np.expm1(apart)
        g = (slower * h * np.divide(gap, apart, out=np.ones_like(gap), where=apart != 0)).real
        even = (slower * (1 + gap / 2)).real
        # Omega^2 times the first and the second integral of g.
        once = 1 - even - decay * g
        twice = h - g - 2 * decay * once / square
        is_short, third = (self.frequencies + 2 * decay) * h < SHORT_PHASE, (4 * decay**2 - square) * h**2
        once = np.where(is_short, square * h**2 * (1 / 2 - decay * h / 3 + third / 24), once)
        twice = np.where(is_short, square * h**3 * (1 / 6 - decay * h / 12 + third / 120), twice)
        of_q = [even + decay * g, g, self.static * once, self.static * twice]
        of_v = [-square * g, even - decay * g, self.static * square * g, self.static * once]
        return np.moveaxis(np.array([of_q, of_v]), 2, 0)

    def steady(self, driving: Floats) -> Floats:
        """Return the complex amplitudes under f = exp(i driving t): (frequencies, oscillators)."""
        square, driving = self.frequencies**2, driving[:, None]
        resistance = square - driving**2 + 2j * self.decay * driving
        return self.static * square / np.where(resistance == 0, np.nan, resistance)


class Motion(NamedTuple):
    """The oscillators' states at some times, between which the load is straight."""

    oscillators: Oscillators
    knots: Floats
    loads: Floats  # (pieces, 2): f and f' at the start of each
    states: Floats  # (knots, 2, oscillators): q and q'
    is_exact: bool = True  # otherwise it is known only at the knots, and is taken as straight between them

    def picked(self, which: Ints | slice) -> Motion:
        return self._replace(oscillators=self.oscillators.picked(which), states=self.states[:, :, which])

    def at(self, times: Floats) -> tuple[Floats, Floats]:
        """Return q and q', (times, 2, oscillators), and f and f', (times, 2). At a knot, f is the value before it."""
        grain = SAME_TIME * self.knots[-1]
        piece = np.clip(np.searchsorted(self.knots, times - 10 * grain) - 1, 0, len(self.loads) - 1)
        spans, before, loads = times - self.knots[piece], self.states[piece], self.loads[piece]
        if self.is_exact:
            # Evenly spaced times share their spans.
            _, first, which = np.unique(np.rint(spans / grain), return_index=True, return_inverse=True)
            terms, inputs = self.oscillators.transition(spans[first]), (*before.swapaxes(0, 1), *loads.T[:, :, None])
            states = sum(terms[which, :, column] * each[:, None] for column, each in enumerate(inputs))
        else:
            states = before + (self.states[piece + 1] - before) * (spans / np.diff(self.knots)[piece])[:, None, None]
        return np.asarray(states), np.column_stack([loads[:, 0] + loads[:, 1] * spans, loads[:, 1]])

    def swings(self) -> Floats:
        """Return about the greatest amplitude of each one's free vibration. An overdamped one has none."""
        own, greatest = self.oscillators, np.zeros(self.states.shape[2])
        for first in range(0, len(self.loads), 5000):
            loads = self.loads[first : first + 5000]
            states = self.states[first : first + len(loads)]
            free = states - own.static * loads[:, :, None]
            # On a short, steep piece the ramp's own response is no guide, but the state itself is.
            speed = np.minimum(
                np.abs(free[:, 1]),
                np.abs(states[:, 1])
                + own.frequencies
                * np.abs(own.static)
                * np.abs(loads[:, 1:] * np.diff(self.knots[first : first + len(loads) + 1])[:, None]),
            )
            greatest = np.maximum(greatest, np.hypot(free[:, 0], speed / own.frequencies).max(axis=0))
        return np.where(own.decay < own.frequencies, greatest, 0.0)


def integrated(oscillators: Oscillators, table: TimeTable, until: float) -> Motion:
    """Integrate exactly, from one row of the table to the next (Nigam and Jennings, 1969)."""
    knots, values, slopes = table.pieces(until)
    states = np.empty((len(knots), 2, len(oscillators.frequencies)))
    states[0] = oscillators.start, oscillators.speed
    loads, chunk = np.column_stack([values, slopes]), max(100, CHUNK // max(1, states.shape[2]))
    for first in range(0, len(values), chunk):
        progress.tell(f"time {knots[first]:g} of {until:g}")
        spans, which = np.unique(np.diff(knots[first : first + chunk + 1]), return_inverse=True)
        terms = oscillators.transition(spans)
        forced = np.einsum("prcn,pc->prn", terms[which, :, 2:], loads[first : first + chunk])
        of_q, of_v = terms[:, :, 0], terms[:, :, 1]
        for piece, (span, pushed) in enumerate(zip(which.tolist(), forced), first):
            states[piece + 1] = of_q[span] * states[piece, 0] + of_v[span] * states[piece, 1] + pushed
    return Motion(oscillators, knots, loads, states)


def stepped(oscillators: Oscillators, table: TimeTable, until: float, step: float, beta: float) -> Motion:
    """Integrate by Newmark's method with gamma = 1/2. With beta = 0, that is the central difference method."""
    knots = step * np.arange(np.ceil(until / step * (1 - 1e-9)) + 1)
    values, states = table.at(knots), np.empty((len(knots), 2, len(oscillators.frequencies)))
    q, v = states[0] = oscillators.start, oscillators.speed
    a = oscillators.acceleration(q, v, values[0])
    effective_mass = 1 + oscillators.decay * step + beta * (oscillators.frequencies * step) ** 2
    for row, value in enumerate(values[1:], 1):
        q, v = q + step * v + (0.5 - beta) * step**2 * a, v + step / 2 * a
        a = oscillators.acceleration(q, v, value) / effective_mass
        q, v = states[row] = q + beta * step**2 * a, v + step / 2 * a
    return Motion(oscillators, knots, np.column_stack([values[:-1], np.diff(values) / step]), states, is_exact=False)


def stable_step(frequency: float, beta: float) -> float:
    """Return the longest step with which `stepped` does not grow without limit, at this circular frequency."""
    return float(1 / (frequency * np.sqrt(0.25 - beta))) if beta < 0.25 else np.inf
