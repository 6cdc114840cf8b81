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
        "Turns surveys, wetted areas, landings and dams into the silver eels that reach the sea."
    ),
    data_question=T("Do you have electrofishing surveys?"),
    methods=(
        T(
            "This method is EelDesk’s own composition, and comes from no single paper. Each "
            "operation gives a density from its passes, with an efficiency that varies around that "
            "of all the operations. A reach has the mean density of its sites over the "
            "recent years. Yellow eels of 30 cm or more silver by their length and likely sex, as "
            "in Lambert et al. (2006). Silver eel landings are taken off, then each dam’s losses."
        ),
        T(
            "Counts of silver eels, and measured silver eels, are weighed against the surveys by "
            "their precision: once for the number of eels, and once for their mean mass. The "
            "surveys already catch the stocked eels, so these are part of Bcurrent. They are taken "
            "out of Bbest."
        ),
        T(
            "Bbest adds the silver eels that the landed yellow eels would have become under "
            "natural mortality alone. Earlier years follow an index of the changes at the same "
            "sites. The projection follows the young eels in the surveys, then the linked "
            "recruitment, with no density dependence below B0."
        ),
        T(
            "The intervals allow for the differences between sites, and for the plausible ranges "
            "of growth, share of females, natural mortality, length at silvering, mass, "
            "efficiency, area, landings, dam mortality and B0. The default ranges are "
            "provisional. The sites are assumed to represent all the water."
        ),
    ),
    references=(
        "Carle F. L., Strub M. R. (1978). A new method for estimating population size from removal "
        "data. Biometrics 34: 621-630.",
        "Lambert P., Beaulaton L., Daverat F., Rigaud C. (2006). Assessment of eel stock status in "
        "Garonne and Dordogne water bodies by analysing length structures.",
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
        "A linked model gives the glass eels of future years, and can give the pristine "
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
