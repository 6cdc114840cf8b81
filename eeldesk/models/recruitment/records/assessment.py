"""A fit, summarised once for the answer, the figures, the tables and the notices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Integers, interval
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T
from eeldesk.models.recruitment.inputs.study import names_to_show, seasons
from eeldesk.models.recruitment.model import quantities
from eeldesk.models.recruitment.model.draws import Draws
from eeldesk.models.recruitment.model.leaning import own_data_only, poorer, total_with
from eeldesk.models.recruitment.model.monitoring import Monitoring
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.model.priors import Priors
from eeldesk.models.recruitment.records.fit import Fit, LeftOut

#: How many draws the project keeps, and catchments are worked out from.
KEPT_DRAWS = 1000


@dataclass(frozen=True, kw_only=True)
class Region:
    """The whole area or a zone. Intervals are (low, median, high), by year, forecast included."""

    name: Label
    #: 0 for the whole area, then the zones.
    number: int
    log_t: Floats
    tonnes: Floats
    percent_of_reference: Floats
    trend_percent: Floats
    #: By year, for the years that have a recruitment.
    catch_kg: dict[int, float]


class OutsideIndex(NamedTuple):
    name: Label
    years: Integers
    #: Scaled to the geometric mean of the estimate over the same years.
    tonnes: Floats
    kendall_tau: float


@dataclass(frozen=True, kw_only=True)
class Assessment:
    inputs: Inputs
    fit: Fit
    left_out: Sequence[LeftOut]
    #: The posterior draws, continued over the years of the forecast.
    draws: Draws
    #: Draws of the size of yearly changes, and of each series' error.
    walk_sd: Floats
    series_sd: list[Floats]

    @property
    def values(self) -> Values:
        return self.inputs.values

    @property
    def posterior(self) -> Posterior:
        return self.fit.posterior

    @property
    def study(self) -> Monitoring:
        return self.posterior.model.study

    @property
    def priors(self) -> Priors:
        return self.posterior.model.priors

    @property
    def years(self) -> Integers:
        return self.draws.years

    @property
    def last(self) -> int:
        """The position of the last year that is estimated rather than forecast."""
        return len(self.study.years) - 1

    @property
    def reference_span(self) -> tuple[int, int]:
        """The first and last years of the reference period that the series cover."""
        first, last = self.study.years[self.reference][[0, -1]]
        return int(first), int(last)

    @property
    def last_year(self) -> int:
        return int(self.study.years[-1])

    @property
    def trend_years(self) -> int:
        return min(self.values.integer("trend_years"), len(self.study.years))

    @cached_property
    def reference(self) -> NDArray[np.bool_]:
        return quantities.reference_years(self.values, self.study.years)

    @cached_property
    def kept(self) -> Draws:
        return self.draws.thinned(KEPT_DRAWS)

    @cached_property
    def whole(self) -> Region:
        zones = [self.catches.get(name, {}) for name in self.study.catchments.zones]
        added = {y: sum(z[y] for z in zones) for y in zones[0] if all(y in z for z in zones)}
        catch_kg = added | self.catches.get("", {})
        return self._region(T("Whole area"), 0, self.draws.log_total, catch_kg)

    @cached_property
    def zones(self) -> list[Region]:
        return [
            self._region(name, 1 + zone, self.draws.log_zone(zone), self.catches.get(name, {}))
            for zone, name in enumerate(self.study.catchments.zones)
        ]

    @property
    def regions(self) -> list[Region]:
        """The whole area, then its zones if it has several."""
        return [self.whole, *(self.zones if len(self.zones) > 1 else ())]

    def _region(
        self, name: Label, number: int, log_t: Floats, catch_kg: dict[int, float]
    ) -> Region:
        estimated = log_t[:, : self.last + 1]
        return Region(
            name=name,
            number=number,
            log_t=log_t,
            tonnes=interval(np.exp(log_t)),
            percent_of_reference=interval(quantities.percent_of_reference(log_t, self.reference)),
            trend_percent=interval(quantities.trend_percent(estimated, self.trend_years)),
            catch_kg={
                year: kg for year, kg in sorted(catch_kg.items()) if year in self.study.years
            },
        )

    @cached_property
    def share_percent(self) -> Floats:
        """The interval of each zone's share, by level, year and zone."""
        shares = 100 * interval(np.exp(self.draws.log_share))
        return np.broadcast_to(shares, (3, len(self.years), shares.shape[2]))

    @cached_property
    def catches(self) -> dict[str, dict[int, float]]:
        """The kg landed by zone and year; the whole area is the zone without a name."""
        table, found = self.inputs.tables.get("catches", Table()), dict[str, dict[int, float]]()
        rows = table.texts("zone"), seasons(table, self.values), table.numbers("catch_kg")
        for zone, year, kg in zip(*rows, strict=True):
            if not np.isnan(kg):
                by_year = found.setdefault(zone, {})
                by_year[year] = by_year.get(year, 0.0) + kg
        return found

    def exploitation_percent(self, region: Region) -> Floats:
        """The interval of catch over recruitment, for each year of ``region.catch_kg``."""
        log_t = region.log_t[:, np.array(list(region.catch_kg), dtype=int) - self.years[0]]
        return interval(100 * np.array(list(region.catch_kg.values())) / (1000 * np.exp(log_t)))

    def limit_kg(self, log_t: Floats) -> Floats:
        """The catch limit of each year, from draws of the log of recruitment."""
        rate = self.values.number("target_rate_percent")
        return quantities.catch_limit_kg(
            log_t, rate, self.values.number("target_probability_percent")
        )

    @property
    def limit_year(self) -> int:
        """The year of the headline catch limit: the next, if there is a forecast."""
        return min(self.last_year + 1, int(self.years[-1]))

    @cached_property
    def limiting(self) -> LeftOut | None:
        """Among the series whose removal lowers the total much, the one with the lowest limit."""
        if self.values["target_rate_percent"] is None:
            return None
        ahead = self.limit_year - self.last_year
        lowest, found = self.limit_kg(self.whole.log_t[:, self.last :])[ahead], None
        for case in self.left_out:
            limit = self.limit_kg(case.log_t[0])[ahead]
            if case.matters and case.change < 0 and limit < lowest:
                lowest, found = limit, case
        return found

    @cached_property
    def influential(self) -> list[LeftOut]:
        """The series that matter: first the one that sets the catch limit, then by their effect."""
        cases = [case for case in self.left_out if case.matters]
        return sorted(cases, key=lambda case: case is not self.limiting)

    def changes_without(self, case: LeftOut) -> Floats:
        """The relative change in the last year's median: the whole area, then each zone."""
        before = [region.tonnes[1, self.last] for region in (self.whole, *self.zones)]
        return np.asarray(np.exp(np.median(case.log_t[:, :, 0], axis=1)) / before - 1)

    def catch_limit_kg(self, region: Region) -> Floats:
        """For the last estimated year and each forecast year: the lowest of several readings."""
        readings = [region.log_t[:, self.last :]]
        if region.number - 1 in self.own_data_only:
            readings.append(self.own_data_only[region.number - 1][:, self.last :])
        if self.poor_zones and region is self.whole:
            held = total_with(self.kept, {z: self.own_data_only[z] for z in self.poor_zones})
            readings.append(held[:, self.last :])
        if (case := self.limiting) is not None:
            readings.append(case.log_t[region.number])
            if region is self.whole and case.held_log_t is not None:
                readings.append(case.held_log_t)
        return np.asarray(np.min([self.limit_kg(log_t) for log_t in readings], axis=0))

    @cached_property
    def own_data_only(self) -> dict[int, Floats]:
        return own_data_only(self.study, self.kept, self.study.leaning(self.values))

    @cached_property
    def poor_zones(self) -> list[int]:
        return list(poorer(self.kept, self.own_data_only))

    @cached_property
    def shown_catchments(self) -> dict[str, Floats]:
        """The yearly interval in kg of the catchments named by the user, then the monitored."""
        catchments = self.study.catchments
        names = [*names_to_show(self.values), *(catchments.names[c] for c in self.study.monitored)]
        return {name: self.kept.catchment_kg(catchments, catchments.index[name]) for name in names}

    def share(self, zone: int) -> float:
        """A zone's share of the last year's total, from 0 to 1."""
        return float(self.share_percent[1, self.last, zone] / 100)

    @cached_property
    def outside_indices(self) -> list[OutsideIndex]:
        """The outside indices that share at least two years with the estimate."""
        table, found = self.inputs.tables.get("outside_index", Table()), []
        names, years, values = table.texts("name"), table.numbers("year"), table.numbers("value")
        for name in dict.fromkeys(names):
            rows = np.flatnonzero(
                (np.array(names) == name) & (values > 0) & np.isin(years, self.study.years)
            )
            if len(rows) > 1:
                rows = rows[np.argsort(years[rows])]
                common, index = years[rows].astype(np.int64), values[rows]
                estimate = self.whole.tonnes[1, common - self.years[0]]
                scaled = index * np.exp(np.log(estimate / index).mean())
                tau = quantities.kendall_tau(estimate, index)
                found.append(OutsideIndex(name or T("Independent index"), common, scaled, tau))
        return found
