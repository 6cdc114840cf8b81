"""The Vilaine: one dammed area, heavily fished, over the paper's six seasons."""

import numpy as np

from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.defaults import STAGES
from eeldesk.project.document import Node
from installer.examples import _estuary

_YEARS = range(1999, 2005)
_BOATS = (87, 114, 105, 100, 95, 90)
_RECRUITMENT_KG = (17_200, 15_000, 9_000, 15_000, 10_000, 7_400)
_LATE_PERCENT = (5.0, 3.0, 1.0, 0.1, 2.0, 4.0)
#: The paper's %S/R0 of 2.8% over its highest %S/R of 10%, taken to be those of 1998/1999.
_FIRST_THETA_PERCENT = 28


def tables() -> dict[str, Table]:
    seasons = [_estuary.season(year) for year in _YEARS]
    fished = [
        each.dates[each.between("11-15", "03-31") & ~each.on_weekdays(["sunday"])]
        for each in seasons
    ]
    made_up = Origin(
        standing="illustrative",
        note=T(
            "The first and last recruitments are from Beaulaton and Briand 2007. The other figures "
            "are made up."
        ),
    )
    return {
        "areas": Table.of(_estuary.PAPER, area=["Arzal"], volume_m3=[3.5e7]),
        "gears": Table.of(
            _estuary.PAPER,
            gear=["Small pushnet"],
            kind=["fishery"],
            filtration_m3_day=[1.4e5],
            factor=[1.0],
        ),
        "effort": Table.of(
            _estuary.CALENDAR,
            date=np.concatenate(fished),
            units=np.repeat(_BOATS, [len(dates) for dates in fished]),
        ),
        "environment": Table.of(
            _estuary.WATER,
            date=np.concatenate([each.dates for each in seasons]),
            temperature_c=np.concatenate([_estuary.temperature_c(each) for each in seasons]),
        ),
        "seasons": Table.of(
            made_up,
            season=_YEARS,
            recruitment_kg=_RECRUITMENT_KG,
            late_percent=_LATE_PERCENT,
            theta_percent=np.round(
                _FIRST_THETA_PERCENT * np.array(_RECRUITMENT_KG) / _RECRUITMENT_KG[0], 1
            ),
        ),
    }


def model() -> Node:
    given = tables()
    fished = given["effort"].dates("date")
    sampled = [f"{year}-{day}" for year in _YEARS for day in ("02-15", "03-15", "04-15")]
    plans = {
        "daily_catches": Table.of(date=fished[fished < np.datetime64("2000-06-01")]),
        "season_catches": Table.of(season=_YEARS),
        "stocks": Table.of(date=[f"{year}-{day}" for year in _YEARS for day in ("04-10", "04-25")]),
        "stages": Table.of(date=np.repeat(sampled, len(STAGES)), stage=STAGES * len(sampled)),
    }
    quota = Scenario(
        name=T("Quota of 6 tonnes"), measures=(Measure(kind="quota", values={"quota_kg": 6000.0}),)
    )
    return Node(
        kind="estuary",
        name=T("Vilaine estuary"),
        tables=given | _estuary.simulated(given, plans, seed=1999),
        scenarios=(*_estuary.scenarios(), quota),
    )


def build() -> Node:
    return Node(
        kind="project",
        name=T("Vilaine glass eel fishery"),
        note=T(
            "A heavily fished estuary below a dam. Its volume and gear are published figures, but "
            "its boats on each day are made up."
        ),
        children=(Node(kind="basin", name="Vilaine", children=(model(),)),),
    )
