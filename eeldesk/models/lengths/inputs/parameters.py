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


#: Results hold the share as a fraction, which scripts rely on.
FEMALE_FRACTION = T("Share of females (1 = all)")
FEMALE_SHARE = Parameter(
    name="female_share",
    label=T("Share of females"),
    help=T(
        "EelDesk works it out from the lengths. Your figure is used only if you untick this line "
        "under Results, Calculation options."
    ),
    default=0.99,
    as_percent=True,
    minimum=0.01,
    maximum=0.99,
    expert=True,
)
MORTALITY = Parameter(
    name="mortality_per_cm",
    label=T("Human-caused mortality while a female grows 1 cm"),
    help=T(
        "At 0.02, about 2% are killed. EelDesk works it out from the lengths. Your figure is used "
        "only if you untick this line under Results, Calculation options."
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
                label=T("Give a separate result for"),
                help=T("If a site or a year has fewer than 100 eels, it is better to group them."),
                kind="choice",
                default="site_and_year",
                choices=(
                    Choice("site_and_year", T("each site and year"), ("both",)),
                    Choice("site", T("each site")),
                    Choice("year", T("each year")),
                    Choice("pooled", T("nothing: group all the eels")),
                ),
            ),
            Parameter(
                name="gears_left_out",
                label=T("Gears to leave out"),
                help=T(
                    "Tick any gear that catches long eels more easily than short ones, or the "
                    "reverse."
                ),
                kind="choices",
                default=(),
                choices_from=partial(_choices, "gear"),
            ),
            Parameter(
                name="use_silver",
                label=T("Use the lengths of silver eels too"),
                help=T("Only if the silver eels were caught without regard to size or sex."),
                kind="flag",
                default=False,
            ),
            _published(
                name="minimum_length_cm",
                label=T("Shortest length analysed"),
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
                    "The length that a female gains in a year. If you do not know it, press "
                    "“Apply a preset” and choose your habitat."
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
                    "How fast glass eel numbers were rising or falling when the measured eels "
                    "arrived. −0.065 is a fall of about 6% a year."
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
                help=T("At 0.138, about 13% of the yellow eels die of natural causes each year."),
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
                    "Enter your own estimate, since lengths do not show what killed the eels. "
                    "Fishing measures act only on this part."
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
        label=T("Survival aimed for"),
        help=T(
            "The share of the yellow eels that you want to survive human impacts. It is not the "
            "legal target, which concerns the whole basin."
        ),
        default=40.0,
        unit="%",
        minimum=1,
        maximum=100,
    ),
    Parameter(
        name="bootstrap_samples",
        label=T("Number of repeats"),
        help=T(
            "The analysis is repeated this many times to work out the 95% intervals. More gives "
            "steadier intervals, and takes longer."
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
            as_percent=p.as_percent,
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
        help=T(
            "The basin then uses this site’s result alone. The length analysis must give a "
            "separate result for each site."
        ),
        default=None,
        kind="choice",
        blank=T("all sites together"),
        choices_from=site_choices,
    ),
)
