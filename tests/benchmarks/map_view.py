"""The CPU time of showing a generated map: python -m tests.benchmarks.map_view [LINES]"""

import statistics
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from eeldesk.gui.plots.canvas import Look
from eeldesk.gui.plots.map import MapCanvas
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from eeldesk.models import registry
from eeldesk.reports.charts.data import Block
from eeldesk.reports.charts.map import draft
from tests.benchmarks.network import generate


def timed(name, action, times=1):
    taken = []
    for _ in range(times):
        began = time.process_time()
        outcome = action()
        taken.append(time.process_time() - began)
    print(f"{name}: {statistics.median(taken) * 1e3:.0f} ms")
    return outcome


def main(lines="100000"):
    application, kind = QApplication([]), registry.kind("river")
    with tempfile.TemporaryDirectory() as folder:
        generate(Path(folder), int(lines))
        tables = {
            name: read(Source(Path(folder, file)), Request(spec=kind.table(name))).table
            for name, file in (("network", "rivers.shp"), ("barriers", "barriers.shp"))
        }
    drawing = timed("join and describe", partial(kind.map.draw, kind.inputs({}, tables)))
    canvas = timed("lay out", partial(MapCanvas, drawing, "", Look(filling=True)))
    canvas.resize(1200, 700)
    canvas.show()
    application.processEvents()
    for factor in (1, 4, 4):
        canvas.magnify(factor)
        timed("redraw at rest", lambda: (canvas.redraw(), canvas.repaint()), 3)
        timed("  a frame of a pan", lambda: (canvas.pan(QPointF(2, 1)), canvas.repaint()), 30)
        timed("  pointing", partial(canvas.spot_at, canvas.area.center()), 9)
    timed("the report's chart", partial(draft, Block("data", 0, ""), drawing))


if __name__ == "__main__":
    main(*sys.argv[1:])
