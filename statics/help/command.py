"""HELP."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DECKS
from statics.commands.framework.registry import COMMANDS, command
from statics.errors import StaticsError, did_you_mean, shortened


@command(
    "HELP words?...",
    DECKS,
    "Show where to begin, explain one command or topic, or search for any words. HELP COMMANDS lists them all.",
    aliases=("?",),
    example="HELP GRIDEQ\nHELP SIGNS\nHELP sloping roller",
)
def show_help(call: Call) -> None:
    from statics.help import pages
    from statics.help.topics import TOPICS

    word, width = " ".join(call.names).upper(), min(call.workspace.console.width - 1, 100)
    if word in ("", "COMMANDS", "TOPICS", "ALL"):
        return call.show((pages.overview if word else pages.first_page)(width))
    # A plural serves for a singular, and the other way about. HELP NEW BEAM is HELP NEW.
    first = word.partition(" ")[0]
    takes_rest = first in COMMANDS and any(word[len(first) + 1 :] in each for each in COMMANDS[first].offers.values())
    forms = (word, f"{word}S", word.removesuffix("S"), first if takes_rest else "")
    word = next((form for form in forms if form in COMMANDS or form in TOPICS), word)
    if word not in COMMANDS and word not in TOPICS:
        return _search(call, word, [*COMMANDS, *TOPICS], width)
    parts = [pages.command_page(COMMANDS[word], width)] if word in COMMANDS else []
    parts += [pages.wrapped(TOPICS[word], width)] if word in TOPICS else []
    if word in ("FRAME", "TRUSS"):
        parts.append(
            f"For the analysis of a whole {word.lower()}, see HELP {'FRAMES' if word == 'FRAME' else 'TRUSSES'}."
        )
    call.show("\n\n".join(parts))


def _search(call: Call, words: str, names: list[str], width: int) -> None:
    from statics.help import pages, search

    found = search.search(words)
    if not found:
        raise StaticsError(
            f"There is no command or topic {shortened(words)}, and no page speaks of it.",
            did_you_mean(words, names) + "Try other words, or fewer. HELP COMMANDS lists the commands and topics.",
        )
    column = max(len(page.line) for page in found)
    lines = [f"  {page.line:<{column}}  {page.summary}" for page in found]
    call.show(pages.wrapped("\n".join([f"These speak of {words.lower()}:", *lines]), width))
