"""A student at the keyboard, without the keyboard."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from statics.commands.framework.call import Stop
from statics.database import contents
from statics.display.console import Console
from statics.errors import StaticsError
from statics.interpreter import Interpreter
from statics.language.sources import Source
from statics.language.text import split_lines

ROOT = Path(__file__).parent.parent
PROGRAM = [sys.executable, "-m", "statics"]
FAMILIES = ["grid", "beam", "truss", "space", "frame"]


class Transcript(Console):
    def __init__(self, draws):
        self.draws, self.said, self.warnings, self.pictures = draws, [], [], []

    def say(self, text):
        self.said.append(text)

    show = say

    def announce(self, line):
        self.said.append(f"> {line}")

    def live(self, picture):
        self.pictures.append(picture)

    def warn(self, text, place=""):
        self.warnings.append(text)

    def table(self, table):
        self.said += table.lines(self.width)

    def picture(self, picture, stem, is_fresh):
        self.pictures.append(picture)


class Student:
    def __init__(self, text="", draws=False):
        self.console = Transcript(draws)
        self.interpreter = Interpreter(self.console)
        self.database = self.interpreter.database
        self.warnings, self.pictures = self.console.warnings, self.console.pictures
        self.run(text)

    def run(self, text):
        """Run lines, which may also be parted by |, and return what was said."""
        start = len(self.console.said)
        with suppress(Stop):
            self.interpreter.run(Source("deck", split_lines(text.replace("|", "\n"))))
        return "\n".join(self.console.said[start:])

    def refused(self, text, *words):
        """Check that one command fails with these words and a way out, and changes nothing."""
        before = self.database.matrices
        with pytest.raises(StaticsError) as caught:
            self.run(text)
        message = str(caught.value)
        assert [word for word in words if word.lower() not in message.lower()] == [], message
        assert caught.value.advice and caught.value.place
        assert self.database.matrices is before
        return message

    def __getitem__(self, name):
        return contents.dense(self.database.get(name).content)

    def __contains__(self, name):
        return name in self.database.names


def close(got, wanted, share=1e-9, floor=0.0):
    """Check two arrays to a share of the larger term of the wanted one."""
    wanted = np.asarray(wanted, dtype=float)
    scale = max(np.nanmax(np.abs(wanted)), floor) or 1.0
    got = np.asarray(got)
    if wanted.ndim < 2:
        got, wanted = got.ravel(), wanted.ravel()
    np.testing.assert_allclose(got, wanted, rtol=0, atol=share * scale)
    assert got.shape == wanted.shape


def program(*arguments, text=None, **options):
    """Run the real program."""
    feed = {"stdin": subprocess.DEVNULL} if text is None else {"input": text}
    return subprocess.run([*PROGRAM, *arguments], capture_output=True, encoding="utf-8", timeout=120, **feed, **options)


def each_built(*families, every=False):
    """Run a test on models that have all the features on one member and, with `every`, each of them alone too.

    STATICS_SEEDS=20 makes a longer search, with the features in every mixture.
    """
    names, seeds = ("H", "JOINT", "GA", "RIGID", "BED"), int(os.environ.get("STATICS_SEEDS", "0"))
    mixtures = [names, *((name,) for name in names if every)]
    mixtures += [tuple(name for bit, name in enumerate(names) if (11 * n + 1) >> bit & 1) for n in range(seeds)]
    families = families or ("beam", "grid", "frame", "space frame")
    cases = [(family, seed, mixture) for family in families for seed, mixture in enumerate(mixtures)]
    ids = ["-".join([family, str(seed), *mixture]) for family, seed, mixture in cases]
    return pytest.mark.parametrize(("family", "seed", "features"), cases, ids=ids)


def figures(deck):
    found = []
    for picture in Student(deck, draws=True).pictures:
        found.append(Figure(picture.inches))
        picture.draw(found[-1])
    return found
