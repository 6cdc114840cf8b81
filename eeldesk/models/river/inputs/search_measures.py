"""The river's measures that a basin's plan search may vary."""

from collections.abc import Iterator
from functools import partial

from eeldesk.core.habitat.adjustable import Adjustable, adjustable, yes_or_no
from eeldesk.core.habitat.role import LANDING_SIZE
from eeldesk.core.inputs import Member
from eeldesk.core.parameters import Value
from eeldesk.core.table import Cell, Table
from eeldesk.core.text import T
from eeldesk.models.river.inputs.measures import LESS_SILVER, LESS_YELLOW, RACK, REMOVAL, STOP
from eeldesk.models.river.inputs.stocking import stocking_for_the_search


def _percent(value: float, **others: Value) -> dict[str, Value]:
    return {**others, "percent": value}


def _money(cell: Cell) -> float | None:
    return float(cell) if isinstance(cell, int | float) else None


def for_the_search(member: Member) -> Iterator[Adjustable]:
    tables, offer = member.inputs.tables, partial(adjustable, member)
    landed = {row.get("stage") for row in tables.get("landings", Table()).rows() if row.get("kg")}
    yield from stocking_for_the_search(member)
    if "yellow" in landed:
        yield offer(
            "yellow", T("less yellow eel fishing"), LESS_YELLOW.name, _percent, burden="fishing"
        )
        yield offer(
            "size",
            T("minimum landing size"),
            LANDING_SIZE.name,
            lambda cm: {"length_cm": cm},
            "cm",
            (30, 60),
            (15, 120),
            ticked=False,
            idle=None,
            burden="fishing",
            loss="yellow",
        )
    if "silver" in landed:
        yield offer(
            "silver", T("less silver eel fishing"), LESS_SILVER.name, _percent, burden="fishing"
        )
    for row in tables.get("dams", Table()).rows():
        dam = str(row.get("dam") or "")
        turbines = row.get("mortality_percent") != 0 and row.get("intake_percent") != 0
        loss = f"dam:{dam}"
        if turbines:
            yield yes_or_no(
                member,
                f"rack:{dam}",
                T("rack and bypass at {dam}", dam=dam),
                RACK.name,
                {"dam": dam},
                loss=loss,
                cost=_money(row.get("rack_cost")),
            )
            yield offer(
                f"stop:{dam}",
                T("turbines stopped at {dam}", dam=dam),
                STOP.name,
                partial(_percent, dam=dam),
                burden="structure",
                loss=loss,
                effort=1.5,
                cost=_money(row.get("stop_cost")),
            )
        if turbines or row.get("spill_mortality_percent"):
            yield yes_or_no(
                member,
                f"remove:{dam}",
                T("removal of {dam}", dam=dam),
                REMOVAL.name,
                {"dam": dam},
                loss=loss,
                cost=_money(row.get("removal_cost")),
                effort=3,
                alone=True,
            )
