"""A structure's response in time, and to a harmonic load: sums of its modes, with as many as the answer needs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from statics import limits
from statics.mechanics.numerics.arrays import Floats, largest, ratio
from statics.mechanics.results.dynamics.modal_loads import ModalLoads, ever_more_modes, solved
from statics.mechanics.results.dynamics.oscillators import CHUNK, Motion, Oscillators, TimeTable, integrated, stepped
from statics.mechanics.results.dynamics.peaks import HELD_TERMS, Peaks, fine_times, peaks_of
from statics.mechanics.results.masses import Masses
from statics.mechanics.results.solution import Solution
from statics.mechanics.solving.system import System
from statics.mechanics.structure.structure import Structure

# There are enough modes when twice as many change the values asked for, and the members' forces, by less than these
# shares of their peaks.
ENOUGH, ENOUGH_FOR_FORCES = 5e-5, 2e-3
# The members whose forces are watched for that.
WATCHED = 40
# What has no mass follows the load as an oscillator does whose period is this much shorter than its delay.
MASSLESS = 1e7

# Takes some linear values from a load case.
Reader = Callable[[Solution], Floats]


@dataclass(frozen=True)
class Damping:
    """The same ratio in every mode, or else Rayleigh's [C] = a[M] + b[K]."""

    ratio: float = 0.0
    of_mass: float = 0.0
    of_stiffness: float = 0.0

    @property
    def is_none(self) -> bool:
        return not (self.ratio or self.of_mass or self.of_stiffness)

    def decay(self, frequencies: Floats) -> Floats:
        return self.ratio * frequencies + (self.of_mass + self.of_stiffness * frequencies**2) / 2


@dataclass(frozen=True, eq=False, repr=False)
class TimeResponse:
    """The modes in time. Its coordinates are each mode's q, then r for the rest, and then the table's own value."""

    loads: ModalLoads
    damping: Damping
    table: TimeTable
    until: float
    start: Floats | None = None  # (2, modes): q and q' at t = 0
    step: float = 0.0  # of Newmark's method, if it is not integrated exactly
    beta: float = 0.25

    @cached_property
    def motion(self) -> Motion:
        frequencies, static, delay = self.loads.frequencies, self.loads.static, self.damping.of_stiffness
        start = np.zeros((2, len(static))) if self.start is None else self.start
        if delay and not self.step:
            frequencies, static = np.append(frequencies, MASSLESS / delay), np.append(static, 1.0)
            start = np.pad(start, ((0, 0), (0, 1)))
        oscillators = Oscillators(frequencies, self.damping.decay(frequencies), static, *start)
        if self.step:
            return stepped(oscillators, self.table, self.until, self.step, self.beta)
        return integrated(oscillators, self.table, self.until)

    def coordinates(self, times: Floats, derivatives: int = 1) -> Floats:
        """Return the coordinates, and then any of their rates: (times, derivatives x (modes + 2))."""
        modes = len(self.loads.static)
        found, chunk = np.zeros((len(times), derivatives, modes + 2)), CHUNK // (modes + 2)
        for first in range(0, len(times), chunk):
            own, (states, loads) = found[first : first + chunk], self.motion.at(times[first : first + chunk])
            own[:, :2, modes:] = loads[:, :derivatives, None]
            own[:, :2, : states.shape[2]] = states[:, :derivatives]
            if derivatives > 2:
                own[:, 2, :modes] = self.motion.oscillators.acceleration(states[:, 0], states[:, 1], loads[:, :1])[
                    :, :modes
                ]
        if not self.loads.is_complete:
            # The modes that are left out have not had time to move.
            found[times == 0, :, modes] = 0
        return found.reshape(len(times), -1)

    def values(self, weights: Floats, times: Floats) -> Floats:
        """Return (times, values), for `weights` that are (values, derivatives, coordinates)."""
        flat, batch = weights.reshape(len(weights), -1), HELD_TERMS // weights[0].size
        parts = (times[first : first + batch] for first in range(0, len(times), batch))
        return np.vstack([self.coordinates(part, weights.shape[1]) @ flat.T for part in parts])

    def fine_times(self, weights: Floats) -> Floats:
        """Return times that are close enough to show those values' peaks."""
        modes = len(self.loads.static)
        sizes = np.sum(
            np.abs(weights[:, :, :modes]) * self.loads.frequencies ** np.arange(weights.shape[1])[:, None], 1
        )
        return fine_times(self.motion.picked(slice(modes)), sizes, min(HELD_TERMS // weights[0].size, 400_000))

    def peaks(self, weights: Floats, tries: int = 12) -> Peaks:
        flat = weights.reshape(len(weights), -1)
        return peaks_of(lambda times: self.coordinates(times, weights.shape[1]), flat, self.fine_times(weights), tries)

    def weights(self, read: Reader) -> Floats:
        """Return the weights of any values."""
        influence = influence_of(self.loads, lambda solution: np.nan_to_num(read(solution)))
        return np.pad(influence, ((0, 0), (0, 1)))[:, None]

    def instants(self, times: Floats) -> list[Solution]:
        """Return the load case at each time, whose loads include the inertia and damping forces."""
        return self.loads.solutions(self.coordinates(times)[:, :-1])


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """What TIMEHIST keeps: the response, and the values that were asked of it."""

    response: TimeResponse
    names: tuple[str, ...]
    weights: Floats  # (values, derivatives, coordinates)
    constants: Floats  # (values,)
    ground: str = ""  # the axis along which the ground moves, if it does

    @property
    def structure(self) -> Structure:
        return self.response.loads.structure

    def values(self, times: Floats) -> Floats:
        return self.response.values(self.weights, times) + self.constants

    @cached_property
    def peaks(self) -> Peaks:
        found = self.response.peaks(self.weights)
        return found._replace(values=found.values + self.constants)


def _steady(frequencies: Floats, static: Floats, damping: Damping, hertz: Floats) -> Floats:
    """Return the complex amplitudes of each q and of r: (frequencies, modes + 1)."""
    driving = 2 * np.pi * hertz
    modes = Oscillators.at_rest(frequencies, damping.decay(frequencies), static).steady(driving)
    return np.column_stack([modes, 1 / (1 + 1j * damping.of_stiffness * driving)])


@dataclass(frozen=True, eq=False, repr=False)
class Resonance:
    """What HARMONIC keeps: enough to give its values at any frequency in its range."""

    frequencies: Floats  # of the modes, circular
    static: Floats
    damping: Damping
    names: tuple[str, ...]
    weights: Floats  # (values, derivatives, modes + 1)
    natural: Floats  # the natural frequencies that the loads excite, in cycles
    asked: Floats  # the frequencies that were asked for, in cycles

    def amplitudes(self, hertz: Floats) -> Floats:
        """Return the complex amplitudes, (frequencies, values)."""
        coordinates = _steady(self.frequencies, self.static, self.damping, hertz)
        rates = (2j * np.pi * hertz[:, None]) ** np.arange(self.weights.shape[1])
        return np.einsum("fc,fd,vdc->fv", coordinates, rates, self.weights)


class Enough(NamedTuple):
    loads: ModalLoads
    influence: Floats  # (values, modes + 1): what a unit of each q, and of r, adds to each value
    change: float = 0.0  # the share by which the last doubling of the modes changed the values
    change_of_forces: float = 0.0


def influence_of(loads: ModalLoads, read: Reader) -> Floats:
    return np.array([read(each) for each in solved(loads.system, list(loads.loadings))]).T @ loads.factors


def enough_modes(
    system: System,
    masses: Masses,
    static: Solution,
    read: Reader,
    respond: Callable[[ModalLoads, Floats], Floats],
    most: int,
) -> Enough:
    """Take more modes until the answer stops changing. `respond` gives (samples, values) from an influence.

    The rows of that influence are those of `read`, and then some members' forces.
    """
    structure, known = system.structure, dict[int, tuple[object, Floats]]()
    watched = np.unique(np.linspace(0, structure.members - 1, WATCHED).astype(int)).repeat(2)
    places = structure.lengths[watched] * np.resize([0.0, 0.45], len(watched))
    quantity, count = "M" if structure.family.bends else "N", len(read(static))
    most = max(1, min(most, limits.RESPONSE_TERMS // structure.unknowns))
    before, changes = None, (1.0, 1.0)
    for loads in ever_more_modes(system, masses, static, most):
        new = [each for each in loads.loadings if id(each) not in known]
        known = {id(each): known[id(each)] for each in loads.loadings if id(each) in known}
        for loading, solution in zip(new, solved(system, new)):
            known[id(loading)] = loading, np.append(read(solution), solution.value(quantity, watched, places))
        influence = np.array([known[id(each)][1] for each in loads.loadings]).T @ loads.factors
        if loads.is_complete or not len(loads.frequencies):
            return Enough(loads, influence[:count])
        values, forces = np.split(respond(loads, influence), [-len(watched)], axis=1)
        if before is not None:
            sizes = np.fmax.reduce(np.abs(values), axis=0, initial=0.0)
            # A value that is only round-off, by symmetry say, is not waited for.
            sizes = np.where(sizes > 1e-11 * sizes.max(), sizes, 0.0)
            changes = (
                largest(ratio(np.abs(values - before[0]), sizes)),
                largest(forces - before[1]) / (largest(forces) or 1.0),
            )
            if changes[0] < ENOUGH and changes[1] < ENOUGH_FOR_FORCES:
                break
        before = values, forces
    return Enough(loads, influence[:count], *changes)
