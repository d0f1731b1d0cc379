"""The way to collapse, hinge by hinge.

Between events the structure is linear. At each one, the hinges that go on turning are found together, as those that
make the energy least, so a hinge unloads when it should. A hinge under a distributed load may travel: it is then passed
from each of many close sections to the next.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.errors import StaticsError
from statics.mechanics.methods.collapse import Collapse
from statics.mechanics.methods.collapse_mechanism import Mechanism, hinge_deflection
from statics.mechanics.methods.interaction import RECT
from statics.mechanics.methods.plastic_problem import PlasticProblem
from statics.mechanics.numerics.arrays import Floats, Ints, first_true, largest
from statics.mechanics.results.solution import Solution, analyse
from statics.mechanics.results.stage import Stage, with_slips
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.quadrature import Places

# The sections on each piece of a loaded member, and in all. With 1000, a moment between two passes its limit by 1E-6.
STEPS, MOST_SECTIONS = 1000, 100_000
# A curve of interaction is followed as this many of its tangents, which pass it by at most 1/(2 x that)^2 of Mp.
TANGENTS = 40
MOST_EVENTS = 20_000
AT_LIMIT, SOFTEST = 1e-9, 1e-11
# At the end, the mechanism's hinges must do all but this share of their work.
REACHED = 1e-4
# A mechanism's largest displacement is 1, unless it has none.
LEAST_MOVEMENT = 0.5


class Event(NamedTuple):
    """A hinge forms or unloads, or a bar yields or unloads."""

    factor: float  # of the growing loads; 0 under the dead load
    member: int  # -1 for the start and the end
    x: float
    force: float
    is_hinge: bool
    unloads: bool
    deflection: float  # of the control point


class _Path:
    """The state of an elastic-plastic structure, as its loads grow."""

    def __init__(self, system: System, plastic: PlasticProblem, end: Collapse) -> None:
        structure, mechanism = system.structure, end.mechanism
        self.system, self.structure, self.plastic = system, structure, plastic
        tangents = TANGENTS if (plastic.limits.rules == RECT).any() else 1
        steps = int(np.clip(MOST_SECTIONS / len(plastic.pieces().member) / tangents, 20, STEPS))
        exact = plastic.checks(mechanism.member, mechanism.x, mechanism.x < structure.lengths[mechanism.member])
        self.checks = plastic.grid(steps, tangents).joined(exact).joined(end.hinges.picked(end.hinges.lever != 0))
        self.shapes = self.checks.shapes(structure)
        self.reach = 3 * structure.lengths / steps  # (members,): sections this near are one travelling hinge
        self.member, self.x, self.direction = control_point(plastic, end)
        self.forces = np.zeros(len(self.checks.x))
        self.yielding = np.zeros(0, dtype=int)  # the checks that stay at their limits
        self.deflection = 0.0
        self._responses: dict[int, tuple[Floats, Floats]] = {}

    def _control_deflection(self, result: Stage | Solution) -> float:
        return float(result.movement(self.member, self.x)[0][0] @ self.direction)

    def start_from(self, built: Solution) -> None:
        """Begin with the forces and the deflection that staged construction has left."""
        self.forces = self.checks.under(built.total.loading, built.total.basic)
        if (over := first_true(self.forces > self.checks.limit * (1 + AT_LIMIT))) is not None:
            raise StaticsError(
                f"Member {built.structure.member_name(self.checks.member[over])} has passed its limit already in the "
                "stages of DEAD=, which were solved as elastic.",
                "Leave out STEPS=: the collapse load does not depend on how the structure was built.",
            )
        if not built.has_displacements:
            raise StaticsError(
                "A stage of DEAD= was solved without its stiffness, so the deflection at the start is not known.",
                "Give every stage its member stiffness, or leave out STEPS=.",
            )
        self.deflection = self._control_deflection(built)

    def _unit_deformation(self, member: int, force: int) -> Stage:
        """Return the elastic response to a unit value of one basic deformation of a member."""
        assert self.system.stiffness
        structure = self.structure
        basic = np.zeros(structure.present.shape)
        basic[member, force] = 1
        imposed = structure.by_column(structure.gathered(basic))
        response = self.system.displaced(np.zeros((structure.equations, 1)), imposed[:, None])
        stage = self.plastic._replace(dead=Loading.none(structure)).stage(response.forces[:, 0], 0.0)
        displacements = response.displacements.reshape(structure.nodes, -1)
        return with_slips(replace(stage, sections=self.system.stiffness.sections, displacements=displacements), basic)

    def _response(self, member: int) -> tuple[Floats, Floats]:
        """Return the basic forces, and the deflection, under each unit plastic deformation of a member.

        They are (basic forces, members, basic forces) and (basic forces,).
        """
        if member not in self._responses:
            stages = [self._unit_deformation(member, force) for force in range(len(self.structure.family.forces))]
            deflections = np.array([self._control_deflection(each) for each in stages])
            self._responses[member] = np.array([each.basic for each in stages]), deflections
        return self._responses[member]

    def rates(self, elastic: Floats, active: Ints) -> tuple[Floats, float]:
        """Return how fast the forces grow, (checks,), and how fast the deflection grows beyond its elastic part.

        `elastic` has the forces' rates with no hinges, and `active` lists the checks that are at their limits.
        """
        if not len(active):
            return elastic, 0.0
        assert self.system.stiffness
        hinges, shapes = self.checks.picked(active), self.shapes[active]
        forces, deflections = zip(*map(self._response, hinges.member.tolist()))
        basic = np.array([np.tensordot(shape, each, 1) for shape, each in zip(shapes, forces)])
        stiffness = -np.einsum("kha,ha->hk", basic[:, hinges.member], shapes)
        clamped = np.einsum("ha,hab,hb->h", shapes, self.system.stiffness.sections.stiffness()[hinges.member], shapes)
        flow = _plastic_flow(stiffness, elastic[active], clamped)

        deflection = sum(rate * shape @ each for rate, shape, each in zip(flow, shapes, deflections))
        rotations = np.where(hinges.is_moment, flow * hinges.sign, 0.0)
        kinks = hinge_deflection(
            self.structure, Places(self.member, self.x), Places(hinges.member, hinges.x), rotations
        )
        redistributed = np.sum(self.shapes * np.tensordot(flow, basic, 1)[self.checks.member], axis=1)
        return elastic + redistributed, float(deflection + self.direction[1] * kinks[0])

    def _is_beside(self, one: int, others: Ints) -> bool:
        """Tell whether a check is the same hinge, or the same yielding bar, as any of some others."""
        checks = self.checks
        is_alike = (
            (checks.member[others] == checks.member[one])
            & (checks.is_moment[others] == checks.is_moment[one])
            & (checks.sign[others] == checks.sign[one])
        )
        is_near = (np.abs(checks.x[others] - checks.x[one]) <= self.reach[checks.member[one]]) | ~checks.is_moment[one]
        return bool((is_alike & is_near).any())

    def _force_at(self, check: int) -> float:
        """Return the size of the moment, or of a bar's force, where a check is at its limit."""
        checks = self.checks
        if not checks.lever[check]:
            return float(checks.limit[check])
        is_there = (checks.member == checks.member[check]) & (checks.x == checks.x[check]) & checks.is_moment
        return float(self.forces[is_there & (checks.lever == 0) & (checks.sign == checks.sign[check])][0])

    def _events(self, factor: float, yielding: Ints) -> Iterator[Event]:
        """Yield the hinges that form, and then those that unload, when these checks become the ones that yield."""
        checks, seen = self.checks, list[int]()
        for own, others, unloads in ((yielding, self.yielding, False), (self.yielding, yielding, True)):
            for check in own.tolist():
                if not self._is_beside(check, np.append(others, seen).astype(int)):
                    seen.append(check)
                    member, x = int(checks.member[check]), float(checks.x[check])
                    force = float(checks.sign[check] * self._force_at(check))
                    yield Event(factor, member, x, force, bool(checks.is_moment[check]), unloads, self.deflection)

    def loaded(self, loading: Loading, last: float, is_dead: bool) -> Iterator[Event]:
        """Raise a load from 0 to `last` times, event to event: each step is the least (limit - force) / rate."""
        stage = analyse(self.system, loading)[0].total
        elastic, elastic_deflection = self.checks.under(loading, stage.basic), self._control_deflection(stage)
        factor, limit = 0.0, self.checks.limit
        for _ in range(MOST_EVENTS):
            progress.tell(f"hinge by hinge, {factor / last:.0%} of the loads")
            active = np.flatnonzero(self.forces >= limit * (1 - AT_LIMIT))
            shown = 0.0 if is_dead else factor
            if factor >= last * (1 - 10 * AT_LIMIT):
                yield from self._events(shown, active)
                self.yielding = active
                return
            rates, plastic_deflection = self.rates(elastic, active)
            yielding = active[rates[active] > -1e-6 * np.abs(elastic / limit).max() * limit[active]]
            yield from self._events(shown, yielding)
            self.yielding = yielding
            rates[yielding] = 0
            rising = np.flatnonzero(rates > 0)
            to_limit = np.maximum((limit - self.forces)[rising] / rates[rising], 0)
            step = min(last - factor, float(to_limit.min(initial=np.inf)))
            self.forces = self.forces + step * rates
            self.deflection += step * (elastic_deflection + plastic_deflection)
            factor += step
        raise StaticsError(
            "The hinges could not be followed to collapse.", "Leave out STEPS=: the collapse load needs none."
        )

    def require_reached(self, mechanism: Mechanism) -> None:
        """Raise unless the forces are at their limits at all the mechanism's hinges."""
        checks, shortfall = self.checks, 0.0
        for member, x, is_hinge, deformation in zip(
            mechanism.member, mechanism.x, mechanism.is_hinge, mechanism.deformations
        ):
            is_alike = (checks.is_moment == is_hinge) & (checks.sign == np.sign(deformation))
            is_there = is_alike & (checks.member == member) & (checks.x == x)
            if is_there.any():
                shortfall += abs(deformation) * abs((checks.limit - self.forces)[is_there].min())
        if shortfall > REACHED * mechanism.limits @ np.abs(mechanism.deformations):
            raise StaticsError("The hinges, one by one, do not end in the mechanism.", "Leave out STEPS=.")


def _plastic_flow(stiffness: Floats, elastic: Floats, clamped: Floats) -> Floats:
    """Return the rates of plastic deformation {p} >= 0, (hinges,), that minimise {p}^T[Z]{p}/2 - {p}^T{elastic}.

    [Z] is `stiffness`, (hinges, hinges): the force that each hinge loses under a unit deformation of each. It is scaled
    by `clamped`, which its diagonal would be with every node held. Its square root makes this a least-squares problem.
    """
    from scipy.optimize import nnls

    scale = np.where(clamped > 0, clamped, 1.0) ** -0.5
    scaled = stiffness * scale * scale[:, None]
    values, vectors = np.linalg.eigh((scaled + scaled.T) / 2)
    root = np.sqrt(np.maximum(values, SOFTEST))
    return scale * nnls(root[:, None] * vectors.T, vectors.T @ (scale * elastic) / root, maxiter=100 * len(elastic))[0]


def control_point(plastic: PlasticProblem, end: Collapse) -> tuple[Ints, Floats, Floats]:
    """Return the point that moves most in the mechanism, as a member (1,), a distance (1,) and a local direction (3,).

    Where mechanisms tie, the way that one of them moves means nothing, so the direction is that of the load there.
    """
    mechanism, structure = end.mechanism, end.mechanism.structure
    member, x = mechanism.corners()
    moved = mechanism.movement(member, x)
    sizes = np.linalg.norm(moved, axis=1)
    if largest(sizes) < LEAST_MOVEMENT:
        # A joint or a point that only turns has no deflection, so the middle of its member stands in.
        return mechanism.member[:1], structure.lengths[mechanism.member[:1]] / 2, np.array([0.0, 1.0, 0.0])
    most = int(np.argmax(sizes >= sizes.max() * (1 - 1e-6)))
    load = _load_at(plastic.live, int(member[most]), float(x[most])) if end.is_tied else np.zeros(3)
    direction = load if load.any() else moved[most]
    return member[[most]], x[[most]], direction / np.linalg.norm(direction)


def _load_at(loading: Loading, member: int, x: float) -> Floats:
    """Return the force on the node at a point, or else the whole load on its member, in the member's axes."""
    structure, family = loading.structure, loading.structure.family
    if x in (0, structure.lengths[member]):
        node = structure.ends[member, 1 if x > 0 else 0]
        return structure.local_axes[member] @ family.in_space(loading.joints)[node, :3]
    return family.in_space(loading.totals[0])[member, :3]


def hinge_by_hinge(
    system: System, plastic: PlasticProblem, end: Collapse, built: Solution | None = None
) -> list[Event]:
    """Return the events as the dead load is applied, and then as the live load grows to collapse.

    `built` holds the forces that the dead load has locked in, if the structure was built in stages.
    """
    path, dead = _Path(system, plastic, end), plastic.dead
    if built:
        path.start_from(built)
        locked = built.total.loading
        dead = replace(
            Loading.none(dead.structure),
            initial_strains=dead.initial_strains - locked.initial_strains,
            movements=dead.movements - locked.movements,
        )
    events: list[Event] = []
    if dead.magnitude or dead.is_more_than_joint_loads:
        events += path.loaded(dead, 1.0, is_dead=True)
    events.append(Event(0.0, -1, np.nan, np.nan, False, False, path.deflection))
    events += path.loaded(plastic.live, end.factor, is_dead=False)
    path.require_reached(end.mechanism)
    # After the last hinge has formed, one that travels may still have some way to go.
    if events[-1].factor < end.factor * (1 - REACHED / 100):
        events.append(Event(end.factor, -1, np.nan, np.nan, False, False, path.deflection))
    return events
