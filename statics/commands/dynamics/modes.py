"""MODES and SPECTR."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.analysis.current import make_current
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import SECOND_COURSE
from statics.commands.framework.registry import command
from statics.commands.shared.editing import limits_and_masses
from statics.commands.shared.reading.inputs import Rows, direction_named, one_of
from statics.commands.shared.reading.section_table import SectionTable, member_sections
from statics.commands.shared.solving import current, solutions
from statics.commands.shared.solving.results import MEANINGS, store_all, view
from statics.database import contents, record
from statics.database.labels import Labels, along, named
from statics.display import readings
from statics.display.table_units import unit_text
from statics.display.tables import figure, of_matrix, of_values, without_noise
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.language.units import FORCE, GRAVITY, Dimension, Unit
from statics.mechanics.numerics.arrays import Floats, first_true, summed
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.results.free_bodies import total_load
from statics.mechanics.results.solution import Modes
from statics.mechanics.results.spectrum import Magnitudes, correlation
from statics.mechanics.solving.response import note_error_estimate
from statics.mechanics.structure.member_loads import MemberLoads, upward
from statics.mechanics.structure.quadrature import Places, pieces
from statics.mechanics.structure.sections import Stations
from statics.mechanics.structure.structure import Structure
from statics.model import sections, state
from statics.model.families import commands_for

if TYPE_CHECKING:
    from statics.mechanics.results.vibration import Masses

MODES, TIME, ACCELERATION = Labels("counted", ("mode",)), Dimension(time=1), Dimension(0, 1, -2)
# Codes ask for modes that hold this share of the mass.
ENOUGH = 0.9
MAST = (
    "NEW FRAME\nNODE 1 0 0 REPEAT=3 DY=3\nMEMBER 1 1 2 REPEAT=2\nSUPPORT 1 FIXED\nPROPERTY AREA=0.01 I=1E-4 E=2E8\n"
    "ANALYSE\nLOADR MS1 R=2 C=2\n2 5\n3 3\nMODES W N=2 MASS=MS1"
)


def _gravity(call: Call) -> float:
    if call.keys["GRAVITY"]:
        return float(call.keys["GRAVITY"])
    if call.units is None:
        raise StaticsError(
            "A weight must be divided by gravity to give a mass, and with no UNITS its value is not known.",
            "Add GRAVITY=, such as 9.81 in metres or 386.1 in inches.",
        )
    return call.units.converted(GRAVITY, Unit(1.0, ACCELERATION))


def _weights(call: Call, name: str, structure: Structure) -> tuple[Floats, MemberLoads]:
    """Return the downward loads of a case."""
    loading = solutions.loads_of(call, name, structure)
    member_loads, nodes = loading.member_loads, -loading.joints[:, structure.family.dofs.index("Fy")]
    down = -np.sum(member_loads.vector * upward(structure, member_loads.member), axis=1)
    member_loads = MemberLoads(
        member_loads.member,
        np.ones((len(down), 1)),
        member_loads.first * down,
        member_loads.last * down,
        member_loads.start,
        member_loads.end,
    )
    if (
        min(nodes.min(), member_loads.first.min(initial=0), member_loads.last.min(initial=0))
        < -HAIR * loading.magnitude
    ):
        raise StaticsError(
            f"{name} has an upward load, which would be a negative mass.", "Name a case that has only weights."
        )
    return nodes, member_loads


def _own_weights(call: Call, structure: Structure) -> Stations | None:
    """Return the weights of the model's sections, unless the line names the masses itself."""
    call.follow(state.stamped(call.database, [record.SECTIONS]))
    if not (
        sections.has_shapes(call.database) or any(each.what == "DENSITY" for each in call.database.model.assignments)
    ):
        return None
    weights = SectionTable.of_model(call, structure).stations("weight")
    weights.values[np.isnan(weights.values)] = 0
    if not weights.values.any():
        return None
    if named := [f"{key}=" for key in ("RHO", "MASS", "WEIGHTS") if call.keys[key]]:
        call.say(f"The sections' own mass is not added, since the line has {listed(named)}.")
        return None
    if not (call.units or call.keys["GRAVITY"]) and call.database.model.tables.keys() & {"RHO", "MASS"}:
        call.warn("The sections' weight gives no mass, since gravity is not known. Add GRAVITY=, or set UNITS.")
        return None
    light = np.flatnonzero(np.bincount(weights.member, weights.values[:, 0]) == 0)
    if len(light) and "RHO" not in call.database.model.tables:
        call.warn(
            f"There is no mass in {structure.named('member', light)}, whose section has no weight. PROPERTY RHO= gives "
            "one."
        )
    return weights


def _masses(call: Call, structure: Structure) -> Masses:
    from statics.mechanics.results.vibration import Masses

    keys, nodes, groups = call.keys, np.zeros((structure.nodes, structure.dofs_per_node)), []
    if name := limits_and_masses.table_for(call, "MASS"):
        rows = Rows.of(call, name, "MASS", structure.family)
        rows.refuse(rows["mass"] < 0, "node {0} has a negative mass")
        ways = rows["direction"] if "direction" in rows.columns else np.zeros(len(rows))
        rows.refuse(~np.isin(ways, range(structure.dofs_per_node + 1)), "there is no direction {2}")
        moves = np.vstack([~structure.family.turns, np.eye(structure.dofs_per_node)])[ways.astype(int)]
        nodes += summed(rows.index("node", structure.nodes), rows["mass"][:, None] * moves, structure.nodes)
    weights = (
        SectionTable.read(call, keys["SELF"], structure).weights(call)
        if keys["SELF"]
        else _own_weights(call, structure)
    )
    if name := limits_and_masses.table_for(call, "RHO"):
        rows = Rows.of(call, name, "RHO", structure.family)
        rows.refuse(rows["mass"] < 0, "member {0} has a negative mass")
        rows.refuse_repeats(rows["member"], "member {0}")
        member = rows.spread(structure.members)
        mass = rows["mass"]
        if weights and not keys["SELF"]:
            # Of a member's section and a mass that was given as a number, the later stands.
            mass = np.where(member_sections(call, structure).is_typed("RHO")[member + 1], mass, 0.0)
            weights.values[np.isin(weights.member, member[mass > 0])] = 0
        groups.append(
            MemberLoads(member, np.ones((len(member), 1)), mass, mass, 0.0 * member, structure.lengths[member])
        )
    if weights:
        member, start, end = pieces(structure.lengths, np.unique(weights.member), Places(weights.member, weights.x))
        first, last = (weights.at(member, x)[:, 0] / _gravity(call) for x in (start, np.nextafter(end, 0)))
        groups.append(MemberLoads(member, np.ones((len(member), 1)), first, last, start, end))
    if keys["WEIGHTS"]:
        at_nodes, member_loads = _weights(call, keys["WEIGHTS"], structure)
        nodes, groups = (
            nodes + np.outer(at_nodes, ~structure.family.turns) / _gravity(call),
            [*groups, member_loads.scaled(1 / _gravity(call))],
        )
    if keys["GRAVITY"] and not (weights or keys["WEIGHTS"]):
        raise StaticsError(
            "GRAVITY= goes with SELF= or WEIGHTS=.", "RHO= and MASS= take masses, so divide any weights there yourself."
        )
    masses = Masses(nodes, MemberLoads.gathered(groups, 1))
    if not (nodes.any() or len(masses.members.member)):
        raise StaticsError(
            "The structure has no mass, so it cannot vibrate.",
            "Give the sections a weight, or give RHO=, MASS= or WEIGHTS=. HELP MODES tells more.",
        )
    return masses


@command(
    "MODES <W>",
    SECOND_COURSE,
    "Find the natural frequencies and mode shapes.",
    keys={
        "N": Key("whole", "how many (default: 3, or as many as there are)", least=1, most=limits.MODES),
        "RHO": Key("matrix", 'masses per length, in rows of "member mass"; member 0 stands for all others'),
        "MASS": Key("matrix", 'masses at nodes, in rows of "node mass", or "node mass direction" for just one'),
        "SELF": Key("matrix", "a table from SECTION, whose weight gives mass"),
        "WEIGHTS": Key("matrix", "a load case, or LO or a result of one, whose downward loads give mass"),
        "GRAVITY": Key(
            "number", "what those weights are divided by (default: from UNITS)", above=0, measures=ACCELERATION
        ),
        "MM": Key("matrix", "a name for the mass matrix [M], for EIGEN K L B=MM", usual="MM"),
    },
    details="Without these keys, it takes the weight of the members' sections, and the RHO= and MASS= that PROPERTY "
    "gave. W has a row for each mode: its circular frequency, frequency and period, and the share of the mass that "
    "it moves in each translation. A mass is a weight over gravity: with kN and m it is in tonnes. One member is "
    "enough, and a prestress counts. Sections have no rotary inertia, and the bars of a truss stay straight.",
    terms={
        "MODES W finds the natural frequencies and periods, and PLTMOD W draws "
        "the mode shapes.": "natural frequency, mode shape, natural period, modal analysis, free vibration, flexural "
        "vibration, "
        "fundamental frequency, fundamental period, frequency, period, eigenfrequency, eigenmode, eigenperiod, "
        "fundamental mode, orthogonality of modes, undamped vibration, harmonic motion, normal mode, "
        "circular frequency, angular frequency, vibration mode, resonance, SDOF, MDOF, single degree of freedom, "
        "multi degree of freedom, shear building, hertz, time period",
        "MODES W gives the share of the mass that each mode moves.": "effective modal mass, mass participation, "
        "modal mass",
        "MODES W MM=MM keeps the mass matrix.": "mass matrix, lumped mass matrix, consistent mass matrix",
    },
    example=f"{MAST}\nPLTMOD W N=2",
)
def modes(call: Call) -> None:
    from statics.mechanics.results import vibration

    current.require_suited(call)
    system, name, count = current.true_system(call), call.names[0], call.keys["N"]
    structure, masses = system.structure, _masses(call, system.structure)
    usual = call.units.converted(GRAVITY, Unit(1.0, ACCELERATION)) if call.units else None
    if usual and call.keys["GRAVITY"] and abs(call.keys["GRAVITY"] / usual - 1) > 0.1:
        call.warn(
            f"In {call.units}, gravity is {figure(usual, 4)}, not {call.keys['GRAVITY']:g}. Leave out GRAVITY= to use "
            "that."
        )
    found = vibration.vibration_modes(system, masses, count or 3)
    if not len(found.squares):
        is_stiffened = system.is_axially_rigid
        raise StaticsError(
            f"No mass can move: it is all held by the supports{' or axially rigid members' if is_stiffened else ''}.",
            "Put mass on free nodes, or along members with RHO=."
            + (" Or give the members an area." if is_stiffened else ""),
        )
    if count and len(found.squares) < count:
        raise StaticsError(
            f"There {'is' if len(found.squares) == 1 else 'are'} only {counted(len(found.squares), 'mode')}, not "
            f"{count}: one for each way in which the masses can move.",
            f"Use N={len(found.squares)}, or give the members mass with RHO=.",
        )
    note_error_estimate(found.error)
    result, family = vibration.modes_of(system, found, masses), structure.family
    assert result.shares is not None
    values = np.column_stack(
        [result.values, result.values / (2 * np.pi), 2 * np.pi / result.values, without_noise(result.shares, HAIR)]
    )
    columns = named("rad/s", "Hz", "period", *(f"share {each[1].upper()}" for each in family.dofs if each[0] == "F"))
    table = call.store(name, values, "modes of vibration", rows=MODES, columns=columns, role="vibration", link=result)
    call.table(of_matrix(name, table, np.arange(min(len(values), 20))))
    total = masses.nodes[:, ~family.turns].max(axis=1).sum() + masses.by_member(structure).sum()
    weight = f", which weighs {figure(total * _gravity(call))}{unit_text(call.units, FORCE)}" if call.units else ""
    call.say(
        f"The whole mass is {readings.MASS.amount(total, call.units)}{weight}. PLTMOD {name} draws a mode, and SPECTR "
        "gives the response to an earthquake."
    )
    if call.keys["MM"]:
        content = contents.stored(vibration.mass_matrix(found).operand(structure.is_small))
        call.store(
            call.keys["MM"],
            content,
            "mass matrix [M]",
            rows=along("equations", structure),
            columns=along("displacements", structure),
            noise=(),
        )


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
    SECOND_COURSE,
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
        "ground motion, RSA, seismic, earthquake load, spectrum, modal response spectrum analysis, "
        "ground acceleration, pseudo-acceleration",
        "SPECTR W SP DIR=X PARTS=PP keeps the part of each mode.": "participation factor, modal participation",
        "SPECTR W SP DIR=X RULE=SRSS combines the modes by the square root of the sum of their squares.": "SRSS, "
        "square root of the sum of squares, modal combination, root sum square",
        "SPECTR W SP DIR=X RULE=CQC DAMP=0.05 combines the modes by the complete quadratic combination, at that "
        "damping ratio.": "CQC, complete quadratic combination, damping ratio, damping, critical damping",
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
    family, direction, periods = (
        found.structure.family,
        direction_named(call, found.structure.family),
        2 * np.pi / found.values,
    )
    if family.turns[direction]:
        raise StaticsError(
            f"{family.dofs[direction]} is a rotation, and the ground moves along an axis.",
            "Name a translation, such as DIR=Y.",
        )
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
