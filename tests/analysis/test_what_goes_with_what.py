"""Every pair in the table of what goes with what, run as a student would type it."""

import re

import pytest
from helpers import Student

from statics import StaticsError
from statics.analysis import compatibility
from statics.analysis.compatibility import REFUSED, WARNED
from statics.commands.framework.registry import declared

CORNERS = "NODE 1 0 0|NODE 2 0 4|NODE 3 6 4|NODE 4 6 0|MEMBER 1 1 2 REPEAT=3"
STEEL = "PROPERTY SECTION=HEB200 FY=275E3"
LOADS = "FORCE NODE=2 FX=10 FY=-4|FORCE NODE=3 FY=-3"
FRAME = f"NEW FRAME|{CORNERS}|SUPPORT 1,4 FIXED|{STEEL}|{LOADS}|FORCE MEMBER=2 WY=-1"
TRUSS = f"NEW TRUSS|{CORNERS}|MEMBER 4 1 3|SUPPORT 1,4 PIN|{STEEL}|{LOADS}"
BRACED = f"{FRAME}|MEMBER 4 1 3|HINGE 4 I|HINGE 4 J"
MODELS = {
    "beam": f"NEW BEAM SPANS=4,6,4|SUPPORT 1 FIXED|{STEEL}|FORCE MEMBER=2 WY=-5",
    "truss": TRUSS,
    "frame": FRAME,
    "grid": f"NEW GRID|{CORNERS}|SUPPORT 1,4 FIXED|{STEEL}|FORCE NODE=3 FY=-1",
    "space frame": "NEW SPACE|NODE 1 0 0 0|NODE 2 0 4 0|NODE 3 6 4 0|NODE 4 6 4 5|MEMBER 1 1 2 REPEAT=3|"
    f"SUPPORT 1,4 FIXED|{STEEL}|{LOADS}",
    "arch": f"NEW ARCH SPAN=20 RISE=4 HINGES=2|{STEEL}|FORCE FY=-5 AT=4.5",
    "taper": f"{FRAME}|SECTION X1 SHAPE=RECT D=0.05,0.3 TO=0.05,0.2 M=2 E=2E8 WEIGHT=78|PROPERTY MP=150|FORCE SELF=1",
    "shear": f"{FRAME}|{STEEL} SHEAR=1",
    "rigid ends": f"{FRAME}|PROPERTY RIGID=0.1,0.1 MEMBER=2",
    "joint spring": f"{FRAME}|HINGE 2 I K=9000",
    "axial spring": f"{FRAME}|HINGE 2 I FREE=FX K=9000",
    "sliding joint": f"{FRAME}|HINGE 2 I FREE=FY",
    "foundation": f"{FRAME}|PROPERTY BED=300 MEMBER=2",
    "prestress": f"{FRAME}|PROPERTY PRE=-20 MEMBER=1,3",
    "TENSION=": f"{BRACED}|PROPERTY ONLY=TENSION MEMBER=4",
    "COMPRESSION=": f"{BRACED}|PROPERTY ONLY=COMPRESSION MEMBER=4",
    "LIFT=": f"{FRAME}|SUPPORT 4 ROLLER LIFT=1",
    "PY=": f"{FRAME}|SPRING 3 DIR=FX PY=0.001,2,0.1,5",
    "nonlinear keys": f"{BRACED}|ANALYSE TENSION=4",
    "ORDER=2": f"{FRAME}|ANALYSE ORDER=2",
    "ORDER=3": f"{TRUSS}|ANALYSE ORDER=3",
    "COLLAPSE": f"{FRAME}|ANALYSE|COLLAPSE LAM|RECALL MC",
}
TABLES = "LOADI PLACES R=1 C=2|2 2|LOADI PATH R=1 C=2|2 3|LOADR AXLES R=1 C=2|0 10|LOADR FT R=2 C=2|0 0|1 1"
LINES = {
    **{name: f"{name} X" for name in "PEAKS STRESS ENERGY MOMDIS SLOPEDEF BUCKLE MODES COLLAPSE SELFST".split()},
    **{name: f"{name} X" for name in "REDUND MECHAN".split()},
    "FREEBD": "FREEBD NODE=2",
    "STRESSAT": "STRESSAT MEMBER=1 AT=0.5",
    "MOHR": "MOHR SX=1",
    "UTIL": "UTIL STRESS=2E5 BRACED=1",
    "SIZE": "SIZE SERIES=HEB200 MEMBER=1 STRESS=2E5 BRACED=1",
    "TIMEHIST": "TIMEHIST X FT DT=0.5 UNTIL=1 LUMPED=1",
    "HARMONIC": "HARMONIC X HZ=0.1 LUMPED=1",
    "PUSHOVER": "PUSHOVER X NODE=2 DIR=RZ V=1E-4",
    "CHECK": "CHECK",
    "DIAGRM": "DIAGRM X N=2",
    "PRINT": "PRINT NODE 2 MEMBER 2 REACTIONS",
    "PLOT": "PLOT",
    "REPORT": "REPORT F=r.html OMIT=DIAGRAMS,STRUCTURE,LOADS",
    "ENVELOPE": "ENVELOPE X S S",
    "COMBINE": "COMBINE X S F=2",
    "PATTERN=1": "CASE MAIN PATTERN=1|ENVELOPE X CASE=MAIN Q=S",
    "EQUATION": "EQUATION NODE=2",
    "UNITLD": "UNITLD X NODE=3 DIR=FY",
    "FORMULA": "FORMULA MEMBER=1",
    "JOINTS": "JOINTS",
    "CUT": "CUT MEMBER=1,2",
    "FLEX": "FLEX X PLACES",
    "TRANSF": "TRANSF FIX=PLACES",
    "FIXEND": "FIXEND X",
    "INFLU": "INFLU X PATH Q=S I=1",
    "INFSUR": "INFSUR X Q=S I=1",
    "TRAIN": "TRAIN X IL AXLES",
}


def test_every_analysis_and_feature_has_its_lines():
    assert LINES.keys() == compatibility.ANALYSES.keys() and MODELS.keys() == compatibility.FEATURES.keys()


def test_a_pair_with_no_entry_is_refused():
    for analysis, feature in (("PEAKS", "creep"), ("CREEP", "beam")):
        with pytest.raises(StaticsError, match="cannot take"):
            compatibility.check(analysis, {feature: "that"})


def test_every_command_that_reads_a_load_case_is_in_the_table():
    reading = {each.name for each in declared() if "OF" in each.signature.keys and not each.family}
    assert reading <= compatibility.ANALYSES.keys()


@pytest.mark.parametrize("feature", MODELS)
def test_every_pair(feature):
    family = next((each for each in compatibility.FAMILIES if MODELS[feature].startswith(MODELS[each])), "frame")
    plain = MODELS[feature if feature == "arch" else family]
    # TRAIN needs an influence line, which only the plain structure is sure to have.
    student = Student(f"UNITS kN m|{TABLES}|{plain}|INFLU IL PATH Q=S I=1|{MODELS[feature][len(plain) :]}")
    if "ANALYSE" not in MODELS[feature]:
        student.run("ANALYSE")
    solved, found, wanted = student.database.state(), {}, {}
    for analysis, line in LINES.items():
        student.database.restore(solved)
        student.warnings.clear()
        entries = [compatibility.entry(analysis, each) for each in (family, feature)]
        wanted[analysis] = next(
            (v for v in (REFUSED, WARNED) if v in [e.verdict for e in entries]), compatibility.TAKEN
        )
        try:
            student.run(line)
            said = [warning for warning in student.warnings if "leaves out" in warning]
            found[analysis] = WARNED if said else compatibility.TAKEN
        except StaticsError as error:
            said, found[analysis] = [error.cause], REFUSED
        if found[analysis] != wanted[analysis]:
            print(analysis, said)
        elif said:
            # The words are the table's, and not those of some other fault.
            phrases = [max(re.split(r"\{\w+\}", each.cause), key=len) for each in entries if each.cause]
            assert any(phrase in said[0] for phrase in phrases), (analysis, said)
    assert found == wanted
