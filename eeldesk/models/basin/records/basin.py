"""A basin as it is read and drawn, before anything is combined."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.interface import Habitat, Proportional
from eeldesk.core.habitat.passage import Estuary, Fishery
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.habitat.uncertainty import Sampler, Uncertain
from eeldesk.core.habitat.unknown import Unknown
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.parameters import Values
from eeldesk.core.text import Label
from eeldesk.models.basin.inputs.layout import Layout
from eeldesk.models.basin.inputs.typed import Turbines


@dataclass(frozen=True, kw_only=True, eq=False)
class Basin:
    layout: Layout
    #: It holds every uncertain input, and their value in each row.
    sampler: Sampler
    timeline: Timeline
    #: The years that the basin has data for.
    data_years: frozenset[int]
    #: The models that lack data or failed.
    missing: Sequence[Member]
    #: The estuary models that have a result, by id.
    modelled: Mapping[str, Estuary]
    #: What stands in for an estuary model that is absent or has no result.
    stand_in: Estuary
    habitats: Sequence[Habitat]
    #: True if no habitat is assessed. `habitats` then has one with no mortality for each estuary.
    estuary_only: bool
    #: The turbines below each habitat.
    turbines: Mapping[Habitat, Turbines]
    #: The impacts on each habitat's eels that are neither assessed nor stated to be absent.
    unknown: Mapping[Habitat, frozenset[Impact]]
    #: The habitats that are in the totals, and the share of each (equation 12).
    counted: Sequence[Habitat]
    shares: Mapping[Habitat, float]
    #: The counted habitats, less the smallest ones that together make under 1% of the basin.
    material: Sequence[Habitat]
    #: A B0 typed for the whole basin, which replaces the sum of the habitats'.
    typed_b0: Uncertain | None
    #: The counted habitats that have a biomass but no B0, unless `typed_b0` makes up for it.
    without_b0: Sequence[Habitat]
    #: What keeps it from a verdict whatever its figures are, today or under a plan.
    obstacles: Sequence[Obstacle] = ()

    @property
    def values(self) -> Values:
        return self.layout.inputs.values

    @property
    def target_percent(self) -> float:
        return self.values.number("target_percent")

    @property
    def currency(self) -> str:
        return self.values.text("currency")

    @property
    def required_percent(self) -> float:
        return self.values.number("probability_percent")

    @property
    def rows(self) -> Rows:
        """The central estimate, then the draws if any input is uncertain."""
        return self.sampler.rows if self.sampler.inputs else CENTRAL

    @property
    def in_kg(self) -> bool:
        """Whether it has a biomass, and not only mortalities."""
        return self.counted[0].in_kg

    @cached_property
    def estuaries(self) -> list[Estuary]:
        """The estuaries that the glass eels of the counted habitats pass through."""
        return [e for e in dict.fromkeys(habitat.estuary for habitat in self.counted) if e.name]

    @cached_property
    def fisheries(self) -> list[Fishery]:
        parts: list[Estuary | Habitat] = [*self.estuaries, *self.counted]
        return [fishery for part in parts for fishery in part.fisheries]

    @property
    def catch_by_value(self) -> bool:
        """Whether catches add up by their value. If not, every fishery counts the same."""
        weighed = self.in_kg or all(fishery.in_kg for fishery in self.fisheries)
        return self.values["loss_rule"] == "value" and weighed

    @cached_property
    def relied_on(self) -> list[Habitat]:
        """The habitats that make the basin unreliable if they are.

        A negligible one is left out only if its size is typed: a simulated size may be the fault.
        """
        return [h for h in self.counted if h in self.material or not isinstance(h, Proportional)]

    @property
    def b0_is_fixed(self) -> bool:
        """Whether an approved plan fixes its B0, or that of one of its habitats."""
        if self.typed_b0:
            return self.values.flag("b0_fixed")
        return any(habitat.b0_is_fixed for habitat in self.counted)

    @cached_property
    def gaps(self) -> Unknown:
        """What is unknown in the habitats that are not negligible."""
        return self.gaps_in(self.material)

    @property
    def unassessed(self) -> list[Impact]:
        return list(self.gaps.impacts)

    def filled_in(self, year: int) -> list[Label]:
        """The habitats, estuaries and turbines whose figure for this year is another year's."""
        series: list[tuple[Label, frozenset[int]]] = [(e.name, e.covered) for e in self.estuaries]
        for habitat in self.material:
            series += [(habitat.name, years) for _, years in habitat.series(self.timeline)]
            if None not in habitat.turbine_percent:
                series.append((IMPACTS["turbines"], dated(habitat.turbine_percent)))
        return list(dict.fromkeys(name for name, years in series if years and year not in years))

    def gaps_in(self, habitats: Sequence[Habitat]) -> Unknown:
        return Unknown(
            tuple(self.unknown_in(habitats)),
            any(self.unknown[habitat] & habitat.already_borne for habitat in habitats),
        )

    def unknown_in(self, habitats: Sequence[Habitat]) -> list[Impact]:
        return [impact for impact in IMPACTS if any(impact in self.unknown[h] for h in habitats)]
