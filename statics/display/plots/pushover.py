"""The load factor against a displacement: elastic and plastic, in first and second order."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from statics.display.plots.picture import Picture
from statics.display.plots.style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, RED, Style, written
from statics.mechanics.methods.pushover import PushoverCurves

OTHERS = ((ORANGE, "--"), (GREY, ":"), (GREEN, "-."))
MOST_NUMBERED, CROWDED = 12, 0.05
# A level that is more than this many times the plastic curves' height is only written.
HIGHEST = 3.0


def capacity_curves(found: PushoverCurves, style: Style) -> Picture:
    size, own = style.text_size, found.curves[0]
    plastic = np.vstack([curve for name, curve in zip(found.names, found.curves) if name.startswith("plastic")])[:, 1]
    shown = {name: level for name, level in found.levels.items() if level <= HIGHEST * plastic.max()}
    top = 1.2 * max(plastic.max(), *shown.values(), 0.0)

    def draw(figure: Figure) -> None:
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot()
        axes.plot(*own.T, color=BLUE, linewidth=2 * size, label=found.names[0], zorder=3)
        for (name, curve), (colour, dashes) in zip(
            sorted(zip(found.names[1:], found.curves[1:]), reverse=True), OTHERS
        ):
            axes.plot(*curve.T, color=colour, linestyle=dashes, linewidth=1.3 * size, label=name)
        axes.plot(*found.events.T, "o", color=RED, markersize=4 * size, zorder=4)
        # Events that are too close to tell apart share a label.
        marks: list[list[int]] = []
        spots = found.events / np.maximum(np.ptp(own, axis=0), 1e-300)
        for event in range(len(spots) if len(spots) <= MOST_NUMBERED else 0):
            if not marks or np.linalg.norm(spots[event] - spots[marks[-1][0]]) > CROWDED:
                marks.append([])
            marks[-1].append(event)
        for events in marks:
            text = ", ".join(str(event + 1) for event in events)
            axes.annotate(text, found.events[events[0]], (4, -12), textcoords="offset points", color=RED, size=9 * size)
        for name, level in found.levels.items():
            if name in shown:
                axes.axhline(level, color=INK, linewidth=0.6)
            text = f"{name} {written(level)}" + ", above this picture" * (name not in shown)
            axes.annotate(
                text,
                (1, min(level, 0.95 * top)),
                (-2, 3),
                xycoords=("axes fraction", "data"),
                textcoords="offset points",
                ha="right",
                size=8.5 * size,
            )
        if top > 0:
            axes.set_ylim(1.2 * min(plastic.min(), 0.0), top)
        axes.margins(x=0.01)
        axes.set_xlabel(
            found.control + (f" ({style.units.length})" if style.units and "d" in found.control[:2] else ""),
            size=9 * size,
        )
        axes.set_ylabel("load factor", size=9 * size)
        axes.tick_params(labelsize=9 * size)
        axes.set_title(style.title or "Pushover", size=11.5 * size, weight="bold")
        axes.grid(color=FAINT, linewidth=0.4)
        axes.spines[["top", "right"]].set_visible(False)
        figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=9 * size)

    return Picture("pushover", (7.0, 4.6), draw)
