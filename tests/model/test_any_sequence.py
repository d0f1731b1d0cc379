"""Any sequence of edits, SET, UNDO, SAVE and RESUME, and then any analysis, gives what a fresh build gives.

The fresh build has only the edits that still stand, with numbers in place of their variables, and solves just once.
STATICS_SEQUENCES=10000 makes a longer search.
"""

import os
import random
from dataclasses import dataclass, replace

import numpy as np
import pytest
from helpers import Student, close

from statics import StaticsError

SEQUENCES = int(os.environ.get("STATICS_SEQUENCES", "120"))
ONCE_FAILED = (656, 9108)
CORNERS = "NODE 1 0 0|NODE 2 0 4|NODE 3 6 4|NODE 4 6 0|MEMBER 1 1 2 REPEAT=3"
STARTS = {
    "beam": "NEW BEAM SPANS=5,6,4",
    "frame": f"NEW FRAME|{CORNERS}|SUPPORT 1,4 FIXED",
    "truss": f"NEW TRUSS|{CORNERS}|MEMBER 4 1 3 REPEAT=2|SUPPORT 1,4 PIN",
    "grid": f"NEW GRID|{CORNERS}|SUPPORT 1,4 FIXED",
    "space": "NEW SPACE|NODE 1 0 0 0|NODE 2 0 4 0|NODE 3 6 4 0|NODE 4 6 4 5|MEMBER 1 1 2 REPEAT=3|SUPPORT 1,4 FIXED",
}
PROPERTIES = {
    "beam": "PROPERTY I={1E-4} E=2E8",
    "frame": "PROPERTY AREA={0.01} I={1E-4} E=2E8",
    "truss": "PROPERTY AREA={0.002} E=2E8",
    "grid": "PROPERTY J={2E-4} I={1E-4} E=2E8",
    "space": "PROPERTY AREA={0.01} IY=1E-4 IZ={2E-4} J=1E-4 G=8E7 E=2E8",
}
MOVES = {"beam": "NODE 4 {16}", "space": "NODE 3 {6} 4 0"}
# A number in braces is varied by up to a fifth, and may become a variable. <m> is a member, and <c> a load case.
EDITS = [
    *["PROPERTY E={2E8} MEMBER=<m>", "PROPERTY I={2E-4} MEMBER=<m>", "PROPERTY AREA={0.01} MEMBER=<m>"],
    *["PROPERTY SECTION=IPE300", "PROPERTY SECTION=IPE200 MEMBER=<m>", "PROPERTY SECTION=HEB200 FY={275E3}"],
    *["PROPERTY SECTION=IPE400 SHEAR=1", "PROPERTY FY={355E3}", "PROPERTY NU={0.25}", "PROPERTY ONLY=TENSION MEMBER=5"],
    *["PROPERTY MP={120}", "PROPERTY NP={400}", "PROPERTY RHO={0.2}", "PROPERTY MASS={3} NODE=2", "REMOVE RHO <m>"],
    *["SECTION SEC SHAPE=RECT D=0.2,{0.4} E=3E7 WEIGHT=25", "SECTION SEC SHAPE=RECT D=0.2,{0.5} E=3E7 M=<m>"],
    *[
        "SECTION ONE SHAPE=RECT D=0.2,{0.3} E=2E8 FY=235E3 NU=0.3",
        "SECTION TAPER SHAPE=RECT D=0.2,0.6 TO=0.2,{0.3} M=2 E=3E7",
    ],
    *["SUPPORT 4 PIN", "SUPPORT 4 FIXED", "SUPPORT 1 FIXED", "REMOVE SUPPORT 4", "SPRING 3 FY={5000}"],
    *["HINGE <m> J", "REMOVE HINGE <m> J", "REMOVE TENSION", "REMOVE MEMBER 3|MEMBER 3 3 4"],
    *["FORCE NODE=2 FY=-{20}", "FORCE NODE=3 FY=-{30}", "FORCE NODE=2 FX={5}", "FORCE MEMBER=2 WY=-{8}"] * 2,
    *["FORCE MEMBER=2 FY=-{10} AT={2}", "FORCE MEMBER=2 WY=-{4} CASE=<c>", "FORCE SELF=1", "SETTLE 1 DY=-{0.002}"],
    *["REMOVE LOADS", "REMOVE LOADS MEMBER=2", "CASE <c>", "CASE <c>", "CASE L PATTERN=1", "REMOVE CASE <c>"],
    *["COMBO U 1.35D+1.5L", "COMBO U {1.2}*<c>", "COMBO W 0.9*<c>+U", "REMOVE COMBO U"],
    *["MODIFY E C=3 BY={2}", "MODIFY A R=4 C=1 BY={1.3}", "PROPERTY RIGID={0.2},0.1 MEMBER=<m>", "HINGE 2 I K={9000}"],
    *["FORCE MEMBER=2 STRAIN={1E-4}", "PROPERTY BED={300} MEMBER=2", "REMOVE BED", "REMOVE GA", "SUPPORT 4 LIFT=1 FY"],
]
IN_BETWEEN = [
    *["ANALYSE"] * 4,
    *["REDO", "PEAKS X", "BUCKLE Y", "COLLAPSE Z", "MODES Q", "CHECK", "ENVELOPE EN", "DUP S COPY", "MODEL"],
    *["RECALL CASE=<c>", "DIAGRM DG N=2 CASE=<c>", "ANALYSE ORDER=2", "ANALYSE FACTOR=1.5", "ANALYSE PLAIN=1"],
]
# Each analysis, and the results to compare. {case} is a CASE= where the model has named cases.
ANALYSES = [
    ("ANALYSE|RECALL{case}", "S R0 M N"),
    ("DIAGRM OUT N=2{case}", "OUT"),
    ("PEAKS OUT{case}", "OUT"),
    ("UNITLD OUT NODE=3 DIR=FY{case}", "OUT"),
    ("STRESS OUT{case}", "OUT"),
    ("BUCKLE OUT{case}", "OUT"),
    ("COLLAPSE OUT{case}", "OUT"),
    ("MODES OUT N=2", "OUT"),
    ("ENVELOPE OUT{case}", "OUT"),
    ("FLEX OUT PLACES", "OUT"),
]


@dataclass(frozen=True)
class Intended:
    """What the student has said, and not taken back."""

    edits: tuple = ()
    variables: tuple = ()
    keys: tuple = ()  # those of ANALYSE that are in force

    def lines(self):
        return "|".join(self.edits).format(**dict(self.variables))


class Sitting:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.family = self.random.choice([*STARTS, "frame", "beam"])
        self.start = f"UNITS kN m|LOADI PLACES R=1 C=2|3 {1 if self.family == 'beam' else 2}|{STARTS[self.family]}"
        self.student, self.intended, self.earlier, self.typed = Student(self.start), Intended(), [], [self.start]
        self.nominal = {}

    def type(self, line, **meant):
        """Type a line and, if it is accepted, note what it means."""
        history = self.student.database.history
        self.typed.append(line)
        try:
            self.student.run(line)
        except StaticsError:
            self.typed[-1] = f"C refused: {line}"
            return
        if self.student.database.history is not history:
            self.earlier.append(self.intended)
        self.intended = replace(self.intended, **meant)

    def near(self, value):
        return float(f"{value * self.random.uniform(0.8, 1.2):.3g}")

    def filled(self, pattern):
        return pattern.replace("<m>", str(self.random.randint(1, 3))).replace("<c>", self.random.choice("DL"))

    def set(self, name):
        value = self.near(self.nominal[name])
        self.type(f"SET {name}={value}", variables=(*self.intended.variables, (name, value)))

    def edit(self, pattern):
        head, *rest = self.filled(pattern).split("{")
        for number, _, tail in (part.partition("}") for part in rest):
            if self.random.random() < 0.4:
                self.nominal[name := f"X{len(self.nominal)}"] = float(number)
                self.set(name)
                head += f"{{{name}}}{tail}"
            else:
                head += f"{self.near(float(number))}{tail}"
        self.type(head.replace("{", "").replace("}", ""), edits=(*self.intended.edits, head))

    def solve(self):
        line = self.filled(self.random.choice(IN_BETWEEN))
        keys = line.split()[1:] if line.startswith("ANALYSE") else []
        self.type(line, keys=() if keys == ["PLAIN=1"] else tuple({*self.intended.keys, *keys}))

    def step(self):
        draw = self.random.random()
        if draw < 0.5:
            for pattern in self.random.choice(EDITS).split("|"):
                self.edit(pattern)
        elif draw < 0.56:
            self.edit(self.random.choice([MOVES.get(self.family, "NODE 3 {6} 4"), PROPERTIES[self.family]]))
        elif draw < 0.78:
            self.solve()
        elif draw < 0.88 and self.intended.variables:
            self.set(self.random.choice(self.intended.variables)[0])
        elif draw < 0.96 and self.earlier:
            self.typed.append("UNDO")
            self.student.run("UNDO")
            self.intended = self.earlier.pop()
        elif draw >= 0.96:
            self.typed += ["SAVE work.db", "START", "RESUME work.db"]
            self.student.run("SAVE work.db")
            self.student, self.earlier = Student("RESUME work.db"), []


def outcome(student, lines, names):
    try:
        student.run(lines)
    except StaticsError as error:
        return error.cause
    return {name: student[name] for name in names.split() if name in student}


@pytest.mark.parametrize("seed", sorted({*range(SEQUENCES), *ONCE_FAILED}))
def test_a_fresh_build_gives_the_same(seed):
    sitting = Sitting(seed)
    if sitting.random.random() < 0.9:
        sitting.edit(sitting.random.choice([PROPERTIES[sitting.family], "PROPERTY SECTION=IPE300 FY={275E3}"]))
    for pattern in ("CASE D", "FORCE NODE=3 FY=-{30}", "CASE L", "FORCE NODE=2 FY=-{9}")[seed % 2 * 3 :]:
        sitting.edit(pattern)
    for _ in range(sitting.random.randint(4, 22)):
        sitting.step()
    if not any(case.has_loads for case in sitting.student.database.model.cases):
        sitting.edit("FORCE NODE=3 FY=-{30}")
    print("\n".join(sitting.typed).replace("|", "\n"))

    fresh = Student(f"{sitting.start}|{sitting.intended.lines()}")
    keys = " ".join(sitting.intended.keys)
    if keys and isinstance(outcome(fresh, f"ANALYSE {keys}", ""), str):
        # The keys come into force only with a solution, which the model as it now stands does not have.
        assert isinstance(outcome(sitting.student, "ANALYSE", ""), str)
        return
    record = fresh.database.model
    names = [each.name for each in (*record.cases[1:], *record.combinations)]
    for lines, results in sitting.random.sample(ANALYSES, 3):
        case = f" CASE={sitting.random.choice(names)}" if names else ""
        lines = lines.format(case=case).removesuffix("|RECALL")
        print(lines)
        got, wanted = outcome(sitting.student, lines, results), outcome(fresh, lines, results)
        if isinstance(wanted, str) or isinstance(got, str):
            assert got == wanted
            continue
        assert got.keys() == wanted.keys()
        for name, values in wanted.items():
            close(np.nan_to_num(got[name]), np.nan_to_num(values), 1e-7, floor=1e-9)
