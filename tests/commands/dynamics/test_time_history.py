"""TIMEHIST, against closed forms, a textbook's tables, and the matrix exponential."""

import numpy as np
import pytest
from helpers import Student, close
from scipy.linalg import expm

SUDDEN = "LOADR FT R=2 C=2|0 1|10 1"
BEAM = "NEW BEAM SPANS=8|PROPERTY I=1E-4 E=2E8 RHO=0.5"
EI, RHO, SPAN = 2e4, 0.5, 8.0
ODD = np.arange(1, 4000, 2.0)
OMEGA = (ODD * np.pi / SPAN) ** 2 * np.sqrt(EI / RHO)
PULSE = "LOADR FT R=4 C=2|0 0|0.05 1|0.12 -0.5|0.2 0"
FAMILIES = {
    "beam": ("NEW BEAM SPANS=4,3|SUPPORT 3 FREE|PROPERTY I=1E-4 E=2E8", "3", "Y"),
    "truss": ("NEW TRUSS PRATT SPAN=12 HEIGHT=3 PANELS=4|PROPERTY AREA=0.001 E=2E8", "3", "Y"),
    "frame": ("NEW FRAME SPANS=5 HEIGHT=3,3|PROPERTY AREA=0.01 I=1E-4 E=2E8|HINGE 3", "5", "X"),
    "rigid": ("NEW FRAME SPANS=5 HEIGHT=3,3|PROPERTY I=1E-4 E=2E8", "5", "X"),
    "grid": ("NEW GRID SPANS=3,4 WIDTH=3,3|PROPERTY J=1E-4 I=1E-4 E=2E8", "5", "Y"),
    "space": ("NEW SPACE BUILDING BAYS=1 STOREYS=1|PROPERTY AREA=0.01 J=1E-4 IY=1E-4 IZ=2E-4 G=8E7 E=2E8", "5", "X"),
}


def table(name, times, values):
    return f"LOADR {name} R={len(times)} C=2|" + "|".join(f"{t:.17g} {v:.17g}" for t, v in zip(times, values))


def step_response(t, omega, damping):
    damped, t = omega * np.sqrt(1 - damping**2), np.asarray(t)[..., None]
    return 1 - np.exp(-damping * omega * t) * (np.cos(damped * t) + damping * omega / damped * np.sin(damped * t))


@pytest.mark.parametrize("damping", [0, 0.05, 1, 3])
def test_free_vibration_with_any_damping(damping):
    student = Student(
        f"SDOF MASS=2 K=800|TIMEHIST X U0=0.01 V0=-0.3 DAMP={damping} GET=DISP(M,DX),VELOCITY(M,DX),ACCELERATION(M,DX)"
    )
    system = np.array([[0, 1], [-400, -40 * damping]])
    states = np.array([expm(system * t) @ [0.01, -0.3] for t in student["X"][:, 0]])
    close(student["X"][:, 1:] / [1, 20, 400], np.column_stack([states, states @ system[1]]) / [1, 20, 400])


def test_the_peak_of_a_pulse_lies_between_the_rows_and_after_its_end():
    student = Student("SDOF MASS=2 K=800|FORCE NODE=M FX=8|LOADR FT R=2 C=2|0 1|0.1 1")
    assert "rectangular pulse" in student.run(
        "TIMEHIST X FT DAMP=0 DT=0.3|RECALL X|SET U=DISP(M,DX)|ENVELOPE RE X Q=R0"
    )
    close(student["U"], 0.01 * 2 * np.sin(20 * 0.1 / 2))
    close(student["RE"][1, [0, 3]], [student["U"][0, 0], -student["U"][0, 0]])
    assert f"t = {0.05 + np.pi / 40:.6g}" in student.run("RECALL X")


@pytest.mark.parametrize(
    ("method", "published"),
    [
        ("CENTRAL", [0, 0.1914, 0.6293, 1.1825, 1.5808, 1.5412, 0.9141, -0.0247, -0.8968, -1.3726]),
        ("NEWMARK", [0.0437, 0.2326, 0.6121, 1.0825, 1.4309, 1.4230, 0.9622, 0.1908, -0.6043, -1.1441]),
        ("NEWMARK BETA=1/6", [0.0300, 0.2193, 0.6166, 1.1130, 1.4782, 1.4625, 0.9514, 0.1273, -0.6954, -1.2208]),
        ("EXACT", [0.0318, 0.2274, 0.6336, 1.1339, 1.4896, 1.4480, 0.9037, 0.0579, -0.7577, -1.2432]),
    ],
)
def test_chopra_examples_5_1_to_5_4(method, published):
    """A. K. Chopra, Dynamics of Structures: a half sine pulse, in steps of 0.1 s. The book works to four figures."""
    times = np.arange(7) / 10
    student = Student(f"SDOF MASS=0.2533 K=10|FORCE NODE=M FX=10|{table('FT', times, np.sin(np.pi * times / 0.6))}")
    said = student.run(f"TIMEHIST X FT METHOD={method} DT=0.1 UNTIL=1")
    close(student["X"][1:, 1], published, 3e-4)
    assert ("The first steps" in said) == (method != "EXACT")


def test_a_beam_under_a_sudden_uniform_load():
    student = Student(
        f"{BEAM}|FORCE WY=-10|{SUDDEN}|TIMEHIST X FT GET=DEFLECTION(1,4),MOMENT(1,4),REACTION(1,FY) DT=0.01 UNTIL=0.3"
    )
    each, signs = step_response(student["X"][:, 0], OMEGA, 0.05), (-1) ** (ODD // 2)
    close(student["X"][:, 1], each @ (-40 * SPAN**4 / (EI * (np.pi * ODD) ** 5) * signs), 1e-6)
    close(student["X"][:, 2], each @ (40 * SPAN**2 / (np.pi * ODD) ** 3 * signs), 1e-5)
    close(student["X"][1:, 3], 40 + (each[1:] - 1) @ (40 * SPAN / (np.pi * ODD) ** 2), 1e-5)
    assert student.warnings == []


def test_a_beam_under_a_sudden_point_load_or_shaken():
    student = Student(f"{BEAM}|FORCE MEMBER=1 FY=-10 AT=4|{SUDDEN}|TIMEHIST X FT GET=MOMENT(1,4) DT=0.01 UNTIL=0.3")
    each = step_response(student["X"][1:, 0], OMEGA, 0.05) - 1
    close(student["X"][:, 1], [0, *(20 + each @ (20 * SPAN / (np.pi * ODD) ** 2))], 1e-4)
    student.run("TIMEHIST X FT GROUND=Y GET=MOMENT(1,4) DT=0.01 UNTIL=0.3")
    close(student["X"][1:, 1], (each + 1) @ (4 * RHO * SPAN**2 / (np.pi * ODD) ** 3 * (-1) ** (ODD // 2)), 1e-5)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("source", ["", "GROUND="])
def test_ritz_vectors_agree_with_all_the_modes_and_an_instant_balances(family, source, monkeypatch):
    deck, node, axis = FAMILIES[family]
    line = f"FT {source and source + axis} RAYLEIGH=0.3,0.001 GET=DISP({node},D{axis}),REACTION(1,FY) DT=0.01 UNTIL=0.5"
    student = Student(
        f"{deck}|PROPERTY RHO=0.4|MASS {node} 3|FORCE NODE={node} F{axis}=10|{PULSE}|TIMEHIST X {line} LUMPED=1"
    )
    monkeypatch.setattr("statics.mechanics.results.dynamics.modal_loads.has_few_modes", lambda *_: False)
    student.run(f"TIMEHIST Y {line} LUMPED=1|TIMEHIST Z {line}")
    for column in (1, 2):
        close(student["Y"][:, column], student["X"][:, column], 1e-4, floor=1e-9)
    assert "are in balance" in student.run(f"RECALL Z TIME=0.13|CHECK|SET U=DISP({node},D{axis})|SET F=REACTION(1,FY)")
    close([student["U"][0, 0], student["F"][0, 0]], student["Z"][13, 1:], 1e-7)
    assert student.warnings == []


@pytest.mark.parametrize("extra", ["", "|FORCE MEMBER=5 WY=-4", "|SPRING 3 FX 500"])
def test_rigid_members_are_the_limit_of_stiff_ones(extra):
    line = (
        f"PROPERTY RHO=0.4|FORCE NODE=5 FX=10 FY=-20{extra}|{PULSE}|TIMEHIST X FT GET=DISP(5,DX),REACTION(1,FY) "
        "DT=0.01 UNTIL=0.4"
    )
    rigid, stiff = (Student(f"{FAMILIES['rigid'][0]}{area}|{line}")["X"] for area in ("", " AREA=100"))
    close(rigid[:, 1], stiff[:, 1], 1e-4)
    close(rigid[:, 2], stiff[:, 2], 3e-3)


def test_what_has_no_mass_lags_behind_its_load_under_rayleigh_damping():
    """A moment on a cantilever's tip, whose rotation has no inertia: [C] = b[K] gives it a first-order equation."""
    student = Student(
        f"NEW BEAM SPANS=3|SUPPORT 1 FIXED|SUPPORT 2 FREE|PROPERTY I=1E-4 E=2E8|MASS 2 4|FORCE NODE=2 MZ=6|{SUDDEN}"
    )
    student.run("TIMEHIST X FT RAYLEIGH=0.5,0.01 GET=DISP(2,DY),DISP(2,RZ) DT=0.005 UNTIL=0.3")
    (k11, k12), (_, k22) = EI / 27 * np.array([[12, -18], [-18, 36]])
    # The states are y, y', the rotation, and 1.
    turning = np.array([-k12, -0.01 * k12, -k22, 6]) / (0.01 * k22)
    rates = [[0, 1, 0, 0], -(np.array([k11, 0.01 * k11 + 2, k12, 0]) + 0.01 * k12 * turning) / 4, turning, np.zeros(4)]
    close(student["X"][:, 1:], [expm(np.array(rates) * t)[[0, 2], 3] for t in student["X"][:, 0]], 1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_a_shear_building_against_the_matrix_exponential(seed):
    random = np.random.default_rng(seed)
    m, k, start, record = (
        random.uniform(1, 3, 4),
        random.uniform(500, 2000, 4),
        random.uniform(-0.01, 0.01, 4),
        random.normal(size=41),
    )
    texts = [",".join(map(repr, each.tolist())) for each in (m, k, start)]
    student = Student(f"STOREYS MASS={texts[0]} K={texts[1]}|{table('AG', np.arange(41) / 50, record)}")
    student.run(f"TIMEHIST X AG GROUND=X U0={texts[2]} RAYLEIGH=0.4,0.003 UNTIL=0.8 GET=DISP(F4,DX)-DISP(F3,DX)")
    drift = np.eye(4) - np.eye(4, k=-1)
    stiffness, rates = drift.T * k @ drift / m[:, None], np.zeros((10, 10))
    rates[:4, 4:8], rates[4:8, :4], rates[4:8, 4:8] = np.eye(4), -stiffness, -0.4 * np.eye(4) - 0.003 * stiffness
    rates[4:8, 8], rates[8, 9], states = -1, 1, [np.append(start, np.zeros(4))]
    for value, slope in zip(record, np.diff(record) * 50):
        states.append((expm(rates / 50) @ [*states[-1], value, slope])[:8])
    close(student["X"][:, 1], np.array(states)[:, :4] @ drift[3], 1e-6)


def test_the_envelope_holds_the_true_peak_and_all_is_saved(tmp_path):
    student = Student(f"{BEAM}|FORCE WY=-10|{SUDDEN}|TIMEHIST X FT UNTIL=0.3|SAVE {tmp_path}/a.db", draws=True)
    student = Student(f"RESUME {tmp_path}/a.db|ENVELOPE ME X|PEAKS PK OF=ME|PLOT X|PLTHIS X MOTION=1", draws=True)
    times = np.linspace(0.09, 0.11, 2001)
    exact = step_response(times, OMEGA[:60], 0.05) @ (40 * SPAN**2 / (np.pi * ODD) ** 3 * (-1) ** (ODD // 2))[:60]
    close(student["PK"].max(), exact.max(), 1e-4)
    assert "At t = 0.1," in student.pictures[-1].track.at(0.1)[1]
    student.run(f"PLOT X F={tmp_path}/a.gif")
    assert (tmp_path / "a.gif").read_bytes().startswith(b"GIF")


def test_the_result_follows_a_variable_and_goes_into_a_report(tmp_path):
    student = Student(
        f"SET KS=800|SDOF MASS=2 K=KS|FORCE NODE=M FX=8|{SUDDEN}|TIMEHIST X FT DT=0.1 UNTIL=1|SET KS=200|REDO",
        draws=True,
    )
    close(student["X"][:, 1], 0.04 * step_response(student["X"][:, 0], 10, 0.05)[:, 0])
    student.run(f"HARMONIC H|REPORT F={tmp_path}/r.html SHOW=X,H PLOT=X,H")
    assert "Picture of the resonance" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("before", "line", "words"),
    [
        ("LOADR FT R=3 C=2|0 0|1 1|1 0", "X FT", "does not rise"),
        ("LOADR FT R=3 C=1|0 1 2", "X FT", "LOADREC"),
        ("REMOVE MASS", "X FT", "no mass"),
        ("", "X FT DT=1E-9", "limit"),
        ("", "X FT METHOD=CENTRAL DT=0.11", "stability, 0.1,"),
        ("", "X FT METHOD=NEWMARK BETA=1/6 DT=0.2", "0.551 of the shortest period"),
        ("", "X FT GET=ABS(DISP(M,DX))", "not in proportion"),
        ("", "X FT GET=3", "does not vary"),
        ("", "X FT GET=VELOCITY(M)", "VELOCITY() takes"),
        ("", "X FT DAMP=0.1 RAYLEIGH=1,0", "only one"),
        ("", "X FT GROUND=RZ", "rotation"),
        ("", "X U0=1,2", "dx of M"),
        ("", "X", "needs a table"),
        ("", "FT FT", "both"),
        ("PROPERTY RHO=1", "X U0=1", "LUMPED=1"),
        ("SETTLE G DX=0.01", "X FT", "settlement"),
    ],
)
def test_refusals(before, line, words):
    Student(f"SDOF MASS=2 K=800|FORCE NODE=M FX=8|{SUDDEN}|{before}").refused(f"TIMEHIST {line}", words)


@pytest.mark.parametrize("case", ["", "CASE P|"])
def test_an_instant_stays_the_current_case_for_the_checks(case):
    student = Student(f"UNITS kN m|NEW BEAM SPANS=6|PROPERTY SECTION=IPE300|{case}FORCE MEMBER=1 FY=-40 AT=3|{SUDDEN}")
    student.run("TIMEHIST X FT UNTIL=0.05|RECALL X|SET BEFORE=REACTION(1,FY)|PEAKS|SET AFTER=REACTION(1,FY)")
    assert student["AFTER"] == student["BEFORE"] > 30
    # The static stress is 108 MPa, and a sudden load nearly doubles it.
    assert "Not adequate" in student.run("UTIL STRESS=165MPa BRACED=1")
    student.refused("SIZE SERIES=IPE STRESS=165MPa", "instant")
    student.refused("HARMONIC HZ=20rad/s", "cycles")
