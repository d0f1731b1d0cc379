"""GRDFRC, BEMFRC, TRSFRC and FRMFRC: the forces."""

from __future__ import annotations

import numpy as np

from statics.commands.core import current
from statics.commands.core.call import Call
from statics.commands.core.declaration import ANALYSIS
from statics.commands.core.families import WORDS
from statics.commands.core.forcekeys import force_keys
from statics.commands.core.model.forceline import warn_of_unnamed
from statics.commands.core.registry import command
from statics.commands.core.results import store_all
from statics.display.dimensions import unit_text
from statics.display.tables import figure, without_noise
from statics.errors import listed, numbered
from statics.language.units import FORCE, PER_LENGTH, Units
from statics.mechanics.numerics.arrays import WARN_ERROR
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.results import balance
from statics.mechanics.results.peaks import extremes, largest_of
from statics.mechanics.results.plausibility import farthest
from statics.mechanics.results.solution import Solution, analyse
from statics.mechanics.solving.response import doubt
from statics.mechanics.solving.system import System

# A foundation's pressure that changes sign by more than this share of its largest is remarked on.
PULLS = 0.01


def forces(call: Call) -> None:
    system = current.system(call, needs_ka=True)
    remarks: list[str] = []
    if call.typed_keys or system.structure.prestress is not None:
        solution, error, remarks = _beyond(call, system)
    else:
        loading = current.loading(call, current.statics(call))
        current.require_real(system, loading)
        solution, error = analyse(system, loading)
    warn_of_unnamed(call)
    stored = store_all(call, call.names, solution)
    words, unbalanced = WORDS[call.command.family], balance.imbalance(solution)
    way = "give PROPERTY" if call.database.hand.is_in_words else f"run {words.members} first"
    more = "" if solution.has_displacements or system.stiffness else f" For displacements, {way}."
    method = f"Solving with {keys}" if (keys := solution.total.beyond) else "{S} = [b]{R}"
    call.say(f"{method} gives {listed(stored)}.{more}")
    verdict = "every joint balances" if unbalanced < WARN_ERROR else "THE JOINTS DO NOT BALANCE"
    if call.workspace.console.speaks:
        call.say(f"{_totals(solution, call.units)}: {verdict}.")
    for remark in remarks:
        call.say(remark)
    doubt(max(error, unbalanced))
    _check_idle_members(call, solution)
    if solution.total.soil:
        _report_soil(call, solution)
    if call.keys["ORDER"] < 3:
        _check_movement(call, solution)


def _beyond(call: Call, system: System) -> tuple[Solution, float, list[str]]:
    from statics.commands.core import beyond
    from statics.mechanics.results.beyond import linear

    loading, options, remarks = beyond.factored_loads(call), beyond.options(call, system), list[str]()
    current.require_real(system, loading)
    if options.order > 1 or options.one_way:
        is_real = options.order > 1 or options.one_way.curves
        system = current.true_system(call, may_be_relative=not is_real)
        solution, error, remarks = beyond.solve(call, system, loading, options)
    else:
        solution, error = linear(system if system.structure.prestress is None else current.true_system(call), loading)
    return (
        solution,
        error,
        remarks + (beyond.of_prestress(call, solution) if system.structure.prestress is not None else []),
    )


def _report_soil(call: Call, solution: Solution) -> None:
    found, unit = extremes(solution, "p"), unit_text(call.units, PER_LENGTH)
    most, least = int(np.argmax(np.abs(found[:, ::2]).max(axis=1))), found[:, 2].min()
    value, x = largest_of(found)[most]
    call.say(
        f"The reaction counts the foundation, whose pressure is largest in member {most + 1} at x = {figure(x, 4)}: "
        f"{figure(value)}{unit}. DIAGRM tabulates it."
    )
    if min(found[:, 0].max(), -least) > PULLS * abs(value):
        call.say("In places it pulls the other way, which real soil cannot do beyond undoing the dead load.")


def _check_movement(call: Call, solution: Solution) -> None:
    sections = solution.total.sections
    if sections and sections.allowed_movement and (far := farthest(solution, sections, sections.allowed_movement)):
        call.warn(
            f"{far[0]} moves by {figure(far[1], 3)}, in a structure only {figure(solution.structure.extent, 3)} "
            "across: far beyond small-displacement theory. Check the units of E, the sections and the loads. In kN and "
            "m, 200 GPa is 200E6."
        )


def _totals(solution: Solution, units: Units | None) -> str:
    names, totals = balance.whole_structure(solution)
    totals = without_noise(totals, solution.noise("V") * (10 + solution.structure.members**0.5))
    shown = [index for index, name in enumerate(names) if name[0] == "F"]
    shown = [index for index in shown if totals[:, index].any()] or [names.index("Fy")]
    load, reaction = (
        ", ".join(f"{names[index]} = {figure(row[index])}{unit_text(units, FORCE)}" for index in shown)
        for row in totals
    )
    return f"Total load {load}; total reaction {reaction}"


def _check_idle_members(call: Call, solution: Solution) -> None:
    """Warn of a load on a member that has no stiffness to carry it."""
    stage, family = solution.total, solution.structure.family
    if stage.sections is None or stage.sections.rigidity.all():
        return
    spans, idle = stage.loading.spans, np.zeros(len(stage.loading.spans.member), dtype=bool)
    for index, action in enumerate(family.actions):
        directions = [family.directions.index(name) for name in (action.along, action.about) if name]
        idle |= (np.abs(spans.vector[:, directions]) > ROUND_OFF).any(axis=1) & (
            stage.sections.rigidity[spans.member, index] == 0
        )
    if idle.any():
        call.warn(
            f"A load stands on {numbered('member', dict.fromkeys(spans.member[idle]))}, with no stiffness to carry it. "
            "It is passed to the end nodes as by a simple span."
        )


for _words in WORDS.values():
    command(
        f"{_words.forces} " + " ".join(f"[{name}]" for name in _words.results),
        ANALYSIS,
        f"Find a {_words.noun}'s forces {{S}} = [b]{{R}} under the loads in LO, and check their equilibrium.",
        details="".join(
            {
                "M": "  M   moments at ends I and J, sagging positive"
                + ": Mz, and then My" * _words.family.is_spatial
                + "\n",
                "V": "  V   shears at ends I and J" + ": Vy, and then Vz" * _words.family.is_spatial + "\n",
                "S": "  S   reactions, in the order of C\n",
                "T": "  T   torques at " + ("ends I and J\n" if _words.family.is_spatial else "end I\n"),
                "N": "  N   axial forces" + " at ends I and J" * _words.family.bends + ", tension positive\n",
            }[name]
            for name in _words.results
        )
        + "  R0  displacements, whenever the member stiffness is known\n"
        "Each result remembers its whole load case, so give each case its own names to keep it. HELP NONLINEAR tells "
        "more of the keys.",
        example=f"{_words.script()}\nPRINT {_words.results[0]} S R0",
        keys=force_keys(_words.family),
        family=_words.noun,
    )(forces)
