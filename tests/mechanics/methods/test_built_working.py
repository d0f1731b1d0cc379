"""The commands that look inside a solution, on members with releases, springs, rigid ends and foundations."""

from copy import deepcopy

import numpy as np
from helpers import Student, close, each_built
from random_models import COMMANDS, RESULTS, built_model, loadr

from statics.errors import StaticsError

DOWN = {"beam": 1, "grid": 3, "frame": 5, "space frame": 8}
# The columns of DIAGRM.
COLUMNS = {
    "beam": {"V": 2, "M": 3},
    "grid": {"V": 2, "M": 3, "T": 4},
    "frame": {"N": 1, "V": 2, "M": 3},
    "space frame": {"N": 1, "VY": 2, "MZ": 3, "T": 4, "VZ": 7, "MY": 8},
}


def under(student, family, loads, member, stations):
    """Return DIAGRM of a member under real downward loads, in rows of member, weight and distance."""
    _, command, _, _, forces = COMMANDS[family]
    rows = loadr("PL", [[m, DOWN[family], -weight, x] for m, weight, x in loads])
    student.run(f"{rows}|{command} B P=PL|{forces}|DIAGRM Y N={member} P={stations}")
    return student["Y"]


def path_over(model, member):
    """Return the nodes of a path that runs along a neighbour and then along the member, and that neighbour."""
    for i, j in (model.ends[member - 1], model.ends[member - 1, ::-1]):
        for other, ends in enumerate(model.ends.tolist(), 1):
            if other != member and i in ends:
                return [sum(ends) - i, i, j], other
    raise AssertionError


def placed(model, path, members, distance):
    """Return the member at a distance along a path of two, and the distance from its end I."""
    leg = int(distance > model.lengths[members[0] - 1])
    member, x = members[leg], distance - leg * model.lengths[members[0] - 1]
    return member, x if model.ends[member - 1, 0] == path[leg] else model.lengths[member - 1] - x


@each_built()
def test_influence_lines_are_the_effects_of_real_unit_loads(family, seed, features):
    model, member = built_model(family, seed, features, varying=seed % 2 == 0)
    student, (path, other) = Student(model.deck()), path_over(model, member)
    length, lines = float(model.lengths[member - 1]), {}
    student.run(loadr("PATH", path))
    asked = {(c, s): f"{q} I={member} X={length * (s / 7)!r}" for q, c in COLUMNS[family].items() for s in (0, 3, 7)}
    for key, words in (asked | {"S": "S I=1", "R": f"R I={path[1]} D=2"}).items():
        student.run(f"INFLU IL PATH Q={words} P=5")
        lines[key] = student["IL"]
    for row in (2, 6, 9):
        loaded, x = placed(model, path, (other, member), lines["S"][row, 0])
        real = under(student, family, [(loaded, 1, x)], member, 8)
        close([lines[key][row, 1] for key in asked], [real[station, column] for column, station in asked], 1e-8, 1)
        close(lines["S"][row, 1], student["S"][0], 1e-8, 1)
        close(lines["R"][row, 1], student["R0"][path[1] - 1, 1], 1e-8, 1e-5)
    column, (_, command, _, _, forces) = max(COLUMNS[family].values()), COMMANDS[family]
    student.run(f"INFSUR Z Q={asked[column, 3]}")
    for row, node in ((5, path[1]), (10, path[2])):
        student.run(f"LOADR E R=1 C=3|{node} {model.slots.index(1) + 1} -1|{command} B E|{forces}")
        student.run(f"DIAGRM Y N={member} P=8")
        close(student["Z"][node - 1, -1], student["Y"][3, column], 1e-8, 1)
        close([lines[key][row, 1] for key in asked], [student["Y"][at, own] for own, at in asked], 1e-8, 1)


@each_built("beam", "space frame")
def test_a_train_gives_what_its_axles_do(family, seed, features):
    model, member = built_model(family, seed, features)
    student, (path, other) = Student(model.deck()), path_over(model, member)
    quantity, column = [item for item in COLUMNS[family].items() if item[0][0] == "M"][
        -1 - seed % 2 * (family != "beam")
    ]
    length, total = float(model.lengths[member - 1]), model.lengths[[other - 1, member - 1]].sum()
    student.run(
        f"{loadr('PATH', path)}|LOADR AX R=2 C=2|0 10|1.1 30|INFLU IL PATH Q={quantity} I={member} X={length / 2!r}"
    )
    student.run("TRAIN G IL AX")
    for value, front in student["G"]:
        places = [(weight, front - offset) for offset, weight in ((0, 10), (1.1, 30))]
        if all(min(abs(at - np.array([0, total - length, total]))) > 1e-6 for _, at in places):
            spots = [(weight, *placed(model, path, (other, member), at)) for weight, at in places if 0 < at < total]
            close(under(student, family, [(m, w, x) for w, m, x in spots], member, 3)[1, column], value, 1e-7, 1)
    student = Student(f"{model.deck()}|{loadr('PATH', path)}|LOADR AX R=2 C=2|0 10|1.1 30")
    student.run(f"INFLU IL PATH Q={quantity} I={member} X={length / 2!r}|TRAIN G IL AX")
    if "BED" in features:
        student.refused("TRAIN G IL AX ENV=EM P=2", "foundation")
    else:
        student.run("TRAIN G IL AX ENV=EM P=2")
        close(student["EM"][4, [1, 3]], student["G"][:, 0], 1e-8, 1)


@each_built()
def test_energy_is_the_work_of_the_loads(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    across = model.slots.index(1) + 1
    model.rows |= {"T": [], "U": [], "W": [], "P": [[member, across, -17, 0.4 * model.lengths[member - 1]]]}
    student = Student(f"{model.deck()}|ENERGY U|DIAGRM X N={member} P=6")
    work = sum(value * student["R0"][node - 1, direction - 1] for node, direction, value in model.rows["E"])
    (*spring, stiffness) = model.rows["K"][0]
    stored = student["U"].sum() + student["S"][model.supports.index(spring), 0] ** 2 / (2 * stiffness)
    close(stored, (work - 17 * student["X"][2, 5]) / 2, 1e-8)


@each_built()
def test_peaks_formulas_and_equations_agree_with_the_diagram(family, seed, features):
    model, member = built_model(family, seed, features)
    student = Student(f"{model.deck()}|PEAKS PK|DIAGRM X N={member} P=2001")
    table = student["X"]
    for peaks, (moment, sag) in zip(student["PK"][member - 1].reshape(-1, 8), ((3, 5), (8, 9))):
        sampled = np.array([np.abs(table[:, sag]).max(), table[:, moment].max(), -table[:, moment].min()])
        found, scale = (
            np.array([abs(peaks[2]), peaks[4], -peaks[6]]),
            np.abs(table[:, [sag, moment, moment]]).max(axis=0),
        )
        assert (found >= sampled - 1e-7 * scale).all() and (found <= sampled + 0.02 * scale).all()
    student.run(f"EQUATION Q NODE={model.ends[member - 1, 0]}|EQUATION Z NODE={model.ends[member - 1, 1]}")
    close([student[name][:, -1].sum() for name in "QZ"], [0, 0], floor=100)
    if "BED" in features:
        student.refused(f"FORMULA MEMBER={member}", f"member {member}", "BED=")
    else:
        assert "These end at the values" in student.run(f"FORMULA MEMBER={member}")
    assert student.warnings == []


@each_built()
def test_the_other_methods_reach_the_same_answer(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    student, node = Student(model.deck()), model.ends[member - 1].max()
    for direction in (1, len(model.slots)):
        student.run(f"UNITLD X D NODE={node} DIR={direction}")
        close(student["D"], student["R0"][node - 1, direction - 1], 1e-8, 1e-4)
    student.run("SELFST X")
    a, states = student["AE"], student["X"]
    assert states.shape[1] == a.shape[1] - a.shape[0] == np.linalg.matrix_rank(states)
    close(a @ states, np.zeros((len(a), states.shape[1])), floor=np.abs(states).max())
    assert "agrees with the direct solution" in student.run("REDUND CUT|TRANSF TM T0 X CUT=CUT")
    close(student["TM"], student["TM"].T, 1e-8)
    free = [[n + 1, d + 1] for n, d in np.ndindex(student["R0"].shape) if n + 1 not in dict(model.supports)][:4]
    if free:
        student.run(f"{loadr('FIX', free)}|TRANSF TM T0 X FIX=FIX")
        close(student["X"], [student["R0"][n - 1, d - 1] for n, d in free], 1e-8)
    model.rows["U"] = []
    student = Student(f"{model.deck()}|FIXEND SF RF")
    stiffness = student["K"]
    if not model.rows.get("ANG"):
        scale = stiffness.diagonal()[:, None] ** -0.5
        close(
            (scale * np.linalg.solve(scale * stiffness * scale.T, scale * student["RF"])).ravel(),
            student["R0"].ravel(),
            1e-8,
        )
    assert student.warnings == []


@each_built("beam", "frame", every=True)
def test_the_hand_methods_are_right_or_refuse_by_name(family, seed, features):
    model, _ = built_model(family, seed, features, varying=seed % 2)
    if family == "frame":
        model.stiffness_keys = "AXIAL=0"
        model.rows |= {"U": [], "T": [[row[0], 0, row[2]] for row in model.rows["T"]]}
    model.rows["JOINT"] = [row for row in model.rows.get("JOINT", []) if seed % 3 or row[2] == len(model.slots)]
    student = Student(model.deck())
    turned = [model.local_axes(member)[2, 2:] for member in range(len(model.ends))]
    for line in ("MOMDIS X Y", "MOMDIS X Y PINNED=1", "SLOPEDEF Y"):
        try:
            student.run(line)
        except StaticsError as error:
            assert any(f"{name}=" in str(error) for name in features), error
        else:
            found = student["Y"][:, -1] if line[0] == "S" else student["Y"][0]
            close(found, (student["M"] * turned * [1, -1]).ravel(), 1e-5)
    assert student.warnings == []


@each_built()
def test_stages_combinations_and_saving_keep_the_curves(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    early, curve = deepcopy(model), f"DIAGRM X N={member} P=8"
    early.properties *= 0.7
    # The later stage has another support, and its members are in the opposite order.
    spare = next([n + 1, d + 1] for n, d in np.ndindex(model.nodes.shape[0], 2) if [n + 1, d + 1] not in model.supports)
    model.supports.append(spare)
    student = Student(f"{early.deck()}|DUP M M1|{curve}")
    first = student["X"]
    count = len(model.ends)
    model.ends, model.properties = model.ends[::-1], model.properties[::-1]
    for key in set(model.rows) - {"E", "K", "U", "ANG"}:
        model.rows[key] = [[count + 1 - m, *rest] for m, *rest in model.rows[key]]
    curve = f"DIAGRM X N={count + 1 - member} P=8"
    student.run(f"{model.deck()}|{curve}")
    second = student["X"]
    student.run("STAGES MT M1 M|COMBINE MC M M F=2,-0.5|SAVE kept")
    resumed = Student("RESUME kept")
    for name, wanted in (("MT", first + second), ("MC", 1.5 * second)):
        assert "are in balance" in resumed.run(f"{curve} OF={name}|CHECK OF={name}")
        for column in range(1, wanted.shape[1]):
            close(resumed["X"][:, column], wanted[:, column], floor=1e-3)
    resumed.run(f"{COMMANDS[family][4]}|{curve}")
    close(resumed["X"], second, 1e-12)


@each_built(every=True)
def test_an_edited_ms_takes_effect_or_is_refused_by_name(family, seed, features):
    model, member = built_model(family, seed, features)
    stiffer, (*_, stiffness, forces) = deepcopy(model), COMMANDS[family]
    stiffer.properties[:, -2 if family == "space frame" else -1 :] *= 2
    for key, columns in (("K", 2), ("JOINT", 3), ("GA", 1)):
        stiffer.rows[key] = [[*row[:columns], *np.multiply(row[columns:], 2)] for row in model.rows.get(key, [])]
    if "BED" in features:
        Student(f"{model.deck()}|SCALE MS 2").refused(stiffness, "BED=", str(member))
        return
    student = Student(f"{model.deck()}|SCALE MS 2|{stiffness}|{forces}|DIAGRM X N={member}")
    wanted = Student(f"{stiffer.deck()}|DIAGRM X N={member}")
    assert student.warnings == []
    for name in [*RESULTS[family], "R0"]:
        close(student[name], wanted[name], 1e-8)
    # Where releases leave a plane of bending no terms in MS, there is nothing to scale, and its curve stays.
    is_released = model.released(member - 1).sum(axis=0)
    compared = 5 if max(is_released[1] + is_released[5], is_released[2] + is_released[4]) > 1 else None
    for got, column in zip(student["X"].T[:compared], wanted["X"].T):
        close(got, column, 1e-8, 1e-3)
