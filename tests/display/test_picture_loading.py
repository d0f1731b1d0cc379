"""Loading Matplotlib ahead of time, and keeping clear of its settings."""

import io
import subprocess
import sys
from pathlib import Path

import matplotlib.style
import numpy as np
import pytest
from helpers import Student
from PIL import Image


def python(code):
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


@pytest.mark.parametrize("line", ["PLTXY T", "PLOT MOMENT"])
def test_the_users_matplotlib_style_changes_no_picture(line):
    deck = f"LOADR T R=2 C=2|0 1|1 3|NEW BEAM SPANS=4|FORCE WY=-1|{line}"
    plain = Student(deck, draws=True).pictures[0].rendered("png")
    with matplotlib.style.context(["dark_background", {"font.size": 30, "lines.linewidth": 9}]):
        assert Student(deck, draws=True).pictures[0].rendered("png") == plain
    assert Image.open(io.BytesIO(plain)).info["dpi"] == pytest.approx((150, 150), abs=0.02)


def test_warming_up_is_silent_and_changes_no_setting():
    Path("matplotlibrc").write_text("no.such.key: 1\nfont.size: 17\n")
    code = """
import gc, sys
from statics.display.plots import warm_up
warm_up()
assert {"statics.display.plots.charts", "statics.display.plots.pictures"} <= set(sys.modules)
assert "matplotlib.pyplot" not in sys.modules and gc.isenabled()
assert sys.modules["matplotlib"].rcParams["font.size"] == 17
"""
    assert python(code) == ""


def test_warming_up_leaves_a_broken_matplotlib_for_a_picture_to_report():
    Path("matplotlib.py").write_text("print('tried'); raise ImportError")
    assert python("import gc, statics.display.plots as p; p.warm_up(); assert gc.isenabled()") == "tried\n"


def test_a_picture_may_be_drawn_in_the_middle_of_warming_up():
    code = """
import gc, sys, threading, time
from statics.cli import main
from statics.display.plots import warm_up
thread = threading.Thread(target=warm_up)
thread.start()
while thread.is_alive() and "matplotlib" not in sys.modules:
    time.sleep(0.001)
assert main(["-q", "deck.dat"]) == 0
thread.join()
assert gc.isenabled()
"""
    Path("deck.dat").write_text("BEAMEX E=1\nPLTBEM F=beam.png\n")
    python(code)
    assert np.asarray(Image.open("beam.png").convert("L")).min() < 50
