"""Opening and closing the workbench, for `statics --web` and for VIEW. The server is imported only when it opens."""

from __future__ import annotations

import os
import sys
import threading
from contextlib import suppress
from typing import TYPE_CHECKING

from statics.display.terminal import Terminal
from statics.interpreter import Interpreter
from statics.language.sources import Source
from statics.shell.preloading import Preloader
from statics.shell.turns import Turns

if TYPE_CHECKING:
    from statics.shell.prompt import Shell

NO_BROWSER = "No browser could be opened. Copy the address into one on this computer."


class Workbench:
    def __init__(self, interpreter: Interpreter, turns: Turns, port: int, echoes: bool = True) -> None:
        from statics.web.desk import Desk
        from statics.web.server import Server

        self.server = Server(port)
        self.desk = Desk(interpreter, turns, self.server, echoes)

    def start(self, deck: Source | None = None) -> None:
        self.server.start(self.desk)
        self.desk.start(deck)

    def open_browser(self, terminal: Terminal) -> None:
        import webbrowser

        def launch() -> None:
            with suppress(webbrowser.Error, OSError):
                if _has_desktop() and webbrowser.open(self.server.door.ticket()):
                    return
            terminal.say(NO_BROWSER)

        # Some browsers do not return until they are closed.
        threading.Thread(target=launch, daemon=True).start()


def _has_desktop() -> bool:
    """With none, a browser of text would take over the terminal."""
    return not sys.platform.startswith("linux") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))


def serve(interpreter: Interpreter, terminal: Terminal, deck: Source | None, port: int, opens_browser: bool) -> None:
    """Serve the page until STOP is typed in it, or Ctrl-C is pressed at the terminal."""
    turns = Turns()
    workbench = Workbench(interpreter, turns, port, terminal.echoes)
    workbench.start(deck)
    try:
        terminal.show(f"The workbench is at {workbench.server.door.address}")
        terminal.say("Keep that address to yourself: it can read and write your files. Ctrl-C here stops statics.")
        if opens_browser:
            workbench.open_browser(terminal)
        Preloader(turns, draws=False, has_windows=False).start()
        # On Windows, only a wait with a time limit can be interrupted.
        while not workbench.desk.has_ended.wait(0.2):
            pass
    except KeyboardInterrupt:
        pass
    finally:
        workbench.desk.end()
    terminal.say("Stopped. RESUME brings back the work so far.")


class BesideTerminal:
    """What VIEW opens and closes."""

    def __init__(self, interpreter: Interpreter, shell: Shell) -> None:
        self.interpreter, self.shell = interpreter, shell
        self.workbench: Workbench | None = None

    def open(self, port: int, opens_browser: bool) -> str:
        if self.workbench and port not in (0, self.workbench.server.door.port):
            self.close()
        if self.workbench is None or self.workbench.desk.has_ended.is_set():
            self.workbench = Workbench(self.interpreter, self.shell.turns, port)
            self.workbench.start()
            self.shell.keyboard.is_shared = True
        if opens_browser:
            self.workbench.open_browser(self.shell.terminal)
        return (
            f"The workbench is at\n{self.workbench.server.door.address}\nKeep that address to yourself. VIEW OFF "
            "closes it."
        )

    def close(self) -> str:
        workbench, self.workbench = self.workbench, None
        if workbench is None:
            return "The workbench is not open."
        workbench.desk.end()
        return "The workbench is closed."
