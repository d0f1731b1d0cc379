"""The main answers of a load case, in a few lines."""

from __future__ import annotations

import numpy as np

from statics.display.between import MOST_MEMBERS
from statics.display.dimensions import unit_text
from statics.display.tables import figure, without_noise
from statics.language.units import LENGTH, Units, dimension_of
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.results.peaks import extremes
from statics.mechanics.results.solution import Solution

MOST_SUPPORTS = 8
_NOUNS = {"M": "moment", "V": "shear", "N": "axial force", "T": "torque", "y": "deflection"}


def answers(solution: Solution, units: Units | None) -> str:
    structure, lines = solution.structure, _reactions(solution, units)
    family = structure.family
    quantities = [each for each in "MVNT" if each in family.quantities]
    quantities += ["y"] * (solution.has_displacements and "Y" not in family.axes)
    lines += [_range(solution, each, units) for each in quantities if structure.members <= MOST_MEMBERS]
    if solution.has_displacements and "Y" in family.axes:
        moves = without_noise(solution.total.displacements[:, ~family.turns], solution.noise("y"))
        node = int(np.argmax(np.linalg.norm(moves, axis=1)))
        parts = (
            f"{name} = {figure(value)}{unit_text(units, LENGTH)}" for name, value in zip(family.movements, moves[node])
        )
        lines += [f"Node {node + 1} moves most: {', '.join(parts)}."] * bool(moves.any())
    return "\n".join(filter(None, lines))


def _reactions(solution: Solution, units: Units | None) -> list[str]:
    structure, total = solution.structure, solution.total
    nodes = list(dict.fromkeys(structure.supports[:, 0].tolist()))
    if len(nodes) > MOST_SUPPORTS:
        return []
    values = without_noise(total.reactions, total.noise * structure.column_arms[structure.first_reaction :])
    lines = []
    for node in nodes:
        own = np.flatnonzero(structure.supports[:, 0] == node)
        names = [structure.family.directions[direction] for direction in structure.supports[own, 1]]
        parts = (
            f"{name} = {figure(value)}{unit_text(units, dimension_of(name))}" for name, value in zip(names, values[own])
        )
        turned = f", in axes turned by {structure.angles[own[0]]:g} degrees" * bool(structure.angles[own[0]])
        lines.append(f"Reaction at node {node + 1}: {', '.join(parts)}{turned}.")
    return lines


def _range(solution: Solution, quantity: str, units: Units | None) -> str:
    found = without_noise(np.nan_to_num(extremes(solution, quantity)), [solution.noise(quantity), 0.0] * 2)
    parts = []
    for column, sign in ((0, 1), (2, -1)):
        values = sign * found[:, column]
        if values.max() > 0:
            member = int(np.argmax(values >= values.max() * (1 - SAME)))
            sense = {"M": (" sagging", " hogging"), "N": (" tension", " compression")}.get(quantity, ("", ""))[sign < 0]
            place = f" at x = {figure(found[member, column + 1], 4)}" * (quantity in "My")
            size = figure(found[member, column]) + unit_text(units, dimension_of(quantity))
            parts.append(f"{size}{f' ({sense.strip()})' * bool(sense)} in member {member + 1}{place}")
    return f"Largest {_NOUNS[quantity]}: {'; '.join(parts)}." if parts else ""
