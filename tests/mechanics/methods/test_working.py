"""The transformation method, influence lines and the null spaces of [A], on random structures."""

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from random_models import COMMANDS, DIRECTIONS, RESULTS, loadr, random_model

from statics import StaticsError

each_model = pytest.mark.parametrize(("family", "seed"), [(family, seed) for family in FAMILIES for seed in range(6)])
FORCES = {"grid": 3, "beam": 2, "frame": 3}


def columns(model):
    """Return the CUT row of each column of [A]."""
    count = FORCES.get(model.family, 1)
    hinged = [[member, count - 2 + end] for member, end in model.rows.get("H", [])]
    members = [[member + 1, force + 1] for member, force in np.ndindex(len(model.ends), count)]
    return [row for row in members if row not in hinged] + [[0, index + 1] for index in range(len(model.supports))]


@each_model
def test_any_admissible_cuts_and_fixations_give_the_direct_solution(family, seed, solver_path):
    model, rng = random_model(family, seed, varying=True), np.random.default_rng(seed)
    # A torque or axial force that varies along its member has no one value to compare.
    for key in ("W", "P") if family in ("frame", "grid") else ():
        model.rows[key] = [row for row in model.rows[key] if row[1] in (2, 3)]
    student, width, cuttable = Student(model.deck()), len(DIRECTIONS[family]), columns(model)
    basic = np.hstack([student[name][:, : 2 if name == "M" else 1] for name in "TNM" if name in RESULTS[family]])
    forces = np.array([basic[m - 1, f - 1] if m else student["S"][f - 1, 0] for m, f in cuttable])
    held = {node for node, _ in model.supports}
    free = [row for row in range(len(model.nodes) * width) if row // width + 1 not in held] or [
        len(model.nodes) * width - 1
    ]
    a, solved = student["AE"], 0
    for _ in range(8):
        cuts = rng.choice(len(cuttable), rng.integers(0, 4), replace=False)
        fixed = rng.choice(free, min(len(free), rng.integers(0 if len(cuts) else 1, 4)), replace=False).astype(int)
        command = "TRANSF" + " CUT=CUT" * bool(len(cuts)) + " FIX=FIX" * bool(len(fixed))
        student.run(loadr("CUT", [cuttable[cut] for cut in cuts] or [0]))
        student.run(loadr("FIX", np.column_stack(np.divmod(fixed, width)) + 1 if len(fixed) else [0]))
        if np.linalg.matrix_rank(np.hstack([np.delete(a, cuts, axis=1), np.eye(len(a))[:, fixed]])) < len(a):
            student.refused(command, "mechanism", "node")
            continue
        student.run(command)
        solved += 1
        count, matrix = len(cuts), student["TM"]
        close(np.append(student["X"][:count], 0), np.append(forces[cuts], 0), 1e-8, floor=np.abs(forces).max())
        close(np.append(student["X"][count:], 0), np.append(student["R0"].ravel()[fixed], 0), 1e-8, floor=0.01)
        signs = np.where(np.arange(len(matrix)) < count, 1, -1)[:, None] / np.sqrt(
            np.outer(*[matrix.diagonal() + 1e-5] * 2)
        )
        close(matrix * signs, (matrix * signs).T, 1e-8)
    assert solved


@each_model
def test_the_suggested_redundants_leave_a_determinate_structure(family, seed):
    model = random_model(family, seed)
    student = Student(model.deck() + "|REDUND CUT|SELFST STATES|TRANSF CUT=CUT")
    a, states = student["AE"], student["STATES"]
    cuts = [columns(model).index(row) for row in student["CUT"].tolist()]
    released = np.delete(a, cuts, axis=1)
    assert released.shape == (len(a), len(a)) and np.linalg.matrix_rank(released) == len(a)
    close(states[cuts], np.eye(len(cuts)))
    close(a @ states, np.zeros((len(a), len(cuts))), floor=np.abs(states).max())
    # By virtual work, the force method's matrix is [states]^T [f] [states].
    k = student["MS"]
    scale = k.diagonal()[:, None] ** -0.5
    close(student["TM"], (states * scale).T @ np.linalg.solve(scale * k * scale.T, states * scale), 1e-8)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("family", FAMILIES)
def test_states_less_mechanisms_is_nc_less_nr(family, seed, solver_path):
    model, rng = random_model(family, seed), np.random.default_rng(seed)
    whole, everything = Student(model.deck(1))["AE"], columns(model)
    # Take supports away and add hinges, at random. [A] just loses those columns.
    lost = rng.choice(len(model.supports), rng.integers(1, len(model.supports)), replace=False)
    gone = [[0, index + 1] for index in lost]
    model.supports = [row for index, row in enumerate(model.supports) if index not in lost]
    model.rows["ANG"] = [row for row in model.rows.get("ANG", []) if row[0] in dict(model.supports)]
    if model.bends:
        extra = [
            [int(member) + 1, int(rng.integers(1, 3))] for member in rng.choice(len(model.ends), len(model.ends) // 2)
        ]
        model.rows["H"] += extra
        gone += [[member, FORCES[family] - 2 + end] for member, end in extra]
    a = whole[:, [row not in gone for row in everything]]
    turns = [name[0] == "M" for name in DIRECTIONS[family]]
    grips = a.reshape(len(model.nodes), len(turns), -1)[:, turns]
    equations = len(a) - sum(sum(turns) - np.linalg.matrix_rank(grip) for grip in grips if grip.size)
    rank, student = np.linalg.matrix_rank(a), Student()
    if rank < equations:
        with pytest.raises(StaticsError, match="unstable"):
            student.run(model.deck(1))
    else:
        student.run(model.deck(1))
    student.run("MECHAN MODES|SELFST STATES")
    modes, states = (
        student[name] if name in student else np.zeros((size, 0)) for name, size in zip(("MODES", "STATES"), a.shape)
    )
    assert modes.shape[1] == equations - rank
    assert states.shape[1] - modes.shape[1] == a.shape[1] - equations
    for product, vectors in ((a.T @ modes, modes), (a @ states, states)):
        if vectors.size:
            close(product, 0 * product, floor=np.abs(vectors).max())
            assert np.linalg.matrix_rank(vectors) == vectors.shape[1]


@each_model
def test_influence_values_are_those_of_a_moved_unit_load(family, seed):
    model = random_model(family, seed, varying=True)
    student, width, path = (
        Student(model.deck(4)),
        len(DIRECTIONS[family]),
        [3, 4, 5] if family == "space" else [1, 2, 3],
    )
    legs = [
        next(m for m, ends in enumerate(model.ends.tolist()) if set(ends) == {i, j}) for i, j in (path[:2], path[1:])
    ]
    section, node = legs[1], len(model.nodes) - 1
    wanted = {"S I=2": lambda: student["S"][1, 0], f"R I={node} D=2": lambda: student["R0"][node - 1, 1]}
    for name in RESULTS[family].replace("S", ""):
        at = f"{name} I={section + 1} X={float(0.6 * model.lengths[section])!r}"
        wanted[at] = lambda name=name: student["X"][3, " NVMT".index(name)]
    student.run(loadr("PATH", path))
    lines = []
    for quantity in wanted:
        student.run(f"INFLU LINE PATH Q={quantity} P=3")
        lines.append(student["LINE"][:, 1])
    close(student["LINE"][::3, 0], np.cumsum([0, *model.lengths[legs]]))
    up, (_, loads, _, _, forces) = DIRECTIONS[family].index("Fy") + 1, COMMANDS[family]
    assert up <= width
    for station in range(7):
        leg, step = divmod(station, 3) if station < 6 else (1, 3)
        share, member = step / 3, legs[leg]
        if model.bends and 0 < step < 3:
            x = (share if model.ends[member, 0] == path[leg] else 1 - share) * model.lengths[member]
            student.run(f"{loadr('PL', [member + 1, 5 if family == 'frame' else up, -1, x])}|{loads} B P=PL")
        else:
            student.run(f"{loadr('E', [[path[leg], up, share - 1], [path[leg + 1], up, -share]])}|{loads} B E")
        student.run(f"{forces}|DIAGRM X N={section + 1} P=6")
        for line, value in zip(lines, wanted.values()):
            close(line[station], value(), floor=max(np.abs(line).max(), 1e-3))


def test_shear_jumps_by_one_at_the_section(student):
    said = student.run("BEAMEX E=1 D=10,1|BEAMEQ|LOADI PATH R=1 C=2|1 2|INFLU X PATH Q=V I=1 X=4 P=5 JUMP=1")
    close(student["X"], [[0, 0], [2, -0.2], [4, -0.4], [4, 0.6], [6, 0.4], [8, 0.2], [10, 0]])
    assert "jumps from -0.4 to 0.6" in said
    student.run("LOADI PATH R=1 C=2|2 1|INFLU X PATH Q=V I=1 X=4 P=2 JUMP=1")
    close(student["X"], [[0, 0], [5, 0.5], [6, 0.6], [6, -0.4], [10, 0]])


def test_a_path_may_skip_the_nodes_of_a_straight_run(student):
    student.run("TRUSEX E=1 D=4,3,6|TRUSEQ|LOADI PATH R=1 C=2|1 7|INFLU X PATH Q=S I=3 P=1")
    close(student["X"][:, 1], np.linspace(0, 1, 7))
    student.run("LOADI PATH R=1 C=2|1 10")
    student.refused("INFLU X PATH Q=S I=3", "node 1", "node 10")


def test_two_equal_axles_on_a_simple_span(student):
    """The greatest moment anywhere is P (L - d/2)^2/(2 L), under the axle that is d/4 from midspan."""
    student.run("BEAMEX E=1 D=10,1|BEAMEQ|LOADI PATH R=1 C=2|1 2|LOADR AX R=2 C=2|0 50|2 50")
    student.run("INFLU X PATH Q=M I=1 X=4.5|TRAIN G X AX ENV=EM P=20")
    close(student["G"][0], [50 * 9**2 / 20, 6.5])
    close(student["EM"][:, 1].max(), 50 * 9**2 / 20)
    student.run("INFLU X PATH Q=V I=1 X=4|TRAIN G X AX")
    close(student["G"], [[50 * (0.6 + 0.4), 6], [-50 * (0.4 + 0.2), 4]])


def test_an_axle_right_on_an_end_of_the_path_counts(student):
    student.run("BEAMEX E=2 D=4,1|BEAMEQ|LOADI PATH R=1 C=2|1 2|LOADR AX R=2 C=2|0 10|4 10")
    student.run("INFLU X PATH Q=S I=1|TRAIN G X AX|INFLU X PATH Q=V I=1 X=4|TRAIN H X AX")
    assert student["G"][0].round(9).tolist() == [20, 4] and student["H"][:, 0].round(9).tolist() == [10, 0]


def test_a_train_governs_between_stations(student):
    """Over the middle of two equal spans, one load gives most moment, P L/(6 sqrt 3), from L/sqrt 3."""
    student.run(
        "BEAMEX E=5 D=6,6|BEAMEQ|LOADR IN R=1 C=2|1 1|BMMSTF|BMGSTF|LOADI PATH R=1 C=2|1 2|LOADR AX R=1 C=2|0 10"
    )
    student.run("INFLU X PATH Q=M I=1 X=6 P=2|TRAIN G X AX")
    close(student["G"][1], [-60 / (6 * 3**0.5), 6 / 3**0.5])


def test_an_influence_surface_is_the_response_to_a_load_at_each_node(student):
    student.run("GRIDEX E=6|GRIDEQ|LOADR IN R=1 C=3|5 2.5 200|GRMSTF|GRGSTF|INFSUR X Q=M I=5 X=4")
    for node in range(1, 13):
        student.run(f"LOADR E R=1 C=3|{node} 3 -1|GRIDLD B E|GRDFRC")
        close(student["X"][node - 1, 2], student["M"][4, 1], floor=1)


def test_slope_deflection_of_a_portal(student):
    student.run("FRAMEX E=1 D=6,4|FRAMEQ|LOADR F R=1 C=3|0 -15 0|FRAMLD B E F C=0|LOADR IN R=1 C=3|1 1 24")
    said = student.run("FRMSTF AXIAL=0|FRGSTF|LOADI FIX R=3 C=2|2 3|3 3|2 1|TRANSF FIX=FIX|PRINT TM")
    close(student["TM"], [[24 + 16, 8, 9], [8, 24 + 16, 9], [9, 9, 9]])
    close(student["T0"], [45, -45, 0])
    assert "hold at node 2 Mz" in said
    student.run("LOADI FIX R=2 C=2|2 1|3 1")
    student.refused("TRANSF FIX=FIX", "AXIAL=0", "sway")
    student.run("LOADI FIX R=1 C=2|1 1")
    student.refused("TRANSF FIX=FIX", "node 1", "twice")
