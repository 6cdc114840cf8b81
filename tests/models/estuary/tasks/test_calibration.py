import re

import numpy as np
import pytest

from eeldesk.core.fitting import FitChoice
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.estuary.inputs.defaults import STAGES
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.kind import CALIBRATE, KIND
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.estuary import cases, twin
from tests.models.estuary.cases import DAYS, run, said, value

TRUTH = {
    "filtration:large": 3e6,
    "filtration:small": 2e4,
    "recruitment:2021": 9000,
    "late:2021": 12,
    "entry:mid": 30,
    "settlement_mean": 2.8,
    "speed_km_day": 4,
}


def base():
    return cases.case_b() | {
        "areas": cases.areas(("low", 1.5e9, 20, 0.9), ("mid", 6e8, 30, 0.1), ("up", 5e7, 25, 0)),
        "recruitment": Table.of(date=DAYS[:110], value=[50] * 110),
    }


def observations(noise, seed=1):
    """Every kind of observation, made by the twin from `TRUTH`."""
    tables = base() | {
        "areas": cases.areas(("low", 1.5e9, 20, 0.7), ("mid", 6e8, 30, 0.3), ("up", 5e7, 25, 0)),
        "gears": cases.gears(
            ("large", "fishery", 3e6, 1),
            ("small", "fishery", 2e4, 1),
            ("plant", "intake", 12.6e6, 0.15),
        ),
    }
    values = {"settlement_mean": 2.8, "speed_km_day": 4, "late_percent": 12}
    tables["seasons"] = Table.of(
        season=[2021], start=DAYS[:1], end=DAYS[-1:], recruitment_kg=[9000]
    )
    true, random = twin.season(prepare(cases.inputs(tables, values))), np.random.default_rng(seed)

    def noisy(values):
        return np.ravel(values) * random.lognormal(-(noise**2) / 2, noise, np.size(values))

    fished = {"date": np.tile(DAYS[:90], 2), "gear": np.repeat(["large", "small"], 90)}
    catches, weekly = np.r_[true["taken"][:90, 0, 0], true["taken"][:90, 2, 1]], slice(5, 120, 7)
    dates = DAYS[weekly]
    return {
        "daily_catches": Table.of(**fished, catch_kg=noisy(catches)),
        "season_catches": Table.of(season=[2021], catch_kg=[catches.sum()]),
        "cpue": Table.of(**fished, value=noisy(catches / np.repeat([30, 70], 90))),
        "densities": Table.of(
            date=np.repeat(dates, 3),
            area=["low", "mid", "up"] * len(dates),
            value=noisy(true["stock"][weekly] * 1000 / [1.5e7, 6e6, 5e5]),
        ),
        "stocks": Table.of(date=dates, stock_kg=noisy(true["stock"][weekly].sum(axis=1))),
        "stages": Table.of(
            date=np.repeat(dates, 5),
            stage=STAGES * len(dates),
            value=noisy(true["stages"][weekly].sum(axis=1)),
        ),
    }


@pytest.fixture(scope="module")
def exact():
    return observations(0)


def ticks(*names, **bounds):
    offered = CALIBRATE.offered(cases.inputs(base()))
    return {
        item.name: FitChoice(ticked=item.name in names, **bounds.get(item.name, {}))
        for item in offered
    }


def calibrate(observed, fit, **values):
    return run(base() | observed, {"starts": 1} | values, "calibrate", fit=fit)


def estimates(result):
    return {estimate.name: estimate for estimate in result.estimates}


@pytest.mark.parametrize("cpue_is_index", [True, False])
def test_exact_observations_give_back_every_value(exact, cpue_is_index):
    truth = TRUTH | {"settlement_variance": 0.135}
    result = calibrate(exact, ticks(*truth), cpue_is_index=cpue_is_index)
    assert {name: e.value for name, e in estimates(result).items()} == pytest.approx(
        truth, rel=0.005
    )
    assert value(result, "error_percent") < 0.01


def test_noisy_observations_give_back_the_values_with_honest_intervals():
    results = [calibrate(observations(0.1, seed), ticks(*TRUTH)) for seed in range(5)]
    found = [estimate for result in results for estimate in result.estimates]
    assert {estimate.status for estimate in found} == {"fitted"}
    assert np.mean([each.low < TRUTH[each.name] < each.high for each in found]) > 0.85
    # The other three trade off against one another, and have wide intervals.
    for name in ("filtration:small", "recruitment:2021", "late:2021", "settlement_mean"):
        own = [each for each in found if each.name == name]
        assert np.mean([each.value for each in own]) == pytest.approx(TRUTH[name], rel=0.05)
        assert max(each.high / each.low for each in own) < 1.35
    assert np.mean([value(result, "error_percent") for result in results]) == pytest.approx(
        10 * (5 / 6) ** 0.5, rel=0.2
    )
    catches = results[0].table("daily_catches")
    correlation = np.corrcoef(catches.cells("observed"), catches.cells("fitted"))[0, 1]
    assert results[0].table("fit").cells("correlation")[0] == pytest.approx(correlation)
    assert len(results[0].figures) == 6


def test_an_index_may_have_any_scale(exact):
    cpue = Table.of(
        **exact["cpue"].columns
        | {"value": exact["cpue"].numbers("value") * np.repeat([7, 0.2], 90)}
    )
    result = calibrate(exact | {"cpue": cpue}, ticks(*TRUTH))
    assert value(result, "error_percent") < 0.01


def test_a_table_of_weight_zero_is_left_out(exact):
    wrong = {"stocks": Table.of(date=DAYS[30:31], stock_kg=[1e6])}
    assert value(calibrate(exact | wrong, ticks(*TRUTH), weight_stocks=0), "error_percent") < 0.01
    assert "is far from" in said(calibrate(exact | wrong, ticks("speed_km_day")))


def test_a_value_on_its_bound_is_named(exact):
    result = calibrate(exact, ticks(*TRUTH, speed_km_day={"low": 5}))
    speed = estimates(result)["speed_km_day"]
    assert (speed.value, speed.status) == (5, "on_bound")
    assert re.search("range allowed: [^.]*“Migration speed”", said(result))


def test_one_catch_cannot_separate_filtration_from_recruitment(exact):
    result = calibrate(
        {"season_catches": exact["season_catches"]}, ticks("filtration:large", "recruitment:2021")
    )
    assert [estimate.status for estimate in result.estimates] == ["not_separable"] * 2
    assert result.unreliable


def test_stages_say_nothing_of_the_recruitment(exact):
    result = calibrate(
        {"stages": exact["stages"]}, ticks("recruitment:2021", "settlement_mean"), starts=2
    )
    held = estimates(result)["recruitment:2021"]
    assert (held.status, held.value) == ("held", 5500)
    assert not result.changes.tables


def applied(node):
    project = Node(
        kind="project", name="p", children=(Node(kind="basin", name="b", children=(node,)),)
    )
    workspace = engine.run(Workspace(project), node.id, "calibrate")
    fitted = workspace.result(node.id, "calibrate")
    workspace = workspace.with_project(project.updated(node.with_changes(fitted.changes)))
    return fitted, engine.run(workspace, node.id).result(node.id)


def test_applied_values_reproduce_the_fit(exact):
    fitted, result = applied(
        Node(
            kind="estuary", name="e", tables=base() | exact, fit=ticks(*TRUTH), values={"starts": 1}
        )
    )
    assert value(result, "settled_percent") == pytest.approx(value(fitted, "settled_percent"))
    assert value(result, "catch_kg") == pytest.approx(
        exact["season_catches"].cells("catch_kg")[0], rel=1e-3
    )
    assert {table.origin.standing for table in fitted.changes.tables.values()} == {"fitted"}


def test_the_simple_set_up_finds_its_recruitment_from_a_catch():
    tables = {"season_catches": Table.of(season=[1999], catch_kg=[15_300])}
    _, result = applied(Node(kind="estuary", name="e", tables=tables, values=cases.SIMPLE_VILAINE))
    assert value(result, "catch_kg") == pytest.approx(15_300, rel=1e-4)


@pytest.mark.parametrize(
    ("observed", "fit", "words"),
    [
        ({}, {}, "needs observations"),
        ({"stocks": Table.of(date=["1990-01-01"], stock_kg=[4])}, {}, "needs observations"),
        (
            {"stages": Table.of(date=["1990-01-01"], stage=["VB"], value=[4])},
            {},
            "needs observations",
        ),
        ({"stocks": Table.of(date=DAYS[:1], stock_kg=[4])}, ticks(), "Tick at least one"),
        ({"season_catches": Table.of(season=[2021], gear=["plant"], catch_kg=[4])}, {}, "row 1"),
        (
            {"stocks": Table.of(date=DAYS[:1], stock_kg=[4]), "recruitment": Table()},
            ticks("speed_km_day"),
            "needs a recruitment",
        ),
    ],
)
def test_a_calibration_that_cannot_be_done_says_why(observed, fit, words):
    with pytest.raises(InputError, match=words):
        calibrate(observed, fit)


@pytest.mark.parametrize("task", ["calibrate", "sensitivity"])
def test_long_tasks_can_be_cancelled(exact, task):
    monitor = Monitor(lambda fraction, step: fraction > 0 and monitor.cancel())
    with pytest.raises(Cancelled):
        perform(KIND, cases.inputs(base() | exact), task, 1, monitor)
