"""Units of measure. A number that carries one is converted as it is read, so matrices hold plain numbers.

Letter case does not matter, so each word has the engineer's reading: MN is meganewtons, and NM newton metres. The
factors are exact, by the definitions of the inch, the pound and standard gravity.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from statics.errors import StaticsError, did_you_mean, listed


class Dimension(NamedTuple):
    """The powers of force, length and time."""

    force: int = 0
    length: int = 0
    time: int = 0

    def times(self, other: Dimension, power: int = 1) -> Dimension:
        return Dimension(*(own + power * each for own, each in zip(self, other)))


ANGLE, FORCE, LENGTH, MOMENT = Dimension(), Dimension(1), Dimension(0, 1), Dimension(1, 1)
AREA, INERTIA, STRESS, CURVATURE = Dimension(0, 2), Dimension(0, 4), Dimension(1, -2), Dimension(0, -1)
PER_LENGTH, UNIT_WEIGHT, MASS = Dimension(1, -1), Dimension(1, -3), Dimension(1, -1, 2)
TIME, ACCELERATION = Dimension(time=1), Dimension(0, 1, -2)
_NOUNS = {
    **{TIME: "a time", ACCELERATION: "an acceleration"},
    **{ANGLE: "a plain number", FORCE: "a force", LENGTH: "a length", MOMENT: "a moment", AREA: "an area"},
    **{INERTIA: "a second moment of area", STRESS: "a stress or modulus", PER_LENGTH: "a force per length"},
    **{UNIT_WEIGHT: "a weight per volume", MASS: "a mass", CURVATURE: "a curvature", Dimension(0, 3): "a volume"},
    **{MASS.times(LENGTH, -1): "a mass per length", MASS.times(LENGTH, -3): "a density"},
}

GRAVITY, _INCH = 9.80665, 0.0254
_FOOT, _POUND = 12 * _INCH, 0.45359237 * GRAVITY
FORCES = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": GRAVITY, "tf": 1e3 * GRAVITY}
FORCES |= {"lb": _POUND, "lbf": _POUND, "lbs": _POUND, "kip": 1e3 * _POUND, "kips": 1e3 * _POUND, "k": 1e3 * _POUND}
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3, "in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT}
_OTHERS = {
    **{f"{prefix}Pa": (factor, STRESS) for prefix, factor in (("", 1.0), ("k", 1e3), ("M", 1e6), ("G", 1e9))},
    **{"psi": (_POUND / _INCH**2, STRESS), "ksi": (1e3 * _POUND / _INCH**2, STRESS)},
    **{"psf": (_POUND / _FOOT**2, STRESS), "ksf": (1e3 * _POUND / _FOOT**2, STRESS)},
    **{"plf": (_POUND / _FOOT, PER_LENGTH), "klf": (1e3 * _POUND / _FOOT, PER_LENGTH)},
    **{"pcf": (_POUND / _FOOT**3, UNIT_WEIGHT), "kcf": (1e3 * _POUND / _FOOT**3, UNIT_WEIGHT)},
    **{"kg": (1.0, MASS), "t": (1e3, MASS), "s": (1.0, Dimension(time=1)), "rad": (1.0, ANGLE)},
}
_WORDS = {
    **{name.upper(): (factor, FORCE) for name, factor in FORCES.items()},
    **{name.upper(): (factor, LENGTH) for name, factor in LENGTHS.items()},
    **{name.upper(): meaning for name, meaning in _OTHERS.items()},
}
_POWERS = str.maketrans("\u00b2\u00b3\u2074\u00b7\u22c5", "234..")


class Unit(NamedTuple):
    factor: float  # in newtons, metres and seconds
    dimension: Dimension

    def times(self, other: Unit, power: int) -> Unit:
        return Unit(self.factor * other.factor**power, self.dimension.times(other.dimension, power))


def _word(word: str, power: int) -> Unit | None:
    """Read one unit, or a force and a length run together. In kNm2, the power belongs to the length."""
    if word in _WORDS:
        return Unit(1.0, ANGLE).times(Unit(*_WORDS[word]), power)
    for cut in range(len(word) - 1, 0, -1):
        first, second = _WORDS.get(word[:cut]), _WORDS.get(word[cut:])
        # A length comes first only in the American ft-kip and in-lb; MN and KM have been read above.
        is_american = word[:cut] in ("FT", "IN") and second and second[1] == FORCE
        if first and second and ((first[1], second[1]) == (FORCE, LENGTH) or is_american):
            return Unit(*first).times(Unit(*second), power)
    return None


@lru_cache(maxsize=256)
def unit_at_start(text: str) -> tuple[Unit, int] | None:
    """Return the unit that this text begins with, and how many letters it takes. What follows is arithmetic."""
    found: tuple[Unit, int] | None = None
    text, sign = text.upper().translate(_POWERS), 1
    while part := re.compile(r"([/*.-]?)([A-Z]+)(?:\^?([1-4]))?(?![\w(])").match(text, found[1] if found else 0):
        sign = -1 if part[1] == "/" else 1 if part[1] == "*" else sign
        unit = _word(part[2], int(part[3] or 1))
        if unit is None or bool(part[1]) != bool(found):
            break
        # A hyphen joins only a force and a length, as in kip-ft. Otherwise it subtracts.
        if found and part[1] == "-" and found[0].dimension.times(unit.dimension) != MOMENT:
            break
        found = found[0].times(unit, sign) if found else unit, part.end()
    return found


def whole_unit(text: str) -> Unit | None:
    """Return the unit that is all of this text, if it is one."""
    found = unit_at_start(text)
    return found[0] if found and found[1] == len(text) else None


_WAYS_ROUND = {
    "G": "For 0.3 of gravity, write 0.3*9.81m/s2. For a mass, use kg. To multiply by a variable, write *.",
    "MS": "Give a time in seconds, as in 0.1s. To multiply by a variable, write *.",
    "HZ": "Give a frequency as a plain number, in cycles per second.",
}


def unknown_unit(text: str) -> StaticsError:
    word = re.split(r"[^A-Za-z]", text)[0]
    if word.upper() in ("TON", "TONS", "TONNE", "TONNES"):
        return StaticsError(f'"{word}" is ambiguous.', "Write tf for a tonne-force, or use kN or kip.")
    if way := _WAYS_ROUND.get(word.upper()):
        return StaticsError(f'"{word}" is no unit here.', way)
    near = did_you_mean(word, [*FORCES, *LENGTHS, *_OTHERS])
    return StaticsError(f'"{word}" is no unit.', f"{near}To multiply, write *. HELP UNITS lists the units.")


def noun_of(dimension: Dimension) -> str:
    return _NOUNS.get(dimension) or f"in units of {Units('force', 'length').label(dimension)}"


@dataclass(frozen=True, eq=False, repr=False)
class Units:
    """The units that a database's numbers are in."""

    force: str
    length: str

    @staticmethod
    def named(*words: str) -> Units:
        """Take a force and a length, in either order and any letter case."""
        found = [[name for name in names if name.upper() in map(str.upper, words)] for names in (FORCES, LENGTHS)]
        if [len(each) for each in found] != [1, 1]:
            raise StaticsError(
                f"UNITS needs one force and one length, not {listed(words)}.",
                f"Forces: {', '.join(FORCES)}. Lengths: {', '.join(LENGTHS)}.",
            )
        return Units({"k": "kip", "kips": "kip", "lbs": "lb"}.get(found[0][0], found[0][0]), found[1][0])

    @staticmethod
    def suiting(unit: str) -> Units:
        """Return the usual units of those who write this one."""
        if not re.search("KIP|LB|FT|IN|YD|[PKC][SLC][IF]|^K(?![A-Z])", unit := unit.upper()):
            return Units("kN", "m")
        return Units("lb" if re.search("LB|PLF|PSF", unit) else "kip", "in" if unit == "IN" else "ft")

    @property
    def is_american(self) -> bool:
        return self.length in ("in", "ft", "yd")

    def __str__(self) -> str:
        return f"{self.force} and {self.length}"

    @property
    def gravity(self) -> float:
        return self.converted(GRAVITY, Unit(1.0, ACCELERATION))

    def converted(self, value: float, unit: Unit) -> float:
        own = FORCES[self.force] ** unit.dimension.force * LENGTHS[self.length] ** unit.dimension.length
        result = value * (unit.factor / own)
        # So that 12in is just 1 in feet, and 53.8cm2 just the number that 53.8E-4 is.
        return float(f"{result:.15g}") if math.isfinite(result) else result

    def label(self, dimension: Dimension) -> str:
        """Return the unit as it may be typed, such as kNm, kip-ft or kN/m2."""
        powers = list(zip((self.force, self.length, "s"), dimension))
        above, below = (
            [name + (str(sign * power) if sign * power > 1 else "") for name, power in powers if sign * power > 0]
            for sign in (1, -1)
        )
        joint = "" if self.force.endswith("N") and not dimension.time else "-"
        return "/".join([joint.join(above) or ("1" if below else ""), *below])


def dimension_of(name: str) -> Dimension | None:
    """Return the dimension of a force or a movement by its usual name, such as Fy, Mi, V, dx or rz."""
    if re.fullmatch(r"F[xyz](@.*)?|[VN][yz]?[ij]?", name):
        return FORCE
    if re.fullmatch(r"M[xyz]?[ij]?|T[ij]?", name):
        return MOMENT
    return LENGTH if re.fullmatch("d[xyz]|[XYZxy]", name) else ANGLE if re.fullmatch("r[xyz]", name) else None
