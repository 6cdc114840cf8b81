"""The description of the whole project."""

from eeldesk.core.kind import RUN, ModelKind, Task, lazy
from eeldesk.core.text import T

KIND = ModelKind(
    name="project",
    label=T("Project"),
    short_label=T("Project"),
    help=T("Adds up the basins and sets them side by side."),
    parent=None,
    tasks=(
        Task(
            name=RUN,
            label=T("All basins"),
            help=T("Adds up the basins and sets them side by side."),
            function=lazy("eeldesk.core.basin.project_run", "run"),
        ),
    ),
)
