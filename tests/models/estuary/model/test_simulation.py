import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eeldesk.core.table import Table
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.simulator import Simulator
from eeldesk.models.estuary.model import kernel, pigment
from eeldesk.models.estuary.outputs.tables import fate_shares
from tests.models.estuary import cases, twin
from tests.models.estuary.cases import DAYS, run, value

SEEDS = st.integers(0, 10**6)
BIOLOGY = st.fixed_dictionaries(
    {
        "natural_mortality": st.floats(0, 0.1),
        "speed_km_day": st.floats(0, 30),
        "settlement_mean": st.floats(1.5, 14),
        "settlement_variance": st.floats(0.05, 0.6),
    }
)


@pytest.mark.parametrize(
    ("temperature_c", "salinity", "expected"),
    [(8, 10, 0.04236), (12, 10, 0.10499), (10, 0, 0.10510), (15, 25, 0.08821)],
)
def test_pigmentation_time_has_the_reference_values(temperature_c, salinity, expected):
    found = pigment.daily_pigmentation(
        cases.inputs({}).values, np.array([temperature_c]), np.array([salinity])
    )
    assert found[0] == pytest.approx(expected, abs=5e-6)


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        (cases.case_a, (2849.38, 0, 2402.05, 748.56, 4869.15, 49.33)),
        (cases.case_b, (1895.79, 74.98, 3003.55, 1025.68, 4713.13, 63.73)),
    ],
)
def test_reference_cases(tables, expected):
    result = run(tables())
    names = (
        "catch_kg",
        "intake_kg",
        "settled_kg",
        "died_kg",
        "untouched_escapement_kg",
        "settled_percent",
    )
    assert [result.table("seasons").cells(name)[0] for name in names] == pytest.approx(
        expected, abs=0.006
    )
    shown = [
        value(result, name)
        for name in ("catch_kg", "intake_kg", "escapement_kg", "settled_percent")
    ]
    assert shown == pytest.approx([*expected[:3], expected[5]], abs=0.006)
    assert value(result, "exploitation_percent") == pytest.approx(expected[0] / 60, abs=1e-3)


@settings(max_examples=12)
@given(SEEDS, st.integers(1, 5), BIOLOGY)
def test_kernel_agrees_with_its_twin(seed, n_areas, values):
    estuary = prepare(cases.inputs(cases.random_estuary(seed, n_areas, n_days=70), values))
    days, plain = Simulator.of(estuary).season(0, stages=True), twin.season(estuary)
    kg = estuary.seasons[0].recruits_kg
    for name in ("taken", "settled", "stock", "stages"):
        np.testing.assert_allclose(getattr(days, name), plain[name] / kg, rtol=1e-5, atol=1e-10)


@given(SEEDS, st.integers(1, 7), BIOLOGY, st.sampled_from([np.inf, 0.0, 0.01, 0.2]))
def test_eels_are_conserved(seed, n_areas, values, quota_share):
    estuary = prepare(cases.inputs(cases.random_estuary(seed, n_areas, n_days=90), values))
    simulator = Simulator.of(estuary)
    days = simulator.season(0, quota_share=quota_share, stages=True)
    fates = fate_shares(estuary, days)
    assert sum(fates.values()) == pytest.approx(1, abs=1e-9)
    assert min(days.stages.min(), days.settled.min(), days.taken.min()) >= 0
    assert fates["catch"] <= quota_share + 1e-12
    assert days.escapement <= simulator.untouched_escapement(0)


def test_closed_form_without_settlement():
    tables = cases.case_a() | {
        "effort": cases.effort((DAYS, "bay", "net", 5)),
        "recruitment": Table.of(date=DAYS[:1], value=[1000]),
    }
    result = run(tables, {"settlement_mean": 100.0})
    f, z = 5 * 1.4e5 / 3.5e7, 5 * 1.4e5 / 3.5e7 + 0.01
    assert value(result, "catch_kg") == pytest.approx(
        1000 * f / z * (1 - np.exp(-120 * z)), rel=1e-10
    )
    assert value(result, "escapement_kg") == pytest.approx(1000 * np.exp(-120 * z), rel=1e-10)
    assert value(result, "settled_percent") == pytest.approx(100 * np.exp(-120 * f), rel=1e-10)
    assert "survival may be too high" in cases.said(result)


def test_a_fork_splits_by_discharge_and_its_ends_keep_their_eels():
    tables = cases.case_a() | {
        "areas": cases.areas(("bay", 1e8, 61, 1), ("left", 1e7, None, 0), ("right", 1e7, 5, 0)),
        "links": cases.links(("bay", "left", 300), ("bay", "right", 100)),
        "effort": cases.effort((DAYS, "bay", "net", 0)),
        "recruitment": Table.of(date=DAYS[:1], value=[1]),
    }
    estuary = prepare(cases.inputs(tables, {"settlement_mean": 100.0, "natural_mortality": 0}))
    stay = 0.9**10
    assert Simulator.of(estuary).season(0).stock[9] == pytest.approx(
        [stay, 0.75 * (1 - stay), 0.25 * (1 - stay)]
    )


def test_separate_axes_add_up():
    both = cases.case_a() | {
        "areas": cases.areas(("bay", 3.5e7, 10, 25), ("other", 1e8, 10, 75)),
        "effort": cases.effort((DAYS[:45], "bay", "net", 20), (DAYS[:45], "other", "net", 20)),
    }
    other = cases.case_a() | {"areas": cases.areas(("bay", 1e8, 10, 1))}
    alone = [value(run(tables), "catch_kg") for tables in (cases.case_a(), other)]
    assert value(run(both), "catch_kg") == pytest.approx(0.25 * alone[0] + 0.75 * alone[1])


def test_overall_figures_sum_the_seasons_first():
    tables = cases.random_estuary(3, 2, n_seasons=3, n_days=60)
    theta = np.array([10, 20, 40])
    tables["seasons"] = Table.of(
        **tables["seasons"].columns, recruitment_kg=[100, 900, 50], theta_percent=theta
    )
    result = run(tables)
    seasons = {column.name: np.array(column.cells) for column in result.table("seasons").columns}
    escaped, untouched = (
        seasons["settled_kg"] + seasons["remaining_kg"],
        seasons["untouched_escapement_kg"],
    )
    assert seasons["recruitment_kg"].tolist() == [100, 900, 50]
    assert seasons["settled_pristine_percent"] == pytest.approx(escaped / untouched * theta)
    assert value(result, "settled_percent") == pytest.approx(100 * escaped.sum() / untouched.sum())
    assert value(result, "settled_pristine_percent") == pytest.approx(
        escaped.sum() / (untouched / theta).sum()
    )
    assert sum(result.table("daily").cells("catch_kg")) == pytest.approx(
        value(result, "catch_kg"), abs=1e-3
    )
    assert sum(result.table("areas").cells("taken_by_pump_kg")) == pytest.approx(
        value(result, "intake_kg")
    )


@pytest.mark.parametrize("z", [0, *np.geomspace(1e-12, 1e6, 19), 3, 7, 20, 40, 64, 65])
def test_the_series_for_depletion_matches_the_exponential(z):
    mean, survival = kernel._mean_and_survival(float(z))
    assert mean == pytest.approx(-np.expm1(-z) / z if z else 1, rel=1e-13, abs=0)
    assert survival == pytest.approx(np.exp(-z), abs=1e-13)


@pytest.mark.parametrize("classes", [1, 2, 7])
@pytest.mark.parametrize("gain", [0, 0.03, 0.1, 0.25, 0.58, 0.65, 1])
def test_pigmentation_shifts_every_class_and_the_last_one_keeps_the_rest(classes, gain):
    eels, expected = np.arange(1.0, classes + 1), np.zeros(classes)
    for start, number in enumerate(eels):
        reached = start + gain / kernel.CLASS_WIDTH
        for end, share in ((int(reached), 1 - reached % 1), (int(reached) + 1, reached % 1)):
            expected[min(end, classes - 1)] += number * share
    kernel._pigment(eels, float(gain))
    assert eels == pytest.approx(expected)
