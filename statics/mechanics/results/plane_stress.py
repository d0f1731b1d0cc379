"""The stresses at a point on planes at any angle, which Mohr's circle shows."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class PlaneStress:
    """Tension is positive. A positive `xy` acts along +y on the face whose outward normal is +x."""

    x: float
    y: float
    xy: float

    @property
    def centre(self) -> float:
        return (self.x + self.y) / 2

    @property
    def radius(self) -> float:
        """The greatest shear stress in the plane."""
        return math.hypot((self.x - self.y) / 2, self.xy)

    @property
    def principal(self) -> tuple[float, float]:
        return self.centre + self.radius, self.centre - self.radius

    @property
    def angle(self) -> float:
        """The degrees from x, anticlockwise, to the greater principal stress."""
        return math.degrees(math.atan2(2 * self.xy + 0.0, self.x - self.y + 0.0)) / 2

    @property
    def von_mises(self) -> float:
        return math.sqrt(self.centre**2 + 3 * self.radius**2)

    @property
    def greatest_shear(self) -> float:
        """On any plane at all, since the third principal stress is 0."""
        return (max(self.principal[0], 0.0) - min(self.principal[1], 0.0)) / 2

    def turned(self, degrees: float) -> PlaneStress:
        """Return the stresses in axes that are turned anticlockwise."""
        cos, sin, half = math.cos(math.radians(2 * degrees)), math.sin(math.radians(2 * degrees)), (self.x - self.y) / 2
        swing = half * cos + self.xy * sin
        return PlaneStress(self.centre + swing, self.centre - swing, self.xy * cos - half * sin)
