"""The `statics` program."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from statics.errors import StaticsError
from statics.version import __version__

if TYPE_CHECKING:
    from statics.language.sources import Source

DONE, FAILED, WRONG_CALL, INTERRUPTED = 0, 1, 2, 130


class _Parser(argparse.ArgumentParser):
    def _print_message(self, message: str, file: Any = None) -> None:
        """Unlike argparse's own, do not pass over a failure to write."""
        from statics.display.terminal import send

        send(file or sys.stderr, message)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="statics",
        # Left to find the terminal's width itself, argparse imports shutil and its compressors at every start.
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=79),
        description="Learn matrix structural analysis a step at a time. With no deck, gives a prompt.",
        epilog="Try `statics H1`. At the prompt, HELP shows where to begin and DECKS lists the examples.",
    )
    parser.add_argument("deck", nargs="?", metavar="FILE", help="a deck file, or the label of an example such as G4")
    parser.add_argument("label", nargs="?", metavar="LABEL", help="one labelled deck in the file")
    parser.add_argument("-i", "--interactive", action="store_true", help="stay at the prompt afterwards")
    parser.add_argument("-q", "--quiet", action="store_true", help="do not echo commands")
    parser.add_argument("--no-plots", action="store_true", help="skip drawing")
    parser.add_argument("--version", action="version", version=f"statics {__version__}")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # The dense matrices here are small, so starting a BLAS thread for each core costs more than it gives.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        return _run(_parser().parse_intermixed_args(argv))
    except StaticsError as error:
        with suppress(OSError):
            print(f"statics: {error}", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        print("\nInterrupted. RESUME brings back the work so far.", file=sys.stderr)
        return INTERRUPTED


def _keep_freed_memory() -> None:
    """The GNU C library hands freed arrays back at once, and a large structure then waits for the same pages again."""
    if sys.platform == "linux":
        import ctypes

        trim_threshold, map_threshold = -1, -3
        with suppress(OSError, AttributeError):
            for option, size in ((trim_threshold, 256 << 20), (map_threshold, 32 << 20)):
                ctypes.CDLL(None).mallopt(option, size)


def _deck(options: argparse.Namespace) -> Source | None:
    from statics import files
    from statics.language import decks

    if options.deck is None:
        return None
    path = Path(options.deck)
    if options.label:
        return decks.require_label(decks.open_file(path), options.label)
    return decks.open_file(path) if files.is_file(path) else decks.find(options.deck, [], path)


def _run(options: argparse.Namespace) -> int:
    # Imports make many objects and no garbage: collecting meanwhile would take a tenth of the start-up time.
    gc.disable()
    _keep_freed_memory()
    from statics.commands.core.call import Stop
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
    autosave = Autosave(terminal.warn)
    interpreter = Interpreter(terminal, autosave)
    interpreter.may_fork = lambda: True
    stays = options.interactive or deck is None
    if stays and at_keyboard:
        from statics.shell.prompt import Shell

        shell = Shell(interpreter, terminal)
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
        if stays and at_keyboard:
            shell.converse(deck)
        else:
            status = attempt(deck) if deck else DONE
            if stays and sys.stdin and isinstance(sys.stdin.buffer, io.BufferedIOBase):
                status = max(status, attempt(Pipe(sys.stdin.buffer)))
    except Stop:
        pass
    finally:
        interpreter.save()
        autosave.close()
    if not stays:
        terminal.wait_for_windows()
    # The process is about to end, and looking through every object for garbage would only delay that.
    gc.freeze()
    return status
