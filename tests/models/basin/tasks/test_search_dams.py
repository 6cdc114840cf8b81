import itertools

import numpy as np
import pytest

from eeldesk.core.fitting import FitChoice
from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.models.basin.tasks.planner import Planner
from eeldesk.project.document import Node
from installer.examples import river as example
from tests.models.basin.build import (
    ABSENT,
    assessed,
    basin,
    habitats,
    marsh,
    measure,
    plan,
    ran,
    values,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
DAM = ("dam", "next_dam", "mortality_percent", "rack_cost", "stop_cost", "removal_cost")


def dammed(count, seed, priced=True, share=0.6, **settings):
    """A basin of one unfished river, with a reach above each dam of a random network."""
    rng = np.random.default_rng(seed)
    tables = example.tables()
    dams = [
        (
            f"Dam {n}",
            f"Dam {below}" if (below := rng.integers(-1, n)) >= 0 else None,
            int(rng.integers(15, 70)),
            *((rng.lognormal(10, 0.7, 3) * [1, 1.5, 3]).round().tolist() if priced else [None] * 3),
        )
        for n in range(count)
    ]
    reaches = [(f"Reach {n}", rng.lognormal(4, 0.8), f"Dam {n}", "Lorvane") for n in range(count)]
    surveyed = [(row[0], 1, None, None) for row in example.REACHES if row[3]]
    kept = {
        "operations": tables["operations"],
        "eels": tables["eels"],
        "dams": Table.from_rows(DAM, dams),
        "reaches": Table.from_rows(("reach", "area_ha", "dam", "like"), [*surveyed, *reaches]),
    }
    water = Node(kind="river", name="River", tables=kept, values={"b0_kg_ha": 20.0})
    node = basin(water, year=2024, horizon=2030, **ABSENT).with_values(settings)
    free = node.replace(scenarios=(plan("Free", measure(water, "remove_dam")),))
    percent = assessed(free).table("plans").cells("bcurrent_percent")[1]
    return node.with_values({"target_percent": share * percent})


def planner_of(node):
    return Planner(ran(node).supplied_inputs(node.id), node.seed, Monitor())


def best_of_all(planner):
    every = itertools.product(*(range(len(dial.options)) for dial in planner.dials))
    return next(point for point in sorted(every, key=planner.weight) if planner.passes(point))


@pytest.mark.parametrize(("seed", "probability", "is_limit"), [(1, 60, False), (2, 95, True)])
def test_the_choice_of_dams_is_the_best_of_all(seed, probability, is_limit):
    planner = planner_of(dammed(4, seed, steps=1, plans=50, probability_percent=probability))
    assert planner.scorer.goal.is_limit == is_limit
    chosen = planner.choose()
    # Each dam: nothing, a rack, a stop, both, or removal alone.
    assert planner.size == 5**4 > 2 * len(planner.tried)
    assert planner.weight(chosen) == planner.weight(best_of_all(planner)) > 0


def test_the_winner_costs_the_same_as_a_plan_of_the_basin():
    node = dammed(4, 1, steps=2, probability_percent=60)
    water, result = node.children[0], assessed(node, "search")
    by_hand = [measure(water, m.kind, **m.values) for m in result.winner.measures]
    compared = assessed(node.replace(scenarios=(plan("By hand", *by_hand),))).table("plans")
    assert [compared.cells("cost")[1]] == pytest.approx(values(result, "cost"))
    assert str(compared.cells("verdict")[1]) == "Target met"


def test_dams_without_a_cost_weigh_the_same_or_as_those_that_have_one():
    def racks(node):
        return [c.weight for c in planner_of(node).costs.measures if ".rack:" in c.offer.name]

    node = dammed(3, 1, priced=False)
    assert racks(node) == pytest.approx([100 / 3] * 3)
    fit = {f"{node.children[0].id}.rack:Dam 0": FitChoice(cost=40_000)}
    assert racks(node.replace(fit=fit)) == pytest.approx([40_000] * 3)


def test_the_typed_turbines_of_a_marsh_are_no_cheap_way_past_the_dams():
    node = dammed(2, 1, steps=2)
    pond = marsh(b0_kg=100, bbest_kg=100, survival_percent=100, turbine_percent=50)
    node = node.replace(tables=habitats(pond), fit={"turbines": FitChoice(low=50, cost=1)})
    winner = assessed(node, "search").winner
    typed = [each for each in winner.measures if each.kind == "spare_turbines"]
    kg = assessed(node.replace(scenarios=(plan("Typed", *typed),))).table("plans")
    before, after = kg.cells("bcurrent_kg")
    assert after - before == pytest.approx(50 * typed[0].values["percent"] / 100)
