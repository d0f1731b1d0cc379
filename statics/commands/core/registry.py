"""A command is declared once. Parsing, HELP, completion and the reference page all read that declaration."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from statics.commands.core.call import Call
from statics.commands.core.declaration import (
    Command,
)
from statics.database.store import Database
from statics.errors import StaticsError, did_you_mean, shortened
from statics.language.lines import Word
from statics.language.signature import Key, Signature, Slot
from statics.language.values import NUMBER

Handler = Callable[[Call], None]


COMMANDS: dict[str, Command] = {}
HANDLERS: dict[str, Handler] = {}
_ORDER: list[str] = []
_EXPECTED = {
    **dict.fromkeys(("PLOT", "DRAW"), "PLTGRD, PLTBEM, PLTTRS and PLTFRM draw a structure and its results. "),
    **dict.fromkeys(("CLEAR", "NEW", "RESET"), "START empties the database. "),
    **dict.fromkeys(("RUN", "OPEN"), "SUBMIT runs a deck, and RESUME opens a saved database. "),
}


def command(
    usage: str,
    group: str,
    summary: str,
    *,
    example: str,
    details: str = "",
    keys: Mapping[str, Key] | None = None,
    aliases: tuple[str, ...] = (),
    family: str = "",
    spare: int = 0,
    any_key: bool = False,
    nests: bool = False,
    reads_rows: bool = False,
    is_undoable: bool = True,
) -> Callable[[Handler], Handler]:
    """Register a handler. `Slot` explains the usage line. The example must run in an empty session."""
    name, *slots = usage.split()
    # Stacked decorators are applied from the bottom up, but are listed as they were written.
    _ORDER.append(name)

    def register(handler: Handler) -> Handler:
        signature = Signature(name, tuple(map(Slot.parse, slots)), keys or {}, spare, any_key)
        declared = Command(signature, group, summary, details, example, aliases, family, nests, reads_rows, is_undoable)
        COMMANDS.update(dict.fromkeys((name, *aliases), declared))
        HANDLERS[name] = handler
        return handler

    return register


def declared() -> list[Command]:
    """Return each command once, without its other names."""
    return [COMMANDS[name] for name in _ORDER]


def find_command(word: Word, database: Database, is_alone: bool) -> Command:
    """Return a line's command. `is_alone` tells that it is a deck's line of one word, which may be meant as a label."""
    name = word.text.upper()
    if word.key:
        raise StaticsError(
            f"{word.key}= stands where a command should.", f"For a variable, write SET {word.key}={shortened(name)}."
        )
    if name in COMMANDS:
        return COMMANDS[name]
    if NUMBER.fullmatch(word.parts[0].partition(";")[0]):
        raise StaticsError(
            "This looks like a row of data, but no LOADR is waiting for one.",
            "If the matrix above has more rows, raise its R=.",
        )
    guess = (
        f"PRINT {name} shows that matrix. "
        if database.find(name)
        else _EXPECTED.get(name) or did_you_mean(name, COMMANDS)
    )
    guess = guess or "If it is a label, put RETURN on the line above it. " * is_alone
    raise StaticsError(f"There is no command {shortened(name)}.", guess + "HELP lists the commands.")
