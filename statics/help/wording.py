"""Words reduced to stems, so that a term is found however it is spelt or asked for."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from difflib import get_close_matches
from functools import lru_cache

_IDLE = frozenset(
    """a about an and any are as at be between by can could did do does due for from has have here how if in into is it
    its me mean meant my of on onto or our please should some that the their there these this those to under versus vs
    we what when where which why will with would you your""".split()
)
# I is a pronoun in these, and elsewhere a second moment of area or a shape of section.
_PRONOUN = re.compile(r"\b(?:(?:do|can|could|should|would|may|did|if|when) i|i (?:want|need|have|am|would|cant?))\b")
_SETTING = re.compile(r" (?:at|for|from|in|on|under|with|due to|(?:of|to) (?:an?|the|my)) ")
_SYMBOLS = {"\u03b4": " delta ", "\u03c3": " sigma ", "\u03b1": " alpha ", "\u03bd": " nu "}
_APOSTROPHE = "['`\u00b4\u2018\u2019\u02bc]"
# Each word, and others that mean the same in any term.
_SAME = {
    "member": "element elements bar bars",
    "node": "nodal",
    "mode": "modal",
    "static": "statical",
    "deflection": "deflect deflects",
    "settlement": "settles sinks sink",
    "compression": "compressive",
    "tension": "tensile",
    "temperature": "thermal temp",
    "maximum": "max largest greatest peak biggest highest maxima",
    "minimum": "min smallest lowest",
    "plot": "draw drawing drawn sketch graph",
    "remove": "delete erase",
    "inclined": "sloping sloped slanted slanting tilted",
    "method": "technique approach procedure",
    "theorem": "principle law theory rule",
    "analysis": "analyses analyse analyze analysing analyzing",
    "matrix": "matrices",
    "modulus": "moduli",
    "spectrum": "spectra spectral",
    "axis": "axes",
    "formula": "formulae",
    "radius": "radii",
    "feet": "foot",
    "storey": "story stories",
    "muller": "mueller",
    "first": "1st",
    "second": "2nd",
    "two": "2",
    "three": "3",
    "hinge": "hinging",
    "triangular": "triangle",
    "trapezoidal": "trapezoid trapezium",
    "rotation": "rotational",
    "torsion": "torsional",
    "symmetry": "symmetric symmetrical",
    "stiffness": "stiffnesses",
    "sidesway": "sideway",
}
_STANDARD = {other: word for word, others in _SAME.items() for other in others.split()}
# British and American spellings, then plurals, then other endings.
_RULES = (
    (r"(?<=...[iy])z(?=e|ing|ation)", "s"),
    (r"(?<=..[tb])re(?=s?$)", "er"),
    (r"(?<=...)our(?=s?$)", "or"),
    (r"(?<=..)ies$", "y"),
    (r"(?<=..[^sui])s$", ""),
    (r"(?<=...)(?:ing|ed|e)$|(?<=....)ly$", ""),
    (r"(?<=....)ical$", "ic"),
    (r"(?<=..)([lnpt])\1$", r"\1"),
)


def spelt(text: str) -> list[str]:
    """Return the words of a text in small letters, with no accents, possessives or punctuation."""
    text = re.sub(f"{_APOSTROPHE}s\\b|{_APOSTROPHE}", "", text.casefold()).translate(str.maketrans(_SYMBOLS))
    text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = re.sub(r"\b(?:[a-z]\.){2,}[a-z]?\b", lambda initials: initials[0].replace(".", ""), text)
    return re.findall(r"[^\W_]+", text)


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    word = _STANDARD.get(word, word)
    for ending, replacement in _RULES:
        word = re.sub(ending, replacement, word)
    return word


def telling(text: str) -> list[str]:
    """Return the words that tell what a text is about, or all of them if none does."""
    words = spelt(text)
    return [word for word in _PRONOUN.sub("", " ".join(words)).split() if word not in _IDLE] or words


def head(text: str) -> frozenset[str]:
    """Return the stems of what is asked about, without where it is: "hinge" of "a hinge in a beam"."""
    return frozenset(stems(_SETTING.split(" ".join(spelt(text)), maxsplit=1)[0]))


def stems(text: str) -> tuple[str, ...]:
    return tuple(map(stem, telling(text)))


# These frame a question or name a kind of thing, and so count for little beside its subject.
WEAK = frozenset(
    stems(
        """add analysis apply applied calculate calculation change command compute create define definition determine
        diagram effect enter equation explain find formula get give help include input insert like make meaning method
        model need obtain place plot problem put see set show solve specify statics structure structural tell theorem
        type use using value want way work"""
    )
)


def corrected(word: str, known: Collection[str]) -> str:
    """Return the known word that a misspelt one stands for, or the word itself."""
    if len(word) < 4 or not word.isalpha():
        return word
    alike = [each for each in known if each[0] == word[0] and abs(len(each) - len(word)) <= 1]
    swaps = (word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1))
    near = [each for each in swaps if each in alike] or get_close_matches(
        word, alike, 1, 0.8 if len(word) < 7 else 0.85
    )
    return near[0] if near else word
