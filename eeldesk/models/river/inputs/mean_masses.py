"""The mean mass of the silver eels in each season, from those measured and from the counts."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers, Years
from eeldesk.core.table import Table
from eeldesk.models.river.inputs.counts import MOST_YEARS_AWAY, Counts
from eeldesk.models.river.model.fits import LEAST_EELS
from eeldesk.models.river.model.life import Life

#: An eel caught before this month left with the run that began the year before.
_FIRST_MONTH = 7
#: The standard deviation of the masses in a run of both sexes, over their mean.
_SPREAD_OF_MASSES = 0.8
_UNDATED = 0


@dataclass(frozen=True)
class SilverEels:
    """One value for each row that has a length or a mass. What is not given is NaN."""

    season: Floats
    length_cm: Floats
    grams: Floats
    count: Floats

    @classmethod
    def of(cls, table: Table) -> "SilverEels":
        dates, year = table.dates("date"), table.numbers("year")
        months = dates.astype("datetime64[M]").astype(np.int64)
        of_the_date = np.where(np.isnat(dates), np.nan, 1970 + (months // 12.0))
        of_the_date -= months % 12 + 1 < _FIRST_MONTH
        season = np.where(np.isnan(year), of_the_date, year)
        cm, grams = table.numbers("length") / 10, table.numbers("mass")
        cm, grams = np.where(cm > 0, cm, np.nan), np.where(grams > 0, grams, np.nan)
        count = np.nan_to_num(table.numbers("count"), nan=1)
        kept = (count > 0) & ~(np.isnan(cm) & np.isnan(grams))
        return cls(season[kept], cm[kept], grams[kept], count[kept])

    def kg(self, life: Life) -> Floats:
        """Each eel's mass. One that was not weighed takes the usual mass for its length, corrected
        by the eels that were both measured and weighed, if there are enough."""
        usual = life.grams(self.length_cm[None])[0]
        both = ~np.isnan(usual * self.grams)
        if self.count[both].sum() >= LEAST_EELS:
            usual = usual * (self.count * self.grams)[both].sum() / (self.count * usual)[both].sum()
        return np.where(np.isnan(self.grams), usual, self.grams) / 1000


@dataclass(frozen=True)
class MeanMasses:
    """The mean mass of a silver eel in each season's sample, and in each count that gives it."""

    kg: Floats
    #: `_UNDATED` for eels of no season.
    season: Integers
    #: [sample, year of the surveys]: the weight of each year in the figure to compare it with.
    years: Floats
    #: The usual standard deviation of the logarithm of a sample's mean.
    sampling_error: float

    @classmethod
    def of(
        cls, eels: SilverEels, counts: Counts, life: Life, years: Years, recent: Flags
    ) -> "MeanMasses":
        """A season outside the surveys' ``years`` is compared with the nearest, if it is near."""
        seasons, kg = np.nan_to_num(eels.season, nan=_UNDATED), eels.kg(life)
        samples = [
            (season, np.average(kg[at], weights=eels.count[at]), eels.count[at].sum())
            for season in np.unique(seasons)
            for at in [seasons == season]
        ]
        samples += [
            (year, mass / number, number)
            for year, number, mass in zip(counts.years, counts.number, counts.kg, strict=True)
            if number > 0 and mass > 0
        ]
        season, mean_kg, sizes = np.array(samples, float).reshape(-1, 3).T
        nearest = np.clip(season, years[0], years[-1])
        undated = season == _UNDATED
        kept = undated | (np.abs(season - nearest) <= MOST_YEARS_AWAY)
        weights = np.where(undated[:, None], recent / recent.sum(), nearest[:, None] == years)
        error = _SPREAD_OF_MASSES * np.sqrt(np.mean(1 / sizes[kept])) if kept.any() else 0.0
        return cls(mean_kg[kept], season[kept].astype(np.int64), weights[kept], float(error))
