"""Where lines come from: a deck held in memory, or a pipe that delivers them one by one."""

from __future__ import annotations

import io
from pathlib import Path
from typing import NamedTuple

from statics import limits
from statics.errors import StaticsError
from statics.language.lines import first_word, without_comment
from statics.language.text import decode, plain, split_lines, wide_encoding


class Line(NamedTuple):
    text: str  # with its continuations joined on and its comment taken off; empty for a blank or comment line
    typed: str
    number: int


class RowHint(NamedTuple):
    """What a prompt can tell someone who is typing data rows."""

    position: str
    meaning: str


class Source:
    """The lines of one file or text, and the place reached in them."""

    echoes = True

    def __init__(self, name: str, lines: list[str], path: Path | None = None, position: int = 0) -> None:
        self.name, self.lines, self.path, self.position = name, lines, path, position
        self.label = ""

    def more(self, hint: RowHint | None) -> bool:
        """Add to the lines, if there are more to come."""
        return False

    def ask_again(self, error: StaticsError, hint: RowHint) -> bool:
        """Show why a row was refused and take another in its place, if someone is there to type one."""
        return False

    def read_ahead(self) -> None:
        """Wait for all the lines that are still to come."""

    def place(self, number: int) -> str:
        return f"{self.name}:{number}"

    def next(self, hint: RowHint | None = None) -> Line | None:
        parts: list[str] = []
        first = self.position
        while self.position < len(self.lines) or self.more(RowHint("", "") if parts else hint):
            typed = self.lines[self.position]
            self.position += 1
            if len(typed) + sum(map(len, parts[-1:])) > limits.LINE_LENGTH:
                advice = "Put each row of a matrix on a line of its own."
                raise StaticsError(f"A line is longer than the limit of {limits.LINE_LENGTH:,} characters.", advice).at(
                    self.place(self.position)
                )
            text = without_comment(typed).strip() if parts or first_word(typed) else ""
            if not plain(text[-8:]).rstrip().endswith("\\"):
                parts.append(text)
                break
            parts.append(text[: text.rindex("\\")])
        if not parts:
            return None
        return Line(" ".join(parts).strip(), "\n".join(self.lines[first : self.position]), first + 1)


class Pipe(Source):
    """Standard input. Each command runs as soon as its line arrives."""

    def __init__(self, stream: io.BufferedIOBase) -> None:
        super().__init__("<stdin>", [])
        self.stream = stream
        self.pending = b""
        self.is_open = True
        self.after_return = False

    def more(self, hint: RowHint | None) -> bool:
        before = len(self.lines)
        while self.is_open and len(self.lines) == before:
            chunk = self.stream.read1(1 << 20)
            data = self.pending + chunk
            if self.after_return and data.startswith(b"\n"):
                data = data[1:]
            if not self.lines and wide_encoding(data):
                data, chunk = data + self.stream.read(limits.FILE_BYTES), b""
            self.is_open = bool(chunk) and b"\x1a" not in data and len(data) <= 4 * limits.LINE_LENGTH
            end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1 if self.is_open else len(data)
            self.pending, self.after_return = data[end:], data.endswith(b"\r")
            if end:
                self.lines += split_lines(decode(data[:end], "Standard input"))
        return len(self.lines) > before

    def read_ahead(self) -> None:
        while self.more(None):
            pass
