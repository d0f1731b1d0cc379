"""The decks that the page's editor opens, runs and saves."""

from __future__ import annotations

import os
import zlib
from contextlib import suppress
from pathlib import Path

from statics import files, limits
from statics.commands.decks.submit import DECK_KINDS
from statics.commands.shared.reading.deck_files import deck_text
from statics.errors import StaticsError, listed
from statics.language import decks
from statics.language.lines import first_word
from statics.language.sources import Source
from statics.language.text import split_lines
from statics.web.messages import Message

MOST_FILES = 500


def listing() -> Message:
    """Return the decks in the working folder, and the examples."""
    names: list[str] = []
    with suppress(OSError):
        names = sorted(name for name in os.listdir() if name.lower().endswith(DECK_KINDS) and files.is_file(Path(name)))
    examples = [
        {"label": label, "title": decks.title(file, index)}
        for file in decks.shipped()
        for label, index in decks.labels(file.lines).items()
    ]
    return {"files": names[:MOST_FILES], "examples": examples}


def opened(name: str) -> Message:
    """Return a file's text, and a stamp that will tell whether the file has changed since."""
    path = Path(name)
    files.require_file(path)
    if path.stat().st_size > limits.REQUEST_BYTES // 2:
        raise StaticsError(f"{name} is too large to edit here.", f"Use a text editor, and run it with SUBMIT F={name}.")
    return {"name": name, "text": "\n".join(decks.open_file(path).lines), "stamp": _stamp(path)}


def example(label: str) -> Message:
    deck = next(filter(None, (decks.at_label(file, label) for file in decks.shipped())))
    return {"name": f"{label.lower()}.dat", "text": "\n".join(deck_text(deck)) + "\n", "stamp": ""}


def save(name: str, text: str, stamp: str) -> Message:
    """A file is replaced only by someone who knows its stamp: who has opened it as it is, or has been told of it."""
    path = Path(name.strip())
    # As with RECORD, the page must not be able to write a program.
    if path.suffix.lower() not in DECK_KINDS:
        raise StaticsError(f"{name} is no name for a deck.", f"End it with {listed(DECK_KINDS, last='or')}.")
    if files.is_file(path) and (own := _stamp(path)) != stamp:
        return {"isSaved": False, "stamp": own}
    files.write_text(path, text if text.endswith("\n") else text + "\n")
    return {"isSaved": True, "stamp": _stamp(path)}


def as_source(name: str, text: str, line: int) -> Source:
    """Return the deck of an editor's text in which a line stands, counting from 0."""
    name = name.strip() or "the editor"
    file = Source(name, split_lines(text), Path(name).absolute())
    later = [label for label, index in decks.labels(file.lines).items() if index <= line]
    is_first = not any(first_word(each) == "RETURN" for each in file.lines[:line])
    return file if is_first or not later else decks.require_label(file, later[-1])


def _stamp(path: Path) -> str:
    return f"{zlib.crc32(files.read_bytes(path)):08x}"
