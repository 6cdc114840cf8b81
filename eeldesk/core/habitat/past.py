"""A scenario's measures whose effect the data already hold."""

from collections.abc import Iterator, Sequence

from eeldesk.core.builders import warning
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T

PAST_MEASURES = Parameter(
    name="past_measures",
    label=T("Measures that start in the past"),
    help=T(
        "A cut in effort that was really made is already in your tables, and must not be counted "
        "again. A basin’s plans always take it so."
    ),
    default="in_data",
    kind="choice",
    choices=(
        Choice("in_data", T("were taken, and are in the data")),
        Choice("what_if", T("were not taken: show what they would have done")),
    ),
)


def not_counted_again(scenarios: Sequence[Label]) -> Iterator[Notice]:
    """A warning that names the scenarios with a measure dated in the years of data."""
    if scenarios:
        text = T(
            "These plans have a measure that starts in the past: {names}. Its effect is taken to "
            "be in the data already, and is not counted again. If it was never taken, say so under "
            "Parameters.",
            names=list(scenarios),
        )
        yield warning(text, parameter=PAST_MEASURES.name, effect=0.3)
