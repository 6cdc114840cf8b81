"""A plan edited beside its projection."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.models import registry
from eeldesk.project.workspace import Workspace
from tests.gui.driving import choose, finish, is_in_view, open_tab, type_into
from tests.samples import lagoon, project_of

LEFT = Qt.MouseButton.LeftButton
CUT = Measure(kind="effort", target="Lagoon", values={"change": -20.0})


@pytest.fixture
def tab(window, qtbot):
    plan = Scenario(id="plan", name="Plan", measures=[CUT])
    window.session.open(Workspace(project_of(lagoon(), scenarios=[plan])), None)
    window.tree.go_to("basin", "plan")
    rest(qtbot, window)
    return window.page.scenarios


def rest(qtbot, window):
    qtbot.waitUntil(lambda: not window.page.scenarios.projection.forecast.busy, timeout=120_000)


def curves(tab):
    return {str(series.label): series for series in tab.projection.figure.drawing.series}


def handle(slider):
    share = (slider.value() - slider.minimum()) / (slider.maximum() - slider.minimum())
    return QPoint(round(7 + share * (slider.width() - 14)), slider.height() // 2)


def test_a_slider_redraws_the_projection_before_it_is_let_go(window, tab, qtbot):
    row, pane = tab.cards[0].form.rows["change"], tab.projection
    start, lost = curves(tab)["With these measures"], pane.catch.number.text()
    assert all(map(is_in_view, (row.slider, pane.figure, pane.escapement, pane.catch)))
    assert [guide.value for guide in pane.figure.drawing.guides] == [40]
    drawn = []
    pane.forecast.found.connect(lambda _measures, outlook: drawn.append(outlook.low is not None))
    end = QPoint(row.slider.width() - 1, row.slider.height() // 2)
    QTest.mousePress(row.slider, LEFT, pos=handle(row.slider))
    QTest.mouseMove(row.slider, end / 2)
    rest(qtbot, window)
    QTest.mouseMove(row.slider, end)
    rest(qtbot, window)
    assert drawn == [False, True, False, True]
    assert (row.editor.line.text(), window.session.unsaved) == ("100", False)
    assert pane.catch.number.text() == "100"
    assert f"It was {lost}% before" in pane.catch.detail.text()
    now = curves(tab)
    assert (now["Before this change"].y, now["Before this change"].colour) == (start.y, "muted")
    assert now["With these measures"].y[-1] > start.y[-1] > now["No new measure"].y[-1]
    QTest.mouseRelease(row.slider, LEFT, pos=end)
    assert tab.scenario.measures[0].values == {"change": -100}
    assert window.session.history.count() == 1

    choose(window, "run")
    finish(qtbot, window)
    figures = window.session.workspace.result("basin").figures
    full = next(each for each in figures if getattr(each, "name", "") == "projection")
    planned = next(series for series in full.series if str(series.label) == "Plan")
    assert now["With these measures"].y[-1] == pytest.approx(planned.y[-1], rel=1e-5)


def test_a_figure_that_did_not_move_is_not_said_to_have_changed(window, tab, qtbot):
    type_into(tab.cards[0].form.rows["cost"].editor.line, "25000")
    rest(qtbot, window)
    pane = tab.projection
    assert "It was" not in pane.catch.detail.text() + pane.escapement.detail.text()
    type_into(tab.cards[0].form.rows["change"].editor.line, "100")
    rest(qtbot, window)
    assert "It was" in pane.escapement.detail.text()


def test_a_cost_is_typed_on_the_measure_and_added_up(window, tab, qtbot):
    assert not tab.projection.cost.isVisible()
    type_into(tab.cards[0].form.rows["cost"].editor.line, "25000")
    tab.fill_measure_menu()
    tab.measure_menu.actions()[0].trigger()
    rest(qtbot, window)
    assert tab.scenario.measures[0].cost == 25000
    assert tab.projection.cost.number.text() == "25,000"
    assert "not counting 1 measure" in tab.projection.cost.detail.text()
    type_into(tab.cards[0].form.rows["change"].editor.line, "80")
    rest(qtbot, window)
    assert tab.scenario.measures[0].cost == 100_000
    assert tab.projection.cost.number.text() == "100,000"


def test_a_projection_that_cannot_be_made_says_why_and_shows_no_curve(window, tab, qtbot):
    window.session.edit("Lagoon", "", lambda node: node.replace(tables={}))
    rest(qtbot, window)
    assert tab.projection.figure.drawing is None
    assert tab.projection.message.text().startswith("Lagoon: ")
    choose(window, "undo")
    window.tree.go_to("basin", "plan")
    rest(qtbot, window)
    assert "With these measures" in curves(window.page.scenarios)


def test_with_no_scenario_yet_the_present_course_is_drawn(window, qtbot):
    window.session.open(Workspace(project_of(lagoon())), None)
    tab = open_tab(window, "scenarios")
    rest(qtbot, window)
    assert list(curves(tab)) == ["No new measure"]


def test_the_projection_of_an_unreliable_model_says_so(window, qtbot):
    model = lagoon().with_values({"rho": 0.003}, "unreliable")
    window.session.open(Workspace(project_of(model)), None)
    pane = open_tab(window, "scenarios").projection
    rest(qtbot, window)
    assert is_in_view(pane.message)
    assert pane.message.text().startswith("Not reliable")


def test_a_habitats_scenario_becomes_a_plan_of_its_basin(window):
    own = Scenario(id="own", name="Half", measures=[CUT.replace(target=None)])
    window.session.open(Workspace(project_of(lagoon(scenarios=[own]))), None)
    window.tree.go_to("Lagoon", "own")
    window.page.scenarios.more_menu.actions()[0].trigger()
    assert (window.page.node_id, window.page.tab) == ("basin", "scenarios")
    assert (window.page.scenarios.scenario.name, window.page.scenarios.scenario.measures) == (
        "Half",
        (CUT,),
    )
    assert window.session.project.find("Lagoon").scenarios == (own,)


@pytest.mark.parametrize("kind", [name for name in registry.NAMES if registry.kind(name).measures])
def test_a_cut_is_positive_in_every_measure_shown(window, kind):
    window.new_project()
    choose(window, f"add_{kind}")
    choose(window, "add_scenario")
    tab = open_tab(window, "scenarios")
    tab.fill_measure_menu()
    for action in tab.measure_menu.actions():
        action.trigger()
    sliding = [row for card in tab.cards for row in card.form.rows.values() if row.slider]
    cuts = [row for row in sliding if row.parameter.unit == "%"]
    assert cuts
    for row in cuts:
        assert not row.editor.line.text().startswith(("-", "−"))
        assert row.slider.minimum() >= 0


def test_a_measure_that_cannot_act_asks_for_its_figure_until_it_is_given(window):
    window.new_project()
    choose(window, "add_basin")
    choose(window, "add_scenario")
    tab = open_tab(window, "scenarios")
    tab.fill_measure_menu()
    next(a for a in tab.measure_menu.actions() if a.text() == "Less glass eel fishing").trigger()
    (card,) = tab.cards
    assert tab.scenario.measures[0].values == {"cause": "fishing"}
    assert "no glass eel mortality is entered" in str(card.lacking.text)
    assert "missing" in window.page.run_button.toolTip() and not window.page.run_button.isEnabled()
    card.followed.emit(card.lacking)
    type_into(window.focusWidget(), "70")
    assert window.page.node.values == {"settled_percent": 70}
    assert open_tab(window, "scenarios").cards[0].lacking is None
