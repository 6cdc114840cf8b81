"""What a scenario or a plan can do to a river's fisheries and dams."""

from dataclasses import replace
from functools import partial

from eeldesk.core.habitat.adjustable import less_fishing
from eeldesk.core.habitat.role import LANDING_SIZE, PERCENT
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice, Parameter, Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario, ScenarioSet
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.barriers import dams_of
from eeldesk.models.river.inputs.landings import Landings
from eeldesk.models.river.inputs.stocking import STOCK

#: The share of the eels at an intake that a new rack and bypass divert.
RACK_PERCENT = 90.0


def _dams(inputs: Inputs) -> list[Choice]:
    return [Choice(name, name) for name in dams_of(inputs).texts("dam") if name]


def _cost(column: str, values: Values, inputs: Inputs) -> float | None:
    """The cost in the table of dams. A total for all dams is known only if each has a cost."""
    dams, named = dams_of(inputs), values["dam"]
    rows = [row for row in dams.rows() if named in (None, row.get("dam"))]
    if named is None and column == "pass_cost":
        rows = [row for row in rows if row.get("impassable") == "yes"]
    elif named is None and column != "removal_cost":
        rows = [row for row in rows if row.get("nature") != "weir"]
    costs = [row.get(column) for row in rows]
    known = [cost for cost in costs if isinstance(cost, int | float)]
    if not known or len(known) < len(costs):
        return None
    return sum(known) * (values.number("percent") / 100 if column == "stop_cost" else 1)


def _lacks_landings(stage: str, values: Values, inputs: Inputs) -> Problem | None:
    if any(Landings.of(inputs, stage).kg.values()):
        return None
    text = (
        T(
            "This measure cannot act, because no yellow eel landings are entered. Enter them "
            "by year."
        )
        if stage == "yellow"
        else T(
            "This measure cannot act, because no silver eel landings are entered. Enter them by "
            "year."
        )
    )
    return Problem(text=text, table="landings")


def _lacks_dams(values: Values, inputs: Inputs) -> Problem | None:
    if len(dams_of(inputs)):
        return None
    text = T("This measure cannot act, because no dam is entered. Enter the river’s dams.")
    return Problem(text=text, table="dams")


def _dam(values: Values) -> Label:
    return values.text("dam") or T("each dam")


def stop_in_words(dam: Label, percent: float) -> Label:
    if percent == 100:
        return T("turbines at {dam} stopped for the whole silver eel run", dam=dam)
    return T("turbines at {dam} stopped while {n:.4g}% of the silver eels pass", dam=dam, n=percent)


def _rack_in_words(values: Values) -> Label:
    return T(
        "rack and bypass at {dam}, keeping {n:.4g}% of the eels out of the turbines",
        dam=_dam(values),
        n=values.number("percent"),
    )


_DAM = Parameter(
    name="dam",
    label=T("Dam"),
    help=T("A dam from the table of dams."),
    kind="choice",
    default=None,
    blank=T("every dam"),
    choices_from=_dams,
)

LESS_YELLOW = MeasureSpec(
    name="less_yellow_fishing",
    lacks=partial(_lacks_landings, "yellow"),
    label=T("Less yellow eel fishing"),
    wording=lambda values: less_fishing(T("yellow eel fishing"))(values.number("percent")),
    help=T(
        "Cuts the fishing mortality of yellow eels. The gain comes over several years, as "
        "the eels spared turn silver."
    ),
    parameters=(PERCENT,),
    cost_follows="percent",
)
LESS_SILVER = MeasureSpec(
    name="less_silver_fishing",
    lacks=partial(_lacks_landings, "silver"),
    label=T("Less silver eel fishing"),
    wording=lambda values: less_fishing(T("silver eel fishing"))(values.number("percent")),
    help=T("Cuts the fishing mortality of silver eels. The gain comes at once."),
    parameters=(PERCENT,),
    cost_follows="percent",
)
RACK = MeasureSpec(
    name="rack_and_bypass",
    label=T("Rack and bypass"),
    wording=_rack_in_words,
    help=T(
        "A fine screen keeps eels out of the turbines, and leads them to a bypass. It "
        "replaces any present bypass that diverts fewer eels."
    ),
    parameters=(
        _DAM,
        Parameter(
            name="percent",
            label=T("Eels diverted"),
            help=T("As a share of the eels that reach the water intake."),
            default=RACK_PERCENT,
            unit="%",
            minimum=0,
            maximum=100,
            standing="provisional",
            source=T("EelDesk’s own judgement"),
        ),
    ),
    lacks=_lacks_dams,
    usual_cost=partial(_cost, "rack_cost"),
)
STOP = MeasureSpec(
    name="stop_turbines",
    label=T("Stop the turbines"),
    wording=lambda values: stop_in_words(_dam(values), values.number("percent")),
    help=T("While the turbines are stopped, the eels pass over the spillway."),
    parameters=(
        _DAM,
        Parameter(
            name="percent",
            label=T("Share of the run"),
            help=T(
                "The share of the silver eels that pass while the turbines are stopped. It "
                "is not a share of the days: many eels leave in a few nights of flood."
            ),
            default=50.0,
            unit="%",
            minimum=0,
            maximum=100,
        ),
    ),
    lacks=_lacks_dams,
    usual_cost=partial(_cost, "stop_cost"),
    cost_follows="percent",
)
REMOVAL = MeasureSpec(
    name="remove_dam",
    label=T("Remove a dam"),
    wording=lambda values: T("removal of {dam}", dam=_dam(values)),
    help=T("Every silver eel then passes. If it stops young eels, the water above is reopened."),
    parameters=(_DAM,),
    lacks=_lacks_dams,
    usual_cost=partial(_cost, "removal_cost"),
)
EEL_PASS = MeasureSpec(
    name="eel_pass",
    label=T("Eel pass"),
    wording=lambda values: T("eel pass at {dam}", dam=_dam(values)),
    help=T(
        "Lets young eels climb an impassable dam. Their silver eels come years later, and meet "
        "the turbines on their way down."
    ),
    parameters=(_DAM,),
    lacks=_lacks_dams,
    usual_cost=partial(_cost, "pass_cost"),
)
_LANDING_SIZE = replace(LANDING_SIZE, lacks=LESS_YELLOW.lacks)
MEASURES = (LESS_YELLOW, LESS_SILVER, _LANDING_SIZE, RACK, STOP, REMOVAL, EEL_PASS, STOCK)

USUAL = ScenarioSet(
    label=T("Usual measures"),
    scenarios=(
        Scenario(
            name=T("Fishing halved"),
            measures=(Measure(kind=LESS_YELLOW.name), Measure(kind=LESS_SILVER.name)),
        ),
        Scenario(
            name=T("Landing size of {n} cm", n=40), measures=(Measure(kind=LANDING_SIZE.name),)
        ),
        Scenario(name=T("A rack and bypass at every dam"), measures=(Measure(kind=RACK.name),)),
    ),
)
