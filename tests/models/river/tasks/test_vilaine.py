"""The Vilaine's surveys (Eaux & Vilaine), imported as they are."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from eeldesk.core.table import Table
from eeldesk.models.river.inputs.river import read
from eeldesk.models.river.inputs.rules import catches
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model.removal import carle_strub
from tests.models.river.cases import imported, in_a_basin, one_reach_map, run, value, vilaine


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
        (2000, (24_842_000, 137_900, 194_150, 74_490)),
        (2019, (12_488_000, 44_580, 47_490, 23_630)),
        (None, (15_454_000, 30_540, 42_670, 14_600)),
    ],
)
def test_stock_and_production(tables, year, expected):
    result = run(tables, year=year)
    names = ("stock_eels", "production_females", "production_males", "production_kg")
    assert [value(result, name) for name in names] == pytest.approx(expected, rel=0.005)


def test_the_law_of_the_efficiency(tables):
    law = read(KIND.inputs({}, tables)).sites.removal.law
    assert (law.mean, law.spread) == pytest.approx((0.076, 0.722), abs=5e-4)


def test_only_the_smallest_eels_thin_out_with_distance(tables, shared):
    with shared("data/vilaine/electrofishing_operations.csv").open() as file:
        km = {row["site"]: float(row["distance_to_sea_km"]) for row in csv.DictReader(file)}
    river = read(KIND.inputs({}, tables))
    mapped = one_reach_map(site_km=[km[name] for name in river.site_names], water_km=[80])
    small, young, long = replace(river.sites, mapped=mapped).falls
    assert small.halving_km == pytest.approx(38.5, rel=0.01)
    ratios = [each.deviance_ratio for each in (small, young, long)]
    assert ratios == pytest.approx([0.61, 1.04, 1.08], abs=0.01)
    assert young.per_km == long.per_km == 0


def test_the_eels_own_rows_give_the_same_production(tables):
    columns = {k: v for k, v in tables["operations"].columns.items() if not k.startswith("pass")}
    counted = run(tables | {"operations": tables["operations"].replace(columns=columns)})
    assert value(counted, "production_kg") == pytest.approx(14_600, rel=0.02)


def test_the_sonar_and_the_tags(tables, shared):
    path = shared("data/vilaine/silver_eel_escapement.csv")
    counts = imported(path, "counts", **{"column:number": ("number_revised_2023",)})
    tags = imported(shared("data/vilaine/tagged_eels.csv"), "recaptures")
    result = run(tables | {"counts": counts})
    assert np.mean(result.table("counts").cells("counted")) == pytest.approx(158_000, rel=0.005)
    surveys, counts_alone, both = result.table("sources").cells("production_eels")
    assert surveys < (surveys + counts_alone) / 2 < both < counts_alone
    slow = run(tables, female_growth_cm_year=2.08)
    assert 2.2 < value(run(tables), "production_kg") / value(slow, "production_kg") < 2.8
    assert 1.8 < value(run(tables | {"recaptures": tags}), "female_growth_cm_year") < 2.4


def test_behind_its_glass_eel_fishery_it_gives_each_years_indicators_and_a_verdict(tables, shared):
    with shared("data/vilaine/glass_eels.csv").open() as file:
        left = {
            int(row["year"]): 1 - float(row["fishery_catch_kg"]) / float(recruits)
            for row in csv.DictReader(file)
            if (recruits := row["estuary_recruitment_kg"])
        }
    series = Table.of(year=list(left), settled_percent=[100 * x for x in left.values()])
    basin = in_a_basin(tables, basin_tables={"series": series}, b0_kg_ha=30.0)[0]
    assert basin.verdict.state == "not_met"
    assert value(basin, "bcurrent_kg") == pytest.approx(14_600, rel=0.005)
    biomass, mortality = basin.table("biomass"), basin.table("mortality")
    assert biomass.cells("year") == mortality.cells("year") == tuple(range(1998, 2024))
    assert (np.array(biomass.cells("bbest_kg")) > biomass.cells("bcurrent_kg")).all()
    expected = [-np.log(left[year]) for year in range(1998, 2022)]
    assert mortality.cells("sum_a")[:-2] == pytest.approx(expected)
    assert not any("silver eels of 2021" in str(notice.text) for notice in basin.notices)
