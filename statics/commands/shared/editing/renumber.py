"""After nodes or members are renumbered: storing the tables, and carrying over all else that names them by number."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.registry import COMMANDS
from statics.commands.shared.reading.places import GROUPS, Places
from statics.database import contents
from statics.database.store import Database
from statics.language.lines import first_word, keys_of
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.naming import Naming
from statics.mechanics.structure.structure import Structure
from statics.model import renumbering, sections, steps
from statics.model.families import STEP_OF
from statics.model.model import Model, family_in
from statics.model.naming import give_names, naming_in
from statics.model.tables import FORCES, ONE_WAY_MEMBERS


def rewrite(call: Call, name: str, values: Floats) -> None:
    """Store a table that has been renumbered. It still follows its variables, but its old lines would not make it."""
    old = call.database.get(name)
    if not values.size:
        call.database.drop(name)
        call.warn(f"{name} has no rows left, and is deleted. Leave it off the line that named it.")
    elif not np.array_equal(values, contents.dense(old.content), equal_nan=True):
        rows, columns = (each if each and each.kind == "counted" else None for each in (old.rows, old.columns))
        rows = old.rows if old.rows and old.rows.is_called and len(values) == old.shape[0] else rows
        columns = old.columns if values.shape[1] == old.shape[1] else columns
        call.edit(name, values, rows=rows, columns=columns, link=None, sources=old.sources, lines=())


def move_nodes(call: Call, model: Model, numbers: Ints) -> None:
    """Give the nodes other rows of A. A typed table that no command has read is meant for the final rows."""
    database = call.database
    for name, matrix in database.matrices.items():
        if matrix.table and matrix.role != "variable" and (matrix.table not in "AB" or name in model.every_table()):
            rewrite(call, name, renumbering.with_nodes_moved(matrix.table, contents.dense(matrix.content), numbers))
    forget_numbered_lines(database)


def carry_names(database: Database, old: Naming, nodes: Sequence[str], members: Sequence[str]) -> None:
    """Give the renumbered nodes and members their names, if they had any. Plain numbers simply move up."""
    for noun, names in (("node", nodes), ("member", members)):
        if old.names(noun):
            give_names(database, noun, names)


def forget_numbered_lines(database: Database, keeps_lengths: bool = False) -> None:
    """After a renumbering, a line that names a node, a member or a reaction by number would make something else.

    So would one with a distance along a member, unless the change `keeps_lengths`.
    """

    def is_numbered(line: str) -> bool:
        entry = COMMANDS.get(first_word(line))
        for name, key in entry.signature.keys.items() if entry else ():
            if (name == "N" and key.kind == "whole") or (keeps_lengths and key.kind == "number"):
                line = re.sub(rf"(?i) {name}=[^ (]+", "", line)
        return bool(re.search(r"=[^ ]*[0-9]|[(]", line))

    for name, matrix in database.matrices.items():
        is_step = matrix.command in STEP_OF and len(matrix.lines) == 1
        if not is_step and matrix.sources and any(map(is_numbered, matrix.lines)):
            is_case = isinstance(matrix.link, Solution) and len(matrix.lines) == 1
            database.put(name, matrix if is_case else replace(matrix, lines=()))


def follow_members(call: Call, follow: Callable[[Floats], Floats], before: Structure | Model) -> None:
    """Carry over the members that no table lists: those given a section, and those on a line as in TENSION=3,4.

    `before` is the structure as it was.
    """

    def numbers(old: Sequence[int]) -> list[int]:
        return [int(each) for each in follow(np.array(old, dtype=float)[:, None]).ravel()]

    def followed(key: str, text: str) -> str:
        if key not in ONE_WAY_MEMBERS or text == "0" or steps.is_table(call.database, text):
            return text
        if text in (*GROUPS, "ALL"):
            return text
        old, naming = Places(call, before).numbers("member", text), naming_in(call.database)
        return text if numbers(old) == old else ",".join(naming.member(number - 1) for number in numbers(old))

    database = call.database
    sections.renumber(database, numbers)
    if not family_in(database):
        return
    model = Model(database)
    options, own = steps.options_of(model, FORCES), steps.results_of(model, FORCES)
    now = {key: followed(key, text) for key, text in options.items()}
    steps.set_options(model, FORCES, {key: text for key, text in now.items() if text})
    for key in (key for key in options if now[key] != options[key]):
        call.say(f"{key}={options[key]} is " + (f"now {key}={now[key]}." if now[key] else "dropped."))
    # A case that was kept under names of its own would be made again with the old numbers.
    for name, matrix in database.matrices.items():
        if matrix.command == model.commands.forces and name not in own and matrix.lines:
            line = matrix.lines[0]
            for key, text in keys_of(line).items():
                new = followed(key, text)
                line = re.sub(rf"(?i)\b{key} ?= ?\S+", f"{key}={new}" if new else "", line) if new != text else line
            database.put(name, replace(matrix, lines=(line, *matrix.lines[1:])))
