"""A cross-section with its dimensions and axes, or beside its stresses."""

from __future__ import annotations

import numpy as np

from statics.display import readings
from statics.display.plots.canvas import DOWN, LEFT, RIGHT, UP, Canvas, unit
from statics.display.plots.curves import shade
from statics.display.plots.page_layout import CURVE, FILL, GUIDE, MEMBER, SYMBOL, Pen
from statics.display.plots.picture import Picture
from statics.display.plots.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, Style, written
from statics.display.section_working import name_of
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.results.section_stresses import StressedSection
from statics.mechanics.structure.cross_sections.cross_section import HOLLOW, ROUND, CrossSection
from statics.mechanics.structure.cross_sections.parts import Rectangle

MATERIAL, ABOVE = "#e8e8e8", "#b9d0e8"
CHAIN = (9, 2.5, 1.5, 2.5)
# The points across a diagram of stress, and between two.
DIAGRAM, BETWEEN = 100.0, 62.0


class _Sheet:
    """A canvas with a section drawn on it."""

    def __init__(self, section: CrossSection, style: Style, room: tuple[float, float]) -> None:
        self.canvas, self.style = Canvas(size=style.text_size), style
        self.outlines = [(outline, part.figures[0].weight < 0) for part in section.parts for outline in part.outlines]
        points = np.vstack([outline for outline, is_hole in self.outlines if not is_hole])
        self.scale = float((np.array(room) / np.ptp(points, axis=0)).min()) / style.text_size
        self.low, self.high = self.page(points.min(axis=0)), self.page(points.max(axis=0))
        for outline, is_hole in self.outlines:
            self.canvas.fill([self.page(outline)], "white" if is_hole else MATERIAL, layer=CURVE if is_hole else FILL)
            self.canvas.line(self.page(np.vstack([outline, outline[:1]])), Pen(INK, 0.9, MEMBER))

    def page(self, points: Floats) -> Floats:
        return np.asarray(points)[..., ::-1] * self.scale

    def length(self, value: float) -> str:
        return written(value * readings.SECTION_SIZE.factor(self.style.units))

    def dimension(self, start: Floats, end: Floats, outward: Floats, colour: str = GREY) -> None:
        """Draw a length between two places on the page."""
        self.canvas.line([start, end], Pen(colour, 0.6))
        for at in (start, end):
            self.canvas.line([[at - 4 * outward, at + 4 * outward], [at - 2.5, at + 2.5]], Pen(colour, 0.6))
        text = self.length(float(np.linalg.norm(end - start)) / self.scale)
        self.canvas.label(text, (start + end) / 2, outward, colour, gap=2)


def with_axes(section: CrossSection, style: Style) -> Picture:
    sheet = _Sheet(section, style, (230.0, 300.0))
    canvas, low, high, centroid = sheet.canvas, sheet.low, sheet.high, sheet.page(section.centroid)
    depth, width = np.array(section.size) * sheet.scale
    centre = None if section.shear_centre is None else sheet.page(section.shear_centre)
    left = min(low[0], np.inf if centre is None else centre[0]) - 42
    sheet.dimension(np.array([0, -40.0]), np.array([width, -40]), DOWN)
    sheet.dimension(np.array([left, 0]), np.array([left, depth]), LEFT)
    sheet.dimension(np.array([high[0] + 44, 0]), np.array([high[0] + 44, centroid[1]]), RIGHT, BLUE)
    if abs(2 * centroid[0] - width) > 0.01:
        sheet.dimension(np.array([0, -22.0]), np.array([centroid[0], -22]), DOWN, BLUE)
    for name, start, end in (
        ("z", [low[0] - 10, centroid[1]], [high[0] + 18, centroid[1]]),
        ("y", [centroid[0], low[1] - 10], [centroid[0], high[1] + 18]),
    ):
        canvas.line([start, end], Pen(BLUE, 0.8, SYMBOL, CHAIN))
        canvas.label(name, np.array(end), unit(np.subtract(end, start)), BLUE, size=10)
    canvas.keys.append(("through the centroid", [Pen(BLUE, 0.8, SYMBOL, CHAIN)]))
    if section.turn:
        for axis, name in zip(section.to_principal, "21" if np.argmax(section.principal_inertias) == 0 else "12"):
            tips = centroid + np.outer([-0.3, 0.45], axis[::-1]) * max(depth, width)
            canvas.line(tips, Pen(GREEN, 1.0))
            canvas.label(name, tips[1], axis[::-1], GREEN, size=10)
        canvas.keys.append(("principal axes", [Pen(GREEN, 1.0)]))
    if not section.slab:
        level, pen = section.plastic_axis * sheet.scale, Pen(ORANGE, 1.1, SYMBOL, (4, 3))
        canvas.line([[low[0] - 22, level], [high[0] + 8, level]], pen)
        canvas.keys.append(("plastic neutral axis", [pen]))
    canvas.discs(centroid, 2.6, BLUE, BLUE)
    is_apart = centre is not None and bool(np.abs(centre - centroid).max() > 0.5)
    canvas.label(
        "C" if is_apart or centre is None else "C, S", centroid, np.array([0.7, -0.7]), BLUE, size=9, bold=True
    )
    if centre is not None and is_apart:
        canvas.discs(centre, 2.6, "white", PURPLE)
        canvas.label("S", centre, np.array([-0.7, 0.7]), PURPLE, size=9, bold=True)
    _name_parts(sheet, section)
    canvas.note("C is the centroid" + ("." if centre is None else ", and S the shear centre."))
    if style.units:
        canvas.note(f"Lengths are in {readings.SECTION_SIZE.label(style.units)}.")
    title = name_of(section)
    return canvas.picture("section", style.title or title[0].upper() + title[1:])


def _name_parts(sheet: _Sheet, section: CrossSection) -> None:
    if section.shape in ("TUBE", HOLLOW):
        wall, top = section.dimensions[1 if section.shape in ROUND else 2], np.array(section.size) * [1, 0.42]
        sheet.canvas.label(f"wall {sheet.length(wall)}", sheet.page(top), np.array([-0.7, 0.7]), GREY, gap=6)
    for part in section.parts:
        if len(part.figures) == 1 and isinstance(plate := part.figures[0], Rectangle) and len(section.parts) > 1:
            width, depth = plate.right - plate.left, plate.top - plate.bottom
            is_level = width >= depth
            place = (plate.top, plate.left + 0.8 * width) if is_level else (plate.bottom + 0.75 * depth, plate.right)
            place = (plate.bottom + 0.15 * depth, plate.left) if plate.weight < 0 else place
            name = f"{part.name.split()[-1]}: " if section.shape == "PLATES" else ""
            text = f"{name}{sheet.length(width)} \u00d7 {sheet.length(depth)}"
            sheet.canvas.label(
                text, sheet.page(np.array(place)), UP if is_level and plate.weight > 0 else RIGHT, GREY, size=8
            )


def with_stresses(stressed: StressedSection, style: Style) -> Picture:
    section, (y, z) = stressed.section, stressed.point
    sheet = _Sheet(section, style, (190.0, 130.0))
    canvas, levels, factor = sheet.canvas, section.levels(), readings.STRESS.factor(style.units)
    height, axis = (y + section.centroid[0]) * sheet.scale, section.centroid[0] * sheet.scale
    for outline, is_hole in sheet.outlines:
        if not is_hole and (points := sheet.page(outline))[:, 1].max() > height:
            canvas.fill([_above(points, height)], ABOVE, layer=GUIDE)
    shares = np.clip(np.linspace(0, 1, 25), 1e-5, 1 - 1e-5)
    heights = (
        np.sort(
            np.append(
                (levels[:-1, None] + np.diff(levels)[:, None] * shares).ravel(),
                section.centroid[0] + 1e-5 * np.ptp(levels),
            )
        )
        - section.centroid[0]
    )
    right, point = sheet.high[0], stressed.at_point
    diagrams = [
        ("\u03c3", stressed.normal(heights), point.x),
        ("\u03c4", np.abs(stressed.shear(heights)), abs(stressed.shears[0])),
    ]
    for symbol, values, own in diagrams:
        scale = DIAGRAM / style.text_size / (np.ptp(np.append(values, 0)) or np.inf)
        base, up = right + BETWEEN - min(values.min(), 0) * scale, heights * sheet.scale + axis
        tips = np.column_stack([base + values * scale, up])
        canvas.line([[base, up[0]], [base, up[-1]]], Pen(INK, 0.9, MEMBER))
        shade(canvas, np.zeros(len(up), dtype=int), np.column_stack([np.full(len(up), base), up]), tips, values)
        canvas.discs(np.array([base + own * scale, height]), 2.4, RED, RED)
        canvas.label(
            written(own * factor),
            np.array([base + own * scale, height]),
            np.array([np.sign(own) or 1, 0.6]),
            RED,
            bold=True,
        )
        exact = stressed.normal(levels[[0, -1]] - section.centroid[0])
        shown = {0: exact[0], len(up) - 1: exact[1]} if symbol == "\u03c3" else {int(values.argmax()): largest(values)}
        for place, value in shown.items():
            if abs(value - own) > 1e-4 * largest(values) and value:
                canvas.label(
                    written(value * factor), tips[place], RIGHT * np.sign(value), BLUE if value > 0 else ORANGE
                )
        right = base + max(values.max(), 0) * scale
        heading = readings.STRESS.heading(symbol if symbol == "\u03c3" else "\u03c4 = VQ/(It)", style.units)
        canvas.label(
            heading, np.array([right - np.ptp(np.append(values, 0)) * scale / 2, up[-1] + 16]), UP, size=10, bold=True
        )
    canvas.line([[-8, axis], [right + 8, axis]], Pen(GREY, 0.6, SYMBOL, CHAIN))
    canvas.line([[-8, height], [right + 8, height]], Pen(RED, 0.7, SYMBOL, (4, 3)))
    if stressed.is_free:
        canvas.discs(np.array([(z + section.centroid[1]) * sheet.scale, height]), 2.4, RED, RED)
        canvas.note("\u03c3 is on the upright line through the point.")
    moment, width = (float(each[0]) for each in stressed.cut(np.array([y])))
    sizes = (
        f"y = {readings.SECTION_SIZE.amount(y, style.units, 4)}\nt = "
        f"{readings.SECTION_SIZE.amount(width, style.units, 4)}"
    )
    canvas.label(
        f"{sizes}\nQ = {readings.SECTION_MODULUS.amount(moment, style.units, 4)}",
        np.array([sheet.low[0] - 8, height]),
        LEFT,
        RED,
    )
    canvas.note("Tension is positive. Q is the first moment of the shaded part about the centroid.")
    if twisting := stressed.shears[2]:
        canvas.note(f"The torque adds {readings.STRESS.amount(twisting, style.units, 4)} to \u03c4 at the surface.")
    return canvas.picture("stresses", style.title or f"Stresses in {stressed.title}")


def _above(polygon: Floats, height: float) -> Floats:
    """Return the part of a polygon that lies above a height."""
    kept = []
    for start, end in zip(polygon, np.roll(polygon, -1, axis=0)):
        kept += [start] * bool(start[1] >= height)
        if (start[1] >= height) != (end[1] >= height):
            kept.append(start + (end - start) * (height - start[1]) / (end[1] - start[1]))
    return np.array(kept)
