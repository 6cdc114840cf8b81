"""A drawing as a widget, and as a picture for a document: always on white, at one width."""

from collections.abc import Iterator
from contextlib import contextmanager

import shiboken6
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter, QPainter

from eeldesk.core.figures import Chart, Diagram, Heatmap, Map
from eeldesk.figures.wording import printable
from eeldesk.gui.plots.canvas import Canvas, Look
from eeldesk.gui.plots.diagram import DiagramCanvas

_WIDTH, _SHARPNESS = 800, 2


def canvas_of(drawing: Chart | Heatmap | Diagram | Map, caveat: str, look: Look) -> Canvas:
    if isinstance(drawing, Diagram):
        return DiagramCanvas(drawing, caveat, look)
    if isinstance(drawing, Map):
        from eeldesk.gui.plots.map import MapCanvas

        return MapCanvas(drawing, caveat, look)
    from eeldesk.gui.plots import chart

    return chart.canvas_of(drawing, caveat, look)


@contextmanager
def _on_paper(
    drawing: Chart | Heatmap | Diagram | Map, caveat: str, look: Look
) -> Iterator[Canvas]:
    canvas = canvas_of(drawing, caveat, look)
    try:
        canvas.resize(_WIDTH, canvas.height_for(_WIDTH))
        canvas.fit()
        yield canvas
    finally:
        shiboken6.delete(canvas)


def image(drawing: Chart | Heatmap | Diagram | Map, caveat: str) -> QImage:
    with _on_paper(drawing, caveat, Look(sharpness=_SHARPNESS)) as canvas:
        picture = QImage(canvas.size() * _SHARPNESS, QImage.Format.Format_RGB32)
        picture.setDevicePixelRatio(_SHARPNESS)
        with QPainter(picture) as painter:
            canvas.export(painter)
    return picture


def png(drawing: Chart | Heatmap | Diagram | Map, caveat: str) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image(drawing, caveat))
    return bytes(buffer.data().data())


def svg(drawing: Chart | Heatmap | Diagram | Map, caveat: str) -> bytes:
    from PySide6.QtSvg import QSvgGenerator

    buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    with _on_paper(drawing, caveat, Look()) as canvas:
        generator.setOutputDevice(buffer)
        generator.setResolution(96)
        generator.setSize(canvas.size())
        generator.setViewBox(canvas.rect())
        generator.setTitle(printable(canvas.title))
        generator.setDescription(printable(caveat))
        with QPainter(generator) as painter:
            canvas.export(painter)
    return bytes(buffer.data().data())
