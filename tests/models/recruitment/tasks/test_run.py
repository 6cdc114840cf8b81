import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.kind import KIND
from eeldesk.models.recruitment.outputs import tables
from eeldesk.models.recruitment.tasks import fit
from tests.models.recruitment.simulate import ZONE_OF, covered, edited, filtered, rows, simulate

DATA = simulate(5)
YEARS = np.arange(1970, 1994)


def said(result):
    return " ".join(str(notice.text) for notice in result.notices)


@pytest.fixture(scope="module")
def inputs():
    tables = DATA.tables | {
        "catches": Table.of(
            year=[1960, 1990, 1991, 1991, 1991, 1992],
            zone=[None, None, "North", "Middle", "South", "North"],
            catch_kg=[1, 90_000, 10_000, 20_000, 0, 1e8],
        ),
        "outside_index": Table.of(year=YEARS, value=7 * DATA.total_t),
    }
    values = {"target_rate_percent": 30, "allocation_noise": False, "leave_one_out": False}
    return KIND.inputs(values, tables)


@pytest.fixture(scope="module")
def result(inputs):
    return Result.model_validate_json(perform(KIND, inputs).model_dump_json())


def test_known_recruitment_is_recovered_and_called_reliable(result):
    assert result.unreliable is None
    assert str(result.answer).endswith("The calculation passed its own checks.")
    assert result.indicator("max_rhat").value < 1.01
    assert result.indicator("min_ess").value > 400
    beta = result.indicator("beta")
    assert beta.low < DATA.beta < beta.high < beta.low + 0.2
    found = rows(result.table("recruitment"), basis="estimate")
    assert found["year"].tolist() == YEARS.tolist()
    assert np.corrcoef(np.log(found["recruitment_t"]), np.log(DATA.total_t))[0, 1] > 0.9
    assert np.median(found["recruitment_t_high"] / found["recruitment_t_low"]) < 2
    assert result.table("outside_index").cells("kendall_tau")[0] > 0.7


def test_intervals_hold_the_truth_over_many_simulated_data_sets():
    """The years of one data set share its error of scale, so one alone says little."""
    shares = []
    for seed in range(20):
        data = simulate(seed, years=16)
        inputs = data.inputs(last_year=1983, forecast_years=2, local_effects=False, max_draws=400)
        shares.append(list(covered(data, perform(KIND, inputs)).values()))
    assert 0.9 < np.mean(shares) < 0.99


def test_an_unmonitored_catchment_is_recovered_and_agrees_everywhere(inputs, result):
    yearly = rows(result.table("catchment_years"), catchment="Dd", basis="estimate")[
        "recruitment_kg"
    ]
    assert np.median(yearly / (1000 * DATA.catchment_t["Dd"])) == pytest.approx(1, abs=0.2)
    assert rows(result.table("catchments"), catchment="Dd")["recruitment_kg"][0] == yearly[-1]
    np.testing.assert_allclose(KIND.supply(inputs, result, "catchment:Dd").kg, yearly, rtol=2e-5)


def test_every_catchment_has_its_whole_series_with_no_second_run(inputs, result):
    table = result.table("catchment_years")
    assert set(table.cells("catchment")) == set(ZONE_OF) == set(KIND.look_up.names(inputs))
    for name in ZONE_OF:
        stored, (chart, found) = (
            rows(table, catchment=name),
            KIND.look_up.function(inputs, result, name),
        )
        assert found.cells("year") == (*YEARS, 1994, 1995, 1996)
        for column in ("recruitment_kg_low", "recruitment_kg", "recruitment_kg_high"):
            np.testing.assert_allclose(found.cells(column), stored[column], rtol=2e-5)
        np.testing.assert_allclose(chart.series[0].y, stored["recruitment_kg"][:-3], rtol=2e-5)
    drawn = KIND.supply(inputs, result, f"catchment:{name}").draws_kg
    np.testing.assert_allclose(np.quantile(drawn, 0.975, axis=0), stored[column][:-3], rtol=2e-5)


def test_too_many_catchments_for_the_table_can_still_be_looked_up(monkeypatch):
    monkeypatch.setattr(tables, "_MOST_ROWS", 100)
    inputs = DATA.inputs(max_draws=200, show_catchments="Dd")
    result = perform(KIND, inputs)
    assert {"Dd", "Ee"} & set(result.table("catchment_years").cells("catchment")) == {"Dd"}
    found = KIND.look_up.function(inputs, result, "Ee")[1].cells("recruitment_kg")[-4]
    last = rows(result.table("catchments"), catchment="Ee")["recruitment_kg"][0]
    assert found == pytest.approx(last, rel=2e-5)


def test_the_headline_is_short_and_every_warning_is_ranked_and_has_a_remedy(result):
    assert "t of glass eels arrived in 1993" in str(result.headline)
    assert len(str(result.headline)) < 90
    warnings = [notice for notice in result.notices if notice.level == "warning"]
    assert all(notice.effect > 0 and (notice.table or notice.parameter) for notice in warnings)
    assert "More was caught" in str(max(warnings, key=lambda notice: notice.effect).text)
    assert sum(each.headline for each in result.indicators) == 4


def test_each_scientific_figure_is_explained_by_its_own_value(result):
    beta, walk = (result.indicator(name) for name in ("beta", "walk_sd"))
    assert f"gets {2**beta.value:.1f} times as many" in str(beta.help)
    assert f"about {100 * walk.value:.0f}% from one year" in str(walk.help)


def test_the_parts_supplied_add_up_draw_by_draw(inputs, result):
    whole, names = KIND.supply(inputs, result, None), [part.value for part in KIND.parts(inputs)]
    assert whole.draws_kg.shape == (1000, len(YEARS))
    assert whole.kg[-1] == pytest.approx(1000 * result.indicator("recruitment_t").value)
    assert whole.reference_kg == pytest.approx(whole.kg[:10].mean())
    for group in (names[:3], names[3:]):
        added = sum(KIND.supply(inputs, result, name).draws_kg for name in group)
        np.testing.assert_allclose(added, whole.draws_kg, rtol=1e-5)


def test_a_zone_and_a_catchment_may_share_a_name():
    table = Table.of(zone=["Loire"], catchment=["Loire"], area_km2=[1])
    parts = KIND.parts(KIND.inputs({}, {"catchments": table}))
    assert len({part.value for part in parts}) == len({str(part.label) for part in parts}) == 2


def test_the_reference_level_and_the_trend_follow_from_the_draws(inputs, result):
    kg = KIND.supply(inputs, result, None).draws_kg
    relative = 100 * kg[:, -1] / kg[:, :10].mean(axis=1)
    assert result.indicator("reference_percent").value == pytest.approx(
        np.median(relative), rel=0.02
    )
    slopes = np.polyfit(YEARS[-10:], np.log(kg[:, -10:]).T, 1)[0]
    assert result.indicator("trend_percent").value == pytest.approx(
        100 * np.expm1(np.median(slopes)), abs=0.2
    )
    assert "its mean of 1970–1979, as the series cover only that part" in said(result)


def test_the_forecast_widens_as_the_random_walk_does(result):
    found = rows(result.table("recruitment"), basis="forecast")
    last = result.indicator("recruitment_t")
    spread = np.log(found["recruitment_t_high"] / found["recruitment_t_low"]) / 3.92
    now = np.log(last.high / last.low) / 3.92
    expected = np.sqrt(now**2 + np.arange(1, 4) * result.indicator("walk_sd").value ** 2)
    assert found["year"].tolist() == [1994, 1995, 1996]
    np.testing.assert_allclose(spread, expected, rtol=0.12)
    np.testing.assert_allclose(found["recruitment_t"], last.value, rtol=0.03)


def test_exploitation_is_catch_over_recruitment_where_the_whole_catch_is_known(inputs, result):
    found, kg = (
        rows(result.table("exploitation"), zone="Whole area"),
        KIND.supply(inputs, result, None).kg,
    )
    assert found["year"].tolist() == [1990, 1991]
    np.testing.assert_allclose(
        found["exploitation_percent"], [9e6 / kg[20], 3e6 / kg[21]], rtol=1e-4
    )
    for words in ("is given for 1960", "no exploitation rate for 1992", "arrived: North (1992)"):
        assert words in said(result)


def test_the_catch_limit_keeps_the_rate_with_the_chosen_probability(inputs, result):
    limits = rows(result.table("catch_limits"), zone="Whole area")["catch_limit_kg"]
    rates = limits[0] / KIND.supply(inputs, result, None).draws_kg[:, -1]
    assert np.mean(rates <= 0.3) == pytest.approx(0.75, abs=0.04)
    assert result.indicator("catch_limit_kg").value == pytest.approx(limits[1], rel=1e-5)
    assert limits[3] < limits[1] < limits[0]


def test_the_fitted_bands_hold_most_observations(result):
    (gallery,) = (f for f in result.figures if str(f.title) == "Each series against the model")
    inside = [
        band.low[band.x.index(year)] < value < band.high[band.x.index(year)]
        for band, observed in (chart.series for chart in gallery.items)
        for year, value in zip(observed.x, observed.y, strict=True)
    ]
    assert len(inside) == len(DATA.tables["observations"])
    assert np.mean(inside) > 0.93


def test_each_prior_and_posterior_drawn_is_a_distribution(result):
    (gallery,) = (f for f in result.figures if str(f.title).startswith("What the data added"))
    for name, chart in zip(gallery.names, gallery.items, strict=True):
        after, before = (sum(series.y) for series in chart.series)
        assert after == pytest.approx(100, abs=0.5)
        assert before == pytest.approx(100) or str(name).startswith("Usual change from")


def test_one_series_of_known_error_gives_the_closed_form():
    """With years so far apart in size, the walk adds nothing to each year's own observation."""
    kg, sd = np.tile([1e3, 2e4], 5), np.sqrt(np.log(1 + 0.1**2))
    tables = {
        "catchments": Table.of(zone=["Z"], catchment=["C"], area_km2=[100]),
        "series": Table.of(
            series=["s"], catchment=["C"], kind=["absolute"], unit=["kg"], error_percent=[10]
        ),
        "observations": Table.of(series=["s"] * 10, year=range(2000, 2010), value=kg),
    }
    result = perform(KIND, KIND.inputs({}, tables))
    found = result.indicator("recruitment_t")
    expected = stats.lognorm.ppf([0.025, 0.5, 0.975], sd, scale=20 * np.exp(sd**2 / 2))
    np.testing.assert_allclose([found.low, found.value, found.high], expected, rtol=0.02)
    assert "do not reach the reference period" in said(result)


def test_a_series_error_is_recovered():
    data = simulate(6, years=60)
    table, rng = data.tables["observations"], np.random.default_rng(1)
    noisy = np.array(table.texts("series")) == "cpue"
    values = table.numbers("value")
    values[noisy] = data.catchment_t["Jj"] * np.exp(
        rng.permutation(stats.norm.ppf((np.arange(60) + 0.5) / 60))
    )
    data.tables["observations"] = Table.of(**table.columns | {"value": values})
    found = rows(perform(KIND, data.inputs(max_draws=800)).table("series"), series="cpue")
    assert found["error_sd"][0] == pytest.approx(1, abs=0.07)
    assert np.log(found["error_sd_high"] / found["error_sd_low"])[0] == pytest.approx(
        3.92 / 120**0.5, rel=0.2
    )


def test_every_option_together_recovers_the_zones_and_supplies_what_it_shows():
    data = simulate(7, steadiness=80, local_sd=0.5, unit_t=0.02)
    inputs = data.inputs(
        drifting_shares=True,
        local_effects=True,
        allocation_noise=True,
        allocation_unit_kg=20,
        max_draws=1200,
    )
    result, inside = perform(KIND, inputs), []
    for zone, truth in data.zone_t.items():
        found = rows(result.table("zone_years"), zone=zone, basis="estimate")
        inside += list((found["recruitment_t_low"] < truth) & (truth < found["recruitment_t_high"]))
        assert np.corrcoef(np.log(found["recruitment_t"]), np.log(truth))[0, 1] > 0.7
    assert np.mean(inside) > 0.85
    for name in ("Aa", "Dd"):
        shown = rows(result.table("catchment_years"), catchment=name, basis="estimate")
        supplied = KIND.supply(inputs, result, f"catchment:{name}")
        np.testing.assert_allclose(supplied.kg, shown["recruitment_kg"], rtol=2e-5)


def test_a_small_budget_is_not_reliable_and_the_seed_fixes_the_result(monkeypatch):
    inputs = DATA.inputs(max_draws=200)
    first = perform(KIND, inputs, seed=3)
    assert "not reliable, because" in str(first.unreliable)
    assert str(first.unreliable) in str(first.answer)
    assert "“Maximum number of trials” from 200 to 100,000" in said(first)
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    assert perform(KIND, inputs, seed=3) == first
    assert perform(KIND, inputs, seed=4).arrays != first.arrays


def test_sampling_goes_on_with_the_same_chains_until_it_is_reliable(monkeypatch):
    monkeypatch.setattr(fit, "_FIRST_DRAWS", 50)
    inputs, fractions = DATA.inputs(), []
    model, monitor = Model.of(inputs), Monitor(lambda fraction, _step: fractions.append(fraction))
    found = fit.fit(model, inputs.values, 1, monitor)
    assert found.doubt is None
    assert 200 < len(found.positions) < 32_000
    assert np.all(np.diff(fractions) > -1e-12)
    short = fit.fit(model, inputs.with_values(max_draws=200).values, 1, Monitor())
    by_chain = found.positions.reshape(4, -1, model.size)
    np.testing.assert_array_equal(by_chain[:, :50].reshape(200, -1), short.positions)


def test_divergences_bring_smaller_steps_or_a_bad_verdict(monkeypatch):
    inputs = DATA.inputs(max_draws=400)
    monkeypatch.setattr(fit, "_TARGET_ACCEPTANCES", (0.001,))
    assert "trials failed" in str(fit.fit(Model.of(inputs), inputs.values, 1, Monitor()).doubt)
    monkeypatch.setattr(fit, "_TARGET_ACCEPTANCES", (0.001, 0.99))
    assert fit.fit(Model.of(inputs), inputs.values, 1, Monitor()).divergences == 0


def test_cancelling_stops_the_sampling():
    fractions = []

    def listen(fraction, _step):
        fractions.append(fraction)
        monitor.cancel()

    monitor = Monitor(listen)
    with pytest.raises(Cancelled):
        perform(KIND, DATA.inputs(drifting_shares=True), monitor=monitor)
    assert max(fractions) < 0.5


def test_the_papers_bounds_are_kept_and_said_to_press_where_they_do_not_suit():
    data = simulate(5, first_t=20)
    paper, automatic = (
        perform(KIND, data.inputs(priors=p, local_effects=False, max_draws=800))
        for p in ("paper", "automatic")
    )
    assert paper.table("recruitment").cells("recruitment_t_low")[0] >= np.exp(5)
    assert "the model allows: Recruitment in 1970" in said(paper)
    assert automatic.table("recruitment").cells("recruitment_t")[0] == pytest.approx(20, rel=0.4)
    assert "the model allows" not in said(automatic)


def test_a_scale_that_rests_on_little_is_warned_of():
    def keep(row):
        return (
            row["series"] in ("small", "index", "cpue", "fishery") or row.get("year", 1985) == 1985
        )

    data = simulate(5)
    series = filtered(data.tables["series"], lambda row: row["series"] not in ("big", "ladder"))
    data.tables |= {"series": series, "observations": filtered(data.tables["observations"], keep)}
    text = said(
        perform(KIND, data.inputs(skip_unlisted=True, allocation_noise=False, max_draws=800))
    )
    assert "only 0.48% of the area of “North”, yet" in text
    assert "“South” rest on only one or two yearly values" in text
    assert "cannot tell how many more glass eels a large catchment gets" in text
    assert "“Middle”" not in text


def test_an_efficiency_that_the_data_contradict_is_named(result):
    data = simulate(5)
    series = edited(data.tables["series"], 0, error_percent=20)
    data.tables["series"] = edited(
        series, 1, kind="trap", prior_a=2, prior_b=2, prior_min=0.1, prior_max=0.5
    )
    inputs = data.inputs(beta=data.beta, allocation_noise=False, max_draws=800)
    assert "taken by small comes out at one end" in said(perform(KIND, inputs))
    assert "efficiency" not in said(result)


def test_series_that_cannot_be_fitted_together_are_refused():
    years = range(1900, 2100)
    tables = {
        "catchments": Table.of(zone=["Z"], catchment=["C"], area_km2=[100]),
        "series": Table.of(series=["s"], catchment=["C"], kind=["absolute"], unit=["g"]),
        "observations": Table.of(series=["s"] * 200, year=years, value=[1e-320] * 200),
    }
    with pytest.raises(InputError, match="Check their units"):
        perform(KIND, KIND.inputs({}, tables))


def test_a_new_process_gets_the_same_result_from_the_cache_in_silence_and_with_no_console():
    rhat = perform(KIND, DATA.inputs(max_draws=200)).indicator("max_rhat").value
    script = f"""
import sys
import eeldesk.models.recruitment.kind
assert not {{"numba", "scipy", "pandas"}} & set(sys.modules)
from eeldesk.models.checks import perform
from tests.models.recruitment.simulate import KIND, simulate
errors, sys.stdout, sys.stderr = sys.stderr, None, None
result = perform(KIND, simulate(5).inputs(max_draws=200))
sys.stderr = errors
assert result.indicator("max_rhat").value == {rhat!r}
from eeldesk.models.recruitment.model import density
assert density.log_density.cache_hits == density.keep_draw.cache_hits == 1
assert not {{"arviz", "matplotlib", "pandas", "pyarrow"}} & set(sys.modules)
"""
    root = Path(__file__).resolve().parents[4]
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, cwd=root, check=False
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
