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
                "Almost every eel of one sex would have silvered before the minimum length. "
                "Lower that length, or raise the length at silvering."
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
            "No yellow eel reaches the minimum length of {n} cm, so there is nothing to fit. The "
            "longest eel left out measures {longest} cm: check the unit of the lengths.",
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
    label=T("Mortality from eel lengths (ELSA)"),
    short_label=T("Length analysis"),
    help=T("Estimates human-caused mortality from the lengths of yellow eels, with no other data."),
    data_question=T("Do you have measured lengths of yellow eels?"),
    methods=(
        T(
            "The length analysis follows Lambert et al. (2006). Yellow eels grow in a straight "
            "line, die at a constant rate and silver at a length that follows a gamma "
            "distribution for each sex. The share of females and the human-caused mortality are "
            "fitted by least squares on the cumulative length structure, at the global minimum. "
            "Intervals come from resampling the measured eels, and fitting each resample with "
            "its own draw of the trend in recruitment and of natural mortality."
        ),
        T(
            "Habitat survival (%SPY) is the number of silver eels produced, as a share of the "
            "number that the same yellow eels would produce without human-caused mortality. It "
            "leaves out what happens before the minimum length and after silvering. It assumes "
            "resident eels, a gear that catches all lengths alike, steady mortality and a smooth "
            "trend in recruitment. Growth is treated as exact. A basin weights the same silver "
            "eels by mass, as length cubed, and sites by their area if it is given."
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
            label=T("Fit"),
            help=T("Fits each sample, gives intervals and compares the plans."),
            function=lazy("eeldesk.models.lengths.tasks.run", "run"),
            parameters=SETTINGS,
            needs=(LENGTHS.name,),
            fittable=fittable,
        ),
    ),
    check=_check,
    links_to=("recruitment",),
    link_help=T("A link replaces the trend entered with that of the years when the eels arrived."),
    habitat=HabitatRole(
        build=lazy("eeldesk.models.lengths.link", "MeasuredHabitat"), settings=IN_A_BASIN
    ),
    projection=lazy("eeldesk.models.lengths.tasks.outlook", "Projection"),
    warm_up=lazy("eeldesk.models.lengths.tasks.run", "warm_up"),
)
