import pytest

from eeldesk.core.digits import rounded_columns
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.models.basin.kind import KIND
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
    ran,
    river,
    said,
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
    result = assessed(
        basin(tables=tables, settled_percent=50, turbine_percent=50, plans=plans, **EXACT)
    )
    compared = result.table("plans")
    assert compared.cells("bcurrent_percent") == pytest.approx([22.5, 45, 45, 45, 24.75, 22.5])
    reached = [f"stays above the target from {year}" for year in (2020, 2030, 2012)]
    assert list(map(str, compared.cells("outlook")))[1:5] == [*reached, "stays below the target"]
    assert "“At once” meets the target by then. At its best estimate, it does so from 2012" in str(
        result.answer
    )
    assert "adds nothing to “Too late” by 2041" in said(result)
    assert "Its gain comes after that year." in said(result)
    # The fishery is closed in 22 of the 30 years.
    assert result.table("catch_lost").cells("lost_percent")[:2] == pytest.approx([0, 100 * 22 / 30])


def test_a_line_that_starts_above_the_target_is_said_to_fall_below_it():
    node = basin(
        tables=habitats(marsh(bbest_kg=1000)), future_recruitment_percent=50, **EXACT, **ABSENT
    )
    result = assessed(node)
    # The glass eels are halved from 2012, and take ten years to become silver eels.
    assert result.table("projection").cells("plan_0")[9:11] == pytest.approx([50, 25])
    assert str(result.table("plans").cells("outlook")[0]) == "falls below the target in 2022"


def test_a_target_beyond_present_recruitment_is_said_to_be():
    plans = (plan("All", measure(None, "spare_habitat", percent=100)),)
    node = basin(tables=habitats(marsh(bbest_kg=300)), plans=plans)
    result = assessed(node)
    assert result.table("plans").cells("bcurrent_percent") == pytest.approx([15, 30])
    assert (
        str(result.table("plans").cells("outlook")[1])
        == "stays below the target: too few glass eels arrive"
    )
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
            basin(mouth, water, plans=(plan("Plan", *measures),) * planned, horizon=2080)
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
        basin(
            stream,
            plans=(plan("Stop", measure(stream, "reduce_mortality", percent=100)),),
            **ABSENT,
        )
    )
    assert result.table("plans").cells("sum_a")[1] == pytest.approx(0, abs=1e-6)
    assert result.table("catch_lost").cells("lost_percent") == pytest.approx([100])
    with pytest.raises(InputError, match="needs a biomass"):
        ran(basin(stream), "search")


def test_plans_take_the_basins_verdict_and_not_their_central_estimate():
    plans = tuple(plan(str(x), measure(None, "spare_habitat", percent=x)) for x in (45, 100))
    node = basin(tables=habitats(marsh(bbest_kg=900, survival_percent=25)), plans=plans)
    result = assessed(node.with_values(ABSENT | {"draws": 200}))
    compared = result.table("plans")
    assert compared.cells("bcurrent_percent")[1] > 40
    assert list(map(str, compared.cells("verdict")))[1:] == ["Cannot tell", "Target met"]
    assert "“100” meets the target by then" in str(result.answer)
    assert str(assessed(node).table("plans").cells("verdict")[2]) == "No verdict"


def test_each_plan_is_shown_at_half_and_twice_the_recruitment():
    mouth = estuary()
    water = lagoon(source=mouth)
    node = basin(mouth, water, plans=(plan("Cut", measure(water, "effort", change=-50)),))
    compared = assessed(node).table("plans")
    for name, level in (("half_percent", 50), ("twice_percent", 200)):
        other = assessed(node.with_values({"future_recruitment_percent": level})).table("plans")
        assert compared.cells(name) == pytest.approx(other.cells("bcurrent_percent"))
    assert compared.cells("twice_percent")[1] < 2 * compared.cells("bcurrent_percent")[1]


def test_a_cost_that_leaves_measures_out_is_not_shown_as_the_whole():
    free, priced = (measure(None, "spare_habitat").replace(cost=cost) for cost in (None, 1500))
    plans = (plan("Both", priced, priced), plan("One", priced, free), plan("None", free))
    costs = assessed(basin(tables=habitats(marsh()), plans=plans)).table("plans").cells("cost")
    assert costs[:2] == (0, 3000) and list(map(str, costs[2:])) == [
        "more than 1,500",
        "not entered",
    ]


@pytest.mark.parametrize(
    ("start", "data_year", "left"),
    [(2002, None, 1), (2007, None, 0.5 / 0.75), (2007, 2006, 0.5), (2012, None, 0.5)],
)
def test_a_past_measure_counts_only_for_what_the_data_do_not_hold(start, data_year, left):
    plans = (plan("Half", measure(None, "spare_habitat", start, percent=50)),)
    result = assessed(basin(tables=habitats(marsh(year=data_year)), plans=plans))
    assert result.table("plans").cells("bcurrent_percent") == pytest.approx([30, 60 * 0.5**left])
    assert ("not added again" in said(result, "warning")) == (start < 2012)


@pytest.mark.parametrize("kind", ["spare_turbines", "spare_estuary"])
def test_a_past_measure_that_acts_at_once_changes_no_year(kind):
    plans = (plan("Past", measure(None, kind, 2005, percent=100)),)
    node = basin(tables=habitats(marsh()), settled_percent=50, turbine_percent=50, plans=plans)
    by_year = assessed(node).table("projection")
    assert by_year.cells("plan_1") == by_year.cells("plan_0")


def test_a_scenario_becomes_a_plan_on_its_own_model():
    water = lagoon()
    scenario = plan("Closed", measure(None, "effort", change=-100))
    made = scenario.as_basin_plan(water.id)
    assert made.name == "Closed" and made.id != scenario.id
    compared = assessed(basin(water, plans=(made,))).table("plans")
    assert compared.cells("catch_lost_percent")[1] == pytest.approx(100)
    assert compared.cells("sum_a")[1] == pytest.approx(0, abs=1e-3)


def test_the_sliders_draw_what_the_run_reports():
    mouth = estuary()
    water = lagoon(source=mouth)
    cuts = (measure(mouth, "licences"), measure(None, "spare_turbines"))
    node = basin(mouth, water, turbine_percent=30, plans=(plan("Cuts", *cuts),))
    workspace = ran(node)
    result = workspace.result(node.id)
    projector = KIND.projection(workspace.supplied_inputs(node.id), node.seed)
    quick, banded = (projector(cuts, band, Monitor()) for band in (False, True))
    assert quick.low is None and quick.target == 40
    assert quick.values == pytest.approx(result.table("projection").cells("plan_1"))
    names = ("bcurrent_percent_low", "bcurrent_percent_high", "catch_lost_percent")
    assert [banded.low[-1], banded.high[-1], quick.catch_lost_percent] == pytest.approx(
        [result.table("plans").cells(name)[1] for name in names]
    )


def test_the_sliders_show_mortality_where_there_is_no_biomass():
    node = basin(stream := river())
    projector = KIND.projection(ran(node).supplied_inputs(node.id), node.seed)
    closed = projector([measure(stream, "reduce_mortality", percent=100)], True, Monitor())
    assert "ΣA" in str(closed.axis.label) and closed.target is None
    assert closed.values[0] > 0.1 and closed.values[-1] == pytest.approx(0, abs=1e-6)


def test_a_plan_just_short_of_the_target_is_not_rounded_up_to_it():
    compared = assessed(basin(tables=habitats(marsh(bbest_kg=796)))).table("plans")
    assert str(rounded_columns(compared)["bcurrent_percent"][0]) == "39.8"


def test_the_value_of_glass_eels_puts_the_catch_lost_out_of_date():
    workspace = ran(node := basin(tables=habitats(marsh())))
    edited = workspace.project.updated(node.with_values({"glass_eel_value": 10}))
    assert not workspace.with_project(edited).is_current(node.id)


def test_each_measure_that_changes_nothing_is_named():
    water = lagoon()
    useful = measure(None, "spare_turbines")
    idle = {
        "No such cause": measure(None, "spare_habitat", cause="other"),
        "Too slow": measure(None, "spare_estuary", 2041),
        "No gates": measure(water, "gates"),
    }
    plans = (*(plan(name, useful, each) for name, each in idle.items()), plan("Sound", useful))
    figures = {"settled_percent": 50, "turbine_percent": 30}
    text = said(assessed(basin(water, tables=habitats(marsh()), plans=plans, **figures)))
    assert all(f"adds nothing to “{name}”" in text for name in idle)
    assert "by 2041: Gate opening (Lagoon). This measure cannot act, because no gate" in text
    assert "in the estuary. Its gain comes after that year." in text
    assert "“Sound”" not in text and "Fewer deaths in turbines" not in text


@pytest.mark.parametrize("horizon", [2013, 2041])
def test_a_closed_fishery_loses_its_whole_catch_at_once(horizon):
    plans = (plan("Closed", measure(None, "spare_habitat", percent=100, cause="fishing")),)
    node = basin(tables=habitats(marsh(fishing_percent=70)), plans=plans, horizon=horizon)
    assert assessed(node).table("plans").cells("catch_lost_percent") == pytest.approx([0, 100])


def test_a_halved_fishery_ends_with_the_catch_of_half_the_mortality():
    plans = (plan("Half", measure(None, "spare_habitat", percent=50)),)
    node = basin(tables=habitats(marsh(survival_percent=25)), plans=plans, years_to_silver=1)
    # It takes 50% of the eels, against 75%.
    assert assessed(node).table("plans").cells("catch_lost_percent")[1] == pytest.approx(100 / 3)


@pytest.mark.parametrize("currency", [None, "£"])
def test_costs_are_in_the_currency_of_the_basin_if_it_states_one(currency):
    works = measure(None, "spare_turbines", percent=100).replace(cost=500)
    values = {"turbine_percent": 50, "currency": currency, **EXACT}
    result = assessed(basin(tables=habitats(marsh()), plans=[plan("Works", works)], **values))
    cost = next(each for each in result.table("plans").columns if each.name == "cost")
    assert (cost.unit, list(cost.cells)) == (currency or "", [0, 500])


@pytest.mark.parametrize(
    ("kind", "values", "words"),
    [
        ("spare_turbines", {"percent": 30}, "Turbine mortality cut by 30%"),
        ("spare_estuary", {"percent": 100, "cause": "fishing"}, "Glass eel fishing closed"),
        ("spare_habitat", {"cause": "fishing", "habitat": "Marsh"}, "Marsh: fishing cut by 50%"),
    ],
)
def test_a_measure_is_named_with_its_size_in_words(kind, values, words):
    assert KIND.measure(kind).describe(measure(None, kind, 2030, **values)) == f"{words}, from 2030"
