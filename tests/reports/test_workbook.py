import datetime as dt
import os
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk import __version__
from eeldesk.core.fitting import Estimate
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.result import Indicator, Notice, Result, ResultColumn, ResultTable
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.verdict import Verdict
from eeldesk.models import registry
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from eeldesk.reports.excel.text import sheet_name
from eeldesk.reports.export import write_export
from eeldesk.reports.workbook import write_report
from eeldesk.system.files import FileError
from eeldesk.system.language import set_language
from tests import samples
from tests.reports import specimens

TABLE = ResultTable(
    name="daily",
    title="Daily: catches [kg] of every gear, in every area",
    columns=(
        ResultColumn(name="day", label="Day", kind="date", cells=["1999-02-01", "1850-01-01"]),
        ResultColumn(name="eel_year", label="Year", kind="year", cells=[1999, 0]),
        ResultColumn(name="eel_value", label="Catch", unit="kg", cells=[1234.56789, None]),
        ResultColumn(name="gear", label="Gear", kind="text", cells=["=1+1", "<r>a\x00&</r>"]),
    ),
)
RESULT = Result(
    answer="A quarter of the eels escape.",
    verdict=Verdict(state="cannot_tell", reason="The area would settle it."),
    indicators=(
        Indicator(name="a", label="Share", value=26.7, target=40, unit="%", headline=True),
        Indicator(name="b", label="Close", value=42, low=35, high=50, target=40, headline=True),
        Indicator(name="c", label="Mortality", value=0.5, target=0.92, lower_is_better=True),
    ),
    figures=(specimens.BANDS, specimens.LYING_BARS, specimens.SITES, specimens.CHAIN),
    tables=(TABLE, TABLE),
    notices=(Notice(text="The sample is small."), Notice(text="Gaps were filled.", level="note")),
    estimates=(Estimate(name="q", label="Catchability", value=6.38e-6, status="on_bound"),),
    caveat="Based on illustrative data",
)


def with_results(workspace, result=RESULT):
    """The same made-up result for every node, as if they had all just been run."""
    project, stored = workspace.project, []
    levels = [
        [n for n in project.walk() if len(project.path(n.id)) == depth] for depth in (3, 2, 1)
    ]
    for level in levels:
        for node in level:
            fingerprint = Workspace(project, stored).fingerprint(node.id)
            stored.append(StoredResult.of(result, node.id, "run", fingerprint, node.seed, 0))
    return Workspace(project, stored)


@pytest.fixture
def report(tmp_path):
    def written(workspace, node_id=None):
        write_report(workspace, tmp_path / "report.xlsx", node_id)
        return openpyxl.load_workbook(tmp_path / "report.xlsx")

    yield written
    set_language("en")


def rows(sheet):
    filled = ([cell for cell in row if cell is not None] for row in sheet.values)
    return [row for row in filled if row]


def words(sheet):
    return "\n".join(str(cell) for row in rows(sheet) for cell in row)


def test_the_summary_is_one_page_of_answer_targets_and_warnings(report):
    summary = report(with_results(samples.one_lagoon())).worksheets[0]
    assert [RESULT.answer] in rows(summary)
    assert [RESULT.verdict.reason] in rows(summary)
    assert ["Share", 26.7, "%", 40] in rows(summary)
    assert ["Close", 42, 35, 50, 0.95, 40] in rows(summary)
    assert ["Cannot tell"] in rows(summary)
    assert "The sample is small." in words(summary)
    assert "Gaps were filled." not in words(summary)
    assert summary.sheet_properties.pageSetUpPr.fitToPage
    assert summary.page_setup.fitToHeight in (None, 1)


def test_a_warning_that_was_passed_on_stands_once_on_the_summary(report):
    notices = (Notice(text="Lagoon: Few eels."), Notice(text="Few eels."))
    summary = report(with_results(samples.one_lagoon(), RESULT.replace(notices=notices)))["Summary"]
    assert words(summary).count("Few eels.") == 1


def test_the_contents_link_to_every_other_sheet(report):
    book = report(with_results(samples.one_lagoon()))
    links = [cell.hyperlink.location for row in book["Contents"] for cell in row if cell.hyperlink]
    assert links == [f"'{name}'!A1" for name in book.sheetnames if name != "Contents"]
    assert {sheet.page_setup.paperSize for sheet in book} == {9}


def test_results_notes_methods_and_seeds_are_all_there(report):
    book = report(with_results(Workspace(samples.project_of(samples.lagoon(seed=4711)))))
    assert ["Mortality", 0.5, 0.92] in rows(book["Indicators"])
    assert ["Catchability", 6.38e-6, "at the edge of the range allowed"] in rows(book["3 Lagoon"])
    assert ["Note", "Gaps were filled."] in rows(book["Assumptions and warnings"])
    kind = registry.kind("demography")
    for text in (*kind.methods, *kind.references):
        assert [str(text)] in rows(book["Methods"])
    assert rows(book["Methods"])[-1][2:4] == [4711, __version__]


def test_numbers_dates_and_text_keep_their_types(report):
    book = report(with_results(samples.one_lagoon()), "Lagoon")
    sheet = next(sheet for sheet in book if sheet.title.startswith("1 Daily"))
    header, first, second = list(sheet.iter_rows(min_row=sheet.max_row - 2, max_col=4))
    assert [cell.value for cell in header] == ["Day", "Year", "Catch (kg)", "Gear"]
    assert sheet.freeze_panes == first[0].coordinate
    assert [cell.value for cell in first] == [dt.datetime(1999, 2, 1), 1999, 1234.56789, "=1+1"]
    assert [cell.number_format for cell in first[1:3]] == ["0", "#,##0"]
    assert first[3].data_type == "s"
    assert second[0].value == "1 Jan 1850"
    assert second[3].value.startswith("<r>a &</r>")


def test_every_parameter_and_table_is_listed_with_its_standing(report):
    workspace = samples.edited(samples.one_lagoon(), "Lagoon", mesh_mm=12.5)
    book, node = report(workspace, "Lagoon"), workspace.project.find("Lagoon")
    listed = {row[0]: row[1:] for row in rows(book["Parameters"])}
    applicable = node.described.applicable(workspace.inputs("Lagoon").values)
    assert {str(parameter.label) for parameter in applicable} <= set(listed)
    assert listed["Mesh size"] == [12.5, "mm", "your own", "Set in place of the default, 6."]
    assert listed["Area"][-1] == "Not entered: another site’s value stands in."
    tables = [sheet for sheet in book if sheet.title.startswith("1 Data")]
    assert len(tables) == len(node.tables)
    recruitment = node.tables["recruitment"]
    assert str(recruitment.origin.note) in words(tables[0])
    assert [row[0] for row in rows(tables[0])[-len(recruitment) :]] == list(
        recruitment.cells("year")
    )


def test_a_model_is_reported_with_those_it_uses_and_no_other(report):
    book = report(samples.linked(), "Fed")
    assert [name for name in book.sheetnames if re.fullmatch(r"\d (?!Data).*", name)] == [
        "1 Fed",
        "2 Vilaine estuary",
    ]
    assert ["Share taken", 50, "%", "your own"] in rows(book["Parameters"])


@pytest.mark.parametrize("currency", [None, "£", "=1+1"])
def test_costs_show_the_currency_that_the_basin_states(report, currency):
    cut = Measure(kind="effort", target="Lagoon", cost=500)
    project = samples.project_of(samples.lagoon(), scenarios=(Scenario(name="A", measures=[cut]),))
    project = project.updated(project.find("basin").with_values({"currency": currency}))
    book = report(Workspace(project))
    header = f"Cost a year ({currency})" if currency else "Cost a year"
    assert ["Name", "Measures", header] in rows(book["Plans"])
    assert not [cell for row in book["Parameters"] for cell in row if cell.data_type == "f"]


def test_plans_are_described_with_the_model_each_measure_acts_on(report):
    measures = (
        Measure(kind="mesh", values={"mesh_mm": 12}, start_year=2012, target="Lagoon"),
        Measure(kind="mesh", target="gone"),
    )
    project = samples.project_of(
        samples.lagoon(), scenarios=(Scenario(name="A", measures=measures),)
    )
    book = report(Workspace(project))
    described = registry.kind("demography").measure("mesh").describe(measures[0])
    assert rows(book["Plans"])[-2:] == [
        ["A", f"Lagoon – {described}"],
        ["A measure for a model that was deleted"],
    ]
    assert "Settings for “Lagoon”" in words(book["Parameters"])


@pytest.mark.parametrize("mark", ["OUT OF DATE", "NOT RELIABLE"])
def test_a_doubtful_result_is_marked_wherever_it_shows(report, tmp_path, mark):
    if mark == "OUT OF DATE":
        workspace = samples.edited(with_results(samples.one_lagoon()), "Lagoon", area_ha=5)
    else:
        workspace = with_results(samples.one_lagoon(), RESULT.replace(unreliable="Too few draws."))
    book = report(workspace, "Lagoon")
    inputs = ("Parameters", "Input tables", "1 Data")
    for sheet in book:
        assert mark in words(sheet) or sheet.title.startswith(inputs), sheet.title
        assert not re.search("Target met|Cannot tell|A quarter of the eels", words(sheet))
    assert mark in book["1 Lagoon"].oddHeader.right.text
    with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
        charts = [archive.read(n).decode() for n in archive.namelist() if "charts/chart" in n]
    assert len(charts) >= len(RESULT.figures)
    assert all(mark in chart and "Based on illustrative data" in chart for chart in charts)


def test_a_sound_result_is_not_marked(report):
    text = "".join(map(words, report(with_results(samples.one_lagoon()))))
    assert not re.search("OUT OF DATE|NOT RELIABLE|NO RESULT", text)


def test_a_missing_result_says_why(report):
    book = report(
        Workspace(samples.project_of(samples.lagoon(), samples.lagoon("Bare", tables={})))
    )
    assert "NO RESULT. It has not been run." in words(book["3 Lagoon"])
    assert re.search("NO RESULT. .*Glass eel recruitment", words(book["4 Bare"]))
    assert "4. Basin › Bare" in words(book["Summary"])


def test_no_page_break_cuts_a_chart_and_every_page_fits_a4(report):
    figures = tuple(figure for figure in specimens.ALL if figure.title != "Piled areas")
    sheet = report(with_results(samples.one_lagoon(), RESULT.replace(figures=figures)), "Lagoon")[
        "1 Lagoon"
    ]
    breaks = [each.id for each in sheet.row_breaks.brk]
    assert len(sheet._charts) == len(figures) - 1
    for anchor in (chart.anchor for chart in sheet._charts):
        assert not any(anchor._from.row < row <= anchor.to.row for row in breaks)
    usable_pt = 842 - 72 * (sheet.page_margins.top + sheet.page_margins.bottom)
    for first, last in zip([0, *breaks], [*breaks, sheet.max_row], strict=True):
        assert sum(sheet.row_dimensions[n + 1].height or 15 for n in range(first, last)) < usable_pt


def test_awkward_names_and_long_notes_give_a_sound_file(report, tmp_path):
    names = ["=1+1", "'a/b:c*[d]?'\x07", "A & B" * 30, "😀" * 40]
    models = [samples.lagoon(str(n), tables={}).replace(name=name) for n, name in enumerate(names)]
    project = samples.project_of(*models).replace(name="=A&B!C1", note="word " * 900)
    book = report(with_results(Workspace(project)))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert all(
        row.height <= 409 for sheet in book for row in sheet.row_dimensions.values() if row.height
    )
    assert book.worksheets[0].oddFooter.left.text.strip() == "=A&&B!C1"
    with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
        for name in archive.namelist():
            ElementTree.fromstring(archive.read(name))


@given(
    st.lists(st.text(max_size=40) | st.sampled_from(["History", "a", "A", "😀" * 20]), max_size=6)
)
def test_sheet_names_follow_the_rules_of_excel(wanted):
    names = []
    for each in wanted:
        names.append(sheet_name(each, names))
    assert len({name.casefold() for name in names} - {"history"}) == len(wanted)
    for name in names:
        assert re.fullmatch(r"[^\[\]*?/\\:'\x00-\x1f]+", name)
        assert len(name.encode("utf-16-le")) <= 62


def test_the_report_is_in_the_language_of_the_user(report):
    set_language("fr")
    book = report(with_results(samples.one_lagoon()), "Lagoon")
    assert book.sheetnames[:2] == ["Synthèse", "Sommaire"]
    assert "[$-40C]" in book["Méthodes"].cell(book["Méthodes"].max_row, 5).number_format


def test_a_hundred_basins_are_all_reported(tmp_path):
    basins = tuple(Node(kind="basin", name=f"Basin {n}") for n in range(100))
    result = RESULT.replace(figures=(specimens.WATERFALL,), tables=())
    workspace = with_results(Workspace(Node(kind="project", name="P", children=basins)), result)
    write_report(workspace, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx", read_only=True)
    assert "101 Basin 99" in book.sheetnames
    assert words(book["Indicators"]).count("Cannot tell") == 101
    assert len(rows(book["Summary"])) < 45
    book.close()


def test_a_locked_or_cancelled_report_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "report.xlsx"
    path.write_bytes(b"old")
    monitor = Monitor(lambda fraction, _step: fraction > 0.55 and monitor.cancel())
    with pytest.raises(Cancelled):
        write_report(samples.one_lagoon(), path, monitor=monitor)

    def locked(*_paths):
        raise PermissionError

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(FileError, match="open in another program"):
        write_report(samples.one_lagoon(), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_an_export_has_exact_headers_and_nothing_but_rows(tmp_path):
    write_export(TABLE.replace(export_sheet="new_data"), tmp_path / "annex.xlsx")
    book = openpyxl.load_workbook(tmp_path / "annex.xlsx")
    assert book.sheetnames == ["new_data"]
    header, first, second = book.active.values
    assert header == ("day", "eel_year", "eel_value", "gear")
    assert first == (dt.datetime(1999, 2, 1), 1999, 1234.56789, "=1+1")
    assert second[1:3] == (0, None)
    assert book.active["D2"].data_type == "s"
