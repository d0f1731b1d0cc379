"""An independent solution of a random model, from each member's differential equations.

A member's state is its six local displacements, the six forces on its +x face, 1 and x. The matrix exponential carries
that along the member. It shares no code and no method with statics. Long foundations would overflow it.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from random_models import Model
from scipy.linalg import expm

Array = NDArray[np.float64]
# The places in Area, J, Iy, Iz of the columns of V=, and the directions in which the columns of T= strain a member.
TAPERS = {"beam": [3], "frame": [0, 3], "space frame": [0, 1, 2, 3]}
STRAINS = {"beam": [5], "grid": [5], "frame": [0, 5], "space frame": [0, 5, 4]}


def _rates(model: Model, member: int, x: float) -> Array:
    """Return the matrix of the state's derivative."""
    section = np.array(model.section(member))
    if stations := model.own("V", member):
        table, powers = np.array(stations), np.array([1, 1, 3, 3])
        for column, place in enumerate(TAPERS[model.family], 1):
            section[place] = np.interp(x, table[:, 0], table[:, column] ** (1 / powers[place])) ** powers[place]
    (area, torsion, iy, iz, shear, modulus), rates = section, np.zeros((14, 14))
    rates[1, 5] = rates[10, 8] = rates[13, 12] = 1
    rates[2, 4] = rates[11, 7] = -1
    ((a, b),) = model.own("RIGID", member) or [(0, 0)]
    if a <= x <= model.lengths[member] - b:
        rates[[0, 3, 4, 5], [6, 9, 10, 11]] = 1 / np.array(
            [modulus * area, shear * torsion, modulus * iy, modulus * iz]
        )
        for row in model.own("GA", member):
            rates[[1, 2], [7, 8]] = 1 / row[0], 1 / row[-1]
        for row in model.own("T", member):
            rates[STRAINS.get(model.family, [0]), 12] += row
        rates[4, 12] *= -1
    for (bed,) in model.own("BED", member):
        rates[7, 1] = bed
    for direction, first, last, start, end in model.own("W", member):
        if start < x < end:
            rise = (last - first) / (end - start)
            rates[6:12, 12:] -= np.outer(model.load_vector(member, int(direction)), [first - rise * start, rise])
    return rates


def carried(model: Model, member: int, to: float) -> Array:
    """Return the matrix that takes the state at end I to that at a distance."""
    marks = [x for row in model.own("W", member) for x in row[-2:]] + [row[-1] for row in model.own("P", member)]
    marks += [row[0] for row in model.own("V", member)]
    marks += [x for a, b in model.own("RIGID", member) for x in (a, model.lengths[member] - b)]
    matrix = np.eye(14)
    for start, end in pairwise([0.0] * bool(to) + sorted({0.0, to, *(x for x in marks if x < to)})):
        # A taper takes steps of Magnus's fourth-order method. On a prismatic piece, one step is exact.
        steps = 150 if model.own("V", member) and end else 1
        step = (end - start) / steps
        for middle in start + step * (np.arange(steps) + 0.5):
            one, two = (step * _rates(model, member, middle + side * step / 12**0.5) for side in (-1, 1))
            matrix = expm((one + two) / 2 + (two @ one - one @ two) * 3**0.5 / 12) @ matrix
        for direction, value, x in model.own("P", member):
            if x == end:
                matrix[6:12, 12] -= model.load_vector(member, int(direction)) * value
    return matrix


def solve(model: Model) -> tuple[Array, Array, Array]:
    """Return the displacements, the reactions, and each member's state at end I. Members must bend."""
    slots, width, rows = np.array(model.slots), len(model.slots), model.rows
    nodes, first_reaction = len(model.nodes) * width, (len(model.nodes) + 2 * len(model.ends)) * width
    # The last column holds what is known.
    terms = np.zeros((first_reaction + len(model.supports), first_reaction + len(model.supports) + 1))
    state = [*slots, *(slots + 6), 12]
    for member, ends in enumerate(model.ends - 1):
        turn = np.kron(np.eye(2), model.local_axes(member))[np.ix_(slots, slots)]
        own = [*range(nodes + 2 * width * member, nodes + 2 * width * (member + 1)), -1]
        for end, matrix in enumerate((np.eye(14), carried(model, member, model.lengths[member]))):
            at = slice(ends[end] * width, (ends[end] + 1) * width)
            moved, on_node = matrix[slots][:, state], matrix[slots + 6][:, state] * (1 - 2 * end)
            terms[at, own] += turn.T @ on_node
            gives = {int(d) - 1: 1 / k for which, d, k in model.own("JOINT", member) if which == end + 1}
            for direction, row in enumerate(own[end * width : (end + 1) * width]):
                if model.released(member)[end, slots[direction]]:
                    terms[row, own] = on_node[direction]
                else:
                    terms[row, own] = moved[direction] - gives.get(direction, 0) * on_node[direction]
                    terms[row, at] = -turn[direction]
    for node, direction, value in rows["E"]:
        terms[int((node - 1) * width + direction - 1), -1] += value
    for row, (node, direction) in enumerate(model.supports, first_reaction):
        angle, turn = np.radians(dict(rows.get("ANG", [])).get(node, 0)), np.eye(width)
        turn[:2, :2] = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
        at = slice(int(node - 1) * width, int(node) * width)
        terms[at, row] = terms[row, at] = turn[int(direction) - 1]
        terms[row, row] = sum(1 / k for *place, k in rows["K"] if place == [node, direction])
        terms[row, -1] = -sum(value for *place, value in rows["U"] if place == [node, direction])
    found = np.linalg.solve(terms[:, :-1], -terms[:, -1])
    found -= np.linalg.solve(terms[:, :-1], terms @ np.append(found, 1))
    starts = np.tile(np.eye(14)[12], (len(model.ends), 1))
    starts[:, state[:-1]] = found[nodes:first_reaction].reshape(len(model.ends), -1)
    return found[:nodes].reshape(-1, width), found[first_reaction:], starts


def diagram(model: Model, member: int, start: Array, stations: int) -> Array:
    """Return the columns of DIAGRM for a member counted from 0."""
    table = []
    for x in np.linspace(0, model.lengths[member], stations):
        state = carried(model, member, x) @ start
        slope = _rates(model, member, x) @ state
        row = [x, state[6], -state[7], state[11], state[9], state[1], slope[1]]
        row += [-state[8], -state[10], state[2], slope[2]] * (model.family == "space frame")
        table.append(row + [-bed * state[1] for (bed,) in model.own("BED", member)])
    return np.array(table)
