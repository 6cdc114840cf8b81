from functools import cache

import numpy as np
import pytest

from eeldesk.models.basin.model.assurance import Assurance, assured
from eeldesk.models.basin.model.mildest import Lever, Mildest
from eeldesk.models.basin.model.pareto import Search


def dams(rng, count):
    """A branching river. Each dam may be left, or spare half, 80% or all of its dead."""
    below = np.eye(count)
    for dam in range(1, count):
        if (next_dam := rng.integers(max(dam - 4, -1), dam)) >= 0:
            below[dam] += below[next_dam]
    killed, kg = rng.uniform(0.05, 0.5, count), rng.dirichlet(np.ones(count))
    spared = np.array([0, 0.5, 0.8, 1])
    levers = [
        Lever(np.r_[0, np.sort(rng.lognormal(0, 0.7, 3) * [1, 1.5, 3])], spared, True)
        for _ in range(count)
    ]
    return levers, lambda at: np.exp(np.log(1 - killed * (1 - spared[np.array(at)])) @ below.T) @ kg


def cuts(rng, count):
    """Mortalities that each act on some of three habitats, cut in steps of 5%."""
    steps, rates = np.linspace(0, 1, 21), rng.uniform(0.1, 1.2, count)
    acts, kg = 1.0 * (rng.random((3, count)) < 0.6), rng.dirichlet([2] * 3)
    acts[rng.integers(0, 3, count), range(count)] = 1
    levers = [Lever(steps * rate * rng.lognormal(0, 0.5), steps) for rate in rates]
    return levers, lambda at: np.exp(-(rates * (1 - steps[np.array(at)])) @ acts.T) @ kg


def excess_cost(make, count, seed):
    """Of the point found, over the best of all, and how many points were tried."""
    rng = np.random.default_rng(seed)
    levers, escapement = make(rng, count)
    today = escapement((0,) * count)
    wanted = today + (1 - today) * rng.uniform(0.2, 0.85)
    score = cache(lambda point: float(escapement(point)) / wanted)
    search = Mildest(levers, score)
    found = search.shake(search.best_of([search.strongest, search.weakest]), lambda: True)
    assert score(found) >= 1
    every = np.indices([len(lever.costs) for lever in levers]).reshape(count, -1).T
    costs = sum(lever.costs[every[:, at]] for at, lever in enumerate(levers))
    least = costs[escapement(every) >= wanted].min()
    return search.cost(found) / least - 1, score.cache_info().currsize


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("make", "count"), [(dams, 8), (cuts, 4)])
def test_the_search_finds_what_trying_every_point_finds(make, count, seed):
    excess, tried = excess_cost(make, count, seed)
    assert excess == pytest.approx(0, abs=1e-12) and tried < 1000


def test_two_walls_in_a_row_are_opened_together():
    levers = [Lever(np.array([0, cost]), np.array([0.0, 1]), True) for cost in (1.0, 1.0, 5.0)]
    search = Mildest(levers, lambda p: 1.0 * p[0] * p[1] + p[2])
    assert search.shake(search.best_of([search.strongest]), lambda: True) == (1, 1, 0)


def test_the_assured_score_is_reached_by_the_share_required_and_by_the_central_one():
    draws = np.arange(1.0, 21)
    assert [assured(np.r_[50, draws], percent) for percent in (90, 91, 50)] == [3, 2, 11]
    assert assured(np.r_[5, draws], 10) == 5


def test_guesses_follow_a_spread_that_depends_on_the_plan():
    noise = np.r_[0, np.random.default_rng(1).normal(size=100)]

    def drawn(point):
        return (1 + sum(point)) * np.exp(noise * (0.4 - 0.03 * point[0]))

    assurance = Assurance(lambda p: 1 + sum(p), drawn, lambda p: np.array(p) / 10, 90)
    for point in ((5, 5), (0, 5), (5, 0)):
        assurance.exact(point)
    assurance.focus((5, 5))
    assert assurance.guess((9, 1)) == pytest.approx(assured(drawn((9, 1)), 90), rel=0.005)


def test_a_partial_front_holds_the_cheapest_plan_of_a_large_grid():
    def score(points):
        shares = np.array(points) / 20
        losses, gains = shares**2 @ [3, 1, 2], shares @ [1, 1.1, 1.7]
        return list(zip(losses.tolist(), gains.tolist(), strict=True))

    def cheapest(search):
        return min(loss for loss, gain in search.scores.values() if gain >= 1.9)

    whole, part = Search([21] * 3, score, 1), Search([21] * 3, score, 1)
    whole.try_all()
    part.explore(750)
    part.improve(1000, lambda: part.near_gain(1.9))
    assert len(part.scores) == 1000 and cheapest(part) == cheapest(whole)
