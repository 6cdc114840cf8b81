"""Which files are maps, and the layers that they hold.

No library is given a path. It gets bytes whose format has been checked here, so it cannot take
a file for another format and follow that to some other source.
"""

import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Literal

from eeldesk.core.problems import InputError
from eeldesk.core.text import T

PATTERNS = "*.shp *.zip *.gpkg *.geojson *.json"
MOST_MB = 500
MOST_FEATURES = 500_000
MOST_POINTS = 10_000_000

Format = Literal["shapefile", "geopackage", "geojson"]
_SHAPEFILE, _SQLITE, _ZIP = b"\x00\x00\x27\x0a", b"SQLite format 3\x00", b"PK\x03\x04"
_JSON = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"')
_IN_A_ZIP = (".shp", ".gpkg", ".geojson")
#: These are refused as maps, rather than misread as text.
_OTHER_MAPS = (".vrt", ".kml", ".gml", ".gpx", ".mif", ".qgs", ".qlr", ".lyr")
_SIDE_FILES = (".shx", ".dbf", ".prj", ".cpg")
_HEAD = 256


@dataclass(frozen=True)
class Member:
    """A file on disk or in an archive."""

    name: PurePosixPath
    size: int
    #: Gives at most so many of its first bytes.
    read: Callable[[int], bytes]


@dataclass(frozen=True)
class Dataset:
    name: str
    format: Format
    #: By suffix. The main file has none.
    members: dict[str, Member]

    def contents(self) -> dict[str, bytes]:
        if sum(member.size for member in self.members.values()) > MOST_MB * 1e6:
            raise too_large(self.name)
        return {suffix: member.read(member.size) for suffix, member in self.members.items()}


def too_large(layer: str) -> InputError:
    text = T(
        "The layer “{layer}” is beyond the limit of {mb:,} MB, {features:,} features or "
        "{points:,} points. Cut your basin out of it in your GIS.",
        layer=layer,
        mb=MOST_MB,
        features=MOST_FEATURES,
        points=MOST_POINTS,
    )
    return InputError(text)


def not_a_map() -> InputError:
    return InputError(
        T("This is not a Shapefile, a GeoPackage or a GeoJSON file. Export the layer as one.")
    )


def _format_of(head: bytes) -> Format | None:
    if head.startswith(_SHAPEFILE):
        return "shapefile"
    return "geopackage" if head.startswith(_SQLITE) else "geojson" if _JSON.match(head) else None


def _read_file(path: Path, most: int) -> bytes:
    with path.open("rb") as file:
        return file.read(most)


def _read_zipped(path: Path, entry: zipfile.ZipInfo, most: int) -> bytes:
    with zipfile.ZipFile(path) as archive, archive.open(entry) as file:
        return file.read(most)


def _zipped(path: Path) -> list[Member]:
    with zipfile.ZipFile(path) as archive:
        entries = archive.infolist()
    names = [PurePosixPath(entry.filename.replace("\\", "/")) for entry in entries]
    return [
        Member(name, entry.file_size, partial(_read_zipped, path, entry))
        for name, entry in zip(names, entries, strict=True)
        if not name.name.startswith("._")  # macOS adds these to an archive.
    ]


def _on_disk(path: Path) -> Member:
    return Member(PurePosixPath(path.name), path.stat().st_size, partial(_read_file, path))


def _beside(path: Path) -> dict[str, Path]:
    """The files of the same name, by suffix, whatever their case."""
    stem = path.stem.casefold()
    found = (each for each in path.parent.iterdir() if each.stem.casefold() == stem)
    return {each.suffix.lower(): each for each in found if each.is_file()}


def is_map(path: Path, wanted: bool) -> bool:
    """If a map is ``wanted``, any file of a Shapefile stands for the whole."""
    try:
        if not path.is_file():
            return False
        head = _read_file(path, _HEAD)
        if head.startswith(_ZIP):
            return any(member.name.suffix.lower() in _IN_A_ZIP for member in _zipped(path))
        if wanted and path.suffix.lower() in _SIDE_FILES and ".shp" in _beside(path):
            return True
    except (OSError, zipfile.BadZipFile):
        return False  # The reader of spreadsheets explains these.
    return _format_of(head) is not None or path.suffix.lower() in (*_IN_A_ZIP, *_OTHER_MAPS)


def datasets(path: Path) -> Iterator[Dataset]:
    if _read_file(path, len(_ZIP)) == _ZIP:
        members = _zipped(path)
        mains = [member for member in members if member.name.suffix.lower() in _IN_A_ZIP]
    else:
        beside = _beside(path)
        main = beside.get(".shp", path) if path.suffix.lower() in _SIDE_FILES else path
        mains, members = [_on_disk(main)], [_on_disk(each) for each in beside.values()]
        if any(m.size for m in members if m.name.name == f"{path.name}-wal"):
            text = T("This GeoPackage has changes that are not yet saved in it. Close your GIS.")
            raise InputError(text)
    stems = [main.name.stem for main in mains]
    for member in mains:
        found = _format_of(member.read(_HEAD))
        if found is None:
            raise not_a_map()
        own = str(member.name.with_suffix(""))
        sides = {
            other.name.suffix.lower(): other
            for other in members
            if found == "shapefile" and other.name.suffix.lower() in _SIDE_FILES
            if str(other.name.with_suffix("")).casefold() == own.casefold()
        }
        name = member.name.stem if stems.count(member.name.stem) == 1 else str(member.name)
        yield Dataset(name, found, {"": member, **sides})
