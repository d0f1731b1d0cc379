"""The table of standard steel sections, and their names as people write them."""

from __future__ import annotations

import math
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from statics.errors import StaticsError, did_you_mean, listed, shortened
from statics.mechanics.structure import hollow
from statics.mechanics.structure.cross_sections.cross_section import HOLLOW, ROLLED, CrossSection

SERIES = ("IPE", "HEA", "HEB", "HEM", "UB", "UC", "SHS", "RHS", "CHS", "W", "HSS")
AMERICAN = ("W", "HSS")
# Walls are named to three decimals of an inch, so 5/16 is also .313 or .312.
ROUNDED = 0.00051
_SIZE = r"(?:(\d{1,2})[- ])?(\d{1,2})/([1-9]\d?)|(\d{1,4}\.?\d{0,4}|\.\d{1,4})"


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
        return self.name.startswith(("HSS", "CHS")) and self.name.count("x") == 1

    @property
    def is_hollow(self) -> bool:
        return self.name.startswith(("HSS", *hollow.SERIES))

    @property
    def area_unit(self) -> float:
        """The unit of the area, in the square of that of the dimensions."""
        return 1.0 if self.is_american else 100.0

    def cross_section(self, weak: bool = False, scale: float = 1.0) -> CrossSection:
        """`scale` turns its dimensions into other units. The area that the plates leave over is that of the fillets."""
        sizes: tuple[float, ...]
        if self.is_round:
            shape, sizes = "TUBE", (self.depth, self.web)
        elif self.is_hollow:
            outer = 2.0 if self.is_american else hollow.OUTER_RADIUS
            shape, sizes = HOLLOW, (self.width, self.depth, self.web, outer * self.web, self.web)
        else:
            plates = 2 * self.width * self.flange + (self.depth - 2 * self.flange) * self.web
            radius = (max(self.area * self.area_unit - plates, 0) / (4 - math.pi)) ** 0.5
            shape, sizes = ROLLED, (self.width, self.depth, self.flange, self.web, radius)
        return CrossSection(shape, tuple(size * scale for size in sizes), None, self.name, weak)

    @property
    def shear_areas(self) -> tuple[float, float]:
        """Along the depth and along the width, in the square of the dimensions' unit. They are as for the shapes."""
        if self.is_round:
            return self.area * self.area_unit / 2, self.area * self.area_unit / 2
        if self.is_hollow:
            return 2 * self.web * self.depth, 2 * self.flange * self.width
        return self.web * self.depth, 5 / 3 * self.flange * self.width


@cache
def profiles() -> tuple[Profile, ...]:
    """Return every section in the table."""
    lines = Path(__file__).with_name("steel.csv").read_text(encoding="utf-8").splitlines()
    rows = (line.split(",") for line in lines if not line.startswith("#"))
    tabled = [Profile(name, *map(float, values)) for name, *values in rows]
    return (*tabled, *(Profile(*hollow.row(series, sizes)) for series, sizes in hollow.standard_sizes()))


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
    return found or [profile_named(name)]


def profile_named(name: str) -> Profile:
    """Return the one section of this name, or raise an error that suggests the nearest."""
    series, sizes = _parts(name)
    if series in hollow.SERIES and (dimensions := hollow.named_sizes(series, sizes)):
        return Profile(*hollow.row(series, dimensions))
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
