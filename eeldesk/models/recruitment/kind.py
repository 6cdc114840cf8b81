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
    label=T("Glass eel recruitment of a region (GEREM)"),
    short_label=T("Recruitment"),
    help=T(
        "Estimates how many glass eels arrive each year in a whole region, in each of its zones "
        "and in any catchment, from the series of the few sites that are monitored."
    ),
    data_question=T(
        "Do you have yearly glass eel series, with at least one that tells how much arrives?"
    ),
    methods=(
        T(
            "Recruitment is estimated with GEREM (Drouineau et al. 2016). The total follows a "
            "random walk on the logarithmic scale. It is shared among zones, and within a zone "
            "among catchments in proportion to their area raised to a power β. Each series "
            "measures its catchment or zone with lognormal error: directly if it is absolute, "
            "times an efficiency with a truncated beta prior if it is a trap count or a catch, "
            "and times a free factor if it is relative. Zeros are left out."
        ),
        T(
            "By default, a catchment that has a series of quantities and covers a share a of its "
            "zone has a lasting lognormal effect of median 1 and log standard deviation ln(1 + "
            "0.03 (1 − a) / a), and the zones’ log recruitment per unit of weight is normal "
            "around a common mean. A zone measured only in a tiny catchment thus leans on the "
            "others. These two assumptions are EelDesk’s. They can be replaced by the paper’s "
            "Dirichlet shares, with or without its yearly allocation noise (normal, kept "
            "positive)."
        ),
        T(
            "Each catchment also has, by default, a lognormal effect of its own, whose spread is "
            "estimated. If the shares change over time, they follow a logistic-normal walk with "
            "the variance of the paper's Dirichlet walk at a first estimate of the shares. "
            "Automatic priors set the bounds on the "
            "first year and on catchability from the data, and damp series errors above 1.5 on "
            "the logarithmic scale."
        ),
        T(
            "By default, β has a beta prior with shapes 3 and 6 between 0.01 and 2, where the "
            "paper's is uniform. The spreads between catchments and between zones have lognormal "
            "priors with medians of 0.3 and 0.7. These three priors were chosen on simulated "
            "regions, where looser ones put the total about a quarter too high."
        ),
        T(
            "The model is fitted again without each series of quantities (absolute estimates, "
            "trap counts or catches). Where that moves the last year’s total by more than a "
            "quarter, both figures are given, and the catch limit takes the lower."
        ),
        T(
            "The posterior is sampled by four chains of the No-U-Turn sampler. Figures are "
            "medians with 95% credible intervals. A result is called reliable when every "
            "quantity checked has R-hat under 1.01 and bulk and tail effective sample sizes over "
            "400, and at most 0.5% of draws diverge. That verdict is on the calculation, not on "
            "the data: the total assumes that absolute series are unbiased and that unmonitored "
            "catchments follow the same rule of area."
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
            label=T("Compare with the paper"),
            help=T(
                "Fits the model of Drouineau et al. (2016) to your data, and shows it beside "
                "EelDesk's default."
            ),
            function=lazy("eeldesk.models.recruitment.tasks.comparison", "comparison"),
            needs=_NEEDS,
            uses_scenarios=False,
        ),
        Task(
            name="sensitivity",
            label=T("Sensitivity"),
            help=T(
                "How the estimate changes if one series of quantities is too high or too low, or "
                "if the effect of catchment area (β) is 0.5, 1 or 1.5."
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
        label=T("Any catchment"),
        names=lambda inputs: inputs.tables["catchments"].texts("catchment"),
        function=lazy("eeldesk.models.recruitment.outputs.look_up", "look_up"),
    ),
    warm_up=lazy("eeldesk.models.recruitment.tasks.sampler", "warm_up"),
)
