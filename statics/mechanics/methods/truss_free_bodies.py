"""Free bodies of a truss, and their equations as a hand writes and solves them. Nothing here uses [A].

Forces are numbered as the columns of [A] are, bars and then reactions. The loads' components follow them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.tolerances import DERIVED, SAME
from statics.mechanics.structure.structure import Structure

# Forces within this angle of one line, in radians, would cost six figures to tell apart, so another way is sought.
FIRM = 1e-6
# The whole truss has at most six equations, so moments about more supports than that add nothing.
MOST_CENTRES = 6
AXES = np.eye(3)
Body = frozenset[int]


class Resolution(NamedTuple):
    """Resolving along a direction or, given a point, taking moments about that direction through it."""

    direction: Floats
    point: Floats | None = None
    nodes: tuple[int, ...] = ()  # those that name the point or the axis


class Equation(NamedTuple):
    """Sum of factor x force = 0, for the forces on a body."""

    resolution: Resolution
    body: Body
    terms: dict[int, float]  # the factor of each force; their sum is 0


class Step(NamedTuple):
    """As many equations as the forces that they give. With none given, they are checks."""

    equations: tuple[Equation, ...]
    found: tuple[int, ...] = ()


def rank(vectors: Sequence[Floats] | Floats, tolerance: float = FIRM) -> int:
    """Return how many of these vectors are independent."""
    return int(np.linalg.matrix_rank(np.array(vectors), tol=tolerance)) if len(vectors) else 0


class TrussEquations:
    """A truss, its loads, and the forces that have been found so far."""

    def __init__(self, structure: Structure, loads: Floats) -> None:
        self.structure, self.points, self.dofs_per_node = structure, structure.points, structure.dofs_per_node
        self.moment_axes = AXES[2:] if structure.dofs_per_node == 2 else AXES
        self.whole = frozenset(range(structure.nodes))
        self.reactions = range(structure.members, structure.unknowns)
        self.ends: list[list[int]] = structure.ends.tolist()
        self.loads = [(int(node), int(axis)) for node, axis in np.argwhere(loads)]
        self.values = np.concatenate([np.full(structure.unknowns, np.nan), loads[loads != 0]])
        # At each joint, the way that a unit value of each force acts on it.
        self.at: list[dict[int, Floats]] = [{} for _ in self.whole]
        for bar, (i, j) in enumerate(self.ends):
            self.at[i][bar] = (self.points[j] - self.points[i]) / structure.lengths[bar]
            self.at[j][bar] = -self.at[i][bar]
        directions = structure.family.in_space(structure.reaction_vectors)[:, :3]
        for force, node, direction in zip(self.reactions, structure.supports[:, 0], directions):
            self.at[node][force] = direction
        for force, (node, axis) in enumerate(self.loads, structure.unknowns):
            self.at[node][force] = AXES[axis]

    def unknown(self, forces: Iterable[int]) -> list[int]:
        """Return those of these forces that are still to be found."""
        return [force for force in forces if np.isnan(self.values[force])]

    def bars(self, node: int) -> list[int]:
        return [force for force in self.at[node] if force < self.structure.members]

    def far_end(self, bar: int, node: int) -> int:
        i, j = self.ends[bar]
        return j if node == i else i

    def _arm(self, resolution: Resolution) -> float:
        """Return the length that makes an equation's terms comparable with forces."""
        return 1.0 if resolution.point is None else self.structure.extent

    def acting(self, body: Body) -> dict[int, tuple[int, Floats]]:
        """Return the node and direction of each force on a body from outside it."""
        forces = {
            force: (node, direction)
            for node in body
            for force, direction in self.at[node].items()
            if force >= len(self.ends) or not body.issuperset(self.ends[force])
        }
        return dict(sorted(forces.items()))

    def factors(self, resolution: Resolution, lines: Sequence[tuple[int, Floats]]) -> Floats:
        """Return the component e.d, or the lever arm (r x e).d, of each of these unit forces e: (lines,)."""
        vectors = np.array([direction for _, direction in lines]).reshape(-1, 3)
        if resolution.point is not None:
            vectors = np.cross(self.points[[node for node, _ in lines]] - resolution.point, vectors)
        factors = vectors @ resolution.direction
        return np.where(np.abs(factors) > DERIVED * self._arm(resolution), factors, 0.0)

    def equation(self, resolution: Resolution, body: Body) -> Equation:
        """Return sum F = 0 along a direction, or sum M = 0 about an axis, for a body."""
        acting = self.acting(body)
        factors = self.factors(resolution, list(acting.values())).tolist()
        return Equation(resolution, body, {force: factor for force, factor in zip(acting, factors) if factor})

    def resolving(self) -> list[Resolution]:
        """Return the resolutions along the global axes."""
        return [Resolution(axis) for axis in AXES[: self.dofs_per_node]]

    def about(self, node: int) -> list[Resolution]:
        """Return the moments about a node: one in the plane, and three in space."""
        return [Resolution(axis, self.points[node], (node,)) for axis in self.moment_axes]

    def through(self, nodes: Iterable[int]) -> Iterator[Resolution]:
        """Yield the axes through pairs of nodes, in space."""
        if self.dofs_per_node == 2:
            return
        for i, j in combinations(nodes, 2):
            if length := np.linalg.norm(chord := self.points[j] - self.points[i]):
                yield Resolution(chord / length, self.points[i], (i, j))

    def row(self, equation: Equation, forces: Iterable[int]) -> Floats:
        """Return an equation's factors for some forces, with lever arms as shares of the truss's size."""
        scale = self._arm(equation.resolution)
        return np.array([equation.terms.get(force, 0.0) for force in forces]) / scale

    def residual(self, equation: Equation) -> float:
        """Return the sum of an equation's known terms, or 0 if that is only round-off."""
        known = [force for force in equation.terms if not np.isnan(self.values[force])]
        total = float(np.array([equation.terms[force] for force in known]) @ self.values[known])
        scale = self._arm(equation.resolution)
        return total if abs(total) > DERIVED * scale * largest(self.values[known]) else 0.0

    def solve(self, equations: Sequence[Equation], forces: Sequence[int]) -> Step:
        """Solve as many equations as there are forces, and keep the values."""
        factors = [[equation.terms.get(force, 0.0) for force in forces] for equation in equations]
        values = np.linalg.solve(factors, [-self.residual(equation) for equation in equations])
        self.values[list(forces)] = np.where(np.abs(values) > DERIVED * largest(values), values, 0.0)
        return Step(tuple(equations), tuple(forces))

    def solve_in_turn(self, pool: Sequence[Equation]) -> list[Step]:
        """Find all that these equations give, with as few of them at a time as will do."""
        steps = []
        while step := self._easiest(pool):
            steps.append(step)
        return steps

    def _easiest(self, pool: Sequence[Equation]) -> Step | None:
        unknowns = [frozenset(self.unknown(equation.terms)) for equation in pool]
        for group in sorted(filter(None, dict.fromkeys([*unknowns, frozenset().union(*unknowns)])), key=len):
            forces, chosen = sorted(group), list[Equation]()
            for equation, own in zip(pool, unknowns):
                if own and own <= group and rank([self.row(e, forces) for e in (*chosen, equation)]) > len(chosen):
                    chosen.append(equation)
            if len(chosen) == len(forces):
                return self.solve(chosen, forces)
        return None

    def isolating(self, body: Body, force: int, others: Sequence[int]) -> Equation | None:
        """Return an equation of a body that holds one force and none of some others."""
        acting = self.acting(body)
        lines = [acting[each] for each in (force, *others)]
        for resolution in self._resolutions(lines[1:], others, len(body) > 1):
            factors = self.factors(resolution, lines) / self._arm(resolution)
            if abs(factors[0]) > FIRM and not factors[1:].any():
                return self.equation(resolution, body)
        return None

    def _resolutions(
        self, lines: Sequence[tuple[int, Floats]], forces: Sequence[int], takes_moments: bool
    ) -> Iterator[Resolution]:
        """Yield the ways that might leave out these lines of force, the plainest first."""
        yield from self.resolving()
        ends = [node for force in forces if force < len(self.ends) for node in self.ends[force]]
        near = list(dict.fromkeys([*(node for node, _ in lines), *ends])) if takes_moments else []
        for node in near:
            yield from self.about(node)
        yield from self.through(near)
        directions = [direction for _, direction in lines]
        for first, second in combinations([*directions, *self.moment_axes], 2):
            square = np.cross(first, second)
            if (size := np.linalg.norm(square)) > FIRM and not square[self.dofs_per_node :].any():
                yield Resolution(square / size * np.sign(square[np.argmax(np.abs(square))]))
        if takes_moments and self.dofs_per_node == 3:
            yield from (Resolution(direction, self.points[node], (node,)) for node in near for direction in directions)
        elif takes_moments:
            yield from self._about_intersections(lines)

    def _about_intersections(self, lines: Sequence[tuple[int, Floats]]) -> Iterator[Resolution]:
        """Yield the moments about each point where two lines of force in the plane meet: Ritter's points."""
        for (i, first), (j, second) in combinations(lines, 2):
            if abs(sine := np.cross(first, second)[2]) > FIRM:
                point = self.points[i] + first * np.cross(self.points[j] - self.points[i], second)[2] / sine
                there = np.flatnonzero(np.abs(self.points - point).max(axis=1) < SAME * self.structure.extent)
                yield Resolution(AXES[2], point, tuple(there[:1].tolist()))

    def reach(self, start: int, removed: Iterable[int]) -> Body:
        """Return the nodes that stay joined to one when some bars are taken out."""
        gone, seen, waiting = set(removed), {start}, [start]
        for node in waiting:
            for bar in self.bars(node):
                if bar not in gone and (other := self.far_end(bar, node)) not in seen:
                    seen.add(other)
                    waiting.append(other)
        return frozenset(seen)

    def overall(self) -> list[Equation]:
        """Return equations of the whole truss, beginning with moments about its firmest support."""
        held = self.structure.supports[:, 0].tolist()
        first, *rest = sorted(set(held), key=lambda node: (-held.count(node), node))[:MOST_CENTRES]
        resolutions = [
            *self.about(first),
            *self.resolving(),
            *(resolution for node in rest for resolution in self.about(node)),
        ]
        return [self.equation(resolution, self.whole) for resolution in (*resolutions, *self.through([first, *rest]))]

    def hinged(self) -> list[Equation]:
        """Return the moments of each part that hangs on the rest by a single joint, about that joint."""
        equations = []
        for node in sorted(self.whole):
            bars, parts = self.bars(node), list[Body]()
            for other in (self.far_end(bar, node) for bar in bars):
                if not any(other in part for part in parts):
                    parts.append(self.reach(other, bars))
            equations += [
                self.equation(resolution, part) for part in parts if len(parts) > 1 for resolution in self.about(node)
            ]
        return equations

    def find_reactions(self) -> list[Step]:
        """Find those that the whole truss gives, with the help of any hinges."""
        pool = self.overall()
        steps = self.solve_in_turn(pool)
        if self.unknown(self.reactions):
            steps += self.solve_in_turn(pool + self.hinged())
        return steps
