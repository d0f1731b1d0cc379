"""What a saved file may hold: the kinds of record, and the fields of each.

The words on the left belong to the format, and never change. Those on the right are the code's, and may. To rename a
class or an attribute, change only the right. Anything else needs a new version, and a step in `migration`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from statics.database.contents import Implied
from statics.database.labels import Labels
from statics.database.matrix import Matrix, Recipe
from statics.database.store import Hand, Journal, Settings
from statics.language.units import Units
from statics.mechanics.methods.collapse import Mechanism
from statics.mechanics.methods.distribution import Factors
from statics.mechanics.methods.influence import Influence, Route
from statics.mechanics.methods.mixtures import Mixture
from statics.mechanics.methods.trains import Crossing
from statics.mechanics.model.loading import Loading
from statics.mechanics.model.sections import Sections, Stations, Steps
from statics.mechanics.model.spans import SpanLoads
from statics.mechanics.model.stiffness import Stiffness
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.solution import Envelope, Modes, Solution, Stage
from statics.mechanics.results.spectrum import Magnitudes
from statics.mechanics.results.stresses import Stresses
from statics.mechanics.solving.system import System


class Kind(NamedTuple):
    name: str
    build: Callable[..., Any]
    fields: dict[str, str]  # the attribute that each saved field goes into


def _kind(name: str, build: Callable[..., Any], same: str, **renamed: str) -> Kind:
    """`same` lists the fields whose attributes have their names. The others are given as field="attribute"."""
    return Kind(name, build, {field: field for field in same.split()} | renamed)


KINDS = (
    _kind("hand", Hand, "stiffness case family is_in_words properties journal settings"),
    _kind("journal", Journal, "entries names is_whole"),
    _kind("settings", Settings, "units text_size sagging_above student"),
    _kind("units", Units, "force length"),
    _kind(
        "matrix",
        Matrix,
        "content meaning rows columns role link noise note split edited origin stamp sources lines loads "
        "typed_units is_scaled",
    ),
    _kind("recipe", Recipe, "sources lines"),
    _kind("labels", Labels, "kind names structure picks"),
    _kind("implied matrix", Implied, "symbol system"),
    _kind("sparse matrix", Sparse, "shape rows columns terms"),
    _kind(
        "structure", Structure, "coordinates ends supports hinges angles releases beds rolls prestress", family="kind"
    ),
    _kind("system", System, "structure stiffness"),
    _kind("loading", Loading, "structure joints spans strains movements"),
    _kind("member loads", SpanLoads, "member vector first last start end curve"),
    _kind(
        "sections",
        Sections,
        "structure rigidity taper inextensible fibres allowed_movement is_relative shear_give joint_give rigid_ends",
    ),
    _kind("stations", Stations, "member x values"),
    _kind("haunch steps", Steps, "member length"),
    _kind("stiffness", Stiffness, "sections terms rigid"),
    _kind(
        "stage",
        Stage,
        "loading sections basic reactions displacements built springs noise soil slips bowing tilts beyond idle",
    ),
    _kind("solution", Solution, "stages"),
    _kind("modes", Modes, "values shapes parts shares"),
    _kind("magnitudes", Magnitudes, "quantity solutions correlation"),
    _kind("collapse", Mechanism, "structure moves member x is_hinge amounts limits slips"),
    _kind("envelope", Envelope, "quantity solutions"),
    _kind("influence", Influence, "shape quantity member x title"),
    _kind("influence line", Route, "influence members forward"),
    _kind("distribution factors", Factors, "structure stiffness carry"),
    _kind("train", Crossing, "route axles extremes lane both system"),
    _kind("sum of envelopes", Mixture, "route parts factors extremes outline"),
    _kind("stresses", Stresses, "solution fibres"),
)
BY_NAME = {kind.name: kind for kind in KINDS}
BY_TYPE = {kind.build: kind for kind in KINDS}
DTYPES = ("<f8", "<i8", "<i4", "|b1")
