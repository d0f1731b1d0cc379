"""PUSHOVER."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import SECOND_COURSE
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PLASTIC_PORTAL
from statics.commands.shared.pictures import PICTURE_KEYS, style_of
from statics.commands.shared.reading.inputs import direction_in, numbers_or_matrix
from statics.commands.shared.reading.places import Places
from statics.commands.shared.reading.plastic_limits import tell_of_rules
from statics.commands.shared.solving import current, solutions
from statics.commands.shared.solving.plastic_loads import PLASTIC_KEYS, place_of, plastic_problem
from statics.database.labels import named
from statics.display.plots.startup import load_matplotlib
from statics.display.tables import figure, of_matrix, of_values, without_noise
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import ANGLE, LENGTH
from statics.mechanics.methods.collapse import collapse
from statics.mechanics.methods.plastic_problem import SLACK, PlasticProblem
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.results.solution import analyse
from statics.mechanics.solving.system import System

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture
    from statics.mechanics.methods.pushover import Push

ORDERS = {1: "first order", 2: "second order"}
MOST_TARGETS, MOST_SHOWN = 1000, 40
# Beyond this many radians, rotations are not small.
TURNED = 0.2
EXAMPLE = f"{PLASTIC_PORTAL}\nPROPERTY MP=100\nPUSHOVER X NODE=2 DIR=DX V=0.02,0.05,0.1,0.2 ORDER=2 COMPARE=1\nPLTPSH X"


@command(
    "PUSHOVER <X>",
    SECOND_COURSE,
    "Push a node of a frame or a beam, and follow the load factor as plastic hinges form, past its peak.",
    keys={
        "NODE": Key("node", "the node whose displacement is controlled", required=True),
        "DIR": Key("text", "and its direction, such as DX", required=True),
        "V": Key(
            "text",
            "its displacements, in the order that it is to reach them; or a matrix of them",
            (1, MOST_TARGETS),
            required=True,
        ),
        "ORDER": Key("whole", "2 takes equilibrium on the deflected shape", default=1, least=1, most=2),
        **PLASTIC_KEYS,
        "COMPARE": Key(
            "flag", "1 finds the elastic and plastic curves in both orders too, for the picture", default=False
        ),
        "EVENTS": Key("matrix", "a name for the table of hinges that form and unload", usual="EVENTS"),
    },
    details="The current case's loads grow while DEAD= is held. X has a row for each of V: it, and the load factor. A "
    "displacement counts from the unloaded shape, and may go back. The limits are those of COLLAPSE. A hinge may form "
    "anywhere along a member, and unloads if it should. Rotations are small. PLOT X draws the whole curve.",
    terms={
        "PUSHOVER X NODE=2 DIR=DX V=0.05,0.1 ORDER=2 follows a frame past its peak load.": "capacity curve, nonlinear "
        "static analysis, ductility, push-over analysis, second-order plastic analysis, displacement control",
    },
    example=EXAMPLE,
)
def push_over(call: Call) -> None:
    from statics.mechanics.methods.pushover import PushoverCurves, pushover

    plastic, name, order = plastic_problem(call), call.names[0], call.keys["ORDER"]
    system, structure = current.true_system(call), plastic.structure
    if structure.members > limits.HINGED_MEMBERS:
        raise StaticsError(
            f"PUSHOVER follows up to {limits.HINGED_MEMBERS} members, and not {structure.members:,}.",
            "COLLAPSE takes more.",
        )
    if system.is_axially_rigid and plastic.limits.rules.any():
        raise StaticsError(
            "With interaction a hinge stretches, and these members keep their length.",
            "Give PROPERTY AREA=, or INTERACT=NONE.",
        )
    if order == 2 and "N" not in structure.family.forces:
        raise StaticsError(
            "The members of a beam carry no axial force, so ORDER=2 has no meaning.", "Use a frame, or leave it out."
        )
    in_force = call.database.model.options
    if order == 1 and in_force.get("ORDER", "1") != "1" and "ORDER" not in call.typed_keys:
        call.warn("The ORDER= of the last analysis does not count here. For second order, add ORDER=2.")
    if keys := [f"{key}=" for key in ("SWAY", "BOW") if key in in_force]:
        call.warn(
            f"PUSHOVER leaves out the imperfection of {listed(keys)}, so its peak is too high. Move the nodes "
            "themselves, or add loads that stand for it."
        )
    node = Places(call, structure).one("node", call.keys["NODE"]) - 1
    direction, sign = direction_in(call, structure.family, call.keys["DIR"])
    control, what = (
        node * structure.dofs_per_node + direction,
        f"{'-' * (sign < 0)}{structure.family.movements[direction]} of node {structure.node_name(node)}",
    )
    targets = _targets(call, bool(structure.family.turns[direction]))
    moved = analyse(system, plastic.live)[0].total.displacements.ravel() * structure.row_arms
    if not abs(moved[control]) > 1e-8 * largest(moved):
        raise StaticsError(
            f"{what} is held, or is not moved by {solutions.loads_named(call)}, so it cannot control them.",
            "Name a node and a direction that those loads move.",
        )
    found = pushover(system, plastic, control, sign * targets, order)
    curves, levels = {f"plastic, {ORDERS[order]}": found.curve}, dict[str, float]()
    if call.keys["COMPARE"]:
        curves, levels = (
            curves | _other_curves(system, plastic, control, sign * targets, order),
            _levels(system, plastic),
        )
    events = np.array([[each.deflection, each.factor] for each in found.events]).reshape(-1, 2) * [sign, 1]
    link = PushoverCurves(tuple(curves), tuple(each * [sign, 1] for each in curves.values()), events, levels, what)
    values, meaning = np.column_stack([targets, found.factors]), f"pushover, in {ORDERS[order]}"
    matrix = call.store(name, values, meaning, columns=named(what, "load factor"), role="pushover", link=link)
    _list_events(call, plastic, found, events)
    call.table(of_matrix(name, matrix, np.arange(min(len(values), MOST_SHOWN))))
    tell_of_rules(call, plastic)
    _tell(call, plastic, found, link.curves[0], what)
    if largest(link.curves[0][:, 0]) * structure.row_arms[control] > TURNED * structure.extent:
        call.warn(
            "That is a large movement for this frame, and PUSHOVER takes rotations to be small. Check the unit of V=."
        )


def _targets(call: Call, turns: bool) -> Floats:
    targets = numbers_or_matrix(call, "V", "displacements", ANGLE if turns else LENGTH)
    if len(targets) > MOST_TARGETS or not 0 < largest(targets) < 1e12:
        raise call.command.signature.refusal(f"V= takes up to {MOST_TARGETS:,} displacements, which are not all 0.")
    return targets


def _other_curves(
    system: System, plastic: PlasticProblem, control: int, targets: Floats, order: int
) -> dict[str, Floats]:
    from statics.mechanics.methods.pushover import pushover

    own = plastic.limits
    strong = plastic._replace(
        limits=own._replace(
            moment=1e3 * own.moment, tension=1e3 * own.tension, compression=1e3 * own.compression, rules=0 * own.rules
        )
    )
    curves = {}
    for each in (1, 2) if "N" in system.structure.family.forces else (1,):
        with suppress(StaticsError):
            if each != order:
                curves[f"plastic, {ORDERS[each]}"] = pushover(system, plastic, control, targets, each).curve
        with suppress(StaticsError):
            curves[f"elastic, {ORDERS[each]}"] = pushover(
                system, strong, control, targets[[np.abs(targets).argmax()]], each
            ).curve
    return curves


def _levels(system: System, plastic: PlasticProblem) -> dict[str, float]:
    """With a dead load held, there is no one factor at buckling: the loads that grow may not compress anything."""
    from statics.mechanics.results import buckling, nonlinear

    levels = {}
    with suppress(StaticsError):
        levels["plastic collapse"] = collapse(plastic).factor
    if "N" in system.structure.family.forces and not plastic.dead.magnitude:
        axial = nonlinear.axial_of(analyse(system, plastic.live)[0].total)
        if axial.bounds(system.structure)[0].any():
            factors = buckling.buckling_modes(system, axial, 1).factors
            levels |= {"elastic buckling": float(factors[0])} if len(factors) else {}
    return levels


def _list_events(call: Call, plastic: PlasticProblem, found: Push, points: Floats) -> None:
    if not found.events:
        return call.say("Nothing yields." + " So there is no table of events." * bool(call.keys["EVENTS"]))
    labels = [
        place_of(plastic.structure, each.member, each.x, each.is_hinge) + " unloads" * each.unloads
        for each in found.events
    ]
    values = np.column_stack([points, [[each.member + 1, each.x, each.force] for each in found.events]])
    # A tie's limit of next to nothing is shown as 0.
    values[:, 4] = without_noise(values[:, 4], 100 * SLACK * largest(values[:, 4]))
    columns = ("displacement", "load factor", "member", "x", "force")
    if call.keys["EVENTS"]:
        call.store(call.keys["EVENTS"], values, "the pushover's events", rows=named(*labels), columns=named(*columns))
    if len(values) > MOST_SHOWN:
        return call.say(f"There are {len(values)} events; EVENTS= keeps them.")
    call.table(
        of_values(
            "The events",
            [f"{number}: {label}" for number, label in enumerate(labels, 1)],
            [*columns[:2], "force"],
            values[:, [0, 1, 4]],
            5,
        )
    )


def _tell(call: Call, plastic: PlasticProblem, found: Push, curve: Floats, what: str) -> None:
    # Once the frame is a mechanism, its factor may fall far below 0. That is no peak.
    sizes = curve[:, 1] * (1 if curve[:, 1].max() > 0 else -1)
    at, peak = curve[np.argmax(sizes >= sizes.max() * (1 - 1e-7))]
    is_rising = (at, peak) == tuple(curve[-1]) and not found.stopped
    held = f", with those of {call.keys['DEAD']} held" if call.keys["DEAD"] else ""
    call.say(
        f"The load {'is still rising at the end, at' if is_rising else 'peaks at'} {figure(peak, 5)} times "
        f"{solutions.loads_named(call)}{held}, when {what} is {figure(at, 5)}. PLOT {call.names[0]} draws the curve."
    )
    if len(curve) > 1 and curve[1, 1] < 0:
        start = f"What is held already makes {what} {figure(curve[0, 0], 5)}. " * bool(
            abs(curve[0, 0]) > 1e-3 * largest(curve[:, 0])
        )
        call.warn(f"{start}To reach the first of V=, the loads must be reversed, so their factor is negative there.")
    is_tie = np.minimum(plastic.limits.tension, plastic.limits.compression) < 2 * SLACK * np.maximum(
        plastic.limits.tension, plastic.limits.compression
    )
    if (is_tie & np.isfinite(plastic.limits.tension + plastic.limits.compression)).any() and len(
        set(np.sign(np.diff(curve[:, 0])))
    ) > 1:
        call.warn(
            "A member with a limit of 0 yields that way, and does not go slack. So when the push turns, it takes hold "
            "at once."
        )
    if found.stopped:
        call.warn(
            f"It cannot go on beyond {figure(curve[-1, 0], 5)}, at a load factor of {figure(curve[-1, 1], 5)}: "
            f"{found.stopped}. The curve is kept that far, and the later rows are undefined. Another node may control "
            "it further."
        )
    if not found.is_unique:
        call.warn("More than one mechanism softens at a time. Past the peak, the load may fall faster than this.")
    has_no_rule = np.isfinite(plastic.limits.moment) & (plastic.limits.rules == 0)
    if "N" in plastic.structure.family.forces and has_no_rule.any():
        call.say(
            "With no rule of interaction, a hinge keeps its whole Mp under axial force. NP= and INTERACT= lessen it."
        )


@command(
    "PLTPSH X",
    SECOND_COURSE,
    "Draw the curve of a PUSHOVER, with its events. PLOT X does the same.",
    keys=PICTURE_KEYS,
    terms={"": "plot a capacity curve"},
    example=EXAMPLE,
)
def plot_pushover(call: Call) -> None:
    matrix, style = call.look(call.names[0]), style_of(call)
    if matrix.role != "pushover" or matrix.edited:
        raise StaticsError(f"{call.names[0]} is not as PUSHOVER made it.", "PLTXY draws the columns of any table.")

    def picture() -> Picture:
        load_matplotlib()
        from statics.display.plots.pushover import capacity_curves

        return capacity_curves(matrix.link, style)

    call.draw(picture)
