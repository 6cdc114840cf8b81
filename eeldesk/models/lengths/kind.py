"""The description of the length structure analysis."""

from eeldesk.core.habitat.role import HabitatRole
from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import RUN, ModelKind, Task, lazy
from eeldesk.core.problems import Problem
from eeldesk.core.text import T, at_most
from eeldesk.models.lengths.inputs.measures import MINIMUM_SIZE, REDUCTION, USUAL
from eeldesk.models.lengths.inputs.parameters import GROUPS, IN_A_BASIN, PRESETS, SETTINGS, fittable
from eeldesk.models.lengths.inputs.samples import LengthTable
from eeldesk.models.lengths.inputs.search_measures import for_the_search
from eeldesk.models.lengths.inputs.tables import LENGTHS, SITES


def _check(inputs: Inputs, task: str) -> list[Problem]:
    values, measured = inputs.values, LengthTable(inputs)
    for sex in ("female", "male"):
        mean_cm, sd_cm = (values.number(f"{sex}_silvering_{x}_cm") for x in ("mean", "sd"))
        if measured.first_cm > mean_cm + 2 * sd_cm:
            text = T(
                "Almost every eel of one sex would have silvered before the shortest length "
                "analysed. Lower that length, or raise the length at silvering."
            )
            return [Problem(text=text, parameter="minimum_length_cm")]
    if lacking := measured.lacking_an_area():
        names = at_most([site or T("No site") for site in lacking], 8)
        text = T(
            "Give the area of every site, or of none. It is missing for: {names}.", names=names
        )
        return [Problem(text=text, table=SITES.name)]
    if measured.yellow.any():
        return []
    if measured.short.any():
        text = T(
            "No yellow eel reaches {n} cm, the shortest length analysed. The longest eel left out "
            "measures {longest} cm: check the unit of the lengths.",
            n=measured.first_cm,
            longest=measured.length_cm[measured.short].max(),
        )
    elif measured.other_gear.any():
        text = T("No yellow eel is left once the ticked gears are left out.")
        return [Problem(text=text, parameter="gears_left_out")]
    else:
        text = T("The table holds no measured yellow eel.")
    return [Problem(text=text, table=LENGTHS.name)]


KIND = ModelKind(
    name="lengths",
    hands_on=("samples", "best", "draws", "assumed", "sites"),
    label=T("Mortality from eel lengths"),
    short_label=T("Length analysis"),
    help=T("Estimates human-caused mortality from the lengths of yellow eels, with no other data."),
    data_question=T("Do you have measured lengths of yellow eels?"),
    methods=(
        T(
            "Where many eels die, few grow long. The length analysis (the ELSA method of Lambert "
            "et al. 2006) finds the human-caused mortality and the share of females that best "
            "explain the lengths of the yellow eels measured. It allows for growth, silvering, "
            "natural deaths and the trend in glass eel arrivals. The 95% intervals cover the luck "
            "of the sampling and the doubt about those last two, but not an error in growth."
        ),
        T(
            "A habitat survival (%SPY) of 40% means that the habitat produces 40 silver eels "
            "where it would produce 100 with no human impact. Deaths of silver eels, and of eels "
            "too short to be analysed, are not counted. The result holds if the eels live where "
            "they were caught, the gear catches all lengths alike and mortality has been steady."
        ),
    ),
    references=(
        "Lambert P., Beaulaton L., Daverat F., Rigaud C. (2006). Assessment of eel stock status in "
        "Garonne and Dordogne water bodies by analysing length structures.",
    ),
    groups=GROUPS,
    presets=PRESETS,
    tables=(LENGTHS, SITES),
    measures=(REDUCTION, MINIMUM_SIZE),
    adjustable=for_the_search,
    scenario_sets=(USUAL,),
    tasks=(
        Task(
            name=RUN,
            label=T("Survival of yellow eels"),
            help=T(
                "Works out the share of the yellow eels that survive human impacts, in each "
                "sample and under each plan."
            ),
            function=lazy("eeldesk.models.lengths.tasks.run", "run"),
            parameters=SETTINGS,
            needs=(LENGTHS.name,),
            fittable=fittable,
        ),
    ),
    check=_check,
    links_to=("recruitment",),
    link_help=T(
        "The trend in recruitment then comes from the model chosen, and the one entered is not "
        "used."
    ),
    habitat=HabitatRole(
        build=lazy("eeldesk.models.lengths.link", "MeasuredHabitat"), settings=IN_A_BASIN
    ),
    projection=lazy("eeldesk.models.lengths.tasks.outlook", "Projection"),
    warm_up=lazy("eeldesk.models.lengths.tasks.run", "warm_up"),
)
