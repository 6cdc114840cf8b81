"""The curves drawn beside the form as it is edited."""

import math

import numpy as np

from eeldesk.core.figures import Axis, Chart, Guide, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.text import T
from eeldesk.models.estuary.model import curves
from eeldesk.models.estuary.model.constants import STAGE_SHAPES
from eeldesk.models.estuary.model.dates import Calendar


def _calendar(values: Values) -> Calendar:
    return Calendar.ending_in(
        values.integer("season_year"), values.text("season_start"), values.text("season_end")
    )


def arrivals(inputs: Inputs) -> Chart:
    values, calendar = inputs.values, _calendar(inputs.values)
    shares = curves.arrival_curve(values, calendar)
    shares /= shares.sum() or 1
    late, first_late = values.optional("late_percent"), curves.first_late_day(values, calendar)
    if late is not None and curves.has_late_part(shares, first_late):
        shares = curves.with_late_share(shares, first_late, late / 100)
    return Chart(
        title=T("Timing of arrivals"),
        caption=T("Not used for the seasons that are in the table “Daily recruitment”.")
        if "recruitment" in inputs.tables
        else "",
        x=Axis(scale="date"),
        y=Axis(label=T("Daily share of the arrivals"), unit="%", minimum=0),
        series=(Series(x=calendar.dates, y=100 * shares, style="area"),),
    )


def temperature(inputs: Inputs) -> Chart:
    calendar = _calendar(inputs.values)
    return Chart(
        title=T("Water temperature"),
        x=Axis(scale="date"),
        y=Axis(label=T("Temperature"), unit="°C"),
        series=(Series(x=calendar.dates, y=curves.daily_temperature_c(inputs.values, calendar)),),
    )


def settlement(inputs: Inputs) -> Chart:
    mean = inputs.values.number("settlement_mean")
    variance = inputs.values.number("settlement_variance")
    shape, scale = mean**2 / variance, variance / mean
    edges = np.linspace(0, max(mean + 5 * math.sqrt(variance), 4), 401)
    time = (edges[1:] + edges[:-1]) / 2
    log_density = (shape - 1) * np.log(time) - time / scale
    settled = np.cumsum(np.exp(log_density - log_density.max()))
    return Chart(
        title=T("Glass eels settle as they darken"),
        x=Axis(label=T("Pigmentation score"), minimum=0),
        y=Axis(label=T("Settled"), unit="%", minimum=0, maximum=100),
        series=(Series(x=edges[1:], y=100 * settled / settled[-1]),),
        guides=tuple(
            Guide(axis="x", value=inputs.values.number(f"stage_{stage.lower()}"), label=stage)
            for stage in STAGE_SHAPES
        ),
    )
