"""Survey catches and landings as the series that calibration compares with the model."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import note, warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, at_most
from eeldesk.models.demography.inputs.hauls import (
    UNKNOWN,
    UNSEXED_SILVER,
    UNSEXED_YELLOW,
    Haul,
    read_hauls,
)
from eeldesk.models.demography.inputs.labels import CLASSES
from eeldesk.models.demography.inputs.mean_years import recorded_window
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model.kernel import MASS, NUMBER, SF, SM, YF, YM, YU

_FEWEST_PERIODS = 3
#: The share of a period's eels that must be known for it to be split by class, or by stage.
_KNOWN_ENOUGH = 0.8
_ALL, _YELLOW, _SILVER = (YU, YF, YM, SF, SM), (YU, YF, YM), (SF, SM)
_GROUPS: dict[tuple[int, ...], Label] = {
    **{(place,): label for place, label in enumerate(CLASSES.values())},
    _YELLOW: T("Yellow eels"),
    _SILVER: T("Silver eels"),
    _ALL: T("All eels"),
}


class Period(NamedTuple):
    year: int
    #: Counted from 0.
    first_month: int
    months: int


class Quantity(NamedTuple):
    """What a series measures."""

    table: str
    classes: tuple[int, ...]
    measure: int
    #: The length of its periods.
    months: int
    #: For landings, a gear; None for them all.
    gear: str | None = None

    @property
    def label(self) -> Label:
        group = _GROUPS[self.classes]
        if self.table == "landings":
            what = [group, *([self.gear] if self.gear else [])]
            if self.months == 1:
                return T("Monthly landings: {what}", what=what)
            return T("Yearly landings: {what}", what=what)
        measured = [group, T("number") if self.measure == NUMBER else T("weight")]
        if self.months == 3:
            return T("Survey by quarter: {what}", what=measured)
        return T("Survey by year: {what}", what=measured)


@dataclass(frozen=True)
class Observed:
    quantity: Quantity
    periods: tuple[Period, ...]
    values: Floats
    #: By period and simulated month: net-days for a survey, hectares for landings.
    effort: Floats


@dataclass
class Observations:
    series: list[Observed] = field(default_factory=list)
    #: Net-days by month of the hauls in which eels were measured, and those lengths and numbers.
    measuring_effort: Floats = field(default_factory=lambda: np.zeros(0))
    lengths: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    notices: list[Notice] = field(default_factory=list)


_Point = tuple[Quantity, Period, float, Floats]


def read_observations(inputs: Inputs, water: WaterBody) -> Observations:
    """The observations of the years after the warm-up.

    Raises `InputError` if none can be fitted.
    """
    window, found = recorded_window(water), Observations()
    points: list[_Point] = []
    if survey := inputs.tables.get("survey"):
        every = read_hauls(survey, inputs.values.number("sexing_length_mm"))
        hauls = [haul for haul in every if window.first <= haul.year <= window.last]
        points += _survey_points(survey, hauls, water)
        measured = [haul for haul in hauls if haul.lengths]
        found.measuring_effort = _effort(measured, water)
        found.lengths = np.array([pair for haul in measured for pair in haul.lengths])
        found.notices += _about_hauls(hauls, len(every), window.first, window.last)
    if landings := inputs.tables.get("landings"):
        points += _landing_points(landings, water, range(window.first, window.last + 1))
        text = T(
            "The calibration uses only the landings of {first} to {last}.",
            first=window.first,
            last=window.last,
        )
        found.notices.append(note(text, table="landings"))

    grouped: dict[Quantity, list[_Point]] = defaultdict(list)
    for point in sorted(points, key=_in_order):
        grouped[point[0]].append(point)
    for quantity, own in grouped.items():
        _, periods, values, effort = zip(*own, strict=True)
        if len(periods) >= _FEWEST_PERIODS and np.ptp(values) > 0:
            found.series.append(Observed(quantity, periods, np.array(values), np.array(effort)))
        else:
            text = (
                T(
                    "“{name}” is left out, because it has fewer than {n} figures.",
                    name=quantity.label,
                    n=_FEWEST_PERIODS,
                )
                if len(periods) < _FEWEST_PERIODS
                else T(
                    "“{name}” is left out, because all its values are the same.",
                    name=quantity.label,
                )
            )
            found.notices.append(warning(text, table=quantity.table))
    if not found.series:
        text = T(
            "There are too few catches to calibrate on. At least three different catches are "
            "needed between {first} and {last}, the years for which the stock can be worked out.",
            first=window.first,
            last=window.last,
        )
        raise InputError(Problem(text=text, table="survey" if survey else "landings"))
    return found


def _in_order(point: _Point) -> tuple[Any, ...]:
    quantity, period = point[:2]
    return quantity.table != "survey", quantity.classes, quantity.measure, period


def _spread(water: WaterBody, year: int, months: range, each: float) -> Floats:
    effort = np.zeros((len(water.arrivals.years), 12))
    effort[year - water.arrivals.years[0], months.start : months.stop] = each
    return effort.ravel()


def _effort(hauls: Sequence[Haul], water: WaterBody) -> Floats:
    """Net-days by month. The effort of a trimester or a year is spread evenly over its months."""
    total = np.zeros(12 * len(water.arrivals.years))
    for haul in hauls:
        total += _spread(water, haul.year, haul.months, (haul.net_days or 0) / len(haul.months))
    return total


def _survey_points(table: Table, hauls: list[Haul], water: WaterBody) -> Iterator[_Point]:
    by_period: dict[Period, list[Haul]] = defaultdict(list)
    for haul in hauls:
        months = max(len(haul.months), 3)
        by_period[Period(haul.year, haul.months.start // months * months, months)].append(haul)
    for period, pooled in by_period.items():
        counted = [haul for haul in pooled if np.isfinite(haul.counts).all()]
        split = _split(table, np.sum([haul.counts for haul in counted], axis=0)) if counted else {}
        for classes, number in split.items():
            quantity = Quantity("survey", classes, NUMBER, period.months)
            yield quantity, period, number, _effort(counted, water)
        weighed = [haul for haul in pooled if np.isfinite(haul.mass_kg)]
        if weighed and len(split) <= 1 and table.has("biomass_kg"):
            mass_kg = sum(haul.mass_kg for haul in weighed)
            yield (
                Quantity("survey", _ALL, MASS, period.months),
                period,
                mass_kg,
                _effort(weighed, water),
            )


def _split(table: Table, counts: Floats) -> dict[tuple[int, ...], float]:
    """A period's eels by class, by stage or as one total: the finest that is known well enough.

    The few eels that are not known are shared out like those that are.
    """

    def shared(parts: Floats, extra: float) -> Floats:
        return parts + extra * (parts / parts.sum() if parts.any() else 1 / len(parts))

    needed = _KNOWN_ENOUGH * counts[YF:].sum()
    yellow = shared(counts[[YF, YM]], counts[UNSEXED_YELLOW])
    silver = shared(counts[[SF, SM]], counts[UNSEXED_SILVER])
    five = np.r_[counts[YU], shared(np.r_[yellow, silver], counts[UNKNOWN])]
    has_sex = table.has("class") or (table.has("sex") and table.has("stage"))
    if has_sex and counts[YF:UNSEXED_YELLOW].sum() >= needed:
        return {(place,): number for place, number in enumerate(five)}
    if table.has("stage") and counts[YF:UNKNOWN].sum() >= needed:
        return {_YELLOW: five[:SF].sum(), _SILVER: five[SF:].sum()}
    return {_ALL: counts.sum()}


def _landing_points(table: Table, water: WaterBody, years: range) -> Iterator[_Point]:
    row: Any
    for row in table.rows():
        if row["landings_kg"] is None or row["year"] not in years:
            continue
        year, month = int(row["year"]), row.get("month")
        months = range(12) if month is None else range(int(month) - 1, int(month))
        classes = {"yellow": _YELLOW, "silver": _SILVER}.get(row.get("stage"), _ALL)
        yield (
            Quantity("landings", classes, MASS, len(months), row.get("gear")),
            Period(year, months.start, len(months)),
            row["landings_kg"],
            _spread(water, year, months, water.values.number("area_ha")),
        )


def _about_hauls(hauls: list[Haul], in_all: int, first: int, last: int) -> Iterator[Notice]:
    text = T(
        "The calibration uses the survey from {first} to {last}: {used:,} of its {n:,} "
        "samplings, with {eels:,.0f} eels in {net_days:,.0f} net-days.",
        first=first,
        last=last,
        used=len(hauls),
        n=in_all,
        eels=float(np.nansum([haul.counts for haul in hauls])),
        net_days=sum(haul.net_days or 0 for haul in hauls),
    )
    yield note(text, table="survey")
    if any(len(haul.months) == 12 for haul in hauls):
        text = T("A year’s net-days are taken as spread evenly over its twelve months.")
        yield note(text, table="survey")
    if blank := [haul.row + 1 for haul in hauls if np.isnan(haul.counts).any()]:
        text = T(
            "Samplings with a blank number are left out of the counts. They start at rows: {rows}.",
            rows=at_most(blank, 10),
        )
        yield note(text, table="survey")
