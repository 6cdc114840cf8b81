"""What a scenario can do to the human-caused mortality of yellow eels."""

from collections.abc import Iterable
from dataclasses import replace

from eeldesk.core.habitat.adjustable import fewer_deaths, less_fishing
from eeldesk.core.habitat.role import CAUSE, LANDING_SIZE, PERCENT
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario, ScenarioSet
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.model.restrictions import Restriction


def _lacks_cause(values: Values, inputs: Inputs) -> Problem | None:
    """A landing size has no cause to choose, and acts on fishing."""
    cause, fishing = values.get("cause", "fishing"), inputs.values.number("fishing_percent")
    if cause == "fishing" and fishing == 0:
        text = T(
            "This measure cannot act, because none of the human-caused mortality is put down to "
            "fishing. Enter the part due to fishing."
        )
    elif cause == "other" and fishing == 100:
        text = T(
            "This measure cannot act, because all the human-caused mortality is put down to "
            "fishing. Enter the part due to fishing."
        )
    else:
        return None
    return Problem(text=text, parameter="fishing_percent")


MINIMUM_SIZE = replace(LANDING_SIZE, lacks=_lacks_cause)


def _in_words(values: Values) -> Label:
    cause, percent = values.text("cause"), values.number("percent")
    if cause == "fishing":
        return less_fishing(T("yellow eel fishing"))(percent)
    loss = T("mortality from other causes") if cause == "other" else T("human-caused mortality")
    return fewer_deaths(loss)(percent)


REDUCTION = MeasureSpec(
    name="reduce_mortality",
    label=T("Reduce human-caused mortality"),
    help=T("Fewer yellow eels are killed, whatever their length. 50% halves the mortality."),
    parameters=(PERCENT, CAUSE),
    cost_follows="percent",
    wording=_in_words,
    lacks=_lacks_cause,
)

USUAL = ScenarioSet(
    label=T("Usual measures"),
    scenarios=(
        Scenario(name=T("Mortality halved"), measures=(Measure(kind=REDUCTION.name),)),
        *(
            Scenario(
                name=T("Landing size of {n} cm", n=size),
                measures=(Measure(kind=LANDING_SIZE.name, values={"length_cm": size}),),
            )
            for size in (40, 50)
        ),
    ),
)


def restrictions(measures: Iterable[Measure]) -> list[Restriction]:
    """The measures as the numbers that the equations take."""
    return [_restriction(measure) for measure in measures]


def _restriction(measure: Measure) -> Restriction:
    if measure.kind == LANDING_SIZE.name:
        size_cm = LANDING_SIZE.values(measure).number("length_cm")
        return Restriction(measure.start_year, landing_size_cm=size_cm)
    values = REDUCTION.values(measure)
    cause, left = values.text("cause"), 1 - values.number("percent") / 100
    return Restriction(
        measure.start_year,
        fishing_left=1.0 if cause == "other" else left,
        other_left=1.0 if cause == "fishing" else left,
    )
