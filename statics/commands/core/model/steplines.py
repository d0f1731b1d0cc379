"""Which tables the equilibrium, load, member stiffness and force commands read, and the lines that say so.

Once a step has been run, its line is the one that its result would be made again by. Until then, the tables are those
with the customary names.
"""

from __future__ import annotations

from dataclasses import replace

from statics.commands.core.families import WORDS, Words
from statics.database.matrix import Matrix
from statics.database.store import Database
from statics.language.lines import NAME, first_word, keys_of, words

EQUILIBRIUM, LOADS, MEMBERS, FORCES = "equilibrium", "loads", "member stiffness", "forces"
# By the place or the key that each has on its step's line.
TABLES = {
    EQUILIBRIUM: {"A": "A", "B": "B", "C": "C", "H": "HINGES", "ANG": "SLOPES", "BED": "BEDS", "ROLL": "ROLLS"}
    | {"PRE": "PRESTRESS"},
    LOADS: {"E": "E", "F": "F", "W": "WLOADS", "P": "PLOADS", "T": "STRAINS", "U": "MOVES", "SELF": "SEC"},
    MEMBERS: {"IN": "IN", "K": "SPRINGS", "V": "TAPERS", "JOINT": "JSPRINGS", "GA": "GAS", "RIGID": "RIGIDS"},
    FORCES: {"TENSION": "TIES", "COMPRESSION": "STRUTS", "LIFT": "LIFTS", "PY": "PYCURVES", "BOW": "BOWS"},
}
STEP_OF_TABLE = {key: step for step, tables in TABLES.items() for key in tables}
MEANINGS = {
    **{"A": "node coordinates", "B": "members", "C": "supports", "H": "hinges", "ANG": "slopes of supports"},
    **{"E": "joint loads", "F": "uniform load on each member", "W": "distributed loads", "P": "point loads"},
    **{"T": "free strains", "U": "support movements", "SELF": "sections", "IN": "member properties"},
    **{"K": "springs", "V": "varying sections", "BED": "foundations", "ROLL": "rolls"},
    **{"JOINT": "joint springs", "GA": "shear rigidities", "RIGID": "rigid ends"},
    **{"PRE": "prestress", "TENSION": "tension-only members", "COMPRESSION": "compression-only members"},
    **{"LIFT": "supports that can lift", "PY": "soil curves", "BOW": "initial bows"},
}
# How members are built. In these tables, and in H, member 0 stands for all that are not listed.
AS_BUILT = ("BED", "ROLL", "JOINT", "GA", "RIGID")
# The tables of a structure for which superposition does not hold, or holds only for changes.
NONLINEAR = ("PRE", *TABLES[FORCES])
# These keys take a table of members, or their numbers.
LISTS = ("TENSION", "COMPRESSION")
# The role of a table that a command in words has made.
IN_WORDS = "table"
_ROLES = {EQUILIBRIUM: ("EQ", "AE"), LOADS: ("LO",), MEMBERS: ("MS",)}


def written(keys: dict[str, str]) -> str:
    return " ".join(f"{key}={text}" for key, text in keys.items())


def with_keys(line: str, keys: dict[str, str]) -> str:
    """Return a line with these keys in place of its own."""
    return " ".join(filter(None, [first_word(line), *names_of(line), written(keys)]))


def is_table(database: Database, text: str) -> bool:
    """Tell a table's name from a list of numbers, which may be one variable."""
    return bool(NAME.fullmatch(text)) and not ((matrix := database.find(text)) and matrix.role == "variable")


def in_words(database: Database) -> dict[str, str]:
    """Return the force command's tables that were given in words."""
    return {key: name for key in TABLES[FORCES] if (name := _customary(database, key))}


def names_of(line: str, defaults: str = "") -> list[str]:
    """Return the matrices that a line names, with the defaults for those left out."""
    typed = [name.upper() for word in words(line)[1:] if not word.key for name in word.parts if name]
    return [*typed, *defaults.split()[len(typed) :]]


def is_companion(database: Database, name: str, nodes: str) -> bool:
    """Tell whether the generator that made these nodes also made this matrix."""
    companion, made = database.find(name), database.find(nodes)
    return bool(companion and made and made.role in WORDS and companion.origin == made.origin)


def results_of(database: Database, family: Words, step: str) -> list[str]:
    """Return the names of what a step last made for this family."""
    if step == FORCES:
        return _last_solved(database, family)
    names = {EQUILIBRIUM: ("EQ", "AE"), LOADS: ("LO",), MEMBERS: (database.hand.stiffness,)}[step]
    found = ((name, database.matrices.get(name)) for name in names)
    return [name for name, m in found if m and m.role in _ROLES[step] and first_word(m.origin) == family.commands[step]]


def _last_solved(database: Database, family: Words) -> list[str]:
    """Return the results of the force line that ANALYSE renews: that with the usual names, or else the last one."""
    made = {name: m for name, m in database.matrices.items() if first_word(m.origin) == family.forces}
    case = database.hand.case
    found = [made[name] for name in family.results if name in made and made[name].role == name]
    found += [matrix for matrix in made.values() if case and matrix.link is case.link]
    if not found:
        return []
    curve = keys_of(found[0].origin).get("CURVE")
    return [name for name, matrix in made.items() if matrix.link is found[0].link or name == curve]


def _own_line(database: Database, family: Words, step: str) -> str:
    made = [database.get(name) for name in results_of(database, family, step)]
    return (made[0].lines or (made[0].origin,))[0] if made else ""


def tables_of(database: Database, family: Words, step: str) -> dict[str, str]:
    """Return the name of each table that a step reads."""
    line = _own_line(database, family, step)
    if step == FORCES:
        keys = in_words(database) | keys_of(line or "-")
        return {key: text for key, text in keys.items() if key in TABLES[step] and is_table(database, text)}
    if not line:
        found = {key: _customary(database, key) for key in TABLES[step]}
        return {key: name for key, name in found.items() if name} | (
            {"A": "A", "B": "B", "C": "C"} if step == EQUILIBRIUM else {}
        )
    names, keys = names_of(line), keys_of(line)
    tables = {key: name for key, name in keys.items() if key in TABLES[step]}
    if step == LOADS:
        return _loads_named(database, family, names, keys) | tables
    slots = ("A", "B", "C") if step == EQUILIBRIUM else ("", "IN")
    return {key: names[place] if place < len(names) else key for place, key in enumerate(slots) if key} | tables


def _loads_named(database: Database, family: Words, names: list[str], keys: dict[str, str]) -> dict[str, str]:
    # The textbook also writes the nodes first.
    names = names[2:] if names[:1] == [tables_of(database, family, EQUILIBRIUM)["A"]] else names[1:]
    if names == ["F"] and "C" not in keys and (_is_described(database, "F") or not database.find("F")):
        return {"F": "F"}
    used = [keys.get(flag, str(int(len(names) > place))) != "0" for place, flag in enumerate("CD")]
    return {key: names[place] if place < len(names) else key for place, key in enumerate("EF") if used[place]}


def _customary(database: Database, key: str) -> str:
    name = TABLES[STEP_OF_TABLE[key]][key]
    for other, matrix in database.matrices.items():
        if matrix.role == IN_WORDS and matrix.meaning == MEANINGS[key]:
            return other
    if key in ("E", "F", "IN") and (usual := database.find(name)) and usual.role != "variable":
        return name
    if key == "IN":
        return next((other for other, matrix in database.matrices.items() if matrix.meaning == "sections"), "")
    return name if key in ("H", "K") and is_companion(database, name, "A") else ""


def line_of(database: Database, family: Words, step: str, tables: dict[str, str] | None = None) -> str:
    """Return a step's line: the student's own or, given other `tables`, that line with those in it.

    A table whose name is empty is left out.
    """
    line, now = _own_line(database, family, step), tables_of(database, family, step)
    if step == FORCES:
        line = line or " ".join([family.forces, *family.results])
        keys = {key: text for key, text in keys_of(line).items() if key not in now} | (
            now if tables is None else tables
        )
        return line if keys == keys_of(line) else with_keys(line, keys)
    if line and tables in (None, now):
        return line
    tables = dict(now if tables is None else tables)
    members = tables.pop("B", "") or tables_of(database, family, EQUILIBRIUM)["B"]
    if step == EQUILIBRIUM:
        names = [tables.pop("A"), members, tables.pop("C")]
    elif step == MEMBERS:
        names = [members, tables.pop("IN", "IN"), names_of(line or "-", "B IN MS")[2]]
    elif "E" in tables:
        names = [members, tables.pop("E"), *filter(None, [tables.pop("F", "")])]
    else:
        names = [members, *([tables.pop("F")] if tables.get("F") == "F" and _is_described(database, "F") else [])]
    flags = ("C", "D") if step == LOADS else ()
    others = {key: text for key, text in keys_of(line or "-").items() if key not in (*TABLES[step], *flags, *tables)}
    return " ".join(
        [family.commands[step], *names, *(f"{key}={text}" for key, text in (tables | others).items() if text)]
    )


def _is_described(database: Database, name: str) -> bool:
    return name in database.matrices and database.get(name).meaning == MEANINGS["F"]


def amend(database: Database, family: Words, step: str, tables: dict[str, str], cause: str) -> None:
    """Make a step read other tables from now on. What it has made is out of date, and its line is the new one."""
    _set_line(database, family, step, line_of(database, family, step, tables), cause)


def set_force_keys(database: Database, family: Words, keys: dict[str, str], cause: str) -> None:
    """The same for all the keys of the force command."""
    if (line := _own_line(database, family, FORCES)) and keys != keys_of(line):
        _set_line(database, family, FORCES, with_keys(line, keys), cause)


def _set_line(database: Database, family: Words, step: str, line: str, cause: str) -> None:
    for name in results_of(database, family, step):
        made: Matrix = database.get(name)
        if (made.lines or (made.origin,) * (step == FORCES))[:1] != (line,):
            sources = [item for item in made.sources if item[0] != cause]
            database.put(name, replace(made, lines=(line, *made.lines[1:]), sources=(*sources, (cause, ""))))
