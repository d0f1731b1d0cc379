"""The lines that were typed before, in any run."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress

from prompt_toolkit.history import FileHistory

from statics import files

HISTORY_LINES = 2000


class KeptHistory(FileHistory):
    """History that does without its file if it must: the warning about saving has told the student enough."""

    def __init__(self) -> None:
        super().__init__(files.home() / "history")

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            return list(super().load_history_strings())[:HISTORY_LINES]
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            os.makedirs(os.path.dirname(self.filename), exist_ok=True)
            if len(string) < 2000:
                super().store_string(string)
