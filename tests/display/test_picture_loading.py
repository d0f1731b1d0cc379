"""Loading Matplotlib ahead of time, and the PNG writer."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from statics.display.plots import png


def python(code):
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


def test_pillow_reads_back_the_pixels_and_the_resolution():
    pixels = np.random.default_rng(0).integers(256, size=(301, 203, 4), dtype=np.uint8)
    file = png.encoded(pixels, 150)
    Image.open(io.BytesIO(file)).verify()
    image = Image.open(io.BytesIO(file))
    assert np.array_equal(image, pixels) and image.info["dpi"] == pytest.approx((150, 150), abs=0.02)


def test_only_the_program_leaves_matplotlib_without_its_help_and_it_draws_the_same():
    lines = "FRAMEX E=1 D=6,4|FORCE NODE=2 FX=1|PROPERTY I=1E-4 E=2E8|ANALYSE|PLOT M F=m.png"
    Path("deck.dat").write_text(lines.replace("|", "\n"))
    code = """
import atexit, sys
atexit.register(lambda: print("linewidth" in (sys.modules["matplotlib"].lines.Line2D.set.__doc__ or "")))
sys.argv[1:] = ["--quiet", "deck.dat"]
from statics import cli, importing
importing.owns_process = {}
cli.main()
"""
    found = [(python(code.format(owns)).split()[-1], Path("m.png").read_bytes()) for owns in (False, True)]
    assert [is_documented for is_documented, _ in found] == ["True", "False"] and found[0][1] == found[1][1]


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
