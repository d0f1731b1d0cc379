"""A command is declared once. Parsing, HELP, completion and the reference page all read that declaration."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from statics.errors import StaticsError, did_you_mean, shortened
from statics.language.lines import Word
from statics.language.signature import Key, Signature, Slot
from statics.language.values import NUMBER

if TYPE_CHECKING:
    from statics.commands.call import Call

Handler = Callable[["Call"], None]

DATABASE, DECKS, ANALYSIS, RESULTS = "The database", "Decks and help", "Analysis", "Results and load cases"
MATRICES, WORKING, STUDIES = "Matrix commands", "Showing the working", "Studies"
GROUPS = (DATABASE, DECKS, ANALYSIS, RESULTS, MATRICES, WORKING, STUDIES)


class Command(NamedTuple):
    signature: Signature
    handler: Handler
    group: str
    summary: str
    details: str
    example: str
    aliases: tuple[str, ...]
    family: str  # for the commands that each family has its own name for
    nests: bool  # it runs other commands, whose work stands even if a later one fails
    reads_rows: bool
    is_undoable: bool

    @property
    def name(self) -> str:
        return self.signature.name


COMMANDS: dict[str, Command] = {}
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
            signature, handler, group, summary, details, example, aliases, family, nests, reads_rows, is_undoable
        )
        COMMANDS.update(dict.fromkeys((name, *aliases), declared))
        return handler

    return register


def declared() -> list[Command]:
    """Return each command once, without its other names."""
    return [COMMANDS[name] for name in _ORDER]


def find_command(word: Word) -> Command:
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
    raise StaticsError(
        f"There is no command {shortened(name)}.", did_you_mean(name, COMMANDS) + "HELP lists the commands."
    )
