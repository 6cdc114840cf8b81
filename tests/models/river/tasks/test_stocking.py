"""Stocking in a river, past and planned."""

import numpy as np
import pytest

from eeldesk.core.fitting import FitChoice
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.core.text import english
from eeldesk.models.river.inputs.biology import central_life
from eeldesk.models.river.inputs.stocking import STOCK
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model import stocking
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.river.cases import (
    EXACT,
    YEARS,
    in_a_basin,
    landings,
    run,
    steady_eels,
    surveys,
    value,
)

LIFE = central_life(KIND.inputs({}, {}).values)
#: The silver eels from one kilogram of glass eels.
KG_A_KG = 29.6 + 11.6
SINCE_LONG = range(1960, 2023)


def river(**tables):
    """Two like reaches, of which the upper lies above a dam that kills half."""
    found = surveys([("a", year, steady_eels()) for year in YEARS])
    return found | {
        "reaches": Table.of(reach=["low", "high"], area_ha=[0.02, 0.02], dam=[None, "D"]),
        "dams": Table.of(dam=["D"], mortality_percent=[50]),
        **tables,
    }


def released(kg, years=SINCE_LONG, reach=None):
    return Table.of(year=years, kg=[kg] * len(years), reach=[reach] * len(years))


def projected(tables, *measures, **values):
    inputs = KIND.inputs({"resamples": 100, "projection_years": 70} | values, tables)
    return np.array(StandaloneRiver(inputs, 1)(measures, False, Monitor()).values)


@pytest.fixture(scope="module")
def wild():
    return run(river())


def test_one_kilogram_of_glass_eels_gives_the_worked_values():
    at_30_cm = 1000 / 0.3 * stocking.reaching_30_cm(7, LIFE, np.array([0.2]))[0]
    cm, eels = stocking.silver_eels(7, LIFE)
    eels = at_30_cm * eels[0]
    years = stocking.years_to_30_cm(7, LIFE) + (cm - 30) / LIFE.growth[0]
    assert at_30_cm == pytest.approx(339, abs=0.5)
    assert eels.sum(1) == pytest.approx([69.1, 97.5], abs=0.06)
    assert eels @ LIFE.grams(cm[None])[0] / 1000 == pytest.approx([29.6, 11.6], abs=0.06)
    assert (eels * years).sum(1) / eels.sum(1) == pytest.approx([11.1, 8.7], abs=0.06)
    by_delay = 1000 / 0.3 * stocking.kg_by_delay(7, LIFE, np.array([0.2]))[:, 0]
    assert by_delay.sum() == pytest.approx(KG_A_KG, abs=0.1) and not by_delay[:5].any()
    mean_wait = np.average(years, weights=eels * LIFE.grams(cm[None]))
    assert np.average(np.arange(len(by_delay)), weights=by_delay) == pytest.approx(
        mean_wait, abs=0.02
    )


@pytest.mark.parametrize("length_cm", [15, 30, 45])
def test_with_no_mortality_every_larger_eel_silvers(length_cm):
    life = central_life(KIND.inputs({"natural_mortality": 0}, {}).values)
    reaching = stocking.reaching_30_cm(length_cm, life, np.array([0.2]))
    assert reaching * stocking.silver_eels(length_cm, life)[1].sum() == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(("reach", "passing"), [("low", 1), ("high", 0.5), (None, 0.75)])
def test_past_stocking_comes_out_of_the_wild_eels_and_adds_nothing(wild, reach, passing):
    result = run(river(stocking=released(2, reach=reach)))
    assert value(result, "escapement_kg") == pytest.approx(value(wild, "escapement_kg"))
    stocked = value(result, "escapement_kg") - value(result, "without_stocking_kg")
    assert stocked == pytest.approx(2 * KG_A_KG * passing, rel=0.003)
    bbest = value(result, "bbest_kg")
    assert value(wild, "bbest_kg") - bbest == pytest.approx(2 * KG_A_KG, rel=0.003)
    survival = np.exp(-value(result, "sum_a"))
    assert value(result, "without_stocking_kg") == pytest.approx(bbest * survival)


def test_stocked_eels_are_never_more_than_the_production(wild):
    result = run(river(stocking=released(1e5), landings=landings(yellow=20, silver=10)))
    for name in ("without_stocking_kg", "bbest_kg"):
        found = result.indicator(name)
        assert 0 <= found.low <= found.high < 1e-4 * value(wild, "production_kg")
    assert any("Check the quantities" in english(each.text) for each in result.notices)
    one_reach = run(river(stocking=released(1e5, reach="high")))
    half = value(wild, "production_kg") / 2
    assert value(one_reach, "without_stocking_kg") == pytest.approx(half, rel=1e-4)


def test_a_number_of_eels_and_a_length_stand_for_a_mass():
    def stocked_kg(**columns):
        table = Table.of(year=SINCE_LONG, **{k: [v] * len(SINCE_LONG) for k, v in columns.items()})
        result = run(river(stocking=table))
        return value(result, "production_kg") - value(result, "bbest_kg")

    assert stocked_kg(number=1000 / 0.3) == pytest.approx(KG_A_KG, rel=0.003)
    # Of the eels of 30 cm, 339 give the kilogram's silver eels.
    expected = 100 * np.exp(-0.138 * 15 / 4.7) * KG_A_KG / 339.3
    kg = 100 * 1.088e-6 * 15**3.136
    for columns in (
        {"number": 100, "length": 150},
        {"kg": kg, "length": 150},
        {"kg": kg, "number": 100},
    ):
        assert stocked_kg(**columns) == pytest.approx(expected, rel=0.003)


def test_planned_stocking_builds_up_and_passes_the_dams_below_its_reach():
    base = projected(river())
    stock = Measure(kind="stocking", values={"kg": 2.0, "reach": "high"})
    gain = projected(river(), stock) - base
    assert not gain[:5].any() and (np.diff(gain) > -1e-9).all()
    assert gain[-1] == pytest.approx(KG_A_KG, rel=0.003)
    removal = Measure(kind="remove_dam")
    freed = projected(river(), stock, removal) - projected(river(), removal)
    assert freed == pytest.approx(2 * gain, abs=1e-6)


def test_stocking_that_stops_fades_and_stocking_that_goes_on_holds(wild):
    tables, today = river(stocking=released(2, reach="low")), projected(river())
    assert today[-1] - projected(tables)[-1] == pytest.approx(2 * KG_A_KG, rel=0.003)
    same_again = Measure(kind="stocking", values={"kg": 2.0, "reach": "low"})
    assert projected(tables, same_again) == pytest.approx(today, rel=1e-6)


def test_stocking_never_fills_a_river_beyond_its_pristine_production(wild):
    flood = Measure(kind="stocking", values={"kg": 1e5, "reach": "low"})
    percent = projected(
        river(), flood, Measure(kind="remove_dam"), b0_kg=4 * value(wild, "bbest_kg")
    )
    assert percent[-1] == pytest.approx(100, abs=0.01)


def test_the_basin_counts_past_stocking_and_prices_a_plan_by_the_kilogram():
    measure = Measure(kind="stocking", values={"kg": 3.0}, target="river")
    plans = (Scenario(name="Stock", measures=(measure,)),)
    tables, values = river(stocking=released(2)), {"stocking_cost_per_kg": 400.0}
    basin, own = in_a_basin(tables, plans=plans, b0_kg=1e4, **values)
    for name in ("without_stocking_kg", "bbest_kg"):
        assert value(basin, name) == pytest.approx(value(own, name))
    assert STOCK.cost(measure, KIND.inputs(values, tables)) == 1200
    dearer = measure.replace(values={"kg": 3.0, "cost_per_kg": 500.0})
    assert STOCK.cost(dearer, KIND.inputs(values, tables)) == 1500


def test_the_search_stocks_the_reach_with_no_dam_below_and_prices_it(wild):
    # Today's escapement is 30% of B0, and the dam may not be touched.
    b0_kg = value(wild, "escapement_kg") / 0.3
    values = {"b0_kg": b0_kg, "stocking_cost_per_kg": 400.0, "resamples": 100} | EXACT
    own = Node(
        id="river", kind="river", name="River", tables=river(landings=landings()), values=values
    )
    fit = {f"river.{name}:D": FitChoice(ticked=False) for name in ("rack", "stop", "remove")}
    fit["river.stocking"] = FitChoice(ticked=True, low=0, high=0.4 * b0_kg / KG_A_KG)
    absent = {"absent_impacts": ("glass_eel_fishing", "intakes")}
    basin = Node(kind="basin", name="Basin", children=(own,), values=absent, fit=fit)
    project = Workspace(Node(kind="project", name="P", children=(basin,)))
    (measure,) = engine.run(project, basin.id, "search").result(basin.id, "search").winner.measures
    assert (measure.kind, measure.values["reach"]) == ("stocking", "low")
    assert measure.values["kg"] * KG_A_KG >= (0.4 - 0.3) * b0_kg
    assert measure.cost == pytest.approx(400 * measure.values["kg"], abs=0.01)


def test_the_recruitment_gives_a_b0_from_the_wild_eels_and_none_without_them(wild):
    result = run(river(stocking=released(2)), recruitment_percent=10)
    expected = 10 * (value(wild, "bbest_kg") - 2 * KG_A_KG)
    assert value(result, "b0_kg") == pytest.approx(expected, rel=1e-4)
    flooded = run(river(stocking=released(1e5)), recruitment_percent=10)
    assert flooded.verdict is None and any(
        "too few wild" in english(n.text) for n in flooded.notices
    )


def test_a_release_with_no_quantity_is_not_dropped_in_silence():
    result = run(river(stocking=Table.of(year=[2010, 2011], kg=[2, None])))
    assert any("2011 has no quantity" in english(each.text) for each in result.notices)
