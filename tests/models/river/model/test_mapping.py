"""Trees from invented lines, whose answers are known, and from two real rivers."""

import inspect
import pkgutil
import re
from pathlib import Path

import numpy as np
import pyogrio
import pytest

from eeldesk.core import shapes
from eeldesk.core.table import Table
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.mapped import placed
from eeldesk.models.river.kind import KIND
from tests.map_files import degrees, shaped, spotted
from tests.models.river.cases import imported

MOUTH = dict(zip(("mouth_longitude", "mouth_latitude"), degrees((0, 0))[0].tolist(), strict=True))
STEM = [(0, 0), (0, 10_000)]


def inputs_of(lines, barriers=(), lakes=(), **values):
    tables = {"network": shaped(lines)}
    tables |= {"barriers": spotted(barriers)} if len(barriers) else {}
    tables |= {"lakes": shaped(lakes)} if lakes else {}
    return KIND.inputs(MOUTH | {"width_m": 10.0} | values, tables)


def layout_of(*layers, **values):
    """At 10 m wide, a kilometre is a hectare."""
    return Layout(inputs_of(*layers, **values))


def square(x, y, half):
    return [(x + half * a, y + half * b) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]


def near(expected):
    return pytest.approx(expected, abs=1e-3)


def test_shapes_read_back_to_a_millionth_of_a_degree():
    points = np.random.default_rng(1).uniform((-180, -90), (180, 90), (9, 2))
    points[:3] = (-180, -90), (180, 90), (180, 90)
    parts = shapes.Parts(points, np.array([0, 3, 5, 9]), np.array([0, 0, 1]))
    texts = shapes.encode(parts, 2)
    back = shapes.decode(texts)
    assert back.points == pytest.approx(points, abs=5.1e-7)
    assert (back.starts.tolist(), back.row.tolist()) == ([0, 3, 5, 9], [0, 0, 1])
    assert list(map(shapes.point_count, texts)) == [5, 4]
    assert all(map(shapes.is_shape, texts)) and not shapes.is_shape(texts[0][:-1])


@pytest.mark.parametrize("turned", range(8))
def test_a_fork_gives_its_reaches_whichever_way_its_lines_were_drawn(turned):
    lines = [STEM, [(3, 4000), (3000, 4000)], [(0, 10_002), (0, 12_000)]]
    lines = [line[:: -1 if turned >> n & 1 else 1] for n, line in enumerate(lines)]
    layout = layout_of(lines, [(100, 7000), (1000, 4240), (-20, 2000), (260, 500)])
    assert layout.dams == ["#1", "#2", "#3"] and layout.network.below.tolist() == [2, 2, -1]
    assert layout.area_ha == near([2, 4.998, 2, 5.997])
    assert layout.map.barriers.distance_km[:3] == near([7, 4.997, 2])
    assert layout.distance_km[:3] == near([1, 9.499, 5.997])


def test_a_wider_gap_is_left_open_until_it_is_allowed():
    lines = [STEM, [(20, 4000), (520, 4000)]]
    apart = layout_of(lines, [(400, 4000), (0, 9000)])
    assert apart.map.apart_km == near([0.5]) and apart.dams == ["#2"]
    assert layout_of(lines, join_m=25.0).map.network_km == near(10.5)


def test_lines_shorter_than_the_gap_keep_their_length():
    lines = [[(0, 3 * n), (0, 3 * n + 3)] for n in range(200)]
    assert layout_of(lines).map.farthest_km == pytest.approx(0.6, abs=0.007)


def test_water_takes_the_shorter_arm_of_a_loop():
    arm = [(0, 2000), (1000, 2000), (1000, 4000), (0, 4000)]
    layout = layout_of([STEM, arm], [(0, 3000), (1000, 2500)])
    # The arm is 4 km long, and its last kilometre is nearer to the sea by way of the stem.
    assert layout.area_ha == near([3 + 1.5, 7 + 1, 1.5])
    assert layout.network.below.tolist() == [-1, -1] and layout.map.lines.closes_a_loop.sum() == 1


def test_barriers_at_one_place_and_at_the_ends_of_lines_all_count():
    lines = [[(0, 0), (0, 5000)], [(0, 5000), (0, 9000)]]
    layout = layout_of(lines, [(0, 5000), (0, 5000), (0, -10), (0, 9010)])
    assert layout.network.below.tolist() == [2, 0, -1, 1]
    assert layout.area_ha == near([0, 0, 4, 5, 0])


def test_a_lake_replaces_its_lines_and_lies_above_a_dam_drawn_just_inside_it():
    lakes = [square(0, 5000, 500), square(5000, 5000, 50), square(200, 1000, 50)]
    inputs = inputs_of([STEM], [(0, 4520)], lakes)
    layout = Layout(inputs)
    assert layout.area_ha == pytest.approx([4.5, 4.5, 100, 1], rel=2e-3)
    assert layout.network.first.tolist() == [-1, 0, 0, -1]
    assert layout.map.lake_reach.tolist() == [2, -1, 3]
    sites = placed(inputs, degrees([(450, 5000), (100, 8000), (300, 8000), (np.nan, np.nan)]))
    assert sites.reach.tolist() == [2, 1, -1, -1] and sites.distance_km[:2] == near([5, 8])


def test_a_lake_joins_the_lines_that_stop_at_its_shores():
    layout = layout_of(
        [[(0, 0), (0, 4500)], [(0, 5502), (0, 9000)]], [(0, 2000)], [square(0, 5000, 500)]
    )
    assert layout.area_ha == pytest.approx([2, 5.998, 100], rel=1e-3)
    assert layout.map.farthest_km == near(9) and layout.network.first.tolist() == [-1, 0, 0]


def test_the_mouth_is_proposed_from_widths_then_directions_then_confluences():
    lines = [[(0, 5000), (0, 0)], [(-3000, 9000), (0, 5000)], [(3000, 9000), (0, 5000)]]

    def proposed(lines, **columns):
        built = Layout(KIND.inputs({}, {"network": shaped(lines, **columns)})).map
        assert built.mouth == pytest.approx(tuple(MOUTH.values()), abs=1e-6)
        return built.mouth_from

    assert proposed([lines[0], lines[1][::-1], lines[2]], width_m=[9, 5, 5]) == "width"
    assert proposed(lines) == proposed([line[::-1] for line in lines]) == "direction"
    assert proposed([lines[0], lines[1][::-1], lines[2]]) == "shape"
    twig = [(-1500, 7000), (-4000, 7500)]
    assert (
        proposed([lines[1][::-1], twig, lines[2], lines[0][::-1], [(3000, 7500), (1500, 7000)]])
        == "shape"
    )


@pytest.mark.parametrize(
    ("river", "mouth", "counts", "figures"),
    [
        (
            "avon",
            (-2.7104, 51.4979),
            (168, 169, 167, 625, 280, 473),
            (649.5, 115.5, 17.5, 17.1, 72.6),
        ),
        (
            "severn",
            (-2.4896, 51.7187),
            (834, 834, 833, 4203, 837, 1462),
            (3175.3, 280.4, 33.7, 32.2, 53.8),
        ),
    ],
)
def test_a_real_river_gives_the_known_values(shared, river, mouth, counts, figures):
    folder = shared(f"data/{river}")
    network = imported(folder / "rivers.shp", "network")
    tables = {"network": network, "barriers": imported(folder / "barriers.shp", "barriers")}
    layout = Layout(KIND.inputs({"weir_mortality_percent": 2.0}, tables))
    built, lines = layout.map, layout.map.lines
    assert built.mouth == pytest.approx(mouth, abs=1e-4)

    # The next line down is the one whose upper end is at this one's lower end.
    whole = Layout(KIND.inputs({}, {"network": network})).map.lines
    ends = whole.parts.points[np.c_[whole.parts.starts[:-1], whole.parts.starts[1:] - 1]]
    ends = np.where(whole.flows_to_start[:, None, None], ends[:, ::-1], ends).round(5)
    about, _, _, cells = pyogrio.raw.read(folder / "rivers.shp")
    layer = dict(zip(about["fields"], cells, strict=True))
    rows = whole.parts.row[whole.joined]
    starting = {
        tuple(top): layer["HYRIV_ID"][row]
        for (top, _), row in zip(ends[whole.joined], rows, strict=True)
    }
    agree = sum(
        starting.get(tuple(foot)) == layer["NEXT_DOWN"][row]
        for (_, foot), row in zip(ends[whole.joined], rows, strict=True)
    )
    hectares, barriers = round(layout.area_ha.sum()), len(tables["barriers"])
    assert (len(set(rows)), len(network), agree, hectares, len(layout.dams), barriers) == counts

    km = np.bincount(lines.reach[lines.joined], lines.length_km[lines.joined], len(layout.reaches))
    survival = layout.network.to_the_sea(1 - layout.turbine)[layout.network.first]
    below = np.average(np.log(survival) / np.log(0.98), weights=km)
    found = (
        built.network_km,
        built.farthest_km,
        km[0],
        below,
        100 * np.average(survival, weights=km),
    )
    assert found == pytest.approx(figures, abs=0.05)


def test_mortality_follows_the_type_and_a_national_figure_never_falls_on_a_weir():
    kinds = ["Weir", "Centrale hydroélectrique", "dam", None, "Seuil", "sluice", "dam, no turbine"]
    own = [None, None, None, None, 4, None, None]
    tables = {
        "network": shaped([STEM]),
        "barriers": spotted(
            [(0, 1000 * n) for n in range(1, 8)], type=kinds, mortality_percent=own
        ),
        "barrier_types": Table.of(type=["SLUICE", "seuil"], mortality_percent=[3, 9]),
    }
    values = MOUTH | {"national_mortality": "sweden", "weir_mortality_percent": 1.0}
    layout = Layout(KIND.inputs(values, tables))
    assert 100 * layout.turbine == near([1, 70, 70, 1, 4, 3, 1])
    assert np.flatnonzero(layout.has_turbine).tolist() == [1, 2] and layout.turbines_known
    assert not Layout(KIND.inputs(MOUTH, tables)).turbines_known
    assert not layout_of([STEM], [(0, 500)], national_mortality="sweden").turbines_known


@pytest.mark.parametrize("page", ["models/network.md", "fr/models/network.md"])
def test_each_equation_of_the_page_names_the_function_that_has_its_number(page):
    text = (Path(__file__).parents[4] / "docs" / page).read_text(encoding="utf-8")
    rows = re.findall(r"^\| (M\d) \|.*`(\w+)\.([\w.]+)` \|$", text, re.MULTILINE)
    assert len(rows) == 8
    for number, module, name in rows:
        function = pkgutil.resolve_name(f"eeldesk.models.river.model.{module}:{name}")
        assert inspect.getdoc(function).startswith(f"Equation {number}")
