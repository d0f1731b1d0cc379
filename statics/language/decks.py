"""Deck files: the labels in them, and the search for a deck by its label."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from statics import files
from statics.errors import StaticsError, did_you_mean, listed
from statics.language.lines import first_word, without_comment
from statics.language.sources import Source
from statics.language.text import decode, plain, split_lines

# The commands that can never be labels. The set is closed, so that a new command cannot break a deck that has
# its name as a label.
RESERVED = frozenset(
    """LOADR LOAD LOADI PRINT P LIST SET MODIFY DELETE START UNDO EXPORT RESUME SAVE SUBMIT RETURN DECKS SHOW HELP
    STOP QUIT EXIT GRIDEX BEAMEX TRUSEX FRAMEX GRIDEQ BEAMEQ TRUSEQ FRAMEQ GRIDLD BEAMLD TRUSLD FRAMLD GRMSTF BMMSTF
    TRMSTF FRMSTF GRGSTF BMGSTF TRGSTF FRGSTF GRDFRC BEMFRC TRSFRC FRMFRC PLTGRD PLTBEM PLTTRS PLTFRM ZERO DUP TRAN ADD
    SUB SCALE MULT TMULT TTMULT INVERT SOLVE PSOLVE DUPSM STOSM DUPDG STODG FRAME TRUSS ADDK MEMFRC DIAGRM FLEX TRANSF
    INFLU ENERGY CABLE""".split()
)
# These do something with no arguments, so at the start of a deck they may be meant as commands.
BARE = frozenset("CHECK MERGE ANALYSE ANALYZE REDO PLOT MODEL LIVE UNITS SPACEQ SPACLD SPMSTF SPGSTF SPCFRC".split())
# So do these, but a file may have had one as its label since before they did.
UNNAMED = frozenset(
    "BUCKLE COLLAPSE MODES MOMDIS SLOPEDEF JOINTS PEAKS ENVELOPE STRESS REACTIONS DEFLECTIONS HISTORY".split()
)


def is_meant_as_command(word: str, source: Source) -> bool:
    """Tell whether a deck's first word, which could be its label, is rather a command on the current work."""
    has_decks = source.path is not None and any(first_word(line) == "RETURN" for line in source.lines)
    return word == "CHECK" or (word in BARE and not has_decks) or (word in UNNAMED and source.path is None)


def label_of(line: str) -> str:
    """Return the label that this line would be, if it stood where a label may."""
    word = first_word(line)
    alone = len(plain(without_comment(line)).split()) == 1
    return word if alone and word not in RESERVED and "=" not in word else ""


def labels(lines: list[str]) -> dict[str, int]:
    """Return the index of each label's line."""
    found: dict[str, int] = {}
    expected = True
    for index, line in enumerate(lines):
        if (expected or not line[:1].isdigit()) and (word := first_word(line)):
            if expected and (label := label_of(line)):
                found.setdefault(label, index)
            expected = word == "RETURN"
    return found


def open_file(path: Path, name: str = "") -> Source:
    name = name or str(path)
    return Source(name, split_lines(decode(files.read_bytes(path), name)), path.absolute())


def at_label(file: Source, label: str) -> Source | None:
    index = labels(file.lines).get(label.upper())
    if index is None:
        return None
    deck = Source(file.name, file.lines, file.path, index + 1)
    deck.label = label.upper()
    return deck


def require_label(file: Source, label: str) -> Source:
    if deck := at_label(file, label):
        return deck
    known = labels(file.lines)
    has = f"Its decks are {listed(known, 20)}." if known else "It has no labels: leave the label out to run it."
    raise StaticsError(f"{file.name} has no deck {label.upper()}.", did_you_mean(label, known) + has)


@lru_cache(maxsize=1)
def shipped() -> tuple[Source, ...]:
    package = Path(__file__).parent.parent
    folder = package / "datn" if (package / "datn").is_dir() else package.parent / "datn"
    order = (
        "HOMEWORK",
        "SLIDERS",
        "DATN",
        "BEAMS",
        "TRUSSES",
        "FRAMES",
        "BUILT",
        "SECOND",
        "SECTIONS",
        "DYNAMICS",
        "WORKING",
        "BRIDGES",
        "PRACTICE",
    )
    return tuple(open_file(folder / f"{name}.DAT", f"{name}.DAT") for name in order)


def local() -> list[Source]:
    """Return DATN.DAT of the working folder, in whatever letter case."""
    try:
        names = sorted(name for name in os.listdir() if name.upper() == "DATN.DAT")
    except OSError:
        return []
    return [open_file(Path(name)) for name in names if files.is_file(Path(name))]


def libraries(running: list[Source]) -> Iterator[Source]:
    """Yield the files in which a label is sought, in order."""
    yield from reversed(running)
    yield from local()
    yield from shipped()


def find(word: str, running: list[Source], path: Path) -> Source:
    """Return the deck with this label, or else the first deck of the file at `path`."""
    for file in libraries(running):
        if deck := at_label(file, word):
            return deck
    if os.path.exists(path) or any(mark in word for mark in "./\\"):
        return open_file(path)
    for file in running:
        file.read_ahead()
        if deck := at_label(file, word):
            return deck
    known = [label for file in libraries(running) for label in labels(file.lines)]
    raise StaticsError(
        f"There is no deck or file called {word}.", did_you_mean(word, known) + "DECKS lists the examples."
    )


def body(deck: Source) -> list[str]:
    """Return a deck's lines, up to its RETURN."""
    lines = deck.lines[deck.position :]
    end = next((index for index, line in enumerate(lines) if first_word(line) == "RETURN"), len(lines))
    return lines[:end]


def title(file: Source, index: int) -> str:
    """Return the comment on the line after a label."""
    line = file.lines[index + 1].strip() if index + 1 < len(file.lines) else ""
    return "" if first_word(line) else line[1:].strip()
