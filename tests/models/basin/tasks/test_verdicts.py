"""What keeps a basin or a project from a verdict, and that its pages agree."""

import pytest

from eeldesk.cli.printing import as_json
from eeldesk.core.table import Table
from eeldesk.project import engine
from eeldesk.project.document import Node
from tests.models.basin.build import (
    ABSENT,
    assessed,
    basin,
    habitats,
    lagoon,
    marsh,
    project,
    ran,
    river,
    said,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

GOOD, BAD = marsh(bbest_kg=1000, survival_percent=95), marsh(survival_percent=20)


def typed(*rows, children=(), name="Basin", **values):
    return basin(*children, name=name, tables=habitats(*rows), **values)


def not_collected(result):
    rows = result.table("ices_annex_11")
    pairs = zip(rows.cells("eel_typ_name"), rows.cells("eel_missvaluequal"), strict=True)
    return {name for name, mark in pairs if mark == "NC"}


@pytest.mark.parametrize(
    ("row", "values", "state", "lacking"),
    [
        (GOOD, {}, "none", {"suma", "sumf", "sumh"}),
        (BAD, {}, "not_met", {"suma", "sumf", "sumh"}),
        (GOOD, {"settled_percent": 99}, "none", {"suma", "sumh"}),
        (GOOD, {"settled_percent": 99, "absent_impacts": ("turbines",)}, "met", set()),
        (GOOD | {"route": "bypass", "turbine_percent": 0}, {}, "met", set()),
        (GOOD, {"absent_impacts": ("intakes", "turbines")}, "none", {"suma", "sumf"}),
        (GOOD, ABSENT, "met", set()),
    ],
)
def test_an_impact_is_assessed_absent_or_unknown(row, values, state, lacking):
    workspace = ran(whole := project(node := typed(row, **values)))
    for result in (workspace.result(node.id), workspace.result(whole.id)):
        assert (result.verdict.state, not_collected(result)) == (state, lacking)
        assert as_json(result)["verdict"]["state"] == state
        assert ("Target met" in f"{result.headline} {result.answer}") == (state == "met")


def test_a_basin_that_leaves_a_habitat_out_has_no_verdict():
    stream = river()
    for other in (Node.new("lengths"), stream):
        verdict = assessed(typed(GOOD, children=[other], **ABSENT)).verdict
        assert verdict.state == "none" and str(other.name) in str(verdict.reason)
    uncounted = {stream.id: {"counted": False}}
    assert (
        assessed(typed(GOOD, children=[stream], settings=uncounted, **ABSENT)).verdict.state
        == "met"
    )


def test_a_members_doubts_reach_the_basin_and_the_project():
    stream = river(h=0, eels=2000).with_values({"female_growth_cm_year": 3.0}, "unreliable")
    kept = {stream.id: {"bbest_kg": 1000.0, "b0_kg": 1000.0}}
    node = basin(stream, settings=kept, **ABSENT)
    workspace = ran(whole := project(node, typed(GOOD, name="Other", **ABSENT)))
    for result in (workspace.result(node.id), workspace.result(whole.id)):
        assert result.verdict.state == "none" and result.unreliable
        assert "%" not in f"{result.headline} {result.answer}"
    assert not_collected(workspace.result(node.id)) == {"suma", "sumf", "sumh"}
    aside = typed(GOOD, children=[stream], settings={stream.id: {"counted": False}}, **ABSENT)
    assert assessed(project(aside)).verdict.state == "met"


def test_a_members_warnings_lead_back_to_it():
    stream = river(eels=60)
    node = basin(stream, settings={stream.id: {"bbest_kg": 900.0, "b0_kg": 1000.0}})
    workspace = ran(node)
    own = {f"River: {n.text}" for n in workspace.result(stream.id).notices if n.level == "warning"}
    notices = workspace.result(node.id).notices
    assert own and own <= {str(notice.text) for notice in notices if notice.node == stream.id}
    warnings = [notice for notice in notices if notice.level == "warning"]
    assert all(notice.node or notice.table or notice.parameter for notice in warnings)


def test_a_new_lagoon_with_only_an_index_gets_no_verdict():
    index = Table.of(year=range(2000, 2012), value=[10] * 12)
    water = Node(kind="demography", name="Lagoon", tables={"recruitment": index})
    workspace = ran(whole := project(node := basin(water, **ABSENT)))
    for key in (water.id, node.id, whole.id):
        assert workspace.result(key).verdict.state == "none"
    assert "Area" in str(workspace.result(node.id).verdict.reason)
    assert set(workspace.result(node.id).table("ices_annex_10").cells("eel_value")) == {None}


@pytest.mark.parametrize(
    ("rows", "values", "settings", "states"),
    [
        ((), {}, {}, ["not_met", "not_met"]),
        ((), {"turbine_percent": 50}, {}, ["not_met", "not_met"]),
        ((), {"b0_kg": 100}, {}, ["none", "met"]),
        ((), {}, {"b0_kg": 100.0}, ["none", "met"]),
        ((), {"target_percent": 1}, {}, ["none", "met"]),
        (({"habitat": "Lagoon", "b0_kg": 100},), {}, {}, ["none", "met"]),
        ((GOOD | {"b0_kg": 1e7, "bbest_kg": 1e7},), {}, {}, ["none", "met"]),
    ],
)
def test_a_habitats_page_never_contradicts_its_basin(rows, values, settings, states):
    few = {"recruitment": Table.of(year=range(2000, 2012), value=[100] * 12, unit=["kg"] * 12)}
    water = lagoon(tables=few, area_ha=9000.0)
    workspace = ran(basin(water, year=None, horizon=2012))
    node = workspace.project.children[0].with_values(values | ABSENT)
    node = node.with_member_values(water.id, settings).with_tables(habitats(*rows) if rows else {})
    workspace = engine.run(workspace.with_project(workspace.project.updated(node)), node.id)
    assert [workspace.result(key).verdict.state for key in (water.id, node.id)] == states


def test_a_long_mean_cannot_meet_the_target_for_the_recent_years():
    rows = [GOOD | {"year": y, "bbest_kg": 1000 if y < 2009 else 100} for y in range(1980, 2012)]
    assert assessed(typed(*rows, **ABSENT)).verdict.state == "not_met"
    assert assessed(typed(*rows, mean_years=30, **ABSENT)).verdict.state == "none"
    assert "2009–2011" in str(assessed(typed(*rows, first_year=2011)).headline)


def test_old_data_cannot_show_that_the_target_is_met():
    states = [assessed(typed(GOOD | {"year": y}, **ABSENT)).verdict.state for y in (2005, 2004)]
    assert states == ["met", "none"]
    rows = [GOOD | {"year": y} for y in range(1980, 2000)] + [
        GOOD | {"year": 2011, "bbest_kg": 300}
    ]
    filled = assessed(typed(*rows, other_years="mean", **ABSENT))
    assert filled.verdict.state == "none" and "long mean" in str(filled.verdict.reason)
    assert filled.table("plans").cells("bcurrent_percent") == pytest.approx([28.5])


def test_a_length_fit_on_its_bound_is_not_quoted():
    result = assessed(basin(river(h=-0.01, eels=5000)))
    assert result.unreliable and "survive" not in str(result.answer)


@pytest.mark.parametrize(
    ("first", "second", "state"),
    [
        (typed(GOOD, **ABSENT), typed(GOOD, **ABSENT), "met"),
        (typed(GOOD, **ABSENT), typed(GOOD), "none"),
        (typed(BAD), typed(BAD), "not_met"),
        (typed(GOOD, **ABSENT), typed(marsh(b0_kg=None), **ABSENT), "none"),
        (typed(GOOD, **ABSENT), typed(BAD | {"b0_kg": 1e5}, year=2020), "none"),
        (typed(GOOD, target_percent=99), typed(GOOD, target_percent=99), "cannot_tell"),
    ],
)
def test_the_total_is_never_surer_than_its_basins_allow(first, second, state):
    workspace = ran(whole := project(first, second))
    result = workspace.result(whole.id)
    assert result.verdict.state == state
    listed = [str(cell) for cell in result.table("basins").cells("verdict")]
    pages = [workspace.result(node.id) for node in (first, second, whole)]
    assert all(str(page.headline).startswith(v) for page, v in zip(pages, listed, strict=True))


def test_the_projection_of_the_total_adds_those_of_the_basins():
    result = assessed(project(typed(GOOD), typed(BAD, horizon=2020)))
    (line,) = next(each for each in result.figures if each.name == "projection").series
    assert line.x == list(range(2012, 2021)) and line.y == pytest.approx([(950 + 120) / 20] * 9)
    assert "Turbines" in said(result, "warning")
