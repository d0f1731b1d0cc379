"""FLEX, FIXEND and TRANSF: the force method, the displacement method and their mixture."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import WORKING
from statics.commands.framework.registry import command
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.solving import current, load_cases, solutions
from statics.database.labels import along, named
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.mechanics.methods.transformation import flexibility, transform
from statics.mechanics.numerics.arrays import WARN_ERROR, Ints
from statics.mechanics.solving.response import note_error_estimate
from statics.mechanics.solving.stability import UnstableError
from statics.mechanics.solving.system import System
from statics.model.families import SOLVED_BEAM

BLOCKS = (
    "Top left: gaps at the cuts under unit cut forces (flexibility).",
    "Top right: gaps at the cuts under unit displacements.",
    "Bottom left: holding forces under unit cut forces (minus the top right, transposed).",
    "Bottom right: holding forces under unit displacements (stiffness).",
)


def _directions(call: Call, name: str, key: str, system: System) -> tuple[Rows, Ints]:
    rows = Rows.of(call, name, key, system.structure.family)
    equations = rows.equations(system.structure)
    rows.refuse(system.undefined[equations], "no member grips that rotation of node {0}, so it has no one value")
    return rows, equations


@command(
    "FLEX X D",
    WORKING,
    'Find the flexibility matrix at the "node direction" rows of D.',
    details="X(i,j) is the displacement at row i of D under a unit load at row j.",
    terms={
        "": "flexibility matrix, flexibility coefficient, flexibility, influence coefficient, compliance matrix",
        "FLEX X D finds the flexibility matrix, whose symmetry is the reciprocal theorem of "
        "Maxwell and Betti.": "reciprocal theorem, Maxwell's theorem, Betti's theorem, Maxwell-Betti, reciprocity, "
        "Maxwell's reciprocal theorem, reciprocal displacements, Betti",
    },
    example=f"{SOLVED_BEAM}\nLOADI D R=2 C=2\n2 1\n3 2\nFLEX X D\nPRINT X",
)
def flex(call: Call) -> None:
    current.require_suited(call)
    system, (name, where) = current.system(call, needs_stiffness=True), call.names
    current.require_real(system)
    equations = _directions(call, where, "D", system)[1]
    values, error = flexibility(system, equations)
    rows, columns = (along(kind, system.structure).part(equations) for kind in ("displacements", "equations"))
    call.store(name, values + 0.0, "flexibility matrix", rows=rows, columns=columns, noise=())
    call.say(f"{name} holds the displacements at {counted(len(values), 'place')} under a unit load at each.")
    note_error_estimate(error)


@command(
    "FIXEND [SF] [RF]",
    WORKING,
    "Find the fixed-end forces SF of the current loads, and the joint loads RF that go with them.",
    keys={"CASE": load_cases.CASE},
    details="They serve the stiffness method by hand, for any structure: {r} = [K]^-1 RF, and {S} = [k][A]^T{r} + SF. "
    "Unlike LO, they hold the effect of temperature changes and of varying sections, and the fixed-end moments of a "
    "determinate structure.",
    terms={
        "": "fixed-end moment, fixed-end force, FEM, equivalent nodal loads, equivalent joint loads, "
        "fixed-end actions, fixed-end reactions, FEF, consistent load vector, equivalent nodal forces, "
        "restraining forces",
    },
    example="BEAMEX E=1 D=8,1\nBEAMEQ\nLOADR F R=1 C=1\n-3\nBEAMLD B E F C=0\nLOADR IN R=1 C=2\n1 100\nBMMSTF\n"
    "FIXEND SF RF\nPRINT SF RF",
)
def fixend(call: Call) -> None:
    current.require_suited(call)
    system = current.system(call, needs_stiffness=True)
    structure, stiffness, loading = system.structure, system.stiffness, solutions.factored_loading(call)
    assert stiffness
    current.require_real(system, loading)
    free = loading.initial_deformation(stiffness.sections)
    if len(locked := np.flatnonzero(stiffness.rigid & (free != 0))):
        raise StaticsError(
            f"The fixed-end force of {along('forces', structure).words(locked[:1])[0]} would be infinite: it is rigid, "
            "and is made to move or stretch.",
            "Make that support a spring with K=, or leave out AXIAL=0. TRANSF and the force command take it as it is.",
        )
    forces = loading.locked_forces(stiffness.sections) - stiffness.terms @ free
    loads = loading.carried - structure.equilibrium @ forces
    for name, values, meaning, kind in zip(
        call.names, (forces, loads), ("fixed-end forces", "equivalent joint loads"), ("forces", "equations")
    ):
        call.store(name, values[:, None] + 0.0, meaning, rows=along(kind, structure), noise=())
    call.say("{} holds the forces with every node held, and {} the loads that free them.".format(*call.names))


def _cuts(call: Call, name: str, system: System) -> Ints:
    structure, forces = system.structure, system.structure.force_names
    rows = Rows(call, name, "cuts", "member force")
    member, force = rows["member"], rows["force"]
    is_whole = (rows.values == np.rint(rows.values)).all(axis=1)
    rows.refuse(
        ~is_whole | (member < 0) | (member > structure.members),
        f"there is no such member: they are 1 to {structure.members}, with 0 for a reaction",
    )
    rows.refuse(
        (member == 0) & ((force < 1) | (force > len(structure.supports))),
        f"there is no reaction {{1}}: they are 1 to {len(structure.supports)}, in the order of C",
    )
    legend = ", ".join(f"{number} = {each}" for number, each in enumerate(forces, 1))
    rows.refuse(
        (member > 0) & ((force < 1) | (force > len(forces))),
        f"member {{0}} has no basic force {{1}}: they are {legend}",
    )
    member, force = member.astype(np.intp) - 1, force.astype(np.intp) - 1
    own = np.full((structure.members, len(forces)), -1)
    own[structure.owners] = np.arange(structure.first_reaction)
    columns = np.where(member < 0, structure.first_reaction + force, own[member, force % len(forces)])
    rows.refuse(
        (columns < 0) | ~system.active[columns], "that force is 0 already, because of a hinge or a zero stiffness"
    )
    rows.refuse_repeats(columns, "the cut")
    return columns


@command(
    "TRANSF [TM] [T0] [X]",
    WORKING,
    "Solve by the transformation method: cuts give the force method, restraints the displacement method, or mix them.",
    keys={
        "CUT": Key("matrix", 'cuts, in rows of "member basic-force" or "0 reaction"'),
        "FIX": Key("matrix", 'restraints, in rows of "node direction"'),
        "CASE": load_cases.CASE,
    },
    details="The unknowns X are the cut forces (the redundants) and then the restrained displacements. TM holds the "
    "gap at each cut and the force in each restraint under unit unknowns, and T0 the same under the current loads. X "
    "= -TM^-1 T0.",
    terms={
        "TRANSF with CUT= works the force (flexibility) method, and REDUND suggests the cuts.": "force method, "
        "flexibility method, method of consistent deformations, compatibility method, compatibility equations, "
        "compatibility, consistent deformation, method of redundants, consistent displacements, canonical equations, "
        "unit force method, flexibility equations, "
        "compatibility conditions",
        "TRANSF with FIX= works the displacement method, by restraining the degrees of "
        "freedom that you name.": "displacement method, equilibrium method, stiffness coefficient, "
        "restrained structure, unit displacement method, deformation method",
        "": "transformation method, mixed method",
    },
    example=f"{SOLVED_BEAM}\nLOADI CUT R=1 C=2\n0 3\nTRANSF TM T0 X CUT=CUT\nPRINT TM T0 X",
)
def transf(call: Call) -> None:
    if not (call.keys["CUT"] or call.keys["FIX"]):
        raise call.command.signature.refusal(
            "TRANSF needs cuts (CUT=), restraints (FIX=) or both.", "REDUND suggests cuts. "
        )
    current.require_suited(call)
    system = current.system(call, needs_stiffness=True)
    structure, loading = system.structure, solutions.factored_loading(call)
    current.require_real(system, loading)
    if not call.database.model.options.keys() & {"CASES", "FACTOR"}:
        solutions.warn_of_other_loads(call, loading)
    if system.stiffness and system.stiffness.sections.is_relative:
        call.say("Only the ratios of the stiffnesses are known, so gaps and displacements are those for E = 1.")
    cuts = fixed = np.zeros(0, dtype=np.intp)
    if call.keys["CUT"]:
        cuts = _cuts(call, call.keys["CUT"], system)
    if call.keys["FIX"]:
        rows, fixed = _directions(call, call.keys["FIX"], "FIX", system)
        rows.refuse_repeats(fixed, "the restraint of node {0} in direction {1}")
    try:
        result = transform(system, loading, cuts, fixed)
    except UnstableError as error:
        error.cause = f"These cuts leave a mechanism, so the transformed structure is unstable: {error.motion}."
        error.advice = "Cut less, or add a restraint that stops the motion. REDUND suggests cuts that leave it stable."
        raise

    forces = along("forces", structure).words(cuts)
    movements, holds = (along(kind, structure).words(fixed) for kind in ("displacements", "equations"))
    conditions = named(*(f"gap at {force}" for force in forces), *(f"hold at {hold}" for hold in holds))
    unknowns, is_mixed = named(*forces, *movements), bool(len(cuts) and len(fixed))
    tm, t0, x = call.names
    note = "\n".join(BLOCKS) if is_mixed else BLOCKS[0 if len(cuts) else 3].partition(": ")[2].capitalize()
    split = len(cuts) if is_mixed else 0
    call.store(
        tm,
        result.matrix + 0.0,
        "transformation matrix",
        rows=conditions,
        columns=unknowns,
        noise=(),
        note=note,
        split=split,
    )
    call.store(
        t0, result.loaded + 0.0, "gaps and holding forces under the loads", rows=conditions, noise=(), split=split
    )
    call.store(x, result.unknowns, "cut forces and fixed displacements", rows=unknowns, noise=(), split=split)
    method = "Mixed" if is_mixed else "Force" if len(cuts) else "Displacement"
    counts = listed(counted(len(part), noun) for part, noun in ((cuts, "cut"), (fixed, "restraint")) if len(part))
    agrees = ", which agrees with the direct solution" if result.error <= WARN_ERROR else ""
    call.say(f"{method} method, with {counts}: {x} = -{tm}^-1 {t0}{agrees}.")
    note_error_estimate(result.error)
