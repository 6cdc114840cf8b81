from xml.etree import ElementTree

import shiboken6
from hypothesis import given
from PySide6.QtCore import QPointF

from eeldesk.gui.plots import pictures
from eeldesk.gui.plots.canvas import Look
from tests.reports import strategies


@given(strategies.drawings)
def test_any_drawing_is_shown_read_out_and_saved(qapp, drawing):
    canvas = pictures.canvas_of(drawing, "", Look())
    canvas.resize(300, canvas.height_for(300))
    canvas.grab()
    spot = canvas.spot_at(QPointF(canvas.rect().center()))
    assert spot is None or abs(spot.at.x()) < 1e6
    shiboken6.delete(canvas)
    assert ElementTree.fromstring(pictures.svg(drawing, "")).tag.endswith("svg")
