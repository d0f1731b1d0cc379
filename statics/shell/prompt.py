"""The prompt at a terminal."""

from __future__ import annotations

from statics.database.saving import autosave
from statics.display.terminal import Terminal
from statics.errors import shortened
from statics.interpreter import Interpreter
from statics.language.sources import Source
from statics.shell.conversation import Conversation
from statics.shell.keyboard import Keyboard
from statics.shell.preloading import Preloader
from statics.shell.turns import Turns
from statics.version import __version__

TERMINAL = "the terminal"


class Shell:
    def __init__(self, interpreter: Interpreter, terminal: Terminal) -> None:
        self.terminal, self.turns = terminal, Turns()
        self.keyboard = Keyboard(interpreter.database, terminal)
        self.conversation = Conversation(interpreter, terminal, self.keyboard, self.turns, TERMINAL)
        self.turns.listeners.append(self._overhear)

    def converse(self, deck: Source | None) -> None:
        """Run a deck if there is one, and then take commands until Ctrl-D or STOP."""
        if deck:
            self.conversation.run(deck)
        else:
            resume = " RESUME brings back your last run here." if autosave.earlier_runs() else ""
            self.terminal.say(
                f"statics {__version__}. HELP shows where to begin, Tab completes, and Ctrl-D leaves.{resume}"
            )
        Preloader(self.turns, self.terminal.draws, self.terminal.may_open_windows).start()
        while True:
            try:
                self.conversation.enter(self.conversation.next_command())
            except KeyboardInterrupt:
                continue
            except EOFError:
                return

    def _overhear(self, place: str, what: str) -> None:
        if place != TERMINAL and what.strip():
            self.terminal.say(f"In {place}: {shortened('; '.join(what.splitlines()), 200)}")
