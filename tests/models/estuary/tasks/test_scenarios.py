import numpy as np
import pytest

from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.estuary.inputs.measures import PAPER_SCENARIOS
from tests.models.estuary import cases
from tests.models.estuary.cases import measure, run, scenario, value


def by_hand(kept):
    """Case B with each row of effort multiplied by ``kept(date, area, gear)``."""
    tables = cases.case_b()
    effort = tables["effort"]
    rows = zip(
        effort.dates("date").tolist(), effort.cells("area"), effort.cells("gear"), strict=True
    )
    units = effort.numbers("units") * [kept(*row) for row in rows]
    return run(tables | {"effort": Table.of(**effort.columns | {"units": units})})


SEVEN = [
    lambda day, *_: 0.5,
    lambda day, *_: day.day > 15,
    lambda day, *_: day.day <= 15,
    lambda day, *_: day.day % 2,
    lambda day, *_: day.month == 1,
    lambda day, *_: (day.month, day.day) <= (3, 15),
    lambda day, *_: (2, 1) <= (day.month, day.day) <= (4, 15),
]
OTHERS = [
    (
        scenario(measure("closed_dates", days="12-20..01-10,03-01")),
        lambda d, a, g: g == "plant" or (str(d) > "2021-01-10" and str(d) != "2021-03-01"),
    ),
    (
        scenario(measure("closed_weekdays", weekdays=("monday",), area="up")),
        lambda d, a, g: a != "up" or d.weekday() != 0,
    ),
    (
        scenario(measure("licences", reduction_percent=30, gear="large")),
        lambda d, a, g: 0.7 if g == "large" else 1,
    ),
    (
        scenario(measure("intake_reduction", reduction_percent=80)),
        lambda d, a, g: 0.2 if g == "plant" else 1,
    ),
    (
        scenario(measure("licences"), measure("licences")),
        lambda d, a, g: 1 if g == "plant" else 0.25,
    ),
    (scenario(measure("quota", quota_kg=0)), lambda d, a, g: g == "plant"),
    (scenario(measure("quota", quota_kg=5000)), lambda *_: 1),
]


@pytest.mark.parametrize(
    ("plan", "kept"), [*zip(PAPER_SCENARIOS.scenarios, SEVEN, strict=True), *OTHERS]
)
def test_a_scenario_equals_the_effort_edited_by_hand(plan, kept):
    compared, expected = run(cases.case_b(), scenarios=(plan,)).table("scenarios"), by_hand(kept)
    for name in ("settled_percent", "catch_kg", "intake_kg"):
        assert compared.cells(name)[1] == pytest.approx(value(expected, name), rel=1e-12)


def test_a_quota_is_landed_exactly_and_closes_the_season_that_day():
    result = run(cases.case_b(), scenarios=(scenario(measure("quota", quota_kg=800)),))
    daily, compared = result.table("daily"), result.table("scenarios")
    reached = daily.cells("date")[np.searchsorted(np.cumsum(daily.cells("catch_kg")), 800)]
    assert compared.cells("catch_kg")[1] == pytest.approx(800, rel=1e-10)
    assert result.table("scenario_seasons").cells("quota_reached") == (None, reached)
    closed_after = by_hand(lambda day, _, gear: gear == "plant" or str(day) <= reached)
    closed_before = by_hand(lambda day, _, gear: gear == "plant" or str(day) < reached)
    assert (
        value(closed_after, "settled_percent")
        < compared.cells("settled_percent")[1]
        < value(closed_before, "settled_percent")
    )


def test_a_quota_needs_kilograms():
    with pytest.raises(InputError, match="kilograms"):
        run({}, cases.SIMPLE_VILAINE, scenarios=(scenario(measure("quota")),))


def test_a_measure_acts_from_its_start_year():
    plans = (scenario(measure("licences", 2002)), scenario(measure("licences", 2030)))
    result = run(
        cases.random_estuary(1, 1, n_seasons=3, n_days=40),
        {"past_measures": "what_if"},
        scenarios=plans,
    )
    now, begun, later = np.reshape(
        result.table("scenario_seasons").cells("settled_percent"), (3, 3)
    )
    assert (begun > now).tolist() == [False, True, True]
    assert later.tolist() == now.tolist()
    assert "starts after the last season" in cases.said(result)


def test_the_interval_stands_beside_the_survival_that_it_is_for():
    result = run(cases.case_b(), {"theta_percent": 10}, scenarios=PAPER_SCENARIOS.scenarios[:1])
    assert [column.name for column in result.table("scenarios").columns[1:5]] == [
        "settled_percent",
        "settled_percent_low",
        "settled_percent_high",
        "settled_pristine_percent",
    ]


def test_every_scenario_is_drawn_against_its_catch():
    result = run(cases.case_b(), scenarios=PAPER_SCENARIOS.scenarios)
    chart = next(
        figure
        for figure in result.figures
        if str(figure.title) == "Estuary survival and catch under each plan"
    )
    compared = result.table("scenarios")
    assert [series.x[0] for series in chart.series] == pytest.approx(compared.cells("catch_kg"))
    assert [series.y[0] for series in chart.series] == pytest.approx(
        compared.cells("settled_percent")
    )


def test_the_cards_account_for_every_glass_eel():
    result = run(cases.case_b())
    survival, caught = map(result.indicator, ("settled_percent", "exploitation_percent"))
    left, untouched, arrived = (
        result.indicator(name).value
        for name in ("escapement_kg", "untouched_escapement_kg", "recruitment_kg")
    )
    assert 100 * left / untouched == pytest.approx(survival.value)
    seasons = next(table for table in result.tables if table.name == "seasons")
    dead_kg = sum(seasons.cells("died_kg") + seasons.cells("intake_kg"))
    others = 100 * dead_kg / sum(seasons.cells("recruitment_kg"))
    assert caught.value + others + 100 * left / arrived == pytest.approx(100)
