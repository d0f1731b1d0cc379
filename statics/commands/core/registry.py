"""A command is declared once. Parsing, HELP, completion and the reference page all read that declaration."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module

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


# The handlers' modules, in the order of HELP and the reference. Importing one registers its commands.
CHAPTERS = {
    "database": "loadr print list edit export resume",
    "decks": "submit help",
    "analysis": "gridex grideq gridld grmstf grgstf grdfrc pltgrd merge",
    "words": "new geometry supports force property remove analyse plot model units",
    "results": "diagrm combine",
    "matrices": "algebra solve blocks assembly",
    "working": "freebd mechan transf influ report",
    "studies": "section energy sweep optimise pltxy cable",
}


class _Commands(Mapping[str, Command]):
    """Every command, by each of its names. Modules are imported only as far as the one that is asked for."""

    def __init__(self) -> None:
        self.known: dict[str, Command] = {}
        self.waiting = [
            f"statics.commands.{folder}.{name}" for folder, names in CHAPTERS.items() for name in names.split()
        ]

    def _load(self, wanted: str | None = None) -> dict[str, Command]:
        while self.waiting and wanted not in self.known:
            # Imports make many objects and no garbage, so collecting meanwhile is time lost.
            collects = gc.isenabled()
            gc.disable()
            try:
                import_module(self.waiting[0])
            finally:
                if collects:
                    gc.enable()
            del self.waiting[0]
        return self.known

    def __getitem__(self, name: str) -> Command:
        return self._load(name)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._load())

    def __len__(self) -> int:
        return len(self._load())


COMMANDS = _Commands()
HANDLERS: dict[str, Handler] = {}
_ORDER: list[str] = []
_EXPECTED = {
    **dict.fromkeys(("DRAW", "DIAGRAM"), "PLOT draws the structure and its results. "),
    **dict.fromkeys(("CLEAR", "RESET"), "NEW begins a structure, and START empties the database. "),
    **dict.fromkeys(("RUN", "OPEN"), "ANALYSE solves the structure, SUBMIT runs a deck, and RESUME opens saved work. "),
    **dict.fromkeys(
        ("EDIT", "CHANGE"), "MODIFY A R=2 C=1 V=5 changes a term. To change a NODE or a MEMBER, give it again. "
    ),
    **dict.fromkeys(("ELEMENT", "BAR"), "MEMBER adds a member. "),
    **dict.fromkeys(("JOINT", "POINT"), "NODE adds a node, and FORCE a load. "),
    **dict.fromkeys(("UDL", "LOADS", "WEIGHT"), "FORCE adds a load, as in FORCE MEMBER=1 WY=-10. "),
    **dict.fromkeys(("FIX", "FIXED", "PIN", "ROLLER"), "SUPPORT adds a support, as in SUPPORT 1 PIN. "),
    **dict.fromkeys(("BEAM", "GRID"), "NEW BEAM or NEW GRID begins one. "),
    **dict.fromkeys(
        ("RESULTS", "REACTIONS", "CALCULATE", "GO"), "ANALYSE solves the structure, and gives its answers. "
    ),
    **dict.fromkeys(("MATERIAL", "EI"), "PROPERTY gives the members their section and modulus. "),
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
    offers: Mapping[str, tuple[str, ...]] | None = None,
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
        declared = Command(
            signature, group, summary, details, example, aliases, family, nests, reads_rows, is_undoable, offers or {}
        )
        COMMANDS.known.update(dict.fromkeys((name, *aliases), declared))
        HANDLERS[name] = handler
        return handler

    return register


def declared() -> list[Command]:
    """Return each command once, without its other names."""
    return sorted(
        {entry.name: entry for entry in COMMANDS.values()}.values(), key=lambda entry: _ORDER.index(entry.name)
    )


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
