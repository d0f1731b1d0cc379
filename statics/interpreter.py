"""Runs lines and decks against a database. A command changes it wholly or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from statics import limits
from statics.commands.framework import out_of_date, overwrites
from statics.commands.framework.call import Call, EndOfDeck
from statics.commands.framework.registry import HANDLERS, find_command
from statics.commands.framework.respelling import respelt
from statics.commands.framework.workspace import Pause, Workspace
from statics.commands.shared.editing import journal, upkeep
from statics.errors import StaticsError, shortened
from statics.language import decks
from statics.language.lines import words
from statics.language.sources import Line, Source
from statics.mechanics.numerics.arrays import WARN_ERROR
from statics.mechanics.solving.response import note_error_estimate, take_error_estimate
from statics.mechanics.solving.stability import UnstableError


class OutOfMemory(StaticsError):
    """A command needed more memory than there is."""


class Interpreter(Workspace):
    def run(self, source: Source, pause: Pause | None = None) -> None:
        if len(self.running) > limits.DECK_DEPTH:
            raise StaticsError(
                f"Decks are nested deeper than the limit of {limits.DECK_DEPTH}.",
                "Look for a deck that submits itself. To repeat a deck, use LOOP or SWEEP.",
            )
        if source.path:
            self.decks_read.add(source.path)
        self.running.append(source)
        try:
            self._run(source, pause)
        except EndOfDeck:
            pass
        finally:
            self.running.pop()

    def _run(self, source: Source, pause: Pause | None) -> None:
        may_be_label, label = source.position == 0 and source.echoes, None
        while line := source.next():
            if not line.text:
                if source.echoes:
                    self.console.comment(line.typed)
                continue
            word = decks.label_of(line.text) if may_be_label else ""
            if word and not ((self.database.matrices or word == "LIVE") and decks.is_meant_as_command(word, source)):
                label, source.label = line, word
            else:
                label = None
                if pause:
                    self._step(line, source, pause)
                else:
                    self.execute(line, source)
            may_be_label = False
        if label:
            # One word and nothing after it is a mistyped command, not an empty deck.
            self.execute(label, source)

    def _step(self, line: Line, source: Source, pause: Pause) -> None:
        position = source.position
        while True:
            pause.before(line)
            try:
                self.execute(line, source)
                return
            except StaticsError as error:
                if not pause.tries_again(error):
                    raise
                source.position = position

    def execute(self, line: Line, source: Source) -> Call:
        place = source.place(line.number)
        try:
            if source.echoes:
                self.console.echo(line.typed)
            call = self._transact(line, source, place)
            # Saved before anything is shown: a command whose answer was seen is one that RESUME brings back.
            self.save()
            with faults_explained():
                for text in dict.fromkeys(call.remarks):
                    self.tell(text)
                for show in call.output:
                    show()
            self._keep_live()
        except StaticsError as error:
            if isinstance(error, UnstableError):
                self.refused = error
            if isinstance(error, OutOfMemory) and len(self.database.history) > 1:
                self.database.history = self.database.history[-1:]
                error.advice = f"UNDO now goes back only one step, which makes room: try again. Or {error.advice}"
            raise error.at(place, line.text) from None
        if call.is_interrupted:
            raise KeyboardInterrupt
        return call

    def _transact(self, line: Line, source: Source, place: str) -> Call:
        database = self.database
        before, history = database.state(), database.history
        is_kept = False
        try:
            with faults_explained():
                text, is_news = respelt(line.text, database)
                line = line._replace(text=text)
                if is_news:
                    self.console.announce(text)
                name, *rest = words(line.text)
                command = find_command(name, database, is_alone=not rest and source.echoes)
                is_kept = command.nests
                if database.model.cable:
                    from statics.commands.shared.editing import cable_gate

                    cable_gate.check(command, rest)
                call = Call(self, command, line, source, place)
                call.check_comment(line)
                outer_error = take_error_estimate()
                with self.console.busy("" if command.nests or command.reads_rows else command.name):
                    HANDLERS[command.name](call)
                _check_precision(call, take_error_estimate())
                # A command that runs this one may have lost precision already.
                note_error_estimate(outer_error)
                overwrites.review(call, before.matrices)
                out_of_date.review(call, before)
                journal.record(call, before)
                upkeep.follow(call, before)
            if call.replay and not self.in_trial:
                database.log.append(call.replay)
            is_kept = True
        finally:
            if not is_kept:
                database.restore(before)
                database.history = history
            elif database.differs_from(before) and command.is_undoable and not self.in_trial:
                # All that a nested deck did is one step to take back.
                database.history = history
                database.remember(before, line.text)
        return call

    def answer(self, call: Call, function: str, arguments: list[str]) -> float:
        from statics.commands.shared.solving import answer_values

        return answer_values.answer(call, function, arguments)

    def _keep_live(self) -> None:
        if (
            self.live
            and self.console.draws
            and not self.in_trial
            and (not self.drawn or self.database.differs_from(self.drawn))
        ):
            self.drawn = self.database.state()
            try:
                with faults_explained(), np.errstate(all="ignore"):
                    if picture := self.live(self.database):
                        self.console.live(picture)
            except StaticsError as error:
                self.live = None
                self.console.warn(f"The live picture has stopped. {error}")

    def save(self) -> None:
        if self.autosave and not self.in_trial:
            self.autosave.save(self.database.state())


def _check_precision(call: Call, error: float) -> None:
    if error > WARN_ERROR:
        call.warn(
            f"Precision was lost: the results may be good to only {max(1, int(-np.log10(error)))} figures. "
            "Look for stiffnesses or lengths that differ by many powers of ten."
        )


@contextmanager
def faults_explained() -> Iterator[None]:
    """Turn whatever goes wrong in a command into a message. STATICS_DEBUG=1 lets the program's own faults through."""
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise", under="ignore"):
            yield
    except StaticsError:
        raise
    except (FloatingPointError, OverflowError, ZeroDivisionError, np.linalg.LinAlgError):
        raise StaticsError(
            "The numbers grow too large or too small to work with.", "Look for a mistyped exponent, or use other units."
        ) from None
    except MemoryError:
        raise OutOfMemory(
            "There is not enough memory for that.", "DELETE large matrices, or use a smaller model."
        ) from None
    except Exception as error:
        if os.environ.get("STATICS_DEBUG"):
            raise
        raise StaticsError(
            f"statics itself has failed ({type(error).__name__}: {shortened(str(error), 200)}). Your matrices are "
            "unchanged.",
            "Please report it, with the deck that RECORD writes.",
        ) from None
