"""The thread that holds the page's conversation with the interpreter.

To the conversation it is a keyboard. While it waits for a line, it answers whatever else the tabs ask.
"""

from __future__ import annotations

import ctypes
import queue
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from statics import progress
from statics.commands.framework.call import Stop
from statics.commands.shared.hints.next_step import next_step
from statics.database.saving import autosave
from statics.errors import StaticsError
from statics.interpreter import Interpreter, faults_explained
from statics.language.sources import RowHint, Source
from statics.shell.conversation import PROMPT, Conversation
from statics.shell.history import KeptHistory
from statics.shell.turns import Turns
from statics.version import __version__
from statics.web import deck_editor, gestures, summary
from statics.web.log import PageLog
from statics.web.messages import Message, Request
from statics.web.questions import Questions
from statics.web.server import Server

PAGE = "the workbench"
# Work that takes longer than this many seconds is reported, and can be stopped.
PATIENCE = 0.4


class Desk:
    def __init__(self, interpreter: Interpreter, turns: Turns, server: Server, echoes: bool) -> None:
        self.interpreter, self.turns, self.server = interpreter, turns, server
        self.log, self.history = PageLog(interpreter.database, server.announce, echoes), KeptHistory()
        self.conversation = Conversation(interpreter, self.log, self, turns, PAGE)
        self.questions = Questions(interpreter, self.log, self.history)
        self.has_ended = threading.Event()
        self._is_ending = False
        self._waiting: queue.Queue[Request | None] = queue.Queue()  # None asks only for the state to be sent again
        self._guard = threading.Lock()
        self._busy_since: float | None = None

    def start(self, deck: Source | None) -> None:
        self.turns.listeners.append(self._overhear)
        self._thread = threading.Thread(target=self._converse, args=(deck,), daemon=True)
        self._thread.start()

    def end(self) -> None:
        """Cancel any command, and close the page."""
        self._is_ending = True
        if threading.current_thread() is not self._thread:
            self._interrupt()
            self._waiting.put(None)
            self.has_ended.wait(5)

    def submit(self, request: Request) -> None:
        if request.ask == "stop" and self._interrupt():
            self.server.reply(request, {"answer": None})
        else:
            self._waiting.put(request)

    def activity(self) -> str:
        if (since := self._busy_since) is None or (seconds := time.monotonic() - since) < PATIENCE:
            return ""
        if self.turns.speaker not in ("", PAGE):
            return f"Waiting for {self.turns.speaker}: {seconds:.0f} s"
        return f"{self.log.working or 'statics'} is working: {seconds:.0f} s  {self.log.counted or progress.activity}"

    def _interrupt(self) -> bool:
        """Do to the desk's thread what Ctrl-C does to the terminal's. Tell whether it was at work."""
        with self._guard:
            if self._busy_since is None:
                return False
            thread, error = ctypes.c_ulong(self._thread.ident or 0), ctypes.py_object(KeyboardInterrupt)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, error)
            return True

    def _overhear(self, place: str, what: str) -> None:
        if place != PAGE:
            if what.strip():
                self.log.add("typed", what, prompt=f"in {place}> ")
            self._waiting.put(None)

    def _converse(self, deck: Source | None) -> None:
        try:
            self._busy_since = time.monotonic()
            resume = " RESUME brings back your last run here." if autosave.earlier_runs() else ""
            self.log.say(f"statics {__version__}. HELP shows where to begin, and Tab completes.{resume}")
            if deck:
                self.questions.first_deck = deck
                self.conversation.run(deck)
            while not self._is_ending:
                with suppress(KeyboardInterrupt):
                    self.turns.leave()
                    self.conversation.enter(self.command(PROMPT, ""))
        except (Stop, KeyboardInterrupt):
            pass
        finally:
            self._busy_since = None
            self.turns.leave()
            self.turns.listeners.remove(self._overhear)
            self.server.close()
            self.has_ended.set()

    def command(self, message: str, advice: str) -> str:
        text = self._line({"kind": "command" if message == PROMPT else "step", "message": message, "advice": advice})
        if text.strip():
            self.history.store_string(text)
        return text

    def answer(self, name: str, advice: str) -> str:
        return self._line({"kind": "answer", "message": f"{name}> ", "advice": advice})

    def data(self, hint: RowHint) -> str:
        meaning = hint.meaning.strip() or "Part values with spaces."
        advice = f"{meaning}   UNDO drops a row; Stop cancels."
        return self._line({"kind": "row", "message": f"{hint.position or '...'}> ", "advice": advice})

    @contextmanager
    def _idle(self) -> Iterator[None]:
        try:
            with self._guard:
                self._busy_since = None
            yield
        finally:
            self._busy_since = time.monotonic()

    def _line(self, prompt: Message) -> str:
        """Show a prompt, and serve the tabs until one of them answers it."""
        self._publish(prompt)
        while not self._is_ending:
            with self._idle():
                request = self._waiting.get()
            if request is None:
                self._publish(prompt)
            elif request.ask == "stop":
                self.server.reply(request, {"answer": None})
                raise KeyboardInterrupt
            elif request.ask == "enter":
                self.server.reply(request, {"answer": None})
                text, self.log.width = str(request.fields.get("text", "")), _width(request)
                self.log.add("typed", text, prompt=prompt["message"])
                return text
            elif request.ask in ("gesture", "run"):
                self.log.width = _width(request)
                self._serve(request, lambda own: self._act(own, prompt))
                if self._waiting.empty():
                    # The page is about to ask for its picture. Meanwhile the model can be solved.
                    with self.turns.held(), suppress(StaticsError), faults_explained():
                        self.questions.as_it_stands().solve()
            else:
                self._serve(request, self.questions.answer)
        raise Stop

    def _serve(self, request: Request, work: Callable[[Request], object]) -> None:
        try:
            with self.turns.held(), faults_explained():
                self.server.reply(request, {"answer": work(request)})
        except StaticsError as error:
            self.server.reply(request, {"error": f"{error.cause} {error.advice}".strip()})
        except KeyboardInterrupt:
            self.server.reply(request, {"error": "Stopped."})

    def _act(self, request: Request, prompt: Message) -> Message | None:
        """Run a deck from the editor, or the lines that a gesture stands for. Return what a gesture has made."""
        if prompt["kind"] in ("row", "answer") or (request.ask == "run" and prompt["kind"] == "step"):
            raise StaticsError("The prompt is waiting for you.", "Finish there first, or press Stop.")
        try:
            if request.ask == "gesture":
                return self._gesture(gestures.read(self.interpreter, request.fields["gesture"]))
            deck = deck_editor.as_source(request.fields["name"], request.fields["text"], request.fields["line"])
            # Stepping may take all day, so the tab is not kept waiting. It passes over the second reply.
            self.server.reply(request, {"answer": None})
            self.log.say(f"Running {f'deck {deck.label} of ' if deck.label else ''}{deck.name}.")
            self.conversation.run(deck, bool(request.fields["isStepped"]))
            return None
        finally:
            self._publish(prompt)

    def _gesture(self, meaning: gestures.Meaning) -> Message:
        database = self.interpreter.database
        before, history, done = database.state(), database.history, []
        for line in meaning.lines:
            self.log.add("typed", line, prompt=PROMPT)
            if not self.conversation.enter(line):
                break
            done.append(line)
        if meaning.remark and done:
            self.log.say(meaning.remark)
        if meaning.only_shows:
            database.history = history
        elif len(done) > 1 and database.differs_from(before):
            # One gesture is one step for UNDO.
            database.history = history
            database.remember(before, "; ".join(done))
        return {"isDone": len(done) == len(meaning.lines), "node": meaning.node}

    def _publish(self, prompt: Message) -> None:
        if self._is_ending:
            return
        with self.turns.held():
            interpreter = self.interpreter
            state = summary.of(self.questions.as_it_stands(), self.log)
            advice = prompt["advice"] or f"Next: {next_step(interpreter.database)}"
            deck = interpreter.running[-1] if prompt["kind"] == "step" else None
            place = {"deck": deck.name, "line": deck.position} if deck else {}
            self.server.announce({"state": state | {"prompt": prompt | place | {"advice": advice}}})


def _width(request: Request) -> int:
    """Return the letters that fit across a tab's log."""
    width = request.fields.get("width")
    return min(max(width, 40), 200) if isinstance(width, int) else 100
