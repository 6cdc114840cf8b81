"""The table of measured silver eels."""

from collections.abc import Iterator
from dataclasses import replace

from eeldesk.core.problems import Problem
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import T
from eeldesk.models.river.inputs.survey_tables import AGES, EELS, YEAR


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
