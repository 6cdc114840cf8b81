"""The management measures that a scenario may combine."""

from collections.abc import Mapping
from dataclasses import replace

from eeldesk.core.habitat.role import PERCENT
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice, Parameter, Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import MeasureSpec
from eeldesk.core.text import T
from eeldesk.models.demography.inputs import measure_words
from eeldesk.models.demography.inputs.labels import KG_YEAR, MONTHS


def gear_names(inputs: Inputs) -> tuple[str, ...]:
    """The gears of the effort table. The name of a gear that has none is ""."""
    effort = inputs.tables.get("effort")
    return tuple(dict.fromkeys(effort.texts("gear"))) if effort else ()


def _lacks_effort(values: Values, inputs: Inputs) -> Problem | None:
    if "effort" in inputs.tables:
        return None
    text = T(
        "This measure cannot act, because no fishing effort was entered. Enter the nets set each "
        "month."
    )
    return Problem(text=text, table="effort")


def _lacks_gates(values: Values, inputs: Inputs) -> Problem | None:
    """A number of open gates acts even without a table, since it holds back eels that were free."""
    if "gates" in inputs.tables or values["gates"] is not None:
        return None
    text = T(
        "This measure cannot act, because no gate openings were entered, so the way to the sea "
        "counts as free already. Enter the gates open each month."
    )
    return Problem(text=text, table="gates")


def _lacks_turbines(values: Values, inputs: Inputs) -> Problem | None:
    """A mortality above 0 acts even where there was none, since it stands for a new turbine."""
    if inputs.values["turbine_mortality"] or values["mortality"]:
        return None
    text = T(
        "This measure cannot act, because no turbine mortality is given. Enter the share of "
        "silver eels that turbines kill."
    )
    return Problem(text=text, parameter="turbine_mortality")


def _lacks_stocking(values: Values, inputs: Inputs) -> Problem | None:
    if (table := inputs.tables.get("stocking")) and (table.numbers("stocked_kg") > 0).any():
        return None
    text = T("This measure cannot act, because no past stocking was entered. Enter it by year.")
    return Problem(text=text, table="stocking")


_GEAR = Parameter(
    name="gear",
    label=T("Gear"),
    help=T("The gear that the measure concerns."),
    default=None,
    kind="choice",
    blank=T("all gears"),
    choices_from=lambda inputs: [Choice(name, name) for name in gear_names(inputs) if name],
)
_STAGE = Parameter(
    name="stage",
    label=T("Stage"),
    help=T("Eels of the other stage are fished as before."),
    default="both",
    kind="choice",
    choices=(
        Choice("both", T("yellow and silver eels")),
        Choice("yellow", T("yellow eels")),
        Choice("silver", T("silver eels")),
    ),
)

MEASURES = (
    MeasureSpec(
        name="effort",
        wording=measure_words.effort,
        lacks=_lacks_effort,
        label=T("Less fishing effort"),
        help=T("Fewer nets are set. Two cuts of 50% in one plan leave 25% of the effort."),
        parameters=(
            Parameter(
                name="change",
                label=T("Reduction"),
                help=T(
                    "50% halves the number of nets, and 100% closes the fishery. A negative "
                    "figure adds nets."
                ),
                default=-50.0,
                unit="%",
                minimum=-100,
                maximum=1000,
                as_cut=True,
            ),
            _STAGE,
            _GEAR,
        ),
        cost_follows="change",
    ),
    MeasureSpec(
        name="closure",
        wording=measure_words.closure,
        lacks=_lacks_effort,
        label=T("Closed dates"),
        help=T(
            "Eels caught on these dates are released and survive. Fishers do not fish more "
            "on other dates."
        ),
        parameters=(
            Parameter(
                name="days",
                label=T("Closed dates"),
                help=T("Closing half of a month removes half of that month’s fishing."),
                default="10-01..12-31",
                kind="days",
            ),
            _STAGE,
            _GEAR,
        ),
    ),
    MeasureSpec(
        name="mesh",
        lacks=_lacks_effort,
        label=T("Mesh size"),
        help=T("A wider mesh lets small eels through."),
        parameters=(
            Parameter(
                name="mesh_mm",
                label=T("Mesh"),
                help=T("Knot to knot."),
                default=10.0,
                unit="mm",
                minimum=0.5,
                maximum=100,
            ),
            _GEAR,
        ),
    ),
    MeasureSpec(
        name="minimum_size",
        wording=measure_words.landing_size,
        lacks=_lacks_effort,
        label=T("Minimum landing size"),
        help=T("Shorter eels are released and survive."),
        parameters=(
            Parameter(
                name="length_mm",
                label=T("Length"),
                help=T("The shortest eel that may be kept."),
                default=350.0,
                unit="mm",
                minimum=0,
                maximum=1500,
            ),
            _GEAR,
        ),
    ),
    MeasureSpec(
        name="gates",
        wording=measure_words.gates,
        lacks=_lacks_gates,
        label=T("Gate opening"),
        help=T("Opens the way to the sea in the months chosen. Other months stay as they are."),
        parameters=(
            Parameter(
                name="gates",
                label=T("Gates open"),
                help=T(
                    "The number of sluice gates kept open. Leave it empty if nothing is to hold "
                    "the silver eels back."
                ),
                default=None,
                minimum=0,
                maximum=1e6,
                blank=T("free passage"),
            ),
            Parameter(
                name="months",
                label=T("Months"),
                help=T("The months in which the gates are set this way."),
                default=tuple(month.value for month in MONTHS),
                kind="choices",
                choices=MONTHS,
            ),
        ),
    ),
    MeasureSpec(
        name="turbines",
        wording=measure_words.turbines,
        lacks=_lacks_turbines,
        label=T("Turbine mortality"),
        help=T("Sets a new share of silver eels killed by turbines or pumps, in place of today’s."),
        parameters=(
            Parameter(
                name="mortality",
                label=T("Mortality"),
                help=T("The share of the leaving silver eels that is killed."),
                default=0.0,
                unit="%",
                minimum=0,
                maximum=100,
            ),
        ),
    ),
    MeasureSpec(
        name="stocking",
        wording=lambda values: T(
            "{n:,.12g} kg more glass eels stocked each year", n=values.number("kg")
        ),
        label=T("Stocking"),
        help=T(
            "Glass eels released every year. They add little where the water already holds as "
            "many young eels as it can."
        ),
        parameters=(
            Parameter(
                name="kg",
                label=T("Glass eels stocked"),
                help=T("For the whole water body, on top of today’s stocking."),
                default=100.0,
                unit=KG_YEAR,
                minimum=0,
                maximum=1e7,
            ),
        ),
        cost_follows="kg",
    ),
    MeasureSpec(
        name="less_stocking",
        lacks=_lacks_stocking,
        label=T("Less stocking"),
        help=T("Without this measure, stocking goes on as in the last three years."),
        parameters=(replace(PERCENT, default=100.0),),
        cost_follows="percent",
    ),
    MeasureSpec(
        name="recruitment",
        wording=measure_words.recruitment,
        label=T("More or fewer glass eels"),
        help=T("Shows what would happen if more or fewer glass eels came from the sea."),
        parameters=(
            Parameter(
                name="level",
                label=T("Glass eels, compared with your series"),
                help=T(
                    "100% changes nothing, and 50% halves them. Leave it empty for enough glass "
                    "eels to fill the habitat."
                ),
                default=50.0,
                unit="%",
                minimum=0,
                maximum=1e5,
                blank=T("habitat full"),
            ),
        ),
    ),
)

BY_NAME: Mapping[str, MeasureSpec] = {measure.name: measure for measure in MEASURES}
