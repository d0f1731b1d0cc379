"""Nothing is lost in silence: output, files, memory or the prompt."""

import gc
import os
import sqlite3
import stat
import subprocess
import weakref
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from helpers import PROGRAM, Student, program

from statics import limits
from statics.database.saving import archive, autosave
from statics.errors import StaticsError
from statics.mechanics.numerics import sparse
from statics.model.families import FAMILY_COMMANDS

posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX files")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")
@pytest.mark.parametrize("arguments", [["G1", "--no-plots"], ["G1", "--no-plots", "-q"], ["--version"]])
def test_output_to_a_full_disk_fails(arguments):
    with open("/dev/full", "w") as full:
        run = subprocess.run([*PROGRAM, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 1 and "no space left" in run.stderr and "Traceback" not in run.stderr


def test_a_comment_mark_inside_a_name(student):
    student.run("SET X=1")
    student.refused("SAVE hw#3.db", '"hw#3.db"')
    student.refused("EXPORT X F=a.csv!old.csv", 'F="a.csv!old.csv"')
    assert os.listdir() == []
    assert 'RESUME "hw#3.db"' in student.run('SAVE "hw#3.db"|SAVE work.db#a comment|SAVE other # v2.db|SET Y=2#y.db')
    assert sorted(os.listdir()) == ["hw#3.db", "other", "work.db"] and student.warnings == []
    student.run("SAVE hw#3|LABEL X TITLE=Homework#3")
    assert ["is cut to" in warning for warning in student.warnings] == [True, True]


@posix
@pytest.mark.parametrize("line", ["EXPORT X F=x.csv", "SAVE x.db", "RECORD F=x.dat OVER=1"])
def test_a_private_file_stays_private(student, line):
    student.run(f"SET X=1|{line}")
    (name,) = os.listdir()
    for mode in (0o600, 0o664):
        os.chmod(name, mode)
        student.run(line)
        assert stat.S_IMODE(os.stat(name).st_mode) == mode


def test_undo_holds_a_bounded_number_of_bytes(student, monkeypatch):
    monkeypatch.setattr(limits, "UNDO_BYTES", 250_000)
    student.run("ZERO X R=100 C=100")
    first = weakref.ref(student["X"])
    student.run("|".join(f"MODIFY X R=1 C=1 V={value}" for value in range(1, 26)) + "|SET Y=1|UNDO|UNDO|UNDO|UNDO")
    assert student["X"][0, 0] == 22 and first() is None
    student.refused("UNDO", "nothing to undo")
    student.run("ZERO X R=300 C=300|DELETE X|UNDO")
    assert student["X"].shape == (300, 300)


def test_want_of_memory_while_saving_is_a_warning(monkeypatch):
    def fail(*_):
        raise MemoryError

    student, warnings = Student(), []
    student.interpreter.autosave = autosave.Autosave(warnings.append)
    monkeypatch.setattr(archive.ArchiveWriter, "save", fail)
    student.run("SET X=1")
    assert "not enough memory" in warnings[0] and student["X"] == 1


def test_a_failed_sweep_point_keeps_no_memory(student, monkeypatch):
    alive, made, put = [], [], student.database.put

    def watched(name, matrix):
        put(name, matrix)
        if name == "BIG":
            gc.collect()
            alive.append(sum(ref() is not None for ref in made))
            made.append(weakref.ref(matrix))

    monkeypatch.setattr(student.database, "put", watched)
    student.run("SWEEP T BAD VAR=X V=1,2,3,4,-1 GET=Y|RETURN|BAD|ZERO BIG R=9 C=9|SET Y=SQRT(-X)")
    assert alive == [0] * 5


@pytest.mark.parametrize(
    "failure",
    [
        RuntimeError("SUPERLU_MALLOC fails for buf in intCalloc()"),
        RuntimeError("Malloc fails for local work[]."),
        SystemError("gstrf was called with invalid arguments"),
        MemoryError(),
    ],
)
@pytest.mark.parametrize("line", ["GRGSTF", "SOLVE K LO"])
def test_superlu_out_of_memory(student, monkeypatch, failure, line):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr(sparse, "SMALL", 0)
    monkeypatch.setattr("statics.mechanics.numerics.multifrontal.fronts_of", lambda *_: None)
    student.run(FAMILY_COMMANDS["grid"].script(5) + "|SCALE IN 2|GRMSTF")
    monkeypatch.setattr("scipy.sparse.linalg.splu", fail)
    student.refused(line, "not enough memory")


def test_a_picture_that_cannot_be_drawn_is_an_error_like_any_other(monkeypatch):
    student = Student("LOADR X R=2 C=2|0 1.7E308|1 -1.7E308", draws=True)
    student.refused("PLTXY X", "too large to draw")
    monkeypatch.delenv("STATICS_DEBUG")
    monkeypatch.setattr(student.console, "picture", lambda *_, **__: [][0])
    with pytest.raises(StaticsError, match="statics itself has failed"):
        student.run("ZERO Y R=2 C=2|PLTXY Y")


@pytest.mark.parametrize("backend", ["nonsense", "module://not_installed.backend_inline", "inline"])
def test_an_unusable_backend_does_not_stop_the_pictures(monkeypatch, backend):
    monkeypatch.setenv("MPLBACKEND", backend)
    run = program(text="BEAMEX E=1\nPLTBEM\n")
    assert (run.returncode, run.stderr) == (0, "") and os.listdir() == ["statics-1-structure.png"]


def test_the_address_of_a_saved_file():
    assert archive.address(PureWindowsPath(r"\\host\share\a b.db"), "ro") == "file:////host/share/a%20b.db?mode=ro"
    assert archive.address(PureWindowsPath(r"C:\work\a#1.db"), "ro") == "file:///C:/work/a%231.db?mode=ro"
    assert archive.address(PurePosixPath("/a?b%.db"), "rw") == "file:///a%3Fb%25.db?mode=rw"


@posix
def test_sqlite_takes_a_path_that_begins_with_two_slashes(student):
    student.run(f'SET X=1|SAVE work.db|START|RESUME "/{Path.cwd()}/work.db"')
    assert student["X"] == 1


def test_a_locked_save_is_not_called_damaged(student, monkeypatch):
    monkeypatch.setattr(archive, "PATIENCE", 0.01)
    student.run("SET X=1|SAVE work.db")
    other = sqlite3.connect("work.db", isolation_level=None)
    other.execute("BEGIN EXCLUSIVE")
    for line in ("RESUME work.db", "SAVE work.db"):
        assert "damaged" not in student.refused(line, "locked", "try again")
    other.close()


def test_automatic_saves_are_safe_from_a_power_cut():
    """SQLite promises that for a write-ahead log with synchronous=NORMAL, which is 1."""
    student = Student()
    student.interpreter.autosave = saver = autosave.Autosave(pytest.fail)
    student.run("SET X=1|SET X=2")
    settings = [
        saver.writer.connection.execute(f"PRAGMA {name}").fetchone()[0] for name in ("journal_mode", "synchronous")
    ]
    saver.close()
    assert settings == ["wal", 1] and os.listdir(saver.path.parent) == [saver.path.name]


@pytest.mark.parametrize("name", ["a.py.", '"b.bat "', '"c.CMD . ."', "d.py::$DATA"])
def test_names_that_windows_would_trim_to_a_program(student, name):
    student.run("SET X=1")
    student.refused(f"SAVE {name}", "no name for a saved database")


def test_a_stray_file_does_not_stop_pruning():
    folder = autosave.folder()
    folder.mkdir(parents=True)
    (folder / "0-1.new").mkdir()
    for index in range(15):
        (folder / f"{index}-99999999.db").write_text("old")
    for name in (".DS_Store", "0", "zzz"):
        (folder.parent / name).write_text("")
        os.utime(folder.parent / name, (0, 0))
    program(text="SET X=1\n")
    assert len(list(folder.glob("*.db"))) == limits.SAVES_PER_FOLDER and (folder.parent / "0").exists()
