"""The settings."""

from functools import partial

from eeldesk.core.kind import Group, Preset
from eeldesk.core.parameters import Choice, Parameter, Value, year_parameter
from eeldesk.core.recruits import GLASS_EEL_MASS_G
from eeldesk.core.text import T

MOST_DRAWS = 100_000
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
                "Tick it if your file of observations holds more series than you listed under "
                "“Monitoring series”, as the files of ICES do."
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
    label=T("How glass eels are spread along the coast"),
    parameters=(
        _switch(
            name="drifting_shares",
            label=T("Each zone has its own trend"),
            help=T(
                "Otherwise all the zones rise and fall together. Tick it only if every zone has a "
                "long series."
            ),
        ),
        Parameter(
            name="share_steadiness",
            label=T("How closely the zones follow each other (λ)"),
            help=T(
                "The higher it is, the less a zone’s share of the glass eels changes from one year "
                "to the next."
            ),
            default=80,
            minimum=10,
            maximum=1000,
            standing="published",
            source=T("ICES working group on eels"),
            shown_if=("drifting_shares", (True,)),
        ),
        Parameter(
            name="local_effects",
            label=T("Catchments of the same size may differ"),
            help=T(
                "With no, the intervals are too narrow. Automatic means yes, unless “Small "
                "catchments” is set to the published model or to version 1.0.0."
            ),
            kind="flag",
            default=None,
            blank=T("automatic"),
            choices=(Choice("true", T("yes")), Choice("false", T("no"))),
            expert=True,
        ),
        Parameter(
            name="local_sd",
            label=T("Differences between catchments of the same size"),
            help=T(
                "At 0.3, a catchment usually gets about 30% more or fewer glass eels than others "
                "of its size."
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
                "At 1, a catchment twice as large gets twice the glass eels. At 0.5, the published "
                "value, it gets 1.4 times as many. Leave it empty unless a warning asks for it."
            ),
            default=None,
            blank=_ESTIMATED,
            minimum=0.01,
            maximum=2,
        ),
        Parameter(
            name="priors",
            label=T("Lowest and highest values allowed"),
            help=T(
                "The published ones suit France only: they allow 148 to 22,026 t in the first "
                "year. The automatic ones are set wide around your own data. Statisticians call "
                "them priors."
            ),
            kind="choice",
            default="automatic",
            choices=(
                Choice("automatic", T("automatic")),
                Choice("paper", T("as published")),
            ),
            expert=True,
        ),
        Parameter(
            name="allocation_noise",
            label=T("Small catchments"),
            help=T(
                "Keep the first choice unless you are repeating an earlier study. With it, a zone "
                "that is measured only in small catchments is estimated mostly from the other "
                "zones. The published model suits only areas that get hundreds of tonnes. In "
                "version 1.0.0, one tiny catchment could decide the figure of a whole zone."
            ),
            kind="flag",
            default=None,
            blank=T("small catchments may be untypical"),
            choices=(
                Choice("true", T("as in the published model")),
                Choice("false", T("always typical, as in version 1.0.0")),
            ),
            expert=True,
        ),
        Parameter(
            name="allocation_unit_kg",
            label=T("Mass shared out at a time"),
            help=T(
                "The published model sends glass eels to the catchments at random, in lots of one "
                "tonne. Lower it for an area that gets few."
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
            help=T(
                "The forecast assumes that recruitment stays at the last year’s level. It does not "
                "continue a fall."
            ),
            kind="integer",
            default=3,
            minimum=0,
            maximum=30,
        ),
        Parameter(
            name="show_catchments",
            label=T("Other catchments to show year by year"),
            help=T(
                "Names from the table “Catchments”, separated by semicolons. Each gets its own "
                "chart, as the monitored catchments do."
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
            label=T("Largest share of the arrivals that may be caught"),
            help=T(
                "The share of the arriving glass eels that fishing may take. Enter it to get a "
                "catch limit. EelDesk does not judge whether it is safe for the stock."
            ),
            unit="%",
            default=None,
            blank=T("no catch limit"),
            minimum=0,
            maximum=100,
        ),
        Parameter(
            name="target_probability_percent",
            label=T("Probability of keeping to that rate"),
            help=T(
                "The arrivals are uncertain. The surer you want to be of not exceeding that rate, "
                "the lower the catch limit."
            ),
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
            label=T("Maximum number of trials"),
            help=T(
                "Each trial is one history of arrivals that could explain your series. The "
                "calculation stops as soon as it is reliable. Raise this only if a warning asks "
                "you to."
            ),
            kind="integer",
            default=32_000,
            minimum=200,
            maximum=MOST_DRAWS,
        ),
        Parameter(
            name="leave_one_out",
            label=T("Check whether one series decides the total"),
            help=T(
                "The calculation is repeated without each count or catch series in turn. The catch "
                "limit is lowered if one of them raises the total by much. Switching this off "
                "saves time."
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
        label=T("EelDesk’s model, for any area"),
        values=_PLAIN | {"priors": "automatic"},
        standing="setting",
    ),
    Preset(
        label=T("The published model, for France"),
        values=PAPER_VALUES,
    ),
    Preset(
        label=T("A trend for each zone, for a large area"),
        values=_PLAIN | {"priors": "automatic", "drifting_shares": True, "local_effects": True},
        standing="setting",
    ),
)

BIAS = Parameter(
    name="bias_percent",
    label=T("Error to try in each series"),
    help=T("Each count or catch series is changed by this much, one at a time."),
    unit="%",
    default=10,
    minimum=-90,
    maximum=1000,
)
