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
    assert window.page is not None
    series, path = window.page.node.tables["recruitment"], folder / "civelles.csv"
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerows([["Civelles, Vaccarès"], [], ["Année", "CPUE"]])
        writer.writerows(
            (row["year"], str(row["value"]).replace(".", ",")) for row in series.rows()
        )

    def take() -> None:
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, ImportDialog)
        wait(lambda: not dialog.busy)
        save(dialog, "import")
        dialog.reject()

    QTimer.singleShot(300, take)
    window.page.data.import_file(path)


def photograph(folder: Path) -> None:
    window = MainWindow()
    window.resize(1280, 760)
    window.show()
    guide = GuideDialog(window)
    guide.basin_name.setText("Camargue")
    guide.waters["lagoon"].setChecked(True)
    guide.show()
    save(guide, "guide")
    guide.close()
    window.session.open(storage.load(bundled("projects", "camargue.eeldesk")), None)
    page = window.page
    assert page is not None
    photograph_import(window, folder)
    page.show_tab("parameters")
    save(window, "parameters")
    window.tree.go_to(page.node_id, page.node.scenarios[2].id)
    save(window, "scenarios")
    window.tree.go_to(page.node_id)
    window.run_all()
    wait(lambda: window.runner.idle)
    save(window, "results")
    window.session.mark_saved(window.session.workspace, folder / "camargue.eeldesk")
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
