"""The description of a basin."""

from eeldesk.core.kind import RUN, ModelKind, Task, lazy
from eeldesk.core.text import T

KIND = ModelKind(
    name="basin",
    label=T("Basin or management unit"),
    short_label=T("Basin"),
    help=T("Joins its models to tell whether 40% of the pristine silver eels reach the sea."),
    parent="project",
    tasks=(
        Task(
            name=RUN,
            label=T("Assessment"),
            help=T("Gives the stock indicators, shows where eels are lost and compares the plans."),
            function=lazy("eeldesk.core.basin.run", "run"),
        ),
    ),
)
