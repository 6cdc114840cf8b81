"""How far the model is from the observations: eq. 15 of Bevacqua et al. 2019."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.models.demography.inputs.observations import Period, read_observations
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.kernel import NUMBER, Lens


class Objective:
    def __init__(self, inputs: Inputs) -> None:
        self.water = water = WaterBody(inputs)
        self.observations = read_observations(inputs, water)
        self.series = self.observations.series
        self.setting = water.setting(last_year=water.last_recorded)
        values = inputs.values
        mesh_mm = values.optional("survey_mesh_mm") or values.number("mesh_mm")
        lens, retained = water.stock_lens(), water.life.selectivity((mesh_mm, 0))
        unsexed = water.life.length_mm < values.number("sexing_length_mm")
        self._by_length = Lens(
            lens.bins, np.where(unsexed, ~lens.place, lens.place), retained, True
        )
        self._in_all = Lens(1, np.where(unsexed, ~0, 0), retained, True)
        self._observed = np.concatenate([each.values for each in self.series])
        self._sizes = [len(each.values) for each in self.series]
        spreads = [np.linalg.norm(each.values - each.values.mean()) for each in self.series]
        self._spread = np.repeat(spreads, self._sizes)

    def predicted(self, values: Values) -> Floats:
        """The expected value of each observation, series after series."""
        tallies = self.water.simulate(
            self.setting, values, _per_net_day(self._in_all, values)
        ).tallies
        predicted = []
        for each in self.series:
            table, classes, measure, _, gear = each.quantity
            if table == "survey":
                monthly = tallies.seen[:, :, 0]
            elif gear is None:
                monthly = tallies.catch.sum(axis=1)
            else:
                monthly = tallies.catch[:, self.water.history.gears.index(gear)]
            predicted.append(each.effort @ monthly[:, classes, measure].sum(axis=1))
        return np.concatenate(predicted)

    def residuals(self, values: Values) -> Floats:
        """The residuals, scaled so that a series' squares add up to its unexplained variance."""
        return (self.predicted(values) - self._observed) / self._spread

    def by_series(self, joined: Floats) -> list[Floats]:
        """Split an array whose last axis runs over the observations."""
        return np.split(joined, np.cumsum(self._sizes)[:-1], axis=-1)

    def unexplained(self, values: Values) -> Floats:
        return np.array([part @ part for part in self.by_series(self.residuals(values))])

    def size_structure(self, values: Values) -> Floats:
        """The expected number of measured eels in each length bin."""
        simulation = self.water.simulate(
            self.setting, values, _per_net_day(self._by_length, values)
        )
        return self.observations.measuring_effort @ simulation.tallies.seen[..., NUMBER].sum(axis=1)

    def resampled(self, rng: np.random.Generator) -> Floats:
        """How often each observation is drawn, when whole periods are drawn with replacement.

        Years, trimesters and months are drawn apart, so that each kind keeps its number.
        """
        periods = [period for each in self.series for period in each.periods]
        times: dict[Period, int] = {}
        for months in sorted({period.months for period in periods}):
            alike = sorted({period for period in periods if period.months == months})
            drawn = rng.multinomial(len(alike), np.full(len(alike), 1 / len(alike)))
            times |= dict(zip(alike, drawn, strict=True))
        return np.array([times[period] for period in periods], dtype=float)


def _per_net_day(lens: Lens, values: Values) -> Lens:
    """The lens that tallies the catch of one net-day in the whole water body."""
    yellow, silver = curves.catchability(values) * values.number("area_ha")
    return lens._replace(by_stage=(float(yellow), float(silver)))
