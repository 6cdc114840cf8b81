"""The settings of a basin and of its plan search."""

from dataclasses import replace

from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.habitat.role import B0, B0_FIXED, BBEST
from eeldesk.core.habitat.timeline import USUAL_PROJECTION_YEARS as USUAL_PROJECTION_YEARS
from eeldesk.core.habitat.uncertainty import USUAL_DRAWS, factor_range
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T, Text
from eeldesk.core.verdict import RECENT_YEARS, REQUIRED_PERCENT, TARGET_PERCENT

#: The habitat types of the ICES data call.
ICES_HABITATS = (
    Choice("F", T("Fresh water")),
    Choice("T", T("Transitional water")),
    Choice("C", T("Coastal water")),
    Choice("MO", T("Open sea")),
)


def _year(name: str, label: Text, help: Text, blank: Text) -> Parameter:
    return Parameter(
        name=name,
        label=label,
        help=help,
        default=None,
        kind="year",
        minimum=1800,
        maximum=2300,
        blank=blank,
    )


SETTLED = Parameter(
    name="settled_percent",
    label=T("Glass eels that get through the estuary (%S/R)"),
    help=T(
        "Enter 70 if fishing and water intakes take 30% of the glass eels. Leave it empty if "
        "the basin has an estuary model."
    ),
    default=None,
    unit="%",
    minimum=0.01,
    maximum=100,
    blank=T("not entered"),
)
TURBINES = Parameter(
    name="turbine_percent",
    label=T("Silver eels killed by turbines"),
    help=T("On the whole way to the sea. A habitat may have its own figure in place of this one."),
    default=None,
    unit="%",
    minimum=0,
    maximum=100,
    blank=T("not entered"),
)
YEARS_TO_SILVER = Parameter(
    name="years_to_silver",
    label=T("Years from glass eel to silver eel"),
    help=T(
        "How long glass eels take to leave as silver eels, in habitats whose model does not work "
        "it out."
    ),
    default=10,
    kind="integer",
    unit=T("years"),
    minimum=0,
    maximum=40,
)

_USUAL_RANGE = 1.5


B0_RANGE = factor_range("b0_range", B0, _USUAL_RANGE)
BBEST_RANGE = factor_range("bbest_range", BBEST, _USUAL_RANGE)
SURVIVAL_RANGE = factor_range("survival_range", T("Mortality in a habitat"), _USUAL_RANGE)
TURBINE_RANGE = factor_range("turbine_range", TURBINES, _USUAL_RANGE, spread="deaths")

GROUPS = (
    Group(
        label=T("Human impacts"),
        parameters=(
            Parameter(
                name="absent_impacts",
                label=T("Impacts that are absent"),
                help=T(
                    "Tick the impacts that do not exist in this basin, such as “Silver eel "
                    "fishing” if only yellow eels are fished. An impact that has a figure in a "
                    "habitat still counts there. One with neither a figure nor a tick is unknown, "
                    "and the target cannot then be declared met."
                ),
                default=(),
                kind="choices",
                choices=tuple(Choice(name, label) for name, label in IMPACTS.items()),
            ),
            SETTLED,
            factor_range("settled_range", SETTLED, _USUAL_RANGE, spread="survival"),
            Parameter(
                name="estuary_fishing_percent",
                label=T("Part of that mortality due to fishing"),
                help=T("The rest is put down to water intakes."),
                default=100.0,
                unit="%",
                minimum=0,
                maximum=100,
            ),
            TURBINES,
            TURBINE_RANGE,
        ),
    ),
    Group(
        label=T("Target and years"),
        parameters=(
            Parameter(
                name="target_percent",
                label=T("Target escapement"),
                help=T(
                    "As a share of the pristine escapement (B0): the silver eels that would "
                    "reach the sea with the recruitment of the past and no human impact."
                ),
                default=TARGET_PERCENT,
                unit="%",
                minimum=1,
                maximum=100,
                standing="published",
                source=T("Regulation (EC) 1100/2007"),
            ),
            Parameter(
                name="probability_percent",
                label=T("Probability required"),
                help=T(
                    "How sure the result must be before the target is declared met, or not "
                    "met. The regulation asks for a high probability, and gives no figure."
                ),
                default=REQUIRED_PERCENT,
                unit="%",
                minimum=1,
                maximum=99,
            ),
            _year(
                "year",
                T("Year of the assessment"),
                T("Later years are projected."),
                T("the latest with data"),
            ),
            Parameter(
                name="mean_years",
                label=T("Period averaged for the verdict"),
                help=T("Escapement varies from year to year, so the last few are averaged."),
                default=None,
                blank=T("the last {n}", n=RECENT_YEARS),
                kind="integer",
                unit=T("years"),
                minimum=1,
                maximum=100,
            ),
            _year(
                "first_year",
                T("First year shown"),
                T("In the tables, charts and ICES rows."),
                T("the earliest with data"),
            ),
            Parameter(
                name="other_years",
                label=T("Years without data"),
                help=T(
                    "What to use for a year that has no figure, in a length analysis, in a table "
                    "that you entered or before a lagoon’s data. For years after the last figure, "
                    "the mean is that of the last three."
                ),
                default="nearest",
                kind="choice",
                choices=(
                    Choice("nearest", T("like the nearest year")),
                    Choice("mean", T("like the mean of the years covered")),
                ),
            ),
            Parameter(
                name="draws",
                label=T("Repetitions of the calculation"),
                help=T(
                    "The calculation is repeated with inputs picked at random from their plausible "
                    "ranges. More repetitions give steadier intervals, and take longer."
                ),
                default=USUAL_DRAWS,
                kind="integer",
                minimum=20,
                maximum=2000,
                expert=True,
            ),
        ),
    ),
    Group(
        label=T("Figures from other studies"),
        parameters=(
            replace(
                B0,
                blank=T("the sum of the habitats"),
                help=T(
                    "An official figure for the whole basin. The habitats must then cover the "
                    "whole basin too."
                ),
            ),
            B0_RANGE,
            B0_FIXED,
            replace(BBEST_RANGE, range_of=None),
            SURVIVAL_RANGE,
            YEARS_TO_SILVER,
            factor_range("years_range", YEARS_TO_SILVER, _USUAL_RANGE),
            factor_range(
                "share_range", T("Share of the glass eels that a habitat receives"), _USUAL_RANGE
            ),
        ),
    ),
    Group(
        label=T("Projection"),
        parameters=(
            _year(
                "horizon",
                T("Horizon"),
                T("The last year of the projection, in which plans are compared."),
                T("30 years after the assessment"),
            ),
            Parameter(
                name="future_recruitment_percent",
                label=T("Future recruitment"),
                help=T(
                    "At 100%, glass eels keep arriving as in a typical year of the last five. At "
                    "50%, half as many arrive. For a lagoon, 100% is the future recruitment set in "
                    "its own parameters."
                ),
                default=100.0,
                unit="%",
                minimum=1,
                maximum=10000,
            ),
        ),
    ),
    Group(
        label=T("ICES data call"),
        parameters=(
            Parameter(
                name="emu_code",
                label=T("Code of the management unit"),
                help=T(
                    "As ICES lists it, such as FR_Bret. Basins with the same code are reported "
                    "to ICES as one unit."
                ),
                default="",
                kind="text",
            ),
            Parameter(
                name="country_code",
                label=T("Code of the country"),
                help=T("Two letters, such as FR."),
                default=None,
                kind="text",
                blank=T("from the unit’s code"),
            ),
            *(
                Parameter(
                    name=f"covered_{habitat.value.lower()}_percent",
                    label=T("Share assessed: {name}", name=habitat.label),
                    help=T("The share of such waters in the unit that this basin covers."),
                    default=None,
                    unit="%",
                    minimum=0,
                    maximum=100,
                    blank=T("not entered"),
                )
                for habitat in ICES_HABITATS
            ),
            Parameter(
                name="absent_habitats",
                label=T("Habitats that the unit does not have"),
                help=T("They are reported as NP, not pertinent."),
                default=(),
                kind="choices",
                choices=ICES_HABITATS,
            ),
        ),
    ),
)
