"""The manual is true of the program as it is now. `python scripts/manual.py` renews its output and pictures."""

import re

import manual
import pytest
from helpers import ROOT

from statics.errors import StaticsError

each_page = pytest.mark.parametrize("path", manual.PAGES, ids=lambda path: path.name)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")
GUIDES = """tutorial modelling determinate indeterminate hand loads influence stability collapse vibration built
sections studies pictures mistakes""".split()
COURSE_TERMS = """amplification factor, axial force diagram, axially rigid, base shear, bending moment diagram,
bending stress, biaxial bending, BMD, boundary condition, bow imperfection, buckling mode, cantilever, Castigliano,
collapse mechanism, compatibility, compression-only, continuous beam, contraflexure, critical load, deflected shape,
degree of freedom, direct stiffness method, displacement method, distributed load, distribution factor,
double integration, effective length, eigenvalue, end release, envelope, equivalent nodal load, Euler load,
Euler-Bernoulli, fixed-end moment, flexibility matrix, flexibility method, flexural rigidity, force method,
free-body diagram, geometric stiffness, global axes, hogging, influence line, internal hinge, kinematic indeterminacy,
lack of fit, large displacements, load combination, load factor, local axes, lower bound, Macaulay, mass matrix,
method of joints, method of sections, modal analysis, mode shape, moment distribution, moment of inertia,
moment redistribution, Müller-Breslau, natural frequency, neutral axis, overhang, P-delta, plastic hinge,
plastic moment, point load, Poisson's ratio, portal frame, prestress, propped cantilever, redundant, response spectrum,
restraint, rigid-body motion, sagging, second moment of area, section modulus, self-weight, semi-rigid, settlement, SFD,
shape factor, shear deformation, shear force diagram, shear modulus, sidesway, sign convention, simply supported,
slope-deflection, snap-through, static indeterminacy, statically determinate, stiffness matrix, stiffness method,
strain energy, superposition, sway imperfection, temperature change, tension-only, Timoshenko, torsion, UDL,
unit load method, uplift, upper bound, virtual work, Winkler, yield stress, Young's modulus, zero-force member"""
RETIRED_TERMS = re.compile(r"\b(in words|heat(ed)?|one-way|fixations?|spread load|keep their length|hidden pieces)\b")


def read(path):
    return path.read_text(encoding="utf-8")


def words(text):
    """Return the text without its numbers, or the spaces and rules whose widths depend on them."""
    return re.sub(r"-{3,}", "---", NUMBER.sub(" # ", text)).split()


def numbers(text):
    return [float(number) for number in NUMBER.findall(text)]


def is_same_but_for_round_off(shown, printed):
    return words(shown) == words(printed) and numbers(shown) == pytest.approx(numbers(printed), rel=2e-5, abs=1e-10)


def outputs(text):
    return [part["body"] for part in manual.PART.finditer(text) if part["kind"] == "output"]


def anchors(path):
    headings = re.findall("^#+ (.*)", read(path), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@each_page
def test_a_page_runs_in_order_and_shows_what_is_printed(path):
    page = manual.run_page(path)
    assert page.unshown_warnings == []
    for shown, printed in zip(outputs(read(path)), outputs(page.text), strict=True):
        assert is_same_but_for_round_off(shown, printed), f"run scripts/manual.py {path.name}\n{shown}\n{printed}"


@each_page
def test_links_lead_somewhere(path):
    for target in re.findall(r'(?:\]\(|src=")([^)"\s]+)[)"]', read(path)):
        if "://" not in target:
            file, _, anchor = target.partition("#")
            linked = path.parent / file if file else path
            assert linked.exists(), target
            assert not anchor or anchor in anchors(linked), target


@each_page
def test_cited_source_files_exist(path):
    cited = re.findall(r"`((?:statics|scripts|tests)/[\w/]+\.\w+)`", read(path))
    assert [file for file in cited if not (ROOT / file).exists()] == []


def test_the_readme_leads_to_every_page():
    readme = read(ROOT / "README.md")
    assert [path.name for path in manual.PAGES[1:] if f"(docs/{path.name})" not in readme] == []


def test_every_picture_is_shown_and_is_one_that_the_script_makes():
    names = [name for path in manual.PAGES for name in manual.picture_names(read(path))]
    assert {file.name for file in manual.PICTURES.iterdir()} == {f"{name}.png" for name in names}
    assert sum(len(re.findall(r"<img|!\[", read(path))) for path in manual.PAGES) == len(names)
    shared = {*manual.FIGURES, *manual.DECK_PICTURES, *manual.SCREENSHOTS}
    assert set(shared) <= set(names)
    assert [name for name in names if names.count(name) > 1 and name not in shared] == []


@pytest.mark.parametrize("name", manual.FIGURES)
def test_a_figure_draws(name):
    assert manual.FIGURES[name].rendered("png", dpi=20).startswith(b"\x89PNG")


def test_the_guides_use_the_terms_of_a_course():
    text = " ".join(" ".join(read(ROOT / "docs" / f"{name}.md") for name in GUIDES).lower().split())
    terms = [term.strip() for term in COURSE_TERMS.lower().split(",")]
    assert len(terms) >= 60
    assert [term for term in terms if term not in text] == []
    assert RETIRED_TERMS.findall(text) == []


def test_round_off_is_forgiven_and_a_changed_answer_is_not():
    assert is_same_but_for_round_off("M  20.3063  0\n-----", "M 20.3062 -1e-15\n-------")
    assert not is_same_but_for_round_off("M 20.3063", "M 20.31")
    assert not is_same_but_for_round_off("M 20", "M -20")
    assert not is_same_but_for_round_off("M 20", "V 20")


def test_a_faulty_page_is_caught(tmp_path):
    def run(text):
        (tmp_path / "page.md").write_text(text, encoding="utf-8")
        return manual.run_page(tmp_path / "page.md")

    assert run("```statics\nNEW BEAM SPANS=6\nPROPERTY I=8E-5 E=210\nFORCE WY=-10\nANALYSE\n```").unshown_warnings
    with pytest.raises(StaticsError):
        run("```statics refused\nPRINT K\nSTART\n```")
    with pytest.raises(ValueError, match="not refused"):
        run("```statics refused\nSTART\n```")
    with pytest.raises(ValueError, match="draws no picture"):
        run('```statics\nSTART\n```\n<img src="pictures/other.png">')
