"""GRMSTF, BMMSTF, TRMSTF and FRMSTF: the member stiffness matrix."""

from __future__ import annotations

import numpy as np

from statics.analysis import compatibility
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import ANALYSIS
from statics.commands.framework.registry import command
from statics.commands.shared.editing.unused_tables import warn_of_left_out
from statics.commands.shared.hints.next_step import hint
from statics.commands.shared.hints.suggest import is_geometry_meant, model_names
from statics.commands.shared.reading import blank_properties, fault_messages, unsymmetric_sections
from statics.commands.shared.reading.connections import section_parts, stiffness_keys
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.reading.section_table import SectionTable
from statics.commands.shared.solving import current
from statics.commands.shared.solving.current import needs_real_stiffness
from statics.database.contents import Implied
from statics.database.labels import along
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed, size
from statics.language.signature import Key
from statics.language.units import STRESS
from statics.mechanics.numerics.arrays import Floats, first_of, first_true, largest
from statics.mechanics.numerics.tolerances import AS_PRINTED, TYPED_LENGTH
from statics.mechanics.results import plausibility
from statics.mechanics.structure.family import TORSION
from statics.mechanics.structure.geometry_faults import stiff_doubles
from statics.mechanics.structure.sections import Sections, Stations, varying
from statics.mechanics.structure.stiffness import member_stiffness
from statics.mechanics.structure.structure import Structure
from statics.model import sections, steps
from statics.model.families import FAMILY_COMMANDS, FamilyCommands
from statics.model.model import Model
from statics.model.naming import naming_in
from statics.model.sections import MemberSections
from statics.model.steps import is_companion
from statics.model.tables import KEYS_OF, MEMBERS, TABLES

# No solid's shear modulus is so small a share of E, even when cracked, or larger than E.
LEAST_SHEAR = 2e-3
_NEED_REAL = {"K": "springs", "JOINT": "springs in joints", "GA": "shear deformation"}


def members(call: Call) -> None:
    structure, keys = current.statics(call).structure, call.keys
    family, (b, name, result) = structure.family, call.names
    current.require_members(call, b, structure)
    model = Model(call.database, commands=FAMILY_COMMANDS[call.command.family])
    _tell_the_model(call, model)
    properties, stations, fibres, own_shear = _read_sections(call, model, structure)
    unsymmetric_sections.take_into_account(call, structure, properties)
    taper = None
    has_no_area = blank_properties.settle_bars(call, structure, properties)
    lacking = blank_properties.assume(call, structure, properties)
    geometry = properties[:, [family.properties.index(action.section) for action in family.actions]]
    modulus, parts = properties[:, -1:], section_parts(call, structure)
    if keys.get("V"):
        stations = _stations(call, keys["V"], structure, geometry)
    if stations:
        geometry, taper = varying(structure, geometry, stations)
    is_inextensible = keys.get("AXIAL") is False or ("Area" in lacking and family.bends)
    is_relative = bool(lacking - ({"Area"} if family.bends else set()))
    if is_inextensible and not geometry[:, 0].any():
        geometry[:, 0] = geometry[:, 1:].any(axis=1)
    inextensible = has_no_area if has_no_area.any() and not is_inextensible else is_inextensible
    is_inextensible |= bool(has_no_area.any())
    rigidity = geometry * modulus
    remark, has_textbook_torsion = (
        _torsion(call, geometry, rigidity, modulus[:, 0], own_shear) if "G" in keys else ("", False)
    )
    parts["has_textbook_torsion"] = has_textbook_torsion
    if "G" in family.properties:
        rigidity[:, 1] = geometry[:, 1] * _shear_modulus(call, properties[:, -2], modulus[:, 0])
    is_token = is_relative or plausibility.is_token(geometry, modulus[:, 0])
    allowed = 0.0 if is_token else plausibility.allowed_movement(structure, geometry)
    made = Sections(structure, rigidity, taper, inextensible, fibres, allowed, is_relative, **parts)
    if is_relative and (
        real := [what for key, what in _NEED_REAL.items() if keys.get(key)]
        + ["a foundation"] * len(structure.on_foundation)
    ):
        raise needs_real_stiffness(family, real[0])
    if (
        member := first_of(
            structure.on_foundation[rigidity[structure.on_foundation, -max(1, len(family.bendings))] == 0]
        )
    ) is not None:
        raise StaticsError(
            f"Member {structure.member_name(member)} is on a foundation, but has no bending stiffness.",
            f"Give it one in {name}.",
        )
    compatibility.check_arch(structure, made)
    stiffness = member_stiffness(made, _springs(call, structure))

    forces = along("forces", structure)
    content = Implied("k", current.system_with(structure, stiffness))
    call.store(result, content, "member stiffness [k]", rows=forces, columns=forces, role="MS", link=stiffness)
    call.database.hold(stiffness=result)
    steps.spell(model, MEMBERS, call.origin)
    if not call.workspace.in_trial:
        warn_of_left_out(call, model.commands, MEMBERS)
    rigid = "each rigid support" + (" and each member's axial term" if is_inextensible else "")
    call.explain(f"{result} holds [k], {size(content.shape)}, with 1E20 for {rigid}. {hint(call)}")
    if remark:
        call.explain(remark)
    if not is_token and (stout := plausibility.too_stout(structure, geometry, is_inextensible)):
        call.warn(
            f"The units look mixed: in {name}, the {stout.measure} of member {structure.member_name(stout.member)} is "
            f"{figure(stout.size, 3)}, and the longest span is only {figure(stout.span, 3)}. Give the sections in the "
            "unit of length that the nodes are in: 1 cm4 is 1E-8 m4, and 1 in4 is 1/12^4 ft4."
        )
    if is_inextensible and structure.prestress is not None and len(kinks := plausibility.shallow_kinks(structure)):
        call.warn(
            f"The members meet nearly in line at {structure.named('node', kinks)}, as in a flat arch. There it matters "
            "that they stretch, and with a prestress but no area the results may be far out. Give the members their "
            "real area, with no AXIAL=0."
        )
    if len(doubles := stiff_doubles(structure, rigidity)) and not is_geometry_meant(call.database, structure):
        merge = fault_messages.merge_line(model_names(call.database, FAMILY_COMMANDS[family.noun]), {})
        call.warn(
            f"{fault_messages.doubled(structure, doubles)} So the stiffness there counts twice. Correct {b}, or let "
            f"{merge} take the later one out; if both are meant, add CHECK=0 to the equilibrium command."
        )
    if len(idle := np.flatnonzero(geometry.any(axis=1) & (modulus[:, 0] == 0))):
        call.warn(f"The modulus E is 0 for {structure.named('member', idle)}, which will carry nothing.")
    if is_inextensible and len(idle := np.flatnonzero((geometry[:, 0] == 0) & (geometry[:, 1] > 0))):
        call.warn(f"The area is 0 for {structure.named('member', idle)}, which will slide freely in spite of AXIAL=0.")
    if is_companion(call.database, "SPRINGS", "A") and not keys["K"]:
        call.warn("This example has springs, which are rigid supports unless you add K=SPRINGS.")


def _tell_the_model(call: Call, model: Model) -> None:
    """What this line reads is the model's stiffness from now on."""
    database, name = call.database, call.names[1]
    model.confirm_tables()
    if call.origin == steps.line_of(model, MEMBERS):
        return
    is_sections = sections.is_table(database, name)
    tables = {key: table for key in KEYS_OF[MEMBERS] if (table := call.keys.get(key))}
    plain = model.names.get("IN", "") if is_sections or name not in database.matrices else name
    steps.adopt(model, MEMBERS, tables | {"IN": plain}, call.key_texts, "")
    if not call.keys["SECTIONS"]:
        left_out = [table for table in model.section_tables if table != name]
        if left_out and model.record.is_modelled and not call.workspace.in_trial:
            call.warn(
                f"The sections in {listed(left_out)} are left out from now on, since {call.command.name} did not name "
                "them. To keep them, UNDO, and add SECTIONS=1."
            )
        sections.read_from(database, name if is_sections else "")


def _read_sections(
    call: Call, model: Model, structure: Structure
) -> tuple[Floats, Stations | None, Stations | None, Floats | None]:
    """Return each member's row of IN, the stations of haunches, the fibres, and the members' own shear moduli."""
    name = call.names[1]
    if call.keys["SECTIONS"]:
        table = SectionTable.of_model(call, structure)
        if not sections.is_table(call.database, name):
            _from_rows(call, name, structure)
        # With no modulus the sections count by their ratios, and E is taken as 1.
        shear = MemberSections.of(model, structure.members).shear_moduli(1.0)[1:]
        return *_from_sections(call, table, structure), table.fibres(), shear
    if sections.is_table(call.database, name):
        table = SectionTable.read(call, name, structure)
        return *_from_sections(call, table, structure), table.fibres(), None
    properties = _from_rows(call, name, structure)
    has_shapes = sections.has_shapes(call.database) and not (model.section_tables or call.keys.get("V"))
    return properties, None, SectionTable.of_model(call, structure).fibres() if has_shapes else None, None


def _from_rows(call: Call, name: str, structure: Structure) -> Floats:
    rows = Rows.of(call, name, "IN", structure.family, has_blanks=True)
    if len(rows) not in (1, structure.members):
        raise StaticsError(
            f"{name} has {counted(len(rows), 'row')}, but there are {counted(structure.members, 'member')}.",
            "Give one row for each member, or a single row for all.",
        )
    if (negative := first_of(np.argwhere(rows.values < 0))) is not None:
        row, column = negative
        raise rows.fault(
            row,
            f"member {structure.member_name(row)} has a negative {rows.columns[column]}, and no stiffness can be "
            "negative",
        )
    properties = np.broadcast_to(rows.values, (structure.members, len(rows.columns))).copy()
    for column in (-2, -1) if "G" in rows.columns else (-1,):
        properties[properties[:, column] == 0, column] = properties[0, column]
    return properties


def _from_sections(call: Call, table: SectionTable, structure: Structure) -> tuple[Floats, Stations | None]:
    stations = table.stations(*structure.family.properties)
    if (member := first_of(stations.member[stations.values[:, -1] == 0])) is not None:
        raise StaticsError(
            f"In {table.name}, member {structure.member_name(member)} has no modulus.",
            "Give SECTION the modulus, as in E=2E8.",
        )
    if call.keys.get("V"):
        raise StaticsError(
            f"V= goes with plain properties, but {table.name} is a table from SECTION.",
            "Use SECTION's TO= to vary a section.",
        )
    varies = table.varies
    if varies.any() and "V" not in call.keys:
        raise StaticsError(
            f"The members of a {structure.family.noun} cannot vary in section.", "Add STEPS=1 to SECTION."
        )
    own = [structure.family.properties.index(action.section) for action in structure.family.actions]
    tapered = (
        Stations(stations.member[varies], stations.x[varies], stations.values[varies][:, own]) if varies.any() else None
    )
    return stations.values[table.last], tapered


def _stations(call: Call, name: str, structure: Structure, geometry: Floats) -> Stations:
    """Read V=. Where a member's stations stop short of an end, the rest of it has the section given in IN."""
    rows = Rows.of(call, name, "V", structure.family)
    rows.values = rows.values[:, [0, 1, *(rows.columns.index(action.section) for action in structure.family.actions)]]
    member = rows.index("member", structure.members)
    x = rows.distances("x", structure, member)
    rows.refuse((rows.values[:, 2:] <= 0).any(axis=1), "the section of member {0} must be more than 0 at every station")
    rows.refuse(
        np.bincount(member)[member] < 2, "member {0} has only one station", "Give at least two, such as its ends."
    )
    order = np.lexsort((x, member))
    steps = (np.diff(member[order]) == 0) & (np.diff(x[order]) == 0)
    for stepped in set(member[order][1:][steps].tolist()):
        if (np.diff(x[member == stepped]) < 0).any():
            raise StaticsError(
                f"In {name}, member {structure.member_name(stepped)} has a step, but its stations are out of order.",
                "List them from end I to end J.",
            )
    member, x, values = member[order], x[order], rows.values[order, 2:]
    first, last = np.flatnonzero(np.diff(member, prepend=-1)), np.flatnonzero(np.diff(member, append=-1))
    before, after = first[x[first] > 0], last[x[last] < structure.lengths[member[last]] * (1 - TYPED_LENGTH)]
    short = np.concatenate([before, after])
    if (station := first_of(short[(geometry[member[short]] <= 0).any(axis=1)])) is not None:
        raise StaticsError(
            f"The stations of member {structure.member_name(member[station])} stop short of an end, where its own "
            "section is 0.",
            f"Give stations at x = 0 and x = {structure.lengths[member[station]]:.8g}.",
        )
    if len(odd := short[~np.isclose(values[short], geometry[member[short]], rtol=AS_PRINTED, atol=0).all(axis=1)]):
        call.warn(
            f"Beyond the stations of {structure.named('member', dict.fromkeys(member[odd]))}, the section steps to "
            f"that in {call.names[1]}."
        )
    rank = np.concatenate([np.arange(len(x)), before - 0.25, after + 0.25]).argsort()
    every = np.concatenate([np.arange(len(x)), short])[rank]
    return Stations(member[every], x[every], np.vstack([values, geometry[member[short]]])[rank])


def _torsion(call: Call, geometry: Floats, rigidity: Floats, modulus: Floats, own: Floats | None) -> tuple[str, bool]:
    """Put any shear modulus into the torsional rigidity. Say which is used, and tell whether any member has E J."""
    shear, poisson = call.keys["G"], call.keys["NU"]
    if shear is not None and poisson is not None:
        raise call.command.signature.refusal("G= and NU= both set the shear modulus, so give only one of them.")
    if shear is None and poisson is None:
        is_textbook = np.ones(len(modulus), dtype=bool) if own is None else np.isnan(own)
        if own is not None and not is_textbook.all():
            rigidity[~is_textbook, 0] = (geometry[:, 0] * own)[~is_textbook]
            others = (
                f" In {naming_in(call.database).listed('member', np.flatnonzero(is_textbook))} it uses E J/a."
                if is_textbook.any()
                else ""
            )
            return f"Torsion uses G J/a, with each member's own G.{others}", bool(geometry[is_textbook, 0].any())
        return "Torsion uses E J/a, as the textbook does. G= or NU= gives the physical G J/a.", bool(
            geometry[:, 0].any()
        )
    if shear and modulus.any() and not LEAST_SHEAR * largest(modulus) <= shear <= largest(modulus):
        call.warn(
            f"G={shear:g} does not suit E = {largest(modulus):g}. Here G is the shear modulus, about 0.4 E in the same "
            "units, and not a unit weight."
        )
    rigidity[:, 0] = geometry[:, 0] * (
        modulus / (2 * (1 + poisson)) if shear is None else np.where(modulus > 0, shear, 0.0)
    )
    return f"Torsion uses G J/a, with G = {f'E/{2 * (1 + poisson):g}' if shear is None else f'{shear:g}'}.", False


def _shear_modulus(call: Call, shear: Floats, modulus: Floats) -> Floats:
    if (member := first_true((shear > modulus) | ((shear > 0) & (shear < LEAST_SHEAR * modulus)))) is not None:
        call.warn(
            f"For member {naming_in(call.database).member(member)}, G = {shear[member]:g} does not suit E = "
            f"{modulus[member]:g}. G is about 0.4 E, and the columns are Area J Iy Iz G E."
        )
    return shear


def _springs(call: Call, structure: Structure) -> Floats:
    springs = np.full(len(structure.supports), np.inf)
    if call.keys["K"]:
        rows = Rows.of(call, call.keys["K"], "K", structure.family)
        reactions = rows.reactions(structure, "spring")
        rows.refuse_repeats(reactions, "the spring at node {0} in direction {1}")
        rows.refuse(rows["stiffness"] < 0, "the spring at node {0} has a negative stiffness")
        springs[reactions] = rows["stiffness"]
    return springs


def _declare(commands: FamilyCommands) -> None:
    family = commands.family
    keys = {"K": Key("matrix", 'springs, in rows of "node direction stiffness"; each must be a support in C')}
    if TORSION in family.actions and not family.is_spatial:
        keys["G"] = Key(
            "number",
            "the shear modulus, for the physical torsion term G J/a in place of the book's E J/a",
            least=0,
            measures=STRESS,
        )
        keys["NU"] = Key("number", "Poisson's ratio, for G = E/(2(1+NU))", above=-1, most=0.5)
    elif family.bends:
        layout = TABLES["V"].layouts(family)[0]
        keys["V"] = Key("matrix", f'varying sections, in rows of "{layout}"; a repeated x is a step')
        if "N" in family.forces:
            keys["AXIAL"] = Key("flag", "0 makes members axially rigid, as in hand methods")
    keys["SECTIONS"] = Key(
        "flag", "1 takes each member's section from the last SECTION or PROPERTY that gave it one", default=False
    )
    terms = {
        "": "member stiffness matrix, local stiffness matrix, unassembled stiffness matrix, "
        "force-displacement relation, force-deformation relation, member stiffness"
    }
    if "AXIAL" in keys:
        terms[f"{commands.members} with AXIAL=0 makes members axially rigid, as does a PROPERTY with no AREA=."] = (
            "axially rigid, inextensible, neglect axial deformation, ignore axial deformation, no axial deformation"
        )
    command(
        f"{commands.members} [B] [IN] [MS]",
        ANALYSIS,
        f"Make a {commands.noun}'s member stiffness matrix [k].",
        keys=keys | stiffness_keys(family),
        details=f"IN has one row of {' '.join(family.properties)} for each member, or one row for all. A modulus of 0 "
        "below row 1 means row 1's. A table from SECTION may stand in place of IN."
        + (
            " Between the stations of V=, Area and the cube root of I are linear; beyond them IN holds."
            if "V" in keys
            else ""
        ),
        terms=terms,
        example=f"{commands.script(4)}\nPRINT MS R=1,4 C=1,4",
        family=commands.noun,
    )(members)


for _commands in FAMILY_COMMANDS.values():
    _declare(_commands)
