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
        "Finds the mildest plan, which is the least costly one that meets the target. Tick below "
        "the measures that it may use, and enter the costs that you know, in your currency. "
        "EelDesk estimates the others from the catch given up or the eels that the works save."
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
            "Glass eels pass from the sea through the estuary to the habitats, which do not "
            "exchange eels; silver eels then pass the turbines. This way of joining the models is "
            "EelDesk’s own, and comes from no published paper."
        ),
        T(
            "B0 is the escapement with pristine recruitment and no human impact; Bbest, with the "
            "actual recruitment, no human impact and no stocking; Bcurrent, the actual escapement. "
            "Three survivals are multiplied: in the estuary, in the habitat and in the turbines. "
            "ΣA is minus the natural logarithm of that product. ΣF is the part due to fishing, and "
            "ΣH the rest. Where crowding limits the young eels that settle, this survival differs "
            "from Bcurrent as a share of Bbest. Over habitats, biomasses are added and mortalities "
            "are weighted by Bbest."
        ),
        T(
            "The calculation is repeated many times. Each time, every input is drawn once for "
            "all years, from its model’s fit or from its plausible range, which is provisional "
            "unless it was set. On the mean of the recent years, the target is met or not met if "
            "the draws show it with the probability required; otherwise one cannot tell. An "
            "unreliable result has no verdict, and the target is never declared met while an "
            "impact is unknown. Trends are tested by Mann-Kendall at 5%. Plans are projected "
            "under a stated recruitment, which does not respond to the basin’s own escapement."
        ),
        T(
            "A pristine basin gave at least what today’s young eels could give. An estimated B0 is "
            "therefore never taken to be below Bbest. A B0 set by an approved plan is used as it "
            "is. With no B0, a survival under the target still gives “not met”. "
            "ΣA is judged against its limit by the same rule of probability."
        ),
        T(
            "The plan search finds the cheapest plan that meets the target with the probability "
            "required or, where that is out of reach, the mortality limit. Costs are in "
            "proportion to a measure’s strength. A measure with no cost is given a provisional "
            "burden, from the value of the catch given up or the silver eels that its works "
            "would save. Ending every human impact is a burden of 100%."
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
