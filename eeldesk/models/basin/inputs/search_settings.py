"""The settings by which plans are weighed and searched."""

from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter, year_parameter
from eeldesk.core.text import T

#: The table of plans reads these too, so they belong to the assessment.
CATCH_VALUE = Group(
    label=T("Costs and catch lost"),
    parameters=(
        Parameter(
            name="currency",
            label=T("Currency"),
            help=T("Such as € or £. It is shown beside the costs, and converts nothing."),
            default=None,
            kind="text",
            blank=T("not entered"),
        ),
        Parameter(
            name="loss_rule",
            label=T("How to add up the catch lost"),
            help=T("Glass eels and larger eels cannot simply be added by weight."),
            default="value",
            kind="choice",
            choices=(
                Choice("value", T("by value")),
                Choice("equal", T("every fishery counts the same")),
            ),
            expert=True,
        ),
        Parameter(
            name="glass_eel_value",
            label=T("Value of a kilogram of glass eels"),
            help=T(
                "Enter 30 if a kilogram of glass eels sells for as much as 30 kg of yellow or "
                "silver eels."
            ),
            default=30.0,
            unit="kg",
            minimum=0,
            maximum=10000,
            standing="provisional",
            shown_if=("loss_rule", ("value",)),
        ),
    ),
)

SETTINGS = (
    year_parameter(
        name="search_start",
        label=T("Measures start in"),
        help=T("The same year for every measure."),
        default=None,
        blank=T("the year after the assessment"),
    ),
    Parameter(
        name="same_cut",
        label=T("Same cut in habitats of one kind"),
        help=T(
            "Every river then gets the same cut in fishing, as under a single regulation. "
            "Dams, and measures that have a cost, are still chosen one by one."
        ),
        default=True,
        kind="flag",
    ),
    Parameter(
        name="works_effort",
        label=T("Cost of works, compared with lost catch"),
        help=T(
            "Used for works on turbines, intakes and barriers whose cost you have not entered. "
            "At 2, works that save 1 kg of silver eels count as much as giving up 2 kg of catch. "
            "A higher number makes the search prefer cuts in fishing."
        ),
        default=2.0,
        minimum=0.01,
        maximum=10000,
        standing="provisional",
    ),
    Parameter(
        name="eel_price",
        label=T("Price of a kilogram of eels"),
        help=T(
            "Of yellow or silver eels. If you enter the cost of only some measures, it is used to "
            "estimate the cost of the others."
        ),
        is_money=True,
        default=10.0,
        minimum=0.01,
        maximum=1e6,
        standing="provisional",
    ),
    Parameter(
        name="plans",
        label=T("Plans to try"),
        help=T(
            "This many are tried for every ten measures. A higher number takes longer, and may "
            "find a cheaper plan."
        ),
        default=1000,
        kind="integer",
        minimum=50,
        maximum=50000,
        expert=True,
    ),
    Parameter(
        name="steps",
        label=T("Levels tried for each measure"),
        help=T("With 20 levels, a cut of 0 to 100% is tried every 5%."),
        default=20,
        kind="integer",
        minimum=1,
        maximum=100,
        expert=True,
    ),
)
