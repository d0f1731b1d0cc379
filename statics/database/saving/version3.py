"""From version 2 of the format to version 3, which gives the model a record of its own.

Version 2 knew a table by its caption, and the model by the lines that had last been run. Both are read here, once.
"""

from __future__ import annotations

from typing import Any

from statics.language.lines import first_word, keys_of, words

Heads = dict[int, Any]
Fields = dict[str, Any]

_TABLES = {
    **{"node coordinates": "A", "members": "B", "supports": "C", "hinges": "H", "slopes of supports": "ANG"},
    **{"foundations": "BED", "rolls": "ROLL", "prestress": "PRE", "joint loads": "E", "distributed loads": "W"},
    **{"uniform load on each member": "F", "point loads": "P", "free strains": "T", "support movements": "U"},
    **{"member properties": "IN", "sections": "SEC", "springs": "K", "varying sections": "V", "joint springs": "JOINT"},
    **{"shear rigidities": "GA", "rigid ends": "RIGID", "tension-only members": "TENSION", "soil curves": "PY"},
    **{"compression-only members": "COMPRESSION", "supports that can lift": "LIFT", "initial bows": "BOW"},
    **{"plastic moments": "MP", "axial limits": "NP", "masses per length": "RHO", "masses at nodes": "MASS"},
    **{"a list of members": "LIST", "fixations": "FIX", "places of unit loads": "D", "the nodes of a path": "PATH"},
}
# The commands for the equilibrium, the loads, the member stiffness and the forces; and the names of the results.
_FAMILIES = {
    "grid": ("GRIDEQ", "GRIDLD", "GRMSTF", "GRDFRC", "MVST"),
    "beam": ("BEAMEQ", "BEAMLD", "BMMSTF", "BEMFRC", "MVS"),
    "truss": ("TRUSEQ", "TRUSLD", "TRMSTF", "TRSFRC", "NS"),
    "frame": ("FRAMEQ", "FRAMLD", "FRMSTF", "FRMFRC", "MVSN"),
    "space frame": ("SPACEQ", "SPACLD", "SPMSTF", "SPCFRC", "MVSNT"),
}
_LOADS = ("E", "F", "W", "P", "T", "U", "SELF")
_OF_STEPS = (("H", "ANG", "BED", "ROLL", "PRE"), _LOADS, ("K", "V", "JOINT", "GA", "RIGID"))
_OF_FORCES = ("TENSION", "COMPRESSION", "LIFT", "PY", "BOW")
_OPTIONS = ("CHECK", "AXIAL", "G", "NU", "ORDER", "SWAY", "CURVE", "CASES", "FACTOR", "TENSION", "COMPRESSION")
_NEW_FIELDS: dict[str, Fields] = {
    "sections": {"has_textbook_torsion": False},
    "solution": {"title": ""},
    "modes": {"is_group_cut": False},
    "envelope": {"names": [], "patterns": []},
}


def added(heads: Heads, kind: str, **fields: Any) -> dict[str, int]:
    heads[record := max(heads) + 1] = {"kind": kind, "fields": fields}
    return {"record": record}


def upgrade(heads: Heads) -> None:
    for head in heads.values():
        if isinstance(head, dict) and "kind" in head:
            head["fields"] |= _NEW_FIELDS.get(head["kind"], {})
            if head["kind"] == "matrix":
                _name_kind_and_command(head["fields"])
    matrices = {name: heads[reference["record"]]["fields"] for name, reference in heads[0]["matrices"].items()}
    hand = heads[heads[0]["hand"]["record"]]["fields"]
    case = heads[hand["case"]["record"]]["fields"] if hand["case"] else None
    hand |= {"model": _ModelReader(matrices, hand, case).model(heads), "case_state": []}


def _name_kind_and_command(matrix: Fields) -> None:
    command = first_word(matrix["origin"])
    table = "" if matrix["role"] == "variable" else _TABLES.get(matrix["meaning"], "")
    matrix |= {"table": table, "command": "LOADR" if command == "LOAD" else command, "basis": [], "case": ""}
    if matrix["meaning"] == "load-deflection curve":
        matrix["role"] = "load path"


def _line(matrix: Fields) -> str:
    return (matrix["lines"] or [matrix["origin"]])[0]


def _names(line: str, defaults: str = "") -> list[str]:
    typed = [name.upper() for word in words(line)[1:] if not word.key for name in word.parts if name]
    return [*typed, *defaults[len(typed) :]]


class _ModelReader:
    def __init__(self, matrices: dict[str, Fields], hand: Fields, case: Fields | None) -> None:
        self.matrices, self.hand, self.case = matrices, hand, case
        made_by = matrices.get("AE", matrices.get("EQ", {})).get("command")
        drawn_as = matrices.get("A", {}).get("role")
        known = (noun for noun, commands in _FAMILIES.items() if made_by == commands[0] or drawn_as == noun)
        self.family: str = hand["family"] or next(known, "")
        self.tables = {each["table"]: name for name, each in matrices.items() if each["role"] == "table"}
        self.options: dict[str, str] = {}
        self.result_names: list[str] = []

    def model(self, heads: Heads) -> dict[str, int]:
        if self.family:
            self._read_steps()
        tables, hand, assignments = self.tables, self.hand, []
        if "IN" in tables and self.matrices.get(tables["IN"], {}).get("table") == "SEC":
            fields: Fields = {"members": None, "value": 0.0, "shape": [], "haunch": None}
            assignments.append(added(heads, "assignment", what="SECTION", table=tables.pop("IN"), **fields))
        loads = {key: tables.pop(key) for key in _LOADS if key in tables}
        is_example = self.matrices.get(tables.get("A", "A"), {}).get("command", "").endswith("EX")
        plain = self.matrices.get(tables.get("IN", ""), {}).get("content")
        has_rows = plain and heads[plain["record"]].get("shape", [1])[0] > 1
        return added(
            heads,
            "model",
            family=self.family,
            is_declared=bool(self.family and (hand["is_in_words"] or hand["journal"] or is_example)),
            is_in_words=hand["is_in_words"],
            tables={"map": tables},
            options={"map": self.options},
            result_names=self.result_names,
            spellings={"map": {}},
            cases=[added(heads, "load case", name="MAIN", tables={"map": loads}, self_weight=None, is_pattern=False)],
            combinations=[],
            open_case="MAIN",
            current_case="MAIN",
            assignments=assignments,
            defaults={"map": {"IN": hand["properties"]} if has_rows and hand["properties"] else {}},
            journal=hand["journal"],
        )

    def _read_steps(self) -> None:
        *commands, forces, results = _FAMILIES[self.family]
        made = (
            self.matrices.get("EQ", self.matrices.get("AE")),
            self.matrices.get("LO"),
            self.matrices.get(self.hand["stiffness"]),
        )
        lines = [_line(each) if each and each["command"] == command else "" for each, command in zip(made, commands)]
        self.tables |= dict(zip("ABC", _names(lines[0] or "-", "ABC")))
        for line, own in zip(lines, _OF_STEPS):
            if line:
                self.tables = {key: name for key, name in self.tables.items() if key not in own}
                self._take_keys(line, own)
        self._read_unset(*lines)
        if lines[1]:
            self._read_loads(lines[1])
        if lines[2]:
            self.tables["IN"] = [*_names(lines[2]), "IN", "IN"][1]
        usual = [self.matrices[name] for name in results if self.matrices.get(name, {}).get("role") == name]
        if solved := next((each for each in (*usual, self.case) if each and each["command"] == forces), None):
            self._take_keys(_line(solved), _OF_FORCES)
            self.result_names = _names(_line(solved), results)

    def _read_unset(self, equilibrium: str, loads: str, members: str) -> None:
        """Before a step had run, it took an example's own tables, and any table of sections."""
        nodes = self.matrices.get("A", {})
        for line, key, name in ((equilibrium, "H", "HINGES"), (equilibrium, "PRE", "PRE"), (members, "K", "SPRINGS")):
            if not line and name in self.matrices and self.matrices[name]["origin"] == nodes.get("origin"):
                self.tables[key] = name
        sections = [name for name, each in self.matrices.items() if each["table"] == "SEC"]
        if sections and not members and "IN" not in self.tables and "IN" not in self.matrices:
            self.tables["IN"] = sections[0]

    def _take_keys(self, line: str, tables: tuple[str, ...]) -> None:
        for key, text in keys_of(line).items():
            if key in tables and self.matrices.get(text, {"role": "variable"})["role"] != "variable":
                self.tables[key] = text
            elif key in _OPTIONS:
                self.options[key] = text

    def _read_loads(self, line: str) -> None:
        names, keys = _names(line), keys_of(line)
        # The textbook also writes the nodes first.
        names = names[2:] if names[:1] == [self.tables["A"]] else names[1:]
        if names == ["F"] and "C" not in keys and self.matrices.get("F", {"table": "F"})["table"] == "F":
            self.tables["F"] = "F"
            return
        for place, (key, flag) in enumerate(zip("EF", "CD")):
            if keys.get(flag, str(int(len(names) > place))) != "0":
                self.tables[key] = names[place] if place < len(names) else key
