import numpy as np
import pytest

from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.recruitment.kind import KIND
from tests.models.recruitment.simulate import simulate


def by_case(table, column, zone=None):
    zones = table.cells("zone") if zone else [None] * len(table)
    cells = zip(table.cells("case"), zones, table.cells(column), strict=True)
    return {str(case): cell for case, each, cell in cells if each == zone}


@pytest.fixture(scope="module")
def result():
    return perform(KIND, simulate(5, years=12).inputs(allocation_noise=False), "sensitivity")


def test_the_cases_are_each_scaling_series_and_the_three_betas(result):
    betas = by_case(result.table("sensitivity"), "beta")
    biased = [f"{name} +10%" for name in ("big", "small", "fishery", "ladder", "census")]
    fixed = [
        f"Twice the area, {times} times the glass eels (β = {beta})"
        for times, beta in ((1.4, 0.5), (2, 1), (2.8, 1.5))
    ]
    assert list(betas) == ["As estimated", *biased, *fixed]
    assert [betas[name] for name in fixed] == [0.5, 1, 1.5]
    assert result.unreliable is None


def test_a_zone_scaled_by_one_series_follows_its_bias_and_the_others_do_not(result):
    table = result.table("sensitivity_zones")
    assert by_case(table, "change_percent", "South")["census +10%"] == pytest.approx(10, abs=0.5)
    assert by_case(table, "change_percent", "North")["census +10%"] == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize("percent", [10, 400], ids=["reweighted", "fitted again"])
def test_a_biased_case_is_what_a_run_on_the_altered_data_gives(result, percent):
    data = simulate(5, years=12)
    if percent != 10:
        inputs = data.inputs(allocation_noise=False, bias_percent=percent, max_draws=2000)
        result = perform(KIND, inputs, "sensitivity")
    table = data.tables["observations"]
    factor = np.where(np.array(table.texts("series")) == "small", 1 + percent / 100, 1)
    data.tables["observations"] = Table.of(
        **table.columns | {"value": table.numbers("value") * factor}
    )
    betas = by_case(result.table("sensitivity"), "beta")
    expected = perform(KIND, data.inputs(allocation_noise=False)).indicator("beta").value
    assert betas[f"small +{percent}%"] == pytest.approx(expected, abs=0.005)
    assert betas["As estimated"] - expected > 0.01
