"""What the river's tasks work out, and its outputs read.

The row is on the last axis: row 0 is central, and each of the others is a random draw.
"""

from dataclasses import dataclass
from typing import NamedTuple

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.projection import Outlook
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label
from eeldesk.core.verdict import Verdict
from eeldesk.models.river.inputs.river import River, Source
from eeldesk.models.river.model.counts import Weighing
from eeldesk.models.river.model.extrapolation import Weights
from eeldesk.models.river.model.life import Life


@dataclass(frozen=True, kw_only=True)
class Draws:
    """The value of each uncertain input, by row."""

    life: Life
    efficiency: Floats
    site_weights: Weights
    #: Each of these multiplies the figure given.
    area: Floats
    density: Floats
    landings: Floats
    dam_mortality: Floats


class SurveyedRun(NamedTuple):
    """The silver eels by the surveys alone, and what becomes of them on their way to a counter."""

    #: By year.
    kg: Floats
    eels: Floats
    landed_kg: Floats
    #: As in `Estimate`.
    arriving: Floats


class Level(NamedTuple):
    """What multiplies the surveys' number of eels, and their mean mass as silver eels."""

    number: Floats
    mass: Floats


class BySource(NamedTuple):
    """The recent years' figures if one source of evidence sets their level."""

    production_eels: Floats
    production_kg: Floats
    escapement_kg: Floats


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """The stock, its fisheries and its dams in the years of the surveys."""

    # Means over the recent years.
    eels_by_length: Floats
    eels_by_reach: Floats
    kg_by_reach: Floats
    silver_eels_by_sex: Floats
    #: The silver eels a year that today's young eels could give, with no human-caused mortality.
    young_potential_kg: Floats
    #: The silver eels that each declared kg of yellow eel landings would have become.
    forgone_per_kg: Floats
    #: What the production from the surveys was multiplied by: the product of its `Level`.
    count_scale: Floats

    # By year.
    #: The production by the surveys alone.
    surveyed_kg: Floats
    surveyed_eels: Floats
    stock_eels: Floats
    young_index: Floats
    production_kg: Floats
    production_eels: Floats
    yellow_landed_kg: Floats
    silver_landed_kg: Floats
    #: The production if no yellow eel had been landed.
    unfished_kg: Floats
    #: The silver eels that the yellow eel landings would have become.
    forgone_kg: Floats
    after_fishing_kg: Floats

    #: As in `Draws`.
    dam_mortality: Floats

    # By dam, as fractions.
    passing: Floats
    #: The share of the silver eels for which each dam is the first, then the share with no dam.
    entering: Floats
    #: The share of the silver eels that reaches each dam alive, then the sea.
    arriving: Floats

    @property
    def surveyed_run(self) -> SurveyedRun:
        landed_kg = self.silver_landed_kg
        return SurveyedRun(self.surveyed_kg, self.surveyed_eels, landed_kg, self.arriving)


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """A river assessed on its own page, with no estuary."""

    river: River
    draws: Draws
    estimate: Estimate
    #: The estimate's row 0 alone.
    central: Estimate
    #: The stock indicators, [row, year]: in each year, and over the recent ones.
    yearly: Stock
    recent: Stock
    #: The basis that the verdict rests on, and the central B0 on every basis that is given.
    b0_basis: str | None
    b0_kg_by_basis: dict[str, float]
    #: Whether the wild silver eels are too few for the recruitment to give a B0.
    too_few_wild: bool
    #: [dam, row]: what the sea would gain each year if that dam alone were changed.
    rack_saves_kg: Floats
    #: The same in row 0 alone, with the water that a removal reopens.
    removal_saves_kg: Floats
    #: By dam, then the sea: what its lost water would produce, as a share of today's production.
    lost_share: Floats
    #: By the name of each scenario. The first has no new measure.
    outlooks: list[tuple[Label, Outlook]]
    #: By year: the central kg of silver eels that past stocking should give, were there room.
    stocked_kg: Floats
    #: How the counts and the measured silver eels weigh against the surveys, if there are any.
    number_weighing: Weighing | None
    mass_weighing: Weighing | None
    #: Empty if there are neither.
    by_source: dict[Source, BySource]
    #: The reason, if they disagree with the surveys and the user has picked neither.
    disagreement: Label | None
    #: The production that the young eels of the latest surveys promise, in percent of today's.
    young_percent: float
    verdict: Verdict | None
    mortality_verdict: Verdict
    #: Why the figures cannot be relied on, if they cannot.
    unreliable: Label | None
    #: Whether more silver eels were landed than the surveys account for.
    overfished: bool
    #: The parameters whose ranges were drawn.
    ranges_drawn: frozenset[str | None]

    @property
    def has_b0(self) -> bool:
        return self.b0_basis is not None


@dataclass(frozen=True, kw_only=True)
class Ranking:
    """The barriers to work on first. Silver eels are kg a year at the sea, in the long run."""

    river: River
    # By barrier chosen, in order.
    dams: Integers
    measures: list[list[Measure]]
    #: NaN if it is not known.
    cost: Floats
    #: What it adds to those before it, and what it would add to today's river.
    added_kg: Floats
    alone_kg: Floats
    reopened_ha: Floats

    # By row.
    today_kg: Floats
    planned_kg: Floats
    b0_kg: Floats

    #: The most that another choice could add. It is 0 if this one is proved the best.
    shortfall_kg: float
    #: How many barriers had works left out for lack of a cost.
    uncosted: int
    unreliable: Label | None
