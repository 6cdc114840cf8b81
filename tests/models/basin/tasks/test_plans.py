import itertools

import numpy as np
import pytest

from eeldesk.core.fitting import FitChoice
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.basin.kind import SEARCH
from eeldesk.models.basin.model.pareto import Search
from eeldesk.project.workspace import Workspace
from tests.models.basin.build import (
    assessed,
    basin,
    estuary,
    habitats,
    lagoon,
    marsh,
    measure,
    plan,
    project,
    ran,
    river,
    said,
    values,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def test_the_year_in_which_each_plan_reaches_the_target():
    plans = (
        plan("Turbines", measure(None, "spare_turbines", 2020, percent=100)),
        plan("Estuary", measure(None, "spare_estuary", 2020, percent=100)),
        plan("At once", measure(None, "spare_turbines", percent=100)),
        plan("Too little", measure(None, "spare_turbines", percent=10)),
        plan("Too late", measure(None, "spare_turbines", 2100, percent=100)),
    )
    tables = habitats(marsh(bbest_kg=900, survival_percent=100))
    result = assessed(basin(tables=tables, settled_percent=50, turbine_percent=50, plans=plans))
    compared = result.table("plans")
    assert compared.cells("bcurrent_percent") == pytest.approx([22.5, 45, 45, 45, 24.75, 22.5])
    reached = [f"reached in {year}" for year in (2020, 2030, 2012)]
    assert list(map(str, compared.cells("outlook")))[1:5] == [*reached, "not reached by 2041"]
    assert "first is “At once”, in 2012" in str(result.answer)
    assert "A measure of “Too late” has no effect" in said(result)
    # The fishery is closed in 22 of the 30 years.
    assert result.table("catch_lost").cells("lost_percent")[:2] == pytest.approx([0, 100 * 22 / 30])


def test_a_target_beyond_present_recruitment_is_said_to_be():
    plans = (plan("All", measure(None, "spare_habitat", percent=100)),)
    node = basin(tables=habitats(marsh(bbest_kg=300)), plans=plans)
    result = assessed(node)
    assert result.table("plans").cells("bcurrent_percent") == pytest.approx([15, 30])
    assert str(result.table("plans").cells("outlook")[1]) == "cannot be reached at this recruitment"
    assert "would not be enough" in str(assessed(node, "search").answer)
    recovered = assessed(node.with_values({"future_recruitment_percent": 200}))
    assert recovered.table("plans").cells("bcurrent_percent") == pytest.approx([30, 60])


def test_a_plan_ends_where_a_basin_that_always_had_it_stands():
    def build(licences, nets, planned):
        mouth = estuary(licences=licences)
        water = lagoon(source=mouth, nets=nets)
        measures = (
            measure(mouth, "licences", reduction_percent=50),
            measure(water, "effort", change=-40),
        )
        return assessed(
            basin(mouth, water, plans=(plan("Plan", *measures),) * planned, horizon=2060)
        )

    planned, always = build(10, 150, True), build(5, 90, False)
    for name in ("bcurrent_kg", "sum_a"):
        assert planned.table("plans").cells(name)[1] == pytest.approx(
            always.table("plans").cells(name)[0]
        )
    lost = planned.table("catch_lost")
    assert list(map(str, lost.cells("fishery"))) == [
        "Estuary: glass eels",
        "Lagoon: yellow eels",
        "Lagoon: silver eels",
    ]
    assert 0 < lost.cells("lost_percent")[0] < 50


def test_plans_on_a_length_analysis_alone_compare_mortality():
    stream = river()
    result = assessed(
        basin(stream, plans=(plan("Stop", measure(stream, "reduce_mortality", percent=100)),))
    )
    assert result.table("plans").cells("sum_a")[1] == pytest.approx(0, abs=1e-6)
    assert result.table("catch_lost").cells("lost_percent") == pytest.approx([100])
    with pytest.raises(InputError, match="needs a biomass"):
        ran(basin(stream), "search")


def test_the_search_agrees_with_brute_force_through_ordinary_plans():
    mouth = estuary()
    water = lagoon(source=mouth)
    node = basin(mouth, water, steps=3, horizon=2026, target_percent=30)
    result = assessed(node, "search")
    cuts = np.linspace(0, 100, 4)
    every = tuple(
        plan(
            str((a, b, c)),
            measure(mouth, "licences", reduction_percent=a),
            measure(water, "effort", change=-b, stage="yellow"),
            measure(water, "effort", change=-c, stage="silver"),
        )
        for a, b, c in itertools.product(cuts.tolist(), repeat=3)
    )
    brute = assessed(node.replace(scenarios=every))
    percents = np.array(brute.table("plans").cells("bcurrent_percent")[1:])
    lost, before = (
        np.reshape(brute.table("catch_lost").cells(name), (64, 3)) @ [30, 1, 1]
        for name in ("lost_kg", "catch_before_kg")
    )
    losses = 100 * lost / before
    assert values(result, "catch_lost_percent") == pytest.approx([losses[percents >= 30].min()])
    unbeaten = [
        p
        for p, loss in zip(percents, losses, strict=True)
        if not ((percents > p + 1e-6) & (losses <= loss + 1e-6)).any()
    ]
    assert result.table("front").cells("bcurrent_percent") == pytest.approx(
        np.unique(np.round(unbeaten, 6)), abs=1e-4
    )
    picked = result.figures[0].series[1].picks[0]
    replayed = assessed(node.replace(scenarios=(picked,))).table("plans").cells("bcurrent_percent")
    assert values(result, "bcurrent_percent") == pytest.approx(replayed[1:])


def test_a_partial_search_finds_the_cheapest_plan_of_a_large_grid():
    def score(points):
        cuts = np.array(points) / 20
        return list(
            zip((cuts**2 @ [3, 1, 2]).tolist(), (cuts @ [1, 1.1, 1.7]).tolist(), strict=True)
        )

    def cheapest(search):
        return min(loss for loss, gain in search.scores.values() if gain >= 1.9)

    whole, part = Search([21] * 3, score, 1), Search([21] * 3, score, 1)
    whole.try_all()
    part.explore(750)
    part.improve(1000, lambda: part.near_gain(1.9))
    assert len(part.scores) == 1000 and cheapest(part) == cheapest(whole)


def test_a_higher_probability_costs_more_and_is_kept():
    stream = river(h=0.06, eels=500)
    kept = {stream.id: {"bbest_kg": 900.0, "b0_kg": 1000.0}}
    found = [
        values(
            assessed(
                basin(stream, settings=kept, probability_percent=wanted, draws=100, steps=50),
                "search",
            ),
            "target_probability_percent",
            "catch_lost_percent",
        )
        for wanted in (30, 95)
    ]
    assert 30 <= found[0][0] < 95 <= found[1][0] and found[0][1] < found[1][1]


def test_every_measure_on_offer_can_be_searched_and_picked():
    mouth, stream = estuary(), river()
    gates = {"gates": Table.of(month=range(1, 13), gates=[5, 5, *[0] * 9, 5])}
    water = lagoon(source=mouth, tables=gates, turbine_mortality=10)
    node = basin(
        mouth,
        water,
        stream,
        tables=habitats(marsh()),
        turbine_percent=20,
        plans=(),
        horizon=2020,
        settings={stream.id: {"bbest_kg": 900.0, "b0_kg": 1000.0}},
    )
    offered = SEARCH.offered(Workspace(project(node)).inputs(node.id))
    node = node.replace(fit={item.name: FitChoice(ticked=True) for item in offered}).with_values(
        {"plans": 50}
    )
    result = assessed(node, "search")
    picks = result.figures[0].series[0].picks
    assert len(offered) == 16 and len({m.kind for pick in picks for m in pick.measures}) == 14
    replayed = assessed(node.replace(scenarios=picks)).table("plans").cells("bcurrent_percent")[1:]
    assert replayed == pytest.approx(result.table("front").cells("bcurrent_percent"))
    assert "not known in kilograms" in said(result)
