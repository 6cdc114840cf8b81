"""The dates of each season, and how many glass eels arrive on each of its days."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.text import TN, T
from eeldesk.models.estuary.model import curves
from eeldesk.models.estuary.model.dates import Calendar

_LONGEST_DAYS = 366


@dataclass(frozen=True)
class SeasonRow:
    """What the user says of one season. None leaves it to the parameters or the daily table."""

    calendar: Calendar
    row: int | None = None
    recruitment_kg: float | None = None
    late_percent: float | None = None
    theta_percent: float | None = None

    @property
    def year(self) -> int:
        return self.calendar.last.year


def usual_calendar(inputs: Inputs, year: int) -> Calendar:
    return Calendar.ending_in(
        year, inputs.values.text("season_start"), inputs.values.text("season_end")
    )


def read_seasons(inputs: Inputs, notices: list[Notice]) -> list[SeasonRow]:
    if table := inputs.tables.get("seasons"):
        seasons = [_stated(inputs, number, dict(row)) for number, row in enumerate(table.rows())]
        seasons.sort(key=lambda season: season.year)
    else:
        dates = inputs.tables["environment"].dates("date")
        seasons = [SeasonRow(Calendar(dates.min().item(), dates.max().item()))]
    for season in seasons:
        if len(season.calendar) > _LONGEST_DAYS:
            text = T(
                "More than a year was run as a single season, from {a:date} to {b:date}. Give "
                "each season its row in the seasons table.",
                a=str(season.calendar.first),
                b=str(season.calendar.last),
            )
            notices.append(warning(text, table="seasons", effect=0.5))
    for before, after in pairwise(seasons):
        if after.calendar.first <= before.calendar.last:
            text = T("The seasons {a} and {b} overlap.", a=before.year, b=after.year)
            raise InputError(Problem(text=text, table="seasons", row=after.row, column="start"))
    return seasons


def _stated(inputs: Inputs, number: int, row: dict[str, Any]) -> SeasonRow:
    year = int(row["season"])
    usual = usual_calendar(inputs, year)
    first = dt.date.fromisoformat(row["start"]) if row.get("start") else usual.first
    last = dt.date.fromisoformat(row["end"]) if row.get("end") else usual.last
    if last.year != year:
        text = T(
            "The season {year} ends on {day:date}. Name a season after the year in which it ends.",
            year=year,
            day=str(last),
        )
        raise InputError(Problem(text=text, table="seasons", row=number, column="season"))
    if last < first:
        text = T("The season {year} ends before it starts.", year=year)
        raise InputError(Problem(text=text, table="seasons", row=number, column="start"))
    return SeasonRow(
        Calendar(first, last),
        number,
        row.get("recruitment_kg"),
        row.get("late_percent"),
        row.get("theta_percent"),
    )


def daily_recruits_kg(
    inputs: Inputs, seasons: Sequence[SeasonRow], notices: list[Notice]
) -> list[Floats | None]:
    """By season; None where the daily table has no glass eels."""
    if "recruitment" not in inputs.tables:
        return [None] * len(seasons)
    dates, kg = (
        inputs.tables["recruitment"].dates("date"),
        inputs.tables["recruitment"].numbers("value"),
    )
    found: list[Floats | None] = []
    outside = kg > 0
    for season in seasons:
        inside = season.calendar.holds(dates)
        daily = np.zeros(len(season.calendar))
        daily[season.calendar.positions(dates[inside])] = kg[inside]
        found.append(daily if daily.any() else None)
        outside &= ~inside
    if all(daily is None for daily in found):
        text = T(
            "The daily recruitment has no glass eels between {a:date} and {b:date}.",
            a=str(seasons[0].calendar.first),
            b=str(seasons[-1].calendar.last),
        )
        raise InputError(Problem(text=text, table="recruitment"))
    if outside.any():
        text = TN(
            "{n} day of recruitment ({kg} kg) is outside the seasons and was left out.",
            "{n} days of recruitment ({kg} kg) are outside the seasons and were left out.",
            outside.sum(),
            kg=kg[outside].sum(),
        )
        notices.append(warning(text, table="recruitment", effect=0.2))
    if lacking := [s.year for s, daily in zip(seasons, found, strict=True) if daily is None]:
        text = T(
            "These seasons have no daily recruitment, so they follow the setting “Timing of "
            "arrivals”: {years}.",
            years=lacking,
        )
        notices.append(warning(text, table="recruitment", effect=0.2))
    return found


def arrivals(
    inputs: Inputs, season: SeasonRow, daily_kg: Floats | None, notices: list[Notice]
) -> Floats:
    """Each day's share of the season's recruits."""
    shares = daily_kg
    if shares is None:
        shares = curves.arrival_curve(inputs.values, season.calendar)
        if shares.sum() < 1e-6:
            text = T(
                "With this “Timing of arrivals”, no glass eels arrive in the season {year}.",
                year=season.year,
            )
            raise InputError(Problem(text=text, parameter="curve"))
        if shares.sum() < 0.97:
            text = T(
                "Only {percent:.0f}% of the glass eels usually arrive within the dates of the "
                "season {year}. The calculation has all of them arrive within those dates.",
                year=season.year,
                percent=100 * shares.sum(),
            )
            notices.append(warning(text, parameter="curve", effect=0.2))
    shares = shares / shares.sum()
    late = _first(season.late_percent, inputs.values.optional("late_percent"))
    if late is None:
        return shares
    first_late = curves.first_late_day(inputs.values, season.calendar)
    if curves.has_late_part(shares, first_late):
        return curves.with_late_share(shares, first_late, late / 100)
    text = T(
        "The share of late arrivals was not used for {year}, because the date on which they "
        "begin is not inside that season.",
        year=season.year,
    )
    notices.append(warning(text, parameter="late_percent", effect=0.2))
    return shares


def totals(
    inputs: Inputs,
    seasons: Sequence[SeasonRow],
    daily_kg: Sequence[Floats | None],
    notices: list[Notice],
) -> list[tuple[float | None, float]]:
    """Each season's recruits in kg, None for all if unknown, and its θ or NaN."""
    own = [
        _first(
            season.recruitment_kg,
            None if daily is None else float(daily.sum()),
            inputs.values.optional("recruitment_kg"),
        )
        for season, daily in zip(seasons, daily_kg, strict=True)
    ]
    percents = [_first(s.theta_percent, inputs.values.optional("theta_percent")) for s in seasons]
    thetas = [math.nan if percent is None else percent / 100 for percent in percents]
    if inputs.recruits is not None:
        kgs = [_linked_kg(inputs, s.year, kg, notices) for s, kg in zip(seasons, own, strict=True)]
        if reference_kg := inputs.recruits.reference_kg:
            thetas = [kg / reference_kg for kg in kgs]
        return list(zip(kgs, thetas, strict=True))
    if inputs.link is None and None in own and any(own):
        lacking = seasons[own.index(None)]
        text = T(
            "The season {year} has no recruitment, while others have. Give it one.",
            year=lacking.year,
        )
        raise InputError(
            Problem(text=text, table="seasons", row=lacking.row, column="recruitment_kg")
        )
    return list(zip(own, thetas, strict=True))


def _linked_kg(inputs: Inputs, year: int, own_kg: float | None, notices: list[Notice]) -> float:
    assert inputs.recruits is not None
    nearest = int(np.argmin(np.abs(inputs.recruits.years - year)))
    linked_year, kg = int(inputs.recruits.years[nearest]), inputs.recruits.delivered_kg[nearest]
    if linked_year == year:
        return float(kg)
    if own_kg is None:
        text = T(
            "The recruitment model does not cover {year}, so its figure for {other} was used.",
            year=year,
            other=linked_year,
        )
    else:
        text = T(
            "The recruitment model does not cover {year}, so the figure entered for the estuary "
            "was used.",
            year=year,
        )
    notices.append(warning(text, parameter="link", effect=0.1))
    return float(kg if own_kg is None else own_kg)


def _first(*choices: float | None) -> float | None:
    return next((choice for choice in choices if choice is not None), None)
