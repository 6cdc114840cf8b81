"""What makes the brief report fit to annex unedited, on a river that is really assessed."""

import math
import re

import openpyxl
import pytest

from eeldesk.cli import main
from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.result import ResultColumn, ResultTable
from eeldesk.core.table import Origin, SourceFile
from eeldesk.core.text import TN, T
from eeldesk.project import engine, influence, storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief import years
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.brief.numbers import as_read, of_result
from eeldesk.reports.brief.settings import change_made
from eeldesk.reports.brief.workbook import write_brief
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.workbook import write_report
from eeldesk.system.language import set_language
from tests.models.basin import build
from tests.models.river.cases import USUAL, surveys
from tests.reports.test_workbook import rows, words

YEARS = (2004, 2005, 2006, 2020, 2021, 2022)


def assessed(**basin_values):
    """Its stock has halved since 2006, and its area was corrected by hand."""
    visits = [
        (site, year, {25: 8, 45: 8} if year < 2010 else {25: 4, 45: 4})
        for site in "ABC"
        for year in YEARS
    ]
    tables = surveys(visits)
    files = (SourceFile(name="old.xlsx", day="2023-01-05"), SourceFile(name="new.xlsx"))
    origin = Origin(files=files, edits={"area_ha": {0: 90}})
    tables["reaches"] = tables["reaches"].replace(origin=origin)
    values = USUAL | {"b0_kg_ha": 200.0}
    river = Node(id="river", kind="river", name="River", tables=tables, values=values)
    values = {"draws": 20} | basin_values
    basin = Node(id="basin", kind="basin", name="Basin", children=(river,), values=values)
    project = Node(id="p", kind="project", name="P", children=(basin,), prepared_by="Eel unit")
    return engine.run(Workspace(project), "p")


@pytest.fixture(scope="module")
def workspace():
    return assessed(turbine_percent=50.0, absent_impacts=tuple(IMPACTS))


@pytest.fixture(scope="module")
def book(workspace, tmp_path_factory):
    write_brief(workspace, path := tmp_path_factory.mktemp("brief") / "a.xlsx")
    return openpyxl.load_workbook(path)


def row_of(sheet, start):
    return next(row for row in rows(sheet) if str(row[0]).startswith(start))


def test_figures_are_numbers_and_only_paragraphs_are_merged(book, workspace):
    share = workspace.result("basin").indicator("bcurrent_percent")
    expected = [share.value / 100, share.low / 100, share.high / 100, 0.4]
    assert row_of(book["Summary"], "Escapement, as a share")[1:] == pytest.approx(expected)
    for sheet in book.worksheets[:-1]:
        spans = {(each.min_col, each.max_col) for each in sheet.merged_cells.ranges}
        assert spans <= {(1, sheet.max_column)} and sheet.max_column < 12
    yearly = [row for row in rows(book["Years"]) if isinstance(row[0], int)]
    assert [row[0] for row in yearly] == [*range(2004, 2023)] * 2


def test_every_sheet_of_both_reports_is_one_page_wide(book, workspace, tmp_path):
    write_report(workspace, tmp_path / "full.xlsx")
    full = openpyxl.load_workbook(tmp_path / "full.xlsx")
    for sheet in (*book, *full):
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToWidth in (None, 1)
    assert "Prepared by Eel unit." in words(full["Summary"])


def test_both_verdicts_have_a_reason_and_a_next_step(book):
    said = words(book["Summary"])
    assert said.count("\nWhy: ") == said.count("\nWhat to do next: ") == 2
    assert "let 50% of the eels survive" in said
    assert "starting with the largest known: “Turbines” (" in said
    assert "must survive, which is a ΣA of" in said
    assert all(f"\n{term}" in said for term in ("B0, or", "Bbest is", "Bcurrent, or", "ΣA is"))


def test_it_speaks_only_of_this_basin_and_of_what_its_reader_has(book):
    said = "\n".join(words(sheet) for sheet in book.worksheets[:-1])
    assert not re.search("full workbook|project file|plan search|own projection|typed", said)
    assert "are about the mean of 2020–2022" in words(book["Years"])
    assert "Bcurrent (t), 95% interval: from" in words(book["Years"])


def test_barriers_that_are_stated_absent_cost_no_eel(book):
    assert row_of(book["Article 9"], "Silver eels lost: Barriers")[2] == 0


def test_it_says_which_data_were_used(book):
    said = words(book["Data"])
    assert "18 fishing operations at 3 sites. Years surveyed: 2004–2006, 2020–2022." in said
    assert "old.xlsx, read on" in said and "new.xlsx" in said
    assert "100 in place of 90" in said


def test_a_setting_is_given_with_the_answer_without_it(book):
    reported = row_of(book["Evidence"], "As reported")
    without = row_of(book["Evidence"], "If “Silver eels killed by turbines: 50")
    assert without[1] == pytest.approx(2 * reported[1])
    assert (reported[5], without[5]) == pytest.approx((math.log(2), 0))
    rest = words(book["Evidence"]).partition("that the answer depends on")[2]
    assert "Pristine escapement per hectare" in rest
    assert not any("unknown" in row for row in rows(book["Evidence"]))


def test_a_figure_reads_the_same_on_every_page(book):
    def read(sheet, start, column=1):
        found = (row for row in book[sheet].iter_rows() if str(row[0].value).startswith(start))
        row = next(row for row in found if row[1].value is not None)
        cell = [cell for cell in row if cell.value is not None][column]
        return as_read(Cell(cell.value, shown_as=cell.number_format))

    b0, current = read("Summary", "Pristine escapement (B0) ("), read("Summary", "Current escap")
    assert read("Losses", "Pristine (B0)") == read("Years", "2020") == b0
    assert read("Losses", "Current (B") == read("Evidence", "As reported", 4) == current
    assert read("Losses", "With no human") == read("Summary", "Escapement with no human")
    lost = -read("Losses", "Turbines")
    assert f"“Turbines” ({lost:g}\u00a0t of silver eels lost" in words(book["Summary"])
    assert read("Article 9", "Silver eels lost: Turbines", 2) == pytest.approx(1000 * lost)


def test_a_loss_is_rounded_once(tmp_path):
    # By way of 2,550 kg, it would come out as 2,600.
    marsh = build.marsh(b0_kg=20_000, bbest_kg=10_000, survival_percent=100)
    node = build.basin(tables=build.habitats(marsh), turbine_percent=25.49, **build.ABSENT)
    write_brief(build.ran(build.project(node)), tmp_path / "brief.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "brief.xlsx")["Article 9"]
    assert 2500 in row_of(sheet, "Silver eels lost: Turbines")


def test_the_years_show_no_negative_mortality_and_mark_those_that_were_copied():
    def column(name, cells, kind="number", **more):
        return ResultColumn(name=name, label=name, kind=kind, cells=cells, **more)

    columns = (
        column("year", [2003, 2004, 2005], "year"),
        column("sum_a", [0.913, None, 0.02], decimals=2),
        column("sum_f", [0.9, 1.0, 1.1], decimals=2),
        column("sum_h", [0.013, None, -1.08], decimals=2),
        column("survival_percent", [40.1, 0.0, 98.0], unit="%", decimals=1),
        column("filled_for", ["River", None, None], "text"),
    )
    whole = ResultTable(name="mortality", title="M", columns=columns)
    _header, shown, caption = of_result(years._marked(years._mortality(whole, None), whole))
    assert [as_read(cell) for cell in shown[0]] == [2003, "yes", 0.91, 0.9, 0.01, 0.4]
    assert [cell.content for cell in shown[2]] == [2005, None, None, 1.1, None, None]
    assert (
        "In 2003, some figures are copied from other years (River)" in caption
        and "In 2005, eels" in caption
    )
    run = ResultTable(
        name="biomass", title="B", columns=(columns[0], column("bcurrent_kg", [5, 0, 9]))
    )
    held_back = years._mortality(whole, run, "2003–2005")
    assert list(held_back.cells("survival_percent")) == [40.1, None, None]
    assert "2003–2005 taken together" in held_back.caption


@pytest.mark.parametrize(("sum_a", "has_a_row"), [(0.1, True), (-0.2, False)])
def test_a_rerun_with_a_negative_mortality_has_no_row(
    workspace, tmp_path, monkeypatch, sum_a, has_a_row
):
    result = workspace.result("basin")
    changed = [
        each.replace(value=sum_a, low=None, high=None) if each.name == "sum_a" else each
        for each in result.indicators
    ]
    rerun = result.replace(indicators=tuple(changed))
    monkeypatch.setattr(influence, "result_without", lambda *_: rerun)
    write_brief(workspace, tmp_path / "a.xlsx")
    said = words(openpyxl.load_workbook(tmp_path / "a.xlsx")["Evidence"])
    assert ("had not been entered" in said) == has_a_row and "killed by turbines: 50" in said


def test_each_thing_that_can_be_left_out_is_named_as_a_change(workspace):
    names = [change_made(workspace, each) for each in influence.choices(workspace, "basin")]
    assert all(name.startswith("If ") for name in names)
    assert any("unknown instead of absent: Glass eel fishing" in name for name in names)


def test_article_9_has_the_years_that_were_surveyed(workspace):
    result = workspace.result("basin")
    by_year = result.table("biomass").cells("bcurrent_kg")
    before = result.table("article_9").cells("reference")
    assert before[0] == pytest.approx(sum(by_year[:3]) / 3, rel=0.005)
    assert 0.0 in before  # The river had no fishery then either.


def test_an_unknown_impact_is_never_nil_and_the_command_line_signs(tmp_path):
    storage.save(assessed(), tmp_path / "a.eeldesk")
    flags = ["--report", str(tmp_path / "a.xlsx"), "--brief", "--prepared-by", "River trust"]
    main(["run", str(tmp_path / "a.eeldesk"), *flags, "--save", str(tmp_path / "b.eeldesk")])
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert row_of(book["Summary"], "Human-caused mortality")[1:] == ["unknown"]
    assert row_of(book["Losses"], "Turbines")[1:] == ["unknown", "unknown"]
    assert "Prepared by River trust." in words(book["Summary"])
    assert storage.load(tmp_path / "b.eeldesk").project.prepared_by == "River trust"


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (T("It is {n}. Check the area.", n=2), "It is 2."),
        (T("Few were caught. If there are none, add a row of 0 kg."), "Few were caught."),
        (T("It is too high: give each batch its length."), "It is too high."),
        (
            T("{name}: {value}", name="Set. Check it", value=T("Low. Tick it.")),
            "Set. Check it: Low.",
        ),
        (T("Before sending the rows, give the code."), ""),
        (TN("{n} is old. Replace it.", "{n} are old. Replace them.", 3), "3 are old."),
        ("Check my note.", "Check my note."),
    ],
)
def test_a_warning_keeps_its_facts_and_loses_its_instructions(message, expected):
    assert for_the_reader(message) == expected


def test_an_instruction_is_left_out_of_the_translation_too():
    advice = T("Give a figure for each unknown impact, or tick it as absent.")
    fact = T("That is before any loss to the unknown impacts.")
    set_language("fr")
    try:
        assert for_the_reader(T("{first} {second}", first=fact, second=advice)) == str(fact)
    finally:
        set_language("en")
