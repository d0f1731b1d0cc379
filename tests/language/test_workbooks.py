"""Workbooks: only a number is read as a number, and only text is written for text."""

import datetime
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from helpers import Student

from statics import limits
from statics.language.workbooks import read_sheet

_ = None


def save(rows, change=None, **others):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for title, each in {"Data": rows, **others}.items():
        sheet = book[title] if title in book else book.create_sheet(title)
        for row in each:
            sheet.append(row)
    if change:
        change(book["Data"])
    book.save("t.xlsx")


def rewrite(old, new, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(Path("t.xlsx").read_bytes())) as source, zipfile.ZipFile("t.xlsx", "w") as target:
        for name in source.namelist():
            data = source.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            assert name != part or old in data
            target.writestr(name, data.replace(old, new, 1) if name == part else data)


@pytest.mark.parametrize(
    ("rows", "keys", "values"),
    [
        ([[1, 2.5], [3, -4e-9]], "", [[1, 2.5], [3, -4e-9]]),
        ([["Nodes"], [], [_, "node", "x", "y"], [_, "A", 0, 0], [_, "C top", 4, 3]], "", [[0, 0], [4, 3]]),
        ([["Date", datetime.date(2024, 1, 5)], ["x", "y", "z"], [1, 2, 3]], "", [[1, 2, 3]]),
        ([["note", 9], [_, 1, 2, "kN"], [_, 3, 4], ["end"]], "RANGE=b2:$C$3", [[1, 2], [3, 4]]),
        ([["x", "y", "note"], [1, 2, "pin"], [3, 4]], "RANGE=A:B", [[1, 2], [3, 4]]),
        ([[1, 2], [3, 4]], "RANGE=B2", [[4]]),
        ([[7], [1, 2]], "SKIP=1", [[1, 2]]),
        ([[_, 1, 2], ["load", 10, 20], ["span", 6, 4]], "", [[10, 20], [6, 4]]),
        ([["case", "1st", "2nd"], ["a", 1, 2]], "HEADER=1", [[1, 2]]),
        ([["a", 1, 5], ["b", 2, 5], ["Total", _, 10]], "", [[1, 5], [2, 5]]),
        ([["n", "w"], [1, 5], [2, 6], [], ["Sum", 11]], "", [[1, 5], [2, 6]]),
        ([["a", 1], ["b", 2], ["Total", 3]], "TOTALS=1", [[1], [2], [3]]),
        ([["a", 1], ["b", 2], ["Total", "=B1+B2"]], "TOTALS=0", [[1], [2]]),
        ([["a", 1, 5], ["b", 2, 5], ["Total", 3]], "", [[1, 5], [2, 5]]),
        ([[1, 2], [], [3, 4]], "", [[1, 2], [3, 4]]),
    ],
)
def test_read_rightly(student, rows, keys, values):
    save(rows)
    student.run(f"LOADR X F=t.xlsx {keys}")
    assert student["X"].tolist() == values


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("1,5", "1,5"),
        ("12 kN", "12 kN"),
        ("7", '"7"'),
        (datetime.date(2024, 5, 1), "2024-05-01"),
        (True, "TRUE"),
        ("#DIV/0!", "error"),
        ("#N/A", "error"),
        ("=1+2", "no stored value"),
    ],
)
def test_what_is_no_number_is_refused_wherever_it_stands(student, cell, words):
    for rows, place in (
        ([[1, 2], [3, cell]], "B2"),
        ([[cell], [1]], "A1"),
        ([["item", "w"], ["slab", cell], ["finish", 2]], "B2"),
        ([[cell, 1], [cell, 2]], "A1"),
    ):
        save(rows)
        student.refused("LOADR X F=t.xlsx", f"t.xlsx[Data]:{place}", words)


@pytest.mark.parametrize(
    ("rows", "keys", "words"),
    [
        ([[1, 2], [3]], "", ["B2 is empty"]),
        ([[1], [], [3]], "", ["A2 is empty"]),
        ([["x", "y", "z"], [1, 2]], "", ["C2 is empty"]),
        ([["x", "y", "z"], [_, 1, 2]], "", ["A2 is empty"]),
        ([["AB", 1], ["BC", 2, 3], ["CD", 4, 5]], "", ["B1", "HEADER=1"]),
        ([[_, 2.5, 1], ["b", 2, 3], ["c", 4, 5]], "", ["B1", "HEADER=1"]),
        ([["AB", 1], ["BC", 2], ["see the notes"]], "", ["A3", "RANGE="]),
        ([["span", 1, 2], ["load", 10, 20]], "", [":1", "HEADER=1"]),
        ([["a", 1], ["b", 2], ["Total", 9]], "", [":3", "TOTALS=0"]),
        ([["a", "12 kN"], ["b", "3 kN"]], "", ["B2", "3 kN"]),
        ([[1]], "RANGE=C3:D4", ["nothing"]),
        ([[1]], "RANGE=B2-D9", ["no range"]),
        ([[1]], "RANGE=A0", ["no range"]),
        ([[1]], "SHEET=Date", ["Did you mean Data"]),
        ([[1]], "DECIMAL=COMMA", ["DECIMAL="]),
        ([], "", ["nothing"]),
    ],
)
def test_refused_with_the_cause(student, rows, keys, words):
    save(rows)
    student.refused(f"LOADR X F=t.xlsx {keys}", *words)


def test_formulas(student):
    save([[1], ["=A1*2"], ["=SUM(A1:A2)"]])
    rewrite(b"<v/>", b"<v>2</v>")
    rewrite(b"<v/>", b"<v>3</v>")
    assert "as a total: row 3" in student.run("LOADR X F=t.xlsx") and student["X"].tolist() == [[1], [2]]
    # Some libraries store 0 for every formula, and ask the spreadsheet to work them out on opening.
    rewrite(b"<v>2</v>", b"<v>0</v>")
    student.refused("LOADR X F=t.xlsx", "A2", "no stored value")
    rewrite(b'fullCalcOnLoad="1"', b"", "xl/workbook.xml")
    student.run("LOADR X F=t.xlsx RANGE=A1:A2")
    assert student["X"].tolist() == [[1], [0]]


def test_a_sum_with_no_name_under_named_rows(student):
    save([["item", "L", "W"], ["slab", 2, 8], ["finish", 2, 3], [_, _, "=SUM(C2:C3)"]])
    rewrite(b"<v/>", b"<v>11</v>")
    student.run("LOADR X F=t.xlsx")
    assert student["X"].tolist() == [[2, 8], [2, 3]]


def test_hidden_and_merged_cells(student):
    rows = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
    save(rows, lambda sheet: sheet.row_dimensions.group(2, 2, hidden=True))
    student.refused("LOADR X F=t.xlsx", "A2", "HIDDEN=")
    assert "hidden: row 2" in student.run("LOADR X F=t.xlsx HIDDEN=0|LOADR Y F=t.xlsx HIDDEN=1")
    assert student["X"].tolist() == rows[::2] and student["Y"].tolist() == rows
    save(rows, lambda sheet: sheet.column_dimensions.group("A", "B", hidden=True))
    student.refused("LOADR X F=t.xlsx RANGE=B:C", "B1", "hidden column")
    student.run("LOADR X F=t.xlsx HIDDEN=0")
    assert student["X"].tolist() == [[3], [6], [9]]
    save([["Title"], *rows], lambda sheet: [sheet.merge_cells(area) for area in ("A1:C1", "C3:C4")])
    student.refused("LOADR X F=t.xlsx", "merged cells C3:C4")
    student.run("LOADR X F=t.xlsx RANGE=A:B")
    assert student["X"].tolist() == [[1, 2], [4, 5], [7, 8]]


def test_several_sheets(student):
    save([[1]], **{"My loads": [[2]], "b": [[3]]})
    student.refused("LOADR X F=t.xlsx", "Data, My loads and b", "SHEET=")
    student.run('LOADR X F=t.xlsx SHEET="my loads"|LOADR B F=t.xlsx|LOADI Y F=t.xlsx SHEET=1')
    assert [student[name].item() for name in "XBY"] == [2, 3, 1]
    save([], Second=[[5]])
    assert "sheet Second" in student.run("LOADR X F=t.xlsx")


def test_files_that_cannot_be_read(student, monkeypatch):
    save([[1, 2], [3, 4]])
    whole = Path("t.xlsx").read_bytes()
    for data in (b"", whole[:-40], whole[200:]):
        Path("bad.xlsx").write_bytes(data)
        student.refused("LOADR X F=bad.xlsx", "damaged")
    Path("old.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
    student.refused("LOADR X F=old.xls", "old .xls")
    Path("text.xls").write_text("1\t2\n")
    student.run("LOADR X F=text.xls")
    student.refused("LOADR X F=text.xls RANGE=A1", "RANGE=", "not one")
    rewrite(b"</sheetData>", b"")
    student.refused("LOADR X F=t.xlsx", "damaged")
    Path("t.xlsx").write_bytes(whole)
    monkeypatch.setattr(limits, "SHEET_CELLS", 3)
    student.refused("LOADR X F=t.xlsx", "limit", "RANGE=")
    student.refused("EXPORT X F=t.xlsx", "too much")
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", len(whole))
    student.refused("LOADR X F=t.xlsx", "unpacks")
    assert Path("t.xlsx").read_bytes() == whole


def test_a_sheet_as_cells():
    save([[_, "name", "id"], [], [_, "Ada", "007", 1.5]])
    sheet = read_sheet("t.xlsx", Path("t.xlsx").read_bytes())
    assert sheet.left == 2 and list(sheet.rows) == [1, 3]
    assert [cell[:2] for cell in sheet.rows[3]] == [("text", "Ada"), ("text", "007"), ("number", "1.5")]


def test_export_keeps_text_and_every_figure():
    long = "L" * 40
    student = Student(f"LOADR X R=2 C=2|0.1+0.2 1/3|1E-300 2^60|DUP X {long}A|DUP X {long}B")
    student.run(f'LABEL X C="=1+2","#N/A" R="=A1","b\x01"|EXPORT X {long}A {long}B F=t.xlsx')
    book = openpyxl.load_workbook("t.xlsx")
    assert [(book["X"][cell].value, book["X"][cell].data_type) for cell in ("B2", "C2", "A3", "B3")] == [
        ("=1+2", "s"),
        ("#N/A", "s"),
        ("=A1", "s"),
        (0.1 + 0.2, "n"),
    ]
    assert max(map(len, book.sheetnames)) == 31
    student.run(f"LOADR Y F=t.xlsx NAME={long}B|LOADR Z F=t.xlsx SHEET=X")
    assert np.array_equal(student["Y"], student["X"]) and student.database.get("Z").columns.names == ("=1+2", "#N/A")


def test_export_shows_units_and_an_edited_sheet_is_checked():
    student = Student("UNITS kN m|SECTION S NAME=IPE300|EXPORT S F=t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    assert [cell.value for cell in book["S"][2]][:2] == ["Area (m2)", "I (m4)"]
    book["S"].append(range(9))
    book.save("t.xlsx")
    student.run("LOADR X F=t.xlsx")
    assert student["X"].shape == (2, 9)
    book["S"].delete_rows(4)
    book["S"]["B3"] = "8356 cm4"
    book.save("t.xlsx")
    student.refused("LOADR X F=t.xlsx", "B3", "text")
