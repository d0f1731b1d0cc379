"""ANALYSE and REDO: running the textbook's commands that are due."""

from __future__ import annotations

import numpy as np

from statics.commands.core import nested
from statics.commands.core.call import Call
from statics.commands.core.declaration import WORDING
from statics.commands.core.families import BY_WORD, STEP_OF, property_keys
from statics.commands.core.hand import Analysis, Made, analysis_in, case_in, family_in
from statics.commands.core.model import forceline, journal, modeltables, steplines
from statics.commands.core.model.draft import Draft, runs, warn_of_left_out
from statics.commands.core.model.steplines import EQUILIBRIUM, LOADS, MEMBERS
from statics.commands.core.registry import command
from statics.commands.core.samples import PORTAL
from statics.database import contents
from statics.database.matrix import Matrix
from statics.database.redo import lines_for
from statics.display.answers import answers
from statics.errors import StaticsError, listed
from statics.language.lines import first_word, keys_of
from statics.language.signature import Key
from statics.language.units import STRESS
from statics.mechanics.solving.constrained import LockedError
from statics.mechanics.solving.stability import UnstableError, best_support


@command(
    "ANALYSE kind?",
    WORDING,
    "Solve the structure: run the textbook's commands that are due, showing each, and give the main answers.",
    aliases=("ANALYZE",),
    keys={
        "G": Key("number", "for a grid, the shear modulus, so that torsion is G J/a", above=0, measures=STRESS),
        "NU": Key("number", "or Poisson's ratio"),
        "GA": Key("matrix", "a table from SECTION, whose shear areas then give shear strain"),
        **forceline.KEYS,
        "PLAIN": Key("flag", "1 drops the force command's keys that are in force from before", default=False),
    },
    offers={"kind": tuple(BY_WORD)},
    details="The results have the usual names: M, V, N, T, S and R0. A command that you have typed yourself runs again "
    "with your keys. An indeterminate beam with no properties is taken as uniform. Name the kind, as in ANALYSE FRAME, "
    "only for matrices that you have loaded yourself. If a step fails, all are taken back. The keys from ORDER= on "
    "go to the force command, and stay in force until PLAIN=1 or NEW. HELP NONLINEAR tells more of them.",
    example=f"{PORTAL}\nANALYSE\nPRINT M",
)
def analyse(call: Call) -> None:
    if kind := call.names[0].upper():
        if kind not in BY_WORD:
            raise call.command.signature.refusal(f"There is no kind of structure {kind}.")
        call.database.hold(family=BY_WORD[kind].noun)
    if (moduli := call.typed_keys & {"G", "NU"}) and (len(moduli) > 1 or Draft(call.database).words.noun != "grid"):
        raise call.command.signature.refusal(
            "G= or NU=, one of them, serves a grid.", "A space frame takes them on PROPERTY. "
        )
    if call.keys["GA"] and not Draft(call.database).family.bends:
        raise call.command.signature.refusal("The bars of a truss have no shear strain, so it takes no GA=.")
    _renew_tables(call)
    draft = Draft(call.database)
    _require_whole(draft)
    keys = forceline.in_force(call, draft)
    ran = _set_up(call, draft)
    hand = _hand(call)
    _warn_of_unused(call, draft, hand)
    if steplines.tables_of(call.database, draft.words, LOADS) or (hand.loads and not hand.loads.matrix.link):
        is_new = _bring(call, hand.loads, steplines.line_of(call.database, draft.words, LOADS))
        if is_new and "CASES" in keys and "CASES" not in call.typed_keys:
            call.warn(f"CASES={keys['CASES']} is in force, so the loads that were given since are not used.")
        ran |= is_new
    elif "CASES" not in keys:
        if typed := [f"{key}=" for key in forceline.KEYS if key in call.typed_keys]:
            raise StaticsError(f"There are no loads yet for {listed(typed)}.", "FORCE adds them; then give this again.")
        steplines.set_force_keys(call.database, draft.words, keys, draft.names["B"])
        if "IN" in draft.names:
            _stiffen(call, draft, hand, [])
        call.say("There are no loads yet. FORCE adds them; then ANALYSE again.")
        return
    needs = forceline.needs_stiffness(call, keys)
    if "IN" in draft.names or hand.members or hand.statics.degree or call.keys["GA"] or needs:
        ran |= _stiffen(call, draft, hand, needs)
    case, line = case_in(call.database), steplines.with_keys(" ".join([draft.words.forces, *draft.words.results]), keys)
    names = [call.database.find(name) for name in draft.words.results]
    is_solved = case and all(
        each and each.link is case.matrix.link and each.loads and not each.edited and keys_of(each.origin) == keys
        for each in names
    )
    if ran or not (case and is_solved) or call.database.change(*filter(None, names)):
        try:
            nested.run(call, [line])
        except LockedError as error:
            if "AXIAL" not in keys_of(steplines.line_of(call.database, draft.words, MEMBERS)):
                error.advice = "A frame with no AREA is solved in that way. Give PROPERTY AREA=."
            raise
    else:
        call.say("Nothing has changed since it was solved.")
    solved = call.database.get(draft.words.results[0])
    call.say(answers(solved.link, call.units))
    if keys:
        call.say(forceline.reminder(call, keys))
    call.say(f"PLOT draws the results, and PRINT {' '.join(draft.words.results)} gives them all.")


def _renew_tables(call: Call) -> None:
    """Bring the structure's tables up to date with their variables. That may change which tables there are."""
    database = call.database
    tables = [matrix for name in Draft(database).names.values() if (matrix := database.matrices.get(name))]
    typed = database.change(*(table for table in tables if table not in journal.covered(database)))
    if typed and typed.can_be_redone:
        nested.run(call, lines_for(database.matrices, typed))
    if change := database.change(*journal.covered(database)):
        # Variables that follow other variables come first.
        nested.run(call, [line for matrix in change.stale if matrix.role == "variable" for line in matrix.lines])
        journal.rebuild(call)
    if change := database.change(*filter(None, map(database.matrices.get, Draft(database).names.values()))):
        raise StaticsError(
            f"{change.changed} has changed since the structure was given, and its lines cannot be run again.",
            f"Begin with NEW and give them afresh, or put {change.changed} back as it was.",
        )


def _hand(call: Call) -> Analysis:
    hand = analysis_in(call.database)
    assert hand
    return hand


def _require_whole(draft: Draft) -> None:
    for noun, numbers, form in (
        ("node", draft.nodes, " ".join(draft.family.axes.lower())),
        ("member", draft.members, "i j"),
    ):
        if not len(numbers):
            raise StaticsError(f"The {draft.words.noun} has no {noun}s yet.", f"Add them with {noun.upper()} 1 {form}.")
        last = len(draft.rows("A")) if noun == "node" else numbers[-1]
        if len(gaps := np.setdiff1d(np.arange(1, last + 1), numbers)):
            raise StaticsError(
                f"There is a gap in the numbering: {noun}{'s' * (len(gaps) > 1)} {runs(gaps)} "
                f"{'are' if len(gaps) > 1 else 'is'} missing, though {noun} {last} is there.",
                f"Add it with {noun.upper()} {gaps[0]} {form}, or close the gap with REMOVE {noun.upper()} {gaps[0]}.",
            )
    if not (len(draft.rows("C")) or len(draft.rows("BED"))):
        raise StaticsError(
            f"The {draft.words.noun} has no supports, so it is unstable.", "Add them, as in SUPPORT 1 PIN."
        )


def _set_up(call: Call, draft: Draft) -> bool:
    hand = analysis_in(call.database)
    made = hand.equilibrium if hand and hand.words is draft.words else None
    try:
        return _bring(call, made, steplines.line_of(call.database, draft.words, EQUILIBRIUM))
    except UnstableError as error:
        node, direction = best_support(error.structure, error.modes[:, 0])
        held = {direction, *error.structure.supports[error.structure.supports[:, 0] == node, 1].tolist()}
        words = " ".join(error.structure.family.directions[each].upper() for each in sorted(held))
        error.advice = error.advice.replace(f'the row "{node + 1} {direction + 1}"', f"with SUPPORT {node + 1} {words}")
        raise


def _bring(call: Call, made: Made | None, line: str) -> bool:
    """Run a step, and whatever its tables need first, unless what it made is up to date. Tell whether it ran."""
    database = call.database
    change = database.change(made.matrix) if made else None
    is_own = made and made.matrix.lines[:1] == (line,)
    if made and is_own and not change:
        return False
    nested.run(call, list(made.matrix.lines) if made and is_own else [line])
    return True


def _stiffen(call: Call, draft: Draft, hand: Analysis, needs: list[str]) -> bool:
    """`needs` holds the force command's keys that need a stiffness."""
    database, words, degree = call.database, draft.words, hand.statics.degree
    if "IN" not in draft.names and not hand.members:
        needs = needs + ["a prestress"] * ("PRE" in draft.names)
        # For one-way members and supports the ratios are enough, as the next refusal says.
        if needs and words.noun != "beam" and not (degree and set(needs) <= {"TENSION=", "COMPRESSION=", "LIFT="}):
            raise StaticsError(
                f"With {listed(needs)}, the {words.noun} cannot be solved without its members' stiffness.",
                f"Give PROPERTY {property_keys(draft.family)}.",
            )
        if words.noun != "beam":
            names = [name.upper() for name in draft.family.properties]
            least = " ".join(f"{name}=1" for name in names if name not in ("G", "E", "AREA" * draft.family.bends))
            raise StaticsError(
                f"The {words.noun} is indeterminate to degree {degree}, so its forces depend on its members' "
                "stiffness.",
                f"Give PROPERTY {' '.join(f'{name}=' for name in names)}. If all members are alike and you want only "
                f"the forces, PROPERTY {least} will do.",
            )
        draft.write(call, "IN", np.full((1, len(draft.family.properties)), np.nan))
    line = steplines.line_of(database, words, MEMBERS)
    for key in sorted(call.typed_keys & {"G", "NU", "GA"}):
        earlier = ("GA=",) if key == "GA" else ("G=", "NU=")
        line = " ".join([*(word for word in line.split() if not word.startswith(earlier)), f"{key}={call.keys[key]}"])
    ran = _bring(call, hand.members, line)
    hand = _hand(call)
    assert hand.members
    if degree:
        is_from_these = hand.assembled and hand.members.name in dict(hand.assembled.matrix.sources)
        own = hand.assembled.matrix.origin if hand.assembled and is_from_these else ""
        ran |= _bring(call, hand.assembled if own else None, own or f"{words.stiffness} EQ {hand.members.name} K")
    return ran


def _warn_of_unused(call: Call, draft: Draft, hand: Analysis) -> None:
    """A table that no line names would be left out of the answer in silence."""
    database, counts = call.database, (hand.structure.nodes, hand.structure.members)
    for step in (EQUILIBRIUM, LOADS, MEMBERS):
        warn_of_left_out(call, draft.words, step)
    later = {name for name, key in modeltables.recognised(database).items() if key in modeltables.LIMITS_AND_MASSES}
    for name in modeltables.unknown(database, {*draft.names.values(), call.keys["GA"], *keys_of(call.origin).values()}):
        matrix = database.get(name)
        is_typed = first_word(matrix.origin) in ("LOADR", "LOADI", "LOAD", "ZERO") and not matrix.meaning
        if not is_typed or name in later:
            continue
        # Member 0, or a table of how members are built, is too easily matched by chance: the name must suit as well.
        values = contents.dense(matrix.content)
        named = [key for key in ("H", *steplines.AS_BUILT, *steplines.NONLINEAR) if name.startswith(key)]
        likely = [*named, *(key for key in "EFWPHTK" if key != "H" or values[:, 0].all())]
        if kinds := [key for key in likely if modeltables.fits(key, values, *counts)]:
            key = name[0] if name[0] in kinds else kinds[0]
            step = steplines.STEP_OF_TABLE[key]
            line = steplines.line_of(
                database, draft.words, step, steplines.tables_of(database, draft.words, step) | {key: name}
            )
            call.warn(f"ANALYSE does not use {name}. If it holds the {steplines.MEANINGS[key]}, run {line} first.")


@command(
    "REDO X?...",
    WORDING,
    "Run again, in order and just as they were typed, the commands whose results are out of date.",
    keys={"MODEL": Key("flag", "1 only builds a structure in words again, from its lines", default=False)},
    details="Name matrices to bring only those up to date. If a line fails, all are taken back. What DUP or SET has "
    "copied from a result is kept as it is.",
    example=f"{PORTAL}\nANALYSE\nPEAKS PK\nNODE 3 8 4\nNODE 4 8 0\nREDO\nPRINT PK",
)
def redo(call: Call) -> None:
    database = call.database
    if call.keys["MODEL"]:
        return journal.rebuild(call)
    before = database.matrices
    asked = database.change(*map(database.get, call.names or before))
    if asked and any(matrix in asked.stale for matrix in journal.covered(database)):
        _renew_tables(call)
    wanted = {database.resolve(name): database.get(name) for name in call.names} or dict(database.matrices)
    changes = {name: change for name, matrix in wanted.items() if (change := database.change(matrix))}
    lost = [
        name
        for name, change in changes.items()
        if not change.can_be_redone or _is_of_another_family(call, change.stale)
    ]
    case = case_in(database)
    if change := database.change(*(wanted[name] for name in changes if name not in lost)):
        try:
            nested.run(call, lines_for(database.matrices, change))
            _take_up_again(call, case)
        except StaticsError as error:
            error.advice += " REDO has changed nothing. If that line is not wanted any more, DELETE what it made."
            raise
    elif not lost and database.matrices is before:
        call.say("Nothing is out of date.")
    if lost:
        (call.warn if call.names else call.say)(
            f"Left out of date: {listed(lost)}. The lines that made {'them' if len(lost) > 1 else 'it'} were for "
            "another structure, or would now make something else."
        )


def _is_of_another_family(call: Call, stale: tuple[Matrix, ...]) -> bool:
    words = family_in(call.database)
    commands = {first_word(matrix.origin) for matrix in stale} & STEP_OF.keys()
    return bool(words and commands - set(words.commands.values()))


def _take_up_again(call: Call, case: Made | None) -> None:
    """Leave the same case in hand as before, with its own loads in LO and its own displacements in R0."""
    database = call.database
    now = database.matrices.get(case.name) if case else None
    if now is None or now.role == "magnitudes" or (database.hand.case and database.hand.case.link is now.link):
        return
    if now.loads and now.lines and "LO" not in dict(now.sources):
        nested.run(call, [*now.loads.lines, *now.lines])
    else:
        database.hold(case=now)
