import numpy as np
import pytest
from scipy import stats

from eeldesk.models.basin.model.trend import mann_kendall


@pytest.mark.parametrize("seed", range(5))
def test_it_is_kendalls_test_against_time_with_a_continuity_correction(seed):
    values = np.round(np.random.default_rng(seed).normal(10, 2, 20) + 0.15 * np.arange(20))
    score, p_value = mann_kendall(values)
    tau, uncorrected = stats.kendalltau(np.arange(20), values, method="asymptotic")
    z = stats.norm.isf(uncorrected / 2) * (abs(score) - 1) / abs(score)
    assert np.sign(score) == np.sign(tau) and p_value == pytest.approx(2 * stats.norm.sf(z))


def test_rounding_is_no_trend():
    assert mann_kendall(100 + 1e-9 * np.arange(30)) == mann_kendall(np.zeros(9)) == (0, 1)
