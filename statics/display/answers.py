"""The main answers of a load case, in a few lines."""

from __future__ import annotations

import numpy as np

from statics.display.member_peaks import MOST_MEMBERS
from statics.display.table_units import unit_text
from statics.display.tables import figure, without_noise
from statics.errors import numbered
from statics.language.units import LENGTH, PER_LENGTH, Units, dimension_of
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.tolerances import AS_PRINTED, SAME
from statics.mechanics.results.envelope import Envelope, as_envelope
from statics.mechanics.results.peaks import extremes
from statics.mechanics.results.solution import Solution

MOST_SUPPORTS = 8
_NOUNS = {"M": "moment", "V": "shear", "N": "axial force", "T": "torque", "y": "deflection"}


def answers(solution: Solution, units: Units | None) -> str:
    structure, lines = solution.structure, _reactions(solution, units)
    family = structure.family
    quantities: list[str] = [each for each in ("M", "My", "V", "Vz", "N", "T") if each in family.quantities]
    if solution.has_displacements and "Y" not in family.axes:
        quantities.append("y")
    lines += [_range(solution, each, units) for each in quantities if structure.members <= MOST_MEMBERS]
    # The force command has told already of any pull.
    lines += pressure(as_envelope(solution), units)[:1]
    if solution.has_displacements and "Y" in family.axes:
        movements = without_noise(solution.total.displacements[:, ~family.turns], solution.noise("y"))
        node = int(np.argmax(np.linalg.norm(movements, axis=1)))
        parts = (
            f"{name} = {figure(value)}{unit_text(units, LENGTH)}"
            for name, value in zip(family.movements, movements[node])
        )
        if movements.any():
            lines.append(f"Node {node + 1} moves most: {', '.join(parts)}.")
    if solution.title:
        lines.insert(0, f"For {solution.title}:")
    return "\n".join(filter(None, [*lines, torsion_note(solution)]))


def torsion_note(solution: Solution) -> str:
    sections = solution.stages[-1].sections
    if not (sections and sections.has_textbook_torsion):
        return ""
    return (
        "These answers take torsion as the textbook's E J/a, which is 2.6 times too stiff for steel. PROPERTY NU=0.3 "
        "gives the physical G J/a."
    )


def _reactions(solution: Solution, units: Units | None) -> list[str]:
    structure, total = solution.structure, solution.total
    nodes = list(dict.fromkeys(structure.supports[:, 0].tolist()))
    if len(nodes) > MOST_SUPPORTS:
        return []
    values = without_noise(total.reactions, total.noise * structure.column_arms[structure.first_reaction :])
    lines = []
    for node in nodes:
        own = np.flatnonzero(structure.supports[:, 0] == node)
        names = [structure.family.dofs[direction] for direction in structure.supports[own, 1]]
        parts = (
            f"{name} = {figure(value)}{unit_text(units, dimension_of(name))}" for name, value in zip(names, values[own])
        )
        turned = f", in axes turned by {structure.angles[own[0]]:g} degrees" if structure.angles[own[0]] else ""
        lines.append(f"Reaction at node {node + 1}: {', '.join(parts)}{turned}.")
    return lines


def _range(solution: Solution, quantity: str, units: Units | None) -> str:
    found = without_noise(np.nan_to_num(extremes(solution, quantity)), [solution.noise(quantity), 0.0] * 2)
    family, parts = solution.structure.family, []
    is_change = quantity == "N" and solution.structure.prestress is not None
    for column, sign in ((0, 1), (2, -1)):
        values = sign * found[:, column]
        if values.max() > 0:
            member = int(np.argmax(values >= values.max() * (1 - SAME)))
            sense = {"M": (" sagging", " hogging"), "N": (" tension", " compression")}.get(quantity, ("", ""))[sign < 0]
            # In a column, sagging would mean nothing.
            sense *= quantity != "M" or "Y" not in family.axes
            # A cable that loses some of its prestress is not in compression.
            sense *= not is_change
            place = _place(solution, member, found[member, column + 1], units) if quantity in ("M", "My", "y") else ""
            size = figure(found[member, column]) + unit_text(units, dimension_of(quantity))
            parts.append(f"{size}{f' ({sense.strip()})' if sense else ''} in member {member + 1}{place}")
    noun = _NOUNS[quantity[0]] + (f" {family.label(quantity)}" if family.is_spatial and quantity[0] in "MV" else "")
    return f"Largest {'change of ' if is_change else ''}{noun}: {'; '.join(parts)}." if parts else ""


def pressures(cases: Envelope) -> Floats:
    """Return the greatest pressure under each foundation member, its place, the least and its place."""
    structure, noise = cases.structure, cases.noise("p")
    found = without_noise(cases.extremes("p"), [noise, 0.0] * 2)
    # A level peak at a node may be found a hair away from it.
    share = found[:, 1::2] / structure.lengths[:, None]
    found[:, 1::2] = (
        np.where(np.abs(share - share.round()) < AS_PRINTED, share.round(), share) * structure.lengths[:, None]
    )
    return found[structure.on_foundation]


def pressure(cases: Envelope, units: Units | None) -> list[str]:
    """Tell the range of the foundations' force per length, and whether it changes sign under a member."""
    first = cases.solutions[0]
    if not len(on_foundation := first.structure.on_foundation) or first.structure.members > MOST_MEMBERS:
        return []
    found, parts = pressures(cases), []
    noise = AS_PRINTED * largest(found[:, ::2])
    for column, sign in ((2, -1), (0, 1)):
        row = int(np.argmax(sign * found[:, column] >= (sign * found[:, column]).max() - noise))
        place = _place(first, int(on_foundation[row]), found[row, column + 1], units)
        parts.append(
            f"{figure(found[row, column])}{unit_text(units, PER_LENGTH)} in member {on_foundation[row] + 1}{place}"
        )
    lines = [f"Foundation pressure, per length along local y: least {parts[0]}; greatest {parts[1]}."]
    if len(both := on_foundation[(found[:, 0] > 0) & (found[:, 2] < 0)]):
        lines.append(f"Under {numbered('member', both)} the foundation pulls as well as pushes. Soil would lift off.")
    return lines


def _place(solution: Solution, member: int, x: float, units: Units | None) -> str:
    (i, j), length = solution.structure.ends[member] + 1, solution.structure.lengths[member]
    if min(x, length - x) <= SAME * length:
        return f" at node {i if x < length / 2 else j}"
    return f", {figure(x, 4)}{unit_text(units, LENGTH)} from node {i}"
