"""UNDO, RECORD, SAVE and RESUME."""

import dataclasses
import json
import os
import random
import signal
import sqlite3
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from helpers import PROGRAM, Student, close, program

from statics import limits
from statics.database.saving import archive, autosave, records
from statics.model.families import FAMILY_COMMANDS

GRID = FAMILY_COMMANDS["grid"].script()
FORMATS = Path(__file__).parent.parent / "formats"


def resumed(lines="", keys=""):
    run = program(text=f"RESUME {keys}\n{lines}\nEXPORT X F=out.json\n")
    assert run.returncode == 0, run.stderr
    return json.loads(Path("out.json").read_text())["X"]


def test_undo_takes_back_changes_one_by_one(student):
    student.run("SET X=1|SET X=2|PRINT X|SUBMIT G4|START|UNDO")
    assert "M" in student
    student.run("UNDO")
    assert student.database.names == ["X"] and student["X"] == 2
    student.run("UNDO")
    assert student["X"] == 1


def test_a_recorded_deck_replays_what_succeeded(student):
    Path("in.csv").write_text("20;0,5;200")
    student.run(
        "SET P=100/3|SUBMIT G1|GRIDEX E=5|GRIDEQ|LOADR E C=3|5 3 P|END|SET P=0|UNDO|GRIDLD B E|LOADR IN F=in.csv"
    )
    student.refused("GRDFRC", "GRMSTF")
    student.run("GRMSTF|GRGSTF|GRDFRC|SAVE work.db")
    Student("RESUME work.db|RECORD F=again.dat")
    Path("in.csv").unlink()
    twin = Student("SUBMIT again.dat")
    assert twin.database.names == student.database.names
    assert all(np.array_equal(twin[name], student[name]) for name in student.database.names)


GOING_ON = "FRMFRC|DIAGRM D1 N=2|DIAGRM D2 N=1 OF=MT|TRAIN G2 IL AX|PLTFRM A B ME|PLTSTR SIG|PLTINF G|PLTMEC MODE"
FURTHER_WORK = {
    1: GOING_ON,
    # In version 2, a table that SECTION made was no part of the model until the stiffness command read it.
    2: f"DELETE STEPPED|FRMSTF B SEC MS K=KX|MODIFY MS R=1,3 C=1,3 BY=2|FRGSTF EQ MS K|"
    f"INFLU IL PATH Q=V I=2 X=2|{GOING_ON}",
    3: "PLOT WORST|PLTMEC MODE|SET DEPTH=0.5|NODE 3 7 4|FORCE SELF=0|ANALYSE|ENVELOPE WORST|PLOT WORST|PLOT MOMENT",
    4: "PLOT WORST|PLTMEC MODE|SET DEPTH=0.5|NODE 3 7 4|FORCE SELF=0|ANALYSE|ENVELOPE WORST|PLOT WORST|PLOT MOMENT",
    5: "PLOT PROPS|PLOT SIGMA|PLOT CIRCLE|SECPROP AGAIN MEMBER=1|RECALL TH TIME=0.12",
}


@pytest.mark.parametrize("version", range(1, archive.VERSION + 1))
def test_a_file_of_every_released_format_opens_whole(version):
    """The deck beside each file made it. Never save these files again: add a new one for a new version."""
    assert archive.version_of(FORMATS / f"{version}.db") == version
    old, new = Student(f'RESUME "{FORMATS}/{version}.db"', draws=True), Student(f'SUBMIT "{FORMATS}/{version}.dat"')
    for lines in ("", FURTHER_WORK[version]):
        old.run(lines)
        new.run(lines)
        assert sorted(old.database.names) == sorted(new.database.names)
        for name in new.database.names:
            close(old[name], new[name], floor=1e-6)
            assert old.database.get(name).meaning == new.database.get(name).meaning or name in ("PATH", "HEAT")
    assert old.warnings == [] and len(old.pictures) == 4


def test_the_latest_formats_file_holds_every_kind_of_record_as_it_is_now_written(student):
    def kinds(path):
        with sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True) as connection:
            heads = [json.loads(head) for (head,) in connection.execute("SELECT head FROM records WHERE id > 0")]
        return {head["kind"]: sorted(head["fields"]) for head in heads if "kind" in head}

    student.run(f'SUBMIT "{FORMATS}/{archive.VERSION}.dat"|SAVE now.db')
    assert kinds(FORMATS / f"{archive.VERSION}.db") == kinds(Path("now.db"))
    assert {*kinds(Path("now.db")), *kinds(FORMATS / "4.db"), *kinds(FORMATS / "4-cable.db")} == set(records.BY_NAME)


def test_names_and_a_cable_open_from_their_saved_files():
    assert "member TIE" in Student(f'RESUME "{FORMATS}/4.db"').run("PRINT RIB")
    close(Student(f'RESUME "{FORMATS}/4-cable.db"|SET H=REACTION(B,FX)')["H"], 40 * 10 * 20 / 30 / 3)


@pytest.mark.parametrize("kind", records.KINDS, ids=lambda kind: kind.name)
def test_every_attribute_has_its_place_in_the_format(kind):
    assert sorted(kind.fields.values()) == sorted(field.name for field in dataclasses.fields(kind.build))


def test_a_file_means_the_same_after_a_class_and_an_attribute_are_renamed(monkeypatch):
    @dataclasses.dataclass(frozen=True)
    class Renamed:
        bars: object
        length: object

    monkeypatch.setattr(records, "Renamed", Renamed, raising=False)
    kind = records.RecordKind("haunch steps", f"{records.__name__}.Renamed", {"member": "bars", "length": "length"})
    monkeypatch.setitem(records.BY_NAME, kind.name, kind)
    assert archive.load(FORMATS / "2.db").matrices["STEPPED"].link.bars.tolist() == [0, 1]


def test_what_was_in_hand_in_version_1_is_in_hand_now():
    old, new = Student(f'RESUME "{FORMATS}/1.db"'), Student(f'SUBMIT "{FORMATS}/1.dat"')
    for student in (old, new):
        student.run("DIAGRM X N=2|MODIFY E C=3 V=5")
        assert "run these again: FRAMLD B E P=PL T=HEAT U=SINK; FRMFRC M V S N." in student.run("PRINT M")
    close(old["X"], new["X"])
    assert old.database.current.stiffness == "MS"


@pytest.mark.parametrize("harm", ["cut", "flip", "newer", "foreign"])
def test_a_bad_saved_file_is_explained_and_left_alone(student, harm):
    student.run("ZERO X R=50 C=50 T=7|SAVE work.db")
    data = bytearray(Path("work.db").read_bytes())
    if harm == "cut":
        data = data[: len(data) // 2]
    elif harm == "flip":
        data[data.index(np.float64(7).tobytes()) + 6] ^= 1
    elif harm == "newer":
        data[63] = 99
    else:
        data = b"GRIDEQ A B C\n"
    Path("work.db").write_bytes(data)
    student.refused("RESUME work.db", "newer" if harm == "newer" else "damaged", "untouched")
    student.refused("SAVE work.db", "untouched")
    assert Path("work.db").read_bytes() == data


def test_nothing_overwrites_a_deck_unasked_or_writes_a_program(student):
    Path("hw.dat").write_text("SET X=1\n")
    Path("odd.csv").write_text("SET X=1\nEXPORT X F=odd.csv\n")
    student.run("SET X=1")
    for line in ("SAVE hw.dat", "SAVE hw.dat OVER=1", "SHOW G4 F=hw.dat", "RECORD F=hw.dat", "EXPORT X F=hw.dat"):
        student.refused(line)
    for line in ("RECORD F=numpy.py", "SHOW G4 F=.bashrc OVER=1", "SAVE evil.pth", "SAVE .profile"):
        student.refused(line)
    assert program("odd.csv").returncode == 1
    assert sorted(os.listdir()) == ["hw.dat", "odd.csv"] and Path("hw.dat").read_text() == "SET X=1\n"
    student.run("SHOW G4 F=hw.dat OVER=1")
    assert Path("hw.dat").read_text().startswith("G4")


def test_resume_carries_on_after_an_error():
    assert program(text=FAMILY_COMMANDS["grid"].script(5) + "\nNONSENSE HERE\n").returncode == 1
    close(resumed("GRDFRC X"), Student(GRID)["M"])


def test_other_runs_do_not_destroy_the_saved_state():
    program(text="SET X=1\n")
    program(text="HELP\nLIST\nSTART\n")
    program(text="PRINT NOTHING\n")
    assert resumed() == [[1]]
    assert program(text="SET X=2\nRESUME\nPRINT X\nUNDO\n").stdout.count(" 1\n") == 2
    assert resumed() == [[2]] and resumed(keys="N=2") == [[1]]
    Path("elsewhere").mkdir()
    assert "no saved run" in program(text="RESUME\n", cwd="elsewhere").stderr


def test_a_damaged_automatic_save_points_to_the_one_before():
    program(text="SET X=1\n")
    program(text="SET X=2\n")
    latest = autosave.earlier_runs()[0]
    latest.write_bytes(latest.read_bytes()[:5000])
    run = program(text="RESUME\n")
    assert run.returncode == 1 and "damaged" in run.stderr and "RESUME N=2" in run.stderr
    assert latest.stat().st_size == 5000 and resumed(keys="N=2") == [[1]]


def test_old_saves_are_pruned():
    folder = autosave.folder()
    stale = folder.parent / "another"
    for place, count in ((folder, 30), (stale, 2)):
        place.mkdir(parents=True)
        for index in range(count):
            (place / f"{index}-99999999.db").write_text("old")
    for path in (*stale.iterdir(), stale):
        os.utime(path, (0, 0))
    program(text="SET X=1\n")
    assert len(os.listdir(folder)) == limits.SAVES_PER_FOLDER and not stale.exists() and resumed() == [[1]]


def started():
    return subprocess.Popen([*PROGRAM, "--quiet"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def say(process, line):
    process.stdin.write(line + "\n")
    process.stdin.flush()
    return process.stdout.readline()


def test_two_programs_in_one_folder():
    with started() as one, started() as two:
        for step in range(1, 6):
            assert say(one, f"ZERO X R=1 C=1 T={step}") and say(two, f"ZERO X R=1 C=1 T={-step}")
            time.sleep(0.02)
    assert {resumed()[0][0], resumed(keys="N=2")[0][0]} == {5, -5}


@pytest.mark.parametrize("seed", range(8))
def test_a_kill_at_any_moment_leaves_a_whole_command(seed):
    """Each ADD raises every term of a large matrix by 1, so half a save would show."""
    rng = random.Random(seed)
    with started() as process:
        for line in [*GRID.split("\n")[:2], "ZERO BIG R=300 C=300", "ZERO ONE R=300 C=300 T=1"]:
            say(process, line)
        process.stdin.write("ADD BIG ONE\n" * 2000)
        process.stdin.flush()
        time.sleep(rng.uniform(0, 0.25))
        process.kill()
        seen = process.stdout.read().count("BIG = BIG + ONE")
    rest = GRID.split("\n", 2)[2]
    low, high, moment = resumed(f"{rest}\nLOADR X R=1 C=3\nMIN(BIG) MAX(BIG) M(1,1)")[0]
    assert low == high and seen <= low <= seen + 1
    close(moment, Student(GRID)["M"][0, 0])


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_in_a_pipe_is_quiet_and_resumable():
    with subprocess.Popen(
        PROGRAM, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        say(process, "ZERO X R=1 C=1 T=4")
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130 and "Traceback" not in process.stderr.read()
    assert resumed() == [[4]]


def test_a_home_that_cannot_be_written_gives_one_warning(monkeypatch):
    Path("blocked").write_text("a file, not a folder")
    monkeypatch.setenv("STATICS_HOME", "blocked/home")
    run = program("G4", "--no-plots")
    assert run.returncode == 0 and run.stderr.count("Warning") == 1 and "RESUME" in run.stderr


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on file size")
@pytest.mark.parametrize("line", ["EXPORT BIG F=kept.json", "SAVE kept.db"])
def test_a_full_disk_gives_one_warning_and_spoils_no_file(line):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    Student("SET X=1|EXPORT X F=kept.json|SAVE kept.db")
    before = {name: Path(name).read_bytes() for name in os.listdir()}
    run = program(text=f"SET X=3\nZERO BIG R=500 C=500 T=PI\nSET Y=2\nPRINT Y\n{line}\n", preexec_fn=small_disk)
    assert run.returncode == 1 and run.stderr.count("Warning") == 1 and "cannot be written" in run.stderr
    assert "Y (1 x 1)" in run.stdout and {name: Path(name).read_bytes() for name in os.listdir()} == before
    assert resumed() == [[3]]
