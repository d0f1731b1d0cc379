"""Text as people save it: any common encoding, any line ends, and the characters that word processors put in."""

from __future__ import annotations

import codecs
import re

from statics.errors import StaticsError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", "")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | {"\u00d7": "*", "\u2217": "*", "\ufb01": "fi", "\ufb02": "fl"}
)
_CONTROL = r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]"


def wide_encoding(data: bytes) -> str | None:
    """Return the encoding of text that takes two or four bytes a letter, or None."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3 and not start[1 - offset :: 2].count(0):
            return encoding
    return None


def decode(data: bytes, name: str) -> str:
    if encoding := wide_encoding(data):
        text = data.decode(encoding, errors="replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text.rstrip("\0") or text.startswith(("%PDF", "{\\rtf", "PK\x03\x04")):
        raise StaticsError(
            f"{name} is not plain text.",
            "Save a deck as plain text, or a table as CSV. A saved database opens with RESUME.",
        )
    return text.rstrip("\0")


def split_lines(text: str) -> list[str]:
    """Split at any kind of line end, and stop at a DOS end-of-file mark."""
    text = text.partition("\x1a")[0].removeprefix("\ufeff")
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if not text.isascii():
        text = re.sub("[\u2028\u2029]", "\n", text)
    return text.removesuffix("\n").split("\n")


def plain(text: str) -> str:
    """Turn typographic dashes, spaces and quotes into the keyboard's."""
    return text if text.isascii() else text.translate(_PLAIN)


def printable(text: str) -> str:
    """Put a space for each control character, which no page, picture or spreadsheet can hold."""
    return text if text.isprintable() else re.sub(_CONTROL, " ", text)
