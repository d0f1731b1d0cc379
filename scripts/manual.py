"""Run the manual's examples, fill in their output and redraw their pictures.

    python scripts/manual.py [page.md ...]

A page's blocks run in order, in one session. These mark it up:

    ```statics           commands, which must succeed
    ```statics refused   commands of which the last must be refused; its message is the output
    ```output            filled with the output of the last command above that draws nothing
    ```output from="Reaction" to="Largest"
                         filled with that block's lines from the first that begins so, to the next that begins so
    <img src="pictures/name.png" ...>
                         the next picture that the block above draws, unless one of the lists below has the name

A warning is a fault of the page unless an output block shows it.
"""

from __future__ import annotations

import io
import os
import re
import shlex
import sys
import tempfile
import textwrap
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from manual_figures import FIGURES
from PIL import Image

from statics.commands.framework.call import Stop
from statics.display.console import Console
from statics.display.plots.picture import Picture
from statics.display.tables import Table
from statics.errors import StaticsError
from statics.interpreter import Interpreter
from statics.language.sources import Source
from statics.language.text import split_lines

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"
PAGES = [ROOT / "README.md", *sorted(path for path in (ROOT / "docs").glob("*.md") if path.name != "reference.md")]
WIDTH, DPI, COLOURS = 100, 110, 128
# Pictures from the decks that are too long to print on a page: the deck, and which of its pictures, from 0.
DECK_PICTURES = {
    "rigid-frame-moments": ("XIE", 0),
    "rigid-frame-stresses": ("XIE", 2),
    "rigid-frame-energy": ("XIESTUDY", 0),
    "hanger-force": ("BORGES", 0),
    "deck-moment": ("BORGES", 1),
}
# Those that scripts/screenshots.py takes.
SCREENSHOTS = ("workbench", "workbench-drawing", "workbench-lorry")
PART = re.compile(
    r"^```(?P<kind>statics|output)(?P<options>[^\n]*)\n(?P<body>.*?)^```$"
    r'|<img src="(?:docs/)?pictures/(?P<picture>[\w-]+)\.png"',
    re.DOTALL | re.MULTILINE,
)


@dataclass
class Reply:
    """What one command printed and drew. Each of `lines` is a paragraph or a row of a table, laid out."""

    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)


class Recorder(Console):
    draws, width = True, WIDTH

    def __init__(self) -> None:
        self.replies: list[Reply] = []

    def echo(self, line: str) -> None:
        self.replies.append(Reply())

    def announce(self, line: str) -> None:
        self.show(f"> {line}")

    def say(self, text: str) -> None:
        self.replies[-1].lines += [textwrap.fill(line, WIDTH, break_on_hyphens=False) for line in text.split("\n")]

    def show(self, text: str) -> None:
        self.replies[-1].lines += [line.rstrip() for line in text.split("\n")]

    def warn(self, text: str, place: str = "") -> None:
        self.say(f"Warning: {text}")
        self.replies[-1].warnings.append(self.replies[-1].lines[-1])

    def table(self, table: Table) -> None:
        self.say(table.title)
        self.show("\n".join(table.grid(WIDTH)))
        for note in table.notes:
            self.say(note)

    def picture(self, picture: Picture, stem: str, is_fresh: bool) -> None:
        self.replies[-1].pictures.append(picture)


class Reader:
    """Someone who types a page's blocks in order."""

    def __init__(self) -> None:
        self.console = Recorder()
        self.interpreter = Interpreter(self.console)

    def run(self, name: str, block: str, is_refused: bool = False) -> list[Reply]:
        self.console.replies = []
        source = Source(name, split_lines(block))
        try:
            with suppress(Stop):
                self.interpreter.run(source)
        except StaticsError as error:
            if not is_refused or source.next():
                raise
            self.console.say(f"{error.cause}\n{error.advice}")
        else:
            if is_refused:
                raise ValueError(f"{name}: the last command was not refused.")
        return self.console.replies


@dataclass
class Page:
    text: str  # with its output blocks filled in
    pictures: dict[str, Picture]
    unshown_warnings: list[str]


def excerpt(replies: list[Reply], options: str) -> str:
    """Return the lines that an output block asks for."""
    marks = dict(option.split("=", 1) for option in shlex.split(options))

    def place(key: str) -> int:
        for number, line in enumerate(lines):
            if line.lstrip().startswith(marks[key]):
                return number
        raise ValueError(f"No line begins with {marks[key]!r} in:\n" + "\n".join(lines))

    if "from" in marks:
        lines = [line for reply in replies for line in reply.lines]
        lines = lines[place("from") :]
    else:
        lines = [reply for reply in replies if not reply.pictures or reply is replies[0]][-1].lines
    if "to" in marks:
        lines = lines[: place("to") + 1]
    return "\n".join(lines).strip("\n") + "\n"


def run_page(path: Path) -> Page:
    """Run a page. Any file that its commands write goes to the working folder."""
    text, reader = path.read_text(encoding="utf-8"), Reader()
    replies: list[Reply] = []
    drawn: list[Picture] = []
    warnings: list[str] = []
    pictures: dict[str, Picture] = {}

    def filled(part: re.Match[str]) -> str:
        nonlocal replies, drawn
        line = text.count("\n", 0, part.start()) + 1
        where = f"{path.name}, block at line {line}"
        if part["kind"] == "statics":
            replies = reader.run(where, part["body"], part["options"].strip() == "refused")
            drawn = [picture for reply in replies for picture in reply.pictures]
            warnings.extend(warning for reply in replies for warning in reply.warnings)
        elif part["kind"] == "output":
            return f"```output{part['options']}\n{excerpt(replies, part['options'])}```"
        elif part["picture"] not in (*FIGURES, *DECK_PICTURES, *SCREENSHOTS):
            if not drawn:
                raise ValueError(f"{where}: the block above draws no picture for {part['picture']}.")
            pictures[part["picture"]] = drawn.pop(0)
        return part[0]

    new = PART.sub(filled, text)
    return Page(new, pictures, [warning for warning in warnings if warning not in new])


def deck_picture(name: str) -> Picture:
    deck, number = DECK_PICTURES[name]
    return [picture for reply in Reader().run(deck, f"SUBMIT {deck}") for picture in reply.pictures][number]


def save(picture: Picture, name: str) -> None:
    with Image.open(io.BytesIO(picture.rendered("png", DPI))) as image:
        image.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


def picture_names(text: str) -> list[str]:
    return [part["picture"] for part in PART.finditer(text) if part["picture"]]


def update(path: Path) -> None:
    page = run_page(path)
    path.write_text(page.text, encoding="utf-8", newline="\n")
    for name in picture_names(page.text):
        if name not in SCREENSHOTS:
            save(page.pictures.get(name) or FIGURES.get(name) or deck_picture(name), name)
    for warning in page.unshown_warnings:
        print(f"{path.name}: {warning}", file=sys.stderr)


def main() -> None:
    names = {Path(argument).name for argument in sys.argv[1:]}
    if unknown := names - {path.name for path in PAGES}:
        sys.exit(f"The manual has no page {', '.join(sorted(unknown))}.")
    for path in PAGES:
        if path.name in names or not names:
            with tempfile.TemporaryDirectory() as folder:
                os.chdir(folder)
                try:
                    update(path)
                finally:
                    os.chdir(ROOT)


if __name__ == "__main__":
    main()
