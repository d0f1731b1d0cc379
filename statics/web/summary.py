"""What the page needs to know of the database to lay itself out. Pictures and numbers are sent only when asked for."""

from __future__ import annotations

from contextlib import suppress

from statics.analysis.current import case_in, is_case_current
from statics.commands.shared.pictures import default_style
from statics.commands.shared.solving import one_step
from statics.database import contents
from statics.database.matrix import Matrix
from statics.database.store import Database
from statics.display.plots.style import Scene
from statics.errors import StaticsError, size
from statics.mechanics.results.solution import Modes, Solution
from statics.model import cases
from statics.model.model import Model
from statics.model.sections import has_shapes
from statics.web.as_it_stands import PICTURED, AsItStands
from statics.web.log import Drawn, PageLog
from statics.web.messages import Message

# For each result: PLOT's word, the tab's label and its meaning, and the kind of its picture.
_RESULTS = {
    "M": ("MOMENT", "M", "Bending moment", "moments"),
    "V": ("SHEAR", "V", "Shear force", "shears"),
    "N": ("AXIAL", "N", "Axial force", "forces"),
    "T": ("TORQUE", "T", "Torque", "torques"),
    "R0": ("DEFLECTION", "Deflection", "Deflected shape", "deflections"),
    "p": ("PRESSURE", "Pressure", "Soil pressure", "pressures"),
    "all": ("ALL", "All", "All the diagrams, stacked", "diagrams"),
}
_LOADS = ("STRUCTURE", "Loads", "Supports, loads and reactions", "structure")
MOST_VARIABLES, MOST_MATRICES = 60, 1000


def of(current: AsItStands, log: PageLog) -> Message:
    database, record = current.own, current.own.model
    variables = [(name, each) for name, each in database.matrices.items() if each.role == "variable"]
    steps = zip(one_step.STEPS, one_step.made_by_steps(database))
    state: Message = {
        "version": current.version,
        "family": None,
        "units": str(database.units or ""),
        "views": [],
        "cases": cases.names_in(record) if record.has_named_cases else [],
        "currentCase": record.current_case if record.has_named_cases else "",
        "openCase": record.open_case if record.has_named_cases else "",
        "variables": [
            {"name": name, "value": float(contents.dense(each.content)[0, 0])}
            for name, each in variables[:MOST_VARIABLES]
        ],
        "matrices": [
            {"name": name, "size": size(each.shape), "meaning": each.meaning, "isStale": bool(database.change(each))}
            for name, each in list(database.matrices.items())[:MOST_MATRICES]
        ],
        "steps": [
            {"symbol": symbol, "name": name, "matrix": made.name if made else ""} for (symbol, name), made in steps
        ],
        "drawn": {"number": log.drawn, "view": _same_view(database, log.pictures.get(log.drawn))},
    }
    with suppress(StaticsError):
        state |= _of_model(Model(database))
    state["views"] += [
        {"word": name, "label": name, "meaning": each.meaning, "modes": _modes(each.role, each.link, each.shape[1])}
        for name, each in database.matrices.items()
        if _has_view(database, each)
    ]
    return state


def _has_view(database: Database, matrix: Matrix) -> bool:
    """A result of a structure that has gone has none."""
    if (
        matrix.role not in PICTURED
        or matrix.edited
        or (matrix.role == "envelope" and matrix.link.quantity in ("S", "R0"))
    ):
        return False
    return bool(matrix.lines) and ((change := database.change(matrix)) is None or change.can_be_redone)


def _modes(role: str, link: object, columns: int) -> int:
    return len(link.shapes) if isinstance(link, Modes) else columns if role == "modes" else 0


def _of_model(model: Model) -> Message:
    family = model.family
    roles = [*(role for role in model.commands.results if role != "S"), "R0"]
    roles += ["p"] * ("BED" in model.names) + ["all"] * (family.name == "beam" or "ARC" in model.names)
    views = [_LOADS] + ([] if model.record.cable else [_RESULTS[role] for role in roles])
    return {
        "family": {
            "noun": "cable" if model.record.cable else family.name,
            "axes": family.axes,
            "dofs": [dof.upper() for dof in family.dofs],
            "properties": [name.upper() for name in family.properties],
            "bends": family.bends,
            "hasShapes": has_shapes(model.database),
        },
        "views": [{"word": word, "label": label, "meaning": meaning, "modes": 0} for word, label, meaning, _ in views],
    }


def _same_view(database: Database, drawn: Drawn | None) -> str:
    """Return the view that shows just what a command has drawn, if one does. That goes on following the model."""
    picture = drawn.picture if drawn else None
    case = case_in(database) if is_case_current(database) else None
    is_superseded = (
        drawn and database.first_changed(drawn.state) and isinstance(drawn.picture.subject, Solution | Scene)
    )
    if not (picture and picture.view and (is_superseded or (case and picture.subject is case.matrix.link))):
        return ""
    usual = default_style(database)
    if picture.view.style._replace(units=usual.units) != usual:
        return ""
    return next((word for word, _, _, kind in (_LOADS, *_RESULTS.values()) if kind == picture.kind), "")
