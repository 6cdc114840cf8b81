import numpy as np
import pytest
from scipy.optimize import root
from scipy.special import expit

from eeldesk.core import threads
from eeldesk.core.problems import InputError
from eeldesk.models.estuary.tasks.sensitivity import regress
from tests.models.estuary import cases
from tests.models.estuary.cases import run, value


def test_the_regression_solves_the_quasi_likelihood_equations():
    random = np.random.default_rng(2)
    relative = random.uniform(0.85, 1.15, (400, 3))
    response = expit(-1 + (relative - 1) @ [2, -0.5, 0] + random.normal(0, 0.05, 400))
    design = np.c_[np.ones(400), relative]

    def score(beta):
        mu = expit(design @ beta)
        return design.T @ ((response - mu) * mu * (1 - mu) / (mu**2 * (1 - mu) ** 2))

    beta, found = root(score, [-2, 1, 0, 0]).x, regress(relative, response)
    expected = [100 * (expit(beta.sum() + 0.01 * b) / expit(beta.sum()) - 1) for b in beta[1:]]
    assert found.effects_percent == pytest.approx(expected, abs=1e-6)
    assert (found.p_values < 0.05).tolist() == [True, True, False]


def test_effects_agree_with_a_direct_change_of_one_percent():
    result = run(cases.case_b(), task="sensitivity")
    table = result.table("effects")
    effects = dict(
        zip(map(str, table.cells("parameter")), table.cells("effect_percent"), strict=True)
    )
    central = value(result, "settled_percent")
    for label, name, default in (
        ("Migration speed", "speed_km_day", 6.1),
        ("Pigmentation at which glass eels settle", "settlement_mean", 2.25),
        ("Natural mortality", "natural_mortality", 0.01),
    ):
        direct = 100 * (
            value(run(cases.case_b(), {name: 1.01 * default}), "settled_percent") / central - 1
        )
        assert effects[label] == pytest.approx(direct, abs=0.01)
    assert effects["Volume, up"] == pytest.approx(-effects["Water filtered, small"], abs=0.01)
    assert list(effects.values()) == sorted(effects.values(), key=abs, reverse=True)
    assert sum(result.figures[1].series[0].y) == 500
    assert value(result, "lowest_percent") < central < value(result, "highest_percent")


def test_a_seed_gives_the_same_result_on_any_number_of_cores(monkeypatch):
    def drawn(seed, cores):
        monkeypatch.setattr(threads.os, "cpu_count", lambda: cores)
        return run(cases.case_a(), {"draws": 50}, "sensitivity", seed)

    assert drawn(4, 1) == drawn(4, 3) != drawn(5, 3)


def test_an_estuary_with_no_impact_has_nothing_to_vary():
    with pytest.raises(InputError, match="100%"):
        run({}, cases.SIMPLE_VILAINE | {"licences": 0}, "sensitivity")
