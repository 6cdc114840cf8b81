"""The table of past stocking."""

from collections.abc import Iterator
from dataclasses import replace

from eeldesk.core.problems import Problem
from eeldesk.core.table import Table, TableSpec, optional_amount
from eeldesk.core.text import T
from eeldesk.models.river.inputs.survey_tables import EELS, REACH, YEAR


def in_stocking(table: Table) -> Iterator[Problem]:
    if not (table.has("number") or table.has("kg")):
        yield Problem(text=T("The number of eels or their mass is needed."), column="kg")


STOCKING = TableSpec(
    name="stocking",
    label=T("Past stocking"),
    help=T("Optional. One row for each release of young eels. A year that is not listed had none."),
    columns=(
        replace(YEAR, required=True, help=T("The year of the release.")),
        optional_amount(
            name="kg",
            label=T("Mass released"),
            help=T("Of all the eels of this release."),
            unit="kg",
            synonyms=(
                *("weight", "mass", "stocked", "stocking", "restocking", "glass eels"),
                *("poids", "masse", "repeuplement", "alevinage", "civelles"),
            ),
            maximum=1e7,
        ),
        optional_amount(
            name="number",
            label=T("Number of eels"),
            help=T("If the mass is given too, the two tell the size of the eels."),
            synonyms=("count", "eels", "individuals", "effectif", "nombre", "individus"),
            maximum=1e11,
        ),
        replace(
            EELS.column("length"),
            help=T("Their mean length. Leave it empty for glass eels."),
            required=False,
            synonyms=("mean length", "size", "longueur", "longueur moyenne", "taille"),
            maximum=1000,
            plausible=(50, 500),
        ),
        replace(REACH, help=T("Where they were released. If empty, all over the river.")),
    ),
    rule=in_stocking,
)
