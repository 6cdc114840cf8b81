"""The description of the estuary model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from eeldesk.core.figures import Figure
from eeldesk.core.fitting import Fittable
from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import RUN, ModelKind, Preset, Task, lazy
from eeldesk.core.parameters import Parameter
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import T
from eeldesk.models import checks
from eeldesk.models.estuary.inputs import fitted_parameters, network, observations
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.inputs.measures import (
    MEASURES,
    PAPER_SCENARIOS,
    QUOTA,
    QUOTA_NEEDS_KG,
)
from eeldesk.models.estuary.inputs.observed_tables import OBSERVED
from eeldesk.models.estuary.inputs.parameters import GROUPS
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.search_measures import for_the_search
from eeldesk.models.estuary.inputs.tables import AREAS, LINKS, TABLES
from eeldesk.models.estuary.model.constants import STAGE_SHAPES
from eeldesk.models.estuary.outputs.diagram import area_diagram


def _check(inputs: Inputs, task: str) -> Sequence[Problem]:
    try:
        estuary = prepare(inputs)
        if task == "calibrate":
            observations.read(inputs, estuary, [])
    except InputError as error:
        return error.problems
    return list(_further_problems(inputs, estuary, task))


def _further_problems(inputs: Inputs, estuary: Estuary, task: str) -> Iterator[Problem]:
    names = [f"stage_{stage.lower()}" for stage in STAGE_SHAPES]
    if sorted(names, key=inputs.values.number) != names:
        text = T("Each pigment stage must take longer to reach than the one before.")
        yield Problem(text=text, parameter=names[0])
    if task == RUN and not estuary.in_kg:
        for scenario in inputs.scenarios:
            if any(measure.kind == QUOTA for measure in scenario.measures):
                text = T("{name}: {value}", name=scenario.name, value=QUOTA_NEEDS_KG)
                yield Problem(text=text, parameter="recruitment_kg")
    if task == "sensitivity" and not inputs.values["range_percent"]:
        yield Problem(text=T("Give a plausible range above 0."), parameter="range_percent")
    if task == "calibrate" and not CALIBRATE.ticked(inputs):
        yield Problem(text=T("Tick at least one value to fit."))


def _fittable(inputs: Inputs) -> Sequence[Fittable]:
    if checks.obstacles(KIND, replace(inputs, scenarios=())):
        return []
    return fitted_parameters.fittable(inputs)


def _overview(inputs: Inputs) -> Figure | None:
    tables = inputs.tables
    drawn = [spec for spec in (AREAS, LINKS) if spec.name in tables]
    if AREAS not in drawn or any(check_table(spec, tables[spec.name], tables) for spec in drawn):
        return None
    try:
        return area_diagram(network.read_areas(tables["areas"], tables.get("links"), []))
    except InputError:
        return None


CALIBRATE = Task(
    name="calibrate",
    label=T("Calibrate"),
    function=lazy("eeldesk.models.estuary.tasks.calibrate", "calibrate"),
    fittable=_fittable,
    uses_scenarios=False,
    help=T(
        "Finds the values that best reproduce your observed catches, densities, stock or pigment "
        "stages."
    ),
    parameters=(
        *(
            Parameter(
                name=f"weight_{spec.name}",
                label=T("Weight: {name}", name=spec.label),
                default=1.0,
                minimum=0,
                maximum=1000,
                expert=True,
                shown_if=spec.shown_if,
                help=T(
                    "At equal weights each table counts the same, however many rows it has. 0 "
                    "leaves it out."
                ),
            )
            for spec in OBSERVED
        ),
        Parameter(
            name="cpue_is_index",
            label=T("Catch per effort is only an index"),
            kind="flag",
            default=True,
            expert=True,
            help=T("Untick it if the values are kilograms for one boat in a day."),
        ),
        Parameter(
            name="density_is_index",
            label=T("Density is only an index"),
            kind="flag",
            default=False,
            expert=True,
            help=T("Tick it if the survey misses an unknown share of the glass eels."),
        ),
        Parameter(
            name="starts",
            label=T("Starting points"),
            kind="integer",
            default=2,
            minimum=1,
            maximum=50,
            expert=True,
            help=T(
                "The search starts from the present values, then from random ones, and keeps the "
                "best fit."
            ),
        ),
    ),
)

SENSITIVITY = Task(
    name="sensitivity",
    label=T("Sensitivity"),
    function=lazy("eeldesk.models.estuary.tasks.sensitivity", "sensitivity"),
    uses_scenarios=False,
    help=T(
        "Varies all the values at random, to show how much estuary survival (%S/R) could change "
        "and which values matter most."
    ),
    parameters=(
        Parameter(
            name="draws",
            label=T("Random draws"),
            kind="integer",
            default=500,
            minimum=50,
            maximum=20_000,
            help=T("How many sets of values are tried."),
        ),
    ),
)

KIND = ModelKind(
    name="estuary",
    label=T("Glass eel fishery in an estuary (GEMAC)"),
    short_label=T("Estuary"),
    help=T(
        "Follows glass eels through an estuary day by day, and gives the share that settle "
        "compared with no fishing and no water intake."
    ),
    data_question=T("Are glass eels fished or pumped in your estuary?"),
    methods=(
        T(
            "The estuary is assessed with GEMAC (Beaulaton and Briand 2007). Each day glass eels "
            "arrive from the sea, pigment at a pace set by temperature and salinity, die or "
            "settle, and move upstream. A fishery or an intake takes them in proportion to the "
            "share of an area's water that it filters. Settled eels are out of reach."
        ),
        T(
            "Escapement is the glass eels that settle, plus those alive on the last day. Estuary "
            "survival (%S/R) is that escapement, as a share of what it would be with no fishing "
            "and no intake. Over several seasons, both are summed first. %S/R0 also counts the "
            "fall in recruitment since the reference period."
        ),
        T(
            "Glass eels are taken to be evenly mixed within an area, to move at a constant speed, "
            "and to die naturally at a rate that does not depend on their density. Fishers do not "
            "make up for a closure by fishing more on other days, and unreported fishing is not "
            "counted."
        ),
    ),
    references=(
        "Beaulaton, L. and Briand, C. 2007. Effect of management measures on glass eel "
        "escapement. ICES Journal of Marine Science 64: 1402–1413.",
        "Briand, C., Fatin, D., Ciccotti, E. and Lambert, P. 2005. A stage structured model to "
        "predict the effect of temperature and salinity on glass eel Anguilla anguilla "
        "pigmentation development. Journal of Fish Biology 67: 993–1009.",
    ),
    groups=GROUPS,
    presets=(
        Preset(
            label=T("Simple set-up, with no tables"), values={"setup": "simple"}, standing="setting"
        ),
    ),
    tables=(*TABLES, *OBSERVED),
    measures=MEASURES,
    adjustable=for_the_search,
    fishing_effort=lazy("eeldesk.models.estuary.inputs.yearly_effort", "yearly_effort"),
    scenario_sets=(PAPER_SCENARIOS,),
    tasks=(
        Task(
            name=RUN,
            label=T("Assessment"),
            help=T("The share of glass eels that settle, as things are and under each plan."),
            function=lazy("eeldesk.models.estuary.tasks.run", "run"),
        ),
        CALIBRATE,
        SENSITIVITY,
    ),
    check=_check,
    overview=_overview,
    links_to=("recruitment",),
    link_help=T("Gives each season's recruitment, and its level relative to the reference period."),
    hands_on=("years", "survival", "recruits_kg", "theta"),
    supply=lazy("eeldesk.models.estuary.link", "supply"),
    projection=lazy("eeldesk.models.estuary.tasks.outlook", "Projection"),
    replays_the_past=True,
    warm_up=lazy("eeldesk.models.estuary.model.simulate", "warm_up"),
)
