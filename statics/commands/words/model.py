"""MODEL."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from statics.commands.core.advice.nextstep import next_step
from statics.commands.core.call import Call
from statics.commands.core.declaration import WORDING
from statics.commands.core.families import load_directions
from statics.commands.core.model import asbuilt, extras, oneway, phrases, steplines
from statics.commands.core.model.draft import Draft, runs
from statics.commands.core.model.modeltables import KINDS, with_moduli
from statics.commands.core.model.steplines import MEANINGS
from statics.commands.core.registry import command
from statics.commands.core.samples import PORTAL
from statics.display.tables import figure
from statics.errors import StaticsError, counted
from statics.language.lines import keys_of
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Floats

MOST_LINES = 24


@command(
    "MODEL",
    WORDING,
    "Show the structure so far in words, with the matrix that holds each part.",
    keys={"ALL": Key("flag", "1 lists everything, however much", default=False)},
    example=f"{PORTAL}\nMODEL",
)
def model(call: Call) -> None:
    draft, units = Draft(call.database), call.units
    family, points, members = draft.family, draft.rows("A"), draft.rows("B")
    lines = [
        f"A {family.name} of {counted(len(draft.nodes), 'node')} and {counted(len(members), 'member')}"
        + f", in {units}" * bool(units)
        + "."
    ]

    names = draft.names | {key: extras.name_in(call.database, key) for key in extras.TABLES}

    def part(title: str, key: str, items: Iterable[str]) -> None:
        if said := list(items):
            cut = len(said) > MOST_LINES and not call.keys["ALL"]
            more = [f"and {len(said) - MOST_LINES:,} more; ALL=1 lists them"] * cut
            lines.extend(
                [f"{title} ({names[key]})", *(f"  {each}" for each in said[: MOST_LINES if cut else None] + more)]
            )

    def at_ends(key: str, rows: Floats) -> Floats:
        if not (np.isin(rows[:, 1], (1, 2)) & np.isin(rows[:, 2], np.arange(1, len(family.directions) + 1))).all():
            raise StaticsError(
                f"{draft.names[key]} names an end or a direction that members lack.", "Correct it with MODIFY."
            )
        return rows

    def directed(key: str, count: int = len(family.directions)) -> Floats:
        rows = draft.rows(key)
        if len(odd := rows[~np.isin(rows[:, 1], np.arange(1, count + 1))]):
            raise StaticsError(
                f"{draft.names[key]} names direction {odd[0, 1]:g}, which a {family.name} lacks.",
                "Correct it with MODIFY.",
            )
        return rows

    part("Nodes", "A", (f"{node} at ({', '.join(map(figure, points[node - 1]))})" for node in draft.nodes))
    freed = asbuilt.release_rows(family, asbuilt.released(draft))
    hinges = {tuple(row[:2]) for row in freed.tolist() if not row[2]}
    part("Members", "B", (_member(draft, row, points, hinges) for row in members))
    part("Releases", "H", (phrases.release(family, row) for row in at_ends("H", freed[freed[:, 2] != 0])))
    part(
        "Joint springs",
        "JOINT",
        (phrases.joint_spring(family, row, units) for row in at_ends("JOINT", draft.each("JOINT"))),
    )
    held, slopes = directed("C"), dict(draft.rows("ANG").tolist())
    part(
        "Supports",
        "C",
        (
            f"node {node:g} is {phrases.support(family, held[held[:, 0] == node, 1].astype(int).tolist())}"
            + f", turned by {slopes.get(node, 0):g} degrees" * (node in slopes)
            for node in dict.fromkeys(held[:, 0].tolist())
        ),
    )
    part("Springs", "K", (phrases.spring(family, row, units) for row in directed("K")))
    part(
        "Supports that can lift",
        "LIFT",
        (f"node {node:g} only pushes, in {family.directions[int(way) - 1]}" for node, way in directed("LIFT")),
    )
    for key in extras.TABLES:
        part(KINDS[key].meaning.capitalize(), key, extras.described(call, key))
    curves = directed("PY")
    part(
        "Soil curves",
        "PY",
        (
            f"node {place[0]:g}: {phrases.curve(family, curves[(curves[:, :2] == place).all(axis=1)], units)}"
            for place in np.unique(curves[:, :2], axis=0)
        ),
    )
    for key in steplines.LISTS:
        some = oneway.members_in(draft, key).tolist()
        part(f"{key.capitalize()} only", key, [asbuilt.whom(some)] * bool(some))
    part("Properties", "IN", ["as SECTION has made them"] if draft.has_sections() else _properties(call, draft))
    for key in ("ROLL", "GA", "RIGID", "BED", "PRE", "BOW"):
        is_own = draft.has_sections(key)
        part(MEANINGS[key].capitalize(), key, ["as SECTION has made them"] if is_own else _as_built(call, draft, key))
    part("Joint loads", "E", (phrases.joint_load(family, row, units) for row in directed("E")))
    uniform = enumerate(draft.rows("F")[:, 0], 1)
    part(
        "Uniform loads", "F", (phrases.uniform_load(family, member, value, units) for member, value in uniform if value)
    )
    part(
        "Distributed loads",
        "W",
        (phrases.spread_load(family, row, units) for row in directed("W", load_directions(family)[0])),
    )
    part(
        "Point loads",
        "P",
        (phrases.point_load(family, row, units) for row in directed("P", load_directions(family)[0])),
    )
    part(
        "Free strains", "T", (phrases.strain(draft.layouts("T")[0].split()[1:], row, units) for row in draft.rows("T"))
    )
    part("Support movements", "U", (phrases.movement(family, row, units, draft.rows("ANG")) for row in directed("U")))
    part("Self-weight", "SELF", ["of every member"] * ("SELF" in draft.names))
    part("Varying sections", "V", ["as that table gives them"] * ("V" in draft.names))
    if keys := keys_of(steplines.line_of(call.database, draft.words, steplines.FORCES)):
        lines.append(f"ANALYSE solves it with {steplines.written(keys)}")
    call.show("\n".join(lines))
    call.say(f"Next: {next_step(call.database)}")


def _member(draft: Draft, row: Floats, points: Floats, hinges: set[tuple[float, ...]]) -> str:
    number, i, j = row.astype(int)
    is_whole = min(i, j) >= 1 and max(i, j) <= len(points)
    length = f", {figure(float(np.linalg.norm(points[i - 1] - points[j - 1])))} long" if is_whole else ""
    hinged = [f"{'IJ'[end]} (node {(i, j)[end]})" for end in (0, 1) if (number, end + 1) in hinges]
    return f"{number} from node {i} to node {j}{length}" + f", hinged at {' and '.join(hinged)}" * bool(hinged)


def _as_built(call: Call, draft: Draft, key: str) -> list[str]:
    groups = dict[str, list[int]]()
    for member, *values in draft.each(key).tolist():
        groups.setdefault(phrases.as_built(key, values, call.units), []).append(int(member))
    return [f"{asbuilt.whom(members)}: {said}" for said, members in groups.items()]


def _properties(call: Call, draft: Draft) -> list[str]:
    table, groups = with_moduli(draft.rows("IN")), dict[str, list[int]]()
    for member, row in enumerate(table, 1):
        groups.setdefault(phrases.properties(draft.family.properties, row, call.units), []).append(member)
    if len(groups) == 1:
        return [f"every member: {said}" for said in groups]
    return [f"member{'s' * (len(members) > 1)} {runs(members)}: {said}" for said, members in groups.items()]
