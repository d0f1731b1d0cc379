"""Where each plastic hinge lies on its curve of moment against axial force."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from statics.display.plots.picture import Picture
from statics.display.plots.style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, RED, Style
from statics.mechanics.methods import interaction
from statics.mechanics.methods.collapse_mechanism import InteractingMechanism

LOOKS = ((GREY, ":"), (GREEN, "-."), (ORANGE, "--"), (BLUE, "-"))
MOST_NAMED = 12


def hinges_on_curves(mechanism: InteractingMechanism, style: Style) -> Picture:
    size, (m, n) = style.text_size, np.abs(mechanism.shares).T

    def draw(figure: Figure) -> None:
        figure.set_layout_engine("constrained")
        axes, along = figure.add_subplot(), np.union1d(np.linspace(0, 1, 101), [1 - 1 / interaction.REDUCED])
        for rule in np.unique(mechanism.rules).tolist():
            curve, (colour, dashes) = interaction.moment_left(rule, along), LOOKS[rule]
            name = interaction.EQUATIONS[rule].replace("^2", "\u00b2") if rule else "no interaction"
            axes.plot([*along, 1], [*curve, 0], color=colour, linestyle=dashes, linewidth=1.5 * size, label=name)
        axes.plot(n, m, "o", color=RED, markersize=5 * size, clip_on=False)
        # Hinges that are too close to tell apart share a label.
        named: dict[tuple[int, int], list[int]] = {}
        for hinge in range(len(m)):
            named.setdefault((round(12 * n[hinge]), round(12 * m[hinge])), []).append(hinge)
        for hinges in list(named.values())[:MOST_NAMED]:
            members = list(dict.fromkeys(mechanism.structure.member_name(mechanism.member[each]) for each in hinges))
            text = ", ".join(members[:4]) + "\u2026" * (len(members) > 4)
            axes.annotate(
                text, (n[hinges[0]], m[hinges[0]]), (5, 6), textcoords="offset points", color=INK, size=9 * size
            )
        axes.set(xlim=(0, 1.12), ylim=(0, 1.12), aspect="equal")
        axes.set_xlabel("n = N/Np", size=9 * size)
        axes.set_ylabel("m = M/Mp", size=9 * size)
        axes.tick_params(labelsize=9 * size)
        axes.set_title(style.title or "The hinges at collapse, by member", size=11.5 * size, weight="bold")
        axes.grid(color=FAINT, linewidth=0.4)
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(loc="lower left", frameon=False, fontsize=9 * size)

    return Picture("interaction", (5.2, 5.0), draw)
