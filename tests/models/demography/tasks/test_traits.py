import csv
import math

import numpy as np
import pytest

from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.demography.kind import KIND
from eeldesk.project.document import Node
from tests.models.demography import twin
from tests.models.demography.cases import said

LAKE = {
    "differentiation_age_months": 30,
    "female_max_length_mm": 800,
    "female_growth_rate": 0.15,
    "male_max_length_mm": 430,
    "male_growth_rate": 0.35,
    "growth_sd": 0.12,
    "mass_coefficient": 1e-6,
    "mass_exponent": 3.1,
    "female_silvering_length_mm": 620,
    "female_silvering_spread_mm": 45,
    "male_silvering_length_mm": 380,
    "male_silvering_spread_mm": 20,
}


def lake_fish(count, seed=0):
    """Eels of a slow-growing lake. Those caught in May are never silver."""
    rng, p, rows = np.random.default_rng(seed), dict(KIND.inputs().values) | LAKE, []
    for _ in range(count):
        sex, age = rng.choice(["female", "male"]), int(rng.integers(1, 16))
        length = twin.median_length(p, sex, 12 * age) * math.exp(rng.normal(0, p["growth_sd"]))
        mass = p["mass_coefficient"] * length ** p["mass_exponent"] * math.exp(rng.normal(0, 0.1))
        past = (length - p[f"{sex}_silvering_length_mm"]) / p[f"{sex}_silvering_spread_mm"]
        date = rng.choice(["2020-05-10", "2020-10-10"])
        silver = date == "2020-10-10" and rng.random() < twin.sigmoid(past)
        shown = sex if length > 250 else None
        rows.append((date, length, mass, age, shown, "silver" if silver else "yellow"))
    return Table.from_rows(("date", "length_mm", "weight_g", "age_years", "sex", "stage"), rows)


def fit(values=None, **tables):
    return perform(KIND, KIND.inputs(values, tables), "traits")


def test_mass_growth_and_silvering_are_recovered_and_become_fitted():
    result = fit(fish=lake_fish(4000))
    assert set(result.changes.values) == set(LAKE)
    for e in result.estimates:
        standard_error = math.log(e.high / e.value) / 1.96
        assert abs(math.log(e.value / LAKE[e.name])) < 3 * standard_error < 0.3
    assert sum(e.low < LAKE[e.name] < e.high for e in result.estimates) >= 10
    assert len(result.figures) == 3
    node = Node.new("demography")
    assert node.standing("mass_exponent") == "provisional"
    assert node.with_changes(result.changes).standing("mass_exponent") == "fitted"


def test_silvering_is_the_logistic_regression_of_the_autumn_eels():
    fish = lake_fish(800)
    rows = [r for r in fish.rows() if r["sex"] == "male" and r["date"] == "2020-10-10"]
    x = np.array([[1, row["length_mm"] - 380] for row in rows])
    silver, beta = np.array([row["stage"] == "silver" for row in rows]), np.zeros(2)
    for _ in range(30):
        p = 1 / (1 + np.exp(-x @ beta))
        beta += np.linalg.solve(x.T * p * (1 - p) @ x, x.T @ (silver - p))
    found = fit({"traits": ("silvering",)}, fish=fish).changes.values
    assert found["male_silvering_length_mm"] == pytest.approx(380 - beta[0] / beta[1], rel=1e-3)
    assert found["male_silvering_spread_mm"] == pytest.approx(1 / beta[1], rel=1e-3)


def test_the_somme_silver_eels_give_the_known_regression(shared):
    with shared("data/somme/silver_eel_length_weight.csv").open(encoding="utf-8") as file:
        rows = [(float(row["length_mm"]), float(row["weight_g"])) for row in csv.DictReader(file)]
    result = fit(fish=Table.from_rows(("length_mm", "weight_g"), rows))
    assert result.changes.values["mass_exponent"] == pytest.approx(2.988, abs=5e-4)
    assert math.log(result.changes.values["mass_coefficient"]) == pytest.approx(-13.130, abs=5e-4)
    assert "“Growth” could not be worked out" in said(result)
    assert "the weight of young eels" in said(result)


def test_only_what_is_ticked_is_fitted_and_a_slip_of_the_pen_is_named():
    length = np.linspace(150, 700, 40)
    mass = 1e-6 * length**3.1
    mass[19] *= 10
    result = fit({"traits": ("mass",)}, fish=Table.of(length_mm=length, weight_g=mass))
    assert "Check rows 20." in said(result)
    assert "not fitted" not in said(result)


def test_stages_that_never_overlap_put_the_spread_on_its_bound():
    fish = Table.of(
        length_mm=range(330, 390, 5), sex=["male"] * 12, stage=["yellow"] * 6 + ["silver"] * 6
    )
    middle, spread = fit(fish=fish).estimates
    assert 355 < middle.value < 360
    assert spread.status == "on_bound"


def test_the_index_factor_is_chapmans_estimate_over_the_index():
    result = fit(
        recruitment=Table.of(year=[2004, 2008, 2009], value=[5, 3, 1]),
        marking=Table.of(
            year=[2004, 2008, 2009, 2012],
            marked=[999_999, 499_999, 100, 100],
            caught=[399, 799, 100, 100],
            recaptured=[9, 19, 0, 5],
        ),
    )
    assert result.changes.values == {"recruits_per_index": pytest.approx((40e6 + 20e6) / 8)}
    assert "left out: 2009, 2012" in said(result)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({}, "Fill in the table"),
        ({"fish": Table.of(length_mm=[300, 400], weight_g=[40, 100])}, "at least 10 eels"),
        ({"fish": Table.of(length_mm=range(300, 320), weight_g=[50] * 20)}, "an impossible value"),
        (
            {"marking": Table.of(year=[2000], marked=[10], caught=[5], recaptured=[6])},
            "more eels were recaptured",
        ),
    ],
)
def test_data_that_support_no_fit_are_refused_with_the_reason(tables, message):
    with pytest.raises(InputError, match=message):
        fit(**tables)
