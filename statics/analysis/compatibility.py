"""What goes with what: for each analysis and each feature of a model, whether it is taken, warned of or refused.

A pair that has no entry is refused. So a new feature is refused everywhere until each analysis says that it takes it.
The manual's table of limits is made from this one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure

# Each feature by its id, as messages and the manual name it.
FEATURES = {
    "beam": "a beam",
    "truss": "a truss",
    "frame": "a frame",
    "grid": "a grid",
    "space frame": "a space frame",
    "arch": "an arch's curved members",
    "taper": "a varying section",
    "shear": "shear deformation (GA=)",
    "rigid ends": "rigid ends (RIGID=)",
    "joint spring": "a semi-rigid joint (JOINT=)",
    "axial spring": "a spring along a member (JOINT=)",
    "sliding joint": "a sliding joint (H=)",
    "foundation": "a foundation (BED=)",
    "prestress": "a prestress (PRE=)",
    "TENSION=": "tension-only members",
    "COMPRESSION=": "compression-only members",
    "LIFT=": "supports that can lift",
    "PY=": "soil curves",
    "nonlinear keys": "TENSION=, COMPRESSION=, LIFT= or PY= as a key of the force command",
    "ORDER=2": "second order (ORDER=2)",
    "ORDER=3": "large displacements (ORDER=3)",
    "COLLAPSE": "the forces at plastic collapse",
}
FAMILIES = ("beam", "truss", "frame", "grid", "space frame")
AS_BUILT = ("taper", "shear", "rigid ends", "joint spring", "axial spring", "sliding joint", "foundation")
ONE_WAY = ("TENSION=", "COMPRESSION=", "LIFT=", "PY=")
ORDERS = ("ORDER=2", "ORDER=3")
NONLINEAR = (*ONE_WAY, "nonlinear keys", *ORDERS)
TAKEN, WARNED, REFUSED = "taken", "warned of", "refused"


class Pairing(NamedTuple):
    """In its words, {name} stands for the analysis, and {what} for the feature as the model has it."""

    verdict: str
    cause: str = ""
    advice: str = ""


def _takes(*features: str) -> dict[str, Pairing]:
    return dict.fromkeys(features, Pairing(TAKEN))


def _warns(features: Iterable[str], text: str) -> dict[str, Pairing]:
    return dict.fromkeys(features, Pairing(WARNED, text))


def _refuses(features: Iterable[str], advice: str, cause: str = "") -> dict[str, Pairing]:
    return dict.fromkeys(features, Pairing(REFUSED, cause or "{name} cannot take {what} into account.", advice))


_UNLISTED = Pairing(REFUSED, "{name} cannot take {what} into account.", "HELP LIMITS tells what goes with what.")
_LINEAR = _takes(*FAMILIES, *AS_BUILT)
_ANY = _LINEAR | _takes("prestress", *NONLINEAR, "COLLAPSE")
_NO_PRESTRESS = _refuses(
    ["prestress"], "FREEBD and CHECK show the balance of the changes. Or set the structure up without PRE=."
)
_SUPERPOSES = _refuses(
    NONLINEAR,
    "FREEBD, CHECK and DIAGRM serve such a case. For the linear structure, solve it again without that: ANALYSE "
    "PLAIN=1 drops the keys, and REMOVE takes out what the modelling commands gave.",
    "{name} rests on superposition, which does not hold with {what}.",
)
_ELASTIC = _refuses(
    ["COLLAPSE"],
    "FREEBD, CHECK and DIAGRM serve them. For the elastic structure, name a result of the force command.",
    "{name} needs an elastic load case, and these are {what}.",
)
_BY_HAND = _LINEAR | _NO_PRESTRESS | _SUPERPOSES | _ELASTIC
_BOTH_WAYS = "every member and support as working both ways, and a soil spring as rigid"


def _two_way(slack: str = "take out the members that go slack", soil: str = "", more: str = "") -> dict[str, Pairing]:
    """Return the entries of an analysis in which every member and support works both ways, and none yields."""
    ways = (slack, slack, "take out the supports that lift", soil or "give a SPRING of the curve's slope")
    cause = f"{{name}} cannot take {{what}} into account: it takes {_BOTH_WAYS}."
    entries = {key: Pairing(REFUSED, cause, f"REMOVE {key[:-1]}, and {way}.{more}") for key, way in zip(ONE_WAY, ways)}
    return entries | _warns(
        ["nonlinear keys"], f"{{name}} leaves out the last solution's {{what}}: it takes {_BOTH_WAYS}."
    )


def _distribution() -> dict[str, Pairing]:
    shown = "REDUND and TRANSF show the working for that"
    return (
        _BY_HAND
        | _refuses(
            ["truss"],
            "JOINTS, CUT and REDUND show the working for that.",
            "{name} does not suit {what}: its bars have no moments.",
        )
        | _refuses(
            ["grid", "space frame"],
            f"{shown}.",
            "{name} does not suit {what}: its joints turn about more than one axis.",
        )
        | _refuses(["foundation", "sliding joint", "axial spring"], f"{shown}, and so does UNITLD.")
    )


_OF_TRUSSES = _BY_HAND | _refuses(
    ["beam", "frame", "grid", "space frame"],
    "FREEBD and EQUATION show the balance of any joint, and ANALYSE solves it. MOMDIS works an indeterminate beam or "
    "frame by hand.",
    "{name} is for a truss, whose bars carry only axial force, and this is {what}.",
)
_INFLUENCE = _LINEAR | _takes("prestress", "COLLAPSE") | _SUPERPOSES
_OF_THE_STRUCTURE = _LINEAR | _takes("prestress", "COLLAPSE") | _two_way()
_NOT_SECOND_ORDER = {key: _SUPERPOSES[key] for key in ORDERS}

ANALYSES: dict[str, dict[str, Pairing]] = {
    **dict.fromkeys(("FREEBD", "CHECK", "DIAGRM", "PRINT", "PLOT", "REPORT", "ENVELOPE", "MECHAN"), _ANY),
    "PEAKS": _ANY
    | _refuses(["truss"], "PRINT N and R0.", "The members of {what} do not bend, so nothing peaks between its nodes."),
    "STRESS": _ANY
    | _NO_PRESTRESS
    | _refuses(
        ["COLLAPSE"], "Name a result of the force command.", "{name} gives elastic stresses, and these are {what}."
    ),
    "MOHR": _ANY,
    **dict.fromkeys(("STRESSAT", "UTIL"), _ANY | _NO_PRESTRESS | _ELASTIC),
    "SIZE": _ANY | _NO_PRESTRESS,
    "ENERGY": _ANY
    | _NO_PRESTRESS
    | _refuses(
        ["COLLAPSE"],
        "PLTMOD draws the mechanism, and STEPS= on COLLAPSE gives the deflection on the way to it.",
        "These are {what}. They come from equilibrium alone, so they have no deflections.",
    ),
    "COMBINE": _LINEAR
    | _takes("prestress")
    | _refuses(
        NONLINEAR,
        "Factor the loads first, and then solve: name them with CASE and add them with COMBO, or put CASES= and "
        "FACTOR= on the force command.",
        "Results that were solved with {what} are not in proportion to their loads, so they do not add or scale: "
        "superposition does not hold.",
    )
    | _refuses(
        ["COLLAPSE"],
        "Put all the loads in LO, or hold some with DEAD=, and run COLLAPSE again.",
        "These are {what}, which do not add or scale: superposition does not hold once members yield.",
    ),
    "PATTERN=1": _LINEAR
    | _takes("prestress", "COLLAPSE")
    | _refuses(
        NONLINEAR,
        "Give each pattern that matters a CASE and a COMBO of its own, and the patterned case PATTERN=0.",
        "The envelope of a case with {name} rests on superposition, which does not hold with {what}.",
    ),
    "EQUATION": _BY_HAND,
    "UNITLD": _BY_HAND,
    "FORMULA": _BY_HAND
    | _refuses(
        ["truss"], "PRINT N, or use JOINTS or UNITLD.", "The force in a bar of {what} is the same all along it."
    ),
    **dict.fromkeys(("MOMDIS", "SLOPEDEF"), _distribution()),
    **dict.fromkeys(("JOINTS", "CUT"), _OF_TRUSSES),
    **dict.fromkeys(("REDUND", "SELFST"), _ANY | _NO_PRESTRESS),
    "FLEX": _OF_THE_STRUCTURE | _NOT_SECOND_ORDER,
    "TRANSF": _OF_THE_STRUCTURE | _NOT_SECOND_ORDER | _NO_PRESTRESS,
    "FIXEND": _OF_THE_STRUCTURE
    | _NO_PRESTRESS
    | _warns(ORDERS, "{name} gives the forces of the linear structure, and leaves out {what}."),
    **dict.fromkeys(("INFLU", "INFSUR"), _INFLUENCE),
    "TRAIN": _INFLUENCE | _warns(NONLINEAR, "{name} works on the linear structure, and leaves out {what}."),
    "BUCKLE": _OF_THE_STRUCTURE
    | _takes(*ORDERS)
    | _two_way(more=" ANALYSE ORDER=2 tells how near buckling the structure is as it stands.")
    | _refuses(
        ["beam", "grid"],
        "Use a frame. Lateral-torsional buckling is not analysed.",
        "The members of {what} carry no axial force, so there is no compression to buckle them.",
    ),
    "MODES": _OF_THE_STRUCTURE
    | _warns(
        ORDERS,
        "{name} leaves out the axial forces of {what}, although compression lowers the frequencies and tension raises "
        "them. LOADED=1 counts them.",
    ),
    **dict.fromkeys(("TIMEHIST", "HARMONIC"), _OF_THE_STRUCTURE | _NOT_SECOND_ORDER),
    "COLLAPSE": _OF_THE_STRUCTURE
    | _takes(*ORDERS)
    | _two_way("give such members a limit of 0 the other way in NP=", "put the soil's strength on as a load, in DEAD=")
    | _refuses(
        ["space frame"],
        "Take each plane frame by itself.",
        "{name} cannot take {what}, whose moments about two axes and torque yield together.",
    )
    | _refuses(
        ["foundation"], "Put the soil's pressure on as a load.", "{name} cannot take {what}, which has no limit."
    )
    | _refuses(["prestress"], "Set the structure up without it, and give the dead load with DEAD=."),
}

ANALYSES["PUSHOVER"] = ANALYSES["COLLAPSE"] | _refuses(
    ["truss", "grid"],
    "COLLAPSE with STEPS= follows that to collapse, in first order.",
    "{name} is for plane frames and beams, and not {what}.",
)
_STRAIGHT = "NEW FRAME POLYGON SPAN= RISE= PANELS= makes an arch of straight members, which every command takes."
_OF_ARCHES = (
    "CHECK DIAGRM PRINT PLOT REPORT ENVELOPE MECHAN PEAKS STRESS STRESSAT MOHR COMBINE PATTERN=1 EQUATION REDUND "
    "SELFST FLEX INFLU INFSUR TRAIN"
)
for _name, _entries in ANALYSES.items():
    ANALYSES[_name] = _entries | (_takes("arch") if _name in _OF_ARCHES.split() else _refuses(["arch"], _STRAIGHT))
# Of the commands that build or solve a model, these serve a cable.
OF_CABLES = frozenset("NEW FORCE REMOVE ANALYSE REDO MODEL UNITS PLOT".split())


def check_arch(structure: Structure, sections: Sections | None = None, keys: Iterable[str] = ()) -> None:
    """An arch is linear, with plain members of one section each. `keys` are those of the analysis that is asked for."""
    others = {} if structure.curves is None else of_structure(structure, sections)
    odd = [what for feature, what in others.items() if feature not in ("frame", "arch")] + list(keys)
    if structure.curves is not None and odd:
        raise StaticsError(f"{FEATURES['arch'].capitalize()} cannot go with {odd[0]}.", _STRAIGHT)


def entry(analysis: str, feature: str) -> Pairing:
    return ANALYSES.get(analysis, {}).get(feature, _UNLISTED)


class Exceptions(NamedTuple):
    """The analyses that do not simply take some features."""

    features: list[str]  # in words
    refused_by: tuple[str, ...]
    warned_of_by: tuple[str, ...]


def exceptions() -> list[Exceptions]:
    """Return the table in short, for HELP and the manual. Features that are treated alike share a row."""
    rows: dict[tuple[tuple[str, ...], ...], list[str]] = {}
    for feature, words in FEATURES.items():
        verdicts = {analysis: entry(analysis, feature).verdict for analysis in ANALYSES}
        alike = tuple(tuple(sorted(name for name in ANALYSES if verdicts[name] == each)) for each in (REFUSED, WARNED))
        rows.setdefault(alike, []).append(words)
    return [Exceptions(features, *alike) for alike, features in rows.items() if any(alike)]


def check(analysis: str, features: Mapping[str, str]) -> list[str]:
    """Refuse the first feature that an analysis cannot take, and return the warnings for those that it leaves out.

    `features` holds each one's id, and the words for it as this model has it.
    """
    warnings = []
    for feature, what in features.items():
        verdict, cause, advice = entry(analysis, feature)
        if verdict == REFUSED:
            raise StaticsError(cause.format(name=analysis, what=what), advice)
        if verdict == WARNED:
            warnings.append(cause.format(name=analysis, what=what))
    return warnings


def of_structure(structure: Structure, sections: Sections | None = None) -> dict[str, str]:
    found = {structure.family.noun: f"a {structure.kind}"}
    for feature, by_member in _by_member(structure, sections):
        if by_member is not None and len(members := np.flatnonzero(by_member.reshape(len(by_member), -1).any(axis=1))):
            found[feature] = f"{FEATURES[feature]} in member {structure.member_name(members[0])}"
    found |= {} if structure.curves is None else {"arch": FEATURES["arch"]}
    return found | ({} if structure.prestress is None else {"prestress": FEATURES["prestress"]})


def _by_member(structure: Structure, sections: Sections | None) -> Iterator[tuple[str, np.ndarray | None]]:
    yield "foundation", structure.foundation_moduli
    yield "sliding joint", structure.releases
    if sections:
        yield "taper", np.bincount(sections.tapered, minlength=structure.members) if sections.taper else None
        yield "shear", sections.shear_flexibility
        yield "rigid ends", sections.rigid_ends
        yield "joint spring", sections.joint_flexibility
        if sections.joint_flexibility is not None and "N" in structure.family.forces:
            yield "axial spring", sections.joint_flexibility[:, :, 0]


def of_keys(keys: Iterable[str]) -> dict[str, str]:
    """Return the features of a solution that these keys made nonlinear, such as ORDER=2 and TENSION=."""
    return {key: f"{FEATURES[key]} ({key})" if key in ONE_WAY else FEATURES[key] for key in keys}


def of_solution(solution: Solution) -> dict[str, str]:
    stages = solution.stages
    return of_structure(solution.structure, stages[-1].sections) | of_keys(stages[0].nonlinear_keys.split())
