"""The lagoon in a basin, on its own page and behind the sliders."""

from pathlib import Path

import numpy as np
import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.demography.inputs.camargue import PRESET
from eeldesk.models.demography.kind import KIND
from eeldesk.models.demography.link import Chain
from eeldesk.project import engine, storage
from eeldesk.project.document import Node
from tests.models.basin import build
from tests.models.basin.build import assessed, basin, plan, values
from tests.models.demography.cases import inputs, measure, run, said, scenario

CASES = Path(build.__file__).parent / "cases"
YEARS = np.arange(2000, 2012)
SITE = {"area_ha": 2000.0, "growth_classes": 5}
EXACT = {p.name: 1.0 for p in KIND.parameters if p.name.endswith("_range")}


def kg(values, years=YEARS):
    return Table.of(year=years, value=values, unit=["kg"] * len(years))


def case(name):
    workspace = storage.load(CASES / f"{name}.eeldesk")
    node = workspace.project.children[0]
    return engine.run(workspace, node.id).result(node.id)


def lagoon(tables=None, **values):
    return build.lagoon(tables=tables, nets=30, **SITE | values)


def at_the_horizon(result):
    return result.table("plans").cells("bcurrent_percent")


def test_a_cold_lake_fills_by_itself():
    result = case("cold_lake_b0")
    assert values(result, "b0_kg", "bcurrent_percent") == pytest.approx([23361, 19.0], rel=1e-3)
    assert at_the_horizon(result)[0] == pytest.approx(19.0, abs=0.05)
    assert "before your series begins, in 2007" in build.said(result, "warning")


@pytest.mark.parametrize("before", [False, True])
def test_no_length_of_warm_up_changes_the_recent_figures(before):
    slow = {"female_growth_rate": 0.1, "male_growth_rate": 0.2, "warm_up_before": before}
    names = ("percent_of_pristine", "recent_escapement_kg", "pristine_kg")
    found = [
        values(run(SITE | slow | {"warm_up_years": years}), *names) for years in (0, 6, 16, 60)
    ]
    assert found[1:] == [pytest.approx(found[0], rel=1e-12)] * 3


def test_b0_rests_on_real_years_of_the_reference_period():
    with pytest.raises(InputError, match="data for 0 of the years from 1960 to 1979"):
        case("reference_invented")

    def b0(years, first):
        node = lagoon({"recruitment": kg([300.0] * len(years), years)})
        period = {"pristine": "reference", "reference_start": first, "reference_end": 2005}
        return values(assessed(basin(node, settings={node.id: period})), "b0_kg", "bbest_kg")

    # With a steady recruitment, pristine and best escapements are one.
    pristine, best = b0(YEARS, 1994)
    assert pristine == pytest.approx(best)
    with pytest.raises(InputError, match="data for 6 of the years"):
        b0(YEARS, 1993)
    with pytest.raises(InputError, match="data for 2 of the years"):
        b0([2000, 2005, 2011], 2000)


def test_stocking_goes_on_and_ending_it_is_a_measure():
    stocking = {"stocking": Table.of(year=range(1960, 2012), stocked_kg=[400] * 52)}
    node = lagoon(stocking | {"recruitment": kg([50.0] * 12)})
    result = assessed(basin(node, plans=[plan("End", build.measure(node, "less_stocking"))]))
    now, wild, b0 = values(result, "bcurrent_kg", "without_stocking_kg", "b0_kg")
    assert at_the_horizon(result) == pytest.approx((100 * now / b0, 100 * wild / b0), rel=1e-3)
    assert now > 2 * wild


def test_a_past_measure_counts_only_where_the_tables_do_not_hold_it():
    effort = Table.of(year=[2005] * 12, month=range(1, 13), nets=[30] * 12)
    node = lagoon({"effort": effort, "stocking": Table.of(year=[2010], stocked_kg=[30])})
    plans = [
        plan(f"{kind} {start}", build.measure(node, kind, start))
        for kind, start in (
            ("effort", 2002),
            ("stocking", 2002),
            ("effort", 2008),
            ("effort", None),
        )
    ]
    unchanged, *held, after_the_table, new = at_the_horizon(assessed(basin(node, plans=plans)))
    assert held == [unchanged] * 2
    assert after_the_table == pytest.approx(new, rel=1e-3) and new > 1.1 * unchanged


def test_its_own_page_asks_whether_a_past_cut_was_made():
    cut = [scenario(measure("effort", 2000))]
    made = run(SITE, cut)
    assert len(set(made.table("scenarios").cells("escapement_kg_ha"))) == 1
    assert "starts in the past: Plan" in said(made)
    now, replayed = (
        run(SITE | {"past_measures": "what_if"}, cut).table("scenarios").cells("escapement_kg")
    )
    assert replayed > 1.2 * now


def test_the_page_and_the_basin_give_the_same_figures_and_verdict():
    node = lagoon({"recruitment": kg(np.geomspace(3000, 3, 12))})
    whole = basin(node, draws=200, year=None)
    workspace = build.ran(whole)
    page, total = workspace.result(node.id), workspace.result(whole.id)
    own, counted = page.indicator("percent_of_pristine"), total.indicator("bcurrent_percent")
    assert own.value == pytest.approx(counted.value)
    assert (own.low, own.high) == pytest.approx((counted.low, counted.high), rel=0.03)
    assert page.verdict.state == total.verdict.state == "not_met"
    assert page.indicator("mean_percent_of_pristine").value > 1.5 * own.value


def test_a_new_lagoon_is_asked_for_its_facts_and_gets_no_verdict_without_them():
    tables = {"recruitment": Table.of(year=YEARS, value=[0.01] * 12)}

    def asked(**values):
        given = KIND.inputs({"growth_classes": 3} | values, tables)
        return [p.parameter for p in KIND.check(given, "run")], perform(KIND, given).verdict.state

    assert asked() == (["area_ha", "recruits_per_index"], "none")
    assert asked(area_ha=9200.0) == (["recruits_per_index"], "none")
    assert asked(area_ha=9200.0, recruitment_unit="kg") == ([], "not_met")
    preset = Node(kind="demography", name="Lake").with_preset(PRESET).with_tables(tables)
    assert assessed(basin(preset)).verdict.state == "none"


@pytest.mark.parametrize(
    "name", sorted(set(EXACT) - {"earlier_recruitment_range", "stocking_range"})
)
def test_each_range_alone_gives_the_interval_of_its_two_ends(name):
    given = SITE | EXACT | {"turbine_mortality": 30.0}
    site = {"recruitment": kg([100.0] * 12), "gates": None}
    # Few eels would ever silver at one and a half times the usual length.
    span = 1.1 if name == "silvering_range" else 1.5
    found = run(given | {name: span}, **site).indicator("recent_escapement_kg")

    def end(by):
        moved = {
            "area_range": {"area_ha": 2000 * by},
            "catchability_range": {"q_area_ha": 9200 * by},
            "growth_range": {"female_growth_rate": 0.631 * by, "male_growth_rate": 1.095 * by},
            "silvering_range": {
                name: KIND.parameter(name).default * by
                for name in ("female_silvering_length_mm", "male_silvering_length_mm")
            },
            "natural_mortality_range": {"natural_mortality_1g": 0.91 * by},
            "recruitment_range": {"glass_eel_mass_g": 0.3 * by},
            "rho_range": {"rho": 2.05e-3 * by},
            "turbine_range": {"turbine_mortality": 100 * (1 - 0.7**by)},
        }[name]
        return Chain(inputs(given | moved, **site)).outcome().escapement_kg[-3:].mean()

    # The 2.5% point of 200 even draws lies at 1.92 standard deviations, of the range's 1.96.
    ends = sorted(end(span ** (z / 1.96)) for z in (-1.922, 1.922))
    assert (found.low, found.high) == pytest.approx(ends, rel=0.01)
    assert found.high > 1.05 * found.low


def test_the_sliders_follow_the_run():
    measures = [measure("effort", 2012, change=-100)]
    given = inputs(SITE | {"project_to_year": 2025}, [scenario(*measures)])
    outlook = KIND.projection(given, 1)(measures, True, Monitor())
    cells = perform(KIND, given).table("scenario_years").cells("percent_of_pristine")
    assert outlook.values == pytest.approx(cells[27:])
    assert all(outlook.low <= outlook.values) and 80 < outlook.catch_lost_percent < 100
