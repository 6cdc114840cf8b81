"""A measure that the plan search may vary by one number."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from eeldesk.core.fitting import Fittable
from eeldesk.core.inputs import Member
from eeldesk.core.parameters import Value
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T

_Settings = Callable[[float], dict[str, Value]]
_Wording = Callable[[float], Label]

#: What a measure's provisional effort goes by. ``fishing``: the value of the catch given up.
#: ``works``: the silver eels that the loss costs. ``structure``, such as a dam: the same for each,
#: whatever it kills. ``stocking``: the kilograms of glass eels bought.
Burden = Literal["fishing", "works", "structure", "stocking"]

#: The strength of the mildest setting of a measure that has no idle value.
_LEAST_STRENGTH = 0.05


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
    #: The mildest value, and the one that `Fittable.cost` and `effort` are stated for.
    mild: float = 0
    full: float = 100
    burden: Burden = "works"
    #: Names the loss within its model. Measures on one loss overlap.
    loss: str = ""
    #: Its provisional effort in full, as a multiple of the usual one for its `burden`.
    effort: float = 1.0
    #: Whether it excludes the other measures on its structure, as removing a dam does.
    alone: bool = False
    #: The measure at a given value, without its model's name: "yellow eel fishing cut by 40%".
    wording: _Wording | None = None

    def in_words(self, value: float) -> Label:
        return self.wording(value) if self.wording else self.offer.label

    def strength(self, value: float) -> float:
        """The share of the full cost that ``value`` bears. Only the idle value bears none."""
        if value == self.idle:
            return 0.0
        share = (value - self.mild) / (self.full - self.mild)
        if self.idle is None:
            return _LEAST_STRENGTH + (1 - _LEAST_STRENGTH) * max(share, 0)
        return abs(share)

    def forced_by(self, offer: Fittable) -> bool:
        """Whether the user's bounds leave no choice but to take it."""
        return self.idle is not None and offer.low > self.idle

    def measures(self, value: float, start_year: int, cost: float | None = None) -> list[Measure]:
        if value == self.idle:
            return []
        values, target = self.settings(value), self.target
        return [
            Measure(kind=self.kind, values=values, start_year=start_year, target=target, cost=cost)
        ]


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
    *,
    burden: Burden = "works",
    loss: str | None = None,
    cost: float | None = None,
    effort: float = 1.0,
    alone: bool = False,
    lower_is_stricter: bool = False,
    wording: _Wording | None = None,
) -> Adjustable:
    """``cost`` is money a year at the strict end of ``span``. ``loss`` is by default ``name``."""
    mild, full = span[::-1] if lower_is_stricter else span
    offer = Fittable(
        name=f"{member.id}.{name}" if member else name,
        label=T("{name}: {value}", name=member.name, value=label) if member else label,
        unit=unit,
        low=span[0],
        high=span[1],
        minimum=allowed[0],
        maximum=allowed[1],
        ticked=ticked,
        cost=cost,
        cost_for=T("for {value}", value=amount(full, unit)) if unit else T("if done"),
    )
    target = member.id if member else None
    return Adjustable(
        offer,
        target,
        kind,
        settings,
        idle,
        whole,
        mild,
        full,
        burden,
        loss or name,
        effort,
        alone,
        wording or partial(_with_its_size, label, unit),
    )


def _with_its_size(label: Label, unit: Label, value: float) -> Label:
    return T("{name} ({value})", name=label, value=amount(value, unit)) if unit else label


def less_fishing(fishing: Label) -> _Wording:
    """The wording of a cut in a fishery. In French, ``fishing`` must be feminine singular."""
    return lambda percent: (
        T("{fishing} closed", fishing=fishing) if percent == 100 else _cut_by(fishing, percent)
    )


def fewer_deaths(mortality: Label) -> _Wording:
    """As `less_fishing`, for another mortality."""
    return lambda percent: (
        T("{mortality} ended", mortality=mortality)
        if percent == 100
        else _cut_by(mortality, percent)
    )


def _cut_by(what: Label, percent: float) -> Label:
    return T("{what} cut by {n:.4g}%", what=what, n=percent)


def yes_or_no(
    member: Member,
    name: str,
    label: Label,
    kind: str,
    values: dict[str, Value],
    *,
    burden: Burden = "structure",
    loss: str | None = None,
    cost: float | None = None,
    effort: float = 1.0,
    alone: bool = False,
) -> Adjustable:
    """A measure that is taken whole or not at all."""
    return adjustable(
        member,
        name,
        label,
        kind,
        lambda _: values,
        "",
        (0, 1),
        (0, 1),
        whole=True,
        burden=burden,
        loss=loss,
        cost=cost,
        effort=effort,
        alone=alone,
    )


def amount(value: float, unit: Label) -> Label:
    if unit == "%":
        return T("{n:.4g}%", n=value)
    return T("{value:.12g} {unit}", value=value, unit=unit) if unit else T("yes")


def cut(cause: str, percent: float) -> dict[str, Value]:
    return {"percent": percent, "cause": cause}
