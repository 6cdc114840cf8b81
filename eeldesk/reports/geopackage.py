"""The maps of a project with their results, as a GeoPackage in WGS 84 for a GIS to open."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from eeldesk.core import shapes
from eeldesk.core.figures import Map, MapLayer
from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.figures.wording import printable
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.system.files import write_safely

SUFFIX = ".gpkg"


class _Layer(NamedTuple):
    name: str
    kind: str
    features: list[dict[str, Any]]


def require_suffix(path: Path) -> None:
    if path.suffix.lower() != SUFFIX:
        raise InputError(T("The name “{file}” must end in .gpkg.", file=path.name))


def maps_of(workspace: Workspace, node: Node) -> list[tuple[dict[str, str], Map]]:
    """Each map under a node, with the cells that say whose it is and how far to trust it."""
    found = []
    for each in node.walk():
        if (role := each.described.map) and role.table in workspace.inputs(each.id).tables:
            result = workspace.result(each.id) if workspace.is_current(each.id) else None
            if result is None or result.map is None:
                raise InputError(T("Run “{name}” before you export its map.", name=each.name))
            owners = [str(owner.name) for owner in workspace.project.path(each.id)[1:]]
            doubts = filter(None, (result.caveat, result.unreliable, result.map.limit))
            caveat = " ".join(f"{str(words).rstrip('.')}." for words in doubts)
            found.append(({"model": "/".join(owners), "caveat": caveat}, result.map))
    if not found:
        raise InputError(T("There is no map to export. Import the layer of rivers first."))
    return found


def _cells(layer: MapLayer, n: int) -> dict[str, Any]:
    figures = {each.name: each.values[n] for each in layer.values}
    return {name: np.nan if value is None else value for name, value in figures.items()}


def _parts(texts: Sequence[str]) -> list[list[Any]]:
    """By text: the points of each of its lines or rings."""
    parts, found = shapes.decode(texts), list[list[Any]]([] for _text in texts)
    for row, first, end in zip(parts.row, parts.starts, parts.starts[1:], strict=False):
        found[row].append(parts.points[first:end])
    return found


def _polygons(rings: list[Any]) -> Any:
    import shapely

    polygons: list[list[Any]] = []
    for ring in map(shapely.linearrings, rings):
        if shapely.is_ccw(ring) or not polygons:
            polygons.append([])
        polygons[-1].append(ring)
    return shapely.MultiPolygon([(shell, holes) for shell, *holes in polygons])


def _layers(drawing: Map) -> Iterator[_Layer]:
    import shapely

    reaches, lines, lakes = drawing.reaches, drawing.lines, drawing.lakes

    def of_reach(n: int) -> dict[str, Any]:
        named = {"reach": str(reaches.names[n]), "above_impassable": reaches.blocked[n]}
        return named | _cells(reaches, n) if n >= 0 else {}

    def points(layer: MapLayer, name: str) -> Iterator[dict[str, Any]]:
        for n, (point, reach) in enumerate(zip(layer.points, layer.reaches, strict=True)):
            cells = {name: str(layer.names[n]), "on_river": reach >= 0}
            if layer is drawing.barriers:
                cells["impassable"] = layer.blocked[n]
            elif reach >= 0:
                cells["reach"] = str(reaches.names[reach])
            yield cells | _cells(layer, n) | {"geometry": shapely.Point(point) if point else None}

    by_reach: list[list[Any]] = [[] for _name in reaches.names]
    apart = []
    for n, (reach, parts) in enumerate(zip(lines.reaches, _parts(lines.shapes), strict=True)):
        if reach >= 0:
            by_reach[reach] += parts
        else:
            shape = shapely.MultiLineString(parts)
            apart.append({"name": str(lines.names[n]), "row": lines.rows[n] + 1, "geometry": shape})
    joined = [
        of_reach(n) | {"geometry": shapely.MultiLineString(parts) if parts else None}
        for n, parts in enumerate(by_reach)
    ]
    yield _Layer("reaches", "MultiLineString", joined)
    yield _Layer("barriers", "Point", list(points(drawing.barriers, "barrier")))
    yield _Layer("sites", "Point", list(points(drawing.sites, "site")))
    still = [
        {"lake": str(name), "on_river": reach >= 0, **of_reach(reach), "geometry": _polygons(rings)}
        for name, reach, rings in zip(lakes.names, lakes.reaches, _parts(lakes.shapes), strict=True)
    ]
    yield _Layer("lakes", "MultiPolygon", still)
    yield _Layer("not_joined", "MultiLineString", apart)


def _write(layer: _Layer, path: Path) -> None:
    import shapely
    from pyogrio import raw

    geometries = shapely.to_wkb([feature.pop("geometry") for feature in layer.features])
    names = list(dict.fromkeys(name for feature in layer.features for name in feature))
    columns, gaps = [], []
    for name in names:
        cells = [feature.get(name) for feature in layer.features]
        sample = next(cell for cell in cells if cell is not None)
        if isinstance(sample, str):
            columns.append(np.array([printable(cell or "") for cell in cells], object))
        else:
            columns.append(np.array([sample if cell is None else cell for cell in cells]))
        gaps.append(np.array([cell is None for cell in cells]))
    raw.write(
        path,
        geometries,
        columns,
        names,
        field_mask=gaps,
        layer=layer.name,
        driver="GPKG",
        geometry_type=layer.kind,
        crs="EPSG:4326",
        # Older programs warn of any later version.
        dataset_options={"VERSION": "1.2"},
    )


def write_geopackage(workspace: Workspace, node: Node, path: Path) -> None:
    """Raises `InputError` or `FileError`, and leaves any earlier file as it was."""
    require_suffix(path)
    layers: dict[str, _Layer] = {}
    for about, drawing in maps_of(workspace, node):
        for layer in _layers(drawing):
            features = layers.setdefault(layer.name, layer._replace(features=[])).features
            features += [feature | about for feature in layer.features]
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "map" + SUFFIX)
        for layer in layers.values():
            if layer.features:
                _write(layer, draft)
        write_safely(path, draft.read_bytes())
