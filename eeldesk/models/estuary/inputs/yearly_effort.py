"""The estuary's fishing effort, for a basin's report."""

from eeldesk.core.habitat.effort import Effort
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.prepare import prepare


def yearly_effort(inputs: Inputs) -> Effort:
    """The effort of each season. The simple set-up gives none, since its effort never varies."""
    estuary, effort = prepare(inputs), inputs.tables.get("effort", Table())
    dated = inputs.values["setup"] != "simple"
    by_year = {
        season.year if dated else None: float(season.units[..., estuary.gears.is_fishery].sum())
        for season in estuary.seasons
        # A season outside the dates of the table has unknown effort, not zero effort, so it is left
        # out.
        if not dated or season.units.any() or season.calendar.holds(effort.dates("date")).any()
    }
    return Effort(T("boat-days a season"), by_year)
