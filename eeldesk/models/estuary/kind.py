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
        yield Problem(text=T("Enter a possible error above 0."), parameter="range_percent")
    if task == "calibrate" and not CALIBRATE.ticked(inputs):
        yield Problem(text=T("Tick at least one value to adjust."))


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
    label=T("Calibration on observations"),
    function=lazy("eeldesk.models.estuary.tasks.calibrate", "calibrate"),
    fittable=_fittable,
    uses_scenarios=False,
    help=T(
        "Adjusts the values that you tick, so that the model comes as close as it can to your "
        "observed catches, densities, stock or pigment stages."
    ),
    parameters=(
        *(
            Parameter(
                name=f"weight_{spec.name}",
                label=T("Importance of “{name}”", name=spec.label),
                default=1.0,
                minimum=0,
                maximum=1000,
                expert=True,
                shown_if=spec.shown_if,
                help=T(
                    "At 2, this table counts twice as much as a table at 1, however many rows each "
                    "has. At 0, it is left out."
                ),
            )
            for spec in OBSERVED
        ),
        Parameter(
            name="cpue_is_index",
            label=T("Use only the rises and falls of catch per effort"),
            kind="flag",
            default=True,
            expert=True,
            help=T("Untick it if the values are kilograms for one boat in a day."),
        ),
        Parameter(
            name="density_is_index",
            label=T("Use only the rises and falls of density"),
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
                "The calibration is made this many times from different values, and the closest to "
                "your observations is kept."
            ),
        ),
    ),
)

SENSITIVITY = Task(
    name="sensitivity",
    label=T("What if the figures are wrong?"),
    function=lazy("eeldesk.models.estuary.tasks.sensitivity", "sensitivity"),
    uses_scenarios=False,
    help=T(
        "Shows how much estuary survival could change if the estuary’s figures are a little wrong, "
        "and which of them matter most."
    ),
    parameters=(
        Parameter(
            name="draws",
            label=T("Number of trials"),
            kind="integer",
            default=500,
            minimum=50,
            maximum=20_000,
            help=T("Each trial repeats the calculation with slightly different figures."),
        ),
    ),
)

KIND = ModelKind(
    name="estuary",
    label=T("Glass eel fishery in an estuary"),
    short_label=T("Estuary"),
    help=T(
        "Estimates the share of the glass eels that survive fishing and water intakes in an "
        "estuary, and what closures or quotas would change."
    ),
    data_question=T("Are glass eels fished in your estuary, or sucked into water intakes?"),
    methods=(
        T(
            "The estuary is assessed with the GEMAC model (Beaulaton and Briand 2007), which "
            "follows glass eels day by day. They arrive from the sea, move upstream, and settle on "
            "the bottom after some weeks, sooner in warm water. Until then, the more water the "
            "boats filter and the intakes pump, the more of them are taken."
        ),
        T(
            "Estuary survival (%S/R) compares the glass eels that survive with those that would "
            "with no fishing and no water intake. It is not a verdict, "
            "because the 40% target is for silver eels."
        ),
        T(
            "The model assumes that glass eels are evenly spread within each area, and that "
            "fishers do not make up for a closure by fishing more on other days. Unreported "
            "fishing is not counted."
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
            help=T(
                "The share of the glass eels that survive fishing and water intakes, as things are "
                "and under each plan."
            ),
            function=lazy("eeldesk.models.estuary.tasks.run", "run"),
        ),
        CALIBRATE,
        SENSITIVITY,
    ),
    check=_check,
    overview=_overview,
    links_to=("recruitment",),
    link_help=T(
        "Gives the kilograms of glass eels that arrive each season, and how they compare with the "
        "past."
    ),
    hands_on=("years", "survival", "recruits_kg", "theta"),
    supply=lazy("eeldesk.models.estuary.link", "supply"),
    projection=lazy("eeldesk.models.estuary.tasks.outlook", "Projection"),
    replays_the_past=True,
    warm_up=lazy("eeldesk.models.estuary.model.simulate", "warm_up"),
)
