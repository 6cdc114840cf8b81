"""From a task's inputs to an `Estuary`. Quick and free of SciPy, so that it serves as the check."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core import days
from eeldesk.core.arrays import Floats
from eeldesk.core.builders import warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs import daily, network, seasons
from eeldesk.models.estuary.inputs.defaults import FILTRATION_M3_DAY
from eeldesk.models.estuary.inputs.estuary import NOMINAL_KG, Areas, Estuary, Gears, Season
from eeldesk.models.estuary.inputs.tables import AREAS, EFFORT, ENVIRONMENT, GEARS
from eeldesk.models.estuary.model import curves

_CURVE = ("curve", "peak_day", "spread_days", *(f"arrivals_{m}_percent" for m in range(1, 13)))


@dataclass(frozen=True)
class _Site:
    """What the two set-ups describe differently. The sequences run over the seasons."""

    areas: Areas
    gears: Gears
    seasons: Sequence[seasons.SeasonRow]
    temperature_c: Sequence[Floats]
    #: NaN where it is not known.
    salinity: Sequence[Floats]
    units: Sequence[Floats]


def prepare(inputs: Inputs) -> Estuary:
    """Raises `InputError`. The inputs have passed their declared rules."""
    values = inputs.values
    notices: list[Notice] = []
    site = (_simple if values["setup"] == "simple" else _detailed)(inputs, notices)
    daily_kg = seasons.daily_recruits_kg(inputs, site.seasons, notices)
    totals = seasons.totals(inputs, site.seasons, daily_kg, notices)
    built = tuple(
        Season(
            year=stated.year,
            calendar=stated.calendar,
            temperature_c=site.temperature_c[n],
            salinity=np.nan_to_num(site.salinity[n], nan=values.number("salinity")),
            units=site.units[n],
            arrivals=seasons.arrivals(inputs, stated, daily_kg[n], notices),
            first_late=curves.first_late_day(values, stated.calendar),
            recruits_kg=NOMINAL_KG if kg is None else float(kg),
            theta=theta,
        )
        for n, (stated, (kg, theta)) in enumerate(zip(site.seasons, totals, strict=True))
    )
    unused = _CURVE if all(kg is not None for kg in daily_kg) else ()
    return Estuary(
        areas=site.areas,
        gears=site.gears,
        seasons=built,
        values=values,
        in_kg=inputs.link is not None or totals[0][0] is not None,
        notices=tuple(notices),
        unused=unused if np.isnan(site.salinity[0]).any() else (*unused, "salinity"),
    )


def _detailed(inputs: Inputs, notices: list[Notice]) -> _Site:
    tables = inputs.tables
    _require_tables(inputs)
    areas = network.read_areas(tables["areas"], tables.get("links"), notices)
    gears = network.read_gears(tables["gears"], notices)
    stated = seasons.read_seasons(inputs, notices)
    calendars = [season.calendar for season in stated]
    gap_days = inputs.values.integer("longest_gap_days")
    temperature_c = daily.read_temperature(
        tables["environment"], areas, calendars, gap_days, notices
    )
    usual = tables["areas"].numbers("salinity")
    salinity = [
        np.where(np.isnan(measured), usual, measured)
        for measured in daily.read_salinity(tables["environment"], areas, calendars, notices)
    ]
    if (short := np.flatnonzero(areas.length_km < inputs.values.number("speed_km_day"))).size:
        text = T(
            "Glass eels cross these areas in less than a day, which is too fast for the model to "
            "follow: {names}. Join each to a neighbouring area.",
            names=[areas.names[area] for area in short],
        )
        notices.append(warning(text, table="areas", effect=0.1))
    units = daily.read_effort(tables["effort"], areas, gears, calendars, notices)
    return _Site(areas, gears, stated, temperature_c, salinity, units)


def _require_tables(inputs: Inputs) -> None:
    needed = (AREAS, GEARS, EFFORT, ENVIRONMENT)
    problems = [
        Problem(text=T("The table “{name}” is empty.", name=spec.label), table=spec.name)
        for spec in needed
        if spec.name not in inputs.tables
    ]
    if len(problems) == len(needed):
        text = T(
            "No daily data? Choose the simple set-up: it needs only the volume, licences, gear "
            "and fishing dates. Otherwise fill in the tables below."
        )
        problems.insert(0, Problem(text=text, parameter="setup"))
    if problems:
        raise InputError(problems)


def _simple_areas(volume_m3: float) -> Areas:
    return Areas(
        names=("estuary",),
        labels=(T("Estuary"),),
        volume_m3=np.array([volume_m3]),
        length_km=np.array([np.inf]),
        recruit_share=np.ones(1),
        routes=np.zeros((1, 1)),
    )


def _simple_gears(values: Values) -> Gears:
    boat_m3_day = FILTRATION_M3_DAY.get(values.text("gear")) or values.number("filtration_m3_day")
    count = 2 if values.number("intake_m3_day") else 1
    return Gears(
        names=("fishery", "intake")[:count],
        labels=(T("Glass eel fishery"), T("Water intake"))[:count],
        is_fishery=np.array([True, False])[:count],
        filtration_m3_day=np.array([boat_m3_day, values.number("intake_m3_day")])[:count],
        factor=np.array([1.0, values.number("intake_killed_percent") / 100])[:count],
    )


def _simple(inputs: Inputs, notices: list[Notice]) -> _Site:
    values = inputs.values
    calendar = seasons.usual_calendar(inputs, values.integer("season_year"))
    gears = _simple_gears(values)
    opens, closes = values.text("fishing_opens"), values.text("fishing_closes")
    fishing = calendar.between(opens, closes)
    if fishing.sum() < len(days.span(days.parse_day(opens), days.parse_day(closes))) - 1:
        text = T(
            "Fishing outside the season ({a:date} to {b:date}) was left out. Check the fishing "
            "dates, or lengthen the season.",
            a=str(calendar.first),
            b=str(calendar.last),
        )
        notices.append(warning(text, parameter="season_start", effect=0.4))
    units = np.ones((len(calendar), 1, len(gears.names)))
    fishing &= ~calendar.on_weekdays(values.several("closed_weekdays"))
    units[:, 0, 0] = values.number("licences") * fishing
    text = T(
        "The simple set-up assumes that every licence holder fishes on every open day, so it tends "
        "to put estuary survival too low. In the published study it gave 3.9% instead of 5.5% for "
        "the Vilaine, and 64% instead of 78% for the Gironde."
    )
    notices.append(warning(text, parameter="setup", effect=0.25))
    return _Site(
        _simple_areas(values.number("volume_m3")),
        gears,
        [seasons.SeasonRow(calendar)],
        [curves.daily_temperature_c(values, calendar)[:, None]],
        [np.full((len(calendar), 1), np.nan)],
        [units],
    )
