import numpy as np
import pytest

from eeldesk.core.habitat.uncertainty import END, Sampler


def test_95_percent_of_the_draws_lie_within_the_range():
    sampler = Sampler(200)
    area, trend = sampler.factor("a", "", 30, 1.5), sampler.margin("t", "", -0.1, 0.07)
    for drawn, central, low, high in ((area, 30, 20, 45), (trend, -0.1, -0.17, -0.03)):
        first, *values = drawn.at(sampler.rows)
        assert first == central
        assert [(np.array(values) < end).sum() for end in (low, central, high)] == [5, 100, 195]
        assert drawn.at(sampler.moved([drawn], [-END, END])) == pytest.approx([low, high])


def test_inputs_of_one_name_err_together_and_others_apart():
    sampler = Sampler(500)
    one, two, other = (
        np.log(sampler.factor(name, "", value, 2).at(sampler.rows))
        for name, value in (("area", 1), ("area", 7), ("b0", 1))
    )
    assert np.corrcoef(one, two)[0, 1] == pytest.approx(1)
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.15


def test_a_moved_row_leaves_the_other_inputs_central():
    sampler = Sampler(100)
    summary = np.r_[50.5, np.random.default_rng(0).permutation(100) + 1.0]
    area, fit = sampler.factor("area", "", 3, 2), sampler.sample("fit", "", summary)
    rows = np.r_[sampler.moved([fit], [-END, END]), sampler.moved([area], [END])]
    assert area.at(rows) == pytest.approx([3, 3, 6])
    assert summary[fit.draw(rows)].tolist() == fit.at(rows).tolist() == [3, 98, 50.5]
    assert sorted(fit.draw(sampler.rows)) == list(range(101))
    assert (fit.at(sampler.rows) == summary[fit.draw(sampler.rows)]).all()


def test_an_exact_input_is_not_listed():
    sampler = Sampler()
    for value, by in ((3, 1), (0, 2), (np.nan, 2)):
        assert (sampler.factor("a", "", value, by).factor(sampler.rows) == 1).all()
    assert not sampler.inputs
