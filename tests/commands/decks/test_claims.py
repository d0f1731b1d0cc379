"""What the comments in the example decks claim, against their runs."""

import numpy as np
from helpers import Student, close

FORCE_COMMANDS = ("GRDFRC", "BEMFRC", "TRSFRC", "FRMFRC")


def cases(label):
    """Run a deck, and return its matrices as they stood after each force command."""
    student, found = Student(), []
    execute = student.interpreter.execute

    def watched(line, source):
        execute(line, source)
        if line.text.startswith(FORCE_COMMANDS):
            found.append({name: student[name] for name in student.database.names if name[0] in "MVSTNR"})

    student.interpreter.execute = watched
    student.run(f"SUBMIT {label}")
    return found


def test_g1_g2_g3():
    first = cases("G1")
    for case, name in zip(first[:3], ("M1", "M2", "M")):
        close(first[-1][name], case["M"])
    close(abs(first[1]["T"][0]), first[1]["M"][1, 0])
    _, book, steel = cases("G2")
    close(steel["R0"][4, 0], 2.6 * book["R0"][4, 0])
    for case in cases("G3"):
        close(case["M"][3:7, 0].sum(), 60)


def test_g4_and_g5():
    soft, _, _, stiff = cases("G4")
    assert [round(-case["V"][0, 0], 1) for case in (soft, stiff)] == [35.6, 36.3]
    assert np.ptp(stiff["R0"][4:, 2]) < np.ptp(soft["R0"][4:, 2])
    soft, _, _, stiff = (case["R0"][4:8, 2] for case in cases("G5"))
    bows = [np.abs(moves - np.linspace(moves[0], moves[-1], 4)).max() for moves in (soft, stiff)]
    assert bows[1] < bows[0] / 2


def test_g7_g8_g9():
    twisting, cracked = cases("G7")
    assert cracked["R0"][:, 2].min() < twisting["R0"][:, 2].min() < 0
    (bow,) = cases("G8")
    close(bow["M"][[0, 6], 0], [-160, 43.7], 0.025)
    skew = cases("G9")[-1]
    assert np.rint(skew["S"][[3, 4, 0, 7, 1, 6], 0]).tolist() == [145, 145, 84, 84, 160, 160]
    assert skew["S"].max() < 160 and np.rint(skew["S0"][[0, 3, 4, 7], 0]).tolist() == [111] * 4


def test_the_beams():
    close(Student("SUBMIT B1")["R0"][2, 0], 0.95)
    close(Student("SUBMIT B2")["M"][2], [0, 0])
    level, sunk = cases("B3")
    close([level["S"][2, 0], level["M"][0, 0], level["S"][2, 0] - sunk["S"][2, 0]], [12, -64, 4.69], 1e-4)
    peaks = Student("SUBMIT B4|PEAKS PK OF=ME|PEAKS P1 OF=OUTER|PEAKS P2 OF=INNER|PEAKS P3 OF=LEFT")
    close(peaks["PK"][:2, [4, 6]], [[peaks["P1"][0, 4], peaks["P3"][0, 6]], [peaks["P2"][1, 4], peaks["P3"][0, 6]]])


def test_the_trusses():
    pratt, howe = (case["N"][:, 0] for case in cases("T2"))
    assert (pratt[-4:] > 0).all() and (howe[-4:] < 0).all() and abs(pratt[14]) < 1e-9
    close(Student("SUBMIT T3")["S"][0], 25 * np.tan(np.radians(20)))
    fit = cases("T4")[1]
    close([*fit["S"][:, 0], *fit["N"][[0, 3, 4, 7], 0]], np.zeros(7))
    assert (np.abs(fit["N"][-4:]) > 1).all()


def test_the_frames():
    whole, half = cases("F1")
    close([whole["S"][0, 0], np.abs(whole["M"]).max()], [100, 0])
    close(np.abs(half["M"]).max(), 62.5, 0.05)
    portal = cases("F2")[1]
    close(portal["M0"], portal["M"], 0.01)
    hung, pushed = cases("F3")
    close(np.abs([*hung["M"][0], pushed["M"][0, 0]]), [1.5, 1.5, 8.5])
    close(Student("SUBMIT F5")["S"], Student("SUBMIT F4")["S"], 2e-4 * 637 / 4500)


def test_the_working():
    close(Student("SUBMIT W1")["SS"][-1], 12.5)
    close(Student("SUBMIT W2")["P1"][:2], [8, 6], 1e-3)
    close(Student("SUBMIT W6")["T0"], [36, -36, 36, -36, -20, -10])
    assert 0 < Student("SUBMIT W8")["X"][:, 2].max() < 4


def test_the_studies():
    assert cases("S1")[0]["M"][0, 1] < -520
    built = Student("SUBMIT S4")
    assert built["MT"][0, 0] < built["M"][0, 0] < 0 < built["MT"][2, 0] < built["M"][2, 0]
    bridge = Student("SUBMIT BORGES")
    force, moment = bridge["HALF"][21, 1:] / bridge["ALL35"][21, 1:]
    assert 1.75 < force < 2 and 0.97 < moment < 1


def test_the_homework_decks(student):
    student.run("SUBMIT H1")
    close(student["S"], [30, 100, 30])
    student.run("SUBMIT H2")
    close(student["S"][[1, 4]].sum(), 15 * 7)
    student.run("SUBMIT H3")
    close(student["N"][7:9], [-(50 * 36 - 20 * 24 - 20 * 12) / 16] * 2)


def test_the_hand_method_decks(student):
    assert "0.75" in student.run("SUBMIT H4")
    close(student["MD"][-1, 3], 20)
    assert "at node 2 dx: -20 +" in student.run("SUBMIT H5")
