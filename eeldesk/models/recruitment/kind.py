"""The description of the recruitment model."""

from eeldesk.core.kind import RUN, LookUp, ModelKind, Task, lazy
from eeldesk.core.text import T
from eeldesk.models.recruitment.inputs.checks import check
from eeldesk.models.recruitment.inputs.parameters import BIAS, GROUPS, PRESETS
from eeldesk.models.recruitment.inputs.tables import TABLES
from eeldesk.models.recruitment.link import HANDED_ON, parts, supply
from eeldesk.models.recruitment.outputs.coverage import overview

_NEEDS = ("catchments", "series", "observations")

KIND = ModelKind(
    name="recruitment",
    label=T("Glass eel recruitment of a region"),
    short_label=T("Recruitment"),
    help=T(
        "Estimates how many glass eels arrive each year in a whole region, in each of its zones "
        "and in any catchment, from the series of the few sites that are monitored."
    ),
    data_question=T(
        "Do you have yearly glass eel series, of which at least one is a count or a catch?"
    ),
    methods=(
        T(
            "Recruitment, the glass eels that arrive each year, is estimated with the GEREM model "
            "(Drouineau et al. 2016). All the monitoring series show its rises and falls. Only the "
            "counts and catches give tonnes. They are scaled up to the catchments with no "
            "monitoring, according to their area. Years with a value of zero are left out."
        ),
        T(
            "The calculation is repeated without each count or catch series in turn. If that "
            "changes the last year’s total by more than a quarter, both figures are given, and the "
            "catch limit uses the lower. That limit follows from the exploitation rate that was "
            "entered, and does not show that this rate is safe for the stock."
        ),
        T(
            "EelDesk checks that the calculation ran for long enough, but it cannot check the "
            "data. If the counts are too high or too low, so are the tonnes. The trend is usually "
            "much surer than the tonnes."
        ),
    ),
    references=(
        "Drouineau H., Briand C., Lambert P., Beaulaton L. (2016). GEREM (Glass Eel Recruitment "
        "Estimation Model): a model to estimate glass eel recruitment at different spatial "
        "scales. Fisheries Research 174, 68–80. doi:10.1016/j.fishres.2015.09.003",
    ),
    parent="project",
    groups=GROUPS,
    presets=PRESETS,
    tables=TABLES,
    tasks=(
        Task(
            name=RUN,
            label=T("Estimate recruitment"),
            help=T("Yearly arrivals in the whole area, each zone and each catchment."),
            function=lazy("eeldesk.models.recruitment.tasks.run", "run"),
            needs=_NEEDS,
            uses_scenarios=False,
        ),
        Task(
            name="comparison",
            label=T("Compare with Drouineau’s 2016 model"),
            help=T(
                "Shows what the model gives exactly as Drouineau et al. (2016) published it, "
                "beside EelDesk’s version, which trusts very small catchments less."
            ),
            function=lazy("eeldesk.models.recruitment.tasks.comparison", "comparison"),
            needs=_NEEDS,
            uses_scenarios=False,
        ),
        Task(
            name="sensitivity",
            label=T("What if the figures are wrong?"),
            help=T(
                "Shows how the estimate would change if one count or catch series were wrong, or "
                "if large catchments got more or fewer of the glass eels."
            ),
            function=lazy("eeldesk.models.recruitment.tasks.sensitivity", "sensitivity"),
            parameters=(BIAS,),
            needs=_NEEDS,
            uses_scenarios=False,
        ),
    ),
    check=check,
    overview=overview,
    supply=supply,
    hands_on=HANDED_ON,
    parts=parts,
    look_up=LookUp(
        label=T("Look up a catchment"),
        names=lambda inputs: inputs.tables["catchments"].texts("catchment"),
        function=lazy("eeldesk.models.recruitment.outputs.look_up", "look_up"),
    ),
    warm_up=lazy("eeldesk.models.recruitment.tasks.sampler", "warm_up"),
)
