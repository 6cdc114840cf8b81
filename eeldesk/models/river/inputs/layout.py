"""The reaches, the dams and the landings, read into arrays."""

from dataclasses import dataclass, field

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.parameters import NATIONAL_PERCENT
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.model.network import Network

STAGES = ("yellow", "silver")


class Layout:
    """The tables have passed the checks. Shares are fractions."""

    def __init__(self, inputs: Inputs) -> None:
        reaches, dams = inputs.tables["reaches"], inputs.tables.get("dams", Table())
        self.reaches, self.dams = reaches.texts("reach"), dams.texts("dam")
        self.area_ha = reaches.numbers("area_ha")
        pristine = reaches.numbers("pristine_area_ha")
        self.pristine_ha = float(np.where(np.isnan(pristine), self.area_ha, pristine).sum())
        self.like = places(reaches.texts("like"), self.reaches)
        self.network = Network(
            places(dams.texts("next_dam"), self.dams), places(reaches.texts("dam"), self.dams)
        )
        #: Whether the table says nothing of the order of its dams.
        self.unordered = len(dams) > 1 and not dams.has("next_dam")

        def share(column: str, otherwise: float) -> Floats:
            return np.nan_to_num(dams.numbers(column), nan=otherwise) / 100

        #: The dams that take the national figure.
        self.national = np.isnan(dams.numbers("mortality_percent"))
        national = NATIONAL_PERCENT.get(inputs.values.text("national_mortality"), np.nan)
        self.turbine = share("mortality_percent", national)
        self.intake, self.bypass = share("intake_percent", 100), share("bypass_percent", 0)
        self.spill = share("spill_mortality_percent", 0)


@dataclass(frozen=True)
class Landed:
    """One stage's landings, in kg by year. Empty if they are not known."""

    kg: dict[int, float]
    #: By fishery: the years in which others have a figure and it counts as 0 for lack of one.
    unlisted: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def of(cls, inputs: Inputs, stage: str) -> "Landed":
        """An empty cell, or a year missing between a fishery's rows, takes its nearest year.
        Beyond its rows a fishery counts as 0, which is sure only if it begins or ends with 0."""
        rows: dict[str, dict[int, float | None]] = {}
        for row in inputs.tables.get("landings", Table()).rows():
            if row["stage"] == stage:
                kg = None if row["kg"] is None else float(row["kg"])
                rows.setdefault(str(row.get("fishery") or ""), {})[int(row["year"] or 0)] = kg
        told = np.unique([y for own in rows.values() for y, kg in own.items() if kg is not None])
        if not len(told):
            return cls({})
        totals, unlisted = np.zeros(len(told)), {}
        for name, by_year in rows.items():
            known = cls({year: kg for year, kg in by_year.items() if kg is not None})
            nearest, within = known.over(told), (min(by_year) <= told) & (told <= max(by_year))
            totals += nearest * within
            unlisted[name] = told[~within & (nearest > 0) | (not known.kg)].tolist()
        return cls(dict(zip(told.tolist(), totals.tolist(), strict=True)), unlisted)

    def gaps(self, since: int) -> dict[str, list[int]]:
        """Those of `unlisted` on which the years from ``since`` rest."""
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
