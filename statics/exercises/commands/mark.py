"""MARK."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import EXERCISES
from statics.commands.framework.registry import command
from statics.commands.framework.samples import CLASS
from statics.commands.shared.reading.deck_files import named_deck
from statics.display.class_tables import write_register
from statics.display.exercise import Exercise, Question
from statics.display.tables import Table, figure
from statics.errors import StaticsError, counted, listed, shortened
from statics.exercises.class_sets import CLASS_KEYS, papers, questions_in, register_path
from statics.exercises.grading import hint, is_right, read_answer, unit_named
from statics.language.class_lists import ClassList, ClassRow, Student, read_class, read_class_list
from statics.language.seeds import identity
from statics.language.signature import Key


class Entry(NamedTuple):
    """One answer as it was handed in."""

    text: str
    unit: str  # that of its column's heading
    row: str


class Marked(NamedTuple):
    marks: float = 0.0
    note: str = ""
    is_fault: bool = False  # the lecturer should look at it


@command(
    "MARK label",
    EXERCISES,
    "Mark a class's answers to the exercises of a deck.",
    keys={
        "ANSWERS": Key(
            "file", "CSV or .xlsx: a column student, and one headed with each question's name", required=True
        ),
        "CLASS": Key("file", "the class list, so that those who are absent or unknown are reported"),
        "TO": Key("file", "the marks, ending in .csv or .xlsx", default="marks.csv"),
        **CLASS_KEYS,
    },
    details="The answers may also be one to a row, under the headings student, question and answer. Each is one "
    "number, with or without a unit. One that is missing, is not a number, or is repeated with another value gets no "
    "mark and is reported, and all the others are marked. The answers are worked out again from the deck, so do not "
    "change its GIVEN lines once the sheets are out.",
    terms={"": "grading, marking, grade a class, score"},
    example=f"{CLASS}\nSHEETS P1 CLASS=class.csv\nMARK P1 ANSWERS=key.csv CLASS=class.csv",
)
def mark(call: Call) -> None:
    keys, call.replay = call.keys, ""
    deck = named_deck(call, call.names[0], keys["F"])
    inputs = [call.input_path(keys[key]) for key in ("ANSWERS", "CLASS") if keys[key]]
    roll = read_class_list(inputs[0], keys["SHEET"], keys["ID"])
    students = read_class(inputs[1], heading=keys["ID"]) if keys["CLASS"] else {}
    path = register_path(call, "TO", *inputs)
    handed_in, strays = _by_student(roll, students, is_closed=bool(students))
    if not students:
        raise StaticsError(f"{inputs[0]} has no student that can be marked. {strays[0][1]}", "Check that column.")
    found = papers(call, deck, students)
    asked = list(questions_in(next(iter(found.values()))))
    reader = _AnswerReader(call, roll, asked, str(inputs[0]))
    names, most = [name for name, _, _ in asked], sum(question.marks for _, question, _ in asked)
    rows: list[list[str | float]] = [["student", "name", *names, "total", "out of", "notes"]]
    totals, faulty = [], 0
    for own, student in students.items():
        entries, faults = reader.entries(handed_in[own])
        outcomes = {name: _judged(entries[name], each, exercise) for name, each, exercise in questions_in(found[own])}
        notes = faults + [f"{name}: {each.note}" for name, each in outcomes.items() if each.note]
        faults += [f"{name}: {each.note}" for name, each in outcomes.items() if each.is_fault]
        if not handed_in[own]:
            notes = faults = ["No answers were handed in."]
        totals.append(sum(each.marks for each in outcomes.values()))
        rows.append([*student, *(each.marks for each in outcomes.values()), totals[-1], most, " ".join(notes)])
        if faults:
            faulty += 1
            name = f" ({shortened(student.name)})" if student.name else ""
            call.warn(f"Student {student.number}{name}. {' '.join(faults)}")
    for student, fault in strays:
        rows.append([*student, *[""] * (len(names) + 2), fault])
        call.warn(fault)
    write_register(path, "Marks", rows)
    right = [sum(bool(row[column]) for row in rows[1:]) for column in range(2, 2 + len(names))]
    cells = [[str(count), f"{100 * count / len(students):.0f}"] for count in right]
    call.table(Table(f"Right answers from {counted(len(students), 'student')}", names, ["right", "%"], cells))
    call.say(
        f"The mean is {figure(sum(totals) / len(totals), 3)} out of {figure(most)}. The marks are in {path}."
        + (f" Look at the notes on {counted(faulty, 'student')}." if faulty else "")
        + (f" {counted(len(strays), 'row')} could not be marked." if strays else "")
    )


def _by_student(
    roll: ClassList, students: dict[str, Student], is_closed: bool
) -> tuple[dict[str, list[ClassRow]], list[tuple[Student, str]]]:
    """Sort the rows by student, and tell which are nobody's. A class that is not closed takes in whoever answers."""
    rows, strays = defaultdict(list), []
    for row in roll.rows:
        student = Student(row.cells[roll.number], roll.name_in(row))
        try:
            own = identity(student.number)
        except StaticsError as error:
            strays.append((student, f"{row.place} is not marked. {error.cause} {error.advice}"))
            continue
        if is_closed and own not in students:
            strays.append((student, f"{row.place} is not marked. {student.number} is not on the class list."))
        else:
            students.setdefault(own, student)
            rows[own].append(row)
    return rows, strays


class _AnswerReader:
    """Finds the answers in a student's rows."""

    def __init__(self, call: Call, roll: ClassList, asked: list[tuple[str, Question, Exercise]], file: str) -> None:
        self.roll, self.question, self.answer = roll, roll.column("QUESTION"), roll.column("ANSWER")
        bare = [question.name for _, question, _ in asked]
        self.names = {f"{exercise.name}.{question.name}": name for name, question, exercise in asked}
        self.names |= {question.name: name for name, question, _ in asked if bare.count(question.name) == 1}
        if self.question is not None and self.answer is not None:
            return
        names, headed = [name for name, _, _ in asked], dict(map(self._named, roll.headings))
        if lacking := [name for name in names if name not in headed]:
            cause, advice = f"{file} has no column for {listed(lacking)}.", "Head a column with each question's name."
            if lacking == names:
                raise StaticsError(cause, f"{advice} Its headings are {listed(map(shortened, roll.headings))}.")
            call.warn(f"{cause} {advice}")

    def _named(self, heading: str) -> tuple[str, str]:
        """Return the question of a heading such as MA or MA (kNm), and its unit."""
        name, unit = (*re.split(r"[(\[\])]", heading), "")[:2]
        unit = "".join(unit.split())
        return self.names.get(name.strip().upper(), ""), unit if unit_named(unit) else ""

    def entries(self, rows: list[ClassRow]) -> tuple[dict[str, list[Entry]], list[str]]:
        entries, faults = defaultdict(list), []
        for row in rows:
            where, pairs = row.place.rpartition(", ")[2], list(zip(self.roll.headings, row.cells))
            if row.is_too_long:
                faults.append(f"Nothing is read from {where}, which has more cells than headings: look for a comma.")
                continue
            if self.question is not None and self.answer is not None:
                pairs = [(row.cells[self.question], row.cells[self.answer])]
                if not self._named(pairs[0][0])[0]:
                    faults.append(f'There is no question "{shortened(pairs[0][0])}" ({where}).')
            for heading, text in pairs:
                name, unit = self._named(heading)
                if name and text:
                    entries[name].append(Entry(text, unit, where))
        return entries, faults


def _judged(entries: list[Entry], question: Question, exercise: Exercise) -> Marked:
    if not entries:
        return Marked(note="missing.", is_fault=True)
    repeated = (
        f"repeated, as {listed(f'{shortened(each.text)} ({each.row})' for each in entries)}."
        if len(entries) > 1
        else ""
    )
    try:
        values = {read_answer(each.text, question, usual=each.unit) for each in entries}
    except StaticsError as error:
        return Marked(note=f"{repeated} Not marked." if repeated else error.cause, is_fault=True)
    if len(values) > 1:
        return Marked(note=f"{repeated} Not marked.", is_fault=True)
    value, repeated = values.pop(), repeated and f"{repeated} Marked once. "
    if is_right(value, question):
        return Marked(question.marks, repeated.strip(), bool(repeated))
    wrong = f"{shortened(entries[0].text)} should be {question.amount}. {hint(value, question, exercise)}"
    return Marked(0.0, (repeated + wrong).strip(), bool(repeated))
