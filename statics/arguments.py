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


def options_from(words: Sequence[str]) -> ProgramOptions:
    parser = argparse.ArgumentParser(
        prog="statics",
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
    # argparse would pass over a failure to write its help.
    said = io.StringIO()
    try:
        with redirect_stdout(said):
            return ProgramOptions(**vars(parser.parse_intermixed_args(words)))
    except SystemExit:
        from statics.display.terminal import send

        send(sys.stdout, said.getvalue())
        raise
