"""The terms by which a search finds each of HELP's topics."""

# As in a command's declaration: how to do a thing, and the textbooks' terms for it. "" is the topic's first sentence.
TOPIC_TERMS = {
    "ARCHES": {
        "NEW ARCH SPAN=20 RISE=5 makes a three-hinged parabolic arch; HINGES= and SHAPE= make the others.": (
            "arch, three-hinged arch, three-pinned arch, three-pin arch, two-hinged arch, two-pinned arch, fixed "
            "arch, hingeless arch, parabolic arch, circular arch, semicircular arch, tied arch, springing, "
            "radial shear, normal thrust, arch rib"
        )
    },
    "CABLES": {
        "NEW CABLE SPAN=30 SAG=3 hangs a cable; then FORCE and ANALYSE give its shape and tensions.": (
            "funicular, funicular polygon, general cable theorem, cable tension, cable with point "
            "loads, cable length, parabolic cable, cable sag, suspended cable, hanging cable"
        )
    },
    "NAMES": {"": "joint names, lettered joints, node names, member names, letters"},
    "ANSWERS": {"": "get an answer, read the results"},
    "SIGNS": {
        "Y is up, a sagging moment and a tension are positive, and local x runs from end I to end J.": "sign "
        "convention, sagging, hogging, local axes, global axes, coordinate system, right-hand rule, positive "
        "direction, axes, local coordinates, global coordinates, clockwise, anticlockwise, counterclockwise, positive "
        "moment, negative moment, tension, compression, member axes, structure coordinates, member coordinates, "
        "structure axes, system coordinates, sagging moment, hogging moment, negative"
    },
    "DOF": {
        "": "degree of freedom, DOF, kinematic indeterminacy, degree of kinematic indeterminacy, DKI, direction, "
        "free degrees of freedom, DOF numbering, unknown displacements, NR, NC, generalised coordinates, freedom"
    },
    "THEORY": {
        "": "assumptions, Euler-Bernoulli beam, Hooke's law, linear elastic, plane sections remain plane, beam theory, "
        "small displacements, small deflection theory, Bernoulli, rigid joint, moment connection, rigid connection, "
        "idealisation, linearity, homogeneous, isotropic, line element, elasticity, constitutive law, prismatic member"
    },
    "GRIDS": {"NEW GRID begins a grid, loaded across its plane.": "grillage, gridwork, out-of-plane load, floor grid"},
    "BEAMS": {"NEW BEAM begins a beam.": "beam analysis"},
    "TRUSSES": {
        "NEW TRUSS begins a truss: in a plane, or in space if its nodes have three coordinates.": "plane truss, truss, "
        "space truss, pin-jointed frame, 3D truss, 2D truss, two-force member, truss analysis, planar truss, simple "
        "truss, compound truss, complex truss, framework, lattice, K truss, Baltimore truss, Parker truss, queen "
        "post, bowstring, Fink truss, king post, determinate truss, "
        "indeterminate truss, tripod"
    },
    "FRAMES": {
        "NEW FRAME begins a plane frame with rigid joints; HINGE frees any of them.": "plane frame, frame, rigid "
        "frame, moment frame, rigid-jointed frame, 2D frame, sway frame, sidesway, sway, non-sway frame, braced frame, "
        "unbraced frame, Vierendeel, Vierendeel girder, secondary stress, joint translation, culvert, closed frame, "
        "frame analysis, moment-resisting frame, three-hinged frame, three-pinned frame, cable-stayed bridge"
    },
    "SPACE": {"NEW SPACE begins a space frame.": "space frame, 3D frame, three-dimensional, 3D, spatial frame"},
    "CONNECTIONS": {"": "joint types, types of connection"},
    "LOADS": {"": "types of load"},
    "CASES": {"": "load cases and combinations"},
    "SUPPORTS": {"": "types of support"},
    "DEFLECTIONS": {
        "After ANALYSE, PRINT R0 gives the nodes' displacements and rotations, and PLOT DEFLECTION draws them.": (
            "displacement, deflection, rotation, slope, joint displacement, nodal displacement, joint rotation, "
            "deformation, drift, storey drift, translation, tip deflection, angle of twist, beam deflection, end "
            "rotation, lateral displacement, horizontal displacement, vertical displacement, elongation, strain, "
            "axial strain, shortening, extension, "
            "interstorey drift, serviceability"
        )
    },
    "NONLINEAR": {"": "nonlinear analysis, nonlinearity"},
    "PLASTIC": {"": "plastic behaviour"},
    "VIBRATION": {"": "dynamics, structural dynamics, dynamic analysis, oscillation"},
    "ARRAYS": {"": "matrix names, notation, symbols, AE, EQ, LO, KA, R0"},
    "DECKS": {"": "script, input file, comment, command file, batch file, line continuation"},
    "VALUES": {"": "arithmetic, expression, calculator, square root, functions, trigonometry, scientific notation, pi"},
    "KEYS": {"": "keyboard shortcuts, tab completion, autocomplete, shortcut, cancel, interrupt"},
    "WORKBENCH": {"": "browser, GUI, graphical interface, mouse, web page, drag a node"},
    "LIMITS": {
        "": "limitations, size limit, sparse matrix, large model, how many nodes, how many members, maximum size"
    },
}
