"""Finding the deck that a command names, and its text."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.registry import COMMANDS
from statics.language import decks
from statics.language.lines import first_word, without_comment
from statics.language.signature import Key
from statics.language.sources import Source

DECK_FILE = Key("file", "the file that holds the deck")


def named_deck(call: Call, word: str, file: str | None) -> Source:
    """Find a deck by its label, its file, or both."""
    if file:
        opened = decks.open_file(call.input_path(file))
        return decks.require_label(opened, word) if word else opened
    if not word:
        raise call.command.signature.refusal(
            f"{call.command.name} needs a label or a file.", "DECKS lists the examples. "
        )
    return decks.find(word, call.workspace.running, call.input_path(word))


def deck_text(deck: Source, label: str = "") -> list[str]:
    """Return a deck, followed by the decks of its own file that it runs, each with its label and RETURN."""
    lines: list[str] = []
    waiting, seen = [(label or deck.label, deck)], {deck.label}
    while waiting:
        name, source = waiting.pop(0)
        body = decks.body(source)
        lines += [*([name] if name else []), *body, "RETURN", ""]
        for line in body:
            entry = COMMANDS.get(first_word(line))
            slots = [slot.name for slot in entry.signature.slots] if entry else []
            words = [word for word in without_comment(line).upper().split()[1:] if "=" not in word]
            called = dict(zip(slots, words)).get("label", "")
            if called not in seen and (inner := decks.at_label(deck, called)):
                seen.add(called)
                waiting.append((called, inner))
    return lines[:-1]
