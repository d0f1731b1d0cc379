"""LOADREC and RESPEC."""

from __future__ import annotations

import numpy as np

from statics import files, limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.commands.shared.reading.inputs import non_negative_numbers
from statics.commands.shared.solving import forced_vibration
from statics.database.labels import named
from statics.display.table_units import unit_text
from statics.display.tables import figure, of_values
from statics.errors import StaticsError
from statics.language.rows import as_rows
from statics.language.signature import Key
from statics.language.text import decode, split_lines
from statics.language.units import ACCELERATION, GRAVITY, TIME, Unit, whole_unit

MOST_PERIODS, MOST_SHOWN = 2000, 20
USUAL_PERIODS = np.concatenate([np.arange(50) / 50, 1 + np.arange(20) / 20, 2 + np.arange(31) / 10])
MADE_UP = "LOADR AG R=5 C=2\n0 0\n0.2 2\n0.4 -3\n0.6 1\n0.8 0"


@command(
    "LOADREC X",
    DYNAMICS,
    "Read a record of ground acceleration, as a table of time in the model's units.",
    keys={
        "F": Key("file", 'the file: PEER\'s AT2, two columns of "time value", or values alone', required=True),
        "DT": Key("number", "the time between values, if the file has only those", above=0, measures=TIME),
        "UNIT": Key(
            "text",
            "that of its values: G, one such as cm/s2, or MODEL to take them as they are (default: as its heading "
            "says)",
        ),
        "GRAVITY": Key("number", "the value of g (default: from UNITS)", above=0, measures=ACCELERATION),
        "SKIP": Key("whole", "how many lines at the top of the file to pass over", default=0, least=0),
    },
    details=(
        "The first of values alone is at time 0. No real earthquake comes with statics: its decks make up their own."
    ),
    terms={
        "LOADREC reads a record from the file F=, for TIMEHIST or "
        "RESPEC.": "accelerogram, El Centro, earthquake record, PEER, AT2, strong motion",
    },
    example=f"UNITS kN m\n{MADE_UP}\nEXPORT AG F=made-up.csv\nLOADREC AG2 F=made-up.csv UNIT=cm/s2",
)
def load_record(call: Call) -> None:
    from statics.language.accelerograms import read_record

    name, path, skip = call.names[0], call.input_path(call.keys["F"]), call.keys["SKIP"]
    lines = split_lines(decode(files.read_bytes(path), str(path)))
    if len(lines) > limits.TIME_STEPS:
        raise StaticsError(
            f"{path} has {len(lines):,} lines, and the limit is {limits.TIME_STEPS:,}.", "Use a part of it."
        )
    record = read_record(str(path), [""] * min(skip, len(lines)) + lines[skip:], call.keys["DT"])
    unit = (call.keys["UNIT"] or record.unit).upper()
    if record.unit and unit not in (record.unit, "MODEL"):
        call.warn(f"The heading of {path} says {record.unit.lower()}, but UNIT={call.keys['UNIT']} is taken.")
    values = np.column_stack([record.times, record.values * _factor(call, unit, str(path))])
    call.store(name, values, "table of time", columns=named("time", "value"))
    forced_vibration.time_table(call, name, is_ground=True)
    call.replay, peak = as_rows(name, values), int(np.abs(record.values).argmax())
    given = "" if unit == "MODEL" else f"{figure(record.values[peak], 4)} {unit.lower()}, which here is "
    call.say(
        f"{name} has {len(values):,} rows, from {values[0, 0]:g} to {values[-1, 0]:g}. Its peak, at "
        f"{values[peak, 0]:g}, is {given}{figure(values[peak, 1], 4)}{unit_text(call.units, ACCELERATION)}."
    )


def _factor(call: Call, unit: str, path: str) -> float:
    """Return what turns a record's values into the model's units."""
    ways = "Add UNIT=G, or one such as UNIT=cm/s2. UNIT=MODEL takes the values as they are."
    if not unit:
        raise StaticsError(f"{path} does not say what its values are measured in.", ways)
    if call.keys["GRAVITY"] and unit != "G":
        raise call.command.signature.refusal("GRAVITY= goes with a record in g.")
    if unit == "MODEL" or call.keys["GRAVITY"]:
        return float(call.keys["GRAVITY"] or 1.0)
    own = Unit(GRAVITY, ACCELERATION) if unit == "G" else whole_unit(unit)
    if not own or own.dimension != ACCELERATION:
        raise StaticsError(f"{unit.lower()} is no unit of acceleration.", ways)
    if not call.units:
        raise StaticsError(
            f"The record is in {unit.lower()}, and with no UNITS the model's are not known.",
            "First type UNITS kN m, or the like. Or add "
            + ("GRAVITY=9.81, in your unit of length." if unit == "G" else "UNIT=MODEL."),
        )
    return call.units.converted(1.0, own)


@command(
    "RESPEC SP TABLE",
    DYNAMICS,
    "Make the response spectrum of a record of ground acceleration, as SPECTR takes it.",
    keys={
        "PERIODS": Key("text", "the periods, or a matrix of them (default: 101, from 0 to 5)", takes=(1, MOST_PERIODS)),
        "DAMP": Key("number", "the damping ratio", default=forced_vibration.USUAL_DAMPING, least=0, most=0.99),
    },
    details="SP has rows of period and pseudo-acceleration: omega^2 times the peak displacement of a single mass. That "
    "peak is the true one, between the samples and after the record's end too. SPECTR takes SP as straight between its "
    "rows, so for a close comparison with TIMEHIST give the modes' own periods.",
    terms={
        "RESPEC SP AG makes the spectrum of the record AG.": "spectrum of a record, elastic response spectrum, "
        "spectral "
        "displacement, pseudo-velocity, shock spectrum",
    },
    example=f"{MADE_UP}\nRESPEC SP AG PERIODS=0,0.2,0.5,1,2\nPLOT SP",
)
def response_spectrum(call: Call) -> None:
    from statics.mechanics.results.dynamics.record_spectrum import pseudo_accelerations

    name, table = call.names
    if name == call.database.resolve(table):
        raise call.command.signature.refusal(f"{name} is named for both the spectrum and the record.")
    record, damping = forced_vibration.time_table(call, table, is_ground=True), call.keys["DAMP"]
    periods = non_negative_numbers(call, "PERIODS", MOST_PERIODS, TIME) if call.keys["PERIODS"] else USUAL_PERIODS
    if len(periods) > 1 and (np.diff(periods) <= 0).any():
        periods = np.unique(periods)
        call.say("The periods are put in rising order, as SPECTR needs them.")
    if len(periods) * len(record.times) > limits.STEP_TERMS:
        raise StaticsError(
            f"{len(periods):,} periods of {len(record.times):,} rows would pass the limit of {limits.STEP_TERMS:,} "
            "terms.",
            "Give fewer PERIODS=.",
        )
    found, meaning = (
        pseudo_accelerations(record, periods, damping),
        f"spectrum of {table}, with {100 * damping:g}% damping",
    )
    call.store(name, np.column_stack([periods, found]), meaning, columns=named("period", "acceleration"), noise=())
    if len(periods) <= MOST_SHOWN:
        values = np.column_stack([found * (periods / (2 * np.pi)) ** power for power in (2, 1, 0)])
        columns = ("displacement", "pseudo-velocity", "pseudo-acceleration")
        call.table(of_values(f"The {meaning}", [f"T = {figure(each, 5)}" for each in periods], columns, values, 5))
    call.say(
        f"The greatest in {name} is {figure(found.max(), 5)}{unit_text(call.units, ACCELERATION)}, at a period of "
        f"{figure(periods[found.argmax()], 5)}. PLOT {name} draws it, and SPECTR takes it."
    )
