"""From each version of the format to the next. These work on a file's own JSON, and know none of the code's classes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from statics.database.saving import version3
from statics.database.saving.version3 import Heads, added

_CLASSES_OF_1 = {
    **{name: name.lower() for name in "Matrix Labels Structure System Loading Sections Stations Stiffness".split()},
    **{name: name.lower() for name in "Stage Solution Envelope Influence Stresses".split()},
    **{"Implied": "implied matrix", "Sparse": "sparse matrix", "SpanLoads": "member loads"},
    **{"Route": "influence line", "Crossing": "train"},
}
_NEW_IN_2: dict[str, dict[str, Any]] = {
    "matrix": {"lines": [], "loads": None, "typed_units": [], "is_scaled": False},
    "sections": {
        "allowed_movement": 0.0,
        "is_relative": False,
        **dict.fromkeys(("shear_give", "joint_give", "rigid_ends")),
    },
    "structure": dict.fromkeys(("releases", "beds", "rolls", "prestress")),
    "member loads": {"curve": None},
    "stage": {**dict.fromkeys(("soil", "slips", "bowing", "tilts", "idle")), "beyond": ""},
    "train": {"extremes": None, "lane": 0.0, "both": False, "system": None},
}


def _from_1(heads: Heads) -> None:
    for head in heads.values():
        if isinstance(head, dict) and "class" in head:
            head["kind"] = _CLASSES_OF_1[head.pop("class")]
            head["fields"] |= _NEW_IN_2.get(head["kind"], {})
            if head["kind"] == "structure":
                head["fields"]["family"] = head["fields"].pop("kind")
    references = heads[0]["matrices"]
    matrices = {name: heads[reference["record"]]["fields"] for name, reference in references.items()}
    for name, matrix in matrices.items():
        # The one line that made a result makes it again, unless that line worked in place.
        is_in_place = matrix["edited"] or matrix["role"] == "solved" or matrix["origin"].upper().split().count(name) > 1
        matrix["lines"] = [matrix["origin"]] if matrix["sources"] and not is_in_place else []
        if matrix["origin"].upper().startswith("SET ") and not matrix["edited"]:
            matrix["role"] = "variable"
    # Version 1 kept what is in hand as two hidden matrices.
    stiffness = matrices[".STIFFNESS"]["sources"][0][0] if references.pop(".STIFFNESS", None) else ""
    settings = added(heads, "settings", units=None, text_size=1.0, sagging_above=False, student="")
    case = references.pop(".SOLUTION", None)
    heads[0]["hand"] = added(
        heads,
        "hand",
        stiffness=stiffness,
        case=case,
        family="",
        is_in_words=False,
        properties=[],
        journal=None,
        settings=settings,
    )


def _from_3(heads: Heads) -> None:
    """Version 4 has names for nodes and members, arches, cables, and the loads of a collapse mechanism."""
    naming = added(heads, "naming", nodes=[], members=[])
    _add_fields(
        heads,
        {"structure": {"naming": naming, "curves": None}, "model": {"cable": None}, "collapse": {"loading": None}},
    )


def _from_4(heads: Heads) -> None:
    """Version 5 keeps a section's geometry."""
    _add_fields(heads, {"assignment": {"cross_section": None}})


def _add_fields(heads: Heads, new: dict[str, dict[str, Any]]) -> None:
    for head in heads.values():
        if isinstance(head, dict) and head.get("kind") in new:
            head["fields"] |= new[head["kind"]]


STEPS: dict[int, Callable[[Heads], None]] = {1: _from_1, 2: version3.upgrade, 3: _from_3, 4: _from_4}
VERSION = len(STEPS) + 1


def upgrade(heads: Heads, version: int) -> None:
    for step in range(version, VERSION):
        STEPS[step](heads)
