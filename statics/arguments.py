"""The program's own arguments."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from typing import NamedTuple

from statics.version import __version__


class ProgramOptions(NamedTuple):
    deck: str | None
    label: str | None
    interactive: bool
    quiet: bool
    no_plots: bool
    web: bool
    port: int | None
    no_browser: bool


def options_from(words: Sequence[str]) -> ProgramOptions:
    parser = argparse.ArgumentParser(
        prog="statics",
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=79),
        description="Learn matrix structural analysis a step at a time. With no deck, gives a prompt.",
        epilog=(
            "Try `statics H1`, or `statics --web`. At the prompt, HELP shows where to begin and DECKS lists the "
            "examples."
        ),
    )
    parser.add_argument("deck", nargs="?", metavar="FILE", help="a deck file, or the label of an example such as G4")
    parser.add_argument("label", nargs="?", metavar="LABEL", help="one labelled deck in the file")
    parser.add_argument("-i", "--interactive", action="store_true", help="stay at the prompt afterwards")
    parser.add_argument("-q", "--quiet", action="store_true", help="do not echo commands")
    parser.add_argument("--no-plots", action="store_true", help="skip drawing")
    # These would be taken for --no-plots if it were the only option to begin so.
    parser.add_argument("--n", "--no", "--no-", dest="no_plots", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--web", action="store_true", help="work in a page in your browser")
    parser.add_argument("--port", type=int, metavar="N", help="with --web: the port (default: any that is free)")
    parser.add_argument("--no-browser", action="store_true", help="with --web: only print the page's address")
    parser.add_argument("--version", action="version", version=f"statics {__version__}")
    # argparse would pass over a failure to write its help.
    said = io.StringIO()
    try:
        with redirect_stdout(said):
            options = ProgramOptions(**vars(parser.parse_intermixed_args(words)))
    except SystemExit:
        from statics.display.terminal import send

        send(sys.stdout, said.getvalue())
        raise
    if fault := _fault(options):
        parser.error(fault)
    return options


def _fault(options: ProgramOptions) -> str:
    if not options.web:
        return "--port and --no-browser go with --web" if options.port is not None or options.no_browser else ""
    if options.interactive:
        return "for both the prompt and the page, leave out --web and type VIEW"
    if options.no_plots:
        return "the page of --web always draws, so leave out --no-plots"
    return "" if 0 <= (options.port or 0) <= 65535 else "--port takes a number from 0 to 65535"
