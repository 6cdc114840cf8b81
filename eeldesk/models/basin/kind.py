"""The description of a basin."""

from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import RUN, ModelKind, Task, lazy
from eeldesk.core.problems import Problem
from eeldesk.core.text import T
from eeldesk.models.basin.inputs import glass_eel_uses, parameters
from eeldesk.models.basin.inputs.checks import in_basin
from eeldesk.models.basin.inputs.habitat_parameters import MEMBER_PARAMETERS
from eeldesk.models.basin.inputs.measures import MEASURES
from eeldesk.models.basin.inputs.search_measures import fittable
from eeldesk.models.basin.inputs.search_settings import CATCH_VALUE, SETTINGS
from eeldesk.models.basin.inputs.tables import HABITATS, SERIES
from eeldesk.models.basin.inputs.whole_basin import is_whole_basin
from eeldesk.models.basin.outputs.diagram import links
from eeldesk.models.basin.records.project import HANDED_ON

REGULATION = (
    "Council Regulation (EC) No 1100/2007 of 18 September 2007 establishing measures for the "
    "recovery of the stock of European eel."
)

SEARCH = Task(
    name="search",
    label=T("Plan search"),
    help=T(
        "Finds the cheapest plan that meets the target. Tick below the measures that it may use, "
        "and enter the costs that you know. EelDesk estimates the others from the catch given "
        "up or the eels that the works save."
    ),
    function=lazy("eeldesk.models.basin.tasks.search", "search"),
    parameters=SETTINGS,
    fittable=fittable,
    uses_scenarios=False,
)


def _check(inputs: Inputs, task: str) -> list[Problem]:
    problems = [*in_basin(inputs), *glass_eel_uses.check(inputs)]
    # A basin with no known loss has no measure to tick but stocking, and the search says why.
    if (
        task == SEARCH.name
        and not problems
        and not SEARCH.ticked(inputs)
        and any(each.ticked for each in fittable(inputs))
    ):
        problems.append(Problem(text=T("Tick at least one measure.")))
    return problems


KIND = ModelKind(
    name="basin",
    hands_on=HANDED_ON,
    label=T("Basin or management unit"),
    short_label=T("Basin"),
    help=T("Adds up its habitats to tell whether escapement reaches 40% of its pristine level."),
    methods=(
        T(
            "EelDesk follows the eels through the estuary, the waters where they grow and the "
            "turbines, and adds up the silver eels that reach the sea from each habitat. This way "
            "of joining the models is EelDesk’s own, and comes from no published paper."
        ),
        T(
            "Today’s escapement (Bcurrent) is compared with the pristine escapement (B0), which "
            "would reach the sea with the glass eel arrivals of the past and no human impact. "
            "Bbest is what today’s glass eels would give with no human impact and no stocking."
        ),
        T(
            "Human-caused mortality (ΣA) covers an eel’s whole life: 0.5 means that 39% of the "
            "eels are killed, and 1 means 63%. It is the sum of fishing (ΣF) and the other causes "
            "(ΣH). A habitat that could produce more eels counts for more in the basin’s figure."
        ),
        T(
            "The data are imprecise, so the calculation is repeated many times with other "
            "plausible values. The target is declared met, or not met, only if enough of the "
            "results agree. The same holds for the mortality limit. Plans are "
            "compared with an assumed number of glass eels, which does not grow when the basin "
            "lets more silver eels out."
        ),
        T(
            "The plan search looks for the cheapest plan that meets the target. If no plan is sure "
            "to meet it, the search aims at the mortality limit. Half a measure is taken to cost "
            "half as much. A cost that was not entered is estimated from the catch given up, or "
            "from the silver eels that the works would save."
        ),
    ),
    references=(REGULATION,),
    parent="project",
    groups=(*parameters.GROUPS, CATCH_VALUE, glass_eel_uses.GROUP),
    tables=(HABITATS, SERIES),
    measures=MEASURES,
    tasks=(
        Task(
            name=RUN,
            label=T("Assessment"),
            help=T("Gives the stock indicators, shows where eels are lost and compares the plans."),
            function=lazy("eeldesk.models.basin.tasks.run", "run"),
        ),
        SEARCH,
    ),
    check=_check,
    overview=links,
    projection=lazy("eeldesk.models.basin.tasks.projector", "BasinProjector"),
    member_parameters=MEMBER_PARAMETERS,
    is_whole=is_whole_basin,
    warm_up=lazy("eeldesk.models.basin.tasks.run", "warm_up"),
)
