"""Pushover: the loads that go with a growing displacement, from one plastic event to the next and past the peak.

The dead load is raised first. Then one displacement is the parameter, and the factor on the live load is an unknown. At
the start of each step, the rates tell which hinges turn and which check will reach its limit next. The step then ends
exactly there, by iteration on the plastic deformations, the factor and, in second order, the axial forces.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.errors import StaticsError
from statics.mechanics.methods.hinge_by_hinge import TANGENTS, Event
from statics.mechanics.methods.hinged_frame import FrameState, HingedFrame
from statics.mechanics.methods.interaction import RECT
from statics.mechanics.methods.plastic_problem import PlasticProblem, YieldChecks
from statics.mechanics.numerics.arrays import Floats, Ints, largest
from statics.mechanics.results.second_order import anderson_mixture
from statics.mechanics.results.solution import analyse
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.newton import NotConverged
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces

# The sections on each piece of a loaded member, at most and at least; and in all.
SECTIONS, FEWEST, ALL_SECTIONS = 240, 24, 6000
# As shares of a limit: a force that is at it, and the error of a state that is in balance.
AT_LIMIT, BALANCED = 1e-6, 2e-8
# In second order the whole push takes at least this many steps, since the path between events is curved.
STEPS = 25
MOST_STEPS, MOST_ROUNDS, REMEMBERED = 20_000, 30, 6
# As shares of a hinge's stiffness between fixed ends: a hardening that keeps the rates of a mechanism finite, the
# stiffness below which a hinge completes one, and the least loss of stiffness that counts.
TRACE, FREE, SOFTENS = 1e-13, 1e-10, 1e-6
ELSEWHERE = "a mechanism forms that does not move that node"
BUCKLES = "it buckles, in a shape that this displacement does not control"
SNAPS = "the mechanism that forms would take that displacement back, so the frame snaps"


class Stopped(StaticsError):
    """The push can go no further. `completing` has the check that completes a mechanism, if that is why."""

    def __init__(self, reason: str, *completing: int) -> None:
        super().__init__(reason, "Push another node.")
        self.completing = completing


@dataclass(frozen=True, eq=False, repr=False)
class PushoverCurves:
    """What PUSHOVER keeps for its picture. The first curve is its own."""

    names: tuple[str, ...]
    curves: tuple[Floats, ...]  # each (points, 2): displacement and factor
    events: Floats  # (events, 2), likewise
    levels: dict[str, float]  # factors to compare with, by name
    control: str


class Push(NamedTuple):
    factors: Floats  # at each displacement asked for; undefined where it did not get to
    curve: Floats
    events: list[Event]
    stopped: str  # why, if it did
    is_unique: bool  # no more than one mechanism was softening at a time


class _Point(NamedTuple):
    factors: Floats  # on the dead and the live loads
    plastic: Floats  # (checks,)
    state: FrameState


class _Pusher:
    def __init__(self, system: System, plastic: PlasticProblem, control: int, order: int, reach: float) -> None:
        assert system.stiffness
        self.structure, self.control, self.is_second = system.structure, control, order == 2
        self.checks, self.spacing = _checks(plastic, self.is_second)
        axial = (
            _likely_axial(system, plastic, self.checks, control, reach)
            if self.is_second
            else np.zeros(self.structure.members)
        )
        self.frame, shapes = HingedFrame(system, plastic, self.checks, axial), self.checks.shapes(self.structure)
        clamped = np.einsum("ca,cab,cb->c", shapes, system.stiffness.sections.stiffness()[self.checks.member], shapes)
        self.clamped = np.where(clamped > 0, clamped, 1.0)
        self.is_varying = self.is_second and any(each.member_loads.vector[:, 0].any() for each in self.frame.loadings)
        none = np.zeros(len(self.checks.x))
        self.point = _Point(np.zeros(2), none, self.frame.solved(np.zeros(2), none))
        self.growing, self.turning, self.shown = 0, list[int](), list[int]()
        self.columns: dict[int, Floats] = {}
        self.events: list[Event] = []
        self.curve: list[tuple[float, float]] = []
        self.is_unique = True

    def _readings(self, state: FrameState, factor: float) -> Floats:
        """Return the checks' forces, the axial forces, and the parameter: the dead factor, or the displacement."""
        return np.concatenate(
            [state.forces, state.axial, [state.displacements[self.control] if self.growing else factor]]
        )

    def _columns(self, checks: list[int]) -> Floats:
        """Return the readings under a unit deformation of each check, and then under the load that grows.

        They are kept while the axial forces change, since they only guide the iteration.
        """
        for check in {*checks, -1} - self.columns.keys():
            plastic, factors = np.zeros(len(self.checks.x)), np.zeros(2)
            plastic[check : check + 1], factors[self.growing] = 1, check < 0
            self.columns[check] = self._readings(self.frame.solved(factors, plastic), factors[0])
        return np.array([self.columns[check] for check in (*checks, -1)]).T

    def _inverse(self, columns: Floats, last: int) -> Floats:
        """Return the changes that undo errors in the turning hinges' forces, and in one more reading."""
        own = np.arange(len(self.turning))
        matrix = columns[[*self.turning, last]]
        matrix[own, own] -= TRACE * self.clamped[self.turning]
        return np.linalg.inv(matrix)

    def _rates(self, way: float) -> Floats:
        """Settle which hinges turn, and return the readings' rates."""
        limit, forces = self.checks.limit, self.point.state.forces
        at_limit = np.flatnonzero(forces >= limit * (1 - AT_LIMIT))
        self.turning = [check for check in self.turning if check in at_limit]
        for _ in range(4 * len(at_limit) + 4):
            columns = self._columns(self.turning)
            flow = way * self._inverse(columns, -1)[:, -1]
            rates, usual = columns @ flow, largest(columns[: len(limit), -1] / limit) / (abs(columns[-1, -1]) or 1.0)
            turns = flow[:-1] * self.clamped[self.turning] / limit[self.turning]
            rising = np.where(np.isin(at_limit, self.turning), 0.0, rates[at_limit] / limit[at_limit])
            if turns.min(initial=0.0) < -1e-7 * max(usual, largest(turns)):
                self.turning.pop(int(turns.argmin()))
            elif rising.max(initial=0.0) > 1e-7 * usual:
                self._let_turn(check := int(at_limit[rising.argmax()]), flow[:-1], rates[check])
            else:
                if self.is_second and len(self.turning) > 1:
                    scale = self.clamped[self.turning] ** -0.5
                    softening = np.linalg.eigvalsh(columns[self.turning, :-1] * scale * scale[:, None]) > SOFTENS
                    self.is_unique &= bool(softening.sum() <= self.growing)
                rates[at_limit] = np.minimum(rates[at_limit], 0.0)
                return rates
        raise NotConverged

    def _let_turn(self, check: int, turns: Floats, excess: float) -> None:
        """Turn one more hinge until its force stops rising. Any other that this brings to rest stops turning.

        That is Cottle and Dantzig's pivoting, which also lets a hinge pass to the next section.
        """
        if self.is_second:
            # Sections that are close differ little, so they must be compared under the same axial forces.
            member = self.checks.member
            self.columns = {key: each for key, each in self.columns.items() if key < 0 or member[key] != member[check]}
        while True:
            columns, own = self._columns(self.turning), self._columns([check])[:, 0]
            follow = -self._inverse(columns, -1) @ own[[*self.turning, -1]]
            slope, changes = float(own[check] + columns[check] @ follow) / self.clamped[check], follow[:-1]
            is_falling = changes < -1e-7 * np.sqrt(self.clamped[check] / self.clamped[self.turning])
            to_rest = np.divide(np.maximum(turns, 0), -changes, out=np.full(len(turns), np.inf), where=is_falling)
            amount = to_rest.min(initial=np.inf)
            if slope < -FREE and excess <= -slope * self.clamped[check] * amount:
                return self.turning.append(check)
            if np.isinf(amount):
                raise Stopped("it collapses" if not self.growing else SNAPS if slope > SOFTENS else ELSEWHERE, check)
            turns, excess = (
                np.delete(turns + amount * changes, to_rest.argmin()),
                excess + slope * self.clamped[check] * amount,
            )
            self.turning.pop(int(to_rest.argmin()))

    def _balanced(self, last: int, value: float) -> _Point:
        """Return the point at which the turning hinges are at their limits, and the reading `last` has this value."""
        start, turning, count = self.point, self.turning, len(self.checks.x)
        columns = self._columns(turning)
        inverse, wanted = self._inverse(columns, last), np.append(self.checks.limit[turning], value)
        force = max(largest(start.state.axial), largest(self.checks.limit) / self.structure.extent)
        sizes = np.append(
            self.clamped[turning] / self.checks.limit[turning], largest(columns[:count, -1] / self.checks.limit)
        )
        sizes = np.append(sizes, np.full(self.structure.members, self.is_second / force))
        scales = np.append(
            self.checks.limit[turning],
            self.checks.limit[last] if last >= 0 else abs(value) + abs(self.parameter) or 1.0,
        )
        point, guess = start, np.append(np.zeros(len(turning) + 1), start.state.axial)
        results, changes = list[Floats](), list[Floats]()
        for done in range(MOST_ROUNDS):
            errors = wanted - self._readings(point.state, point.factors[0])[[*turning, last]]
            drift = largest(point.state.axial - guess[len(turning) + 1 :]) / force * self.is_second
            if done and max(largest(errors / scales), drift / 10) <= BALANCED:
                return point
            step = inverse @ errors
            result = np.append(guess[: len(step)] + step, point.state.axial + columns[count:-1] @ step)
            results, changes = [*results[-REMEMBERED:], result], [*changes[-REMEMBERED:], (result - guess) * sizes]
            guess = anderson_mixture(np.array(results), np.array(changes))
            plastic, factors = start.plastic.copy(), start.factors.copy()
            plastic[turning] += guess[: len(turning)]
            factors[self.growing] += guess[len(turning)]
            self._bend_with(guess[len(step) :], factors)
            point = _Point(factors, plastic, self.frame.solved(factors, plastic))
        raise NotConverged

    def _bend_with(self, axial: Floats, factors: Floats) -> None:
        if self.is_second:
            dead, live = self.frame.loadings
            self.frame.bend_with(
                AxialForces(axial, dead.scaled(factors[0]).plus(live.scaled(factors[1])) if self.is_varying else None)
            )

    @property
    def parameter(self) -> float:
        return float(self._readings(self.point.state, self.point.factors[0])[-1])

    def _step(self, target: float, longest: float) -> _Point:
        """Return the next point: the target, the end of the longest step, or the first event on the way."""
        now, limit, before = self.parameter, self.checks.limit, self.point.state.forces
        way, length = float(np.sign(target - now)), min(abs(target - now), longest)
        rates = self._rates(way)[: len(limit)]
        room = np.divide(limit - before, rates, out=np.full(len(limit), np.inf), where=rates > 0)
        last = int(room.argmin()) if room.min(initial=np.inf) < length * (1 - AT_LIMIT) else -1
        changed: list[int] = []
        for _ in range(MOST_ROUNDS):
            point = self._balanced(last, limit[last] if last >= 0 else now + way * length)
            gone = way * (self._readings(point.state, point.factors[0])[-1] - now)
            over = np.flatnonzero(point.state.forces > limit * (1 + AT_LIMIT))
            turned = (point.plastic - self.point.plastic) * self.clamped / limit
            if gone < -BALANCED * length:
                break
            # The rates leave out the change in the axial forces, so they may misjudge a hinge that hardly turns.
            if turned.min(initial=0.0) < -1e-4 * (AT_LIMIT + largest(turned)):
                changed.append(int(turned.argmin()))
                self.turning.remove(changed[-1])
            elif gone > length * (1 + AT_LIMIT) and last >= 0:
                last = -1
            elif not len(over):
                return point
            elif len(early := over[before[over] >= limit[over] * (1 - AT_LIMIT)]):
                changed.append(int(early[np.argmax(point.state.forces[early] / limit[early])]))
                self.turning.append(changed[-1])
            else:
                last = int(over[np.argmin((limit - before)[over] / (point.state.forces - before)[over])])
            if len(set(changed)) < len(changed):
                break
        raise NotConverged

    def go_to(self, target: float, longest: float) -> None:
        """A step that fails is tried again with fresh rates, and then ever shorter."""
        length, close = longest, 10 * BALANCED * (abs(target) + abs(self.parameter))
        while abs(target - self.parameter) > close:
            progress.tell(f"load factor {self.point.factors[1]:.5g}, with {len(self.turning)} hinges")
            try:
                point = self._step(target, length)
            except (NotConverged, Indefinite, Stopped, np.linalg.LinAlgError) as fault:
                length = min(length, abs(target - self.parameter)) / 3
                if length < 1e-6 * longest or (isinstance(fault, Stopped) and length < longest / 10):
                    raise (
                        fault
                        if isinstance(fault, Stopped)
                        else Stopped(
                            BUCKLES if isinstance(fault, Indefinite) else "no balance can be found beyond that"
                        )
                    ) from None
                self._bend_with(self.point.state.axial, self.point.factors)
                self.columns = {}
                continue
            self.note_events(self.turning)
            self.point, length = point, min(longest, 3 * length)
            self.curve.append((point.state.displacements[self.control], point.factors[1]))
            if len(self.curve) > MOST_STEPS:
                raise Stopped(f"it has taken {MOST_STEPS:,} steps, which is the limit")

    def note_events(self, turning: list[int]) -> None:
        """A hinge that passes to the next section, or to the next line of its curve, is still the same one."""
        checks, forces, seen = self.checks, self.point.state.forces, list[int]()
        for own, others, unloads in ((turning, self.shown, False), (self.shown, turning, True)):
            for check in set(own) - set(others):
                member, x = int(checks.member[check]), float(checks.x[check])
                near: Ints = np.array([*others, *seen], dtype=int)
                is_alike = (
                    (checks.member == member)
                    & (checks.is_moment == checks.is_moment[check])
                    & (checks.sign == checks.sign[check])
                )
                if (
                    is_alike[near]
                    & (
                        (np.abs(checks.x[near] - x) <= 3 * self.spacing * self.structure.lengths[member])
                        | ~checks.is_moment[check]
                    )
                ).any():
                    continue
                seen.append(check)
                force = checks.sign[check] * forces[is_alike & (checks.x == x) & (checks.lever == 0)][0]
                deflection = float(self.point.state.displacements[self.control])
                self.events.append(
                    Event(
                        float(self.point.factors[1]),
                        member,
                        x,
                        force,
                        bool(checks.is_moment[check]),
                        unloads,
                        deflection,
                    )
                )
        self.shown = list(turning)


def _checks(plastic: PlasticProblem, is_second: bool) -> tuple[YieldChecks, float]:
    """Return the checks, and the share of a member between them. In second order any member may yield inside."""
    cut, tangents = plastic.pieces(), TANGENTS if (plastic.limits.rules == RECT).any() else 1
    steps = int(np.clip(ALL_SECTIONS / len(cut.member) / tangents, FEWEST, SECTIONS)) // 8 * 8
    checks = plastic.grid(steps, tangents)
    if is_second:
        member, x = cut.at(np.linspace(0, 1, FEWEST + 1)[1:-1])
        is_plain = ~np.isin(member, np.append(plastic.live.member_loads.member, plastic.dead.member_loads.member))
        inner = plastic.checks(member[is_plain], x[is_plain], x[is_plain] > 0, tangents)
        checks = checks.joined(inner.picked(inner.is_moment))
    return checks, 1 / FEWEST


def _likely_axial(system: System, plastic: PlasticProblem, checks: YieldChecks, control: int, reach: float) -> Floats:
    """Return a bound on each member's compression, which needs only to be rough."""
    dead, live = (analyse(system, each)[0].total for each in (plastic.dead, plastic.live))
    first_yield = 1 / (largest(checks.under(plastic.live, live.basic) / checks.limit) or 1e-300)
    factor = min(2 * first_yield, reach / (abs(live.displacements.ravel()[control]) or 1e-300))
    assert system.stiffness
    fixed_ended = (2 * np.pi / system.structure.lengths) ** 2 * system.stiffness.sections.least_bending_rigidity
    return -np.minimum(np.abs(dead.basic[:, 0]) + factor * np.abs(live.basic[:, 0]), fixed_ended)


def pushover(system: System, plastic: PlasticProblem, control: int, targets: Floats, order: int) -> Push:
    """Move the displacement of one equation to each target in turn. Ctrl-C, like any other stop, keeps what is done."""
    pusher, factors, stopped = (
        _Pusher(system, plastic, control, order, largest(targets)),
        np.full(len(targets), np.nan),
        "",
    )
    if plastic.dead.magnitude or plastic.dead.is_more_than_joint_loads:
        try:
            pusher.go_to(1.0, 1.0 if order == 1 else 0.5)
        except Stopped as stop:
            raise StaticsError(
                f"The frame takes only {pusher.parameter:.1%} of the dead load: then "
                f"{'it buckles' if stop.cause == BUCKLES else stop.cause}.",
                "Lessen it, or strengthen the frame.",
            ) from None
    pusher.growing, pusher.columns = 1, {}
    pusher.curve = [(pusher.parameter, 0.0)]
    longest = largest(targets - pusher.parameter) / (STEPS if order == 2 else 1)
    try:
        for row, target in enumerate(targets.tolist()):
            pusher.go_to(target, longest)
            factors[row] = pusher.point.factors[1]
    except Stopped as stop:
        pusher.note_events([*pusher.turning, *stop.completing])
        stopped = stop.cause
    except KeyboardInterrupt:
        stopped = "it was interrupted"
    return Push(factors, np.array(pusher.curve), pusher.events, stopped, pusher.is_unique)
