"""The tables of a time history: its rows, its peaks, and the working that is set beside it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.display.tables import Table, figure, of_values, without_noise
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.results.dynamics.history import History
from statics.mechanics.results.dynamics.single_mass import closed_form

FIRST_STEPS = 10
# Below this share of a value's peak lies round-off.
NOISE = 1e-10


def _noise(history: History) -> Floats:
    return NOISE * np.abs(history.peaks.values).max(axis=0)


def rows(history: History, times: Floats) -> Floats:
    return np.column_stack([times, without_noise(history.values(times), _noise(history))]) + 0.0


def peak_note(history: History) -> str:
    peaks = (
        f"{name} is {figure(value, 5)} at {figure(time, 5)}"
        for name, value, time in zip(history.names, *history.peaks.worst)
    )
    return f"At its peak, {'; '.join(peaks)}."


def peak_table(name: str, history: History, static: Floats | None) -> Table:
    """`static` has the values under the loads at rest, for the dynamic load factor."""
    (greatest, least), when = without_noise(history.peaks.values, _noise(history)), history.peaks.times
    columns, values = ["greatest", "at time", "least", "at time"], [greatest, when[0], least, when[1]]
    notes: tuple[str, ...] = ()
    if (
        static is not None
        and not history.constants.any()
        and history.weights.shape[1] == 1
        and history.response.start is None
        and static.any()
    ):
        table = history.response.table
        static = static * table.values[np.abs(table.values).argmax()]
        columns += ["static", "peak/static"]
        values += [static, np.abs(history.peaks.worst[0] / np.where(static != 0, static, np.nan))]
        notes = ("Static is the value under the greatest load, held still. Peak/static is the dynamic load factor.",)
    return of_values(f"The peaks of {name}", history.names, columns, np.column_stack(values), 5)._replace(notes=notes)


def _first_rows(title: str, times: Floats, columns: dict[str, Floats]) -> Table:
    cleaned = [without_noise(values, NOISE * largest(values)) for values in columns.values()]
    return of_values(
        title, [str(step) for step in range(len(times))], ["time", *columns], np.column_stack([times, *cleaned]), 5
    )


def working(history: History, times: Floats) -> Iterator[tuple[str, Table]]:
    """Yield what to say and to show of a method's first steps, or of a single mass's closed form."""
    response, name, first = history.response, history.names[0], times[: FIRST_STEPS + 1]
    if response.step:
        exact = replace(history, response=replace(response, step=0.0))
        columns = {"table": response.table.at(first)} if response.table.values.any() else {}
        columns[name] = history.values(first)[:, 0]
        if not history.weights[0, 1:].any():
            rates = np.eye(3)[1:, :, None] * history.weights[0, 0]
            columns |= dict(zip(("velocity", "acceleration"), response.values(rates, first).T))
        error = largest(history.values(times)[:, 0] - exact.values(times)[:, 0]) / (abs(exact.peaks.worst[0][0]) or 1.0)
        said = (
            f"{_recurrence(response.beta)} Over the whole run, {name} is out by up to {figure(100 * error, 3)}% of "
            "its exact peak."
        )
        yield said, _first_rows("The first steps", first, columns | {"exact": exact.values(first)[:, 0]})
    elif form := closed_form(history):
        omega, decay = response.loads.frequencies[0], response.damping.decay(response.loads.frequencies)[0]
        decrement = 2 * np.pi * decay / np.sqrt(omega**2 - decay**2)
        said = f"The closed form for {form.name} is {form.formula}."
        said += f" The logarithmic decrement is {figure(decrement, 4)}." if decay and response.start is not None else ""
        yield (
            said,
            _first_rows(
                "The first rows", first, {name: history.values(first)[:, 0], "closed form": form.values(first)}
            ),
        )


def _recurrence(beta: float) -> str:
    if not beta:
        return "Central difference: (m/dt^2 + c/2dt) u(i+1) = p(i) - (k - 2m/dt^2) u(i) - (m/dt^2 - c/2dt) u(i-1)."
    return (
        f"Newmark, with gamma = 1/2 and beta = {beta:.4g}: u(i+1) = u + dt v + dt^2 ((1/2 - beta) a + beta a(i+1)), "
        "v(i+1) = v + dt (a + a(i+1))/2, and m a + c v + k u = p at each step."
    )
