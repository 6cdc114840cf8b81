"""One way for every model to choose what to fit, report the fit, and hand the values back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from pydantic import Field

from eeldesk.core.parameters import Value
from eeldesk.core.record import Record
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, Text


@dataclass(frozen=True, kw_only=True)
class Fittable:
    """A quantity that a task may vary between two bounds: a parameter, or a measure's strength."""

    name: str
    label: Label
    unit: Label = ""
    #: As `Parameter.as_percent`.
    as_percent: bool = False
    #: The present value, if it has one.
    value: float | None = None
    low: float
    high: float
    #: Whether it is ticked until the user says otherwise.
    ticked: bool = True
    #: How far the user may move the bounds.
    minimum: float | None = None
    maximum: float | None = None
    #: A measure's cost in money a year, if known, and the setting that it is for: "for 100%".
    cost: float | None = None
    #: Empty for what takes no cost.
    cost_for: Label = ""


class FitChoice(Record):
    """What the user changed about a `Fittable`. None keeps the model's own choice."""

    ticked: bool | None = None
    low: float | None = None
    high: float | None = None
    cost: float | None = Field(default=None, ge=0, allow_inf_nan=False)


def with_choices(offered: Sequence[Fittable], choices: Mapping[str, FitChoice]) -> list[Fittable]:
    """The quantities that a model offers, with the ticks and bounds that the user changed."""
    return [
        replace(item, **choices[item.name].model_dump(exclude_none=True))
        if item.name in choices
        else item
        for item in offered
    ]


EstimateStatus = Literal["fitted", "on_bound", "not_separable", "held"]

STATUSES: dict[EstimateStatus, Text] = {
    "fitted": T("fitted"),
    "on_bound": T("at the edge of the range allowed"),
    "not_separable": T("not settled by the data"),
    "held": T("kept as it was"),
}


class Estimate(Record):
    name: str
    label: Label
    unit: Label = ""
    #: The value before the fit.
    start: float | None = None
    value: float
    median: float | None = None
    low: float | None = None
    high: float | None = None
    #: The interval's probability, in percent.
    level: int = 95
    status: EstimateStatus = "fitted"
    note: Label = ""


class Changes(Record):
    """What "Apply" writes into the model, as one undo step. Values become "fitted"."""

    values: dict[str, Value] = {}
    tables: dict[str, Table] = {}


def next_step(estimates: Sequence[Estimate]) -> Text:
    """What to try after a fit that is not reliable."""
    if vague := [each.label for each in estimates if each.status == "not_separable"]:
        return T(
            "Try next: untick the one that you know best among {names}, or add another kind of "
            "observation.",
            names=vague,
        )
    if bound := [each.label for each in estimates if each.status == "on_bound"]:
        return T(
            "Try next: check the units and dates of the observations, then widen the range allowed "
            "for {names}.",
            names=bound,
        )
    return T(
        "Try next: check the units and dates of the observations against the chart, then tick "
        "other values or widen the ranges allowed."
    )
