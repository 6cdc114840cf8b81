from dataclasses import replace

import numpy as np
import pytest

from eeldesk.core import threads
from eeldesk.core.fitting import FitChoice
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.core.text import english
from eeldesk.models.checks import perform
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.objective import Objective
from eeldesk.models.demography.kind import KIND
from eeldesk.models.demography.link import Chain
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.demography.cases import (
    TRUTH,
    as_array,
    counts_table,
    expected_survey,
    informative_site,
    inputs,
    said,
    twin_of,
)

COARSE = {"growth_classes": 7}
NET_DAYS = 1000


@pytest.fixture(scope="module")
def expected():
    return expected_survey(informative_site(COARSE), NET_DAYS)


@pytest.fixture(scope="module")
def survey(expected):
    return counts_table(np.random.default_rng(1).poisson(expected[..., 0]), NET_DAYS)


def only(*names):
    return {name: FitChoice(ticked=name in names) for name in TRUTH}


def statuses(result):
    return {estimate.name: estimate.status for estimate in result.estimates}


def observed(**columns):
    """The series read from a survey table, as {label: [(year, first month, value, net-days)]}."""
    return {
        english(each.quantity.label): [
            (period.year, period.first_month, pytest.approx(value), pytest.approx(effort.sum()))
            for period, value, effort in zip(each.periods, each.values, each.effort, strict=True)
        ]
        for each in Objective(inputs(COARSE, survey=Table.of(**columns))).series
    }


def test_all_seven_parameters_are_recovered_from_a_survey_simulated_by_the_twin(survey):
    result = perform(KIND, informative_site(COARSE, survey=survey), "calibrate")
    assert set(statuses(result).values()) == {"fitted"}
    assert result.changes.values == pytest.approx(TRUTH, rel=0.1)
    assert result.unreliable is None


def test_yearly_totals_and_landings_are_predicted_as_the_twin_has_them(expected):
    years = np.arange(1993, 2010)
    totals = expected.reshape(17, 4, 5, 2).sum(axis=(1, 2))
    caught = as_array(twin_of(informative_site(COARSE), TRUTH), "catch0", 204)[..., 1] * 9200
    site = informative_site(
        COARSE | TRUTH,
        survey=Table.of(
            year=years, number=totals[:, 0], biomass_kg=totals[:, 1], net_days=[4 * NET_DAYS] * 17
        ),
        landings=Table.of(
            year=[*years, *np.repeat(years, 12)],
            month=[None] * 17 + [*range(1, 13)] * 17,
            stage=[None] * 17 + ["silver"] * 204,
            landings_kg=[*caught.reshape(17, -1).sum(axis=1), *caught[:, 3:].sum(axis=1)],
        ),
    )
    objective = Objective(site)
    assert objective.unexplained(site.values) == pytest.approx([0] * 4, abs=1e-5)
    wrong = site.with_values(q_yellow=9e-6).values
    predicted, truth = objective.by_series(objective.predicted(wrong))[0], totals[6:, 0]
    by_hand = np.sum((truth - predicted) ** 2) / np.sum((truth - truth.mean()) ** 2)
    assert objective.unexplained(wrong)[0] == pytest.approx(by_hand)


def test_the_real_camargue_totals_hold_what_they_cannot_identify_and_admit_a_poor_fit():
    result = perform(KIND, inputs(COARSE), "calibrate")
    held = {name for name, status in statuses(result).items() if status == "held"}
    assert held >= {"sex_balance_ha", "sex_slope", "gate_threshold", "gate_slope"}
    assert set(result.changes.values) == set(TRUTH) - held
    fit = result.table("fit")
    assert sum(fit.cells("unexplained")) < sum(fit.cells("unexplained_before"))
    assert "say too little about" in said(result)
    assert result.unreliable is not None


def test_ticks_and_bounds_are_obeyed(survey):
    site = informative_site(COARSE | TRUTH | {"q_yellow": 2e-6, "starts": 1}, survey=survey)
    bounded = only("q_yellow") | {"q_yellow": FitChoice(high=3e-6)}
    result = perform(KIND, replace(site, fit=bounded), "calibrate")
    assert statuses(result) == {"q_yellow": "on_bound"}
    assert result.changes.values == pytest.approx({"q_yellow": 3e-6}, rel=1e-3)
    with pytest.raises(InputError, match="Tick at least one"):
        perform(KIND, replace(site, fit=only()), "calibrate")


def test_a_parameter_without_effect_is_held_and_cannot_be_drawn():
    site = replace(inputs(COARSE, gates=None), fit=only("gate_slope"))
    result = perform(KIND, site, "calibrate")
    assert (statuses(result), result.changes) == ({"gate_slope": "held"}, None)
    with pytest.raises(InputError, match="no margin of error can be"):
        perform(KIND, site, "bootstrap")


def test_individual_fish_are_pooled_by_trimester_and_class():
    rows = [
        ("2000-01-10", 250, "male", "yellow", 4),
        ("2000-01-10", 400, "female", "yellow", 4),
        ("2000-03-02", 280, None, None, 2),
        ("2000-05-01", None, None, None, 3),
        *[("2000-10-05", 380, "male", "silver", None)] * 3,
        ("2000-10-05", 500, "female", "yellow", 5),
        ("2000-10-05", 450, None, None, None),
    ]
    names = ("date", "length_mm", "sex", "stage", "net_days")
    columns = dict(zip(names, zip(*rows, strict=True), strict=True))
    series = observed(**columns)

    def trimesters(*values):
        return list(zip([2000] * 3, (0, 3, 9), values, (6, 3, 5), strict=True))

    assert series == {
        "Survey by quarter: Yellow, sex not yet set, number": trimesters(2, 0, 0),
        "Survey by quarter: Yellow females, number": trimesters(1, 0, 1.25),
        "Survey by quarter: Silver males, number": trimesters(0, 0, 3.75),
    }
    assert observed(**columns | {"sex": [None] * 9}) == {
        "Survey by quarter: Yellow eels, number": trimesters(3, 0, 1.25),
        "Survey by quarter: Silver eels, number": trimesters(0, 0, 3.75),
    }
    site = replace(inputs(COARSE, survey=Table.of(**columns)), fit=only("q_yellow"))
    seen, predicted = perform(KIND, site, "calibrate").figures[1].series
    assert (seen.x[15], seen.y[15]) == (387.5, 37.5)
    assert sum(predicted.y) == pytest.approx(100)


def test_sites_add_up_and_a_blank_is_not_a_zero():
    assert observed(
        year=[1995, 2000, 2000, 2001, 2001, 2002],
        site=["a", "a", "b", "a", "b", "a"],
        number=[99, 10, 5, 20, None, 0],
        biomass_kg=[9, 1, 2, 3, 4, None],
        net_days=[9, 10, 20, 30, 40, 50],
    ) == {
        "Survey by year: All eels, number": [
            (2000, 0, 15, 30),
            (2001, 0, 20, 30),
            (2002, 0, 0, 50),
        ],
        "Survey by year: All eels, weight": [(2000, 0, 3, 30), (2001, 0, 7, 70), (2002, 0, 0, 50)],
    }


@pytest.mark.parametrize(
    ("columns", "row", "message"),
    [
        ({"year": [2000, None], "net_days": [1, 1]}, 1, "A year or a date"),
        ({"year": [2000, 2001], "net_days": [None, 1]}, 0, "net-days of this site"),
        (
            {"year": [2000] * 2, "net_days": [1, 2], "class": ["YU", "YF"]},
            1,
            "different number of net-days",
        ),
        ({"year": [2000, 2000], "net_days": [1, 1]}, 1, "same class, site and period"),
        ({"year": [1993, 1994], "net_days": [1, 1]}, None, "too few catches to calibrate on"),
    ],
)
def test_an_unclear_survey_is_refused_at_its_row(columns, row, message):
    with pytest.raises(InputError, match=message) as refusal:
        perform(KIND, inputs(survey=Table.of(number=[5, 6], **columns)), "calibrate")
    assert [(p.table, p.row) for p in refusal.value.problems] == [("survey", row)]


def test_a_resample_keeps_the_classes_of_a_period_together(survey):
    objective = Objective(informative_site(COARSE, survey=survey))
    drawn = objective.resampled(np.random.default_rng(0)).reshape(5, 44)
    assert (drawn == drawn[0]).all()
    assert (drawn[0].sum(), drawn[0].min()) == (44, 0)


@pytest.fixture(scope="module")
def lagoon(survey):
    return Node(
        kind="demography",
        name="Lagoon",
        values=COARSE | TRUTH | {"samples": 12, "starts": 1, "rho": 2e-3},
        tables=dict(informative_site(survey=survey).tables),
        scenarios=camargue.SCENARIOS.scenarios,
        fit=only("rho", "q_yellow"),
    )


def result_of(node, task, monitor=None):
    basin = Node(kind="basin", name="Basin", children=(node,))
    workspace = Workspace(Node(kind="project", name="Project", children=(basin,)))
    return engine.run(workspace, node.id, task, monitor).result(node.id, task)


@pytest.fixture(scope="module")
def drawn(lagoon):
    return result_of(lagoon, "bootstrap")


def test_the_bootstrap_gives_intervals_bands_and_probabilities(drawn):
    for estimate in drawn.estimates:
        draws = drawn.changes.tables["draws"].numbers(estimate.name)[1:]
        low, high = np.percentile(draws, [2.5, 97.5], method="nearest")
        ends = (estimate.low, estimate.median, estimate.high)
        assert ends == pytest.approx((low, np.median(draws), high))
        assert estimate.low < estimate.high
        assert estimate.median == pytest.approx(TRUTH[estimate.name], rel=0.05)
    assert drawn.table("scenarios").cells("probability")[::3] == (1, 99)
    charts = [getattr(figure, "items", [figure])[0] for figure in drawn.figures[:-1]]
    assert all(chart.series[0].low for chart in charts)


def test_applied_draws_carry_into_later_runs_until_a_drawn_parameter_changes(lagoon, drawn):
    applied = lagoon.with_changes(drawn.changes)
    assert applied.standing("rho") == "fitted"
    assert result_of(applied, "run").table("scenarios") == drawn.table("scenarios")
    assert Chain(KIND.inputs(applied.values, applied.tables)).draws == 12
    edited = result_of(applied.with_values({"rho": 3e-3}), "run")
    assert edited.indicator("yield_kg_ha").low is None
    assert "of the calibration are not used" in said(edited)


def test_a_seed_gives_the_same_draws_on_any_number_of_cores(lagoon, drawn, monkeypatch):
    monkeypatch.setattr(threads.os, "cpu_count", lambda: 1)
    assert result_of(lagoon, "bootstrap").changes == drawn.changes
    other = result_of(lagoon.replace(seed=2), "bootstrap")
    assert other.changes.tables["draws"].columns != drawn.changes.tables["draws"].columns


def test_a_bootstrap_stops_when_cancelled(lagoon):
    reported = []

    def listen(fraction, step):
        reported.append(fraction)
        if fraction > 0.05:
            monitor.cancel()

    monitor = Monitor(listen)
    with pytest.raises(Cancelled):
        result_of(lagoon.with_values({"samples": 2000}), "bootstrap", monitor)
    assert max(reported) < 0.06
