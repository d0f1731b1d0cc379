"""Charts of a response: against time, and against the frequency of the loads."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from statics.display.plots.picture import Picture
from statics.display.plots.style import BLUE, FAINT, GREY, INK, ORANGE, RED, Style, written
from statics.errors import shortened
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.results.dynamics.history import History, Resonance
from statics.mechanics.results.dynamics.single_mass import closed_form

MOST_PANELS, MOST_MARKED = 6, 8


def chart_of(result: History | Resonance, style: Style) -> Picture:
    return _against_time(result, style) if isinstance(result, History) else _resonance_curve(result, style)


def _panels(figure: Figure, heights: list[float], names: list[str], title: str, across: str, size: float) -> list[Axes]:
    figure.set_layout_engine("constrained")
    panels = list(figure.subplots(len(names), 1, sharex=True, squeeze=False, height_ratios=heights)[:, 0])
    for axes, name in zip(panels, names):
        axes.set_title(shortened(name, 70), loc="left", size=9 * size, pad=3)
        axes.tick_params(labelsize=8.5 * size)
        axes.grid(color=FAINT, linewidth=0.4)
        axes.spines[["top", "right"]].set_visible(False)
        axes.margins(x=0, y=0.18)
    panels[-1].set_xlabel(across, size=9 * size)
    figure.suptitle(title, size=11.5 * size, weight="bold")
    return panels


def _mark(axes: Axes, x: float, y: float, size: float) -> None:
    low, high = axes.get_xlim()
    side = -1 if x > low + 0.7 * (high - low) else 1
    axes.plot(x, y, "o", color=RED, markersize=4 * size, clip_on=False)
    look = {"textcoords": "offset points", "ha": "left" if side > 0 else "right", "va": "center", "color": RED}
    axes.annotate(f"{written(y)} at {written(x)}", (x, y), (6 * side, 5 if y >= 0 else -5), size=9 * size, **look)  # type: ignore[arg-type]


def _title(style: Style, usual: str, count: int) -> str:
    usual += f", in {style.units}" if style.units else ""
    return style.title or usual + (f": the first {MOST_PANELS} of {count} values" if count > MOST_PANELS else "")


def _against_time(history: History, style: Style) -> Picture:
    response, size, names = history.response, style.text_size, list(history.names[:MOST_PANELS])
    times, has_table = response.fine_times(history.weights), bool(response.table.values.any())
    values, form = history.values(times), closed_form(history)
    source = [f"ground acceleration along {history.ground}" if history.ground else "factor on the loads"] * has_table

    def draw(figure: Figure) -> None:
        title, across = _title(style, "Time history", len(history.names)), "time" + " (s)" * bool(style.units)
        panels = _panels(figure, [0.55] * has_table + [1.0] * len(names), source + names, title, across, size)
        if has_table:
            knots, first, slopes = response.table.pieces(response.until)
            ends = np.column_stack([first, first + slopes * np.diff(knots)]).ravel()
            panels[0].plot([0, *knots.repeat(2)[1:-1]], [0, *ends], color=GREY, linewidth=size)
        for axes, curve, peak, when in zip(panels[has_table:], values.T, *history.peaks.worst):
            axes.axhline(0, color=INK, linewidth=0.6)
            axes.plot(
                times, curve, color=BLUE, linewidth=1.2 * size, marker="." if response.step and len(times) < 80 else ""
            )
            _mark(axes, when, peak, size)
        if form:
            at, axes = np.linspace(0, response.until, 600 if response.step else 61), panels[has_table]
            axes.plot(
                at,
                form.values(at),
                "--" if response.step else "o",
                color=ORANGE,
                markersize=3.5 * size,
                markerfacecolor="none",
                label=f"closed form for {form.name}",
            )
            axes.legend(loc="lower right", bbox_to_anchor=(1, 0.97), frameon=False, fontsize=8.5 * size, borderpad=0)

    return Picture("history", (7.0, 1.2 + 1.0 * has_table + max(2.4, 1.6 * len(names))), draw)


def _curve_frequencies(curve: Resonance) -> Floats:
    """Return frequencies over the range that was asked for, closest where the curve turns most sharply."""
    low, high = (curve.asked.min(), curve.asked.max()) if np.ptp(curve.asked) else (0.0, curve.asked[0] or 1.0)
    omega = 2 * np.pi * curve.natural
    widths = np.maximum(curve.damping.decay(omega) / omega, 0.002)[:, None]
    near = curve.natural[:, None] * (1 + widths * np.sinh(np.linspace(-3, 3, 120)))
    return np.unique(np.clip(np.append(np.linspace(low, high, 500), near), low, high))


def _resonance_curve(curve: Resonance, style: Style) -> Picture:
    size, names, hertz = style.text_size, list(curve.names[:MOST_PANELS]), _curve_frequencies(curve)
    amplitudes, is_damped = curve.amplitudes(hertz), not curve.damping.is_none
    natural = curve.natural[(curve.natural >= hertz[0]) & (curve.natural <= hertz[-1])]
    is_near = (np.abs(hertz[:, None] / natural - 1) < 0.03).any(axis=1)

    def draw(figure: Figure) -> None:
        heads = [f"amplitude of {name}" for name in names] + [f"lag of {names[0]}, in degrees"]
        title = _title(style, "Resonance curve", len(curve.names))
        panels = _panels(figure, [1.0] * len(names) + [0.45], heads, title, "frequency of the loads (Hz)", size)
        for axes, sizes in zip(panels, np.abs(amplitudes[:, : len(names)]).T):
            axes.plot(hertz, sizes, color=BLUE, linewidth=1.4 * size)
            if is_damped or not len(natural):
                _mark(axes, hertz[np.nanargmax(sizes)], np.nanmax(sizes), size)
            # With no damping the peaks have no top.
            axes.set_ylim(0, 1.2 * (largest(sizes if is_damped or is_near.all() else sizes[~is_near]) or 1.0))
        lags = np.round(-np.degrees(np.angle(amplitudes[:, 0])), 6) % 360
        panels[-1].plot(
            hertz,
            np.where(np.abs(np.diff(lags, prepend=lags[0])) > 270, np.nan, lags),
            color=BLUE,
            linewidth=1.2 * size,
        )
        panels[-1].set_yticks([0, 90, 180] if largest(lags) <= 180 else [0, 180, 360])
        for place, frequency in enumerate(natural):
            for axes in panels:
                axes.axvline(frequency, color=ORANGE, linewidth=0.8, linestyle="--")
            if place < MOST_MARKED:
                panels[0].annotate(
                    f"natural {written(frequency)}",
                    (frequency, 0),
                    (3, 3),
                    textcoords="offset points",
                    rotation=90,
                    color=ORANGE,
                    size=8 * size,
                )

    return Picture("resonance", (7.0, 2.1 + max(2.4, 1.7 * len(names))), draw)
