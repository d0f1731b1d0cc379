"""SPECTR."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.analysis.current import make_current
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.commands.framework.samples import MAST
from statics.commands.shared.reading.inputs import Rows, ground_direction, one_of
from statics.commands.shared.solving.results import MEANINGS, store_all, view
from statics.database.labels import MODES, named
from statics.display.table_units import unit_text
from statics.display.tables import figure, of_values, without_noise
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import ACCELERATION, FORCE, TIME
from statics.mechanics.numerics.arrays import Floats, first_true
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.results.free_bodies import total_load
from statics.mechanics.results.solution import Modes
from statics.mechanics.results.spectrum import Magnitudes, correlation
from statics.model.families import commands_for

# Codes ask for modes that hold this share of the mass.
ENOUGH = 0.9


def _accelerations(call: Call, name: str, periods: Floats) -> Floats:
    rows = Rows(call, name, "spectrum", "period acceleration")
    rows.require_kinds("period", [TIME] * len(rows))
    rows.require_kinds("acceleration", [ACCELERATION] * len(rows))
    rows.refuse((rows.values < 0).any(axis=1), "a spectrum has no negative period or acceleration")
    rows.refuse(
        np.append(False, np.diff(rows["period"]) <= 0), "the periods are out of order: they must rise from row to row"
    )
    low, high = rows["period"][[0, -1]]
    if (mode := first_true((periods < low) | (periods > high))) is not None:
        raise StaticsError(
            f"The spectrum is too short: {name} runs from a period of {low:g} to {high:g}, but mode {mode + 1} has "
            f"{figure(periods[mode], 4)}.",
            "Add a row that goes beyond that.",
        )
    return np.interp(periods, rows["period"], rows["acceleration"])


@command(
    "SPECTR W SP",
    DYNAMICS,
    "Find the peak response to a spectrum, as in an earthquake, from the modes in W.",
    keys={
        "DIR": Key("text", "the direction in which the ground moves, by number or by name", required=True),
        "RULE": Key("choice", "how the modes are combined", default="CQC", choices=("CQC", "SRSS")),
        "DAMP": Key("number", "the damping ratio, for CQC", default=0.05, above=0, most=0.5),
        "MODE": Key("whole", "just this mode's response, as an ordinary load case with signs"),
        "PARTS": Key("matrix", "a name for the table of each mode's part", usual="SHARES"),
    },
    details='SP has rows of "period acceleration", and is linear between them. '
    "The accelerations are in the model's units, not in g. The results go into the force command's usual matrices. "
    "They are magnitudes: each may be of either sign, "
    "they do not come at one time, and so they do not balance or add as a load case does.",
    terms={
        "SPECTR W SP DIR=X finds the peak response to the spectrum SP, from the modes in W.": "response spectrum, "
        "earthquake, seismic analysis, seismic load, design spectrum, base shear, storey shear, response spectrum "
        "analysis, behaviour factor, spectral acceleration, "
        "RSA, seismic, earthquake load, spectrum, modal response spectrum analysis, "
        "ground acceleration, pseudo-acceleration",
        "SPECTR W SP DIR=X PARTS=PP keeps the part of each mode.": "participation factor, modal participation",
        "SPECTR W SP DIR=X RULE=SRSS combines the modes by the square root of the sum of their squares.": "SRSS, "
        "square root of the sum of squares, modal combination, root sum square",
        "SPECTR W SP DIR=X RULE=CQC DAMP=0.05 combines the modes by the complete quadratic combination, at that "
        "damping ratio.": "CQC, complete quadratic combination",
    },
    example=f"{MAST}\nLOADR SP R=4 C=2\n0 2\n0.1 5\n0.5 5\n4 0.6\nSPECTR W SP DIR=X\nPRINT M S",
)
def spectr(call: Call) -> None:
    matrix, keys = call.read(call.names[0]), call.keys
    if matrix.role != "vibration" or matrix.edited:
        raise StaticsError(
            f"{call.names[0]} does not hold modes of vibration as MODES made them.", f"Run MODES {call.names[0]} first."
        )
    found: Modes = matrix.link
    assert found.parts is not None and found.shares is not None
    if not found.values.all():
        raise StaticsError(
            "A structure with no supports is not shaken by the ground.", "Give it supports, and run MODES again."
        )
    family, periods = found.structure.family, 2 * np.pi / found.values
    direction, _ = ground_direction(call, family, "DIR")
    if keys["RULE"] == "SRSS" and "DAMP" in call.typed_keys:
        raise call.command.signature.refusal(
            "DAMP= serves only CQC. The spectrum itself must be the one for your damping."
        )
    place, accelerations = int((~family.turns)[:direction].sum()), _accelerations(call, call.names[1], periods)
    cases = [
        shape.scaled(factor)
        for shape, factor in zip(found.shapes, found.parts[:, place] * accelerations / found.values**2)
    ]
    shears = [total_load(case.total.loading)[family.slots[direction]] for case in cases]
    shares, axis = without_noise(found.shares[:, place], HAIR), family.dofs[direction][1].upper()
    if not shares.any():
        raise StaticsError(
            f"None of these modes moves any mass along {axis}, so they give no response.",
            "Check DIR=, or ask MODES for more. Members with no AREA cannot stretch.",
        )
    table = (
        np.column_stack(
            [
                periods,
                accelerations,
                np.where(shares > 0, found.parts[:, place], 0.0),
                shares,
                shares.cumsum(),
                np.where(shares > 0, shears, 0.0),
            ]
        )
        + 0.0
    )
    columns = ("period", "acceleration", "participation", "share", "so far", "base shear")
    if keys["PARTS"]:
        call.store(keys["PARTS"], table, f"each mode's part along {axis}", rows=MODES, columns=named(*columns))
    call.table(of_values(f"Each mode's part along {axis}", MODES.words(np.arange(len(table))), columns, table, 4))
    if found.is_group_cut:
        call.warn(
            f"Mode {len(cases)} has the same frequency as the next, which {call.names[0]} leaves out. Any mixture of "
            f"the two is a mode too, so the response of one alone is arbitrary. Run MODES with N={len(cases) + 1}."
        )
    results = list(map(call.database.own, commands_for(found.structure).results))
    if keys["MODE"] is not None:
        stored = store_all(call, results, cases[one_of(keys["MODE"], len(cases), "MODE", "mode")])
        call.say(
            f"Mode {keys['MODE']} alone, as the load case of its inertia forces, gives {listed(stored)}. Its opposite "
            "is as likely."
        )
        return
    peaks = Magnitudes(
        "", tuple(cases), correlation(found.values, keys["DAMP"]) if keys["RULE"] == "CQC" else np.eye(len(cases))
    )
    for role in (*results, "R0"):
        each = [view(case, role) for case in cases]
        fields = each[0][1] | {
            "role": "magnitudes",
            "link": replace(peaks, quantity=role),
            "noise": tuple(np.max([own["noise"] for _, own in each], axis=0).tolist()),
        }
        meaning, note = (
            f"peak {MEANINGS[role].partition(',')[0]}, by {keys['RULE']}",
            "These are magnitudes, each of either sign. They do not come at one time.",
        )
        call.store(role, peaks.combined(np.array([values for values, _ in each])), meaning, note=note, **fields)
    make_current(call.database, None)
    base = figure(float(peaks.combined(np.array(shears)))) + unit_text(call.units, FORCE)
    call.say(
        f"By {keys['RULE']}, the base shear is {base}. {listed([*results, 'R0'])} hold magnitudes, which have no signs "
        "and do not balance."
    )
    if shares.sum() < ENOUGH:
        call.warn(
            f"These modes hold only {100 * shares.sum():.1f}% of the mass along {axis}, less than {ENOUGH:.0%}, so the "
            "forces may be too small. Ask MODES for more, with N=."
        )
    if (
        keys["RULE"] == "SRSS"
        and (np.diff(found.values[shares > HAIR**0.5]) < 0.1 * found.values[shares > HAIR**0.5][1:]).any()
    ):
        call.warn("Some frequencies are within 10% of each other, and then SRSS can be far out. Use RULE=CQC.")
