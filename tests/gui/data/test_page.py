"""The Data tab and the import dialog, driven through their widgets."""

import threading

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from eeldesk.core.table import Origin, Table
from eeldesk.gui.data import dialog as dialog_module
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.data.page import DataPage
from eeldesk.gui.data.question_form import FilterDialog
from eeldesk.gui.look import plain
from eeldesk.project.document import Node

Key, Role = Qt.Key, Qt.ItemDataRole
SERIES = Table.of(year=[2000, 2001, 2002], value=[1.0, 2.0, 1 / 3])


class Bench:
    """Stands for the window: it applies each edit and shows the node again."""

    def __init__(self, qtbot, monkeypatch, kind, tables):
        self.qtbot, self.monkeypatch = qtbot, monkeypatch
        self.node = Node.new(kind).with_tables(tables)
        self.steps = []
        self.page = DataPage()
        qtbot.addWidget(self.page, before_close_func=DataPage.shutdown)
        self.page.tables_edited.connect(self._apply)
        self.page.show_node(self.node)
        self.page.resize(1050, 600)
        self.page.show()
        self.page.activateWindow()
        self.editor, self.grid = self.page.editor, self.page.grid
        self.in_dialog(lambda _dialog: pytest.fail("No dialog was expected"))

    def _apply(self, node_id, tables, label):
        assert node_id == self.node.id
        self.steps.append(label)
        self.node = self.node.with_tables(tables)
        self.page.show_node(self.node)

    @property
    def table(self):
        return self.node.tables.get(self.editor.spec.name, Table())

    def type(self, text, grid=None, then=Key.Key_Return):
        grid = grid or self.grid
        self.qtbot.keyClick(grid, Key.Key_F2)
        editor = grid.indexWidget(grid.currentIndex())
        editor.selectAll()
        self.qtbot.keyClicks(editor, text)
        if then:
            self.qtbot.keyClick(editor, then)
            self.qtbot.waitUntil(lambda: grid.state() != grid.State.EditingState)

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.qtbot.keyClick(self.grid, Key.Key_V, Qt.KeyboardModifier.ControlModifier)

    def settle(self, dialog):
        self.qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)

    def in_dialog(self, act):
        def run(dialog):
            dialog.show()
            self.settle(dialog)
            if dialog.isVisible():
                act(dialog)
            assert not dialog.isVisible()
            return dialog.result()

        self.monkeypatch.setattr(ImportDialog, "exec", run)

    def choose(self, dialog, box, value):
        box.setCurrentIndex(box.findData(value))
        box.activated.emit(box.currentIndex())
        self.settle(dialog)


@pytest.fixture
def bench(qtbot, monkeypatch):
    return lambda kind="demography", **tables: Bench(qtbot, monkeypatch, kind, tables)


def test_typing_makes_one_step_and_moves_down(bench):
    b = bench(recruitment=SERIES)
    b.page.reveal("recruitment", 0, "value")
    b.type("4,5")
    assert (b.table.cells("value")[0], len(b.steps)) == (4.5, 1)
    assert (b.grid.currentIndex().row(), b.grid.currentIndex().column()) == (1, 1)


def test_typing_in_the_last_row_adds_one(bench):
    b = bench()
    b.type("1998/99")
    assert b.table.columns == {"year": (1999,), "value": (None,)}
    assert b.grid.model().rowCount() == 2


def test_a_bad_entry_is_refused_and_an_untouched_one_is_not_rounded(bench):
    b = bench(recruitment=SERIES)
    b.page.reveal("recruitment", 1, "value")
    b.type("abc")
    assert "“abc” is not a number" in b.editor.message.text()
    b.type("")
    assert b.steps == []


def test_an_open_editor_is_committed_to_its_own_table(bench):
    b = bench(recruitment=SERIES)
    b.page.reveal("recruitment", 0, "value")
    b.type("7", then=None)
    b.page.commit_edits()
    assert b.table.cells("value")[0] == 7
    b.type("8", then=None)
    b.page.reveal("effort")
    assert list(b.node.tables) == ["recruitment"]
    assert b.node.tables["recruitment"].cells("value")[0] == 8


def test_a_problem_is_highlighted_listed_and_counted(bench):
    b = bench(recruitment=SERIES.replace(columns={"year": (2000, 2001), "value": (1.0, -2.0)}))
    cell = b.grid.model().index(1, 1)
    assert cell.data(Role.BackgroundRole) is not None
    assert "too small" in cell.data(Role.ToolTipRole)
    assert cell.siblingAtRow(0).data(Role.BackgroundRole) is None
    assert "1 problem" in b.page.table_list.item(0).text()
    b.editor.problem_list.activated.emit(b.editor.problem_list.model().index(0, 0))
    assert b.grid.currentIndex() == cell


def test_rows_are_inserted_deleted_and_cleared(bench):
    b = bench(recruitment=SERIES)
    b.editor.add_button.click()
    assert b.table.cells("year") == (2000, None, 2001, 2002)
    b.grid.selectRow(2)
    b.editor.delete_button.click()
    assert b.table.cells("year") == (2000, None, 2002)
    b.editor.clear_button.click()
    assert (b.node.tables, len(b.steps)) == ({}, 3)


def test_bare_cells_land_at_the_current_cell(bench):
    b = bench(recruitment=SERIES)
    b.page.reveal("recruitment", 1, "value")
    b.paste("1 200,5\r\n\r\n7\r\n")
    assert b.table.columns == {"year": (2000, 2001, 2002, None), "value": (1, 1200.5, None, 7)}
    b.grid.selectColumn(1)
    b.paste("9\n")
    assert (b.table.cells("value"), len(b.steps)) == ((9,) * 4, 2)


def test_cells_with_their_headers_go_through_the_reader(bench):
    b = bench("lengths")
    b.paste("Station\tLongueur (cm)\nAmont\t35,5\nTotal\t35,5\n")
    assert b.table.columns == {"length": (355,), "site": ("Amont",)}
    assert "converted from cm to mm" in b.editor.message.text()


def test_doubtful_bare_cells_get_the_dialog(bench):
    b = bench("lengths")

    def answer(dialog):
        b.choose(dialog, dialog.form.controls["unit:length"], "cm")
        dialog.import_button.click()

    b.in_dialog(answer)
    b.paste("35\n42\n")
    assert b.table.cells("length") == (350, 420)


def test_a_copied_table_pastes_back(bench):
    table = Table.of(length=[350.5, 400.0], site=["=1+1", 'a"b'], stage=["yellow", None])
    b = bench("lengths", lengths=table)
    b.grid.selectAll()
    b.qtbot.keyClick(b.grid, Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert "\t'=1+1\t" in QApplication.clipboard().text()
    b.editor.clear_button.click()
    b.editor.paste_button.click()
    assert b.table.columns == table.columns


def test_an_import_is_mended_in_the_preview_off_the_windows_thread(bench, tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_text("Longueur (cm);Stade\n35;jone\nenv. 40;jone\n-3;J\n50;J\n")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "a.csv"), ""))
    threads, prepare = set(), dialog_module.prepare
    monkeypatch.setattr(
        dialog_module, "prepare", lambda *a: threads.add(threading.current_thread()) or prepare(*a)
    )
    b = bench("lengths")

    def mend(dialog):
        codes = dialog.form.controls["code:stage/jone"]
        codes.activated.emit(codes.findData("yellow"))
        b.settle(dialog)
        assert len(dialog.problem_list.problems) == 2
        assert not dialog.import_button.isEnabled()
        dialog.preview.go_to(1, "length")
        b.type("400", dialog.preview, then=None)
        dialog.preview.commit()
        b.settle(dialog)
        dialog.preview.selectRow(2)
        dialog.leave_out_button.click()
        b.settle(dialog)
        assert b.steps == []
        assert dialog.summary.text() == "Measured eels in this file: 3 eels, 350 to 500 mm"
        dialog.import_button.click()

    b.in_dialog(mend)
    b.editor.import_button.click()
    assert b.table.columns == {"length": (350, 400, 500), "stage": ("yellow",) * 3}
    assert len(b.steps) == 1
    assert threads
    assert threading.main_thread() not in threads


def test_a_failed_import_changes_nothing(bench, tmp_path):
    b = bench(recruitment=SERIES)

    def give_up(dialog):
        assert "does not exist" in dialog.status.text()
        dialog.accept()
        assert dialog.isVisible()
        dialog.cancel_button.click()

    b.in_dialog(give_up)
    b.page.import_file(tmp_path / "none.xlsx")
    assert b.steps == []


def test_filters_are_remembered_for_the_next_update(bench, tmp_path, monkeypatch):
    path = tmp_path / "a.csv"
    path.write_text("year,value,port\n2000,1,A\n2000,5,B\n2001,2,A\n2001,6,B\n")
    b = bench()

    def tick_second(chooser):
        assert not chooser.ok_button.isEnabled()
        chooser.list.item(1).setCheckState(Qt.CheckState.Checked)
        return chooser.ok_button.isEnabled()

    def keep_b(dialog):
        dialog.form.controls["keep:port"].click()
        b.settle(dialog)
        dialog.import_button.click()

    monkeypatch.setattr(FilterDialog, "exec", tick_second)
    b.in_dialog(keep_b)
    b.page.import_file(path)
    path.write_text(path.read_text() + "2002,3,A\n2002,7,B\n")
    b.in_dialog(ImportDialog.accept)
    b.page.import_file(path)
    assert b.table.cells("value") == (5, 6, 7)
    assert b.editor.import_button.text() == "Update from file…"


def test_an_update_says_what_it_does_to_an_edited_cell_and_does_nothing_twice(bench, tmp_path):
    (path := tmp_path / "a.csv").write_text("year,value\n2000,5\n2001,6\n")
    b = bench()
    b.in_dialog(ImportDialog.accept)
    b.page.import_file(path)
    b.page.reveal("recruitment", 0, "value")
    b.type("9")
    b.editor.arranger.change(by=1)
    edited, other = (b.grid.model().index(line, 1) for line in (1, 0))
    assert "Its source has 5" in edited.data(Role.ToolTipRole)
    assert (edited.data(Role.FontRole).italic(), other.data(Role.FontRole)) == (True, None)

    def overwrite(dialog):
        assert "keeps your value" in dialog.panel.remarks.text()
        assert not dialog.import_button.isEnabled()
        dialog.panel.overwrite.click()
        b.settle(dialog)
        dialog.import_button.click()

    b.in_dialog(overwrite)
    b.page.import_file(path)
    assert (b.table.cells("value"), b.table.origin.edits, len(b.steps)) == ((5, 6), {}, 3)


def test_the_rest_of_a_season_is_added_to_its_total_once(bench, tmp_path):
    (autumn := tmp_path / "a.csv").write_text("date,number\n2022-12-30,5\n2022-12-31,6\n")
    (winter := tmp_path / "b.csv").write_text("date,number\n2023-01-01,1\n2023-01-02,2\n")
    b = bench("river")
    b.page.reveal("counts", None, None)
    b.in_dialog(ImportDialog.accept)
    b.page.import_file(autumn)

    def add(dialog):
        assert not dialog.import_button.isEnabled()
        assert dialog.panel.overlap["add"].text() == "Add to the present totals"
        dialog.panel.overlap["add"].click()
        b.settle(dialog)
        dialog.import_button.click()

    def nothing_to_do(dialog):
        assert not dialog.import_button.isEnabled() and not dialog.panel.question.isVisible()
        dialog.reject()

    b.in_dialog(add)
    b.page.import_file(winter)
    b.in_dialog(nothing_to_do)
    for path in (autumn, winter):
        b.page.import_file(path)
    assert (b.table.cells("number"), len(b.steps)) == ((14,), 2)


def test_rows_are_removed_only_when_ticked(bench):
    b = bench(recruitment=SERIES)

    def remove(dialog):
        assert dialog.status.text() == "No row will be removed."
        assert dialog.panel.remove.text() == "Remove the 2 rows that are not in the file"
        dialog.panel.remove.click()
        b.settle(dialog)
        assert dialog.status.text() == "2 rows will be removed."
        dialog.import_button.click()

    b.in_dialog(remove)
    b.paste("year\tvalue\n2002\t8\n2003\t9\n")
    assert b.table.cells("value") == (8, 9)


def test_a_dropped_file_can_update_the_table(bench, tmp_path):
    (tmp_path / "a.csv").write_text("year,value\n2002,8\n2003,9\n")
    b = bench(recruitment=SERIES)
    b.in_dialog(ImportDialog.accept)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "a.csv"))])
    buttons = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    b.page.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
    b.qtbot.waitUntil(lambda: bool(b.steps), timeout=30_000)
    assert b.table.cells("value") == (1, 2, 8, 9)


def test_shutting_down_closes_a_real_dialog(bench, tmp_path, monkeypatch):
    b = bench()
    monkeypatch.undo()
    (tmp_path / "a.csv").write_text("year,value\n2002,8\n")
    QTimer.singleShot(0, b.page.shutdown)
    b.page.import_file(tmp_path / "a.csv")
    assert (b.steps, b.editor.intake.dialog) == ([], None)


def test_illustrative_data_stay_so_until_the_user_says(bench, monkeypatch):
    b = bench(recruitment=SERIES.replace(origin=Origin(standing="illustrative", note="Made up")))
    b.page.reveal("recruitment", 0, "value")
    b.type("5")
    assert "illustrative" in b.editor.origin.text()
    monkeypatch.setattr(plain, "ask", lambda *_: 0)
    b.editor.own_button.click()
    assert b.table.origin.standing == "user"
    assert not b.editor.own_button.isVisible()


def test_a_large_table_is_checked_in_the_background_and_keeps_its_place(bench):
    b = bench("lengths", lengths=Table.of(length=[300.0] * 20_000))
    b.page.reveal("lengths", 15_000, "length")
    scrolled = b.grid.verticalScrollBar().value()
    b.type("-1", then=None)
    b.page.commit_edits()
    assert b.page.busy
    b.qtbot.waitUntil(lambda: not b.page.busy, timeout=30_000)
    assert [problem.row for problem in b.editor.problem_list.problems] == [15_000]
    assert (b.grid.currentIndex().row(), b.grid.verticalScrollBar().value()) == (15_000, scrolled)
    b.page.show_node(b.node)
    assert not b.page.busy


def test_only_the_tables_that_apply_are_listed(bench):
    b = bench("estuary")
    hidden = next(spec for spec in b.node.described.tables if spec.shown_if)
    name, values = hidden.shown_if
    for choice in b.node.described.parameter(name).choices:
        b.page.show_node(b.node.with_values({name: choice.value}))
        b.page.reveal(hidden.name)
        assert (b.editor.spec is hidden) == (choice.value in values)


def test_the_template_is_saved(bench, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "blank"), ""))
    bench().editor.template_button.click()
    assert openpyxl.load_workbook(tmp_path / "blank.xlsx").active["A1"].value == "Year"
