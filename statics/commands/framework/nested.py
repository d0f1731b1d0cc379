"""Running the textbook's commands as part of one command, each shown as if it were typed."""

from __future__ import annotations

from collections.abc import Sequence

from statics.commands.framework.call import Call
from statics.display.console import Console
from statics.language.lines import first_word, quote, words
from statics.language.sources import Line, Source


class _Lines(Source):
    """Lines that have the place, and the folder, of the command that runs them."""

    echoes = False

    def __init__(self, call: Call, text: str) -> None:
        super().__init__(call.source.name, text.split("\n"), call.source.path)
        self.label, self.outer = call.source.label, call.place

    def place(self, number: int) -> str:
        return self.outer


def run(call: Call, lines: Sequence[str], console: Console | None = None) -> None:
    workspace, console = call.workspace, console or call.workspace.console
    for line in lines:
        # What the command has said so far comes first.
        while call.output:
            call.output.pop(0)()
        console.announce(line.partition("\n")[0])
        with workspace.trial(console):
            workspace.run(_Lines(call, line))


def run_steps(call: Call, lines: Sequence[str]) -> None:
    """Run steps of the method, one line each. What they must add is kept until the last has run."""
    if call.keys.get("DETAIL") or call.keys.get("UPTO"):
        return run(call, lines)
    workspace, outer = call.workspace, call.workspace.remarks
    while call.output:
        call.output.pop(0)()
    workspace.remarks = call.remarks
    try:
        return run(call, lines)
    finally:
        workspace.remarks = outer


def as_call(call: Call, line: str) -> Call:
    """Return a line with its keys read, for a command that does that line's work itself."""
    from statics.commands.framework.registry import COMMANDS

    return Call(call.workspace, COMMANDS[first_word(line)], Line(line, line, 0), call.source, call.place)


def typed_keys(call: Call) -> list[str]:
    """Return the keys of a line as they were typed, to hand on to another."""
    return [f"{each.key}={','.join(map(quote, each.parts))}" for each in words(call.origin) if each.key]
