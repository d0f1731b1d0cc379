"""A section of rectangular plates, cut along all their edges into cells, each of which is filled or empty."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError, listed
from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.structure.cross_sections.parts import Rectangle

# Edges that are closer than this share of the section's size are one edge.
TOUCHING = 1e-6
ROWS = 'Each row is "width depth y z", where y and z are those of the plate\'s centre.'


class Cells(NamedTuple):
    y: Floats  # the edges, rising
    z: Floats
    covers: Ints  # (plates, rows, columns): 1 where a plate lies, and -1 where a hole does

    @staticmethod
    def of(plates: Sequence[Rectangle]) -> Cells:
        bounds = np.array([each[:4] for each in plates])
        size = max(np.ptp(bounds[:, :2]), np.ptp(bounds[:, 2:]))
        edges, inside = [], []
        for pairs in (bounds[:, :2], bounds[:, 2:]):
            every = np.sort(pairs.ravel())
            edges.append(every[np.append(True, np.diff(every) > TOUCHING * size)])
            middles = (edges[-1][1:] + edges[-1][:-1]) / 2
            inside.append((middles > pairs[:, :1]) & (middles < pairs[:, 1:]))
        signs = np.sign([each.weight for each in plates]).astype(int)
        return Cells(edges[0], edges[1], signs[:, None, None] * (inside[0][:, :, None] & inside[1][:, None, :]))

    @property
    def is_filled(self) -> Flags:
        return self.covers.sum(axis=0) > 0

    def _named(self, cells: Flags, sign: int) -> str:
        found = np.flatnonzero((self.covers[:, cells] == sign).any(axis=1)) + 1
        return f"row{'s' if len(found) > 1 else ''} {listed(found)}"

    def check(self) -> None:
        """Refuse plates that would count twice, holes in nothing, and joints at a mere point."""
        count, filled = self.covers.sum(axis=0), self.is_filled
        if (count > 1).any():
            row, column = np.argwhere(count > 1)[0]
            raise StaticsError(
                f"The plates in {self._named(count > 1, 1)} overlap, as from y = {self.y[row]:g} to "
                f"{self.y[row + 1]:g} and z = {self.z[column]:g} to {self.z[column + 1]:g}. That area would count "
                "twice.",
                f"Shorten one, so that they only touch. {ROWS}",
            )
        if (count < 0).any() or not filled.any():
            raise StaticsError(
                f"The hole in {self._named(count < 0, -1)} reaches beyond the plates, or into another hole."
                if (count < 0).any()
                else "The holes leave nothing of the plates.",
                f"A negative width makes a hole. {ROWS}",
            )
        a, b, c, d = filled[:-1, :-1], filled[:-1, 1:], filled[1:, :-1], filled[1:, 1:]
        if len(points := np.argwhere((a == d) & (b == c) & (a != b))):
            y, z = self.y[points[0, 0] + 1], self.z[points[0, 1] + 1]
            raise StaticsError(
                f"At y = {y:g} and z = {z:g}, two plates meet only corner to corner, which carries no shear.",
                f"Let them share an edge, or part them. {ROWS}",
            )

    def pieces(self) -> list[Flags]:
        """Return the cells of each piece that touches no other."""
        found, left = [], self.is_filled
        while left.any():
            piece, grown = np.zeros_like(left), np.arange(left.size).reshape(left.shape) == np.argmax(left)
            while (grown != piece).any():
                piece, around = grown, np.pad(grown, 1)
                grown = left & (piece | around[:-2, 1:-1] | around[2:, 1:-1] | around[1:-1, :-2] | around[1:-1, 2:])
            found.append(piece)
            left = left & ~piece
        return found

    def gaps(self) -> str:
        """Say which plates do not touch, if any."""
        pieces = self.pieces()
        names = sorted(self._named(piece, 1) for piece in pieces)
        if len(set(names)) < len(names):
            return "A hole cuts the section in two"
        return f"The plates of {'; and of '.join(names)} do not touch one another" if len(pieces) > 1 else ""
