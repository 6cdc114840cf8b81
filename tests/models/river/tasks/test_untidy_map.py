"""Maps as agencies hold them: with gaps in their figures, and things drawn or listed twice."""

import pyproj
import pytest
from shapely import LineString, Point

from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.survey import survey_of
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.outputs.map import _sites
from tests.importing.maps.test_layers import points_of, reading, same
from tests.map_files import degrees, on_earth, shaped, spotted, write
from tests.models.river.cases import EXACT, YEARS, in_a_basin, landings, run, steady_eels, surveys
from tests.models.river.tasks.test_map import SURVEYS, close, said

#: 5 ha of stem, and two branches of 2.5 ha.
FORK = [[(0, 5000), (0, 0)], [(-3000, 9000), (0, 5000)], [(3000, 9000), (0, 5000)]]
NETWORK = shaped(FORK, width_m=[10, 5, 5])
HALFWAY = spotted([(0, 2500)], mortality_percent=[40])


def figures(values=None, **tables):
    result = run(SURVEYS | {"network": NETWORK} | tables, **values or {})
    names = ("network_km", "wetted_ha", "escapement_kg", "production_kg")
    km, ha, escaped, produced = (result.indicator(name).value for name in names)
    return (km, ha, escaped / produced), said(result)


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


@pytest.mark.parametrize(
    ("second", "kind", "values", "words"),
    [
        ((0, 900), "weir", {}, "count as harmless: 2"),
        ((0, 900), "weir", {"weir_mortality_percent": 0.0}, None),
        ((300, 900), "hydropower", {"weir_mortality_percent": 0.0}, "could not be placed: #2"),
        ((5000, 900), "hydropower", {"weir_mortality_percent": 0.0}, None),
    ],
)
def test_a_loss_that_is_not_counted_rules_out_met(second, kind, values, words):
    tables = surveys([(f"S{n}", YEARS[n % 3], steady_eels()) for n in range(30)])
    barriers = spotted([(0, 100), second], type=["weir", kind])
    tables |= {"reaches": Table(), "network": NETWORK, "barriers": barriers, "landings": landings()}
    absent = {"absent_impacts": ("glass_eel_fishing", "intakes")}
    verdict = in_a_basin(tables, "run", absent, **EXACT, **values, b0_kg=1.0)[0].verdict
    assert (verdict.state == "met") == (words is None)
    assert words is None or words in " ".join(str(each.reason) for each in verdict.obstacles)


@pytest.mark.parametrize(
    ("lines", "widths", "repeated"),
    [
        ([*FORK, [(0, 4000), (0, 1000)]], [10, 5, 5, 10], "3.0 km"),
        ([[*FORK[1], (0, 0)], [*FORK[2], (0, 0)]], [20 / 3, 20 / 3], "5.0 km"),
    ],
)
def test_lines_on_top_of_others_count_once_and_lead_past_no_barrier(lines, widths, repeated):
    mouth = {"mouth_longitude": -2.0, "mouth_latitude": 47.5}
    found, notices = figures(mouth, network=shaped(lines, width_m=widths), barriers=HALFWAY)
    below = 2.5 * widths[0] / 10
    assert found == close((15, 10, (below + 0.6 * (10 - below)) / 10))
    assert f"{repeated} of lines run on top" in notices


def test_lakes_that_overlap_count_once():
    lakes = shaped([box(-400, 3100, 400, 3900), box(-500, 3000, 500, 4000)])
    found, notices = figures(lakes=lakes)
    assert found[1] == close(109) and "64.0 ha of lakes lie on top" in notices


@pytest.mark.parametrize("dam", [2990, 3010])
def test_a_lake_at_the_head_of_a_line_lies_above_its_own_dam(dam):
    found, _ = figures(
        network=shaped([[(0, 3000), (0, 0)]], width_m=[10]),
        barriers=spotted([(0, dam)], mortality_percent=[50]),
        lakes=shaped([box(-500, 2950, 500, 3950)]),
    )
    assert found[2] == close((2.95 + 15) / 32.95)


def test_a_width_of_zero_is_not_known():
    network = shaped(FORK, width_m=[10, 0, 0])
    assert figures({"width_m": 5.0}, network=network)[0][1] == close(10)
    with pytest.raises(InputError, match="2 lines have neither"):
        figures(network=network)


def test_what_would_give_a_wrong_figure_is_refused():
    with pytest.raises(InputError, match=r"row 2.*same place"):
        figures(barriers=spotted([(0, 2500), (4, 2503)], mortality_percent=[40, 40]))
    narrow_mouth = shaped([[(0, 0), (0, -100)], *FORK], width_m=[4, 10, 6, 5])
    with pytest.raises(InputError, match=r"do not settle.*latitude 47\.499"):
        figures(network=narrow_mouth, barriers=HALFWAY)
    broken = shaped([[(0, -19.5), (0, -1000)], *FORK], width_m=[10, 10, 5, 5])
    mouth = dict(zip(("mouth_longitude", "mouth_latitude"), degrees((0, -1000))[0], strict=True))
    with pytest.raises(InputError, match=r"stops 20 m from another, which cuts 15\.0 km"):
        figures(mouth, network=broken)
    assert figures(mouth | {"join_m": 20.0}, network=broken)[0][0] == close(15.98)


def test_sites_imported_in_a_grid_before_the_map_place_themselves(tmp_path):
    to_grid = pyproj.Transformer.from_crs(4326, 2154, always_xy=True).transform
    places = [to_grid(*point) for point in degrees([(0, 1000), (0, 4000)])]
    rows = [f"S{n},2020,100,9,4,{x:.1f},{y:.1f}" for n, (x, y) in enumerate(places)]
    (path := tmp_path / "sites.csv").write_text(
        "\n".join(["site,year,area_m2,pass1,pass2,X,Y", *rows])
    )
    survey = survey_of(reading(path, "operations").table, Table(), None)
    layout = Layout(KIND.inputs({}, {"network": NETWORK, "barriers": HALFWAY}))
    reach, km = layout.place_sites(survey)
    assert reach.tolist() == [0, 1] and km == close([1, 4])
    inputs = KIND.inputs({}, {"network": NETWORK, "operations": survey.operations})
    assert _sites(inputs).names == ("S0", "S1")


@pytest.mark.parametrize(
    ("table", "header", "cells", "column", "expected"),
    [
        ("network", "width_ft", [100.0, 10.0], "width_m", (30.48, 3.048)),
        ("network", "LARG_MOY", [10.0, 5.0], "width_m", (10, 5)),
        ("network", "debit_ls", [1900.0, 480.0], "discharge_m3_s", (1.9, 0.48)),
        ("barriers", "survival", [60.0, 95.0], "mortality_percent", (40, 5)),
        ("barriers", "passable", ["no", "yes"], "impassable", ("yes", "no")),
        ("barriers", "franchissa", ["non", "oui"], "impassable", ("yes", "no")),
        ("barriers", "passabilit", [0.0, 0.6], "impassable", ("yes", "no")),
    ],
)
def test_the_usual_columns_of_a_layer_are_read(tmp_path, table, header, cells, column, expected):
    drawn = map(LineString, FORK[:2]) if table == "network" else [Point(0, 1), Point(0, 900)]
    found = reading(write(tmp_path / "a.shp", on_earth(list(drawn)), **{header: cells}), table)
    assert found.is_ready and found.table.cells(column) == expected


def test_a_weir_that_feeds_a_turbine_does_not_take_the_figure_of_weirs(tmp_path):
    uses = ["Energie et hydroélectricité", "Loisirs"]
    points, kinds = on_earth([Point(0, 100), Point(0, 900)]), ["Seuil en rivière"] * 2
    path = write(tmp_path / "roe.shp", points, LbTypeOuvr=kinds, LbUsageObs=uses)
    tables = {
        "network": NETWORK,
        "barriers": reading(path, "barriers").table,
        "barrier_types": Table.of(type=kinds[:1], mortality_percent=[1]),
    }
    assert Layout(KIND.inputs({"national_mortality": "sweden"}, tables)).turbine == close(
        [0.7, 0.01]
    )


def test_a_weir_drawn_across_the_river_is_at_its_middle_but_a_river_is_no_barrier(tmp_path):
    weirs = write(tmp_path / "weirs.shp", on_earth([LineString([(-10, 500), (10, 500)])]))
    assert points_of(reading(weirs, "barriers")) == same(on_earth([Point(0, 500)]))
    rivers = write(tmp_path / "rivers.shp", on_earth([LineString(line) for line in FORK]))
    assert "holds no points" in str(reading(rivers, "barriers").problems[0].text)


def test_coordinates_may_be_in_degrees_minutes_and_seconds(tmp_path):
    path = tmp_path / "weirs.csv"
    path.write_text("Nom;Lat;Lon\nA;47°31'12,6'' N;2°06'00'' O\nB;N 47° 30.6';0°30'E", "utf-8")
    found = points_of(reading(path, "barriers")).ravel()
    assert found == pytest.approx([-2.1, 47.5201667, 0.5, 47.51], abs=1e-7)


def test_a_lake_beside_the_river_is_on_it_although_a_stray_line_is_nearer():
    network = shaped([[(0, 2970), (0, 0)], [(0, 4200), (0, 4020)]], width_m=[10, 5])
    found, _ = figures(network=network, lakes=shaped([box(-500, 3000, 500, 4000)]))
    assert found[1] == close(102.97)


@pytest.mark.parametrize(("kind", "east"), [("weir", 0), ("hydropower", 100)])
def test_weirs_in_a_row_and_plants_that_stand_apart_are_not_one_site(kind, east):
    barriers = spotted([(0, 2500), (east, 2505)], type=[kind] * 2, mortality_percent=[40, 40])
    assert figures(barriers=barriers)[0][2] == close((2.5 + 0.005 * 0.6 + 7.495 * 0.36) / 10)
