"""Colours for a line as it is typed."""

from __future__ import annotations

import re
from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from statics.commands.framework.registry import COMMANDS
from statics.database.store import Database
from statics.language.lines import first_word, without_comment
from statics.language.values import NUMBER

COLOURS = {
    "prompt": "bold",
    "command": "ansicyan bold",
    "unknown": "ansired",
    "key": "ansiyellow",
    "matrix": "ansigreen",
    "number": "ansimagenta",
    "comment": "ansibrightblack",
}
_TOKEN = re.compile(rf'"[^"]*"?|[^\W\d]\w*(?:\s*=)?|{NUMBER.pattern}|.')


class LineLexer(Lexer):
    def __init__(self, database: Database, is_data: Callable[[], bool]) -> None:
        self.database, self.is_data = database, is_data

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: self.coloured(document.lines[number])

    def coloured(self, line: str) -> StyleAndTextTuples:
        if not first_word(line) and line.strip().upper() != "C":
            return [("class:comment", line)]
        text, is_first = without_comment(line), not self.is_data()
        parts: StyleAndTextTuples = []
        for token in _TOKEN.findall(text):
            word, kind = token.upper(), ""
            if NUMBER.fullmatch(token):
                kind = "number"
            elif is_first and token.strip():
                is_unfinished = token == text.lstrip() and any(name.startswith(word) for name in COMMANDS)
                kind = "command" if word in COMMANDS else "" if is_unfinished else "unknown"
            elif token.endswith("="):
                kind = "key"
            elif self.database.find(word):
                kind = "matrix"
            is_first = is_first and not token.strip()
            parts.append((f"class:{kind}" if kind else "", token))
        return [*parts, ("class:comment", line[len(text) :])]
