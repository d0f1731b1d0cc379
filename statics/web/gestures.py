"""The lines that each gesture in the page stands for. The page changes the database in no other way."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from statics.database.store import Database
from statics.errors import StaticsError, listed, shortened
from statics.interpreter import Interpreter
from statics.model.model import Model
from statics.model.naming import following
from statics.web.as_it_stands import Scratch
from statics.web.messages import Message


class Meaning(NamedTuple):
    lines: list[str]
    node: str = ""  # the node at which it ends, from which the next member may begin
    only_shows: bool = False  # whatever it solves on the way is no step for UNDO
    remark: str = ""


def read(interpreter: Interpreter, gesture: Message) -> Meaning:
    """A gesture has a `kind`, and mostly a place: a `node`; a `member`, with `x` along it; or a `point`."""
    kind, database = gesture["kind"], interpreter.database
    if kind == "lines":
        return Meaning([str(line) for line in gesture["lines"]])
    if kind == "explain":
        return Meaning([gesture["line"] + (f" CASE={gesture['case']}" if gesture["case"] else "")], only_shows=True)
    if kind == "set":
        return Meaning([f"SET {gesture['name']}={_value(gesture['value'])}"])
    if kind == "modify":
        place = f"R={gesture['row'] + 1} C={gesture['column'] + 1}"
        if database.is_variable(name := gesture["name"]):
            return Meaning([f"SET {name}={_value(gesture['value'])}"])
        return Meaning([f"MODIFY {name} {place} V={_value(gesture['value'])}"])
    if kind in ("node", "member"):
        return _added(database, gesture)
    if kind == "hinge" and gesture["place"].get("isInSpan"):
        added = _added(database, gesture)
        return added._replace(lines=[*added.lines, f"HINGE {added.node}"])
    model = Model(database)
    follows = [name for name, _ in database.get(model.names["A"]).sources] if kind == "move" else []
    remark = (
        f"Node {gesture['node']} now stays there, whatever becomes of {listed(follows, last='or')}." if follows else ""
    )
    return Meaning([_LINES[kind](model, gesture)], remark=remark)


def _value(typed: object) -> str:
    text = re.sub(r"(?<=[0-9]) (?=[^\W\d])|\s*(?=[-+*/^()])|(?<=[-+*/^(])\s*", "", str(typed).strip())
    if not text or re.search(r'[\s#!=\\"]', text):
        raise StaticsError(
            f'"{shortened(str(typed))}" is not one value.', "Type a number, such as 12.5, or a variable."
        )
    return text


def _number(value: float) -> str:
    return f"{value + 0.0:.12g}"


def _node_line(model: Model, name: str, point: list[float]) -> str:
    return " ".join(["NODE", name, *(_number(point["XYZ".index(axis)]) for axis in model.family.axes)])


def _added(database: Database, gesture: Message) -> Meaning:
    """Add a node, or a member and any node that it ends at. What lands on another member is joined to it."""
    model, place = Model(database), gesture["place"]
    node, lines = place.get("node") or _node_at(model, place["point"]), []
    if not node:
        node = _free_name(model)
        lines.append(_node_line(model, node, place["point"]))
    if (start := gesture.get("start")) and start != node:
        lines.append(_member_line(model, start, node))
    scratch = Scratch(database.state())
    with suppress(StaticsError):
        # Nodes that were left apart on purpose must stay so.
        is_sound = not _would_merge(scratch.database)
        for line in lines:
            scratch.run(line)
        if lines and is_sound and _would_merge(scratch.database):
            lines.append("MERGE")
    return Meaning(lines, node)


def _node_at(model: Model, point: list[float]) -> str:
    """A quick second click may come before the page has seen the node that the first one made."""
    there = (model.rows("A") == [float(_number(point["XYZ".index(axis)])) for axis in model.family.axes]).all(axis=1)
    return model.name("node", int(np.argmax(there)) + 1) if there.any() else ""


def _would_merge(database: Database) -> bool:
    if not len(Model(database).members):
        return False
    scratch = Scratch(database.state())
    return bool(scratch.run("MERGE").edited)


def _free_name(model: Model) -> str:
    names = [model.name("node", number) for number in model.nodes]
    if names and all(name.isdecimal() for name in names):
        return str(max(map(int, names)) + 1)
    return next(name for step in count() if (name := following("A", step)) not in names)


def _member_line(model: Model, start: str, end: str) -> str:
    ends = [{model.name("node", number) for number in row[1:]} for row in model.rows("B")]
    if {start, end} in ends:
        raise StaticsError(f"A member joins nodes {start} and {end} already.", "Click another node.")
    taken = {model.name("member", number) for number in model.members}
    if not (start[0].isdecimal() or end[0].isdecimal() or {start + end, end + start} & taken):
        return f"MEMBER {start}{end}" if len(start + end) == 2 else f"MEMBER {start}{end} {start} {end}"
    return f"MEMBER {next(number for number in count(len(taken) + 1) if str(number) not in taken)} {start} {end}"


def _where(gesture: Message, nouns: tuple[str, ...], advice: str) -> tuple[str, str]:
    """Return whether the place is a node or a member, and its name."""
    if not (noun := next((each for each in nouns if each in gesture["place"]), "")):
        raise StaticsError(advice)
    return noun.upper(), gesture["place"][noun]


def _move(model: Model, gesture: Message) -> str:
    return _node_line(model, gesture["node"], gesture["point"])


def _support(model: Model, gesture: Message) -> str:
    return f"SUPPORT {_where(gesture, ('node',), 'A support goes at a node: click one.')[1]} {gesture['holds']}"


def _at_hinge(model: Model, gesture: Message) -> str:
    """A click on a member is for the hinge at its nearer end."""
    noun, name = _where(gesture, ("node", "member"), "Click a node, or a member near its end.")
    if noun == "NODE":
        return name
    end = gesture["place"]["end"]
    return f"{name} {end['node'] if not end['node'].isdecimal() else 'IJ'[end['index']]}"


def _load(model: Model, gesture: Message) -> str:
    size, direction, is_spread = _value(gesture["size"]), gesture["direction"], gesture["isDistributed"]
    if size.startswith("-"):
        raise StaticsError("The size of a load has no sign here.", "Leave out the minus, and choose its direction.")
    if direction.startswith("-"):
        size = f"-({size})" if re.search("[-+]", size) else f"-{size}"
    key, case = direction.lstrip("-"), f" CASE={gesture['case']}" if gesture.get("case") else ""
    if is_spread:
        _, name = _where(gesture, ("member",), "A distributed load goes on a member: click one.")
        return f"FORCE MEMBER={name} W{key[1]}={size}{case}"
    noun, name = _where(gesture, ("node", "member"), "Click a node or a member to load it.")
    at = f" AT={_number(gesture['place']['x'])}" if noun == "MEMBER" else ""
    return f"FORCE {noun}={name} {key}={size}{at}{case}"


def _section(model: Model, gesture: Message) -> str:
    keys = [f"{key}={_value(text)}" for key, text in gesture["properties"].items() if text.strip()]
    if not keys:
        raise StaticsError("No property has been typed.", "Fill in those that you know, or name a steel section.")
    if gesture["place"] is not None:
        keys.append(f"MEMBER={_where(gesture, ('member',), 'Click a member to give it these properties.')[1]}")
    return " ".join(["PROPERTY", *keys])


def _erase(model: Model, gesture: Message) -> str:
    part = gesture["part"]
    if part == "HINGE":
        return f"REMOVE HINGE {_at_hinge(model, gesture)}"
    nouns = ("node",) if part == "SUPPORT" else ("node", "member")
    noun, name = _where(gesture, nouns, f"Click a {' or a '.join(nouns)}.")
    if part == "LOADS":
        return f"REMOVE LOADS {noun}={name}" + (f" CASE={gesture['case']}" if gesture.get("case") else "")
    return f"REMOVE {part or noun} {name}"


_LINES: dict[str, Callable[[Model, Message], str]] = {
    "move": _move,
    "support": _support,
    "hinge": lambda model, gesture: f"HINGE {_at_hinge(model, gesture)}",
    "load": _load,
    "section": _section,
    "erase": _erase,
}
