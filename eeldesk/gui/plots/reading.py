"""What lies under the pointer, in words."""

import numpy as np
from PySide6.QtCore import QPointF

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis
from eeldesk.core.text import _
from eeldesk.figures.marks import Mark, Plot, bar_edges
from eeldesk.figures.scales import show
from eeldesk.gui.plots import items
from eeldesk.gui.plots.axes import Axes
from eeldesk.gui.plots.canvas import Spot

_REACH = 14.0
_MOST_LINES = 12


def amount(axis: Axis, value: float) -> str:
    return f"{show(axis, value)} {axis.unit}".strip()


def named(name: object, value: str) -> str:
    return _("{name}: {value}", name=name, value=value) if str(name) else value


class HoverReadout:
    def __init__(self, plot: Plot, axes: Axes) -> None:
        self._plot, self._axes = plot, axes

    def pixels(self, mark: Mark, values: Floats | None = None) -> tuple[Floats, Floats]:
        """Where the ends of a mark, or other values of it, fall on the canvas."""
        first, last = bar_edges(mark, self._plot.positions.axis)
        at, values = (first + last) / 2, mark.end if values is None else values
        x, y = (values, at) if self._plot.lying else (at, values)
        return self._axes.across(x), self._axes.down(y)

    def spot_at(self, point: QPointF) -> Spot | None:
        """A point or bar under the pointer; failing that, the curves at its position."""
        hits = [hit for mark in self._plot.marks if (hit := self._hit(mark, point))]
        return self.spot(*min(hits, key=lambda hit: hit[0])[1:]) if hits else None

    def _hit(self, mark: Mark, point: QPointF) -> tuple[float, Mark, int] | None:
        x, y = self.pixels(mark)
        area, style = self._axes.area.adjusted(-1, -1, 1, 1), mark.series.style
        dx, dy = x - point.x(), y - point.y()
        along, across = (dy, dx) if self._plot.lying else (dx, dy)
        if style == "points":
            bubbles = self._plot.diameters(mark, items.LARGEST_BUBBLE)
            reach = _REACH if bubbles is None else np.maximum(bubbles / 2, _REACH)
            scores = np.where(np.hypot(dx, dy) <= reach, np.hypot(dx, dy), np.inf)
            scores += 0 if mark.series.picks else 1
        elif style == "bars":
            foot_x, foot_y = self.pixels(mark, mark.start)
            foot = foot_x - point.x() if self._plot.lying else foot_y - point.y()
            beyond = np.where(foot * across <= 0, 0, np.minimum(abs(foot), abs(across)))
            scores = 100 + abs(along) + beyond / 10
        else:
            scores = 100 + abs(along) + abs(across) / 10
            scores[abs(along) > np.nanmin(abs(along) + 0 * across, initial=np.inf)] = np.inf
        seen = (x >= area.left()) & (x <= area.right())
        if style == "points" or self._plot.lying:
            seen = (y >= area.top()) & (y <= area.bottom()) & (seen | (style != "points"))
        scores = np.where(seen & np.isfinite(scores + dx + dy), scores, np.inf)
        if not np.isfinite(scores).any():
            return None
        return float(scores.min()), mark, int(scores.argmin())

    def spot(self, mark: Mark, index: int) -> Spot:
        positions, picks = self._plot.positions.axis, mark.series.picks
        lines = [mark.name(index), named(positions.label, amount(positions, mark.at[index]))]
        lines.append(self._value(mark, index))
        if mark.series.style != "points":
            for other in self._plot.marks:
                same = np.flatnonzero((other.at == mark.at[index]) & np.isfinite(other.value))
                if other is not mark and str(other.series.label) and same.size:
                    lines.append(self._value(other, int(same[0])))
        if (rest := len(lines) - _MOST_LINES) > 1:
            lines[_MOST_LINES:] = [_("… and {n} more series", n=rest)]
        pick = picks[index] if index < len(picks) else None
        x, y = self.pixels(mark)
        return Spot(QPointF(x[index], y[index]), "\n".join(filter(None, lines)), pick)

    def _value(self, mark: Mark, index: int) -> str:
        axis = self._plot.values.axis
        text = amount(axis, mark.value[index])
        if mark.series.base and mark.start[index]:
            text = _("from {start} to {end}", start=show(axis, mark.start[index]), end=text)
        low, high = mark.low[index], mark.high[index]
        if np.isfinite(low + high):
            text = _(
                "{value} ({low} to {high})", value=text, low=show(axis, low), high=show(axis, high)
            )
        if mark.series.style == "points" and str(mark.series.label) and str(axis.label):
            return f"{named(axis.label, text)}\n{mark.series.label}"
        return named(str(mark.series.label) or axis.label, text)
