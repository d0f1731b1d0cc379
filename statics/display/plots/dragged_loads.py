"""A unit load, or a vehicle, that can be dragged along its influence line."""

from __future__ import annotations

import numpy as np

from statics.display.plots.canvas import DOWN, Canvas
from statics.display.plots.loads import force
from statics.display.plots.page_layout import GUIDE, Drawing, Pen
from statics.display.plots.picture import Track
from statics.display.plots.style import RED, Style, distance, written
from statics.display.tables import without_noise
from statics.language.units import LENGTH, Dimension
from statics.mechanics.methods import trains
from statics.mechanics.methods.influence import InfluenceLine
from statics.mechanics.numerics.tolerances import DERIVED

# The points between the path and the arrows' tips, which leave room for the nodes' names.
CLEARANCE = 20.0
# The sum is written out for no more axles than this.
MOST_TERMS = 6


def track(
    route: InfluenceLine,
    vehicle: trains.MovingLoad | None,
    width: float,
    panel: tuple[float, float],
    measures: Dimension | None,
    style: Style,
) -> Track:
    """`panel` has the level of the line's axis, and its points for each unit. With no vehicle, the load is 1."""
    axles = vehicle.axles if vehicle else np.array([[0.0, 1.0]])
    total, (level, scale) = float(route.starts[-1]), panel

    def at(front: float) -> tuple[Drawing, str]:
        sides = without_noise(trains.either_side(route, axles, front), DERIVED * route.unit)
        across = (front - axles[:, 0]) / total * width
        is_on = np.abs(across - width / 2) <= width / 2 * (1 + DERIVED)
        canvas = Canvas(size=style.text_size)
        canvas.line([[0.0, 0.0], [width, 0.0]], Pen("none"))
        for x, weight, ordinates in zip(across[is_on], axles[is_on, 1], sides.T[is_on]):
            tips = np.column_stack([[x, x], level + ordinates * scale])
            force(canvas, np.array([x, CLEARANCE]), DOWN, written(weight), RED, False, 0.0, length=26)
            canvas.line([[x, 0], *tips], Pen(RED, 0.8, GUIDE, (3, 3)))
            canvas.discs(tips, 2.5, RED, RED)
        before, after = (style.amount(value, measures) for value in sides @ axles[:, 1])
        value = after if before == after else f"{before} just before, and {after} just after"
        if vehicle and before == after and 0 < is_on.sum() <= MOST_TERMS:
            terms = zip(axles[is_on, 1], sides[1, is_on])
            value = " + ".join(f"{written(load)} \u00d7 {written(each)}" for load, each in terms) + f" = {value}"
        what, alone = (
            ("first axle" if vehicle else "unit load"),
            " from the axles alone" * bool(vehicle and vehicle.lane),
        )
        said = f"With the {what} at {distance(front)}{style.unit(LENGTH)}, {route.influence.title}{alone} is {value}."
        return canvas.drawing(), said

    end = total + float(axles[:, 0].max())
    return Track("First axle" if vehicle else "Unit load", 0.0, end, (0.0, end / total * width), end / 4, at)
