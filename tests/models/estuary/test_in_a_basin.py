"""The estuary's draws, its past measures and its sliders."""

import numpy as np
import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.estuary.inputs.fitted_parameters import adjusted, for_sensitivity
from eeldesk.models.estuary.inputs.yearly_effort import yearly_effort
from eeldesk.models.estuary.kind import KIND
from eeldesk.models.estuary.tasks.chain import Chain, season_weights
from eeldesk.models.estuary.tasks.draws import SurvivalDraws
from tests.models.basin import build
from tests.models.estuary import cases


def simple(scenarios=(), **values):
    return KIND.inputs(build.estuary(**values).values, scenarios=tuple(scenarios))


def licences(start, percent=50.0):
    return Measure(kind="licences", values={"reduction_percent": percent}, start_year=start)


@pytest.mark.parametrize("boats", [5, 87])
def test_each_draw_is_close_to_its_own_simulation(boats):
    chain = Chain(simple(licences=boats))
    spread, varied = SurvivalDraws(chain, 20, 1), for_sensitivity(chain.estuary)
    found = spread.survival(chain.own_cases(())[0], np.arange(21))[0]
    simulated = [
        chain.simulator.on(
            adjusted(chain.estuary, {q: q.value * x for q, x in zip(varied, row, strict=True)})
        ).survival()
        for row in spread.relative
    ]
    assert found == pytest.approx(simulated, rel=0.01, abs=0.002)
    assert np.ptp(found) > 0.05 * found[0] and 0.14 < np.abs(spread.relative - 1).max() < 0.15


def test_the_result_has_an_interval_and_no_verdict():
    result = perform(KIND, simple(theta_percent=90))
    settled = result.indicator("settled_percent")
    assert settled.low < settled.value < settled.high
    assert result.verdict is None and not any(each.target for each in result.indicators)
    assert perform(KIND, simple(range_percent=0)).indicator("settled_percent").low is None


def test_the_future_takes_the_recent_seasons_and_not_a_long_mean():
    weights = season_weights(np.arange(2000, 2006), np.array([1990, 2030]), "mean")
    assert weights == pytest.approx(np.array([[1 / 6] * 6, [0, 0, 0, 1 / 3, 1 / 3, 1 / 3]]))


def test_a_cut_that_the_seasons_show_is_not_counted_again():
    node = build.estuary(season_year=2005)
    plans = [
        build.plan(str(start), build.measure(node, "licences", start))
        for start in (2002, 2008, 2012)
    ]
    tables = build.habitats(build.marsh(route="through"))
    result = build.assessed(build.basin(node, tables=tables, plans=plans))
    unchanged, held, since_the_season, new = result.table("plans").cells("bcurrent_percent")
    assert unchanged == held < since_the_season == new

    cut = [Scenario(name="Cut", measures=(licences(2002),))]
    made, replayed = (
        perform(KIND, simple(cut, past_measures=rule)).table("scenarios").cells("settled_percent")
        for rule in ("in_data", "what_if")
    )
    assert made[0] == made[1] == replayed[0] < replayed[1]


def test_the_sliders_follow_the_run():
    outlook = KIND.projection(simple(), 1)([licences(None)], True, Monitor())
    halved = perform(KIND, simple(licences=5)).indicator("settled_percent")
    assert outlook.values == pytest.approx(halved.value)
    assert (outlook.low[-1], outlook.high[-1]) == pytest.approx((halved.low, halved.high), rel=0.01)
    assert 0 < outlook.catch_lost_percent < 50


@pytest.mark.parametrize("rule", ["in_data", "what_if"])
@pytest.mark.parametrize("start", [None, 2002])
def test_a_season_is_drawn_as_the_run_gives_it(rule, start):
    cut = Scenario(name="Cut", measures=(licences(start),))
    inputs = simple([cut], past_measures=rule, season_year=2005)
    outlook = KIND.projection(inputs, 1)(cut.measures, False, Monitor())
    table = perform(KIND, inputs).table("scenarios")
    assert outlook.values[0] == pytest.approx(table.cells("settled_percent")[1])
    assert outlook.catch_lost_percent == pytest.approx(-table.cells("catch_change_percent")[1])


def test_a_season_that_the_effort_does_not_reach_is_not_reported_as_closed():
    seasons = Table.of(season=[2021, 2022, 2023], recruitment_kg=[1000] * 3)
    tables = cases.case_a() | {
        "seasons": seasons,
        "environment": cases.water(12, {None: 10}, cases.START - 120 + np.arange(1200)),
        "effort": cases.effort(
            (cases.DAYS[:45], "bay", "net", 20), (cases.DAYS[:45] + 365, "bay", "net", 0)
        ),
    }
    del tables["recruitment"]
    assert yearly_effort(KIND.inputs({"setup": "detailed"}, tables)).by_year == {2021: 900, 2022: 0}
