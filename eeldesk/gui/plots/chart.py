"""Charts and heat maps. This is the module whose import brings in pyqtgraph."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPen

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Chart, Guide, Heatmap
from eeldesk.core.text import _
from eeldesk.figures.marks import Plot, cell_edges, plot_of, plot_of_heatmap
from eeldesk.gui.plots import items, keys
from eeldesk.gui.plots.axes import Axes
from eeldesk.gui.plots.canvas import CENTRE, Canvas, Look, Spot
from eeldesk.gui.plots.labels import Labels
from eeldesk.gui.plots.reading import HoverReadout, amount, named

_LEAST_DRAG, _THICKEST_BAR = 12, 36


class PlotCanvas(Canvas):
    def __init__(
        self,
        drawing: Chart | Heatmap,
        plot: Plot,
        caveat: str,
        look: Look,
        guides: tuple[Guide, ...] = (),
        piled: bool = False,
    ) -> None:
        super().__init__(str(drawing.title), caveat, look)
        self.plot, self._guides, self._piled = plot, guides, piled
        self.data = items.DataView(plot, look, piled, self)
        self._overlay = items.Overlay(self, PlotCanvas._paint_above)
        upright = any(guide.axis == "x" and str(guide.label) for guide in guides)
        self._headroom = self.small.line / 2 + 2 if upright else 0.0
        self._ring: QPointF | None = None
        self._drag: tuple[float, float] | None = None
        if any(mark.series.picks for mark in plot.marks):
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _key_height(self, width: float) -> float:
        return keys.Legend(self.plot.marks, width, self.small).height

    def body_height(self, width: float) -> float:
        is_small = self.look.compact or self.look.filling
        height = 125.0 if is_small else min(max(0.36 * width, 220.0), 290.0)
        if self.plot.y.axis.scale == "category":
            names = Axes.height_of_names(self.plot.y, width, self.small)
            abreast = max([1.0, *(1 / mark.width for mark in self.plot.marks if mark.width)])
            rows = len(self.plot.y.axis.categories)
            height = max(names, rows * 7 * abreast * self.plot.lying, min(height, 44.0 * rows))
        axes = Axes(self.plot.x, self.plot.y, QRectF(0, 0, width, height), self.small, self.look)
        return self._headroom + height + self.small.line / 2 + axes.depth + self._key_height(width)

    def fit(self) -> None:
        if self.look.filling and self.plot.y.axis.scale == "category":  # A few bars stay slim.
            spare = _THICKEST_BAR * len(self.plot.y.axis.categories)
            self.setMaximumHeight(self.height_for(self.width()) + spare)
        super().fit()

    def arrange(self, body: QRectF) -> None:
        self._body_room = body
        room = body.adjusted(0, self._headroom, 0, -self._key_height(body.width()))
        self.axes = Axes(self.plot.x, self.plot.y, room, self.small, self.look)
        self.reader = HoverReadout(self.plot, self.axes)
        self.data.cover(self.axes.area)
        self._overlay.setGeometry(self.rect())
        self._labels = self._placed_labels()

    def _shown_guides(self) -> list[Guide]:
        scales = {"x": self.plot.x, "y": self.plot.y}
        return [g for g in self._guides if -1e-9 <= scales[g.axis].share(g.value) <= 1 + 1e-9]

    def _inked(self) -> tuple[Floats, Floats]:
        """A sample of the pixels that the data covers."""
        found = [np.empty((2, 0))]
        for mark in self.plot.marks:
            ends = np.array(self.reader.pixels(mark))
            if mark.filled:
                feet = np.array(self.reader.pixels(mark, mark.start))
                found += [feet + share * (ends - feet) for share in np.linspace(0, 1, 24)]
            elif mark.series.style != "points" and ends.shape[1] < 100:
                found += [ends[:, :-1] + share * np.diff(ends) for share in np.linspace(0, 1, 24)]
            elif (bubbles := self.plot.diameters(mark, items.LARGEST_BUBBLE)) is not None:
                turns = np.linspace(0, 2 * np.pi, 16)
                found += [ends + np.outer([np.cos(t), np.sin(t)], bubbles / 2.4) for t in turns]
            found.append(ends)
        x, y = np.hstack(found)
        return x, y

    def _placed_labels(self) -> list[tuple[QRectF, list[str]]]:
        guides = [guide for guide in self._shown_guides() if str(guide.label)]
        marks = [m for m in self.plot.marks if m.series.names] if self.plot.prints_names else []
        if not guides and not marks:
            return []
        labels = Labels(self.axes.area, self._inked(), self.small)
        for mark in marks:
            for x_px, y_px in np.transpose(self.reader.pixels(mark))[mark.known]:
                labels.keep_clear(x_px, y_px)
        for mark in marks:
            x, y = self.reader.pixels(mark)
            bubbles = self.plot.diameters(mark, items.LARGEST_BUBBLE)
            for n in mark.known:
                if mark.name(n) and self.axes.area.adjusted(-1, -1, 1, 1).contains(x[n], y[n]):
                    radius = 5.0 if bubbles is None else bubbles[n] / 2
                    labels.beside(x[n], y[n], radius, mark.name(n))
        for guide in guides:
            labels.along(self.axes.rule(guide.axis, guide.value), str(guide.label))
        return labels.placed

    def paint_body(self, painter: QPainter) -> None:
        self.axes.paint(painter)
        room = self._body_room
        legend = keys.Legend(self.plot.marks, room.width(), self.small)
        corner = QPointF(room.left(), room.bottom() - legend.height)
        legend.paint(painter, corner, self.look, self._piled)

    def _paint_above(self, painter: QPainter) -> None:
        area, colour = self.axes.area, self.look.colour
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colour("ink"), 1.2, Qt.PenStyle.DashLine))
        for guide in self._shown_guides():
            painter.drawLine(self.axes.rule(guide.axis, guide.value))
        # Words need a pale ground on bars and points. On a curve, it would hide the data.
        needs_ground = any(m.filled or m.series.style == "points" for m in self.plot.marks)
        for frame, lines in self._labels:
            if needs_ground:
                painter.fillRect(frame, colour("paper", 0.7))
            self.small.write(painter, lines, frame.center().x(), frame.top(), colour("ink"), CENTRE)
        if self.is_empty():
            middle = area.center()
            words = [_("Nothing to draw.")]
            self.small.write(painter, words, middle.x(), middle.y(), colour("text"), CENTRE)
        if self._drag and abs(self._drag[1] - self._drag[0]) >= _LEAST_DRAG:
            left, right = sorted(self._drag)
            painter.fillRect(QRectF(left, area.top(), right - left, area.height()), colour(0, 0.2))
        elif self._ring is not None:
            painter.setPen(QPen(colour("ink"), 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self._ring, 6, 6)

    def is_empty(self) -> bool:
        return not any(np.isfinite(mark.at + mark.value).any() for mark in self.plot.marks)

    def export(self, painter: QPainter) -> None:
        self.paint(painter)
        self.data.export(painter)
        self._paint_above(painter)

    def spot_at(self, point: QPointF) -> Spot | None:
        near = self.axes.area.adjusted(-6, -6, 6, 6).contains(point)
        return self.reader.spot_at(point) if near else None

    def stops(self) -> list[Spot]:
        marks = [mark for mark in self.plot.marks if mark.series.picks]
        spots = [self.reader.spot(mark, index) for mark in marks for index in mark.known]
        return sorted((spot for spot in spots if spot.gives), key=lambda spot: spot.at.x())

    def point_out(self, spot: Spot | None) -> None:
        rings = (self._ring, spot.at if spot else None)
        self._ring = rings[1]
        for ring in rings if rings[0] != rings[1] else ():
            if ring is not None:
                self._overlay.update(QRectF(ring.x() - 9, ring.y() - 9, 18, 18).toRect())

    @property
    def zoomable(self) -> bool:
        return not self.look.compact and self.plot.x.axis.scale != "category"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point, left = event.position(), event.button() == Qt.MouseButton.LeftButton
        if left and self.zoomable and self.axes.area.contains(point):
            self._drag = (point.x(), point.x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is None:
            return super().mouseMoveEvent(event)
        area = self.axes.area
        self._drag = (self._drag[0], min(max(event.position().x(), area.left()), area.right()))
        self._overlay.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag, area = self._drag, None, self.axes.area
        if drag is None or abs(drag[1] - drag[0]) < _LEAST_DRAG:
            return super().mouseReleaseEvent(event)
        self._overlay.update()
        low, high = (self.plot.x.value((x - area.left()) / area.width()) for x in sorted(drag))
        if high - low > 1e-6 * abs(high):
            self.zoomed.emit((low, high))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoomed.emit(None)


class HeatmapCanvas(PlotCanvas):
    def __init__(self, heatmap: Heatmap, caveat: str, look: Look) -> None:
        plot, self._grid, self._colours = plot_of_heatmap(heatmap)
        super().__init__(heatmap, plot, caveat, look)
        self._xs, self._ys = (np.sort(np.array(v, dtype=float)) for v in (heatmap.xs, heatmap.ys))
        if self._grid.size:
            edges = cell_edges(heatmap.x, self._xs), cell_edges(heatmap.y, self._ys)
            self.data.add_grid(self._colours.share(self._grid), *edges)

    def _key_height(self, width: float) -> float:
        return super()._key_height(width) + keys.colour_bar_height(self.small)

    def paint_body(self, painter: QPainter) -> None:
        super().paint_body(painter)
        room = QRectF(self._body_room)
        room.setTop(room.bottom() - self._key_height(room.width()))
        keys.paint_colour_bar(painter, self._colours, room, self.small, self.look)

    def is_empty(self) -> bool:
        return not np.isfinite(self._grid).any()

    def spot_at(self, point: QPointF) -> Spot | None:
        marked = super().spot_at(point)
        if marked and (marked.at - point).manhattanLength() < 16:
            return marked
        if self.is_empty() or not self.axes.area.contains(point):
            return None
        across, down = self.axes.across(self._xs), self.axes.down(self._ys)
        column, row = abs(across - point.x()).argmin(), abs(down - point.y()).argmin()
        scales = (self.plot.x, self.plot.y, self._colours)
        values = (self._xs[column], self._ys[row], self._grid[row, column])
        lines = [
            named(s.axis.label, amount(s.axis, v)) for s, v in zip(scales, values, strict=True)
        ]
        return Spot(QPointF(across[column], down[row]), "\n".join(lines))


def canvas_of(drawing: Chart | Heatmap, caveat: str, look: Look) -> PlotCanvas:
    if isinstance(drawing, Heatmap):
        return HeatmapCanvas(drawing, caveat, look)
    return PlotCanvas(drawing, plot_of(drawing), caveat, look, drawing.guides, drawing.stacked)
