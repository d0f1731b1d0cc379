"""HELP."""

from __future__ import annotations

from statics.commands.core.call import Call
from statics.commands.core.declaration import DECKS
from statics.commands.core.registry import COMMANDS, command
from statics.errors import StaticsError, did_you_mean, shortened


@command(
    "HELP topic?",
    DECKS,
    "List the commands, or explain one command or topic.",
    aliases=("?",),
    example="HELP GRIDEQ\nHELP SIGNS",
)
def show_help(call: Call) -> None:
    from statics.commands.core.advice import pages
    from statics.commands.core.advice.topics import TOPICS

    word, width = call.names[0].upper(), min(call.workspace.console.width - 1, 100)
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
