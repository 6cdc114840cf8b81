"""The tables of what was seen in the river: operations, eels, recaptures and ages."""

from dataclasses import replace

from eeldesk.core.grids import POSITION
from eeldesk.core.parameters import Choice
from eeldesk.core.table import (
    LATITUDE,
    LONGITUDE,
    Column,
    Joint,
    TableSpec,
    amount_with_gaps,
    optional_amount,
)
from eeldesk.core.text import T
from eeldesk.models.river.inputs import rules, sheet
from eeldesk.models.river.inputs.rules import MOST_PASSES

_ORDINALS = (
    ("1st", "1er"),
    ("2nd", "2e"),
    ("3rd", "3e"),
    ("4th", "4e"),
    ("5th", "5e"),
    ("6th", "6e"),
)

_AREA = ("area_m2", "site_width_m")
_SITE_LENGTH = ("site length", "length fished", "longueur station", "longueur pêchée")

_OPERATION = Column(
    name="operation",
    label=T("Operation"),
    help=T("A name or number for one visit to one site. Without it, site and date identify it."),
    kind="text",
    synonyms=(
        "operation id",
        "op",
        "op id",
        "survey",
        "survey id",
        "sample",
        "sample id",
        "event",
        "visit",
        "opération",
        "code opération",
        "numéro d'opération",
        "id opération",
        "ope id",
        "pêche",
        "code pêche",
    ),
    required=False,
)
_SITE = Column(
    name="site",
    label=T("Site"),
    help=T("The station. Keep its name from year to year."),
    kind="text",
    synonyms=(
        "station",
        "site name",
        "site code",
        "site id",
        "station code",
        "location",
        "lieu",
        "code station",
        "nom station",
        "point de prélèvement",
    ),
)
_DATE = Column(
    name="date",
    label=T("Date"),
    help=T("The day of sampling. Only its year is used."),
    kind="date",
    synonyms=("day", "survey date", "sampling date", "jour", "date de pêche", "date opération"),
    required=False,
)
YEAR = Column(
    name="year",
    label=T("Year"),
    help=T("The year of sampling, where there is no date."),
    kind="year",
    synonyms=("année", "an", "campagne"),
    required=False,
)
REACH = Column(
    name="reach",
    label=T("Reach"),
    help=T("The reach that the site stands for. Not needed if the river is one reach."),
    kind="text",
    synonyms=("section", "stretch", "segment", "sector", "tronçon", "secteur", "bief"),
    required=False,
    refers_to=("reaches", "reach"),
)
_LENGTH = amount_with_gaps(
    name="length",
    label=T("Length"),
    help=T("The eel’s total length."),
    unit="mm",
    synonyms=(
        "total length",
        "eel length",
        "fish length",
        "tl",
        "size",
        "longueur",
        "longueur totale",
        "lt",
        "taille",
    ),
    maximum=2000,
    plausible=(70, 1000),
)


def _pass(n: int) -> Column:
    english, french = _ORDINALS[n - 1]
    return optional_amount(
        name=f"pass{n}",
        label=T("Pass {n}", n=n),
        help=T(
            "Eels caught in this pass: 0 if none, empty if it was not fished. Without these "
            "columns, the eels’ own rows are counted."
        ),
        kind="integer",
        synonyms=(
            *(f"{word} {n}" for word in ("pass", "run", "catch", "passage", "effectif")),
            *(f"{letter}{n}" for letter in "pc"),
            f"{english} pass",
            f"{french} passage",
            *(("catch", "eels caught", "captures") if n == 1 else ()),
        ),
        maximum=1e6,
    )


_OPERATIONS = TableSpec(
    name="operations",
    label=T("Electrofishing operations"),
    help=T(
        "One row for each visit to a site, those that caught nothing included. A file may also "
        "have a row for each pass, species or fish. Its lengths then fill the table of eels."
    ),
    columns=(
        _OPERATION,
        _SITE,
        REACH,
        replace(LONGITUDE, required=False, synonyms=LONGITUDE.synonyms[1:]),
        replace(LATITUDE, required=False),
        POSITION,
        _DATE,
        YEAR,
        optional_amount(
            name="area_m2",
            label=T("Area fished"),
            help=T("The water that was fished. Or give the length and the width of the site."),
            unit="m2",
            synonyms=(
                "area",
                "fished area",
                "site area",
                "wetted area",
                "surface",
                "surface pêchée",
                "surface prospectée",
                "surface échantillonnée",
                "superficie",
            ),
            maximum=1e6,
            plausible=(10, 20000),
        ),
        *(_pass(n) for n in range(1, MOST_PASSES + 1)),
        Column(
            name="passes",
            label=T("Number of passes"),
            help=T(
                "The number of passes fished. It is needed if the last pass caught nothing, "
                "or if only the total catch is given."
            ),
            kind="integer",
            synonyms=("passes", "runs", "number of runs", "nombre de passages", "nb passages"),
            required=False,
            minimum=1,
            maximum=MOST_PASSES,
        ),
        optional_amount(
            name="site_length_m",
            label=T("Length of the site"),
            help=T("Used with the width, where there is no area."),
            unit="m",
            synonyms=("length", "longueur", *_SITE_LENGTH),
        ),
        optional_amount(
            name="site_width_m",
            label=T("Width of the site"),
            help=T("The mean wetted width."),
            unit="m",
            synonyms=("width", "site width", "wetted width", "largeur", "largeur moyenne"),
        ),
    ),
    key=("operation",),
    catch_columns=rules.PASS_COLUMNS,
    rule=rules.in_operations,
    one_of=(_AREA, ("pass1",)),
)

_EELS = TableSpec(
    name="eels",
    label=T("Measured eels"),
    help=T(
        "One row for each eel, or for each length with the number of eels. The measured eels of "
        "an operation stand for all that it caught."
    ),
    columns=(
        replace(_OPERATION, refers_to=("operations", "operation")),
        _LENGTH,
        optional_amount(
            name="count",
            label=T("Number of eels"),
            help=T("How many eels have this length. Without this column, each row is one eel."),
            kind="integer",
            synonyms=("n", "nb", "number", "frequency", "effectif", "nombre", "nombre d'individus"),
            maximum=1e6,
        ),
        Column(
            name="pass",
            label=T("Pass"),
            help=T("The pass that caught the eel. Used where the operation gives no catches."),
            kind="integer",
            synonyms=("run", "pass number", "passage", "numéro de passage"),
            required=False,
            minimum=1,
            maximum=MOST_PASSES,
        ),
        optional_amount(
            name="mass",
            label=T("Mass"),
            help=T("Of one eel. It can replace the usual relation of mass to length."),
            unit="g",
            synonyms=("weight", "eel mass", "poids", "masse"),
            plausible=(0.2, 2500),
        ),
        replace(_SITE, required=False, help=T("Used with the date, where there is no operation.")),
        _DATE,
        YEAR,
        Column(
            name="species",
            label=T("Species"),
            help=T("Rows of other species are not counted."),
            kind="text",
            synonyms=("species code", "taxon", "espèce", "code espèce", "nom latin"),
            required=False,
        ),
    ),
    rule=sheet.in_species,
    needless_if=sheet.caught_no_eel,
)

_SHEET = Joint(
    spec=TableSpec(
        name="survey",
        label=T("Operations and their fish"),
        help=T("One row for each fish, and one for each operation that caught nothing."),
        columns=(
            # The preview shows it first, since it is what tells the rows of one visit apart.
            _EELS.column("species"),
            *(
                replace(column, synonyms=_SITE_LENGTH) if column.name == "site_length_m" else column
                for column in _OPERATIONS.columns
            ),
            replace(_LENGTH, maximum=None, required=False),
            *(_EELS.column(name) for name in ("count", "pass", "mass")),
        ),
        rule=sheet.in_sheet,
        catch_columns=rules.PASS_COLUMNS,
        visits=sheet.VISITS,
        one_of=(_AREA, ("pass1", "count", "length", "pass"), ("count", "pass1", "length")),
    ),
    tables=(_OPERATIONS, _EELS),
    signs=(("length",), _AREA),
    repeated=sheet.VISITS.identity,
    split=sheet.split,
)
OPERATIONS, EELS = (replace(spec, joint=_SHEET) for spec in (_OPERATIONS, _EELS))

RECAPTURES = TableSpec(
    name="recaptures",
    label=T("Tagged eels"),
    help=T("Optional, for growth. One row for each capture; a tag repeats on recapture."),
    columns=(
        Column(
            name="eel",
            label=T("Tag"),
            help=T("The number of the eel or of its tag."),
            kind="text",
            synonyms=(
                "tag",
                "tag number",
                "pit",
                "pit tag",
                "id",
                "marque",
                "anguille",
                "individu",
            ),
        ),
        replace(_DATE, required=True, help=T("The day of the capture.")),
        _LENGTH,
    ),
)

AGES = TableSpec(
    name="ages",
    label=T("Aged eels"),
    help=T("Optional, for growth. One row for each eel whose otolith was read."),
    columns=(
        amount_with_gaps(
            name="age",
            label=T("Age"),
            help=T("Years since it arrived as a glass eel."),
            unit=T("years"),
            synonyms=("age years", "continental age", "âge"),
            maximum=90,
        ),
        _LENGTH,
        Column(
            name="sex",
            label=T("Sex"),
            help=T("Where it is not known, the length tells how likely each sex is."),
            kind="choice",
            choices=(
                Choice("female", T("female"), ("f", "femelle")),
                Choice("male", T("male"), ("m", "mâle")),
                Choice("unknown", T("unknown"), ("u", "i", "undifferentiated", "indéterminé")),
            ),
            synonyms=("sexe",),
            required=False,
        ),
    ),
)
