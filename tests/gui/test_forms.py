import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFrame, QLabel

from eeldesk.core.inputs import Link
from eeldesk.core.parameters import Parameter
from eeldesk.core.ranges import Range
from eeldesk.core.table import Table
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.gui.forms.calendar import YearCalendar
from eeldesk.gui.forms.editors import TextEditor
from eeldesk.gui.forms.range_editor import RangeEditor
from eeldesk.models import registry
from tests.gui.driving import choose, click, finish, follow, form_row, open_tab, type_into
from tests.samples import linked, one_lagoon


def is_main(button):
    return button.isVisible() and "highlight" in button.styleSheet()


def test_a_field_checks_as_you_type_marks_a_change_and_resets(window):
    window.session.open(one_lagoon(), None)
    row = form_row(window, "rho")
    assert row.standing.text() == "published"
    type_into(row.editor.line, "-1", enter=False)
    assert "too small" in row.fault.text()
    click(window.page.run_button)
    assert window.runner.idle
    type_into(row.editor.line, "3,5e-3")
    assert window.page.node.values == {"rho": 0.0035}
    assert (row.standing.text(), row.fault.isVisible()) == ("your own", False)
    click(row.reset_button)
    assert (window.page.node.values, row.editor.line.text()) == ({}, "0.00205")
    choose(window, "undo")
    assert row.editor.line.text() == "0.0035"


def test_what_a_model_lacks_leads_to_the_place(window):
    window.new_project()
    choose(window, "add_lengths")
    open_tab(window, "results")
    assert not window.page.run_button.isEnabled()
    window.page.problems.items[0].linkActivated.emit("#")
    assert window.page.tab == "data"


def test_the_calendar_marks_and_clears_by_mouse_and_keyboard(qtbot):
    calendar, edits = YearCalendar(), []
    qtbot.addWidget(calendar)
    calendar.show()
    calendar.edited.connect(edits.append)

    def drag(first, last):
        at = [calendar.cell(day).center().toPoint() for day in (first, last)]
        QTest.mousePress(calendar, Qt.MouseButton.LeftButton, pos=at[0])
        QTest.mouseMove(calendar, at[1])
        QTest.mouseRelease(calendar, Qt.MouseButton.LeftButton, pos=at[1])

    drag((8, 31), (7, 15))
    drag((8, 1), (8, 10))
    QTest.keyClick(calendar, Qt.Key.Key_Left, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(calendar, Qt.Key.Key_Space)
    assert edits == ["07-15..08-31", "07-15..07-31,08-11..08-31", "07-15..07-31,08-09..08-31"]


@pytest.mark.parametrize(
    "kind", [k for k in map(registry.kind, registry.NAMES) if k.measures], ids=lambda k: k.name
)
def test_every_measure_and_every_task_has_a_form(window, kind):
    window.new_project()
    choose(window, f"add_{kind.name}")
    choose(window, "add_scenario")
    tab = open_tab(window, "scenarios")
    tab.fill_measure_menu()
    for action in tab.measure_menu.actions():
        action.trigger()
    assert len(tab.cards) == sum(1 + len(each.variants) for each in kind.measures)
    for position, card in enumerate(tab.cards):
        for name, row in card.form.rows.items():
            if row.parameter.kind == "days":
                QTest.keyClick(row.editor.calendar, Qt.Key.Key_Space)
                assert "01-01" in tab.scenario.measures[position].values[name]
    for task in kind.tasks:
        open_tab(window, "results").choose(task.name)
        assert list(window.page.results.page.form.rows) == [p.name for p in task.parameters]


def test_the_link_form(window):
    window.session.open(linked(), None)
    window.tree.go_to("Apart")
    link = open_tab(window, "parameters").link
    QTest.keyClick(link.form.rows["source"].editor.combo, Qt.Key.Key_Down)
    type_into(link.form.rows["share"].editor.line, "25")
    assert window.page.node.link == Link(source="estuary", share=0.25)


def test_tree_edits_are_each_one_undo_step(window, user):
    window.session.open(one_lagoon(), None)
    user.texts, projects = ["Étang"], [window.session.project]
    for action in ("duplicate", "rename", "add_scenario", "duplicate", "remove", "add_estuary"):
        choose(window, action)
        projects.append(window.session.project)
    names = [str(node.name) for node in window.session.project.find("basin").children]
    assert names[1:] == ["Lagoon", "Étang"]
    for expected in reversed(projects[:-1]):
        choose(window, "undo")
        assert window.session.project == expected
    assert not window.session.unsaved
    for expected in projects[1:]:
        choose(window, "redo")
        assert window.session.project == expected


def test_the_users_text_is_never_markup(window, user, qtbot):
    name = "<b>x</b> & <img src=y>"
    window.session.open(one_lagoon(), None)
    user.texts = [name, name]
    for action in ("rename", "add_scenario", "rename", "run_all"):
        choose(window, action)
    finish(qtbot, window)
    seen = 0
    for node_id in ("Lagoon", "basin"):
        window.tree.go_to(node_id)
        for tab in window.page.tab_names:
            open_tab(window, tab)
        for label in window.page.findChildren(QLabel):
            if name in label.text():
                seen += 1
                assert label.textFormat() == Qt.TextFormat.PlainText
    assert seen >= 2
    assert "&lt;b&gt;" in window.tree.topLevelItem(0).child(0).child(0).toolTip(0)


def test_a_poor_fit_says_what_to_try_and_a_good_one_is_applied_as_one_undo_step(
    window, qtbot, example
):
    window.session.open(example("vilaine"), None)
    results = open_tab(window, "results")
    results.choose("calibrate")
    grid = results.page.bounds
    for name, tick in grid.ticks.items():
        if tick.isChecked() != (name == "settlement_mean"):
            tick.click()
    type_into(grid.bounds["settlement_mean", "high"].line, "2,1")
    click(window.page.run_button)
    finish(qtbot, window)
    glance = results.page.view.glance
    assert re.search("Try next: .* widen the range allowed for Pigmentation", glance.reason.text())
    assert (is_main(glance.retry_button), is_main(glance.apply_button)) == (True, False)
    follow(next(line.text for line in glance.warnings if "edge of the range" in line.text.text()))
    assert grid.isVisible()
    results.page.view.show_sheet("answer")
    click(glance.retry_button)
    assert grid.isVisible()
    type_into(grid.bounds["settlement_mean", "high"].line, "3")
    click(window.page.run_button)
    finish(qtbot, window)
    glance = results.page.view.glance
    assert (is_main(glance.retry_button), is_main(glance.apply_button)) == (False, True)
    before = window.session.project
    click(results.page.view.glance.apply_button)
    node = window.page.node
    assert (node.standing("settlement_mean"), node.standing("settlement_variance")) == (
        "fitted",
        "published",
    )
    assert node.values["settlement_mean"] > 2.1
    assert window.session.state(node.id, "calibrate") == "done"
    assert results.page.view.glance.apply_button.text() == "Applied"
    choose(window, "undo")
    assert window.session.project == before


def test_the_guide_sets_up_and_links_the_models_for_the_data(window, monkeypatch):
    def answer(dialog):
        assert not dialog.create_button.isEnabled()
        QTest.keyClicks(dialog.basin_name, "Vilaine")
        dialog.waters["lagoon"].click()
        for name in ("estuary", "recruitment"):
            dialog.ticks[name].click()
        return dialog.create_button.isEnabled()

    monkeypatch.setattr(GuideDialog, "exec", answer)
    click(window.welcome.guide_button)
    recruitment, basin = window.session.project.children
    estuary, lagoon = basin.children
    assert (recruitment.kind, basin.name, estuary.link) == ("recruitment", "Vilaine", None)
    assert lagoon.link == Link(source=estuary.id)
    assert window.session.unsaved


def test_a_new_lagoon_is_asked_for_the_facts_of_its_site(window):
    def asked():
        return " ".join(item.text() for item in window.page.problems.items if item.isVisible())

    window.new_project()
    choose(window, "add_demography")
    area = form_row(window, "area_ha").editor.line
    assert (area.text(), "Enter the area" in asked()) == ("", True)
    series = {"recruitment": Table.of(year=range(2000, 2020), value=[1.0] * 20)}
    window.session.edit(window.page.node_id, "", lambda node: node.with_tables(series))
    type_into(area, "350")
    open_tab(window, "data")
    assert "per unit of index" in asked()
    assert (window.page.state.text(), window.page.run_button.isEnabled()) == ("needs data", False)
    follow(window.page.problems.items[0])
    type_into(window.focusWidget(), "100000")
    assert window.page.node.values == {"area_ha": 350, "recruits_per_index": 100000}
    assert (asked(), window.page.run_button.isEnabled()) == ("", True)


def test_a_range_is_edited_as_its_two_ends(window):
    window.new_project()
    choose(window, "add_demography")
    value, width = (form_row(window, name) for name in ("area_ha", "area_range"))
    low, high = width.editor.low.line, width.editor.high.line

    def seen():
        return low.text(), high.text(), width.editor.unit.text(), width.standing.text()

    type_into(value.editor.line, "300")
    assert seen() == ("200", "450", "ha", "provisional: EelDesk’s guess")
    type_into(high, "600")
    assert seen() == ("150", "600", "ha", "your own")
    assert window.page.node.values["area_range"] == 2
    assert value.y() < width.y()
    assert [
        tint.parent() for tint in window.findChildren(QFrame, "highlight") if not tint.isHidden()
    ] == [width]
    type_into(low, "301")
    assert width.fault.isVisible()
    assert not window.commit_edits()


def test_a_bare_number_in_a_field_of_percentages_is_a_percentage(qtbot):
    share = Parameter(name="share", label="Share", help="", default=0.5, maximum=1, as_percent=True)
    editor = TextEditor(share)
    qtbot.addWidget(editor)
    assert [editor.read(text) for text in ("60", "60%", "0.5")] == [0.6, 0.6, 0.005]


def test_an_end_of_a_range_of_percentages_may_have_its_sign(qtbot):
    river = registry.kind("river")
    width = river.parameter("female_share_range")
    editor = RangeEditor(width)
    qtbot.addWidget(editor)
    editor.around = Range.among(width, river.parameters, {"female_share": 0.5})
    editor.show_value(0.3, ())
    assert [editor.low.read(text) for text in ("40", "40%", "40\u00a0%")] == [0.1] * 3
