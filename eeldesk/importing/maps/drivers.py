"""The layers of each of the three formats, as shapes and columns."""

import contextlib
import io
import json
import re
import sqlite3
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
import shapely.geometry
from numpy.typing import NDArray

from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.importing.maps.files import MOST_FEATURES, MOST_POINTS, Dataset, not_a_map, too_large

Shape = Literal["point", "line", "polygon"]
Geometries = NDArray[np.object_]

_GEOJSON_SHAPES = (
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
)
#: By the last digit of a Shapefile's type, whose tens tell of heights and measures.
_SHAPEFILE_SHAPES: dict[int, Shape] = {1: "point", 8: "point", 3: "line", 5: "polygon"}
_WORDS: dict[str, Shape] = {
    "POINT": "point",
    "LINE": "line",
    "CURVEPOLYGON": "polygon",
    "CURVE": "line",
    "POLYGON": "polygon",
    "SURFACE": "polygon",
}
_SPATIAL_INDEX = re.compile(r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree\s*\([\w\s,"]+\)', re.I)


class Features(NamedTuple):
    #: None where a feature has no shape that can be read.
    shapes: Geometries
    columns: dict[str, Sequence[Any]]
    #: As the file names it, or None.
    system: str | None


@dataclass(frozen=True)
class Layer:
    name: str
    #: None if it may hold any.
    shape: Shape | None
    load: Callable[[], Features]


@contextlib.contextmanager
def damage_explained(layer: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, ImportError, MemoryError):
        raise
    except PermissionError:
        text = T("The file cannot be opened. Close it in other programs, or check your rights.")
        raise InputError(text) from None
    except Exception as error:
        text = T("The layer “{layer}” is damaged. Export it again from your GIS.", layer=layer)
        raise InputError(text) from error


def layers_of(dataset: Dataset) -> list[Layer]:
    """Each layer is read once, when it is first loaded."""

    def load(read: Callable[[], Features], name: str) -> Features:
        with damage_explained(name):
            features = read()
        points = shapely.get_num_coordinates(features.shapes).sum()
        if len(features.shapes) > MOST_FEATURES or points > MOST_POINTS:
            raise too_large(name)
        return features

    with damage_explained(dataset.name):
        if dataset.format == "geopackage":
            found = list(_of_geopackage(dataset))
        elif dataset.format == "shapefile":
            shape = _SHAPEFILE_SHAPES.get(dataset.members[""].read(33)[32] % 10)
            found = [Layer(dataset.name, shape, partial(_shapefile, dataset))]
        else:
            found = [Layer(dataset.name, None, partial(_geojson, dataset))]
    return [Layer(x.name, x.shape, cache(partial(load, x.load, x.name))) for x in found]


def _through_gdal(data: bytes, layer: str, driver: str) -> Features:
    import pyogrio

    if pyogrio.read_info(data, layer=layer)["driver"] != driver:
        raise not_a_map()
    about, _, shapes, cells = pyogrio.raw.read(data, layer=layer, datetime_as_string=True)
    columns = {name: each.tolist() for name, each in zip(about["fields"], cells, strict=True)}
    return Features(shapely.from_wkb(shapes, on_invalid="ignore"), columns, about["crs"])


def _shapefile(dataset: Dataset) -> Features:
    if lacking := [dataset.name + x for x in (".shx", ".dbf") if x not in dataset.members]:
        text = T(
            "The layer “{layer}” lacks {files}. A Shapefile is several files of one name: keep "
            "them together.",
            layer=dataset.name,
            files=lacking,
        )
        raise InputError(text)
    # The index has a header of 100 bytes, then 8 for each feature.
    count = (dataset.members[".shx"].size - 100) // 8
    if count > MOST_FEATURES:
        raise too_large(dataset.name)
    contents, packed = dataset.contents(), io.BytesIO()
    is_whole = 2 * int.from_bytes(contents[""][24:28]) <= len(contents[""])
    if not is_whole or int.from_bytes(contents[".dbf"][4:8], "little") != count:
        raise ValueError("the files of the Shapefile do not agree")
    with zipfile.ZipFile(packed, "w") as archive:
        while contents:
            suffix, content = contents.popitem()
            archive.writestr(f"layer{suffix or '.shp'}", content)
    return _through_gdal(packed.getvalue(), "layer", "ESRI Shapefile")


def _of_geopackage(dataset: Dataset) -> Iterator[Layer]:
    data = dataset.contents()[""]
    if data[68:70] != b"GP":
        raise not_a_map()
    if data[18:20] != b"\x01\x01":  # SQLite opens a copy in memory only if it needs no journal.
        data = b"".join((data[:18], b"\x01\x01", memoryview(data)[20:]))
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(data)
        schema = database.execute("SELECT name, type, rootpage, sql FROM sqlite_master").fetchall()
        stored = {name.lower() for name, kind, page, _ in schema if kind == "table" and page}
        for name, kind, page, sql in schema:
            is_virtual = kind == "table" and not page and not _SPATIAL_INDEX.fullmatch(sql)
            if is_virtual or (kind == "view" and name.lower().startswith("gpkg_")):
                text = T(
                    "The layer “{layer}” is a link to data held elsewhere, which EelDesk does not "
                    "follow. Export your layer to a new GeoPackage.",
                    layer=name,
                )
                raise InputError(text)
        listed = "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"
        for name, kind in database.execute(listed).fetchall():
            if name.lower() in stored:
                quoted = name.replace('"', '""')
                (count,) = database.execute(f'SELECT count(*) FROM "{quoted}"').fetchone()
                shape = next((s for word, s in _WORDS.items() if word in kind.upper()), None)
                yield Layer(name, shape, partial(_geopackage, data, name, count))


def _geopackage(data: bytes, layer: str, count: int) -> Features:
    if count > MOST_FEATURES:
        raise too_large(layer)
    return _through_gdal(data, layer, "GPKG")


def _as_shape(item: dict[str, Any]) -> Any:
    """Turns each geometry into a shape as soon as it is parsed, which keeps the memory small."""
    try:
        if item.get("type") == "GeometryCollection":
            return shapely.GeometryCollection([each for each in item["geometries"] if each])
        if item.get("type") == "LineString" and "coordinates" in item:
            return shapely.linestrings(np.array(item["coordinates"], float)[:, :3])
        if item.get("type") in _GEOJSON_SHAPES and "coordinates" in item:
            return shapely.geometry.shape(item)
    except (ValueError, TypeError, LookupError, shapely.errors.ShapelyError):
        return None
    return item


def _geojson(dataset: Dataset) -> Features:
    """GDAL is not used here, because it fetches a coordinate system that is given as a link."""
    data = dataset.contents()[""]
    if data.count(b'"Feature"') > MOST_FEATURES or data.count(b"[") > 2 * MOST_POINTS:
        raise too_large(dataset.name)
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    del data
    root = json.loads(text, object_hook=_as_shape)
    if not isinstance(root, dict):
        root = {"type": "Feature", "geometry": root}
    if root.get("type") not in ("FeatureCollection", "Feature"):
        raise not_a_map()
    features = root["features"] if root["type"] == "FeatureCollection" else [root]
    shapes = np.empty(len(features), object)
    shapes[:] = [
        g if isinstance(g := each.get("geometry"), shapely.Geometry) else None for each in features
    ]
    rows = [feature.get("properties") or {} for feature in features]
    names = dict.fromkeys(name for row in rows for name in row)
    if len(names) * len(rows) > 2 * MOST_POINTS:
        raise too_large(dataset.name)
    columns: dict[str, Sequence[Any]] = {name: [row.get(name) for row in rows] for name in names}
    return Features(shapes, columns, _named_system(root.get("crs")))


def _named_system(crs: Any) -> str | None:
    """GeoJSON is in WGS 84, unless it names another system in the manner of its first version."""
    if not crs:
        return "EPSG:4326"
    about = crs.get("properties") or {}
    name = str(about.get("name") or f"EPSG:{about.get('code')}")
    if name.endswith("CRS84"):
        return "EPSG:4326"
    code = re.search(r"EPSG\b.*?(\d+)$", name, re.IGNORECASE)
    return f"EPSG:{code[1]}" if code else None
