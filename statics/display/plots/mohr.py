"""Mohr's circle, between the element as it is given and the element turned to its principal axes."""

from __future__ import annotations

import numpy as np

from statics.display import readings
from statics.display.plots.canvas import DOWN, RIGHT, UP, Canvas, normal, unit
from statics.display.plots.page_layout import CURVE, FILL, MEMBER, Pen
from statics.display.plots.picture import Picture
from statics.display.plots.style import BLUE, GREEN, GREY, INK, ORANGE, RED, Style, written
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.plane_stress import PlaneStress

# In points: the most that the circle's radius and the stress axis may be, and half the side of an element.
RADIUS, AXIS, HALF = 105.0, 300.0, 22.0


def _ring(turns: Floats) -> Floats:
    return np.column_stack([np.cos(turns), np.sin(turns)])


def circle(given: PlaneStress, style: Style) -> Picture:
    canvas, factor = Canvas(size=style.text_size), readings.STRESS.factor(style.units)
    stress = PlaneStress(given.x * factor, given.y * factor, given.xy * factor)
    first, second = (each * (abs(each) > DERIVED * stress.von_mises) for each in stress.principal)
    span = max(first, 0) - min(second, 0)
    scale = 1 / (max(stress.radius / RADIUS, span / AXIS) or 1.0) / style.text_size
    centre, radius = np.array([stress.centre * scale, 0]), stress.radius * scale
    left, right, reach = min(second, 0) * scale - 22, max(first, 0) * scale + 40, max(radius, 60) + 22
    canvas.arrows(np.array([[left, 0], [0, reach]]), np.array([[right, 0], [0, -reach]]), GREY, 0.7)
    canvas.label("\u03c3", np.array([right, 0]), RIGHT, GREY, size=11)
    canvas.label("\u03c4", np.array([0, -reach]), DOWN, GREY, size=11)
    rim = centre + radius * _ring(np.linspace(0, 2 * np.pi, 121))
    canvas.fill([rim], BLUE, 0.07, FILL)
    canvas.line(rim, Pen(BLUE, 1.6, CURVE))
    # With shear drawn downwards, the circle turns the same way as the element.
    on_x, on_y = np.array([[stress.x, -stress.xy], [stress.y, stress.xy]]) * scale
    canvas.line([on_x, on_y], Pen(RED, 1.1, MEMBER))
    for name, point, values in (("X", on_x, (stress.x, stress.xy)), ("Y", on_y, (stress.y, -stress.xy))):
        canvas.discs(point, 2.6, RED, RED)
        side = unit(point - centre + [0, 1e-6 + (not stress.xy) * 2 * radius])
        canvas.label(f"{name} ({written(values[0])}, {written(values[1])})", point, side, RED, gap=4)
    for name, value, way in (("\u03c3\u2081", first, 1), ("\u03c3\u2082", second, -1)):
        canvas.discs(np.array([value * scale, 0]), 2.6, GREEN, GREEN)
        canvas.label(
            f"{name} = {written(value)}",
            np.array([value * scale, 0]),
            np.array([way, way * (np.sign(stress.xy) or -1)]),
            GREEN,
            bold=True,
        )
    canvas.discs(centre, 1.8, INK)
    canvas.label(
        written(stress.centre),
        centre,
        UP if stress.xy * (stress.x - stress.y) <= 0 else np.array([0.6, 1]),
        GREY,
        size=8,
    )
    canvas.line([centre, centre + radius * UP], Pen(GREY, 0.6, CURVE, (4, 3)))
    canvas.label(f"\u03c4 max = {written(stress.radius)}", centre + radius * UP, UP, INK)
    if abs(stress.angle) > 0.5 and radius > 30:
        arc = centre + 24 * _ring(np.linspace(-np.radians(2 * stress.angle), 0, 25))
        canvas.line(arc, Pen(GREEN, 1.0))
        canvas.label("2\u03b8", arc[12], unit(arc[12] - centre), GREEN)
    across = right + 125
    _element(canvas, np.array([across, 72.0]), 0.0, stress, RED)
    _element(canvas, np.array([across, -78.0]), stress.angle, PlaneStress(first, second, 0.0), GREEN)
    canvas.note(
        "Tension is to the right, and shear is drawn downwards, so that the circle turns the way of the element, and "
        "twice as far."
    )
    return canvas.picture("mohr", style.title or readings.STRESS.heading("Mohr's circle", style.units))


def _element(canvas: Canvas, centre: Floats, degrees: float, stress: PlaneStress, colour: str) -> None:
    along = _ring(np.radians([degrees]))[0]
    across = normal(along)
    corners = centre + HALF * np.array(
        [along + across, across - along, -along - across, along - across, along + across]
    )
    canvas.fill([corners], "#e8e8e8", layer=FILL)
    canvas.line(corners, Pen(INK, 1.0, MEMBER))
    for outward, other, value in ((along, across, stress.x), (across, along, stress.y)):
        for side in (1, -1):
            near, far, face = (centre + side * outward * (HALF + gap) for gap in (9, 30, 4.5))
            if value:
                canvas.arrows(*((near, far) if value > 0 else (far, near)), colour, 1.1)
            if stress.xy:
                way = side * np.sign(stress.xy) * other * (HALF - 4)
                canvas.arrows(face - way, face + way, ORANGE, 0.9)
        if value:
            canvas.label(written(abs(value)), centre + outward * (HALF + 30), outward, colour)
    if stress.xy:
        canvas.label(written(abs(stress.xy)), centre + (along + across) * (HALF + 3), unit(along + across), ORANGE)
    if colour == GREEN:
        canvas.label(f"\u03b8 =\n{written(degrees, 3)}\u00b0", centre, np.zeros(2), GREEN, size=8)
