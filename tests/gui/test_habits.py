"""What people who live in a spreadsheet expect of tables, the Edit menu and the tree."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from eeldesk.core.table import Table
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.gui.driving import (
    choose,
    click,
    click_in_tree,
    edit_menu,
    follow,
    form_row,
    open_tab,
    type_into,
)
from tests.samples import lagoon, project_of

Key, LEFT, CONTROL = Qt.Key, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier
SERIES = Table.of(year=[1999, 2000, 2001, 2002, 2010], value=[30.0, 4.0, None, 100.0, 4.0])


@pytest.fixture
def editor(window):
    model = lagoon().with_tables({"recruitment": SERIES})
    window.session.open(Workspace(project_of(model)), None)
    page = open_tab(window, "data")
    page.reveal("recruitment", 0, "value")
    return page.editor


def cells(window, name="value"):
    return window.page.node.tables["recruitment"].cells(name)


def years_shown(editor):
    model = editor.grid.model()
    return [model.index(line, 0).data() for line in range(model.rowCount() - 1)]


def click_header(view, position):
    header = view.horizontalHeader()
    place = QPoint(header.sectionViewportPosition(position) + 12, 8)
    QTest.mouseClick(header.viewport(), LEFT, pos=place)


def select(grid, first, last, position=1):
    for line, keys in (
        (first, Qt.KeyboardModifier.NoModifier),
        (last, Qt.KeyboardModifier.ShiftModifier),
    ):
        place = grid.visualRect(grid.model().index(line, position)).center()
        QTest.mouseClick(grid.viewport(), LEFT, keys, place)


def test_delete_acts_on_what_has_the_focus_and_never_on_the_model_behind_it(window, editor):
    assert edit_menu(window, "delete")
    assert cells(window)[0] is None
    select(editor.grid, 1, 1)
    QTest.keyClick(editor.grid, Key.Key_Delete)
    assert cells(window)[1] is None
    for elsewhere in (window.page.data.table_list, editor.import_button):
        elsewhere.setFocus()
        assert not edit_menu(window, "delete")
    line = form_row(window, "rho").editor.line
    line.selectAll()
    assert edit_menu(window, "delete")
    assert line.text() == ""
    QTest.keyClick(line, Key.Key_Escape)
    assert window.session.project.holds("Lagoon")
    window.tree.setFocus()
    assert edit_menu(window, "delete")
    assert not window.session.project.holds("Lagoon")


def test_in_the_tree_the_same_keys_duplicate_and_delete_a_model(window, editor, qtbot):
    window.tree.setFocus()
    qtbot.waitUntil(window.tree.hasFocus)
    counts = []
    for keys in ((Key.Key_D, CONTROL), (Key.Key_Delete,)):
        QTest.keyClick(window.tree, *keys)
        counts.append(len(window.session.project.find("basin").children))
    assert counts == [2, 1]


def test_the_edit_menu_opened_by_keyboard_still_acts_on_the_table(window, editor, qtbot):
    qtbot.waitUntil(editor.grid.hasFocus)
    window.menus.bar.setFocus(Qt.FocusReason.MenuBarFocusReason)
    assert edit_menu(window, "copy")
    assert QApplication.clipboard().text() == "30\n"


def test_cut_copy_and_paste_are_in_the_edit_menu(window, editor):
    assert edit_menu(window, "cut")
    select(editor.grid, 2, 2)
    assert edit_menu(window, "paste")
    assert cells(window) == (None, 4, 30, 100, 4)
    line = form_row(window, "rho").editor.line
    line.selectAll()
    assert edit_menu(window, "copy")
    assert QApplication.clipboard().text() == "0.00205"


def test_sorting_changes_the_view_only_and_edits_land_on_the_row_shown(window, editor):
    click_header(editor.grid, 1)
    assert years_shown(editor) == ["2000", "2010", "1999", "2002", "2001"]
    click_header(editor.grid, 1)
    assert years_shown(editor) == ["2002", "1999", "2000", "2010", "2001"]
    assert not window.session.unsaved
    editor.grid.model().setData(editor.grid.model().index(0, 1), "1")
    assert cells(window) == (30, 4, None, 1, 4)
    assert years_shown(editor)[0] == "2002"
    select(editor.grid, 0, 0)
    QApplication.clipboard().setText("7\n8\n")
    edit_menu(window, "paste")
    assert cells(window) == (8, 4, None, 7, 4)
    assert years_shown(editor) == ["2002", "1999", "2000", "2010", "2001"]
    click_header(editor.grid, 1)
    assert years_shown(editor) == ["1999", "2000", "2001", "2002", "2010"]


def test_rows_pasted_past_the_end_of_a_filtered_table_are_in_view(window, editor):
    editor.arranger.change(words="2010")
    select(editor.grid, 0, 0)
    QApplication.clipboard().setText("7\n8\n")
    edit_menu(window, "paste")
    assert cells(window) == (30, 4, None, 100, 7, 8)
    assert years_shown(editor) == ["2010", ""]


def test_hidden_rows_are_spared_by_fill_down_copy_and_delete(window, editor):
    select(editor.grid, 1, 1)
    editor.only_action.trigger()
    assert years_shown(editor) == ["2000", "2010"]
    assert "2 of 5 rows" in editor.filtered.text()
    editor.grid.model().setData(editor.grid.model().index(0, 1), "9")
    select(editor.grid, 0, 1)
    assert edit_menu(window, "fill")
    assert cells(window) == (30, 9, None, 100, 9)
    edit_menu(window, "copy")
    assert QApplication.clipboard().text() == "9\n9\n"
    click(editor.delete_button)
    assert cells(window, "year") == (1999, 2001, 2002)
    follow(editor.filtered)
    assert years_shown(editor) == ["1999", "2001", "2002"]


def test_a_typed_filter_gives_way_to_the_link_of_a_problem(window, editor):
    QTest.keyClicks(editor.arranger.field, "200")
    assert years_shown(editor) == ["2000", "2001", "2002"]
    editor.grid.model().setData(editor.grid.model().index(3, 0), "2011")
    assert cells(window, "year")[-1] == 2011
    window.page.data.reveal("recruitment", 4, "year")
    assert (editor.grid.currentIndex().data(), editor.arranger.field.text()) == ("2010", "")


def test_fill_down_into_one_cell_takes_the_cell_above_as_one_undo_step(window, editor):
    select(editor.grid, 2, 2)
    QTest.keyClick(editor.grid, Key.Key_D, CONTROL)
    assert cells(window) == (30, 4, 4, 100, 4)
    assert len(window.session.project.find("basin").children) == 1
    choose(window, "undo")
    assert cells(window) == SERIES.cells("value")


def drag(window, node_id, onto):
    """Whether the tree took the drop."""
    click_in_tree(window, node_id)
    tree, data = window.tree, window.tree.dragged()
    if data is None:
        return False
    place = tree.visualItemRect(tree._items[onto, ""]).center()
    how = (Qt.DropAction.MoveAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    for event in (QDragEnterEvent(place, *how), moving := QDragMoveEvent(place, *how)):
        QApplication.sendEvent(tree.viewport(), event)
    if moving.isAccepted():
        QApplication.sendEvent(tree.viewport(), QDropEvent(place.toPointF(), *how))
    return moving.isAccepted()


def test_a_model_is_dragged_to_another_basin_with_its_settings(window):
    project = project_of(lagoon("A"), member_values={"A": {"turbine_percent": 12.0}})
    south = Node(
        id="south",
        kind="basin",
        name="South",
        children=(
            lagoon(
                "B",
            ).replace(name="A"),
        ),
    )
    window.session.open(Workspace(start := project.added("project", south)), None)
    assert not drag(window, "A", "basin")
    assert not drag(window, "A", "project")
    assert not drag(window, "south", "basin")
    assert drag(window, "A", "B")
    north, south = window.session.project.children
    assert (north.children, north.member_values) == ((), {})
    assert [(each.id, each.name) for each in south.children] == [("B", "A"), ("A", "A (2)")]
    assert south.member_values == {"A": {"turbine_percent": 12.0}}
    assert window.page.node_id == "A"
    choose(window, "undo")
    assert window.session.project == start
    window.menus.fill_moves()
    window.menus.move_menu.actions()[0].trigger()
    assert window.session.project.path("A")[1].id == "south"


def test_the_last_import_folder_is_remembered_after_a_restart(open_window, monkeypatch, tmp_path):
    (tmp_path / "survey").mkdir()
    (path := tmp_path / "survey" / "glass.csv").write_text("year,value\n2000,1\n")
    opened_at = []

    def ask(_parent, _title, folder, _kinds):
        opened_at.append(folder)
        return str(path), ""

    monkeypatch.setattr(QFileDialog, "getOpenFileName", ask)
    monkeypatch.setattr(ImportDialog, "exec", lambda dialog: dialog.reject())
    for _start in range(2):
        window = open_window()
        window.session.open(Workspace(project_of(lagoon())), None)
        click(open_tab(window, "data").editor.import_button)
    assert opened_at[0] != opened_at[1] == str(path.parent)


def test_a_refused_value_stops_a_run_from_any_tab_and_is_brought_back(window, editor):
    line = form_row(window, "area_ha").editor.line
    type_into(line, "1,200")
    for start in ("run", "run_all", "report", "save", "add_basin"):
        open_tab(window, "results")
        choose(window, start)
        assert window.runner.idle
        assert (window.page.tab, window.focusWidget(), line.text()) == ("parameters", line, "1,200")
    click_in_tree(window, "basin")
    assert (
        window.page.node_id
        == window.tree.selectedItems()[0].data(0, Qt.ItemDataRole.UserRole)[0]
        == "Lagoon"
    )
    QTest.keyClick(line, Key.Key_Escape)
    click_in_tree(window, "basin")
    assert window.page.node_id == "basin"
    assert not window.session.unsaved


def test_a_refused_cell_stops_a_run_too(window, editor, qtbot):
    qtbot.waitUntil(editor.grid.hasFocus)
    QTest.keyClick(editor.grid, Key.Key_F2)
    line = editor.grid.indexWidget(editor.grid.currentIndex())
    type_into(line, "many", enter=False)
    window.page.data.table_list.setCurrentRow(1)
    open_tab(window, "results")
    choose(window, "run_all")
    assert window.runner.idle
    assert (window.page.tab, editor.spec.name, line.isVisible()) == ("data", "recruitment", True)
    assert "Escape" in editor.message.text()
    QTest.keyClick(line, Key.Key_Escape)
    assert window.commit_edits()
    assert cells(window) == SERIES.cells("value")
