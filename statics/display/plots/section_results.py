"""The picture for each result of SECPROP, STRESSAT, MOHR and UTIL."""

from __future__ import annotations

from statics.database import contents
from statics.database.matrix import Matrix
from statics.display.plots import cross_sections, mohr, utilisation
from statics.display.plots.picture import Picture
from statics.display.plots.style import Style


def picture_of(matrix: Matrix, style: Style) -> Picture:
    if matrix.role == "section":
        return cross_sections.with_axes(matrix.link, style)
    if matrix.role == "point stress":
        return cross_sections.with_stresses(matrix.link, style)
    if matrix.role == "Mohr":
        return mohr.circle(matrix.link, style)
    return utilisation.coloured(matrix.link, contents.dense(matrix.content), style)
