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
from statics.mechanics.methods.collapse import Collapse, PlasticProblem, YieldChecks, hinge_deflection
from statics.mechanics.numerics.arrays import Floats, Ints, first_true, largest
from statics.mechanics.results.solution import Solution, Stage, analyse, with_slips
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading

# The sections on each piece of a loaded member, and in all. With 1000, a moment between two passes its limit by 1E-6.
STEPS, MOST_SECTIONS = 1000, 100_000
MOST_EVENTS = 20_000
AT_LIMIT, SOFTEST = 1e-9, 1e-11
# At the end, the mechanism's hinges must do all but this share of their work.
REACHED = 1e-4
# A mechanism's largest movement is 1, unless it has none.
LEAST_MOVEMENT = 0.5


class Event(NamedTuple):
    factor: float  # of the growing loads; 0 under the dead load
    member: int  # -1 for the start and the end
    x: float
    force: float
    is_hinge: bool
    unloads: bool
    deflection: float


class _Path:
    def __init__(self, system: System, plastic: PlasticProblem, end: Collapse) -> None:
        structure, mechanism = system.structure, end.mechanism
        self.system, self.structure, self.plastic = system, structure, plastic
        steps = int(np.clip(MOST_SECTIONS / len(plastic.pieces().member), 20, STEPS))
        exact = plastic.checks(mechanism.member, mechanism.x, mechanism.x < structure.lengths[mechanism.member])
        self.checks = plastic.grid(steps).joined(exact)
        self.reach, self.shapes = 3 * structure.lengths / steps, self.checks.shapes(structure)
        self.forces, self.holds, self.deflection = np.zeros(len(self.checks.x)), np.zeros(0, dtype=int), 0.0
        self.member, self.x, self.direction = control_point(plastic, end)
        self.known: dict[int, tuple[Floats, Floats]] = {}

    def _at_point(self, stage: Stage) -> float:
        return float(stage.movement(self.member, self.x)[0][0] @ self.direction)

    def start_from(self, built: Solution) -> None:
        self.forces = self.checks.under(built.total.loading, built.total.basic)
        if (over := first_true(self.forces > self.checks.limit * (1 + AT_LIMIT))) is not None:
            raise StaticsError(
                f"Member {self.checks.member[over] + 1} has passed its limit already in the stages of DEAD=, which "
                "were solved as elastic.",
                "Leave out STEPS=: the collapse load does not depend on how the structure was built.",
            )
        if not built.has_displacements:
            raise StaticsError(
                "A stage of DEAD= was solved without its stiffness, so the deflection at the start is not known.",
                "Give every stage its member stiffness, or leave out STEPS=.",
            )
        self.deflection = float(built.movement(self.member, self.x)[0][0] @ self.direction)

    def _of_member(self, member: int) -> tuple[Floats, Floats]:
        """Return the basic forces, and the deflection, under each unit plastic deformation of a member."""
        if member not in self.known:
            assert self.system.stiffness
            structure, stages = self.structure, []
            for force in range(len(structure.family.forces)):
                basic = np.zeros(structure.present.shape)
                basic[member, force] = 1
                response = self.system.displaced(
                    np.zeros((structure.equations, 1)), structure.by_column(structure.gathered(basic))[:, None]
                )
                stage = self.plastic._replace(dead=Loading.none(structure)).stage(response.forces[:, 0], 0.0)
                stages.append(
                    with_slips(
                        replace(
                            stage,
                            sections=self.system.stiffness.sections,
                            displacements=response.displacements.reshape(structure.nodes, -1),
                        ),
                        basic,
                    )
                )
            self.known[member] = (
                np.array([each.basic for each in stages]),
                np.array([self._at_point(each) for each in stages]),
            )
        return self.known[member]

    def rates(self, elastic: Floats, active: Ints) -> tuple[Floats, float]:
        """Return how fast all the forces grow, and how fast the deflection grows beyond its elastic part."""
        from scipy.optimize import nnls

        if not len(active):
            return elastic, 0.0
        assert self.system.stiffness
        own, shapes = self.checks.picked(active), self.shapes[active]
        units = [self._of_member(member) for member in own.member.tolist()]
        basic = np.array([np.tensordot(shape, unit[0], 1) for shape, unit in zip(shapes, units)])
        scale = np.einsum("ha,hab,hb->h", shapes, self.system.stiffness.sections.stiffness()[own.member], shapes)
        scale = np.where(scale > 0, scale, 1.0) ** -0.5
        stiffness = -np.einsum("kha,ha->hk", basic[:, own.member], shapes) * scale * scale[:, None]
        values, vectors = np.linalg.eigh((stiffness + stiffness.T) / 2)
        root = np.sqrt(np.maximum(values, SOFTEST))
        rotations = (
            scale
            * nnls(root[:, None] * vectors.T, vectors.T @ (scale * elastic[active]) / root, maxiter=100 * len(active))[
                0
            ]
        )
        moved = sum(turn * shape @ unit[1] for turn, shape, unit in zip(rotations, shapes, units))
        moved += (
            self.direction[1]
            * hinge_deflection(
                self.structure,
                self.member,
                self.x,
                own.member,
                own.x,
                np.where(own.is_moment, rotations * own.sign, 0.0),
            )[0]
        )
        return (
            elastic + np.sum(self.shapes * np.tensordot(rotations, basic, 1)[self.checks.member], axis=1),
            float(moved),
        )

    def _is_beside(self, one: int, others: Ints) -> bool:
        checks = self.checks
        is_alike = (
            (checks.member[others] == checks.member[one])
            & (checks.is_moment[others] == checks.is_moment[one])
            & (checks.sign[others] == checks.sign[one])
        )
        is_near = (np.abs(checks.x[others] - checks.x[one]) <= self.reach[checks.member[one]]) | ~checks.is_moment[one]
        return bool((is_alike & is_near).any())

    def _event(self, factor: float, check: int, unloads: bool) -> Event:
        own: YieldChecks = self.checks
        return Event(
            factor,
            int(own.member[check]),
            float(own.x[check]),
            float(own.sign[check] * own.limit[check]),
            bool(own.is_moment[check]),
            unloads,
            self.deflection,
        )

    def loaded(self, loading: Loading, last: float, shown: float) -> Iterator[Event]:
        """Raise a load from 0 to `last` times. Its factor is shown times `shown`."""
        stage = analyse(self.system, loading)[0].total
        elastic, sag, factor, limit = (
            self.checks.under(loading, stage.basic),
            self._at_point(stage),
            0.0,
            self.checks.limit,
        )
        for _ in range(MOST_EVENTS):
            progress.tell(f"hinge by hinge, {factor / last:.0%} of the loads")
            active = np.flatnonzero(self.forces >= limit * (1 - AT_LIMIT))
            is_last = factor >= last * (1 - 10 * AT_LIMIT)
            rates, moved = (elastic, 0.0) if is_last else self.rates(elastic, active)
            holds = active[is_last | (rates[active] > -1e-6 * np.abs(elastic / limit).max() * limit[active])]
            before, seen = self.holds, list[int]()
            for check in holds.tolist():
                if not self._is_beside(check, np.append(before, seen).astype(int)):
                    seen.append(check)
                    yield self._event(factor * shown, check, False)
            for check in before.tolist():
                if not self._is_beside(check, np.append(holds, seen).astype(int)):
                    seen.append(check)
                    yield self._event(factor * shown, check, True)
            self.holds = holds
            if is_last:
                return
            rates[holds] = 0
            rising = np.flatnonzero(rates > 0)
            step = min(
                last - factor, float(np.maximum((limit - self.forces)[rising] / rates[rising], 0).min(initial=np.inf))
            )
            self.forces, self.deflection, factor = (
                self.forces + step * rates,
                self.deflection + step * (sag + moved),
                factor + step,
            )
        raise StaticsError(
            "The hinges could not be followed to collapse.", "Leave out STEPS=: the collapse load needs none."
        )


def control_point(plastic: PlasticProblem, end: Collapse) -> tuple[Ints, Floats, Floats]:
    """Return the point that moves most in the mechanism, as a member and a distance, and its local direction.

    Where mechanisms tie, the way that one of them moves means nothing, so the direction is that of the load there.
    """
    mechanism, structure = end.mechanism, end.mechanism.structure
    member = np.append(np.arange(structure.members).repeat(2), mechanism.member)
    x = np.append(np.outer(structure.lengths, [0, 1]), mechanism.x)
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
        return structure.local_axes[member] @ family.in_space(loading.joints)[structure.ends[member, int(x > 0)], :3]
    return family.in_space(loading.totals[0])[member, :3]


def hinge_by_hinge(
    system: System, plastic: PlasticProblem, end: Collapse, built: Solution | None = None
) -> list[Event]:
    """`built` holds the forces that the dead load has locked in, if the structure was built in stages."""
    path, dead, events = _Path(system, plastic, end), plastic.dead, list[Event]()
    if built:
        path.start_from(built)
        locked = built.total.loading
        dead = replace(
            Loading.none(dead.structure),
            initial_strains=dead.initial_strains - locked.initial_strains,
            movements=dead.movements - locked.movements,
        )
    if dead.magnitude or dead.is_more_than_joint_loads:
        events += path.loaded(dead, 1.0, 0.0)
    events.append(Event(0.0, -1, np.nan, np.nan, False, False, path.deflection))
    events += path.loaded(plastic.live, end.factor, 1.0)
    mechanism, own, spare = end.mechanism, path.checks, 0.0
    for member, x, is_hinge, amount in zip(mechanism.member, mechanism.x, mechanism.is_hinge, mechanism.deformations):
        is_there = (own.member == member) & (own.x == x) & (own.is_moment == is_hinge) & (own.sign == np.sign(amount))
        spare += abs(amount) * abs((own.limit - path.forces)[is_there].min()) if is_there.any() else 0.0
    if spare > REACHED * mechanism.limits @ np.abs(mechanism.deformations):
        raise StaticsError("The hinges, one by one, do not end in the mechanism.", "Leave out STEPS=.")
    # After the last hinge has formed, one that travels may still have some way to go.
    is_short = events[-1].factor < end.factor * (1 - REACHED / 100)
    return events + ([Event(end.factor, -1, np.nan, np.nan, False, False, path.deflection)] if is_short else [])
