from itertools import product

import numpy as np
import pytest

from eeldesk.models.river.model.network import Network
from eeldesk.models.river.model.ranking import Dams, Work, best_works, in_order


def a_river(rng, count):
    below = np.array([rng.integers(max(n - 3, -1), n) for n in range(count)])
    network = Network(below, np.arange(-1, count))
    dams = Dams(
        network,
        rng.exponential(size=count + 1),
        rng.uniform(0.3, 1, count),
        rng.random(count) < 0.3,
    )
    works = []
    for dam, closed in enumerate(dams.impassable.tolist()):
        works.append(Work(dam, rng.uniform(2, 6), 1.0, closed))
        works.append(Work(dam, rng.uniform(0.5, 3), dams.passing[dam] if closed else 0.95, closed))
    return dams, works


def walked(dams, works):
    """Follows the eels of each reach down to the sea."""
    done, total = {work.dam: work for work in works}, dams.produced[-1]
    for dam, eels in enumerate(dams.produced[:-1]):
        while dam >= 0:
            is_open = not dams.impassable[dam] or (dam in done and done[dam].opens)
            eels *= is_open * (done[dam].passing if dam in done else dams.passing[dam])
            dam = dams.network.below[dam]
        total += eels
    return total


@pytest.mark.parametrize("seed", range(12))
def test_the_best_works_are_those_found_by_trying_every_choice(seed):
    dams, works = a_river(np.random.default_rng(seed), 6)
    options = [(None, *works[2 * dam : 2 * dam + 2]) for dam in range(6)]
    plans = [[work for work in choice if work] for choice in product(*options)]
    tried = [(len(plan), sum(work.cost for work in plan), walked(dams, plan)) for plan in plans]
    for most, budget in product((1, 3, 6), (0.1, 4, 9, np.inf)):
        best = best_works(dams, works, most, budget)
        chosen = [works[n] for n in best.chosen]
        assert len({work.dam for work in chosen}) == len(chosen) <= most
        assert sum(work.cost for work in chosen) <= budget and best.shortfall == 0
        expected = max(eels for n, cost, eels in tried if n <= most and cost <= budget)
        assert walked(dams, chosen) == pytest.approx(expected, rel=1e-10)
        assert dams.escapement(chosen) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(3))
def test_a_thinned_search_stays_within_the_distance_that_it_states(seed):
    rng = np.random.default_rng(seed)
    dams, works = a_river(rng, 60)
    below = np.array([rng.integers(-1, n // 4) for n in range(60)])
    dams = Dams(Network(below, dams.network.first), dams.produced, dams.passing, dams.impassable)
    exact, thinned = (best_works(dams, works, 10, 30, most_plans=n) for n in (10**6, 20))
    best, found = (walked(dams, [works[n] for n in each.chosen]) for each in (exact, thinned))
    assert exact.shortfall == 0 < thinned.shortfall
    assert best - thinned.shortfall <= found <= best + 1e-9


def test_two_barriers_in_a_row_are_chosen_though_neither_gains_alone():
    network = Network(np.array([-1, 0, -1]), np.arange(-1, 3))
    dams = Dams(network, np.array([0, 100, 10, 1.0]), np.ones(3), np.ones(3, bool))
    works = [Work(dam, 1, 1, True) for dam in (1, 0, 2)]
    assert best_works(dams, works, 1).chosen == [2]
    assert best_works(dams, works, 2).chosen == [0, 1]
    assert in_order(dams, works[:2]) == [1, 0]
