"""Answers as values, such as REACTION(A,FY) and MOMENT(BC,3). They are of the model's current case."""

from __future__ import annotations

import numpy as np

from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.shared.reading.inputs import direction_in
from statics.commands.shared.reading.places import Places, members_at
from statics.commands.shared.solving import cables, solutions
from statics.display.tables import figure, without_noise
from statics.errors import StaticsError
from statics.language.units import LENGTH
from statics.language.values import evaluate
from statics.mechanics.numerics.arrays import summed
from statics.mechanics.numerics.tolerances import SAME, TYPED_LENGTH
from statics.mechanics.results.peaks import displaced
from statics.mechanics.results.solution import Solution

QUANTITIES = {"MOMENT": "M", "SHEAR": "V", "AXIAL": "N", "TORQUE": "T", "DEFLECTION": "y"}


def answer(call: Call, function: str, arguments: list[str]) -> float:
    own = nested.as_call(call, "CHECK")
    try:
        if call.database.model.cable:
            return cables.value(call, own, function, arguments)
        solution = solutions.solution(own, needs_displacements=function in ("DISP", "DEFLECTION"))
    except StaticsError as error:
        error.cause = error.cause.replace("CHECK", f"{function}()")
        raise
    value = of_solution(call, solution, function, arguments)
    if not call.has_answers:
        call.output += own.output
    call.remarks += own.remarks
    call.stale |= own.stale
    call.has_answers = True
    return value


def of_solution(call: Call, solution: Solution, function: str, arguments: list[str]) -> float:
    return (_along if function in QUANTITIES else _at_node)(call, solution, function, arguments)


def _at_node(call: Call, solution: Solution, function: str, arguments: list[str]) -> float:
    structure, total, usual = solution.structure, solution.total, "FY" if function == "REACTION" else "DY"
    if len(arguments) != 2:
        raise StaticsError(
            f"{function}() takes a node and a direction.", f"Write {function}({arguments[0]},{usual}), for example."
        )
    node = Places(call, structure).one("node", arguments[0]) - 1
    direction, sign = direction_in(call, structure.family, arguments[1])
    name, arm = structure.node_name(node), structure.row_arms[direction]
    if function == "DISP":
        if np.isnan(value := total.displacements[node, direction]):
            raise StaticsError(
                f"Each member at node {name} turns by itself, so the node has no one rotation.",
                f"PRINT NODE {name} gives the rotation of each.",
            )
        return sign * float(without_noise(value, solution.noise("y") / arm)) + 0.0
    if node not in structure.supports[:, 0]:
        held = structure.named("node", dict.fromkeys(structure.supports[:, 0]))
        raise StaticsError(f"Node {name} has no support, and so no reaction.", f"The supports are at {held}.")
    forces = summed(structure.supports[:, 0], total.reactions[:, None] * structure.reaction_vectors, structure.nodes)
    return sign * float(without_noise(forces[node, direction], total.noise * arm)) + 0.0


def _along(call: Call, solution: Solution, function: str, arguments: list[str]) -> float:
    family, quantity = solution.structure.family, QUANTITIES[function]
    if quantity not in family.quantities and not (quantity == "y" and family.bends):
        raise StaticsError(
            f"The members of a {family.noun} have no {function.lower()}.",
            "Use "
            + ", ".join(f"{name}()" for name, own in QUANTITIES.items() if own in family.quantities)
            + " or DISP().",
        )
    if len(arguments) > 2:
        raise StaticsError(f"{function}() takes a member and a distance.", f"Write {function}(AB,2), for example.")
    members, x, is_after = section(call, solution, function, arguments)
    noise = solution.noise(quantity)
    at = np.array(members), np.array(x), np.array(is_after)
    is_vertical = quantity == "y" and solution.structure.curves is not None
    values = without_noise(displaced(solution, *at[:2])[:, 1] if is_vertical else solution.value(quantity, *at), noise)
    if np.isnan(values).any():
        raise StaticsError("That member has no stiffness for its load, so it has no deflection.", "Give PROPERTY I=.")
    if np.ptp(values) > 10 * noise + SAME * np.abs(values).max():
        typed = f"{function}({','.join(arguments)})"
        if len(x) > 2 or (len(arguments) == 1 and not solution.structure.runs_along_x):
            raise StaticsError(
                f"{typed} has no one value: it runs from {figure(values.min())} to {figure(values.max())}.",
                f"Name the member and the distance, as in {function}({solution.structure.member_name(members[0])},0).",
            )
        call.warn(f"{typed} jumps there, from {figure(values[0])} to {figure(values[-1])}. The second is taken.")
    return float(values[-1]) + 0.0


def section(
    call: Call, solution: Solution, function: str, arguments: list[str]
) -> tuple[list[int], list[float], list[bool]]:
    """Return the places that the arguments stand for: just before and just after a section, or all along a member."""
    structure, word = solution.structure, arguments[0]
    places = Places(call, structure)
    if len(arguments) == 1 and (
        function not in ("AXIAL", "TORQUE") or not word[:1].isdecimal() or structure.runs_along_x
    ):
        if not word.isdecimal() and (node := places.find("node", word)) and not places.find("member", word):
            own, end = np.nonzero(structure.ends == node - 1)
            return own.tolist(), (end * structure.lengths[own]).tolist(), (end == 0).tolist()
        if structure.runs_along_x and places.is_value(word) and not (word.isalpha() and places.find("member", word)):
            return _at_x(solution, evaluate(word, call, LENGTH, "the distance"))
    member = places.one("member", word) - 1
    length, name = float(structure.lengths[member]), structure.member_name(member)
    if len(arguments) == 1:
        if function not in ("AXIAL", "TORQUE"):
            raise StaticsError(
                f"{function}() needs a distance along member {name}.", f"Write {function}({word},{length / 2:g})."
            )
        at, breaks = solution.total.loading.member_loads.breaks
        x = sorted([0.0, length / 2, length, *breaks[at == member].tolist()])
        return [member] * len(x), x, [each < length for each in x]
    given = evaluate(arguments[1], call, LENGTH, "the distance")
    if not -SAME * length <= given <= length * (1 + TYPED_LENGTH):
        raise StaticsError(
            f"{given:g} is beyond the end of member {name}, whose length is {length:.8g}.",
            "The distance runs from the node that is named first.",
        )
    return _beside(solution, member, length - given if places.reversed else given, -1 if places.reversed else 1)


def _beside(solution: Solution, member: int, x: float, way: int) -> tuple[list[int], list[float], list[bool]]:
    length = float(solution.structure.lengths[member])
    at, breaks = solution.total.loading.member_loads.breaks
    x = next((each for each in (0.0, length, *breaks[at == member].tolist()) if abs(each - x) <= SAME * length), x)
    sides = [x <= 0] if not 0 < x < length else [False, True][::way]
    return [member] * len(sides), [min(x, length)] * len(sides), sides


def _at_x(solution: Solution, x: float) -> tuple[list[int], list[float], list[bool]]:
    """Return the section at this X of a beam, from left to right."""
    structure = solution.structure
    members, distances = members_at(structure, x)
    ways = np.sign(structure.chords[members, 0]).astype(int)
    parts = [_beside(solution, *each) for each in zip(members.tolist(), distances.tolist(), ways.tolist())]
    return (
        [each for part in parts for each in part[0]],
        [each for part in parts for each in part[1]],
        [each for part in parts for each in part[2]],
    )
