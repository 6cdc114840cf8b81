"""Counts and measured silver eels, weighed against the surveys."""

import numpy as np
import pytest

from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.core.text import english
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model import counts as equations
from eeldesk.models.river.tasks.estimate import Estimator
from tests.models.river.cases import (
    EXACT,
    YEARS,
    imported,
    in_a_basin,
    landings,
    run,
    surveys,
    value,
)

#: Twenty like sites, so that nearly all the doubt is in the ranges that a test sets.
RIVER = surveys([(str(site), year, {50: 1000}) for site in range(20) for year in YEARS], 1)
DENSITY_ONLY = EXACT | {"density_range": 3.0, "counts_range": 1.5}


def variance(by):
    return (np.log(by) / 1.96) ** 2


def spread(indicator):
    """The factor from the centre of an interval to its ends."""
    return np.sqrt(indicator.high / indicator.low)


@pytest.fixture(scope="module")
def alone():
    result = run(RIVER)
    return value(result, "production_eels"), value(result, "silver_eel_mass_g")


def counted(number, **columns):
    return RIVER | {"counts": Table.of(year=YEARS, number=[number] * 3, **columns)}


def test_the_worked_example_of_the_vilaine():
    scores = Sampler(4000).margin("x", "x", 0, 1.96).at(np.arange(4001))
    luck = np.random.default_rng(1).permutation(scores[1:])
    seasons = np.linspace(-1, 1, 11)
    ratios = (0.458 + 0.42 * seasons / seasons.std(ddof=1))[:, None] - np.sqrt(0.34) * scores
    found = equations.weighing(ratios, 1.5)
    assert (found.mean, found.scatter) == pytest.approx((0.458, 0.42))
    assert found.variance == pytest.approx(0.059, abs=5e-4)
    assert found.weight == pytest.approx(0.85, abs=5e-3) and not found.disagrees
    errors = np.r_[0, luck] * np.sqrt(found.variance)
    eels = 64_000 * np.exp(np.sqrt(0.34) * scores)
    eels *= equations.weighed_factor(ratios + errors, found.weight)
    assert eels[0] == pytest.approx(94_000, rel=0.01)
    assert np.exp(1.96 * np.log(eels[1:]).std()) == pytest.approx(1.55, abs=0.02)


@pytest.mark.parametrize(("seasons", "scatter"), [(1, 0.45), (2, 0.45), (3, 0.3)])
def test_seasons_that_agree_still_scatter(seasons, scatter):
    assert equations.weighing(np.zeros((seasons, 5)), 1.5).scatter == scatter


def test_counts_weigh_by_their_precision_by_default(alone):
    result = run(counted(2 * alone[0]), **DENSITY_ONLY, resamples=1000)
    v_m, v_c = variance(3), variance(1.5) + 0.3**2 / 3
    weight, eels = v_m / (v_m + v_c), result.indicator("production_eels")
    assert eels.value / alone[0] == pytest.approx(2**weight, rel=0.02)
    assert spread(eels) == pytest.approx(np.exp(1.96 * np.sqrt(weight * v_c)), rel=0.06)
    assert value(result, "silver_eel_mass_g") == pytest.approx(alone[1])
    sides = np.array(result.table("sources").cells("production_eels"))
    assert sides == pytest.approx([alone[0], 2 * alone[0], eels.value], rel=1e-3)
    both = result.table("sources").cells("escapement_kg")[2]
    assert both == pytest.approx(value(result, "escapement_kg"))


def test_the_notes_give_the_figure_of_the_surveys_and_the_one_that_is_used(alone):
    result = run(counted(2 * alone[0]), **DENSITY_ONLY)
    surveyed, used = (float(f"{n:.3g}") for n in (alone[0], value(result, "production_eels")))
    said = " ".join(english(notice.text) for notice in result.notices)
    assert f"alone, {surveyed:,.0f} silver eels set off" in said
    assert f"3 seasons of counts correct this to {used:,.0f}." in said


@pytest.mark.parametrize(
    ("values", "follows"),
    [({"b0_kg_ha": 9}, True), ({"b0_kg_ha": 9, "b0_fixed": True}, False), ({"b0_kg": 9}, False)],
)
def test_the_wetted_area_is_said_to_raise_b0_only_where_it_does(values, follows):
    sampler = Sampler(10)
    Estimator(KIND.inputs(values, RIVER), sampler, 1)
    area = next(each for each in sampler.inputs if each.name == "area")
    assert ("B0 rises" in english(area.label)) == follows


def test_an_uncertain_mass_or_count_is_shown_in_grams_or_eels(alone):
    sampler = Sampler(10)
    Estimator(KIND.inputs({}, counted(700)), sampler, 1)
    central = {each.name: each.shown(each.value_at(np.zeros(1)))[0] for each in sampler.inputs}
    assert central["mean_mass"] == pytest.approx(alone[1])
    assert central["counts"] == central["counted_seasons"] == pytest.approx(700)


def test_a_count_in_kg_weighs_as_the_same_count_in_eels(alone):
    in_kg = RIVER | {"counts": Table.of(year=YEARS, kg=[2 * alone[0] * alone[1] / 1000] * 3)}
    kg = [value(run(t, **DENSITY_ONLY), "production_kg") for t in (in_kg, counted(2 * alone[0]))]
    assert kg[0] == pytest.approx(kg[1], rel=1e-3)


def test_a_count_below_a_dam_and_a_fishery_that_matches_the_surveys_moves_nothing(alone):
    eels, kg = alone[0], alone[0] * alone[1] / 1000
    tables = counted(0.6 * 0.5 * eels) | {
        "dams": Table.of(dam=["D"], mortality_percent=[50]),
        "reaches": Table.of(reach=["all"], area_ha=[1], dam=["D"]),
        "landings": landings(silver=0.4 * kg),
    }
    assert value(run(tables), "escapement_kg") == pytest.approx(0.3 * kg, rel=1e-3)


def test_unmeasured_mean_mass_is_known_within_a_factor_of_two():
    mass = run(RIVER, resamples=1000).indicator("silver_eel_mass_g")
    assert spread(mass) == pytest.approx(2, rel=0.08)


def test_mean_mass_comes_from_masses_lengths_or_counts_alike(alone):
    eels, grams = alone
    mm = 10 * (2 * grams / 1.088e-3) ** (1 / 3.136)
    v_m, v_c = variance(2), variance(1.5) + 0.3**2 / 3
    for tables in (
        RIVER | {"silver_eels": Table.of(year=YEARS, mass=[2 * grams] * 3, count=[100] * 3)},
        RIVER | {"silver_eels": Table.of(year=YEARS, length=[mm] * 3, count=[100] * 3)},
        counted(eels, kg=[2 * grams * eels / 1000] * 3),
    ):
        result = run(tables)
        heavier = value(result, "silver_eel_mass_g") / grams
        assert heavier == pytest.approx(2 ** (v_m / (v_m + v_c)), rel=0.03)
        assert value(result, "production_eels") == pytest.approx(eels, rel=1e-3)


def test_one_measured_eel_says_less_than_a_hundred(alone):
    one, many = (
        value(run(RIVER | {"silver_eels": Table.of(mass=[2 * alone[1]], count=[n])}), "count_scale")
        for n in (1, 100)
    )
    assert 1 < one < 1.15 < many


def test_disagreement_is_said_first_and_bars_a_verdict_until_one_side_is_picked(alone):
    tables, values = counted(alone[0] / 30), {"b0_kg": 1e6}
    for result in in_a_basin(tables, **values):
        assert result.verdict.state == "none"
        assert result.verdict.obstacles[0].code == "counts_disagree"
    river = run(tables, **values)
    assert english(river.answer).startswith("The counts and the surveys disagree")
    assert len(river.table("sources").cells("source")) == 2
    heading = [each.name for each in river.indicators if each.headline]
    assert heading == ["surveys_alone_kg", "counts_alone_kg"]
    for flag, eels in (("scale_to_counts", alone[0] / 30), ("ignore_counts", alone[0])):
        picked = run(tables, **values, **{flag: True})
        assert picked.verdict.state == "not_met"
        assert value(picked, "production_eels") == pytest.approx(eels, rel=1e-3)
    with pytest.raises(InputError, match="Untick one of them"):
        run(tables, scale_to_counts=True, ignore_counts=True)


def test_counts_where_the_surveys_found_no_long_eel_disagree():
    tables = surveys([("a", 2022, {20: 10})]) | {"counts": Table.of(year=[2022], number=[5000])}
    assert "disagree" in english(run(tables).unreliable)


def test_a_season_of_no_eel_among_large_runs_is_questioned():
    result = run(RIVER | {"counts": Table.of(year=YEARS, number=[15_000, 0, 15_000])})
    assert any("2021 are 0" in english(notice.text) for notice in result.notices)


def test_a_part_of_a_season_is_not_taken_for_the_whole(alone):
    def eels(number, covered):
        return value(run(counted(number, covered_percent=[covered] * 3)), "production_eels")

    assert eels(0.2 * alone[0], 40) == pytest.approx(alone[0], rel=1e-3)
    assert eels(0.9 * alone[0], 90) == pytest.approx(alone[0], rel=1e-3)


def test_the_basin_takes_the_same_weighed_figure_and_the_warning_on_missing_water(alone):
    basin, river = in_a_basin(counted(2 * alone[0]), b0_kg_ha=900)
    assert value(river, "count_scale") > 1.3
    assert value(basin, "bcurrent_kg") == pytest.approx(value(river, "escapement_kg"))
    assert any("from both together" in english(notice.text) for notice in basin.notices)
    for result in (basin, river):
        assert any(
            "some water may be missing from the reaches" in english(notice.text)
            for notice in result.notices
        )


def test_nobody_is_told_to_measure_what_they_gave():
    def advice(tables):
        sampler = Sampler(20)
        Estimator(KIND.inputs({}, tables), sampler, 1)
        return " ".join(english(each.advice) for each in sampler.inputs)

    cm = np.linspace(20, 70, 40).round()
    given = surveys([("a", 2022, {50: 40})]) | {
        "eels": Table.of(operation=["0"] * 40, length=10 * cm, mass=1e-3 * cm**3.1),
        "counts": Table.of(year=[2022], number=[5000]),
        "silver_eels": Table.of(mass=[300]),
        "ages": Table.of(age=(cm - 7) // 4, length=10 * cm),
    }
    before, after = advice(surveys([("a", 2022, {50: 40})])), advice(given)
    for words in (
        "Count the silver eels that",
        "Weigh 100",
        "silver eels as they leave",
        "Age 30 eels",
    ):
        assert words in before and words not in after


def test_the_sommes_silver_eels_are_read_by_season(shared):
    table = imported(shared("data/somme/silver_eel_length_weight.csv"), "silver_eels")
    tables = surveys([("a", year, {50: 10}) for year in (2009, 2014)]) | {"silver_eels": table}
    masses = Estimator(KIND.inputs({}, tables), Sampler(20), 1).river.mean_masses
    seasons = (table.dates("date") - np.timedelta64(181, "D")).astype("datetime64[Y]")
    means = [np.nanmean(table.numbers("mass")[seasons == each]) for each in np.unique(seasons)]
    assert len(table) == 1225 and 1000 * masses.kg == pytest.approx(means, rel=0.01)


def with_a_tributary(**counts):
    """A hundredth of the water lies above dam D."""
    return RIVER | {
        "dams": Table.of(dam=["D"], mortality_percent=[0]),
        "reaches": Table.of(reach=["all", "brook"], area_ha=[0.99, 0.01], dam=[None, "D"]),
        "operations": Table.of(
            reach=["all"] * 60,
            **RIVER["operations"].columns,
        ),
        "counts": Table.of(**counts),
    }


def test_a_count_on_a_small_tributary_has_under_half_the_say(alone):
    tables = with_a_tributary(year=YEARS, number=[0.03 * alone[0]] * 3, dam=["D"] * 3)
    eels = run(tables, **DENSITY_ONLY, resamples=1000).indicator("production_eels")
    assert 3**0.4 < eels.value / alone[0] < 3**0.5
    assert spread(eels) > 3 ** np.sqrt(0.5)


def test_a_count_at_the_mouth_outweighs_one_on_a_tributary(alone):
    number = [alone[0]] * 3 + [0.04 * alone[0]] * 3
    tables = with_a_tributary(year=YEARS * 2, number=number, dam=[None] * 3 + ["D"] * 3)
    assert value(run(tables), "production_eels") == pytest.approx(alone[0], rel=0.02)


@pytest.mark.parametrize("years", [(2017, 2018, 2019), (2023, 2024, 2025)])
def test_counts_just_outside_the_surveys_are_evidence_of_less_weight(alone, years):
    tables = RIVER | {"counts": Table.of(year=years, number=[2 * alone[0]] * 3)}
    values = DENSITY_ONLY | {"projection_range": 3.4}
    v_m, v_c = variance(3), variance(1.5) + 0.3**2 / 3 + variance(3.4) * 2 / 10
    found = value(run(tables, **values), "production_eels")
    assert found / alone[0] == pytest.approx(2 ** (v_m / (v_m + v_c)), rel=0.02)
    scaled = value(run(tables, scale_to_counts=True), "production_eels")
    assert scaled == pytest.approx(2 * alone[0], rel=1e-3)


def test_counts_far_from_the_surveys_or_after_the_last_year_set_are_left_out(alone):
    tables = RIVER | {"counts": Table.of(year=[2014, 2023], number=[3 * alone[0]] * 2)}
    assert value(run(tables, year=2022), "production_eels") == pytest.approx(alone[0], rel=1e-3)


@pytest.mark.parametrize("odd", [0, 0.001])
def test_one_odd_season_counts_as_a_tenth_of_the_middle_one(alone, odd):
    def eels(share):
        number = [2 * alone[0] * each for each in (1, share, 1)]
        return value(
            run(RIVER | {"counts": Table.of(year=YEARS, number=number)}), "production_eels"
        )

    assert eels(odd) == pytest.approx(eels(0.1), rel=0.03)


def test_surveys_that_give_less_than_was_landed_are_given_no_escapement(alone):
    tables = counted(alone[0]) | {"landings": landings(silver=1.2 * alone[0] * alone[1] / 1000)}
    assert "The surveys alone give fewer silver eels than were landed" in english(
        run(tables).answer
    )
