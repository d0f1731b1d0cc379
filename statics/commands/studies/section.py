"""SECTION, STRESS and PLTSTR."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.commands.core import current
from statics.commands.core.call import Call
from statics.commands.core.declaration import STUDIES
from statics.commands.core.families import words_for
from statics.commands.core.inputs import one_of
from statics.commands.core.model.sectiontable import COLUMNS, SectionTable
from statics.commands.core.model.steel import steel_section
from statics.commands.core.pictures import PICTURE_KEYS, style_of
from statics.commands.core.registry import command
from statics.database import contents
from statics.database.labels import MEMBERS, named
from statics.database.matrix import stamp_of
from statics.display.dimensions import unit_text
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.language.units import LENGTH, PER_LENGTH, STRESS, UNIT_WEIGHT
from statics.mechanics.model.sections import Steps
from statics.mechanics.model.shapes import SHAPES, Properties, thick_wall_share, with_slab
from statics.mechanics.numerics.arrays import Floats, first_true, largest
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.stresses import Stresses

if TYPE_CHECKING:
    from statics.display.plots.output import Picture

STATIONS = 64
# The share of J that the thin-walled formula may miss without a warning.
THICK = 0.05
LABELS = named(*COLUMNS)
HAUNCH = (
    "BEAMEX E=3 D=10,1\nBEAMEQ\nSECTION SEC SHAPE=RECT D=0.4,1.2 TO=0.4,0.6 M=1 E=3E7 WEIGHT=25\nBEAMLD B SELF=SEC\n"
    "BMMSTF B SEC\n"
    "BMGSTF\nBEMFRC"
)

# A unit weight is about a millionth of the modulus, per metre, and in no common units is it above the second.
WEIGHT_SHARE, HEAVIEST = 0.01, 2e5


@command(
    "SECTION X",
    STUDIES,
    "Put a shape, or a standard steel section, into a table for the stiffness, load and stress commands.",
    keys={
        "SHAPE": Key("choice", "the shape", choices=tuple(SHAPES)),
        "D": Key("number", "its dimensions", takes=(2, 6), above=0, measures=LENGTH),
        "NAME": Key("text", "a steel section, such as IPE300 or W14x90, in place of SHAPE= and D=; STEEL lists them"),
        "AXIS": Key(
            "choice", "the axis that a steel section bends about", default="STRONG", choices=("STRONG", "WEAK")
        ),
        "E": Key(
            "number", "the modulus (default, with NAME=: 210 GPa, or 29000 ksi for W and HSS)", least=0, measures=STRESS
        ),
        "WEIGHT": Key(
            "number", "the weight of a unit volume, such as 25 for concrete in kN/m3", least=0, measures=UNIT_WEIGHT
        ),
        "G": Key("number", "another spelling of WEIGHT=; it is not the shear modulus", least=0, measures=UNIT_WEIGHT),
        "M": Key(
            "whole",
            "one member, or the first and last, to add to the table (default: a new table for all)",
            takes=(1, 2),
            least=1,
            most=limits.MEMBERS,
        ),
        "TO": Key(
            "number",
            "the dimensions at the far end of the last member, for a haunch",
            takes=(2, 6),
            above=0,
            measures=LENGTH,
        ),
        "ORDER": Key(
            "number", "the power of the haunch's curve, which is level at its shallower end", default=1.0, above=0
        ),
        "STEPS": Key("flag", "1 gives each member of a haunch one section, that at its middle", default=False),
        "SLAB": Key(
            "number",
            "the width, thickness and modular ratio of a slab that acts with the section",
            takes=(3, 3),
            above=0,
        ),
    },
    details="\n".join(
        f"  {name:<4}  D={', '.join(shape.dimensions[: shape.required])}"
        + "".join(f" [, {extra}]" for extra in shape.dimensions[shape.required :])
        for name, shape in SHAPES.items()
    )
    + f"\nThe columns of X are {', '.join(COLUMNS)}; top and bottom are distances from the centroid, weight is per "
    "length, and member 0 stands for all the rest. Give X to the member stiffness command in place of IN, and to the "
    f"load command as SELF=. A haunch is sampled at {STATIONS} stations or more. With SLAB=, the "
    "weight and the fibres stay "
    "those of the section itself. NAME= needs UNITS, and brings its own weight; HELP STEEL gives the tables' sources.",
    example=f"{HAUNCH}\nPRINT M",
)
def section(call: Call) -> None:
    keys, name = call.keys, call.names[0]
    _check_keys(call)
    lengths = np.zeros(0)
    if keys["TO"]:
        members, x, dimensions, lengths = _haunch(call)
    else:
        members = np.arange(keys["M"][0], keys["M"][-1] + 1.0) if keys["M"] else np.zeros(1)
        x, dimensions = np.zeros(len(members)), np.array(keys["D"] or ())[:, None]
    if keys["NAME"] is None:
        bare = SHAPES[keys["SHAPE"]].properties(*dimensions)
        modulus, weight = keys["E"] or 0.0, _unit_weight(call) * bare.area
    else:
        bare, modulus, weight = _steel(call)
    properties = with_slab(bare, *keys["SLAB"]) if keys["SLAB"] else bare
    rows = np.empty((len(members), len(COLUMNS)))
    for column, values in enumerate((*properties, modulus, weight, members, x)):
        rows[:, column] = values
    first = rows[0]
    steps = Steps(members.astype(np.intp) - 1, lengths) if keys["TO"] and keys["STEPS"] else None
    if keys["M"] and (old := call.database.find(name)) and old.shape[1] == len(COLUMNS):
        earlier, call.sources[name] = contents.dense(old.content), old.stamp
        rows = np.vstack([earlier[(earlier[:, 7] < members[0]) | (earlier[:, 7] > members[-1])], rows])
        steps = _with_earlier(steps, old.link, members - 1)
    call.store(name, rows, "sections", columns=LABELS, link=steps, stamp=stamp_of(rows))
    values = ", ".join(f"{column} = {figure(value, 5)}" for column, value in zip(COLUMNS[:3], first))
    call.say(values + (f" at the start; I = {figure(rows[-1, 1], 5)} at the end." if keys["TO"] else "."))
    if keys["SHAPE"] == "BOX" and (share := largest(thick_wall_share(bare.torsion, *dimensions))) > THICK:
        call.warn(
            f"This box has thick walls, so the thin-walled J is too low, by {share:.0%} or more. That matters only in "
            f"torsion. For a grid, put a better value in column 3 with MODIFY {name}."
        )


def _check_keys(call: Call) -> None:
    keys, refusal = call.keys, call.command.signature.refusal
    if keys["M"] and keys["M"][0] > keys["M"][-1]:
        raise refusal("M= gives the first member and then the last.")
    if keys["NAME"] is not None:
        odd = [f"{key}=" for key in ("SHAPE", "D", "WEIGHT", "G", "TO", "ORDER", "STEPS") if key in call.typed_keys]
        if odd:
            raise refusal(
                f"{listed(odd)} cannot go with NAME=, as a steel section has its own shape, size and weight.",
                "Leave out one or the other. ",
            )
        return
    if not (keys["SHAPE"] and keys["D"]):
        raise refusal("SECTION needs SHAPE= and its dimensions D=, or the NAME= of a steel section.")
    if "AXIS" in call.typed_keys:
        raise refusal("AXIS= goes only with NAME=.", "A shape bends in the plane of the depth that D= gives it. ")
    shape = SHAPES[keys["SHAPE"]]
    for key in ("D", "TO"):
        if keys[key] and not (
            shape.required <= len(keys[key]) <= len(shape.dimensions) and len(keys[key]) == len(keys["D"])
        ):
            raise StaticsError(
                f"{key}= has {counted(len(keys[key]), 'value')}, which does not suit SHAPE={keys['SHAPE']}.",
                f"Give {', '.join(shape.dimensions[: max(shape.required, len(keys['D']))])}.",
            )


def _steel(call: Call) -> tuple[Properties, float, Floats]:
    """Return a named section's properties, modulus and weight."""
    axis = call.keys["AXIS"].lower()
    steel = steel_section(call, call.keys["NAME"], axis == "weak")
    modulus = steel.modulus if call.keys["E"] is None else call.keys["E"]
    call.say(
        f"{steel.name} about its {axis} axis, in {call.units}: E = {figure(modulus, 5)}, "
        f"weight = {figure(steel.weight, 5)}{unit_text(call.units, PER_LENGTH)}."
    )
    values = np.array([steel.area, steel.inertia, steel.torsion, steel.top, steel.bottom])
    return Properties(*values[:, None]), modulus, np.array([steel.weight])


def _unit_weight(call: Call) -> float:
    weight, other, modulus = call.keys["WEIGHT"], call.keys["G"], call.keys["E"]
    if weight is not None and other is not None:
        raise call.command.signature.refusal("G= is another spelling of WEIGHT=, so give only one of them.")
    if other and other > (WEIGHT_SHARE * modulus if modulus else HEAVIEST):
        call.warn(
            f"G={other:g} looks like a shear modulus, but on SECTION it is the weight of a unit volume. Give the shear "
            "modulus to GRMSTF as G=, and the unit weight here as WEIGHT=."
        )
    return weight or other or 0.0


def _with_earlier(steps: Steps | None, earlier: object, replaced: Floats) -> Steps | None:
    """Add the steps that the table has already, but for those of members that get a new section."""
    if not isinstance(earlier, Steps):
        return steps
    stays = (earlier.member < replaced[0]) | (earlier.member > replaced[-1])
    parts = [Steps(earlier.member[stays], earlier.length[stays]), *filter(None, [steps])]
    return Steps(np.concatenate([part.member for part in parts]), np.concatenate([part.length for part in parts]))


def _first_and_last(call: Call, members: int) -> tuple[int, int]:
    """Return the members that M= runs between: one, two or, if it is left out, all."""
    numbers = call.keys["M"] or (1, members)
    return one_of(numbers[0], members, "M", "member"), one_of(numbers[-1], members, "M", "member")


def _haunch(call: Call) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the member, distance and dimensions of each station, and the lengths of the members."""
    variables = dict(call.sources)
    structure, keys = current.statics(call).structure, call.keys
    # The table serves any structure with these members' lengths, which `SectionTable` checks.
    call.sources = variables
    first, last = _first_and_last(call, structure.members)
    ends, lengths = structure.ends[first : last + 1], structure.lengths[first : last + 1]
    if (gap := first_true(ends[1:, 0] != ends[:-1, 1])) is not None:
        raise StaticsError(
            f"Member {first + gap + 2} does not begin where member {first + gap + 1} ends.",
            "A haunch runs along members that follow one another. Give the others a SECTION of their own.",
        )
    fractions = np.array([0.5]) if keys["STEPS"] else np.linspace(0, 1, -(-STATIONS // len(lengths)) + 1)
    x = np.outer(lengths, fractions)
    along = np.clip((x + (lengths.cumsum() - lengths)[:, None]).ravel() / lengths.sum(), 0, 1)
    start, end = np.array(keys["D"])[:, None], np.array(keys["TO"])[:, None]
    depth = 0 if keys["SHAPE"] == "TUBE" else 1
    share = along ** keys["ORDER"] if start[depth] <= end[depth] else 1 - (1 - along) ** keys["ORDER"]
    return (
        np.arange(first + 1.0, last + 2).repeat(len(fractions)),
        x.ravel() * (not keys["STEPS"]),
        start + (end - start) * share,
        lengths,
    )


@command(
    "STRESS X SEC?",
    STUDIES,
    "Find the stresses N/Area - M y/I at the top and bottom fibres. Tension is positive.",
    keys={"OF": current.OF},
    details="The top is the local +y face. SEC is a table from SECTION; without it, each stage of the solution uses "
    "the table that its stiffness came from. X holds both fibres at both ends, and the greatest and least along each "
    "member.",
    example=f"{HAUNCH}\nSTRESS X\nPRINT X",
)
def stress(call: Call) -> None:
    solution, (name, table) = current.solution(call), call.names
    structure = solution.structure
    given = SectionTable(call, table, structure).fibres() if table else None
    fibres = [given or (stage.sections and stage.sections.fibres) for stage in solution.stages]
    if not all(fibres):
        raise StaticsError(
            "STRESS needs the members' shapes, which plain properties do not give.",
            f"Make a table with SECTION. Then name it here, or give it to {words_for(structure).members} in place of "
            "IN.",
        )
    stresses = Stresses(solution, tuple(each for each in fibres if each))
    members, columns, bounds = np.arange(structure.members), [], []
    for fibre in (0, 1):
        member, _, values = stresses.along(fibre, 1)
        starts = np.searchsorted(member, members)
        columns += [values[starts], values[np.append(starts[1:], len(values)) - 1]]
        bounds += [np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)]
    result = np.column_stack([*columns, np.max(bounds, axis=0), np.min(bounds, axis=0)]) + 0.0
    labels = named("top at I", "top at J", "bottom at I", "bottom at J", "greatest", "least")
    noise = (DERIVED * largest(result),)
    call.store(
        name,
        result,
        "fibre stresses, tension positive",
        rows=MEMBERS,
        columns=labels,
        role="stress",
        link=stresses,
        noise=noise,
    )
    high, low = int(result[:, 4].argmax()), int(result[:, 5].argmin())
    call.say(
        f"Stresses run from {figure(result[low, 5])} in member {low + 1} to {figure(result[high, 4])} in member "
        f"{high + 1}. "
        f"PLTSTR {name} draws them."
    )


@command(
    "PLTSTR X",
    STUDIES,
    "Draw the top and bottom fibre stresses from STRESS.",
    keys={
        "M": Key("whole", "the first and last member to draw, end to end (default: all)", takes=(1, 2)),
        **PICTURE_KEYS,
    },
    example=f"{HAUNCH}\nSTRESS X\nPLTSTR X",
)
def plot_stress(call: Call) -> None:
    name = call.names[0]
    matrix, style = call.look(name), style_of(call)
    if matrix.role != "stress" or matrix.edited:
        raise StaticsError(f"{name} is not as STRESS made it.", f"Run STRESS {name} first.")
    first, last = sorted(_first_and_last(call, matrix.shape[0]))

    def picture() -> Picture:
        from statics.display.plots.charts import fibre_stresses

        return fibre_stresses(matrix.link, np.arange(first, last + 1), style)

    call.draw(picture)
