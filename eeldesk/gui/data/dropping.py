"""Which file a drop stands for, and which table it goes to."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QMimeData

from eeldesk.core.problems import InputError
from eeldesk.core.table import TableSpec
from eeldesk.importing.maps import files
from eeldesk.importing.maps.coordinates import has_points, is_a_layer


def dropped_file(data: QMimeData) -> Path | None:
    """The several files of one Shapefile count as one. A project is left for the window to open."""
    paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    mains = [path for path in paths if path.suffix.lower() == ".shp"]
    if len(mains) == 1 and all(path.name.startswith(f"{mains[0].stem}.") for path in paths):
        return mains[0]
    return paths[0] if len(paths) == 1 and paths[0].suffix.lower() != ".eeldesk" else None


def _shape_of(spec: TableSpec) -> str | None:
    return next((c.shape for c in spec.columns if c.shape), "point" if has_points(spec) else None)


def table_for(path: Path, shown: TableSpec, specs: Sequence[TableSpec]) -> TableSpec:
    """The table that is shown, unless the file is a map whose shapes it cannot hold."""
    layers = [spec for spec in specs if is_a_layer(spec)]
    if not layers or not files.is_map(path, False):
        return shown
    from eeldesk.importing.maps.drivers import layers_of

    try:
        held = {layer.shape for each in files.datasets(path) for layer in layers_of(each)}
    except (InputError, OSError):
        held = {None}  # The import explains what is wrong.
    if None in held:
        return shown if is_a_layer(shown) else layers[0]
    return next((spec for spec in (shown, *layers) if _shape_of(spec) in held), shown)
