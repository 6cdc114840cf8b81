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
    label=T("Eel stock of a lagoon or lake (demography)"),
    short_label=T("Lagoon or lake"),
    help=T(
        "Follows each year’s glass eels as they grow, are fished and leave as silver eels. "
        "It gives the stock, the catch and the escapement under any set of measures."
    ),
    data_question=T("Do you have a yearly series of the glass eels entering a lagoon or lake?"),
    methods=(
        T(
            "The stock is simulated month by month with the model of Bevacqua et al. (2019), in "
            "five classes: undifferentiated, female and male yellow eels, and female and male "
            "silver eels. Settlement levels off as more glass eels arrive, and denser settlement "
            "gives more males. Eels of one age differ in length, and length sets their natural "
            "mortality, their capture by each gear and their silvering. Silver eels leave when "
            "the gates allow it, and die if they wait too long."
        ),
        T(
            "Pristine escapement is that of the same water body with settlement at its upper "
            "limit, no fishing and no barrier. The best achievable escapement keeps the actual "
            "recruitment and removes every human impact and all stocking. The water body starts "
            "as full as endless years like its first would leave it. The target is judged on the "
            "last three years of data."
        ),
        T(
            "The water body is treated as uniform, growth does not depend on density or "
            "temperature, and released eels all survive. Defaults are those of the Camargue "
            "lagoons, and some are provisional: results for another site are indicative until "
            "the model is fitted to that site’s data."
        ),
        T(
            "Calibration minimises the sum, over the observed series, of the fraction of variance "
            "left unexplained (the paper’s equation 15), from several starts. Parameters that the "
            "data cannot identify are held. Intervals come from refitting to whole periods drawn "
            "with replacement. Area, glass eels, natural mortality and whatever is not fitted of "
            "crowding and catchability are drawn within their stated ranges."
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
    link_help=T("The linked model’s glass eels replace the recruitment table."),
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
