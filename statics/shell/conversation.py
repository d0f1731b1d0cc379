"""A student's conversation with the interpreter, at the terminal or in the workbench's page."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from statics.commands.framework.call import EndOfDeck, Stop
from statics.commands.shared.hints.next_step import next_step
from statics.display.console import Console
from statics.errors import StaticsError, counted, shortened
from statics.interpreter import Interpreter
from statics.language import decks
from statics.language.lines import first_word
from statics.language.rows import MissingRowError
from statics.language.sources import Line, RowHint, Source
from statics.language.text import split_lines
from statics.shell.turns import Turns

PROMPT = "statics> "


class Input(Protocol):
    """Where a student types. Each method waits for a line, and raises KeyboardInterrupt if that is cancelled."""

    def command(self, message: str, advice: str) -> str: ...

    def answer(self, name: str, advice: str) -> str: ...

    def data(self, hint: RowHint) -> str: ...


class Conversation:
    def __init__(self, interpreter: Interpreter, console: Console, keyboard: Input, turns: Turns, place: str) -> None:
        self.interpreter, self.console, self.keyboard, self.turns = interpreter, console, keyboard, turns
        self.place = place  # where the student is, such as "the terminal"

    def next_command(self) -> str:
        with self.turns.held():
            advice = f"Next: {next_step(self.interpreter.database)}"
        return self.keyboard.command(PROMPT, advice)

    def enter(self, text: str) -> bool:
        """Run what was typed or pasted. Tell whether all of it succeeded."""
        typed = Typed(text, self)
        if self.attempt(lambda: self.interpreter.run(typed), text):
            return True
        if typed.is_pasted and (left := sum(bool(first_word(line)) for line in typed.lines[typed.position :])):
            self.console.say(f"The rest of the paste ({counted(left, 'line')}) was not run.")
        return False

    def run(self, deck: Source, is_stepped: bool = False) -> bool:
        return self.attempt(lambda: self.interpreter.run(deck, Stepper(self) if is_stepped else None), deck.name)

    def attempt(self, work: Callable[[], None], what: str) -> bool:
        """Take a turn with the interpreter, and explain any failure."""
        interpreter = self.interpreter
        try:
            with self.turns.speaking(self.place, what):
                interpreter.console, interpreter.asker = self.console, self._answer
                interpreter.stepper = lambda: Stepper(self)
                try:
                    work()
                except (StaticsError, KeyboardInterrupt):
                    interpreter.save()
                    raise
        except StaticsError as error:
            self.console.error(str(error))
        except KeyboardInterrupt:
            self.console.say("Cancelled.")
        else:
            return True
        return False

    def _answer(self, name: str, advice: str) -> str:
        with self.turns.paused():
            return self.keyboard.answer(name, advice)


class Typed(Source):
    """One line or a pasted block. If a command in it needs more rows, they are asked for."""

    echoes = False

    def __init__(self, text: str, conversation: Conversation) -> None:
        super().__init__("", split_lines(text))
        self.conversation, self.console = conversation, conversation.console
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
        self.console.error(f"{error.cause}\n{advice}Type {hint.position} again, or press Ctrl-C to cancel the command.")
        waiting = self.lines[self.position - 1 :]
        if len(waiting) > 1:
            # A pasted command that stood in a missing row's place keeps its turn.
            self.position -= is_missing
            self.lines[self.position : self.position] = self._asked(hint)
        return True

    def _asked(self, hint: RowHint) -> list[str]:
        try:
            with self.conversation.turns.paused():
                return split_lines(self.conversation.keyboard.data(hint))
        except EOFError:
            self.console.say("The unfinished command is dropped. RESUME brings back all that came before it.")
            raise Stop from None


class Stepper:
    """Asks the student before each command of a deck."""

    def __init__(self, conversation: Conversation) -> None:
        self.conversation = conversation
        self.is_stepping = True

    def before(self, line: Line) -> None:
        advice = "Enter runs it, GO the rest; RETURN leaves the deck. Or type any command."
        while self.is_stepping:
            try:
                with self.conversation.turns.paused():
                    text = self.conversation.keyboard.command(f"[{shortened(line.text, 50)}] step> ", advice)
            except EOFError:
                raise EndOfDeck from None
            if first_word(text) == "RETURN":
                raise EndOfDeck
            self.is_stepping = first_word(text) != "GO"
            if not text.strip() or not self.is_stepping:
                return
            self.conversation.enter(text)

    def tries_again(self, error: StaticsError) -> bool:
        if self.is_stepping:
            self.conversation.console.error(f"{error}\nPut it right and press Enter, or type RETURN to leave the deck.")
        return self.is_stepping
