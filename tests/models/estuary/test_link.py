from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from eeldesk.core.inputs import Link
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.estuary.kind import KIND
from eeldesk.models.estuary.model import simulate
from eeldesk.models.estuary.tasks.chain import Chain
from tests.models.estuary import cases
from tests.models.estuary.cases import measure, run, scenario, value

TABLES = cases.random_estuary(5, 3, n_seasons=3, n_days=60)
SOURCE = Recruits(
    years=np.arange(1998, 2007),
    kg=np.arange(9.0) * 100 + 500,
    draws_kg=np.arange(18.0).reshape(2, 9),
    survival=np.ones(9),
    reference_kg=4000.0,
)


def linked(values=None, recruits=SOURCE, tables=TABLES, **others):
    return cases.inputs(tables, values, link=Link(source="region"), recruits=recruits, **others)


def test_a_link_gives_the_totals_and_theta():
    seasons = perform(KIND, linked()).table("seasons")
    assert seasons.cells("recruitment_kg") == (800, 900, 1000)
    assert np.divide(
        seasons.cells("settled_pristine_percent"), seasons.cells("settled_percent")
    ) == pytest.approx([0.2, 0.225, 0.25])


def test_a_season_beyond_the_link_is_never_a_silent_zero():
    result = perform(KIND, linked(cases.SIMPLE_VILAINE | {"season_year": 2020}, tables={}))
    assert value(result, "recruitment_kg") == 1300
    assert "does not cover 2020, so its figure for 2006" in cases.said(result)


def test_a_link_with_no_glass_eels_still_gives_the_survival():
    result = perform(KIND, linked(recruits=SOURCE.scaled(0)))
    assert value(result, "catch_kg") == 0
    assert value(result, "settled_percent") == pytest.approx(
        np.mean(run(TABLES).table("seasons").cells("settled_percent"))
    )


@pytest.mark.parametrize("rule", ["nearest", "mean"])
def test_supply_passes_on_the_sources_years_and_draws_and_agrees_with_the_chain(rule):
    inputs = linked({"other_years": rule})
    result = perform(KIND, inputs)
    passed, own = (
        KIND.supply(inputs, result, None),
        np.array(result.table("seasons").cells("settled_percent")) / 100,
    )
    before, after = (own[0], own[2]) if rule == "nearest" else (own.mean(), own.mean())
    assert passed.survival == pytest.approx([*[before] * 3, *own, *[after] * 3])
    assert (
        passed.years is SOURCE.years,
        passed.kg is SOURCE.kg,
        passed.draws_kg is SOURCE.draws_kg,
    ) == (True, True, True)
    passage = Chain(inputs).passage((), SOURCE.years)
    assert passage.survival.tolist() == passed.survival.tolist()
    assert passage.recruits_kg.tolist() == SOURCE.kg.tolist()
    assert f"is taken from the {rule}" in cases.said(result)


def test_supply_without_a_link():
    inputs = cases.inputs(cases.case_a(), {"theta_percent": 20})
    passed = KIND.supply(inputs, perform(KIND, inputs), None)
    assert (passed.years.tolist(), passed.reference_kg) == ([2021], pytest.approx(30_000))
    assert passed.delivered_kg == pytest.approx([6000 * 0.4933], rel=1e-4)
    unknown = cases.inputs({}, cases.SIMPLE_VILAINE)
    with pytest.raises(InputError, match="kilograms"):
        KIND.supply(unknown, perform(KIND, unknown), None)


def test_the_chain_agrees_with_the_run():
    measures = (
        measure("monthly_closure", 2002),
        measure("quota", 2003, quota_kg=20),
        measure("intake_reduction"),
    )
    inputs = linked(scenarios=(scenario(*measures),))
    table, passage = (
        perform(KIND, inputs).table("scenario_seasons"),
        Chain(inputs).passage(measures, [2001, 2002, 2003]),
    )
    assert (100 * passage.survival).tolist() == list(table.cells("settled_percent")[3:])
    assert passage.catch_kg[:, 0].tolist() == list(table.cells("catch_kg")[3:])
    assert passage.intake_kg.tolist() == list(table.cells("intake_kg")[3:])
    assert passage.catch_kg[2, 0] == pytest.approx(20)


def test_fishing_alone_is_the_estuary_without_its_intake():
    tables = cases.case_b()
    passage = Chain(cases.inputs(tables)).passage((), [2021])
    tables["gears"] = Table.of(**tables["gears"].columns | {"factor": [1, 1, 0]})
    assert 100 * passage.survival_fishing_alone[0] == pytest.approx(
        value(run(tables), "settled_percent")
    )


def test_a_quota_bites_only_in_years_with_enough_recruits():
    passage = Chain(cases.inputs(cases.case_a())).passage(
        [measure("quota", quota_kg=1000)], [2030, 2031, 2032], [0, 600, 6000]
    )
    assert passage.catch_kg[:, 0] == pytest.approx([0, 284.938, 1000], abs=1e-3)
    assert passage.survival[0] == passage.survival[1] < passage.survival[2]


def test_each_season_and_set_of_measures_is_simulated_once(monkeypatch):
    chain, calls, kernel = Chain(cases.inputs(cases.case_a())), [], simulate.run_season
    monkeypatch.setattr(simulate, "run_season", lambda *args: calls.append(1) or kernel(*args))
    years = np.arange(2000, 2080)
    chain.passage([measure("licences", 2030), measure("closed_dates", 2040)], years, years * 3.0)
    chain.passage(
        [measure("closed_dates", 2050), measure("licences", 2025, reduction_percent=50)], years
    )
    assert len(calls) == 3


def test_threads_get_the_same_figures():
    plans = [[measure("licences", 2010, reduction_percent=n % 7 * 10)] for n in range(30)]
    alone, shared = Chain(linked()), Chain(linked())
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda plan: shared.passage(plan, range(2000, 2020)).survival, plans))
    assert np.array_equal(
        found, [alone.passage(plan, range(2000, 2020)).survival for plan in plans]
    )
