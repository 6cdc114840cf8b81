"""The parameters of a river's assessment."""

from dataclasses import replace
from functools import partial

from eeldesk.core.biology.parameters import SILVERING
from eeldesk.core.habitat.role import B0, B0_FIXED
from eeldesk.core.habitat.uncertainty import factor_range, margin_range
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter, year_parameter
from eeldesk.core.text import T, Text
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.map_parameters import MAP
from eeldesk.models.river.inputs.rules import MOST_PASSES

NATIONAL_PERCENT = {"ireland": 28.5, "italy": 31.8, "sweden": 70.0}

_lambert = partial(Parameter, standing="published", source=T("Lambert et al. 2006, Table 3"))
_fishbase = partial(
    Parameter, standing="published", source=T("FishBase, from 54 studies"), expert=True
)
_provisional = partial(Parameter, standing="provisional", source=T("EelDesk’s own judgement"))


def _ranged(parameter: Parameter, name: str, by: float) -> tuple[Parameter, Parameter]:
    return parameter, factor_range(name, parameter, by)


def _explained(name: str, label: Text, by: float, help: Text) -> Parameter:
    """A range with no value above it, whose help says what it is the range of."""
    return replace(factor_range(name, label, by), help=help)


#: The parameter of each basis of B0, in the order of Article 2(5) of the Regulation.
BASES = {
    "typed": replace(
        B0,
        label=T("Pristine escapement of the whole river"),
        help=T(
            "The silver eels that would reach the sea each year with the recruitment of the past "
            "and no human impact. Take it from records from before 1980, or from another study."
        ),
    ),
    "area": Parameter(
        name="b0_kg_ha",
        label=T("Pristine escapement per hectare"),
        help=T(
            "The silver eels that a hectare would send to the sea each year with the recruitment "
            "of the past and no human impact. B0 is this figure times the area that eels once "
            "reached. Flanders uses 10 kg/ha and Spain mostly 20. Countries range from 0.2 to 78."
        ),
        default=None,
        unit="kg/ha",
        minimum=0.001,
        maximum=1000,
        blank=T("not known"),
    ),
    "recruitment": Parameter(
        name="recruitment_percent",
        label=T("Recruitment compared with 1960–1979"),
        help=T(
            "Take the years when today’s silver eels arrived as glass eels. At 10%, B0 is ten "
            "times what the river could give today with no human impact (Bbest). A recruitment "
            "model added to the project can supply it."
        ),
        default=None,
        unit="%",
        minimum=0.01,
        maximum=100,
        blank=T("not entered"),
    ),
}
BASIS = Parameter(
    name="b0_basis",
    label=T("Method for B0, if you enter several figures"),
    help=T("The verdict uses this one. The results show the others beside it."),
    kind="choice",
    default=None,
    blank=T("not needed with one"),
    choices=(
        Choice("area", T("per hectare of pristine area")),
        Choice("recruitment", T("from the fall in recruitment")),
        Choice("typed", T("a figure for the whole river")),
    ),
)
_FEMALE_SHARE = _provisional(
    name="female_share",
    label=T("Share of females"),
    help=T("Among eels of 30 cm."),
    default=0.5,
    as_percent=True,
    minimum=0,
    maximum=1,
)

GROUPS = (
    Group(
        label=T("Pristine escapement (B0): one of these three figures is enough"),
        parameters=(
            *_ranged(BASES["area"], "b0_kg_ha_range", 1.5),
            *_ranged(BASES["recruitment"], "recruitment_range", 1.5),
            *_ranged(BASES["typed"], "b0_range", 1.5),
            BASIS,
            B0_FIXED,
        ),
    ),
    Group(
        label=T("Surveys"),
        parameters=(
            Parameter(
                name="mean_years",
                label=T("Survey period to average"),
                help=T("Each site’s density is its mean over this many recent years."),
                kind="integer",
                default=RECENT_YEARS,
                unit=T("years"),
                minimum=1,
                maximum=30,
            ),
            year_parameter(
                name="year",
                label=T("Last year of surveys"),
                help=T("Later operations are left out."),
                default=None,
                blank=T("the latest"),
            ),
            Parameter(
                name="passes",
                label=T("Number of passes"),
                help=T(
                    "Used for operations that give neither their catch by pass nor their "
                    "number of passes."
                ),
                kind="integer",
                default=None,
                blank=T("from the data"),
                minimum=1,
                maximum=MOST_PASSES,
            ),
            Parameter(
                name="measured_at_random",
                label=T("The measured eels were taken at random"),
                help=T("Tick it only if the unmeasured eels were no smaller than the others."),
                kind="flag",
                default=False,
            ),
            *_ranged(
                _provisional(
                    name="efficiency",
                    label=T("Share of the eels that one pass catches"),
                    help=T(
                        "Used where the catches by pass are too few or too small to estimate it."
                    ),
                    default=0.6,
                    as_percent=True,
                    minimum=0.01,
                    maximum=1,
                ),
                "efficiency_range",
                1.5,
            ),
            _explained(
                "area_range",
                T("Wetted area"),
                1.5,
                T(
                    "How far the real area may be from the one entered. Where B0 is entered per "
                    "hectare, a larger area raises B0 but not the eels counted, so it can lower "
                    "the share of pristine."
                ),
            ),
            replace(
                _explained(
                    "projection_range",
                    T("Accuracy of the projection"),
                    3.4,
                    T("How far the real production may be from the projection, ten years ahead."),
                ),
                source=T("The errors of past projections for the Vilaine"),
            ),
            _explained(
                "density_range",
                T("Density of eels away from the sites"),
                1.5,
                T(
                    "The sites may hold more eels, or fewer, than the rest of the river. 100% is "
                    "the density at the sites."
                ),
            ),
        ),
    ),
    Group(
        label=T("Counts and measured silver eels"),
        parameters=(
            Parameter(
                name="scale_to_counts",
                label=T("Rely on the counts alone"),
                help=T(
                    "The surveys then give only the changes from year to year. With neither box "
                    "ticked, the result lies between the surveys and the counts, nearer the more "
                    "precise."
                ),
                kind="flag",
                default=False,
            ),
            Parameter(
                name="ignore_counts",
                label=T("Rely on the surveys alone"),
                help=T("The counts and the measured silver eels are then shown, but not used."),
                kind="flag",
                default=False,
            ),
            _explained(
                "counts_range",
                T("Silver eels that really pass the counter"),
                1.5,
                T(
                    "A counter may miss eels, or count some twice. After a check with marked "
                    "eels, correct the table “Silver eel counts” (if it counts 80%, divide by "
                    "0.8), and narrow this range."
                ),
            ),
            _explained(
                "silver_eels_range",
                T("Mean mass of a silver eel in the whole run"),
                1.5,
                T(
                    "The gear may have caught eels that are heavier or lighter than the rest of "
                    "the run. 100% is the mean mass of the eels measured."
                ),
            ),
            _explained(
                "mean_mass_range",
                T("Mean mass of a silver eel according to the surveys"),
                2.0,
                T(
                    "The surveys give this mass from the lengths of yellow eels, so it is much "
                    "less sure than a measured one."
                ),
            ),
        ),
    ),
    Group(
        label=T("Fishing and dams"),
        parameters=(
            _provisional(
                name="landed_from_cm",
                label=T("Shortest yellow eel landed"),
                help=T(
                    "The yellow eels landed are taken to have the same lengths as the eels "
                    "in the river that are longer than this."
                ),
                default=30.0,
                unit="cm",
                minimum=30,
                maximum=80,
            ),
            factor_range("landings_range", T("Landings"), 1.5),
            Parameter(
                name="national_mortality",
                label=T("Default mortality at dams"),
                help=T(
                    "For the dams whose mortality is not entered. Each choice is the figure "
                    "that a country applies to its own turbines."
                ),
                kind="choice",
                default=None,
                blank=T("none: each dam needs its own"),
                choices=(
                    Choice("ireland", T("28.5% (Ireland)"), ("ireland",)),
                    Choice("italy", T("31.8% (Italy)"), ("italy",)),
                    Choice("sweden", T("70% (Sweden)"), ("sweden",)),
                ),
            ),
            factor_range("turbine_range", T("Mortality at dams"), 1.5),
        ),
    ),
    MAP,
    Group(
        label=T("Stocking"),
        parameters=(
            *_ranged(
                _provisional(
                    name="stocking_survival",
                    label=T("Survival of stocked glass eels after their release"),
                    help=T(
                        "The share that survives the handling and the release. Natural "
                        "mortality comes on top. Larger stocked eels are all taken to survive "
                        "their release."
                    ),
                    default=0.2,
                    as_percent=True,
                    minimum=0.001,
                    maximum=1,
                ),
                "stocking_survival_range",
                2.0,
            ),
            Parameter(
                name="stocking_cost_per_kg",
                is_money=True,
                label=T("Cost of a kilogram of glass eels"),
                help=T("Release included. It gives the cost of stocking in the plans."),
                default=None,
                blank=T("not given"),
                minimum=0,
                maximum=1e6,
            ),
        ),
    ),
    Group(
        label=T("Growth, sex and mass"),
        parameters=(
            *_ranged(
                Parameter(
                    name="female_growth_cm_year",
                    label=T("Growth of females"),
                    help=T(
                        "The length that a female gains in a year. Faster growth gives more "
                        "silver eels."
                    ),
                    default=4.7,
                    unit=T("cm a year"),
                    minimum=0.5,
                    maximum=20,
                    standing="published",
                    source=T("Lambert et al. 2006, Table 3: rivers of the Garonne basin"),
                ),
                "growth_range",
                1.5,
            ),
            Parameter(
                name="fit_growth",
                label=T("Take growth from tagged or aged eels, if there are any"),
                help=T("It then replaces the figure above."),
                kind="flag",
                default=True,
            ),
            *_ranged(
                _lambert(
                    name="growth_ratio",
                    label=T("Growth of females compared with males"),
                    help=T("At 1.8, females grow 1.8 times as fast as males."),
                    default=1.8,
                    minimum=0.5,
                    maximum=5,
                    expert=True,
                ),
                "growth_ratio_range",
                1.2,
            ),
            _FEMALE_SHARE,
            margin_range("female_share_range", _FEMALE_SHARE, 0.3),
            *_ranged(
                _lambert(
                    name="natural_mortality",
                    label=T("Natural mortality"),
                    help=T(
                        "A rate of 0.138 kills 13% of the eels each year. It is the same at "
                        "every length and for both sexes."
                    ),
                    default=0.138,
                    unit=T("a year"),
                    minimum=0,
                    maximum=1,
                ),
                "natural_mortality_range",
                1.5,
            ),
            Parameter(
                name="fit_mass",
                label=T("Take mass from the eels that were weighed"),
                help=T(
                    "Taking mass from the weighed eels needs at least 30 of them, of 20 cm or "
                    "more and of varied lengths."
                ),
                kind="flag",
                default=False,
            ),
            _fishbase(
                name="mass_a",
                label=T("Length–mass relation: coefficient"),
                help=T(
                    "An eel’s mass in grams is this coefficient times its length in cm "
                    "raised to the exponent."
                ),
                default=1.088e-3,
                minimum=1e-5,
                maximum=0.1,
            ),
            factor_range(
                "mass_range",
                T("Mass of an eel of a given length"),
                1.15,
                range_of="mass_a",
                expert=True,
            ),
            _fishbase(
                name="mass_b",
                label=T("Length–mass relation: exponent"),
                help=T("At 3, an eel twice as long is eight times as heavy."),
                default=3.136,
                minimum=2,
                maximum=4,
            ),
        ),
    ),
    replace(
        SILVERING,
        parameters=(
            *SILVERING.parameters,
            factor_range("silvering_range", T("Length at silvering"), 1.1, expert=True),
        ),
    ),
)

SETTINGS = (
    Parameter(
        name="projection_years",
        label=T("Length of the projection"),
        help=T("Leave it empty to compare the river’s plans in the same year as the basin’s."),
        kind="integer",
        default=None,
        blank=T("as for the basin"),
        unit=T("years"),
        minimum=1,
        maximum=100,
    ),
    Parameter(
        name="resamples",
        label=T("Number of repeats"),
        help=T(
            "How many times the calculation is repeated, with sites and uncertain inputs "
            "picked at random, to give the intervals."
        ),
        kind="integer",
        default=None,
        blank=T("as for the basin"),
        minimum=100,
        maximum=5000,
        expert=True,
    ),
)
