"""Management measures, and the scenarios (or plans) that combine them."""

import uuid
from dataclasses import dataclass

from pydantic import Field

from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.record import Record
from eeldesk.core.text import Label, Text, _


def new_id() -> str:
    return uuid.uuid4().hex[:12]


class Measure(Record):
    kind: str
    values: dict[str, Value] = {}
    #: None means from the first year.
    start_year: int | None = None
    #: In a basin's plan, the id of the model that the measure acts on. None is the owner itself.
    target: str | None = None


class Scenario(Record):
    id: str = Field(default_factory=new_id)
    name: Label
    measures: tuple[Measure, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MeasureSpec:
    name: str
    label: Text
    help: Text
    parameters: tuple[Parameter, ...] = ()
    #: Whether the measure takes a start year.
    dated: bool = True

    def values(self, measure: Measure) -> Values:
        return Values.of(self.parameters, measure.values)

    def describe(self, measure: Measure) -> str:
        """The measure in one line, such as "Mesh size (mesh: 10 mm), from 2010"."""
        values = self.values(measure)
        parts = [
            _("{name}: {value}", name=p.label, value=" ".join((shown, str(p.unit))).strip())
            for p in self.parameters
            if values.meets(p.shown_if) and (shown := p.show(values[p.name]))
        ]
        text = f"{self.label} ({'; '.join(parts)})" if parts else str(self.label)
        if measure.start_year is None:
            return text
        return _("{measure}, from {year}", measure=text, year=measure.start_year)


@dataclass(frozen=True, kw_only=True)
class ScenarioSet:
    """Ready-made scenarios, added in one click."""

    label: Text
    scenarios: tuple[Scenario, ...]
