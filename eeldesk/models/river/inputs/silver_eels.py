"""The measured silver eels: their table, and their mean mass in each season."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.problems import Problem
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import T
from eeldesk.models.river.inputs.survey_tables import AGES, EELS, YEAR

#: An eel caught before this month left with the run that began the year before.
_FIRST_MONTH = 7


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


def in_silver_eels(table: Table) -> Iterator[Problem]:
    if not (table.has("length") or table.has("mass")):
        yield Problem(text=T("The length or the mass of the eels is needed."), column="length")


SILVER_EELS = TableSpec(
    name="silver_eels",
    label=T("Measured silver eels"),
    help=T(
        "Optional. Silver eels of the run, taken at random, with a length or a mass. They give "
        "the mean mass of the eels that leave."
    ),
    columns=(
        replace(EELS.column("length"), required=False, plausible=(280, 1100)),
        replace(EELS.column("mass"), help=T("Of one eel."), maximum=10_000, plausible=(30, 3000)),
        replace(
            YEAR,
            help=T("The year in which the run began: 2012 for the autumn and winter of 2012/13."),
            by_season_start=True,
            synonyms=("season", "season start", "année", "saison", "début de saison"),
        ),
        replace(EELS.column("date"), help=T("The day of the capture, where there is no year.")),
        replace(AGES.column("sex"), help=T("For your records. The mean mass is of both sexes.")),
        EELS.column("count"),
    ),
    stages=("silver",),
    rule=in_silver_eels,
)
