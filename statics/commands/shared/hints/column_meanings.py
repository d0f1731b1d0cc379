"""The likely meaning of a matrix that is being typed, for the row prompt."""

from __future__ import annotations

from statics.analysis.current import analysis_in
from statics.database.store import Database
from statics.errors import listed
from statics.mechanics.structure.families import FAMILIES
from statics.mechanics.structure.family import Family
from statics.model.families import directions, load_directions
from statics.model.model import family_in
from statics.model.tables import TABLES


def _likely_families(database: Database) -> list[Family]:
    """Return the current family or, before there is one, those that the nodes could be of."""
    commands, steps_made, nodes = family_in(database), analysis_in(database), database.find("A")
    if steps_made and steps_made.commands is commands and not database.change(steps_made.equilibrium.matrix):
        return [steps_made.structure.family]
    families = commands.families if commands else list(FAMILIES.values())
    fitting = [family for family in families if nodes and len(family.axes) == nodes.shape[1]]
    others = [family for family in FAMILIES.values() if nodes and len(family.axes) == nodes.shape[1]]
    return fitting or others or families


def _layouts(family: Family) -> dict[str, list[str]]:
    """Return the layouts of each input, by its customary name or the key that takes it."""
    layouts = {key: TABLES[key].layouts(family) for key in ("A", "B", "C", "E", "IN")}
    keys = ("H", "P", "W", "U", "K") if family.bends else ("U", "K")
    return layouts | {f"{key}=": TABLES[key].layouts(family)[:: -1 if key == "W" else 1] for key in keys}


def _by_name(family: Family, name: str) -> list[str]:
    """Return the layouts of a table of how members are built, if its name tells which that is."""
    keys = ["JOINT", "RIGID", "PRE", "LIFT", "PY"]
    keys += ["BED", "GA"] if family.bends else []
    keys += ["ROLL"] if family.is_spatial else []
    return next((TABLES[key].layouts(family) for key in keys if name in (key, f"{key}S", TABLES[key].name)), [])


def column_meanings(database: Database, name: str, columns: int | None) -> str:
    """Say what the columns of a matrix being typed are likely to be, and what its directions mean."""
    if name == "F":
        return "one uniform load for each member, along +Y (in a frame, its local +y)"
    families, old = _likely_families(database), database.find(name)
    if name == "A":
        families = [family for family in FAMILIES.values() if len(family.axes) == columns]
    found: dict[str, list[str]] = {}
    for family in families:
        layouts = _layouts(family)
        fitting = [each for each in layouts.get(name) or _by_name(family, name) if columns in (None, len(each.split()))]
        if fitting:
            found.setdefault(fitting[0], []).append(family.name)
    if len(found) > 1:
        return "; ".join(f"{listed(names, last='or')}: {layout}" for layout, names in found.items())
    layout = next(iter(found), "the coordinates of one node" if name == "A" and not columns else "")
    if not layout and old and old.columns and old.columns.names[:1] in (("node",), ("member",)):
        layout = " ".join(old.columns.names) if columns in (None, old.shape[1]) else ""
    if name.startswith(("AXLE", "TRUCK")) and columns in (None, 2):
        return "offset weight   (the distance behind the first axle, and the downward load)"
    if name in ("AG", "FT") and columns in (None, 2) and not layout:
        return "time value   (if it is a table of time)"
    # A name of several letters says what the student means, so only a short one is guessed from its width.
    if not layout and len(name) <= 2 and len(families) == 1 and analysis_in(database):
        keyed = [(key, each) for key, some in _layouts(families[0]).items() for each in some if key[-1] == "="]
        layout = "; ".join(f"for {key} {each}" for key, each in keyed if len(each.split()) == columns)
    if "direction" not in layout:
        return layout
    if len(families) > 1:
        return f"{layout}   ({'; '.join(f'{family.name}: {directions(family)}' for family in families)})"
    is_on_members = "member direction" in layout
    return f"{layout}   ({load_directions(families[0])[1] if is_on_members else directions(families[0])})"
