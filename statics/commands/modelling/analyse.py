"""ANALYSE and REDO: running the textbook's commands that are due."""

from __future__ import annotations

from statics.analysis import compatibility
from statics.analysis.current import Made, case_in, make_current
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.out_of_date import outlived_warning
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PORTAL
from statics.commands.shared.editing import journal
from statics.commands.shared.editing.unused_tables import warn_of_unused
from statics.commands.shared.solving import current, due_steps, load_cases, one_step, solutions, solve_options
from statics.database.matrix import Matrix
from statics.database.redo import lines_for
from statics.display.answers import answers, balance, determinacy
from statics.display.cases import side_by_side
from statics.errors import StaticsError, listed, plural
from statics.language.signature import Key
from statics.language.units import STRESS
from statics.model import cases, steps
from statics.model.families import BY_WORD, STEP_OF, property_keys
from statics.model.model import Model, family_in
from statics.model.tables import MEMBERS

# The cases are set side by side for up to this many members in all. A pattern on so many members costs as much as a
# case.
MOST_COMPARED, MEMBERS_A_PATTERN = 20_000, 10


@command(
    "ANALYSE kind?",
    MODELLING,
    "Solve the structure: run the textbook's commands that are due, showing each, and give the main answers.",
    aliases=("ANALYZE",),
    keys={
        "G": Key("number", "for a grid, the shear modulus, so that torsion is G J/a", above=0, measures=STRESS),
        "NU": Key("number", "or Poisson's ratio"),
        "GA": Key("matrix", "a table from SECTION, whose shear areas then give shear deformation"),
        **solve_options.KEYS,
        "PLAIN": Key("flag", "1 drops the force command's keys that are in force from before", default=False),
        "DETAIL": Key("flag", "1 runs every step again, and says what each one makes", default=False),
        "UPTO": Key("whole", f"stop after this step: {one_step.CHOICES}", least=1, most=len(one_step.STEPS)),
    },
    offers={"kind": tuple(BY_WORD)},
    details="The results have the usual names: M, V, N, T, S and R0. Other commands that need a solution, such as "
    "PEAKS, solve the model first by themselves. ANALYSE solves every CASE and COMBO, and those names "
    "then hold the current one. A command that you have typed yourself runs again "
    "with your keys. An indeterminate beam with no properties is taken as uniform. Name the kind, as in ANALYSE FRAME, "
    "only for matrices that you have loaded yourself. If a step fails, all are taken back. The keys from ORDER= on "
    "go to the force command, and stay in force until PLAIN=1 or NEW. HELP NONLINEAR tells more of them.",
    terms={
        "ANALYSE solves the structure by the stiffness method, and shows each step.": "stiffness method, "
        "linear analysis, first-order analysis, matrix structural analysis, matrix method, static analysis, "
        "elastic analysis, structural analysis, analysis, run, calculate, solve the structure, solve a beam, "
        "solve a frame, solve a truss, results, solution, indeterminate structure, matrix stiffness method",
        "ANALYSE UPTO=1 stops once [A] is made, and so on to 5.": "one step at a time, five steps",
        "ANALYSE gives the reactions, and PRINT S shows them again.": "support reaction, reaction, reaction force, "
        "horizontal thrust, thrust, fixing moment, support force, base reaction",
        "ANALYSE leaves the internal forces at the members' ends in M, V, N and T, for PRINT.": "internal forces, "
        "member forces, member end forces, end moments, bar forces, stress resultants, internal actions, "
        "truss forces, support moment, end shears",
        "ANALYSE reports the degree of static indeterminacy, and refuses a structure "
        "that is unstable.": "degree of indeterminacy, static indeterminacy, determinacy, indeterminacy, "
        "statically determinate, statically indeterminate, degree of redundancy, overdeterminate, perfect frame, "
        "redundant frame, counting rule, number of unknowns, counting members "
        "and reactions, redundancy, hyperstatic, isostatic, "
        "DSI, degree of static indeterminacy, Maxwell's counting rule, determinate, indeterminate, external "
        "indeterminacy, "
        "internal indeterminacy",
        "ANALYSE ORDER=2 finds equilibrium on the deflected shape (P-delta). HELP NONLINEAR tells "
        "more.": "second-order analysis, P-delta, "
        "second-order effects, geometric nonlinearity, beam-column, P-delta "
        "effect, bowing, moment magnification, "
        "moment amplification, "
        "amplification factor, second order, geometrically nonlinear, stability functions, secondary moment, "
        "P-small-delta, secant formula",
        "ANALYSE ORDER=2 SWAY=1/200 adds a sway imperfection, and BOW= names a table of "
        "bow imperfections.": "imperfection, sway imperfection, bow imperfection, initial imperfection, "
        "out-of-plumb, out-of-straightness, initial crookedness, geometric imperfection, initial bow, initial sway, "
        "lack of verticality, equivalent horizontal force, imperfect column",
        "ANALYSE ORDER=3 CURVE=PATH follows a truss through large displacements; "
        "then PLTXY PATH.": "large displacements, snap-through, large deflection, limit point, equilibrium path, "
        "load-deflection curve, load-displacement curve, cable net, large deformation, von Mises truss, "
        "Newton-Raphson, finite displacement",
    },
    example=f"{PORTAL}\nANALYSE\nPRINT M",
)
def analyse(call: Call) -> None:
    if kind := call.names[0].upper():
        if kind not in BY_WORD:
            raise call.command.signature.refusal(f"There is no kind of structure {kind}.")
        call.database.revise(family=BY_WORD[kind].noun)
    model = Model(call.database)
    model.take_up()
    if model.record.cable:
        from statics.commands.shared.solving.cables import analyse_cable

        if call.keys["UPTO"]:
            raise call.command.signature.refusal("A cable is solved by statics alone, and has no steps for UPTO=.")
        return analyse_cable(call)
    _take_stiffness_keys(call, model)
    due_steps.renew_tables(call)
    solve_options.take_keys(call, model)
    structure = current.statics(call).structure
    warn_of_unused(call, model, structure)
    if call.keys["UPTO"] and call.keys["UPTO"] < len(one_step.STEPS):
        return one_step.up_to(call, call.keys["UPTO"])
    if not (_solve_cases(call, model) if model.record.has_named_cases else solutions.solve(call)):
        if typed := [f"{key}=" for key in solve_options.KEYS if key in call.typed_keys]:
            raise StaticsError(f"There are no loads yet for {listed(typed)}.", "FORCE adds them; then give this again.")
        due_steps.stiffen(call, [] if model.has_stiffness else None, assembles=True)
        call.say(f"There are no loads yet. {due_steps.way_to_loads(call)} Then ANALYSE again.")
        return
    if not call.steps_run:
        call.say("Nothing has changed since it was solved.")
    _answer(call, model)
    if model.record.has_named_cases:
        over = "combinations" if model.record.combinations else "cases"
        call.say(f"RECALL CASE= turns to another case, and ENVELOPE X gives the envelope of the {over}.")


def _answer(call: Call, model: Model) -> None:
    database = call.database
    solution, names = database.get(model.result_names[0]).link, model.result_names
    if call.workspace.console.speaks:
        if not call.keys["DETAIL"]:
            call.say(determinacy(current.statics(call)))
        call.say(answers(solution, call.units))
        if not call.keys["DETAIL"]:
            call.say(balance(solution, call.units))
    if keys := steps.force_keys(model):
        call.say(solve_options.reminder(call, keys))
    if taken := [
        name
        for name in (*model.commands.results, "R0", "K", "MS", "EQ", "AE", "LO", "KA")
        if database.array_name(name) != name
    ]:
        own = listed(f"{name} in {database.own(name)}" for name in taken)
        call.say(f"Your variables keep their names, so the model keeps its own {own}.")
    stiffness = (
        "" if solution.has_displacements else f" For displacements, give PROPERTY {property_keys(model.family)}."
    )
    call.say(f"PLOT draws the results, and PRINT {' '.join(names)} gives them all.{stiffness}")


def _take_stiffness_keys(call: Call, model: Model) -> None:
    moduli, refusal = call.typed_keys & {"G", "NU"}, call.command.signature.refusal
    if moduli and (len(moduli) > 1 or model.commands.noun != "grid"):
        raise refusal("G= or NU=, one of them, serves a grid.", "A space frame takes them on PROPERTY. ")
    if moduli:
        others = {key: text for key, text in steps.options_of(model, MEMBERS).items() if key not in ("G", "NU")}
        steps.set_options(model, MEMBERS, others | {key: str(call.keys[key]) for key in moduli})
    if name := call.keys["GA"]:
        if not model.family.bends:
            raise refusal("The bars of a truss have no shear deformation, so it takes no GA=.")
        call.database.get(name)
        model.name_tables({"GA": name})


def _solve_cases(call: Call, model: Model) -> bool:
    """Solve every case and combination, and recall the current one. Tell whether there are any loads."""
    record = model.record
    own, sums = [case.name for case in cases.loaded_cases(record)], [each.name for each in record.combinations]
    if not any(case.has_loads for case in record.cases):
        return False
    if load_cases.is_linear(call):
        names = [*own, *sums]
        load_cases.solutions(call, own)
        added = f" {listed(sums)} {'is a sum' if len(sums) == 1 else 'are sums'} of those." if sums else ""
        call.say(f"{{S}} = [b]{{R}}, with the same [b] each time, solves case{plural(len(own))} {listed(own)}.{added}")
    else:
        names = sums or own
        for name in (name for name in names if cases.is_patterned(record, name)):
            compatibility.check("PATTERN=1", compatibility.of_solution(load_cases.solutions(call, [name])[0]))
        load_cases.solutions(call, names)
        if record.current_case not in names:
            # Wind with no weight, say, may have no solution at all, so a case alone is solved only on request.
            model.revise(current_case=names[-1])
    patterned = sum(len(cases.terms_of(record, name)) for name in names if cases.is_patterned(record, name))
    members = len(model.members)
    if members * (len(names) + patterned * members / MEMBERS_A_PATTERN) <= MOST_COMPARED:
        call.table(side_by_side(load_cases.envelope(call, names, ""), call.units))
    if not load_cases.is_current(call, model.record.current_case):
        nested.run_steps(call, [line := f"RECALL CASE={model.record.current_case}"])
        call.steps_run.add(line)
    return True


@command(
    "REDO X?...",
    MODELLING,
    "Run again, in order and just as they were typed, the commands whose results are out of date.",
    keys={"MODEL": Key("flag", "1 only builds the model again, from its lines", default=False)},
    details="Name matrices to bring only those up to date. If a line fails, all are taken back. What DUP or SET has "
    "copied from a result is kept as it is.",
    terms={"": "recalculate, out of date, update results, rerun, reanalyse, refresh, stale"},
    example=f"{PORTAL}\nANALYSE\nPEAKS PK\nNODE 3 8 4\nNODE 4 8 0\nREDO\nPRINT PK",
)
def redo(call: Call) -> None:
    database = call.database
    if call.keys["MODEL"]:
        return journal.rebuild(call)
    before = database.matrices
    asked = database.change(*map(database.get, call.names or before))
    has_haunch = database.model.is_modelled and any(each.haunch for each in database.model.assignments)
    if asked and (has_haunch or any(matrix in asked.stale for matrix in journal.covered(database))):
        due_steps.renew_tables(call)
    wanted = {database.resolve(name): database.get(name) for name in call.names} or dict(database.matrices)
    changes = {name: change for name, matrix in wanted.items() if (change := database.change(matrix))}
    if changes and database.model.is_modelled and not Model(database).is_supported:
        return call.warn(f"The structure has no supports, so these are left out of date: {listed(changes)}.")
    lost = [
        name
        for name, change in changes.items()
        if not change.can_be_redone or _is_of_another_family(call, change.stale)
    ]
    case, current_case = case_in(database), database.model.current_case
    if change := database.change(*(wanted[name] for name in changes if name not in lost)):
        try:
            nested.run(call, lines_for(database.matrices, change))
            _take_up_again(call, case, current_case)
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
    if database.model.is_modelled and not call.names:
        copies = {name: database.outlived(matrix) for name, matrix in database.matrices.items() if name not in lost}
        if copies := {name: changed for name, changed in copies.items() if changed}:
            call.warn(outlived_warning(copies))


def _is_of_another_family(call: Call, stale: tuple[Matrix, ...]) -> bool:
    own = family_in(call.database)
    used = {matrix.command for matrix in stale} & STEP_OF.keys()
    return bool(own and used - set(own.by_step.values()))


def _take_up_again(call: Call, case: Made | None, current_case: str) -> None:
    """Leave the same case current as before, with its own loads in LO and its own displacements in R0."""
    database = call.database
    if database.model.current_case != current_case:
        nested.run(call, [f"RECALL CASE={current_case}"])
    now = database.matrices.get(case.name) if case else None
    if now is None or now.role == "magnitudes" or (database.current.case and database.current.case.link is now.link):
        return
    if now.loads and now.lines and database.own("LO") not in dict(now.sources):
        nested.run(call, [*now.loads.lines, *now.lines])
    else:
        make_current(database, now)
