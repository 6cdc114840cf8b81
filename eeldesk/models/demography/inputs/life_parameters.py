"""The parameters that describe the life of an eel."""

from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.labels import EELS_HA, MONTHS, PER_YEAR
from eeldesk.models.demography.inputs.parameters import CAMARGUE
from eeldesk.models.demography.outputs import previews

_TUNED = T("Tuned to the pristine escapement and mean weights published for the Camargue")
_MAX_LENGTH = T("The length that a typical eel approaches with age.")
_GROWTH_RATE = T("How fast an eel approaches its final length (von Bertalanffy's k).")
_SILVERING_LENGTH = T("The length at which silvering reaches half of its highest rate.")
_SILVERING_SPREAD = T("The larger it is, the more eels turn silver far from the usual length.")
_SILVERING_MAX = T("The share of the longest yellow eels that turns silver in a month.")

SETTLEMENT = Group(
    label=T("Settlement"),
    preview=previews.settlement,
    parameters=(
        Parameter(
            name="rho",
            label=T("Crowding at settlement"),
            help=T(
                "The higher it is, the fewer young eels a hectare can take. It sets the upper "
                "limit of settlement, and so the pristine escapement."
            ),
            default=2.05e-3,
            unit=T("ha per eel"),
            minimum=1e-6,
            maximum=1,
            standing="published",
            source=CAMARGUE,
        ),
        Parameter(
            name="settlement_survival",
            label=T("Survival of glass eels without crowding"),
            help=T("The share that settles when very few arrive."),
            default=0.86,
            minimum=0.001,
            maximum=1,
            standing="published",
            expert=True,
            source=CAMARGUE,
        ),
        Parameter(
            name="settlement_month",
            label=T("Month of settlement"),
            help=T("The year’s young eels enter the stock at the start of this month."),
            default="4",
            kind="choice",
            standing="published",
            choices=MONTHS,
            expert=True,
            source=CAMARGUE,
        ),
    ),
)

SEX = Group(
    label=T("Sex ratio"),
    preview=previews.sex_ratio,
    parameters=(
        Parameter(
            name="sex_balance_ha",
            label=T("Settlement that gives as many males as females"),
            help=T("Above this density, most young eels become males."),
            default=94.06,
            unit=EELS_HA,
            minimum=0,
            maximum=1e5,
            standing="published",
            source=CAMARGUE,
        ),
        Parameter(
            name="sex_slope",
            label=T("Effect of density on sex"),
            help=T("How fast the share of males rises with settlement."),
            default=3.72e-3,
            unit=T("ha per eel"),
            minimum=0,
            maximum=1,
            standing="published",
            source=CAMARGUE,
        ),
    ),
)

GROWTH = Group(
    label=T("Growth"),
    preview=previews.growth,
    parameters=(
        Parameter(
            name="female_max_length_mm",
            label=T("Final length of females"),
            help=_MAX_LENGTH,
            default=580.0,
            unit="mm",
            minimum=100,
            maximum=2000,
            standing="provisional",
        ),
        Parameter(
            name="female_growth_rate",
            label=T("Growth rate of females"),
            help=_GROWTH_RATE,
            default=0.631,
            unit=PER_YEAR,
            minimum=0.01,
            maximum=5,
            standing="provisional",
        ),
        Parameter(
            name="male_max_length_mm",
            label=T("Final length of males"),
            help=_MAX_LENGTH,
            default=388.0,
            unit="mm",
            minimum=100,
            maximum=2000,
            standing="provisional",
        ),
        Parameter(
            name="male_growth_rate",
            label=T("Growth rate of males"),
            help=_GROWTH_RATE,
            default=1.095,
            unit=PER_YEAR,
            minimum=0.01,
            maximum=5,
            standing="provisional",
        ),
        Parameter(
            name="growth_sd",
            label=T("Spread of growth between eels"),
            help=T(
                "The standard deviation of the logarithm of length among eels of one age and sex."
            ),
            default=0.23,
            minimum=0,
            maximum=0.6,
            standing="published",
            source=CAMARGUE,
        ),
        Parameter(
            name="settler_length_mm",
            label=T("Length at settlement"),
            help=T("The length of a typical eel of age 0."),
            default=75.0,
            unit="mm",
            minimum=40,
            maximum=200,
            standing="provisional",
            expert=True,
        ),
        Parameter(
            name="differentiation_length_mm",
            label=T("Length when the sexes part"),
            help=T("Males and females grow alike until this length."),
            default=204.0,
            unit="mm",
            minimum=80,
            maximum=500,
            standing="provisional",
            expert=True,
        ),
        Parameter(
            name="differentiation_age_months",
            label=T("Age when the sexes part"),
            help=T("Counted from settlement. Younger eels are undifferentiated."),
            default=18.0,
            unit=T("months"),
            minimum=1,
            maximum=180,
            standing="tuned",
            expert=True,
            source=_TUNED,
        ),
        Parameter(
            name="growth_classes",
            label=T("Number of growth classes"),
            help=T(
                "Each year’s eels are split into this many equal groups, from slow to fast growers."
            ),
            default=41,
            kind="integer",
            minimum=1,
            maximum=201,
            expert=True,
        ),
    ),
)

MASS = Group(
    label=T("Length and mass"),
    preview=previews.mass,
    parameters=(
        Parameter(
            name="mass_coefficient",
            label=T("Mass coefficient"),
            help=T(
                "Mass in grams is this coefficient times length in millimetres raised to the "
                "exponent."
            ),
            default=2.75e-7,
            unit="g",
            minimum=1e-10,
            maximum=1e-3,
            standing="tuned",
            source=_TUNED,
        ),
        Parameter(
            name="mass_exponent",
            label=T("Mass exponent"),
            help=T("3 means that eels keep their shape as they grow; more, that they thicken."),
            default=3.32,
            minimum=2,
            maximum=4.5,
            standing="provisional",
        ),
    ),
)

MORTALITY = Group(
    label=T("Natural mortality"),
    preview=previews.mortality,
    parameters=(
        Parameter(
            name="temperature_c",
            label=T("Mean water temperature"),
            help=T("Over the year. It changes natural mortality, but not growth."),
            default=14.0,
            unit="°C",
            minimum=0,
            maximum=30,
            standing="published",
            source=CAMARGUE,
        ),
        Parameter(
            name="density",
            label=T("Density of eels"),
            help=T("Low density multiplies natural mortality by 0.51, and high density by 2.2."),
            default="medium",
            kind="choice",
            choices=(
                Choice("low", T("low density")),
                Choice("medium", T("medium density")),
                Choice("high", T("high density")),
            ),
        ),
        Parameter(
            name="natural_mortality_1g",
            label=T("Natural mortality of a 1 g eel"),
            help=T("At 14 °C and medium density. It falls as the eel grows."),
            default=0.91,
            unit=PER_YEAR,
            minimum=0,
            maximum=20,
            standing="tuned",
            expert=True,
            source=_TUNED,
        ),
    ),
)

SILVERING = Group(
    label=T("Silvering"),
    preview=previews.silvering,
    parameters=(
        Parameter(
            name="female_silvering_length_mm",
            label=T("Silvering length of females"),
            help=_SILVERING_LENGTH,
            default=541.0,
            unit="mm",
            minimum=100,
            maximum=1500,
            standing="provisional",
        ),
        Parameter(
            name="male_silvering_length_mm",
            label=T("Silvering length of males"),
            help=_SILVERING_LENGTH,
            default=356.0,
            unit="mm",
            minimum=100,
            maximum=1500,
            standing="provisional",
        ),
        Parameter(
            name="silvering_months",
            label=T("Months of silvering"),
            help=T("The months in which yellow eels may turn silver."),
            default=("9", "10", "11"),
            kind="choices",
            standing="provisional",
            choices=MONTHS,
        ),
        Parameter(
            name="female_silvering_spread_mm",
            label=T("Spread of silvering in females"),
            help=_SILVERING_SPREAD,
            default=23.5,
            unit="mm",
            minimum=1,
            maximum=300,
            standing="provisional",
            expert=True,
        ),
        Parameter(
            name="male_silvering_spread_mm",
            label=T("Spread of silvering in males"),
            help=_SILVERING_SPREAD,
            default=15.4,
            unit="mm",
            minimum=1,
            maximum=300,
            standing="provisional",
            expert=True,
        ),
        Parameter(
            name="female_silvering_max",
            label=T("Highest silvering rate of females"),
            help=_SILVERING_MAX,
            default=1.0,
            minimum=0.001,
            maximum=1,
            standing="provisional",
            expert=True,
        ),
        Parameter(
            name="male_silvering_max",
            label=T("Highest silvering rate of males"),
            help=_SILVERING_MAX,
            default=1.0,
            minimum=0.001,
            maximum=1,
            standing="provisional",
            expert=True,
        ),
    ),
)
