from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk.models.lengths.kind import KIND
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.model.fit import Bounds, Observed, cost_surface, fit
from tests.models.lengths.twin import Twin

EDGES = np.arange(92)
SHARES = np.linspace(0.01, 0.99, 99)
MORTALITIES = np.r_[np.arange(0, 0.25, 0.001), np.arange(0.25, 1.001, 0.01)]
TWIN = Twin()


def biology(**values):
    return Biology.of(KIND.inputs(values).values)


@pytest.fixture(scope="module")
def exhaustive():
    """The twin's cost of some counts at every point of a fine grid."""
    curves = {
        stage: np.array(
            [[np.cumsum(TWIN.proportions(a, h, stage)) for h in MORTALITIES] for a in SHARES]
        )
        for stage in ("yellow", "silver")
    }
    return lambda counts, stage="yellow": (
        (curves[stage] - np.cumsum(counts) / counts.sum()) ** 2
    ).sum(-1)


@pytest.mark.parametrize(
    ("h", "growth", "expected"),
    [
        (0.0246, 6.7, (47.66, 47.49, 62.43, 59.14, 61.43)),
        (0.1013, 5.2, (6.80, 6.66, 18.92, 52.79, 61.13)),
        (0.0221, 4.7, (51.75, 51.58, 65.85, 58.95, 60.98)),
    ],
)
def test_independent_values_for_the_papers_data_sets(h, growth, expected):
    model = biology(female_growth_cm_year=growth)
    found = (
        100 * model.spy(0.99, h),
        *(100 * model.spy_by_sex(h)),
        model.mean_silver_cm(h)[0],
        model.mean_silver_cm(0)[0],
    )
    assert found == pytest.approx(expected, abs=0.006)


@given(st.floats(0.01, 0.99), st.floats(0, 0.5), st.floats(2, 12), st.floats(-0.2, 0.2))
def test_spy_equals_the_twin(share, h, growth, trend):
    model = biology(female_growth_cm_year=growth, recruitment_trend=trend)
    assert 100 * model.spy(share, h) == pytest.approx(Twin(growth, trend).spy(share, h), rel=1e-8)


@given(st.floats(0.01, 0.99), st.floats(0.01, 1))
def test_the_tolerable_mortality_gives_the_target(share, target):
    h = biology().tolerable_mortality(share, target)
    assert TWIN.spy(share, h) == pytest.approx(100 * target, rel=1e-6)


def random_counts(rng, stage="yellow"):
    """From the model, from a mixture of two, or from something else altogether."""
    eels = int(rng.choice([5, 30, 200, 2000]))
    parts = [
        TWIN.counts(rng.uniform(0.01, 0.99), rng.exponential(0.05), eels, rng, stage)
        for _ in range(2)
    ]
    hump = np.bincount(
        np.clip(rng.normal(rng.uniform(0, 40), 8, eels), 0, 90).astype(int), None, 91
    )
    return [parts[0], parts[0] + parts[1], hump][rng.integers(3)].astype(float)


def test_no_point_of_an_exhaustive_grid_beats_the_fit(exhaustive):
    rng = np.random.default_rng(1)
    samples = np.array([random_counts(rng) for _ in range(120)])
    fitted = fit(biology(), [Observed(samples, EDGES)], Bounds())
    for counts, share, h, cost in zip(samples, *fitted, strict=True):
        assert cost == pytest.approx(TWIN.cost(share, h, counts), abs=1e-10)
        assert cost <= exhaustive(counts).min() + 1e-9


def test_nor_when_silver_eels_are_added(exhaustive):
    rng = np.random.default_rng(2)
    for _ in range(30):
        yellow, silver = random_counts(rng), random_counts(rng, "silver")
        stages = [Observed(yellow[None], EDGES), Observed(silver[None], EDGES, silver=True)]
        grid = exhaustive(yellow) + silver.sum() / yellow.sum() * exhaustive(silver, "silver")
        assert fit(biology(), stages, Bounds()).cost[0] <= grid.min() * (1 + 1e-7)
    np.testing.assert_allclose(cost_surface(biology(), stages, SHARES, MORTALITIES), grid, 1e-7)


@given(st.floats(0.05, 0.95), st.floats(0.002, 0.2))
def test_known_parameters_are_recovered_from_exact_proportions(share, h):
    fitted = fit(biology(), [Observed(TWIN.proportions(share, h)[None], EDGES)], Bounds())
    assert fitted.female_share[0] == pytest.approx(share, abs=1e-3)
    assert fitted.mortality_per_cm[0] == pytest.approx(h, abs=1e-5)


def test_bounds_are_reached_exactly_and_equal_ends_hold_a_value():
    stages = [Observed(TWIN.proportions(0.6, 0.05)[None], EDGES)]
    assert fit(biology(), stages, Bounds((0.01, 0.99), (0, 0.02))).mortality_per_cm[0] == 0.02
    held = fit(biology(), stages, Bounds((0.3, 0.3), (0.07, 0.07)))
    assert np.ravel(held) == pytest.approx([0.3, 0.07, TWIN.cost(0.3, 0.07, stages[0].counts[0])])


@pytest.mark.parametrize("with_silver", [False, True])
def test_draws_of_the_trend_and_natural_mortality_fit_as_they_would_one_by_one(with_silver):
    rng, twin, edges = np.random.default_rng(4), Twin(), np.arange(92)
    biology = Biology.of(KIND.inputs().values)
    trends, natural = rng.normal(-0.065, 0.1, 12), 0.138 * np.exp(rng.normal(0, 0.4, 12))
    stages = [
        Observed(rng.multinomial(400, twin.proportions(0.6, 0.02, stage), 12) * 1.0, edges, silver)
        for stage, silver in (("yellow", False), ("silver", True))[: 1 + with_silver]
    ]
    drawn = biology.drawn(trends, natural)
    together = fit(drawn, stages, Bounds())
    assert 0 < (together.mortality_per_cm == 0).sum() < 12
    for n in range(12):
        own = replace(biology, trend=trends[n], natural_mortality=natural[n])
        alone = fit(own, [replace(s, counts=s.counts[n : n + 1]) for s in stages], Bounds())
        assert np.array(together)[:, n] == pytest.approx(np.ravel(alone), abs=2e-4)
        assert drawn.spy(*together[:2])[n] == pytest.approx(own.spy(*alone[:2])[0], abs=1e-3)


def test_by_mass_the_papers_fifth_data_set_leaves_fewer():
    biology = Biology.of(KIND.inputs().values)
    assert 100 * biology.spy(0.99, 0.1013, by_mass=True) == pytest.approx(4.3, abs=0.05)
