"""PLOT and LIVE: pictures of the current structure, whatever its family."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from statics.analysis.current import case_in, is_case_current
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.commands.framework.registry import COMMANDS, command
from statics.commands.framework.samples import PORTAL
from statics.commands.shared.editing.sketch import sketch
from statics.commands.shared.hints import suggest
from statics.commands.shared.pictures import default_style, magnitudes_in, style_of
from statics.commands.shared.reading.places import Places
from statics.commands.shared.solving import current, due_steps, load_cases, solutions
from statics.database.store import Database
from statics.display.plots.style import PRESSURE, STACKED, Style, Subject
from statics.errors import StaticsError, did_you_mean, listed
from statics.language.lines import as_typed
from statics.language.signature import Key
from statics.mechanics.results.solution import Solution
from statics.model import cases
from statics.model.families import commands_for, property_keys
from statics.model.model import Model

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture

VIEWS = {
    "STRUCTURE": "",
    "MOMENT": "M",
    "SHEAR": "V",
    "AXIAL": "N",
    "TORQUE": "T",
    "DEFLECTION": "R0",
    "PRESSURE": PRESSURE,
    "ALL": STACKED,
}
_SPELLINGS = {
    **dict.fromkeys("MODEL LOAD LOADS REACTION REACTIONS SUPPORTS".split(), "STRUCTURE"),
    **dict.fromkeys("MOMENTS BENDING BMD".split(), "MOMENT"),
    **dict.fromkeys("SHEARS SFD".split(), "SHEAR"),
    **dict.fromkeys("FORCE FORCES NORMAL".split(), "AXIAL"),
    **dict.fromkeys("TORQUES TORSION".split(), "TORQUE"),
    **dict.fromkeys("DEFLECTIONS DEFLECTED DISPLACEMENT DISPLACEMENTS SHAPE".split(), "DEFLECTION"),
}
_NUMBERS = {STACKED: 0, "": 1, "M": 2, "R0": 3, "V": 4, "N": 5, "T": 5, PRESSURE: 7}
DRAWN_BY = {
    **dict.fromkeys(("line", "surface", "train", "train envelope"), "PLTINF"),
    "stress": "PLTSTR",
    **dict.fromkeys(("section", "point stress", "Mohr", "utilisation"), "PLTSEC"),
    "modes": "PLTMEC",
    "pushover": "PLTPSH",
    **dict.fromkeys(("time history", "resonance"), "PLTHIS"),
    **dict.fromkeys(("buckling", "vibration", "collapse"), "PLTMOD"),
}
# The words for a result that has a name of its own: the roles that it may have, and the command that makes it.
_LATEST = {
    **dict.fromkeys(("BUCKLING", "BUCKLE", "BUCKLED"), (("buckling",), "BUCKLE")),
    **dict.fromkeys(("MODE", "MODES"), (("vibration", "buckling"), "MODES")),
    **dict.fromkeys(("MECHANISM", "COLLAPSE"), (("collapse", "modes"), "COLLAPSE")),
    "PUSHOVER": (("pushover",), "PUSHOVER"),
    "HISTORY": (("time history",), "TIMEHIST"),
    "RESONANCE": (("resonance",), "HARMONIC"),
    "INFLUENCE": (("line", "train"), "INFLUENCE"),
    "ENVELOPE": (("envelope", "train envelope"), "ENVELOPE"),
    "STRESS": (("stress",), "STRESS"),
}


def _latest(call: Call, word: str) -> str:
    """Return the name of the result of some kind that was made last, preferring one that is up to date."""
    database, (roles, maker) = call.database, _LATEST[word]
    lines = [as_typed(line.partition("\n")[0]) for line in database.log]
    found = [
        (
            not database.change(each),
            len(lines) - lines[::-1].index(each.origin) if each.origin in lines else 0,
            place,
            name,
        )
        for place, (name, each) in enumerate(database.matrices.items())
        if each.role in roles
    ]
    if not found:
        raise StaticsError(f"There is no {word.lower()} to draw yet.", f"Run {maker} first.")
    return max(found)[-1]


def _just_made(database: Database) -> str:
    """Straight after MODES, BUCKLE or COLLAPSE, a bare PLOT is for their result."""
    roles = {role for own, _ in _LATEST.values() for role in own} - {"modes"}
    last = as_typed(database.log[-1].partition("\n")[0])
    return next((name for name, each in database.matrices.items() if each.role in roles and each.origin == last), "")


def _view(call: Call, word: str) -> str:
    word = _SPELLINGS.get(word, word)
    if word not in VIEWS:
        raise StaticsError(
            f"There is no picture {word}.",
            f"{did_you_mean(word, VIEWS)}{call.command.name} takes {listed(VIEWS, last='or')}.",
        )
    return VIEWS[word]


def _fresh_case(database: Database) -> Solution | None:
    case = case_in(database)
    return case.matrix.link if case and is_case_current(database) and not database.change(case.matrix) else None


def _picture(subject: Subject, role: str, style: Style) -> Picture:
    from statics.display.plots.pictures import picture_of

    return picture_of(subject, role, style)


@command(
    "PLOT what?",
    MODELLING,
    "Draw the current structure or one of its results: STRUCTURE, MOMENT, SHEAR, AXIAL, TORQUE, DEFLECTION, "
    "PRESSURE or ALL.",
    keys={
        **COMMANDS["PLTSPC"].signature.keys,
        "N": Key("whole", "for a matrix of modes, which one"),
        "CASE": load_cases.CASE,
    },
    offers={"what": tuple(VIEWS)},
    details="Alone, it draws the structure until that is solved, and then its main result. Asked for a result, it "
    "solves the model first if need be. It draws a structure that "
    "is not complete yet, too. It also takes a matrix, such as a kept load case, an envelope, an influence line or "
    "modes.",
    terms={
        "PLOT MOMENT draws the bending moment diagram.": "bending moment diagram, BMD, moment diagram, "
        "bending moment, moment, BM, bending, M diagram, plot moment, flexure, internal moment",
        "PLOT SHEAR draws the shear force diagram.": "shear force diagram, SFD, shear diagram, shear force, shear, "
        "SF, V diagram, plot shear, shear and moment diagrams",
        "PLOT AXIAL draws the axial force diagram, with tension positive.": "axial force diagram, AFD, "
        "normal force diagram, axial load diagram, NFD, axial force, normal force, thrust diagram, axial, tension or "
        "compression",
        "PLOT TORQUE draws the torques in a grid or a space frame.": "torque diagram, torsion, twisting moment, "
        "torsional moment, torque, torsion diagram, TMD, twist",
        "PLOT DEFLECTION draws the deflected shape.": "deflected shape, elastic curve, deformed shape, "
        "deflection curve, displaced shape, deflection diagram, elastic line, plot deflection",
        "PLOT PRESSURE draws the pressure under an elastic foundation.": "soil pressure, bearing pressure, "
        "contact pressure, foundation pressure",
        "PLOT F=frame.png writes the picture to a file: PNG, SVG or PDF.": "save a picture, save a plot, "
        "export a plot, image, PNG, SVG, PDF, figure, screenshot",
        "PLOT STRUCTURE draws the structure with its supports and loads.": "diagram, picture, loading diagram, "
        "plot the structure, visualise, zoom, line diagram, internal force diagrams",
    },
    example=f"{PORTAL}\nPLOT\nANALYSE\nPLOT MOMENT\nPLOT DEFLECTION F=shape.png",
)
def plot(call: Call) -> None:
    database, word = call.database, call.names[0].upper()
    keys = nested.typed_keys(call)
    word = database.array_name(word)
    if not word and not call.keys["CASE"] and database.log:
        word = _just_made(database)
    if word in _LATEST and not database.find(word):
        word = _latest(call, word)
    # A deck may have a matrix of its own called PRESSURE.
    if (word == "PRESSURE" or word not in (*VIEWS, *_SPELLINGS)) and (matrix := database.find(word)):
        if call.keys["CASE"] and word not in ("M", "V", "N", "T", "R0", "R"):
            raise call.command.signature.refusal(f"{word} is a result of its own, so it takes no CASE=.")
        if matrix.link and matrix.role in DRAWN_BY:
            start = DRAWN_BY[matrix.role]
        elif structure := getattr(matrix.link, "structure", None):
            kind = commands_for(structure)
            start = " ".join([kind.plot, *suggest.model_names(database, kind)[:2]])
        else:
            start = "PLTXY"
        return nested.run(call, [" ".join([start, word, *keys])])
    if word in cases.names_in(database.model) and word not in (*VIEWS, *_SPELLINGS) and database.model.has_named_cases:
        return nested.run(call, [" ".join(["PLOT", f"CASE={word}", *keys])])
    if database.model.cable:
        return _cable(call, word)
    if call.keys["N"] is not None:
        raise call.command.signature.refusal("N= picks one of a matrix's modes, as in PLOT LAM N=2.")
    model, role = Model(database), _view(call, word or "STRUCTURE")
    solution, family, peaks = _fresh_case(database), model.family, magnitudes_in(database)
    is_named = bool(call.keys["CASE"])
    if call.keys["PLANE"] and not (family.is_spatial and (role in ("M", "V") or ((solution or is_named) and not word))):
        raise StaticsError("PLANE= is for the moments and shears of a space frame.", "Leave it out.")
    is_peak = peaks and not (is_named or database.current.case or database.change(*map(database.get, peaks)))
    if is_peak and (role or not word):
        return _magnitudes(call, model, peaks, role, keys)
    if not role and (word or not (solution or is_named)):
        return _structure(call, model, solution)
    if not (is_named or due_steps.may_solve(call) or case_in(database)):
        raise StaticsError(
            f"The {model.commands.noun} has not been solved yet.", "Run ANALYSE first, or PLOT STRUCTURE."
        )
    if not is_named:
        solutions.bring_up_to_date(call)
    case = None if is_named else case_in(database)
    solution = case.matrix.link if case else solutions.solution(call)
    roles = [role or (STACKED if solution.structure.runs_along_x else model.commands.results[0])]
    if role == STACKED and not solution.structure.runs_along_x:
        roles = [
            "",
            *(each for each in model.commands.results if each != "S"),
            *(["R0"] if solution.has_displacements else []),
            *([PRESSURE] if len(solution.structure.on_foundation) else []),
        ]
        _require_one_file(call, roles)
    elif role not in ("", STACKED, "R0", *model.commands.results, *([PRESSURE] if family.bends else [])):
        has = [name for name, each in VIEWS.items() if each in (*model.commands.results, "R0")]
        raise StaticsError(
            f"The members of a {model.commands.noun} carry no {word.lower()}.", f"PLOT {listed(has, last='or')}."
        )
    if "R0" in roles and not solution.has_displacements:
        current.refuse_at_collapse(solution)
        raise StaticsError(
            "Deflections need the members' real stiffness.",
            f"Give PROPERTY {property_keys(family)}.",
        )
    for each in roles:
        own = [
            name
            for name, m in database.matrices.items()
            if case and m.link is solution and m.role == each and not m.edited
        ]
        _draw(call, model, (own or [case.name or model.names["C"] if case else ""])[0], each, keys)
    if solution.title.endswith(cases.FULLY_LOADED):
        call.say("That is with all the loads on. ENVELOPE X and then PLOT X give the worst pattern at each section.")


def _cable(call: Call, word: str) -> None:
    from statics.commands.shared.solving.cables import solved

    if word and word != "CABLE" and _view(call, word) in ("M", "V", "T", PRESSURE):
        raise StaticsError("A cable carries only tension.", "PLOT draws its shape, with the tensions.")
    cable, style = solved(call), style_of(call)

    def picture() -> Picture:
        from statics.display.plots.cables import hanging

        return hanging(cable, style)

    call.draw(picture)


def _require_one_file(call: Call, roles: list[str]) -> None:
    if len(roles) > 1 and call.keys["F"]:
        raise StaticsError("That is several pictures, and F= names one file.", "PLOT each, or use REPORT.")


def _draw(call: Call, model: Model, name: str, role: str, keys: list[str]) -> None:
    """Run the family's own picture command on a matrix."""
    number = 6 if role == "T" and model.family.is_spatial else _NUMBERS[role]
    nested.run(
        call,
        [" ".join(filter(None, [model.commands.plot, model.names["A"], model.names["B"], name, f"N={number}", *keys]))],
    )


def _magnitudes(call: Call, model: Model, peaks: list[str], role: str, keys: list[str]) -> None:
    """Draw SPECTR's results, which `peaks` names."""
    forces = [each for each in model.commands.results if each != "S"]
    roles = forces if role == STACKED else [role or forces[0]]
    _require_one_file(call, roles)
    if role not in ("", STACKED, "R0", PRESSURE, *forces):
        has = listed([name for name, each in VIEWS.items() if each in forces], last="or")
        raise StaticsError(f"The members of a {model.commands.noun} carry no {call.names[0].lower()}.", f"PLOT {has}.")
    for each in roles:
        _draw(call, model, each if each in peaks else peaks[0], each, keys)


def _structure(call: Call, model: Model, solution: Solution | None) -> None:
    name = cases.require(model.record, call.keys["CASE"]) if call.keys["CASE"] else ""
    if name and model.record.combination(name):
        solution = solutions.solution(call)
    elif name:
        model, solution = Model(call.database, name), None
    subject = solution or sketch(model)
    if subject is None:
        raise StaticsError(f"The {model.commands.noun} has no nodes yet.", "Add them with NODE.")
    style = style_of(call)._replace(marks_faults=not suggest.is_geometry_meant(call.database, subject.structure))
    if call.keys["NODE"] is not None:
        style = style._replace(centre=model.nodes.tolist().index(Places(call, model).one("node", call.keys["NODE"])))
    call.draw(partial(_picture, subject, "", style))


@command(
    "LIVE what?",
    MODELLING,
    "Keep one picture up to date, so that the structure grows as it is typed. LIVE OFF ends that.",
    offers={"what": ("OFF", *VIEWS)},
    details="It is one window or, with no display, the file statics-live.png. With a result, as in LIVE MOMENT, that "
    "is drawn whenever it is up to date, and the structure otherwise.",
    terms={"": "live picture, live view, live plot, preview"},
    example="LIVE\nNEW FRAME\nNODE 1 0 0\nNODE 2 0 4\nMEMBER 1 1 2\nLIVE OFF",
)
def live(call: Call) -> None:
    word, workspace = call.names[0].upper(), call.workspace
    call.replay = ""
    if word == "OFF":
        workspace.live = None
        call.say("The picture is left as it is.")
        return
    workspace.live = partial(_live_picture, _view(call, word if word not in ("", "ON") else "STRUCTURE"))
    workspace.drawn = None
    call.say(
        "The picture will be drawn again after each change." if workspace.console.draws else "Drawing is switched off."
    )


def _live_picture(role: str, database: Database) -> Picture | None:
    # Tables that make no structure yet have no picture.
    with suppress(StaticsError):
        model, solution = Model(database), _fresh_case(database)
        if not database.model.cable and (subject := solution or sketch(model)):
            is_there = solution and (role in model.commands.results or (role == "R0" and solution.has_displacements))
            is_there = is_there or (solution and role == STACKED and model.family.name == "beam")
            is_there = is_there or (solution and role == PRESSURE and len(solution.structure.on_foundation) > 0)
            style = default_style(database)._replace(
                marks_faults=not suggest.is_geometry_meant(database, subject.structure)
            )
            return _picture(subject, role if is_there else "", style)
    return None
