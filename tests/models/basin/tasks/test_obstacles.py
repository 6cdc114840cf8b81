"""What a basin and a total list as obstacles, and the inputs that these lead to."""

import openpyxl
import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.models.basin.tasks.project_run import run as total
from eeldesk.project.stored import StoredResult
from eeldesk.reports.brief.workbook import write_brief
from eeldesk.reports.workbook import write_report
from eeldesk.scripting.plain import as_json
from tests.models.basin.build import (
    ABSENT,
    EXACT,
    assessed,
    basin,
    habitats,
    lagoon,
    marsh,
    project,
    ran,
)
from tests.reports.test_workbook import words

GOOD = marsh(survival_percent=90)
FALLING = [
    GOOD | {"year": y, "survival_percent": 99 if y < 2009 else 50} for y in range(2000, 2012)
]


def typed(*rows, name="Basin", **values):
    return basin(name=name, tables=habitats(*rows), **EXACT | ABSENT | values)


def listed(result):
    return [(each.code, each.table or each.parameter) for each in result.verdict.obstacles]


@pytest.mark.parametrize(
    ("node", "code", "place"),
    [
        (typed(GOOD, marsh(habitat="Pond", bbest_kg=None)), "left_out", "habitats"),
        (typed(GOOD | {"b0_kg": None}), "no_b0", "habitats"),
        (typed(GOOD, absent_impacts=()), "unknown_impact", "absent_impacts"),
        (typed(GOOD | {"year": 2000}), "old_data", "habitats"),
        (typed(*FALLING, mean_years=12), "choice_of_years", "mean_years"),
    ],
)
def test_each_fault_is_one_obstacle_that_names_its_input(node, code, place):
    result = assessed(node)
    assert (result.verdict.state, listed(result)) == ("none", [(code, place)])
    assert result.verdict.reason == result.verdict.obstacles[0].reason


def test_the_json_lists_every_obstacle_and_none_when_the_target_is_met():
    assert as_json(assessed(typed(GOOD)))["verdict"]["obstacles"] == []
    verdict = as_json(assessed(typed(marsh(year=2000), absent_impacts=())))["verdict"]
    assert verdict["state"] == "not_met"
    assert [(each["code"], each["bars"]) for each in verdict["obstacles"]] == [
        ("unknown_impact", ["met"]),
        ("old_data", ["met"]),
    ]
    assert verdict["obstacles"][0]["input"]["parameter"] == "absent_impacts"


def test_the_obstacles_of_a_total_lead_to_the_basin_at_fault():
    old = typed(GOOD | {"year": 2000}, name="Old")
    unknown = typed(GOOD, name="Unknown", absent_impacts=())
    verdict = assessed(project(typed(GOOD), old, unknown)).verdict
    assert [(each.code, each.node) for each in verdict.obstacles] == [
        ("unknown_impact", unknown.id),
        ("basin_cannot_meet", old.id),
    ]


def test_a_basin_stored_without_a_list_of_obstacles_still_bars_the_total():
    old = typed(GOOD | {"year": 2000}, name="Old")
    top = project(typed(GOOD), old)
    workspace = ran(top)
    result = workspace.result(old.id)
    result = result.replace(verdict=result.verdict.replace(obstacles=()))
    stored = StoredResult.of(result, old.id, "run", workspace.fingerprint(old.id, "run"), 1, 0)
    inputs = workspace.with_result(stored).inputs(top.id)
    assert listed(total(inputs, 1, Monitor())) == [("basin_cannot_meet", None)]


@pytest.mark.parametrize("write", [write_brief, write_report])
def test_both_reports_give_every_obstacle_and_what_lifts_it(write, tmp_path):
    node = typed(GOOD | {"year": 2000}, absent_impacts=())
    workspace = ran(project(node))
    write(workspace, tmp_path / "report.xlsx")
    text = "\n".join(map(words, openpyxl.load_workbook(tmp_path / "report.xlsx")))
    unknown, old = workspace.result(node.id).verdict.obstacles
    # The brief report's reader has no box to tick.
    for_unknown = "Each unknown impact has to be measured, or shown not to occur in the basin"
    remedies = (for_unknown if write is write_brief else unknown.remedy, old.remedy)
    for each, remedy in zip((unknown, old), remedies, strict=True):
        assert f"{each.reason} As it stands, the target cannot be declared met." in text
        assert f"{remedy}." in text


def test_a_lagoon_and_its_basin_lead_to_the_figure_that_is_another_sites():
    water = lagoon()
    node = basin(water, **ABSENT)
    workspace = ran(node)
    for key, owner in ((water.id, None), (node.id, water.id)):
        first = workspace.result(key).verdict.obstacles[0]
        assert (first.code, first.node, first.parameter) == ("another_site", owner, "area_ha")
