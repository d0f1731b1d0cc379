"""What a saved file may hold: the kinds of record, and the fields of each.

The words on the left belong to the format, and never change. Those on the right are the code's, and may. To rename a
class or an attribute, change only the right. Anything else needs a new version, and a step in `migration`.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple


class RecordKind(NamedTuple):
    name: str
    home: str  # the class. Its module is imported only when a file holds one
    fields: dict[str, str]  # the attribute that each saved field goes into

    @property
    def build(self) -> Callable[..., Any]:
        module, _, name = self.home.rpartition(".")
        return getattr(import_module(module), name)


def _kind(name: str, home: str, same: str, **renamed: str) -> RecordKind:
    """`same` lists the fields whose attributes have their names. The others are given as field="attribute"."""
    return RecordKind(name, f"statics.{home}", {field: field for field in same.split()} | renamed)


KINDS = (
    _kind("hand", "database.store.Current", "stiffness case case_state model settings"),
    _kind(
        "model",
        "database.record.ModelRecord",
        "family is_declared tables options result_names spellings cases combinations open_case "
        "current_case assignments defaults journal cable",
        is_in_words="is_modelled",
    ),
    _kind("load case", "database.record.LoadCase", "name tables self_weight is_pattern"),
    _kind("combination", "database.record.Combination", "name terms"),
    _kind("assignment", "database.record.Assignment", "what members value table shape haunch cross_section"),
    _kind(
        "cross-section",
        "mechanics.structure.cross_sections.cross_section.CrossSection",
        "shape dimensions slab name is_on_its_side",
    ),
    _kind(
        "stressed section",
        "mechanics.results.section_stresses.StressedSection",
        "section properties forces point is_free title",
    ),
    _kind("plane stress", "mechanics.results.plane_stress.PlaneStress", "x y xy"),
    _kind(
        "haunch",
        "database.record.Haunch",
        "shape start end order is_stepped modulus unit_weight slab shear_modulus members lengths",
    ),
    _kind("cable", "database.record.Cable", "level given value at"),
    _kind("journal", "database.record.Journal", "entries names is_whole"),
    _kind("settings", "database.store.Settings", "units text_size sagging_above student"),
    _kind("units", "language.units.Units", "force length"),
    _kind(
        "matrix",
        "database.matrix.Matrix",
        "content meaning rows columns role link noise note split edited origin stamp sources lines loads "
        "typed_units is_scaled table command basis case",
    ),
    _kind("recipe", "database.matrix.Recipe", "sources lines"),
    _kind("labels", "database.labels.Labels", "kind names structure picks"),
    _kind("implied matrix", "database.contents.Implied", "symbol system"),
    _kind("sparse matrix", "mechanics.numerics.sparse.Sparse", "shape rows columns terms"),
    _kind(
        "structure",
        "mechanics.structure.structure.Structure",
        "coordinates ends supports hinges angles releases rolls prestress naming curves",
        family="kind",
        beds="foundation_moduli",
    ),
    _kind("naming", "mechanics.structure.naming.Naming", "nodes members"),
    _kind("system", "mechanics.solving.system.System", "structure stiffness"),
    _kind(
        "loading",
        "mechanics.structure.loading.Loading",
        "structure joints movements",
        spans="member_loads",
        strains="initial_strains",
    ),
    _kind("member loads", "mechanics.structure.member_loads.MemberLoads", "member vector first last start end curve"),
    _kind(
        "sections",
        "mechanics.structure.sections.Sections",
        "structure rigidity taper inextensible fibres allowed_movement is_relative rigid_ends has_textbook_torsion",
        shear_give="shear_flexibility",
        joint_give="joint_flexibility",
    ),
    _kind("stations", "mechanics.structure.sections.Stations", "member x values"),
    _kind("haunch steps", "mechanics.structure.sections.Steps", "member length"),
    _kind("stiffness", "mechanics.structure.stiffness.Stiffness", "sections terms rigid"),
    _kind(
        "stage",
        "mechanics.results.stage.Stage",
        "loading sections basic reactions displacements built springs noise soil slips",
        bowing="geometric_loads",
        tilts="geometric_end_forces",
        beyond="nonlinear_keys",
        idle="inactive",
    ),
    _kind("solution", "mechanics.results.solution.Solution", "stages title"),
    _kind("modes", "mechanics.results.solution.Modes", "values shapes parts shares is_group_cut"),
    _kind("time history", "mechanics.results.dynamics.history.History", "response names weights constants ground"),
    _kind(
        "response in time",
        "mechanics.results.dynamics.history.TimeResponse",
        "loads damping table until start step beta",
    ),
    _kind(
        "resonance",
        "mechanics.results.dynamics.history.Resonance",
        "frequencies static damping names weights natural asked",
    ),
    _kind("damping", "mechanics.results.dynamics.history.Damping", "ratio of_mass of_stiffness"),
    _kind("time table", "mechanics.results.dynamics.oscillators.TimeTable", "times values"),
    _kind(
        "modal loads",
        "mechanics.results.dynamics.modal_loads.ModalLoads",
        "system loadings mixing frequencies static is_true is_complete",
    ),
    _kind("magnitudes", "mechanics.results.spectrum.Magnitudes", "quantity solutions correlation"),
    _kind(
        "collapse",
        "mechanics.methods.collapse_mechanism.Mechanism",
        "structure member x is_hinge limits slips loading",
        moves="displacements",
        amounts="deformations",
    ),
    _kind(
        "collapse with interaction",
        "mechanics.methods.collapse_mechanism.InteractingMechanism",
        "structure displacements member x is_hinge deformations limits slips loading stretches forces shares rules",
    ),
    _kind("pushover", "mechanics.methods.pushover.PushoverCurves", "names curves events levels control"),
    _kind("envelope", "mechanics.results.envelope.Envelope", "quantity solutions names patterns"),
    _kind("pattern", "mechanics.results.envelope.Pattern", "parts"),
    _kind("influence", "mechanics.methods.influence.Influence", "shape quantity member x title"),
    _kind("influence line", "mechanics.methods.influence.InfluenceLine", "influence members forward"),
    _kind(
        "distribution factors",
        "mechanics.methods.moment_distribution.DistributionFactors",
        "structure stiffness",
        carry="carry_over",
    ),
    _kind("train", "mechanics.methods.trains.MovingLoad", "route axles extremes lane both system"),
    _kind(
        "sum of envelopes",
        "mechanics.methods.envelope_combinations.EnvelopeCombination",
        "route parts factors extremes outline",
    ),
    _kind("stresses", "mechanics.results.stresses.Stresses", "solution fibres"),
)
BY_NAME = {kind.name: kind for kind in KINDS}
BY_HOME = {kind.home: kind for kind in KINDS}
DTYPES = ("<f8", "<i8", "<i4", "|b1")
