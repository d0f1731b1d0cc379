"""Decks and tables as people save them."""

import codecs
import json
import subprocess
from pathlib import Path

import pytest
from helpers import PROGRAM, program

DECK = (
    "C D\u00e9formation\nHW\nLOADR X R=2 C=2 # r\u00e9sum\u00e9\n1.5 -2\n3 4\n"
    'LOADR Y F="donn\u00e9es 1.csv"\nADD X Y\nSCALE X -1\n'
)
TABLE = "1.5,-2\n3,4000.25\n"
VALUES = [[1.5, -2], [3, 4000.25]]
ENCODINGS = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.replace("-2", "\u20132").encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "DOS end mark": lambda text: text.encode() + b"\x1a",
    "tabs": lambda text: text.replace(" ", "\t").replace("s\t1", "s 1").replace(",", "\t").encode(),
    "non-breaking spaces": lambda text: (
        text.replace(" ", "\xa0").replace("s\xa01", "s 1").replace(",", "\xa0").encode()
    ),
    "minus signs": lambda text: text.replace("-", "\u2212").encode(),
    "curly quotes": lambda text: text.replace('="', "=\u201c").replace('"', "\u201d").encode(),
}


@pytest.mark.parametrize("form", ENCODINGS)
def test_forms_of_a_deck_and_its_table(student, form):
    folder = Path("dossier \u00e9t\u00e9")
    folder.mkdir()
    (folder / "hw.dat").write_bytes(ENCODINGS[form](DECK))
    (folder / "donn\u00e9es 1.csv").write_bytes(ENCODINGS[form](TABLE))
    student.run(f'SUBMIT hw F="{folder}/hw.dat"')
    assert student["X"].tolist() == [[-3, 4], [-6, -4004.25]]


@pytest.mark.parametrize("form", ENCODINGS)
def test_forms_of_a_deck_on_standard_input(form):
    Path("donn\u00e9es 1.csv").write_text(TABLE)
    Path("in").write_bytes(ENCODINGS[form](DECK + "EXPORT X F=out.json\n"))
    with open("in", "rb") as stdin:
        subprocess.run(PROGRAM, stdin=stdin, check=True, capture_output=True)
    assert json.loads(Path("out.json").read_text()) == {"X": [[-3, 4], [-6, -4004.25]]}


@pytest.mark.parametrize(
    "text",
    [
        "  1.5   -2\n  3   4000.25",
        "Nodes of bridge 2\nX,Y\n1.5,-2\n3,4000.25",
        "Survey 2024\n\nX (m)\tY (m)\n1.5\t-2\n3\t4000.25",
        "Title,,\n,,\nx1,x2,\n1.5,-2,\n,,\n\n3,4000.25,\n",
        '"X","Y"\n"1.5","-2"\n"3","4000.25"',
        "X;Y\n1,5;-2\n3;4000,25",
        "1,5\t-2\n3\t4000,25",
        'sep=;\n"1,5";"-2";\n"3";"4000,25";',
        '"1,5",-2\n3,"4000,25"',
        "1.5, -2 # first\nC a comment\n3, 4.00025D3",
        "node,X,Y\nleft,1.5,-2\nright,3,4000.25",
        ",1.5,-2\n,3,4000.25",
        "Node X Y\nC 1.5 -2\nD 3 4000.25",
    ],
)
def test_forms_of_a_table(student, text):
    Path("t.csv").write_text(text)
    student.run("LOADR X F=t.csv")
    assert student["X"].tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("1,5 2,5\n3,5 4,5", 1, "ambiguous"),
        ("1,000\n2,000", 1, "thousands"),
        ("1,500\n2,250", 1, "thousands"),
        ("7,1,000\n8,2,000", 1, "thousands"),
        ("load\n1,5\n2,5", 2, "decimal comma"),
        ("1\n2,5\n3", 2, "decimal comma"),
        ("1;1,000\n2;3", 1, "thousands"),
        ('1,"1,000"\n2,3', 1, "thousands"),
        ("1;1.000\n2;3", 1, "thousands"),
        ("1,5;1.000\n2;3", 1, "ambiguous"),
        ("1 000\n2 500", 1, "thousands"),
        ("1,2,3\n4,,6", 2, "empty cell"),
        ("1\t2\t3\n4\t\t6", 2, "empty cell"),
        ("1\t2\t3\n\t5\t6", 2, "empty cell"),
        ("1,2,3\n4,5,", 2, "empty cell"),
        ("x,y,load\n1,2,\n4,5,", 1, "empty cell"),
        ("1,2\n3,4\ntotal,6", 3, "total"),
        ("l.5,2\n3,4", 1, "l.5"),
        ("NaN,NaN\n3,4", 1, "NaN"),
        ("1,2\n3,#DIV/0!", 2, "#DIV/0!"),
        ("1;2\n3;4 000", 2, "thousands"),
    ],
)
def test_doubtful_tables_are_never_guessed(student, text, line, words):
    Path("t.csv").write_text(text)
    student.refused("LOADR X F=t.csv", f"t.csv:{line}:", words)


@pytest.mark.parametrize(
    ("text", "keys", "values"),
    [
        ("1,5 2,5", "DECIMAL=COMMA", [[1.5, 2.5]]),
        ("1,500\n2,250", "DECIMAL=COMMA", [[1.5], [2.25]]),
        ("1,500\n2,250", "C=2", [[1, 500], [2, 250]]),
        ("1;1,000", "DECIMAL=POINT", [[1, 1000]]),
        ("1,1\n1,2", "", [[1, 1], [1, 2]]),
        ("0,1\n5,6", "SKIP=1", [[5, 6]]),
        ("1\n2\n3", "R=1 C=3", [[1, 2, 3]]),
    ],
)
def test_doubts_can_be_settled(student, text, keys, values):
    Path("t.csv").write_text(text)
    student.run(f"LOADR X F=t.csv {keys}")
    assert student["X"].tolist() == values


def test_files_that_are_no_tables(student):
    Path("book.xlsx").write_bytes(b"PK\x03\x04\x00\x00\x01")
    Path("empty.csv").write_text("")
    Path("Nodes.csv").write_text("1,2.5\n3,4")
    Path("french.csv").write_text("1\u202f250\n2\u202f500", encoding="utf-8")
    student.refused("LOADR X F=french.csv", "thousands")
    student.refused("LOADR X F=book.xlsx", "damaged", "CSV")
    student.refused("LOADR X F=empty.csv", "no rows")
    student.refused("LOADR X F=node.csv", "no file", "Did you mean Nodes.csv?")
    student.refused("LOADR X F=.", "folder")
    student.refused("LOADR X R=3 C=2 F=Nodes.csv", "2 x 2", "3 x 2")
    student.refused("LOADI X F=Nodes.csv", "2.5", "whole")


@pytest.mark.parametrize("name", ["DATN.DAT", "datn.dat"])
def test_labels_are_sought_in_the_running_file_then_the_folder_then_the_examples(student, name):
    Path(name).write_text("G4\nSET WHERE=2\nRETURN\n\nC the next\nG5\nSET WHERE=3\n")
    student.run("SUBMIT g4|RETURN|G4|SET WHERE=1")
    assert student["WHERE"] == 1
    student.run("SUBMIT G4")
    assert student["WHERE"] == 2
    student.run("SUBMIT G1")
    assert student["M"].shape == (3, 2)
    assert program("G5").stdout.strip().endswith("SET WHERE=3")


def test_a_file_with_no_label_runs_its_first_deck(student):
    Path("hw.dat").write_text("C title\nONE\nSET X=1\nRETURN\nTWO\nSET X=2\n")
    student.run("SUBMIT hw.dat")
    assert student["X"] == 1
    student.refused("SUBMIT TOO F=hw.dat", "Did you mean TWO?")


@pytest.mark.parametrize("label", ["SWEEP", "SECTION", "CHECK", "STAGES", "HW-3.1"])
def test_a_label_may_share_its_name_with_a_later_command(label):
    Path("hw.dat").write_text(f"{label}\nSET X=1\nPRINT X\n")
    assert program("hw.dat").returncode == program("hw.dat", label).returncode == 0


def test_a_deck_that_submits_itself(student):
    Path("hw.dat").write_text("SUBMIT hw.dat\n")
    student.refused("SUBMIT hw.dat", "hw.dat:1", "submits itself")


def test_an_error_in_a_nested_deck_names_that_deck(student):
    Path("inner.dat").write_text("C one\nPRINT NOTHING\n")
    student.refused("SUBMIT inner.dat", "inner.dat:2: PRINT NOTHING")
