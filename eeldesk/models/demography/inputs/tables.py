"""The tables that drive a simulation."""

from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, amount_with_gaps, optional_amount
from eeldesk.core.text import T

YEAR = Column(
    name="year",
    label=T("Year"),
    help=T("The calendar year."),
    kind="year",
    synonyms=("année", "an", "yr", "years", "années"),
)
MONTH = Column(
    name="month",
    label=T("Month"),
    help=T("From 1 to 12, or its name."),
    kind="month",
    synonyms=("mois", "months"),
)
GEAR = Column(
    name="gear",
    label=T("Gear"),
    help=T("The name of a gear or fleet, if there are several."),
    kind="text",
    synonyms=("engin", "métier", "fleet", "flottille", "gear type", "type d'engin", "pêcherie"),
)
SEASON = replace(
    YEAR,
    help=T("A season such as 1998/1999 belongs to the year in which it ends."),
    synonyms=(*YEAR.synonyms, "season", "saison", "cohort", "cohorte", "campagne"),
)
_ANY_YEAR = replace(YEAR, help=T("Without a year, a row holds for every year."), required=False)

RECRUITMENT = TableSpec(
    name="recruitment",
    label=T("Glass eel recruitment"),
    help=T(
        "The glass eels that enter each year, as an index, as numbers or in kilograms. The table "
        "is not used if they come from an estuary or a recruitment model."
    ),
    columns=(
        SEASON,
        amount_with_gaps(
            name="value",
            label=T("Recruitment"),
            help=T("Leave a year without data blank: 0 means that no glass eel came."),
            unit_column="unit",
            synonyms=(
                *("valeur", "index", "indice", "cpue", "recrutement", "recruits", "recrues"),
                *("glass eels", "civelles", "abundance", "abondance", "recruitment index"),
                *("indice de recrutement", "number", "nombre", "effectif", "quantity", "quantité"),
            ),
            maximum=1e13,
        ),
        Column(
            name="unit",
            label=T("Unit"),
            help=T("Left blank, the unit is the one chosen among the parameters."),
            kind="choice",
            synonyms=("unité", "units"),
            required=False,
            choices=(
                Choice("index", T("index"), ("indice", "cpue")),
                Choice("number", T("number"), ("nombre", "numbers", "nr", "nb", "n", "ind")),
                Choice("g", "g", ("grams", "grammes")),
                Choice("kg", "kg", ("kilograms", "kilogrammes", "kilos")),
                Choice("t", "t", ("tonnes", "tons")),
            ),
        ),
    ),
    key=("year",),
    across=("year",),
    value_column="value",
    stages=("glass",),
    continuous="year",
)

EFFORT = TableSpec(
    name="effort",
    label=T("Fishing effort"),
    help=T("The nets in the water, month by month. Without this table there is no fishing."),
    columns=(
        _ANY_YEAR,
        MONTH,
        replace(GEAR, required=False, refers_to=("gears", "gear")),
        amount_with_gaps(
            name="nets",
            label=T("Nets"),
            help=T("The mean number of nets fishing on a day of that month."),
            synonyms=(
                *("filets", "effort", "fyke nets", "verveux", "capéchades", "nasses", "traps"),
                *("number of nets", "nombre de filets", "nets per day", "filets par jour"),
                *("nombre d'engins", "effort de pêche", "nb filets"),
            ),
            maximum=1e7,
        ),
    ),
    key=("year", "month", "gear"),
    across=("month", "year"),
    value_column="nets",
)

_EFFICIENCY = T(
    "1 is a standard fyke net, 2 catches twice as many, and 0 catches none. An empty cell counts "
    "as 1."
)
_efficiency = partial(optional_amount, help=_EFFICIENCY, maximum=1e6)

GEARS = TableSpec(
    name="gears",
    label=T("Gears"),
    help=T("Only needed if the gears of the effort table differ in mesh or efficiency."),
    columns=(
        replace(GEAR, synonyms=(*GEAR.synonyms, "name", "nom")),
        Column(
            name="mesh_mm",
            label=T("Mesh size"),
            help=T("Knot to knot. If it is empty, the mesh size under Parameters is used."),
            unit="mm",
            synonyms=("mesh", "maille", "maillage"),
            required=False,
            minimum=0.5,
            maximum=100,
            plausible=(3, 40),
        ),
        _efficiency(
            name="yellow_efficiency",
            label=T("Efficiency on yellow eels"),
            synonyms=("yellow", "jaune", "efficacité jaunes"),
        ),
        _efficiency(
            name="silver_efficiency",
            label=T("Efficiency on silver eels"),
            synonyms=("silver", "argentée", "efficacité argentées"),
        ),
    ),
    key=("gear",),
)

GATES = TableSpec(
    name="gates",
    label=T("Gate openings"),
    help=T(
        "The sluice gates open between the water body and the sea, month by month. Without this "
        "table, silver eels leave freely."
    ),
    columns=(
        _ANY_YEAR,
        MONTH,
        amount_with_gaps(
            name="gates",
            label=T("Gates open"),
            help=T("The mean number of sluice gates open that month, or another measure of flow."),
            synonyms=(
                *("vannes", "vannes ouvertes", "open gates", "sluices", "sluice gates"),
                *("martelières", "portes", "ouverture", "nombre de vannes", "flow", "débit"),
            ),
            maximum=1e6,
        ),
    ),
    key=("year", "month"),
    across=("month", "year"),
    value_column="gates",
)

STOCKING = TableSpec(
    name="stocking",
    label=T("Past stocking"),
    help=T("Glass eels released in the water body. A year that is not listed had none."),
    columns=(
        SEASON,
        Column(
            name="stocked_kg",
            label=T("Glass eels stocked"),
            help=T("They compete with the wild glass eels for a place to settle."),
            unit="kg",
            glass_eels=True,
            synonyms=(
                *("stocking", "stocked", "restocking", "repeuplement", "alevinage", "value"),
                *("valeur", "glass eels", "civelles", "quantity", "quantité", "poids", "weight"),
            ),
            minimum=0,
            maximum=1e7,
        ),
    ),
    key=("year",),
    across=("year",),
    value_column="stocked_kg",
)
