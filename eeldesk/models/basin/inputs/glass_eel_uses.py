"""What Article 9 asks about glass eels, and no model can tell."""

from collections.abc import Iterator

from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Parameter
from eeldesk.core.problems import Problem
from eeldesk.core.text import T

CATCH = Parameter(
    name="glass_eel_catch_kg",
    label=T("Declared catch of eels under 12 cm"),
    help=T(
        "The yearly mean over the years assessed. It goes into the report, and changes no result."
    ),
    default=None,
    unit="kg",
    minimum=0,
    maximum=1e8,
    blank=T("from the estuary"),
    expert=True,
)
USES = tuple(
    Parameter(
        name=f"{name}_percent",
        label=label,
        help=T("As a share of that catch. It goes into the report, and changes no result."),
        default=None,
        unit="%",
        minimum=0,
        maximum=100,
        blank=T("not entered"),
        expert=True,
    )
    for name, label in (
        ("restocked", T("Used for restocking")),
        ("farmed", T("Used for farming")),
        ("eaten", T("Sold for eating")),
    )
)
GROUP = Group(label=T("Glass eel catch and its uses (Article 9)"), parameters=(CATCH, *USES))


def check(inputs: Inputs) -> Iterator[Problem]:
    total = sum(inputs.values.optional(use.name) or 0 for use in USES)
    if round(total) > 100:
        text = T("The uses of the glass eel catch add up to {n:.4g}%.", n=total)
        yield Problem(text=text, parameter=USES[0].name)
