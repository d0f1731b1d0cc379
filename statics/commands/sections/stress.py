"""STRESS and PLTSTR."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.framework.samples import HAUNCH
from statics.commands.shared.pictures import PICTURE_KEYS, style_of
from statics.commands.shared.reading.places import first_and_last
from statics.commands.shared.reading.section_table import SectionTable
from statics.commands.shared.solving import solutions
from statics.database.labels import for_each, named
from statics.display import readings
from statics.display.plots import load_matplotlib
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import largest
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.stresses import Stresses
from statics.model.families import commands_for

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture


@command(
    "STRESS <X> SEC?",
    CROSS_SECTIONS,
    "Find the stresses N/Area - M y/I at the top and bottom fibres. Tension is positive.",
    keys={**solutions.WHICH},
    details="The top is the local +y face. SEC is a table from SECTION; without it, each stage of the solution uses "
    "the table that its stiffness came from. X holds both fibres at both ends, and the greatest and least along each "
    "member. In a space frame the two fibres are those with the greatest and the least N/Area - Mz y/Iz - My z/Iy. "
    "Rigid ends are left out, so the end values are those at their faces.",
    terms={
        "STRESS X finds the normal stresses N/Area - M y/I at the top and bottom fibres.": "bending stress, "
        "normal stress, flexure formula, axial stress, extreme fibre stress, direct stress, combined stress, "
        "flexural stress, tensile stress, compressive stress, Navier's formula, elastic bending theory, simple "
        "bending, pure bending, maximum stress, biaxial bending, "
        "engineer's bending theory, sigma",
    },
    example=f"{HAUNCH}\nSTRESS X\nPRINT X",
)
def stress(call: Call) -> None:
    solution, (name, table) = solutions.solution(call), call.names
    structure = solution.structure
    given = SectionTable.read(call, table, structure).fibres() if table else None
    fibres = [given or (stage.sections and stage.sections.fibres) for stage in solution.stages]
    if not all(fibres):
        raise StaticsError(
            "STRESS needs the members' shapes, which plain properties do not give.",
            "Give every member one, with SECTION or PROPERTY SECTION=."
            if call.database.model.is_modelled
            else f"Make a table with SECTION. Then name it here, or give it to "
            f"{commands_for(structure).members} in place "
            "of IN.",
        )
    stresses = Stresses(solution, tuple(each for each in fibres if each))
    members, columns, bounds = np.arange(structure.members), [], []
    for fibre in (0, 1):
        member, _, values = stresses.along(fibre, 1)
        starts = np.searchsorted(member, members)
        columns += [values[starts], values[np.append(starts[1:], len(values)) - 1]]
        bounds += [np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)]
    result = np.column_stack([*columns, np.max(bounds, axis=0), np.min(bounds, axis=0)]) + 0.0
    labels = named(*(f"{fibre} at {end}" for fibre in stresses.names for end in "IJ"), "greatest", "least")
    noise = (DERIVED * largest(result),)
    call.store(
        name,
        result,
        "fibre stresses, tension positive",
        rows=for_each("member", structure),
        columns=labels,
        role="stress",
        link=stresses,
        noise=noise,
    )
    high, low = int(result[:, 4].argmax()), int(result[:, 5].argmin())
    call.say(
        f"Stresses run from {readings.STRESS.amount(result[low, 5], call.units)} in member "
        f"{structure.member_name(low)} to {readings.STRESS.amount(result[high, 4], call.units)} in member "
        f"{structure.member_name(high)}. PLTSTR {name} draws them."
    )
    if (sections := solution.stages[-1].sections) and sections.rigid_ends is not None and sections.rigid_ends.any():
        call.say("Rigid ends are left out, so the values at I and J are those at their faces.")


@command(
    "PLTSTR X",
    CROSS_SECTIONS,
    "Draw the top and bottom fibre stresses from STRESS.",
    keys={
        "M": Key("member", "the first and last member to draw, end to end (default: all)"),
        **PICTURE_KEYS,
    },
    terms={"": "stress diagram, plot stress, stress distribution"},
    example=f"{HAUNCH}\nSTRESS X\nPLTSTR X",
)
def plot_stress(call: Call) -> None:
    name = call.names[0]
    matrix, style = call.look(name), style_of(call)
    if matrix.role != "stress" or matrix.edited:
        raise StaticsError(f"{name} is not as STRESS made it.", f"Run STRESS {name} first.")
    first, last = sorted(first_and_last(call, matrix.link.solution.structure))

    def picture() -> Picture:
        load_matplotlib()
        from statics.display.plots.charts import fibre_stresses

        return fibre_stresses(matrix.link, np.arange(first, last + 1), style)

    call.draw(picture)
