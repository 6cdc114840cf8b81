"""The brief workbook, and the rules that it shares with the full one."""

import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eeldesk.core.builders import number_column
from eeldesk.core.figures import Axis, Series
from eeldesk.core.fitting import Changes
from eeldesk.core.result import Indicator, Notice, Result, ResultTable, text_column
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.verdict import VERDICTS, Verdict
from eeldesk.project import influence
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief import numbers
from eeldesk.reports.brief.workbook import write_brief
from eeldesk.reports.excel import columns
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import Sheet
from eeldesk.reports.workbook import write_report
from tests import samples
from tests.reports import specimens
from tests.reports.test_workbook import RESULT, rows, with_results, words

both = pytest.mark.parametrize("write", [write_brief, write_report])


def table(name, **columns):
    made = [
        text_column(key, key, cells)
        if isinstance(cells[0], str)
        else number_column(key, key, cells, "kg")
        for key, cells in columns.items()
    ]
    return ResultTable(name=name, title=name.title(), columns=tuple(made))


BASIN = Result(
    answer="A long answer.",
    headline="Cannot tell: a short line.",
    verdict=Verdict(state="cannot_tell", reason="The area would settle it."),
    indicators=(
        Indicator(name="bcurrent_percent", label="Share", value=55, target=40, headline=True),
        Indicator(
            name="bcurrent_kg",
            label="Mass",
            value=40325,
            low=27353,
            high=63886,
            unit="kg",
            headline=True,
        ),
    ),
    figures=tuple(
        specimens.BANDS.replace(name=name, title=f"Chart of {name}")
        for name in ("projection", "precautionary", "losses", "drivers", "other")
    ),
    tables=(
        table("habitats", habitat=["Marsh", "All"], verdict=["Cannot tell"] * 2, b=[40325] * 2,
              b_low=[27353] * 2, b_high=[63886] * 2),
        table("plans", plan=["Nothing"], verdict=["Cannot tell"]),
        table("article_9", item=["(a)", "(b)", "(b)"], what=["escapement", "effort", "its cut"]),
        table("drivers", input=[f"Input {n}" for n in range(20)], advice=["Go"] * 20),
    ),
    notices=tuple(Notice(text=f"Doubt {n}.", effect=n / 10) for n in range(9)),
)  # fmt: skip


@pytest.fixture
def book(tmp_path, monkeypatch):
    # The results here are made up, so a real run would not compare with them.
    monkeypatch.setattr(influence, "seconds_to_rerun", lambda *_: None)

    def written(workspace, node_id=None, write=write_brief):
        write(workspace, tmp_path / "report.xlsx", node_id)
        return openpyxl.load_workbook(tmp_path / "report.xlsx")

    return written


def basins(count):
    children = tuple(Node(id=f"b{n}", kind="basin", name=f"Basin {n}") for n in range(count))
    return with_results(Workspace(Node(kind="project", name="P", children=children)), BASIN)


def with_task(workspace, node_id, task, result):
    fingerprint = workspace.fingerprint(node_id, task)
    return workspace.with_result(StoredResult.of(result, node_id, task, fingerprint, 1, 0))


def everything(book):
    return "\n".join(words(sheet) for sheet in book)


def pages(book):
    return sum(1 + len(sheet.row_breaks.brk) for sheet in book if sheet.sheet_state == "visible")


def titles(sheet):
    return [chart.title.tx.rich.p[0].r[0].t for chart in sheet._charts]


@pytest.mark.parametrize("count", [1, 2, 5])
def test_the_first_page_has_the_verdict_and_the_diagram_whatever_the_basins(book, count):
    written = book(basins(count))
    first = written.worksheets[0]
    assert [BASIN.headline] in rows(first)
    assert titles(first)[0] == "Chart of precautionary"
    assert titles(written["Plans"]) == ["Chart of projection"] * count
    assert not first.row_breaks.brk
    assert [name for name in written.sheetnames if name != "Basin by basin"] == [
        "Summary", "Losses", "Plans", "Article 9", "Data", "Evidence", "Methods", "Chart data",
    ]  # fmt: skip
    # A chart is drawn from these cells, so each needs its block.
    charts = sum(len(sheet._charts) for sheet in written)
    assert words(written["Chart data"]).count("– Chart of") == charts
    assert pages(written) <= 2 + 6 * count
    assert all(f"Basin {n}" in words(written["Article 9"]) for n in range(count))


@pytest.mark.parametrize("count", [1, 4])
def test_long_words_leave_the_charts_on_the_first_page(book, count):
    for length in (27, 48):
        workspace = basins(count)
        project = workspace.project.replace(name="Loire " * (length // 3), note="word " * length)
        assert not book(with_results(Workspace(project), BASIN)).worksheets[0].row_breaks.brk


def test_figures_have_the_digits_of_their_intervals_and_warnings_go_by_effect(book):
    written = book(basins(1))
    assert ["Mass (t)", 40.325, 27.353, 63.886] in rows(written["Summary"])
    assert ["Marsh", "Cannot tell", 40.325, 27.353, 63.886] in rows(written["Losses"])
    masses = (c for name in ("Summary", "Losses") for row in written[name] for c in row)
    assert {c.number_format for c in masses if c.value in (40.325, 63.886)} == {"#,##0"}
    assert rows(written["Article 9"])[-5:] == [
        ["(a)"], ["escapement"], ["(b)"], ["effort"], ["its cut"],
    ]  # fmt: skip
    evidence = words(written["Evidence"])
    assert re.findall(r"Doubt (\d)", evidence) == list("876543210")


@both
@pytest.mark.parametrize("state", VERDICTS)
def test_the_verdict_is_the_results_own_and_never_an_indicators(book, write, state):
    result = BASIN.replace(verdict=Verdict(state=state), headline="", tables=(), figures=())
    text = everything(book(with_results(basins(1), result), write=write))
    assert [each for each, label in VERDICTS.items() if str(label) in text] == [state]


@both
@pytest.mark.parametrize("mark", ["OUT OF DATE", "NOT RELIABLE"])
def test_a_marked_result_shows_no_verdict(book, write, mark):
    if mark == "OUT OF DATE":
        workspace = samples.edited(with_results(samples.one_lagoon(), BASIN), "Lagoon", area_ha=5)
    else:
        workspace = with_results(samples.one_lagoon(), BASIN.replace(unreliable="Too few."))
    written = book(workspace, write=write)
    assert ["No verdict"] in rows(written.worksheets[0])
    assert mark in words(written.worksheets[0])
    assert not re.search("Cannot tell|A long answer|would settle", everything(written))


@both
def test_a_calibration_that_was_never_applied_is_left_out(book, write):
    fit = Result(answer="Fitted.", changes=Changes(values={"area_ha": 12.0}))
    workspace = with_task(samples.one_lagoon(), "Lagoon", "calibrate", fit)
    assert "Fitted." not in everything(book(with_results_kept(workspace), write=write))
    workspace = with_results_kept(samples.edited(workspace, "Lagoon", area_ha=5))
    for node_id in (None, "Lagoon"):
        assert not re.search("OUT OF DATE|Fitted[.]", everything(book(workspace, node_id, write)))


def with_results_kept(workspace):
    ran = with_results(workspace, Result(answer="Done."))
    return Workspace(workspace.project, (*workspace.results, *ran.results))


def test_the_full_workbook_keeps_a_calibration_in_use_or_asked_for(book):
    fit = Result(answer="Fitted.", changes=Changes(values={"area_ha": 12.0}))
    workspace = with_task(samples.one_lagoon(), "Lagoon", "calibrate", fit)
    assert "Fitted." in everything(book(workspace, "Lagoon", write_report))
    fitted = workspace.project.find("Lagoon").with_changes(fit.changes)
    workspace = with_results_kept(workspace.with_project(workspace.project.updated(fitted)))
    written = book(workspace, write=write_report)
    assert "OUT OF DATE" in words(written["3 Lagoon"])
    assert "OUT OF DATE" not in words(written["Summary"])


def test_the_winner_of_the_search_is_there_with_its_cost_while_it_holds(book):
    measures = table("measures", measure=["Winner"], cost=[500])
    found = Result(answer="It works.", tables=(measures,))
    workspace = with_task(with_results(samples.one_lagoon(), BASIN), "basin", "search", found)
    assert rows(book(workspace)["Plans"])[-3::2] == [["It works."], ["Winner", 500]]
    written = book(with_results_kept(samples.edited(workspace, "Lagoon", area_ha=5)))
    assert "OUT OF DATE" in words(written["Plans"])
    assert not re.search("Winner|It works", everything(written))
    assert "OUT OF DATE" not in words(written["Summary"])


@both
def test_a_plan_lists_its_measures_with_their_cost(book, write):
    measure = Measure(kind="mesh", values={"mesh_mm": 12}, target="Lagoon", cost=5000)
    plan = Scenario(name="Wider mesh", measures=(measure,))
    workspace = Workspace(samples.project_of(samples.lagoon(), scenarios=(plan,)))
    assert re.search(
        "Wider mesh\nLagoon – .*12 mm.*\n5,?000", everything(book(workspace, None, write))
    )


def test_a_headline_that_gives_the_verdict_stands_for_it_with_its_probability(book):
    verdict = Verdict(state="not_met", probability_percent=0, draws=200)
    result = BASIN.replace(verdict=verdict, headline="Target not met: 18%")
    shown = rows(book(with_results(samples.one_lagoon(), result))["Summary"])
    assert shown[3:5] == [
        ["Target not met: 18%"],
        ["The probability that the target is met is <1%."],
    ]


@pytest.mark.parametrize(("lines", "breaks", "tall"), [(40, 0, 0), (44, 0, 1), (70, 1, 0)])
def test_a_sheet_is_printed_smaller_only_to_take_one_page(lines, breaks, tall):
    sheet = Sheet(Book(""), "a", [660])
    for _line in range(lines):
        sheet.say("A line of 16.5 points.")
    sheet.tighten()
    assert (len(sheet.cells.hbreaks), sheet.cells.fit_height) == (breaks, tall)


def test_many_basins_are_numbered_on_the_diagram_as_in_their_table(book):
    points = Series(style="points", x=[1, 9], y=[1, 9], names=("Basin 4", "Basin 1"))
    chart = specimens.chart("T", Axis(), Axis(), points).replace(name="precautionary")
    written = book(with_results(basins(5), BASIN.replace(figures=(chart,), tables=())))
    assert {"5. Basin 4", "2. Basin 1"} <= set(words(written["Basin by basin"]).splitlines())
    assert [row[0] for row in rows(written["Chart data"])[4:6]] == ["5", "2"]


def test_a_model_alone_is_reported_with_its_own_charts(book):
    written = book(with_results(samples.one_lagoon()), "Lagoon")
    assert RESULT.answer in words(written["Summary"])
    assert titles(written["Summary"]) == [str(each.title) for each in RESULT.figures[:2]]
    assert not {"Losses", "Plans", "Article 9"} & set(written.sheetnames)


def test_a_project_that_was_never_run_says_so(book):
    assert "NO RESULT. It has not been run." in words(book(samples.one_lagoon())["Summary"])
    assert "NO RESULT" in words(book(Workspace(Node(kind="project", name="P")))["Summary"])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.text("ab ", min_size=1, max_size=200), min_size=1))
def test_a_table_of_any_width_fills_the_page_and_loses_no_cell(contents):
    header = [Cell(f"h{n}", "header") for n in range(len(contents))]
    pieces = list(columns.split((header, [[Cell(each) for each in contents]])))
    assert all(660 <= sum(columns.widths_for([piece])) <= 760 for piece in pieces)
    assert [cell.content for _header, (row,) in pieces for cell in row[1:]] == contents[1:]


def test_tables_whose_wide_columns_differ_still_share_a_page():
    def wide_at(places):
        heads = ["Extraordinarily_long" if n in places else "Short" for n in range(9)]
        return [numbers.head(each) for each in heads], []

    tables = [wide_at({1, 2, 3}), wide_at({6, 7, 8})]
    assert sum(columns.widths_for(tables)) > 760 >= sum(columns.layout(tables)[1])


@pytest.mark.parametrize("before", range(1, 9))
def test_a_wide_table_is_never_split_between_a_figure_and_its_interval(before):
    header = [*[numbers.head("Recruitment")] * before, *numbers.limit_heads()] * 3
    pieces = list(columns.split(([numbers.head("Name"), *header], [])))
    assert len(pieces) > 1 or before < 3
    assert all(piece[0][1].content == "Recruitment" for piece in pieces)


@pytest.mark.parametrize(
    "title", ["Loire&Gironde", "A&[Picture]&[Page]", "&" * 300, "😀&G" * 99, "1_x000A_\n2"]
)
def test_any_title_keeps_the_header_and_the_footer(tmp_path, title):
    book = Book(title)
    Sheet(book, "a", [100], warning=title)
    book.save(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        sheet = ElementTree.fromstring(archive.read("xl/worksheets/sheet1.xml"))
    header, footer = (sheet.find(f".//{{*}}{tag}").text for tag in ("oddHeader", "oddFooter"))
    assert re.findall("&([^&])", footer.replace("&&", "")) == list("L8R8APN")
    for edge in (header, footer):
        assert len(edge.encode("utf-16-le")) <= 2 * 255
        assert " ".join(title.split())[:18] in edge.replace("&&", "&").replace("\u200b", "")
        assert "_x000A_" not in edge


def test_a_column_keeps_its_decimals_unless_they_would_put_a_share_on_the_target():
    rates = [numbers.number(0.884, "", 2), numbers.number(0.803, "", 1), Cell("unknown")]
    assert [cell.shown_as for cell in numbers.alike(rates)] == [rates[0].shown_as] * 2 + [None]
    shares = [numbers.number(value, "%", n) for value, n in ((18, 0), (9.3, 1), (40.2, 1))]
    formats = [shares[n].shown_as for n in (0, 0, 2)]
    assert [cell.shown_as for cell in numbers.alike(shares)] == formats


def test_a_share_just_on_the_target_does_not_lend_its_decimals_to_its_interval():
    given = {"share": 40.004, "share_low": 5.734, "share_high": 93.876}
    made = (number_column(name, name, [value], "%", 0) for name, value in given.items())
    _header, (row,), _ = numbers.of_result(ResultTable(name="", title="", columns=tuple(made)))
    assert ["." in cell.shown_as for cell in row] == [True, False, False]


def test_the_first_page_says_why_it_cannot_tell_and_that_a_plan_need_not_wait(book):
    verdict = Verdict(state="cannot_tell", reason="No single study would settle it. Go")
    result = BASIN.replace(verdict=verdict, mortality_verdict=Verdict(state="met"))
    said = words(book(with_results(basins(1), result))["Summary"])
    assert re.search("Why: .*No single study would settle it.\nWhat to do next: Go", said)
    assert "A plan can be made meanwhile" in said


def test_a_page_that_starts_within_one_of_several_basins_names_it(book):
    long = table("article_9", item=["(a)"] * 40, what=["some words " * 30] * 40)
    sheet = book(with_results(basins(2), BASIN.replace(tables=(long,))))["Article 9"]
    tops = [sheet.cell(each.id + 1, 1).value for each in sheet.row_breaks.brk]
    assert tops[0] == "Basin 0, continued" and tops[-1] == "Basin 1, continued"


def test_the_ends_of_an_interval_follow_their_figure_in_its_unit():
    given = {
        "share": ("", 5.6),
        "mass": ("kg", 2500),
        "share_low": ("%", 5),
        "share_high": ("%", 7),
    }
    made = (number_column(name, name, [value], unit, 1) for name, (unit, value) in given.items())
    header, (row,), _caption = numbers.of_result(
        ResultTable(name="", title="", columns=tuple(made))
    )
    assert [cell.content for cell in row] == [5.6, 5, 7, 2.5]
    assert [cell.content for cell in header][1::2] == ["95% interval: from", "mass (t)"]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.floats(1e-3, 1e7), min_size=1, max_size=5), st.sampled_from(["kg", "%", "ha"]))
def test_a_cell_holds_its_figure_in_the_unit_of_its_header(values, unit):
    column = number_column("x", "X", values, unit, 1)
    (head,), found, _caption = numbers.of_result(ResultTable(name="", title="", columns=(column,)))
    scale = {"X": 100, "X (t)": 1000}.get(head.content, 1)
    assert [scale * row[0].content for row in found] == pytest.approx(values)
