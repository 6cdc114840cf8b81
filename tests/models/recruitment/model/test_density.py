import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.model.draws import normal_noise
from eeldesk.models.recruitment.model.layout import Evaluator
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.model.priors import step_variance
from eeldesk.models.recruitment.model.terms.data import BETA, LOG_LOCAL_SD
from tests.models.recruitment import twin
from tests.models.recruitment.simulate import ZONE_OF, filtered, simulate

FLAGS = ("drifting_shares", "local_effects", "allocation_noise")
OPTIONS = [
    dict(zip(FLAGS, flags, strict=True)) | more
    for flags in itertools.product((False, True), (False, True), (None, False, True))
    for more in ({"priors": "paper"}, {"priors": "automatic", "beta": 0.8, "local_sd": 0.4})
]
ALL_DEFAULTS = {"drifting_shares": False, "local_effects": True, "allocation_noise": None}


def named(options):
    return "-".join(
        str(name if value is True else value)
        for name, value in options.items()
        if value is not False
    )


def differences(function, position, step=1e-5):
    steps = np.eye(len(position)) * step
    return np.array([(function(position + h) - function(position - h)) / (2 * step) for h in steps])


def assert_gradient(model, position):
    evaluate = Evaluator(model)
    expected = differences(evaluate, position)
    evaluate(position)
    np.testing.assert_allclose(evaluate.gradient, expected, rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("options", [*OPTIONS, ALL_DEFAULTS], ids=named)
@pytest.mark.parametrize("first_t", [800, 150, 1e5], ids=["inside", "on a bound", "beyond"])
def test_the_gradient_matches_finite_differences(options, first_t):
    model = Model.of(simulate(1, years=8, first_t=first_t).inputs(**options))
    assert_gradient(model, np.random.default_rng(2).normal(0, 0.7, model.size))


@pytest.mark.parametrize("options", OPTIONS[-6:], ids=named)
@pytest.mark.parametrize("first_t", [0.5, 20])
def test_the_gradient_holds_for_few_tonnes_and_a_zone_left_with_no_scale(options, first_t):
    model = Model.of(simulate(1, years=8, first_t=first_t).inputs(**options))
    model = Model(without_census(model.study), model.priors)
    assert_gradient(model, np.random.default_rng(2).normal(0, 0.7, model.size))


def without_census(study):
    return study.without(next(survey for survey in study.surveys if survey.name == "census"))


@pytest.mark.parametrize("options", OPTIONS[-6:], ids=named)
def test_the_gradient_holds_for_one_zone_that_is_one_catchment(options):
    data = simulate(1, years=8)
    data.tables["catchments"] = filtered(
        data.tables["catchments"], lambda r: r["catchment"] == "Aa"
    )
    data.tables["series"] = filtered(data.tables["series"], lambda r: r["catchment"] == "Aa")
    model = Model.of(data.inputs(**options))
    assert_gradient(model, np.random.default_rng(2).normal(0, 0.7, model.size))


def parameters(model, position):
    """The paper's parameters at a position, by name and as one vector."""
    found, study = Posterior.at(model, position[None], lambda: None), model.study
    draws, names, zones = found.draws, study.catchments.names, study.catchments.zones
    tonnes, error_sd = {}, {}
    for number, survey in enumerate(study.surveys if draws.unit_t else ()):
        places = {zones[survey.zone]: draws.log_zone(survey.zone)}
        if survey.catchment is not None:
            places[names[survey.catchment]] = draws.log_catchment(
                study.catchments, survey.catchment
            )
        for place, log_t in places.items():
            tonnes |= {(place, t): np.exp(log_t[0, t]) for t in survey.years - study.years[0]}
        if not survey.known_sd:
            error_sd[survey.name] = found.error_sd[0, number]
    log_factor = dict(zip((s.name for s in study.surveys), found.log_factor[0], strict=True))
    by_name = {
        "log_total": draws.log_total[0],
        "shares": np.exp(draws.log_share[0]),
        "beta": draws.beta[0],
        "concentration": found.concentration[0],
        "local_sd": draws.local_sd[0],
        "log_local": dict(
            zip((names[c] for c in draws.monitored), draws.log_local[0], strict=True)
        ),
        "log_factor": log_factor,
        "tonnes": tonnes,
        "error_sd": error_sd,
    }
    ratios = draws.log_share[0, :, :-1] - draws.log_share[0, :, -1:]
    vector = [
        [draws.beta[0], found.concentration[0], draws.local_sd[0]],
        draws.log_total[0],
        ratios.ravel(),
        [log_factor[s.name] for s in study.surveys if s.kind != "absolute"],
        draws.log_local[0, model.data.sites["slot"] >= 0],
        np.log([*tonnes.values(), *error_sd.values()]),
    ]
    return by_name, np.concatenate(vector)


@pytest.mark.parametrize(
    ("options", "first_t", "unscaled"),
    [(each, 15_000, False) for each in OPTIONS[::2] + OPTIONS[-5::2]]
    + [(ALL_DEFAULTS, 15_000, False)]
    + [(each, 5, True) for each in OPTIONS[1:6:2]],
    ids=lambda value: named(value) if isinstance(value, dict) else None,
)
def test_the_density_is_the_papers_posterior_with_the_jacobian_of_its_coordinates(
    options, first_t, unscaled
):
    data = simulate(3, years=6, first_t=first_t)
    model, rng = Model.of(data.inputs(**options)), np.random.default_rng(4)
    if unscaled:
        model = Model(without_census(model.study), model.priors)
        data.tables["series"] = filtered(data.tables["series"], lambda r: r["series"] != "census")
    inputs = data.inputs(**options)
    idle = [BETA] * ("beta" in options)
    idle += [LOG_LOCAL_SD] * ("local_sd" in options or not options["local_effects"])
    free, gaps = np.delete(np.arange(model.size), idle), []
    for _ in range(3):
        position = rng.normal(0, 0.6, model.size)
        position[idle] = 0
        jacobian = differences(lambda x: parameters(model, x)[1], position)[np.ix_(free, free)]
        expected = twin.log_posterior(
            inputs, parameters(model, position)[0], model.priors.drift_variance
        )
        gaps.append(Evaluator(model)(position) - expected - np.linalg.slogdet(jacobian)[1])
    assert np.ptp(gaps) < 1e-4


@given(seed=st.integers(0, 10**6), spread=st.floats(0.1, 4), options=st.sampled_from(OPTIONS))
def test_every_position_keeps_to_the_bounds_and_shares_out_every_glass_eel(seed, spread, options):
    model = Model.of(
        simulate(seed, years=6).inputs(
            **options | {"allocation_noise": None if seed % 2 else False}
        )
    )
    position = np.random.default_rng(seed).normal(0, spread, (1, model.size))
    found, catchments = Posterior.at(model, position, lambda: None), model.study.catchments
    low, high = model.priors.first_year
    assert low - 1e-9 <= found.draws.log_total[0, 0] <= high + 1e-9
    for survey, factor in zip(model.study.surveys, found.log_factor[0], strict=True):
        if survey.efficiency:
            assert survey.efficiency.low <= np.exp(factor) <= survey.efficiency.high
        elif survey.kind == "relative":
            low, high = model.priors.catchability[survey.name]
            assert low - 1e-9 <= factor <= high + 1e-9
    zones = [found.draws.log_zone(zone) for zone in range(3)]
    np.testing.assert_allclose(special.logsumexp(zones, axis=0), found.draws.log_total, atol=1e-9)
    if not options["local_effects"]:
        parts = [found.draws.log_catchment(catchments, c) for c in range(len(ZONE_OF))]
        np.testing.assert_allclose(
            special.logsumexp(parts, axis=0), found.draws.log_total, atol=1e-7
        )


@pytest.mark.parametrize("expected_t", [0.01, 1, 300])
def test_noise_that_nothing_observes_has_the_quantiles_of_a_normal_kept_positive(expected_t):
    chance, sd = np.array([0.001, 0.2, 0.5, 0.99]), np.sqrt(2 * expected_t * (1 - expected_t / 400))
    found = expected_t * np.exp(normal_noise(2, np.log(expected_t), np.log(400), chance))
    wanted = stats.truncnorm.ppf(chance, -expected_t / sd, np.inf, expected_t, sd)
    np.testing.assert_allclose(found, wanted, rtol=1e-8)
    assert not normal_noise(2, np.log(400), np.log(400), chance).any()


def test_a_position_that_overflows_is_refused_rather_than_scored():
    model = Model.of(simulate(1, years=6).inputs())
    assert Evaluator(model)(np.full(model.size, 1e4)) == -np.inf


def test_the_walk_of_the_shares_has_the_variance_of_the_dirichlet_walk():
    shares = np.array([0.6, 0.3, 0.1])
    drawn = np.log(np.random.default_rng(1).dirichlet(80 * shares, 200_000))
    variance = step_variance(80 * shares)
    expected = np.diag(variance[:-1]) + variance[-1]
    np.testing.assert_allclose(np.cov((drawn[:, :-1] - drawn[:, -1:]).T), expected, rtol=0.02)
