"""HELP."""

from __future__ import annotations

from statics.commands.call import Call
from statics.commands.registry import COMMANDS, DECKS, command
from statics.errors import StaticsError, did_you_mean, shortened


@command(
    "HELP topic?",
    DECKS,
    "List the commands, or explain one command or topic.",
    aliases=("?",),
    example="HELP GRIDEQ\nHELP SIGNS",
)
def show_help(call: Call) -> None:
    from statics.commands import pages
    from statics.commands.topics import TOPICS

    word, width = call.names[0].upper(), min(call.interpreter.console.width - 1, 100)
    word = {"GRID": "GRIDS", "BEAM": "BEAMS", "DECK": "DECKS", "SIGN": "SIGNS"}.get(word, word)
    if word and word not in COMMANDS and word not in TOPICS:
        raise StaticsError(
            f"There is no command or topic {shortened(word)}.",
            did_you_mean(word, [*COMMANDS, *TOPICS]) + "HELP lists them.",
        )
    parts = [pages.command_page(COMMANDS[word], width)] if word in COMMANDS else []
    parts += [pages.wrapped(TOPICS[word], width)] if word in TOPICS else []
    if word in ("FRAME", "TRUSS"):
        parts.append(
            f"For the analysis of a whole {word.lower()}, see HELP {'FRAMES' if word == 'FRAME' else 'TRUSSES'}."
        )
    call.show("\n\n".join(parts) or pages.overview(width))
