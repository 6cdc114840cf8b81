"""The window stays live during a run, and nothing done meanwhile harms it."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

from eeldesk.models.demography.tasks import run as demography
from eeldesk.project.workspace import Workspace
from tests.gui.driving import choose, click, finish, form_row, open_tab, squeezed, type_into
from tests.samples import lagoon, project_of


class Gate:
    """Holds the lagoon's run at its start, until opened or cancelled."""

    def __init__(self, monkeypatch):
        self.opened, self.threads, real = threading.Event(), [], demography.run

        def run(inputs, seed, monitor):
            self.threads.append(threading.current_thread())
            while not self.opened.wait(0.01):
                monitor.report(0.5)
            return real(inputs, seed, monitor)

        monkeypatch.setattr(demography, "run", run)


@pytest.fixture
def gate(window, qtbot, monkeypatch):
    gate = Gate(monkeypatch)
    window.session.open(Workspace(project_of(lagoon("A"), lagoon("B"))), None)
    window.tree.go_to("A")
    click(window.page.run_button)
    qtbot.waitUntil(lambda: window.session.state("A") == "running" and bool(gate.threads))
    return gate


def test_runs_queue_off_the_windows_thread_with_progress(window, qtbot, gate):
    window.tree.go_to("B")
    click(window.page.run_button)
    qtbot.waitUntil(lambda: window.progress.bar.value() == 50)
    assert "1 more in the queue" in window.progress.text.text()
    gate.opened.set()
    finish(qtbot, window)
    assert threading.main_thread() not in gate.threads
    assert [window.session.state(name) for name in "AB"] == ["done", "done"]
    assert not window.progress.isVisible()


def test_cancel(window, qtbot, gate):
    window.runner.run("B")
    click(window.progress.cancel_button)
    finish(qtbot, window)
    assert [window.session.state(name) for name in "AB"] == ["ready", "ready"]


def test_an_edit_during_the_run_leaves_its_result_out_of_date(window, qtbot, gate):
    type_into(form_row(window, "area_ha").editor.line, "500")
    gate.opened.set()
    finish(qtbot, window)
    assert window.session.state("A") == "out_of_date"
    choose(window, "undo")
    assert window.session.state("A") == "done"


def test_deleting_the_model_stops_its_run(window, qtbot, gate):
    choose(window, "remove")
    finish(qtbot, window)
    choose(window, "undo")
    assert window.session.state("A") == "ready"


def test_a_run_never_lands_in_the_next_project(window, qtbot, gate):
    gate.opened.set()
    window.runner._worker.wait()  # Its result is on the way to the window.
    window.session.open(Workspace(project_of(lagoon("A"))), None)
    finish(qtbot, window)
    assert window.session.workspace.results == []


def test_closing_the_window_stops_the_run(window, gate):
    worker = window.runner._worker
    assert window.close()
    assert worker.isFinished()


def test_an_unexpected_error_shows_a_calm_dialog_and_keeps_the_project(window, qtbot, monkeypatch):
    from eeldesk.system.folders import user_folder

    monkeypatch.setattr(demography, "run", lambda *_: 1 / 0)
    project = project_of(lagoon("A"))
    window.session.open(Workspace(project), None, unsaved=True)
    click(window.page.run_button)
    finish(qtbot, window)
    assert isinstance(window.crashes.pop(), ZeroDivisionError)
    assert (window.session.project, window.session.state("A")) == (project, "failed")
    click(window.error_dialog.copy_button)
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert "ZeroDivisionError" in (user_folder() / "errors.log").read_text(encoding="utf-8")
    assert len(list(user_folder("recovery").glob("*.eeldesk"))) == 1


def words(window):
    """The state in the header, and in the tree."""
    return window.page.state.text(), window.tree.currentItem().text(1).strip()


def test_no_page_says_press_run_during_a_run_that_will_fill_it(window, qtbot, gate):
    choose(window, "run_all")
    qtbot.waitUntil(lambda: "running" in window.tree._items["A", ""].text(1), timeout=60_000)
    for node_id, state in (("A", "running"), ("B", "waiting"), ("basin", "waiting")):
        window.tree.go_to(node_id)
        page = open_tab(window, "results").page
        assert (words(window), page.status.text()) == ((state, state), "Computing…")
    window.runner.cancel()
    finish(qtbot, window)
    idle = f"No result yet for “{page.task.label}”: press Run."
    assert (words(window), page.status.text()) == (("ready", "ready"), idle)


def test_an_old_result_says_that_the_new_one_is_coming(window, qtbot, gate):
    gate.opened.set()
    finish(qtbot, window)
    gate.opened.clear()
    window.session.edit("A", "", lambda node: node.with_values({"rho": 0.003}))
    glance = window.page.results.page.view.glance
    assert glance.reason.text().endswith("to 0.003\u00a0ha per eel. Press Run.")
    click(window.page.run_button)
    qtbot.waitUntil(lambda: glance.reason.text().endswith(". It is being computed again."))


def test_a_result_opened_during_a_run_is_laid_out_before_it_is_painted(window, qtbot, gate):
    gate.opened.set()
    finish(qtbot, window)
    gate.opened.clear()
    window.tree.go_to("B")
    click(window.page.run_button)
    window.tree.go_to("A")
    view = window.page.results.page.view
    for sheet in view.sheets:
        view.show_sheet(sheet)
        while True:  # No turn of the loop is given to the layouts: a busy one may not come.
            assert squeezed(view) == [], sheet
            if not view.undrawn:
                break
            QApplication.processEvents()
    assert window.session.state("B") in ("running", "waiting")
