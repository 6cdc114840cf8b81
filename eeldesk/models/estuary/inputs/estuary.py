"""An estuary and its seasons as arrays, whichever set-up described them."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.core.parameters import Values
from eeldesk.core.result import Notice
from eeldesk.core.text import Label
from eeldesk.models.estuary.model.dates import Calendar

#: What a season receives when its recruitment is unknown, so that masses read as percentages.
NOMINAL_KG = 100.0


@dataclass(frozen=True, kw_only=True)
class Areas:
    names: tuple[str, ...]
    labels: tuple[Label, ...]
    volume_m3: Floats
    #: Infinite for an area that leads nowhere.
    length_km: Floats
    recruit_share: Floats
    #: [from, to]: where the eels that leave an area go. A row adds up to 1 or 0.
    routes: Floats


@dataclass(frozen=True, kw_only=True)
class Gears:
    names: tuple[str, ...]
    labels: tuple[Label, ...]
    is_fishery: Flags
    filtration_m3_day: Floats
    factor: Floats


@dataclass(frozen=True, kw_only=True)
class Season:
    #: The year in which it ends.
    year: int
    calendar: Calendar
    #: [day, area]
    temperature_c: Floats
    salinity: Floats
    #: [day, area, gear]
    units: Floats
    #: Each day's share of the season's recruits.
    arrivals: Floats
    first_late: int
    recruits_kg: float
    #: Recruitment over its pristine level, or NaN.
    theta: float

    @property
    def label(self) -> str:
        first = self.calendar.first.year
        return str(self.year) if first == self.year else f"{first}/{self.year}"

    @property
    def late_share(self) -> float:
        return float(self.arrivals[self.first_late :].sum())


@dataclass(frozen=True, kw_only=True)
class Estuary:
    areas: Areas
    gears: Gears
    #: In order of time.
    seasons: tuple[Season, ...]
    values: Values
    #: False when no recruitment is given in kilograms: each season then has `NOMINAL_KG`.
    in_kg: bool
    notices: tuple[Notice, ...]
    #: The parameters that are not read because a table replaces them.
    unused: tuple[str, ...]

    @property
    def season_years(self) -> Years:
        return np.array([season.year for season in self.seasons])

    @property
    def recruits_kg(self) -> Floats:
        """By season."""
        return np.array([season.recruits_kg for season in self.seasons])

    @property
    def known_recruits_kg(self) -> Floats:
        """The same, but NaN where it is only nominal."""
        return np.where(self.in_kg, self.recruits_kg, np.nan)
