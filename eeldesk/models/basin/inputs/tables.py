"""The series that a user may type in place of a model. Both tables are optional."""

from dataclasses import replace

from eeldesk.core.habitat.role import B0, BBEST
from eeldesk.core.parameters import Parameter
from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.habitat_parameters import ESTUARY, OWN_B0_FIXED, RANGES, ROUTE
from eeldesk.models.basin.inputs.parameters import SETTLED, TURBINES


def _like(parameter: Parameter, *synonyms: str) -> Column:
    return Column(
        name=parameter.name,
        label=parameter.label,
        help=parameter.help,
        unit=parameter.unit,
        kind="number" if parameter.kind == "number" else "choice" if parameter.choices else "text",
        choices=parameter.choices,
        synonyms=synonyms,
        required=False,
        minimum=parameter.minimum,
        maximum=parameter.maximum,
    )


_YEARS = ("année", "an", "saison", "season")

HABITATS = TableSpec(
    name="habitats",
    label=T("Habitats from other studies"),
    help=T(
        "Optional. Figures from another study, for a habitat that has no model here. A row that "
        "bears the name of one of the basin’s models gives that model its B0, Bbest or turbine "
        "mortality."
    ),
    columns=(
        Column(
            name="habitat",
            label=T("Habitat"),
            help=T("A name of your own, or that of a model."),
            kind="text",
            synonyms=("name", "nom", "site", "milieu", "eel_emu_nameshort"),
        ),
        Column(
            name="year",
            label=T("Year"),
            help=T("Leave it empty if the figures hold every year."),
            kind="year",
            synonyms=_YEARS,
            required=False,
        ),
        _like(B0, "b0", "biomasse pristine"),
        _like(BBEST, "bbest"),
        Column(
            name="survival_percent",
            label=T("Survival in the habitat (%SPY)"),
            help=T(
                "The weight of silver eels produced, as a share of what the habitat would "
                "produce with no human-caused mortality. Leave out the estuary and the turbines."
            ),
            unit="%",
            synonyms=("spy", "survival", "survie"),
            required=False,
            minimum=0.01,
            maximum=100,
        ),
        Column(
            name="fishing_percent",
            label=T("Part of that mortality due to fishing"),
            help=T("Left empty, all of it."),
            unit="%",
            synonyms=("fishing", "part de la pêche"),
            required=False,
            minimum=0,
            maximum=100,
        ),
        _like(TURBINES, "turbines", "turbine mortality", "mortalité dans les turbines"),
        _like(ROUTE, "through the estuary", "par l'estuaire"),
        _like(ESTUARY, "estuaire"),
        *(replace(_like(each), unit="") for each in RANGES.values()),
        _like(OWN_B0_FIXED, "approved", "approuvé"),
    ),
    key=("habitat", "year"),
)

SERIES = TableSpec(
    name="series",
    label=T("Estuary and turbines by year"),
    help=T("Optional. Yearly figures in place of the single ones under Parameters."),
    columns=(
        Column(
            name="year",
            label=T("Year"),
            help=T("A season belongs to the year of its end."),
            kind="year",
            synonyms=_YEARS,
        ),
        _like(SETTLED, "s/r", "settled", "sédentarisation"),
        _like(TURBINES, "turbines", "turbine mortality", "mortalité dans les turbines"),
    ),
    key=("year",),
)
