"""One line: its comment, its words and its keys."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from statics.errors import StaticsError, shortened
from statics.language.text import plain

_DOUBLE, _SINGLE = '"\u201c\u201d\u201e', "'\u2018\u2019"
_QUOTED = f"(?<![^\\s=,])(?:[{_DOUBLE}]([^{_DOUBLE}]*)[{_DOUBLE}]|[{_SINGLE}]([^{_SINGLE}]*)[{_SINGLE}])"
_QUOTED_OR_COMMENT = re.compile(f"{_QUOTED}|([#!])")
_HELD = re.compile("\0([0-9]+)\0")
NAME = re.compile(r"[^\W\d]\w*")


class Word(NamedTuple):
    key: str  # empty for a word with no `=`
    parts: tuple[str, ...]  # what stands between its commas, unquoted

    @property
    def text(self) -> str:
        return ",".join(self.parts)


def without_comment(line: str) -> str:
    for match in _QUOTED_OR_COMMENT.finditer(line) if "#" in line or "!" in line else ():
        if match[3]:
            return line[: match.start()]
    return line


def glued_comment(line: str) -> str:
    """Return the first word of a line's comment, if no space parts it from what comes before."""
    line = line.rpartition("\n")[2]
    before = without_comment(line)
    is_glued = before != line and before and not before[-1].isspace() and before[-1] not in _DOUBLE + _SINGLE
    return line[len(before) :].split()[0] if is_glued else ""


def first_word(line: str) -> str:
    """Return a line's first word in capitals, or nothing if it is blank or a comment."""
    words = plain(line[:500]).partition("#")[0].partition("!")[0].split(None, 1) or line[500:].split(None, 1)
    word = words[0].upper() if words else ""
    return "" if word == "C" or word.startswith(("#", "!")) else word


def comma_parts(text: str) -> list[str]:
    """Split at the commas that are outside brackets."""
    if "(" not in text:
        return text.split(",")
    parts, depth, start = [], 0, 0
    for match in re.finditer("[(),]", text):
        depth += {"(": 1, ")": -1, ",": 0}[match[0]]
        if match[0] == "," and depth <= 0:
            parts.append(text[start : match.start()])
            start = match.end()
    return [*parts, text[start:]]


@lru_cache(maxsize=256)
def words(line: str) -> tuple[Word, ...]:
    """Split a line that has no comment. What is quoted is kept just as it was typed."""
    quoted: list[str] = []

    def hold(match: re.Match[str]) -> str:
        quoted.append(match[1] or match[2] or "")
        return f"\0{len(quoted) - 1}\0"

    bare = " ".join(plain(re.sub(_QUOTED, hold, line.replace("\0", ""))).split())
    if re.search("(?<![^ =,])[\"']", bare):
        raise StaticsError("A quote is opened and never closed.", 'Close it, as in F="my file.csv".')
    if not bare:
        raise StaticsError("The line holds only characters that cannot be seen.", "Delete it.")
    found = []
    for word in re.sub(" ?([=,]) ?", r"\1", bare).split():
        key, equals, value = word.partition("=")
        if equals and not NAME.fullmatch(key):
            raise StaticsError(
                f'"{shortened(word)}" has no proper name before its = sign.', "Write KEY=value, as in R=4."
            )
        if equals and (not value or "=" in value):
            raise StaticsError(
                f"{key.upper()}= has no value after it.", "Write KEY=value, with a space before the next key."
            )
        parts = comma_parts(value if equals else word)
        if quoted:
            parts = [_HELD.sub(lambda match: quoted[int(match[1])], part) for part in parts]
        found.append(Word(key.upper() if equals else "", tuple(parts)))
    return tuple(found)


def keys_of(line: str) -> dict[str, str]:
    return {word.key: word.text.upper() for word in words(line) if word.key}


def quote(text: str) -> str:
    """Return text as it must be typed to be read as one word."""
    if re.fullmatch(r"[\w./:\\-]+", text):
        return text
    return f"'{text}'" if '"' in text else f'"{text}"'


@lru_cache(maxsize=256)
def as_typed(line: str) -> str:
    """Return a line with its spaces tidied, unless some of them may be part of a quoted name."""
    return line.strip() if re.search(_QUOTED, line) else " ".join(line.split())
