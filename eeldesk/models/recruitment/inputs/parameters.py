"""The settings."""

from functools import partial

from eeldesk.core.kind import Group, Preset
from eeldesk.core.parameters import Choice, Parameter, Value, year_parameter
from eeldesk.core.recruits import GLASS_EEL_MASS_G
from eeldesk.core.text import T

_FROM_DATA, _ESTIMATED = T("from the data"), T("estimated")
_switch = partial(Parameter, kind="flag", default=False)

_DATA = Group(
    label=T("Data to use"),
    parameters=(
        year_parameter(
            name="first_year",
            label=T("First year"),
            help=T("Earlier observations are left out."),
            default=None,
            blank=_FROM_DATA,
        ),
        year_parameter(
            name="last_year",
            label=T("Last year"),
            help=T("Later observations are left out."),
            default=None,
            blank=_FROM_DATA,
        ),
        _switch(
            name="skip_unlisted",
            label=T("Leave out unlisted series"),
            help=T(
                "Use only the series that are in the table of series. This suits a file that "
                "holds many, such as those of ICES."
            ),
        ),
        Parameter(
            name="glass_eel_mass_g",
            label=T("Mass of a glass eel"),
            help=T("Turns the series that are counted in numbers into a mass."),
            unit="g",
            default=GLASS_EEL_MASS_G,
            minimum=0.05,
            maximum=5,
            expert=True,
        ),
        Parameter(
            name="season_first_month",
            label=T("First month of the season"),
            help=T(
                "Monthly figures from this month on count for the next year. With 10, "
                "October 2023 counts for 2024. With 1, each month counts for its own year."
            ),
            kind="integer",
            default=10,
            minimum=1,
            maximum=12,
            expert=True,
        ),
    ),
)

_MODEL = Group(
    label=T("How glass eels are shared out"),
    parameters=(
        _switch(
            name="drifting_shares",
            label=T("Zone shares change over time"),
            help=T("Lets each zone have its own trend. It needs long series in each zone."),
        ),
        Parameter(
            name="share_steadiness",
            label=T("Steadiness of the shares (λ)"),
            help=T("The higher it is, the less the shares move from one year to the next."),
            default=80,
            minimum=10,
            maximum=1000,
            standing="published",
            source=T("ICES working group on eels"),
            shown_if=("drifting_shares", (True,)),
        ),
        Parameter(
            name="local_effects",
            label=T("Catchments differ by more than their area"),
            help=T(
                "Lets each catchment attract more or fewer glass eels than its area suggests. "
                "Without it the intervals are too narrow. Automatic means yes, unless the glass "
                "eels are shared out as in the paper or as in version 1.0.0."
            ),
            kind="flag",
            default=None,
            blank=T("automatic"),
            choices=(Choice("true", T("yes")), Choice("false", T("no"))),
        ),
        Parameter(
            name="local_sd",
            label=T("Spread between catchments"),
            help=T(
                "How far a catchment’s glass eels can be from what its area suggests. At "
                "0.3, it is usually within about 30% (a standard deviation on the "
                "logarithmic scale)."
            ),
            default=None,
            blank=_ESTIMATED,
            minimum=0.05,
            maximum=4,
            standing="provisional",
            source=T("Assumed to lie between 0.1 and 0.8 until the data say otherwise."),
            shown_if=("local_effects", (True,)),
            expert=True,
        ),
        Parameter(
            name="beta",
            label=T("Effect of catchment area (β)"),
            help=T(
                "At 1, a catchment twice as large gets twice the glass eels; at 0.5, 1.4 times "
                "as many. Fix it if no zone has absolute series in catchments of different sizes."
            ),
            default=None,
            blank=_ESTIMATED,
            minimum=0.01,
            maximum=2,
        ),
        Parameter(
            name="priors",
            label=T("Limits assumed beforehand (priors)"),
            help=T(
                "The paper's limits suit France: 148 to 22,026 t in the first year. "
                "The automatic ones are set wide around your own data."
            ),
            kind="choice",
            default="automatic",
            choices=(
                Choice("automatic", T("automatic")),
                Choice("paper", T("as in the paper")),
            ),
            expert=True,
        ),
        Parameter(
            name="allocation_noise",
            label=T("Chance differences between catchments"),
            help=T(
                "By default, a small catchment may be untypical of its zone, so a zone measured "
                "only there is partly estimated from the other zones. The paper shares glass "
                "eels out at random each year, a tonne at a time, which suits only areas that "
                "get hundreds of tonnes. With no chance differences, one tiny catchment can "
                "decide the figure of a whole zone."
            ),
            kind="flag",
            default=None,
            blank=T("small catchments may be untypical"),
            choices=(
                Choice("true", T("yearly, as in the paper")),
                Choice("false", T("none, as in version 1.0.0")),
            ),
        ),
        Parameter(
            name="allocation_unit_kg",
            label=T("Mass shared out at a time"),
            help=T(
                "The paper’s model sends glass eels to the catchments at random, in lots of "
                "this mass. The paper uses a tonne."
            ),
            unit="kg",
            default=1000,
            minimum=0.001,
            maximum=10_000,
            standing="published",
            source="Drouineau et al. 2016",
            shown_if=("allocation_noise", (True,)),
            expert=True,
        ),
    ),
)

_REPORTING = Group(
    label=T("What to report"),
    parameters=(
        year_parameter(
            name="reference_start",
            label=T("Reference period: first year"),
            help=T("Recruitment is compared with its mean over this period, before the decline."),
            default=1960,
        ),
        year_parameter(
            name="reference_end",
            label=T("Reference period: last year"),
            help=T("Recruitment is compared with its mean over this period, before the decline."),
            default=1979,
        ),
        Parameter(
            name="trend_years",
            label=T("Years in the recent trend"),
            help=T("The trend is the mean yearly change over this many of the last years."),
            kind="integer",
            default=10,
            minimum=3,
            maximum=200,
        ),
        Parameter(
            name="forecast_years",
            label=T("Years to forecast"),
            help=T("The forecast carries the last year forward, with a widening interval."),
            kind="integer",
            default=3,
            minimum=0,
            maximum=30,
        ),
        Parameter(
            name="show_catchments",
            label=T("Other catchments to show year by year"),
            help=T(
                "Names from the table of catchments, separated by semicolons. "
                "They are drawn beside the monitored ones. Any other can be looked up in the "
                "results, with no new run."
            ),
            kind="text",
            default=None,
            blank=T("none"),
        ),
    ),
)

_ADVICE = Group(
    label=T("Catch limit"),
    parameters=(
        Parameter(
            name="target_rate_percent",
            label=T("Highest exploitation rate wanted"),
            help=T("The share of arrivals that fishing may take. Give it to get a catch limit."),
            unit="%",
            default=None,
            blank=T("no catch limit"),
            minimum=0,
            maximum=100,
        ),
        Parameter(
            name="target_probability_percent",
            label=T("Probability of keeping to that rate"),
            help=T("The surer you want to be, the lower the catch limit."),
            unit="%",
            default=75,
            minimum=50,
            maximum=97.5,
        ),
    ),
)

_SAMPLING = Group(
    label=T("Calculation"),
    parameters=(
        Parameter(
            name="max_draws",
            label=T("Maximum number of draws"),
            help=T("The calculation goes on until it is reliable, or has made this many draws."),
            kind="integer",
            default=32_000,
            minimum=200,
            maximum=100_000,
        ),
        Parameter(
            name="leave_one_out",
            label=T("Check the total without each series of quantities"),
            help=T(
                "A series of quantities is an absolute estimate, a trap count or a catch: the "
                "tonnes rest on these. Each is left out in turn, and the catch limit is lowered "
                "if one of them raises the total by much. Switching this off saves time."
            ),
            kind="flag",
            default=True,
            expert=True,
        ),
    ),
)

GROUPS = (_DATA, _MODEL, _REPORTING, _ADVICE, _SAMPLING)

_PLAIN: dict[str, Value] = {
    "drifting_shares": False,
    "local_effects": None,
    "allocation_noise": None,
}
PAPER_VALUES: dict[str, Value] = _PLAIN | {
    "priors": "paper",
    "allocation_noise": True,
    "allocation_unit_kg": 1000,
}
PRESETS = (
    Preset(
        label=T("Limits set from my data"),
        values=_PLAIN | {"priors": "automatic"},
        standing="setting",
    ),
    Preset(
        label=T("The paper's model and limits, for France"),
        values=PAPER_VALUES,
    ),
    Preset(
        label=T("Changing shares and local effects, for a large area"),
        values=_PLAIN | {"priors": "automatic", "drifting_shares": True, "local_effects": True},
        standing="setting",
    ),
)

BIAS = Parameter(
    name="bias_percent",
    label=T("Error to try in each series"),
    help=T(
        "Each absolute estimate, trap count or catch series is changed by this much, one at a time."
    ),
    unit="%",
    default=10,
    minimum=-90,
    maximum=1000,
)
