"""How much of each member's strength and stiffness some load cases use: the worst of each, and where it is."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from statics.mechanics.numerics.arrays import Floats, Ints, summed
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.results import stresses
from statics.mechanics.results.envelope import BATCH, STEPS, Envelope, greatest_on_pieces
from statics.mechanics.results.peaks import chebyshev_points, degree_of
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.quadrature import Pieces, Places, pieces
from statics.mechanics.structure.sections import Stations
from statics.mechanics.structure.structure import Structure

# Values that are linear in the loads, at points of members: (points, columns).
Reader = Callable[[Solution, Ints, Floats], Floats]
# From their greatest and their least, each (..., columns), to the one measure that is sought.
Measure = Callable[[Floats, Floats], Floats]
# A strut's effective length over its length, with neither, one or both of its ends fixed; and with one end free.
HELD, CANTILEVER = np.array([1.0, np.pi / 4.493409457909064, 0.5]), 2.0


class Worst(NamedTuple):
    """Each is (members,)."""

    value: Floats
    x: Floats
    case: Ints


class Spans(NamedTuple):
    """The span that each member is part of."""

    nodes: Ints  # (members, 2): its two ends
    root: Ints  # for a cantilever, the end that is not free; or else -1
    lengths: Floats

    @staticmethod
    def of(structure: Structure, joins: bool) -> Spans:
        """With `joins`, a span runs on through each node that only divides a straight member."""
        joined = np.bincount(structure.ends.ravel(), minlength=structure.nodes)
        is_loose = ~np.isin(np.arange(structure.nodes), structure.supports[:, 0])
        nodes, along = structure.ends.copy(), structure.local_axes[:, 0]
        pull = summed(structure.ends.ravel(), np.stack([along, -along], axis=1).reshape(-1, 3), structure.nodes)
        is_passing = joins & is_loose & (joined == 2) & (np.abs(pull).max(axis=1) < SAME)
        is_passing[structure.ends[structure.hinges]] = False
        order, starts = structure.ends_by_node
        for first in np.flatnonzero(~is_passing[structure.ends.ravel()] & is_passing[structure.ends[:, ::-1].ravel()]):
            run, end = [first // 2], first ^ 1
            while is_passing[node := structure.ends.flat[end]]:
                end = (order[starts[node]] + order[starts[node] + 1] - end) ^ 1
                run.append(end // 2)
            nodes[run] = structure.ends.flat[first], node
        is_free = (is_loose & (joined == 1))[nodes]
        root = np.where(is_free.sum(axis=1) == 1, np.where(is_free[:, 0], nodes[:, 1], nodes[:, 0]), -1)
        return Spans(nodes, root, np.linalg.norm(np.diff(structure.points[nodes], axis=1)[:, 0], axis=1))


def _worst_along(cases: Envelope, cut: Pieces, degree: int, read: Reader, measure: Measure) -> Worst:
    """Fit a polynomial to each piece of each solution, and search those. A patterned load is on only where it harms."""
    nodes = chebyshev_points(degree)
    member, x = cut.at((nodes + 1) / 2)
    fitting, known = np.linalg.inv(chebvander(nodes, degree)), dict[Solution, Floats]()

    def terms(solution: Solution) -> Floats:
        if solution not in known:
            known[solution] = fitting @ np.nan_to_num(read(solution, member, x)).reshape(
                len(cut.member), len(nodes), -1
            )
        return known[solution]

    def measured(each: Floats, t: Floats) -> Floats:
        values = chebvander(t, degree) @ each
        whole, parts = values[0], values[1:]
        return measure(whole - np.minimum(parts, 0).sum(axis=0), whole - np.maximum(parts, 0).sum(axis=0))

    found = []
    for solution, patterns in zip(cases.solutions, cases.patterns or [()] * len(cases.solutions)):
        each = np.array([terms(solution), *(factor * terms(part) for factor, own in patterns for part in own.parts)])
        batch = max(1, BATCH // (STEPS * len(each) * each.shape[-1]))
        firsts = range(0, len(cut.member), batch)
        found.append(
            np.hstack([greatest_on_pieces(partial(measured, each[:, first : first + batch])) for first in firsts])
        )
    t, values = np.stack(found, axis=1)
    case, piece = values.argmax(axis=0), np.arange(len(cut.member))
    value, x = values[case, piece], cut.start + (t[case, piece] + 1) / 2 * (cut.end - cut.start)
    best = np.lexsort((-value, cut.member))[np.searchsorted(cut.member, np.arange(cases.structure.members))]
    return Worst(value[best], x[best], case[best])


def _pieces(cases: Envelope, *more: Places) -> Pieces:
    structure = cases.structure
    breaks = [places for solution in cases.solutions for places in solution.breaks]
    return pieces(structure.lengths, np.arange(structure.members), *breaks, *more)


def stress(cases: Envelope, fibres: Stations) -> Worst:
    """Find the greatest size of the normal stress. A rigid end has not the member's section, and is left out."""
    cut = _pieces(cases, Places(fibres.member, fibres.x))
    if sections := cases.solutions[0].stages[-1].sections:
        cut = Pieces(*(part[sections.flexible(cut.member, (cut.start + cut.end) / 2)] for part in cut))

    def read(solution: Solution, member: Ints, x: Floats) -> Floats:
        return stresses.Stresses(solution, (fibres,)).linear(member, x, np.ones(len(x), dtype=bool))

    def measure(greatest: Floats, least: Floats) -> Floats:
        sizes = np.maximum(greatest, -least)
        if not cases.structure.family.is_spatial:
            return sizes.max(axis=-1)
        return sizes[..., 0] + np.hypot(sizes[..., 1], sizes[..., 2]) + sizes[..., 3:].max(axis=-1)

    is_prismatic = len(fibres.member) == cases.structure.members
    degree = max(degree_of(each, "M") for each in cases.solutions)
    return _worst_along(cases, cut, degree if is_prismatic else max(degree, stresses.DEGREE), read, measure)


def deflection(cases: Envelope, spans: Spans) -> Worst:
    """Find the greatest movement across each member: from the chord of its span, or from a cantilever's root."""
    structure = cases.structure
    ends = np.where(spans.root[:, None] < 0, spans.nodes, spans.root[:, None])

    def read(solution: Solution, member: Ints, x: Floats) -> Floats:
        from_start = structure.position(member, x) - structure.points[spans.nodes[member, 0]]
        share = (np.linalg.norm(from_start, axis=1) / spans.lengths[member])[:, None]
        shifts = structure.family.in_space(solution.total.displacements)[:, :3][ends[member]]
        chord = np.einsum("pag,pg->pa", structure.local_axes[member], shifts[:, 0] * (1 - share) + shifts[:, 1] * share)
        return (solution.movement(member, x)[0] - chord)[:, 1:]

    def measure(greatest: Floats, least: Floats) -> Floats:
        return np.linalg.norm(np.maximum(greatest, -least), axis=-1)

    return _worst_along(cases, _pieces(cases), max(degree_of(each, "y") for each in cases.solutions), read, measure)


def greatest(cases: Envelope, quantity: str, signs: tuple[int, ...] = (1, -1)) -> Worst:
    """Find the greatest size of an internal force, among its values of some signs."""

    def read(solution: Solution, member: Ints, x: Floats) -> Floats:
        return solution.value(quantity, member, x)[:, None]

    def measure(high: Floats, low: Floats) -> Floats:
        return np.maximum(high * (1 in signs), -low * (-1 in signs))[..., 0]

    found = _worst_along(
        cases, _pieces(cases), max(degree_of(each, quantity) for each in cases.solutions), read, measure
    )
    return found._replace(value=np.where(found.value > 10 * cases.noise(quantity), found.value, 0.0))


def strut_lengths(structure: Structure, spans: Spans) -> Floats:
    """Return effective lengths for spans whose ends are held in place, and are pinned unless a support fixes them."""
    is_fixed = np.zeros(structure.nodes, dtype=bool)
    is_fixed[structure.supports[structure.family.turns[structure.supports[:, 1]], 0]] = True
    is_fixed[structure.ends[structure.hinges]] = False
    return spans.lengths * np.where(spans.root < 0, HELD[is_fixed[spans.nodes].sum(axis=1)], CANTILEVER)


def euler_load(rigidity: Floats, length: Floats) -> Floats:
    return np.pi**2 * rigidity / length**2


def lateral_torsional_moment(sideways: Floats, torsional: Floats, flanges_apart: Floats, length: Floats) -> Floats:
    """Return the uniform moment that buckles an unbraced span sideways, from E Iy, G J and an I's warping."""
    euler = euler_load(sideways, length)
    return np.sqrt(euler * (torsional + euler * flanges_apart**2 / 4))
