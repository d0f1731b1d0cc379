"""PRINT, LIST and EXPORT."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import Student

from statics.model.families import FAMILY_COMMANDS

GRID = FAMILY_COMMANDS["grid"].script()


def rows(text):
    return [line.split() for line in text.splitlines()]


def test_print_shows_meaning(student):
    student.run("GRIDEX E=1 D=3,3,1|GRIDEQ|LOADR F R=1 C=3|0 3 0|GRIDLD B E F C=0|GRDFRC")
    assert rows(student.run("PRINT S"))[2:] == [
        ["node", "1", *row] for row in (["Mx", "13.5"], ["Mz", "-27"], ["Fy", "-9"])
    ]
    assert rows(student.run("P M"))[1:] == [
        ["Mi", "Mj"],
        ["member", "1", "27", "0"],
        ["member", "2", "13.5", "0"],
        ["member", "3", "0", "0"],
    ]
    shown = student.run("PRINT AE R=3 C=9,12")
    assert all(word in shown for word in ("node 1 Fy", "member 3 Mj", "support 1 Fy"))


def test_small_numbers_are_not_taken_for_round_off(student):
    student.run("LOADR X R=1 C=2|1E-30 1E5|BEAMEX E=2 D=1,1|BEAMEQ|LOADR IN R=1 C=2|1E-3 1|BMMSTF|BMGSTF")
    assert "1e-30" in student.run("PRINT X")
    assert rows(student.run("PRINT K R=1"))[-1][3:] == ["1e+20", "0.006", "-0.012", "0.006"]


@pytest.mark.parametrize("width", [40, 80, 132])
def test_tables_fit_the_width_and_lose_no_column(student, width):
    student.run(GRID)
    student.console.width = width
    lines = student.run("PRINT KA").splitlines()[1:]
    assert max(map(len, lines)) < width
    assert sum(len(row) - 3 for row in rows("\n".join(lines)) if row[:3] == ["member", "1", "T"]) == 24


def test_a_long_matrix_is_cut_with_a_hint(student):
    student.run("SERIES X FROM=1001 TO=1200 N=200|SET Y=1/3")
    assert "1200" not in student.run("PRINT X") and "ALL=1" in student.run("PRINT X")
    assert "1200" in student.run("PRINT X ALL=1") and len(rows(student.run("PRINT X R=5,7"))) == 5
    assert student.run("PRINT Y DIGITS=12").endswith("0.333333333333")


def test_list(student):
    student.run(f"{GRID}|MODIFY E C=3 V=1")
    listing = re.split(r"\n(?=\S)", student.run("LIST"))
    assert [entry.split()[0] for entry in listing if "out of date" in entry] == ["LO", "M", "V", "S", "T", "R0"]
    assert any(re.match(r"S +12 x 1 +reactions +GRDFRC M V S T", entry) for entry in listing)


def test_exports_keep_every_bit(student):
    student.run(
        "BEAMEX E=4|LOADI H R=2 C=2|1 2|2 1|BEAMEQ H=H|LOADR E R=1 C=2|2 PI|BEAMLD B E|LOADR IN R=1 C=2|1 "
        "7|BMMSTF|BMGSTF|BEMFRC"
    )
    student.run(
        "SET L=1/3|EXPORT m r l F=x.json|EXPORT M R0 F=x.NPZ|EXPORT M F=x.csv|EXPORT M F=y.csv LABELS=1|LOADR X "
        "F=x.csv|LOADR Y F=y.csv"
    )
    data = json.loads(Path("x.json").read_text())
    assert data["M"] == student["M"].tolist() and data["R"][1][1] is None and data["L"] == [[1 / 3]]
    assert np.array_equal(np.load("x.NPZ")["R0"], student["R0"], equal_nan=True)
    assert np.array_equal(student["X"], student["M"]) and np.array_equal(student["Y"], student["M"])


def test_a_users_text_stays_text():
    student = Student(draws=True)
    student.run('ZERO X R=2 C=2|LABEL X C="=cmd()","<b>a_1&$" R="@x","\\input{y}" TITLE="50% $\\bad{"')
    student.run("EXPORT X F=x.csv LABELS=1|EXPORT X F=x.tex|EXPORT X F=x.md|PLTXY X F=x.svg")
    with open("x.csv") as file:
        assert list(csv.reader(file))[:2] == [["X", "'=cmd()", "<b>a_1&$"], ["'@x", "0.0", "0.0"]]
    latex = Path("x.tex").read_text()
    assert r"\input" not in latex and r"a\_1\&\$" in latex and r"50\%" in latex
    assert r"\<b\>a\_1" in Path("x.md").read_text() and "<b>" not in Path("x.svg").read_text()
    student.run(f'{GRID}|PLTGRD TITLE="$\\bad{{$" F=x.png')
