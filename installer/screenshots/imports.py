"""The pictures of importing a file, and of adding a year to the example's river."""

import csv
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import _
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.pages.changes import ChangeView
from eeldesk.gui.smoke import wait
from eeldesk.project.document import Node
from eeldesk.reports.keeping import keep
from installer.examples.river import YEARS
from installer.screenshots.studio import Picture, Studio, photograph


def _write_landings(landings: Table, folder: Path) -> Path:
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


def _reading_landings(studio: Studio, into: Node) -> Picture:
    """The dialog that reads the example's landings into an edited copy of its river."""
    pictures = []

    def take() -> None:
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, ImportDialog)
        wait(lambda: not dialog.busy)
        dialog.resize(1120, 560)
        pictures.append(photograph(dialog))
        dialog.reject()

    path = _write_landings(studio.first("river").tables["landings"], studio.folder)
    studio.put(into)
    data = studio.show("river", "data").data
    data.reveal("landings")
    QTimer.singleShot(300, take)
    data.import_file(path)
    return pictures[0]


def _a_year_earlier(river: Node) -> Node:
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


def first_import(studio: Studio) -> Picture:
    studio.open("river")
    river = studio.first("river")
    others = {name: table for name, table in river.tables.items() if name != "landings"}
    return _reading_landings(studio, river.replace(tables=others))


def update(studio: Studio) -> Picture:
    studio.open("river")
    earlier = _a_year_earlier(studio.first("river"))
    # The table is made the user's own, since an update refuses to keep an example's rows.
    # Its last figure is made too low, so that the file also has something to correct.
    old = earlier.tables["landings"]
    kg = [*old.numbers("kg")[:-1], old.numbers("kg")[-1] - 50]
    own = Table.of(Origin(), year=old.cells("year"), stage=old.cells("stage"), kg=kg)
    return _reading_landings(studio, earlier.with_tables({"landings": own}))


def changes(studio: Studio) -> Picture:
    studio.open("river")
    river = studio.first("river")
    studio.put(_a_year_earlier(river))
    studio.run_all()
    name = _("Assessment {year}", year=str(YEARS[-2]))
    studio.session.edit_kept("", [keep(studio.session.workspace, name, Monitor())])
    studio.put(river.with_values({"b0_kg_ha": 7.0}))
    studio.window.show_changes()
    page = studio.window.kept_page
    assert page is not None
    wait(lambda: isinstance(page.view, ChangeView))
    return photograph(studio.window)
