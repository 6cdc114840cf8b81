"""The lagoon's fishing effort, for a basin's report."""

import calendar
from collections import defaultdict

from eeldesk.core.habitat.effort import Effort
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Cell
from eeldesk.core.text import T


def yearly_effort(inputs: Inputs) -> Effort | None:
    """The effort of each year.

    A year that lacks a month or a gear which other years have is left out, since missing data would
    look like a reduction in effort.
    """
    if "effort" not in inputs.tables:
        return None
    given: dict[int | None, dict[tuple[Cell, int], float]] = defaultdict(dict)
    for row in inputs.tables["effort"].rows():
        year, month, nets = (row.get(name) for name in ("year", "month", "nets"))
        if month is not None and nets is not None:
            net_days = float(nets) * calendar.monthrange(2001, int(month))[1]
            given[None if year is None else int(year)][row.get("gear"), int(month)] = net_days
    every, usual = {key for year in given.values() for key in year}, given.get(None, {})
    years = {year: usual | own for year, own in given.items()}
    whole = {year: sum(own.values()) for year, own in years.items() if own.keys() == every}
    return Effort(T("net-days a year"), whole)
