"""What the prompt can tell from the database: the likely meaning of a matrix being typed, and the next step."""

from __future__ import annotations

from collections.abc import Iterator

from statics.commands import current, suggest
from statics.commands.call import shown
from statics.commands.families import WORDS, Words, directions, load_directions, words_for
from statics.database.matrix import Matrix
from statics.database.store import Database
from statics.errors import listed
from statics.mechanics.model.families import FAMILIES
from statics.mechanics.model.family import Family
from statics.mechanics.solving.system import System


def _family_in_hand(database: Database) -> Words | None:
    nodes, system = database.find("A"), current.statics_of(database)
    if nodes and nodes.role in WORDS:
        return WORDS[nodes.role]
    return words_for(system.structure) if system else None


def _likely_families(database: Database) -> list[Family]:
    """Return the family in hand or, before there is one, those that the nodes could be of."""
    words, system, nodes = _family_in_hand(database), current.statics_of(database), database.find("A")
    is_current = system and words_for(system.structure) is words and not _is_stale(database, "EQ")
    if system and is_current:
        return [system.structure.family]
    families = words.families if words else list(FAMILIES.values())
    fitting = [family for family in families if nodes and len(family.axes) == nodes.shape[1]]
    others = [family for family in FAMILIES.values() if nodes and len(family.axes) == nodes.shape[1]]
    return fitting or others or families


def _layouts(family: Family) -> dict[str, list[str]]:
    """Return the layouts of each input, by its customary name or the key that takes it."""
    layouts = {
        "A": [" ".join(family.axes)],
        "B": ["member I J"],
        "C": ["node direction"],
        "E": ["node direction value", *["node Fy"] * ("Y" not in family.axes)],
        "IN": [" ".join(family.properties)],
    }
    if family.bends:
        layouts |= {"H=": ["member end"], "P=": ["member direction value a"]}
        layouts |= {"W=": ["member direction w1 w2 a b", "member direction w1 w2"]}
    return layouts | {"U=": ["node direction value"], "K=": ["node direction stiffness"]}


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
        fitting = [each for each in layouts.get(name, []) if columns in (None, len(each.split()))]
        if fitting:
            found.setdefault(fitting[0], []).append(family.name)
    if len(found) > 1:
        return "; ".join(f"{listed(names, last='or')}: {layout}" for layout, names in found.items())
    layout = next(iter(found), "the coordinates of one node" * (name == "A" and not columns))
    if not layout and old and old.columns and old.columns.names[:1] in (("node",), ("member",)):
        layout = " ".join(old.columns.names) * (columns in (None, old.shape[1]))
    if not layout and len(families) == 1 and current.statics_of(database):
        keyed = [(key, each) for key, some in _layouts(families[0]).items() for each in some if key[-1] == "="]
        layout = "; ".join(f"for {key} {each}" for key, each in keyed if len(each.split()) == columns)
    if "direction" not in layout:
        return layout
    if len(families) > 1:
        return f"{layout}   ({'; '.join(f'{family.name}: {directions(family)}' for family in families)})"
    is_on_members = "member direction" in layout
    return f"{layout}   ({load_directions(families[0])[1] if is_on_members else directions(families[0])})"


def _is_stale(database: Database, name: str) -> bool:
    matrix = database.find(name)
    return bool(matrix and database.change(matrix))


def next_step(database: Database) -> str:
    """Return the line that carries the analysis on."""
    words, system = _family_in_hand(database), current.statics_of(database)
    if words is None:
        if missing := [name for name in "ABC" if not database.find(name)]:
            typed = {"A": "LOADR A R= C= (nodes)", "B": "LOADI B R= C=3 (members)", "C": "LOADI C R= C=2 (supports)"}
            return typed[missing[0]] if len(missing) < 3 else "GRIDEX, BEAMEX, TRUSEX or FRAMEX; or SUBMIT G4; or HELP"
        return "GRIDEQ, BEAMEQ, TRUSEQ or FRAMEQ A B C"
    for matrix, line in _steps(database, words, system):
        change = database.change(matrix) if matrix else None
        # An input that follows a variable comes first.
        if change and change.stale[0].lines and not change.stale[0].link:
            return shown(change.stale[0].lines[0])
        if matrix is None or change:
            return line
    solved = database.get(current.SOLUTION)
    results = [name for name in database.names if database.get(name).link is solved.link]
    reactions = [name for name in results[1:] if database.get(name).role == "S"]
    if not results:
        return suggest.forces(database, words)
    plot = " ".join([words.plot, *suggest.model_names(database, words)[:2], results[0]])
    return f"PRINT {' '.join([results[0], *reactions[:1]])}, or {plot}"


def _steps(database: Database, words: Words, system: System | None) -> Iterator[tuple[Matrix | None, str]]:
    """Yield what each step of the analysis has made for this structure, if anything, and the line that makes it."""
    yield database.find(current.equilibrium_name(database) or ""), suggest.equilibrium(database, words)
    assert system
    structure, words = system.structure, words_for(system.structure)
    name, loads = current.stiffness_name(database, structure), database.find("LO")
    earlier = suggest.earlier_members(database, words)
    if name or (earlier and earlier.link.structure.members == structure.members):
        yield database.find(name or ""), suggest.members(database, structure, name)
    if name and system.degree:
        yield current.factorised(database, structure), suggest.stiffness(database, words, name)
    is_left_over = loads and loads.role == "LO" and not loads.link.structure.same_as(structure)
    yield None if is_left_over else loads, suggest.loads(database, words)
    if system.degree and not name:
        yield None, suggest.members(database, structure)
    yield database.find(current.SOLUTION), suggest.forces(database, words)
