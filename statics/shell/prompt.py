"""The conversation at the prompt."""

from __future__ import annotations

from collections.abc import Callable

from statics.commands.framework.call import EndOfDeck, Stop
from statics.database.saving import autosave
from statics.display.terminal import Terminal
from statics.errors import StaticsError, counted, shortened
from statics.interpreter import Interpreter
from statics.language import decks
from statics.language.lines import first_word
from statics.language.rows import MissingRowError
from statics.language.sources import Line, RowHint, Source
from statics.language.text import split_lines
from statics.shell.keyboard import Keyboard
from statics.shell.preloading import Preloader
from statics.version import __version__


class Typed(Source):
    """One line or a pasted block. If a command in it needs more rows, they are asked for."""

    echoes = False

    def __init__(self, text: str, keyboard: Keyboard, terminal: Terminal) -> None:
        super().__init__("", split_lines(text))
        self.keyboard, self.terminal = keyboard, terminal
        self.is_pasted = sum(bool(first_word(line)) for line in self.lines) > 1
        if self.is_pasted:
            first = next(index for index, line in enumerate(self.lines) if first_word(line))
            self.position = first + 1 if decks.label_of(self.lines[first]) not in ("", *decks.BARE) else 0

    def place(self, number: int) -> str:
        return f"pasted line {number}" if self.is_pasted else ""

    def more(self, hint: RowHint | None) -> bool:
        if hint:
            self.lines += self._asked(hint)
        return hint is not None

    def ask_again(self, error: StaticsError, hint: RowHint) -> bool:
        is_missing = isinstance(error, MissingRowError)
        advice = "" if is_missing and " of " in hint.position else f"{error.advice} "
        self.terminal.error(
            f"{error.cause}\n{advice}Type {hint.position} again, or press Ctrl-C to cancel the command."
        )
        waiting = self.lines[self.position - 1 :]
        if len(waiting) > 1:
            # A pasted command that stood in a missing row's place keeps its turn.
            self.position -= is_missing
            self.lines[self.position : self.position] = self._asked(hint)
        return True

    def _asked(self, hint: RowHint) -> list[str]:
        try:
            return split_lines(self.keyboard.data(hint))
        except EOFError:
            self.terminal.say("The unfinished command is dropped. RESUME brings back all that came before it.")
            raise Stop from None


class Shell:
    def __init__(self, interpreter: Interpreter, terminal: Terminal) -> None:
        self.interpreter, self.terminal = interpreter, terminal
        self.keyboard = Keyboard(interpreter.database, terminal)
        interpreter.stepper = lambda: Stepper(self)
        interpreter.asker = self.keyboard.answer
        self.warming = Preloader(terminal.draws, terminal.may_open_windows)

    def converse(self, deck: Source | None) -> None:
        """Run a deck if there is one, and then take commands until Ctrl-D or STOP."""
        if deck:
            self._attempt(lambda: self.interpreter.run(deck))
        else:
            resume = " RESUME brings back your last run here." if autosave.earlier_runs() else ""
            self.terminal.say(
                f"statics {__version__}. HELP shows where to begin, Tab completes, and Ctrl-D leaves.{resume}"
            )
        self.warming.start()
        while True:
            try:
                self.enter(self.keyboard.command())
            except KeyboardInterrupt:
                continue
            except EOFError:
                return

    def _attempt(self, work: Callable[[], None]) -> bool:
        try:
            with self.warming.turn:
                work()
        except StaticsError as error:
            self.terminal.error(str(error))
        except KeyboardInterrupt:
            self.terminal.say("Cancelled.")
        else:
            return True
        self.interpreter.save()
        return False

    def enter(self, text: str) -> None:
        typed = Typed(text, self.keyboard, self.terminal)
        if not self._attempt(lambda: self.interpreter.run(typed)):
            left = sum(bool(first_word(line)) for line in typed.lines[typed.position :])
            if left:
                self.terminal.say(f"The rest of the paste ({counted(left, 'line')}) was not run.")


class Stepper:
    """Asks the student before each command of a deck."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.is_stepping = True

    def before(self, line: Line) -> None:
        advice = "Enter runs it, GO the rest; RETURN leaves the deck. Or type any command."
        while self.is_stepping:
            try:
                text = self.shell.keyboard.command(f"[{shortened(line.text, 50)}] step> ", advice)
            except EOFError:
                raise EndOfDeck from None
            if first_word(text) == "RETURN":
                raise EndOfDeck
            self.is_stepping = first_word(text) != "GO"
            if not text.strip() or not self.is_stepping:
                return
            self.shell.enter(text)

    def tries_again(self, error: StaticsError) -> bool:
        if self.is_stepping:
            self.shell.terminal.error(f"{error}\nPut it right and press Enter, or type RETURN to leave the deck.")
        return self.is_stepping
