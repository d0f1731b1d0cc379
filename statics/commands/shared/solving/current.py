"""The parts of the current analysis as a command needs them, or a refusal that says what to run first."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from statics.analysis import compatibility
from statics.analysis.current import Analysis, analysis_in
from statics.commands.framework.call import Call
from statics.commands.shared.hints import suggest
from statics.commands.shared.solving import due_steps, solve_options
from statics.database import contents
from statics.database.matrix import Matrix
from statics.errors import StaticsError, listed, size
from statics.mechanics.numerics.arrays import first_true
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import AS_PRINTED, SAME
from statics.mechanics.results.solution import Solution
from statics.mechanics.solving.stability import UnstableError
from statics.mechanics.solving.system import System
from statics.mechanics.structure.family import Family
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.stiffness import Stiffness, as_given, member_stiffness
from statics.mechanics.structure.structure import Structure
from statics.model.families import FAMILY_COMMANDS, STEP_OF, commands_for, property_keys


def analysis(call: Call) -> Analysis:
    """Return the current analysis, which must be of the command's family."""
    if due_steps.may_solve(call):
        due_steps.set_up(call)
    found, noun = analysis_in(call.database), call.command.family
    if found is None:
        first = f"{FAMILY_COMMANDS[noun].equilibrium} A B C" if noun else "GRIDEQ, BEAMEQ, TRUSEQ or FRAMEQ"
        raise StaticsError(f"{call.command.name} needs a structure, and none has been set up.", f"Run {first} first.")
    name = found.equilibrium.name
    require_family(call, found.structure)
    if call.read(name).edited and name not in call.warned:
        call.warned.add(name)
        call.warn(
            f"{name} has been edited, but {call.command.name} works from the structure itself, so the edit has no "
            "effect."
        )
    return found


def require_suited(call: Call, structure: Structure | None = None, dealt_with: tuple[str, ...] = ()) -> None:
    """For an analysis of the structure itself: refuse, or warn of, each feature of the model that it does not take."""
    steps_made = None if structure else analysis(call)
    members = steps_made.members.matrix.link if steps_made and steps_made.members else None
    sections = members.sections if isinstance(members, Stiffness) else None
    features = compatibility.of_structure(structure or analysis(call).structure, sections)
    features |= {key: what for key, what in solve_options.features(call).items() if key not in dealt_with}
    for warning in compatibility.check(call.command.name, features):
        call.warn(warning)


def refuse_at_collapse(found: Solution) -> None:
    if found.stages[0].nonlinear_keys == "COLLAPSE":
        raise StaticsError(
            "The forces at collapse come from equilibrium alone, so they have no deflections.",
            "PLTMOD draws the mechanism, and STEPS= on COLLAPSE gives the deflection on the way to it.",
        )


def true_system(call: Call, may_be_relative: bool = False) -> System:
    """Return the current structure with the real stiffness of real members, for an analysis that looks inside them."""
    found = system(call, needs_stiffness=True)
    assert found.stiffness
    given, structure = found.stiffness, found.structure
    if given.sections.is_relative and not may_be_relative:
        raise needs_real_stiffness(structure.family, "this analysis")
    if any(matrix.edited and matrix.link and matrix.role == "MS" for matrix in call.database.matrices.values()):
        real = member_stiffness(given.sections, given.springs).terms
        apart = Sparse.of(given.terms.operand(structure.is_small) - real.operand(structure.is_small))
        if (np.abs(apart.terms) > AS_PRINTED * real.diagonal()[apart.rows]).any():
            raise StaticsError(
                f"{call.command.name} must look inside the members here, but [k] has been edited into that of no real "
                "ones.",
                f"Run {suggest.members(call.database, structure)} again. V= and JOINT= give tapers and soft joints.",
            )
    return found


def statics(call: Call) -> System:
    """Return the current structure, without its stiffness."""
    return analysis(call).statics


def require_family(call: Call, structure: Structure, what: str = "the current structure") -> None:
    noun = call.command.family
    if noun and noun != structure.family.noun:
        twin = commands_for(structure).by_step[STEP_OF[call.command.name]]
        raise StaticsError(
            f"{call.command.name} is for a {noun}, but {what} is a {structure.kind}.",
            f"Use {twin}, or set up a {noun} with {FAMILY_COMMANDS[noun].equilibrium}.",
        )


def require_same(name: str, made_for: Structure, structure: Structure, redo: str) -> None:
    if not made_for.same_as(structure):
        raise StaticsError(f"{name} is left from another structure.", f"Run {redo} for this one.")


def has_members(matrix: Matrix | None, structure: Structure) -> bool:
    """Tell whether a matrix is this structure's table of members."""
    if not (matrix and isinstance(values := matrix.content, np.ndarray) and values.shape == (structure.members, 3)):
        return False
    values = values[np.argsort(values[:, 0], kind="stable")]
    return bool(np.array_equal(values[:, 1:], structure.ends + 1))


def require_members(call: Call, name: str, structure: Structure) -> None:
    matrix = call.database.get(name, "It should hold the members.")
    if not has_members(matrix, structure):
        commands = commands_for(structure)
        if matrix.shape[1] != 3 or matrix.table not in ("", "B") or matrix.link or name == "E":
            raise call.command.signature.refusal(
                f"{call.command.name} takes the members first, but {name} does not hold them."
            )
        raise StaticsError(
            f"{name} does not hold the members of the {commands.noun} that {commands.equilibrium} last set up.",
            f"If the members have changed, run {suggest.equilibrium(call.database, commands)} again. Usage: "
            f"{call.command.signature.usage}",
        )


def loading(call: Call, system: System) -> Loading:
    """Return the loads that LO stands for. What was typed into it counts as joint loads."""
    structure, commands = system.structure, commands_for(system.structure)
    line = suggest.loads(call.database, commands)
    matrix = call.read(call.database.own("LO"), f"The loads come first: run {line}.")
    made = matrix.link if isinstance(matrix.link, Loading) else None
    if made:
        require_same("LO", made.structure, structure, line)
    if matrix.role == "solved" or matrix.shape != (structure.equations, 1):
        raise StaticsError(
            f"LO no longer holds the {structure.equations} x 1 loads: it was overwritten by {matrix.origin}.",
            f"Run your {commands.loads} line again. To keep LO, work on a copy made with DUP.",
        )
    if made and not matrix.edited:
        return made if made.structure is structure else replace(made, structure=structure)
    if made and made.is_more_than_joint_loads:
        call.say(
            "LO has been edited: the change acts as joint loads, beside any member loads, temperature changes and "
            f"movements from {commands.loads}."
        )
    return (made or Loading.none(structure)).with_load_vector(
        call.array(call.database.own("LO"))[:, 0], system.degree == 0
    )


def loads_of(call: Call, name: str, structure: Structure) -> Loading:
    """Return the loads of a load vector, or of the case that a result belongs to."""
    matrix = call.read(name)
    is_vector = isinstance(matrix.link, Loading) and not matrix.edited
    found: Loading = matrix.link if is_vector else named_solution(call, name).total.loading
    require_same(name, found.structure, structure, "its load and force commands")
    return replace(found, structure=structure)


def stiffness(call: Call, name: str, structure: Structure) -> Stiffness:
    """Return the [k] that a matrix holds, edits and all."""
    commands = commands_for(structure)
    line = suggest.members(call.database, structure, name)
    matrix = call.read(name, f"Run {line} first.")
    made = matrix.link if isinstance(matrix.link, Stiffness) else None
    if made:
        require_same(name, made.structure, structure, line)
    if made and not matrix.edited:
        return made
    if matrix.shape != (structure.unknowns,) * 2:
        raise StaticsError(
            f"{name} is {size(matrix.shape)}, but this {commands.noun}'s [k] is {size((structure.unknowns,) * 2)}.",
            f"Run {line}.",
        )
    given = contents.sparse(matrix.content)
    _require_definite(name, given, structure.is_small)
    result, odd = as_given(structure, given, made)
    if len(on_foundation := np.intersect1d(odd, structure.on_foundation)):
        raise StaticsError(
            f"In {name}, the terms of {structure.named('member', on_foundation)} were typed or edited, and the "
            "pressure of a foundation (BED=) cannot be worked out from those.",
            f"Change the section or the foundation instead, and run {line}.",
        )
    if len(odd):
        call.warn(
            f"In {name}, the terms of {structure.named('member', odd)} are not a multiple of a real member's. They are "
            "used as they are, as if the change were in its connections. So the fixed-end forces of any load on it, "
            "its curve and its strain energy are only those of that model. For a varying section, use V=."
        )
    return result


def _require_definite(name: str, given: Sparse, dense: bool) -> None:
    diagonal = given.diagonal()
    limit = np.sqrt(np.abs(diagonal))
    if (row := first_true(~(diagonal >= 0))) is not None:
        raise StaticsError(
            f"{name}({row + 1},{row + 1}) is a negative or undefined stiffness.", "Correct it with MODIFY."
        )
    skew = Sparse.of(given.operand(dense) - given.T.operand(dense))
    for terms, bound, fault in (
        (skew, SAME, "is not equal to its mirror image"),
        (given, 1 + SAME, "is too large for its diagonal terms"),
    ):
        if (at := first_true(~(np.abs(terms.terms) <= bound * limit[terms.rows] * limit[terms.columns]))) is not None:
            raise StaticsError(
                f"{name}({terms.rows[at] + 1},{terms.columns[at] + 1}) {fault}: a stiffness matrix is symmetric, and "
                "no deformation may have negative energy.",
                f"Change a member's whole block, as in MODIFY {name} R=2,3 C=2,3 BY=2.",
            )


@lru_cache(maxsize=1)
def system_with(structure: Structure, members: Stiffness) -> System:
    """Return the same System for the same parts, so that its factorisation is used again."""
    return System(structure, members)


def prepared(structure: Structure, members: Stiffness) -> System:
    system = system_with(structure, members)
    try:
        system.prepare()
    except UnstableError as error:
        idle = np.flatnonzero((structure.present & ~structure.by_member(members.active)).any(axis=1))
        error.advice = (
            f"Stiffness is zero in {structure.named('member', idle) if len(idle) else 'a spring'}. Give it a value, or "
            "add a support. MECHAN X finds the mechanisms, and PLTMEC X draws them."
        )
        raise
    return system


def system(call: Call, needs_stiffness: bool = False, needs_ka: bool = False) -> System:
    """Return the current structure, ready to solve. A determinate one has a stiffness only if that is known."""
    needs_stiffness |= analysis(call).structure.foundation_moduli is not None
    if due_steps.may_solve(call):
        due_steps.stiffen(call, [call.command.name] if needs_stiffness else [])
    steps_made = analysis(call)
    is_indeterminate = steps_made.statics.degree > 0
    if steps_made.solves_from_assembled(insists=needs_ka):
        return _assembled(call, steps_made)
    if steps_made.members and not (is_indeterminate and needs_ka):
        return prepared(steps_made.structure, stiffness(call, steps_made.members.name, steps_made.structure))
    if not (is_indeterminate or needs_stiffness):
        return steps_made.statics
    why = f"The {steps_made.commands.noun} is indeterminate, so its forces depend on"
    steps = [] if steps_made.members else [suggest.members(call.database, steps_made.structure)]
    steps.append(
        suggest.stiffness(call.database, steps_made.commands, steps_made.members.name if steps_made.members else "MS")
    )
    raise StaticsError(
        f"{why if is_indeterminate else call.command.name + ' needs'} its stiffness, which has not been "
        f"{'assembled' if steps_made.members else 'given'}.",
        f"Run {listed(steps)} first.",
    )


def _assembled(call: Call, steps_made: Analysis) -> System:
    ka = call.read(call.database.own("KA"))
    if steps_made.members and (name := steps_made.members.name) not in dict(ka.sources):
        line = suggest.stiffness(call.database, steps_made.commands, name)
        call.warn(f"KA was not made from {name}, the latest member stiffness. To use that, run {line}.")
    for other, matrix in call.database.matrices.items():
        if matrix.edited and matrix.link is ka.link and matrix.role in ("K", "KA"):
            call.warn(
                f"{other} has been edited, but {call.command.name} solves from [A] and [k], so the edit has no effect."
            )
    return ka.link


def needs_real_stiffness(family: Family, what: str) -> StaticsError:
    return StaticsError(
        f"The effect of {what} depends on the members' real stiffness, and only its ratios are known.",
        f"Give PROPERTY {property_keys(family)}.",
    )


def require_real(system: System, loading: Loading | None = None) -> None:
    """Refuse relative sections for displacements or, given a `loading`, if that has any that are imposed."""
    if system.stiffness and system.stiffness.sections.is_relative:
        if loading is None:
            raise needs_real_stiffness(system.structure.family, "a load on a displacement")
        if system.degree and (loading.initial_strains.any() or loading.movements.any()):
            raise needs_real_stiffness(system.structure.family, "temperature changes, lack of fit or a moving support")


def solution_of(matrix: Matrix) -> Solution | None:
    return matrix.link if isinstance(matrix.link, Solution) and not matrix.edited else None


def named_solution(call: Call, name: str) -> Solution:
    found = solution_of(matrix := call.read(name))
    if matrix.role == "magnitudes":
        raise StaticsError(
            f"{name} holds magnitudes from SPECTR. They have no signs and do not balance, so they are no load case.",
            "SPECTR with MODE= gives one mode's response as a load case.",
        )
    if matrix.role == "time history" and not matrix.edited:
        raise StaticsError(
            f"{name} is a time history, and is not one load case.",
            f"RECALL {name} TIME= makes a load case of any instant, and ENVELOPE ME {name} takes the worst of them "
            "all.",
        )
    if matrix.role == "train" and not matrix.edited:
        raise StaticsError(
            f"{name} holds the effect of moving loads at one place, and is not a load case.",
            f"COMBINE and PEAKS take the envelope from TRAIN's ENV=. For this place alone, use {name}(1,1) and "
            f"{name}(2,1) in SET. A report takes it in SHOW= and PLOT=.",
        )
    if matrix.role == "train envelope" and not matrix.edited:
        raise StaticsError(
            f"{name} is an envelope of moving loads, and is not a load case.",
            "COMBINE, ENVELOPE, PEAKS, PRINT and PLOT take it. A report takes it in SHOW= and PLOT=.",
        )
    if found is None:
        raise StaticsError(
            f"{name} is not the result of a load case, or has been edited since.",
            "Name a matrix made by a force command (such as M from GRDFRC), or by COMBINE or STAGES.",
        )
    return found


def require_displacements(call: Call, found: Solution) -> None:
    refuse_at_collapse(found)
    if not found.has_displacements:
        commands = commands_for(found.structure)
        raise StaticsError(
            f"{call.command.name} needs the members' stiffness here, and the {commands.noun} was solved without it.",
            f"Give PROPERTY {property_keys(found.structure.family)}."
            if call.database.model.is_modelled or found.total.sections
            else f"Run {suggest.members(call.database, found.structure)}, and then "
            f"{suggest.forces(call.database, commands)} again.",
        )
