"""The Gironde in 1998/1999: nine areas on two axes, two fisheries and a power station."""

import numpy as np

from eeldesk.core.fitting import FitChoice
from eeldesk.core.table import Cell, Origin, Table
from eeldesk.core.text import T
from eeldesk.project.document import Node
from installer.examples import _estuary

_LARGE, _SMALL, _PLANT = "Large pushnet", "Small pushnet", "Blayais"
#: Name, volume in m³, length in km, recruits in tonnes, salinity.
_AREAS = (
    ("Garonne 4-5", 1.50e9, 35, 84.0, 22),
    ("Garonne 6", 4.0e8, 35, 0, 8),
    ("Garonne 7-8", 1.5e8, 40, 0, 1),
    ("Garonne 9", 4.0e7, 35, 0, 0),
    ("Dordogne 2", 1.25e9, 35, 52.3, 22),
    ("Dordogne 3", 4.0e8, 35, 0, 8),
    ("Dordogne 10-11", 1.2e8, 40, 0, 1),
    ("Dordogne 12", 3.0e7, 35, 0, 0),
    ("Isle 13", 1.0e7, 30, 0, 0),
)
_LINKS = (
    ("Garonne 4-5", "Garonne 6", 1),
    ("Garonne 6", "Garonne 7-8", 1),
    ("Garonne 7-8", "Garonne 9", 1),
    ("Dordogne 2", "Dordogne 3", 1),
    ("Dordogne 3", "Dordogne 10-11", 1),
    ("Dordogne 10-11", "Dordogne 12", 0.8),
    ("Dordogne 10-11", "Isle 13", 0.2),
)
#: Boats at work on an open day: about half of the 74 and 75 licences.
_FLEETS = (
    ("Garonne 4-5", _LARGE, 12),
    ("Dordogne 2", _LARGE, 22),
    ("Dordogne 3", _LARGE, 3),
    ("Garonne 9", _SMALL, 10),
    ("Dordogne 12", _SMALL, 8),
    ("Isle 13", _SMALL, 20),
)


def tables() -> dict[str, Table]:
    season = _estuary.season(1999)
    fished = season.dates[season.between("11-15", "04-15") & ~season.on_weekdays(["sunday"])]
    effort: list[tuple[Cell, ...]] = [
        (str(day), *fleet, None) for day in fished for fleet in _FLEETS
    ]
    effort.insert(0, (str(season.first), "Dordogne 3", _PLANT, 1, str(season.last)))
    made_up = Origin(
        standing="illustrative",
        note=T(
            "The total volume and each bank’s glass eels are from Beaulaton and Briand 2007. The "
            "division into areas is made up."
        ),
    )
    areas = [
        (name, volume, km, round(tonnes / 136.3, 4), salinity)
        for name, volume, km, tonnes, salinity in _AREAS
    ]
    gears = [
        (_LARGE, "fishery", 2e6, 1),
        (_SMALL, "fishery", 1.4e4, 1),
        (_PLANT, "intake", 12.6e6, 0.15),
    ]
    return {
        "areas": Table.from_rows(
            ("area", "volume_m3", "length_km", "recruit_share", "salinity"), areas, made_up
        ),
        "links": Table.from_rows(("from", "to", "share"), _LINKS, made_up),
        "gears": Table.from_rows(
            ("gear", "kind", "filtration_m3_day", "factor"), gears, _estuary.PAPER
        ),
        "effort": Table.from_rows(
            ("date", "area", "gear", "units", "until"), effort, _estuary.CALENDAR
        ),
        "environment": Table.of(
            _estuary.WATER, date=season.dates, temperature_c=_estuary.temperature_c(season)
        ),
        "seasons": Table.of(
            _estuary.PAPER,
            season=[1999],
            recruitment_kg=[136_300],
            theta_percent=[round(100 * 19 / 78, 1)],
        ),
    }


def model() -> Node:
    given = tables()
    fished = np.unique(given["effort"].dates("date")[1:])
    surveyed = [
        (f"{month}-10", area)
        for month in ("1998-12", "1999-01", "1999-02", "1999-03", "1999-04")
        for area in ("Garonne 4-5", "Garonne 6", "Dordogne 2", "Dordogne 3")
    ]
    plans = {
        "daily_catches": Table.from_rows(
            ("date", "area", "gear"),
            [(day, area, gear) for day in fished for area, gear, _ in _FLEETS],
        ),
        "cpue": Table.from_rows(
            ("date", "area", "gear"),
            [(day, area, gear) for day in fished[::6] for area, gear, _ in _FLEETS],
        ),
        "densities": Table.from_rows(("date", "area"), surveyed),
    }
    ticked = ("entry:Dordogne 2", "settlement_mean", "speed_km_day")
    return Node(
        kind="estuary",
        name=T("Gironde estuary"),
        tables=given | _estuary.simulated(given, plans, seed=1999),
        scenarios=_estuary.scenarios(),
        fit={name: FitChoice(ticked=True) for name in ticked},
    )


def build() -> Node:
    return Node(
        kind="project",
        name=T("Gironde glass eel fishery"),
        note=T(
            "A large open estuary with a power station. Its gears and totals are published "
            "figures, but its areas and its boats on each day are made up."
        ),
        children=(Node(kind="basin", name="Garonne-Dordogne", children=(model(),)),),
    )
