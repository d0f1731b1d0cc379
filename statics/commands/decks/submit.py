"""SUBMIT and the other commands on decks."""

from __future__ import annotations

import os
import re

from statics import files
from statics.commands.framework import nested
from statics.commands.framework.call import Call, EndOfDeck, Stop
from statics.commands.framework.declaration import DECKS
from statics.commands.framework.registry import command
from statics.commands.shared.reading.deck_files import DECK_FILE, deck_text, named_deck
from statics.commands.shared.reading.inputs import OVER
from statics.database.store import Database
from statics.errors import StaticsError, counted, shortened
from statics.language import decks
from statics.language.lines import quote
from statics.language.signature import Key

DECK_KINDS = (".dat", ".txt", ".deck")


@command(
    "SUBMIT label?",
    DECKS,
    "Run a deck.",
    keys={"F": DECK_FILE},
    details="A label is sought in the running file, then in DATN.DAT in the working folder, then among the examples. "
    "A file name in place of the label runs that file's first deck.",
    terms={"": "run a deck, run a file, run a script, run an example, execute, batch"},
    example="SUBMIT G4",
    nests=True,
)
@command(
    "STEP label?",
    DECKS,
    "Run a deck one command at a time.",
    keys={"F": DECK_FILE},
    details="Enter runs the command shown. Type any other command to look around first, GO to run the rest, or "
    "RETURN to leave the deck. Away from the prompt, STEP is SUBMIT.",
    terms={"": "step by step, single step, debug, walk through"},
    example="STEP G4",
    nests=True,
)
def submit(call: Call) -> None:
    deck, workspace = named_deck(call, call.names[0], call.keys["F"]), call.workspace
    # The deck's own commands go into the log, so that a recorded deck stands alone.
    call.replay = ""
    examples = [file.path for file in decks.shipped()] if call.units else []
    if deck.path in examples and call.source.path not in examples and deck.name != "PRACTICE.DAT":
        # Its numbers would be shown in units that they are not in. An exercise has a database of its own.
        nested.run(call, ["UNITS OFF"])
        call.database.log.append("UNITS OFF")
    workspace.run(deck, workspace.stepper() if call.command.name == "STEP" and workspace.stepper else None)


@command("RETURN", DECKS, "End a deck. A label may follow, to begin another.", example="SET X=1\nRETURN")
def end_deck(call: Call) -> None:
    raise EndOfDeck


@command(
    "STOP",
    DECKS,
    "Leave the program.",
    aliases=("QUIT", "EXIT"),
    terms={"": "leave, close the program, log out"},
    example="STOP",
)
def stop(call: Call) -> None:
    raise Stop


@command(
    "DECKS",
    DECKS,
    "List the example decks, and those in DATN.DAT in the working folder.",
    terms={"": "worked examples, example, tutorial, sample, demo"},
    example="DECKS",
)
def list_decks(call: Call) -> None:
    lines, room = [], call.workspace.console.width - 14
    local = decks.local()
    for file in [*local, *decks.shipped()]:
        lines.append(f"{file.name} in this folder" if file in local else decks.title(file, -1))
        lines += [
            f"  {label:<10} {shortened(decks.title(file, at), room)}" for label, at in decks.labels(file.lines).items()
        ]
    call.show("\n".join(lines))
    call.say("SUBMIT runs a deck, STEP runs it a command at a time, and SHOW prints it.")


def _write_deck(call: Call, lines: list[str]) -> None:
    # Only a deck's own endings are allowed, so that a deck cannot write a program.
    name = call.keys["F"]
    if call.keys["OVER"]:
        call.workspace.decks_read.clear()
    path = call.output_path(name, DECK_KINDS)
    if os.path.exists(path) and not call.keys["OVER"]:
        raise StaticsError(f"{path} exists already.", "Choose another name, or add OVER=1 to replace it.")
    files.write_text(path, "\n".join(lines) + "\n")
    call.replay = ""
    call.say(
        f"{counted(len(chr(10).join(lines).splitlines()), 'line')} written to {path}. SUBMIT {quote(name)} runs them."
    )


@command(
    "SHOW label",
    DECKS,
    "Print a deck, or copy it out to edit.",
    keys={"F": Key("file", "a new .dat file to copy it to"), "OVER": OVER},
    terms={"": "copy an example, view a deck"},
    example="SHOW G4\nSHOW G4 F=mine.dat",
)
def show(call: Call) -> None:
    lines = deck_text(named_deck(call, call.names[0], None))
    if call.keys["F"]:
        _write_deck(call, lines)
    else:
        call.show("\n".join(lines))


@command(
    "RECORD",
    DECKS,
    "Write the commands that have succeeded so far as a deck that replays them.",
    keys={"F": Key("file", "a new .dat file (default: print them)"), "OVER": OVER},
    details="Commands taken back with UNDO are left out, and those of a resumed run are included.",
    terms={"": "history, transcript, log, macro, replay"},
    example="SET L=8\nBEAMEX E=1 D=L,2\nRECORD F=replay.dat",
)
def record(call: Call) -> None:
    lines = recorded(call.database)
    call.replay = ""
    if call.keys["F"]:
        _write_deck(call, ["C Recorded by statics", *lines])
    else:
        call.show("\n".join(lines))


def recorded(database: Database) -> list[str]:
    lines = [entry for entry in database.transcript() if not re.match(r"(?i)(HELP|DECKS|SHOW)(\s.*)?$", entry)]
    if not lines:
        raise StaticsError("No commands have been run yet.", "RECORD writes out the commands that have succeeded.")
    return lines
