"""The estuary's parameters, in the groups that the form shows."""

from functools import partial

from eeldesk.core.days import MONTHS
from eeldesk.core.habitat.past import PAST_MEASURES
from eeldesk.core.habitat.uncertainty import factor_range
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T, Text
from eeldesk.models.estuary.inputs import previews
from eeldesk.models.estuary.inputs.setup_parameters import (
    ATLANTIC,
    DETAILED,
    FISHERY,
    FROM_AUTUMN,
    LATE_HELP,
    PAPER,
    SETUP,
    TEMPERATURE,
)
from eeldesk.models.estuary.model.constants import MONTHLY_PERCENT, STAGE_SHAPES

_PIGMENT_PAPER = "Briand et al. 2005"
_published = partial(Parameter, standing="published", source=PAPER)
_atlantic = partial(Parameter, standing="provisional", source=ATLANTIC)

_RECRUITMENT = Group(
    label=T("Arrival of glass eels"),
    preview=previews.arrivals,
    parameters=(
        Parameter(
            name="recruitment_kg",
            label=T("Glass eels arriving in a season"),
            unit="kg",
            default=None,
            blank=T("not given"),
            minimum=1e-3,
            maximum=1e8,
            help=T(
                "Leave it empty if the table “Seasons” or a recruitment model gives it. With no "
                "figure at all, the results are percentages, not kilograms."
            ),
        ),
        Parameter(
            name="theta_percent",
            label=T("Recruitment compared with before 1980"),
            unit="%",
            default=None,
            blank=T("not given"),
            minimum=1e-3,
            maximum=1000,
            help=T(
                "Enter 10 if a tenth as many glass eels arrive as before 1980. It serves only to "
                "compare the survivors with their pristine level. Leave it empty if the table "
                "“Seasons” or a recruitment model gives it."
            ),
        ),
        _atlantic(
            name="curve",
            label=T("Timing of arrivals"),
            kind="choice",
            default="typical",
            help=T(
                "How the arrivals are spread over the season, unless the table “Daily recruitment” "
                "gives them."
            ),
            choices=(
                Choice("typical", T("Typical of the French Atlantic coast")),
                Choice("monthly", T("My own monthly figures")),
                Choice("peak", T("Around a peak day")),
            ),
        ),
        *(
            _atlantic(
                name=f"arrivals_{month}_percent",
                label=T("Arrivals in {month}", month=MONTHS[month - 1]),
                unit="%",
                default=MONTHLY_PERCENT[month - 1],
                minimum=0,
                maximum=100,
                shown_if=("curve", ("monthly",)),
                help=T(
                    "This month’s share of the season’s glass eels. The twelve are adjusted to add "
                    "up to 100%."
                ),
            )
            for month in FROM_AUTUMN
        ),
        _atlantic(
            name="peak_day",
            label=T("Peak of arrivals"),
            kind="day",
            default="02-05",
            shown_if=("curve", ("peak",)),
            help=T("The day on which most glass eels arrive."),
        ),
        _atlantic(
            name="spread_days",
            label=T("Spread of arrivals"),
            unit=T("days"),
            default=35.0,
            minimum=1,
            maximum=120,
            shown_if=("curve", ("peak",)),
            help=T("Two thirds of the glass eels arrive within this many days of the peak."),
        ),
        Parameter(
            name="late_percent",
            label=T("Share of the glass eels that arrive late"),
            unit="%",
            default=None,
            blank=T("from the timing of arrivals"),
            minimum=0,
            maximum=100,
            help=LATE_HELP,
        ),
        _published(
            name="late_from",
            label=T("Late arrivals begin"),
            kind="day",
            default="04-01",
            expert=True,
            help=T("Glass eels that arrive from this day on count as late."),
        ),
    ),
)

_BIOLOGY = Group(
    label=T("Settlement, migration and mortality"),
    preview=previews.settlement,
    parameters=(
        _published(
            name="natural_mortality",
            label=T("Natural mortality"),
            unit=T("a day"),
            default=0.01,
            minimum=0,
            maximum=1,
            help=T(
                "At 0.01, about 1% of the glass eels die naturally each day. Published values run "
                "from 0.005 to 0.023."
            ),
        ),
        _published(
            name="speed_km_day",
            label=T("Migration speed"),
            unit=T("km a day"),
            default=6.1,
            minimum=0,
            maximum=200,
            shown_if=DETAILED,
            help=T(
                "How fast glass eels move upstream. The faster they go, the sooner they leave a "
                "fished area."
            ),
        ),
        _published(
            name="settlement_mean",
            label=T("Pigmentation at which glass eels settle"),
            default=2.25,
            minimum=1,
            maximum=100,
            help=T(
                "Glass eels darken, then settle on the bottom, where they are safe from nets and "
                "intakes. This score (“pigmentation time”) starts at 0 and gains about 0.1 a day "
                "at 12 °C, so 2.25 takes about three weeks."
            ),
        ),
        _published(
            name="settlement_variance",
            label=T("Differences between eels in that pigmentation (variance)"),
            default=0.135,
            minimum=0.01,
            maximum=1,
            help=T(
                "The higher it is, the more some glass eels settle early and others late. At "
                "0.135, most settle between scores of 1.5 and 3."
            ),
        ),
    ),
)


def _shape(name: str, label: Text, default: float) -> Parameter:
    return Parameter(
        name=name,
        label=label,
        default=default,
        minimum=0.01,
        maximum=100,
        expert=True,
        standing="published",
        source=_PIGMENT_PAPER,
        help=T(
            "It sets how fast glass eels darken, and was measured in the laboratory. Change it "
            "only if you have your own measurements."
        ),
    )


_PIGMENTATION = Group(
    label=T("Pigmentation"),
    parameters=(
        Parameter(
            name="salinity",
            label=T("Usual salinity"),
            default=10.0,
            minimum=0,
            maximum=60,
            standing="provisional",
            help=T("0 is fresh water and 35 the sea. Used where no table gives the salinity."),
        ),
        _shape("temperature_shape_1", T("Effect of temperature, coefficient 1"), 4.566),
        _shape("temperature_shape_2", T("Effect of temperature, coefficient 2"), 8.141),
        _shape("salinity_shape_1", T("Effect of salinity, coefficient 1"), 0.071),
        _shape("salinity_shape_2", T("Effect of salinity, coefficient 2"), 0.426),
        *(
            _shape(
                f"stage_{stage.lower()}",
                T("Pigmentation score at stage {stage}", stage=stage),
                shape,
            )
            for stage, shape in STAGE_SHAPES.items()
        ),
    ),
)

_SEASONS = Group(
    label=T("Seasons"),
    parameters=(
        Parameter(
            name="other_years",
            label=T("Years without data"),
            kind="choice",
            default="nearest",
            help=T(
                "The estuary survival that the basin uses for years with no fishing data. For "
                "future years, the mean is that of the last three seasons."
            ),
            choices=(
                Choice("nearest", T("Like the nearest season")),
                Choice("mean", T("Like the mean of the seasons")),
            ),
        ),
        factor_range(
            "other_years_range", T("Glass eel mortality in the years with no fishing records"), 3.0
        ),
        Parameter(
            name="season_start",
            label=T("A season starts"),
            kind="day",
            default="11-01",
            help=T(
                "The day from which glass eels are followed, unless the table “Seasons” gives "
                "dates. It is not the opening of the fishery."
            ),
        ),
        Parameter(
            name="season_end",
            label=T("A season ends"),
            kind="day",
            default="05-31",
            help=T("Glass eels still alive on this day count as survivors."),
        ),
        Parameter(
            name="longest_gap_days",
            label=T("Longest gap filled in temperatures"),
            kind="integer",
            unit=T("days"),
            default=10,
            minimum=0,
            maximum=92,
            shown_if=DETAILED,
            help=T(
                "Missing days are estimated from the readings before and after them. With one "
                "reading a month, enter 31."
            ),
        ),
        PAST_MEASURES,
    ),
)

_UNCERTAINTY = Group(
    label=T("Uncertainty"),
    parameters=(
        Parameter(
            name="range_percent",
            label=T("Margin of error on the estuary’s volume, gears and natural mortality"),
            unit="± %",
            spread="percent",
            default=15.0,
            minimum=0,
            maximum=50,
            standing="provisional",
            source=PAPER,
            help=T(
                "It sets the width of the 95% interval. At 15%, a volume entered as 100 could be "
                "85 to 115. It also applies to the water filtered, natural mortality, settlement, "
                "speed and shares of the arrivals."
            ),
        ),
    ),
)

GROUPS = (
    SETUP,
    FISHERY,
    _RECRUITMENT,
    TEMPERATURE,
    _BIOLOGY,
    _PIGMENTATION,
    _SEASONS,
    _UNCERTAINTY,
)
