"""What TIMEHIST and HARMONIC share: the structure, its damping, its loads, and how many modes they take."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.reading.masses import masses_of
from statics.commands.shared.reading.varying_values import GET, VaryingValues, varying_values
from statics.commands.shared.solving import current, load_cases, solutions
from statics.display.tables import figure
from statics.errors import StaticsError, counted
from statics.language.signature import Key
from statics.language.units import ACCELERATION, TIME, Dimension
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.structure import Structure
from statics.model.model import family_in

if TYPE_CHECKING:
    from statics.mechanics.results.dynamics.history import Damping, Enough
    from statics.mechanics.results.dynamics.oscillators import TimeTable
    from statics.mechanics.results.masses import Masses

USUAL_DAMPING = 0.05
# A change of more than this, from the last doubling of the modes, is warned of.
UNSETTLED = 5e-3
KEYS = {
    "GET": GET,
    "DAMP": Key("number", "the damping ratio in every mode", default=USUAL_DAMPING, least=0, most=100),
    "RAYLEIGH": Key("number", "in place of DAMP=, the a and b of [C] = a[M] + b[K]", takes=(2, 2), least=0, most=1e6),
    "CASE": load_cases.CASE,
}


def structure_and_masses(call: Call) -> tuple[System, Masses]:
    if not family_in(call.database):
        raise StaticsError(
            f"{call.command.name} needs a structure, and there is none yet.",
            "SDOF MASS=2 K=800 makes a mass on a spring, STOREYS a shear building, and NEW any other.",
        )
    current.require_suited(call)
    system = current.true_system(call)
    return system, masses_of(call, system.structure)


def damping_of(call: Call) -> Damping:
    from statics.mechanics.results.dynamics.history import Damping

    ratio, rayleigh = call.keys["DAMP"], call.keys["RAYLEIGH"]
    if rayleigh and "DAMP" in call.typed_keys:
        raise call.command.signature.refusal("DAMP= and RAYLEIGH= both give the damping, so give only one of them.")
    if ratio > 1:
        call.warn(f"DAMP={ratio:g} is {ratio:g} times critical damping. For {ratio:g}%, write DAMP={ratio / 100:g}.")
    return Damping(0.0, *rayleigh) if rayleigh else Damping(ratio)


def loads(call: Call) -> Loading:
    """Return the current case's loads, which are to vary."""
    loading = solutions.factored_loading(call)
    if loading.movements.any():
        raise StaticsError(
            f"{call.command.name} cannot take a support's settlement as a load that varies.",
            "Give the loads that vary a CASE of their own. TIMEHIST with GROUND= shakes all the supports together.",
        )
    return loading


def time_table(call: Call, name: str, is_ground: bool) -> TimeTable:
    from statics.mechanics.results.dynamics.oscillators import TimeTable

    matrix = call.database.find(name)
    if matrix and matrix.shape[1] != 2:
        raise StaticsError(
            f'{name} has {counted(matrix.shape[1], "column")}, but a table of time has rows of "time value".',
            f"LOADR {name} R=2 C=2 takes two such rows. LOADREC reads a record that has only values, with its step.",
        )
    rows = Rows(call, name, "table of time", "time value")
    if rows.typed_units:
        rows.require_kinds("time", [TIME] * len(rows))
        rows.require_kinds("value", [ACCELERATION if is_ground else Dimension()] * len(rows))
    if not 2 <= len(rows) <= limits.TIME_STEPS:
        raise StaticsError(
            f"{name} has {counted(len(rows), 'row')}, and a table of time takes from 2 to {limits.TIME_STEPS:,}.",
            "It is 0 after its last row. A load that comes at once and stays until 10 has the rows 0 1 and 10 1.",
        )
    rows.refuse(rows["time"] < 0, "the time {0} is before 0", "The structure is at rest at 0, so start there.")
    rows.refuse(
        np.append(False, np.diff(rows["time"]) <= 0),
        "the time {0} does not rise from the row before",
        'Each row is "time value". For a jump, give two times that are very close, such as 1 and 1.000001.',
    )
    return TimeTable(rows["time"].copy(), rows["value"].copy())


def values_of(call: Call, structure: Structure, displacements: Floats) -> VaryingValues:
    """Return what GET= asks for, or else the greatest of these displacements, (nodes, dofs)."""
    if call.keys["GET"]:
        return varying_values(call, call.keys["GET"])
    sizes = np.abs(np.nan_to_num(displacements)) * ~structure.family.turns
    if sizes.max() <= 1e-9 * structure.extent * np.abs(np.nan_to_num(displacements)).max() and structure.family.bends:
        member = int(structure.lengths.argmax())
        return varying_values(call, (f"DEFLECTION({structure.member_name(member)},{structure.lengths[member] / 2:g})",))
    node, dof = np.argwhere(sizes >= sizes.max() * (1 - 1e-9))[0]
    return varying_values(call, (f"DISP({structure.node_name(node)},{structure.family.movements[dof].upper()})",))


def tell_of_modes(call: Call, found: Enough, damping: Damping) -> None:
    frequencies, is_complete = found.loads.frequencies, found.loads.is_complete
    if not len(frequencies):
        return call.warn(
            "Those loads move no mass, so the answer is only the static one. Check the masses' directions."
        )
    lowest = float(frequencies[0])
    ratio = float(damping.decay(frequencies)[0]) / lowest
    usual = "" if call.typed_keys & {"DAMP", "RAYLEIGH"} else " (DAMP= changes it)"
    if is_complete:
        taken = "It has one mode" if len(frequencies) == 1 else f"All {len(frequencies)} modes are taken"
    else:
        change = f"{100 * found.change:.2g}%" if found.change >= 1e-6 else "less than 0.0001%"
        taken = f"{len(frequencies)} modes are taken, with the static part of the rest; half as many differ by {change}"
    which = "Its" if len(frequencies) == 1 else "The lowest's"
    call.say(
        f"{taken}. {which} period is {figure(2 * np.pi / lowest, 5)}, with omega = {figure(lowest, 5)} and a damping "
        f"ratio of {figure(ratio, 4)}{usual}."
    )
    if (change_of_any := max(found.change, found.change_of_forces / 4)) > UNSETTLED:
        what = "The values" if found.change > UNSETTLED else "The members' forces, though not the values asked for,"
        call.warn(
            f"{what} have not settled with {len(frequencies)} modes, which is the limit here: they may be out by about "
            f"{100 * max(change_of_any, found.change):.2g}%. Sudden loads and little damping need the most. Give the "
            "load a time to rise."
        )
