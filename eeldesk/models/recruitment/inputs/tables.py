"""The input tables."""

from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, amount_with_gaps, optional_amount
from eeldesk.core.text import T

_zone_column = partial(Column, name="zone", label=T("Zone"), kind="text")
_series_column = partial(Column, name="series", label=T("Series"), kind="text")
_catchment_column = partial(Column, name="catchment", label=T("Catchment"), kind="text")

_ZONE_NAMES = (
    "emu",
    "emu_nameshort",
    "management unit",
    "region",
    "uga",
    "unité de gestion",
    "secteur",
)
_CATCHMENT_NAMES = ("river", "basin", "watershed", "bassin", "bassin versant", "bv", "fleuve")
_SERIES_NAMES = ("ser_nameshort", "site", "station", "name", "série", "nom", "code série")

KINDS = (
    Choice("relative", T("relative index"), ("index", "cpue", "indice", "relatif", "I")),
    Choice("absolute", T("absolute estimate"), ("absolu", "absolue", "estimation absolue", "A")),
    Choice("trap", T("trap count"), ("ladder", "piège", "passe", "passe-piège")),
    Choice("catch", T("fishery catch"), ("catches", "landings", "capture", "captures", "pêche")),
)
UNITS = (
    Choice("index", T("index"), ("indice", "cpue")),
    Choice("number", T("number of glass eels"), ("n", "nr", "nb", "numbers", "nombre", "effectif")),
    Choice("g", "g", ("grams", "grammes")),
    Choice("kg", "kg", ("kilograms", "kilogrammes", "kilos")),
    Choice("t", "t", ("tonnes", "tons")),
)
_unit_column = partial(Column, name="unit", label=T("Unit"), kind="choice", choices=UNITS)

_YEAR = Column(
    name="year",
    label=T("Year"),
    help=T("A season such as 1998/1999 belongs to the year in which it ends."),
    kind="year",
    synonyms=("das_year", "dat_year", "eel_year", "season", "année", "an", "saison"),
)
_MONTH = Column(
    name="month",
    label=T("Month"),
    help=T("Only for monthly figures, given with their calendar year. They are added by season."),
    kind="month",
    synonyms=("mois",),
    required=False,
)

CATCHMENTS = TableSpec(
    name="catchments",
    label=T("Catchments"),
    help=T(
        "Every river catchment of the area that opens on the sea, monitored or not. "
        "A catchment that is left out is left out of the total."
    ),
    columns=(
        _zone_column(
            help=T(
                "A stretch of coast where arrivals are similar, such as an eel management unit."
            ),
            synonyms=_ZONE_NAMES,
        ),
        _catchment_column(
            help=T("A name that no other catchment has."),
            synonyms=(*_CATCHMENT_NAMES, "name", "nom", "rivière", "cours d'eau", "wso_id"),
        ),
        Column(
            name="area_km2",
            label=T("Catchment area"),
            help=T("The land that the river drains, not the surface of its water."),
            unit="km2",
            synonyms=("area", "surface", "drainage area", "superficie", "aire"),
            minimum=0.001,
            maximum=1e7,
            plausible=(1, 200_000),
        ),
    ),
    key=("catchment",),
)

_EFFICIENCY_SHAPE = T(
    "Leave a and b empty unless a study of this trap or fishery gives them. They are the two "
    "parameters of a beta distribution of its efficiency."
)
_EFFICIENCY_RANGE = T(
    "For a trap or a fishery: the lowest and highest share of the arriving glass eels that it "
    "could take. Enter 0.2 for 20%."
)

SERIES = TableSpec(
    name="series",
    label=T("Monitoring series"),
    help=T(
        "One row for each monitoring series: where it is and what it measures. "
        "Each zone needs at least one that is not a relative index."
    ),
    columns=(
        _series_column(
            help=T("The name that the series has in the observations."), synonyms=_SERIES_NAMES
        ),
        _catchment_column(
            help=T("Where it is measured. Leave it empty for a survey of a whole zone."),
            synonyms=(*_CATCHMENT_NAMES, "rivière", "cours d'eau"),
            may_be_missing=True,
            refers_to=("catchments", "catchment"),
        ),
        Column(
            name="kind",
            label=T("Kind"),
            help=T(
                "A relative index, such as a catch per fishing day, shows only rises and falls. An "
                "absolute estimate counts all the arrivals, as marking and recapture does. A trap "
                "count or a fishery catch is a part of them."
            ),
            kind="choice",
            choices=KINDS,
            synonyms=("type", "series type", "type de série", "nature"),
        ),
        _unit_column(
            help=T("The unit of its observations. A relative index needs none."),
            synonyms=("units", "unité", "ser_uni_code"),
            may_be_missing=True,
        ),
        _zone_column(
            help=T("Needed only for a survey of a whole zone."),
            synonyms=_ZONE_NAMES,
            required=False,
            refers_to=("catchments", "zone"),
        ),
        Column(
            name="error_percent",
            label=T("Known error"),
            help=T(
                "Enter 20 if a year’s value is usually about 20% away from the truth, counting the "
                "site’s own ups and downs. If empty, it is estimated."
            ),
            unit="%",
            synonyms=("cv", "error", "coefficient of variation", "erreur", "erreur connue"),
            required=False,
            minimum=1,
            maximum=1000,
        ),
        optional_amount(
            name="prior_min",
            label=T("Lowest efficiency"),
            help=_EFFICIENCY_RANGE,
            synonyms=("minimum efficiency", "efficacité minimale", "efficacité min"),
            maximum=1,
        ),
        Column(
            name="prior_max",
            label=T("Highest efficiency"),
            help=_EFFICIENCY_RANGE,
            synonyms=("maximum efficiency", "efficacité maximale", "efficacité max"),
            required=False,
            minimum=0.0001,
            maximum=1,
        ),
        Column(
            name="prior_a",
            label=T("Efficiency shape a"),
            help=_EFFICIENCY_SHAPE,
            synonyms=("shape a", "forme a"),
            required=False,
            minimum=0.1,
            maximum=1000,
        ),
        Column(
            name="prior_b",
            label=T("Efficiency shape b"),
            help=_EFFICIENCY_SHAPE,
            synonyms=("shape b", "forme b"),
            required=False,
            minimum=0.1,
            maximum=1000,
        ),
    ),
    key=("series",),
)

OBSERVATIONS = TableSpec(
    name="observations",
    label=T("Observations"),
    help=T(
        "The yearly values: one row for each series and year, or one column for each series. "
        "Leave a year without monitoring empty."
    ),
    columns=(
        _series_column(
            help=T("The name of the series, as in the table of series."),
            synonyms=(*_SERIES_NAMES, "emu_nameshort"),
        ),
        _YEAR,
        amount_with_gaps(
            name="value",
            label=T("Value"),
            help=T("In the unit of its series."),
            synonyms=("das_value", "eel_value", "observation", "quantity", "valeur", "quantité"),
            unit_column="unit",
            maximum=1e15,
        ),
        _unit_column(
            help=T("Needed only if the table of series gives none."),
            synonyms=("unité",),
            required=False,
        ),
        _MONTH,
    ),
    key=("series", "year", "month"),
    across=("series", "year"),
    value_column="value",
    stages=("glass",),
)

CATCHES = TableSpec(
    name="catches",
    label=T("Glass eel catches"),
    help=T("Optional. All the glass eels landed, to work out the exploitation rate."),
    columns=(
        _YEAR,
        amount_with_gaps(
            name="catch_kg",
            label=T("Catch"),
            help=T("The glass eels landed by all fishers."),
            unit="kg",
            glass_eels=True,
            synonyms=("catches", "landings", "value", "eel_value", "captures", "débarquements"),
            maximum=1e9,
        ),
        _zone_column(
            help=T("Leave it empty for the catch of the whole area."),
            synonyms=(*_ZONE_NAMES, "eel_emu_nameshort"),
            required=False,
            refers_to=("catchments", "zone"),
        ),
        _MONTH,
    ),
    key=("zone", "year", "month"),
    across=("zone", "year"),
    value_column="catch_kg",
)

OUTSIDE_INDEX = TableSpec(
    name="outside_index",
    label=T("Independent index"),
    help=T(
        "Optional. An index to compare the trend with, such as that of the ICES working group. "
        "It takes no part in the estimate."
    ),
    columns=(
        _YEAR,
        amount_with_gaps(
            name="value",
            label=T("Value"),
            help=T("In any unit: it is drawn to the scale of the estimate."),
            synonyms=("index", "indice", "valeur"),
            maximum=1e15,
        ),
        Column(
            name="name",
            label=T("Name"),
            help=T("Needed only to tell several indices apart."),
            kind="text",
            synonyms=("series", "area", "nom", "série"),
            required=False,
        ),
    ),
    key=("name", "year"),
    across=("name",),
    value_column="value",
)

TABLES = (CATCHMENTS, SERIES, OBSERVATIONS, CATCHES, OUTSIDE_INDEX)
