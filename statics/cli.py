"""The `statics` program."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from statics import importing
from statics.arguments import ProgramOptions, options_from
from statics.errors import StaticsError

if TYPE_CHECKING:
    from statics.language.sources import Source

DONE, FAILED, WRONG_CALL, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # The dense matrices here are small, so starting a BLAS thread for each core costs more than it gives.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        return _run(options_from(sys.argv[1:] if argv is None else argv))
    except StaticsError as error:
        with suppress(OSError):
            print(f"statics: {error}", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        print("\nInterrupted. RESUME brings back the work so far.", file=sys.stderr)
        return INTERRUPTED


def program() -> NoReturn:
    """Run as a process of its own, which ends without taking every module and matrix apart first."""
    status: list[int] = []

    def leave() -> None:
        for stream in (sys.stdout, sys.stderr):
            with suppress(AttributeError, OSError, ValueError):
                stream.flush()
        if status:
            os._exit(status[0])

    # The first to be registered runs last, so the libraries have tidied up by then.
    atexit.register(leave)
    importing.owns_process = True
    status.append(main())
    sys.exit(status[0])


def _deck(options: ProgramOptions) -> Source | None:
    from statics import files
    from statics.language import decks

    if options.deck is None:
        return None
    path = Path(options.deck)
    if options.label:
        return decks.require_label(decks.open_file(path), options.label)
    return decks.open_file(path) if files.is_file(path) else decks.find(options.deck, [], path)


def _run(options: ProgramOptions) -> int:
    # Imports make many objects and no garbage: collecting meanwhile would take a tenth of the start-up time.
    gc.disable()
    from statics.commands.framework.call import Stop
    from statics.database.saving.autosave import Autosave
    from statics.display.terminal import Terminal
    from statics.interpreter import Interpreter
    from statics.language.sources import Pipe

    at_keyboard = bool(sys.stdin and sys.stdin.isatty())
    terminal = Terminal(echoes=not options.quiet, draws=not options.no_plots, windows=at_keyboard)
    try:
        deck = _deck(options)
    except StaticsError as error:
        terminal.error(f"statics: {error}")
        return WRONG_CALL
    autosave = Autosave(lambda text: interpreter.console.warn(text))
    interpreter: Interpreter = Interpreter(terminal, autosave)
    stays = options.interactive or deck is None
    if stays and at_keyboard and not options.web:
        from statics.shell.prompt import Shell
        from statics.web.workbench import BesideTerminal

        shell = Shell(interpreter, terminal)
        interpreter.workbench = BesideTerminal(interpreter, shell)
    gc.freeze()
    gc.enable()

    def attempt(source: Source) -> int:
        try:
            interpreter.run(source)
        except StaticsError as error:
            terminal.error(str(error))
            return FAILED
        return DONE

    status = DONE
    try:
        if options.web:
            from statics.web.workbench import serve

            serve(interpreter, terminal, deck, options.port or 0, not options.no_browser)
        elif stays and at_keyboard:
            shell.converse(deck)
        else:
            status = attempt(deck) if deck else DONE
            if stays and sys.stdin and isinstance(sys.stdin.buffer, io.BufferedIOBase):
                status = max(status, attempt(Pipe(sys.stdin.buffer)))
    except Stop:
        pass
    finally:
        if interpreter.workbench:
            interpreter.workbench.close()
        interpreter.save()
        autosave.close()
    if not stays:
        terminal.wait_for_windows()
    return status
