"""The description of a river's assessment."""

from eeldesk.core.habitat.role import HabitatRole
from eeldesk.core.kind import RUN, MapRole, ModelKind, Task, lazy
from eeldesk.core.text import T
from eeldesk.models.river.inputs.measures import MEASURES, USUAL
from eeldesk.models.river.inputs.parameters import GROUPS, SETTINGS
from eeldesk.models.river.inputs.ranking_parameters import RANKING
from eeldesk.models.river.inputs.search_measures import for_the_search
from eeldesk.models.river.inputs.tables import TABLES

KIND = ModelKind(
    name="river",
    label=T("River stock from electrofishing"),
    short_label=T("River"),
    help=T(
        "Estimates the silver eels that reach the sea, from electrofishing surveys, wetted areas, "
        "landings and dams."
    ),
    data_question=T("Do you have electrofishing surveys?"),
    methods=(
        T(
            "Electrofishing gives the density of eels at each site. The density of each reach is "
            "estimated from the sites and, times its wetted area, gives its yellow eels. Their "
            "lengths tell how many will turn silver within the year (Lambert et al. 2006). The "
            "silver eels that are landed or killed at dams are taken off, and the rest reach the "
            "sea. This method is EelDesk’s own."
        ),
        T(
            "Where silver eels were counted or measured, the result lies between their figure and "
            "that of the surveys, nearer the more precise of the two. Bbest is the escapement "
            "that the river would have with no fishing, no deaths at dams and no stocking."
        ),
        T(
            "The past trend compares each site with itself from year to year. The coming years "
            "depend on the young eels that the surveys found, and later years on the glass eels "
            "assumed to arrive. Twice as many young eels give twice as many silver eels, up to "
            "the pristine level."
        ),
        T(
            "The 95% intervals allow for the differences between sites, and for doubts about the "
            "eels’ biology, the wetted area, the counts, the landings, the dams and B0."
        ),
    ),
    references=(
        "Lambert P., Beaulaton L., Daverat F., Rigaud C. (2006). Assessment of eel stock status in "
        "Garonne and Dordogne water bodies by analysing length structures. ICES Document CM "
        "2006/J:07.",
    ),
    groups=GROUPS,
    tables=TABLES,
    measures=MEASURES,
    adjustable=for_the_search,
    projection=lazy("eeldesk.models.river.tasks.standalone", "StandaloneRiver"),
    scenario_sets=(USUAL,),
    tasks=(
        Task(
            name=RUN,
            label=T("Assessment"),
            help=T("Estimates the stock and its silver eels, and compares the plans."),
            function=lazy("eeldesk.models.river.tasks.run", "run"),
            parameters=SETTINGS,
            needs=("operations", "eels", "reaches"),
        ),
        Task(
            name="rank_barriers",
            label=T("Which barriers first?"),
            help=T("Finds the eel passes, racks and removals that gain most for a budget."),
            function=lazy("eeldesk.models.river.tasks.ranking", "rank"),
            parameters=RANKING,
            needs=("operations", "eels", "reaches"),
            uses_scenarios=False,
        ),
    ),
    check=lazy("eeldesk.models.river.inputs.checks", "check"),
    map=MapRole(
        table="network",
        draw=lazy("eeldesk.models.river.outputs.map", "of_the_layers"),
        mouth=("mouth_longitude", "mouth_latitude"),
    ),
    links_to=("recruitment",),
    link_help=T(
        "A recruitment model gives the glass eels of future years, and can give the pristine "
        "escapement (B0)."
    ),
    habitat=HabitatRole(
        build=lazy("eeldesk.models.river.link", "RiverHabitat"),
        gives_bbest=True,
        reads_horizon=True,
        reads_absent=("fishing", "silver_fishing", "turbines"),
    ),
    warm_up=lazy("eeldesk.models.river.tasks.run", "warm_up"),
)
