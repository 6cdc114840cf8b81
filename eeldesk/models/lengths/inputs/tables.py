"""The table of measured eels."""

from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec, amount_with_gaps, optional_amount
from eeldesk.core.text import T

STAGES = (
    Choice(
        "yellow",
        T("yellow"),
        ("y", "j", "jaune", "anguille jaune", "yellow eel", "agj", "elver", "anguillette"),
    ),
    Choice(
        "silver",
        T("silver"),
        ("s", "argentée", "argenté", "anguille argentée", "silver eel", "agg"),
    ),
    Choice("mixed", T("yellow or silver"), ("ys", "unknown", "indéterminé", "inconnu")),
    Choice("glass", T("glass eel"), ("g", "gy", "civelle", "civ", "pibale")),
)

LENGTHS = TableSpec(
    name="lengths",
    label=T("Measured eels"),
    help=T(
        "One row for each eel, or one row for each length with the number of eels. "
        "Only the length is needed. Several sites and years may share the table."
    ),
    columns=(
        amount_with_gaps(
            name="length",
            label=T("Length"),
            help=T("Total length. For a length class, give its lower limit."),
            unit="mm",
            synonyms=(
                "total length",
                "tl",
                "size",
                "length class",
                "size class",
                "longueur",
                "longueur totale",
                "lt",
                "taille",
                "classe de taille",
                "classe de longueur",
            ),
            maximum=2000,
            plausible=(70, 1000),
        ),
        optional_amount(
            name="count",
            label=T("Number of eels"),
            help=T("How many eels have this length. Without this column, each row is one eel."),
            kind="integer",
            synonyms=(
                "n",
                "nb",
                "frequency",
                "freq",
                "effectif",
                "effectifs",
                "fréquence",
                "nombre",
                "nombre d'individus",
                "number",
            ),
            maximum=1e8,
        ),
        Column(
            name="site",
            label=T("Site"),
            help=T("The station or water body."),
            kind="text",
            synonyms=(
                "station",
                "water body",
                "location",
                "place",
                "river",
                "lake",
                "lieu",
                "masse d'eau",
                "secteur",
                "cours d'eau",
                "rivière",
                "plan d'eau",
            ),
            required=False,
        ),
        Column(
            name="date",
            label=T("Date"),
            help=T("The day of sampling. Only its year is used."),
            kind="date",
            synonyms=(
                "day",
                "sampling date",
                "jour",
                "date de pêche",
                "date de capture",
            ),
            required=False,
        ),
        Column(
            name="year",
            label=T("Year"),
            help=T("The year of sampling, where there is no date."),
            kind="year",
            synonyms=("année", "an", "campagne"),
            required=False,
        ),
        Column(
            name="stage",
            label=T("Stage"),
            help=T("Eels with no stage are taken as yellow."),
            kind="choice",
            choices=STAGES,
            synonyms=("life stage", "stade", "écophase"),
            required=False,
        ),
        Column(
            name="gear",
            label=T("Gear"),
            help=T("The gear or device, so that you can keep only those that catch all sizes."),
            kind="text",
            synonyms=("device", "method", "engin", "dispositif", "méthode", "moyen de pêche"),
            required=False,
        ),
    ),
    across=("site", "year"),
    value_column="count",
)

SITES = TableSpec(
    name="sites",
    label=T("Sites"),
    help=T(
        "Optional. The area of water that each site stands for, and its growth if that differs "
        "from the one set under Parameters."
    ),
    columns=(
        replace(LENGTHS.column("site"), required=True, refers_to=("lengths", "site")),
        Column(
            name="female_growth_cm_year",
            label=T("Growth of females"),
            help=T("The length that a female gains in a year at this site."),
            unit=T("cm a year"),
            synonyms=("growth", "female growth", "croissance", "croissance des femelles"),
            required=False,
            minimum=1,
            maximum=20,
        ),
        Column(
            name="area_ha",
            label=T("Area"),
            help=T(
                "The area of water that the site stands for. Enter it for every site, or for none."
            ),
            unit="ha",
            synonyms=("surface", "superficie", "wetted area", "surface en eau", "surface mouillée"),
            required=False,
            minimum=1e-4,
            maximum=1e7,
        ),
    ),
    key=("site",),
)
