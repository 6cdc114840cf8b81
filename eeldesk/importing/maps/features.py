"""The shapes of a layer that a table can hold. Whatever is changed or left out is reported."""

from typing import NamedTuple

import numpy as np
import shapely

from eeldesk.core import shapes
from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.core.problems import InputError
from eeldesk.core.table import Cell
from eeldesk.core.text import Label, T
from eeldesk.importing.layout.frame import spans
from eeldesk.importing.maps.coordinates import AXES
from eeldesk.importing.maps.drivers import Features, Geometries, Shape
from eeldesk.importing.maps.systems import in_degrees, inside
from eeldesk.importing.questions import Interview

_DIMENSIONS = {"point": 0, "line": 1, "polygon": 2}
_USUAL_DAM_M, _LONGEST_DAM_M = 150, 2000
PLURALS = {"point": T("points"), "line": T("lines"), "polygon": T("polygons")}


class Kept(NamedTuple):
    #: The features that give a row, counted from 0.
    features: Integers
    columns: dict[str, list[Cell]]


def _naming(layer: str, features: Integers) -> Label:
    numbers = spans(np.unique(features + 1).tolist())
    return T("Layer “{layer}”, feature {features}", layer=layer, features=numbers)


def _single(geometries: Geometries) -> tuple[Geometries, Integers]:
    """Every simple part, with the place of the geometry that it came from."""
    owner = np.arange(len(geometries))
    while (shapely.get_type_id(geometries) > shapely.GeometryType.POLYGON).any():
        geometries, within = shapely.get_parts(geometries, return_index=True)
        owner = owner[within]
    return geometries, owner


def kept_shapes(layer: str, read: Features, shape: Shape, interview: Interview) -> Kept | None:
    """None while a question is open."""

    def tell(features: Integers, text: Label) -> None:
        if len(features):
            interview.note(T("{name}: {value}", name=_naming(layer, features), value=text))

    def refuse(features: Integers) -> None:
        if len(features):
            text = T("The coordinates are not those of a place on Earth.")
            raise InputError(T("{name}: {value}", name=_naming(layer, features), value=text))

    xy, at = shapely.get_coordinates(read.shapes, return_index=True)
    refuse(at[~np.isfinite(xy).all(1)])
    parts, feature = _single(read.shapes.copy())
    dimension = np.where(shapely.is_empty(parts), -1, shapely.get_dimensions(parts))
    dimension[(dimension > 0) & (shapely.length(parts) == 0)] = -1
    empty = np.setdiff1d(np.arange(len(read.shapes)), feature[dimension >= 0])
    if shape == "point" and not (dimension == 0).any():
        is_small = _are_small(parts, dimension)
        tell(feature[is_small], T("The middle of the shape was taken as its place."))
        parts[is_small], dimension[is_small] = shapely.centroid(parts[is_small]), 0
    fits = dimension == _DIMENSIONS[shape]
    others, parts, feature = feature[~fits & (dimension >= 0)], parts[fits], feature[fits]
    if not len(parts):
        raise holds_none(layer, shape)
    tell(empty, T("Left out, because the shape is empty or cannot be read."))
    tell(others, T("Left out, because this table takes only {shapes}.", shapes=PLURALS[shape]))
    tell(feature[shapely.has_z(parts)], T("The altitudes were ignored."))
    if shape != "point":  # Drawn twice, the same water would count twice.
        written = shapely.to_wkb(shapely.normalize(parts), output_dimension=2).tolist()
        first = np.sort(list({each: n for n, each in reversed(list(enumerate(written)))}.values()))
        tell(np.delete(feature, first), T("Left out, because an earlier shape is the same."))
        parts, feature = parts[first], feature[first]
    is_further = np.diff(feature, prepend=-1) == 0
    if shape == "point":
        tell(feature[is_further], T("There are several points, of which the first was taken."))
        parts, feature = parts[~is_further], feature[~is_further]
    else:
        tell(feature[is_further], T("There are several parts, and all were kept."))

    xy, at = shapely.get_coordinates(parts, return_index=True)
    points = in_degrees(xy, read.system, T("Layer “{layer}”", layer=layer), interview)
    if points is None:
        return None
    refuse(feature[at[~inside(points)]])
    if shape == "point":
        return Kept(feature, dict(zip(AXES, np.round(points, 7).T.tolist(), strict=True)))
    if shape == "polygon":
        parts = shapely.set_coordinates(shapely.force_2d(parts), points)
        tell(feature[~shapely.is_valid(parts)], T("The outline crosses itself, and was mended."))
        points, at, feature = _rings(parts, feature)
        if not len(feature):
            raise holds_none(layer, shape)
    kept, row = np.unique(feature, return_inverse=True)
    starts = np.searchsorted(at, np.arange(len(feature) + 1))
    return Kept(kept, {"geometry": [*shapes.encode(shapes.Parts(points, starts, row), len(kept))]})


def _are_small(parts: Geometries, dimension: Integers) -> Flags:
    """Lines or outlines stand for places only if they are no longer than dams, unlike rivers."""
    drawn: Flags = dimension > 0
    if not drawn.any():
        return drawn
    box = shapely.bounds(parts[drawn])
    metres = np.hypot(*(box[:, 2:] - box[:, :2]).T) * (1e5 if np.abs(box).max() <= 180 else 1)
    return drawn & bool(np.median(metres) < _USUAL_DAM_M and metres.max() < _LONGEST_DAM_M)


def _rings(polygons: Geometries, feature: Integers) -> tuple[Floats, Integers, Integers]:
    """The points of the rings, the ring of each point, and the feature of each ring."""
    polygons, owner = _single(
        shapely.make_valid(polygons, method="structure", keep_collapsed=False)
    )
    rings, polygon = shapely.get_rings(shapely.orient_polygons(polygons), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    return points, ring, feature[owner[polygon]]


def holds_none(layer: str, shape: Shape) -> InputError:
    text = T(
        "The layer “{layer}” holds no {shapes}, which this table needs.",
        layer=layer,
        shapes=PLURALS[shape],
    )
    return InputError(text)
