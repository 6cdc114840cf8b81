"""The glass eels of each year, from the recruitment table or a linked model."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.core.builders import note, warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.core.verdict import RECENT_YEARS

_KG_PER_UNIT = {"g": 1e-3, "kg": 1.0, "t": 1e3}
#: How many years at either end of the series give its level beyond that end.
LEVEL_YEARS = 5


@dataclass(frozen=True)
class Arrivals:
    """Consecutive years, with kilograms of glass eels for the whole water body."""

    years: Years
    #: What would arrive without fishing and intakes on the way.
    natural_kg: Floats
    #: The share of it that gets through.
    survival: Floats
    #: False in the gaps that were filled.
    measured: Flags
    #: How many first years the long-term means leave out.
    left_out: int
    notices: tuple[Notice, ...]
    #: As in `Recruits`. The earlier years then have a range, and a short series is no obstacle.
    from_seasons: bool = False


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
        text = T(
            "Fill in the table “Glass eel recruitment”, or take the glass eels from an estuary or "
            "a recruitment model."
        )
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

    left_out = values.integer("warm_up_years")
    if values.flag("warm_up_before") or len(years) <= left_out:
        left_out = 0
    return Arrivals(
        years,
        natural,
        np.interp(years, given, survival),
        np.isin(years, given),
        min(left_out, max(len(years) - RECENT_YEARS, 0)),
        tuple(notices),
        linked is not None and linked.from_seasons,
    )


def projected(kg: Floats, count: int, values: Values) -> Floats:
    """Series cut or continued to ``count`` years, under the stated future recruitment."""
    years = kg.shape[-1]
    if count <= years:
        return kg[..., :count]
    rule = values.text("future_recruitment")
    if rule == "typed":
        level = np.full_like(kg[..., :1], values.number("future_recruitment_kg"))
    else:
        level = _median(kg[..., -{"last": 1, "recent": LEVEL_YEARS, "median": years}[rule] :])
    trend = (1 + values.number("future_trend") / 100) ** np.arange(count - years)
    return np.concatenate([kg, level * trend], axis=-1)


def preceded(kg: Floats, count: int) -> Floats:
    """Series with ``count`` earlier years, at the level of their first ones."""
    return np.concatenate([np.repeat(_median(kg[..., :LEVEL_YEARS]), count, -1), kg], axis=-1)


def _median(kg: Floats) -> Floats:
    """The median over the last axis, which is kept. `np.median` is too slow for a plan search."""
    ordered, count = np.sort(kg), kg.shape[-1]
    return (ordered[..., (count - 1) // 2, None] + ordered[..., count // 2, None]) / 2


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
        text = T(
            "Recruitment is missing for {years}, and is replaced by that of a typical year (the "
            "median of the series).",
            years=missing,
        )
    else:
        text = T(
            "Recruitment is missing for {years}, and is estimated from the years before and after.",
            years=missing,
        )
    return filled, [warning(text, parameter="missing_years", effect=float(gaps.mean()))]
