"""The parameters of the length analysis, with Table 3 of Lambert et al. 2006 as defaults."""

from functools import partial

from eeldesk.core.biology.parameters import SILVERING
from eeldesk.core.fitting import Fittable
from eeldesk.core.habitat.role import B0, BBEST
from eeldesk.core.habitat.uncertainty import factor_range, margin_range
from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import Group, Preset
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T

_PAPER = T("Lambert et al. 2006, Table 3")
PER_YEAR = T("a year")
_published = partial(Parameter, standing="published", source=_PAPER)


def _choices(column: str, inputs: Inputs) -> list[Choice]:
    table = inputs.tables.get("lengths")
    names = set(table.columns.get(column, ())) if table else set()
    return [Choice(name, name) for name in sorted(str(name) for name in names if name)]


site_choices = partial(_choices, "site")


FEMALE_SHARE = Parameter(
    name="female_share",
    label=T("Share of females"),
    help=T(
        "Among eels of the minimum length. The model estimates it, and uses this figure only "
        "if you untick it in the list of values to fit."
    ),
    default=0.99,
    minimum=0.01,
    maximum=0.99,
    expert=True,
)
MORTALITY = Parameter(
    name="mortality_per_cm",
    label=T("Human-caused mortality per centimetre grown (H*)"),
    help=T(
        "For females. The model estimates it, and uses this figure only if you untick it in "
        "the list of values to fit."
    ),
    default=0.0,
    unit=T("per cm"),
    minimum=0,
    maximum=1,
    expert=True,
)

GROUPS = (
    Group(
        label=T("Samples"),
        parameters=(
            Parameter(
                name="fit_by",
                label=T("Fit separately"),
                help=T("Which rows form a sample. Pool sites or years that have few eels."),
                kind="choice",
                default="site_and_year",
                choices=(
                    Choice("site_and_year", T("each site and year"), ("both",)),
                    Choice("site", T("each site")),
                    Choice("year", T("each year")),
                    Choice("pooled", T("no: pool all the eels")),
                ),
            ),
            Parameter(
                name="gears_left_out",
                label=T("Gears to leave out"),
                help=T("Leave out any gear that catches long eels better or worse than short."),
                kind="choices",
                default=(),
                choices_from=partial(_choices, "gear"),
            ),
            Parameter(
                name="use_silver",
                label=T("Fit the silver eel lengths too"),
                help=T("Only if the silver eels were caught without regard to size or sex."),
                kind="flag",
                default=False,
            ),
            _published(
                name="minimum_length_cm",
                label=T("Minimum length"),
                help=T(
                    "Shorter eels are left out: gears miss them, they still move about and "
                    "their sex is not fixed."
                ),
                kind="integer",
                default=30,
                unit="cm",
                minimum=15,
                maximum=50,
                expert=True,
            ),
            Parameter(
                name="class_width_cm",
                label=T("Width of the length classes"),
                help=T("For a table of counts by length class. Use 1 for exact lengths."),
                kind="integer",
                default=None,
                blank=T("from the data"),
                unit="cm",
                minimum=1,
                maximum=10,
                expert=True,
            ),
        ),
    ),
    Group(
        label=T("Growth, recruitment and mortality"),
        parameters=(
            Parameter(
                name="female_growth_cm_year",
                label=T("Growth of females"),
                help=T(
                    "The length that a female gains in a year. The presets give three habitats."
                ),
                default=5.2,
                unit=T("cm a year"),
                minimum=1,
                maximum=20,
                standing="published",
                source=T("Lambert et al. 2006, Table 3: freshwater estuary of the Gironde"),
            ),
            _published(
                name="growth_ratio",
                label=T("Growth of females compared with males"),
                help=T("At 1.8, females grow 1.8 times as fast as males."),
                default=1.8,
                minimum=0.5,
                maximum=5,
                expert=True,
            ),
            Parameter(
                name="recruitment_trend",
                label=T("Trend in recruitment"),
                help=T(
                    "While the sampled eels were arriving: −0.065 is a fall of about 6% a year. "
                    "A link to a recruitment model replaces it."
                ),
                default=-0.0649,
                unit=PER_YEAR,
                minimum=-0.3,
                maximum=0.3,
                standing="published",
                source=T("Lambert et al. 2006, Table 3: Gironde glass eel fishery, 1978 to 1999"),
            ),
            margin_range(
                "trend_range",
                T("Trend in recruitment"),
                0.07,
                range_of="recruitment_trend",
                maximum=0.15,
            ),
            _published(
                name="natural_mortality",
                label=T("Natural mortality"),
                help=T("The same at every length and for both sexes."),
                default=0.138,
                unit=PER_YEAR,
                minimum=0,
                maximum=1,
            ),
            factor_range(
                "natural_mortality_range", T("Natural mortality"), 1.5, range_of="natural_mortality"
            ),
            Parameter(
                name="fishing_percent",
                label=T("Part of human-caused mortality due to fishing"),
                help=T(
                    "Lengths cannot tell fishing from other causes. A minimum landing size acts "
                    "only on this part, and the basin reports it as fishing mortality (ΣF)."
                ),
                default=100.0,
                unit="%",
                minimum=0,
                maximum=100,
            ),
            FEMALE_SHARE,
            MORTALITY,
        ),
    ),
    SILVERING,
)

SETTINGS = (
    Parameter(
        name="target_spy_percent",
        label=T("Habitat survival to reach"),
        help=T(
            "The results give the cut in human-caused mortality that would reach it. It is a "
            "yardstick of your own, not the legal target."
        ),
        default=40.0,
        unit="%",
        minimum=1,
        maximum=100,
    ),
    Parameter(
        name="bootstrap_samples",
        label=T("Number of draws"),
        help=T(
            "How many times the analysis is repeated, on eels picked at random from your "
            "sample, to give the intervals."
        ),
        kind="integer",
        default=1000,
        minimum=100,
        maximum=10000,
        expert=True,
    ),
)

PRESETS = (
    Preset(label=T("Brackish estuary (6.7 cm a year)"), values={"female_growth_cm_year": 6.7}),
    Preset(label=T("Freshwater estuary (5.2 cm a year)"), values={"female_growth_cm_year": 5.2}),
    Preset(label=T("River (4.7 cm a year)"), values={"female_growth_cm_year": 4.7}),
)


def fittable(inputs: Inputs) -> list[Fittable]:
    return [
        Fittable(
            name=p.name,
            label=p.label,
            unit=p.unit,
            value=inputs.values.optional(p.name),
            low=low,
            high=high,
            minimum=low,
            maximum=high,
        )
        for p, low, high in ((FEMALE_SHARE, 0.01, 0.99), (MORTALITY, 0.0, 1.0))
    ]


#: What a basin keeps about this habitat.
IN_A_BASIN = (
    BBEST,
    B0,
    Parameter(
        name="site",
        label=T("Site that stands for the habitat"),
        help=T("The analysis must fit its sites separately."),
        default=None,
        kind="choice",
        blank=T("all sites together"),
        choices_from=site_choices,
    ),
)
