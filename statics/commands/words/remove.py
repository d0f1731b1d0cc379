"""REMOVE."""

from __future__ import annotations

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.declaration import WORDING
from statics.commands.core.inputs import numbers_of
from statics.commands.core.model import asbuilt, extras, forceline, modeltables, oneway, steplines
from statics.commands.core.model.draft import Draft, runs
from statics.commands.core.model.holding import DIRECTIONS, direction_of, hold
from statics.commands.core.registry import command
from statics.commands.core.samples import PORTAL_NODES, PORTAL_SHAPE
from statics.database import contents
from statics.errors import StaticsError, did_you_mean, listed
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Floats

BUILT = ("GA", "RIGID", "BED", "ROLL", "PRE")
ONE_WAY = ("TENSION", "COMPRESSION", "LIFT", "PY")
PARTS = ("NODE", "MEMBER", "SUPPORT", "HINGE", "SPRING", *BUILT, *ONE_WAY, *extras.TABLES, "LOADS")
_SPELLINGS = {"LOAD": "LOADS", "FORCE": "LOADS", "FORCES": "LOADS"} | {f"{part}S": part for part in PARTS[:-1]}
_SPELLINGS |= {"RELEASE": "HINGE", "RELEASES": "HINGE", "SHEAR": "GA", "FOUNDATION": "BED", "PRESTRESS": "PRE"}


@command(
    "REMOVE part n? end?",
    WORDING,
    "Take out a NODE, a MEMBER, a SUPPORT, a HINGE, a SPRING, the LOADS; members' GA, RIGID, BED, ROLL, PRE, "
    "TENSION, COMPRESSION, MP, NP or RHO; supports' LIFT or PY; or nodes' MASS.",
    keys={
        "NODE": Key("list", "with LOADS: only those on this node, and its support's movement"),
        "MEMBER": Key("list", "with LOADS: only those on this member"),
        "FREE": Key("choice", "with HINGE: only the release or spring for this force", (1, 6), choices=DIRECTIONS),
    },
    offers={"part": PARTS, "end": ("I", "J")},
    details="A node takes its members with it, and each takes its loads. Those after it move up, and every table that "
    "names them is renumbered to match. Without its spring, a support is rigid. HINGE stands for any release or "
    "spring at a member's end. With no n, GA and those after it are taken out everywhere. n may be a list, such "
    "as 2,5 or 2:5.",
    example=f"{PORTAL_NODES}\n{PORTAL_SHAPE}\nFORCE MEMBER=2 WY=-15\nHINGE 2 J\nREMOVE HINGE 2 J\nREMOVE NODE 1\nPRINT "
    "B WLOADS\nREMOVE LOADS",
)
def remove(call: Call) -> None:
    draft, (part, text, end), refusal = Draft(call.database), map(str.upper, call.names), call.command.signature.refusal
    part = _SPELLINGS.get(part, part)
    if part not in PARTS:
        whole = f"DELETE {part} drops that matrix. " if call.database.find(part) else did_you_mean(part, PARTS)
        raise StaticsError(f"REMOVE cannot take out a {part}.", f"{whole}It takes {listed(PARTS, last='or')}.")
    keys = {"LOADS": {"NODE", "MEMBER"}, "HINGE": {"FREE"}}.get(part, set())
    if (
        (bool(text) == (part == "LOADS") and part not in (*BUILT, *ONE_WAY, *extras.TABLES))
        or (end and part != "HINGE")
        or call.typed_keys - keys
    ):
        raise refusal(f"Write REMOVE {part}" + (", with NODE= or MEMBER= for only some." if part == "LOADS" else " n."))
    if part == "LOADS":
        return _loads(call, draft)
    if part in extras.TABLES:
        some = numbers_of(call, text, modeltables.KINDS[part].noun) if text else []
        return extras.remove(call, draft, part, sorted(some))
    if part in BUILT:
        return _as_built(call, draft, part, sorted(numbers_of(call, text, "member")) if text else [])
    noun = "member" if part in ("MEMBER", "HINGE", *steplines.LISTS) else "node"
    if part in ONE_WAY:
        return oneway.remove(call, draft, part, sorted(numbers_of(call, text, noun)) if text else [])
    numbers = sorted(numbers_of(call, text, noun))
    # A number that has been skipped may be removed too, which closes the gap.
    last = len(draft.rows("A")) if noun == "node" else draft.members.max(initial=0)
    draft.require(noun, [number for number in numbers if number > last or part not in ("NODE", "MEMBER")])
    if part in ("NODE", "MEMBER"):
        return _renumber(call, draft, numbers * (noun == "node"), numbers * (noun == "member"))
    if part == "HINGE":
        return _hinges(call, draft, numbers, end)
    key = {"SUPPORT": "C", "SPRING": "K"}[part]
    table = draft.rows(key)
    gone = np.isin(table[:, 0], numbers)
    if key == "K" and np.isin(draft.rows("PY")[:, 0], numbers).any():
        oneway.remove(call, draft, "PY", numbers)
        if not gone.any():
            return None
    if not gone.any():
        joints = " REMOVE HINGE takes out a spring between a member and its node." * (
            key == "K" and "JOINT" in draft.names
        )
        raise StaticsError(f"There is no {part.lower()} at {noun} {runs(numbers)}.", f"MODEL lists them.{joints}")
    if part == "SUPPORT":
        hold(call, draft, numbers, [])
    name = draft.names[key] if part == "SUPPORT" else draft.write(call, key, table[~gone])
    call.say(
        f"The {part.lower()} at {noun} {runs(numbers)} is taken out of {name}."
        + " The support is rigid now." * (key == "K")
    )


def _hinges(call: Call, draft: Draft, members: list[int], end: str) -> None:
    named = [direction_of(draft, name) for name in call.keys["FREE"] or ()]
    directions, ends = named or range(1, len(draft.family.directions) + 1), [" IJ".find(end)] if end else [1, 2]
    places = [(member, each, direction) for member in members for each in ends for direction in directions]
    where = f"at member {runs(members)}"
    if not (changed := asbuilt.clear_ends(call, draft, places, ["H", "JOINT"])):
        what = f"release or spring for {listed(call.keys['FREE'], last='or')}" if named else "hinge"
        raise StaticsError(f"There is no {what} {where}{f' {end}' * bool(end)}.", "MODEL lists them.")
    call.say(f"The {'release' if named else 'hinge'} {where} is taken out of {listed(changed)}.")


def _as_built(call: Call, draft: Draft, key: str, members: list[int]) -> None:
    draft.require("member", members)
    meaning, database, verb = steplines.MEANINGS[key], call.database, "is" if key == "PRE" else "are"
    if draft.has_sections(key):
        if members:
            raise StaticsError(
                f"The shear areas in {draft.names[key]} count for all members or for none.",
                "Give REMOVE GA, and then PROPERTY GA= for those that should keep their shear strain.",
            )
        tables = steplines.tables_of(database, draft.words, steplines.MEMBERS)
        steplines.amend(database, draft.words, steplines.MEMBERS, tables, tables.pop(key))
        return call.say("The shear areas of the sections are left out from now on.")
    table = draft.each(key) if members else draft.rows(key)
    gone = np.isin(table[:, 0], members) | (not members)
    if not gone.any():
        raise StaticsError(f"There {verb} no {meaning} for {asbuilt.whom(members)}.", "MODEL lists them.")
    call.say(f"The {meaning} of {asbuilt.whom(members)} {verb} taken out of {draft.write(call, key, table[~gone])}.")
    if key == "ROLL":
        asbuilt.warn_of_rolled(call, draft, members)


def _loads(call: Call, draft: Draft) -> None:
    nodes, members, changed = call.keys["NODE"] or [], call.keys["MEMBER"] or [], []
    draft.require("node", nodes)
    draft.require("member", members)
    for key in [key for key in "EFWPTU" if key in draft.names]:
        table = draft.rows(key)
        numbers = np.arange(1, len(table) + 1) if key == "F" else table[:, 0]
        gone = np.isin(numbers, nodes if key in "EU" else members) | (not call.typed_keys)
        if key == "F" and table[gone].any():
            changed.append(draft.write(call, key, table * ~gone[:, None] if table[~gone].any() else table[:0]))
        elif key != "F" and gone.any():
            changed.append(draft.write(call, key, table[~gone]))
    if "SELF" in draft.names and not call.typed_keys:
        steplines.amend(call.database, draft.words, steplines.LOADS, {}, draft.names["SELF"])
        changed.append("the self-weight")
    if not changed:
        raise StaticsError("There are no such loads to take out.", "MODEL lists the loads.")
    call.say(f"Loads are taken out: {listed(changed)}.")


def _renumber(call: Call, draft: Draft, nodes: list[int], members: list[int]) -> None:
    database, ends = call.database, draft.rows("B")
    members = sorted({*members, *ends[np.isin(ends[:, 1:], nodes).any(axis=1), 0].astype(int).tolist()})
    counts = len(draft.rows("A")), int(draft.members.max(initial=0))
    own = {name: "SEC" if key == "SELF" else key for key, name in draft.names.items() if name in database.matrices}
    tables: dict[str, Floats] = {}
    for name, key in (modeltables.recognised(database) | own).items():
        old = contents.dense(database.get(name).content, name)
        key = "SEC" if database.get(name).meaning == "sections" else key
        if key in ("A", "B") or modeltables.fits(key, old, *counts):
            new = modeltables.without(key, old, nodes, members)
            tables |= {} if np.array_equal(new, old, equal_nan=True) else {name: new}
        elif name in own:
            raise StaticsError(
                f"{name} does not fit this structure, so it cannot be renumbered.", f"Correct or DELETE {name}."
            )
    unknown = modeltables.unknown(database, {*own, *modeltables.recognised(database)})
    for name, values in tables.items():
        key = next((key for key, each in draft.names.items() if each == name), "")
        if key and not values.size:
            draft.write(call, key, values.reshape(0, 1))
        else:
            modeltables.rewrite(call, name, values)
    forceline.renumber_lists(call, lambda some: modeltables.without("LIST", some, nodes, members))
    modeltables.forget_numbered_lines(database)
    database.hold(is_in_words=True)
    parts = [
        f"{noun}{'s' * (len(each) > 1)} {runs(each)}" for noun, each in (("node", nodes), ("member", members)) if each
    ]
    later = [
        f"{noun}s"
        for noun, each, count in zip(("node", "member"), (nodes, members), counts)
        if each and each[0] + len(each) <= count
    ]
    moved = f" The later {listed(later)} move up." * bool(later)
    call.say(f"Taken out: {', with '.join(parts)}.{moved} Changed: {listed(tables, 20)}.")
    if unknown and later:
        call.warn(
            f"If {listed(unknown, last='or')} names nodes or members, correct it: REMOVE does not know what it is."
        )
