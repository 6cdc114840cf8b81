"""What the two estuary examples share: made-up water, calendars and simulated observations."""

from collections.abc import Mapping

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Scenario
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs import observations
from eeldesk.models.estuary.inputs.measures import PAPER_SCENARIOS
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.simulator import Simulator
from eeldesk.models.estuary.kind import KIND
from eeldesk.models.estuary.model import curves
from eeldesk.models.estuary.model.dates import Calendar
from eeldesk.models.estuary.outputs import fit_charts

PAPER = Origin(standing="published", note=T("Beaulaton and Briand 2007, Table 1"))
CALENDAR = Origin(
    standing="illustrative",
    note=T("The boats on each day are made up, since their numbers are not published."),
)
WATER = Origin(standing="illustrative", note=T("Typical monthly temperatures, not measurements."))
_SIMULATED = Origin(
    standing="illustrative", note=T("Simulated from this example, with 15% random error.")
)
_ERROR = 0.15


def season(year: int) -> Calendar:
    return Calendar.ending_in(year, "11-01", "05-31")


def temperature_c(calendar: Calendar) -> Floats:
    return curves.daily_temperature_c(KIND.inputs().values, calendar).round(1)


def scenarios() -> tuple[Scenario, ...]:
    return tuple(Scenario(name=s.name, measures=s.measures) for s in PAPER_SCENARIOS.scenarios)


def simulated(
    tables: Mapping[str, Table], plans: Mapping[str, Table], seed: int
) -> dict[str, Table]:
    """``plans`` with their values filled from the model. Stage rows are in the model's order."""
    value = {name: KIND.table(name).columns[-1].name for name in plans}
    ones = {
        name: Table.of(**plan.columns, **{value[name]: [1] * len(plan)})
        for name, plan in plans.items()
    }
    inputs = KIND.inputs({"cpue_is_index": False}, {**tables, **ones})
    estuary, random = prepare(inputs), np.random.default_rng(seed)
    made = {}
    for each in fit_charts.compare(Simulator.of(estuary), observations.read(inputs, estuary, [])):
        name = each.observed.spec.name
        noisy = each.fitted * random.lognormal(-(_ERROR**2) / 2, _ERROR, len(each.fitted))
        made[name] = Table.of(
            _SIMULATED, **plans[name].columns, **{value[name]: [float(f"{v:.3g}") for v in noisy]}
        )
    return made
