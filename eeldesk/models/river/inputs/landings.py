"""The landings of yellow and silver eels, by year."""

from dataclasses import dataclass, field

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.core.verdict import RECENT_YEARS

STAGES = ("yellow", "silver")


@dataclass(frozen=True)
class Landings:
    """One stage's landings, in kg by year. Empty if they are not known."""

    kg: dict[int, float]
    #: By fishery: the years in which others have a figure and it counts as 0 for lack of one.
    unlisted: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def of(cls, inputs: Inputs, stage: str) -> "Landings":
        """An empty cell, or a year missing between a fishery's rows, takes its nearest year.
        Before its first row and after its last, a fishery counts as 0. Those years are recorded
        as gaps, unless the nearest row is 0 too."""
        rows: dict[str, dict[int, float | None]] = {}
        for row in inputs.tables.get("landings", Table()).rows():
            if row["stage"] == stage:
                kg = None if row["kg"] is None else float(row["kg"])
                rows.setdefault(str(row.get("fishery") or ""), {})[int(row["year"] or 0)] = kg
        years_given = np.unique(
            [y for own in rows.values() for y, kg in own.items() if kg is not None]
        )
        if not len(years_given):
            return cls({})
        totals, unlisted = np.zeros(len(years_given)), {}
        for name, by_year in rows.items():
            known = cls({year: kg for year, kg in by_year.items() if kg is not None})
            nearest, within = (
                known.over(years_given),
                (min(by_year) <= years_given) & (years_given <= max(by_year)),
            )
            totals += nearest * within
            unlisted[name] = years_given[~within & (nearest > 0) | (not known.kg)].tolist()
        return cls(dict(zip(years_given.tolist(), totals.tolist(), strict=True)), unlisted)

    @property
    def any_landed(self) -> bool:
        return any(self.kg.values())

    def gaps(self, since: int) -> dict[str, list[int]]:
        """The part of `unlisted` that affects the years from ``since`` on."""
        first = min(self.kg, key=lambda year: abs(since + 0.25 - year), default=since)
        gaps = {name: [y for y in years if y >= first] for name, years in self.unlisted.items()}
        return {name: years for name, years in gaps.items() if years}

    def after(self, last: int, years: Years) -> Floats:
        """For ``years`` after the last survey: their own kg, then the mean of the last three. NaN
        for the other years, and for all if the landings end with the surveys."""
        end = max(self.kg, default=0)
        then = self.over(np.arange(end - RECENT_YEARS, end) + 1).mean()
        kg = np.where(years > end, then, self.over(years))
        return np.where((years > last) & (end > last), kg, np.nan)

    def over(self, years: Years) -> Floats:
        """A year with no figure takes the nearest, and of two the later."""
        if not self.kg:
            return np.zeros(len(years))
        nearest = np.abs(years[:, None] + 0.25 - np.array(list(self.kg))).argmin(1)
        kg: Floats = np.array(list(self.kg.values()))[nearest]
        return kg
