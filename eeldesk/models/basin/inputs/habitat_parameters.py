"""The settings that a basin keeps for each of its habitats."""

from dataclasses import replace

from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.parameters import B0, BBEST, TURBINES
from eeldesk.models.lengths.inputs.parameters import site_choices

_COUNTED = Parameter(
    name="counted",
    label=T("Count this habitat"),
    help=T("Untick it if another model of the basin describes the same water."),
    default=True,
    kind="flag",
)
ROUTE = Parameter(
    name="route",
    label=T("Its glass eels"),
    help=T("Whether the estuary’s losses count for this habitat. A link to an estuary settles it."),
    default=None,
    kind="choice",
    blank=T("not stated"),
    choices=(
        Choice("through", T("pass through the estuary"), ("yes", "oui")),
        Choice("bypass", T("do not pass through it"), ("no", "non")),
    ),
)
ESTUARY = Parameter(
    name="estuary",
    label=T("Name of its estuary"),
    help=T("Needed only in a basin with several estuaries."),
    default="",
    kind="text",
    expert=True,
)
_OWN_TURBINES = replace(
    TURBINES,
    default=None,
    blank=T("as for the basin"),
    help=T("Between this habitat and the sea."),
)

MEMBER_PARAMETERS = {
    "demography": (
        _COUNTED,
        ROUTE,
        ESTUARY,
        _OWN_TURBINES,
        Parameter(
            name="pristine",
            label=T("Pristine recruitment"),
            help=T("What the pristine escapement is computed from, unless you type it."),
            default="cap",
            kind="choice",
            choices=(
                Choice("cap", T("enough to fill the habitat")),
                Choice("reference", T("that of a reference period")),
            ),
        ),
        *(
            Parameter(
                name=name,
                label=label,
                help=T("Its mean recruitment is taken as pristine."),
                default=year,
                kind="year",
                minimum=1800,
                maximum=2300,
                shown_if=("pristine", ("reference",)),
            )
            for name, label, year in (
                ("reference_start", T("First year of the reference period"), 1960),
                ("reference_end", T("Last year of the reference period"), 1979),
            )
        ),
        replace(B0, blank=T("from the model")),
    ),
    "lengths": (
        _COUNTED,
        ROUTE,
        ESTUARY,
        _OWN_TURBINES,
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
    ),
}
