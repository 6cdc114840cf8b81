"""A study and its priors, laid out for the compiled density.

The coordinates are chosen to be nearly independent in the posterior. Trends are cosine waves
around their mean. A zone's coordinate is the mean residual of the series that scale it, and so is
that of a relative series or of a local effect; `_Layout.pin` turns it into the natural value.
"""

import ctypes
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats
from eeldesk.models.recruitment.model import curves, density
from eeldesk.models.recruitment.model.monitoring import Monitoring, Survey
from eeldesk.models.recruitment.model.priors import CONCENTRATION_BOUNDS, Priors, untypical_sd
from eeldesk.models.recruitment.model.terms.data import (
    BETA,
    BOUNDED,
    CELL,
    LOG_LOCAL_SD,
    NOISE,
    OBSERVATION,
    SERIES,
    SETUP,
    SHIFT,
    SITE,
    Data,
)

#: When choosing what a coordinate is centred on, a series counts for at most this many years.
_FULL_SERIES = 5
#: The variance of the log of an observation, for choosing coordinates only.
_USUAL_VARIANCE = 0.1


class StateSpace:
    def __init__(self, study: Monitoring, priors: Priors) -> None:
        self.study, self.priors = study, priors
        layout = _Layout(study, priors)
        self.size = layout.size
        #: The places of a position before this one are parameters; noise and trends follow.
        self.first_shock = layout.first_shock
        self.data = layout.data()


class Evaluator:
    """The density of a model with its own working space, for one thread."""

    def __init__(self, model: StateSpace) -> None:
        data = Data(*(array.copy() for array in model.data if array is not None))
        trends, pulls = (
            a[model.size :].reshape(-1, len(data.total)) for a in (data.value, data.slope)
        )
        self.data = data._replace(trends=trends, pulls=pulls)
        self.addresses = np.array(
            [(array.ctypes.data, *array.shape, 0)[:3] for array in self.data], dtype=np.int64
        )
        self._position, self.gradient = np.zeros(model.size), np.zeros(model.size)
        self._density = np.zeros(1)
        floats = ctypes.POINTER(ctypes.c_double)
        pointers = (
            a.ctypes.data_as(floats) for a in (self._position, self.gradient, self._density)
        )
        self._arguments = (model.size, *pointers, self.addresses.ctypes.data)

    def __call__(self, position: Floats) -> float:
        """The log density, up to a constant. It fills ``gradient`` and ``data``."""
        self._position[:] = position
        failed = density.log_density.ctypes(*self._arguments)
        return -math.inf if failed else float(self._density[0])


class _Layout:
    def __init__(self, study: Monitoring, priors: Priors) -> None:
        self.study, self.priors = study, priors
        self.years, self.zones = len(study.years), len(study.catchments.zones)
        self.trends = 1 if priors.drift_variance is None else self.zones
        self.site = {catchment: place for place, catchment in enumerate(study.monitored)}
        spread = untypical_sd(study.catchments.area_share, priors.small_share)
        scaled = {survey.catchment for survey in study.surveys if survey.gives_scale}
        self.variance = {c: float(spread[c] ** 2 * (c in scaled)) for c in study.monitored}
        #: A zone may have no series that gives its scale once one is left out. Its level must then
        #: come from the other zones.
        self.leans = [bool(priors.small_share) or not study.scaling(z) for z in range(self.zones)]

        self.size = LOG_LOCAL_SD + 1
        self.slot = {s.name: self.take(1) for s in study.surveys if s.efficiency}
        self.first_zone = self.take(self.zones)
        self.slot |= {s.name: self.take(1) for s in study.surveys if not s.gives_scale}
        self.local = {
            c: self.take(1) for c in study.monitored if priors.local_sd or self.variance[c]
        }
        unknown = [s for s in study.surveys if priors.unit_t and not s.known_sd]
        self.error = {s.name: self.take(1) for s in unknown}
        self.first_shock = self.size
        self.cells: dict[tuple[int, int], tuple[int, ...]] = {}
        if priors.unit_t:
            self.add_cells()
        self.row = {cell: row for row, cell in enumerate(self.cells)}
        self.first_wave = self.take(self.trends * (self.years - 1))
        self.centre = np.zeros(self.size)
        self.shifts: list[tuple[float, int, int]] = []

    def take(self, count: int) -> int:
        self.size += count
        return self.size - count

    def add_cells(self) -> None:
        """Each zone and year with an observation, then each site and year."""
        surveys, sizes = self.study.surveys, np.bincount(self.study.catchments.zone)
        parents = {}
        for zone, step in sorted({(s.zone, t) for s in surveys for t in self.steps(s)}):
            place, parents[zone, step] = len(self.site) + zone, len(self.cells)
            self.cells[place, step] = (
                place,
                zone,
                step,
                -1,
                self.take(1) if self.zones > 1 else -1,
            )
        seen = {(self.place(s), s.zone, t) for s in surveys for t in self.steps(s)}
        for place, zone, step in sorted(seen):
            if place < len(self.site):
                slot = self.take(1) if sizes[zone] > 1 else -1
                self.cells[place, step] = (place, zone, step, parents[zone, step], slot)

    def place(self, survey: Survey) -> int:
        if survey.catchment is None:
            return len(self.site) + survey.zone
        return self.site[survey.catchment]

    def steps(self, survey: Survey) -> list[int]:
        return [int(year) for year in survey.years - self.study.years[0]]

    def trend(self, survey: Survey) -> int:
        return min(survey.zone, self.trends - 1)

    def information(self, survey: Survey, of_zone: bool = True) -> float:
        """Roughly, the precision with which a series tells the level of its zone or of its site."""
        own = self.variance[survey.catchment] if of_zone and survey.catchment is not None else 0.0
        return float(1 / (own + _USUAL_VARIANCE / min(len(survey.years), _FULL_SERIES)))

    def pin(
        self, target: int, surveys: Sequence[Survey], less: int | None = None, part: float = 1.0
    ) -> None:
        """Make a coordinate the mean residual of some series, with the rest of their mean known.

        ``part`` is how much they decide, against the prior.
        """
        shares = np.array([self.information(survey) for survey in surveys])
        terms: dict[int, float] = defaultdict(float, {} if less is None else {less: part})
        for survey, share in zip(surveys, part * shares / shares.sum(), strict=True):
            self.centre[target] += share * survey.log_values.mean()
            for step in self.steps(survey):
                terms[self.size + self.trend(survey) * self.years + step] += share / len(
                    survey.years
                )
            if survey.efficiency:
                terms[self.slot[survey.name]] += share
            if survey.gives_scale:
                log_area, rest = self.log_weight(survey)
                terms[BETA] += share * log_area
                self.centre[target] -= share * rest
        self.shifts += [(-weight, target, source) for source, weight in terms.items()]

    def log_weight(self, survey: Survey) -> tuple[float, float]:
        """The slope and intercept in β of the log weight of a series' place, near the guess."""
        catchments, beta = self.study.catchments, self.priors.guess.beta
        if survey.catchment is not None:
            return catchments.log_area[survey.catchment], 0.0
        log_areas = catchments.log_area[catchments.zone == survey.zone]
        slope = special.softmax(beta * log_areas) @ log_areas
        return slope, special.logsumexp(beta * log_areas) - beta * slope

    def pin_all(self) -> None:
        known = [sum(map(self.information, self.study.scaling(z))) for z in range(self.zones)]
        pinned: list[int] = []
        for zone in sorted(range(self.zones), key=lambda z: -known[z]):
            target = self.first_zone + zone
            lean = 1 / (1 + known[zone]) if self.leans[zone] and pinned else 0.0
            self.pin(target, self.study.scaling(zone), part=1 - lean)
            self.shifts += [(lean / len(pinned), target, other) for other in pinned if lean]
            pinned.append(target)
        for survey in self.study.surveys:
            if not survey.gives_scale:
                self.pin(self.slot[survey.name], [survey])
        for catchment, slot in self.local.items():
            zone = int(self.study.catchments.zone[catchment])
            if there := [s for s in self.study.scaling(zone) if s.catchment == catchment]:
                told = self.variance[catchment] * sum(self.information(s, False) for s in there)
                part = 1.0 if self.priors.local_sd else told / (1 + told)
                self.pin(slot, there, self.first_zone + zone, part)
        self.centre[list(self.error.values())] = math.log(_USUAL_VARIANCE)

    def bounded(self) -> list[tuple[float, ...]]:
        """The bounded coordinates, which are centred on their guess."""
        priors = self.priors
        rows = [
            (*priors.beta, *priors.beta_shapes),
            (*CONCENTRATION_BOUNDS, 1, 1),
            (*np.log(priors.local_sd or (1, 1)), 1, 1),
        ]
        guesses = [
            priors.guess.beta,
            math.exp(priors.zone_log_median)
            if all(self.leans)
            else float(np.mean(CONCENTRATION_BOUNDS)),
            priors.local_log_median,
        ]
        for assumed in (s.efficiency for s in self.study.surveys if s.efficiency):
            rows.append((assumed.low, assumed.high, assumed.a, assumed.b))
            guesses.append(assumed.typical)
        for slot, ((low, high, *_shapes), guess) in enumerate(zip(rows, guesses, strict=True)):
            share = (guess - low) / (high - low) if high > low else 0.5
            self.centre[slot] = special.logit(np.clip(share, 0.1, 0.9))
        return rows

    def tabulated(self) -> tuple[list[Floats], dict[int, int]]:
        """The curves, and which is that of a series of each length."""
        catchments = self.study.catchments
        unmonitored = ~np.isin(np.arange(len(catchments.names)), self.study.monitored)
        found = [
            curves.weight_sum(catchments.log_area[unmonitored & (catchments.zone == zone)])
            for zone in range(self.zones)
        ]
        found.append(curves.dirichlet_constant(max(self.zones - sum(self.leans), 1)))
        counts = sorted({len(survey.years) for survey in self.study.surveys})
        by_count = {count: len(found) + number for number, count in enumerate(counts)}
        return found + [curves.series_marginal(n, self.damping(n)) for n in counts], by_count

    def damping(self, count: int) -> float:
        return count / 4 + self.priors.error_damping

    def series(self, curve: dict[int, int]) -> tuple[Any, Any]:
        rows = []
        observations: list[tuple[float, int, int]] = []
        for s in self.study.surveys:
            start, count = len(observations), len(s.years)
            for log_value, step in zip(s.log_values, self.steps(s), strict=True):
                cell = self.row.get((self.place(s), step), 0)
                observations.append((log_value, step, cell))
            bounds = self.priors.catchability.get(s.name, (0, 0))
            error = (s.known_sd**-2 if s.known_sd else 0, self.damping(count))
            slots = (self.slot.get(s.name, -1), self.error.get(s.name, -1))
            where = (self.place(s), self.trend(s), *slots, not s.gives_scale)
            rows.append((*bounds, *error, *where, curve[count], start, start + count))
        return np.array(rows, SERIES), np.array(observations, OBSERVATION)

    def data(self) -> Data:
        priors, catchments, years = self.priors, self.study.catchments, self.years
        phases = np.outer(np.arange(1, years), np.arange(years) + 0.5) * np.pi / years
        waves = np.sqrt(2 / years) * np.cos(phases)
        self.centre[self.first_wave :] = np.tile(waves @ priors.guess.trend, self.trends)
        self.pin_all()
        tabulated, curve = self.tabulated()
        series, observations = self.series(curve)
        medians = (priors.local_log_median, priors.zone_log_median)
        blocks = (priors.local_sd is not None, self.first_zone, self.first_wave)
        sites = [
            (catchments.log_area[c], self.variance[c], catchments.zone[c], self.local.get(c, -1))
            for c in self.site
        ]
        values, places = self.size + self.trends * years, len(self.site) + self.zones
        return Data(
            setup=np.array([(*priors.first_year, priors.unit_t, *medians, *blocks)], SETUP),
            bounded=np.array(self.bounded(), BOUNDED),
            shifts=np.array(self.shifts, SHIFT),
            sites=np.array(sites, SITE),
            series=series,
            observations=observations,
            cells=np.array(list(self.cells.values()), CELL),
            centre=self.centre,
            waves=waves,
            waves_by_year=waves.T.copy(),
            steadiness=np.zeros(0) if priors.drift_variance is None else 1 / priors.drift_variance,
            leans=np.array(self.leans, dtype=float),
            curves=np.array(tabulated),
            value=np.zeros(values),
            slope=np.zeros(values),
            total=np.zeros(years),
            total_slope=np.zeros(years),
            level=np.zeros(places),
            level_slope=np.zeros(places),
            weights=np.zeros((self.zones, 3)),
            shares=np.zeros((years if self.trends > 1 else 1, self.zones)),
            fitted=np.zeros((len(series), 5)),
            residual=np.zeros(len(observations)),
            noise=np.zeros(len(self.cells), NOISE),
        )
