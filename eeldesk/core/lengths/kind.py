"""The description of the length structure analysis."""

from eeldesk.core.kind import RUN, ModelKind, Task, lazy
from eeldesk.core.lengths.tables import LENGTHS
from eeldesk.core.text import T

KIND = ModelKind(
    name="lengths",
    label=T("Mortality from eel lengths (ELSA)"),
    short_label=T("Length analysis"),
    help=T("Estimates human mortality from the lengths of yellow eels, with no other data."),
    data_question=T("Do you have measured lengths of yellow eels?"),
    tables=(LENGTHS,),
    tasks=(
        Task(
            name=RUN,
            label=T("Fit"),
            help=T("Fits each sample, gives intervals and compares the scenarios."),
            function=lazy("eeldesk.core.lengths.run", "run"),
            needs=("lengths",),
        ),
    ),
    links_to=("recruitment",),
)
