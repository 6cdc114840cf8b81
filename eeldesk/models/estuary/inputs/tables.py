"""The tables that describe an estuary and its seasons."""

from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, optional_amount
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.columns import (
    AREA,
    AREA_WORDS,
    DATE,
    GEAR,
    GEAR_WORDS,
    RECRUIT_WORDS,
    SALINITY,
    SEASON,
)
from eeldesk.models.estuary.inputs.setup_parameters import DETAILED, LATE_HELP, M3_A_DAY

_optional_date = partial(Column, kind="date", required=False)

AREAS = TableSpec(
    name="areas",
    label=T("Areas of the estuary"),
    key=("area",),
    shown_if=DETAILED,
    help=T(
        "One row for each part of the estuary. A short or dammed estuary needs only one. If you "
        "have no daily data, choose the simple set-up under Parameters instead."
    ),
    columns=(
        replace(
            AREA,
            help=T("The name that the other tables use."),
            required=True,
            refers_to=None,
            synonyms=(*AREA_WORDS, "name", "nom"),
        ),
        Column(
            name="volume_m3",
            label=T("Volume"),
            unit="m3",
            help=T("Surface times mean depth."),
            synonyms=("volume d'eau", "water volume", "vol"),
            minimum=1e-3,
            maximum=1e13,
            plausible=(1e4, 1e11),
        ),
        optional_amount(
            name="length_km",
            label=T("Length"),
            unit="km",
            help=T("Needed where glass eels move on to another area."),
            synonyms=("longueur", "linéaire", "distance"),
            maximum=1e4,
            plausible=(0.2, 300),
        ),
        optional_amount(
            name="recruit_share",
            label=T("Share of recruits"),
            help=T(
                "The share of the glass eels from the sea that enter the estuary here. Enter a "
                "quarter as 25 or as 0.25."
            ),
            synonyms=(
                "share",
                "part",
                "part du recrutement",
                "part des recrues",
                "recruitment share",
                "proportion",
            ),
            maximum=1e9,
        ),
        replace(SALINITY, help=T("Used if the daily table gives no salinity for the area.")),
    ),
)

LINKS = TableSpec(
    name="links",
    label=T("Links between areas"),
    key=("from", "to"),
    shown_if=DETAILED,
    help=T(
        "One row for each passage from an area to the next one upstream. Glass eels stay in an "
        "area that has none."
    ),
    columns=(
        Column(
            name="from",
            label=T("Downstream area"),
            kind="text",
            help=T("The area that glass eels leave."),
            synonyms=(
                "de",
                "depuis",
                "aval",
                "zone aval",
                "downstream",
                "origine",
                "from area",
                "départ",
            ),
            refers_to=("areas", "area"),
        ),
        Column(
            name="to",
            label=T("Upstream area"),
            kind="text",
            help=T("The area that they enter."),
            synonyms=(
                "vers",
                "à",
                "amont",
                "zone amont",
                "upstream",
                "destination",
                "to area",
                "arrivée",
            ),
            refers_to=("areas", "area"),
        ),
        optional_amount(
            name="share",
            label=T("Share at a fork"),
            help=T(
                "Where two rivers meet, glass eels divide according to their flow. Enter this "
                "river’s flow, or its share of the flow."
            ),
            synonyms=("part", "discharge", "débit", "flow", "proportion", "part du débit"),
            maximum=1e12,
        ),
    ),
)

GEARS = TableSpec(
    name="gears",
    label=T("Gears and intakes"),
    key=("gear",),
    shown_if=DETAILED,
    help=T("One row for each kind of fishing gear and each water intake."),
    columns=(
        replace(
            GEAR,
            help=T("The name that the other tables use."),
            required=True,
            refers_to=None,
            synonyms=(*GEAR_WORDS, "name", "nom"),
        ),
        Column(
            name="kind",
            label=T("Fishery or intake"),
            kind="choice",
            help=T("Whether the glass eels are landed, or sucked in with the water."),
            synonyms=("type", "nature", "catégorie", "category"),
            choices=(
                Choice("fishery", T("Fishery"), ("fishing", "pêche", "pêcherie", "boat", "bateau")),
                Choice(
                    "intake",
                    T("Water intake"),
                    ("pump", "pumping", "prise d'eau", "pompage", "pompe", "prise"),
                ),
            ),
        ),
        Column(
            name="filtration_m3_day",
            label=T("Filtration"),
            unit=M3_A_DAY,
            help=T("The water that one boat filters, or one intake pumps, in a day."),
            synonyms=("volume filtré", "filtered volume", "filtration m3 jour", "volume", "débit"),
            minimum=0,
            maximum=1e10,
            plausible=(10, 1e9),
        ),
        optional_amount(
            name="factor",
            label=T("Factor"),
            help=T(
                "For a fishery, enter 2 if glass eels are twice as dense where the boats fish. For "
                "an intake, enter 0.15 if it kills 15% of those that it sucks in. Blank means 1."
            ),
            synonyms=("facteur", "concentration", "coefficient", "share killed", "part tuée"),
            maximum=1000,
        ),
    ),
)

EFFORT = TableSpec(
    name="effort",
    label=T("Daily effort"),
    key=("date", "area", "gear"),
    across=("gear", "area"),
    value_column="units",
    shown_if=DETAILED,
    help=T(
        "The number of boats fishing and intakes running each day. A day that is not listed counts "
        "as none."
    ),
    columns=(
        replace(DATE, synonyms=(*DATE.synonyms, "from", "du", "début", "start")),
        replace(AREA, help=T("Needed if there are several areas.")),
        replace(GEAR, help=T("Needed if there are several gears or intakes.")),
        Column(
            name="units",
            label=T("Boats or intakes"),
            help=T("How many were at work that day."),
            synonyms=(
                "effort",
                "boats",
                "bateaux",
                "navires",
                "nombre de bateaux",
                "nb bateaux",
                "number of boats",
                "fishers",
                "pêcheurs",
                "unités",
                "nombre",
                "number",
                "sorties",
                "trips",
            ),
            minimum=0,
            maximum=1e6,
        ),
        _optional_date(
            name="until",
            label=T("Repeated until"),
            help=T("To give the same effort on every day up to this one."),
            synonyms=("to", "end", "au", "fin", "jusqu'au", "date de fin"),
        ),
    ),
)

ENVIRONMENT = TableSpec(
    name="environment",
    label=T("Temperature and salinity"),
    key=("date", "area"),
    across=("area",),
    value_column="temperature_c",
    shown_if=DETAILED,
    help=T("Daily values over each season. Short gaps are filled."),
    columns=(
        DATE,
        AREA,
        Column(
            name="temperature_c",
            label=T("Temperature"),
            unit="°C",
            help=T("The day's mean water temperature."),
            synonyms=(
                "temp",
                "température",
                "température de l'eau",
                "water temperature",
                "t eau",
                "temp eau",
            ),
            may_be_missing=True,
            minimum=-3,
            maximum=45,
        ),
        SALINITY,
    ),
)

RECRUITMENT = TableSpec(
    name="recruitment",
    label=T("Daily recruitment"),
    key=("date",),
    shown_if=DETAILED,
    help=T(
        "Optional. Without it, the setting “Timing of arrivals” is used. A day that is not listed "
        "has no arrivals. If the season’s total is known from elsewhere, these figures only share "
        "it among the days."
    ),
    columns=(
        DATE,
        Column(
            name="value",
            label=T("Recruitment"),
            unit="kg",
            glass_eels=True,
            help=T("The glass eels arriving from the sea that day."),
            synonyms=(*RECRUIT_WORDS, "valeur", "arrivals", "arrivées"),
            minimum=0,
            maximum=1e9,
        ),
    ),
)

SEASONS = TableSpec(
    name="seasons",
    label=T("Seasons"),
    key=("season",),
    shown_if=DETAILED,
    help=T(
        "Optional. Without it, there is one season, from the first temperature reading to the last."
    ),
    columns=(
        SEASON,
        _optional_date(
            name="start",
            label=T("First day"),
            help=T("Before the first glass eels arrive."),
            synonyms=("début", "date de début", "from", "du", "start date"),
        ),
        _optional_date(
            name="end",
            label=T("Last day"),
            help=T("Glass eels still alive on this day count as survivors."),
            synonyms=("fin", "date de fin", "to", "au", "end date"),
        ),
        Column(
            name="recruitment_kg",
            label=T("Recruitment"),
            unit="kg",
            glass_eels=True,
            help=T("All the glass eels arriving from the sea in the season."),
            synonyms=(*RECRUIT_WORDS, "total"),
            required=False,
            minimum=1e-3,
            maximum=1e9,
        ),
        optional_amount(
            name="late_percent",
            label=T("Share of the glass eels that arrive late"),
            unit="%",
            help=LATE_HELP,
            synonyms=("late share", "late", "april", "avril", "part tardive", "recrutement tardif"),
            maximum=100,
        ),
        Column(
            name="theta_percent",
            label=T("Recruitment compared with before 1980"),
            unit="%",
            help=T(
                "Enter 10 if a tenth as many glass eels arrive as before 1980. It serves only to "
                "compare the survivors with their pristine level."
            ),
            synonyms=(
                "theta",
                "θ",
                "relative recruitment",
                "recrutement relatif",
                "recruitment relative to pristine (θ)",
                "recrutement par rapport au niveau pristine (θ)",
            ),
            required=False,
            minimum=1e-3,
            maximum=1000,
        ),
    ),
)

TABLES = (AREAS, LINKS, GEARS, EFFORT, ENVIRONMENT, RECRUITMENT, SEASONS)
