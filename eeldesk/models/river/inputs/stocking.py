"""Stocking: the table of past releases, the measure, and what the plan search is offered."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eeldesk.core.habitat.adjustable import Adjustable, adjustable
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.parameters import Choice, Parameter, Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import MeasureSpec
from eeldesk.core.table import Table, TableSpec, optional_amount
from eeldesk.core.text import T
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.inputs.survey_tables import EELS, REACH, YEAR
from eeldesk.models.river.model.network import SEA

#: The search goes up to this, which is about 300 glass eels a hectare, unless told otherwise.
_MOST_KG_HA = 0.1
#: Where the table of reaches gives no area.
_USUAL_MOST_KG = 100.0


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
                *("glass eels stocked", "mass stocked", "quantity", "released", "quantité"),
                *("civelles déversées", "poids déversé", "quantité déversée"),
            ),
            maximum=1e7,
        ),
        optional_amount(
            name="number",
            label=T("Number of eels"),
            help=T("If the mass is given too, the two tell the size of the eels."),
            synonyms=(
                *("count", "eels", "individuals", "number stocked", "number released"),
                *("effectif", "nombre", "individus", "nombre déversé", "effectif déversé"),
            ),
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
    across=("year",),
    value_column="kg",
    rule=in_stocking,
    one_of=(("kg", "number"),),
)


def _reaches(inputs: Inputs) -> list[Choice]:
    names = inputs.tables.get("reaches", Table()).texts("reach")
    return [Choice(name, name) for name in names if name]


def _cost(values: Values, inputs: Inputs) -> float | None:
    price = values.optional("cost_per_kg")
    if price is None and values["length_cm"] is None:
        price = inputs.values.optional("stocking_cost_per_kg")
    return price and price * values.number("kg")


STOCK = MeasureSpec(
    name="stocking",
    label=T("Stocking"),
    help=T(
        "Young eels released every year. Glass eels give their silver eels about ten years later, "
        "and their survival is a provisional figure."
    ),
    parameters=(
        Parameter(
            name="kg",
            label=T("Mass released"),
            help=T("The total released each year. Past stocking is not assumed to continue."),
            default=10.0,
            unit=T("kg a year"),
            minimum=0,
            maximum=1e7,
        ),
        Parameter(
            name="length_cm",
            label=T("Length"),
            help=T("Their mean length. Leave it empty for glass eels."),
            default=None,
            blank=T("glass eels"),
            unit="cm",
            minimum=5,
            maximum=60,
        ),
        Parameter(
            name="reach",
            label=T("Reach"),
            help=T("Their silver eels must pass the dams below it."),
            kind="choice",
            default=None,
            blank=T("all over the river"),
            choices_from=_reaches,
        ),
        Parameter(
            name="cost_per_kg",
            label=T("Cost of a kilogram"),
            help=T("Release included."),
            is_money=True,
            default=None,
            blank=T("as under Parameters"),
            minimum=0,
            maximum=1e6,
        ),
    ),
    usual_cost=_cost,
    cost_follows="kg",
)


def stocking_for_the_search(member: Member) -> Iterator[Adjustable]:
    """Glass eels go where no dam lies between them and the sea, if there is such a reach."""
    reaches = member.inputs.tables.get("reaches", Table())
    area_ha = np.nan_to_num(reaches.numbers("area_ha"))
    is_free = (places(reaches.texts("dam"), []) == SEA) & (area_ha > 0)
    reach, label = None, T("glass eels stocked a year")
    if is_free.any() and not is_free.all():
        reach = reaches.texts("reach")[int(np.argmax(area_ha * is_free))]
        label = T("glass eels stocked a year in {reach}", reach=reach)
        area_ha = area_ha * is_free
    most_kg = float(f"{_MOST_KG_HA * area_ha.sum():.1g}") or _USUAL_MOST_KG
    price = member.inputs.values.optional("stocking_cost_per_kg")
    yield adjustable(
        member,
        "stocking",
        label,
        STOCK.name,
        lambda kg: {"kg": kg, "reach": reach},
        "kg",
        (0, most_kg),
        (0, 1e7),
        ticked=False,
        burden="stocking",
        cost=price and price * most_kg,
    )
