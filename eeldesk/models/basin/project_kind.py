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
            "Over basins, biomasses are added and mortalities are weighted by Bbest. Basins fed by "
            "one recruitment model share its draws, so their errors do not cancel out."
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
