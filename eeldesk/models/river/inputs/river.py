"""Everything that a river's tables and parameters say, read once. Nothing here is drawn."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.unknown import Unknown
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, at_most, spans
from eeldesk.models.river.inputs import checks
from eeldesk.models.river.inputs.biology import Biology
from eeldesk.models.river.inputs.counts import MOST_YEARS_AWAY, Counts
from eeldesk.models.river.inputs.landings import STAGES, Landings
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.mean_masses import MeanMasses, SilverEels
from eeldesk.models.river.inputs.releases import Releases
from eeldesk.models.river.inputs.sites import read_sites, site_names, used_operations
from eeldesk.models.river.inputs.survey import Survey
from eeldesk.models.river.model import unmeasured
from eeldesk.models.river.model.extrapolation import Extrapolation

#: The share of the production that may rest on eels whose lengths are in doubt.
MOST_UNMEASURED = 0.2

#: What sets the level of the estimate. "counts" takes in the measured silver eels.
Source = Literal["surveys", "counts", "both"]


@dataclass(frozen=True, kw_only=True)
class River:
    inputs: Inputs
    values: Values
    survey: Survey
    layout: Layout
    biology: Biology
    sites: Extrapolation
    site_names: list[str]
    #: By operation of the survey: whether it is among those of `sites`.
    used: Flags
    #: By stage.
    landings: dict[str, Landings]
    counts: Counts
    silver_eels: SilverEels
    scaled_to_counts: bool

    @property
    def source(self) -> Source:
        if self.scaled_to_counts:
            return "counts"
        return "surveys" if self.values.flag("ignore_counts") else "both"

    @cached_property
    def releases(self) -> Releases:
        table = self.inputs.tables.get("stocking", Table())
        return Releases.of(table, self.layout.reaches, self.biology.life)

    @cached_property
    def usable_counts(self) -> Counts:
        return self.counts.within(self.years_of_counts)

    @property
    def years_of_counts(self) -> Years:
        """Those whose counts can be used. A last year that is set holds for them too."""
        last = min(self.last_year + MOST_YEARS_AWAY, self.values.optional("year") or np.inf)
        return np.arange(self.years[0] - MOST_YEARS_AWAY, int(last) + 1)

    @cached_property
    def mean_masses(self) -> MeanMasses:
        life, recent = self.biology.life, self.sites.recent
        return MeanMasses.of(self.silver_eels, self.counts, life, self.years, recent)

    @property
    def years(self) -> Years:
        """From the first operation to the last."""
        return self.sites.years

    @property
    def recent_years(self) -> Years:
        """Those of the headline figures."""
        return self.years[self.sites.recent]

    @property
    def last_year(self) -> int:
        return int(self.years[-1])

    @property
    def period(self) -> str:
        return spans(self.recent_years.tolist())[0]

    def recent_mean(self, by_year: Floats) -> Floats:
        mean: Floats = by_year[self.sites.recent].mean(0)
        return mean

    @cached_property
    def unmeasured_share(self) -> float:
        """The share of the production that comes from unmeasured eels. It is 0 where it cannot
        mislead: the measured eels were taken at random, or the counts set the level."""
        set_by_counts = self.scaled_to_counts and len(self.usable_counts.years)
        if set_by_counts or self.values.flag("measured_at_random"):
            return 0.0
        return unmeasured.share_of_production(self.sites, self.survey.eels_measured[self.used])

    @cached_property
    def lengths_seem_picked(self) -> bool:
        """Whether that share is large, and the measured eels seem picked for their size."""
        measured = self.survey.eels_measured[self.used]
        is_large = self.unmeasured_share > MOST_UNMEASURED
        return is_large and unmeasured.seem_picked(self.sites, measured)

    @cached_property
    def missing_landings(self) -> tuple[Label, ...]:
        """Names the landings, from the recent years on, that have no row and so count as 0."""
        return tuple(
            T(
                "the landings of “{fishery}” in {years}",
                fishery=fishery or T("no name"),
                years=at_most(spans(years), 10),
            )
            for landings in self.landings.values()
            for fishery, years in landings.gaps(int(self.recent_years[0])).items()
        )

    def knows_landings(self, stage: str) -> bool:
        """Whether they are given, or the basin states that there are none."""
        absent = self.inputs.absent_impacts
        return bool(self.landings[stage].kg) or not {"fishing", f"{stage}_fishing"}.isdisjoint(
            absent
        )

    @cached_property
    def unknown(self) -> Unknown:
        """The river's own impacts that are neither given in full nor stated to be absent."""
        known: dict[Impact, bool] = {
            "fishing": all(map(self.knows_landings, STAGES)) and not self.missing_landings,
            "turbines": "turbines" in (*self.assessed, *self.inputs.absent_impacts),
        }
        impacts = tuple(name for name, is_known in known.items() if not is_known)
        return Unknown(impacts, hides_bbest=not self.knows_landings("yellow"))

    @cached_property
    def assessed(self) -> frozenset[Impact]:
        """The impacts that the data cover. Barriers always are: the surveys see what they leave."""
        known: dict[Impact, object] = {
            "barriers": True,
            "fishing": self.landings["yellow"].kg and self.knows_landings("silver"),
            "turbines": self.layout.turbines_known,
        }
        return frozenset(name for name, is_known in known.items() if is_known)


def read(inputs: Inputs) -> River:
    """The inputs have passed `checks.check`."""
    values, survey, layout = inputs.values, checks.survey(inputs), Layout(inputs)
    biology, used = Biology.of(inputs, survey), used_operations(survey, values)
    river = River(
        inputs=inputs,
        values=values,
        survey=survey,
        layout=layout,
        biology=biology,
        sites=read_sites(survey, layout, values, biology.life),
        site_names=site_names(survey, used),
        used=used,
        landings={stage: Landings.of(inputs, stage) for stage in STAGES},
        counts=Counts.of(inputs.tables.get("counts", Table()), layout.dams),
        silver_eels=SilverEels.of(inputs.tables.get("silver_eels", Table())),
        scaled_to_counts=values.flag("scale_to_counts"),
    )
    only_measured = not len(river.counts.years) and len(river.mean_masses.kg)
    if river.scaled_to_counts and not (len(river.usable_counts.years) or only_measured):
        text = T("No count covers a whole season in or near the years of the surveys.")
        raise InputError(Problem(text=text, table="counts"))
    return river
