"""``--smoke-test``: prove that an installed copy can run a project, show it and report on it."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from eeldesk.gui.dialogs.unexpected import write_log
from eeldesk.gui.pages.node import NodePage
from eeldesk.gui.window import MainWindow
from eeldesk.models import registry
from eeldesk.project import storage
from eeldesk.project.examples import examples


def wait(until: Callable[[], bool] = lambda: True) -> None:
    """Let the window live for a moment, and then until a condition holds."""
    loop, timer = QEventLoop(), QTimer()
    timer.timeout.connect(lambda: loop.quit() if until() else None)
    timer.start(30)
    loop.exec()


def visit_pages(window: MainWindow) -> Iterator[NodePage]:
    """Show each tab of each node in turn, fully drawn."""
    for node in window.session.project.walk():
        window.tree.go_to(node.id)
        assert window.page is not None
        for tab in window.page.tab_names:
            window.page.show_tab(tab)
            view = window.page.results.page.view if tab == "results" else None
            for sheet in reversed(view.sheets) if view else [""]:
                if view:
                    view.show_sheet(sheet)
                wait(lambda view=view: view is None or not view.undrawn)  # type: ignore[misc]
                wait(lambda page=window.page: page.tab != "map" or not page.map.busy)  # type: ignore[misc]
                yield window.page


def import_a_map(beside: Path) -> None:
    """Write a line on the French grid as two kinds of file, and read each back in degrees."""
    import numpy as np
    import shapely
    from pyogrio import raw

    from eeldesk.core import shapes
    from eeldesk.importing.formats.sources import Source
    from eeldesk.importing.reader import read
    from eeldesk.importing.reading import Request

    specs = (spec for name in registry.MODELS for spec in registry.kind(name).tables)
    spec = next(spec for spec in specs if any(column.shape == "line" for column in spec.columns))
    # By its definition, this grid has its point (700 km, 6,600 km) at 3° east and 46.5° north.
    line = shapely.to_wkb([shapely.LineString([(700_000, 6_600_000), (701_000, 6_600_000)])])
    with tempfile.TemporaryDirectory() as folder:
        for path in (Path(folder, "line.shp"), beside.with_suffix(".gpkg")):
            path.unlink(missing_ok=True)
            widths = [np.array([5.0])]
            raw.write(path, line, widths, ["width_m"], geometry_type="LineString", crs="EPSG:2154")
            table = read(Source(path), Request(spec=spec)).table
            start = shapes.decode(table.texts("geometry")).points[0]
            if not np.allclose(start, (3, 46.5)):
                raise RuntimeError(f"{path.name} was read at {start}")


def smoke_test(window: MainWindow, project: Path | None, report: Path) -> int:
    errors: list[BaseException] = []
    sys.excepthook = lambda _kind, error, _traceback: errors.append(error)
    window.runner.crashed.connect(errors.append)
    try:
        from eeldesk.reports.workbook import write_report

        window.session.open(storage.load(project or examples()[0].path), None)
        window.run_all()
        wait(lambda: window.runner.idle)
        for page in visit_pages(window):
            if not window.session.workspace.is_current(page.node_id):
                raise RuntimeError(f"{page.node.name}: {window.session.problems(page.node_id)}")
        window.grab().save(str(report.with_suffix(".png")))
        window.show_help()
        import_a_map(report)
        write_report(window.session.workspace, report)
    except Exception as error:
        errors.append(error)
    window.session.mark_saved(window.session.workspace, report)
    window.close()
    for failure in errors:
        print(write_log(failure), file=sys.stderr)
    return 1 if errors else 0
