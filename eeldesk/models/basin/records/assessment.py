"""What the assessment of a basin finds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.equations import END
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.uncertainty import Uncertain
from eeldesk.core.habitat.unknown import Unknown
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import Verdict
from eeldesk.models.basin.records.basin import Basin

#: The years against which Articles 4 and 5 of the Regulation measure a reduction.
REFERENCE_YEARS = (2004, 2005, 2006)


@dataclass(frozen=True)
class Estimates:
    """The indicators of a habitat or a basin."""

    yearly: Stock
    #: Over the years of the headline figures.
    recent: Stock
    #: The kilograms lost to each cause in those same years (equation 5).
    losses: Floats
    #: The central B0 as it was given, before equation 25 raised it.
    given_b0_kg: float = np.nan


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A basin, or the total of several, over the years of the headline figures."""

    stock: Stock
    #: As `Estimates.losses`.
    losses: Floats
    period: str
    target_percent: float
    verdict: Verdict
    mortality_verdict: Verdict
    unknown: Unknown
    #: False if it is unreliable or rests on another site's facts: no figure is then quoted.
    trusted: bool
    #: Whether it adds up several habitats or basins.
    pooled: bool
    #: What would settle a "cannot tell". Each model words it for the data that it was given.
    advice: Sequence[Label] = ()

    @property
    def unassessed(self) -> Sequence[Impact]:
        """The impacts that are unknown somewhere."""
        return self.unknown.impacts


@dataclass(frozen=True)
class Driver:
    """One input, or several that move together and are shown by the first."""

    label: Label
    inputs: Sequence[Uncertain]
    #: Rising normal scores, 0 and the ends of the range among them, and Bcurrent over B0 at each.
    scores: Floats
    percents: Floats
    #: The score at which the central estimate equals the target.
    flip: float = np.nan
    #: The 95% interval of Bcurrent over B0 if its `action`, and those of the drivers before it,
    #: gave exact values, and whether the target would then be clearly met or missed.
    narrowed: tuple[float, float] = (np.nan, np.nan)
    settles: bool = False

    @property
    def action(self) -> Label:
        """What to go and measure. One action may serve several inputs."""
        return self.inputs[0].advice or T("Get a better figure for “{name}”.", name=self.label)

    def value(self, score: float) -> float:
        first = self.inputs[0]
        return np.nan if np.isnan(score) else first.shown(first.value_at(np.array([score])))[0]

    def percent(self, score: float) -> float:
        return float(np.interp(score, self.scores, self.percents))

    @property
    def ends(self) -> tuple[float, float]:
        """The scores of the lowest and the highest value of its range, as the user knows it."""
        return (-END, END) if self.value(-END) <= self.value(END) else (END, -END)

    @property
    def swing(self) -> float:
        return float(np.ptp([self.percent(score) for score in (-END, 0, END)]))


@dataclass(frozen=True, kw_only=True)
class Projection:
    """A plan followed to the horizon."""

    name: Label
    #: Over the future. Only B0 and Bcurrent have draws.
    stock: Stock
    #: At the horizon.
    verdict: Verdict
    #: Bcurrent over B0 at the horizon, at half and at twice the recruitment assumed.
    half_percent: float
    twice_percent: float
    #: The mean yearly catch of each fishery.
    catch: Floats
    catch_lost_percent: float | None
    #: Money a year for each measure, or None where it is not given.
    costs: tuple[float | None, ...]
    #: The year from which the central estimate stays at or above the target.
    reached_in: int | None
    #: Whether Bbest itself falls short at the horizon, with the probability required.
    beyond_reach: bool


@dataclass(frozen=True, kw_only=True)
class Baseline:
    """What Article 9 reports beyond today's indicators."""

    #: The indicators over years that reach back to `REFERENCE_YEARS`, if the data do.
    years: Years
    stock: Stock
    #: The mean yearly catch of each fishery with no new measure.
    catch: Floats
    #: The recent yearly catch of glass eels. None unless it is all modelled in kilograms.
    glass_eel_catch_kg: float | None


@dataclass(frozen=True, kw_only=True)
class ForIces:
    #: The central estimate by year. ΣF and ΣH are by number of eels, and year-wise.
    stock: Stock
    #: How each kind of habitat found its survival.
    methods: Sequence[str]
    #: The years in which a habitat let almost no eel out, so that its mortality is capped.
    capped_years: Sequence[int]


@dataclass(frozen=True, kw_only=True)
class Assessment:
    basin: Basin
    seed: int
    whole: Estimates
    #: Those of each of `Basin.habitats`.
    parts: Sequence[Estimates]
    #: Over the last three years, with no year filled by a long mean. None if that is `whole`.
    usual: Stock | None
    #: [row, 1]: equation 13.
    known_share: Floats
    finding: Finding
    #: By falling effect.
    drivers: Sequence[Driver]
    #: With no new measure, then under each of the user's plans.
    projections: Sequence[Projection]
    #: Each of the user's plans, with the names of its measures that add nothing.
    idle_measures: Sequence[tuple[Scenario, Sequence[Label]]]
    baseline: Baseline
    for_ices: ForIces
