"""Lines from the keyboard, with editing, history and a bottom line that helps."""

from __future__ import annotations

import os
from contextlib import nullcontext

from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.eventloop.inputhook import InputHookContext
from prompt_toolkit.history import History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.patch_stdout import patch_stdout
from prompt_toolkit.styles import Style

from statics.commands.framework.registry import COMMANDS
from statics.database.store import Database
from statics.display.terminal import Terminal
from statics.language.lines import first_word
from statics.language.sources import RowHint
from statics.shell.completion import LineCompleter
from statics.shell.highlight import COLOURS, LineLexer
from statics.shell.history import KeptHistory


class Keyboard:
    def __init__(self, database: Database, terminal: Terminal) -> None:
        self.database, self.terminal = database, terminal
        self.row: RowHint | None = None
        self.advice = ""
        self.is_shared = False  # another thread may write to the terminal while a line is being typed
        self.commands = self._session(KeptHistory())
        self.commands.completer, self.commands.auto_suggest = LineCompleter(database), AutoSuggestFromHistory()
        self.answers: PromptSession[str] | None = None
        self.rows: PromptSession[str] | None = None

    def _session(self, history: History) -> PromptSession[str]:
        is_plain = bool(os.environ.get("NO_COLOR"))
        session: PromptSession[str] = PromptSession(
            history=history,
            lexer=None if is_plain else LineLexer(self.database, lambda: self.row is not None),
            style=Style.from_dict({} if is_plain else COLOURS),
            color_depth=ColorDepth.MONOCHROME if is_plain else None,
            bottom_toolbar=lambda: self.bottom_line(session.default_buffer.document.current_line),
            complete_while_typing=False,
            enable_history_search=True,
            reserve_space_for_menu=5,
        )
        return session

    def bottom_line(self, typed: str) -> str:
        if self.row:
            return f" {self.row.meaning.strip() or 'Part values with spaces.'}   UNDO drops a row; Ctrl-C cancels."
        entry = COMMANDS.get(first_word(typed))
        return f" {entry.signature.usage}" if entry else f" {self.advice}"

    def _attend_windows(self, context: InputHookContext) -> None:
        if self.terminal.windows:
            self.terminal.windows.attend(context.input_is_ready)

    def _ask(self, session: PromptSession[str], message: str, default: str = "") -> str:
        hook = self._attend_windows if self.terminal.windows else None
        with patch_stdout(raw=True) if self.is_shared else nullcontext():
            return session.prompt([("class:prompt", message)], default=default, inputhook=hook)

    def command(self, message: str, advice: str) -> str:
        self.row, self.advice = None, advice
        return self._ask(self.commands, message)

    def answer(self, name: str, advice: str) -> str:
        """Ask for an answer to a question. It is no command, so it is not coloured, completed or kept."""
        self.row, self.advice = None, advice
        if self.answers is None:
            self.answers = self._session(InMemoryHistory())
            self.answers.lexer, self.answers.bottom_toolbar = None, lambda: f" {self.advice}"
        return self._ask(self.answers, f"  {name}> ")

    def data(self, hint: RowHint) -> str:
        """Ask for a row, or for the rest of a continued line. Rows have a history of their own."""
        if hint.meaning.strip() and (self.row is None or self.row.meaning != hint.meaning):
            # The bottom line may be too short for it all.
            self.terminal.say(f"Each row: {hint.meaning.strip()}")
        self.row = hint
        if self.rows is None:
            self.rows = self._session(InMemoryHistory())
            # A tab between pasted cells must part them, even where the terminal does not mark a paste as one.
            self.rows.key_bindings = keys = KeyBindings()
            keys.add("tab")(lambda event: event.current_buffer.insert_text(" "))
        return self._ask(self.rows, f"  {hint.position or '...'}> ")
