"""TIMEHIST."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PULSE
from statics.commands.shared.reading.inputs import ground_direction
from statics.commands.shared.reading.masses import MASS_KEYS
from statics.commands.shared.solving import forced_vibration, solutions
from statics.database.labels import named
from statics.display.table_units import unit_text
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.language.units import ACCELERATION, LENGTH, TIME, Dimension
from statics.mechanics.numerics.arrays import Floats, largest, scattered
from statics.mechanics.results.solution import Solution
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading

if TYPE_CHECKING:
    from statics.mechanics.results.dynamics.modal_loads import AllModes, ModalLoads
    from statics.mechanics.results.dynamics.oscillators import TimeTable
    from statics.mechanics.results.masses import Masses

EACH_MASS = "one for each direction of each mass that can move, in order of node"


@command(
    "TIMEHIST X? TABLE?",
    DYNAMICS,
    "Find the response in time to the current loads times TABLE, or to the ground's acceleration.",
    keys={
        **forced_vibration.KEYS,
        "GROUND": Key("text", "the direction in which TABLE is the ground's acceleration; the loads are then left out"),
        "DT": Key("number", "the time between the rows (default: to suit)", above=0, measures=TIME),
        "UNTIL": Key("number", "the last time (default: two periods after the table ends)", above=0, measures=TIME),
        "U0": Key("number", f"the displacements at the start: {EACH_MASS}", (1, limits.MODES), measures=LENGTH),
        "V0": Key("number", "the velocities at the start, likewise", (1, limits.MODES), measures=Dimension(0, 1, -1)),
        "METHOD": Key(
            "choice",
            "NEWMARK and CENTRAL take steps of DT, and show the first",
            default="EXACT",
            choices=("EXACT", "NEWMARK", "CENTRAL"),
        ),
        "BETA": Key(
            "number", "Newmark's: 1/4 is average acceleration, and 1/6 linear", default=0.25, least=0, most=0.5
        ),
        **MASS_KEYS,
    },
    details='TABLE has rows of "time value". It is linear between them, and 0 after the last. X (default: TH) has a '
    "row for each of "
    "0, DT, ... UNTIL: the time, and then the values. Each mode is integrated exactly, so DT does not change the "
    "answer, and the peaks are found between the rows too. Forces are the elastic ones. With GROUND=, movements are "
    "relative to the ground, and ACCELERATION(B,DX)+TABLE() is the total one. PLOT X draws it, RECALL X TIME= makes a "
    "load case of an instant, and ENVELOPE ME X takes the worst forces.",
    terms={
        "TIMEHIST X FT gives the response to the loads times the table FT.": "time history, time history analysis, "
        "transient analysis, forced vibration, dynamic load, shock load, suddenly applied load, Duhamel integral, "
        "dynamic amplification, dynamic load factor, impulse, impact, blast, pulse, equation of motion, impact factor, "
        "mode superposition, modal superposition, falling weight",
        "TIMEHIST X FT GROUND=X takes FT as the ground's "
        "acceleration.": "ground motion, support excitation, base excitation",
        "TIMEHIST X U0=0.01 V0=0.2 gives free vibration from a first displacement and velocity.": "initial conditions, "
        "initial velocity, free decay, damped vibration, logarithmic decrement",
        "TIMEHIST X FT DAMP=0.02 sets the damping ratio, and RAYLEIGH= gives a[M] + b[K] instead.": (
            "damping, damping ratio, critical damping, modal damping, viscous damping, Rayleigh damping"
        ),
        "TIMEHIST X FT METHOD=NEWMARK DT=0.1 shows a step-by-step method.": "Newmark, central difference, time "
        "stepping, average acceleration, linear acceleration",
    },
    example=f"{PULSE} GET=DISP(M,DX),REACTION(G,FX)\nPLOT X",
)
def timehist(call: Call) -> None:
    from statics.display import histories
    from statics.mechanics.results.dynamics import history, modal_loads

    keys, (name, table) = call.keys, _table(call)
    damping, (system, masses) = forced_vibration.damping_of(call), forced_vibration.structure_and_masses(call)
    loading, axis = _loading(call, system, masses, table)
    static = modal_loads.solved(system, [loading])[0]
    every = _all_modes(call, system, masses, static)
    start = _start(call, system, masses, every) if every and (keys["U0"] or keys["V0"]) else None
    moved = static.total.displacements
    if every and start is not None and not table.values.any():
        moved = (every.shapes @ (start[0] if start[0].any() else start[1])).reshape(moved.shape)
    asked = forced_vibration.values_of(call, system.structure, moved)
    at_rest = asked.read(call, static)
    lowest = every.loads if every else None
    if not (lowest or (keys["DT"] and keys["UNTIL"])):
        lowest = next(modal_loads.ever_more_modes(system, masses, static, limits.MODES))
    step, until = _times(call, table, lowest)
    times, beta = step * np.arange(np.floor(until / step + 1e-9) + 1), _beta(call, step, every)
    most = _most_modes(len(times) if beta is not None else int(np.searchsorted(table.times, until)) + 1, every)
    rows = times[1 :: len(times) // 300 + 1]
    # A sudden load's very first moments would need every mode, and hold no peak. A short pulse's end may hold one.
    corners = table.times[(table.times > 0) & (table.times < until)][:20]
    checked = np.concatenate([rows, corners, until * (0.505 + 0.495 * scattered(200)[:, 0])])

    def read(solution: Solution) -> Floats:
        return asked.read(call, solution)

    def respond(loads: ModalLoads, influence: Floats) -> Floats:
        # Between the rows, only the peaks matter.
        values = history.TimeResponse(loads, damping, table, until).values(asked.weights(influence), checked)
        return np.vstack([values[: len(rows)], values.max(axis=0), values.min(axis=0)])

    if every:
        found = history.Enough(every.loads, history.influence_of(every.loads, read))
    else:
        found = history.enough_modes(system, masses, static, read, respond, most)
    response = history.TimeResponse(found.loads, damping, table, until, start)
    if beta is not None:
        response = replace(response, until=float(times[-1]), step=step, beta=beta)
    result = history.History(response, asked.names, asked.weights(found.influence), asked.constants, axis)
    values, note = histories.rows(result, times), histories.peak_note(result)
    call.store(
        name,
        values,
        "time history",
        columns=named("time", *asked.names),
        role="time history",
        link=result,
        noise=(),
        note=note,
    )
    forced_vibration.tell_of_modes(call, found, damping)
    for text, shown in histories.working(result, times):
        call.say(text)
        call.table(shown)
    call.table(histories.peak_table(name, result, asked.coefficients @ at_rest if not axis else None))
    call.say(
        f"{name} has {len(times):,} rows, from 0 to {times[-1]:g} in steps of {step:g}. PLOT {name} draws them, and "
        f"RECALL {name} makes a load case of the peak."
    )


def _table(call: Call) -> tuple[str, TimeTable]:
    """Return the result's name and the table. One name alone is the table's, if it holds one."""
    from statics.mechanics.results.dynamics.oscillators import NO_LOAD

    (name, table), keys = call.names, call.keys
    only = call.database.find(name) if call.given == 1 else None
    if only and only.role != "time history" and only.shape[1] == 2:
        name, table = "", name
    name = name or call.database.spare_name("TH", "time history")
    if table and name == call.database.resolve(table):
        raise call.command.signature.refusal(f"{name} is named for both the result and the table.")
    if table:
        return name, forced_vibration.time_table(call, table, bool(keys["GROUND"]))
    if keys["GROUND"] or keys["CASE"] or not (keys["U0"] or keys["V0"]):
        raise StaticsError(
            "TIMEHIST needs a table that says how the loads vary, or else a start from U0= or V0=.",
            "For a load that comes at once and stays until 2, type LOADR FT R=2 C=2, the rows 0 1 and 2 1, and then "
            "TIMEHIST X FT.",
        )
    return name, NO_LOAD


def _loading(call: Call, system: System, masses: Masses, table: TimeTable) -> tuple[Loading, str]:
    """Return the loads that the table multiplies, and the axis along which the ground moves if it does."""
    from statics.mechanics.results.dynamics.oscillators import NO_LOAD

    family = system.structure.family
    if table is NO_LOAD:
        call.say("With no table, this is free vibration: no loads act.")
        return Loading.none(system.structure), ""
    if not call.keys["GROUND"]:
        loading = forced_vibration.loads(call)
        call.say(f"This is for {solutions.loads_named(call)}, all times the table.")
        return loading, ""
    if call.keys["CASE"]:
        raise call.command.signature.refusal("With GROUND=, the ground alone moves the structure, so CASE= has no use.")
    direction, sign = ground_direction(call, family, "GROUND")
    axis, peak = "-" * (sign < 0) + family.dofs[direction][1].upper(), largest(table.values)
    share = f", which is {figure(peak / call.units.gravity, 3)} g" if call.units else " in the model's units"
    call.say(
        f"The ground's peak acceleration along {axis} is "
        f"{figure(peak, 4)}{unit_text(call.units, ACCELERATION)}{share}. No other load acts."
    )
    if not (loading := masses.shaken(system, direction)).magnitude:
        raise StaticsError(
            f"No mass can move along {axis}, so the ground does not shake it.",
            "Check GROUND=, and the masses' directions.",
        )
    return loading.scaled(sign), axis


def _all_modes(call: Call, system: System, masses: Masses, static: Solution) -> AllModes | None:
    from statics.mechanics.results.dynamics import modal_loads

    if modal_loads.has_few_modes(system, masses):
        return modal_loads.all_modes(system, masses, static)
    needs = [f"{key}=" for key in ("U0", "V0") if call.keys[key]]
    if needs := needs + [f"METHOD={call.keys['METHOD']}"] * (call.keys["METHOD"] != "EXACT"):
        raise StaticsError(
            f"{needs[0]} is for a structure whose masses are at its nodes, and move in at most {limits.MODES} ways.",
            "LUMPED=1 puts the members' mass at their ends."
            if len(masses.members.member)
            else f"Leave out {listed(needs)}.",
        )
    return None


def _start(call: Call, system: System, masses: Masses, every: AllModes) -> Floats:
    """Return q and q' at the start: {phi}^T[M]{u0}. Masses that must move together may be given one value."""
    structure, dofs = system.structure, np.flatnonzero(masses.moving(system))
    shapes, start = every.shapes[dofs], np.zeros((2, every.shapes.shape[1]))
    places = [
        f"{structure.family.movements[dof % structure.dofs_per_node].upper()} of "
        f"{structure.node_name(dof // structure.dofs_per_node)}"
        for dof in dofs
    ]
    for row, key in enumerate(("U0", "V0")):
        if not (given := call.keys[key]):
            continue
        if len(given) == shapes.shape[1] == 1:
            start[row] = given[0] / shapes[np.argmax(np.abs(shapes[:, 0]) >= largest(shapes) * (1 - 1e-6)), 0]
            continue
        if len(given) != len(dofs):
            raise StaticsError(
                f"{key}= has {counted(len(given), 'value')}, and the masses can move in "
                f"{counted(len(dofs), 'direction')}.",
                f"Give one each for {listed(places, 12)}. MASS with DIR=X lets a mass count in X alone."
                if places
                else "Put a mass on a free node.",
            )
        start[row] = shapes.T @ (masses.nodes.ravel()[dofs] * given)
        if largest(shapes @ start[row] - given) > 1e-4 * largest(np.array(given)):
            raise StaticsError(
                f"The masses cannot move as {key}= has them, since members that keep their length tie them together.",
                f"Its values are for {listed(places, 12)}. Make them agree, or give the members an AREA.",
            )
    return start


def _round(value: float) -> float:
    """Return the greatest of 1, 2 and 5 times a power of ten that is no more than this."""
    power = 10.0 ** np.floor(np.log10(value))
    return float(max(each * power for each in (1, 2, 5) if each * power <= value * (1 + 1e-9)))


def _times(call: Call, table: TimeTable, lowest: ModalLoads | None) -> tuple[float, float]:
    """Return DT and UNTIL."""
    from statics.mechanics.results.dynamics.oscillators import NO_LOAD

    step, until, end = call.keys["DT"], call.keys["UNTIL"], float(table.times[-1])
    periods = 2 * np.pi / lowest.frequencies if lowest and len(lowest.frequencies) else np.array([end])
    span = until or (5 * periods[0] if table is NO_LOAD else end + 2 * periods[0])
    if not step and call.keys["METHOD"] != "EXACT":
        step = _round(min(periods[-1] / 10, span / 10, end / 10))
    elif not step:
        is_record = len(table.times) > 20 and np.ptp(np.diff(table.times)) < 1e-6 * end / len(table.times)
        step = (
            float(f"{table.times[1] - table.times[0]:.9g}")
            if is_record
            else _round(max(min(periods[0] / 20, span / 20), span / 5000))
        )
    if (span / step) > limits.TIME_STEPS:
        raise StaticsError(
            f"That would be {span / step:,.0f} steps, and the limit is {limits.TIME_STEPS:,}.",
            "Use a longer DT=, or an earlier UNTIL=." + " DT only spaces the rows." * (call.keys["METHOD"] == "EXACT"),
        )
    if until and step > until:
        raise call.command.signature.refusal(f"DT={step:g} is longer than UNTIL={until:g}.")
    limits.check_dense(int(span / step), 1 + len(call.keys["GET"] or "x"), "The result", "Use a longer DT=.")
    return step, until or step * float(np.ceil(span / step))


def _beta(call: Call, step: float, every: AllModes | None) -> float | None:
    """Return Newmark's beta, unless the integration is exact. Refuse a step that is not stable."""
    from statics.mechanics.results.dynamics.oscillators import stable_step

    method = call.keys["METHOD"]
    if "BETA" in call.typed_keys and method != "NEWMARK":
        raise call.command.signature.refusal("BETA= goes with METHOD=NEWMARK.")
    if method == "EXACT" or every is None:
        return None
    beta, highest = 0.0 if method == "CENTRAL" else call.keys["BETA"], largest(every.loads.frequencies)
    if highest and step >= (limit := stable_step(highest, beta)):
        period = 2 * np.pi / highest
        raise StaticsError(
            f"DT={step:g} is past this method's limit of stability, {figure(limit, 4)}, so its answer would grow "
            f"without end. The limit is {figure(limit / period, 3)} of the shortest period, {figure(period, 4)}.",
            f"Use DT={_round(limit * 0.999):g} or less. METHOD=NEWMARK with BETA=1/4 is stable with any step.",
        )
    return float(beta)


def _most_modes(steps: int, every: AllModes | None) -> int:
    most, needed = min(limits.MODES, limits.STEP_TERMS // steps), len(every.loads.frequencies) if every else 0
    if needed > most:
        raise StaticsError(
            f"{steps:,} steps of {needed} modes would pass the limit of {limits.STEP_TERMS:,} terms.",
            "Use an earlier UNTIL=, or fewer masses.",
        )
    return most
