"""What a result opens on, and what is a click away."""

import re

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolTip

from eeldesk.core.builders import indicator, number_column, result_table
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Guide, Series
from eeldesk.core.obstacles import OLD_DATA
from eeldesk.core.result import Notice, Result, ResultTable, text_column
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.verdict import VERDICTS, Verdict, judge
from eeldesk.gui.pages import before_after
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.models.basin.records.project import HANDED_ON
from eeldesk.project import engine, storage
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from eeldesk.system.folders import bundled
from tests.gui.driving import (
    choose,
    click,
    finish,
    follow,
    form_row,
    is_in_view,
    open_tab,
    type_into,
)
from tests.samples import edited, lagoon, project_of

CHART = Chart(
    title="Escapement",
    x=YEAR_AXIS,
    y=Axis(label="Biomass", unit="kg"),
    series=[Series(x=[2000, 2001], y=[9000, 12000], low=[6000, 8000], high=[14000, 19000])],
    guides=[Guide(value=20000)],
)
SHARE = indicator("share", "Share", 52.34, "%", 1, low=45.2, high=61.9, target=40, headline=True)


@pytest.fixture
def shown(window):
    """Open a lagoon's basin on a made-up result."""

    def show(task="run", **fields):
        workspace = Workspace(project_of(lagoon()))
        result = Result(answer="A long answer. In full.", headline="52% of pristine").replace(
            **fields
        )
        # A result that lacks what the project reads from a basin would be set aside.
        result = result.replace(names=dict.fromkeys(HANDED_ON, ()))
        fingerprint = workspace.fingerprint("basin", task)
        stored = StoredResult.of(result, "basin", task, fingerprint, 1, 0.1)
        window.session.open(workspace.with_result(stored), None)
        window.tree.go_to("basin")
        results = open_tab(window, "results")
        results.choose(task)
        return results.page.view

    return show


def visible_words(window):
    return " ".join(each.text() for each in window.page.findChildren(QLabel) if each.isVisible())


@pytest.fixture(scope="module")
def assessed():
    river = storage.load(bundled("projects", "river.eeldesk"))
    return engine.run(river, river.project.id)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_result_opens_whole_within_a_small_screen(window, assessed, language):
    choose(window, f"language_{language}")
    window.session.open(assessed, None)
    for node in assessed.project.walk():
        window.tree.go_to(node.id)
        view = open_tab(window, "results").page.view
        glance, result = view.glance, view.result
        assert glance.verticalScrollBar().maximum() == 0, node.kind
        assert glance.line.height() < 1.5 * glance.line.fontMetrics().height(), glance.line.text()
        assert [each.figure.title for each in view.figures] == [f.title for f in result.figures[:1]]
        assert len(glance.headlines) <= 4
        assert all(
            map(is_in_view, [glance.line, *glance.headlines, *glance.warnings, *view.figures])
        )
        if result.verdict:
            assert str(VERDICTS[result.verdict.state]) in glance.line.text() + glance.reason.text()


@pytest.mark.parametrize("state", VERDICTS)
def test_the_verdict_is_the_results_own_whatever_the_figures_suggest(window, shown, state):
    view = shown(verdict=Verdict(state=state, reason="The reason."), indicators=[SHARE])
    said = (f"{VERDICTS[state]}: 52% of pristine", "The reason.")
    if state == "none":
        said = ("52% of pristine", "No verdict. The reason.")
    assert (view.glance.line.text(), view.glance.reason.text()) == said
    assert view.glance.headlines[0].detail.text() == "Very probably 45 to 62% (95%\u00a0interval)"
    assert view.glance.headlines[0].goal.text() == "target 40%"


def test_an_out_of_date_result_gives_no_verdict_on_any_sheet(window, shown):
    plans = result_table(
        "plans",
        "Plans",
        text_column("plan", "Plan", ["A", "B"]),
        text_column("verdict", "Verdict", ["Target met"] * 2),
    )
    view = shown(verdict=Verdict(state="met"), answer="Target met, at length.", tables=[plans])
    window.session.edit("Lagoon", "", lambda node: node.with_values({"rho": 0.003}))
    for sheet in view.sheets:
        view.show_sheet(sheet)
        assert "Target met" not in visible_words(window)
    assert view.glance.line.text().startswith("This result is out of date")
    (table := view.sheets["compared"].findChild(ResultTableView)).copy(everything=True)
    assert (table.isColumnHidden(1), QApplication.clipboard().text()) == (True, "Plan\nA\nB\n")
    choose(window, "undo")
    assert not table.isColumnHidden(1)
    assert view.glance.line.text().startswith("Target met")


def test_a_basins_plans_are_split_in_two_tables_that_lose_no_column(window, shown):
    columns = (
        text_column("plan", "Plan", ["A", "B"]),
        number_column("cost", "Cost", [0, 5], "", 0),
        text_column("outlook", "Outlook", ["late", "soon"]),
    )
    view = shown(tables=[ResultTable(name="plans", title="Plans", role="summary", columns=columns)])
    view.show_sheet("compared")
    copied = set()
    for table in view.sheets["compared"].findChildren(ResultTableView):
        table.copy(everything=True)
        copied.add(QApplication.clipboard().text())
    assert copied == {"Plan\tOutlook\nA\tlate\nB\tsoon\n", "Plan\tCost\nA\t0\nB\t5\n"}
    assert "compared on that habitat’s page" in visible_words(window)


def test_the_header_and_the_tree_give_the_same_state(window, shown):
    def states():
        return window.page.state.text(), window.tree.currentItem().text(1).strip()

    shown(task="search")
    assert states() == ("ready", "ready")
    assert window.page.results.tabToolTip(1) == "<qt>done</qt>"
    shown(unreliable="A poor fit.")
    assert states() == ("not reliable", "not reliable")


def test_a_long_warning_is_shown_whole_and_leaves_room_for_fewer(window, shown):
    long = "A word. " * 45 + "The point."
    notices = [Notice(text=f"{n} {long}") for n in range(3)]
    (only,) = shown(notices=notices, figures=[CHART]).glance.warnings
    assert long in only.text.text()
    assert "2 more warnings" in visible_words(window)


def test_an_out_of_date_result_names_the_edit_to_a_model_that_it_uses(window, shown):
    view = shown()
    window.session.edit("Lagoon", "", lambda node: node.with_values({"area_ha": 123}))
    assert re.fullmatch(
        r"Lagoon.*: “Area” went from .* to 123\sha\. Press Run\.", view.glance.reason.text()
    )


def test_the_three_weightiest_warnings_show_and_each_leads_to_its_remedy(window, shown):
    notices = [
        Notice(text="Slight", effect=0.01),
        Notice(text="<b>Own</b>", effect=0.4, parameter="turbine_percent"),
        Notice(text="A note", effect=9, level="note"),
        Notice(text="Member’s setting", effect=2, node="Lagoon", parameter="rho"),
        Notice(text="Member’s table", effect=0.5, node="Lagoon", table="gates"),
    ]
    view = shown(notices=notices, figures=[CHART])
    texts = [line.text.text().partition(" <a")[0] for line in view.glance.warnings]
    assert texts == ["Member’s setting", "Member’s table", "&lt;b&gt;Own&lt;/b&gt;"]
    assert "Slight" not in visible_words(window)
    follow(next(each for each in view.findChildren(QLabel) if "1 more warning" in each.text()))
    assert all(words in visible_words(window) for words in ("Slight", "A note", "In full."))
    reached = []
    for position in range(3):
        follow(shown(notices=notices).glance.warnings[position].text)
        reached.append(
            (window.page.node_id, window.page.tab, window.focusWidget().accessibleName())
        )
    labels = [lagoon().described.parameter("rho"), lagoon().described.table("gates")]
    labels.append(window.page.node.described.parameter("turbine_percent"))
    places = [("Lagoon", "parameters"), ("Lagoon", "data"), ("basin", "parameters")]
    assert reached == [(*at, str(each.label)) for at, each in zip(places, labels, strict=True)]


def test_figures_carry_the_digits_of_their_intervals_in_tonnes(window, shown):
    mass = indicator("b", "B", 12345.6, "kg", 0, low=8012, high=19345, headline=True)
    plans = result_table(
        "plans",
        "Plans",
        text_column("plan", "Plan", ["None", "Close"]),
        number_column("kg", "Escapement", [12345.6, 812.0], "kg", 0),
    )
    view = shown(indicators=[mass], figures=[CHART], tables=[plans])
    card, chart = view.glance.headlines[0], view.figures[0].drawing
    assert (card.number.text(), card.unit.text(), card.detail.text()) == (
        "12",
        "t",
        "Very probably 8 to 19\u00a0t (95%\u00a0interval)",
    )
    assert (chart.y.unit, chart.series[0].high, chart.guides[0].value) == ("t", [14, 19], 20)
    assert chart.series[0].x == [2000, 2001]
    QTest.mouseClick(
        view.tabBar(), Qt.MouseButton.LeftButton, pos=view.tabBar().tabRect(1).center()
    )
    table = view.currentWidget().findChild(ResultTableView)
    assert is_in_view(table)
    header = table.horizontalHeader()
    QTest.mouseClick(
        header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(header.sectionPosition(1) + 9, 8)
    )
    assert table.model().headerData(1, Qt.Orientation.Horizontal) == "Escapement (t)"
    assert [table.model().index(line, 1).data() for line in (0, 1)] == ["0.812", "12.3"]


def test_a_point_of_the_search_lists_its_measures_and_the_winner_is_one_click(window, shown, qtbot):
    cut = Measure(kind="effort", target="Lagoon", values={"change": -35.0}, start_year=2020)
    plan = Scenario(name="Found", measures=[cut, Measure(kind="spare_turbines")])
    points = Series(style="points", x=[10], y=[45], picks=[plan])
    chart = Chart(title="Search", x=Axis(), y=Axis(), series=[points])
    view = shown(task="search", figures=[chart], winner=plan)
    canvas = view.figures[0].canvas
    QTest.mouseMove(canvas, canvas.stops()[0].at.toPoint())
    qtbot.waitUntil(lambda: "Lagoon: Fishing: 35% fewer nets" in QToolTip.text())
    assert "Turbine mortality cut by 50%" in QToolTip.text()
    click(view.glance.add_button)
    assert [each.measures for each in window.page.node.scenarios] == [plan.measures]


def test_a_plan_taken_from_the_search_has_no_figure_in_its_name(window, assessed, qtbot):
    window.session.open(assessed, None)
    window.tree.go_to(assessed.project.children[0].id)
    before = len(window.page.node.scenarios)
    open_tab(window, "results").choose("search")
    click(window.page.run_button)
    finish(qtbot, window)
    canvas = window.page.results.page.view.figures[0].canvas
    assert not any(re.search(r"\d", str(spot.gives.name)) for spot in canvas.stops())
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=canvas.stops()[-1].at.toPoint())
    assert len(window.page.node.scenarios) == before + 1


def test_a_verdict_on_one_side_only_gives_way_to_a_figure_that_both_have():
    before = before_after._Trial(None, "The river produced 5 t", None, {"kg": "3 t"}, False)
    figures = {"percent": "17%", "kg": "2 t"}
    after = before_after._Trial(None, "Target not met", "bad", figures, True)
    shown = before_after._alike((before, after))
    assert [(each.line, each.figures) for each in shown] == [
        ("3 t", {}),
        ("2 t", {"percent": "17%"}),
    ]
    assert before_after._alike((after, after)) == [after, after]


def test_an_edited_parameter_shows_the_headline_before_and_after(window, assessed, qtbot):
    def headline(**values):
        workspace = edited(assessed, basin, **values)
        return str(engine.run(workspace, basin).result(basin).headline)

    basin = assessed.project.children[0].id
    window.session.open(assessed, None)
    window.tree.go_to(basin)
    line, strip = (
        form_row(window, "turbine_percent").editor.line,
        window.page.parameters.before_after,
    )
    assert not strip.isVisible()
    expected = [headline(), headline(turbine_percent=50.0), headline(turbine_percent=90.0)]
    assert len(set(expected)) == 3
    for position, typed in enumerate(("50", "90")):
        type_into(line, typed)
        qtbot.waitUntil(lambda: not strip.busy, timeout=60_000)
        assert [strip.before.text(), strip.after.text()] == expected[position : position + 2]
    assert is_in_view(strip)
    open_tab(window, "data")
    choose(window, "undo")
    open_tab(window, "parameters")
    assert not strip.isVisible()


def test_each_obstacle_links_to_the_input_that_would_lift_it(window, shown):
    old = OLD_DATA("Too old.", table="habitats")
    view = shown(verdict=judge([60], obstacles=[old], unassessed=["Turbines"]))
    first, second = view.glance.obstacles
    assert "Turbines" not in view.glance.reason.text()
    assert "Turbines" in first.text()
    assert "Too old." in second.text()
    follow(first)
    assert is_in_view(form_row(window, "absent_impacts"))
    assert not shown(verdict=judge([20], obstacles=[old])).glance.obstacles


def test_the_verdict_on_mortality_stands_under_that_on_biomass(window, shown):
    within = shown(verdict=judge([20]), mortality_verdict=judge([60])).glance
    assert within.mortality.isVisible()
    assert within.mortality.text() == "Mortality is within its limit."
    odds = shown(verdict=judge([35, *[20, 30, 35, 50] * 25]), mortality_verdict=judge([60])).glance
    assert odds.reason.text() == "The probability that the target is met is 25%."
    unknown = judge([60], unassessed=["Turbines"])
    withheld = shown(verdict=judge([20]), mortality_verdict=unknown).glance
    assert withheld.mortality.text() == "No verdict on mortality."
    assert ["Turbines" in each.text() for each in withheld.obstacles] == [True]
