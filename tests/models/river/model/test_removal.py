import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import expit, logit
from scipy.stats import norm

from eeldesk.core.table import Table
from eeldesk.models.river.model import removal
from eeldesk.models.river.model.removal import Efficiency, Passes
from tests.models.river.cases import run, surveys, value


def padded(rows):
    return np.array([[*row, *[np.nan] * (6 - len(row))] for row in rows], float)


def eels(passes):
    return passes.eels(np.array([passes.efficiency]))[:, 0]


def fished(rng, present, mean, spread, passes=2):
    efficiency, left, catches = expit(rng.normal(mean, spread, len(present))), present, []
    for _ in range(passes):
        catches.append(rng.binomial(left, efficiency))
        left = left - catches[-1]
    return np.array(catches, float).T


@pytest.mark.parametrize(
    ("catches", "expected"),
    [
        ((77, 50, 37), 237),
        ((38, 26, 12), 95),
        ((50, 49), 217),
        ((50, 50), 223),
        ((200, 199), 1310),
        ((200, 200), 1325),
        ((100, 75, 240), 3520),
        ((30,), 58),
        ((0, 0), 0),
    ],
)
def test_the_eels_present_under_the_vilaines_efficiency(catches, expected):
    passes = Passes(padded([catches]), 0.6)
    passes.law = Efficiency(0.076, 0.722)
    assert eels(passes)[0] == pytest.approx(expected, abs=0.5, rel=0.002)


@pytest.mark.parametrize("drawn", [0.6, 0.43, 0.85])
def test_few_operations_take_the_assumed_efficiency(drawn):
    def weight(x, power):
        e = expit(x)
        caught = 1 - (1 - e) ** 2
        return norm.pdf(x, logit(drawn), 0.7) * (e / caught) ** 10 * (1 - e) ** 3 * caught**power

    passes = Passes(padded([(7, 3)] * 4 + [(30,), (0, 0)]), 0.6)
    assert passes.law == pytest.approx((logit(0.6), 0.7, None))
    expected = 10 * quad(weight, -9, 9, (0,))[0] / quad(weight, -9, 9, (1,))[0]
    assert passes.eels(np.array([drawn]))[0, 0] == pytest.approx(expected, rel=1e-3)
    assert Passes(padded([(7, 3)] * removal.LEAST_SPLIT), 0.6).is_fitted


def test_a_known_law_is_recovered_and_the_intervals_hold_the_eels_present():
    rng = np.random.default_rng(1)
    present = np.exp(rng.uniform(1.5, 6, 1500)).astype(int)
    passes = Passes(fished(rng, present, 0.3, 0.6), 0.9)
    assert passes.law[:2] == pytest.approx((0.3, 0.6), abs=0.06)
    assert eels(passes).sum() == pytest.approx(present.sum(), rel=0.03)
    low, high = passes.limits()
    assert 0.93 < ((low <= present) & (present <= high)).mean() < 0.985


def test_a_total_of_several_passes_says_nothing_of_the_efficiency():
    tables = surveys([(site, 2022, {50: 10}) for site in "abcdef"])
    columns = {k: v for k, v in tables["operations"].columns.items() if k != "pass2"}
    tables["operations"] = Table.of(**columns, passes=[2] * 6)
    result = run(tables, efficiency=0.6)
    caught = quad(lambda x: norm.pdf(x, logit(0.6), 0.7) * (1 - expit(-x) ** 2), -9, 9)[0]
    assert value(result, "stock_eels") == pytest.approx(1e5 / caught)
    assert set(result.table("operations").cells("carle_strub")) == {None}


def test_the_table_of_operations_shows_carle_and_strub_beside_the_estimate():
    tables = surveys([("a", 2022, {50: 99})])
    tables["operations"] = Table.of(**tables["operations"].columns | {"pass1": [50], "pass2": [49]})
    cells = run(tables, efficiency=0.6).table("operations").cells
    assert cells("carle_strub") == (286,)
    assert 99 < cells("eels_low")[0] < cells("eels")[0] < 286 < cells("eels_high")[0]


@pytest.mark.parametrize(
    ("catches", "least", "most"),
    [
        ([(1, 0), (0, 1), (1, 1), (2, 0), (0, 2)], 0.4, 0.6),
        ([(1, 0), (2, 0), (1, 0), (3, 0), (2, 0)], 0.6, 0.8),
        ([(10, 12), (20, 22), (5, 9), (14, 14), (8, 10)], 0.1, 0.3),
    ],
)
def test_catches_that_cannot_tell_the_efficiency_do_not_send_it_to_a_bound(catches, least, most):
    assert least < Passes(np.array(catches, float), 0.6).efficiency < most
