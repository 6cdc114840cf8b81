"""The tables that describe an estuary and its seasons, and those of observations."""

from dataclasses import replace

from eeldesk.core.estuary.defaults import STAGES
from eeldesk.core.estuary.parameters import DETAILED, M3_A_DAY
from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T

_AREA_WORDS = ("zone", "secteur", "sector", "reach", "tronçon", "site", "area name")
_GEAR_WORDS = ("engin", "métier", "engin de pêche", "fishery", "pêcherie", "gear name")
_CATCH_WORDS = (
    "catch",
    "catches",
    "landings",
    "capture",
    "captures",
    "prises",
    "débarquements",
    "value",
    "valeur",
    "poids",
    "weight",
    "quantité",
)
_RECRUIT_WORDS = ("recruitment", "recrutement", "recruits", "recrues", "glass eels", "civelles")

_DATE = Column(
    name="date",
    label=T("Date"),
    help=T("The day."),
    kind="date",
    synonyms=("day", "jour", "nuit", "night", "date de pêche", "date de mesure"),
)
_SEASON = Column(
    name="season",
    label=T("Season"),
    kind="year",
    help=T("The year in which the season ends: 1999 for 1998/1999."),
    synonyms=("saison", "year", "année", "an", "campagne", "saison de pêche"),
)
_AREA = Column(
    name="area",
    label=T("Area of the estuary"),
    kind="text",
    help=T("A name from the table of areas. Leave it blank for the whole estuary."),
    synonyms=_AREA_WORDS,
    required=False,
    refers_to=("areas", "area"),
)
_GEAR = Column(
    name="gear",
    label=T("Gear"),
    kind="text",
    help=T("A name from the table of gears. Leave it blank for all fisheries together."),
    synonyms=_GEAR_WORDS,
    required=False,
    refers_to=("gears", "gear"),
)
_SALINITY = Column(
    name="salinity",
    label=T("Salinity"),
    help=T("0 is fresh water and 35 the sea."),
    synonyms=("salinité", "sal", "psu", "salinity psu"),
    required=False,
    minimum=0,
    maximum=60,
)
_CATCH = Column(
    name="catch_kg",
    label=T("Catch"),
    help=T("The mass of glass eels landed."),
    unit="kg",
    glass_eels=True,
    synonyms=_CATCH_WORDS,
    may_be_missing=True,
    minimum=0,
    maximum=1e9,
)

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
            _AREA,
            help=T("The name that the other tables use."),
            required=True,
            refers_to=None,
            synonyms=(*_AREA_WORDS, "name", "nom"),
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
        Column(
            name="length_km",
            label=T("Length"),
            unit="km",
            help=T("Needed where glass eels move on to another area."),
            synonyms=("longueur", "linéaire", "distance"),
            required=False,
            minimum=0,
            maximum=1e4,
            plausible=(0.2, 300),
        ),
        Column(
            name="recruit_share",
            label=T("Share of recruits"),
            help=T(
                "The share of the glass eels from the sea that enter here, as a fraction or a "
                "percentage."
            ),
            synonyms=(
                "share",
                "part",
                "part du recrutement",
                "part des recrues",
                "recruitment share",
                "proportion",
            ),
            required=False,
            minimum=0,
            maximum=1e9,
        ),
        replace(_SALINITY, help=T("Used if the daily table gives no salinity for the area.")),
    ),
)

LINKS = TableSpec(
    name="links",
    label=T("Links between areas"),
    key=("from", "to"),
    shown_if=DETAILED,
    help=T("Which area leads upstream to which. An area that leads nowhere keeps its eels."),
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
        Column(
            name="share",
            label=T("Share at a fork"),
            help=T("The branch's discharge, or its share of the discharge. Needed only at a fork."),
            synonyms=("part", "discharge", "débit", "flow", "proportion", "part du débit"),
            required=False,
            minimum=0,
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
            _GEAR,
            help=T("The name that the other tables use."),
            required=True,
            refers_to=None,
            synonyms=(*_GEAR_WORDS, "name", "nom"),
        ),
        Column(
            name="kind",
            label=T("Fishery or intake"),
            kind="choice",
            help=T("Whether the glass eels are landed, or killed by pumping."),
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
        Column(
            name="factor",
            label=T("Factor"),
            help=T(
                "For a fishery, how much denser the glass eels are where it fishes. For an "
                "intake, the share killed, from 0 to 1. Blank means 1."
            ),
            synonyms=("facteur", "concentration", "coefficient", "share killed", "part tuée"),
            required=False,
            minimum=0,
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
    help=T("The boats fishing and intakes running. A day left out has no effort."),
    columns=(
        replace(_DATE, synonyms=(*_DATE.synonyms, "from", "du", "début", "start")),
        replace(_AREA, help=T("Needed if there are several areas.")),
        replace(_GEAR, help=T("Needed if there are several gears or intakes.")),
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
        Column(
            name="until",
            label=T("Repeated until"),
            kind="date",
            help=T("To give the same effort on every day up to this one."),
            synonyms=("to", "end", "au", "fin", "jusqu'au", "date de fin"),
            required=False,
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
        _DATE,
        _AREA,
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
        _SALINITY,
    ),
)

RECRUITMENT = TableSpec(
    name="recruitment",
    label=T("Daily recruitment"),
    key=("date",),
    shown_if=DETAILED,
    help=T(
        "Optional: without it, the recruitment curve is used. A day left out has no arrivals. If "
        "a link or the seasons table gives a total, these values are scaled to it."
    ),
    columns=(
        _DATE,
        Column(
            name="value",
            label=T("Recruitment"),
            unit="kg",
            glass_eels=True,
            help=T("The glass eels arriving from the sea that day."),
            synonyms=(*_RECRUIT_WORDS, "valeur", "arrivals", "arrivées"),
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
    help=T("Optional: without it, there is one season, over the dates of the temperatures."),
    columns=(
        _SEASON,
        Column(
            name="start",
            label=T("First day"),
            kind="date",
            help=T("Before the first glass eels arrive."),
            synonyms=("début", "date de début", "from", "du", "start date"),
            required=False,
        ),
        Column(
            name="end",
            label=T("Last day"),
            kind="date",
            help=T("Glass eels still alive on this day count as having escaped."),
            synonyms=("fin", "date de fin", "to", "au", "end date"),
            required=False,
        ),
        Column(
            name="recruitment_kg",
            label=T("Recruitment"),
            unit="kg",
            glass_eels=True,
            help=T("All the glass eels arriving from the sea in the season."),
            synonyms=(*_RECRUIT_WORDS, "total"),
            required=False,
            minimum=1e-3,
            maximum=1e9,
        ),
        Column(
            name="late_percent",
            label=T("Late share of recruitment"),
            unit="%",
            help=T(
                "The share that arrives from April on. Where fishing is heavy, it decides the "
                "result."
            ),
            synonyms=("late share", "late", "april", "avril", "part tardive", "recrutement tardif"),
            required=False,
            minimum=0,
            maximum=100,
        ),
        Column(
            name="theta_percent",
            label=T("Recruitment relative to pristine (θ)"),
            unit="%",
            help=T("Recruitment as a share of its mean before 1980, for %S/R0."),
            synonyms=("theta", "θ", "relative recruitment", "recrutement relatif"),
            required=False,
            minimum=1e-3,
            maximum=1000,
        ),
    ),
)

DAILY_CATCHES = TableSpec(
    name="daily_catches",
    label=T("Observed daily catches"),
    help=T("For calibration only."),
    key=("date", "area", "gear"),
    across=("gear", "area"),
    value_column="catch_kg",
    shown_if=DETAILED,
    columns=(_DATE, _AREA, _GEAR, _CATCH),
)
SEASON_CATCHES = TableSpec(
    name="season_catches",
    label=T("Observed season catches"),
    help=T("For calibration only."),
    key=("season", "area", "gear"),
    across=("season", "gear", "area"),
    value_column="catch_kg",
    columns=(_SEASON, _AREA, _GEAR, _CATCH),
)
CPUE = TableSpec(
    name="cpue",
    label=T("Observed catch per effort"),
    help=T("For calibration only."),
    key=("date", "area", "gear"),
    shown_if=DETAILED,
    columns=(
        _DATE,
        _AREA,
        _GEAR,
        Column(
            name="value",
            label=T("Catch per effort"),
            help=T("An index of abundance, or kilograms for one boat in a day."),
            synonyms=(
                "cpue",
                "pue",
                "capture par unité d'effort",
                "catch per unit effort",
                "valeur",
                "index",
                "indice",
            ),
            may_be_missing=True,
            minimum=0,
            maximum=1e12,
        ),
    ),
)
DENSITIES = TableSpec(
    name="densities",
    label=T("Observed densities"),
    help=T("For calibration only."),
    key=("date", "area"),
    across=("area",),
    value_column="value",
    shown_if=DETAILED,
    columns=(
        _DATE,
        _AREA,
        Column(
            name="value",
            label=T("Density"),
            unit="g/100 m³",
            help=T("Glass eels in the water, from a scientific survey."),
            synonyms=("density", "densité", "valeur"),
            may_be_missing=True,
            minimum=0,
            maximum=1e12,
        ),
    ),
)
STOCKS = TableSpec(
    name="stocks",
    label=T("Observed stock"),
    help=T("For calibration only."),
    key=("date", "area"),
    shown_if=DETAILED,
    columns=(
        _DATE,
        _AREA,
        Column(
            name="stock_kg",
            label=T("Stock"),
            unit="kg",
            glass_eels=True,
            help=T("Glass eels not yet settled at the end of the day, as from mark and recapture."),
            synonyms=("biomass", "biomasse", "estimate", "estimation", "value", "valeur"),
            may_be_missing=True,
            minimum=0,
            maximum=1e9,
        ),
    ),
)
STAGE_COUNTS = TableSpec(
    name="stages",
    label=T("Observed pigment stages"),
    help=T("For calibration only."),
    key=("date", "area", "stage"),
    across=("stage",),
    value_column="value",
    shown_if=DETAILED,
    columns=(
        _DATE,
        _AREA,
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
        Column(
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
            may_be_missing=True,
            minimum=0,
            maximum=1e12,
        ),
    ),
)

OBSERVED = (DAILY_CATCHES, SEASON_CATCHES, CPUE, DENSITIES, STOCKS, STAGE_COUNTS)
TABLES = (AREAS, LINKS, GEARS, EFFORT, ENVIRONMENT, RECRUITMENT, SEASONS, *OBSERVED)
