"""CABLE against the exact equilibrium of a chain of many links."""

import numpy as np
import pytest
from helpers import close
from scipy.optimize import fsolve

SPAN, WEIGHT, LINKS = 1200.0, 3.0, 600
JOINTS = [100, 225, 300, 500]


def chain_flexibility(sag, rigidity, tower, load):
    """Hang the dead load on a parabola, add one load, and close the stretched links onto the towers again."""
    x = np.linspace(0, SPAN, LINKS + 1)
    lengths = np.hypot(np.diff(x), np.diff(4 * sag * x * (SPAN - x) / SPAN**2))
    dead = np.array([WEIGHT * SPAN**2 / (8 * sag), WEIGHT * (SPAN - x[1]) / 2])
    weights = WEIGHT * x[:-1]
    dead_tension = np.hypot(dead[0], dead[1] - weights)

    def links(forces, extra):
        pulls = np.array([np.full(LINKS, forces[0]), forces[1] - weights - extra])
        tension = np.hypot(*pulls)
        return pulls / tension * lengths * (1 + (tension - dead_tension) / rigidity)

    columns = []
    for joint in JOINTS:
        extra = load * (np.arange(LINKS) >= joint)

        def gap(forces, extra=extra):
            return links(forces, extra).sum(axis=1) - [SPAN - 2 * tower * (forces[0] - dead[0]), 0]

        drop = np.cumsum(links(fsolve(gap, dead, xtol=1e-13, full_output=True)[0], extra)[1] - links(dead, 0)[1])
        columns.append(drop[np.array(JOINTS) - 1] / load)
    return np.column_stack(columns)


@pytest.mark.parametrize(("rigidity", "tower"), [(1e30, 0), (2e7, 0), (1e30, 3e-5), (2e7, 3e-5)])
@pytest.mark.parametrize("sag", [6, 12, 100])
def test_a_small_load_on_a_chain(student, sag, rigidity, tower):
    """The theory is for shallow cables: it leaves out terms of the size of 8 (sag/span)^2."""
    student.run(f"LOADR X R=1 C=4|200 450 600 1000|CABLE FC X L={SPAN} SAG={sag} W={WEIGHT} EA={rigidity} FT={tower}")
    close(student["FC"], chain_flexibility(sag, rigidity, tower, 0.01), 8 * (sag / SPAN) ** 2)


def test_the_secant_divides_each_column_by_the_raised_thrust(student):
    student.run("LOADR X R=1 C=2|300 600|CABLE F0 X L=1200 SAG=100 W=3|CABLE F1 X L=1200 SAG=100 W=3 F=400")
    close(student["F1"], student["F0"] * 5400 / (5400 + 400 * np.array([1.6875, 2.25])))
    student.refused("CABLE F1 X L=500 SAG=100 W=3", "600", "beyond")
    student.refused("CABLE F1 X L=1200 SAG=100 W=3 F=-9000", "slack")
