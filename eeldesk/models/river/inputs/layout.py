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
    #: By named fishery: the years in which others have a row and it has none.
    unlisted: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def of(cls, inputs: Inputs, stage: str) -> "Landed":
        """A fishery whose cell is empty takes its nearest year, so that it is no silent zero."""
        fisheries: dict[object, dict[int, float | None]] = {}
        for row in inputs.tables.get("landings", Table()).rows():
            if row["stage"] == stage:
                kg = None if row["kg"] is None else float(row["kg"])
                fisheries.setdefault(row.get("fishery"), {})[int(row["year"] or 0)] = kg
        totals: dict[int, float] = {}
        told: set[int] = set()
        for by_year in fisheries.values():
            known = cls({year: kg for year, kg in by_year.items() if kg is not None})
            told.update(known.kg)
            for year, kg in zip(by_year, known.over(np.array(list(by_year))), strict=True):
                totals[year] = totals.get(year, 0.0) + kg
        unlisted = {
            str(name): sorted(told - set(by_year))
            for name, by_year in fisheries.items()
            if name is not None and any(by_year.values())
        }
        return cls({year: kg for year, kg in totals.items() if year in told}, unlisted)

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
