"""HELP."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DECKS
from statics.commands.framework.registry import command


@command(
    "HELP words?...",
    DECKS,
    "Show where to begin, explain one command or topic, or search for any words. HELP COMMANDS lists them all.",
    details="A search takes a textbook's term, a question, a key's name, or a key with its value. The first result is "
    "the best, and says what to type. For a method that statics does not have, it names the nearest.",
    aliases=("?",),
    any_key=True,
    terms={"": "manual, documentation, search, user guide"},
    example="HELP GRIDEQ\nHELP SIGNS\nHELP UDL\nHELP how do I add a spring\nHELP RULE=SRSS",
)
def show_help(call: Call) -> None:
    from statics.help import answers, pages

    keys = [f"{key}={','.join(parts)}" for key, parts in call.keys.items()]
    words, width = " ".join([*call.names, *keys]), min(call.workspace.console.width - 1, 100)
    if words.upper() in ("", "COMMANDS", "TOPICS", "ALL"):
        return call.show((pages.overview if words else pages.first_page)(width))
    call.show(answers.answer(words, width))
