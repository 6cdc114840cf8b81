"""A basin cannot do better than its survival, and its mortality has a verdict of its own."""

import openpyxl
import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.models.basin.tasks.projector import BasinProjector
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief.workbook import write_brief
from eeldesk.reports.workbook import write_report
from eeldesk.scripting.plain import as_json
from tests.models.basin.build import (
    ABSENT,
    assessed,
    basin,
    estuary,
    habitats,
    lagoon,
    marsh,
    project,
    ran,
    river,
    said,
    values,
)
from tests.models.river import cases as rivers
from tests.reports.test_workbook import words

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def one(b0, bbest, survival, row=(), **settings):
    figures = marsh(b0_kg=b0, bbest_kg=bbest, survival_percent=survival) | dict(row)
    return basin(tables=habitats(figures), **ABSENT | {"draws": 200} | settings)


def share(result, name="bcurrent_percent"):
    found = result.indicator(name)
    return found.value, found.low, found.high


@pytest.mark.parametrize(
    ("bbest", "survival", "by", "state", "figures", "probability"),
    [
        (900, 36, 1, "not_met", (32.4, 18, 36), 0),
        (1300, 35, 1, "not_met", (35, 26, 35), 0),
        (900, 60, 1.5, "cannot_tell", (54, 29, 69), 82),
    ],
)
def test_the_worked_values(bbest, survival, by, state, figures, probability):
    result = assessed(one(1000, bbest, survival, survival_range=by, draws=2000, horizon=2012))
    assert result.verdict.state == state
    # Three standard errors of a 2.5% quantile of 2,000 draws.
    assert share(result) == pytest.approx(figures, rel=0.055)
    assert share(result)[0] == pytest.approx(figures[0])
    assert result.verdict.probability_percent == pytest.approx(probability, abs=1.5)
    assert ("B0 looks too low" in said(result, "warning")) == (bbest > 1000)


def test_survival_alone_can_say_not_met_but_never_met():
    poor, good = assessed(one(None, 900, 20)), assessed(one(None, 900, 90))
    assert (poor.verdict.state, good.verdict.state) == ("not_met", "none")
    assert "whatever the pristine escapement (B0) is" in str(poor.answer)
    assert str(poor.table("plans").cells("verdict")[0]) == "Target not met"
    assert assessed(project(one(None, 900, 20), one(None, 50, 25))).verdict.state == "not_met"
    assert assessed(basin(river(h=0.08, eels=5000))).verdict.state == "not_met"
    assert assessed(basin(settled_percent=10)).verdict.state == "none"


@pytest.mark.parametrize("where", [{"b0_kg": 1000}, {}])
def test_no_plan_slider_or_total_exceeds_the_survival(where):
    node = one(1000, 900, 36, survival_range=1, future_recruitment_percent=300, **where)
    workspace = ran(whole := project(node, one(500, 700, 36, survival_range=1)))
    plans, total = workspace.result(node.id).table("plans"), workspace.result(whole.id)
    (line,) = next(each for each in total.figures if each.name == "projection").series
    slider = BasinProjector(workspace.inputs(node.id), 1)((), True, Monitor())
    highest = [*plans.cells("bcurrent_percent_high"), *plans.cells("twice_percent")]
    highest += [share(total)[2], max(line.high), slider.high.max()]
    assert highest == pytest.approx([36] * 5, rel=1e-5)


@pytest.mark.parametrize(
    "node",
    [
        one(1000, 1300, 35, b0_fixed=True),
        one(None, 1300, 35, b0_kg=1000, b0_fixed=True),
        one(1000, 1300, 35, row={"b0_fixed": "true"}),
    ],
)
def test_the_b0_of_an_approved_plan_is_exact_and_is_not_raised(node):
    result = assessed(node.with_values({"bbest_range": 1.05, "survival_range": 1}))
    assert share(result, "b0_kg")[0] == 1000 and "B0" not in result.table("drivers").cells("input")
    assert share(result) == pytest.approx((45.5, 45.5 / 1.05, 45.5 * 1.05), rel=0.005)
    assert (result.verdict.state, result.mortality_verdict.state) == ("met", "not_met")


def test_a_simulated_b0_is_not_raised_and_a_poor_reference_period_does_not_meet_the_target():
    kg = [100] * 4 + [3000] * 16
    series = {"recruitment": Table.of(year=range(1992, 2012), value=kg, unit=["kg"] * 20)}
    water = lagoon(tables=series, area_ha=9000.0, nets=300)
    period = {"pristine": "reference", "reference_start": 1992, "reference_end": 1995}
    result = assessed(basin(water, settings={water.id: period}, horizon=2012, **ABSENT))
    b0, bbest = values(result, "b0_kg", "bbest_kg")
    assert b0 < bbest and "(B0) is lower than" in str(result.verdict.reason)


@pytest.mark.parametrize(
    ("node", "state"),
    [
        (one(1000, 900, 80), "met"),
        # ΣA is 0.51, which is under 0.92, but at 6% of B0 the limit is 0.14.
        (one(1000, 100, 60), "not_met"),
        (one(1000, 100, 99), "met"),
        (one(1000, 900, 45), "cannot_tell"),
        (one(1000, 900, 80, absent_impacts=()), "none"),
        (one(1000, 900, 45, absent_impacts=()), "none"),
        (one(1000, 900, 20, absent_impacts=()), "not_met"),
        (one(None, 900, 20), "not_met"),
        (one(None, 900, 80), "none"),
        (one(None, 900, 100), "met"),
        (one(1000, 900, 80, row={"year": 1990}), "none"),
    ],
)
def test_the_verdict_on_mortality_in_a_basin_and_in_a_total(node, state):
    twin = node.replace(id="twin", name="Twin")
    workspace = ran(whole := project(node, twin))
    for key in (node.id, whole.id):
        assert as_json(workspace.result(key))["mortality_verdict"]["state"] == state


@pytest.mark.parametrize("write", [write_brief, write_report])
def test_both_reports_give_it(write, tmp_path):
    write(ran(project(one(1000, 100, 99))), tmp_path / "report.xlsx")
    first = words(openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets[0])
    assert "Target not met" in first and first.count("Mortality is within its limit") == 1


def a_river(killed=0, draws=None, **settings):
    tables = rivers.surveys([(s, 2022, {45: 10 + 5 * n}) for n, s in enumerate("ABCDE")])
    tables["reaches"] = Table.of(reach=["all"], area_ha=[100], dam=["D"])
    tables["dams"] = Table.of(dam=["D"], mortality_percent=[killed])
    stream = Node(kind="river", name="River", tables=tables, values=settings)
    node = Node(kind="basin", name="Basin", children=(stream,), values=ABSENT | (draws or {}))
    workspace: Workspace = ran(node)
    return workspace.result(stream.id), workspace.result(node.id)


@pytest.mark.parametrize(("survival", "state"), [(10, "not_met"), (40, "none"), (100, "none")])
def test_an_estuary_alone_can_only_be_over_the_mortality_limit(survival, state):
    result = assessed(basin(settled_percent=survival, **ABSENT))
    assert (result.verdict.state, result.mortality_verdict.state) == ("none", state)


def test_two_estuaries_with_no_habitat_have_no_weights_and_so_no_verdict():
    heavy = estuary("Heavy", licences=400, volume_m3=1e6)
    assert assessed(basin(heavy)).mortality_verdict.state == "not_met"
    both = assessed(basin(heavy, estuary("Light")))
    assert both.indicator("sum_a").low > 0.92 and both.mortality_verdict.state == "none"


def test_a_rivers_page_is_bounded_and_judged_like_its_basin():
    for settings in ({}, {"b0_kg_ha": 0.1}):
        for result in a_river(85, **settings):
            assert (result.verdict.state, result.mortality_verdict.state) == ("not_met",) * 2
    page, whole = a_river(30, b0_kg_ha=0.1, turbine_range=1.0)
    assert share(page, "escapement_percent") == share(whole) == pytest.approx((70, 70, 70))
    assert (page.mortality_verdict.state, whole.mortality_verdict.state) == ("none", "met")
    for result in a_river(30, b0_kg_ha=0.1, b0_fixed=True):
        assert result.indicator("b0_kg").value == pytest.approx(10)
        assert result.indicator("b0_kg").high in (None, pytest.approx(10))


@pytest.mark.parametrize("draws", [{}, {"draws": 60}])
def test_a_habitats_figure_has_the_same_interval_in_its_basin(draws):
    page, whole = a_river(30, draws, b0_kg_ha=200.0)
    for own, basins in (
        ("escapement_kg", "bcurrent_kg"),
        ("escapement_percent", "bcurrent_percent"),
    ):
        assert share(page, own) == pytest.approx(share(whole, basins), rel=1e-9)
    water = lagoon(area_ha=9000.0)
    node = Node(kind="basin", name="Basin", children=(water,), values={"horizon": 2012} | draws)
    workspace = ran(node)
    page, whole = workspace.result(water.id), workspace.result(node.id)
    for own, basins in (
        ("recent_escapement_kg", "bcurrent_kg"),
        ("percent_of_pristine", "bcurrent_percent"),
        ("sum_a", "sum_a"),
    ):
        assert share(page, own) == pytest.approx(share(whole, basins), rel=1e-6)
