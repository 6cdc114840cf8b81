import csv
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.table import Table
from eeldesk.models.checks import obstacles, perform
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.kind import KIND
from eeldesk.models.demography.link import Chain
from eeldesk.project import engine, storage
from eeldesk.system.folders import bundled
from tests.models.demography.cases import NETS, inputs, measure, run, said, scenario

EXACT = {p.name: 1.0 for p in KIND.parameters if p.name.endswith("_range")}
YEARS = np.arange(1993, 2010)
INDEX = camargue.TABLES["recruitment"].numbers("value")
KG = INDEX * 7.76e6 * 0.3 / 1000
DRAWS = Table.of(draw=range(22), q_yellow=[6.38e-6, *np.linspace(1e-6, 9e-6, 21)])


def value(result, name="escapement_kg_ha"):
    return result.indicator(name).value


def yearly(result, name="escapement_kg_ha"):
    return np.array(result.table("yearly").cells(name))


@pytest.fixture(scope="module")
def paper():
    return run(scenarios=camargue.SCENARIOS.scenarios)


def test_the_four_scenarios_match_the_independent_values(paper):
    table = paper.table("scenarios")
    assert table.cells("escapement_kg_ha") == pytest.approx((4.93, 14.59, 7.04, 18.35), rel=0.03)
    assert table.cells("yield_kg_ha") == pytest.approx((4.62, 0, 3.34, 0), rel=0.03)
    assert [str(cell) for cell in table.cells("meets_target")] == [
        "no",
        "yes",
        "no",
        "yes",
    ]
    assert str(paper.answer).endswith("in 2007–2009: “No fishing, no barriers”.")
    assert set(table.cells("years")) == {"1999–2009"}


def test_the_historical_run_matches_the_independent_values(paper):
    expected = {"stock_kg_ha": 9.89, "stock_eels_ha": 350, "escapement_eels_ha": 28.0}
    expected |= {"best_kg_ha": 14.59, "pristine_kg_ha": 18.35, "settlement_cap_ha": 419.5}
    assert {name: value(paper, name) for name in expected} == pytest.approx(expected, rel=0.03)
    assert yearly(paper, "settlers_ha")[[0, 7]].round().tolist() == [108, 418]
    assert yearly(paper, "male_percent")[[0, 7]].round().tolist() == [51, 77]
    for column, males in (("escapement_kg_ha", 0.55), ("escapement_eels_ha", 0.80)):
        by_class = np.reshape(paper.table("classes").cells(column), (-1, 5)).sum(axis=0)
        assert by_class[4] / by_class.sum() == pytest.approx(males, abs=0.01)


@pytest.mark.parametrize("name", camargue.TABLES)
def test_the_built_in_tables_are_the_example_files(name, shared):
    with shared(f"examples/camargue/{name}.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for column in set(camargue.TABLES[name].columns) - {"unit"}:
        read = tuple(row[column] if column == "site" else float(row[column]) for row in rows)
        assert camargue.TABLES[name].cells(column) == read


def test_a_missed_target_is_put_down_to_impacts_or_to_a_lack_of_glass_eels(paper):
    best = 100 * value(paper, "recent_best_kg") / value(paper, "pristine_kg")
    assert f"without them, the escapement would be {best:.0f}%" in str(paper.verdict.reason)
    few = Table.of(year=YEARS, value=KG / 100, unit=["kg"] * len(KG))
    assert "Too few glass eels" in str(run({"area_ha": 9000}, recruitment=few).verdict.reason)


def test_the_shipped_example_runs(paper):
    workspace = storage.load(bundled("projects", "camargue.eeldesk"))
    lagoon = workspace.project.children[0].children[0]
    result = engine.run(workspace, lagoon.id).result(lagoon.id)
    assert result.table("scenarios") == paper.table("scenarios")
    assert "illustrative" in str(result.caveat)


def test_the_description_imports_nothing_heavy():
    code = (
        "import sys; from eeldesk.models.demography.kind import KIND\n"
        "from eeldesk.models.checks import obstacles\n"
        "inputs = KIND.inputs(tables=KIND.presets[0].tables)\n"
        "[obstacles(KIND, inputs, task.name) for task in KIND.tasks]\n"
        "[group.preview(inputs) for group in KIND.groups if group.preview]\n"
        "print({'numba', 'scipy', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("unit", "values"), [("kg", KG), ("t", KG / 1000), ("g", KG * 1000), ("number", INDEX * 7.76e6)]
)
def test_recruitment_in_any_unit_gives_the_same_stock(paper, unit, values):
    table = Table.of(year=YEARS[::-1], value=values[::-1], unit=[unit] * 17)
    assert yearly(run(recruitment=table)) == pytest.approx(yearly(paper))


def test_a_link_replaces_the_table_and_the_best_escapement_ignores_estuary_losses(paper):
    result = run(recruits=Recruits(years=YEARS, kg=KG, survival=np.full(17, 0.25)))
    quarter = run(recruitment=Table.of(year=YEARS, value=INDEX / 4))
    assert value(result) == pytest.approx(value(quarter))
    assert value(result, "best_kg_ha") == pytest.approx(value(paper, "best_kg_ha"))


def test_a_link_of_one_season_is_warmed_up_with_a_warning():
    result = run(
        recruits=Recruits(years=np.array([2005]), kg=np.array([900.0]), survival=np.ones(1))
    )
    assert yearly(result, "year").tolist() == [2005]
    assert "before your series begins, in 2005" in said(result)


@pytest.mark.parametrize(("rule", "expected"), [("interpolate", 3), ("median", 1)])
def test_a_missing_year_is_filled_and_named(rule, expected):
    table = Table.of(year=[2000, 2001, 2002, 2003, 2005, 2006], value=[1, 1, 1, 1, 5, None])
    result = run({"missing_years": rule, "warm_up_years": 3}, recruitment=table)
    assert yearly(result, "recruits_ha")[4] == pytest.approx(expected * 7.76e6 / 9200)
    assert "missing for 2004" in said(result)
    assert "left out: 2006" in said(result)


@pytest.mark.parametrize(
    ("values", "tables", "place"),
    [
        ({}, {"recruitment": None}, "recruitment"),
        ({}, {"recruitment": Table.of(year=[2000], value=[None])}, "recruitment"),
        (
            {"missing_years": "refuse"},
            {"recruitment": Table.of(year=[2000, 2010], value=[1, 1])},
            "missing_years",
        ),
        ({"selectivity_95": 20}, {}, "selectivity_95"),
        ({"male_max_length_mm": 150}, {}, "male_max_length_mm"),
        ({"silvering_months": ()}, {}, "silvering_months"),
        ({"future_recruitment": "typed"}, {}, "future_recruitment_kg"),
        ({"compare_from_year": 1995}, {}, "compare_from_year"),
    ],
)
def test_a_refusal_names_its_place(values, tables, place):
    with pytest.raises(InputError) as refusal:
        run(values, **tables)
    assert [problem.parameter or problem.table for problem in refusal.value.problems] == [place]


def test_recruitment_alone_runs_and_says_that_nobody_fishes():
    result = run(effort=None, gates=None)
    assert value(result) == value(result, "best_kg_ha")
    assert "assume that there is no fishing" in said(result)


def test_half_the_area_with_half_the_nets_and_glass_eels_is_the_same_per_hectare(paper):
    result = run(
        {"area_ha": 4600, "recruits_per_index": 3.88e6},
        effort=Table.of(month=range(1, 13), nets=np.array(NETS) / 2),
    )
    assert yearly(result) == pytest.approx(yearly(paper))
    assert "multiplied by 2 for these 4,600 ha." in said(result)


def test_another_site_is_told_of_the_camargue_values_it_kept(paper):
    assert "still the value" not in said(paper)
    assert (
        said(run(recruitment=Table.of(year=YEARS, value=INDEX + 1))).count("still the value") == 2
    )


def test_effort_of_missing_years_comes_from_the_nearest_with_a_warning():
    def effort(years, nets):
        return Table.of(year=years, month=[5] * len(years), nets=nets)

    sparse = run(effort=effort([1995, 2000, 2004], [100, None, 300]))
    assert yearly(sparse) == pytest.approx(
        yearly(run(effort=effort(YEARS, [100] * 7 + [300] * 10)))
    )
    assert "1993–1994, 1996–2003, 2005–2009" in said(sparse)
    assert "no figure for January" in said(sparse)


def test_measures_act_from_their_year_and_as_declared():
    chain = Chain(inputs())
    before = chain.outcome()
    turbines = chain.outcome([measure("turbines", 2005), measure("turbines", 2002, mortality=30)])
    factors = [1] * 9 + [0.7] * 3 + [1] * 5
    assert turbines.escapement_kg == pytest.approx(before.escapement_kg * factors)
    stocked = chain.outcome([measure("recruitment", level=50), measure("stocking", kg=700)])
    assert stocked.settlers == pytest.approx(chain.outcome(glass_eels_kg=KG / 2 + 700).settlers)
    past = Chain(inputs(stocking=Table.of(year=[2001], stocked_kg=[700])))
    assert np.flatnonzero(past.outcome().settlers > before.settlers).tolist() == [8]
    assert past.outcome(stocking=False).settlers == pytest.approx(before.settlers)
    overlapping = [measure("closure", days="03-01..03-20"), measure("closure", days="03-10..03-31")]
    march = chain.outcome([measure("closure", days="03-01..03-31")])
    assert chain.outcome(overlapping).catch_kg == pytest.approx(march.catch_kg)
    opened = chain.outcome([measure("gates", 2004, gates=5, months=("12",))])
    assert before.escapement_kg[11] == 0 < opened.escapement_kg[11]


@pytest.mark.parametrize(
    ("values", "start", "years", "warning"),
    [
        ({}, None, "1999–2009", None),
        ({}, 2000, "2006–2009", None),
        ({}, 2006, "2006–2009", "full effect"),
        ({}, 2015, "1999–2009", "so it has no effect"),
        ({"project_to_year": 2030}, None, "2010–2030", None),
        ({"project_to_year": 2030}, 2012, "2018–2030", None),
        ({"project_to_year": 2030, "compare_from_year": 2005}, 2012, "2005–2030", "full effect"),
    ],
)
def test_the_comparison_names_and_uses_the_years_that_it_averages(
    paper, values, start, years, warning
):
    result = run(values, [scenario(measure("effort", start, change=-100))])
    table, each = result.table("scenarios"), result.table("scenario_years")
    assert table.cells("years") == (years, years)
    rows = np.reshape(each.cells("escapement_kg_ha"), (2, -1))[:, int(years[:4]) - 1999 :]
    assert table.cells("escapement_kg_ha") == pytest.approx(rows.mean(axis=1))
    assert {w for w in ("full effect", "so it has no effect") if w in said(result)} == {warning} - {
        None
    }
    assert value(result) == pytest.approx(value(paper))


@pytest.mark.parametrize(
    ("values", "expected_kg"),
    [
        ({}, [np.median(KG[-5:])] * 2),
        ({"future_recruitment": "median"}, [np.median(KG)] * 2),
        ({"future_recruitment": "last", "future_trend": -10}, [KG[-1], 0.9 * KG[-1]]),
        ({"future_recruitment": "typed", "future_recruitment_kg": 50}, [50, 50]),
    ],
)
def test_future_recruitment_is_the_stated_one(values, expected_kg):
    assert Chain(inputs(values)).glass_eels_kg(2011)[-2:] == pytest.approx(expected_kg)


def test_the_chain_gives_exactly_the_figures_of_a_run_from_any_thread():
    plan = scenario(measure("mesh", 2012), measure("gates", 2010))
    built = inputs({"project_to_year": 2025}, [plan], draws=DRAWS)
    result, chain = perform(KIND, built), Chain(built)
    with ThreadPoolExecutor(2) as pool:
        drawn = list(pool.map(lambda draw: chain.outcome(draw=draw), range(chain.draws)))
    assert drawn[0].escapement_kg == pytest.approx(
        Chain(built.with_values(q_yellow=1e-6)).outcome().escapement_kg
    )
    free = {"fishing": False, "other_impacts": False}
    for name, outcome in (
        ("escapement_kg_ha", chain.outcome()),
        ("best_kg_ha", chain.outcome(**free)),
        ("pristine_kg_ha", chain.outcome(**free, pristine=True)),
    ):
        assert outcome.escapement_kg / 9200 == pytest.approx(yearly(result, name), rel=1e-9)
    planned = Chain(inputs()).outcome(plan.measures, 2025).catch_kg[0, 6:] / 9200
    assert planned == pytest.approx(
        result.table("scenario_years").cells("yield_kg_ha")[27:], rel=1e-9
    )
    with pytest.raises(ValueError, match="each simulated year"):
        chain.outcome(glass_eels_kg=KG)


def test_draws_give_the_probability_of_meeting_the_target():
    result = run(EXACT, draws=DRAWS, gates=None)
    chain = Chain(inputs(draws=DRAWS, gates=None))
    target_kg = 0.4 * value(result, "pristine_kg_ha") * 9200
    met = [chain.outcome(draw=draw).escapement_kg[-3:].mean() >= target_kg for draw in range(21)]
    assert 0 < sum(met) < 21
    assert value(result, "probability_of_target") == pytest.approx(100 * np.mean(met), abs=0.5)


def test_draws_are_dropped_aloud_once_a_drawn_parameter_is_edited():
    result = run({"q_yellow": 5e-6}, draws=DRAWS)
    assert result.indicator("yield_kg_ha").low is None
    assert "changed since: Catchability of yellow eels" in said(result)
    assert Chain(inputs({"q_yellow": 5e-6}, draws=DRAWS)).draws == 0
    assert "incomplete" in said(run(draws=Table.of(draw=[1, 2], rho=[1e-3, 2e-3])))


def test_draws_from_a_poor_calibration_keep_their_warning():
    def with_unexplained(percent):
        return Table.of(**DRAWS.columns, unexplained_percent=[percent] + [None] * 21)

    assert run(draws=with_unexplained(30)).unreliable is None
    assert run(draws=with_unexplained(117)).unreliable is not None


def test_a_run_can_be_cancelled():
    monitor = Monitor(lambda fraction, step: fraction > 0.1 and monitor.cancel())
    with pytest.raises(Cancelled):
        perform(KIND, inputs(draws=DRAWS), monitor=monitor)


def _extreme(parameter):
    return st.tuples(
        st.just(parameter.name), st.sampled_from([parameter.minimum, parameter.maximum])
    )


@settings(max_examples=20)
@given(st.lists(st.one_of(_extreme(p) for p in KIND.parameters if p.kind == "number"), max_size=6))
def test_values_at_their_limits_give_figures_or_a_refusal(pairs):
    built = inputs(dict(pairs) | {"growth_classes": 5})
    try:
        result = perform(KIND, built)
    except InputError as error:
        assert error.problems[0].parameter
    else:
        assert not obstacles(KIND, built)
        assert 0 <= value(result) <= value(result, "pristine_kg_ha") * 3


def test_the_chart_blames_the_gates_only_where_they_stayed_shut_for_a_year():
    assert "gates stay shut" in str(run(EXACT).figures[0].caption)
    assert "gates stay shut" not in str(run(EXACT, gates=None).figures[0].caption)
