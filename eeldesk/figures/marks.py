"""Where the series of a chart fall once they are piled up or set side by side."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis, Chart, Heatmap, Series
from eeldesk.figures.palette import Colour
from eeldesk.figures.scales import Scale

_MOST_NAMES_PRINTED, _LONGEST_NAME_PRINTED = 24, 32


@dataclass(frozen=True)
class Mark:
    """A series as positions and values, whichever way the chart lies. NaN is a gap."""

    series: Series
    colour: Colour
    at: Floats
    value: Floats
    low: Floats
    high: Floats
    #: The base of a bar or area, and the height of the series that are stacked under it.
    start: Floats
    lift: Floats
    #: A bar's thickness, and the shift from ``at`` that sets it beside others.
    width: float = 0.0
    offset: float = 0.0

    @property
    def end(self) -> Floats:
        return self.value + self.lift

    @property
    def filled(self) -> bool:
        return self.series.style in ("bars", "area")

    @property
    def has_interval(self) -> bool:
        return bool(np.isfinite(self.low + self.high).any())

    @property
    def known(self) -> list[int]:
        """The points that are not gaps."""
        return [int(n) for n in np.flatnonzero(np.isfinite(self.at + self.value))]

    def name(self, index: int) -> str:
        return str(self.series.names[index]) if index < len(self.series.names) else ""


@dataclass(frozen=True)
class Plot:
    marks: tuple[Mark, ...]
    #: Whether positions run down the y axis, as for horizontal bars.
    lying: bool
    positions: Scale
    values: Scale

    @property
    def x(self) -> Scale:
        return self.values if self.lying else self.positions

    @property
    def y(self) -> Scale:
        return self.positions if self.lying else self.values

    @property
    def prints_names(self) -> bool:
        """Whether the points' names are few and short enough to stand beside them."""
        names = [name for mark in self.marks for n in mark.series.names if (name := str(n))]
        return len(names) <= _MOST_NAMES_PRINTED and all(
            len(name) <= _LONGEST_NAME_PRINTED for name in names
        )

    def diameters(self, mark: Mark, largest: float) -> Floats | None:
        """Those of a series of bubbles, whose areas compare across the chart."""
        if not mark.series.sizes:
            return None
        most = max(size or 0.0 for each in self.marks for size in (0.0, *each.series.sizes))
        areas = np.nan_to_num(floats(mark.series.sizes, len(mark.at))).clip(0) / (most or 1.0)
        return np.maximum(largest * np.sqrt(areas), largest / 8)


def floats(numbers: Sequence[float | None], count: int) -> Floats:
    """Exactly ``count`` values, with NaN for those that are missing."""
    array = np.full(count, np.nan)
    array[: len(numbers)] = np.array(numbers[:count], dtype=float)
    return array


def spacing(positions: Floats) -> float:
    """The least distance between two positions."""
    gaps = np.diff(np.unique(positions[np.isfinite(positions)]))
    return float(gaps.min()) if gaps.size else 1.0


def share_positions(marks: Sequence[Mark]) -> bool:
    taken = [position for mark in marks for position in set(mark.at[mark.known].tolist())]
    return len(set(taken)) < len(taken)


def plot_of(chart: Chart) -> Plot:
    lying = chart.y.scale == "category" and chart.x.scale != "category"
    along, across = (chart.y, chart.x) if lying else (chart.x, chart.y)
    marks = _marks(chart.series, lying)
    if chart.stacked:
        marks = list(_piled(marks))
    marks = _with_widths(marks, along, chart.stacked)
    guides = {axis: [g.value for g in chart.guides if g.axis == axis] for axis in "xy"}
    positions, values = (guides["y"], guides["x"]) if lying else (guides["x"], guides["y"])
    for mark in marks:
        known = mark.known
        edges = [_edge(mark, along, side)[known] for side in (-1, 1)]
        positions += np.concatenate(edges).tolist()
        drawn = [mark.end, mark.low + mark.lift, mark.high + mark.lift]
        values += np.concatenate([*drawn, mark.start] if mark.filled else drawn).tolist()
    least, most = np.nanmin([np.inf, *values]), np.nanmax([-np.inf, *values])
    if across.scale == "linear" and 0 < least < most / 2:
        values.append(0.0)
    styles = {mark.series.style for mark in marks}
    bubbles = any(mark.series.sizes for mark in marks)
    margin = 0.14 if bubbles else 0.03 if "points" in styles else 0.01 if "bars" in styles else 0.0
    return Plot(
        tuple(marks),
        lying,
        Scale.over(along, positions, margin),
        Scale.over(across, values, max(margin, 0.06)),
    )


def plot_of_heatmap(heatmap: Heatmap) -> tuple[Plot, Floats, Scale]:
    """The marks and axes, the grid with its first row and column lowest, and its colour scale."""
    xs, ys = (np.array(each, dtype=float) for each in (heatmap.xs, heatmap.ys))
    rows = [floats(heatmap.z[n] if n < len(heatmap.z) else [], len(xs)) for n in range(len(ys))]
    grid = np.array(rows).reshape(len(ys), len(xs))[np.argsort(ys)][:, np.argsort(xs)]
    x, y = (
        Scale.over(heatmap.x, cell_edges(heatmap.x, xs)),
        Scale.over(heatmap.y, cell_edges(heatmap.y, ys)),
    )
    plot = Plot(tuple(_marks(heatmap.marks, False)), False, x, y)
    return plot, grid, Scale.over(heatmap.value, grid.ravel())


def cell_edges(axis: Axis, centres: Sequence[float | None] | Floats) -> tuple[float, float]:
    """The outer edges of evenly spaced cells."""
    at = np.array(centres, dtype=float)
    at = np.log10(at[at > 0]) if axis.scale == "log" else at[np.isfinite(at)]
    least, most = (at.min(), at.max()) if at.size else (0.0, 0.0)
    half = (most - least) / (at.size - 1) / 2 if most > least else 0.5
    low, high = float(least - half), float(most + half)
    return (10**low, 10**high) if axis.scale == "log" else (low, high)


def bar_edges(mark: Mark, axis: Axis) -> tuple[Floats, Floats]:
    return _edge(mark, axis, -1), _edge(mark, axis, 1)


def _edge(mark: Mark, axis: Axis, side: int) -> Floats:
    shift = mark.offset + side * mark.width / 2
    return mark.at * 10**shift if axis.scale == "log" else mark.at + shift


def _marks(all_series: Sequence[Series], lying: bool) -> list[Mark]:
    claimed = {series.colour for series in all_series}
    free = (place for place in itertools.count() if place not in claimed)
    marks = []
    for series in all_series:
        count = min(len(series.x), len(series.y))
        x, y, low, high, base = (
            floats(numbers, count)
            for numbers in (series.x, series.y, series.low, series.high, series.base)
        )
        at, value = (y, x) if lying else (x, y)
        colour = next(free) if series.colour is None else series.colour
        marks.append(Mark(series, colour, at, value, low, high, np.nan_to_num(base), 0 * at))
    return marks


def _piled(marks: list[Mark]) -> Iterator[Mark]:
    """Bars below zero pile downwards, apart from those above."""
    heights: dict[tuple[str, float, bool], float] = {}
    for mark in marks:
        if not mark.filled or mark.series.base:
            yield mark
            continue
        lift, style = np.zeros(len(mark.at)), mark.series.style
        for n in mark.known:
            pile = (style, float(mark.at[n]), style == "bars" and bool(mark.value[n] < 0))
            lift[n] = heights.get(pile, 0.0)
            heights[pile] = lift[n] + mark.value[n]
        yield replace(mark, start=lift, lift=lift)


def _with_widths(marks: list[Mark], along: Axis, stacked: bool) -> list[Mark]:
    """On a log axis, widths and offsets are in decades."""
    bars = [n for n, mark in enumerate(marks) if mark.series.style == "bars"]
    if not bars:
        return marks
    at = np.concatenate([marks[n].at for n in bars])
    if along.scale == "category":
        room = 0.72
    elif along.scale == "year":
        room = 0.8 * min(spacing(at), 1.0)
    else:
        room = 0.92 * spacing(np.log10(at[at > 0]) if along.scale == "log" else at)
    abreast = len(bars) if not stacked and share_positions([marks[n] for n in bars]) else 1
    placed = list(marks)
    for rank, n in enumerate(bars):
        offset = (rank % abreast - (abreast - 1) / 2) * room / abreast
        placed[n] = replace(marks[n], width=room / abreast, offset=offset)
    return placed
