import subprocess
import sys
import threading

import pytest

from eeldesk import cli
from eeldesk.gui import preferences, recovery
from eeldesk.project import engine, storage
from eeldesk.system import sharing
from eeldesk.system.folders import bundled
from tests.gui.driving import choose, form_row, type_into
from tests.samples import edited, one_lagoon


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "Étang de l’Or.eeldesk"
    storage.save(one_lagoon(), path)
    return path


def area_in(path):
    return storage.load(path).project.find("Lagoon").values.get("area_ha")


def edit(window, area="123"):
    type_into(form_row(window, "area_ha").editor.line, area)


@pytest.mark.parametrize(
    ("button", "closes", "area"),
    [("Cancel", False, None), ("Discard the changes", True, None), ("Save", True, 123)],
)
def test_closing_asks_about_unsaved_work(window, user, path, button, closes, area):
    window.filing.open(path)
    edit(window)
    assert window.isWindowModified()
    user.buttons = [button]
    assert window.close() == closes
    assert area_in(path) == area


def test_a_value_still_being_typed_is_saved_and_a_bad_one_stops_the_save(window, path):
    window.filing.open(path)
    line = form_row(window, "area_ha").editor.line
    type_into(line, "77", enter=False)
    choose(window, "save")
    assert area_in(path) == 77
    edit(window, "88")
    type_into(line, "lots", enter=False)
    choose(window, "save")
    assert area_in(path) == 77


def test_a_damaged_file_leaves_the_open_project_in_place(window, user, path, tmp_path):
    window.filing.open(path)
    (tmp_path / "bad.eeldesk").write_text("{")
    user.files = [tmp_path / "bad.eeldesk"]
    choose(window, "open")
    assert "damaged" in user.messages[-1]
    assert window.session.path == path
    assert preferences.recent_files() == [path]


def test_an_example_opens_as_a_copy(window, user, tmp_path):
    window.welcome.example_links["camargue"].linkActivated.emit("#")
    assert window.session.path is None
    user.files = [tmp_path / "mine"]
    choose(window, "save")
    original = storage.load(bundled("projects", "camargue.eeldesk"))
    assert storage.load(tmp_path / "mine.eeldesk").project == original.project


def test_a_colleague_who_has_the_file_open_is_pointed_out(open_window, user, path):
    first, second = open_window(), open_window()
    first.filing.open(path)
    user.buttons = ["Open a copy"]
    second.filing.open(path)
    assert "open in another EelDesk" in user.messages.pop()
    assert second.session.path is None
    first.close()
    second.filing.open(path)
    assert (second.session.path, user.messages) == (path, [])


def test_a_window_that_opened_anyway_is_pointed_out_too(open_window, user, path):
    first, second = open_window(), open_window()
    first.filing.open(path)
    user.buttons = ["Open anyway"]
    second.filing.open(path)
    first.close()
    assert "open in another EelDesk" in sharing.held_elsewhere(path)
    second.close()
    assert sharing.held_elsewhere(path) is None
    assert list(path.parent.glob("*.lock")) == []


_COLLEAGUE = """
import sys
from PySide6.QtCore import QLockFile
lock = QLockFile(sys.argv[1])
print(lock.tryLock(0), flush=True)
sys.stdin.read()
"""


@pytest.fixture
def colleague():
    """Starts another process that holds a marker as a window does."""
    started = []

    def start(marker):
        command = [sys.executable, "-c", _COLLEAGUE, str(marker)]
        started.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        assert started[-1].stdout.readline().strip() == b"True"
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


def test_a_colleagues_marker_outlasts_this_window_and_one_left_by_a_crash_does_not(
    open_window, user, path, colleague
):
    marker = sharing.markers(path)[0]
    process = colleague(marker)
    theirs, window = marker.read_bytes(), open_window()
    user.buttons = ["Open anyway"]
    assert window.filing.open(path)
    assert window.filing.save()
    window.close()
    assert {each: each.read_bytes() for each in path.parent.glob("*.lock")} == {marker: theirs}

    process.kill()
    process.wait()
    window = open_window()
    assert window.filing.open(path)
    window.close()
    assert list(path.parent.glob("*.lock")) == []


def test_a_marker_from_another_computer_stays(window, user, path):
    """A synchronised folder brings the file, but not the system's lock on it."""
    marker, theirs = sharing.markers(path)[0], b"4242\nEelDesk\nOFFICE-7\n\n\n"
    marker.write_bytes(theirs)
    user.buttons = ["Open anyway"]
    assert window.filing.open(path)
    assert marker.name in user.messages[-1]
    assert window.filing.save()
    window.close()
    assert {each: each.read_bytes() for each in path.parent.glob("*.lock")} == {marker: theirs}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot delete a marker that is held")
def test_a_marker_that_took_the_place_of_ours_stays(window, path, colleague):
    marker = sharing.markers(path)[0]
    window.filing.open(path)
    marker.unlink()
    colleague(marker)
    window.close()
    assert "open in another EelDesk" in sharing.held_elsewhere(path)


def test_the_command_line_does_not_save_over_an_open_project(window, path, capsys):
    window.filing.open(path)
    before = path.read_bytes()
    assert cli.main(["run", str(path), "--save", str(path)]) == 2
    assert "open in another EelDesk" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_coming_back_to_the_window_reads_the_file_on_another_thread(
    qtbot, window, path, monkeypatch
):
    window.filing.open(path)
    storage.save(edited(one_lagoon(), "Lagoon", area_ha=999.0), path)
    readers, real = [], sharing.read_patiently
    monkeypatch.setattr(
        sharing, "read_patiently", lambda p: readers.append(threading.current_thread()) or real(p)
    )
    with qtbot.waitSignal(window.filing.changed_elsewhere, timeout=60_000):
        window.filing.look_at_disk()
    assert len(readers) == 1
    assert readers[0] is not threading.main_thread()


def test_an_unreadable_file_does_not_count_as_unchanged(window, user, path, monkeypatch):
    def refuse(_path):
        raise OSError(5, "Input/output error")

    window.filing.open(path)
    edit(window)
    user.buttons = ["Cancel"]
    with monkeypatch.context() as patched:
        patched.setattr(type(path), "read_bytes", refuse)
        assert not window.filing.save()
    assert "could not be read" in user.messages[-1]
    assert area_in(path) != 123


def test_a_damaged_result_is_set_aside_and_the_project_opens(window, user, path):
    storage.save(engine.run(one_lagoon(), "Lagoon"), path)
    path.write_bytes(path.read_bytes().replace(b'"body":"e', b'"body":"f'))
    assert window.filing.open(path)
    assert "1 stored result" in user.messages[-1]
    assert window.session.state("Lagoon") == "ready"


def test_a_file_that_changed_on_disk_is_not_replaced_in_silence(window, user, path, tmp_path):
    window.filing.open(path)
    edit(window)
    storage.save(edited(one_lagoon(), "Lagoon", area_ha=999.0), path)
    user.buttons, user.files = ["Save under another name"], [tmp_path / "mine.eeldesk"]
    choose(window, "save")
    assert "changed by someone else" in user.messages[-1]
    assert (area_in(path), area_in(tmp_path / "mine.eeldesk")) == (999, 123)


CRASH = """
import os, sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from eeldesk.gui.window import MainWindow
application, window = QApplication([]), MainWindow()
window.filing.open(Path(sys.argv[1]))
window.filing.autosave.timer.setInterval(10)
window.filing.autosave.timer.timeout.connect(lambda: os._exit(9))
window.session.edit("Lagoon", "", lambda node: node.with_values({"area_ha": 42.0}))
application.exec()
"""


def test_work_is_recovered_after_a_crash(open_window, user, path):
    assert subprocess.run([sys.executable, "-c", CRASH, path], timeout=120).returncode == 9
    window = open_window()
    user.buttons = ["Recover it"]
    assert window.filing.offer_recovery()
    assert (window.session.path, window.session.unsaved, area_in(path)) == (path, True, None)
    choose(window, "save")
    assert area_in(path) == 42
    window.close()
    assert recovery.abandoned_copies() == []


def test_the_copy_of_a_running_window_is_not_offered(window, path):
    window.filing.open(path)
    edit(window)
    assert window.filing.autosave.write()
    assert recovery.abandoned_copies() == []
