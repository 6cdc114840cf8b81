import numpy as np
import pytest

from eeldesk.core.recruits import Recruits
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.models.river import twin
from tests.models.river.cases import (
    EXACT,
    YEARS,
    landings,
    run,
    simulated,
    steady_eels,
    surveys,
    value,
)

KG_AN_EEL = twin.silver(50.0)[2] / 1000
#: Ten eels of 50 cm on 100 m², over 100 ha.
KG = 1e5 * KG_AN_EEL
STEADY = surveys([("a", year, steady_eels()) for year in YEARS], area_ha=0.1)


def plain(**others):
    return surveys([("a", year, {50: 10}) for year in YEARS]) | others


def projected(tables, *measures, **values):
    result = run(tables, (Scenario(name="x", measures=measures),), **values)
    return [np.array(series.y) for series in result.figures[-1].series]


def test_sites_count_alike_and_an_empty_operation_counts_as_zero():
    visits = [("a", 2020, {50: 30}), ("a", 2021, {50: 10}), ("b", 2021, {}), ("a", 2010, {50: 99})]
    assert value(run(surveys(visits)), "production_kg") == pytest.approx(KG, rel=1e-4)


def test_measured_eels_stand_for_the_whole_catch():
    tables = plain(eels=Table.of(operation=["0", "1"], length=[500, 500]))
    assert value(run(tables), "production_kg") == pytest.approx(KG, rel=1e-4)


def test_reaches_weigh_by_area_and_borrow():
    tables = surveys([("a", 2020, {50: 10}), ("b", 2020, {50: 30})])
    tables["reaches"] = Table.of(
        reach=["a", "b", "c", "d"], area_ha=[100, 10, 20, 30], like=[None, None, "B", None]
    )
    result = run(tables)
    assert result.table("reaches").cells("production_kg") == pytest.approx(
        KG * np.array([1, 0.3, 0.6, 0.6]), rel=1e-4
    )
    assert any("31% of the wetted area" in str(n.text) for n in result.notices)


@pytest.mark.parametrize("overlap", [0, 3])
def test_a_change_of_sites_is_no_trend(overlap):
    visits = [("rich", year, {50: 40}) for year in range(2008, 2014 + overlap)]
    visits += [("poor", year, {50: 10}) for year in range(2014, 2023)]
    result = run(surveys(visits), **EXACT)
    assert result.table("production").cells("production_kg") == pytest.approx([KG] * 15, rel=1e-3)
    assert any("last fished before 2020" in str(notice.text) for notice in result.notices)


def test_a_trend_at_the_same_sites_is_kept_through_a_change_of_sites():
    visits = [
        ("a", 2018, {50: 80}),
        ("a", 2019, {50: 40}),
        ("b", 2019, {50: 20}),
        ("b", 2020, {50: 10}),
    ]
    by_year = run(surveys(visits), mean_years=1).table("production").cells("production_kg")
    assert by_year == pytest.approx([4 * KG, 2 * KG, KG], rel=1e-3)


def test_silver_landings_then_dams():
    dams = Table.of(
        dam=["up", "down"],
        next_dam=["down", None],
        mortality_percent=[50, None],
        intake_percent=[40, None],
    )
    reaches = Table.of(reach=["all"], area_ha=[100], dam=["up"], pristine_area_ha=[200])
    tables = plain(dams=dams, reaches=reaches, landings=landings(silver=KG / 4))
    result = run(tables, national_mortality="sweden", b0_kg_ha=40)
    expected = {
        "escapement_kg": KG * 0.75 * 0.8 * 0.3,
        "bbest_kg": KG,
        "b0_kg": 8000,
        "sum_f": -np.log(0.75),
        "sum_h": -np.log(0.24),
    }
    assert {name: value(result, name) for name in expected} == pytest.approx(expected, rel=1e-3)
    assert sum(result.table("dams").cells("dying_kg")) == pytest.approx(KG * 0.75 * 0.76, rel=1e-3)


def test_impacts_that_no_table_gives_are_not_nil():
    result = run(plain())
    assert [value(result, name) for name in ("sum_a", "sum_f", "sum_h")] == [None] * 3
    assert result.verdict is None
    assert "Not counting those losses" in str(result.answer)


def test_bbest_of_a_fished_stock_is_the_production_of_the_unfished_one():
    eels = steady_eels(fishing=0.08)
    landed_kg = 10 * 0.08 * sum(n * 1.088e-6 * cm**3.136 for cm, n in eels.items() if cm > 30)
    fished = surveys([("a", year, eels) for year in YEARS], 0.1) | {"landings": landings(landed_kg)}
    result, unfished = run(fished), value(run(STEADY), "production_kg")
    assert value(result, "production_kg") < 0.7 * unfished
    assert value(result, "bbest_kg") == pytest.approx(unfished, rel=0.05)
    now, closed = projected(
        fished, Measure(kind="less_yellow_fishing", values={"percent": 100}), projection_years=50
    )
    assert closed[0] < 1.15 * now[0]
    assert closed[-1] / now[-1] == pytest.approx(
        value(result, "bbest_kg") / value(result, "production_kg"), rel=1e-3
    )
    sizes = [
        projected(fished, Measure(kind="landing_size", values={"length_cm": cm}))[1][-1]
        for cm in (30, 40, 50)
    ]
    assert now[24] == pytest.approx(sizes[0])
    assert sizes[0] < sizes[1] < sizes[2] < closed[24]


def test_landings_above_the_production_give_no_verdict():
    result = run(plain(landings=landings(silver=2 * KG)), b0_kg_ha=100)
    assert result.unreliable
    assert result.verdict.state == "none"


def test_a_river_with_no_long_eel_or_no_eel_produces_nothing():
    result = run(surveys([("a", year, {12: 5}) for year in YEARS]), b0_kg_ha=10)
    assert value(result, "escapement_kg") == pytest.approx(0, abs=1e-6)
    assert result.verdict.state == "not_met"
    assert run(surveys([("a", 2020, {12: 5})]), recruitment_percent=10).verdict is None
    gone = run(surveys([("a", 2000, {50: 5}), ("a", 2020, {})]))
    assert value(gone, "stock_eels") == 0


@pytest.mark.parametrize(
    ("kind", "values", "passes"),
    [
        ("rack_and_bypass", {"percent": 80}, 1 - 0.8 * 0.2 * 0.5 - 0.2 * 0.1),
        ("rack_and_bypass", {"percent": 10}, 1 - 0.8 * 0.75 * 0.5 - 0.2 * 0.1),
        ("stop_turbines", {"percent": 50, "dam": "D"}, 1 - 0.4 * 0.75 * 0.5 - 0.6 * 0.1),
        ("remove_dam", {"dam": "D"}, 1),
    ],
)
def test_measures_at_a_dam_act_from_their_year(kind, values, passes):
    dams = Table.of(
        dam=["D"],
        mortality_percent=[50],
        intake_percent=[80],
        bypass_percent=[25],
        spill_mortality_percent=[10],
    )
    tables = STEADY | {"dams": dams, "reaches": Table.of(reach=["all"], area_ha=[0.1], dam=["D"])}
    now, then = projected(tables, Measure(kind=kind, values=values, start_year=2025))
    assert then[:4] / now[:4] == pytest.approx([1, 1, passes / 0.68, passes / 0.68], rel=1e-5)


def test_a_cut_that_the_landings_already_show_is_not_counted_again():
    tables = STEADY | {"landings": landings(silver=1000)}
    past, coming = (
        projected(tables, Measure(kind="less_silver_fishing", start_year=y)) for y in (2015, 2023)
    )
    assert past[1] == pytest.approx(past[0])
    assert (coming[1] > coming[0]).all()


def test_a_steady_river_stays_as_it_is():
    assert projected(STEADY)[0] == pytest.approx(value(run(STEADY), "escapement_kg"), rel=0.02)


def test_missing_young_eels_show_later_in_the_silver_eels():
    tables = surveys([("a", 2022, steady_eels(young=0.25))], 0.1)
    ahead = projected(tables)[0] / value(run(tables), "escapement_kg")
    assert (ahead[0], ahead[-1]) == pytest.approx((1, 0.25), abs=0.02)


def test_the_projection_follows_a_linked_recruitment_after_its_delay_and_b0_its_reference():
    years = np.arange(1990, 2026)
    recruits = Recruits(
        years=years, kg=np.where(years > 2020, 5.0, 10), survival=np.ones(36), reference_kg=100
    )
    result = run(STEADY, recruits=recruits)
    assert value(result, "escapement_percent") == pytest.approx(10, rel=1e-3)
    ahead = result.figures[-1].series[0].y
    assert (ahead[2], ahead[-1]) == pytest.approx((10, 5), rel=0.02)


def test_the_bases_of_b0_stand_side_by_side():
    result = run(plain(), b0_kg_ha=50, recruitment_percent=20, b0_kg=9000, b0_basis="recruitment")
    assert result.table("b0_bases").cells("b0_kg") == pytest.approx([9000, 5000, 5 * KG], rel=1e-4)
    assert value(result, "b0_kg") == pytest.approx(5 * KG, rel=1e-4)


def test_counts_scale_the_estimate_where_they_were_made():
    dams = Table.of(dam=["D"], mortality_percent=[50])
    tables = plain(
        dams=dams,
        reaches=Table.of(reach=["all"], area_ha=[100], dam=["D"]),
        landings=landings(silver=500),
    )
    for dam, escaped in ((None, 3000), ("D", 1500)):
        counts = Table.of(year=[2020, 2021, 1990], kg=[2000, 4000, 1e6], dam=[dam] * 3)
        result = run(tables | {"counts": counts}, scale_to_counts=True)
        assert value(result, "escapement_kg") == pytest.approx(escaped)


def test_growth_and_mass_are_recovered_from_the_eels():
    rng = np.random.default_rng(3)
    start = rng.uniform(30, 45, 2000)
    females, males = (
        twin.survivor(start, sex) / twin.survivor(30, sex) * np.exp(-0.138 * (start - 30) / g)
        for sex, g in enumerate((3, 3 / 1.8))
    )
    gained = 2 * np.where(rng.random(2000) < females / (females + males), 3, 3 / 1.8)
    tags = Table.of(
        eel=[str(n) for n in range(2000)] * 2,
        date=["2018-09-01"] * 2000 + ["2020-09-01"] * 2000,
        length=10 * np.r_[start, start + gained + rng.normal(0, 1, 2000)],
    )
    assert value(run(plain(recaptures=tags)), "female_growth_cm_year") == pytest.approx(3, rel=0.03)
    assert value(run(plain(recaptures=tags), fit_growth=False), "female_growth_cm_year") == 4.7
    young_years = 22.5 / (0.5 * 3 + 0.5 * 3 / 1.8)
    ages = Table.of(age=[young_years + 10] * 10, length=[600] * 10, sex=["female"] * 10)
    assert value(run(plain(ages=ages)), "female_growth_cm_year") == pytest.approx(3, rel=1e-3)

    tables = simulated(rng, reaches=1)[0]
    eels = tables["eels"]
    grams = (
        1.3
        * 1.088e-3
        * (eels.numbers("length") / 10) ** 3.136
        * rng.lognormal(-0.005, 0.1, len(eels))
    )
    grams[::50] *= 10
    tables["eels"] = Table.of(**eels.columns, mass=grams)
    heavier = value(run(tables, fit_mass=True), "production_kg") / value(
        run(tables), "production_kg"
    )
    assert heavier == pytest.approx(1.3, rel=0.03)


def test_a_known_river_is_recovered():
    tables, production, escapement = simulated(
        np.random.default_rng(1), reaches=6, sites=80, dams=4
    )
    result = run(tables)
    for name, truth in (("production_kg", production), ("escapement_kg", escapement)):
        found = result.indicator(name)
        assert found.low < truth < found.high
        assert found.value == pytest.approx(truth, rel=0.08)


def test_every_range_widens_the_interval():
    tables = surveys([(str(site), 2022, {35: 9, 50: 10}) for site in range(200)])
    columns = {k: v for k, v in tables["operations"].columns.items() if k != "pass2"}
    tables |= {
        "operations": Table(columns=columns),
        "dams": Table.of(dam=["D"], mortality_percent=[50]),
        "reaches": Table.of(reach=["all"], area_ha=[100], dam=["D"]),
        "landings": landings(100, 100),
    }

    def width(**ranges):
        found = run(tables, b0_kg=1e4, efficiency=0.6, **EXACT | ranges).indicator(
            "escapement_percent"
        )
        return found.high / found.low

    sites_alone = width()
    assert sites_alone < 1.01
    # These need counts, stocking, a map or another basis of B0, or act on future years only.
    others = {"counts", "silver_eels", "width", "lake_density", "b0_kg_ha", "recruitment"}
    for name in set(EXACT) - {
        f"{each}_range" for each in (*others, "projection", "stocking_survival")
    }:
        assert width(**{name: KIND.parameter(name).default}) > 1.005 * sites_alone, name


def test_the_only_survey_of_the_recent_years_keeps_its_own_figure():
    result = run(surveys([("a", 2015, {50: 60}), ("a", 2022, {50: 10})]))
    by_year = np.array(result.table("production").cells("production_kg")) / KG
    assert by_year == pytest.approx([6, 5, 4, 3, 2, 1, 1, 1], rel=0.002)


@pytest.mark.parametrize("then", [{20: 30}, {20: 30, 33: 1}])
@pytest.mark.parametrize("first", [2018, 2020])
def test_one_shared_site_that_missed_its_long_eels_makes_no_trend(then, first):
    visits = [(site, first, {50: 10}) for site in "abcde"] + [("a", first + 1, then)]
    visits += [(site, year, {50: 10}) for site in "fghij" for year in range(first + 1, 2023)]
    by_year = run(surveys(visits)).table("production").cells("production_kg")
    assert max(by_year) == pytest.approx(min(by_year), rel=0.01)


def test_a_collapse_at_the_same_sites_is_a_trend():
    visits = [("a", 2010, {50: 10}), ("a", 2011, {20: 10}), ("a", 2012, {50: 1})]
    by_year = run(surveys(visits), mean_years=1).table("production").cells("production_kg")
    assert by_year == pytest.approx([KG, 0, KG / 10], rel=0.002, abs=1e-3)


def test_a_fishery_with_no_row_for_some_years_is_named():
    rows = [(year, "silver", 10, "boats") for year in YEARS] + [(2020, "silver", 90, "anglers")]
    result = run(plain(landings=Table.from_rows(("year", "stage", "kg", "fishery"), rows)))
    (text,) = (str(n.text) for n in result.notices if "anglers" in str(n.text))
    assert "2021–2022" in text


def test_more_yellow_eels_landed_than_the_river_holds_give_no_verdict():
    held_kg = 1e5 * 1.088e-6 * 50**3.136
    for share, state in ((0.9, "not_met"), (1.1, "none")):
        result = run(plain(landings=landings(share * held_kg)), b0_kg=1e7)
        assert result.verdict.state == state


def test_a_closure_in_the_last_surveyed_year_lasts():
    closed = plain(landings=Table.of(year=YEARS, stage=["silver"] * 3, kg=[KG / 2, KG / 2, 0]))
    closure = Measure(kind="less_silver_fishing", start_year=2022, values={"percent": 100.0})
    unchanged, after = projected(closed, closure)
    assert after[1] / unchanged[1] == pytest.approx(1.5, rel=0.001)


def test_the_draws_of_unlike_sites_stay_around_the_estimate_whatever_the_seed():
    eels = (1, 35, 7, 5, 39, 16, 4, 51, 1, 177, 10, 25, 12, 10, 175, 85)
    tables = surveys([(str(n), 2022, {50: count}) for n, count in enumerate(eels)])
    tables["operations"] = Table.of(**tables["operations"].columns, reach=list("aaaabbbbcccdddee"))
    tables["reaches"] = Table.of(reach=list("abcde"), area_ha=[310, 420, 260, 180, 140])
    for seed in range(6):
        page = StandaloneRiver(KIND.inputs(EXACT | {"resamples": 400}, tables), seed)
        kg = page.recent.bcurrent[:, 0]
        assert np.median(kg[1:]) == pytest.approx(kg[0], rel=0.1)
