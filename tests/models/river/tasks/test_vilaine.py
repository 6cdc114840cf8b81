"""The Vilaine's surveys (Eaux & Vilaine), imported as they are."""

import csv

import numpy as np
import pytest

from eeldesk.models.river.inputs.rules import catches
from eeldesk.models.river.model.removal import carle_strub
from tests.models.river.cases import imported, run, value, vilaine


@pytest.fixture(scope="module")
def tables(shared):
    return vilaine(shared("data/vilaine"))


def test_all_the_agencys_removal_estimates(tables, shared):
    with shared("data/vilaine/expected_removal_estimates.csv").open() as file:
        expected = {row["operation"]: float(row["carle_strub_n"]) for row in csv.DictReader(file)}
    operations = tables["operations"]
    found = carle_strub(catches(operations)[:, :2])
    assert (len(expected), len(tables["eels"])) == (388, 15125)
    assert dict(zip(operations.texts("operation"), found, strict=True)) == expected


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        (2000, (22_877_779, 121_470, 174_431, 65_415)),
        (2019, (11_143_099, 37_870, 41_626, 20_049)),
        (None, (14_278_249, 26_602, 37_221, 12_738)),
    ],
)
def test_stock_and_production(tables, year, expected):
    result = run(tables, year=year)
    names = ("stock_eels", "production_females", "production_males", "production_kg")
    assert [value(result, name) for name in names] == pytest.approx(expected, rel=0.005)
    assert year or value(result, "efficiency") == pytest.approx(0.5385, abs=5e-5)


def test_the_eels_own_rows_give_the_same_production(tables):
    columns = {k: v for k, v in tables["operations"].columns.items() if not k.startswith("pass")}
    counted = run(tables | {"operations": tables["operations"].replace(columns=columns)})
    assert value(counted, "production_kg") == pytest.approx(12_738, rel=0.02)


def test_the_sonar_and_the_tags(tables, shared):
    path = shared("data/vilaine/silver_eel_escapement.csv")
    counts = imported(path, "counts", **{"column:number": ("number_revised_2023",)})
    tags = imported(shared("data/vilaine/tagged_eels.csv"), "recaptures")
    result = run(tables | {"counts": counts})
    assert np.mean(result.table("counts").cells("counted")) == pytest.approx(158_000, rel=0.005)
    assert any(n.parameter == "scale_to_counts" and n.level == "warning" for n in result.notices)
    slow = run(tables, female_growth_cm_year=2.08)
    assert 2.2 < value(result, "production_kg") / value(slow, "production_kg") < 2.8
    assert 1.8 < value(run(tables | {"recaptures": tags}), "female_growth_cm_year") < 2.4
