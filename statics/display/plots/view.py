"""From space to the page: flat for plane structures, in perspective for grids, space trusses and space frames."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from statics.display.plots.canvas import DOWN, Canvas, unit
from statics.display.plots.page_layout import Pen
from statics.display.plots.style import GREY, Style, Viewpoint, basis
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, median, summed
from statics.mechanics.structure import curved
from statics.mechanics.structure.structure import Structure

PAGE = np.array([470.0, 330.0])
# Numbers cannot be read on members shorter than this, in points, or among more members than this.
LEGIBLE, COUNTABLE = 24.0, 400


class View:
    def __init__(self, structure: Structure, style: Style, points: Floats | None = None, page: Floats = PAGE) -> None:
        """Fit the structure, or only these points of it, to a page."""
        self.structure, self.style = structure, style
        self.is_solid = "Z" in structure.family.axes
        self.basis = basis(style, self.is_solid)
        self.is_whole = points is None
        framing = style.framing if self.is_whole else None
        page = np.array(framing.room) if framing else page
        fitted = structure.points if points is None else points
        self.centre = (fitted.min(axis=0) + fitted.max(axis=0)) / 2
        self.distance = 3.5 * float(np.linalg.norm(np.ptp(fitted, axis=0))) or 1.0
        self.scale = 1.0
        flat = self.page(fitted)
        self.scale = 1 / max(float((np.ptp(flat, axis=0) / page).max()), self.distance * 1e-5)
        if not np.ptp(fitted, axis=0).any():
            self.scale = float(page[0])
        elif self.is_whole and not framing and structure.members and structure.curves is None:
            # A busy structure gets a larger sheet, if that is enough to make its numbers legible.
            typical = median(self._page_lengths())
            self.scale *= min(
                max(1.0, (55 if structure.family.bends else 85) / max(typical, 1e-9)),
                1.9 if typical > 12 and structure.members <= COUNTABLE else 1.35,
            )
        self.scale /= style.text_size
        flat = flat * self.scale
        self.window = np.array([flat.min(axis=0) - 50, flat.max(axis=0) + 50]) if style.zoom != 1 else None
        self.scale *= style.zoom
        if self.window is not None and style.centre is not None:
            self.window += self.page(structure.points[style.centre]) - self.window.mean(axis=0)
        if framing and framing.viewpoint:
            self._hold(framing.viewpoint, framing.visible)

    def _hold(self, viewpoint: Viewpoint, visible: tuple[float, float, float, float] | None) -> None:
        """Keep to a viewpoint. Of a structure that is far larger than the screen, draw only what is near that."""
        self.centre, self.scale = np.array(viewpoint.centre), viewpoint.scale
        # The eye must stay outside a structure that has grown.
        self.distance = max(
            viewpoint.distance, 2 * float(np.linalg.norm(self.structure.points - self.centre, axis=1).max())
        )
        if visible and not self.structure.runs_along_x:
            low, high = np.reshape(visible, (2, 2))
            window = np.array([low - (high - low) / 2, high + (high - low) / 2])
            if (np.ptp(self.nodes, axis=0) > 3 * (high - low)).any() and len(self._members_in(window)):
                self.window = window

    @property
    def projection(self) -> Floats:
        """The matrix (3, 4) that turns X, Y, Z and 1 into a point's place on the page, both times w, and w."""
        rows = self.basis * np.array([[self.scale], [self.scale], [-self.is_solid / self.distance]])
        return np.column_stack([rows, np.array([0, 0, 1]) - rows @ self.centre])

    def page(self, points: Floats) -> Floats:
        seen = (points - self.centre) @ self.basis.T
        return seen[..., :2] * self.scale / (1 - seen[..., 2:] / self.distance if self.is_solid else 1)

    def way(self, point: Floats, vector: Floats) -> Floats:
        """Return the direction on the page of a vector at a point."""
        return unit(self.page(point + unit(vector) * self.distance * 1e-3) - self.page(point))

    def outlines(self, members: Ints) -> Floats:
        """Return the path of each member on the page: (members, points, 2)."""
        structure = self.structure
        if structure.curves is None:
            return self.nodes[structure.ends[members]]
        x = np.outer(structure.lengths[members], np.linspace(0, 1, 9))
        return self.page(curved.position(structure, members.repeat(9), x.ravel())).reshape(-1, 9, 2)

    def _page_lengths(self) -> Floats:
        ends = self.page(self.structure.points)[self.structure.ends]
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)

    @cached_property
    def nodes(self) -> Floats:
        return self.page(self.structure.points)

    @cached_property
    def members(self) -> Ints:
        """The members that may be in the picture."""
        return np.arange(self.structure.members) if self.window is None else self._members_in(self.window)

    def _members_in(self, window: Floats) -> Ints:
        ends = self.nodes[self.structure.ends]
        return np.flatnonzero(((ends.max(axis=1) >= window[0]) & (ends.min(axis=1) <= window[1])).all(axis=1))

    @cached_property
    def unreached(self) -> Ints:
        """The nodes that no member reaches yet."""
        return np.flatnonzero(np.bincount(self.structure.ends.ravel(), minlength=self.structure.nodes) == 0)

    @cached_property
    def typical(self) -> float:
        """A member's usual length on the page, or with no members the room that each node has."""
        return median(self._page_lengths()) if self.structure.members else PAGE[0] / self.structure.nodes**0.5

    @property
    def is_legible(self) -> bool:
        if self.style.labels is not None:
            return self.style.labels and len(self.members) <= 5 * COUNTABLE
        return self.typical >= LEGIBLE and len(self.members) <= COUNTABLE

    @cached_property
    def pull(self) -> Floats:
        """The sum at each node of the directions in space of its members."""
        along = self.structure.local_axes[:, 0]
        return summed(
            self.structure.ends.ravel(), np.stack([along, -along], axis=1).reshape(-1, 3), self.structure.nodes
        )

    @cached_property
    def is_passing(self) -> Flags:
        """Which nodes only carry a nearly straight run of members on."""
        joined = np.bincount(self.structure.ends.ravel(), minlength=self.structure.nodes)
        is_passing = (joined == 2) & (np.linalg.norm(self.pull, axis=1) < 0.5)
        is_passing[self.structure.supports[:, 0]] = False
        return is_passing

    @cached_property
    def bay(self) -> float:
        """The usual length of a run of members between corners, junctions and supports."""
        if not self.structure.members:
            return self.typical / self.scale
        return float(self.structure.lengths.sum()) / max(1, self.structure.members - int(self.is_passing.sum()))

    @cached_property
    def spacing(self) -> float:
        """The usual gap between members on the page. A space frame's stand many deep, one behind another."""
        if not self.structure.family.is_spatial:
            return self.bay * self.scale
        area = np.prod(np.ptp(self.nodes, axis=0) + self.bay * self.scale)
        return float(min(self.bay * self.scale, 2 * area / (self.scale * self.structure.lengths.sum() or 1.0)))

    def ordinates(self, member: Ints, x: Floats, axis: int = 1) -> Floats:
        """Return local y or z at points of members, fanned round slight bends so that an arch's diagram has no gaps."""
        ends, axes = self.structure.ends[member], self.structure.local_axes[member]
        share = (x / self.structure.lengths[member])[:, None]
        bends = np.where(self.is_passing[:, None], self.pull, 0.0) / 2
        tilt = np.sum((bends[ends[:, 0]] * (1 - share) - bends[ends[:, 1]] * share) * axes[:, axis], axis=1)
        return axes[:, axis] + tilt[:, None] * axes[:, 0]

    def spokes(self, node: int) -> Floats:
        """Return the directions on the page of a node's members: one of no length, if it has none."""
        order, starts = self.structure.ends_by_node
        member, end = np.divmod(order[starts[node] : starts[node + 1]], 2)
        others = self.structure.ends[member, 1 - end]
        return unit(self.nodes[others] - self.nodes[node]) if len(others) else np.zeros((1, 2))

    def open_side(self, node: int, wanted: Floats = -DOWN, *avoid: Floats) -> Floats:
        """Return the direction from a node that is clearest of its members."""
        turn = np.arange(16) * np.pi / 8
        ways = np.column_stack([np.cos(turn), np.sin(turn)])
        crowding = (ways @ np.vstack([self.spokes(node), *avoid]).T).max(axis=1)
        return ways[np.argmin(crowding - 0.2 * ways @ wanted)]

    def canvas(self) -> Canvas:
        return Canvas(self.window, self.style.text_size, self if self.is_whole else None)

    def add_axes(self, canvas: Canvas) -> None:
        """Draw the global axes in the emptier bottom corner."""
        low, high = canvas.bounds() if self.window is not None else canvas.reach()
        points = np.vstack([path for paths in canvas.paths.values() for path in paths])
        points = points[:: 1 + len(points) // 20_000]
        ways = self.basis[:2].T[: 3 if self.is_solid else 2]
        reach = 24 * np.vstack([ways, np.zeros(2)])
        origin = low - reach.min(axis=0) + (10 if self.window is not None else 0)
        ends = self.nodes[self.structure.ends[:2000]]
        points = np.vstack(
            [points, *(ends[:, 0] * share + ends[:, 1] * (1 - share) for share in np.linspace(0, 1, 15))]
        )
        if self.window is None and (np.abs(points - origin - reach.mean(axis=0)).max(axis=1) < 48).any():
            origin[0] = low[0] - reach[:, 0].max() - 40
        for name, way in zip("XYZ", ways):
            if np.linalg.norm(way) > 0.15 and origin[0] < high[0]:
                canvas.arrows(origin, origin + 24 * way, GREY, 0.7)
                canvas.label(name, origin + 24 * way, unit(way), GREY, size=8, gap=1)

    def member_pen(self, colour: str, width: float, layer: int) -> Pen:
        """Return a pen that is thinner when members are close together."""
        return Pen(colour, width * min(1.0, max(0.08, self.spacing / 25)), layer)
