"""Management measures, and the scenarios (or plans) that combine them."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.problems import Problem
from eeldesk.core.record import Record
from eeldesk.core.text import Label, T, Text, _

#: Stands for `core.inputs.Inputs`, which cannot be imported here since it imports this module.
_Inputs = Any

#: The form field through which `Measure.cost` is edited.
COST = Parameter(
    name="cost",
    label=T("Cost a year"),
    help=T("Spread the cost of works over the years that they last."),
    is_money=True,
    default=None,
    minimum=0,
    maximum=1e12,
    blank=T("not entered"),
)


def new_id() -> str:
    return uuid.uuid4().hex[:12]


class Measure(Record):
    kind: str
    values: dict[str, Value] = {}
    #: None means from the first year.
    start_year: int | None = None
    #: In a basin's plan, the id of the model that the measure acts on. None is the owner itself.
    target: str | None = None
    #: Money a year. None leaves it to `MeasureSpec.usual_cost`.
    cost: float | None = Field(default=None, ge=0, allow_inf_nan=False)


class Scenario(Record):
    id: str = Field(default_factory=new_id)
    name: Label
    measures: tuple[Measure, ...] = ()

    def as_basin_plan(self, member_id: str) -> "Scenario":
        """A new plan, for its basin, from a scenario of the model ``member_id``."""
        measures = tuple(measure.replace(target=member_id) for measure in self.measures)
        return Scenario(name=self.name, measures=measures)


def _with_unit(number: str, unit: Label) -> str:
    return _("{number}%", number=number) if unit == "%" else f"{number} {unit}".strip()


@dataclass(frozen=True, kw_only=True)
class MeasureSpec:
    name: str
    label: Text
    help: Text
    parameters: tuple[Parameter, ...] = ()
    #: Whether the measure takes a start year.
    dated: bool = True
    #: Money a year, from the measure's values and its model's inputs, such as a table of dams.
    usual_cost: Callable[[Values, _Inputs], float | None] | None = None
    #: The parameter that the cost is in proportion to, if there is one.
    cost_follows: str | None = None
    #: Why the measure has nothing to act on, with the place to give the missing figure.
    lacks: Callable[[Values, _Inputs], Problem | None] = lambda values, inputs: None
    #: Names of their own for some settings, each offered as a measure.
    variants: tuple[tuple[Text, Mapping[str, Value]], ...] = ()
    #: The measure with its size, in words. Without it, the settings are listed after the label.
    wording: Callable[[Values], Label] | None = None

    def lack_of(self, measure: Measure, inputs: _Inputs) -> Problem | None:
        """``inputs`` are those of the model that the measure acts on."""
        try:
            problem = self.lacks(self.values(measure), inputs)
        except (KeyError, TypeError, ValueError):
            return None  # A table that is still being typed has problems of its own to show.
        return problem and problem.replace(node=measure.target)

    def label_of(self, measure: Measure) -> Text:
        values = self.values(measure).items()
        return next((name for name, own in self.variants if own.items() <= values), self.label)

    def with_value(self, measure: Measure, name: str, value: Value) -> Measure:
        """The measure with one value changed. A cost given for the old strength is dropped."""
        old, cost = self.values(measure).get(name), measure.cost
        if cost and name == self.cost_follows and old and isinstance(old, int | float):
            share = value / old if isinstance(value, int | float) else 0
            cost = round(cost * share, 2) if share > 0 else None
        return measure.replace(values=measure.values | {name: value}, cost=cost)

    def cost(self, measure: Measure, inputs: _Inputs) -> float | None:
        """The yearly cost, if known. No measure is free, so a cost of 0 counts as not given."""
        usual = self.usual_cost
        return measure.cost or (usual and usual(self.values(measure), inputs)) or None

    def values(self, measure: Measure) -> Values:
        return Values.of(self.parameters, measure.values)

    def describe(self, measure: Measure) -> str:
        """The measure in one line, such as "Mesh size (mesh: 10 mm), from 2010"."""
        values = self.values(measure)
        # A value that is still wrong is best shown as it was entered.
        if self.wording and not any(each.fault(values[each.name]) for each in self.parameters):
            words = str(self.wording(values))
            text = words[:1].upper() + words[1:]
        else:
            text = self._with_settings(measure)
        if measure.start_year is None:
            return text
        return _("{measure}, from {year}", measure=text, year=measure.start_year)

    def _with_settings(self, measure: Measure) -> str:
        values = self.values(measure)
        parts = [
            _("{name}: {value}", name=p.label, value=_with_unit(shown, unit))
            for p in self.parameters
            if p.kind != "flag" or values[p.name] != p.default
            if values.meets(p.shown_if) and (shown := p.show(values[p.name]))
            for unit in ["" if values[p.name] is None else p.unit]
        ]
        label = self.label_of(measure)
        return f"{label} ({'; '.join(parts)})" if parts else str(label)


@dataclass(frozen=True, kw_only=True)
class ScenarioSet:
    """Ready-made scenarios, added in one click."""

    label: Text
    scenarios: tuple[Scenario, ...]
