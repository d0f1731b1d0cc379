"""A picture as the page wants it: the drawing by itself, which can be panned; its words; and where its nodes lie."""

from __future__ import annotations

import base64
from collections.abc import Sequence

import numpy as np

from statics.display.plots import svg
from statics.display.plots.picture import MOST_POINTS, Picture
from statics.display.plots.view import View
from statics.mechanics.structure.along_x import landmarks
from statics.web.messages import Message

# A structure with more members than this cannot be pointed at.
MOST_MEMBERS = 20_000
# The points above a path that a dragged load needs.
HEADROOM = 50.0
_EMPTY: Message = {
    **{"title": "", "caption": "", "drawing": "", "image": "", "key": None, "textSize": 1.0, "moves": False},
    **{"geometry": None, "track": None, "notices": [], "isEditable": False},
}


def of(
    picture: Picture, notices: Sequence[Message] = (), remarks: Sequence[str] = (), is_editable: bool = False
) -> Message:
    page, sheet = picture.layout, _EMPTY | {"notices": list(notices)}
    if page is None or page.drawing.points > MOST_POINTS:
        width, height = (72 * each for each in picture.inches)
        return sheet | {"title": picture.kind.capitalize(), "image": as_image(picture), "bounds": [0, 0, width, height]}
    key, key_height = svg.key_of(page)
    track, top = picture.track, page.high[1] + (HEADROOM if picture.track else 0)
    if track:
        sheet["track"] = {name: getattr(track, name) for name in ("name", "least", "greatest", "across", "start")}
    return sheet | {
        "title": " ".join(page.title),
        "caption": " ".join([*page.caption, *remarks]),
        "drawing": svg.group(page.drawing, () if track else page.motion),
        "key": {"drawing": key, "width": page.width, "height": key_height} if key_height else None,
        "bounds": [float(page.low[0]), -float(top), float(page.high[0]), -float(page.low[1])],
        "textSize": page.size,
        "moves": bool(page.motion) and not track,
        "geometry": _geometry(picture.view) if picture.view else None,
        "isEditable": is_editable,
    }


def blank(view: View, title: str) -> Message:
    places = view.nodes * [1, -1]
    bounds = [*(places.min(axis=0) - 30).tolist(), *(places.max(axis=0) + 30).tolist()]
    geometry: Message = _geometry(view) | {"nodes": [], "points": []}
    return _EMPTY | {"title": title, "bounds": bounds, "geometry": geometry, "isEditable": True}


def as_image(picture: Picture) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(picture.rendered("svg")).decode()


def _geometry(view: View) -> Message:
    structure = view.structure
    is_listed = structure.members <= MOST_MEMBERS
    return {
        "projection": (view.projection * np.array([[1], [-1], [1]])).tolist(),
        "viewpoint": {"centre": view.centre.tolist(), "distance": view.distance, "scale": view.scale},
        "axes": structure.family.axes,
        "runsAlongX": structure.runs_along_x,
        "hiddenNodes": []
        if structure.curves is None
        else np.setdiff1d(range(structure.nodes), landmarks(structure)).tolist(),
        "isCut": view.window is not None,
        "nodes": [structure.node_name(node) for node in range(structure.nodes * is_listed)],
        "points": structure.points.tolist() if is_listed else [],
        "members": [structure.member_name(member) for member in range(structure.members * is_listed)],
        "ends": structure.ends.tolist() if is_listed else [],
    }
