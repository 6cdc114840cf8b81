import warnings

import numpy as np
import pytest
from scipy import signal, stats

from eeldesk.models.recruitment.model.diagnostics import mixing
from eeldesk.models.recruitment.model.quantities import kendall_tau


def autoregressive(correlations, count, seed=1):
    noise = np.random.default_rng(seed).standard_normal((len(correlations), 4, count))
    return np.stack(
        [signal.lfilter([1], [1, -r], n) for r, n in zip(correlations, noise, strict=True)], -1
    )


@pytest.mark.parametrize("count", [50, 1000])
def test_the_figures_are_those_of_arviz(count):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        arviz = pytest.importorskip("arviz")
    draws = autoregressive([-0.5, 0, 0.3, 0.8, 0.97, 0.3, 0.3], count)
    draws[0, :, 5] += 1
    draws[0, :, 6] *= 3
    draws[:, 1::5] = draws[:, ::5]  # A sampler repeats a draw now and then.
    found, dataset = mixing(np.exp(draws)), arviz.convert_to_dataset(np.exp(draws))
    np.testing.assert_allclose(found.rhat, arviz.rhat(dataset).x, rtol=1e-4)
    np.testing.assert_allclose(found.bulk_ess, arviz.ess(dataset, method="bulk").x, rtol=0.01)
    np.testing.assert_allclose(found.tail_ess, arviz.ess(dataset, method="tail").x, rtol=0.01)


def test_the_effective_size_of_an_autoregression_is_its_closed_form():
    correlations = np.array([0, 0.5, 0.8])
    expected = 80_000 * (1 - correlations) / (1 + correlations)
    np.testing.assert_allclose(
        mixing(autoregressive(correlations, 20_000)).bulk_ess, expected, rtol=0.08
    )


def test_chains_that_never_moved_fail():
    found = mixing(np.broadcast_to(np.arange(4.0)[:, None, None], (4, 500, 1)))
    assert found.rhat[0] > 1.5
    assert found.tail_ess[0] < 50


def test_kendalls_tau_counts_ties_as_scipy_does():
    first, second = np.random.default_rng(1).integers(0, 6, (2, 40)).astype(float)
    assert kendall_tau(first, first + second) == pytest.approx(
        stats.kendalltau(first, first + second)[0]
    )
