import numpy as np
import pytest

from eeldesk.core import calibration
from eeldesk.core.calibration import Search, Unknown, identify
from eeldesk.core.fitting import Fittable
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import english

X = np.linspace(0, 1, 40)


def unknown(name, value=1.0, low=0.01, high=100.0, minimum=None, **scale):
    item = Fittable(name=name, label=name, value=value, low=low, high=high, minimum=minimum)
    return Unknown(item, **scale)


def fitted(model, observed, *unknowns, starts=1):
    present = {each.item.name: each.item.value or 1.0 for each in unknowns}
    size = np.linalg.norm(observed)
    search = Search(lambda free: (model(**present | free) - observed) / size, unknowns, Monitor())
    return identify(search, present, starts, 1, Monitor())


def statuses(found):
    return [estimate.status for estimate in found.estimates]


def line(a, b):
    return a + b * X


@pytest.mark.parametrize("seed", range(5))
def test_a_line_is_that_of_the_normal_equations(seed):
    y = line(2, 5) + np.random.default_rng(seed).normal(0, 0.2, len(X))
    found = fitted(line, y, unknown("a"), unknown("b", logarithmic=False, vague=1))
    b = np.cov(X, y)[0, 1] / X.var(ddof=1)
    assert found.fit.values == pytest.approx({"a": y.mean() - b * X.mean(), "b": b}, rel=1e-3)
    assert found.fit.slopes[:, 1] == pytest.approx(X / np.linalg.norm(y), abs=1e-6)
    assert (statuses(found), list(found.notices())) == (["fitted"] * 2, [])
    assert found.unreliable(99) is None
    assert "a flat line" in english(found.unreliable(100))


def test_weights_give_the_weighted_mean():
    y, weights = np.array([1.0, 2, 9]), np.array([3.0, 1, 0])
    search = Search(lambda free: free["a"] - y, [unknown("a")], Monitor())
    assert search.descend(np.array([0.8]), weights).values["a"] == pytest.approx(1.25, rel=1e-3)


def test_a_bound_gives_the_constrained_fit_and_makes_it_unreliable():
    y = line(2, 5)
    found = fitted(line, y, unknown("a"), unknown("b", high=4))
    assert found.fit.values == {"a": pytest.approx((y - 4 * X).mean(), rel=1e-3), "b": 4}
    assert statuses(found) == ["fitted", "on_bound"]
    assert "“b” stopped at the edge" in english(found.unreliable(0))


def test_a_value_that_may_be_nil_is_reliable_at_nil():
    slope = unknown("b", low=0, minimum=0, logarithmic=False, vague=1)
    found = fitted(line, line(2, -0.1), unknown("a"), slope)
    assert (found.fit.values["b"], statuses(found)) == (0, ["fitted", "on_bound"])
    assert found.unreliable(0) is None


def test_a_search_leaves_the_bound_on_which_it_starts():
    found = fitted(lambda a: a * X, 7 * X, unknown("a", value=0.01))
    assert found.fit.values["a"] == pytest.approx(7, rel=1e-4)


@pytest.mark.parametrize("x", [X, np.ones(1)])
def test_a_product_does_not_give_its_factors(x):
    found = fitted(lambda a, b: a * b * x, 6 * x, unknown("a"), unknown("b"))
    assert np.prod(list(found.fit.values.values())) == pytest.approx(6, rel=1e-3)
    assert statuses(found) == ["not_separable"] * 2
    assert "as well" in english(found.unreliable(0))


@pytest.mark.parametrize("effect", [0, 1e-5])
def test_a_value_of_little_effect_is_held_even_outside_its_bounds(effect):
    found = fitted(lambda a, b: a + effect * b * X, line(2, 0), unknown("a"), unknown("b", 200))
    assert [(each.status, each.value) for each in found.estimates][1] == ("held", 200)
    assert found.fit.values == pytest.approx({"a": 2 - effect * 100}, rel=1e-4)
    assert "too little about: “b”" in english(next(found.notices()).text)
    assert found.unreliable(0) is None


def test_a_plateau_rules_out_the_present_value_without_giving_another():
    found = fitted(lambda a: -np.expm1(-a * (1 + X)), np.ones(len(X)), unknown("a"))
    assert statuses(found) == ["not_separable"]


def test_further_starts_find_the_deeper_dip():
    def wave(a):
        return np.sin(a * X)

    frequency = unknown("a", low=1, high=40, logarithmic=False, vague=1)
    assert fitted(wave, wave(30), frequency).fit.cost > 0.5
    assert fitted(wave, wave(30), frequency, starts=4).fit.values == pytest.approx({"a": 30})


def test_an_unfinished_search_is_unreliable(monkeypatch):
    monkeypatch.setattr(calibration, "_MOST_STEPS", 2)
    found = fitted(line, line(2, 5), unknown("a"), unknown("b"))
    assert "before it had finished" in english(found.unreliable(0))


def test_a_value_with_a_second_dip_as_deep_is_not_trusted():
    def dome(a, b):  # a = 4 and a = 0.079 give the same line.
        return np.log(a) - a + b * X

    y = dome(4, 5) + np.random.default_rng(0).normal(0, 0.1, len(X))
    found = fitted(dome, y, unknown("a", 0.5, high=10), unknown("b"), starts=8)
    assert statuses(found) == ["not_separable", "fitted"]
    assert found.unreliable(1)
    bounded = fitted(dome, y, unknown("a", 2, low=1, high=10), unknown("b"), starts=8)
    assert bounded.fit.values["a"] == pytest.approx(4, rel=0.05)
    assert bounded.unreliable(1) is None
