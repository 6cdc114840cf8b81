"""Projects saved by version 1.0.0, which it answered wrongly. The searches are with the plans."""

from functools import cache
from pathlib import Path

import pytest

from eeldesk.core.problems import InputError
from eeldesk.project import engine, storage
from tests.models.basin.build import said, values

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def opened(name):
    return storage.load(Path(__file__).parent / "cases" / f"{name}.eeldesk")


@cache
def result(name):
    workspace = opened(name)
    key = workspace.project.children[0].id
    return engine.run(workspace, key).result(key)


def future(name):
    return result(name).table("plans").cells("bcurrent_percent")


def test_survival_applied_to_kilograms_is_weighted_by_mass():
    assert values(result("spy_numbers_as_kg"), "bcurrent_percent") == pytest.approx([33.9], abs=0.1)


@pytest.mark.parametrize("name", ["cold_lake_b0", "cold_lake_b0_control_warm_up_60"])
def test_a_cold_lake_is_full_before_it_is_assessed(name):
    assert values(result(name), "b0_kg", "bcurrent_percent") == pytest.approx(
        [23361, 19.0], rel=5e-3
    )
    assert max(result(name).table("projection").cells("plan_0")) < 20
    assert result(name).verdict.state == "not_met"


def test_b0_never_rests_on_invented_years():
    with pytest.raises(InputError, match="1960 to 1979"):
        result("reference_invented")
    b0 = values(result("reference_control_full_series"), "b0_kg")
    assert b0 == pytest.approx([130941], rel=5e-3)


def test_every_page_is_judged_on_the_last_three_years():
    workspace = opened("project_46_year_mean")
    whole = workspace.project
    workspace = engine.run(workspace, whole.id)
    first = whole.children[0]
    for node in (whole, first):
        headline = str(workspace.result(node.id).headline)
        assert headline.startswith("Target not met: ") and headline.endswith("2009–2011")
    percent = workspace.result(first.id).indicator("bcurrent_percent").value
    own = workspace.result(first.children[0].id)
    assert 7 < percent < 8 and own.indicators[0].value == pytest.approx(percent)
    assert own.verdict.state != "met"


def test_the_future_takes_the_recent_level_and_not_the_long_mean():
    # Bbest of the last three years is 459, 405 and 350 kg, and 70% survive.
    assert future("mean_rule_future") == pytest.approx([28.32], abs=0.01)


def test_no_new_measure_goes_on_stocking():
    # 50.5% of the B0 that version 1.0.0 gave, which was 1.3% short for lack of warm-up.
    kg = result("stocking_stops").table("plans").cells("bcurrent_kg")
    assert kg == pytest.approx([0.505 * 166806], rel=1e-3)


def test_a_past_measure_is_not_counted_twice():
    # By 2011, a measure of 2002 has had the ten years that it takes to show in full.
    assert future("past_start_counted_twice") == pytest.approx([35, 35])


def test_lagged_years_are_named():
    assert "in 1999–2001, for which it has no data" in said(
        result("lagged_years_filled_silently"), "warning"
    )


def test_a_change_of_sites_is_no_trend():
    percents = result("one_site_for_all").table("biomass").cells("bcurrent_percent")
    assert max(percents) < 1.1 * min(percents)


@pytest.mark.parametrize("name", ["survival_sentence", "survival_sentence_control_merged"])
def test_the_survival_is_that_of_the_eels(name):
    assert "leave 45% of the escapement" in str(result(name).answer)
    assert "”, which costs" in str(result(name).answer)
    assert values(result(name), "survival_percent") == pytest.approx([45.25])


def test_the_weighted_mortality_is_named_as_a_mean():
    found = result("survival_sentence").indicator("sum_a")
    assert found.value == pytest.approx(1.5344, abs=1e-4) and "Mean" in str(found.label)


def test_no_data_is_not_no_impact():
    found = result("ices_zeros")
    assert set(found.table("mortality").cells("sum_a")) == {None}
    assert "mortality" not in [table.name for table in found.tables]
    assert set(found.table("ices_annex_11").cells("eel_missvaluequal")) == {"NC"}
    assert found.verdict.state == "none" and values(found, "sum_a") == [None]


def test_typed_figures_are_not_exact():
    found = result("probability_100")
    percent = found.indicator("bcurrent_percent")
    assert found.verdict.state == "cannot_tell" and percent.low < 25 and percent.high > 55
