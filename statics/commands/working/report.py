"""REPORT."""

from __future__ import annotations

import numpy as np

from statics import files
from statics.commands.core import current
from statics.commands.core.advice.suggest import is_geometry_meant
from statics.commands.core.call import Call
from statics.commands.core.declaration import WORKING
from statics.commands.core.families import SOLVED_FRAME, words_for
from statics.commands.core.registry import command
from statics.commands.core.results import MEANINGS, view
from statics.database.matrix import Matrix
from statics.display.plots.style import Style
from statics.language.signature import Key
from statics.mechanics.results.solution import Solution


@command(
    "REPORT",
    WORKING,
    "Write the last analysis as one web page, ready to print and hand in.",
    keys={
        "F": Key("file", "the page, ending in .html", required=True),
        "TITLE": Key("text", "its heading"),
        "BY": Key("text", "your name"),
        "OF": current.OF,
    },
    details="It has the input, the structure's picture, the determinacy count, the equations with their matrices when "
    "those are small, the results, the diagrams, the equilibrium check and the commands. It needs no other file.",
    example=f'{SOLVED_FRAME}\nREPORT F=portal.html TITLE="Portal frame"',
)
def report(call: Call) -> None:
    from statics.display.report import Report

    path, solution = call.output_path(call.keys["F"], (".html", ".htm")), current.solution(call)
    roles = [*words_for(solution.structure).results, *["R0"] * solution.has_displacements]
    results = {}
    for role in roles:
        values, fields = view(solution, role)
        results[role] = Matrix(values, MEANINGS[role], **fields)
    change = call.database.change(*call.stale.values())
    cautions = [f"These results are out of date: {change.changed} has changed since they were found."] if change else []
    style = Style(marks_slips=not is_geometry_meant(call.database, solution.structure))
    page = Report(solution, results, _working(call, solution), call.workspace.console.draws, cautions, style)
    title = call.keys["TITLE"] or f"Analysis of a {solution.structure.kind}"
    with np.errstate(all="ignore"):
        files.write_text(path, page.html(title, call.keys["BY"] or "", call.database.transcript()))
    call.say(f"The report is in {path}. Open it in a browser to read or print it.")


def _working(call: Call, solution: Solution) -> dict[str, tuple[str, Matrix]]:
    """Return, by role, the name and matrix of each step that led to this very solution."""
    stage = solution.stages[0]
    found: dict[str, tuple[str, Matrix]] = {}
    for name in call.database.names:
        matrix = call.database.get(name)
        link = matrix.link
        if matrix.role in ("EQ", "AE"):
            belongs = link.structure.same_as(solution.structure) and not matrix.edited
        elif matrix.role == "LO":
            belongs = link.joints is solution.total.loading.joints and not matrix.edited
        else:
            members = link if matrix.role == "MS" else link.stiffness if matrix.role in ("K", "KA") else None
            belongs = (
                members is not None
                and members.sections is stage.sections
                and len(solution.stages) == 1
                and not matrix.edited
            )
        if belongs:
            found.setdefault(matrix.role, (name, matrix))
    return found
