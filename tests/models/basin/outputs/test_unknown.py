"""What an unknown impact could overturn is not stated, anywhere."""

import re

import numpy as np
import openpyxl
import pytest

from eeldesk.core.table import Table
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.reports.brief.workbook import write_brief
from eeldesk.reports.workbook import write_report
from tests.models.basin.build import (
    ABSENT,
    assessed,
    basin,
    habitats,
    marsh,
    measure,
    plan,
    project,
    ran,
)
from tests.models.river.cases import surveys, vilaine
from tests.reports.test_workbook import words

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

OVERTURNED = (
    "removing every human impact|So few glass eels arrive|Fewer young eels"
    "|cannot be reached at this|The target is out of reach|needs no new measure"
    "|already within its limit"
    "|No new measure is needed|>99%|≥ 99|is then 0.00"
)


def surveyed(tables, b0_kg_ha, **values):
    stream = Node(kind="river", name="River", tables=tables, values={"b0_kg_ha": b0_kg_ha})
    closing = plan("Close it", measure(None, "spare_estuary", percent=100))
    node = basin(stream, plans=(closing,), year=None, draws=200, **values)
    workspace = engine.run(ran(project(node)), node.id, "search")
    return workspace, workspace.result(node.id), workspace.result(node.id, "search")


def invented():
    eels = {20: 30, 45: 10}
    return surveys([(f"S{n}", year, eels) for n in range(15) for year in range(2017, 2023)])


def named(result, name):
    return next(each for each in result.figures if getattr(each, "name", "") == name)


def report_words(workspace, write, folder):
    write(workspace, folder / "report.xlsx")
    return "\n".join(map(words, openpyxl.load_workbook(folder / "report.xlsx")))


def test_a_surveyed_river_shows_its_unknown_impacts_as_unknown():
    _, today, search = surveyed(invented(), 1000.0)
    assert (today.verdict.state, today.mortality_verdict.state) == ("not_met", "none")
    assert "before any loss to the unknown" in str(today.answer) and "Give a figure" in str(
        today.answer
    )
    assert not re.search(OVERTURNED, f"{today.answer} {search.answer} {search.headline}")

    losses = dict(zip(*(today.table("losses").cells(n) for n in ("step", "kg")), strict=True))
    losses = {str(name): kg for name, kg in losses.items()}
    assert (
        losses["Turbines: unknown"] is None and losses["Fewer glass eels, or unknown impacts"] < 0
    )
    assert [each.style for each in named(today, "precautionary").series] == ["line", "dashed"]
    assert not any("mortality" in str(each.title) for each in today.figures)

    assert list(map(str, today.table("plans").cells("verdict"))) == ["Target not met", "No verdict"]
    assert set(today.table("plans").cells("sum_a")) == {None}
    assert str(today.table("article_9").cells("remark")[0]) == "unknown impacts not deducted"
    checks = zip(*(today.table("checks").cells(n) for n in ("check", "outcome")), strict=True)
    untested = [str(check) for check, outcome in checks if str(outcome) == "not tested"]
    assert len(untested) == 3 and all(re.search("ΣA|B0", each) for each in untested)

    for name in ("sum_a", "limit_probability_percent"):
        assert search.indicator(name).value is None


def test_once_the_impacts_are_ticked_absent_the_same_river_gets_its_answers():
    _, today, search = surveyed(invented(), 1000.0, **ABSENT)
    assert today.mortality_verdict.state == "met" and "unknown" not in str(today.answer)
    assert "removing every human impact would not be enough" in str(today.answer)
    assert "The mortality limit needs no new measure" in str(search.answer)


def test_a_typed_bbest_is_known_whatever_else_is_not():
    result = assessed(basin(tables=habitats(marsh(bbest_kg=200))))
    assert "escapement would have been only" in str(result.answer)
    _, bubble, line = named(result, "precautionary").series
    assert bubble.y[0] == line.y[0] == pytest.approx(np.log(2)) and line.y[1] > 0.92


def test_a_good_year_gets_no_probability_while_an_impact_is_unknown():
    tables = {"habitats": Table.of(
        habitat=["Marsh"] * 4, year=range(2008, 2012), b0_kg=[1000] * 4,
        bbest_kg=[950, 100, 100, 100], survival_percent=[95] * 4,
    )}  # fmt: skip
    found = assessed(basin(tables=tables, draws=200)).table("biomass")
    assert found.cells("target_probability_percent") == (None, 1, 1, 1)


def test_neither_report_on_the_vilaines_surveys_says_more_than_is_known(shared, tmp_path):
    workspace = surveyed(vilaine(shared("data/vilaine")), 20.0)[0]
    for write in (write_brief, write_report):
        assert re.findall(OVERTURNED, report_words(workspace, write, tmp_path)) == []
