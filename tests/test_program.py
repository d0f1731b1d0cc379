"""The command line, the Python interface and the notebook."""

import doctest
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import PROGRAM, ROOT, close, program

import statics
from statics import Session, StaticsError, session


def test_an_example_runs_and_draws_with_no_display():
    run = program("g4")
    assert (run.returncode, run.stderr) == (0, "") and "\x1b" not in run.stdout
    assert sorted(os.listdir()) == ["G4-1-structure.png", "G4-2-moments.png", "G4-3-deflections.png"]
    assert all(f"Picture: {name}" in run.stdout for name in os.listdir())


def test_quiet_and_no_plots():
    run = program("--quiet", "G4", "--no-plots")
    assert "> " not in run.stdout and "259.92" in run.stdout and os.listdir() == []


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--version"], 0, statics.__version__),
        (["--help"], 0, "--no-plots"),
        (["--wrong"], 2, "--wrong"),
        (["none.dat"], 2, "no file none.dat"),
        (["G44"], 2, "Did you mean G4?"),
        (["hw.dat", "NONE"], 2, "ONE and TWO"),
        (["hw.dat"], 0, "X = 3"),
        (["hw.dat", "two"], 1, "hw.dat:6: PRINT X\nThere is no matrix X."),
    ],
)
def test_exit_statuses(arguments, status, words):
    Path("hw.dat").write_text("ONE\nSET X=1+2\nSTOP\nRETURN\nTWO\nPRINT X\n")
    run = program(*arguments)
    assert run.returncode == status and words in (run.stderr if status else run.stdout)


def test_a_pipe_is_a_deck_and_stops_at_its_first_error():
    run = program(text="SUBMIT LATER\nPRINT Y\nSET Z=1+1\nRETURN\nLATER\nSET X=1+1\n")
    assert run.returncode == 1 and run.stderr.startswith("<stdin>:2: PRINT Y")
    assert "X = 2" in run.stdout and "Z = 2" not in run.stdout
    assert "no command GRIDQE" in program(text="GRIDQE\n").stderr


def test_a_closed_pipe_is_no_fault():
    Path("hw.dat").write_text("ZERO X R=3000 C=9\nPRINT X ALL=1\nPRINT X ALL=1\nEXPORT X F=x.csv\n")
    with subprocess.Popen([*PROGRAM, "hw.dat"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b"" and process.wait() == 0
    assert Path("x.csv").exists()


def test_a_console_that_is_not_utf8_and_a_deck_with_escape_codes(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    Path("hw.dat").write_text("C \u03c3 \x1b]0;title\x07\nSET \u03c3=2\nPRINT \u03c3 \u00e9\n", encoding="utf-8")
    run = program("hw.dat")
    assert run.returncode == 1 and "no matrix ?" in run.stderr and "\x1b" not in run.stdout


def test_a_tutorial_imports_no_heavy_library():
    code = "import sys; from statics.cli import main; main(['G5', '--no-plots']); print(*sys.modules, file=sys.stderr)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr.split()
    assert "numpy" in loaded and not {"scipy", "matplotlib", "prompt_toolkit", "IPython"} & set(loaded)


def test_a_fault_of_our_own_is_a_message_too(student, monkeypatch):
    monkeypatch.delenv("STATICS_DEBUG")
    monkeypatch.setattr("statics.commands.steps.gridex.named", None)
    student.refused("GRIDEX E=1", "statics itself has failed")


def test_the_public_surface():
    assert statics.__all__ == ["Session", "StaticsError", "__version__"]
    assert [name for name in dir(Session) if name[0] != "_"] == ["names", "run"]
    assert doctest.testmod(session) == (0, 4)


def test_matrices_go_in_and_come_out_as_copies(capsys):
    one, loads = Session(), np.array([[2, 1, -8.0]])
    one["e"], one["IN"], one["L"] = loads, [1, 100], 6
    loads[0, 2] = 0
    one.run("BEAMEX E=1 D=L,2\nBEAMEQ\nBEAMLD B E\nBMMSTF\nBEMFRC")
    one["M"][:] = 0
    close(one["m"], [[0, 12], [12, 0]])
    assert "R" in one and "R0" in one.names() and "M" not in Session() and "Total load" in capsys.readouterr().out
    assert not Path(os.environ["STATICS_HOME"]).exists()
    with pytest.raises(KeyError):
        one["NOTHING"]
    with pytest.raises(StaticsError, match="<text>:2: PRINT Q"):
        one.run("SET Z=1\nPRINT Q")
    assert one["Z"] == 1


@pytest.mark.parametrize("values", [[np.nan], [[1, 2], [3]], np.zeros((2, 2, 2)), [], "text", [1j]])
def test_bad_arrays_are_refused(values):
    with pytest.raises(StaticsError):
        Session()["X"] = values


def test_the_example_notebook():
    pytest.importorskip("IPython")
    cells = json.loads((ROOT / "docs" / "example.ipynb").read_text())["cells"]
    code = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
shell = InteractiveShell.instance()
with capture_output() as captured:
    results = [shell.run_cell(cell).success for cell in json.load(sys.stdin)]
print(json.dumps([results, [list(output.data) for output in captured.outputs], captured.stdout]))
"""
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    feed, environment = json.dumps([*sources, "%%statics\nPRINT NOTHING"]), {**os.environ, "IPYTHONDIR": "ipython"}
    run = subprocess.run([sys.executable, "-c", code], input=feed, capture_output=True, text=True, env=environment)
    results, outputs, printed = json.loads(run.stdout)
    assert results == [True] * len(sources) + [False]
    assert {"text/html", "image/svg+xml"} <= {kind for output in outputs for kind in output}
    assert "called NOTHING" in printed and "Traceback" not in printed
