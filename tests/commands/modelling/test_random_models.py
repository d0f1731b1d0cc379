"""Seeded random structures: words give what matrices give, and REDO gives what a fresh run gives."""

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from random_models import DIRECTIONS, RESULTS, random_model


def each_model(count):
    return pytest.mark.parametrize(("family", "seed"), [(each, seed) for each in FAMILIES for seed in range(count)])


def model_for_words(family, seed):
    """Words have no couple per length, and their movements are global."""
    model = random_model(family, seed)
    model.rows["U"] = [row for row in model.rows["U"] if row[0] not in dict(model.rows.get("ANG", []))]
    if model.bends:
        model.rows["W"] = [row for row in model.rows["W"] if on_member(model, row[1])[0][0] == "F"]
    return model


def on_member(model, direction):
    if direction > 3:
        return ("FX", "FY")[direction % 2], "PROJECTED=1" * (direction > 5)
    return DIRECTIONS[model.family][direction - 1].upper(), "LOCAL=1" * (model.family != "beam")


def property_line(model, member):
    names = {"grid": "J I E", "beam": "I E", "frame": "AREA I E"}.get(model.family, "AREA E").split()
    return f"PROPERTY MEMBER={member} " + " ".join(f"{n}={v}" for n, v in zip(names, model.properties[member - 1]))


def node_line(model, node):
    return f"NODE {node} " + " ".join(map(str, model.nodes[node - 1]))


def in_words(model, rng):
    """Return the model's lines, in a random order but for the supports, whose order is that of S."""
    names, rows, angles = (
        [each.upper() for each in DIRECTIONS[model.family]],
        model.rows,
        dict(model.rows.get("ANG", [])),
    )
    model.supports.sort()
    held = {node: [names[d - 1] for n, d in model.supports if n == node] for node, _ in model.supports}
    strains = {"frame": ["STRAIN", "CURVATURE"], "grid": ["CURVATURE"], "beam": ["CURVATURE"]}
    rest = [
        *(property_line(model, member + 1) for member in range(len(model.ends))),
        *(f"HINGE {member} {'IJ'[end - 1]}" for member, end in rows.get("H", [])),
        *(f"FORCE NODE={node} {names[d - 1]}={value}" for node, d, value in rows["E"]),
        *(f"SPRING {node} {names[d - 1]}={value}" for node, d, value in rows["K"]),
        *(f"SETTLE {node} {names[d - 1].replace('F', 'D').replace('M', 'R')}={value}" for node, d, value in rows["U"]),
        *(
            f"FORCE MEMBER={member} "
            + " ".join(f"{n}={v}" for n, v in zip(strains.get(model.family, ["STRAIN"]), some))
            for member, *some in rows["T"]
        ),
    ]
    for member, direction, first, last, start, end in rows.get("W", []):
        name, flag = on_member(model, direction)
        reach = f"FROM={start} TO={end}" * bool(start)
        rest.append(f"FORCE MEMBER={member} W{name[1]}={first},{last} {reach} {flag}")
    for member, direction, value, at in rows.get("P", []):
        name, flag = on_member(model, direction)
        rest.append(f"FORCE MEMBER={member} {name}={value} AT={at} {flag}")
    parts = [
        [f"NEW {model.family.replace('space', 'truss')}"],
        rng.permutation([node_line(model, node + 1) for node in range(len(model.nodes))]),
        rng.permutation([f"MEMBER {m} {i} {j}" for m, (i, j) in enumerate(model.ends, 1)]),
        [f"SUPPORT {n} {' '.join(each)}" + f" ANGLE={angles.get(n)}" * (n in angles) for n, each in held.items()],
        rng.permutation(rest),
    ]
    return "\n".join(line for part in parts for line in part)


def agree(student, model):
    fresh = Student(model.deck())
    for name in [*RESULTS[model.family], "R0"]:
        assert not student.database.change(student.database.get(name))
        close(np.nan_to_num(student[name]), np.nan_to_num(fresh[name]), 1e-8)


@each_model(8)
def test_words_give_what_matrices_give(family, seed):
    model = model_for_words(family, seed)
    student = Student(in_words(model, np.random.default_rng(seed)) + "\nANALYSE")
    agree(student, model)
    assert student.warnings == []


def edit(model, rng):
    """Change the model, and return the line that changes the student's in the same way."""
    rows, names = model.rows, [each.upper() for each in DIRECTIONS[model.family]]
    node, member = int(rng.integers(len(model.nodes))) + 1, int(rng.integers(len(model.ends))) + 1
    kind = rng.choice(["load", "unload", "property", "node", "spring", "modify", "member", "hinge", "settle"])
    if kind == "unload":
        rows["E"].append([node, 1, 3.0])
        rows["T"], gone = rows["T"][1:], rows["T"][:1]
        for key in "WP":
            rows[key] = [row for row in rows.get(key, []) if not gone or row[0] != gone[0][0]]
        return "\n".join([*(f"REMOVE LOADS MEMBER={row[0]}" for row in gone), f"FORCE NODE={node} {names[0]}=3"])
    if kind == "property":
        model.properties[member - 1] *= rng.uniform(0.5, 2, model.properties.shape[1])
        return property_line(model, member)
    if kind in ("node", "modify"):
        # The last node moves outwards, so that no load falls off its member.
        model.nodes[-1, 0] += 0.3
        for row in rows.get("W", []):
            row[5] = row[5] if row[4] else model.lengths[row[0] - 1]
        last = len(model.nodes)
        return node_line(model, last) if kind == "node" else f"MODIFY A R={last} C=1 V={model.nodes[-1, 0]}"
    if kind == "spring":
        rows["K"][0][2] *= 3
        return f"SPRING {rows['K'][0][0]} {names[rows['K'][0][1] - 1]}={rows['K'][0][2]}"
    if kind == "settle" and rows["U"]:
        gone = rows["U"][0][0]
        rows["U"], rows["E"] = ([row for row in rows[key] if row[0] != gone] for key in "UE")
        return f"REMOVE LOADS NODE={gone}"
    if kind == "member" and model.family != "beam" and model.ends[-1].tolist() != [1, len(model.nodes)]:
        model.ends = np.vstack([model.ends, [1, len(model.nodes)]])
        model.properties = np.vstack([model.properties, model.properties[0]])
        return f"MEMBER {len(model.ends)} 1 {len(model.nodes)}\n{property_line(model, len(model.ends))}"
    if kind == "hinge" and rows.get("H"):
        gone, end = rows["H"].pop()
        return f"REMOVE HINGE {gone} {'IJ'[end - 1]}"
    rows["E"].append([node, len(names), rng.uniform(-9, 9)])
    return f"FORCE NODE={node} {names[-1]}={rows['E'][-1][2]}"


@each_model(6)
def test_redo_after_any_edit_equals_a_fresh_run(family, seed):
    model, rng = model_for_words(family, seed), np.random.default_rng(seed)
    student = Student(in_words(model, rng) + "\nANALYSE")
    for again in ("REDO", "ANALYSE", "REDO", "REDO"):
        for _ in range(rng.integers(1, 3)):
            student.run(edit(model, rng))
        student.run(again)
        agree(student, model)
    assert "Nothing is out of date" in student.run("REDO")


@each_model(3)
def test_words_and_redo_work_on_matrices_that_were_loaded(family, seed):
    model, rng = model_for_words(family, seed), np.random.default_rng(seed)
    # A typed load ends where it was typed to, and one in words at its member's end.
    model.rows["W"] = [row for row in model.rows.get("W", []) if row[4]]
    student = Student(model.deck())
    for _ in range(4):
        student.run(f"{edit(model, rng)}\nREDO")
        agree(student, model)


@each_model(2)
def test_removing_a_node_renumbers_every_table(family, seed):
    model, rng = model_for_words(family, seed), np.random.default_rng(seed)
    lines = in_words(model, rng)
    wanted = Student(lines + "\nANALYSE")
    # The same structure with a spare node and a spare member first.
    model.nodes = np.vstack([model.nodes[0] - 5, model.nodes])
    model.ends = np.vstack([[1, 2], model.ends + 1])
    model.properties = np.vstack([model.properties[0] * 2, model.properties])
    for row in [*model.supports, *(row for rows in model.rows.values() for row in rows)]:
        row[0] += 1
    model.rows["E"].append([1, 1, 7.0])
    student = Student(in_words(model, rng) + "\nREMOVE NODE 1\nANALYSE")
    for name in RESULTS[family]:
        close(student[name], wanted[name])
