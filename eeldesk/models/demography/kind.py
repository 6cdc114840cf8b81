"""The description of the demography model."""

from eeldesk.core.habitat.role import HabitatRole
from eeldesk.core.kind import ModelKind, lazy
from eeldesk.core.text import T
from eeldesk.models.demography.inputs import camargue, sample_tables, tables
from eeldesk.models.demography.inputs import life_parameters as life
from eeldesk.models.demography.inputs import parameters as site
from eeldesk.models.demography.inputs.checks import check
from eeldesk.models.demography.inputs.fitted_parameters import DRAWS
from eeldesk.models.demography.inputs.measures import MEASURES
from eeldesk.models.demography.inputs.parameters import IN_A_BASIN
from eeldesk.models.demography.inputs.search_measures import for_the_search
from eeldesk.models.demography.inputs.task_settings import TASKS

KIND = ModelKind(
    name="demography",
    label=T("Eel stock of a lagoon or lake"),
    short_label=T("Lagoon or lake"),
    help=T(
        "Follows each year’s glass eels as they grow, are fished and leave as silver eels. "
        "It gives the stock, the catch and the escapement under any set of measures."
    ),
    data_question=T("Do you have a yearly series of the glass eels entering a lagoon or lake?"),
    methods=(
        T(
            "The model of Bevacqua et al. (2019) follows each year’s glass eels, month by month, "
            "as they settle, grow, die, are fished and turn silver. A hectare can take only so "
            "many young eels, and the more crowded they are, the more become males. Silver eels "
            "leave when the gates let them, and die if they wait too long."
        ),
        T(
            "By default, the pristine escapement (B0) assumes that the glass eels of the "
            "past filled the water body, with no fishing and no barrier. The target is "
            "judged on the last three years of data. The 95% intervals allow for errors in "
            "the area, the glass eels, crowding, growth, silvering and mortality, but not "
            "in the fishing effort."
        ),
        T(
            "Eels are assumed to live alike throughout the water body, and to survive when "
            "released. The default values come from the Camargue lagoons, so outside the "
            "Camargue they give only a rough guide."
        ),
        T(
            "The lagoon’s calibration adjusts the chosen values until the model reproduces the "
            "recorded catches as well as it can. A value that the catches say nothing about is "
            "left as it is."
        ),
    ),
    references=(
        "Bevacqua D., Melià P., Schiavina M., Crivelli A.J., De Leo G.A., Gatto M. 2019. A "
        "demographic model for the conservation and management of the European eel: an "
        "application to a Mediterranean coastal lagoon. ICES Journal of Marine Science 76(7), "
        "2164–2178. doi:10.1093/icesjms/fsz118",
    ),
    groups=(
        *(site.SITE, site.YEARS, site.FISHING, site.WAY_OUT, life.MORTALITY),
        *(life.SETTLEMENT, life.SEX, life.GROWTH, life.MASS, life.SILVERING),
    ),
    presets=(camargue.PRESET,),
    tables=(
        *(tables.RECRUITMENT, tables.EFFORT, tables.GATES, tables.GEARS, tables.STOCKING),
        *(sample_tables.SURVEY, sample_tables.LANDINGS, sample_tables.FISH, sample_tables.MARKING),
        DRAWS,
    ),
    measures=MEASURES,
    adjustable=for_the_search,
    fishing_effort=lazy("eeldesk.models.demography.inputs.yearly_effort", "yearly_effort"),
    scenario_sets=(camargue.SCENARIOS,),
    tasks=TASKS,
    check=check,
    links_to=("estuary", "recruitment"),
    link_help=T(
        "The glass eels then come from the model chosen, and the table “Glass eel recruitment” is "
        "not used."
    ),
    habitat=HabitatRole(
        build=lazy("eeldesk.models.demography.link", "Lagoon"),
        settings=IN_A_BASIN,
        gives_bbest=True,
        takes_glass_eels=True,
    ),
    projection=lazy("eeldesk.models.demography.tasks.outlook", "Projection"),
    replays_the_past=True,
    warm_up=lazy("eeldesk.models.demography.tasks.warm_up", "warm_up"),
)
