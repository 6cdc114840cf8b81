import sqlite3
import subprocess
import sys
import zipfile

import numpy as np
import pyproj
import pytest
import shapely
from shapely import LineString, Point

from eeldesk.core import shapes
from eeldesk.core.table import Table
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.maps import drivers, files
from eeldesk.importing.questions import Options
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from eeldesk.models.river.inputs.mapped import river_map
from eeldesk.models.river.kind import KIND
from tests.map_files import geojson, on_earth, shaped, write

LINES = on_earth([LineString([(0, 0), (0, 1000)]), LineString([(0, 1000), (500, 2000)])])
POINTS = on_earth([Point(0, 300), Point(0, 800)])
LINE = {"type": "LineString", "coordinates": [[-2, 47.5], [-2, 47.6]]}


def reading(path, table="network", related=None, **answers):
    options = Options(answers={name: (answer,) for name, answer in answers.items()})
    return read(
        Source(path), Request(spec=KIND.table(table), options=options, related=related or {})
    )


def said(found):
    texts = [*found.problems, *found.open_questions, *found.notes]
    return " ".join(str(each.text) for each in texts)


def points_of(found):
    assert found.is_ready, said(found)
    if found.table.has("geometry"):
        return shapes.decode(found.table.texts("geometry")).points
    return np.c_[found.table.numbers("longitude"), found.table.numbers("latitude")]


def same(geometries):
    return pytest.approx(shapely.get_coordinates(geometries), abs=1e-6)


def lambert(geometries):
    to = pyproj.Transformer.from_crs(4326, 2154, always_xy=True).transform
    return shapely.transform(geometries, to, interleaved=False)


def zipped(folder, *names):
    with zipfile.ZipFile(folder / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in (path for name in names for path in folder.glob(f"{name}.*")):
            archive.write(path, f"export/{path.stem}{path.suffix.upper()}")
    return folder / "all.zip"


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson", "zip", "dbf"])
def test_every_format_gives_the_same_table_from_a_national_grid(tmp_path, suffix):
    path = tmp_path / f"Rivière.{'shp' if suffix in ('zip', 'dbf') else suffix}"
    write(path, lambert(LINES), "EPSG:2154", nom=["Èvre", "Oust"], discharge_m3_s=[4.0, 1.234])
    found = reading(
        zipped(tmp_path, "Rivière") if suffix == "zip" else path.with_suffix(f".{suffix}")
    )
    assert points_of(found) == same(LINES)
    assert found.table.cells("name") == ("Èvre", "Oust")
    assert found.table.cells("discharge_m3_s") == (4, 1.234)


def test_the_layer_is_asked_for_only_if_several_could_fill_the_table(tmp_path):
    path = write(tmp_path / "all.gpkg", LINES, layer="streams")
    write(path, POINTS, layer="weirs", mortality_percent=[2.0, 30.0], impassable=[True, False])
    barriers = reading(path, "barriers")
    assert points_of(barriers) == same(POINTS)
    assert barriers.table.cells("impassable") == ("yes", "no")
    assert "holds no polygons" in said(reading(path, "lakes"))
    write(path, LINES[:1], layer="roads")
    assert [c.value for c in reading(path).open_questions[0].choices] == ["streams", "roads"]
    assert len(reading(path, sheet="streams").table) == 2


def test_two_columns_of_widths_get_a_question(tmp_path):
    found = reading(write(tmp_path / "r.gpkg", LINES, largeur=[1.0, 2.0], breite=[3.0, 4.0]))
    assert [question.key for question in found.open_questions] == ["column:width_m"]


def test_a_faulty_cell_is_named_by_its_layer_and_feature(tmp_path):
    found = reading(
        write(tmp_path / "weirs.shp", POINTS, mortality_percent=[2.0, 130.0]), "barriers"
    )
    where = list(map(str, found.where(found.problems[0])))
    assert where == ["layer “weirs”", "feature 2", "column “mortality_”"]


@pytest.mark.parametrize("suffix", [".shx", ".dbf"])
def test_a_missing_file_of_a_shapefile_is_named(tmp_path, suffix):
    path = write(tmp_path / "rivers.shp", LINES)
    path.with_suffix(suffix).unlink()
    assert f"“rivers” lacks rivers{suffix}" in said(reading(path))


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson"])
def test_a_file_cut_short_is_refused(tmp_path, suffix):
    path = write(tmp_path / f"rivers.{suffix}", LINES)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    assert "“rivers” is damaged" in said(reading(path))


@pytest.mark.parametrize(
    ("in_metres", "declared", "words", "answer"),
    [
        (True, None, "no known coordinate system", "2154"),
        (False, "EPSG:2154", "look like degrees", "EPSG:4326"),
        (True, "EPSG:4326", "are not degrees", "epsg:2154"),
        (True, "EPSG:27700", "far outside", "2154"),
    ],
)
def test_a_system_that_is_missing_or_wrong_is_asked(tmp_path, in_metres, declared, words, answer):
    path = write(tmp_path / "rivers.gpkg", lambert(LINES) if in_metres else LINES, declared)
    found = reading(path)
    assert not found.is_ready and words in said(found) and "“rivers”" in said(found)
    assert points_of(reading(path, crs=answer)) == same(LINES)
    assert not reading(path, crs="4326" if in_metres else "2154").is_ready


def test_swapped_longitude_and_latitude_are_asked_about(tmp_path):
    path = write(tmp_path / "rivers.shp", shapely.transform(LINES, lambda xy: xy[:, ::-1]))
    assert "swapped" in said(reading(path)) and not reading(path).is_ready
    assert points_of(reading(path, axes="swap")) == same(LINES)


def test_odd_shapes_are_named_and_the_rest_is_read(tmp_path):
    parts = {"type": "MultiLineString", "coordinates": [[[-3, 47], [-3, 48]], [[-4, 47], [-4, 48]]]}
    again = {"type": "LineString", "coordinates": LINE["coordinates"][::-1]}
    high = {"type": "LineString", "coordinates": [[-2, 47.5, 12], [-2, 47.4, 15]]}
    dot = {"type": "LineString", "coordinates": [[-2, 47.5], [-2, 47.5]]}
    point = {"type": "Point", "coordinates": [-2, 47.5]}
    found = reading(geojson(tmp_path / "r.geojson", [LINE, None, parts, high, dot, point, again]))
    assert shapes.decode(found.table.texts("geometry")).row.tolist() == [0, 1, 1, 2]
    for words in (
        "2, 5: Left out",
        "3: There are several parts",
        "4: The altitudes",
        "6: Left out",
    ):
        assert f"Layer “r”, feature {words}" in said(found)
    assert "feature 7: Left out, because an earlier" in said(found)


def test_a_lake_keeps_its_island_out_of_its_area(tmp_path):
    island = shapely.box(0, 0, 1000, 1000).difference(shapely.box(100, 100, 600, 600))
    bow = shapely.Polygon([(0, 2000), (200, 2200), (200, 2000), (0, 2200)])
    found = reading(write(tmp_path / "lakes.shp", on_earth([island, bow])), "lakes")
    tables = {"network": shaped([[(0, 0), (0, 3000)]]), "lakes": found.table}
    assert river_map(KIND.inputs({}, tables)).lake_ha == pytest.approx([75, 2], rel=1e-3)
    assert "feature 2: The outline crosses itself" in said(found)


def test_one_feature_off_the_earth_is_named(tmp_path):
    off = {"type": "LineString", "coordinates": [[350_000, 6_700_000], [-2, 47.6]]}
    found = reading(geojson(tmp_path / "r.geojson", [LINE, LINE, off]))
    assert not found.is_ready and "feature 3: The coordinates" in said(found)


def test_a_file_that_points_to_another_is_never_followed(tmp_path):
    real = write(tmp_path / "real.shp", LINES)
    pointer = (
        f'<OGRVRTDataSource><OGRVRTLayer name="real"><SrcDataSource>{real}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    for name in ("a.vrt", "b.shp", "c.gpkg", "d.geojson"):
        (tmp_path / name).write_text(pointer)
        assert "not a Shapefile" in said(reading(tmp_path / name))
    assert "not a Shapefile" in said(reading(zipped(tmp_path, "b")))
    pipeline = tmp_path / "e.json"
    pipeline.write_text(f'{{"type": "gdal_streamed_alg", "command_line": "read {real.name}"}}')
    assert "not a Shapefile" in said(reading(pipeline))
    link = {"type": "link", "properties": {"href": str(real.with_suffix(".prj"))}}
    assert "no known coordinate" in said(reading(geojson(tmp_path / "f.geojson", [LINE], crs=link)))


def test_a_geopackage_with_a_linked_table_is_refused(tmp_path):
    path = write(tmp_path / "rivers.gpkg", LINES)
    database = sqlite3.connect(path)
    database.execute("PRAGMA writable_schema = ON")
    linked = "CREATE VIRTUAL TABLE other USING VirtualShape('real', 'UTF-8', 4326)"
    database.execute("INSERT INTO sqlite_master VALUES ('table', 'other', 'other', 0, ?)", [linked])
    database.commit()
    database.close()
    assert "“other” is a link" in said(reading(path))


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson"])
@pytest.mark.parametrize(("module", "limit"), [(drivers, "MOST_FEATURES"), (files, "MOST_MB")])
def test_too_large_a_layer_is_refused_before_it_is_read(
    tmp_path, monkeypatch, suffix, module, limit
):
    path = write(tmp_path / f"rivers.{suffix}", LINES)
    monkeypatch.setattr(module, limit, 0)
    monkeypatch.setattr(drivers, "_through_gdal", None)
    monkeypatch.setattr(drivers, "json", None)
    assert "“rivers” is beyond the limit" in said(reading(path))


def test_barriers_come_from_a_spreadsheet_in_degrees_or_in_a_grid(tmp_path):
    path = tmp_path / "weirs.csv"
    rows = [f"Moulin {n};{p.y:.7f};{p.x:.7f}".replace(".", ",") for n, p in enumerate(POINTS)]
    path.write_text("\n".join(["Nom;Lat;Long", *rows]))
    assert points_of(reading(path, "barriers")) == same(POINTS)
    path.write_text("\n".join(["X,Y", *(f"{p.x:.2f},{p.y:.2f}" for p in lambert(POINTS))]))
    assert [question.key for question in reading(path, "barriers").open_questions] == ["crs"]
    assert points_of(reading(path, "barriers", crs="2154")) == same(POINTS)


def test_the_grid_of_survey_sites_is_asked_only_if_there_is_a_map(tmp_path):
    path = tmp_path / "operations.csv"
    rows = [f"S{n},2020,100,9,4,{p.x:.2f},{p.y:.2f}" for n, p in enumerate(lambert(POINTS))]
    path.write_text("\n".join(["site,year,area_m2,pass1,pass2,X,Y", *rows]))
    alone = reading(path, "operations")
    assert alone.is_ready and not alone.table.has("longitude") and alone.table.has("grid_xy")
    related = {"network": Table.of(geometry=["AAAB"])}
    assert not reading(path, "operations", related).is_ready
    assert points_of(reading(path, "operations", related, crs="2154")) == same(POINTS)


def test_the_libraries_of_maps_are_loaded_only_for_a_map():
    code = (
        "import sys, eeldesk.importing.reader, eeldesk.models.river.inputs.layout;"
        "assert not {'pyogrio', 'shapely', 'pyproj'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
