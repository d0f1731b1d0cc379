"""STUDENT, EXERCISE, ANSWER and WORKING: doing an exercise."""

from __future__ import annotations

from dataclasses import replace

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import EXERCISES
from statics.commands.framework.registry import command
from statics.commands.framework.samples import EXERCISE
from statics.display.exercise import Exercise
from statics.errors import StaticsError, did_you_mean, listed
from statics.exercises import dialogue
from statics.exercises.isolated_run import NO_SECRET, Recorder, apart, run_again
from statics.language.lines import first_word
from statics.language.seeds import ANYONE, identity
from statics.language.signature import Key, matrix_name
from statics.language.sources import Source


@command(
    "STUDENT number?",
    EXERCISES,
    "Give your student number, from which exercises draw their values. DECKS lists the practice problems, P1 to P12.",
    details="Letter case does not count, nor do the leading zeros of a number that has only digits. It lasts through "
    "START. Until one is given, the student is 0.",
    terms={"": "student number, student ID, practice problems, practice, quiz"},
    example="STUDENT 0012345\nSUBMIT P1",
)
def student(call: Call) -> None:
    database, number = call.database, call.names[0]
    if not call.given:
        number = database.settings.student
        call.say(f"The student is {number}." if number else "No student is set. Give a number: STUDENT 12345.")
        return
    if call.workspace.setting:
        raise StaticsError("An exercise cannot name its own student.", "Give STUDENT before the EXERCISE line.")
    identity(number)
    database.hold(settings=replace(database.settings, student=number))
    call.say(f"Exercises will now have the values of student {number}.")


def _rest_of_deck(call: Call) -> Source:
    """Take the lines down to RETURN from the running deck, so that it neither shows nor runs them."""
    source = call.source
    body = Source(source.name or "pasted", source.lines, source.path, source.position)
    body.label = source.label
    while True:
        position, line = source.position, source.next()
        if line is None or first_word(line.text) == "RETURN":
            source.position = position
            return body


@command(
    "EXERCISE name",
    EXERCISES,
    "Make the rest of a deck an exercise: it runs unseen, and only the problem and its questions are shown.",
    keys={
        "TITLE": Key("text", "a heading", default=""),
        "PICTURE": Key("flag", "0 leaves out the picture of the structure and its loads", default=True),
    },
    details="The lines down to RETURN run in an empty database of their own, so yours is untouched. The name is part "
    "of the seed of each GIVEN. At the prompt each question is then asked. Anywhere else the questions are listed, "
    f"nothing waits, and ANSWER takes the answers. {NO_SECRET}",
    terms={"": "set an exercise, write a problem, instructor, teacher"},
    example=EXERCISE,
    nests=True,
)
def exercise(call: Call) -> None:
    workspace, console = call.workspace, call.workspace.console
    if workspace.setting:
        raise StaticsError(f"This is still inside exercise {workspace.setting.name}.", "End that with RETURN first.")
    made = Exercise(matrix_name(call.names[0]), call.keys["TITLE"], call.database.settings.student or ANYONE)
    recorder, call.replay = Recorder(console), ""
    other = apart(call, recorder, made.student)
    other.setting, made.working = made, recorder.shown
    run_again(other, _rest_of_deck(call))
    if not made.questions:
        raise StaticsError(
            f"Exercise {made.name} asks nothing.",
            "EXERCISE begins a deck that has ASK lines before its RETURN. To do one, SUBMIT it, as in SUBMIT P1.",
        )
    if not call.keys["PICTURE"]:
        made.scene = None
    for warning in recorder.warnings.values():
        console.warn(warning)
    if workspace.collected is not None:
        workspace.collected.append(made)
        return
    workspace.exercise = made
    dialogue.present(made, console)
    _ask(call, made)


def _ask(call: Call, made: Exercise) -> None:
    workspace = call.workspace
    if workspace.asker and not workspace.in_trial:
        return dialogue.converse(made, workspace.console, call.database, workspace.asker)
    for question in made.questions.values():
        call.say(dialogue.asked(question))
    call.say(
        f"ANSWER {next(iter(made.questions))}=value checks an answer, and WORKING shows the solution. At the prompt "
        "(statics -i), each is asked in turn."
    )


def _open(call: Call) -> Exercise:
    made, call.replay = call.workspace.exercise, ""
    if not made:
        raise StaticsError("No exercise is open.", "Run one, as with SUBMIT P1. DECKS lists the practice problems.")
    if identity(made.student) != identity(call.database.settings.student or ANYONE):
        raise StaticsError(f"{made.name} was set for student {made.student}.", "SUBMIT it again, for your own values.")
    return made


@command(
    "ANSWER",
    EXERCISES,
    "Check answers to the last exercise, as in ANSWER MA=-36. Alone, it asks the open questions again.",
    any_key=True,
    details="An answer is in the unit that its question names, unless it carries another. It may be arithmetic with "
    "the given values and your own matrices. A wrong answer is no error: it gets a hint if the slip can be told.",
    terms={"": "check my answer, submit an answer"},
    example="SUBMIT P1\nANSWER RA=10 MB=25kNm",
    nests=True,
)
def answer(call: Call) -> None:
    made = _open(call)
    if not call.keys:
        return _ask(call, made) if len(made.solved) < len(made.questions) else call.say(dialogue.score(made))
    for name in call.keys:
        if name not in made.questions:
            raise StaticsError(
                f"{made.name} has no question {name}.",
                f"{did_you_mean(name, made.questions)}It asks for {listed(made.questions)}.",
            )
    # An answer that cannot be read stops the line, and then none of it counts.
    tried = replace(made, solved=set(made.solved))
    for name, parts in call.keys.items():
        said = dialogue.verdict(",".join(parts), made.questions[name], tried, call.database)
        call.say((f"{name}: " if name not in tried.solved else "") + said)
    made.solved = tried.solved
    call.say(dialogue.score(made))


@command(
    "WORKING",
    EXERCISES,
    "Show the working and the answers of the last exercise.",
    details="The working is what the exercise's deck shows, with its comments. Inside an exercise, this line marks "
    "where the working begins; without it, all of the deck is shown.",
    terms={"": "worked solution, model answer, show the working, hint"},
    example="SUBMIT P1\nWORKING",
)
def working(call: Call) -> None:
    console = call.workspace.console
    if call.workspace.setting:
        if isinstance(console, Recorder):
            console.shown.clear()
            console.paragraph = []
        return
    made = _open(call)
    call.output.append(lambda: dialogue.show_working(made, console))
