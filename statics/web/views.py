"""The picture for each of the page's views of the model. It is PLOT's, with whatever must be said beside it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from statics.commands.pictures.plot import VIEWS
from statics.commands.shared.pictures import default_style
from statics.display.plots.mechanism import moving
from statics.display.plots.picture import Picture
from statics.display.plots.style import Framing, Style, Viewpoint
from statics.display.plots.view import View
from statics.errors import StaticsError
from statics.mechanics.solving.stability import UnstableError
from statics.mechanics.structure.structure import Structure
from statics.model.model import Model
from statics.web import sheets
from statics.web.as_it_stands import AsItStands, Scratch
from statics.web.messages import Message, notice

# The width of the empty sheet, in each unit of length.
BLANK_WIDTHS = {"mm": 10_000.0, "cm": 1000.0, "ft": 30.0, "in": 400.0}


class Wanted(NamedTuple):
    word: str  # one of PLOT's, or a matrix's name
    framing: Framing
    case: str = ""
    mode: int = 1

    def line(self, word: str, has_case: bool = True) -> str:
        case = f" CASE={self.case}" if self.case and has_case else ""
        return f"PLOT {word}{case}"


def shown(current: AsItStands, wanted: Wanted) -> tuple[Picture | None, Message]:
    """Return a picture, and the sheet that shows it."""
    if wanted.word not in VIEWS:
        result, notices = _of_result(current, wanted)
        return result, sheets.of(result, notices)
    scratch = current.solve()
    model = Model(scratch.database)
    across, up = wanted.framing.angles
    style = default_style(scratch.database)._replace(across=across, up=up, framing=wanted.framing)
    if len(model.nodes) < 2:
        blank = _blank(model, style)
        if not len(model.nodes):
            return None, sheets.blank(blank, f"An empty {model.family.name}")
        centre = (*blank.centre.tolist(),)
        viewpoint = wanted.framing.viewpoint or Viewpoint(centre, blank.distance, blank.scale)
        wanted = wanted._replace(framing=wanted.framing._replace(viewpoint=viewpoint))
    picture, refusal = None, current.refusal
    if isinstance(refusal, UnstableError):
        picture = _unstable(current, wanted, refusal, style)
    elif wanted.word != "STRUCTURE" and not refusal:
        try:
            picture = scratch.picture(wanted.line(wanted.word), wanted.framing)
        except StaticsError as error:
            refusal = error
    is_quiet = wanted.word == "STRUCTURE" and not (isinstance(refusal, UnstableError) or current.is_unbuilt)
    notices = [_explained(refusal, "note" if is_quiet else "problem")] if refusal else []
    notices += [notice("The structure is drawn as it was last built.")] * current.is_unbuilt
    picture = picture or _structure(current, wanted)
    notices += [notice(text, kind="warning") for text in dict.fromkeys(current.warnings + scratch.take_warnings())]
    remarks = current.remarks if wanted.word != "STRUCTURE" and not refusal else []
    return picture, sheets.of(picture, notices, remarks, is_editable=not model.record.cable)


def _explained(error: StaticsError, kind: str) -> Message:
    # The page has drawn the mechanism already.
    advice = error.advice.partition("MECHAN X")[0]
    return notice(f"{error.cause} {advice}", error.remedy, kind)


def _structure(current: AsItStands, wanted: Wanted) -> Picture:
    """A case is drawn with its reactions, if it can be solved."""
    scratch, line = current.solve(), wanted.line("STRUCTURE", has_case=False)
    with suppress(StaticsError):
        if wanted.case and current.refusal:
            return scratch.picture(wanted.line("STRUCTURE"), wanted.framing)
        if wanted.case not in ("", scratch.database.model.current_case):
            (other := Scratch(scratch.database.state())).run(f"RECALL CASE={wanted.case}")
            return other.picture(line, wanted.framing)
    return scratch.picture(line, wanted.framing)


def _unstable(current: AsItStands, wanted: Wanted, error: UnstableError, style: Style) -> Picture:
    mechanism = moving(error.structure, error.modes[:, 0], style.titled("Unstable: this is a mechanism"))
    if wanted.word != "STRUCTURE":
        return mechanism
    picture = _structure(current, wanted)
    assert picture.layout and mechanism.layout
    return replace(picture, layout=picture.layout._replace(motion=mechanism.layout.motion))


def _of_result(current: AsItStands, wanted: Wanted) -> tuple[Picture, list[Message]]:
    name = wanted.word
    matrix, scratch = current.matrix(name), current.solve()
    scratch.database.put(name, matrix)
    mode = f" N={wanted.mode}" if wanted.mode > 1 else ""
    picture = scratch.picture(wanted.line(name, has_case=False) + mode, wanted.framing)
    warnings = current.warnings + current.warnings_of.get(name, []) + scratch.take_warnings()
    notices = [notice(text, kind="warning") for text in dict.fromkeys(warnings)]
    if matrix is current.own.get(name) and (change := current.own.change(matrix)):
        notices.append(notice(f"{name} is out of date: it was made before {change.changed} changed.", "REDO"))
    elif changed := scratch.database.outlived(matrix):
        notices.append(notice(f"{name} is of an earlier model: {changed} has changed since."))
    return picture, notices


def _blank(model: Model, style: Style) -> View:
    """Return a view with room for a structure of an everyday size, which begins at the origin."""
    family, units = model.family, model.database.units
    sizes = {"X": 1.0, "Y": 0.5, "Z": 0.6}
    far = BLANK_WIDTHS.get(units.length if units else "", 10.0) * np.array([sizes[axis] for axis in family.axes])
    return View(
        Structure.bare(family.name, np.array(list(product(*zip(0 * far, far)))), np.zeros((0, 2), dtype=int)), style
    )
