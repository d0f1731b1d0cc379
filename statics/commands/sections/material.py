"""MATERIAL."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.reading.steel import in_units
from statics.display import readings
from statics.display.tables import Table, figure
from statics.errors import listed
from statics.language.units import Units
from statics.mechanics.structure.materials import MATERIALS, USUAL, material_named

_COLUMNS = {"E": readings.MODULUS, "G": readings.MODULUS, "weight": readings.UNIT_WEIGHT, "yield": readings.STRESS}


@command(
    "MATERIAL name?",
    CROSS_SECTIONS,
    "List the materials that MATERIAL= takes on PROPERTY and SECTION: steel, concrete, timber and aluminium.",
    details="The values are for study. The yield stress of aluminium is its 0.2% proof stress, and timber's values are "
    "along the grain.",
    terms={"": "material properties, materials, steel grade, aluminium, timber, concrete"},
    example="MATERIAL\nUNITS kN m\nNEW BEAM SPANS=4\nPROPERTY SHAPE=RECT D=50mm,200mm MATERIAL=C24",
)
def materials(call: Call) -> None:
    shown, units = dict([material_named(call.names[0])]) if call.given else MATERIALS, call.units or Units("kN", "m")
    rows = []
    for each in shown.values():
        shear = each.shear_modulus or (each.modulus[0] / (2 * (1 + (each.poisson or 0))), each.modulus[1])
        quantities = zip((each.modulus, shear, each.unit_weight, each.yield_stress), _COLUMNS.values())
        rows.append(
            [figure(in_units(units, *own) * reading.factor(units), 4) if own else "" for own, reading in quantities]
        )
    sources: dict[str, list[str]] = {}
    for name, each in shown.items():
        sources.setdefault(each.source, []).append(name)
    notes = [f"{listed(names)}: {source}." for source, names in sources.items()]
    columns = [reading.heading(name, units) for name, reading in _COLUMNS.items()]
    call.table(Table("Materials", [f"{name} {each.kind}" for name, each in shown.items()], columns, rows, tuple(notes)))
    if call.given:
        call.say(f"This only shows it. To give it to the members, type PROPERTY MATERIAL={next(iter(shown))}.")
    else:
        call.say(f"{listed(f'{word} is {USUAL[word]}' for word in ('STEEL', 'CONCRETE', 'TIMBER', 'ALUMINIUM'))}.")
