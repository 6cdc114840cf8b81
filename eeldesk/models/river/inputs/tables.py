"""The tables that describe the river and its human impacts: reaches, dams and landings."""

from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, amount_with_gaps, optional_amount
from eeldesk.core.text import T
from eeldesk.models.river.inputs import rules
from eeldesk.models.river.inputs.counts import COUNTS
from eeldesk.models.river.inputs.map_tables import IMPASSABLE, LAKES, NETWORK, of_barriers
from eeldesk.models.river.inputs.silver_eels import SILVER_EELS
from eeldesk.models.river.inputs.stocking import STOCKING
from eeldesk.models.river.inputs.survey_tables import (
    AGES,
    EELS,
    OPERATIONS,
    REACH,
    RECAPTURES,
    YEAR,
)

_name = partial(Column, kind="text", required=False)
_percent = partial(optional_amount, unit="%", maximum=100)
_cost = partial(optional_amount, unit=T("a year"))

REACHES = TableSpec(
    name="reaches",
    label=T("Reaches"),
    help=T("The water that eels live in. One row will do for a whole river."),
    columns=(
        replace(
            REACH,
            required=True,
            refers_to=None,
            help=T("A stretch of river, a tributary or a lake."),
            synonyms=(*REACH.synonyms, "name", "river", "nom", "cours d'eau", "rivière"),
        ),
        Column(
            name="area_ha",
            label=T("Wetted area"),
            help=T("The area of water that eels can reach today, and that the sites represent."),
            unit="ha",
            synonyms=(
                "area",
                "water area",
                "surface",
                "surface en eau",
                "surface mouillée",
                "superficie",
            ),
            minimum=0,
            maximum=1e7,
        ),
        _name(
            name="dam",
            label=T("First dam below"),
            help=T("Empty if its eels reach the sea without passing one."),
            synonyms=(
                "dam below",
                "downstream dam",
                "first dam",
                "next dam",
                "barrage",
                "barrage aval",
                "ouvrage",
                "ouvrage aval",
            ),
        ),
        _name(
            name="like",
            label=T("Density taken from"),
            help=T(
                "For a reach with no site, name a reach that it resembles. If empty, it "
                "takes the mean density of all the sites."
            ),
            synonyms=("borrows from", "similar to", "same as", "semblable à", "comme"),
        ),
        optional_amount(
            name="pristine_area_ha",
            label=T("Pristine area"),
            help=T(
                "The area that eels could reach before barriers and drainage. It is used for "
                "the pristine escapement (B0). If empty, the wetted area is used."
            ),
            unit="ha",
            synonyms=("historical area", "surface pristine", "surface historique"),
            maximum=1e7,
        ),
    ),
    key=("reach",),
    rule=rules.in_reaches,
)

DAMS = TableSpec(
    name="dams",
    label=T("Dams and pumps"),
    help=T("One row for each. A name, the next one downstream and one mortality are enough."),
    columns=(
        Column(
            name="dam",
            label=T("Dam"),
            help=T("The name of the dam, power plant or pumping station."),
            kind="text",
            synonyms=(
                "name",
                "dam name",
                "plant",
                "pump",
                "obstacle",
                "barrier",
                "weir",
                "barrage",
                "ouvrage",
                "nom",
                "nom de l'ouvrage",
                "centrale",
                "usine",
            ),
        ),
        _name(
            name="next_dam",
            label=T("Next dam downstream"),
            help=T("Empty for the last one before the sea."),
            synonyms=(
                "next",
                "downstream",
                "downstream dam",
                "dam below",
                "flows to",
                "aval",
                "barrage aval",
                "ouvrage aval",
                "barrage suivant",
                "ouvrage suivant",
            ),
        ),
        _percent(
            name="mortality_percent",
            label=T("Mortality"),
            help=T(
                "The share killed among the eels that go through the turbines or pumps. If "
                "empty, the national figure chosen under Parameters is used."
            ),
            synonyms=(
                "turbine mortality",
                "mortality rate",
                "mortalité",
                "mortalité turbines",
                "taux de mortalité",
            ),
        ),
        _percent(
            name="intake_percent",
            label=T("Share that reaches the intake"),
            help=T("The others go over the spillway. If empty, 100%."),
            synonyms=("intake", "entrainment", "prise d'eau", "part turbinée"),
        ),
        _percent(
            name="bypass_percent",
            label=T("Share diverted by a bypass"),
            help=T("Of those that reach the intake, today. If empty, 0%."),
            synonyms=("bypass", "bypass efficiency", "exutoire", "efficacité exutoire"),
        ),
        _percent(
            name="spill_mortality_percent",
            label=T("Mortality at the spillway"),
            help=T("If empty, 0%."),
            synonyms=("spill mortality", "spillway mortality", "mortalité déversoir"),
        ),
        IMPASSABLE,
        _cost(
            name="pass_cost",
            label=T("Cost of an eel pass"),
            help=T("The yearly cost. It is used to search for a plan."),
            synonyms=("eel pass cost", "coût passe", "coût passe à anguilles"),
        ),
        _cost(
            name="rack_cost",
            label=T("Cost of a rack and bypass"),
            help=T("The yearly cost. It is used to search for a plan."),
            synonyms=("bypass cost", "coût grille", "coût exutoire"),
        ),
        _cost(
            name="stop_cost",
            label=T("Cost of stopping for the whole run"),
            help=T("The yearly cost. It is used to search for a plan."),
            synonyms=("shutdown cost", "coût arrêt"),
        ),
        _cost(
            name="removal_cost",
            label=T("Cost of removal"),
            help=T("The yearly cost. It is used to search for a plan."),
            synonyms=("coût effacement", "coût arasement"),
        ),
    ),
    key=("dam",),
    rule=rules.in_dams,
    one_of=(("mortality_percent",),),
)

LANDINGS = TableSpec(
    name="landings",
    label=T("Landings"),
    help=T("Yellow and silver eels landed each year. Glass eels belong to the estuary."),
    columns=(
        replace(YEAR, required=True, help=T("The year of the landings.")),
        Column(
            name="stage",
            label=T("Stage"),
            help=T("Yellow or silver eels."),
            kind="choice",
            choices=(
                Choice(
                    "yellow",
                    T("yellow"),
                    ("y", "j", "jaune", "jaunes", "anguille jaune", "yellow eel", "yellow eels"),
                ),
                Choice(
                    "silver",
                    T("silver"),
                    (
                        "s",
                        "argentée",
                        "argentées",
                        "anguille argentée",
                        "silver eel",
                        "silver eels",
                    ),
                ),
                Choice("glass", T("glass eel"), ("g", "glass eels", "civelle", "civelles")),
            ),
            synonyms=("life stage", "stade", "écophase"),
        ),
        amount_with_gaps(
            name="kg",
            label=T("Landings"),
            help=T("0 if nothing was landed, empty if it is not known."),
            unit="kg",
            synonyms=("catch", "landed", "weight", "mass", "débarquements", "captures", "poids"),
        ),
        _name(
            name="fishery",
            label=T("Fishery"),
            help=T("Such as commercial or recreational. The fisheries of a year are added up."),
            synonyms=("gear", "fishers", "pêcherie", "pêcheurs", "engin"),
        ),
    ),
    key=("year", "stage", "fishery"),
    across=("stage", "year"),
    value_column="kg",
)

BARRIERS, BARRIER_TYPES = of_barriers(DAMS)

TABLES = (
    OPERATIONS,
    EELS,
    REACHES,
    DAMS,
    LANDINGS,
    COUNTS,
    SILVER_EELS,
    STOCKING,
    RECAPTURES,
    AGES,
    NETWORK,
    BARRIERS,
    BARRIER_TYPES,
    LAKES,
)
