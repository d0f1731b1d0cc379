"""HARMONIC."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.commands.shared.reading.inputs import non_negative_numbers
from statics.commands.shared.reading.masses import MASS_KEYS
from statics.commands.shared.reading.varying_values import TABLE
from statics.commands.shared.solving import forced_vibration, solutions
from statics.database.labels import named
from statics.display.tables import figure, of_values
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import Dimension
from statics.mechanics.numerics.arrays import Flags, Floats
from statics.mechanics.results.solution import Solution

if TYPE_CHECKING:
    from statics.mechanics.results.dynamics.history import Resonance
    from statics.mechanics.results.dynamics.modal_loads import ModalLoads

MOST_FREQUENCIES, MOST_SHOWN = 10_000, 20
# With no damping, a frequency that is this near a natural one is taken for it.
AT_RESONANCE = 5e-4


@command(
    "HARMONIC <HA>",
    DYNAMICS,
    "Find the steady response to the current loads, varying as a sine wave.",
    keys={
        "HZ": Key("text", "the frequencies, in cycles per second; or a matrix of them", takes=(1, MOST_FREQUENCIES)),
        "FROM": Key("number", "or the first of evenly spaced frequencies", default=0.0, least=0),
        "TO": Key("number", "and the last (default: past the first few natural frequencies)", above=0, most=1e12),
        "N": Key("whole", "and how many", default=11, least=2, most=MOST_FREQUENCIES),
        **forced_vibration.KEYS,
        "PHASE": Key(
            "matrix", "a name for the angles, in degrees, by which the values lag behind the loads", usual="LAG"
        ),
        **MASS_KEYS,
    },
    details="HA has a row for each frequency: it, and then the amplitudes. PLOT HA draws the resonance curve, with the "
    "natural frequencies marked. With no damping, the amplitude at a natural frequency is undefined.",
    terms={
        "HARMONIC X HZ=1,2,5 gives the amplitude and the phase at each frequency.": "resonance, harmonic load, steady "
        "state, frequency response, resonance curve, magnification factor, dynamic magnification, transmissibility, "
        "phase angle, machine vibration, rotating machine",
    },
    example="SDOF MASS=2 K=800\nFORCE NODE=M FX=10\nHARMONIC X FROM=1 TO=6 N=6\nPLOT X",
)
def harmonic(call: Call) -> None:
    from statics.mechanics.results.dynamics import history, modal_loads

    damping, (system, masses) = forced_vibration.damping_of(call), forced_vibration.structure_and_masses(call)
    static = modal_loads.solved(system, [forced_vibration.loads(call)])[0]
    asked = forced_vibration.values_of(call, system.structure, static.total.displacements)
    if asked.constants.any() or any(function == TABLE for function, _ in asked.answers):
        raise StaticsError(
            "An amplitude has no constant part, and no TABLE().", "In GET=, give only answers times numbers."
        )

    def read(solution: Solution) -> Floats:
        return asked.read(call, solution)

    read(static)
    is_small = modal_loads.has_few_modes(system, masses)
    lowest = (
        modal_loads.all_modes(system, masses, static).loads
        if is_small
        else next(modal_loads.ever_more_modes(system, masses, static, limits.MODES))
    )
    hertz = _frequencies(call, _natural(lowest))

    def resonance(loads: ModalLoads, influence: Floats) -> Resonance:
        weights = asked.weights(influence)[:, :, :-1]
        return history.Resonance(loads.frequencies, loads.static, damping, asked.names, weights, _natural(loads), hertz)

    def respond(loads: ModalLoads, influence: Floats) -> Floats:
        checked = np.unique(np.append(hertz[:: len(hertz) // 200 + 1], hertz.max()))
        curve = resonance(loads, influence)
        return np.where(_is_resonant(curve, checked)[:, None], np.nan, curve.amplitudes(checked))

    if is_small:
        found = history.Enough(lowest, history.influence_of(lowest, read))
    else:
        found = history.enough_modes(system, masses, static, read, respond, limits.MODES)
    call.say(f"This is for {solutions.loads_named(call)}, all times sin(2 pi Hz t).")
    forced_vibration.tell_of_modes(call, found, damping)
    _store(call, resonance(found.loads, found.influence))


def _natural(loads: ModalLoads) -> Floats:
    """Return the natural frequencies that the loads excite, in cycles."""
    forces = np.abs(loads.static) * loads.frequencies
    return loads.frequencies[loads.is_true & (forces > 1e-7 * forces.max(initial=0.0))] / (2 * np.pi)


def _frequencies(call: Call, natural: Floats) -> Floats:
    keys = call.keys
    for key in call.typed_keys & {"HZ", "FROM", "TO"}:
        if re.search(r"[\d.]RAD", call.key_texts[key].upper()):
            raise StaticsError(
                f"{key}= is in cycles per second, and not in radians.",
                f"Divide by 2 pi, with no unit, as in {key}=20/(2*PI).",
            )
    if keys["HZ"] and (others := call.typed_keys & {"FROM", "TO", "N"}):
        raise call.command.signature.refusal(f"HZ= lists the frequencies, so it takes no {min(others)}=.")
    if keys["HZ"]:
        return non_negative_numbers(call, "HZ", MOST_FREQUENCIES, Dimension(time=-1))
    if not (keys["TO"] or len(natural)):
        raise StaticsError("Those loads move no mass, so nothing resonates.", "Check the masses' directions.")
    last = keys["TO"] or float(
        f"{max(2 * natural[0], 1.3 * natural[natural < 10 * natural[0]][:3][-1], 2 * keys['FROM']):.2g}"
    )
    if last <= keys["FROM"]:
        raise call.command.signature.refusal("TO= must be more than FROM=.")
    return np.linspace(keys["FROM"], last, keys["N"])


def _is_resonant(curve: Resonance, hertz: Floats) -> Flags:
    is_near = np.abs(hertz[:, None] / curve.natural - 1) < AT_RESONANCE
    return np.asarray(is_near.any(axis=1) & curve.damping.is_none)


def _store(call: Call, curve: Resonance) -> None:
    from statics.mechanics.results.dynamics.single_mass import magnification

    name, hertz = call.names[0], curve.asked
    is_resonant = _is_resonant(curve, hertz)
    amplitudes = np.where(is_resonant[:, None], np.nan, curve.amplitudes(hertz))
    sizes, lags = np.abs(amplitudes), np.round(-np.degrees(np.angle(amplitudes)), 9) % 360
    columns = named("Hz", *curve.names)
    call.store(
        name,
        np.column_stack([hertz, sizes]),
        "steady amplitudes",
        columns=columns,
        role="resonance",
        link=curve,
        noise=(),
    )
    if call.keys["PHASE"]:
        call.store(call.keys["PHASE"], np.column_stack([hertz, lags]), "lags, in degrees", columns=columns, noise=())
    heads = [each for value in curve.names for each in (value, "lag, degrees")]
    shown, notes = np.stack([sizes, lags], axis=2).reshape(len(hertz), -1), list[str]()
    if len(curve.natural) == len(curve.frequencies) == 1:
        ratios, damping = (
            hertz / curve.natural[0],
            float(curve.damping.decay(curve.frequencies)[0] / curve.frequencies[0]),
        )
        factors = np.where(is_resonant, np.nan, magnification(ratios, damping))
        heads, shown = [*heads, "r", "magnification"], np.column_stack([shown, ratios, factors])
        notes.append(
            "r is Hz over the natural frequency. The magnification is the closed form 1/sqrt((1 - r^2)^2 + (2 DAMP "
            "r)^2)."
        )
    notes += [f"PRINT {name} gives all {len(hertz):,} rows."] if len(hertz) > MOST_SHOWN else []
    rows = [f"{figure(each, 5)} Hz" for each in hertz[:MOST_SHOWN]]
    call.table(of_values(f"{name}: steady amplitudes", rows, heads, shown[:MOST_SHOWN], 5)._replace(notes=tuple(notes)))
    within = curve.natural[(curve.natural >= hertz.min()) & (curve.natural <= hertz.max())]
    peaks = (
        f"It resonates at {listed([figure(each, 5) for each in within], 8)} Hz, which the rows may miss. "
        if len(within)
        else ""
    )
    call.say(f"{peaks}PLOT {name} draws the resonance curve.")
    if is_resonant.any():
        call.warn(
            f"{listed(figure(each, 5) for each in hertz[is_resonant])} Hz is a natural frequency, and there is no "
            "damping. The swing grows with every cycle, so there is no steady amplitude: it is left undefined. Give "
            "DAMP=, or see it grow with TIMEHIST."
        )
