"""A plot as bars or areas with lines over them, on a shared row of slots."""

import math
from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis, Guide
from eeldesk.core.text import _
from eeldesk.figures import palette
from eeldesk.figures.marks import Mark, Plot, share_positions, spacing
from eeldesk.figures.scales import day, round_step, show
from eeldesk.figures.wording import axis_title
from eeldesk.reports.charts import parts
from eeldesk.reports.charts.data import Block, Range, serial
from eeldesk.reports.charts.parts import NONE, Draft, Options
from eeldesk.reports.charts.slots import along, floating, nearest_slots, onto, piles
from eeldesk.reports.excel.cells import date_format
from eeldesk.reports.excel.text import width_px

_UNSEEN = {"fill": NONE, "border": NONE}
_PLOT_PX = 560


def draft(
    block: Block, plot: Plot, guides: tuple[Guide, ...], stacked: bool, slots: Floats
) -> Draft:
    plot = replace(plot, values=plot.values.rounded(parts.MOST_TICKS))
    marks = [mark for mark in plot.marks if mark.known]
    bars = [mark for mark in marks if mark.series.style == "bars"]
    areas = [] if bars else [mark for mark in marks if mark.series.style == "area"]
    curves = [mark for mark in marks if not any(mark is other for other in bars + areas)]
    lying = _lies(plot, guides)
    writer = _Writer(block, plot, slots, lying)
    banded = [mark for mark in marks if mark.has_interval and mark.series.style != "bars"]
    banded = [mark for mark in banded if not parts.is_dotted(mark)]
    if bars:
        kind = {"type": "bar" if lying else "column"}
        piled = stacked or floating(bars)
        writer.bars(bars, piled)
    elif areas:
        kind, piled = {"type": "area"}, stacked
        writer.areas(areas, stacked)
    else:
        kind, piled = {"type": "area"}, True
        writer.bands(banded)
    for mark in curves:
        writer.curve(mark)
    for mark in banded if bars or areas else ():
        writer.band_edges(mark)
    for number, guide in enumerate(() if lying else guides):
        writer.guide(guide, parts.guide_line(number))
    layers = [
        (kind | ({"subtype": "stacked"} if piled else {}), writer.fills),
        ({"type": "line"}, writer.lines),
    ]
    slot_axis, more_px = _slot_axis(plot, slots, bool(bars), lying)
    value_axis = parts.value_axis(plot.values)
    if lying:
        abreast = len(bars) if not piled and share_positions(bars) else 1
        names = [width_px(str(name), 9) for name in plot.positions.axis.categories]
        row_px = max(24, 12 * abreast, 14 * math.ceil(max(names) / 240) + 4)
        value_axis["label_position"] = "next_to"
        return Draft(layers, value_axis, slot_axis, max(120 + row_px * len(slots), 240))
    return Draft(layers, slot_axis, value_axis, parts.HEIGHT_PX + more_px)


def _lies(plot: Plot, guides: tuple[Guide, ...]) -> bool:
    """Excel draws no line across lying bars, so such bars are stood up. One at 0 is their axis."""
    bars_alone = all(mark.series.style == "bars" for mark in plot.marks if mark.known)
    return plot.lying and bars_alone and all(g.value == 0 and not along(plot, g) for g in guides)


def would_crowd(plot: Plot, guides: tuple[Guide, ...]) -> bool:
    """Whether lying bars would be stood up over names too long to read under them.

    Floating bars are never stood up, so that every basin's chart of losses looks the same.
    """
    if not plot.lying or _lies(plot, guides):
        return False
    if floating(list(plot.marks)):
        return True
    names = [str(name) for name in plot.positions.axis.categories]
    return not _fit_upright(names, _PLOT_PX / max(len(names), 1), lines=2)


def _fit_upright(names: list[str], room_px: float, lines: int) -> bool:
    words = (word for name in names for word in name.split(" "))
    return all(width_px(word, 9) < room_px - 4 for word in words) and all(
        width_px(name, 9) < lines * room_px for name in names
    )


def _years_as_dates(plot: Plot, slots: Floats) -> bool:
    """LibreOffice thins the labels of a date axis as asked, and crowds those of any other."""
    whole = ((slots == slots.round()) & (slots > 1900) & (slots < 9999)).all()
    bars = any(mark.series.style == "bars" for mark in plot.marks)
    return plot.positions.axis.scale == "year" and bool(whole) and not bars


def _slot_axis(plot: Plot, slots: Floats, bars: bool, lying: bool) -> tuple[Options, int]:
    """The axis, and the further height that its labels need."""
    scale = plot.positions
    axis = parts.plain_axis(axis_title(scale.axis))
    if lying:
        return axis | {"reverse": True, "crossing": "max", "interval_unit": 1}, 0
    if scale.axis.scale == "category":
        names, room = [str(name) for name in scale.axis.categories], _PLOT_PX / len(slots)
        longest = max(width_px(name, 9) for name in names)
        axis["interval_unit"] = math.ceil(12 / room)
        if _fit_upright(names, room, lines=4):
            return axis, 14 * int(longest / room)
        font = parts.SMALL | {"rotation": -45 if room > 20 else -90}
        return axis | {"num_font": font}, round(min(longest, 240) * 0.8)
    axis["position_axis"] = "between" if bars else "on_tick"
    if scale.axis.scale == "date":
        count, unit = scale.calendar_step(10)
        if unit == "days" and spacing(slots) >= 28:  # Excel then counts in months, and no finer.
            count, unit = 1, "months"
        if unit != "days":
            first = day(slots[0]).replace(day=1)
            axis["min"] = first.replace(month=1) if unit == "years" else first
        pattern = {"days": "d mmm yyyy", "months": "mmm yyyy", "years": "yyyy"}[unit]
        axis |= {"date_axis": True, "major_unit": count, "major_unit_type": unit}
        return axis | {"num_format": date_format(pattern)}, 0
    every = max(round(round_step(len(slots), 12)), 1)
    if _years_as_dates(plot, slots):
        axis |= {"date_axis": True, "major_unit": every, "major_unit_type": "years"}
        return axis | {"num_format": "yyyy"}, 0
    step = spacing(slots)
    if scale.axis.scale != "year" and step >= 1 and (slots != slots.round()).any():
        step = 0.1 if step < 10 else step
    axis |= {"interval_unit": every, "interval_tick": every}
    return axis | {"num_format": parts.tick_format(scale, step)}, 0


class _Writer:
    def __init__(self, block: Block, plot: Plot, slots: Floats, lying: bool) -> None:
        self._block, self._plot, self._slots, self._lying = block, plot, slots, lying
        self.fills: list[tuple[Options, str]] = []
        self.lines: list[tuple[Options, str]] = []
        axis = plot.positions.axis
        if axis.scale == "category":
            self._x = block.words(axis_title(axis) or _("Name"), [show(axis, s) for s in slots])
        else:
            self._x = block.numbers(axis_title(axis), serial(axis, slots), axis)
        if _years_as_dates(plot, slots):
            days, dated = (
                (slots - 1970).astype(int).astype("datetime64[Y]").astype("datetime64[D]"),
                Axis(scale="date"),
            )
            self._x = block.numbers(
                parts.helper(axis_title(axis)), serial(dated, days.astype(int)), dated
            )

    def _onto(self, mark: Mark, values: Floats) -> Floats:
        return serial(self._plot.values.axis, onto(self._slots, mark, values))

    def _column(self, mark: Mark, values: Floats) -> Range:
        name = parts.name_of(mark, self._plot.values)
        return self._block.numbers(name, values, self._plot.values.axis)

    def _interval(self, mark: Mark) -> tuple[Floats, Floats]:
        """Writes its bounds, and gives them as they are drawn."""
        name = parts.name_of(mark, self._plot.values)
        parts.bounds_of(self._block, name, self._onto(mark, mark.low), self._onto(mark, mark.high))
        return self._onto(mark, mark.low + mark.lift), self._onto(mark, mark.high + mark.lift)

    def _extras(self, mark: Mark, tip: Floats, label_position: str) -> Options:
        """Whiskers and names, for a series whose points are drawn at ``tip``."""
        extras: Options = {}
        if mark.has_interval and (mark.series.style == "bars" or parts.is_dotted(mark)):
            low, high = self._interval(mark)
            line = {"color": palette.colour("ink" if mark.filled else mark.colour)}
            name = parts.name_of(mark, self._plot.values)
            bars = parts.whiskers(self._block, name, tip - low, high - tip, line)
            extras["x_error_bars" if self._lying else "y_error_bars"] = bars
        if mark.series.names:
            names = [""] * len(self._slots)
            for n in mark.known:
                slot = nearest_slots(mark.at[n], self._slots)
                names[slot] = mark.name(n) if np.isfinite(tip[slot]) else ""
            self._block.words(_("Name"), names)
            if self._plot.prints_names and any(names):
                extras["data_labels"] = parts.labels(names, label_position)
        return extras

    def bars(self, bars: list[Mark], piled: bool) -> None:
        spacing_ = {
            "gap": 40 if self._plot.positions.axis.scale in ("category", "year") else 8,
            "overlap": 0 if not piled and share_positions(bars) else 100,
        }
        if piled:
            pieces = piles(bars, self._slots, self._plot)
        else:
            pieces = [(mark, 0 * self._slots, self._onto(mark, mark.end)) for mark in bars]
        previous = None
        for mark, spacer, length in pieces:
            if spacer.any():
                name = parts.helper(_("Start"))
                found = parts.series(self._x, self._block.numbers(name, spacer), **_UNSEEN)
                self.fills.append((found | spacing_, ""))
            ends = [self._onto(mark, mark.start), self._onto(mark, mark.end)]
            tip = np.where(length < 0, np.fmin(*ends), np.fmax(*ends)) + 0 * length
            found = parts.series(
                self._x,
                self._block.numbers(parts.name_of(mark, self._plot.values), length),
                fill={"color": palette.colour(mark.colour)} | parts.behind_whiskers(mark),
                border=NONE,
                **self._extras(mark, tip, "center" if piled else "outside_end"),
            )
            self.fills.append(
                (found | spacing_, "" if mark is previous else str(mark.series.label))
            )
            previous = mark

    def areas(self, areas: list[Mark], stacked: bool) -> None:
        for mark in areas:
            values = np.nan_to_num(self._onto(mark, mark.value))
            fill = {"color": palette.colour(mark.colour), "transparency": 10 if stacked else 60}
            found = parts.series(self._x, self._column(mark, values), fill=fill, border=NONE)
            self.fills.append((found, str(mark.series.label)))

    def bands(self, marks: list[Mark]) -> None:
        """As a pile of areas: an unseen one up to each band, then the band."""
        level, places = np.zeros(len(self._slots)), np.arange(len(self._slots))
        for mark in marks:
            low, high = self._interval(mark)
            if self._plot.values.log:
                low = np.where(np.isfinite(high), np.fmax(low, self._plot.values.low), np.nan)
            known = np.isfinite(low + high)
            if not known.any():
                continue
            # An area has no gaps, so the band closes to nothing where it is not known.
            middle = np.interp(places, places[known], ((low + high) / 2)[known])
            low, high = np.where(known, low, middle), np.where(known, high, middle)
            spacer = self._block.numbers(parts.helper(_("Start")), low - level)
            # Excel takes an entry of the legend from the header of its column.
            legend = _("95% interval") if len(marks) == 1 and mark.series.label else ""
            band = self._block.numbers(legend or parts.helper(_("Interval")), high - low)
            fill = {"color": palette.colour(mark.colour), "transparency": 80}
            self.fills.append((parts.series(self._x, spacer, **_UNSEEN), ""))
            self.fills.append((parts.series(self._x, band, fill=fill, border=NONE), legend))
            level = high

    def curve(self, mark: Mark) -> None:
        values = self._onto(mark, mark.end)
        dots = {"line": NONE, "marker": parts.marker(mark)}
        looks = dots if parts.is_dotted(mark) else {"line": parts.stroke(mark)}
        found = parts.series(self._x, self._column(mark, values), **looks)
        self.lines.append((found | self._extras(mark, values, "above"), str(mark.series.label)))

    def band_edges(self, mark: Mark) -> None:
        name = parts.name_of(mark, self._plot.values)
        low, high = (self._onto(mark, bound + mark.lift) for bound in (mark.low, mark.high))
        for edge in parts.bounds_of(self._block, name, low, high):
            self.lines.append((parts.series(self._x, edge, line=parts.band_edge(mark)), ""))

    def guide(self, guide: Guide, line: Options) -> None:
        name, scale, count = str(guide.label), self._plot.values, len(self._slots)
        looks: Options = {"line": line}
        if along(self._plot, guide):
            slot = nearest_slots(np.array(guide.value), self._slots)
            if name and self._slots[slot] != guide.value:
                name = f"{name} ({show(self._plot.positions.axis, guide.value)})"
            values = np.where(np.arange(count) == slot, scale.low, np.nan)
            rising = {"type": "fixed", "value": scale.high - scale.low, "direction": "plus"}
            looks["y_error_bars"] = rising | {"end_style": 0, "line": line}
        else:
            values = np.full(count, guide.value)
        column = self._block.numbers(name, serial(scale.axis, values), scale.axis)
        self.lines.append((parts.series(self._x, column, **looks), name))
