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
            label=T("Recruitment in a season"),
            unit="kg",
            default=None,
            blank=T("not given"),
            minimum=1e-3,
            maximum=1e8,
            help=T(
                "Used where no link or table gives it. With no recruitment at all, the results "
                "are percentages, not kilograms."
            ),
        ),
        Parameter(
            name="theta_percent",
            label=T("Recruitment relative to pristine (θ)"),
            unit="%",
            default=None,
            blank=T("not given"),
            minimum=1e-3,
            maximum=1000,
            help=T(
                "Recruitment as a share of its mean before 1980. It is needed to compare the "
                "glass eels that settle with their pristine level (%S/R0). Used where no link or "
                "table gives it."
            ),
        ),
        _atlantic(
            name="curve",
            label=T("Recruitment curve"),
            kind="choice",
            default="typical",
            help=T("When the glass eels arrive. Used for seasons that have no daily recruitment."),
            choices=(
                Choice("typical", T("Typical of the French Atlantic coast")),
                Choice("monthly", T("My own monthly figures")),
                Choice("peak", T("A peak and a spread")),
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
                help=T("The month's share. The twelve are scaled to add up to 100%."),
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
            blank=T("from the recruitment curve"),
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
            help=T("Published values run from 0.005 to 0.023."),
        ),
        _published(
            name="speed_km_day",
            label=T("Migration speed"),
            unit=T("km a day"),
            default=6.1,
            minimum=0,
            maximum=200,
            shown_if=DETAILED,
            help=T("The share that leaves an area each day is this speed over the area's length."),
        ),
        _published(
            name="settlement_mean",
            label=T("Mean pigmentation time at settlement"),
            default=2.25,
            minimum=1,
            maximum=100,
            help=T(
                "Pigmentation time measures how far a glass eel has darkened. It grows by about "
                "0.1 a day at 12 °C. Once settled, an eel is safe from nets and intakes."
            ),
        ),
        _published(
            name="settlement_variance",
            label=T("Variance of pigmentation time at settlement"),
            default=0.135,
            minimum=0.01,
            maximum=1,
            help=T("How much glass eels differ in when they settle."),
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
        help=T("Measured in the laboratory. Change it only if you have your own experiment."),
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
                T("Pigmentation time to reach {stage}", stage=stage),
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
                "How linked models and plans fill in the years for which the estuary has no "
                "season of data. For future years, the mean is that of the last three seasons."
            ),
            choices=(
                Choice("nearest", T("Like the nearest season")),
                Choice("mean", T("Like the mean of the seasons")),
            ),
        ),
        factor_range("other_years_range", T("Mortality in past years without data"), 3.0),
        Parameter(
            name="season_start",
            label=T("A season starts"),
            kind="day",
            default="11-01",
            help=T(
                "Used in the simple set-up, and for rows of the seasons table that have no dates."
            ),
        ),
        Parameter(
            name="season_end",
            label=T("A season ends"),
            kind="day",
            default="05-31",
            help=T("Glass eels still alive on this day count as having escaped."),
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
            help=T("Gaps are filled along a straight line. With one reading a month, put 31."),
        ),
        PAST_MEASURES,
    ),
)

_UNCERTAINTY = Group(
    label=T("Uncertainty"),
    parameters=(
        Parameter(
            name="range_percent",
            label=T("Plausible range around each value"),
            unit="± %",
            spread="percent",
            default=15.0,
            minimum=0,
            maximum=50,
            standing="provisional",
            source=PAPER,
            help=T(
                "How far the true filtration, volumes, mortality, settlement, speed and share of "
                "late arrivals could be from the values entered. At 20%, a value of 100 could "
                "lie anywhere from 80 to 120. Enter 0 if they are exact."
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
