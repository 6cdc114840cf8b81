"""A river in its basin."""

import numpy as np
import pytest

from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.basin.inputs.checks import in_basin
from eeldesk.models.loans import LOANS
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.river.cases import (
    EXACT,
    YEARS,
    in_a_basin,
    landings,
    simulated,
    steady_eels,
    surveys,
    value,
)

NONE_ELSE = {"absent_impacts": ("glass_eel_fishing", "intakes")}


def dammed(rack_costs=(None, None)):
    """Two like reaches, each above a dam that kills 80%."""
    tables = surveys([(site, year, steady_eels()) for site in "abc" for year in YEARS])
    return tables | {
        "reaches": Table.of(
            reach=["left", "right"], area_ha=[0.05, 0.05], dam=["L", "R"], like=["right", None]
        ),
        "dams": Table.of(
            dam=["L", "R"],
            next_dam=["sea", "sea"],
            mortality_percent=[80, 80],
            rack_cost=rack_costs,
            stop_cost=[9e6, 9e6],
            removal_cost=[9e6, 9e6],
        ),
        "landings": landings(),
    }


def test_the_basin_and_the_page_agree():
    tables = simulated(np.random.default_rng(2), years=(2015, 2020, 2022), dams=2)[0]
    basin, river = in_a_basin(
        tables | {"landings": landings(900, 400)}, values=NONE_ELSE, b0_kg_ha=400.0
    )
    for theirs, own in (
        ("bcurrent_kg", "escapement_kg"),
        ("bbest_kg",) * 2,
        ("b0_kg",) * 2,
        ("sum_a",) * 2,
    ):
        assert value(basin, theirs) == pytest.approx(value(river, own))
    assert basin.verdict.state == river.verdict.state == "not_met"


def test_a_b0_below_bbest_takes_one_warning():
    basin = in_a_basin(dammed(), values=NONE_ELSE, b0_kg=1.0)[0]
    (said,) = (each for each in basin.notices if "too low" in str(each.text))
    assert (said.parameter, said.effect) == ("b0_kg", 1)


def test_met_needs_every_impact_to_be_known():
    tables, values = dammed(), NONE_ELSE | {"target_percent": 5}
    assert in_a_basin(tables, values=values, b0_kg=100.0)[0].verdict.state == "met"
    for unknown in (
        {"landings": Table()},
        {"landings": Table.of(year=[2022], stage=["yellow"], kg=[5])},
    ):
        verdict = in_a_basin(tables | unknown, values=values, b0_kg=100.0)[0].verdict
        assert verdict.state == "none" and "not stated to be absent" in str(verdict.reason)


def test_a_year_before_the_first_survey_gets_no_verdict():
    assert in_a_basin(dammed(), values={"year": 2005}, b0_kg=1e9)[0].verdict.state == "none"


def test_article_9_gives_no_figure_for_barriers():
    table = in_a_basin(dammed(), values=NONE_ELSE, b0_kg=1e6)[0].table("article_9")
    rows = list(zip(*(column.cells for column in table.columns), strict=True))
    (barriers,) = (row for row in rows if "Barriers" in str(row[1]))
    assert 0 not in barriers


def test_an_estuary_raises_bbest_up_to_b0_and_leaves_bcurrent():
    basin, river = in_a_basin(dammed(), values={"settled_percent": 25.0}, b0_kg=1e6)
    production = value(river, "production_kg")
    assert value(basin, "bcurrent_kg") == pytest.approx(value(river, "escapement_kg"))
    assert value(basin, "bbest_kg") == pytest.approx(4 * production)
    assert value(basin, "sum_a") == pytest.approx(-np.log(0.25 * 0.2))
    capped = in_a_basin(dammed(), values={"settled_percent": 25.0}, b0_kg=2 * production)[0]
    assert value(capped, "bbest_kg") == pytest.approx(2 * production)


def test_behind_an_estuary_the_page_leaves_the_share_of_pristine_to_the_basin():
    alone = in_a_basin(dammed(), b0_kg=1e6)[1]
    behind = in_a_basin(dammed(), values={"settled_percent": 25.0}, b0_kg=1e6)[1]
    assert (alone.verdict.state, behind.verdict.state) == ("not_met", "none")
    assert alone.indicator("escapement_percent").headline
    assert not behind.indicator("escapement_percent").headline
    assert "%" not in f"{behind.headline} {behind.answer}"


def test_sparing_the_estuary_shows_when_its_glass_eels_silver():
    plan = Scenario(name="x", measures=(Measure(kind="spare_estuary", values={"percent": 100.0}),))
    basin = in_a_basin(dammed(), values={"settled_percent": 25.0}, plans=(plan,), b0_kg=1e6)[0]
    chart = next(f for f in basin.figures if getattr(f, "name", "") == "projection")
    unchanged, spared = (
        np.array(next(s for s in chart.series if str(s.label) == name).y)
        for name in ("No new measure", "x")
    )
    assert (spared[3] / unchanged[3], spared[-1] / unchanged[-1]) == pytest.approx((1, 4), rel=0.01)


@pytest.mark.parametrize(("costs", "dam"), [((1000, 5000), "L"), ((5000, 1000), "R")])
def test_the_search_equips_the_cheaper_dam(costs, dam):
    tables = dammed(costs)
    tables["reaches"] = Table.of(reach=["a", "b"], area_ha=[0.05, 0.05], dam=["L", "R"])
    eels = steady_eels()
    sites = [(f"{reach}{n}", YEARS[n % 3], eels) for reach in "ab" for n in range(15)]
    made = surveys(sites)
    tables["eels"] = made["eels"]
    tables["operations"] = Table.of(**made["operations"].columns, reach=[s[0][0] for s in sites])
    production = value(in_a_basin(tables)[1], "production_kg")
    found = in_a_basin(tables, "search", NONE_ELSE, b0_kg=production, **EXACT)[0]
    assert [(m.kind, m.values["dam"]) for m in found.winner.measures] == [("rack_and_bypass", dam)]


def at_the_horizon(tables, *measures, values=None):
    """Percent of a B0 of 100 t, with no new measure and then with each one."""
    plans = tuple(Scenario(name=str(n), measures=(m,)) for n, m in enumerate(measures))
    values = NONE_ELSE | (values or {})
    basin = in_a_basin(tables, values=values, plans=plans, b0_kg=1e5)[0]
    return basin, [column.cells[-1] for column in basin.table("projection").columns[1:]]


def test_the_basins_measure_on_turbines_acts_on_the_rivers_dams():
    measures = (
        Measure(kind="spare_turbines", values={"percent": 50.0}),
        Measure(kind="spare_turbines", values={"percent": 100.0, "habitat": "River"}),
        Measure(kind="spare_turbines", start_year=2015),
    )
    basin, ends = at_the_horizon(dammed(), *measures)
    assert np.array(ends) / ends[0] == pytest.approx([1, 0.6 / 0.2, 1 / 0.2, 1])
    assert not any("no effect" in str(notice.text) for notice in basin.notices)


def with_later_landings(before, after):
    rows = [*landings(*before).rows(), *landings(*after, years=(2023, 2024, 2025)).rows()]
    columns = ("year", "stage", "kg")
    return dammed() | {
        "landings": Table.from_rows(columns, [[r[c] for c in columns] for r in rows])
    }


def test_silver_landings_after_the_last_survey_are_taken_off():
    kg = value(in_a_basin(dammed())[1], "production_kg")
    tables = with_later_landings((0, 0.1 * kg), (0, 0.7 * kg))
    basin = at_the_horizon(tables, values={"year": 2025})[0]
    assert value(basin, "bcurrent_kg") == pytest.approx(0.3 * 0.2 * kg, rel=0.001)
    closure = Measure(kind="less_silver_fishing", target="river", values={"percent": 100.0})
    _, ends = at_the_horizon(tables, closure, closure.replace(start_year=2020))
    assert np.array(ends) / ends[0] == pytest.approx([1, 1 / 0.3, 1], rel=0.001)
    too_many = with_later_landings((0, 0), (0, 2 * kg))
    assert at_the_horizon(too_many, values={"year": 2025})[0].verdict.state == "none"


def test_a_yellow_eel_fishery_that_closed_after_the_last_survey_is_a_closure():
    closure = Measure(kind="less_yellow_fishing", target="river", values={"percent": 100.0})
    _, (fished, closed) = at_the_horizon(dammed() | {"landings": landings(5000)}, closure)
    _, (found,) = at_the_horizon(with_later_landings((5000, 0), (0, 0)))
    assert found == pytest.approx(closed)
    assert found > 1.05 * fished


def test_a_yellow_eel_fishery_that_opens_after_the_last_survey_takes_its_silver_eels():
    fished = in_a_basin(dammed() | {"landings": landings(5000)})[1]
    forgone = value(fished, "bbest_kg") / value(fished, "production_kg") - 1
    closure = Measure(kind="less_yellow_fishing", target="river", values={"percent": 100.0})
    _, (unfished,) = at_the_horizon(dammed())
    _, (opened, closed) = at_the_horizon(with_later_landings((0, 0), (5000, 0)), closure)
    assert (opened, closed) == pytest.approx((unfished * np.exp(-forgone), unfished), rel=0.002)


@pytest.mark.parametrize(
    ("anglers", "state", "kg"),
    [
        ({2020: 90}, "none", 40),
        ({2022: 90}, "none", 40),
        (dict.fromkeys(YEARS), "none", 10),
        ({2020: 90, 2021: 0}, "met", 40),
        ({2020: 90, 2022: 90}, "met", 100),
    ],
)
def test_a_fishery_with_missing_years_bars_met(anglers, state, kg):
    rows = [(year, stage, 10, "boats") for year in YEARS for stage in ("yellow", "silver")]
    rows += [(year, "silver", landed, "anglers") for year, landed in anglers.items()]
    tables = surveys([(site, year, steady_eels()) for site in "abc" for year in YEARS], 0.1)
    tables["landings"] = Table.from_rows(("year", "stage", "kg", "fishery"), rows)
    absent = {"absent_impacts": ("glass_eel_fishing", "intakes", "turbines")}
    basin, river = in_a_basin(tables, values=absent, b0_kg=100.0)
    assert basin.verdict.state == state
    assert ("anglers" in str(basin.verdict.reason)) == (state == "none")
    assert value(river, "production_kg") - value(river, "escapement_kg") == pytest.approx(kg)


def test_unmeasured_eels_beside_picked_ones_give_no_verdict():
    def counted(measured, **values):
        tables = surveys([(site, 2022, measured) for site in "abc"])
        tables["operations"] = Table.of(**tables["operations"].columns | {"pass1": [100] * 3})
        return in_a_basin(tables, b0_kg=1e7, **values)

    basin, river = counted({50: 10})
    assert (basin.verdict.state, river.verdict.state) == ("none", "none")
    assert str(river.unreliable).startswith("90% of the production")
    assert counted({50: 10}, measured_at_random=True)[0].verdict.state == "not_met"
    assert counted({12: 20, 50: 10})[0].verdict.state == "not_met"


@pytest.mark.parametrize("landed", [(1e9, 0), (0, 1e9)])
def test_a_river_and_its_basin_both_lead_to_landings_that_exceed_the_stock(landed):
    basin, river = in_a_basin(dammed() | {"landings": landings(*landed)}, b0_kg=1e4)
    own, handed = (
        next(each for each in result.verdict.obstacles if each.code == "landings_exceed_stock")
        for result in (river, basin)
    )
    assert (own.table, handed.table) == ("landings", "landings")
    assert own.node is None and handed.node is not None
    assert str(own.reason) in str(handed.reason)


def test_a_length_analysis_of_the_rivers_eels_is_not_counted_beside_it():
    river = Node(kind="river", name="River", tables=dammed())
    copied = LOANS["lengths", "lengths"].table(river.tables, river.name)
    other = Table.of(length=[400, 500])
    for table, counted, refused in (
        (copied, True, True),
        (Table.of(**copied.columns), True, True),
        (copied, False, False),
        (other, True, False),
    ):
        lengths = Node(kind="lengths", name="Lengths", tables={"lengths": table})
        basin = Node(kind="basin", name="Basin", children=(river, lengths))
        basin = basin.with_member_values(lengths.id, {"counted": counted})
        inputs = Workspace(Node(kind="project", name="P", children=(basin,))).inputs(basin.id)
        assert any("count twice" in str(p.text) for p in in_basin(inputs)) == refused
