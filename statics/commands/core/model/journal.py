"""The lines that have built the structure in words, so that it can be built again when a variable changes.

One line may write several tables, and which ones may depend on its values. So the lines are run again all together.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.commands.core import nested
from statics.commands.core.call import Call
from statics.commands.core.declaration import WORDING
from statics.commands.core.hand import family_in
from statics.commands.core.model import steplines
from statics.commands.core.model.draft import Draft
from statics.database import contents
from statics.database.matrix import Matrix, stamp_of
from statics.database.store import Database, Entry, Journal
from statics.display.console import Console
from statics.display.tables import figure
from statics.errors import StaticsError, listed

# Every command saves the journal afresh, so a long one would slow them all.
MOST_ENTRIES = 400
AGAIN = "REDO MODEL=1"


def record(call: Call, before: dict[str, Matrix]) -> None:
    """Note what a command has done to the structure's tables."""
    database, journal = call.database, call.database.hand.journal
    is_words = call.command.group == WORDING and bool(call.edited)
    if not (journal or is_words) or call.command.nests or call.command.name == "ANALYSE":
        return
    if call.command.name == "NEW" or not journal:
        journal = Journal() if call.command.name == "NEW" else _adopted(Journal(), database, before, _tables(database))
    if afresh := call.stored.intersection(journal.names):
        # New nodes of another family may leave it unknown which kind of structure there now is.
        words = family_in(database)
        if not words or afresh & set(steplines.tables_of(database, words, steplines.EQUILIBRIUM).values()):
            return end(database)
        return database.hold(journal=replace(journal, names=tuple(set(journal.names) - afresh)))
    changed = call.edited if is_words else call.edited.intersection(journal.names)
    if call.command.name == "DELETE" and (gone := [name for name in call.names if name in journal.names]):
        changed, call.text = set(gone), call.text if call.typed_keys else f"DELETE {' '.join(gone)}"
    if changed:
        journal = _adopted(journal, database, before, [name for name in changed if call.command.name != "NEW"])
        _add(call, journal, changed, before)


def _tables(database: Database) -> list[str]:
    return list(Draft(database).names.values())


def _value(database: Database, name: str) -> float:
    return float(contents.dense(database.get(name).content)[0, 0])


def _adopted(journal: Journal, database: Database, before: dict[str, Matrix], names: list[str]) -> Journal:
    """Take in tables that other commands made, with their own lines."""
    for name in names:
        if (old := before.get(name)) and name not in journal.names and old.lines and old.role != "variable":
            used = [each for each, _ in old.sources if each in before and before[each].role == "variable"]
            values = tuple((each, _value(database, each), True) for each in used)
            texts = [entry[0] for entry in journal.entries]
            entries = [(line, values, True) for line in old.lines[old.lines[0] in texts :]]
            is_whole = journal.is_whole and len(used) == len(old.sources) and AGAIN not in old.lines
            journal = Journal((*journal.entries, *entries), (*journal.names, name), is_whole)
    return journal


def _add(call: Call, journal: Journal, changed: set[str], before: dict[str, Matrix]) -> None:
    database = call.database
    values = {name: _value(database, name) for name, is_number in call.looked_up.items() if is_number}
    following = {name: call.sources[name] for name in values if name in call.sources}
    entries, reused = _pinned(call, journal.entries, values)
    is_whole = journal.is_whole and all(call.looked_up.values()) and len(entries) < MOST_ENTRIES
    is_whole &= call.command.name == "NEW" or all(name in journal.names or _is_blank(before, name) for name in changed)
    is_whole &= call.sources.keys() <= {*values, *journal.names, *changed}
    used = tuple((name, value, name in following) for name, value in values.items())
    entries = (*entries, (call.text, used, not call.workspace.in_trial)) if is_whole else ()
    names = tuple(dict.fromkeys((*journal.names, *sorted(changed))))
    database.hold(journal=Journal(entries, names, is_whole))
    for name in names:
        if (table := database.matrices.get(name)) and (name in changed or reused or is_whole < journal.is_whole):
            old = before[name].sources if name in before and call.command.name != "NEW" else ()
            sources = (following if name in changed else {}) | {
                each: stamp for each, stamp in old if each not in reused
            }
            database.put(name, replace(table, sources=tuple(sources.items()), lines=(AGAIN,) * is_whole))


def _is_blank(matrices: dict[str, Matrix], name: str) -> bool:
    """ANALYSE gives a beam with no properties a table with nothing in it."""
    return name not in matrices or bool(np.isnan(contents.dense(matrices[name].content)).all())


def _pinned(call: Call, entries: tuple[Entry, ...], values: dict[str, float]) -> tuple[tuple[Entry, ...], set[str]]:
    """A variable that is used again with another value is a new one: the earlier lines keep the value that they had."""
    stale = [
        (name, value, is_typed)
        for _, used, is_typed in entries
        for name, value, follows in used
        if follows and values.get(name, value) != value
    ]
    if typed := {name: value for name, value, is_typed in stale if is_typed}:
        call.warn(
            f"Earlier lines keep {listed(f'{name} = {figure(value)}' for name, value in typed.items())}, the value "
            "that they were given with. If they should change too, UNDO, REDO, and then give this line again."
        )
    reused = {name for name, _, _ in stale}
    return tuple(
        (text, tuple((name, value, follows and name not in reused) for name, value, follows in used), is_typed)
        for text, used, is_typed in entries
    ), reused


def covered(database: Database) -> list[Matrix]:
    """Return the tables that building again would make."""
    journal = database.hand.journal
    return list(filter(None, map(database.matrices.get, journal.names))) if journal and journal.is_whole else []


def end(database: Database) -> None:
    for name, matrix in database.matrices.items():
        if AGAIN in matrix.lines:
            database.put(name, replace(matrix, lines=()))
    database.hold(journal=None)


def rebuild(call: Call) -> None:
    """Run the lines again on a copy of the database, and take only the tables from that."""
    database, draft = call.database, Draft(call.database)
    journal, before, tables = database.hand.journal, database.state(), dict(draft.names)
    own = [name for name in journal.names if name in database.matrices] if journal else []
    if not (journal and journal.is_whole and set(own) <= set(tables.values())):
        raise StaticsError(
            "The lines that built this structure cannot be run again: its tables have been changed in other ways.",
            "Begin with NEW and give them afresh. RECORD writes what you have typed to a deck that you can edit.",
        )
    for name in own:
        database.drop(name)
    database.hold(properties=())
    for text, used, _ in journal.entries:
        _run_entry(call, text, {name: value for name, value, follows in used if not follows})
    made, properties = (
        {key: database.matrices.get(name) for key, name in Draft(database).names.items()},
        database.hand.properties,
    )
    names = {key: name for key, name in Draft(database).names.items() if made[key]}
    database.restore(before)
    for name in own:
        database.drop(name)
    names = {key: name for key, name in names.items() if name not in database.matrices}
    entries = tuple(
        (
            text,
            tuple((name, _value(database, name) if follows else value, follows) for name, value, follows in used),
            typed,
        )
        for text, used, typed in journal.entries
    )
    variables = {name: database.get(name).stamp for _, used, _ in entries for name, _, follows in used if follows}
    for key, name in names.items():
        table = made[key]
        assert table
        old = before.matrices.get(name)
        sources = {
            each: stamp for each, stamp in variables.items() if key == "A" or not old or each in dict(old.sources)
        }
        database.put(name, replace(table, sources=tuple(sources.items()), lines=(AGAIN,)))
    database.hold(journal=Journal(entries, tuple({*journal.names, *names.values()}), True), properties=properties)
    tables = {key: name for key, name in tables.items() if name in database.matrices} | names
    for step, keys in steplines.TABLES.items():
        steplines.amend(database, draft.words, step, {key: tables[key] for key in keys if key in tables}, tables["A"])
    changed = [
        name for name in names.values() if name not in own or before.matrices[name].stamp != database.get(name).stamp
    ]
    now = listed(f"{name} = {figure(_value(database, name))}" for name in variables)
    call.say(
        f"The structure is built again{f' with {now}' * bool(now)}."
        + f" That changes {listed(changed)}." * bool(changed)
    )


def _run_entry(call: Call, text: str, pinned: dict[str, float]) -> None:
    database = call.database
    kept = {name: database.matrices.get(name) for name in pinned}
    for name, value in pinned.items():
        database.put(name, Matrix(np.array([[value]]), role="variable", stamp=stamp_of(np.array([[value]]))))
    database.hold(journal=None)
    nested.run(call, [text + " KEEP=1" * (text.upper().split()[0] == "NEW")], Console())
    for name, matrix in kept.items():
        database.put(name, matrix) if matrix else database.drop(name)
