"""REPORT."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from statics import files
from statics.analysis.current import analysis_in, case_in
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import WORKING
from statics.commands.framework.registry import command
from statics.commands.shared.hints.suggest import is_geometry_meant
from statics.commands.shared.pictures import default_style, magnitudes_in, require_drawable
from statics.commands.shared.solving import current, due_steps, load_cases, solutions
from statics.commands.shared.solving.envelopes import of_cases
from statics.commands.shared.solving.results import MEANINGS, view
from statics.database.matrix import Matrix
from statics.display.plots.style import Style
from statics.display.report.subject import DIAGRAMS, PARTS, Case, Deck, Item, StructureData, Subject, structure_of
from statics.errors import StaticsError, did_you_mean, listed
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution
from statics.model.cases import is_patterned, loaded_cases, require
from statics.model.families import SOLVED_FRAME, commands_for
from statics.model.model import Model, family_in
from statics.model.sections import MemberSections

# Each case or picture takes about a page, and more than this is no longer a report.
MOST = 50
# A picture is printed at little more than half its size, so its lettering is made larger: most of all where
# a plane frame or truss has few members, which leave room for it.
LETTERING, ROOMY_LETTERING, FEW = 1.3, 1.8, 6


@command(
    "REPORT",
    WORKING,
    "Write an analysis as one web page, ready to print and hand in.",
    keys={
        "F": Key(
            "file",
            "the page, ending in .html; or .pdf, which is printed through Chrome, Edge or Chromium",
            required=True,
        ),
        "TITLE": Key("text", "its heading"),
        "BY": Key("text", "your name"),
        "CASE": Key("text", "the load cases and combinations (default: all, and their envelope)", (1, MOST)),
        "OF": Key("matrix", "or an earlier result of each load case, or an envelope", (1, MOST)),
        "SHOW": Key("matrix", "any matrices, to print as tables", (1, MOST)),
        "PLOT": Key("matrix", f"diagrams ({', '.join(DIAGRAMS)}), and matrices that have a picture", (1, MOST)),
        "OMIT": Key("choice", "the parts to leave out", (1, len(PARTS)), choices=PARTS),
    },
    details="The answers come first. Then come the structure, the loads, the diagrams with their tables, the "
    "equations, the equilibrium check, and a deck of just the lines that make the results. Big matrices are folded "
    "away, and printed only if SHOW= names them. PLOT= takes influence lines and surfaces, trains and their envelopes, "
    "stresses, mechanisms and modes; if it names diagrams, the others are left out. The page needs no other file.",
    terms={
        "REPORT F=hw.html writes the analysis as a web page, to print and hand "
        "in.": "calculation sheet, PDF report, hand in, "
        "write-up, HTML, printout, lab report, homework, coursework, assignment",
    },
    example=f'{SOLVED_FRAME}\nREPORT F=portal.html TITLE="Portal frame"\n'
    "REPORT F=short.html PLOT=MOMENT SHOW=K OMIT=CHECK,DECK",
)
def report(call: Call) -> None:
    from statics.commands.shared import clean_deck
    from statics.display.report import pdf
    from statics.display.report.page import ReportPage

    path, database = call.output_path(call.keys["F"], (".html", ".htm", ".pdf")), call.database
    if is_pdf := path.suffix.lower() == ".pdf":
        pdf.require_browser(path)
    cases, omitted = _cases(call), frozenset(call.keys["OMIT"] or ())
    model = StructureData.of(cases[0].first) if cases else clean_deck.model_in(database)
    model = model and model._replace(properties=_properties(call, model))
    diagrams, names = _plots(call, cases)
    if diagrams and "DIAGRAMS" in omitted:
        raise StaticsError("PLOT= names a diagram, but OMIT= leaves the diagrams out.", "Take one of them away.")
    shown, plotted = (
        [_item(call, name, model) for name in dict.fromkeys(map(database.resolve, each))]
        for each in (call.keys["SHOW"] or (), names)
    )
    if omitted == set(PARTS) and not (shown or plotted):
        raise StaticsError("OMIT= leaves nothing to report.", "Keep a part, or add SHOW= or PLOT=.")
    made = [*(call.keys["OF"] or ()), *(item.name for item in (*shown, *plotted))]
    is_of_model = bool(cases) and (cases[0].has_names and not call.keys["OF"])
    wanted = clean_deck.Wanted(made, bool(cases) and not (call.keys["OF"] or is_of_model), not cases, is_of_model)
    deck = Deck([], "") if "DECK" in omitted else clean_deck.clean_deck(call.workspace, wanted)
    working = _working(call, model, cases) if model else {}
    cautions = _cautions(call, cases, [*shown, *plotted])
    subject = Subject(model, cases, working, shown, plotted, diagrams, omitted, cautions, deck)
    title = call.keys["TITLE"] or (f"Analysis of a {model.structure.kind}" if model else "Report")
    with np.errstate(all="ignore"):
        page = ReportPage(subject, _style(call, model), call.workspace.console.draws).html(title, call.keys["BY"] or "")
    pdf.write(page, path) if is_pdf else files.write_text(path, page)
    if deck.remark == clean_deck.UNCONFIRMED:
        call.warn("The report's deck stopped or gave other results when it was run again. OMIT=DECK leaves it out.")
    call.say(f"The report is in {path}." + " Open it in a browser to read or print it." * (not is_pdf))


def _properties(call: Call, data: StructureData) -> Floats | None:
    """Return each member's row of IN, if the model's sections are those that these results were solved with."""
    structure, family = data.structure, data.structure.family
    if not data.sections or data.sections.taper or family_in(call.database) is not commands_for(structure):
        return None
    with suppress(StaticsError, ValueError):
        found = MemberSections.of(Model(call.database), structure.members)
        values = np.column_stack([found.by_member(name)[1 : structure.members + 1] for name in family.properties])
        own = [place for place, action in enumerate(family.actions) if action.name != "torsion"]
        made = values[:, [family.properties.index(family.actions[place].section) for place in own]] * np.nan_to_num(
            values[:, -1:], nan=1.0
        )
        if np.allclose(
            np.where(np.isnan(made), data.sections.rigidity[:, own], made),
            data.sections.rigidity[:, own],
            rtol=SAME,
            atol=0,
        ):
            return values
    return None


def _style(call: Call, model: StructureData | None) -> Style:
    style, is_meant = default_style(call.database), model and is_geometry_meant(call.database, model.structure)
    is_roomy = model and model.structure.members <= FEW and model.structure.family.axes == "XY"
    size = max(style.text_size, ROOMY_LETTERING if is_roomy else LETTERING)
    return style._replace(marks_faults=not is_meant, text_size=size)


def _changed(call: Call, *matrices: Matrix) -> str:
    change = call.database.change(*matrices)
    if change or not call.database.model.is_modelled:
        return change.changed if change else ""
    return next(filter(None, map(call.database.outlived, matrices)), "")


def _of_the_model(call: Call) -> list[Case]:
    """Return the model's own load cases and combinations, and last their envelope."""
    record = call.database.model
    own, sums = (
        [case.name for case in loaded_cases(record) if case.has_loads],
        [each.name for each in record.combinations],
    )
    if call.keys["CASE"]:
        names = list(dict.fromkeys(require(record, name) for name in call.keys["CASE"]))
    else:
        solutions.bring_up_to_date(call)
        # Where superposition does not hold, a case by itself is no part of any answer.
        names = [*own, *sums] if load_cases.is_linear(call) else sums or own
    if len(names) > MOST:
        raise StaticsError(
            f"The model has {len(names)} load cases and combinations, and a report takes {MOST}.",
            "Name some with CASE=. Or make an ENVELOPE X of them all, and report OF=X.",
        )
    cases = []
    for name, solution in zip(names, load_cases.solutions(call, names)):
        results = {role: _result(role, solution) for role in _roles((solution,))}
        title = solution.title or f"case {name}"
        cases.append(Case(name, f"{title[0].upper()}{title[1:]}", {name: solution}, False, results, has_names=True))
    # Cases that are parts of a combination are no alternatives to it.
    rivals = [name for name in names if name in sums] or names
    if len(rivals) > 1 or (rivals and is_patterned(record, rivals[0])):
        envelope = load_cases.envelope(call, rivals, "")
        title = f"Envelope of {listed(rivals)}" + (", under the worst pattern" if envelope.is_patterned else "")
        cases.append(_of_envelope("the envelope", title, envelope, rivals))
    return cases


def _roles(found: Sequence[Solution]) -> list[str]:
    results = commands_for(found[0].structure).results
    return [*results, "R0"] if all(each.has_displacements for each in found) else list(results)


def _of_envelope(name: str, title: str, envelope: Envelope, names: Sequence[str]) -> Case:
    results = {role: _envelope(replace(envelope, quantity=role)) for role in _roles(envelope.solutions)}
    cases = dict(zip(names, envelope.solutions))
    return Case(name, title, cases, True, results, patterns=envelope.patterns, has_names=bool(envelope.names))


def _cases(call: Call) -> list[Case]:
    record = call.database.model
    if call.keys["CASE"] and call.keys["OF"]:
        raise call.command.signature.refusal("CASE= and OF= both say which cases to report, so give only one of them.")
    is_solved = call.database.current.case or not (call.keys["SHOW"] or call.keys["PLOT"])
    has_cases = record.has_named_cases and any(case.has_loads for case in record.cases)
    if call.keys["CASE"] or (has_cases and not call.keys["OF"] and due_steps.may_solve(call)):
        return _of_the_model(call)
    if is_solved and not call.keys["OF"]:
        solutions.bring_up_to_date(call)
    is_current, given = case_in(call.database), dict[str, Matrix]()
    for name in map(call.database.resolve, call.keys["OF"] or ()):
        matrix = call.read(name)
        if matrix.edited or not isinstance(matrix.link, Envelope):
            current.named_solution(call, name)
        if not any(matrix.link is other.link for other in given.values()):
            given[name] = matrix
    if not given and (is_current or not (call.keys["SHOW"] or call.keys["PLOT"])):
        if not is_current and magnitudes_in(call.database):
            raise StaticsError(
                "SPECTR's results are magnitudes, and no load case, so name those that are to be reported.",
                "Use SHOW= and PLOT=, as in SHOW=W,S,R0 PLOT=W,MOMENT.",
            )
        solutions.solution(call)
        assert is_current
        given[is_current.name or "current"] = is_current.matrix
    names = {matrix.link: name for name, matrix in given.items()}
    cases = [_case(call, name, matrix, names) for name, matrix in given.items()]
    for case in cases:
        if not case.first.structure.same_as(cases[0].first.structure):
            raise StaticsError(
                f"{cases[0].name} and {case.name} are results of different structures.", "Write a report for each."
            )
    return cases


def _case(call: Call, name: str, matrix: Matrix, names: dict[object, str]) -> Case:
    """`names` holds what each solution is called on the page, and gains those that an envelope brings in."""
    link = matrix.link
    # What is left of the meaning is a sum's formula, or the title that LABEL gave.
    about = matrix.meaning.removeprefix(MEANINGS.get(matrix.role, "")).removeprefix(": ") or matrix.case
    title = f"{name}: {about}" if about else name
    if isinstance(link, Envelope):
        for number, solution in enumerate(link.solutions, 1):
            held = {m.role: other for other, m in call.database.matrices.items() if current.solution_of(m) is solution}
            names.setdefault(
                solution, link.names[number - 1] if link.names else held.get(link.quantity, f"{number} of {name}")
            )
        own = [names[each] for each in link.solutions]
        # Two of its cases may have one name, and each must keep its place beside its pattern.
        own = [each if own.index(each) == place else f"{each} ({place + 1})" for place, each in enumerate(own)]
        return _of_envelope(name, title, link, own)._replace(changed=_changed(call, matrix))
    line = matrix.origin if matrix.command == commands_for(link.structure).forces else ""
    results = {role: _result(role, link) for role in _roles((link,))}
    return Case(name, f"Case {title}", {names[link]: link}, False, results, _changed(call, matrix), line)


def _result(role: str, solution: Solution) -> Matrix:
    values, fields = view(solution, role)
    return Matrix(values, MEANINGS[role], **fields)


def _envelope(envelope: Envelope) -> Matrix:
    values, fields = of_cases(envelope)
    return Matrix(values, MEANINGS[envelope.quantity], **fields)


def _plots(call: Call, cases: list[Case]) -> tuple[list[str], list[str]]:
    """Return the diagrams that PLOT= names, as roles, and its other matrices."""
    from statics.display.report.figures import has_picture

    roles, names = [], []
    for name in call.keys["PLOT"] or ():
        if not cases and DIAGRAMS.get(name) in magnitudes_in(call.database) and not call.database.find(name):
            name = DIAGRAMS[name]
        matrix = call.database.find(name)
        if matrix and matrix.role == "magnitudes":
            require_drawable(name, matrix, matrix.link.quantity)
        if matrix and has_picture(matrix):
            if matrix.role in DIAGRAMS.values() and any(matrix.link is case.subject("") for case in cases):
                roles.append(matrix.role)
            else:
                names.append(name)
        elif name in DIAGRAMS or (name in DIAGRAMS.values() and not matrix):
            roles.append(DIAGRAMS.get(name, name))
            _require_diagram(call, name, roles[-1], cases)
        elif matrix:
            raise StaticsError(
                f"{name} has no picture{', since it has been edited' if matrix.edited else ''}.",
                f"SHOW={name} prints it. PLOT= takes results, influence lines and surfaces, trains, stresses, "
                "mechanisms and modes.",
            )
        else:
            raise StaticsError(
                f"There is no diagram or matrix {name}.",
                did_you_mean(name, [*DIAGRAMS, *call.database.names]) + f"The diagrams are {listed(DIAGRAMS)}.",
            )
    return list(dict.fromkeys(roles)), names


def _require_diagram(call: Call, name: str, role: str, cases: list[Case]) -> None:
    if not cases:
        solutions.solution(call)
        raise StaticsError(f"The {name} diagram needs a load case, and none is current.", "Name one with OF=.")
    first = cases[0].first
    plain = [case for case in cases if not case.is_envelope]
    if role == "R0" and not plain:
        raise StaticsError("An envelope has no deflected shape.", "Add its cases to OF=.")
    if role == "R0":
        for case in plain:
            current.require_displacements(call, case.first)
    elif role not in cases[0].results:
        has = listed([word for word, each in DIAGRAMS.items() if each in cases[0].results], last="or")
        raise StaticsError(f"A {first.structure.kind} has no {name} diagram.", f"Use PLOT={has}.")


def _item(call: Call, name: str, model: StructureData | None) -> Item:
    matrix = call.read(name)
    own = structure_of(matrix)
    is_other = own and model and not own.same_as(model.structure)
    return Item(name, matrix, _changed(call, matrix), "It belongs to another structure." if is_other else "")


def _cautions(call: Call, cases: list[Case], items: list[Item]) -> list[str]:
    """Return what the top of the page says of all that is out of date."""
    if not cases and (steps_made := analysis_in(call.database)):
        for made in filter(None, (steps_made.equilibrium, steps_made.members)):
            call.consult(*made)
        changed = _changed(call, *(made.matrix for made in (steps_made.equilibrium, steps_made.members) if made))
        cautions = [f"The structure is out of date: {changed} has changed since it was set up."] if changed else []
    elif len(cases) == 1 and (changed := cases[0].changed):
        cautions, cases = [f"These results are out of date: {changed} has changed since they were found."], []
    else:
        cautions = []
    causes = {case.name: case.changed for case in cases} | {item.name: item.changed for item in items}
    return cautions + [f"{name} is out of date: {cause} has changed since." for name, cause in causes.items() if cause]


def _working(call: Call, model: StructureData, cases: list[Case]) -> dict[str, Item]:
    """Return, by role, each step of the method that led to these very cases."""
    solved = {name: solution for case in cases for name, solution in case.solutions.items()}
    found: dict[str, Item] = {}
    for name, matrix in call.database.matrices.items():
        role, link = matrix.role, matrix.link
        if matrix.edited or role in found or role not in ("EQ", "AE", "LO", "MS", "K", "KA"):
            continue
        if role in ("EQ", "AE"):
            owners, belongs = list(solved), link.structure.same_as(model.structure)
        elif role == "LO":
            owners = [case for case, each in solved.items() if each.total.loading.joints is link.joints]
            belongs = bool(owners)
        else:
            sections = (link if role == "MS" else link.stiffness).sections
            owners = [case for case, each in solved.items() if all(s.sections is sections for s in each.stages)]
            belongs = bool(owners) if cases else sections is model.sections
        if belongs:
            remark = f"This is for {listed(owners)}." if len(owners) < len(solved) else ""
            found[role] = Item(name, matrix, _changed(call, matrix), remark)
    return found
