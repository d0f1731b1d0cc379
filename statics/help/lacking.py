"""What a course may teach and statics does not do, each with the nearest thing that it does."""

from __future__ import annotations

from typing import NamedTuple


class Lack(NamedTuple):
    what: str  # it follows "statics has no"
    nearest: str  # a command or a topic
    how: str
    terms: str


LACKING = (
    Lack(
        "conjugate beam method",
        "FORMULA",
        "FORMULA MEMBER=1 gives the same slopes and deflections, by integration.",
        "conjugate beam, elastic weights, elastic load method",
    ),
    Lack(
        "moment-area method",
        "UNITLD",
        "UNITLD X NODE=2 DIR=MZ finds the same slope by virtual work, and DIR=FY the deflection.",
        "moment-area, area-moment method, moment-area theorem, Mohr's theorems, M/EI diagram, tangential deviation, "
        "curvature-area",
    ),
    Lack(
        "Macaulay brackets",
        "FORMULA",
        "FORMULA MEMBER=1 writes the same functions of x, piece by piece.",
        "Macaulay's method, Macaulay brackets, singularity functions, discontinuity functions, step function, "
        "Heaviside",
    ),
    Lack(
        "three-moment equation",
        "SLOPEDEF",
        "SLOPEDEF X writes out the slope-deflection equations, which give the same support moments.",
        "three-moment equation, Clapeyron's theorem, theorem of three moments, three moments, Clapeyron",
    ),
    Lack(
        "approximate methods, such as the portal and cantilever methods",
        "ANALYSE",
        "ANALYSE gives the exact forces. To make an approximate method's assumptions, put a HINGE at each.",
        "portal method, cantilever method, approximate analysis, approximate method, factor method, substitute frame, "
        "Bowman,"
        " subframe, moment coefficients",
    ),
    Lack(
        "Kani's method",
        "MOMDIS",
        "MOMDIS X iterates to the same moments, by moment distribution.",
        "Kani's method, Kani, rotation contribution, rotation factor, Takabeya",
    ),
    Lack(
        "column analogy or elastic centre method",
        "TRANSF",
        "TRANSF with CUT= works the force method, of which those are short forms.",
        "column analogy, elastic centre, analogous column",
    ),
    Lack(
        "method of least work",
        "TRANSF",
        "TRANSF with CUT= works the force method, which has the same equations.",
        "least work, Menabrea, minimum strain energy, minimum complementary energy",
    ),
    Lack(
        "Rayleigh-Ritz or other method of assumed shapes",
        "ENERGY",
        "ENERGY U gives the exact strain energy. ANALYSE, BUCKLE and MODES give answers to compare with.",
        "Rayleigh-Ritz, Ritz method, Rayleigh's method, Rayleigh quotient, Dunkerley, Stodola, Holzer, assumed shape, "
        "Galerkin, minimum potential energy, "
        "potential energy, total potential energy, stationary potential energy, variational method, weighted "
        "residuals, finite difference",
    ),
    Lack(
        "graphic statics",
        "JOINTS",
        "JOINTS finds a truss's forces by the method of joints, and UNITLD its displacements.",
        "graphic statics, graphical method, Cremona diagram, Maxwell diagram, Bow's notation, force polygon, "
        "line of thrust, thrust line, pressure line, Eddy's theorem, Culmann, "
        "parallelogram of forces, Williot diagram, Williot-Mohr, triangle of forces",
    ),
    Lack(
        "method of tension coefficients",
        "JOINTS",
        "JOINTS writes out the equilibrium of each joint of a truss.",
        "tension coefficient, Henneberg",
    ),
    Lack(
        "strains at a point, or stress concentrations",
        "STRESSAT",
        "STRESSAT gives the stresses at a point, and MOHR turns them to any plane.",
        "yield criterion, principal strain, strain rosette, failure criterion, stress concentration, hoop stress, "
        "pressure vessel, Saint-Venant's principle, bulk modulus, stress tensor, strain gauge, shear lag, kern, middle "
        "third",
    ),
    Lack(
        "single dampers, moving masses or yielding in time",
        "TIMEHIST",
        "TIMEHIST gives the linear response in time, with a damping ratio or with Rayleigh damping.",
        "Wilson theta, vortex shedding, dashpot, tuned mass damper, base isolation, inelastic spectrum, nonlinear time "
        "history",
    ),
    Lack(
        "equivalent lateral force method",
        "SPECTR",
        "SPECTR W SP DIR=X finds an earthquake's forces from the modes. FORCE can apply a code's storey forces.",
        "equivalent lateral force, equivalent static force, equivalent static method, lateral force method, "
        "seismic coefficient",
    ),
    Lack(
        "absolute sum of modes",
        "SPECTR",
        "SPECTR with RULE= combines the modes by SRSS or CQC, and MODE= gives one of them alone.",
        "absolute sum, ABSSUM",
    ),
    Lack(
        "material law but the elastic and the perfectly plastic",
        "COLLAPSE",
        "COLLAPSE LAM finds plastic collapse under loads that grow in proportion.",
        "material nonlinearity, nonlinear material, strain hardening, "
        "stress-strain curve, moment-curvature, "
        "shakedown, cyclic load, hysteresis, residual stress, fibre model, spread of plasticity",
    ),
    Lack(
        "lateral-torsional, torsional or local buckling",
        "BUCKLE",
        "BUCKLE LAM finds elastic flexural buckling alone.",
        "lateral-torsional buckling, LTB, lateral buckling, torsional buckling, flexural-torsional buckling, local "
        "buckling, plate buckling, web buckling, Mcr, shear buckling, distortional buckling",
    ),
    Lack(
        "inelastic buckling or column curves",
        "BUCKLE",
        "BUCKLE LAM gives the elastic critical load, and ANALYSE ORDER=2 takes imperfections.",
        "inelastic buckling, Perry-Robertson, Ayrton-Perry, alignment chart, post-buckling, Rankine formula, "
        "Rankine-Gordon, tangent modulus, "
        "column curve, Shanley, reduced modulus, buckling curve, Southwell plot, Johnson formula",
    ),
    Lack(
        "warping torsion",
        "PROPERTY",
        "PROPERTY J=1E-4 G=8E7 gives uniform (St Venant) torsion.",
        "warping, warping torsion, bimoment, Vlasov, non-uniform torsion, warping constant",
    ),
    Lack(
        "plates, shells or solid elements",
        "GRIDS",
        "A grid of beams (a grillage) can stand for a slab, and a frame with rigid ends for a wall.",
        "plate, shell, slab, plate bending, membrane, plane stress, plane strain, shear wall, wall, solid element, "
        "yield line, Kirchhoff, Mindlin, Airy stress function, folded plate, diaphragm, continuum, constant strain "
        "triangle, isoparametric, Gauss "
        "quadrature, flat slab, two-way slab, plate element, shell element, raft",
    ),
    Lack(
        "finite elements but bars and beams",
        "ANALYSE",
        "ANALYSE uses the stiffness method, with members that are exact and so need no mesh.",
        "finite element, FEA, finite element method, finite element analysis, FE method, patch test, shape function, "
        "Hermite, interpolation "
        "function, mesh refinement",
    ),
    Lack(
        "creep, shrinkage or cracking",
        "FORCE",
        "FORCE MEMBER=1 STRAIN=-3E-4 imposes a known strain, and PROPERTY can give an effective modulus or I.",
        "creep, shrinkage, cracking, cracked section, long-term deflection, viscoelastic, time-dependent, stress "
        "relaxation",
    ),
    Lack(
        "tendons",
        "FORCE",
        "FORCE can apply a tendon's equivalent loads. PROPERTY PRE= is only an axial force that is there already.",
        "tendon, post-tensioning, prestressed concrete, prestress losses, load balancing",
    ),
    Lack(
        "design checks or codes of practice",
        "UTIL",
        "UTIL checks members against a stress and a deflection that you give, and COMBO takes a code's factors.",
        "design check, code check, Eurocode, ACI, ASCE 7, building code, reinforced concrete, reinforcement, rebar, "
        "Eurocode 3, BS 5950, IS 456, AS 4100, reliability, "
        "steel design, concrete design, member design, bolt, weld, connection design, fatigue, fracture, fire, "
        "design, EC3, section "
        "classification, punching shear, bearing capacity",
    ),
    Lack(
        "distributed loads that follow a curve",
        "FORCE",
        "FORCE MEMBER=1 WY=0,-6 FROM=1 TO=3 varies linearly, and several such pieces can follow a curve.",
        "parabolic load, sinusoidal load, sine load, quadratic load, arbitrary load",
    ),
    Lack(
        "loads on areas",
        "FORCE",
        "FORCE MEMBER=1 WY=-5*3 gives a load per area times its tributary width.",
        "area load, tributary area, tributary width, surface load, floor load, one-way slab, live load reduction, "
        "influence area, load takedown, load path",
    ),
    Lack(
        "catenary or curved members",
        "NODE",
        "NODE and MEMBER can follow a curve with short straight members. NEW ARCH and NEW CABLE have true curves.",
        "catenary, curved member, curved beam, ring",
    ),
    Lack(
        "command for static condensation or substructures",
        "PICK",
        "PICK takes out the blocks of [K], and SOLVE, MULT and SUB then condense it by hand.",
        "static condensation, condensation, substructure, Guyan reduction, superelement, Schur complement",
    ),
    Lack(
        "constraints between nodes",
        "PROPERTY",
        "PROPERTY RIGID=0.2,0.3 gives rigid ends, and a very stiff member can tie two nodes.",
        "multi-point constraint, master-slave, rigid diaphragm, Lagrange multiplier, penalty method",
    ),
    Lack(
        "determinants, or factors of a matrix to show",
        "SOLVE",
        "SOLVE solves equations, RANK tells whether a matrix is singular, and EIGEN gives its eigenvalues.",
        "determinant, Cholesky, LU decomposition, LDL, Gauss-Seidel, Jacobi, Cramer's rule, factorisation, bandwidth,"
        " skyline, banded solver, frontal solver, conjugate gradient, iterative solver, banded matrix, half-bandwidth",
    ),
    Lack(
        "friction",
        "SUPPORT",
        "SUPPORT gives supports that hold or slide freely, and with LIFT=1 one that can lift off.",
        "friction, coefficient of friction",
    ),
)
