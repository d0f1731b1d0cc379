"""Peaks along members, found a batch at a time."""

import numpy as np
import pytest
from helpers import close

from statics.mechanics.results import peaks
from statics.mechanics.structure.member_loads import MemberLoads


def table(name, rows):
    return f"LOADR {name} R={len(rows)} C={len(rows[0])}|" + "|".join(" ".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("batch", [1, 2, 3, 5, 100])
def test_each_span_has_its_own_peaks_wherever_a_batch_ends(student, monkeypatch, batch):
    """Simple spans with EI = 20000. The odd ones have a uniform load, and the even ones a load at each third."""
    monkeypatch.setattr(peaks, "BATCH", batch)
    spans, loads = np.arange(3.0, 24, 3), np.arange(8.0, 1, -1)
    numbers, is_uniform = range(1, 8), np.arange(7) % 2 == 0
    starts = 30.0 * np.arange(7)
    points = [(n, 1, -loads[n - 1], third * n) for n in (2, 4, 6) for third in (1, 2)]
    tables = (
        table("A", np.column_stack([starts, starts + spans]).reshape(-1, 1)),
        table("B", [(n, 2 * n - 1, 2 * n) for n in numbers]),
        table("C", [(node, 1) for node in range(1, 15)]),
        table("IN", [(1e-4, 2e8)] * 7),
        table("F", (-loads * is_uniform)[:, None]),
        table("PT", points),
    )
    student.run("|".join(tables) + "|BEAMEQ|BMMSTF|BMGSTF|BEAMLD B E F C=0 P=PT|BEMFRC|PEAKS X")
    moment, moment_at, sag, sag_at = student["X"][:, :4].T
    close(moment, loads * spans * np.where(is_uniform, spans / 8, 1 / 3))
    close(moment_at, spans / np.where(is_uniform, 2, 3))
    close(sag, -loads * spans**3 * np.where(is_uniform, 5 * spans / 384, 23 / 648) / 20000)
    close(sag_at, spans / 2, 1e-7)


def test_a_crowd_of_loads_on_a_member_adds_up():
    """Short, long and point loads, overlapping. Each alone takes the plain way."""
    rng = np.random.default_rng(0)
    member, start = np.sort(rng.choice([0, 2, 3], 90)), rng.integers(0, 40, 90) / 8
    end, values = np.minimum(start + rng.choice([0, 1 / 8, 1 / 2, 4], 90), 5), rng.normal(size=(2, 90))
    curve = rng.normal(size=(90, 6)) * (end > start)[:, None]
    loads = MemberLoads(member, rng.normal(size=(90, 3)), *values, start, end, curve)
    at = rng.integers(0, 5, 500), rng.integers(0, 81, 500) / 16, rng.random(500) < 0.5
    alone = [loads.picked([index]).passed(5, *at) for index in range(90)]
    close(loads.passed(5, *at), np.sum(alone, axis=0), 1e-13)
