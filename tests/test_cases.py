"""Decks whose answers come from PyNite, closed forms and Campbell's course."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import close

from statics import StaticsError

DECKS = sorted((Path(__file__).parent / "cases").rglob("*.dat"))


@pytest.mark.parametrize("deck", DECKS, ids=lambda deck: deck.stem)
def test_case(deck, student, solver_path):
    case = json.loads(deck.with_suffix(".json").read_text())
    if "fails" in case:
        with pytest.raises(StaticsError) as caught:
            student.run(deck.read_text())
        assert caught.value.place == f"deck:{case['fails']['line']}"
        assert all(word.lower() in str(caught.value).lower() for word in case["fails"]["mentions"])
        return
    said = student.run(deck.read_text())
    if "says" in case:
        said = " ".join([said, *(f"warning: {warning}" for warning in student.warnings)]).lower()
        assert all(word in said for word in case["says"]) and not any(word in said for word in case["never"])
        return
    # The cases that size a beam do not say that it is braced.
    assert [warning for warning in student.warnings if not warning.startswith("Lateral-torsional")] == []
    for name, rows in case["matrices"].items():
        wanted = np.array(rows, dtype=float)
        close(np.where(np.isnan(wanted), np.nan, student[name]), wanted, case["tolerance"])
