"""The textbook's closed forms for a single mass on a spring, to set beside the computed response."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.results.dynamics.history import History


class ClosedForm(NamedTuple):
    name: str
    formula: str
    values: Callable[[Floats], Floats]  # the first value of the history, at any times


def closed_form(history: History) -> ClosedForm | None:
    """Return the closed form of free vibration, or of a rectangular pulse from rest, if the history is of one."""
    response, table, weights = history.response, history.response.table, history.weights[0]
    if len(response.loads.frequencies) != 1 or np.abs(weights.ravel()[1:]).max() > 1e-9 * abs(
        weights[0, 0] * (response.loads.static[0] or 1.0)
    ):
        return None
    omega, decay = float(response.loads.frequencies[0]), float(response.damping.decay(response.loads.frequencies)[0])
    if decay >= omega or history.constants[0]:
        return None
    damped, weight = np.sqrt(omega**2 - decay**2), weights[0, 0]

    def written(cosine: float, sine: float) -> str:
        waves = " + ".join(
            f"{size:.5g} {wave} {damped:.5g}t".removeprefix("1 ")
            for size, wave in ((cosine, "cos"), (sine, "sin"))
            if size
        ).replace("+ -", "- ")
        return f"exp({-decay:.5g} t) ({waves})" if decay else waves or "0"

    def free(t: Floats, u: float, v: float) -> Floats:
        return np.exp(-decay * t) * (u * np.cos(damped * t) + (v + decay * u) / damped * np.sin(damped * t))

    if response.start is not None and not table.values.any():
        u, v = weight * response.start[:, 0]
        return ClosedForm("free vibration", written(u, (v + decay * u) / damped), lambda t: free(t, u, v))
    if response.start is not None or table.times[0] or np.ptp(table.values):
        return None
    static, end = weight * response.loads.static[0] * table.values[0], table.times[-1]

    def step(t: Floats) -> Floats:
        return static * (1 - free(np.maximum(t, 0), 1.0, 0.0))

    formula = f"s(t) = {static:.5g} (1 - {written(1.0, decay / damped)})"
    if end >= response.until:
        return ClosedForm("a sudden load", formula, step)
    return ClosedForm(
        "a rectangular pulse", f"{formula}, less s(t - {end:g}) after the pulse", lambda t: step(t) - step(t - end)
    )


def magnification(frequency_ratio: Floats, damping: float) -> Floats:
    """Return the steady amplitude over the static displacement: 1/sqrt((1 - r^2)^2 + (2 damping r)^2)."""
    resistance = np.hypot(1 - frequency_ratio**2, 2 * damping * frequency_ratio)
    return 1 / np.where(resistance > 0, resistance, np.nan)
