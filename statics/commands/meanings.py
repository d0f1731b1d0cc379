"""What the prompt can tell from the database: the likely meaning of a matrix being typed, and the next step."""

from __future__ import annotations

from statics.commands import current
from statics.commands.families import WORDS, Words, directions, words_for
from statics.database.store import Database


def _family_in_hand(database: Database) -> Words | None:
    nodes, system = database.find("A"), current.statics_of(database)
    if nodes and nodes.role in WORDS:
        return WORDS[nodes.role]
    return words_for(system.structure) if system else None


def column_meanings(database: Database, name: str, columns: int | None) -> str:
    """Say what the columns of a matrix with a customary name are."""
    words, system = _family_in_hand(database), current.statics_of(database)
    family = (
        system.structure.family if system and words_for(system.structure) is words else words.family if words else None
    )
    legend = f"   ({directions(family)})" if family else ""
    layouts = {
        "A": {1: "X", 2: "X Y   (a grid: X Z)", 3: "X Y Z"},
        "B": {3: "member I J"},
        "C": {2: "node direction"},
        "E": {3: f"node direction value{legend}", 2: "node Fy"},
        "IN": {len(family.properties): " ".join(family.properties)} if family else {},
    }.get(name, {})
    if name == "F":
        return "one uniform load for each member"
    if name == "A" and columns is None:
        return "the coordinates of one node"
    return layouts.get(columns or next(iter(layouts), 0), "")


def next_step(database: Database) -> str:
    """Return the command that carries the analysis on."""
    words, system = _family_in_hand(database), current.statics_of(database)
    if words is None:
        if missing := [name for name in "ABC" if not database.find(name)]:
            typed = {"A": "LOADR A R= C= (nodes)", "B": "LOADI B R= C=3 (members)", "C": "LOADI C R= C=2 (supports)"}
            return typed[missing[0]] if len(missing) < 3 else "GRIDEX, BEAMEX, TRUSEX or FRAMEX; or SUBMIT G4; or HELP"
        return "GRIDEQ, BEAMEQ, TRUSEQ or FRAMEQ A B C"
    if system is None or database.change(database.get(current.equilibrium_name(database) or "")):
        return f"{words.equilibrium} A B C" + " H=HINGES" * is_companion(database, "HINGES", "A")
    structure, words = system.structure, words_for(system.structure)
    loads = database.find("LO")
    name, ka = current.stiffness_name(database, structure), current.factorised(database, structure)
    if name and database.change(database.get(name)):
        return f"{words.members} B IN {name}"
    if name and system.degree and (not ka or database.change(ka)):
        return f"{words.stiffness} EQ {name} K"
    if not loads or database.change(loads) or (loads.role == "LO" and not loads.link.structure.same_as(structure)):
        named = [name for name in words.load_names.split()[1:] if database.find(name)]
        if not named:
            return f"LOADR E (the loads), then {words.loads} B E"
        return f"{words.loads} B E F C=0 D=1" if named == ["F"] else f"{words.loads} B {' '.join(named)}"
    if system.degree and not name:
        properties = "" if database.find("IN") else f"LOADR IN ({' '.join(structure.family.properties)}), then "
        return f"{properties}{words.members} B IN MS" + " K=SPRINGS" * is_companion(database, "SPRINGS", "A")
    solved = database.find(current.SOLUTION)
    if not solved or database.change(solved):
        return f"{words.forces} {' '.join(words.results)}"
    first = words.results[0]
    return f"PRINT {first} S, or {words.plot} A B {first}"


def is_companion(database: Database, name: str, nodes: str) -> bool:
    """Tell whether the generator that made these nodes also made this matrix."""
    companion, made = database.find(name), database.find(nodes)
    return bool(companion and made and made.role in WORDS and companion.origin == made.origin)
