"""Lines that the examples in HELP share."""

from __future__ import annotations

SAMPLE = "LOADR X R=2 C=2\n4 1\n1 3"
PAIR = f"{SAMPLE}\nLOADR Y R=2 C=1\n1 2"

# A deck for the examples: a beam of length 10 on two supports, each X in from an end.
OVERHANG = (
    "RETURN\nOVERHANG\nLOADR A R=4 C=1\n0 X 10-X 10\nLOADI B R=3 C=3\n1 1 2\n2 2 3\n3 3 4\nLOADI C R=2 C=2\n2 1\n3 "
    "1\nBEAMEQ\n"
    "ZERO F R=1 C=3 T=-1\nBEAMLD B E F C=0\nBEMFRC\nPEAKS PK\nRETURN"
)
PORTAL_NODES = "NEW FRAME\nNODE 1 0 0\nNODE 2 0 4\nNODE 3 6 4\nNODE 4 6 0"
PORTAL_SHAPE = "MEMBER 1 1 2 REPEAT=3"
PORTAL = f"{PORTAL_NODES}\n{PORTAL_SHAPE}\nSUPPORT 1,4 FIXED\nFORCE MEMBER=2 WY=-15\nPROPERTY AREA=0.01 I=1E-4 E=2E8"
EXERCISE = (
    'EXERCISE PROP\nPROBLEM "A propped cantilever carries a uniform load."\nUNITS kN m\n'
    "GIVEN L FROM=4 TO=9 STEP=0.5 UNIT=m\nGIVEN W FROM=5 TO=20 UNIT=kN/m\n"
    "NEW BEAM SPANS=L\nSUPPORT 1 FIXED\nFORCE WY=-W\nANALYSE\n"
    'ASK MA TEXT="Find M at the wall, sagging positive." V=M(1,1) UNIT=kNm\n'
    'SLIP V=-W*L^2/2 TEXT="That leaves out the prop."\nRETURN'
)
CLASS = "LOADI ROLL R=2 C=1\n1001 1002\nEXPORT ROLL F=class.csv"
LINE = (
    "BEAMEX E=5 D=6,6\nBEAMEQ\nLOADR IN R=1 C=2\n1 100\nBMMSTF\nBMGSTF\n"
    "LOADI PATH R=1 C=3\n1 2 3\nINFLU IL PATH Q=M I=1 X=3"
)
HAUNCH = (
    "BEAMEX E=3 D=10,1\nBEAMEQ\nSECTION SEC SHAPE=RECT D=0.4,1.2 TO=0.4,0.6 M=1 E=3E7 WEIGHT=25\nBEAMLD B SELF=SEC\n"
    "BMMSTF B SEC\n"
    "BMGSTF\nBEMFRC"
)


TWO_CASES = "NEW BEAM SPANS=6,8,6\nCASE D\nFORCE WY=-10\nCASE L PATTERN=1\nFORCE WY=-6"
