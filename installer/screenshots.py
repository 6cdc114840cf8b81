"""Take the manual's screenshots from the real window, in both languages.

python -m installer.screenshots
"""

import csv
import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from eeldesk.core.text import language
from eeldesk.gui import preferences
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.gui.look import appearance
from eeldesk.gui.pages.parameters import set_value
from eeldesk.gui.smoke import wait
from eeldesk.gui.window import MainWindow
from eeldesk.project import storage
from eeldesk.system.folders import bundled
from eeldesk.system.language import LANGUAGES


def save(widget: QWidget, name: str) -> None:
    for _moment in range(15):
        wait()
    folder = bundled("docs", "images") if language() == "en" else bundled("docs", "fr", "images")
    folder.mkdir(exist_ok=True)
    widget.grab().save(str(folder / f"{name}.png"))


def photograph_import(window: MainWindow, folder: Path) -> None:
    """The example's landings, as an agency might keep them."""
    assert window.page is not None
    landings, path = window.page.node.tables["landings"], folder / "captures.csv"
    tonnes = [f"{kg / 1000:.2f}".replace(".", ",") for kg in landings.numbers("kg")]
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerows(
            [["Captures déclarées (simulées)"], [], ["Année", "Jaunes (t)", "Argentées (t)"]]
        )
        writer.writerows(zip(landings.cells("year")[::2], tonnes[::2], tonnes[1::2], strict=True))

    def take() -> None:
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, ImportDialog)
        wait(lambda: not dialog.busy)
        dialog.resize(1120, 560)
        save(dialog, "import")
        dialog.reject()

    window.page.show_tab("data")
    window.page.data.reveal("landings")
    QTimer.singleShot(300, take)
    window.page.data.import_file(path)


def photograph_guide(window: MainWindow) -> None:
    guide = GuideDialog(window)
    guide.waters["river"].setChecked(True)
    guide.panels["river"].b0.setText("6")
    guide.resize(1040, 620)
    guide.show()
    save(guide, "guide")
    guide.close()


def photograph_edit(window: MainWindow) -> None:
    assert window.page is not None
    window.page.show_tab("parameters")
    tab = window.page.parameters
    set_value(window.session, window.page.node_id, "b0_kg_ha", 12.0)
    tab.reveal("b0_kg_ha")
    wait(lambda: not tab.before_after.busy)
    save(window, "parameters")
    window.session.history.undo()


def photograph_plan(window: MainWindow) -> None:
    assert window.page is not None
    window.tree.go_to(window.page.node_id, window.page.node.scenarios[0].id)
    tab = window.page.scenarios
    assert tab.projection is not None
    forecast = tab.projection.forecast
    wait(lambda: not forecast.busy)
    next(row.slider for row in tab.cards[-1].form.rows.values() if row.slider).setValue(30)
    wait(lambda: not forecast.busy)
    save(window, "scenarios")
    window.session.history.undo()


def photograph(folder: Path) -> None:
    window = MainWindow()
    window.resize(1366, 705)
    window.show()
    photograph_guide(window)
    window.session.open(storage.load(bundled("projects", "river.eeldesk")), None)
    basin = window.session.project.children[0]
    window.run_all()
    wait(lambda: window.runner.idle)
    window.tree.go_to(basin.children[0].id)
    photograph_import(window, folder)
    photograph_edit(window)
    window.tree.go_to(basin.id)
    save(window, "results")
    photograph_plan(window)
    window.session.mark_saved(window.session.workspace, folder / "river.eeldesk")
    window.close()


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    QApplication([])
    for code in LANGUAGES:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["EELDESK_HOME"] = folder
            preferences.settings().setValue("language", code)
            preferences.settings().setValue("theme", "light")
            appearance.apply_preferences()
            photograph(Path(folder))


if __name__ == "__main__":
    main()
