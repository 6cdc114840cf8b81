"""The parameters that describe the life of an eel."""

from functools import partial

from eeldesk.core.habitat.uncertainty import factor_range
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models.demography.inputs import previews
from eeldesk.models.demography.inputs.labels import EELS_HA, MONTHS, PER_YEAR
from eeldesk.models.demography.inputs.parameters import published

_TUNED = T("Adjusted so that the model gives the results published for the Camargue")
_MAX_LENGTH = T("The length that a typical eel approaches with age.")
_GROWTH_RATE = T(
    "The higher it is, the sooner an eel nears its final length. At 0.7, it grows half of what is "
    "left each year. Growth studies call it k."
)
_SILVERING_LENGTH = T("The length around which yellow eels turn silver.")
_SILVERING_SPREAD = T(
    "The larger it is, the more the length at silvering differs from one eel to another."
)
_SILVERING_MAX = T(
    "The share of the longest yellow eels that turns silver in a month. 1 means all of them."
)
_tuned = partial(Parameter, standing="tuned", source=_TUNED)
_provisional = partial(Parameter, standing="provisional")
_length = partial(_provisional, unit="mm")
_final_length = partial(_length, help=_MAX_LENGTH, minimum=100, maximum=2000)
_growth_rate = partial(_provisional, help=_GROWTH_RATE, unit=PER_YEAR, minimum=0.01, maximum=5)
_silvering_length = partial(_length, help=_SILVERING_LENGTH, minimum=100, maximum=1500)
_silvering_spread = partial(_length, help=_SILVERING_SPREAD, minimum=1, maximum=300, expert=True)
_silvering_max = partial(_provisional, help=_SILVERING_MAX, minimum=0.001, maximum=1, expert=True)

SETTLEMENT = Group(
    label=T("Settlement of glass eels"),
    preview=previews.settlement,
    parameters=(
        published(
            name="rho",
            label=T("Crowding at settlement"),
            help=T(
                "It limits the young eels that can settle, and so sets the pristine escapement. "
                "At 0.002, a hectare takes at most about 430 a year. At twice that, it takes half "
                "as many."
            ),
            default=2.05e-3,
            unit=T("ha per eel"),
            minimum=1e-6,
            maximum=1,
        ),
        factor_range("rho_range", T("Crowding at settlement"), 1.6, range_of="rho"),
        published(
            name="settlement_survival",
            label=T("Survival of glass eels without crowding"),
            help=T("The share that settles when very few arrive."),
            default=0.86,
            as_percent=True,
            minimum=0.001,
            maximum=1,
            expert=True,
        ),
        published(
            name="settlement_month",
            label=T("Month of settlement"),
            help=T("The year’s young eels enter the stock at the start of this month."),
            default="4",
            kind="choice",
            choices=MONTHS,
            expert=True,
        ),
    ),
)

SEX = Group(
    label=T("Males and females"),
    preview=previews.sex_ratio,
    parameters=(
        published(
            name="sex_balance_ha",
            label=T("Density that gives as many males as females"),
            help=T("When more young eels than this settle in a year, most become males."),
            default=94.06,
            unit=EELS_HA,
            minimum=0,
            maximum=1e5,
        ),
        published(
            name="sex_slope",
            label=T("Effect of density on sex"),
            help=T(
                "The higher it is, the faster the share of males rises as more young eels settle."
            ),
            default=3.72e-3,
            expert=True,
            unit=T("ha per eel"),
            minimum=0,
            maximum=1,
        ),
        Parameter(
            name="sexes_part_by",
            label=T("An eel becomes male or female"),
            help=T("If it depends on length, fast growers become male or female sooner."),
            default="age",
            kind="choice",
            choices=(
                Choice("age", T("at the age of sexual differentiation")),
                Choice(
                    "length", T("at the length of sexual differentiation, as in the Camargue study")
                ),
            ),
            expert=True,
        ),
    ),
)

GROWTH = Group(
    label=T("Growth"),
    preview=previews.growth,
    parameters=(
        _final_length(
            name="female_max_length_mm",
            label=T("Length at which females stop growing"),
            default=580.0,
        ),
        _growth_rate(name="female_growth_rate", label=T("Growth rate of females"), default=0.631),
        _final_length(
            name="male_max_length_mm", label=T("Length at which males stop growing"), default=388.0
        ),
        _growth_rate(name="male_growth_rate", label=T("Growth rate of males"), default=1.095),
        factor_range("growth_range", T("Growth"), 1.5),
        published(
            name="growth_sd",
            label=T("Spread of growth between eels"),
            help=T(
                "How much eels of one age and sex differ in length. At 0.1, two in three are "
                "within about 10% of the typical length."
            ),
            default=0.23,
            minimum=0,
            maximum=0.6,
        ),
        _length(
            name="settler_length_mm",
            label=T("Length at settlement"),
            help=T("The length of a typical eel of age 0."),
            default=75.0,
            minimum=40,
            maximum=200,
            expert=True,
        ),
        _length(
            name="differentiation_length_mm",
            label=T("Length at sexual differentiation"),
            help=T("Males and females grow alike until this length."),
            default=204.0,
            minimum=80,
            maximum=500,
            expert=True,
        ),
        _tuned(
            name="differentiation_age_months",
            label=T("Age at sexual differentiation"),
            help=T("Counted from settlement. Younger eels are neither male nor female yet."),
            default=18.0,
            unit=T("months"),
            minimum=1,
            maximum=180,
            expert=True,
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
    label=T("Length and weight"),
    preview=previews.mass,
    parameters=(
        _tuned(
            name="mass_coefficient",
            label=T("Length to weight: coefficient a"),
            help=T(
                "Weight in grams = a × (length in millimetres) to the power b. “Growth and "
                "weight”, under Results, works out both from eels that you weighed."
            ),
            default=2.75e-7,
            unit="g",
            minimum=1e-10,
            maximum=1e-3,
        ),
        _provisional(
            name="mass_exponent",
            label=T("Length to weight: exponent b"),
            help=T("At 3, eels keep their shape as they grow. Above 3, they get stouter."),
            default=3.32,
            minimum=2,
            maximum=4.5,
        ),
    ),
)

MORTALITY = Group(
    label=T("Natural mortality"),
    preview=previews.mortality,
    parameters=(
        published(
            name="temperature_c",
            label=T("Mean water temperature"),
            help=T(
                "Over the whole year. Fewer eels die in colder water, which raises the pristine "
                "escapement. If you change it, enter your site’s growth too, since growth is not "
                "adjusted to it."
            ),
            default=14.0,
            unit="°C",
            minimum=0,
            maximum=30,
        ),
        Parameter(
            name="density",
            label=T("Density of eels"),
            help=T(
                "Natural mortality is about half as high at low density, and about twice as high "
                "at high density."
            ),
            default="medium",
            kind="choice",
            choices=(
                Choice("low", T("low density")),
                Choice("medium", T("medium density")),
                Choice("high", T("high density")),
            ),
        ),
        _tuned(
            name="natural_mortality_1g",
            label=T("Natural mortality of a 1 g eel"),
            help=T(
                "At 0.91, about 60% of such eels die in a year, at 14 °C and medium density. "
                "Larger eels die less."
            ),
            default=0.91,
            unit=PER_YEAR,
            minimum=0,
            maximum=20,
            expert=True,
        ),
        factor_range("natural_mortality_range", T("Natural mortality"), 1.5),
        *(
            Parameter(
                name=f"{sex}_mortality_factor",
                label=label,
                help=T("1 leaves the natural mortality of this sex as it is, and 2 doubles it."),
                default=1.0,
                minimum=0.1,
                maximum=10,
                expert=True,
            )
            for sex, label in (
                ("female", T("Relative mortality of females")),
                ("male", T("Relative mortality of males")),
            )
        ),
    ),
)

SILVERING = Group(
    label=T("Silvering"),
    preview=previews.silvering,
    parameters=(
        _silvering_length(
            name="female_silvering_length_mm", label=T("Silvering length of females"), default=541.0
        ),
        _silvering_length(
            name="male_silvering_length_mm", label=T("Silvering length of males"), default=356.0
        ),
        factor_range("silvering_range", T("Length at silvering"), 1.1),
        _provisional(
            name="silvering_months",
            label=T("Months of silvering"),
            help=T("The months in which yellow eels may turn silver."),
            default=("9", "10", "11"),
            kind="choices",
            choices=MONTHS,
        ),
        _silvering_spread(
            name="female_silvering_spread_mm",
            label=T("Spread of the length at silvering, females"),
            default=23.5,
        ),
        _silvering_spread(
            name="male_silvering_spread_mm",
            label=T("Spread of the length at silvering, males"),
            default=15.4,
        ),
        _silvering_max(
            name="female_silvering_max", label=T("Highest silvering rate of females"), default=1.0
        ),
        _silvering_max(
            name="male_silvering_max", label=T("Highest silvering rate of males"), default=1.0
        ),
    ),
)
