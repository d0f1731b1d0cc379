"""Load cases from a time history: one instant, or the envelope of them all."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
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
    from statics.mechanics.results.dynamics.history import History

# Where a member with mass or loads is looked at, on each of its pieces.
STATIONS = np.linspace(0, 1, 9)


def is_history(call: Call, name: str) -> bool:
    matrix = call.database.find(name)
    return bool(matrix and matrix.role == "time history" and not matrix.edited)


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

    peaks = response.peaks(response.weights(read), tries=1)
    times = np.unique(peaks.times.round(9 - int(np.log10(response.until))))
    if len(times) * structure.members <= limits.PATTERN_TERMS // 10:
        return Envelope(role, tuple(response.instants(times)), tuple(f"t = {figure(time, 5)}" for time in times))
    values = np.hstack(peaks.values[:, : ends.size].reshape(2, *ends.shape)) + np.tile(0 * ends, 2)
    columns = named(*(f"{each} {bound}" for bound in ("max", "min") for each in fields["columns"].names))
    call.store(call.names[0], values, f"envelope of the times of {name}", rows=fields["rows"], columns=columns)
    call.say(
        f"{call.names[0]} holds the greatest and the least {MEANINGS[role].partition(',')[0]}. The structure is large, "
        f"so they are only a table of end values. RECALL {name} TIME= gives any instant in full."
    )
    return None
