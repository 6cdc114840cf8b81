"""Take the manual's screenshots from the real window, in both languages.

python -m installer.screenshots
"""

import csv
import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import _, language
from eeldesk.gui import preferences
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.gui.look import appearance
from eeldesk.gui.pages.changes import ChangeView
from eeldesk.gui.pages.parameters import set_value
from eeldesk.gui.smoke import wait
from eeldesk.gui.window import MainWindow
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.reports.keeping import keep
from eeldesk.system.folders import bundled
from eeldesk.system.language import LANGUAGES
from installer.examples.river import YEARS


def save(widget: QWidget, name: str) -> None:
    for _moment in range(15):
        wait()
    folder = bundled("docs", "images") if language() == "en" else bundled("docs", "fr", "images")
    folder.mkdir(exist_ok=True)
    widget.grab().save(str(folder / f"{name}.png"))


def write_landings(landings: Table, folder: Path) -> Path:
    """The example's landings, as an agency might keep them."""
    path = folder / "captures.csv"
    tonnes = [f"{kg / 1000:.2f}".replace(".", ",") for kg in landings.numbers("kg")]
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerows(
            [["Captures déclarées (simulées)"], [], ["Année", "Jaunes (t)", "Argentées (t)"]]
        )
        writer.writerows(zip(landings.cells("year")[::2], tonnes[::2], tonnes[1::2], strict=True))
    return path


def photograph_import(window: MainWindow, river: Node, path: Path, name: str) -> None:
    """The dialog that reads the landings, for a river that has none or has some."""

    def take() -> None:
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, ImportDialog)
        wait(lambda: not dialog.busy)
        dialog.resize(1120, 560)
        save(dialog, name)
        dialog.reject()

    window.session.edit(river.id, "", lambda _present: river)
    window.tree.go_to(river.id)
    assert window.page is not None
    window.page.show_tab("data")
    window.page.data.reveal("landings")
    QTimer.singleShot(300, take)
    window.page.data.import_file(path)
    window.session.history.undo()


def a_year_earlier(river: Node) -> Node:
    """The example's river before the data of its last year came in."""
    last = str(YEARS[-1])
    dated_by = {"operations": "date", "eels": "operation"}
    tables = {}
    for name in ("operations", "eels", "landings", "counts", "silver_eels"):
        table = river.tables[name]
        column = dated_by.get(name, "year")
        rows = [row for row in table.rows() if not str(row[column]).startswith(last)]
        columns = {key: [row[key] for row in rows] for key in rows[0]}
        tables[name] = Table.of(table.origin, **columns)
    return river.with_tables(tables)


def photograph_next_year(window: MainWindow, river: Node, path: Path) -> None:
    earlier = a_year_earlier(river)
    # The table is made the user's own, since an update refuses to keep an example's rows.
    # Its last figure is made too low, so that the file also has something to correct.
    old = earlier.tables["landings"]
    kg = [*old.numbers("kg")[:-1], old.numbers("kg")[-1] - 50]
    own = Table.of(Origin(), year=old.cells("year"), stage=old.cells("stage"), kg=kg)
    photograph_import(window, earlier.with_tables({"landings": own}), path, "update")
    session = window.session
    session.edit(river.id, "", lambda _present: earlier)
    run_all(window)
    name = _("Assessment {year}", year=str(YEARS[-2]))
    session.edit_kept("", [keep(session.workspace, name, Monitor())])
    session.edit(river.id, "", lambda _present: river.with_values({"b0_kg_ha": 7.0}))
    window.show_changes()
    page = window.kept_page
    assert page is not None
    wait(lambda: isinstance(page.view, ChangeView))
    save(window, "changes")


def photograph_guide(window: MainWindow) -> None:
    guide = GuideDialog(window)
    guide.waters["river"].setChecked(True)
    guide.panels["river"].b0.setText("6")
    for impact in ("glass_eel_fishing", "intakes"):
        guide.absent[impact].setChecked(True)
    guide.resize(1100, 570)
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


def photograph_task(window: MainWindow, node: Node, task: str, name: str) -> None:
    window.tree.go_to(node.id)
    assert window.page is not None
    window.page.show_tab("results")
    window.page.results.choose(task)
    window.page.run()
    wait(lambda: window.runner.idle)
    save(window, name)


def run_all(window: MainWindow) -> None:
    window.run_all()
    wait(lambda: window.runner.idle)


def open_example(window: MainWindow, name: str) -> tuple[Node, Node]:
    """Run an example, and give its basin and its river."""
    window.session.open(storage.load(bundled("projects", f"{name}.eeldesk")), None)
    run_all(window)
    basin = window.session.project.children[0]
    return basin, basin.children[0]


def photograph(folder: Path) -> None:
    window = MainWindow()
    window.resize(1366, 705)
    window.show()
    photograph_guide(window)
    basin, river = open_example(window, "river")
    landings = write_landings(river.tables["landings"], folder)
    others = {name: table for name, table in river.tables.items() if name != "landings"}
    photograph_import(window, river.replace(tables=others), landings, "import")
    photograph_edit(window)
    window.tree.go_to(basin.id)
    assert window.page is not None
    window.page.show_tab("results")
    save(window, "results")
    photograph_plan(window)
    photograph_task(window, basin, "search", "search")
    photograph_next_year(window, river, landings)

    basin, river = open_example(window, "mapped_river")
    window.tree.go_to(river.id)
    window.page.show_tab("map")
    wait(lambda: window.page is not None and not window.page.map.busy)
    save(window, "map")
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
