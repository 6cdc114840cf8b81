"""The data of a plot as pyqtgraph items, in a view that covers the plot's area."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem, QWidget

from eeldesk.core.arrays import Floats
from eeldesk.figures import palette
from eeldesk.figures.marks import Mark, Plot, bar_edges
from eeldesk.gui.plots.axes import depth_share
from eeldesk.gui.plots.canvas import Look

#: Items live in a space about the size of a plot in pixels, whatever the size of the data:
#: an SVG file then keeps its precision, and its line widths in any reader.
_WORLD = QRectF(0, 0, 720, 320)
_SYMBOLS = ("o", "s", "t1", "d", "t", "p")
_MANY_POINTS, _BLEED_PX = 400, 5
LARGEST_BUBBLE = 44.0
BAND_OPACITY = 0.2


def symbol(mark: Mark) -> str:
    """Shapes differ as well as colours, for readers who print in grey."""
    round_ = mark.series.sizes or not isinstance(mark.colour, int)
    return "o" if round_ else _SYMBOLS[int(mark.colour) % len(_SYMBOLS)]


def symbol_path(mark: Mark) -> QPainterPath:
    path: QPainterPath = pg.graphicsItems.ScatterPlotItem.Symbols[symbol(mark)]
    return path


def line_pen(mark: Mark, look: Look) -> QPen:
    width = 1.2 if len(mark.at) > _MANY_POINTS else 2.0
    pen: QPen = pg.mkPen(look.colour(mark.colour), width=width * look.sharpness)
    if mark.series.style == "dashed":
        pen.setDashPattern([4, 2.5])
    pen.setCapStyle(Qt.PenCapStyle.FlatCap if pen.dashPattern() else Qt.PenCapStyle.RoundCap)
    return pen


def fill_opacity(mark: Mark, piled: bool) -> float:
    return 0.85 if piled or mark.series.style == "bars" else 0.3


class DataView(pg.GraphicsView):
    """It is see-through, and leaves the mouse and the wheel to the canvas beneath."""

    def __init__(self, plot: Plot, look: Look, piled: bool, parent: QWidget) -> None:
        super().__init__(parent, background=None)
        self._plot, self._look, self._piled = plot, look, piled
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.viewport().setAutoFillBackground(False)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setAntialiasing(True)
        self.box = pg.ViewBox(enableMenu=False, enableMouse=False, invertY=True)
        self._has_grid = False
        self.setCentralItem(self.box)
        for mark in plot.marks:
            for layer, item in self._items(mark):
                self._add(item, layer)

    def _add(self, item: QGraphicsItem, layer: int) -> None:
        item.setZValue(layer)
        self.box.addItem(item, ignoreBounds=True)

    def add_grid(self, shares: Floats, xs: tuple[float, float], ys: tuple[float, float]) -> None:
        """Cells coloured by a share from 0 to 1, between these edges."""
        opacity = np.where(np.isfinite(shares), 255, 0).astype(np.uint8)
        pixels = np.dstack([palette.ramp(shares), opacity])
        # Enlarged, since readers of SVG blur the pixels of an image.
        for axis in (0, 1):
            pixels = pixels.repeat(max(400 // shares.shape[axis], 1), axis)
        image = pg.ImageItem(pixels, axisOrder="row-major", levels=None)
        (left, right), (first, last) = self._world(xs, ys)
        image.setRect(QRectF(left, first, right - left, last - first))
        self._add(image, 0)
        self._has_grid = True

    def cover(self, area: QRectF) -> None:
        """It reaches a little beyond the area, so that a point on the edge shows whole."""
        bleed = _BLEED_PX if self._is_all_inside() else 0
        self.setGeometry(area.adjusted(-bleed, -bleed, bleed, bleed).toRect())
        self.box.setGeometry(QRectF(0, 0, self.width(), self.height()))
        dx = bleed * _WORLD.width() / max(area.width(), 1)
        dy = bleed * _WORLD.height() / max(area.height(), 1)
        self.box.setRange(_WORLD.adjusted(-dx, -dy, dx, dy), padding=0)

    def _is_all_inside(self) -> bool:
        plot = self._plot
        shares = [plot.positions.share(mark.at) for mark in plot.marks]
        for mark in plot.marks:
            drawn = [mark.end, mark.low + mark.lift, mark.high + mark.lift]
            shares += map(plot.values.share, [*drawn, mark.start] if mark.filled else drawn)
        return not self._has_grid and not any((abs(each - 0.5) > 0.501).any() for each in shares)

    def export(self, painter: QPainter) -> None:
        for item in self.box.childGroup.childItems():
            if isinstance(item, pg.ScatterPlotItem):
                item.setExportMode(True, {"antialias": True})
            elif isinstance(item, pg.PlotCurveItem):
                item.setSegmentedLineMode("off")
        self.scene().prepareForPaint()
        self.scene().render(painter, QRectF(self.geometry()), self.box.geometry())

    def _world(self, at: ArrayLike, values: ArrayLike) -> tuple[Floats, Floats]:
        plot = self._plot
        x, y = (values, at) if plot.lying else (at, values)
        return plot.x.share(x) * _WORLD.width(), depth_share(plot.y, y) * _WORLD.height()

    def _items(self, mark: Mark) -> Iterator[tuple[int, Any]]:
        """Each with its layer: fills, then bands, lines, whiskers and points."""
        style, colour = mark.series.style, self._look.colour
        low, high = mark.low + mark.lift, mark.high + mark.lift
        if not mark.known:
            return
        if style == "bars":
            yield 1, self._bars(mark)
        elif style == "points":
            yield 5, self._points(mark, mark.known)
        else:
            if style == "area":
                yield 1, self._fill(mark, mark.start, mark.end, fill_opacity(mark, self._piled))
            if mark.has_interval:
                yield 2, self._fill(mark, low, high, BAND_OPACITY)
            if style != "area" or not self._piled:
                yield 3, self._line(mark)
            known = set(mark.known)
            if alone := [n for n in mark.known if not known & {n - 1, n + 1}]:
                yield 5, self._points(mark, alone)
        if mark.has_interval and (style in ("bars", "points") or len(mark.known) == 1):
            at = sum(bar_edges(mark, self._plot.positions.axis), np.zeros(1)) / 2
            known_ends = np.isfinite(at + low + high)
            ends = np.column_stack([low, high])[known_ends].ravel()
            x, y = self._world(at[known_ends].repeat(2), ends)
            pen = pg.mkPen(
                colour("ink" if style == "bars" else mark.colour), width=1.3 * self._look.sharpness
            )
            yield 4, pg.PlotCurveItem(x, y, connect="pairs", pen=pen, antialias=True)

    def _line(self, mark: Mark) -> Any:
        end = np.where(mark.end > 0, mark.end, np.nan) if self._plot.values.log else mark.end
        pen = line_pen(mark, self._look)
        curve = pg.PlotCurveItem(
            *self._world(mark.at, end), connect="finite", pen=pen, antialias=True
        )
        # Qt takes seconds to smooth one long jagged path, and no time for its segments.
        if len(mark.at) > _MANY_POINTS and mark.series.style != "dashed":
            curve.setSegmentedLineMode("on")
        return curve

    def _fill(self, mark: Mark, low: Floats, high: Floats, opacity: float) -> QGraphicsPathItem:
        known = np.flatnonzero(np.isfinite(mark.at + low + high))
        path = QPainterPath()
        for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
            at = np.concatenate([mark.at[run], mark.at[run[::-1]]])
            outline = self._world(at, np.concatenate([low[run], high[run[::-1]]]))
            path.addPath(pg.arrayToQPath(*outline))
        item = QGraphicsPathItem(path)
        item.setPen(Qt.PenStyle.NoPen)
        item.setBrush(self._look.colour(mark.colour, opacity))
        return item

    def _bars(self, mark: Mark) -> Any:
        first, last = (edge[mark.known] for edge in bar_edges(mark, self._plot.positions.axis))
        x0, y0 = self._world(first, mark.start[mark.known])
        x1, y1 = self._world(last, mark.end[mark.known])
        brush = self._look.colour(mark.colour, fill_opacity(mark, self._piled))
        return pg.BarGraphItem(x0=x0, x1=x1, y0=y0, y1=y1, brush=brush, pen=pg.mkPen(None))

    def _points(self, mark: Mark, which: list[int]) -> Any:
        bubbles = self._plot.diameters(mark, LARGEST_BUBBLE)
        many = len(which) > _MANY_POINTS / 4
        size = 4.5 if many else 6.0 if self._look.compact or len(which) > 30 else 9.0
        colour = self._look.colour
        return pg.ScatterPlotItem(
            *self._world(mark.at[which], mark.end[which]),
            symbol=symbol(mark),
            size=size if bubbles is None else bubbles[which],
            brush=colour(mark.colour, 0.6 if many or bubbles is not None else 1.0),
            pen=pg.mkPen(None if many else colour("paper"), width=0.8),
            antialias=True,
        )


class Overlay(QWidget):
    """A see-through sheet above the data, for guides, names and the pointer's ring."""

    def __init__(self, parent: QWidget, paint: Callable[[Any, QPainter], None]) -> None:
        super().__init__(parent)
        self._paint = paint
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: object) -> None:
        with QPainter(self) as painter:
            self._paint(self.parent(), painter)
