"""The tables of observations that calibration fits. The last column of each holds the values."""

from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, amount_with_gaps
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.columns import AREA, CATCH, DATE, GEAR, SEASON
from eeldesk.models.estuary.inputs.defaults import STAGES
from eeldesk.models.estuary.inputs.setup_parameters import DETAILED

_detailed = partial(
    TableSpec,
    help=T("Optional. It is used only by “Calibrate”, to adjust the model to your estuary."),
    shown_if=DETAILED,
)

DAILY_CATCHES = _detailed(
    name="daily_catches",
    label=T("Observed daily catches"),
    key=("date", "area", "gear"),
    across=("gear", "area"),
    value_column="catch_kg",
    columns=(DATE, AREA, GEAR, CATCH),
)
SEASON_CATCHES = TableSpec(
    name="season_catches",
    label=T("Observed season catches"),
    help=T("Optional. It is used only by “Calibrate”, to adjust the model to your estuary."),
    key=("season", "area", "gear"),
    across=("season", "gear", "area"),
    value_column="catch_kg",
    columns=(SEASON, AREA, GEAR, CATCH),
)
CPUE = _detailed(
    name="cpue",
    label=T("Observed catch per effort"),
    key=("date", "area", "gear"),
    columns=(
        DATE,
        AREA,
        GEAR,
        amount_with_gaps(
            name="value",
            label=T("Catch per effort"),
            help=T(
                "Kilograms for one boat in a day, or any figure that rises and falls with them."
            ),
            synonyms=(
                "cpue",
                "pue",
                "capture par unité d'effort",
                "catch per unit effort",
                "valeur",
                "index",
                "indice",
            ),
            maximum=1e12,
        ),
    ),
)
DENSITIES = _detailed(
    name="densities",
    label=T("Observed densities"),
    key=("date", "area"),
    across=("area",),
    value_column="value",
    columns=(
        DATE,
        AREA,
        amount_with_gaps(
            name="value",
            label=T("Density"),
            unit="g/100 m³",
            help=T("Glass eels in the water, from a scientific survey."),
            synonyms=("density", "densité", "valeur"),
            maximum=1e12,
        ),
    ),
)
STOCKS = _detailed(
    name="stocks",
    label=T("Observed stock"),
    key=("date", "area"),
    columns=(
        DATE,
        AREA,
        amount_with_gaps(
            name="stock_kg",
            label=T("Stock"),
            unit="kg",
            glass_eels=True,
            help=T(
                "The glass eels still swimming at the end of the day, estimated for example by "
                "marking and recapture."
            ),
            synonyms=("biomass", "biomasse", "estimate", "estimation", "value", "valeur"),
            maximum=1e9,
        ),
    ),
)
STAGE_COUNTS = _detailed(
    name="stages",
    label=T("Observed pigment stages"),
    key=("date", "area", "stage"),
    across=("stage",),
    value_column="value",
    columns=(
        DATE,
        AREA,
        Column(
            name="stage",
            label=T("Pigment stage"),
            kind="choice",
            help=T(
                "Count VA with VB, and later stages with VIA3. A stage left out of a sample has "
                "no eels."
            ),
            synonyms=("stade", "stade pigmentaire"),
            choices=tuple(
                Choice(stage, stage, (stage.replace("VI", "6").replace("V", "5"),))
                for stage in STAGES
            ),
        ),
        amount_with_gaps(
            name="value",
            label=T("Number or share"),
            help=T("The glass eels of the sample that are at this stage."),
            synonyms=(
                "count",
                "number",
                "nombre",
                "effectif",
                "n",
                "percent",
                "pourcentage",
                "proportion",
                "valeur",
            ),
            maximum=1e12,
        ),
    ),
)

OBSERVED = (DAILY_CATCHES, SEASON_CATCHES, CPUE, DENSITIES, STOCKS, STAGE_COUNTS)
