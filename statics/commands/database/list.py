"""LIST."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DATABASE
from statics.commands.framework.registry import command
from statics.display.tables import figure
from statics.errors import shortened, size
from statics.model.families import FAMILY_COMMANDS


@command(
    "LIST",
    DATABASE,
    "List the matrices: size, meaning, the command that made each, and whether it is out of date.",
    terms={"": "list matrices, workspace, directory, database, list variables"},
    example=f"{FAMILY_COMMANDS['grid'].script(2)}\nLIST",
)
def list_matrices(call: Call) -> None:
    database = call.database
    if not database.names:
        call.say("The database is empty. Try SUBMIT G4, or RESUME to bring back your last run.")
        return
    rows, states = [("name", "size", "meaning", "made by")], [""]
    for name in database.names:
        matrix = database.get(name)
        meaning = matrix.meaning or (f"= {figure(database.lookup(name, None)[0, 0])}" if matrix.shape == (1, 1) else "")
        if matrix.case:
            meaning = f"{matrix.case.partition(' = ')[0]}: {meaning}"
        rows.append((name, size(matrix.shape), meaning, matrix.origin + (", then edited" if matrix.edited else "")))
        change = database.change(matrix)
        if change:
            states.append(f"out of date: {change.changed} has changed")
        else:
            states.append(
                f"of an earlier model: {changed} has changed" if (changed := database.outlived(matrix)) else ""
            )
    widths = [max(map(len, column)) for column in zip(*rows)]
    room = max(30, call.workspace.console.width - widths[0] - widths[1] - 7)
    widths[3] = min(widths[3], max(room - widths[2], room * 2 // 5))
    widths[2] = min(widths[2], room - widths[3])
    lines = []
    for row, state in zip(rows, states):
        lines.append("  ".join(shortened(cell, width).ljust(width) for cell, width in zip(row, widths)).rstrip())
        if state:
            is_roomy = sum(widths) + 8 + len(state) < call.workspace.console.width
            lines[-1] = (
                f"{lines[-1].ljust(sum(widths) + 6)}  {state}"
                if is_roomy
                else f"{lines[-1]}\n{'':{widths[0]}}  ^ {state}"
            )
    call.show("\n".join(lines))
