"""The silver eel counts: their table, and its rows as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers, Years
from eeldesk.core.problems import Problem
from eeldesk.core.table import Column, Table, TableSpec, optional_amount
from eeldesk.core.text import T
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.inputs.survey_tables import YEAR

#: Eels run on a few nights of flood, so a season with longer gaps may have missed most of them.
LEAST_COVERED = 0.8
#: Silver eels counted or measured further than this from the years of the surveys are not used.
MOST_YEARS_AWAY = 5


@dataclass(frozen=True)
class Counts:
    """One value for each row of the table. A number or a mass that is not given is NaN."""

    years: Years
    #: The dam that the eels were reaching, or `SEA`.
    dam: Integers
    #: Raised to the whole season where `is_whole`, and as given elsewhere.
    number: Floats
    kg: Floats
    #: The share of the season on which eels were counted.
    covered: Floats

    @classmethod
    def of(cls, table: Table, dams: list[str]) -> "Counts":
        years, dam = table.numbers("year").astype(np.int64), places(table.texts("dam"), dams)
        covered = np.nan_to_num(table.numbers("covered_percent"), nan=100) / 100
        seen = np.where(covered >= LEAST_COVERED, covered, 1)
        return cls(years, dam, table.numbers("number") / seen, table.numbers("kg") / seen, covered)

    @property
    def is_whole(self) -> Flags:
        """Whether enough of each season was covered to stand for its run."""
        return self.covered >= LEAST_COVERED

    def within(self, years: Years) -> "Counts":
        """The whole seasons of ``years`` that have a number or a mass."""
        given = ~(np.isnan(self.number) & np.isnan(self.kg))
        kept = np.isin(self.years, years) & given & self.is_whole
        return Counts(*(getattr(self, field.name)[kept] for field in fields(self)))


def in_counts(table: Table) -> Iterator[Problem]:
    if not (table.has("number") or table.has("kg")):
        yield Problem(text=T("The number of eels or their mass is needed."), column="number")


COUNTS = TableSpec(
    name="counts",
    label=T("Silver eel counts"),
    help=T("Optional. The whole run of each season, from a trap, a sonar or mark and recapture."),
    columns=(
        replace(
            YEAR,
            required=True,
            help=T("The year in which the run began: 2012 for the autumn and winter of 2012/13."),
            by_season_start=True,
            synonyms=("season start", "année", "début de saison"),
        ),
        optional_amount(
            name="number",
            label=T("Number of eels"),
            help=T(
                "Silver eels in the whole run, including those that the counter is known to miss."
            ),
            synonyms=("count", "eels", "silver eels", "escapement", "effectif", "nombre"),
        ),
        optional_amount(
            name="kg",
            label=T("Mass"),
            help=T("The mass of the whole run, if it is known."),
            unit="kg",
            synonyms=("weight", "biomass", "poids", "biomasse"),
        ),
        Column(
            name="dam",
            label=T("Dam"),
            help=T("The dam that the counted eels were reaching. Empty for the river’s mouth."),
            kind="text",
            synonyms=("barrage", "ouvrage"),
            required=False,
            refers_to=("dams", "dam"),
        ),
        optional_amount(
            name="covered_percent",
            label=T("Share of the season covered"),
            help=T(
                "The share of the season’s days on which eels were counted. Leave it empty if the "
                "figure stands for the whole run. A season under 80% is not used."
            ),
            unit="%",
            synonyms=("coverage", "season covered", "couverture", "part de la saison couverte"),
            maximum=100,
        ),
    ),
    key=("year", "dam"),
    stages=("silver",),
    rule=in_counts,
    one_of=(("number", "kg"),),
    by_season=(("number", "kg"), "covered_percent"),
)
