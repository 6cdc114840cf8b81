"""The range of an axis, its ticks, and its values in the user's language."""

import datetime as dt
import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis
from eeldesk.core.text import format_date, format_exact, format_number

Tick = tuple[float, str]

_EPOCH = dt.date(1970, 1, 1)
_MONTH_DAYS = 30.4375
#: How far outside an axis a value may be placed, in lengths of the axis.
_FARTHEST = 50.0


def day(value: float) -> dt.date:
    """The date that a value of a ``date`` axis stands for."""
    return _EPOCH + dt.timedelta(min(max(math.floor(value), -700_000), 2_900_000))


def round_step(span: float, most: int) -> float:
    """The least of 1, 2, 5, 10… that cuts ``span`` into at most ``most`` parts."""
    least = span / max(most, 1)
    power = 10.0 ** math.floor(math.log10(least))
    return next(m * power for m in (1, 2, 5, 10) if m * power >= least * (1 - 1e-9))


def show(axis: Axis, value: float) -> str:
    """One value, without its unit."""
    if not math.isfinite(value):
        return format_number(value)
    if axis.scale == "category":
        index = round(value)
        return str(axis.categories[index]) if 0 <= index < len(axis.categories) else ""
    if axis.scale == "date":
        return format_date(day(value))
    return format_exact(round(value, 2)) if axis.scale == "year" else format_number(value)


@dataclass(frozen=True)
class Scale:
    axis: Axis
    low: float
    high: float

    @classmethod
    def over(cls, axis: Axis, values: ArrayLike, margin: float = 0.0) -> "Scale":
        """A scale that holds ``values`` and a share more, unless the axis sets its own bounds."""
        log = axis.scale == "log"
        known = np.asarray(values, dtype=float)
        known = known[np.isfinite(known) & ((known > 0) | (not log))]
        if axis.scale == "category":
            return cls(axis, -0.5, max(len(axis.categories), 1) - 0.5)
        bounds = [
            b if b is None or b > 0 or not log else None for b in (axis.minimum, axis.maximum)
        ]
        if log:
            known, bounds = np.log10(known), [b and math.log10(b) for b in bounds]
        least, most = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
        pad = margin * (most - least)
        if most - least <= 1e-9 * abs(most):
            pad = abs(most) / 10 if axis.scale == "linear" and most else 1.0
        low = 0.0 if least == 0 and axis.scale == "linear" else least - pad
        low = low if bounds[0] is None else bounds[0]
        high = most + pad if bounds[1] is None else bounds[1]
        if high <= low:
            room = abs(low) / 10 if axis.scale == "linear" and low else 1.0
            low, high = (high - room, high) if bounds[0] is None else (low, low + room)
        return cls(axis, 10**low, 10**high) if log else cls(axis, low, high)

    @property
    def log(self) -> bool:
        return self.axis.scale == "log"

    def share(self, values: ArrayLike) -> Floats:
        """Where values fall, from 0 at `low` to 1 at `high`. Zero is far below a log axis."""
        at, low, high = np.asarray(values, dtype=float), self.low, self.high
        if self.log:
            at, low, high = np.log10(np.maximum(at, 1e-300)), math.log10(low), math.log10(high)
        shares: Floats = np.clip((at - low) / (high - low), -_FARTHEST, _FARTHEST)
        return shares

    def value(self, share: float) -> float:
        if self.log:
            return float(self.low * (self.high / self.low) ** share)
        return self.low + share * (self.high - self.low)

    def step(self, most: int) -> float:
        step = round_step(self.high - self.low, most)
        return step if self.axis.scale == "linear" else max(step, 1.0)

    def rounded(self, most: int) -> "Scale":
        """Widened to whole ticks, since Excel counts its ticks from the start of the axis."""
        if self.axis.scale == "category":
            return self
        if self.log:
            low = 10.0 ** math.floor(math.log10(self.low) + 1e-9)
            high = 10.0 ** math.ceil(math.log10(self.high) - 1e-9)
        else:
            step = self.step(most)
            low = math.floor(self.low / step + 1e-9) * step
            high = math.ceil(self.high / step - 1e-9) * step
        return replace(self, low=low, high=high if self.axis.maximum is None else self.high)

    def ticks(self, most: int) -> list[Tick]:
        """Round values with their labels: about ``most`` at most, or every category."""
        if self.axis.scale == "category":
            return [(float(n), str(name)) for n, name in enumerate(self.axis.categories)]
        if self.axis.scale == "date":
            return self._dates(most)
        if self.log and self.high / self.low > 5:
            return self._decades(most)
        step = round_step(self.high - self.low, most) if self.log else self.step(most)
        values = _multiples(step, self.low, self.high)
        if self.axis.scale == "year":
            return [(value, str(round(value))) for value in values]
        extreme = step < 1e-5 or step >= 1e9
        return [(value, _short(value) if extreme else _fixed(value, step)) for value in values]

    def _decades(self, most: int) -> list[Tick]:
        low, high = math.log10(self.low), math.log10(self.high)
        if 3 * (high - low) <= most or high - low < 2:
            powers = range(math.floor(low), math.ceil(high) + 1)
            values = [m * 10.0**power for power in powers for m in (1, 2, 5)]
        else:
            values = [10.0**p for p in _multiples(math.ceil((high - low) / most), low, high)]
        return [
            (value, _fixed(value, value) if 1e-4 <= value < 1e9 else _short(value))
            for value in values
            if self.low * (1 - 1e-9) <= value <= self.high * (1 + 1e-9)
        ]

    def calendar_step(self, most: int) -> tuple[int, str]:
        """A count of ``days``, ``months`` or ``years`` between the ticks of a date axis."""
        least = (self.high - self.low) / most
        for days in (1, 2, 7, 14):
            if least <= days:
                return days, "days"
        for months in (1, 2, 3, 6):
            if least <= months * _MONTH_DAYS:
                return months, "months"
        return max(round(round_step(least / 365.25, 1)), 1), "years"

    def _dates(self, most: int) -> list[Tick]:
        count, unit = self.calendar_step(most)
        if unit == "days":
            return [(v, format_date(day(v))) for v in _multiples(count, self.low, self.high)]
        first, last = (12 * d.year + d.month - 1 for d in (day(self.low), day(self.high)))
        months = _multiples(count * (12 if unit == "years" else 1), first, last)
        dates = [dt.date(int(month) // 12, int(month) % 12 + 1, 1) for month in months]
        return [
            (float((date - _EPOCH).days), format_date(date, "y" if unit == "years" else "MMM y"))
            for date in dates
            if (date - _EPOCH).days >= self.low
        ]


def decimals(step: float) -> int:
    """How many decimals tell the multiples of a round ``step`` apart."""
    return max(0, -math.floor(math.log10(step) + 1e-9))


def _multiples(step: float, low: float, high: float) -> list[float]:
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [n * float(step) for n in range(first, last + 1)]


def _fixed(value: float, step: float) -> str:
    return format_number(value, decimals(step))


def _short(value: float) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.9e}".split("e")
    return f"{format_exact(float(mantissa))}e{int(exponent)}"
