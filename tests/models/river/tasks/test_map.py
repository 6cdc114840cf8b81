"""A river from its map, impassable barriers and their ranking, from the tables to the result."""

import numpy as np
import pytest

from eeldesk.core.inputs import Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models import checks
from eeldesk.models.river.kind import KIND
from tests.map_files import degrees, shaped, spotted
from tests.models.river.cases import (
    EXACT,
    USUAL,
    YEARS,
    in_a_basin,
    landings,
    run,
    steady_eels,
    surveys,
    value,
)

STEM = [(0, 10_000), (0, 0)]
#: From the sea: 2 ha, a turbine, 3 ha, an impassable weir, 4 ha, another, 1 ha.
DAMS = {
    "dam": ["Plant", "Weir", "Top"],
    "mortality_percent": [70, 0, 0],
    "impassable": ["no", "yes", "yes"],
    "pass_cost": [None, 2, 1],
    "rack_cost": [5, None, None],
}
SURVEYS = surveys([(site, year, steady_eels()) for site in "AB" for year in YEARS])
del SURVEYS["reaches"]
MAPPED = SURVEYS | {
    "network": shaped([STEM], width_m=[10]),
    "barriers": spotted([(0, 2000), (0, 5000), (0, 9000)], **DAMS),
}
TYPED = SURVEYS | {
    "reaches": Table.of(reach=list("abcd"), area_ha=[2, 3, 4, 1], dam=[None, *DAMS["dam"]]),
    "dams": Table.of(next_dam=["sea", "Plant", "Weir"], **DAMS),
}
BOTH = pytest.mark.parametrize("tables", [MAPPED, TYPED], ids=["mapped", "typed"])


def table(result, name):
    return next(each for each in result.tables if each.name == name)


def said(result):
    return " ".join(str(notice.text) for notice in result.notices)


def close(expected):
    return pytest.approx(expected, rel=1e-3)


@BOTH
def test_lost_water_is_pristine_and_produces_nothing(tables):
    result = run(tables, b0_kg_ha=1e3, b0_fixed=True, **EXACT)
    kg_ha = value(result, "production_kg") / 5
    assert value(result, "escapement_kg") == close(kg_ha * (2 + 3 * 0.3))
    assert (value(result, "b0_kg"), value(result, "lost_ha")) == close((1e4, 5))
    passes = table(result, "eel_passes")
    assert passes.cells("gain_kg") == close((kg_ha * 4 * 0.3, kg_ha * 0.3))
    assert "would gain little at Weir, Top: only 30%" in said(result)
    removal = dict(zip(*map(table(result, "dams").cells, ("dam", "removal_saves_kg")), strict=True))
    assert removal == close({"Plant": kg_ha * 3 * 0.7, "Weir": kg_ha * 4 * 0.3, "Top": 0})
    assert value(run(tables, b0_kg_ha=1.0, **EXACT), "b0_kg") == close(kg_ha * 10)
    by_recruitment = run(tables, recruitment_percent=10.0, **EXACT)
    assert value(by_recruitment, "b0_kg") == close(kg_ha * 10 / 0.1)


@BOTH
def test_reopened_water_gives_its_eels_years_later_and_through_the_turbine(tables):
    project = KIND.projection(KIND.inputs(USUAL | EXACT | {"projection_years": 70}, tables), 1)

    def gained(*works):
        measures = [Measure(kind=kind, values={"dam": dam}) for kind, dam in works]
        return project(measures, False, Monitor()).values / project([], False, Monitor()).values

    one = gained(("eel_pass", "Weir"))
    assert one[:4] == close(np.ones(4)) and (np.diff(one) > -1e-12).all()
    assert one[-1] == close((2 + 7 * 0.3) / 2.9)
    assert gained(("eel_pass", "Top"))[-1] == close(1)
    assert gained(("remove_dam", "Weir"), ("eel_pass", "Top"))[-1] == close((2 + 8 * 0.3) / 2.9)
    both = gained(("eel_pass", None), ("remove_dam", "Plant"))
    assert (both[0], both[-1]) == close((5 / 2.9, 10 / 2.9))


@BOTH
def test_the_ranking_takes_the_best_works_that_the_budget_allows(tables):
    def ranked(**values):
        result = checks.perform(KIND, KIND.inputs(USUAL | EXACT | values, tables), "rank_barriers")
        return result, table(result, "ranking")

    kg_ha = value(run(tables, **EXACT), "production_kg") / 5
    result, rows = ranked(budget=3.0)
    assert rows.cells("dam") == ("Weir", "Top") and rows.cells("reopened_ha") == close((4, 1))
    assert value(result, "gain_kg") == close(kg_ha * 5 * 0.3)
    result, rows = ranked(budget=7.0)
    assert set(rows.cells("dam")) == {"Weir", "Plant"} and value(result, "cost") == 7
    assert value(result, "gain_kg") == close(kg_ha * (7 * 0.93 - 0.9))
    assert {measure.kind for measure in result.winner.measures} == {"eel_pass", "rack_and_bypass"}
    result, rows = ranked(most_barriers=1)
    assert value(result, "gain_kg") == close(kg_ha * 3 * 0.7)


def test_a_basin_plans_with_eel_passes_and_its_search_is_offered_them():
    inputs = KIND.inputs(USUAL, MAPPED)
    offered = KIND.adjustable(Member(id="r", name="River", kind="river", inputs=inputs))
    assert {each.offer.name for each in offered if ":" in each.offer.name} == {
        *("r.pass:Weir", "r.pass:Top", "r.rack:Plant", "r.stop:Plant"),
        *("r.remove:Plant", "r.remove:Weir", "r.remove:Top"),
    }
    plan = Scenario(name="Pass", measures=(Measure(kind="eel_pass", target="river"),))
    exact = EXACT | {"b0_kg": 1e6}
    plans = table(in_a_basin(MAPPED, plans=(plan,), **exact)[0], "plans")
    assert plans.cells("cost") == (0, 3)
    # B0 is too low, so it is raised to what all ten hectares give. A few eels are still growing.
    assert plans.cells("bcurrent_percent") == pytest.approx((29, 44), abs=0.5)


def test_widths_from_discharge_and_the_density_in_lakes_are_drawn():
    tables = surveys([(f"S{n}", year, {40: 900}) for n in range(60) for year in YEARS])
    tables = {**tables, "reaches": Table(), "network": shaped([STEM], discharge_m3_s=[4])}

    def spread(tables, **values):
        found = run(tables, resamples=1000, **EXACT | values).indicator("production_kg")
        return found.value, np.sqrt(found.high / found.low)

    kg, least = spread(tables)
    assert least < 1.2 and spread(tables, width_range=2.0)[1] == pytest.approx(2, rel=0.08)
    lake = [(-500, 3000), (500, 3000), (500, 4000), (-500, 4000), (-500, 3000)]
    with_lake, by = spread(tables | {"lakes": shaped([lake])}, lake_density_range=3.0)
    assert with_lake == close(kg * (0.9 + 0.3 * 100 / 14.4)) and 1.8 < by < 2.6


def test_what_is_not_on_the_river_is_listed_and_sites_place_themselves():
    points = degrees([(10, 1000)] * 3 + [(10, 7000)] * 3)
    located = {**SURVEYS["operations"].columns, "longitude": points[:, 0], "latitude": points[:, 1]}
    tables = MAPPED | {
        "operations": Table.of(**located),
        "network": shaped([STEM, [(900, 0), (900, 400)]], width_m=[10, 1]),
        "barriers": spotted([(0, 2000), (0, 5000), (300, 9000)], **DAMS),
    }
    result = run(tables)
    assert [value(result, n) for n in ("network_km", "wetted_ha", "dams_placed")] == close(
        [10, 10, 2]
    )
    assert table(result, "not_placed").cells("name") == ("#2", "Top")
    assert table(result, "reaches").cells("sites") == (1, 0, 1)
    assert "0.4 km of lines are not joined" in said(result)
    assert "caught above a barrier marked as impassable, at B" in said(result)


@pytest.mark.parametrize(
    ("tables", "values", "words"),
    [
        ({"network": shaped([STEM])}, {}, "row 1, column “Width”: 1 line has neither"),
        (
            {"network": shaped([STEM, [(900, 0), (900, 4000)]], width_m=[9, 9])},
            {},
            "several rivers",
        ),
        ({"network": Table.of(geometry=["LINESTRING (0 0, 1 1)"])}, {}, "not a shape"),
        ({"barriers": Table.of(longitude=[47.52], latitude=[-2])}, {}, "are swapped"),
        (
            {"barriers": spotted([(0, 9)], type=["turbine"])},
            {},
            "barriers, row 1.*Give its mortality",
        ),
        ({"barriers": spotted([(0, -9)], impassable=["yes"])}, {}, "All the water lies above"),
        ({}, {"mouth_longitude": 47.5, "mouth_latitude": -2.0}, "km from the nearest line"),
        ({}, {"mouth_longitude": -2.0}, "Give both"),
    ],
)
def test_a_map_that_cannot_be_right_is_refused(tables, values, words):
    with pytest.raises(InputError, match=words):
        run(MAPPED | tables, **values)


def test_the_basins_search_chooses_an_eel_pass_where_that_is_enough():
    tables = surveys([(f"S{n}", YEARS[n % 3], steady_eels()) for n in range(30)])
    barriers = spotted(
        [(0, 2000)],
        type=["weir"],
        mortality_percent=[0],
        impassable=["yes"],
        pass_cost=[1],
        removal_cost=[9],
    )
    tables |= {"reaches": Table(), "network": MAPPED["network"], "barriers": barriers}
    tables["landings"] = landings()
    b0 = {"b0_kg": 5 * value(run(tables), "production_kg"), "b0_fixed": True}
    absent = {"absent_impacts": ("glass_eel_fishing", "intakes")}
    found = in_a_basin(tables, "search", absent, **EXACT | b0)[0]
    assert [(m.kind, m.values["dam"]) for m in found.winner.measures] == [("eel_pass", "#1")]
