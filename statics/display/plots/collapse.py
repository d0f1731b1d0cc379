"""A mechanism of plastic collapse: rigid pieces that turn at the hinges."""

from __future__ import annotations

from functools import partial

import numpy as np

from statics.display.plots.animation import PIN, swing
from statics.display.plots.canvas import UP, broken, normal, unit
from statics.display.plots.page_layout import CURVE, JOINT, MEMBER, Moving, Pen
from statics.display.plots.picture import Picture
from statics.display.plots.structure import draw_actions, draw_frame, draw_numbers
from statics.display.plots.style import BLUE, GREY, INK, ORANGE, RED, Scene, Style, distance, written
from statics.display.plots.supports import draw_hinges
from statics.display.plots.view import View
from statics.language.units import FORCE, LENGTH, MOMENT
from statics.mechanics.methods.collapse_mechanism import InteractingMechanism, Mechanism
from statics.mechanics.numerics.arrays import Floats, Ints, largest
from statics.mechanics.numerics.tolerances import DERIVED

GHOST = "#b9d0e8"
# More values than this would hide the mechanism.
MOST_WRITTEN = 30
# A hinge at a joint is drawn this many points inside its own member, so that it is clear which one yields.
INSET = 6.0


def corners(mechanism: Mechanism) -> tuple[Ints, Floats]:
    """Return the ends and the hinges of every member, in order. It is straight between them."""
    structure, is_hinge = mechanism.structure, mechanism.is_hinge
    member = np.append(np.arange(structure.members).repeat(2), mechanism.member[is_hinge])
    x = np.append(np.outer(structure.lengths, [0, 1]), mechanism.x[is_hinge])
    order = np.lexsort((x, member))
    return member[order], x[order]


def collapsing(mechanism: Mechanism, factor: float, style: Style) -> Picture:
    structure, is_hinge = mechanism.structure, mechanism.is_hinge
    view, (member, x) = View(structure, style), corners(mechanism)
    canvas, lengths = view.canvas(), structure.lengths[mechanism.member]
    furthest = largest(np.linalg.norm(mechanism.movement(member, x), axis=1))
    is_spin = furthest <= DERIVED * structure.extent * largest(mechanism.deformations[is_hinge])
    reach = max(0.04 * structure.extent, min(0.1 * structure.extent, 0.3 * view.bay)) / max(1.0, style.zoom)
    scale = 0.0 if is_spin else reach / (furthest or 1.0)

    def moved(member: Ints, x: Floats, share: float) -> Floats:
        movements = np.einsum("pi,pij->pj", mechanism.movement(member, x), structure.local_axes[member])
        return view.page(structure.position(member, x) + share * scale * movements)

    inset = np.minimum(INSET / view.scale, lengths / 5)
    places = np.where(is_hinge, np.clip(mechanism.x, inset, lengths - inset), lengths / 2)
    bars = [np.unique(mechanism.member[~is_hinge & (sign * mechanism.deformations > 0)]) for sign in (1, -1)]
    pens = [Pen(RED, 3.2, JOINT), Pen(ORANGE, 3.2, JOINT, (2, 1))]

    draw_frame(canvas, view, Scene(structure), GREY, 1.0, CURVE)
    draw_hinges(canvas, view, edge=GREY)
    if mechanism.loading and view.is_legible:
        draw_actions(canvas, view, Scene(structure, loading=mechanism.loading))
        canvas.note("The loads are drawn without the factor.")
    canvas.line(broken(moved(member, x, 1), member), view.member_pen(GHOST, 0.7, CURVE))
    if style.labels is not False:
        spots, behind = moved(mechanism.member, places, 1), moved(mechanism.member, places, 0)
        ends = view.nodes[structure.ends[mechanism.member]]
        for index in np.argsort(-np.abs(mechanism.deformations))[: None if style.labels else MOST_WRITTEN]:
            amount, at = mechanism.deformations[index], mechanism.x[index]
            text = ("\u03b8" if is_hinge[index] else "e") + f" = {written(amount)}"
            if is_hinge[index] and 0 < at < lengths[index]:
                text += f" at x = {distance(at)}{style.unit(LENGTH)}"
            limit = style.amount(mechanism.limits[index], MOMENT if is_hinge[index] else FORCE)
            force = f"{'Mp' if is_hinge[index] else 'Np'} = {limit}"
            if isinstance(mechanism, InteractingMechanism) and is_hinge[index] and mechanism.stretches[index]:
                moment, axial = mechanism.forces[index]
                force = f"M = {style.amount(moment, MOMENT)}, N = {style.amount(axial, FORCE)}"
            text += f"\n{force}" * view.is_legible
            across = normal(unit(ends[index, 1] - ends[index, 0]))
            side = across * (np.sign(across @ (spots[index] - behind[index])) or 1)
            canvas.label(text, spots[index], side if side.any() else UP, INK, size=8, gap=6.0)
    draw_numbers(canvas, view, members=False)
    if structure.family.name != "beam":
        view.add_axes(canvas)
    canvas.keys += [
        (name, [pen]) for name, pen, own in zip(("yields in tension", "in compression"), pens, bars) if len(own)
    ]
    if is_hinge.any():
        canvas.note("A filled dot is a plastic hinge, and \u03b8 its rotation, with the sign of its moment.")
    if (is_hinge & (mechanism.x > 0) & (mechanism.x < lengths)).any():
        canvas.note("x is from the member's end\u00a0I.")
    if not is_hinge.all():
        canvas.note("e is a member's plastic stretch.")
    canvas.note("Only joints turn." if is_spin else f"Values are for a largest movement of 1{style.unit(LENGTH)}.")
    if len(places) > MOST_WRITTEN and style.labels is None:
        canvas.note(f"The {MOST_WRITTEN} largest are written.")

    def share_at(phase: float) -> float:
        # A mechanism goes one way only: the way in which the loads do work.
        return (1 + swing(phase)) / 2

    def lines(members: Ints, phase: float) -> Floats:
        is_own = np.isin(member, members)
        return broken(moved(member[is_own], x[is_own], share_at(phase)), member[is_own])

    def pins(phase: float) -> Floats:
        pinned, end = np.nonzero((structure.hinges | (not structure.family.bends)) & view.is_legible)
        return moved(pinned, end * structure.lengths[pinned], share_at(phase))

    def hinges(phase: float) -> Floats:
        return moved(mechanism.member, places, share_at(phase))[is_hinge]

    motion = [
        Moving(view.member_pen(BLUE, 2.0, MEMBER), partial(lines, np.arange(structure.members))),
        *(Moving(pen, partial(lines, own)) for pen, own in zip(pens, bars) if len(own)),
        Moving(Pen(BLUE, 1.0, JOINT + 2), pins, PIN),
        Moving(Pen(RED, 1.0, JOINT + 3), hinges, 7.0 if view.is_legible else 4.0, RED),
    ]
    return canvas.picture("mechanism", style.title or f"Collapse mechanism: load factor {written(factor)}", motion)
