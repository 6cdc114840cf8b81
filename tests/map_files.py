"""Invented maps, drawn in metres east and north of a point, and written as files."""

import json
import warnings

import numpy as np
import pyogrio
import pyproj
import shapely

from eeldesk.core import shapes
from eeldesk.core.table import Table

#: Within 20 km of its centre, this plane errs by a few parts in a million.
PLANE = pyproj.Proj(proj="aeqd", lon_0=-2, lat_0=47.5, ellps="WGS84")


def degrees(xy):
    xy = np.array(xy, float).reshape(-1, 2)
    return np.column_stack(PLANE(xy[:, 0], xy[:, 1], inverse=True))


def on_earth(geometries):
    return shapely.transform(np.array(geometries, object), degrees)


def shaped(parts, **columns):
    """A table with one line or ring to a row."""
    starts = np.r_[0, np.cumsum([len(part) for part in parts])]
    every = shapes.Parts(degrees(np.concatenate(parts)), starts, np.arange(len(parts)))
    return Table.of(geometry=shapes.encode(every, len(parts)), **columns)


def spotted(points, **columns):
    longitude, latitude = degrees(points).T
    return Table.of(longitude=longitude, latitude=latitude, **columns)


def write(path, geometries, crs="EPSG:4326", layer=None, kind=None, **columns):
    geometries = np.array(geometries, object)
    columns = columns or {"n": range(len(geometries))}
    first = next(each for each in geometries if each is not None)
    cells = [np.array(list(c), object if isinstance(c[0], str) else None) for c in columns.values()]
    with warnings.catch_warnings(action="ignore"):
        pyogrio.raw.write(
            str(path),
            shapely.to_wkb(geometries),
            cells,
            list(columns),
            crs=crs,
            layer=layer,
            geometry_type=kind or first.geom_type + (" Z" if first.has_z else ""),
            append=path.exists(),
        )
    return path


def geojson(path, geometries, **more):
    features = [{"type": "Feature", "properties": {}, "geometry": each} for each in geometries]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **more}))
    return path
