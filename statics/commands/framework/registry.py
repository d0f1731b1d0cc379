"""A command is declared once. Parsing, HELP, completion and the reference page all read that declaration."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import Command
from statics.commands.framework.likely_meaning import FOR_UNKNOWN, modelling_advice, term_advice
from statics.database.store import Database
from statics.errors import StaticsError, did_you_mean, listed, shortened
from statics.importing import uncollected
from statics.language.lines import Word
from statics.language.signature import Key, Signature, Slot
from statics.language.values import NUMBER
from statics.model.families import FAMILY_COMMANDS

Handler = Callable[[Call], None]


# The handlers' modules, in the order of HELP and the reference. Importing one registers its commands.
SUBJECTS = {
    "commands.database": "loadr print list edit export resume",
    "commands.decks": "submit",
    "help": "command",
    "commands.steps": "gridex grideq gridld grmstf grgstf grdfrc",
    "commands.modelling": "new node member hinge supports force case property mass remove analyse model units merge",
    "commands.results": "diagrm combine freebd energy report",
    "commands.matrices": "algebra solve blocks assembly",
    "commands.methods": "mechan transf momdis unitld formula joints equation",
    "commands.moving_loads": "influence influ train",
    "commands.stability": "buckle",
    "commands.plasticity": "collapse pushover",
    "commands.dynamics": "storeys modes timehist harmonic records spectr plthis",
    "commands.sections": "section steel material secprop stress stressat mohr util size",
    "commands.studies": "sweep optimise cable",
    "commands.pictures": "plot pltgrd pltmod pltxy style view",
    "exercises.commands": "exercise ask sheets mark quiz",
}
_MODULES = {name: f"statics.{folder}.{name}" for folder, names in SUBJECTS.items() for name in names.split()}


# Much-used commands that no module is named after. This only saves time.
_HOMES = {"ZERO": "algebra", "MULT": "algebra", "INVERT": "solve", "PEAKS": "diagrm"}


def _likely_module(name: str) -> str:
    """Most modules are named after a command, and those that serve every family after the grid's."""
    steps = (step for commands in FAMILY_COMMANDS.values() for step, own in commands.by_step.items() if own == name)
    return _MODULES.get(_HOMES.get(name) or FAMILY_COMMANDS["grid"].by_step.get(next(steps, ""), name).lower(), "")


class _Commands(Mapping[str, Command]):
    """Every command, by each of its names. Modules are imported only until the one that is asked for is found."""

    def __init__(self) -> None:
        self.known: dict[str, Command] = {}
        self.waiting = list(_MODULES.values())
        self.lock = threading.RLock()

    def _load(self, wanted: str = "") -> dict[str, Command]:
        while self.waiting and wanted not in self.known:
            with self.lock, uncollected():
                likely = _likely_module(wanted)
                for module in [likely] if likely in self.waiting else self.waiting[:1]:
                    import_module(module)
                    self.waiting.remove(module)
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
    terms: Mapping[str, str] | None = None,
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
            signature,
            group,
            summary,
            details,
            example,
            aliases,
            family,
            nests,
            reads_rows,
            is_undoable,
            offers or {},
            terms or {},
        )
        COMMANDS.known.update(dict.fromkeys((name, *aliases), declared))
        HANDLERS[name] = handler
        return handler

    return register


def declared() -> list[Command]:
    """Return each command once, without its other names."""
    modules, entries = list(_MODULES.values()), {entry.name: entry for entry in COMMANDS.values()}
    return [entries[name] for name in sorted(_ORDER, key=lambda name: modules.index(HANDLERS[name].__module__))]


def find_command(word: Word, database: Database, is_alone: bool) -> Command:
    """Return a line's command. `is_alone` tells that it is a deck's line of one word, which may be meant as a label."""
    name = word.text.upper()
    if word.key:
        raise StaticsError(f"{word.key}= stands where a command should.", _for_bare_key(word))
    if name in COMMANDS:
        return COMMANDS[name]
    if NUMBER.fullmatch(word.parts[0].partition(";")[0]):
        raise StaticsError(
            "This looks like a row of data, but no LOADR is waiting for one.",
            "If the matrix above has more rows, raise its R=.",
        )
    as_label = "If it is a label, put RETURN on the line above it. " if is_alone else ""
    if database.find(name):
        guess = f"PRINT {name} shows that matrix. "
    elif name in FOR_UNKNOWN:
        guess = FOR_UNKNOWN[name]
    elif for_term := term_advice(name, declared()):
        guess = for_term + as_label
    else:
        guess = did_you_mean(name, COMMANDS) or as_label
    raise StaticsError(
        f"There is no command {shortened(name)}.", guess + "HELP COMMANDS lists them, and HELP word searches."
    )


def _for_bare_key(word: Word) -> str:
    owners = [entry.name for entry in declared() if word.key in entry.signature.keys]
    variable = f"For a variable, write SET {word.key}={shortened(word.text)}. " if len(word.parts) == 1 else ""
    if not owners:
        return variable or "HELP COMMANDS lists the commands."
    hinge = modelling_advice("FRAMEQ", [word])
    return f"{hinge}{variable}As a key, it goes on the same line as its command: {listed(owners, 4, last='or')}."
