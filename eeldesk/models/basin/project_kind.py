"""The description of the whole project."""

from eeldesk.core.kind import RUN, ModelKind, Task, lazy
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.checks import in_project
from eeldesk.models.basin.kind import REGULATION

KIND = ModelKind(
    name="project",
    label=T("Project"),
    short_label=T("Project"),
    help=T("Adds up the basins and sets them side by side."),
    methods=(
        T(
            "The silver eels of the basins are added up. A basin that could produce more eels "
            "counts for more in the total’s mortality."
        ),
    ),
    references=(REGULATION,),
    parent=None,
    check=lambda inputs, task: list(in_project(inputs)),
    tasks=(
        Task(
            name=RUN,
            label=T("All basins"),
            help=T("Adds up the basins and sets them side by side."),
            function=lazy("eeldesk.models.basin.tasks.project_run", "run"),
        ),
    ),
)
