"""The projection's error, its driver, and its yellow eel measures against a cohort simulation."""

import numpy as np
import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.models.river import twin
from tests.models.river.cases import (
    EXACT,
    USUAL,
    YEARS,
    in_a_basin,
    landings,
    run,
    steady_eels,
    surveys,
)

STEPS_A_YEAR = 10


def page(tables, **values):
    return StandaloneRiver(KIND.inputs(USUAL | values, tables), 1)


def cohorts(before, after, size_cm, years):
    """At the end of each year: the silver kg gained, the production, and the catch over today's.
    Cohorts enter at 30 cm ten times a year, as many as in `steady_eels`, and are each followed."""
    silver, catch = np.zeros(years + 1), np.zeros(years + 1)
    for sex, growth in enumerate((4.7, 4.7 / 1.8)):
        edges = np.arange(30, 110, growth / STEPS_A_YEAR)
        cm, yellow = (edges[1:] + edges[:-1]) / 2, twin.survivor(edges, sex) + 1e-200
        staying, kg = yellow[1:] / yellow[:-1], 1.088e-6 * cm**3.136
        # Production is what the yellow eels present give within a year, as a survey would see it.
        silvering = 1 - twin.survivor(cm + growth, sex) / (twin.survivor(cm, sex) + 1e-200)
        gives = silvering * np.exp(-0.138 / 2) * 1.088e-6 * (cm + growth / 2) ** 3.136
        eels, burn_in = np.zeros(len(cm)), len(cm)
        for step in range(-burn_in, years * STEPS_A_YEAR + 1):
            fishing = after * (cm >= size_cm) if step > 0 else before
            half = np.exp(-(0.138 + fishing) / STEPS_A_YEAR / 2)
            if step >= 0 and step % STEPS_A_YEAR == 0:
                # The sexes are as many at 30 cm, so the faster one comes in larger cohorts.
                present = 1e5 * growth / STEPS_A_YEAR * eels * half * np.sqrt(staying)
                silver[step // STEPS_A_YEAR] += present @ gives
                catch[step // STEPS_A_YEAR] += present @ (kg * fishing)
            eels = np.r_[1, (eels * half**2 * staying)[:-1]]
    return silver[1:] - silver[0], silver[1:], catch[1:] / catch[0]


@pytest.mark.parametrize("fishing", [0.1, 0.25, 0.5])
@pytest.mark.parametrize(("cut", "size_cm"), [(50, 30), (100, 30), (0, 45), (30, 40)])
def test_yellow_eel_measures_match_a_cohort_simulation(fishing, cut, size_cm):
    eels = steady_eels(fishing)
    landed_kg = 10 * fishing * sum(n * 1.088e-6 * cm**3.136 for cm, n in eels.items() if cm > 30)
    tables = surveys([("a", year, eels) for year in YEARS], 0.1) | {"landings": landings(landed_kg)}
    measures = (
        Measure(kind="less_yellow_fishing", values={"percent": cut}),
        Measure(kind="landing_size", values={"length_cm": size_cm}),
    )
    river = page(tables)
    unchanged, changed = (river(each, False, Monitor()) for each in ((), measures))
    gained, silver, catch = cohorts(fishing, fishing * (1 - cut / 100), size_cm, len(changed.years))
    assert (changed.values - unchanged.values) / silver == pytest.approx(gained / silver, abs=0.03)
    assert changed.catch_lost_percent == pytest.approx(max(100 - 100 * catch.mean(), 0), abs=1)


def like_sites():
    eels = {20: 400, 50: 10}
    return surveys([(str(site), year, eels) for site in range(100) for year in YEARS])


def test_the_interval_of_the_projection_grows_to_its_stated_range_and_then_holds():
    river = page(like_sites(), **EXACT | {"projection_range": 3.4, "resamples": 1000})
    outlook = river((), True, Monitor())
    assert (outlook.high / outlook.values)[[0, 9, 19, 24]] == pytest.approx(
        3.4 ** np.sqrt([0.1, 1, 2, 2]), rel=0.02
    )
    assert np.ptp(river.recent.bcurrent) < 0.05 * river.recent.bcurrent[0, 0]


def test_the_basins_plans_carry_the_same_error():
    tables = like_sites() | {"landings": landings()}
    basin = in_a_basin(tables, b0_kg=1e6, **EXACT | {"projection_range": 3.4})[0]
    chart = next(f for f in basin.figures if getattr(f, "name", "") == "projection")
    band = next(s for s in chart.series if str(s.label) == "No new measure")
    at = list(band.x).index(2032)
    assert band.high[at] / band.y[at] == pytest.approx(3.4, rel=0.06)


def test_one_sentence_says_why_a_falling_stock_is_projected_to_rise():
    visits = [
        ("a", year, {20: 400 if year < 2020 else 800, 50: 2032 - year})
        for year in range(2000, 2023)
    ]
    chart = next(f for f in run(surveys(visits)).figures if getattr(f, "name", "") == "projection")
    assert "200% of the number needed to keep up today’s production" in str(chart.caption)
    assert chart.series[0].y[-1] == pytest.approx(2 * chart.series[0].y[0])
    notices = in_a_basin(surveys(visits))[0].notices
    assert any("200% of the number needed" in str(notice.text) for notice in notices)
