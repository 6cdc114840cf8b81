"""A measure that the plan search may vary by one number."""

from collections.abc import Callable
from dataclasses import dataclass

from eeldesk.core.fitting import Fittable
from eeldesk.core.inputs import Member
from eeldesk.core.parameters import Value
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T

_Settings = Callable[[float], dict[str, Value]]


@dataclass(frozen=True)
class Adjustable:
    offer: Fittable
    target: str | None
    kind: str
    settings: _Settings
    #: The value at which the measure does nothing, and is left out of a plan.
    idle: float | None
    #: Whether only whole numbers make sense.
    whole: bool

    def measures(self, value: float, start_year: int) -> list[Measure]:
        if value == self.idle:
            return []
        values = self.settings(value)
        return [Measure(kind=self.kind, values=values, start_year=start_year, target=self.target)]


def adjustable(
    member: Member | None,
    name: str,
    label: Label,
    kind: str,
    settings: _Settings,
    unit: Label = "%",
    span: tuple[float, float] = (0, 100),
    allowed: tuple[float, float] = (0, 100),
    ticked: bool = True,
    idle: float | None = 0,
    whole: bool = False,
) -> Adjustable:
    offer = Fittable(
        name=f"{member.id}.{name}" if member else name,
        label=T("{name}: {value}", name=member.name, value=label) if member else label,
        unit=unit,
        low=span[0],
        high=span[1],
        minimum=allowed[0],
        maximum=allowed[1],
        ticked=ticked,
    )
    return Adjustable(offer, member.id if member else None, kind, settings, idle, whole)


def cut(cause: str, percent: float) -> dict[str, Value]:
    return {"percent": percent, "cause": cause}
