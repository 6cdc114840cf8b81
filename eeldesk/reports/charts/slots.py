"""Whether a plot can be one of Excel's column, bar, area or line charts.

Those have fills, which an XY chart lacks, but all their series share one row of slots.
"""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Guide
from eeldesk.figures.marks import Mark, Plot, share_positions, spacing
from eeldesk.reports.charts.data import serial

_MOST_EVEN, _MOST_DATES = 1500, 30_000
#: Excel may move so few dates to the start of their month; an XY chart leaves them in place.
_FEW_DATES = 12


def along(plot: Plot, guide: Guide) -> bool:
    """Whether a guide stands at a position, rather than at a value."""
    return (guide.axis == "y") == plot.lying


def slots_for(plot: Plot, guides: tuple[Guide, ...], stacked: bool) -> Floats | None:
    """The positions of the slots, or None if a point would have to move or be dropped."""
    marks = [mark for mark in plot.marks if mark.known]
    bars = [mark for mark in marks if mark.series.style == "bars"]
    if not marks or plot.values.axis.scale == "category" or plot.positions.log:
        return None
    if (plot.lying and not bars) or any(mark.series.sizes for mark in marks):
        return None
    if floating(bars) and not stacked and share_positions(bars):
        return None
    slots = _candidates(plot, marks, [g.value for g in guides if along(plot, g)], stacked)
    if slots is None or not slots.size or not all(_fits(mark, slots) for mark in marks):
        return None
    if slots.size < 3 and any(not along(plot, guide) and guide.value for guide in guides):
        # A guide runs from the middle of the first slot to that of the last.
        slots = np.array([slots[0] - spacing(slots), *slots, slots[-1] + spacing(slots)])
    piled = bars and (stacked or floating(bars))
    return slots if not piled or piles(bars, slots, plot) else None


def _candidates(plot: Plot, marks: list[Mark], guides: list[float], stacked: bool) -> Floats | None:
    scale, at = plot.positions, np.concatenate([mark.at[mark.known] for mark in marks])
    if scale.axis.scale == "category":
        return np.arange(len(scale.axis.categories), dtype=float)
    if scale.axis.scale == "date":
        bounds = [bound for bound in (scale.axis.minimum, scale.axis.maximum) if bound is not None]
        days = np.unique(np.concatenate([at, guides, bounds]).round())
        days = days[(days >= scale.low - 0.5) & (days <= scale.high + 0.5)]
        needs_fills = any(mark.filled or mark.has_interval for mark in marks)
        return (
            days if (needs_fills or days.size > _FEW_DATES) and days.size <= _MOST_DATES else None
        )
    filled = [m for m in marks if m.series.style == "bars" or (m.filled and stacked)]
    if scale.axis.scale == "year" and (at == at.round()).all():
        origin, step = 0.0, 1.0
    elif filled:
        grid = np.unique(np.concatenate([mark.at[mark.known] for mark in filled]))
        span = grid[-1] - grid[0]
        origin, step = grid[0], span / round(span / spacing(grid)) if span else 1.0
    else:
        return None
    low = min([at.min(), *guides]) if scale.axis.minimum is None else scale.low + step / 10
    high = max([at.max(), *guides]) if scale.axis.maximum is None else scale.high - step / 10
    first, last = round((low - origin) / step), round((high - origin) / step)
    return origin + step * np.arange(first, last + 1.0) if last - first < _MOST_EVEN else None


def _fits(mark: Mark, slots: Floats) -> bool:
    at = mark.at[mark.known]
    if _is_curve(mark):
        return bool((np.diff(at) > 0).all())
    inside = at[(at >= slots[0] - spacing(slots) / 2) & (at <= slots[-1] + spacing(slots) / 2)]
    nearest = nearest_slots(inside, slots)
    on_slots = (abs(slots[nearest] - inside) <= spacing(slots) / 50).all()
    return bool(on_slots) and len(set(nearest.tolist())) == len(inside)


def _is_curve(mark: Mark) -> bool:
    return mark.series.style not in ("bars", "points") and len(mark.known) > 1


def nearest_slots(positions: Floats, slots: Floats) -> np.ndarray:
    return np.searchsorted((slots[1:] + slots[:-1]) / 2, positions)


def onto(slots: Floats, mark: Mark, values: Floats) -> Floats:
    """Values of a mark at each slot. A curve is read between its points."""
    if _is_curve(mark):
        known = np.flatnonzero(np.isfinite(mark.at))
        known = known[np.argsort(mark.at[known], kind="stable")]
        at = mark.at[known]
        ends = np.clip(slots, at[0], at[-1])
        within = np.where(abs(ends - slots) <= spacing(slots) / 50, ends, slots)
        return np.interp(within, at, values[known], left=np.nan, right=np.nan)
    known = np.array(mark.known)
    nearest = nearest_slots(mark.at[known], slots)
    inside = abs(slots[nearest] - mark.at[known]) <= spacing(slots) / 50
    placed = np.full(len(slots), np.nan)
    placed[nearest[inside]] = values[known[inside]]
    return placed


def floating(bars: list[Mark]) -> bool:
    return any(mark.series.base for mark in bars)


def piles(bars: list[Mark], slots: Floats, plot: Plot) -> list[tuple[Mark, Floats, Floats]]:
    """Each bar as an unseen spacer and a length, once above zero and once below if need be.

    Empty if a bar starts within an earlier one, which a pile cannot show.
    """
    found, levels = [], {1: np.zeros(len(slots)), -1: np.zeros(len(slots))}
    for mark in bars:
        ends = [onto(slots, mark, each) for each in (mark.start, mark.end)]
        if plot.values.axis.scale == "date":
            ends = [serial(plot.values.axis, each) for each in ends]
        for sign, level in levels.items():
            near, far = np.sort(np.maximum(sign * np.array(ends), 0), axis=0)
            drawn = (far > near) | ((sign > 0) & (ends[0] == ends[1]) & (ends[0] >= 0))
            spacer = np.where(drawn, near - level, 0)
            spacer[abs(spacer) <= 1e-6 * np.nan_to_num(far)] = 0
            if (spacer < 0).any():
                return []
            if drawn.any():
                found.append((mark, sign * spacer, sign * np.where(drawn, far - near, np.nan)))
            level[drawn] = far[drawn]
    return found
