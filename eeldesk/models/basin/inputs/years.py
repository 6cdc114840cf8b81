"""The years of a basin's assessment, from its settings and the years of its data."""

import datetime as dt
from collections.abc import Collection, Sequence

from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.basin.inputs.checks import horizon_too_soon
from eeldesk.models.basin.inputs.parameters import USUAL_PROJECTION_YEARS


def years_of_data(habitats: Sequence[Habitat]) -> frozenset[int]:
    """The habitats' own years or, if they have none, those of their estuaries and turbines."""
    own = frozenset(year for habitat in habitats for year in habitat.covered)
    turbines = frozenset(year for habitat in habitats for year in dated(habitat.turbine_percent))
    if not own:
        return turbines.union(*(habitat.estuary.covered for habitat in habitats))
    # A habitat assessed once must not hide the turbines' losses of the two years before.
    return own | {year for year in turbines if 0 < max(own) - year < RECENT_YEARS}


def timeline_of(values: Values, data_years: Collection[int]) -> Timeline:
    stated = values.optional("year")
    year = int(stated or max(data_years, default=dt.date.today().year))
    earliest = min([year, *data_years])
    mean_years = min(int(values.optional("mean_years") or RECENT_YEARS), year - earliest + 1)
    horizon = int(values.optional("horizon") or year + USUAL_PROJECTION_YEARS)
    if horizon <= year:
        raise InputError(horizon_too_soon(year))
    return Timeline(
        first=min(int(values.optional("first_year") or earliest), year - mean_years + 1),
        year=year,
        horizon=horizon,
        mean_years=mean_years,
        other_years=values.text("other_years"),
        future_recruitment=values.number("future_recruitment_percent") / 100,
        dated=bool(data_years or stated),
    )
