"""The catchments and their series as arrays: what the model is fitted to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.parameters import Values

#: A zone whose scale comes from less of its area than this is thinly measured.
_LEAST_COVERED_PERCENT = 5


@dataclass(frozen=True)
class Efficiency:
    """The share of arrivals that a trap or a fishery takes: a beta distribution, truncated."""

    a: float
    b: float
    low: float
    high: float

    @property
    def typical(self) -> float:
        return min(max(self.a / (self.a + self.b), self.low), self.high)


@dataclass(frozen=True, kw_only=True)
class Catchments:
    zones: tuple[str, ...]
    names: tuple[str, ...]
    #: For each catchment, its place in ``zones``.
    zone: Integers
    area_km2: Floats

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.names)}

    @cached_property
    def log_area(self) -> Floats:
        return np.log(self.area_km2)

    @cached_property
    def area_share(self) -> Floats:
        """Each catchment's share of its zone's area."""
        return np.asarray(self.area_km2 / np.bincount(self.zone, self.area_km2)[self.zone])


@dataclass(frozen=True, kw_only=True)
class Survey:
    """One series, with its positive values."""

    name: str
    kind: str
    zone: int
    #: None for a survey of the whole zone.
    catchment: int | None
    years: Integers
    #: Logarithms of tonnes or, for a relative series, of the value over its mean.
    log_values: Floats
    known_sd: float | None
    efficiency: Efficiency | None

    @property
    def gives_scale(self) -> bool:
        return self.kind != "relative"


@dataclass(frozen=True, kw_only=True)
class Monitoring:
    catchments: Catchments
    surveys: tuple[Survey, ...]
    #: The years of each series whose value is zero, which has no logarithm.
    zeros: Mapping[str, list[int]]
    #: Years to estimate even if no series covers them.
    span: tuple[int, ...] = ()

    @cached_property
    def years(self) -> Integers:
        """Every year from the first observed to the last."""
        observed = [*self.span, *np.concatenate([survey.years for survey in self.surveys])]
        return np.arange(min(observed), max(observed) + 1)

    def without(self, survey: Survey) -> "Monitoring":
        """The same monitoring without one series, still estimated over the same years."""
        others = tuple(each for each in self.surveys if each is not survey)
        return replace(self, surveys=others, span=(int(self.years[0]), int(self.years[-1])))

    @cached_property
    def monitored(self) -> list[int]:
        return sorted({s.catchment for s in self.surveys if s.catchment is not None})

    def scaling(self, zone: int) -> list[Survey]:
        """The series that give a zone its scale."""
        return [survey for survey in self.surveys if survey.zone == zone and survey.gives_scale]

    def covered_percent(self, zone: int) -> float:
        """How much of a zone's area lies in the catchments whose series give its scale."""
        places = {survey.catchment for survey in self.scaling(zone)}
        if None in places:
            return 100.0
        return float(100 * sum(self.catchments.area_share[place] for place in places))

    def is_thin(self, zone: int) -> bool:
        return self.covered_percent(zone) < _LEAST_COVERED_PERCENT

    def leans(self, zone: int, values: Values) -> bool:
        """Whether a zone's level comes largely from the other zones."""
        has_others = len(self.catchments.zones) > 1
        return values["allocation_noise"] is None and has_others and self.is_thin(zone)

    def leaning(self, values: Values) -> list[int]:
        return [zone for zone in range(len(self.catchments.zones)) if self.leans(zone, values)]


def has_local_effects(values: Values) -> bool:
    """Left blank, they are on in the default model, and off in the paper's and version 1.0.0's."""
    if values["local_effects"] is None:
        return values["allocation_noise"] is None
    return values.flag("local_effects")
