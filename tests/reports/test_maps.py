import zipfile

import numpy as np
import pyproj
import pytest
import shapely
from pyogrio import raw

import eeldesk
from eeldesk.cli import main
from eeldesk.core.table import Table
from eeldesk.figures.map_keys import keys_of
from eeldesk.figures.maps import Frame, Scene
from eeldesk.project import engine, storage
from eeldesk.system.folders import bundled

EXAMPLE, GEOD = bundled("projects", "mapped_river.eeldesk"), pyproj.Geod(ellps="WGS84")


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    workspace = storage.load(EXAMPLE)
    workspace = engine.run(workspace, workspace.project.id)
    storage.save(workspace, path := tmp_path_factory.mktemp("map") / "run.eeldesk")
    assert workspace.result(workspace.project.id).verdict.state == "not_met"
    return path, storage.load(path).result(workspace.project.children[0].children[0].id)


def layer(path, name):
    about, _, shapes, cells = raw.read(path, layer=name)
    assert about["crs"] == "EPSG:4326"
    return dict(zip(about["fields"], cells, strict=True)) | {"shape": shapely.from_wkb(shapes)}


def test_the_geopackage_holds_every_eel_and_kilometre(assessed, tmp_path):
    project, result = assessed
    path, report = tmp_path / "étang.gpkg", tmp_path / "brief.xlsx"
    assert not main(["run", str(project), f"--geopackage={path}", f"--report={report}", "--brief"])
    reaches, barriers, lakes = (layer(path, name) for name in ("reaches", "barriers", "lakes"))
    escaping = reaches["escapement_kg"].sum()
    assert escaping == pytest.approx(result.indicator("escapement_kg").value, rel=1e-5)
    produced = reaches["production_kg"].sum()
    assert escaping + barriers["dying_kg"].sum() == pytest.approx(produced, rel=1e-5)
    km = sum(map(GEOD.geometry_length, reaches["shape"])) / 1000
    assert km == pytest.approx(result.indicator("network_km").value, rel=1e-4)
    lake_ha = GEOD.geometry_area_perimeter(lakes["shape"][0])[0] / 1e4
    assert lake_ha == pytest.approx(lakes["area_ha"][0], rel=1e-4)
    assert set(barriers["barrier"][barriers["impassable"]]) == {"Hautmor", "Rodal"}
    assert "illustrative" in layer(path, "sites")["caveat"][0]
    with zipfile.ZipFile(report) as book:
        charts = [book.read(name) for name in book.namelist() if "charts/chart" in name]
    assert sum(b"Map of the river" in chart for chart in charts) == 1


def test_only_a_current_map_is_exported(assessed, tmp_path):
    for project, name, words in (
        (EXAMPLE, "a.gpkg", "Run “River”"),
        (bundled("projects", "river.eeldesk"), "a.gpkg", "no map"),
        (assessed[0], "a.shp", "must end in"),
    ):
        with pytest.raises(eeldesk.InputError, match=words):
            eeldesk.write_geopackage(eeldesk.open_project(project), tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("colouring", ["production_kg_ha", "reaching_percent"])
def test_each_line_has_the_one_colour_of_its_figure(assessed, colouring):
    drawing = assessed[1].map.replace(colourings=(colouring,))
    keys = [key for key in keys_of(drawing, False) if key.symbol == "line"]
    assert (sum(key.members for key in keys) == 1).all()
    reach = [*drawing.lines.reaches, *drawing.lakes.reaches]
    values = np.array(drawing.reaches.named(colouring).values, float)[reach]
    scale = [key for key in keys if key.heading]
    assert len(scale) > 2
    for key in scale:
        low, high = map(float, key.label.split(" to "))
        assert low <= values[key.members].min() <= values[key.members].max() <= high
    ends = [key.label.split(" to ") for key in scale]
    assert [low for low, _high in ends[:-1]] == [high for _low, high in ends[1:]]


def test_the_legend_shows_a_lake_in_the_colour_that_it_has_on_the_map(assessed):
    keys = keys_of(assessed[1].map, False)
    (lake,) = (key for key in keys if key.symbol == "lake")
    drawn = [key for key in keys if key.symbol == "line" and (key.members & lake.members).any()]
    assert [key.colour for key in drawn] == [lake.fill]


def test_distances_on_the_map_agree_with_its_scale_bar(assessed):
    drawing = assessed[1].map
    scene = Scene(drawing)
    frame, points = Frame.around(scene.home, 700, 300), np.array(drawing.sites.points)
    length, label = frame.scale_bar()
    px = np.linalg.norm(np.diff(frame.to_px(scene.to_km(points)), axis=0), axis=1)
    km = GEOD.inv(*points[:-1].T, *points[1:].T)[2] / 1000
    assert px / length * float(label.removesuffix(" km")) == pytest.approx(km, rel=0.01)
    coarse = list(scene.strokes(keys_of(drawing, False), frame, 300))
    assert 50 < sum(len(ends) for _key, _width, ends in coarse) <= 300


def test_a_site_whose_longitude_is_text_is_left_off_the_map():
    river = storage.load(EXAMPLE).project.children[0].children[0]
    sites = Table.of(site=["A", "B"], longitude=["west", -7], latitude=[47, 47])
    inputs = river.described.inputs({}, river.tables | {"operations": sites})
    drawn = river.described.map.draw(inputs).sites
    assert (drawn.names, drawn.rows, drawn.reaches) == (("B",), (1,), (0,))
