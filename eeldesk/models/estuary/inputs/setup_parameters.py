"""The choice of set-up, and what the simple one asks for in place of tables."""

from functools import partial

from eeldesk.core.days import MONTHS
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Condition, Parameter
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs import previews
from eeldesk.models.estuary.inputs.defaults import FILTRATION_M3_DAY, WEEKDAYS
from eeldesk.models.estuary.model.constants import MONTHLY_TEMPERATURE_C

SIMPLE: Condition = ("setup", ("simple",))
DETAILED: Condition = ("setup", ("detailed",))
M3_A_DAY = T("m³ a day")
LATE_HELP = T(
    "The share that arrives from April on, when fishing is ending. Where fishing is heavy, these "
    "are most of the survivors."
)

PAPER = T("Beaulaton and Briand 2007")
ATLANTIC = T("Round figures for a French Atlantic estuary")
FROM_AUTUMN = (10, 11, 12, *range(1, 10))
_provisional = partial(Parameter, standing="provisional", source=PAPER)

SETUP = Group(
    label=T("Set-up"),
    parameters=(
        Parameter(
            name="setup",
            label=T("Data available"),
            kind="choice",
            default="detailed",
            help=T(
                "The simple set-up needs no table. It assumes that every licence holder fishes on "
                "every open day, so it tends to put estuary survival too low."
            ),
            choices=(
                Choice("simple", T("Simple: volume, licences and dates")),
                Choice("detailed", T("Detailed: daily tables")),
            ),
        ),
    ),
)

FISHERY = Group(
    label=T("Estuary and fishery"),
    shown_if=SIMPLE,
    parameters=(
        Parameter(
            name="volume_m3",
            label=T("Volume of the fished area"),
            unit="m³",
            default=None,
            minimum=1,
            maximum=1e12,
            help=T("Surface times mean depth. The Vilaine below its dam holds 35 million m³."),
        ),
        Parameter(
            name="licences",
            label=T("Licences"),
            default=None,
            minimum=0,
            maximum=1e5,
            help=T("The number of boats or fishers allowed to fish."),
        ),
        _provisional(
            name="gear",
            label=T("Gear"),
            kind="choice",
            default="pushnet_dam",
            help=T(
                "The volume in brackets is the water that one boat filters. It was estimated in "
                "the Vilaine and the Gironde, and may not suit your estuary."
            ),
            choices=(
                Choice("pushnet_dam", T("Small pushnets below a dam (140,000 m³ a day)")),
                Choice("pushnet_river", T("Small pushnets in an open river (14,000 m³ a day)")),
                Choice("pushnet_large", T("Large pushnets (2,000,000 m³ a day)")),
                Choice("other", T("Another gear")),
            ),
        ),
        _provisional(
            name="filtration_m3_day",
            label=T("Water filtered by one boat"),
            unit=M3_A_DAY,
            default=FILTRATION_M3_DAY["pushnet_dam"],
            minimum=1e-3,
            maximum=1e10,
            shown_if=("gear", ("other",)),
            help=T(
                "If the boats fish where glass eels are twice as dense as elsewhere, enter "
                "twice the volume filtered."
            ),
        ),
        _provisional(
            name="fishing_opens",
            label=T("Fishing opens"),
            kind="day",
            default="11-15",
            help=T("The first day of fishing."),
        ),
        _provisional(
            name="fishing_closes",
            label=T("Fishing closes"),
            kind="day",
            default="04-15",
            help=T("The last day of fishing."),
        ),
        Parameter(
            name="closed_weekdays",
            label=T("Weekly closure"),
            kind="choices",
            choices=WEEKDAYS,
            default=("sunday",),
            standing="provisional",
            help=T("The days of the week with no fishing."),
        ),
        Parameter(
            name="season_year",
            label=T("Season"),
            kind="year",
            default=2025,
            minimum=1801,
            maximum=2300,
            help=T("The year in which the season ends."),
        ),
        Parameter(
            name="intake_m3_day",
            label=T("Water pumped by intakes"),
            unit=M3_A_DAY,
            default=0.0,
            minimum=0,
            maximum=1e10,
            help=T(
                "The water that power stations or factories pump from the estuary each day, if "
                "there are any."
            ),
        ),
        Parameter(
            name="intake_killed_percent",
            label=T("Share killed, of the glass eels sucked in"),
            unit="%",
            default=15.0,
            minimum=0,
            maximum=100,
            standing="published",
            source=PAPER,
            help=T("15% was measured at the power station of the Gironde."),
        ),
    ),
)

TEMPERATURE = Group(
    label=T("Water temperature"),
    shown_if=SIMPLE,
    preview=previews.temperature,
    parameters=(
        Parameter(
            name="temperatures",
            label=T("Monthly temperatures"),
            kind="choice",
            default="typical",
            standing="provisional",
            source=ATLANTIC,
            help=T(
                "Glass eels pigment and settle sooner in warm water, and so are fished for less "
                "time."
            ),
            choices=(
                Choice("typical", T("Typical of the French Atlantic coast")),
                Choice("own", T("My own monthly figures")),
            ),
        ),
        *(
            Parameter(
                name=f"temperature_{month}_c",
                label=T("Temperature in {month}", month=MONTHS[month - 1]),
                unit="°C",
                default=MONTHLY_TEMPERATURE_C[month - 1],
                minimum=-2,
                maximum=40,
                standing="provisional",
                source=ATLANTIC,
                shown_if=("temperatures", ("own",)),
                help=T("The mean for the month."),
            )
            for month in FROM_AUTUMN
        ),
    ),
)
