"""Influence lines, by the principle of Mueller-Breslau.

Impose the unit deformation that goes with a force, or a unit load where a displacement is wanted. By the
reciprocal theorem the shape that the structure takes is the influence of a load anywhere on it: one solution
gives every line and the whole surface.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from statics import limits
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, distinct, largest
from statics.mechanics.numerics.tolerances import DERIVED, SAME
from statics.mechanics.results.peaks import Curve, sampled
from statics.mechanics.results.recovery import foundation_member, soil_loads
from statics.mechanics.results.solution import Solution, Stage, with_slips
from statics.mechanics.solving.system import System
from statics.mechanics.structure.foundation import columns_of, gaps
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.quadrature import Pieces, Places, pieces
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Discontinuity, Structure


@dataclass(frozen=True, eq=False, repr=False)
class Influence:
    """The effect on one quantity of a unit load along -Y."""

    shape: Stage
    quantity: str  # S, R, or an internal force
    member: int  # where the section is, or -1
    x: float
    title: str

    @property
    def structure(self) -> Structure:
        return self.shape.loading.structure

    @property
    def breaks(self) -> list[Places]:
        section = [Places(np.array([self.member]), np.array([self.x]))] if self.member >= 0 else []
        return section + Solution((self.shape,)).breaks

    @property
    def degree(self) -> int:
        return 3 if self.shape.is_cubic else 12

    def value(self, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return the effect of the load at these points. At a jump, `after` puts the load just past it."""
        structure = self.structure
        down = -structure.local_axes[member, :, 1]
        values = np.einsum("pi,pi->p", self.shape.movement(member, x)[0], down)
        if self.shape.slips is not None:
            # A load just beyond a member's end is on the node, which has no part in the slip.
            on_node = np.column_stack([(x <= 0) & ~after, (x >= structure.lengths[member]) & after])
            values -= np.einsum(
                "pe,pei,pi->p", on_node, structure.family.in_space(self.shape.slips[member])[..., :3], down
            )
        if self.member >= 0:
            here = np.flatnonzero(member == self.member)
            at = x[here]
            values[here] += on_span(self, self.x, at, (at < self.x) | ((at == self.x) & ~after[here]))
        return values


def on_span(section: Influence, x: Floats | float, at: Floats, passed: Flags) -> Floats:
    """Return what a load on the section's own member adds at x, as on a simple span. `passed` puts it nearer end I."""
    structure = section.structure
    if section.quantity == "T" or not structure.family.bends:
        return np.zeros(len(at))
    down, share = -structure.local_axes[section.member, :, 1], 1 - at / structure.lengths[section.member]
    load = down["xyz".index(structure.family.action_of(section.quantity).along[1])]
    if section.quantity[0] == "M":
        return load * (np.where(passed, x - at, 0.0) - share * x)
    return load * (passed - share) if section.quantity[0] == "V" else load * (share - passed)


def influence(system: System, quantity: str, index: int, x: float, title: str) -> tuple[Influence, float]:
    """Return the influence on a reaction (S), a displacement (R), or a force at x of a member. `index` says which."""
    structure, family = system.structure, system.structure.family
    if structure.prestress is not None:
        return _prestressed(system, quantity, index, x, title)
    loads, basic = np.zeros((structure.equations, 1)), np.zeros(structure.present.shape)
    reactions = np.zeros(len(structure.supports))
    if quantity == "R":
        loads[index] = 1
    elif quantity == "S":
        reactions[index] = 1
    else:
        basic[index] = structure.discontinuity(index, x, quantity)
    imposed, sections = (
        structure.by_column(structure.gathered(basic), reactions),
        system.stiffness.sections if system.stiffness else None,
    )
    unloaded, discontinuity = Loading.none(structure), None
    if sections and quantity in ("M", "V") and index in structure.on_foundation:
        discontinuity, columns = (
            Discontinuity(index, x, quantity),
            columns_of(sections)[structure.on_foundation == index][0],
        )
        imposed[columns[columns >= 0]] = gaps(
            *foundation_member(unloaded, sections, index, discontinuity), columns >= 0, np.zeros(4)
        )
    response = system.displaced(loads, imposed[:, None])
    forces = response.forces[:, 0]
    if system.stiffness and sections and sections.is_axially_rigid:
        # Rigid members that are forced to stretch do so in the shape that their real areas give.
        strains = structure.equilibrium.T @ response.displacements[:, 0] - imposed
        forces = np.where(system.stiffness.rigid, system.stiffness.terms @ strains, forces)
        sections = replace(sections, inextensible=sections.inextensible & ~sections.is_bar_rigid)
    shape = _shape(system, unloaded, sections, forces, response.displacements, response.noise)
    if sections and len(structure.on_foundation):
        shape = replace(shape, soil=soil_loads(unloaded, sections, forces, discontinuity))
    if not sections and structure.releases is not None:
        # Any sections will do to find the slips, since a determinate structure's shape is made of straight lines.
        shape = replace(shape, sections=Sections(structure, np.ones(unloaded.initial_strains.shape), is_relative=True))
    shape = with_slips(shape, basic)
    if discontinuity and not discontinuity.is_kink and shape.slips is not None:
        # A shift at a released end is all slip, which the soil does not feel.
        across, slips = family.dofs.index("Fy"), shape.slips.copy()
        is_there = np.array([x <= 0, x >= structure.lengths[index]])
        slips[index, :, across] += np.where((is_there & structure.is_released[index, :, across]), np.array([1, -1]), 0)
        shape = replace(shape, slips=slips)
    return Influence(shape, quantity, -1 if quantity in "RS" else index, x, title), response.error


def _shape(
    system: System, unloaded: Loading, sections: Sections | None, forces: Floats, displacements: Floats, noise: float
) -> Stage:
    structure = system.structure
    basic, reactions = structure.basic_forces(forces), forces[structure.first_reaction :]
    displacements, built = displacements.reshape(structure.nodes, -1), np.ones(structure.members, dtype=bool)
    return Stage(unloaded, sections, basic, reactions, displacements, built, system.springs, noise)


def along_members(system: System, quantity: str, members: Ints) -> Callable[[int, float], Influence] | None:
    """Find at once the influences on a force at any section of these members, true only for loads on these members.

    Return None where that would save nothing, or cannot be trusted.
    """
    structure = system.structure
    if structure.is_small or not (system.stiffness and (plain := system.plain)):
        return None
    sections, unloaded, members = (
        system.stiffness.sections,
        Loading.none(structure),
        distinct(members, structure.members),
    )
    own, columns = structure.family.basic(structure.family.action_of(quantity)), structure.column[members]
    imposed_columns, columns = columns[:, own][columns[:, own] >= 0], columns[columns >= 0]
    rows = (
        distinct(structure.ends[members].ravel(), structure.nodes)[:, None] * structure.dofs_per_node
        + np.arange(structure.dofs_per_node)
    ).ravel()
    if len(imposed_columns) * (len(columns) + len(rows)) > limits.DENSE_TERMS // 2:
        return None
    if not (found := plain.partly(imposed_columns, columns, rows)):
        return None

    def at(member: int, x: float) -> Influence:
        basic, forces, displacements = (
            np.zeros(structure.present.shape),
            np.zeros(structure.unknowns),
            np.zeros(structure.equations),
        )
        basic[member], is_present = structure.discontinuity(member, x, quantity), structure.present[member, own]
        cases = np.searchsorted(imposed_columns, structure.column[member, own][is_present])
        amounts = structure.gathered(basic)[member, own][is_present]
        forces[columns], displacements[rows] = (each[:, cases] @ amounts for each in found)
        shape = with_slips(_shape(system, unloaded, sections, forces, displacements, 0.0), basic)
        return Influence(shape, quantity, member, x, "")

    return at


def _prestressed(system: System, quantity: str, index: int, x: float, title: str) -> tuple[Influence, float]:
    from statics.mechanics.results.second_order import first_order

    unloaded = Loading.none(system.structure)
    loading, discontinuity = Loading.none(system.structure), None
    if quantity == "R":
        loading.joints.ravel()[index] = 1
    elif quantity == "S":
        loading.movements[index] = -1
    else:
        discontinuity = Discontinuity(index, x, quantity)
    found = first_order(system, loading, discontinuity=discontinuity)
    shape = replace(found.stage, loading=unloaded)
    return Influence(shape, quantity, index if discontinuity else -1, x, title), found.error


@dataclass(frozen=True, eq=False, repr=False)
class InfluenceLine:
    """An influence line: an influence, followed along a path of members."""

    influence: Influence
    members: Ints
    forward: Flags  # whether each is travelled from I to J

    @property
    def structure(self) -> Structure:
        return self.influence.structure

    @cached_property
    def starts(self) -> Floats:
        """The distance to each node of the path."""
        return np.concatenate([[0.0], np.cumsum(self.structure.lengths[self.members])])

    @property
    def unit(self) -> float:
        """The size of a usual ordinate, to tell a line that is all round-off. A displacement has no such size."""
        return {"R": 0.0, "M": self.starts[-1], "T": self.starts[-1]}.get(self.influence.quantity[0], 1.0)

    def on_legs(self, leg: Ints, travelled: Floats, after: Flags) -> Floats:
        """Return values at distances into the path's members, just past any jump or just before it."""
        member, forward, section = self.members[leg], self.forward[leg], self.influence
        length = self.structure.lengths[member]
        x = np.clip(np.where(forward, travelled, length - travelled), 0, length)
        x[(member == section.member) & (np.abs(x - section.x) < SAME * length)] = section.x
        return section.value(member, x, after == forward)

    def table(self, steps: int) -> Floats:
        """Return rows of distance and value. A load at a node is on the node; one at the section has passed it."""
        count = len(self.members)
        leg = np.append(np.arange(count).repeat(steps), count - 1)
        step = np.append(np.tile(np.arange(steps), count), steps)
        travelled = step / steps * self.structure.lengths[self.members[leg]]
        after = np.where((step > 0) & (step < steps), ~self.forward[leg], step == steps)
        return np.column_stack([self.starts[leg] + travelled, self.on_legs(leg, travelled, after) + 0.0])

    def pieces(self) -> Pieces:
        """Return the smooth stretches of the line, with legs in place of members."""
        lengths, breaks = self.structure.lengths[self.members], []
        for member, x in self.influence.breaks:
            leg, place = np.nonzero(self.members[:, None] == member)
            breaks.append(Places(leg, np.where(self.forward[leg], x[place], lengths[leg] - x[place])))
        return pieces(lengths, np.arange(len(lengths)), *breaks)

    def jumps(self) -> Floats:
        """Return rows of distance, value just before and value just after, wherever the line jumps."""
        section = self.influence
        leg = np.flatnonzero(self.members == section.member)
        travelled = np.where(self.forward[leg], section.x, np.diff(self.starts)[leg] - section.x)
        before, after = (self.on_legs(leg, travelled, np.full(len(leg), side)) for side in (False, True))
        rows = np.column_stack([self.starts[leg] + travelled, before, after])
        if section.shape.slips is not None:
            rows = np.vstack([rows[(travelled > 0) & (travelled < np.diff(self.starts)[leg])], self._across_nodes()])
            rows = rows[np.argsort(rows[:, 0])]
        return rows[np.abs(rows[:, 2] - rows[:, 1]) > SAME * (min(self.unit, 1.0) or largest(rows[:, 1:]))]

    def _across_nodes(self) -> Floats:
        """Return such a row for each node of the path, since the line jumps wherever a joint slips."""
        legs, lengths = np.arange(len(self.members)), self.structure.lengths[self.members]
        before = self.on_legs(np.append(0, legs), np.append(0.0, lengths), np.zeros(len(legs) + 1, dtype=bool))
        after = self.on_legs(
            np.append(legs, legs[-1]), np.append(0 * lengths, lengths[-1]), np.ones(len(before), dtype=bool)
        )
        return np.column_stack([self.starts, before, after])


class Peak(NamedTuple):
    value: float
    member: int  # or, on a route, the leg
    x: float


def _extremes(curve: Curve, cut: Pieces, influence: Influence) -> list[Peak]:
    member, x, values = sampled(curve, cut, influence.degree, 1)
    noise = DERIVED * max(largest(values), float(influence.quantity != "R"))
    values = np.where(np.abs(values) > noise, values, 0.0)
    best = (int(np.argmax(sign * values >= (sign * values).max() - noise)) for sign in (1, -1))
    return [Peak(float(values[at]), int(member[at]), float(x[at])) for at in best]


def surface_extremes(influence: Influence) -> list[Peak]:
    """Return the greatest and the least effect of a unit load anywhere, between the nodes too."""
    lengths = influence.structure.lengths
    found = _extremes(influence.value, pieces(lengths, np.arange(len(lengths)), *influence.breaks), influence)
    # A load on a node stands beyond a section that is at the very end of its member.
    at_nodes = -influence.shape.displacements[:, influence.structure.family.dofs.index("Fy")]
    for index, sign in enumerate((1, -1)):
        node = int(np.argmax(sign * at_nodes))
        if sign * (at_nodes[node] - found[index].value) > SAME * largest(at_nodes):
            member, end = np.argwhere(influence.structure.ends == node)[0]
            found[index] = Peak(float(at_nodes[node]), int(member), float(end * lengths[member]))
    return found


def line_extremes(route: InfluenceLine) -> list[tuple[float, float]]:
    """Return the greatest and the least value along a route, each with its distance."""
    found = _extremes(route.on_legs, route.pieces(), route.influence)
    return [(peak.value, float(route.starts[peak.member] + peak.x)) for peak in found]


class MemberPath(NamedTuple):
    members: Ints
    forward: Flags


def path_through(structure: Structure, nodes: Ints) -> MemberPath:
    """Return the members that join each node to the next, directly or in a straight line."""
    order, starts = structure.ends_by_node
    members, forward = [], []
    for start, goal in pairwise(nodes):
        node = start
        while node != goal or start == goal:
            member, end = np.divmod(order[starts[node] : starts[node + 1]], 2)
            others, line = structure.ends[member, 1 - end], structure.points[goal] - structure.points[node]
            along = structure.local_axes[member, 0] @ line * (1 - 2 * end)
            distance = np.linalg.norm(line)
            onward = (along > distance * (1 - SAME)) & (structure.lengths[member] < distance)
            choice = np.flatnonzero(others == goal if (others == goal).any() else onward)
            if not len(choice):
                raise StaticsError(
                    f"No member, and no straight line of members, joins node {start + 1} to node {goal + 1}.",
                    "List the path's nodes in the order that the load passes them, with every corner.",
                )
            members.append(member[choice[0]])
            forward.append(end[choice[0]] == 0)
            node = others[choice[0]]
    return MemberPath(np.array(members), np.array(forward))
