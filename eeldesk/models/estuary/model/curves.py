"""Daily values drawn from a few parameters: the arrival of recruits, and the temperature."""

import datetime as dt

import numpy as np

from eeldesk.core import days
from eeldesk.core.arrays import Floats
from eeldesk.core.parameters import Values
from eeldesk.models.estuary.model.constants import MONTHLY_PERCENT, MONTHLY_TEMPERATURE_C
from eeldesk.models.estuary.model.dates import Calendar, date_in

_YEAR_DAYS = 365.25
_LATE_DAYS = 30


def arrival_curve(values: Values, calendar: Calendar) -> Floats:
    """Each day's share of a whole year's recruits."""
    if values["curve"] == "peak":
        peak = date_in(calendar.last.year, days.parse_day(values.text("peak_day")))
        since = (calendar.dates - np.datetime64(peak)).astype(float)
        distance = (since + _YEAR_DAYS / 2) % _YEAR_DAYS - _YEAR_DAYS / 2
        spread = values.number("spread_days")
        whole_year = np.exp(-0.5 * (np.arange(-182, 183) / spread) ** 2).sum()
        return np.exp(-0.5 * (distance / spread) ** 2) / whole_year
    shares = np.array(MONTHLY_PERCENT)
    if values["curve"] == "monthly":
        shares = np.array([values.number(f"arrivals_{m}_percent") for m in range(1, 13)])
    return shares[calendar.months - 1] / calendar.month_lengths / (shares.sum() or 1)


def first_late_day(values: Values, calendar: Calendar) -> int:
    """The position in the season of the first day of late recruitment."""
    late = date_in(calendar.last.year, days.parse_day(values.text("late_from")))
    return min(max((late - calendar.first).days, 0), len(calendar))


def has_late_part(arrivals: Floats, first_late: int) -> bool:
    """Whether recruits can be moved between the early and the late days."""
    return first_late < len(arrivals) and bool(arrivals[:first_late].sum() > 1e-9)


def with_late_share(arrivals: Floats, first_late: int, share: float) -> Floats:
    """``arrivals`` rescaled so that ``share`` of them are late.

    If none were late before, the late ones are spread evenly over 30 days.
    """
    early, late = arrivals[:first_late], arrivals[first_late:]
    if late.sum() < 1e-12:
        late = (np.arange(len(late)) < _LATE_DAYS).astype(float)
    return np.concatenate([early * ((1 - share) / early.sum()), late * (share / late.sum())])


def daily_temperature_c(values: Values, calendar: Calendar) -> Floats:
    """Straight lines between the middles of the months."""
    monthly = list(MONTHLY_TEMPERATURE_C)
    if values["temperatures"] == "own":
        monthly = [values.number(f"temperature_{month}_c") for month in range(1, 13)]
    years = range(calendar.first.year - 1, calendar.last.year + 2)
    middles = [(dt.date(y, m, 15) - calendar.first).days for y in years for m in range(1, 13)]
    return np.interp(np.arange(len(calendar)), middles, monthly * len(years))
