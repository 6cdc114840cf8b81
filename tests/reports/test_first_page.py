"""The brief report's first page promises only what the other pages show."""

import openpyxl
import pytest

from eeldesk.project import influence
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief.workbook import write_brief
from tests.models.basin import build
from tests.models.river.cases import USUAL, surveys
from tests.reports.test_workbook import words

KNOWN = build.EXACT | build.ABSENT


def summary(folder, figures, **values):
    node = build.basin(tables=build.habitats(build.marsh(**figures)), **KNOWN | values)
    write_brief(build.ran(node), folder / "brief.xlsx")
    return words(openpyxl.load_workbook(folder / "brief.xlsx")["Summary"])


def test_a_survival_just_under_its_limit_does_not_read_as_enough(tmp_path):
    # The escapement is 30% of pristine, so 0.4 ** (30 / 40) of the eels must survive.
    said = summary(tmp_path, {"bbest_kg": 600, "survival_percent": 50})
    assert "let 50.0% of the eels survive. At least 50.3% must survive" in said


@pytest.mark.parametrize(("bbest_range", "has_others"), [(1.1, False), (3, True)])
def test_other_studies_are_announced_only_if_they_are_listed(tmp_path, bbest_range, has_others):
    said = summary(tmp_path, {"bbest_kg": 960}, b0_range=2, bbest_range=bbest_range)
    assert ("lists other studies" in said) == has_others


@pytest.mark.parametrize(("recruitment", "is_needed"), [(100, True), (200, False)])
def test_a_plan_is_named_only_if_the_target_would_be_missed_without_it(
    tmp_path, recruitment, is_needed
):
    plans = (
        build.plan("Closure", build.measure(None, "spare_habitat", percent=100, cause="fishing")),
    )
    said = summary(tmp_path, {}, plans=plans, future_recruitment_percent=recruitment)
    assert ("“Closure” would in time meet the target" in said) == is_needed


def test_the_margin_of_a_share_is_given_in_percent_like_the_share():
    tables = surveys([("A", 2020, {25: 8, 45: 8})])
    values = USUAL | {"female_share": 0.6, "female_share_range": 0.1}
    river = Node(kind="river", name="River", tables=tables, values=values)
    choices = influence.choices(Workspace(build.project(build.basin(river))), river.id)
    assert any(str(each.label).endswith(": 50 to 70\u00a0%") for each in choices)
