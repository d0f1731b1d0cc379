"""Load cases from a time history: one instant, or the envelope of them all."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.analysis.current import case_in, is_case_current
from statics.commands.framework.call import Call
from statics.commands.shared.solving.results import MEANINGS, view
from statics.database.labels import named
from statics.display.tables import figure
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.quadrature import pieces

if TYPE_CHECKING:
    from statics.mechanics.results.dynamics.history import History, TimeResponse
    from statics.mechanics.results.dynamics.peaks import Peaks

# Where a member with mass or loads is looked at, on each of its pieces.
STATIONS = np.linspace(0, 1, 9)
# An envelope of more instants than these may fall short by this share of a value and of the greatest.
FEW, CLOSE = 20, 5e-4
TRACE = 1e-5


def is_history(call: Call, name: str) -> bool:
    matrix = call.database.find(name)
    return bool(matrix and matrix.role == "time history" and not matrix.edited)


def is_current(call: Call) -> bool:
    """Tell whether the current case is an instant of a time history."""
    case = case_in(call.database) if is_case_current(call.database) else None
    return bool(case and any(is_history(call, name) for name, _ in case.matrix.sources))


def time_in(history: History, name: str, time: float | None) -> float:
    """Return the instant that TIME= names, or else that of the first value's peak."""
    if time is None:
        return float(history.peaks.worst[1][0])
    if time > history.response.until * (1 + 1e-9):
        raise StaticsError(
            f"{name} ends at {history.response.until:g}, before TIME={time:g}.", "Run TIMEHIST with a later UNTIL=."
        )
    return time


def instant(call: Call, name: str) -> Solution:
    history: History = call.read(name).link
    time, step = time_in(history, name, call.keys["TIME"]), history.response.step
    if step and abs(time / step - round(time / step)) > 1e-6:
        call.warn(f"{name} has steps of {step:g}. Between them, it is taken as straight.")
    return replace(history.response.instants(np.array([time]))[0], title=f"{name} at t = {figure(time)}")


def _governing(response: TimeResponse, weights: Floats, peaks: Peaks, members: int) -> Floats | None:
    """Return the times of the peaks, unless they are too many to keep. Of many, those that add next to nothing go."""
    sizes = (peaks.values * [[1], [-1]]).ravel()
    times = peaks.times.ravel().round(7 - int(np.log10(response.until)))
    order = np.argsort(-sizes, kind="stable")
    slack = (CLOSE if len(np.unique(times)) > FEW else 1e-9) * (np.abs(sizes) + sizes.max())
    kept, reached = list[float](), np.full(len(sizes), -np.inf)
    for place in order.tolist():
        if reached[place] < sizes[place] - slack[place] and times[place] not in kept:
            kept.append(times[place])
            if len(kept) * members > limits.PATTERN_TERMS // 10:
                return None
            reached = np.maximum(reached, np.outer([1, -1], response.values(weights, times[[place]])).ravel())
    return np.sort(kept)


def envelope(call: Call, name: str, role: str) -> Envelope | None:
    """Return the envelope of the instants that govern anywhere. If they are too many to keep, store its end values."""
    response = call.read(name).link.response
    loadings, structure = response.loads.loadings, response.loads.structure
    (member, x), (ends, fields) = (np.zeros(0, dtype=int), np.zeros(0)), view(response.instants(np.zeros(1))[0], role)
    is_loaded_between = any(len(each.member_loads.member) for each in loadings)
    if is_loaded_between and role in structure.family.quantities and structure.members <= limits.HINGED_MEMBERS:
        member, x = pieces(structure.lengths, np.arange(structure.members), loadings[0].member_loads.breaks).at(
            STATIONS
        )

    def read(solution: Solution) -> Floats:
        return np.append(view(solution, role)[0], solution.value(role, member, x) if len(x) else [])

    weights = response.weights(read)
    peaks = response.peaks(weights, tries=1)
    times = _governing(response, weights, peaks, structure.members)
    if times is not None:
        cases = response.instants(times)
        if not response.loads.is_complete:
            # What is 0 by symmetry is left as a trace of the modes that stand in for others.
            cases = [
                Solution((replace(each.total, noise=max(each.total.noise, TRACE * each.total.loading.magnitude)),))
                for each in cases
            ]
        return Envelope(role, tuple(cases), tuple(f"t = {figure(time, 6)}" for time in times))
    values = np.hstack(peaks.values[:, : ends.size].reshape(2, *ends.shape)) + np.tile(0 * ends, 2)
    columns = named(*(f"{each} {bound}" for bound in ("max", "min") for each in fields["columns"].names))
    call.store(call.names[0], values, f"envelope of the times of {name}", rows=fields["rows"], columns=columns)
    call.say(
        f"{call.names[0]} holds the greatest and the least {MEANINGS[role].partition(',')[0]}. The structure is large, "
        f"so they are only a table of end values. RECALL {name} TIME= gives any instant in full."
    )
    return None
