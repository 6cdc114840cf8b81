"""The glass eels of each year, from the recruitment table or a linked model."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import note, warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import T

_KG_PER_UNIT = {"g": 1e-3, "kg": 1.0, "t": 1e3}
_RECENT_YEARS = 5


@dataclass(frozen=True)
class Arrivals:
    """Consecutive years, with kilograms of glass eels for the whole water body."""

    years: Years
    #: What would arrive without fishing and intakes on the way.
    natural_kg: Floats
    #: The share of it that gets through.
    survival: Floats
    notices: tuple[Notice, ...]


def units(table: Table, values: Values) -> list[str]:
    """The unit of each row of the recruitment table."""
    return [unit or values.text("recruitment_unit") for unit in table.texts("unit")]


def read_arrivals(inputs: Inputs) -> Arrivals:
    """Raises `InputError` if there is no series, or one that the settings do not allow."""
    values, linked = inputs.values, inputs.recruits
    if linked is not None:
        given, kg, survival = linked.years, linked.kg, linked.survival
    elif "recruitment" in inputs.tables:
        given, kg = _from_table(inputs.tables["recruitment"], values)
        survival = np.ones(len(kg))
    else:
        text = T("Fill in the table “Glass eel recruitment”, or link a model that supplies it.")
        raise InputError(Problem(text=text, table="recruitment"))
    known = np.isfinite(kg * survival)
    if not known.any():
        raise InputError(Problem(text=T("No year has a recruitment value."), table="recruitment"))
    unknown, given, kg, survival = given[~known], given[known], kg[known], survival[known]
    years = np.arange(given[0], given[-1] + 1)
    natural, notices = _filled(years, given, kg, values)
    if outside := np.setdiff1d(unknown, years).tolist():
        text = T("Years without recruitment at either end are left out: {years}.", years=outside)
        notices.append(note(text, table="recruitment"))

    warm_up = values.integer("warm_up_years")
    too_short = len(years) <= warm_up
    if too_short and linked is None and not values.flag("warm_up_before"):
        text = T(
            "The recruitment series ({first} to {last}) is no longer than the warm-up, so no year "
            "is left to report. Add years, or tick “Warm up before the series starts”.",
            first=years[0],
            last=years[-1],
        )
        raise InputError(Problem(text=text, parameter="warm_up_before"))
    if warm_up and (too_short or values.flag("warm_up_before")):
        text = T(
            "Recruitment before {year} is not known. It is taken as the median of the first five "
            "years of the series, and the first years of the result rest on that.",
            year=years[0],
        )
        notices.append(warning(text, parameter="warm_up_before"))
        years = np.arange(years[0] - warm_up, years[-1] + 1)
        natural = np.concatenate([np.full(warm_up, np.median(natural[:_RECENT_YEARS])), natural])
    return Arrivals(years, natural, np.interp(years, given, survival), tuple(notices))


def projected(kg: Floats, count: int, values: Values) -> Floats:
    """A series cut or continued to ``count`` years, under the stated future recruitment."""
    if count <= len(kg):
        return kg[:count]
    rule = values.text("future_recruitment")
    if rule == "typed":
        level = values.number("future_recruitment_kg")
    else:
        span = {"last": 1, "recent": _RECENT_YEARS, "median": len(kg)}[rule]
        level = float(np.median(kg[-span:]))
    trend = (1 + values.number("future_trend") / 100) ** np.arange(count - len(kg))
    return np.concatenate([kg, level * trend])


def _from_table(table: Table, values: Values) -> tuple[Years, Floats]:
    eel_kg = values.number("glass_eel_mass_g") / 1000
    factors = _KG_PER_UNIT | {
        "number": eel_kg,
        "index": eel_kg * values.number("recruits_per_index"),
    }
    kg = table.numbers("value") * [factors[unit] for unit in units(table, values)]
    years = table.numbers("year").astype(np.int64)
    order = np.argsort(years)
    return years[order], kg[order]


def _filled(years: Years, given: Years, kg: Floats, values: Values) -> tuple[Floats, list[Notice]]:
    gaps = ~np.isin(years, given)
    filled = np.interp(years, given, kg)
    if not gaps.any():
        return filled, []
    rule, missing = values.text("missing_years"), years[gaps].tolist()
    if rule == "refuse":
        text = T("Recruitment is missing for {years}.", years=missing)
        raise InputError(Problem(text=text, parameter="missing_years"))
    if rule == "median":
        filled[gaps] = np.median(kg)
        text = T("Recruitment is missing for {years}: the series’ median is used.", years=missing)
    else:
        text = T(
            "Recruitment is missing for {years}: it is read off a line between the years on "
            "each side.",
            years=missing,
        )
    return filled, [warning(text, parameter="missing_years")]
