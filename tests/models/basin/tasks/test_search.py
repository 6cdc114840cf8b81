import itertools
from pathlib import Path

import numpy as np
import pytest

from eeldesk.core.fitting import FitChoice
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.basin.kind import KIND, SEARCH
from eeldesk.models.basin.tasks.planner import Planner
from eeldesk.project import engine, storage
from eeldesk.project.workspace import Workspace
from tests.models.basin.build import (
    ABSENT,
    EXACT,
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


def searched(node):
    return assessed(node, "search")


def taken(result):
    """The winner's measures, whichever models they are for."""
    return sorted({(m.kind, *sorted(m.values.items())) for m in result.winner.measures})


def case(name):
    workspace = storage.load(Path(__file__).parents[1] / "cases" / f"{name}.eeldesk")
    node = workspace.project.children[0]
    return engine.run(workspace, node.id, "search").result(node.id, "search")


def test_a_marsh_of_one_kilogram_leaves_the_winner_as_it_was():
    plain, with_marsh = case("search_by_value"), case("search_plus_1kg_marsh")
    assert taken(plain) == taken(with_marsh) != []
    names = ("catch_lost_percent", "effort_points")
    assert values(with_marsh, *names) == pytest.approx(values(plain, *names), rel=1e-3)


def test_a_gain_to_one_fishery_pays_for_no_other():
    result = case("search_negative_cost")
    front = result.table("front")
    assert min(front.cells("catch_lost_percent")) == 0 == front.cells("effort_points")[0]
    assert min(front.cells("effort_points")[1:]) > 0
    assert 90 <= values(result, "target_probability_percent")[0] < 100


def test_with_exact_figures_the_winner_only_just_reaches_the_target():
    tables = habitats(marsh(bbest_kg=1000, survival_percent=100))
    result = searched(basin(tables=tables, settled_percent=10, **EXACT))
    # 0.1 ** (1 − cut) passes 0.4 at a cut of 60.2%.
    assert taken(result) == [("spare_estuary", ("cause", "fishing"), ("percent", 65.0))]


def test_turbines_alone_are_offered_and_are_not_free():
    tables = habitats(marsh(bbest_kg=800, survival_percent=100))
    node = basin(tables=tables, turbine_percent=80, **EXACT, **ABSENT)
    result = searched(node)
    # 80% × (1 − 0.8 (1 − cut)) passes 40% at a cut of 37.5%.
    assert taken(result) == [("spare_turbines", ("percent", 40.0))]
    assert values(result, "effort_points", "catch_lost_percent") == pytest.approx([40, 0])
    assert str(result.table("plans").cells("verdict")[1]) == "Target met"
    assert "real costs could change" in said(result, "warning")
    priced = searched(node.replace(fit={"turbines": FitChoice(cost=50_000)}))
    assert values(priced, "cost") == [20_000] == [priced.winner.measures[0].cost]
    assert "real costs could change" not in said(priced)
    unticked = searched(node.replace(fit={"turbines": FitChoice(ticked=False)}))
    assert unticked.winner is None
    assert "not ticked in the search’s settings: Fewer deaths in turbines" in said(unticked)


@pytest.mark.parametrize(
    ("costs", "kind"),
    [
        ({"turbines": 1e6, "typed_habitats": 1e3}, "spare_habitat"),
        ({"turbines": 1e3, "typed_habitats": 1e6}, "spare_turbines"),
        ({"turbines": 1e6}, "spare_habitat"),
        ({"turbines": 1}, "spare_turbines"),
        ({"turbines": 0, "typed_habitats": 1}, "spare_habitat"),
    ],
)
def test_money_decides_between_two_losses_of_one_size(costs, kind):
    fit = {name: FitChoice(cost=cost) for name, cost in costs.items()}
    node = basin(tables=habitats(marsh(bbest_kg=1000)), turbine_percent=50, fit=fit, **EXACT)
    assert [each.kind for each in searched(node).winner.measures] == [kind]


def test_out_of_reach_the_winner_meets_the_mortality_limit():
    node = basin(tables=habitats(marsh(bbest_kg=300, survival_percent=20)), **EXACT, **ABSENT)
    result = searched(node)
    rates = -np.log(0.2) * (1 - np.arange(0, 101, 5) / 100)
    cut = 5.0 * np.argmax(rates <= -np.log(0.4) * 30 * np.exp(-rates) / 40)
    assert taken(result) == [("spare_habitat", ("cause", "fishing"), ("percent", cut))]
    assert result.indicator("sum_a").meets_target and "within its limit" in str(result.headline)
    drawn = searched(basin(tables=node.tables, draws=100))
    assert drawn.winner.measures[0].values["percent"] > cut
    assert values(drawn, "limit_probability_percent")[0] >= 90


def test_wide_ranges_excuse_no_plan_from_the_target_on_its_central_estimate():
    result = searched(basin(tables=habitats(marsh(bbest_kg=450)), draws=100))
    # 45% × 0.5 ** (1 − cut) passes 40% at a cut of 83%.
    assert result.winner.measures[0].values["percent"] == 85
    assert str(result.headline).startswith("No") and "too imprecise" in said(result, "warning")
    assert str(result.table("plans").cells("verdict")[1]) == "Cannot tell"


def test_a_target_that_stocking_keeps_in_reach_stays_the_goal():
    stocking = Table.of(year=range(2000, 2012), stocked_kg=[5000] * 12)
    few = Table.of(year=range(2000, 2012), value=[100] * 12, unit=["kg"] * 12)
    node = basin(lagoon(nets=20, tables={"stocking": stocking, "recruitment": few}), horizon=2020)
    assert assessed(node).indicator("bbest_percent").value < 40
    result = searched(node.with_values({"steps": 2}))
    assert result.winner and "mortality limit" not in str(result.answer)


def test_a_basin_that_meets_the_target_needs_no_measure():
    result = searched(basin(tables=habitats(marsh(bbest_kg=1000)), **EXACT, **ABSENT))
    assert result.winner.measures == () and "No new measure is needed" in str(result.headline)


def test_the_cost_on_the_card_is_the_one_on_the_chart_and_measures_have_their_size():
    tables = habitats(marsh(bbest_kg=1000, survival_percent=50))
    node = basin(tables=tables, turbine_percent=80, **EXACT, **ABSENT)
    fit = {"turbines": FitChoice(cost=50_000), "typed_habitats": FitChoice(low=95)}
    result = searched(node.replace(fit=fit))
    (card,) = (each for each in result.indicators if each.headline and "cost" in each.name)
    measures = result.table("measures")
    parts = [*measures.cells("cost"), *measures.cells("estimated_cost")]
    assert card.value == result.figures[0].series[1].x[0] == pytest.approx(sum(filter(None, parts)))
    # With no fishing, 1 − 0.8 (1 − cut) reaches 40% at a cut of 25%.
    assert list(map(str, measures.cells("measure"))) == [
        "Turbine mortality cut by 25%",
        "Habitats from other studies: fishing closed",
    ]


def test_a_lower_bound_is_a_measure_already_decided():
    node = basin(tables=habitats(marsh(bbest_kg=1000)), **EXACT)
    result = searched(node.replace(fit={"typed_habitats": FitChoice(low=20)}))
    assert result.winner.measures[0].values["percent"] == 20


def test_a_higher_probability_costs_more_and_is_kept():
    tables = habitats(marsh(bbest_kg=900, survival_percent=20))
    (low, cheap), (high, dear) = (
        values(
            searched(basin(tables=tables, probability_percent=wanted, draws=100)),
            "target_probability_percent",
            "effort_points",
        )
        for wanted in (60, 95)
    )
    assert 60 <= low < 95 <= high and cheap < dear


def test_the_winner_is_the_cheapest_ordinary_plan_that_gets_a_met_verdict():
    tables = habitats(marsh(bbest_kg=1000, survival_percent=40))
    costs = {"typed_estuary": 700, "typed_habitats": 1000, "turbines": 450}
    fit = {name: FitChoice(cost=cost) for name, cost in costs.items()}
    node = basin(tables=tables, settled_percent=60, turbine_percent=35, steps=4, fit=fit, **ABSENT)
    kinds = ("spare_estuary", "spare_habitat", "spare_turbines")
    grid = list(itertools.product((0, 25, 50, 75, 100), repeat=3))
    every = tuple(
        plan(str(cuts), *(measure(None, k, percent=x) for k, x in zip(kinds, cuts, strict=True)))
        for cuts in grid
    )
    verdicts = assessed(node.replace(scenarios=every)).table("plans").cells("verdict")[1:]
    met = np.array(grid)[[str(verdict) == "Target met" for verdict in verdicts]]
    for plans in (1000, 50):
        result = searched(node.with_values({"plans": plans}))
        assert values(result, "cost") == pytest.approx([(met @ list(costs.values())).min() / 100])


def test_with_a_lagoon_the_guessed_draws_lead_to_the_best_of_all_plans():
    mouth = estuary()
    water = lagoon(source=mouth)
    node = basin(mouth, water, turbine_percent=20, steps=2, horizon=2026, target_percent=20)
    planner = Planner(ran(node).supplied_inputs(node.id), node.seed, Monitor())
    chosen = planner.choose()
    every = itertools.product(*(range(len(dial.options)) for dial in planner.dials))
    best = next(point for point in sorted(every, key=planner.weight) if planner.passes(point))
    assert planner.weight(chosen) == pytest.approx(planner.weight(best)) and any(best)


def test_every_measure_on_offer_can_be_searched_and_picked():
    mouth, stream = estuary(), river(fishing_percent=60)
    gates = {"gates": Table.of(month=range(1, 13), gates=[0.2, *[0] * 11])}
    water = lagoon(source=mouth, tables=gates, turbine_mortality=10)
    node = basin(
        mouth,
        water,
        stream,
        tables=habitats(marsh(b0_kg=5e4, bbest_kg=3e4, fishing_percent=50)),
        turbine_percent=20,
        horizon=2025,
        settings={stream.id: {"bbest_kg": 3e4, "b0_kg": 5e4}},
    )
    offered = SEARCH.offered(Workspace(project(node)).inputs(node.id))
    unticked = {item.name.split(".")[-1] for item in offered if not item.ticked}
    assert unticked == {"weekdays", "quota", "size", "mesh", "stocking"}
    node = node.replace(fit={item.name: FitChoice(ticked=True) for item in offered})
    result = searched(node.with_values({"plans": 50, "steps": 2}))
    front, picks = result.table("front"), result.figures[0].series[0].picks[::4]
    assert {item.name for item in offered} <= {column.name for column in front.columns}
    assert not any(letter.isdigit() for pick in picks for letter in str(pick.name))
    replayed = assessed(node.replace(scenarios=picks)).table("plans").cells("bcurrent_percent")[1:]
    assert replayed == pytest.approx(front.cells("bcurrent_percent")[::4])


def _random_basin(rng):
    kg = rng.uniform(500, 5000)
    rows = [
        marsh(
            habitat=name,
            b0_kg=kg * share,
            bbest_kg=kg * share * level,
            survival_percent=rng.uniform(15, 80),
            fishing_percent=rng.uniform(30, 100),
        )
        for level in [rng.choice([0.3, 0.8, 1.0])]
        for name, share in (("A", 1), ("B", rng.uniform(0.3, 2)))
    ]
    return rows, {"settled_percent": rng.uniform(30, 95), "turbine_percent": rng.uniform(5, 50)}


@pytest.mark.parametrize("seed", range(3))
def test_a_negligible_habitat_or_a_split_never_changes_the_winner(seed):
    rng = np.random.default_rng(seed)
    (first, second), figures = _random_basin(rng)
    share = rng.uniform(0.1, 0.9)
    parts = [
        first | {"habitat": name} | {kg: first[kg] * part for kg in ("b0_kg", "bbest_kg")}
        for name, part in (("A1", share), ("A2", 1 - share))
    ]
    pond = marsh(habitat="Pond", b0_kg=0.1, bbest_kg=0.1, survival_percent=rng.uniform(1, 99))
    whole, split, with_pond = (
        taken(
            searched(
                basin(tables=habitats(*rows), steps=5, plans=(), **figures).with_values(
                    {"plans": 100}
                )
            )
        )
        for rows in ((first, second), (*parts, second), (first, second, pond))
    )
    assert whole == split == with_pond != []


def test_a_modelled_habitat_cut_in_two_has_the_same_winner():
    def winner(*shares):
        streams = [
            river(f"River {n}", h=0.06, eels=2000, fishing_percent=70) for n in range(len(shares))
        ]
        kept = {
            stream.id: {"bbest_kg": 900 * share, "b0_kg": 1000 * share}
            for stream, share in zip(streams, shares, strict=True)
        }
        return taken(searched(basin(*streams, settings=kept, turbine_percent=20, steps=3)))

    assert winner(1) == winner(0.3, 0.7) != []


def test_a_stricter_measure_never_lowers_escapement():
    mouth, stream = estuary(), river(fishing_percent=60)
    node = basin(
        mouth,
        lagoon(source=mouth, turbine_mortality=10),
        stream,
        tables=habitats(marsh(b0_kg=5e4, bbest_kg=3e4, fishing_percent=50)),
        turbine_percent=20,
        settings={stream.id: {"bbest_kg": 3e4, "b0_kg": 5e4}},
    )
    offered = SEARCH.offered(Workspace(project(node)).inputs(node.id))
    node = node.replace(fit={item.name: FitChoice(ticked=True) for item in offered})
    inputs = ran(node).supplied_inputs(node.id)
    planner, projector = Planner(inputs, 1, Monitor()), KIND.projection(inputs, 1)
    rng, counts = np.random.default_rng(5), [len(dial.options) for dial in planner.dials]
    for at in [*range(len(counts))] * 2:
        mild = rng.integers(0, np.array(counts) - 1) // rng.integers(1, 4)
        strict = mild.copy()
        strict[at] = rng.integers(mild[at] + 1, counts[at])
        before, after = (
            projector(planner.measures(tuple(point)), False, Monitor()).values
            for point in (mild, strict)
        )
        assert after[-1] >= before[-1] - 1e-9, planner.dials[at].varied[0].offer.name


def test_a_small_loss_is_cut_when_the_target_needs_it():
    tables = habitats(marsh(bbest_kg=401, survival_percent=100))
    result = searched(basin(tables=tables, turbine_percent=0.4, **EXACT, **ABSENT))
    # 40.1% × (1 − 0.004 (1 − cut)) passes 40% at a cut of 37.7%.
    assert taken(result) == [("spare_turbines", ("percent", 40.0))]


def test_a_negligible_fishery_does_not_count_the_same_as_the_others():
    def found(*others):
        tables = habitats(marsh(bbest_kg=900, survival_percent=60), *others)
        return searched(basin(tables=tables, settled_percent=50, loss_rule="equal", **EXACT))

    plain, with_pond = found(), found(marsh(habitat="Pond", b0_kg=0.1, bbest_kg=0.09))
    assert taken(with_pond) == taken(plain)
    names = ("catch_lost_percent", "effort_points")
    assert values(with_pond, *names) == pytest.approx(values(plain, *names), rel=1e-3)


def test_a_probability_that_the_draws_cannot_show_is_refused():
    with pytest.raises(InputError, match="needs more repetitions"):
        searched(basin(tables=habitats(marsh(bbest_kg=1000)), probability_percent=99, draws=20))


def test_a_horizon_that_comes_before_the_gain_is_named():
    node = basin(tables=habitats(marsh(bbest_kg=900)), settled_percent=30, **EXACT)
    assert "full effect by 2017" in str(searched(node.with_values({"horizon": 2017})).answer)
    held_back = searched(node.replace(fit={"typed_estuary": FitChoice(ticked=False)}))
    assert held_back.winner is None and "full effect" not in str(held_back.answer)


def test_what_bars_met_today_bars_it_under_a_plan():
    figures, reason = {"bbest_kg": 1000, "survival_percent": 90, "year": 1999}, "1999"
    node = basin(tables=habitats(marsh(**figures)), **EXACT, **ABSENT)
    today, found = assessed(node), searched(node)
    assert str(today.table("plans").cells("verdict")[0]) == "No verdict"
    assert str(found.headline).startswith("No verdict")
    assert reason in str(today.verdict.reason) and reason in str(found.answer)
