"""The pictures of PLTGRD, PLTBEM, PLTTRS, PLTFRM and PLTSPC."""

from __future__ import annotations

from dataclasses import replace

from statics.display.nonlinear import AT_COLLAPSE, CHANGES, analysis_of, is_collapse
from statics.display.plots import critical_points, curves
from statics.display.plots.beams import draw_beam
from statics.display.plots.curves import MEASURES, TITLES
from statics.display.plots.deflected import draw_deflected
from statics.display.plots.dimension_lines import draw_dimensions
from statics.display.plots.forces import draw_bar_forces, draw_forces, quantities_of
from statics.display.plots.geometry_faults import draw_faults
from statics.display.plots.nonlinear import draw_prestress
from statics.display.plots.picture import Picture
from statics.display.plots.structure import add_key, draw_actions, draw_frame, draw_numbers
from statics.display.plots.style import PRESSURE, STACKED, Scene, Style, Subject
from statics.display.plots.supports import name_partial_supports
from statics.display.plots.view import COUNTABLE, View
from statics.display.readings import DEFLECTION, units_for
from statics.errors import listed
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution

KINDS = {"M": "moments", "V": "shears", "T": "torques", "N": "forces", "R0": "deflections", STACKED: "diagrams"}
KINDS[PRESSURE] = "pressures"


def picture_of(subject: Subject, role: str, style: Style, caption: str = "") -> Picture:
    """Draw one result of a subject, or with no role the structure itself."""
    scene, family = _scene_of(subject), subject.structure.family
    style = style._replace(units=units_for(subject, style.units)) if isinstance(subject, Solution) else style
    is_flat = bool(role) and (family.name == "beam" or (subject.structure.runs_along_x and role != "R0"))
    view = View(subject.structure, style if not is_flat else style._replace(zoom=1.0))
    canvas, title = view.canvas(), "Deflected shape" if role == "R0" else TITLES.get(role, "")
    if style.marks_faults:
        sections = subject.stages[-1].sections if isinstance(subject, Solution) else None
        draw_faults(canvas, view, scene, sections.rigidity if sections else None)
    if isinstance(subject, Scene) or not role:
        title = "Arch" if len(subject.structure.curved) else family.name.capitalize()
        draw_frame(canvas, view, scene, values=True)
        draw_actions(canvas, view, scene)
        draw_numbers(canvas, view)
        draw_prestress(canvas, view)
        name_partial_supports(canvas, view)
        add_key(canvas)
    elif is_flat:
        title = draw_beam(canvas, view, scene, subject, role)
    elif isinstance(subject, Solution) and role == "R0":
        draw_deflected(canvas, view, scene, subject)
    elif not family.bends:
        draw_bar_forces(canvas, view, scene, curves.traces(subject, "N", view.members))
    else:
        draw_forces(canvas, view, scene, subject, role)
        if family.is_spatial and role in ("M", "V"):
            title += " " + " and ".join(map(family.label, quantities_of(view, role)))
    is_plain = isinstance(subject, Scene) or not role
    if style.axes and (is_plain or not is_flat):
        critical_points.draw_every_axis(canvas, view)
    is_usual = is_plain and style.dimensions is None and style.labels is not False and len(view.members) <= COUNTABLE
    if is_usual or (style.dimensions and (is_plain or not is_flat)):
        draw_dimensions(canvas, view, scene)
    if not subject.structure.runs_along_x:
        view.add_axes(canvas)
    if isinstance(subject, Envelope) and bool(role):
        title += " envelope"
    if not (is_plain or is_flat) and style.units:
        unit = style.unit(MEASURES[role]).strip() if role in MEASURES else DEFLECTION.label(style.units)
        title += f" ({unit})"
        if style.title:
            canvas.notes.append(f"Values are in {unit}.")
    canvas.notes[:0] = _analysis_notes(subject, is_plain, bool(style.title))
    if which := _which(subject):
        # A formula may be too long for a title.
        short = which.partition(" = ")[0].partition(";")[0]
        caption = f": {short}"
        canvas.notes[:0] = [f"{which[0].upper()}{which[1:]}."] if which != short or style.title else []
    if not is_plain and subject.structure.prestress is not None:
        caption += f": {CHANGES}"
    return replace(canvas.picture(KINDS.get(role, "structure"), style.title or title + caption), subject=subject)


def _which(subject: Subject) -> str:
    """Return which of the model's load cases a picture shows, if it has several."""
    if isinstance(subject, Envelope) and subject.names:
        more = ["under the worst pattern at each section"] if subject.is_patterned else []
        more += ["each value names the one that governs"] if len(subject.names) > 1 else []
        is_in_time = subject.names[0].startswith("t = ")
        return "; ".join(["over time" if is_in_time else listed(subject.names, 6), *more])
    return subject.title if isinstance(subject, Solution | Scene) else ""


def _analysis_notes(subject: Subject, is_plain: bool, has_title: bool) -> list[str]:
    """The usual title of a result tells of a prestress. Any other picture needs a note of it."""
    solutions = (
        subject.solutions if isinstance(subject, Envelope) else (subject,) if isinstance(subject, Solution) else ()
    )
    if solutions and all(map(is_collapse, solutions)):
        return [AT_COLLAPSE]
    notes = [f"Solved with {name}."] if (name := analysis_of(*solutions)) else []
    if subject.structure.prestress is not None and (bool(solutions) if is_plain else has_title):
        notes.append(f"{'Reactions' if is_plain else 'These'} are {CHANGES}.")
    return notes


def _scene_of(subject: Subject) -> Scene:
    if isinstance(subject, Solution):
        return Scene.of(subject)
    if isinstance(subject, Envelope):
        first = subject.solutions[0]
        return Scene(subject.structure, first.total.springs, sections=first.stages[-1].sections)
    return subject if isinstance(subject, Scene) else Scene(subject.structure)
