"""The program's own arguments."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from statics.version import __version__

FLAGS = {
    ("-i", "--interactive"): "stay at the prompt afterwards",
    ("-q", "--quiet"): "do not echo commands",
    ("--no-plots",): "skip drawing",
}


class Options(NamedTuple):
    deck: str | None
    label: str | None
    interactive: bool
    quiet: bool
    no_plots: bool


def options_from(words: Sequence[str]) -> Options:
    """Setting up argparse takes as long as solving a tutorial, so it gets only what is not plainly right."""
    names: list[Any] = [word for word in words if not any(word in spellings for spellings in FLAGS)]
    if len(names) > 2 or any(name.startswith("-") for name in names):
        return _by_argparse(words)
    return Options._make([*[*names, None, None][:2], *(any(word in own for word in words) for own in FLAGS)])


def _by_argparse(words: Sequence[str]) -> Options:
    import argparse

    from statics.display.terminal import send

    class Parser(argparse.ArgumentParser):
        def _print_message(self, message: str, file: Any = None) -> None:
            """Unlike argparse's own, do not pass over a failure to write."""
            send(file or sys.stderr, message)

    parser = Parser(
        prog="statics",
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=79),
        description="Learn matrix structural analysis a step at a time. With no deck, gives a prompt.",
        epilog="Try `statics H1`. At the prompt, HELP shows where to begin and DECKS lists the examples.",
    )
    parser.add_argument("deck", nargs="?", metavar="FILE", help="a deck file, or the label of an example such as G4")
    parser.add_argument("label", nargs="?", metavar="LABEL", help="one labelled deck in the file")
    for spellings, meaning in FLAGS.items():
        parser.add_argument(*spellings, action="store_true", help=meaning)
    parser.add_argument("--version", action="version", version=f"statics {__version__}")
    return Options(**vars(parser.parse_intermixed_args(words)))
