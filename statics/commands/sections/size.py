"""SIZE."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics import progress
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.reading.places import Places
from statics.commands.shared.reading.steel import steel_section
from statics.commands.shared.solving import due_steps, instants, load_cases, utilisation
from statics.commands.shared.solving.utilisation import Assessment
from statics.database.labels import named
from statics.display import readings
from statics.display import utilisation as shown
from statics.display.console import Console, Listener
from statics.display.table_units import unit_text
from statics.display.tables import Table, figure
from statics.errors import StaticsError, counted, listed
from statics.language.signature import MANY, Key
from statics.language.units import FORCE, GRAVITY, LENGTHS
from statics.mechanics.methods import sizing
from statics.mechanics.methods.sizing import Choice, Trial
from statics.mechanics.numerics.arrays import Floats, Ints, ratio
from statics.mechanics.structure.steel import Profile, matching
from statics.model.model import Model
from statics.model.sections import MemberSections

MOST_GROUPS = 200
# For one group with a series as short as this, every section is tried.
SHORT_SERIES = 30
TRIALS_SHOWN = 6


class Group(NamedTuple):
    name: str
    members: Ints  # from 0
    series: list[Profile]  # in order of weight


@command(
    "SIZE <SIZES>",
    CROSS_SECTIONS,
    "Give members the lightest steel section of a series for which no ratio of UTIL is over 1.",
    keys={
        "SERIES": Key("text", "such as IPE, UB, SHS or W14; or one for each group", (1, MANY), required=True),
        "MEMBER": Key("member", "the members, which all get one section (default: all)"),
        "GROUPS": Key("text", 'or several groups with a section each, as in BEAMS,COLUMNS or 1:4,"5,7"', (1, MANY)),
        "EACH": Key("flag", "1 gives each of those members a section of its own", default=False),
        "AXIS": Key("choice", "the axis that they bend about", default="STRONG", choices=("STRONG", "WEAK")),
        **utilisation.KEYS,
    },
    details="The structure is solved again for each trial, so its stiffness and any FORCE SELF=1 follow. Groups take "
    "turns until none changes; another set of sections may be lighter still. The result has a row a group. After a "
    "change of load, REDO sizes them again.",
    terms={
        "SIZE SERIES=IPE STRESS=165E3 LIMIT=360 finds the lightest section.": "lightest section, member sizing, "
        "choose a section, select a beam, size a beam, most economical section, total weight",
    },
    example=(
        "UNITS kN m\nNEW BEAM SPANS=6\nFORCE WY=-20\nFORCE SELF=1\nSIZE SERIES=IPE STRESS=165MPa LIMIT=360 BRACED=1"
    ),
)
def size(call: Call) -> None:
    if instants.is_current(call) and not call.keys["CASE"]:
        raise StaticsError(
            "The current case is an instant of a time history. SIZE cannot take that: other sections would move in "
            "another way.",
            "UTIL checks the instant. For the static loads, first type ANALYSE, or give CASE=.",
        )
    if (case := call.database.current.case) and case.command in ("SPECTR", "COMBINE", "STAGES"):
        call.warn(f"SIZE works from the model's own loads, and not from those of {case.origin}.")
    model = Model(call.database)
    model.take_up()
    due_steps.renew_tables(call)
    trials = _Trials(call, _groups(call, model))
    groups, start = trials.groups, tuple(_first_guess(model, group) for group in trials.groups)
    try:
        outcome = sizing.search(trials.solve, start, len(groups) == 1 and len(groups[0].series) <= SHORT_SERIES)
        lighter = [trials.why_not_lighter(outcome.choice, place) for place in range(min(len(groups), TRIALS_SHOWN))]
        trials.require_adequate(outcome.choice)
    finally:
        call.database.restore(trials.before)
    if len(groups) <= TRIALS_SHOWN:
        call.table(trials.table(outcome.choice))
    for line in filter(None, lighter):
        call.say(line)
    if outcome.cycle:
        turns = listed((" with ".join(trials.names(choice)[:4]) for choice in outcome.cycle), last="and then")
        call.warn(f"The search does not settle: it goes round {turns}. These sections pass, but others may be lighter.")
    nested.run(call, trials.lines(outcome.choice), Console() if len(groups) > TRIALS_SHOWN else None)
    nested.run(call, ["ANALYSE"], heard := Listener())
    for warning in heard.warnings.values():
        call.warn(warning.removeprefix(f"{call.place}: "))
    _conclude(call, groups, trials.names(outcome.choice), len(trials.made))


def _groups(call: Call, model: Model) -> list[Group]:
    keys, places, refusal = call.keys, Places(call, model), call.command.signature.refusal
    if keys["MEMBER"] and keys["GROUPS"]:
        raise refusal("MEMBER= and GROUPS= both name the members, so give only one of them.")
    if not len(model.members):
        raise StaticsError(f"The {model.commands.noun} has no members yet.", "MEMBER adds them.")
    words = keys["GROUPS"] or [keys["MEMBER"]]
    if len(keys["SERIES"]) not in (1, len(words)):
        raise refusal(
            f"SERIES= names {len(keys['SERIES'])} series for {counted(len(words), 'group')}.", "GROUPS= names groups. "
        )
    groups = []
    for word, name in zip(words, keys["SERIES"] * len(words)):
        series = sorted(matching(name), key=lambda each: (each.mass, -each.strong))
        if len({each.is_american for each in series}) > 1:
            raise refusal(f"{name} is no series.", "STEEL lists them. ")
        steel_section(call, series[0].name)
        members = np.array(places.some("member", word) if word else model.members) - 1
        parts = (
            [(model.naming.member(each), np.array([each])) for each in members]
            if keys["EACH"]
            else [((word or "").upper(), members)]
        )
        groups += [Group(label, own, series) for label, own in parts]
    if (counts := np.bincount(np.concatenate([group.members for group in groups]))).max() > 1:
        raise StaticsError(f"Member {model.naming.member(counts.argmax())} is in two groups.", "Put it in one.")
    if len(groups) > MOST_GROUPS:
        raise StaticsError(
            f"That is {len(groups):,} groups, and the limit is {MOST_GROUPS}.", "Let members share a section."
        )
    return groups


def _first_guess(model: Model, group: Group) -> int:
    """Begin with the section that the group has, or else with a fairly heavy one."""
    given = MemberSections.of(model).assignment(int(group.members[0]) + 1)
    names, own = [each.name for each in group.series], given.cross_section.name if given and given.cross_section else ""
    return names.index(own) if own in names else 2 * len(names) // 3


class _Trials:
    def __init__(self, call: Call, groups: list[Group]) -> None:
        self.call, self.groups, self.before = call, groups, call.database.state()
        self.made: dict[Choice, tuple[Trial, Assessment | StaticsError]] = {}

    def names(self, choice: Choice) -> list[str]:
        return [group.series[section].name for group, section in zip(self.groups, choice)]

    def lines(self, choice: Choice) -> list[str]:
        axis = " AXIS=WEAK" * (self.call.keys["AXIS"] == "WEAK")
        lists = (f" MEMBER={group.name}" if group.name else "" for group in self.groups)
        return [f"PROPERTY SECTION={name}{axis}{members}" for name, members in zip(self.names(choice), lists)]

    def solve(self, choice: Choice) -> Trial:
        if choice not in self.made:
            self.made[choice] = self._tried(choice)
        return self.made[choice][0]

    def _tried(self, choice: Choice) -> tuple[Trial, Assessment | StaticsError]:
        call = self.call
        progress.tell(f"trial {len(self.made) + 1}")
        call.database.restore(self.before)
        with call.workspace.trial(Console()):
            own = nested.as_call(call, "SIZE SERIES=IPE STRESS=1")
            own.keys = dict(call.keys)
            nested.run(own, self.lines(choice))
            try:
                found = utilisation.assess(own)
            except StaticsError as error:
                # Too light a section may buckle in second order. A linear solution fails for other reasons.
                if load_cases.is_linear(own):
                    raise
                return Trial(
                    np.full(len(choice), np.inf),
                    [
                        np.where(np.arange(len(group.series)) > section, 0.0, np.inf)
                        for group, section in zip(self.groups, choice)
                    ],
                ), error
        worst = shown.greatest(found.checks)
        estimates = [self._estimates(found, group, section) for group, section in zip(self.groups, choice)]
        return Trial(np.array([worst[group.members].max() for group in self.groups]), estimates), found

    def _estimates(self, found: Assessment, group: Group, section: int) -> Floats:
        """Return the group's greatest ratio with each section, if the forces stayed as they are. It errs low."""
        rows = np.array([(p.area, p.strong / p.depth, p.weak / p.width, p.strong, p.weak) for p in group.series])
        area, *by_axis = (rows[section] / rows).T[:, :, None]
        structure, members, axis = found.loads.structure, group.members, int(self.call.keys["AXIS"] == "WEAK")
        modulus, inertia = (
            np.minimum(*pair) if structure.family.is_spatial else pair[axis] for pair in (by_axis[:2], by_axis[2:])
        )
        stress, deflection, _ = np.nan_to_num(found.ratios[members]).T
        axial = np.max(
            [
                np.abs(each.ends.get("N", np.zeros((structure.members, 1)))).max(axis=1)
                for each in found.loads.solutions
            ],
            axis=0,
        )
        direct = np.minimum(
            ratio(axial, found.sections.by_member("Area")[1:])[members] / self.call.keys["STRESS"], stress
        )
        each = [
            direct * area + (stress - direct) * modulus,
            deflection * inertia,
            found.own_buckling[members] * np.minimum(*by_axis[2:]),
        ]
        return np.max(each, axis=(0, 2))

    def _failure(self, choice: Choice, place: int) -> str:
        found, members = self.made[choice][1], self.groups[place].members
        if isinstance(found, StaticsError):
            return f"it cannot be solved. {found.cause.rstrip('.')}"
        member = int(members[shown.greatest(found.checks)[members].argmax()])
        working = shown.working(shown.governing(found.checks, member), member, self.call.units)
        return f"in member {found.loads.structure.member_name(member)}, {working}"

    def _whose(self, place: int) -> str:
        return f" for {self.groups[place].name}" if self.groups[place].name else ""

    def why_not_lighter(self, choice: Choice, place: int) -> str:
        if not choice[place]:
            return f"{self.names(choice)[place]}{self._whose(place)} is the lightest of its series."
        lighter = sizing.with_section(choice, place, choice[place] - 1)
        if self.solve(lighter).ratios[place] <= 1:
            return ""
        return (
            f"The next lighter{self._whose(place)}, {self.names(lighter)[place]}, fails: "
            f"{self._failure(lighter, place)}."
        )

    def require_adequate(self, choice: Choice) -> None:
        if (ratios := self.solve(choice).ratios).max() > 1:
            place = int(ratios.argmax())
            raise StaticsError(
                f"No section of the series will do{self._whose(place)}. The nearest is {self.names(choice)[place]}: "
                f"{self._failure(choice, place)}.",
                "Try a heavier series, or size more of the members. Check the loads, and the unit of STRESS=, as in "
                "STRESS=165MPa. Nothing is changed.",
            )

    def table(self, last: Choice) -> Table:
        choices = [*(choice for choice in self.made if choice != last), last][-TRIALS_SHOWN:]
        cells = [
            [
                cell
                for name, value in zip(self.names(choice), self.made[choice][0].ratios)
                for cell in (name, shown.shown(value))
            ]
            for choice in choices
        ]
        columns = [heading for group in self.groups for heading in (group.name or "section", "ratio")]
        return Table("The last trials", [*["tried"] * (len(choices) - 1), "chosen"], columns, cells)


def _conclude(call: Call, groups: list[Group], names: list[str], trials: int) -> None:
    found, units = utilisation.assess(call), call.units
    assert units
    structure, call.case = found.loads.structure, ""
    weights = np.nan_to_num(found.sections.by_member("weight")[1:]) * structure.lengths
    rows = [[weights[group.members].sum(), *found.ratios[group.members].max(axis=0)] for group in groups]
    total = sum(row[0] for row in rows)
    mass = "" if units.is_american else f" ({readings.MASS.amount(total * LENGTHS[units.length] / GRAVITY, units, 4)})"
    chosen = listed((f"{name} for {group.name}" if group.name else name for group, name in zip(groups, names)), 12)
    self_weight = (
        ""
        if any(case.self_weight for case in call.database.model.cases)
        else " That is no load until FORCE SELF=1 adds it."
    )
    said = (
        f"After {counted(trials, 'trial')}: {chosen}. The total weight is "
        f"{figure(total, 4)}{unit_text(units, FORCE)}{mass}.{self_weight}"
    )
    made = call.store(
        call.names[0],
        np.array(rows),
        "the lightest sections",
        rows=named(*(f"{group.name} {name}".strip() for group, name in zip(groups, names))),
        columns=named("weight", *(check.name for check in found.checks)),
        note=f"{said}\n{shown.verdict(structure, found.checks, units)}\n{utilisation.DISCLAIMER}",
    )
    call.say(made.note)
    is_sized = np.isin(np.arange(structure.members), np.concatenate([group.members for group in groups]))
    if len(others := np.flatnonzero(~is_sized & (shown.greatest(found.checks) > 1))):
        call.warn(f"SIZE was not asked to size {structure.named('member', others)}, where a ratio is over 1.")
    utilisation.warn_of_what_is_left_out(call, found, is_sized)
