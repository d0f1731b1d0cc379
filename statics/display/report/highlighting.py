"""Pointing at a row or a column lights up its node or member in a sketch.

A style sheet does it all, so the page needs no script. A cell has the class n3 or m2 of what it stands for, and the
sketch has an element of class node-3 or member-2 for each.
"""

from __future__ import annotations

import re

import numpy as np

from statics.display.plots.style import Style, basis
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.structure import Structure

# With more members than this, the sketch is too crowded to tell one from the next.
MOST_MEMBERS = 150
# With more than this, only what is lit has its number written.
NUMBERED = 30
SIZE, MARGIN = np.array([300.0, 150.0]), 20.0


def suits(structure: Structure) -> bool:
    return structure.members <= MOST_MEMBERS


def mark(label: str) -> str:
    """Return the class of the node or member that a row's or a column's name begins with."""
    found = re.match(r"(node|support|member) ([0-9]+)\b", label)
    return f"{'m' if found[1] == 'member' else 'n'}{found[2]}" if found else ""


def rules(structure: Structure) -> str:
    return "\n".join(
        f".pointing:has(.{noun[0]}{number}:is(:hover, :focus)) .{noun}-{number} {{ color: #c8590a; --lit: 1; }}"
        for noun, count in (("node", structure.nodes), ("member", structure.members))
        for number in range(1, count + 1)
    )


def _places(structure: Structure) -> Floats:
    flat = structure.points @ basis(Style(), "Z" in structure.family.axes)[:2].T * [1, -1]
    return (flat - flat.min(axis=0)) / ((np.ptp(flat, axis=0) / SIZE).max() or 1.0) + MARGIN


def sketch(structure: Structure) -> str:
    places = _places(structure)
    parts = [f'<path class="support" d="M{x:.1f} {y:.1f}l-9 16h18z"/>' for x, y in places[structure.supports[:, 0]]]
    for number, (start, end) in enumerate(places[structure.ends], 1):
        # Off the middle, so that the numbers of crossed braces stay apart.
        x, y = 0.6 * start + 0.4 * end
        parts.append(
            f'<g class="member member-{number}"><path d="M{start[0]:.1f} {start[1]:.1f}L{end[0]:.1f} {end[1]:.1f}"/>'
            f'<rect x="{x - 7:.1f}" y="{y - 6:.1f}" width="14" height="12"/>'
            f'<text x="{x:.1f}" y="{y:.1f}">{number}</text></g>'
        )
    for number, (x, y) in enumerate(places, 1):
        parts.append(
            f'<g class="node node-{number}"><circle cx="{x:.1f}" cy="{y:.1f}" r="7"/>'
            f'<text x="{x:.1f}" y="{y:.1f}">{number}</text></g>'
        )
    width, height = places.max(axis=0) + MARGIN
    return (
        f'<div class="sketch{" crowded" if structure.members > NUMBERED else ""}">'
        f'<svg role="img" aria-label="The nodes and members" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" height="{height:.0f}">{"".join(parts)}</svg>'
        '<p class="note">Point at a row or a column, or tab to it, to light up its node or member.</p></div>'
    )


def with_sketch(structure: Structure, parts: list[str]) -> list[str]:
    """Keep the sketch in view for as long as any of these parts is."""
    return ['<div class="pointing">', sketch(structure), *parts, "</div>"]
