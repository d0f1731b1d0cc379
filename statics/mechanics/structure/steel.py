"""The table of standard steel sections, and their names as people write them."""

from __future__ import annotations

import math
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from statics.errors import StaticsError, did_you_mean, listed, shortened

SERIES = ("IPE", "HEA", "HEB", "HEM", "UB", "UC", "W", "HSS")
AMERICAN = ("W", "HSS")
# Walls are named to three decimals of an inch, so 5/16 is also .313 or .312.
ROUNDED = 0.00051
_SIZE = r"(?:(\d{1,2})[- ])?(\d{1,2})/([1-9]\d?)|(\d{1,4}\.?\d{0,4}|\.\d{1,4})"


# How far the centroid of a fillet is from each of its straight sides, as a share of its radius.
SPANDREL = (10 - 3 * math.pi) / (12 - 3 * math.pi)


def _rounded(depth: float, width: float, radius: float) -> float:
    """Return the plastic modulus of a solid rectangle with rounded corners."""
    return width * depth**2 / 4 - (4 - math.pi) * radius**2 * (depth / 2 - SPANDREL * radius)


class Profile(NamedTuple):
    """A row of the table: in in, lb/ft, in2 and in4 if it is American, and otherwise in mm, kg/m, cm2 and cm4."""

    name: str
    depth: float
    width: float
    web: float
    flange: float
    mass: float
    area: float
    strong: float  # I about the strong axis
    weak: float
    torsion: float  # J

    @property
    def is_american(self) -> bool:
        return self.name.startswith(AMERICAN)

    @property
    def is_round(self) -> bool:
        return self.name.startswith("HSS") and self.name.count("x") == 1

    def plastic_modulus(self, weak: bool) -> float:
        """Return Z = integral of |y| dA, in the cube of the dimensions' unit.

        The area that the plates leave over is that of the fillets.
        """
        depth, width = (self.width, self.depth) if weak else (self.depth, self.width)
        if self.is_round:
            return (depth**3 - (depth - 2 * self.web) ** 3) / 6
        if self.name.startswith("HSS"):
            # The corners have an outer radius of twice the wall.
            return _rounded(depth, width, 2 * self.web) - _rounded(depth - 2 * self.web, width - 2 * self.web, self.web)
        clear = self.depth - 2 * self.flange
        fillets = max(self.area * (1 if self.is_american else 100) - 2 * self.width * self.flange - clear * self.web, 0)
        inset = SPANDREL * (fillets / (4 - math.pi)) ** 0.5
        if weak:
            return self.flange * self.width**2 / 2 + clear * self.web**2 / 4 + fillets * (self.web / 2 + inset)
        return (
            self.width * self.flange * (self.depth - self.flange)
            + self.web * clear**2 / 4
            + fillets * (clear / 2 - inset)
        )

    @property
    def shear_areas(self) -> tuple[float, float]:
        """Along the depth and along the width, in the square of the dimensions' unit. They are as for the shapes."""
        if self.is_round:
            return self.area / 2, self.area / 2
        if self.name.startswith("HSS"):
            return 2 * self.web * self.depth, 2 * self.flange * self.width
        return self.web * self.depth, 5 / 3 * self.flange * self.width


@cache
def profiles() -> tuple[Profile, ...]:
    """Return every section in the table."""
    lines = Path(__file__).with_name("steel.csv").read_text(encoding="utf-8").splitlines()
    rows = (line.split(",") for line in lines if not line.startswith("#"))
    return tuple(Profile(name, *map(float, values)) for name, *values in rows)


@cache
def _parts(name: str) -> tuple[str, tuple[float, ...]]:
    """Return a name's series, wherever its letters stand, and its sizes. The sizes are NaN if they cannot be read."""
    text = re.sub("[X*\u00d7]", "x", " ".join(name.upper().split()))
    series = re.sub("^UK", "U", "".join(re.findall("[A-Z]", text)))
    # In 305x165 UB 40 the letters part two sizes.
    text = re.sub("[- ]*[A-Z]+[- ]*", "x", text).strip("x ")
    found = [re.fullmatch(_SIZE, size.strip()) for size in text.split("x")] if text else []
    return series, tuple(_size(size) if size else math.nan for size in found)


def _size(found: re.Match[str]) -> float:
    """Read a decimal, or a fraction such as 5/16 or 1-1/2."""
    whole, numerator, denominator, decimal = found.groups()
    return float(decimal) if decimal else int(whole or 0) + int(numerator) / int(denominator)


def _begins(own: tuple[float, ...], sizes: tuple[float, ...]) -> bool:
    return len(own) >= len(sizes) and all(abs(a - b) <= ROUNDED for a, b in zip(own, sizes))


def _in_series(series: str) -> list[Profile]:
    """HE stands for HEA, HEB and HEM, and no letters at all for every series."""
    wanted = [each for each in SERIES if series in (each, "") or (series == "HE" and each.startswith(series))]
    return [profile for profile in profiles() if profile.name.startswith(tuple(wanted))]


def matching(name: str) -> list[Profile]:
    """Return the sections whose names begin so, as all the W14 do."""
    series, sizes = _parts(name)
    found = [profile for profile in _in_series(series) if _begins(_parts(profile.name)[1], sizes)]
    if not found:
        raise _unknown(name)
    return found


def profile_named(name: str) -> Profile:
    """Return the one section of this name, or raise an error that suggests the nearest."""
    series, sizes = _parts(name)
    for profile in _in_series(series) if series in SERIES else ():
        own = _parts(profile.name)[1]
        if len(own) == len(sizes) and _begins(own, sizes):
            return profile
    raise _unknown(name)


def _unknown(name: str) -> StaticsError:
    series, sizes = _parts(name)
    known = _in_series(series)

    def distance(profile: Profile) -> float:
        """The first size, which is the depth, counts for most."""
        own = _parts(profile.name)[1]
        apart = sum(abs(a - b) / (a + b) / 4**place for place, (a, b) in enumerate(zip(own, sizes)))
        return apart + ROUNDED * abs(len(own) - len(sizes))

    if known and sizes and not any(map(math.isnan, sizes)):
        near = f"Did you mean {listed([each.name for each in sorted(known, key=distance)[:3]], last='or')}? "
    else:
        near = did_you_mean(name.replace(" ", ""), [each.name for each in profiles()])
    if series in AMERICAN and sizes and sizes[0] > max(each.depth for each in known):
        near = "W and HSS go by their names in inches, such as W14x90 and HSS6x6x1/4, whatever the UNITS. "
    way = f"STEEL {series} lists them." if series and known else f"The series are {listed(SERIES)}; STEEL lists them."
    return StaticsError(f'There is no steel section "{shortened(name)}".', near + way)
