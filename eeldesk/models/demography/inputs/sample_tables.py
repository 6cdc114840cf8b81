"""The tables of observations that the model is fitted to."""

from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, amount_with_gaps, optional_amount
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.labels import CLASSES
from eeldesk.models.demography.inputs.tables import GEAR, MONTH, SEASON, YEAR

_count = partial(Column, kind="integer", maximum=1e10)

_DATE = Column(
    name="date",
    label=T("Date"),
    help=T("The day of the catch."),
    kind="date",
    synonyms=("day", "jour", "date de pêche", "date de capture", "sampling date", "fi_date"),
    required=False,
)
_LENGTH = Column(
    name="length_mm",
    label=T("Length"),
    help=T("Total length."),
    unit="mm",
    synonyms=(
        "longueur",
        "taille",
        "size",
        "total length",
        "longueur totale",
        "tl",
        "lt",
        "lengthmm",
    ),
    minimum=30,
    maximum=2000,
    plausible=(100, 1000),
)
_SEX = Column(
    name="sex",
    label=T("Sex"),
    help=T("Leave it blank if it is not known."),
    kind="choice",
    synonyms=("sexe",),
    required=False,
    choices=(
        Choice("female", T("female"), ("f", "femelle", "females", "femelles")),
        Choice("male", T("male"), ("m", "mâle", "males", "mâles")),
        Choice(
            "undifferentiated",
            T("undifferentiated"),
            ("u", "i", "indifférencié", "indifférenciée", "indéterminé", "immature"),
        ),
    ),
)
_STAGE = Column(
    name="stage",
    label=T("Stage"),
    help=T("Yellow or silver."),
    kind="choice",
    synonyms=("stade", "life stage", "maturity", "maturité", "lfs_code", "fi_lfs_code"),
    required=False,
    choices=(
        Choice("yellow", T("yellow"), ("y", "j", "jaune", "yellow eel", "anguille jaune")),
        Choice("silver", T("silver"), ("s", "a", "argentée", "silver eel", "anguille argentée")),
        Choice("either", T("yellow or silver"), ("ys", "both", "jaune et argentée")),
    ),
)
_WEIGHED = ("weight", "poids", "mass", "masse")

SURVEY = TableSpec(
    name="survey",
    label=T("Survey catches"),
    help=T(
        "For calibration: scientific catches made with the same nets as the fishery. A row can be "
        "one eel, a count for one stage and sex, or a total. Each row needs a year or a date."
    ),
    columns=(
        replace(YEAR, required=False),
        Column(
            name="trimester",
            label=T("Trimester"),
            help=T("1 is January to March."),
            kind="integer",
            synonyms=("trimestre", "quarter"),
            required=False,
            minimum=1,
            maximum=4,
        ),
        replace(MONTH, required=False),
        _DATE,
        Column(
            name="site",
            label=T("Site"),
            help=T("Sites are added together."),
            kind="text",
            synonyms=("station", "lieu", "lagoon", "lagune", "étang", "location"),
            required=False,
        ),
        Column(
            name="class",
            label=T("Class"),
            help=T(
                "Stage and sex in one column: YU (yellow, sex not yet set), YF or YM (yellow "
                "female or male), SF or SM (silver female or male)."
            ),
            kind="choice",
            synonyms=("classe", "category", "catégorie", "group", "groupe"),
            required=False,
            choices=tuple(Choice(code, label) for code, label in CLASSES.items()),
        ),
        _STAGE,
        _SEX,
        replace(_LENGTH, required=False),
        optional_amount(
            name="number",
            label=T("Number of eels"),
            help=T("A row with a length and no number is one eel. Enter 0 for an empty net."),
            synonyms=("nombre", "effectif", "count", "n", "nb", "catch", "captures", "eels"),
            maximum=1e9,
        ),
        optional_amount(
            name="biomass_kg",
            label=T("Mass caught"),
            help=T("The total weight, for a catch that is not split by stage and sex."),
            unit="kg",
            synonyms=("biomass", "biomasse", *_WEIGHED),
            maximum=1e9,
        ),
        amount_with_gaps(
            name="net_days",
            label=T("Net-days"),
            help=T(
                "Nets times days fished, for that site and period. Rows of the same site and "
                "period share one figure: give it once, or repeat it."
            ),
            synonyms=("effort", "filets-jours", "jours-filets", "net day", "effort de pêche"),
            maximum=1e7,
        ),
    ),
    across=("class",),
    value_column="number",
)

LANDINGS = TableSpec(
    name="landings",
    label=T("Commercial landings"),
    help=T(
        "For calibration: what the fishers landed, by year or by month. Their nets go in the "
        "table “Fishing effort”."
    ),
    columns=(
        YEAR,
        replace(MONTH, required=False),
        replace(GEAR, required=False, refers_to=("effort", "gear")),
        replace(_STAGE, help=T("Leave it blank for yellow and silver eels together.")),
        amount_with_gaps(
            name="landings_kg",
            label=T("Landings"),
            help=T("For the whole water body."),
            unit="kg",
            synonyms=("débarquements", "catch", "captures", "value", "valeur", "yield", *_WEIGHED),
            maximum=1e9,
        ),
    ),
    key=("year", "month", "gear", "stage"),
    across=("month", "year"),
    value_column="landings_kg",
)

FISH = TableSpec(
    name="fish",
    label=T("Individual fish"),
    help=T(
        "One row for each eel, with whatever is known of it. EelDesk works out your site’s "
        "weights, growth and length at silvering from them."
    ),
    columns=(
        _DATE,
        replace(_LENGTH, may_be_missing=True),
        optional_amount(
            name="weight_g",
            label=T("Mass"),
            help=T("Fresh weight."),
            unit="g",
            synonyms=(*_WEIGHED, "weightg", "body mass"),
            maximum=15000,
            plausible=(2, 2500),
        ),
        optional_amount(
            name="age_years",
            label=T("Age"),
            help=T("Years since the eel arrived as a glass eel, with decimals if they are known."),
            unit=T("years"),
            synonyms=("âge", "ageyear", "otolith age", "âge otolithe"),
            maximum=80,
        ),
        _SEX,
        _STAGE,
    ),
)

MARKING = TableSpec(
    name="marking",
    label=T("Marking and recapture"),
    help=T("For turning the recruitment index into numbers: one experiment on glass eels a year."),
    columns=(
        SEASON,
        _count(
            name="marked",
            label=T("Marked"),
            help=T("Glass eels marked and released."),
            synonyms=("marquées", "marqués", "released", "relâchées", "tagged"),
            minimum=1,
        ),
        _count(
            name="caught",
            label=T("Caught later"),
            help=T("All the young eels of that year examined afterwards, marked or not."),
            synonyms=("capturées", "examined", "examinées", "contrôlées", "sampled", "catch"),
            minimum=1,
        ),
        _count(
            name="recaptured",
            label=T("Recaptured"),
            help=T("Those among them that bore a mark."),
            synonyms=("recapturées", "recapturés", "recaptures"),
            minimum=0,
        ),
    ),
    key=("year",),
)
