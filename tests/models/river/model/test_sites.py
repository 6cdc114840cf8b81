"""The error of sites and years, and the density of a river that was cut from a map."""

from dataclasses import replace

import numpy as np
import pytest

from eeldesk.core.shapes import Parts, encode
from eeldesk.core.table import Table
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model.distance import fall
from eeldesk.models.river.model.site_errors import SiteErrors, squared_variation
from eeldesk.models.river.model.sites import SiteSample
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from installer.examples import river as example
from tests.benchmarks import river_sites
from tests.models.river import twin
from tests.models.river.cases import EXACT, one_reach_map, run, surveys, value

KG_AN_EEL = twin.silver(50.0)[2] / 1000


@pytest.mark.parametrize("sites", [2, 5])
def test_small_groups_give_the_true_variation(sites):
    rng, group = np.random.default_rng(0), np.repeat(np.arange(4000), sites)
    values = rng.gamma(1 / 1.5, 1, len(group)) * (1 + group)
    assert squared_variation(values, group, 1) == pytest.approx(1.5, rel=0.05)


def test_many_sites_give_a_mean_its_standard_error():
    rng = np.random.default_rng(1)
    values = rng.gamma(2, 1, 300)
    sample = SiteSample(np.zeros(300, int), np.ones(300, bool), np.array([-1, -1]))
    sites, reaches = SiteErrors(sample, values, np.array([1.0, 0])).drawn(1000, rng)
    means = (sample.by_reach(values[:, None] * sites) * reaches)[0]
    assert np.median(means) == pytest.approx(values.mean(), rel=1e-3)
    assert means.std() == pytest.approx(values.std(ddof=1) / np.sqrt(300), rel=0.03)


@pytest.mark.parametrize("case", ["3 reaches of 8 sites", "20 sites, a fifth replaced each year"])
def test_the_intervals_hold_the_true_production_and_trend(case):
    below, above, off, width, trend = river_sites.scores(river_sites.CASES[case], 60, 100)
    assert below + above < 0.12 and trend > 0.85
    assert off < 0.02 and width < 2.5


def test_the_examples_estimate_lies_in_the_middle_of_its_draws():
    percent = StandaloneRiver(KIND.inputs({"b0_kg_ha": 6}, example.tables()), 1).recent.percent
    assert np.median(percent[1:]) == pytest.approx(percent[0, 0], rel=0.1)


def test_a_fall_is_recovered_and_neither_noise_nor_a_rise_is_taken_for_one():
    km = np.linspace(5, 200, 80)
    noise = np.random.default_rng(2).gamma(8, 1 / 8, 80)
    assert fall(km, 0.5 ** (km / 40)).halving_km == pytest.approx(40)
    found = fall(km, noise * 0.5 ** (km / 40))
    assert abs(found.per_km - np.log(2) / 40) < 2 * found.error < 0.3 * found.per_km
    assert fall(km, noise).per_km == fall(km, 2 ** (km / 40)).per_km == 0
    assert fall(km[:5], 0.5 ** km[:5]).per_km == 0


def test_only_the_class_that_falls_is_thinned_upstream():
    site_km, water_km = 10 * np.arange(1, 9), np.array([0, 10, 50, 110])
    visits = [(f"{km}", 2022, {10: 20, 50: 2 ** (8 - km // 10)}) for km in site_km.tolist()]
    sites = StandaloneRiver(KIND.inputs({"efficiency": 1}, surveys(visits)), 1).river.sites
    sites = replace(sites, mapped=one_reach_map(site_km, water_km))
    weights, kg = sites.drawn(10, np.random.default_rng(0))
    eels = sites.surveyed(sites.life, np.ones(1), weights).eels_by_length[:, 0] / 1e4
    long_eels = np.mean([128, 128, 8, 1 / 8])
    assert (eels[10], eels[51]) == pytest.approx((20, long_eels), rel=1e-4)
    assert kg[0] == pytest.approx(1e4 * long_eels * KG_AN_EEL, rel=1e-3)


def shapes(*points):
    return encode(Parts(np.array(points, float), np.array([0, len(points)]), np.zeros(1, int)), 1)


def test_a_lake_takes_a_drawn_share_of_the_density_until_it_has_a_site():
    ring = ((0.4, -0.01), (0.5, -0.01), (0.5, 0.01), (0.4, 0.01), (0.4, -0.01))
    a_map = {
        "network": Table.of(geometry=shapes(*((n / 10, 0) for n in range(11))), width_m=[10]),
        "lakes": Table.of(lake=["Mere"], geometry=shapes(*ring)),
    }
    river = [(str(n), 2022, {50: 10}) for n in range(40)]
    values = EXACT | {"mouth_longitude": 0, "mouth_latitude": 0, "lake_density_range": 3}

    def assessed(visits):
        tables = {k: v for k, v in surveys(visits).items() if k != "reaches"}
        result = run(tables | a_map, **values)
        cells = result.table("reaches").cells
        return result, np.divide(cells("production_kg"), cells("area_ha")) / (1000 * KG_AN_EEL)

    result, density = assessed(river)
    assert density == pytest.approx([1, 0.3], rel=1e-3)
    assert result.indicator("production_kg").high > 2 * value(result, "production_kg")
    assert assessed([*river, ("Mere", 2022, {50: 20})])[1] == pytest.approx([1, 2], rel=1e-3)
