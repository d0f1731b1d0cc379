"""The structure itself: members, supports, loads, reactions and numbers."""

from __future__ import annotations

import numpy as np

from statics.display.plots import loads
from statics.display.plots.canvas import Canvas, normal, unit
from statics.display.plots.connections import draw_connections
from statics.display.plots.nonlinear import draw_slack
from statics.display.plots.page_layout import MEMBER, Pen
from statics.display.plots.reactions import draw_reactions
from statics.display.plots.soil import draw_foundations
from statics.display.plots.style import BLUE, GREEN, INK, RED, Scene
from statics.display.plots.supports import draw_hinges, draw_supports
from statics.display.plots.view import COUNTABLE, View
from statics.mechanics.structure.along_x import landmarks

# Beyond this many members, a picture of results leaves out the nodes' names.
MOST_NAMED = 30


def draw_frame(
    canvas: Canvas,
    view: View,
    scene: Scene,
    colour: str = INK,
    width: float = 2.0,
    layer: int = MEMBER,
    values: bool = False,
) -> None:
    """Draw the members, joints and supports. With `values`, joint springs and foundations have their stiffness."""
    ends, is_slack = view.outlines(view.members), np.isin(view.members, scene.state.slack)
    canvas.line(ends[~is_slack], view.member_pen(colour, width, layer))
    draw_slack(canvas, view, ends[is_slack])
    draw_supports(canvas, view, scene)
    draw_foundations(canvas, view, values)
    draw_connections(canvas, view, scene, colour=colour, values=values)
    if colour == INK:
        draw_joints(canvas, view)


def draw_joints(canvas: Canvas, view: View) -> None:
    if len(view.unreached):
        canvas.discs(view.nodes[view.unreached], *((1.7, INK) if view.structure.family.bends else (2.6, "white")))
    if view.structure.family.bends:
        draw_hinges(canvas, view)
    elif view.is_legible:
        canvas.discs(view.nodes[np.unique(view.structure.ends[view.members])], 2.6)


def draw_actions(canvas: Canvas, view: View, scene: Scene) -> None:
    """Draw the loads and the reactions."""
    if scene.loading:
        loads.draw_joint_loads(canvas, view, scene.loading)
        loads.draw_member_loads(
            canvas, view, scene.loading.member_loads.picked(np.isin(scene.loading.member_loads.member, view.members))
        )
        loads.draw_imposed(canvas, view, scene.loading)
    draw_reactions(canvas, view, scene)


def add_key(canvas: Canvas) -> None:
    used = {pen.colour for pen in canvas.paths}
    canvas.keys += [
        (name, [Pen(colour, 1.5)]) for name, colour in (("loads", RED), ("reactions", GREEN)) if colour in used
    ]


def draw_numbers(canvas: Canvas, view: View, members: bool = True) -> None:
    structure = view.structure
    if not (view.is_legible or len(structure.curved)):
        if members and view.style.labels is None:
            canvas.notes.append(
                f"{structure.nodes:,} nodes and {structure.members:,} members: too close to number. Zoom in"
                + ("." if view.style.framing else " with A=.")
            )
        return
    shown = np.union1d(structure.ends[view.members], view.unreached[: 5 * COUNTABLE])
    shown = shown if structure.curves is None else np.intersect1d(shown, landmarks(structure))
    if structure.family.bends and members:
        canvas.discs(view.nodes[np.setdiff1d(shown, structure.ends[structure.hinges])], 1.7, INK)
    for node in shown:
        side = view.open_side(node, np.array([-0.7, 0.7]))
        canvas.label(structure.node_name(node), view.nodes[node], side, INK, size=7.5, frame="circle", gap=4)
    if members and structure.members:
        for member in np.setdiff1d(view.members, structure.curved):
            start, end = view.nodes[structure.ends[member]]
            side = normal(unit(end - start))
            side = -side if side @ [-0.1, 1] > 0 else side
            canvas.label(
                structure.member_name(member),
                (start + end) / 2,
                side,
                BLUE,
                size=7.5,
                frame="square",
                gap=2,
                slide=(end - start) * 0.25,
            )
        if len(structure.curved) < structure.members:
            canvas.notes.append("Nodes are in circles, and members in squares.")
