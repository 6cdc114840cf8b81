"""Any plot as an XY chart. It has no fills: lying bars are thick lines, the rest outlines."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.digits import rounded
from eeldesk.core.figures import Guide
from eeldesk.core.text import _, with_unit
from eeldesk.figures import palette
from eeldesk.figures.marks import Mark, Plot, bar_edges
from eeldesk.figures.scales import Scale
from eeldesk.figures.wording import axis_title, wrap
from eeldesk.reports.charts import parts
from eeldesk.reports.charts.data import Block, serial
from eeldesk.reports.charts.parts import NONE, Draft, Options
from eeldesk.reports.excel.text import width_px

SCATTER = {"type": "scatter", "subtype": "straight_with_markers"}
NO_MARKER = {"type": "none"}

_LARGEST_BUBBLE_PT, _LONE_BUBBLE_PT, _NAME_PX = 30, 8, 290
#: The height that the bars of one category share.
_ROW_PT = 14
#: About the size that Excel gives to the plot.
_PLOT_PX = (460, 190)


def draft(block: Block, plot: Plot, guides: tuple[Guide, ...]) -> Draft:
    plot = replace(
        plot,
        positions=plot.positions.rounded(parts.MOST_TICKS),
        values=plot.values.rounded(parts.MOST_TICKS),
    )
    writer = _Writer(block, plot, guides)
    # A mark may take several of Excel's series. It is drawn whole or not at all.
    marks = [list(writer.of_mark(mark)) for mark in plot.marks if mark.known]
    room = parts.MOST_SERIES - len(guides) - 2
    drawn = sum(total <= room for total in accumulate(map(len, marks)))
    found = [*chain.from_iterable(marks[:drawn]), *writer.of_guides()]
    made = Draft([(SCATTER, found)], _axis(plot.x), _axis(plot.y))
    if drawn < len(marks):
        words = _(
            "Excel can draw only the first {n} of these {all} series.", n=drawn, all=len(marks)
        )
        made.notes.append(words)
    if plot.y.axis.scale == "category":
        found.append((writer.names(plot.y, "left"), ""))
        names = [_name_lines(name) for name in plot.y.axis.categories]
        made.left_px = 40 + round(
            max((width_px(n, 9) for lines in names for n in lines), default=0)
        )
        made.height_px = max(110 + len(names) * (13 * max(map(len, names), default=1) + 8), 220)
    if plot.x.axis.scale == "category":
        found.append((writer.names(plot.x, "below"), ""))
        made.left_px, made.foot_px = made.left_px or 70, 60
    return made


def _axis(scale: Scale) -> Options:
    if scale.axis.scale != "category":
        return parts.value_axis(scale) | {"crossing": "min"}
    return parts.hidden_axis(scale.low, scale.high) | {"name": axis_title(scale.axis)}


def _name_lines(name: object) -> list[str]:
    return wrap(str(name), _NAME_PX, lambda words: width_px(words, 9), 2)


class _Writer:
    def __init__(self, block: Block, plot: Plot, guides: tuple[Guide, ...]) -> None:
        self._block, self._plot, self._guides = block, plot, guides
        #: By mark, the place and width of each name written so far.
        self._named: dict[int, list[tuple[float, float, float]]] = {}

    def _series(self, name: str, at: Floats, values: Floats, **looks: object) -> Options:
        plot = self._plot
        x, y = (values, at) if plot.lying else (at, values)
        if plot.y.axis.scale == "category":
            y = plot.y.low + plot.y.high - y
        x, y = serial(plot.x.axis, x), serial(plot.y.axis, y)
        # Excel numbers the points 1, 2, 3… if an x value is missing, so gaps go in y alone.
        y = np.where(np.isfinite(x), y, np.nan)
        x = np.where(np.isfinite(x), x, serial(plot.x.axis, plot.x.low))
        across = self._block.numbers(axis_title(plot.x.axis), x, plot.x.axis)
        up = self._block.numbers(name, y, plot.y.axis)
        return parts.series(across, up, **({"line": NONE, "marker": NO_MARKER} | looks))

    def of_mark(self, mark: Mark) -> Iterator[tuple[Options, str]]:
        name, legend = parts.name_of(mark, self._plot.values), str(mark.series.label)
        first, last = bar_edges(mark, self._plot.positions.axis)
        if mark.series.style == "bars":
            yield self._bars(name, mark, first, last), legend
            legend = ""
        low, high = mark.low + mark.lift, mark.high + mark.lift
        whiskered = parts.is_dotted(mark) or mark.series.style == "bars"
        for which, looks in self._groups(mark):
            end = mark.end[which]
            if mark.series.names:
                self._block.words(_("Name"), [mark.name(n) for n in which])
                if self._plot.prints_names:
                    looks["data_labels"] = parts.labels(
                        self._apart(mark, which), self._side_of_names(mark, which)
                    )
            found = self._series(name, ((first + last) / 2)[which], end, **looks)
            if mark.has_interval and whiskered:
                parts.bounds_of(self._block, name, mark.low[which], mark.high[which])
                line = {"color": palette.colour("ink" if mark.filled else mark.colour)}
                bars = parts.whiskers(self._block, name, end - low[which], high[which] - end, line)
                found["x_error_bars" if self._plot.lying else "y_error_bars"] = bars
            yield found, legend
            legend = ""
        if mark.has_interval and not whiskered:
            edges = {_("{name}, low", name=name): low, _("{name}, high", name=name): high}
            for header, edge in edges.items():
                yield self._series(header, mark.at, edge, line=parts.band_edge(mark)), ""

    def _bars(self, name: str, mark: Mark, first: Floats, last: Floats) -> Options:
        line, gap = parts.stroke(mark), mark.end * np.nan
        if self._plot.lying:
            at, ends = [(first + last) / 2] * 3, [mark.start, mark.end, gap]
            line["width"] = max(_ROW_PT * mark.width, 1.0)
            line |= parts.behind_whiskers(mark)
        else:
            at = [first, first, last, last, first, first]
            ends = [mark.start, mark.end, mark.end, mark.start, mark.start, gap]
        values = np.column_stack(ends).ravel()
        if self._plot.values.log:
            values = np.maximum(values, self._plot.values.low)
        return self._series(name, np.column_stack(at).ravel(), values, line=line)

    def _apart(self, mark: Mark, which: list[int]) -> list[str]:
        """The names of some points, short of those that would be written over another."""
        plot = self._plot
        x, y = (mark.end, mark.at) if plot.lying else (mark.at, mark.end)
        x, y = plot.x.share(x) * _PLOT_PX[0], plot.y.share(y) * _PLOT_PX[1]
        names = []
        for n in which:
            width = width_px(mark.name(n), 9)
            clear = all(
                abs(x[n] - left) > (width + other) / 2 or abs(y[n] - top) > 12
                for left, top, other in self._named.setdefault(id(mark), [])
            )
            # LibreOffice would wrap a name at its spaces, onto the axis or the title.
            names.append(mark.name(n).replace(" ", "\u00a0") if clear else "")
            if clear:
                self._named[id(mark)].append((x[n], y[n], width))
        return names

    def _side_of_names(self, mark: Mark, which: list[int]) -> str:
        """Clear of the whiskers, of an upright guide, and of the names of the series before."""
        across = self._plot.x
        for guide in self._guides if len(which) == 1 and not self._plot.lying else ():
            away_px = (
                float(across.share(mark.at[which[0]]) - across.share(guide.value)) * _PLOT_PX[0]
            )
            if guide.axis == "x" and abs(away_px) < 0.7 * width_px(mark.name(which[0]), 9):
                return "right" if away_px > 0 else "left"
        if mark.has_interval and not self._plot.lying:
            return "right"
        rising = (each for each in self._plot.marks if each.series.style == "dashed")
        if len(which) == 1 and any(mark.at[which[0]] in each.at for each in rising):
            return "left"
        first = next(each for each in self._plot.marks if each.series.names)
        return "above" if mark is first else "below"

    def _groups(self, mark: Mark) -> Iterator[tuple[list[int], Options]]:
        """The points of each series to write. Excel's markers have one size a series."""
        # A lone bubble is compared with no other, and a large one would hide the lines near it.
        count = sum(len(each.series.sizes) for each in self._plot.marks)
        largest = _LARGEST_BUBBLE_PT if count > 1 else _LONE_BUBBLE_PT
        bubbles, every = self._plot.diameters(mark, largest), list(range(len(mark.at)))
        if mark.series.style == "bars":
            yield every, {}
        elif not parts.is_dotted(mark):
            yield every, {"line": parts.stroke(mark)}
        elif bubbles is None:
            yield every, {"marker": parts.marker(mark)}
        else:
            sizes = {n: max(round(bubbles[n]), parts.LEAST_MARKER_PT) for n in mark.known}
            for size in sorted(set(sizes.values())):
                yield [n for n in sizes if sizes[n] == size], {"marker": parts.marker(mark, size)}

    def of_guides(self) -> Iterator[tuple[Options, str]]:
        for number, guide in enumerate(self._guides):
            other = self._plot.x if guide.axis == "y" else self._plot.y
            level, span = np.full(2, guide.value), np.array([other.low, other.high])
            is_value = (guide.axis == "x") == self._plot.lying
            at, values = (span, level) if is_value else (level, span)
            line = parts.guide_line(number)
            name, own = str(guide.label), self._plot.y if guide.axis == "y" else self._plot.x
            if name and own.log:  # Excel marks only its powers of ten.
                name = with_unit(name, rounded(guide.value, unit=own.axis.unit).text)
            yield self._series(name, at, values, line=line), name

    def names(self, scale: Scale, side: str) -> Options:
        """The categories of an axis, as the labels of unseen points along it."""
        other = self._plot.x if side == "left" else self._plot.y
        places = np.arange(len(scale.axis.categories), dtype=float)
        edge = np.full(len(places), other.low)
        at, values = (places, edge) if (side == "left") == self._plot.lying else (edge, places)
        self._block.words(axis_title(scale.axis) or _("Name"), scale.axis.categories)
        names = ["\n".join(_name_lines(name)) for name in scale.axis.categories]
        header = parts.helper(_("Name"))
        return self._series(header, at, values, data_labels=parts.labels(names, side))
