"""RESUME and SAVE."""

from __future__ import annotations

import os
import time
from pathlib import Path

from statics import files, limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DATABASE
from statics.commands.framework.registry import command
from statics.commands.shared.hints.next_step import next_step
from statics.commands.shared.reading.inputs import OVER
from statics.errors import StaticsError, counted, shortened
from statics.language.lines import quote
from statics.language.signature import Key

# A saved database holds a deck's own text, so it must never land where a shell or Python would run it.
RUNNABLE = (
    ".py",
    ".pyw",
    ".pth",
    ".sh",
    ".bash",
    ".zsh",
    ".fish",
    ".bat",
    ".cmd",
    ".ps1",
    ".command",
    ".desktop",
    ".hta",
)


@command(
    "RESUME file?",
    DATABASE,
    "Bring back the database of the previous run in this folder, or one written by SAVE.",
    keys={"N": Key("whole", "how many runs to go back", default=1, least=1)},
    details=f"Work is saved after every command. The last {limits.SAVES_PER_FOLDER} runs in each folder are kept, for "
    f"{limits.SAVE_DAYS} days. RESUME replaces the current matrices; UNDO brings them back.",
    terms={
        "": "restore, recover, reopen, open a file, open saved work, autosave, previous session, continue, crash",
    },
    example="SET X=1\nSAVE work.db\nSTART\nRESUME work.db",
)
def resume(call: Call) -> None:
    from statics.database.saving import archive, autosave

    saver = call.workspace.autosave
    if call.names[0]:
        path = call.input_path(call.names[0])
        state, whence = archive.load(path), str(path)
    else:
        runs, back = autosave.earlier_runs(saver.path if saver else None), call.keys["N"]
        if back > len(runs):
            raise StaticsError(
                f"{Path.cwd()} has {'only ' + counted(len(runs), 'saved run') if runs else 'no saved run'} to resume.",
                "Start statics in the folder where you worked, or name a file written by SAVE.",
            )
        path, older = runs[back - 1], f"RESUME N={back + 1} brings back the run before it." if back < len(runs) else ""
        try:
            state = archive.load(path, recover=True)
        except StaticsError as error:
            error.advice = older or error.advice
            raise
        whence = f"the run of {time.strftime('%d %b %H:%M', time.localtime(path.stat().st_mtime))}"
        if saver and back == 1:
            saver.unchanged = state.matrices
    had = len(call.database.names)
    call.database.restore(state)
    call.replay = ""
    last = f" Its last command was: {shortened(state.log[-1].splitlines()[0], 60)}" if state.log else ""
    call.say(f"{counted(len(call.database.names), 'matrix', 'matrices')} restored from {whence}.{last}")
    if had:
        call.say(f"UNDO brings back the {counted(had, 'matrix', 'matrices')} that you had.")
    call.say(f"Next: {next_step(call.database)}" + ("" if call.names[0] or not older else f". ({older})"))


@command(
    "SAVE file",
    DATABASE,
    "Write the whole database to a file.",
    keys={"OVER": OVER._replace(help="1 allows a damaged or newer saved database to be replaced")},
    details="It replaces an earlier save of that name, but no other kind of file.",
    terms={"": "save my work, backup, save the model, save a file"},
    example="SET X=1\nSAVE work.db",
)
def save(call: Call) -> None:
    from statics.database.saving import archive

    path = call.output_path(call.names[0])
    # Windows trims full stops and spaces from the end of a name, and reads what follows a colon as a stream in it.
    names = [name.rstrip(". ").lower() for name in (path.name, path.name.partition(":")[0])]
    if path.name.startswith(".") or any(name.endswith(RUNNABLE) for name in names):
        raise StaticsError(f"{path} is no name for a saved database.", "Use one such as work.db.")
    if files.is_file(path) and os.path.getsize(path):
        if archive.version_of(path) is None:
            raise StaticsError(
                f"{path} exists and is not a saved database, so it is left untouched.", "Choose another name."
            )
        try:
            if not call.keys["OVER"]:
                archive.load(path)
        except archive.UnreadableError:
            raise
        except StaticsError as error:
            error.advice = "Choose another name, or add OVER=1 to replace it."
            raise
    replacing = ", in place of the earlier save" if files.is_file(path) else ""
    archive.save(call.database.state(), path)
    if path.suffix.lower() == ".dat":
        call.say("This is a database, not a deck. RECORD writes your commands as a deck.")
    call.say(
        f"{counted(len(call.database.names), 'matrix', 'matrices')} saved{replacing}. RESUME {quote(call.names[0])} "
        "brings them back."
    )
