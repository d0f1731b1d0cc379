"""The pages of HELP that are not about one command."""

from __future__ import annotations

import textwrap

from statics import limits
from statics.analysis import compatibility
from statics.errors import listed
from statics.model.families import FAMILY_COMMANDS, FamilyCommands, directions

FIRST_MODELS = {
    "beam": "NEW BEAM SPANS=6,4 NAMES=A\nFORCE MEMBER=AB WY=-10\nFORCE FY=-30 AT=8\nANALYSE\nPLOT",
    "truss": "NEW TRUSS\nNODE A 0 0\nNODE B 8 0\nNODE C 4 3\nMEMBER AB BC CA\nSUPPORT A PIN\n"
    "SUPPORT B ROLLER\nFORCE NODE=C FY=-12\nANALYSE\nPLOT",
    "frame": "NEW FRAME\nNODE A 0 0\nNODE B 0 4\nNODE C 6 4\nNODE D 6 0\nMEMBER AB BC CD\nSUPPORT A,D "
    "FIXED\nPROPERTY AREA=0.005 I=8E-5 E=2E8\nFORCE NODE=B FX=20\nFORCE MEMBER=BC WY=-15\nANALYSE\nPLOT",
    "grid": "NEW GRID\nNODE A 0 0\nNODE B 4 0\nNODE C 4 3\nMEMBER AB BC\nSUPPORT A FIXED\nFORCE NODE=C FY=-5\n"
    "ANALYSE\nPLOT",
    "space frame": "NEW SPACE\nNODE A 0 0 0\nNODE B 0 3 0\nNODE C 4 3 0\nNODE D 4 3 2\nMEMBER AB BC CD\n"
    "SUPPORT A FIXED\nPROPERTY AREA=0.01 J=1E-4 IY=1E-4 IZ=2E-4 G=8E7 E=2E8\nFORCE NODE=D FY=-5\n"
    "FORCE MEMBER=AB WZ=2\nANALYSE\nPLOT",
}
_SHORTER = {
    "beam": "Each node has a support. SUPPORT A FIXED or C FREE changes one, and HINGE B puts a pin there.",
    "truss": "A usual one takes a line: NEW TRUSS PRATT SPAN=12 HEIGHT=3 PANELS=4 NAMES=A; or WARREN, HOWE or ROOF.",
    "frame": "A usual one takes a line: NEW FRAME PORTAL SPAN=6 HEIGHT=4 NAMES=A; or GABLE, with RISE= too.",
}


def _family(commands: FamilyCommands) -> str:
    families, family = commands.families, commands.family
    loads = "  F   one uniform load a member, along " + (
        "its local +y" if len(family.actions) > 1 and "Y" in family.axes else "+Y"
    )
    return "\n".join(
        [
            f"The short way to analyse a {commands.noun}:",
            textwrap.indent(FIRST_MODELS[commands.noun], "  "),
            *([_SHORTER[commands.noun]] if commands.noun in _SHORTER else []),
            "",
            "Those modelling commands fill the textbook's matrices, which LOADR can also read:",
            f"  A   one row a node: {' or '.join(' '.join(each.axes) for each in families)}",
            "  B   one row a member: member I J",
            f"  C   one row a reaction: node direction ({directions(families[-1])})",
            "  E   joint loads: node direction value",
            *([loads] if family.bends else []),
            f"  IN  one row a member, or one for all: {' '.join(family.properties)}",
            "",
            f"The basic forces of a member are {', '.join(family.forces)}. A whole analysis, with an example for A, B "
            "and C:",
            textwrap.indent(commands.script(), "  "),
            f"  PRINT {commands.results[0]} S R0\n  {commands.plot} A B {commands.results[0]}",
            "",
            f"The forces in a determinate {commands.noun} need neither IN, {commands.members} nor "
            f"{commands.stiffness}.",
        ]
    )


def _exceptions(row: compatibility.Exceptions) -> str:
    lines = [f"With {listed(row.features, last='or')}:", f"  refused  {' '.join(row.refused_by)}"]
    if row.warned_of_by:
        lines.append(f"  warns    {' '.join(row.warned_of_by)}")
    return "\n".join(lines)


_DIRECTIONS = "\n".join(
    f"  {commands.word.lower():<6}  {directions(commands.families[-1])}" for commands in FAMILY_COMMANDS.values()
)

TOPICS = {
    "SIGNS": """Axes are right-handed with Y up, and moments follow the right-hand rule. A downward load is negative.

A member's local x runs from its end I to its end J. In a frame, local y is x turned 90 degrees anticlockwise. In a \
beam or a grid, local y is Y. In a space frame, local z is x cross Y, so that y points upward; \
for a vertical member, z is Z.

  M   positive when sagging: tension on the local -y face
  V   dM/dx
  N   positive in tension
  T   the torque on end J, about local +x
  S   reactions act on the structure, positive along their direction
A space frame calls those Mz and Vy. Its My is positive with tension on the local -z face, and Vz = dMy/dx.

The directions, or degrees of freedom, of a node:
"""
    + _DIRECTIONS,
    "DOF": """A degree of freedom (DOF) is a translation or a rotation of a node. Each has one equation of \
equilibrium: a row of [A], of [K] and of the load vector LO. They are numbered node by node, and at each node in \
this order:
"""
    + _DIRECTIONS
    + """
A plane truss has only the first two. In a table's "node direction", and in DIR=, the direction is one of these.

A support restrains a degree of freedom, and adds a reaction. Those that stay free are the unknown displacements, and \
their number is the degree of kinematic indeterminacy. Hand methods have fewer, as their members are axially rigid.

ANALYSE reports the NR equations and the NC unknown forces. In a stable structure, NC - NR is the degree of static \
indeterminacy. PRINT R0 then gives the displacement at every degree of freedom.""",
    "THEORY": """What an analysis assumes, and how to go beyond each assumption.
  linear elastic material (Hooke's law)    COLLAPSE adds plastic hinges
  small displacements, so that loads add   ANALYSE ORDER=2 or ORDER=3
  plane sections (Euler-Bernoulli beams)   PROPERTY GA= adds shear deformation (Timoshenko)
  rigid joints, except in a truss          HINGE gives a pin or a semi-rigid joint
  rigid supports                           SPRING, SETTLE and PROPERTY BED=
  loads that are applied slowly            MODES, TIMEHIST, HARMONIC and SPECTR
Members are straight, but for an arch's, and torsion is uniform (St Venant). There are no plates or shells.""",
    "GRIDS": _family(FAMILY_COMMANDS["grid"]),
    "BEAMS": _family(FAMILY_COMMANDS["beam"]),
    "TRUSSES": _family(FAMILY_COMMANDS["truss"]),
    "FRAMES": _family(FAMILY_COMMANDS["frame"]),
    "SPACE": _family(FAMILY_COMMANDS["space frame"])
    + "\n\nIz resists bending in the plane of a member's local y, which points upward, and Iy that in the plane of z. "
    "MEMBER with ROLL= turns those axes. HELP SIGNS gives them in full.",
    "ARCHES": """An arch is a frame of curved members, and its forces are those on the true curve. Places go by X.
  NEW ARCH SPAN=20 RISE=5     three-hinged and parabolic, from A over the crown C to B
  FORCE WY=-10 TO=10          per horizontal length; and FORCE FY=-40 AT=5
  ANALYSE                     the thrust, and the largest forces
  PRINT AT=5                  the normal force N, the radial shear V and the moment M there
  PLOT                        all three; INFLUENCE MOMENT AT=5 draws an influence line
On NEW ARCH, HINGES=2 or 0 and SHAPE=CIRCULAR give the other kinds, LEVEL= raises B, and SECANT=1 gives I = Ic sec. \
With no AREA, rib shortening is left out. For a tie, add MEMBER AB BAR=1 and SUPPORT B ROLLER.""",
    "CABLES": """A cable takes the shape of the moment diagram of a simple beam: its sag is M/H. Places go by X.
  NEW CABLE SPAN=30 SAG=3     from A to B; LEVEL=2 puts B 2 above A
  FORCE FY=-40 AT=10          or FORCE WY=-2, per horizontal length
  ANALYSE                     the thrust H, the reactions, the shape, the length and each tension
  PRINT AT=12                 its height and tension there; PLOT draws it
SAG= is below the line AB: the greatest, or that at AT=. In its place, DIP= is a depth below A, TENSION= the greatest \
tension, THRUST= is H, and LENGTH= the cable's length. It does not stretch.""",
    "NAMES": """Nodes and members have the names that the problem gives them, or numbers.
  NODE A 0 0                  a word, or any whole number
  MEMBER AB BC CD             after their nodes; or MEMBER TIE A D
  NEW BEAM SPANS=6,4 NAMES=A  letters the nodes of any example
  FORCE MEMBER=CB FY=-5 AT=2  CB is member BC, with distances from C
  MEMBER=AB,CD  NODE=B:E      a list and a run; also ALL, BEAMS, COLUMNS and DIAGONALS
A variable may have any name, as in SET E=2E8. The model then keeps its own matrix under another, and says which.""",
    "ANSWERS": """After ANALYSE, ask for any answer by name. With UNITS, deflections are in mm or inches.
  PRINT REACTIONS         or DEFLECTIONS, MOMENTS, SHEARS, or FORCES for a truss
  PRINT NODE B            its displacement, its reaction, and the members' forces there
  PRINT MEMBER BC         its ends, its peaks and its points of contraflexure
  PRINT MEMBER BC AT=2    one section; on a beam, PRINT AT=8 will do
  PLOT MOMENT             or SHEAR, AXIAL, DEFLECTION or ALL
  SET RA=REACTION(A,FY)   as a value; also DISP(B,DX), MOMENT(BC,2), SHEAR(BC,2) and AXIAL(BC)
  REPORT F=homework.pdf   or .html: all of it, to hand in""",
    "CONNECTIONS": """Joints and members as they are built: releases, semi-rigid joints, shear deformation, \
rigid ends and elastic foundations.
  HINGE B                     a pin at node B, for every member there
  HINGE 2 J                   no bending moment at end J of member 2; or HINGE AB B
  MEMBER AD BAR=1             a pin-ended bar in a frame
  HINGE 2 J FREE=FY           a sliding joint; FX is telescopic, and MX frees the torque
  HINGE 2 J K=5000            a semi-rigid joint: a spring between the member and its node
  PROPERTY GA=4E5             shear deformation (Timoshenko), from the shear rigidity G As
  PROPERTY RIGID=0.2,0.3      lengths at ends I and J that do not deform
  PROPERTY BED=2E4 MEMBER=1   an elastic (Winkler) foundation along local y, with k per length
Directions are in the member's own axes. REMOVE HINGE 2 J, and REMOVE GA, RIGID or BED, take them out.

The textbook's commands take them as tables, in which member 0 stands for all that are not listed:
  BEAMEQ H=X      member end direction; direction 0 is a plain hinge
  BEAMEQ BED=X    member k
  BMMSTF JOINT=X  member end direction stiffness
  BMMSTF GA=X     member GAs; or a table from SECTION with NU=
  BMMSTF RIGID=X  member a b""",
    "LOADS": """FORCE adds a load, and REMOVE LOADS takes them out. Y is up, so a downward load is negative.
  FORCE NODE=2 FX=20 MZ=5             a force and a couple on a joint
  FORCE MEMBER=1 FY=-30 AT=2          a point load on a member
  FORCE MEMBER=1 WY=-10               a uniformly distributed load (UDL)
  FORCE MEMBER=1 WY=0,-6 FROM=1 TO=3  a distributed load on part of it, which varies linearly
  FORCE WY=-2 PROJECTED               per horizontal length, as snow is; LOCAL is square to the member
  FORCE MEMBER=1 DT=30 ALPHA=1.2E-5   a temperature change; MISFIT= is a lack of fit
  SETTLE 2 DY=-0.01                   settlement of a support
  FORCE SELF=1                        the members' own weight, from their sections
For dead load, live load and their combinations, see HELP CASES.

The textbook's way is to LOADR a matrix of loads, and name it on the load command:
  BEAMLD B E    joint loads, in rows of: node direction value
  BEAMLD B F=F  one uniform load a member
  BEAMLD B P=X  point loads on members: member direction value a
  BEAMLD B W=X  distributed loads, partial or varying: member direction w1 w2 a b
  BEAMLD B U=X  support movements; T= is for temperature changes and lack of fit
They may all go on one line. GRIDLD, TRUSLD and FRAMLD work in the same way.""",
    "CASES": """Load cases have names, and a load combination is a factored sum of them.
  CASE D                  the loads that follow are in case D
  CASE L PATTERN=1        pattern loading: each member's loads in L may be on or off
  COMBO U 1.35D+1.5L      a combination, which follows every later change
  ANALYSE                 solves them all, and sets their extremes side by side
  RECALL CASE=D           makes D the current case: M, V, S and R0 are then its results
  PLOT MOMENT CASE=L      any command that reads a solution takes CASE=
  ENVELOPE ME             the envelope of all the combinations; then PLOT ME
MODEL lists the cases, and REMOVE CASE or REMOVE COMBO takes one out.""",
    "SUPPORTS": """SUPPORT gives the boundary conditions: it restrains degrees of freedom, each with a reaction.
  SUPPORT 1 FIXED            or PIN, or ROLLER
  SUPPORT 3 FREE             no support, as at the tip of a cantilever or an overhang
  SUPPORT 4 ROLLER ANGLE=30  a sloping roller
  SPRING 2 FY=5000           an elastic support, between the node and the ground
  HINGE 2                    a pin inside the structure, at a node

These fill C, which has a row of "node direction" for each reaction. At node 1 of a frame:
  a roller     1 2
  a pin        1 1, and 1 2
  a fixed end  1 1, 1 2, and 1 3
HELP SIGNS gives each family's directions. On the equilibrium command, H= adds hinges and ANG= slopes a support. On \
the member stiffness command, K= turns a support into a spring. For a spring between a member and its node, or a \
foundation, see HELP CONNECTIONS.""",
    "DEFLECTIONS": """How to find deflections, directly or by virtual work. They need the members' real stiffness, so \
give it first, as in PROPERTY I=8E-5 E=2E8.
  PRINT DEFLECTIONS     the displacements and rotations of the nodes, and the largest anywhere
  PRINT MEMBER BC AT=2  the deflection and slope at one section; on a beam, PRINT AT=8 will do
  PLOT DEFLECTION       the deflected shape
  DIAGRM MEMBER=BC      the deflection and slope at stations along a member
For an answer in terms of EI, give PROPERTY I=1 E=1.

By virtual work, a displacement is the sum of the real deformations, each times the force that a unit load causes \
there. UNITLD NODE=B DIR=DOWN shows that table, and FORMULA writes the deflection as a formula in x.""",
    "NONLINEAR": """Buckling, second-order analysis (P-delta), imperfections, large displacements, \
tension-only members, uplift, p-y soil springs and prestress. One member is enough for a column.
  BUCKLE LAM N=2                     the factors on the loads at which it buckles
  PLTMOD LAM N=2                     the shape of a mode
  ANALYSE ORDER=2                    P-delta: equilibrium on the deflected shape
  ANALYSE ORDER=2 SWAY=1/200         with a sway imperfection; BOW= names a table of bow imperfections
  ANALYSE ORDER=3 CURVE=PATH         large displacements of a truss, up to snap-through; then PLTXY PATH
  PROPERTY ONLY=TENSION MEMBER=4,5   members that go slack; or ONLY=COMPRESSION
  PROPERTY PRE=50 MEMBER=1:3         a prestress; results are then the changes from it
  SUPPORT 2 ROLLER LIFT=1            uplift: a support that can lift off
  SPRING 3 DIR=FX PY=.01,50,.04,80   a p-y curve, as for a pile: each displacement and its force
ANALYSE keeps its keys for later ANALYSE and REDO, until ANALYSE PLAIN=1. REMOVE TENSION, COMPRESSION, PRE, LIFT or PY \
takes those out of the structure.

Such results do not add, so the loads must be factored first. Name them with CASE, and combine them with COMBO: \
ANALYSE then solves each combination by itself.

The textbook's force command takes the same keys as ANALYSE, and the tables go by name:
  FRAMEQ PRE=X      member N0; member 0 stands for all that are not listed
  FRMFRC TENSION=X  members, or a list such as 4,5; COMPRESSION= is the same
  FRMFRC LIFT=X     node direction
  FRMFRC PY=X       node direction displacement force
  FRMFRC BOW=X      member height""",
    "PLASTIC": """Plastic collapse of a beam, a truss, a frame or a grid, once it is set up and loaded.
  PROPERTY MP=100        the plastic moment; NP= gives axial limits
  COLLAPSE LAM           the load factor, and the work equation
  PLTMOD LAM             the mechanism and its plastic hinges
  PLOT MC                the moments at collapse; NC for a truss
  COLLAPSE LAM STEPS=ST  hinge by hinge; then PLTXY ST Y=2
  COLLAPSE INTERACT=I    axial force lessens Mp; PUSHOVER goes past the peak, in second order""",
    "VIBRATION": """Natural frequencies, and the response to loads that vary or to an earthquake. They need \
the real stiffness.
  SDOF MASS=2 K=800       a mass on a spring; STOREYS makes a shear building
  PROPERTY RHO=0.05       a mass per length; with kN and m, masses are in tonnes
  MASS B,C 5 DIR=X        a mass on some nodes; with no DIR=, it moves every way
  MODES W                 the frequencies and periods
  PLTMOD W N=2            a mode shape
  TIMEHIST X FT           the response to the loads times FT, in rows of "time value"; then PLOT X
  HARMONIC X              the resonance curve
  LOADREC AG F=a.AT2      a record, for TIMEHIST X AG GROUND=X; RESPEC SP AG makes its spectrum
  SPECTR W SP DIR=X       the response to a spectrum, in rows of "period acceleration"; RULE= is CQC or SRSS
  PLOT MOMENT             its peak moments, which are magnitudes with no signs""",
    "ARRAYS": """The program names these matrices itself:
  AE   [A], in the joint equilibrium [A]{S} = {R}
  EQ   [A]; for a determinate structure its inverse, [b]
  LO   {R}, the joint loads that stand for all the loads (the textbook's LD)
  KA   [b] = [k][A]^T[K]^-1, the forces under unit joint loads
  R0   the displacements, one row a node (the textbook's R or RO)""",
    "DECKS": """A deck is a text file of commands, as you would type them. Run one with SUBMIT hw3.dat, or from the \
shell with `statics hw3.dat`. It stops at its first error.

A line whose first word is C is a comment, and so is anything after # or !. A backslash at the end continues a line.

A file may hold several decks. Each begins with a label, one word alone on a line, and ends with RETURN. Files that \
a deck names are read from the deck's folder, and written to the working folder.

SHOW G4 F=mine.dat copies an example to edit. RECORD F=mine.dat turns what you have typed into a deck.""",
    "VALUES": """Wherever a number goes, so does arithmetic with no spaces in it:
  numbers     1.  .5  2E5  2.0D5  PI
  operators   + - * / ^ ** and brackets
  functions   SQRT ABS SIN COS TAN, in radians
  matrices    L for a 1 x 1 matrix, and M(3,1) for one term
  summaries   SUM(U), MAX(U), MIN(U) and MAXABS(U); SUM(U,1) takes column 1 only
  answers     REACTION(A,FY) DISP(B,DX), in global directions
              MOMENT(BC,x) SHEAR(BC,x) AXIAL(BC) TORQUE(BC) DEFLECTION(BC,x); on a beam or an arch, x alone is X""",
    "KEYS": """The keys to press at the prompt:
  Tab      completes a command, matrix, key, deck or file
  Up       brings back earlier lines, also from earlier runs
  Ctrl-R   searches them
  Right    accepts the grey suggestion
  Ctrl-C   cancels the command, and leaves the database as it was
  Ctrl-D   leaves; RESUME brings the work back next time""",
    "WORKBENCH": """The workbench is a page in your browser. VIEW opens it, and so does starting as statics --web.

To draw, choose a New structure, and click from node to node with the Member tool. Then add a Support, a Hinge, a \
Load or a Section. Each click runs a command, which the log shows, and UNDO takes it back.

With the Select tool:
  point at a member    to read its values, and light its terms in [A]
  drag a node          and the diagrams follow
  drag elsewhere       to pan, or to orbit (Shift pans)
  turn the wheel       to zoom; Fit brings it all back
  drag a load          along its line, after INFLUENCE

Each SET variable has a slider. Above the matrices, [A] to {S} take the five steps of the method. Click a row of [A] \
for its equation and its free body, or type over a number in a table of your own.""",
    "LIMITS": f"""The limits of size, past which a command is refused:
  {limits.DENSE_TERMS:>11,}  terms in a full matrix (a structure's own matrices are sparse, and may be larger)
  {limits.DENSE_ORDER:>11,}  rows or columns for INVERT, RANK, COND, EIGEN, SELFST and REDUND
  {limits.MEMBERS:>11,}  members in a generated structure
  {limits.STATIONS:>11,}  stations along a member or a path
  {limits.MODES:>11,}  modes of buckling or vibration; a member may have {limits.WAVES} half waves in one
  {limits.MODE_TERMS:>11,}  terms in the search for modes: their number and 15 more, times the unknowns
  {limits.TIME_STEPS:>11,}  rows in a table of time, or in a time history
  {limits.STEP_TERMS:>11,}  those rows times the modes, or times a spectrum's periods
  {limits.FACTOR_TERMS:>11,}  terms in the factors of [K], which is a space frame of 37 bays each way
  {limits.INSIDE_TERMS:>11,}  terms inside members for ORDER=2, BUCKLE and MODES; a plane frame's member has 144
  {limits.PLASTIC_MEMBERS:>11,}  members for COLLAPSE, and {limits.HINGED_MEMBERS} for it to follow hinge by hinge
  {limits.DENSE_ORDER:>11,}  sections in a train's envelope
  {limits.PATTERN_TERMS:>11,}  loads that may be on or off in a patterned case, times the members
  {limits.FOLLOWED_MEMBERS:>11,}  members that the workbench solves again by itself after each change
  {limits.REPEATS:>11,}  runs of a LOOP, SWEEP or OPTIMISE, counting those nested in it
  {limits.LINE_LENGTH:>11,}  characters in a line
  {limits.VALUE_LENGTH:>11,}  characters in one value
  {limits.BRACKET_DEPTH:>11,}  levels of brackets and powers in a value; no result may pass 1E308
  {limits.DECK_DEPTH:>11,}  levels of decks that run other decks
  {limits.SHEET_CELLS:>11,}  cells read from or written to an .xlsx workbook
  {limits.WORKBOOK_BYTES:>11,}  bytes in a workbook, once unpacked
  {limits.FILE_BYTES:>11,}  bytes in a deck or table file

Every analysis takes every kind of structure and every feature, except as follows.
"""
    + "\n".join(_exceptions(each) for each in compatibility.exceptions()),
}
