"""The river's measures that a basin's plan search may vary."""

from collections.abc import Iterator, Mapping
from functools import partial

from eeldesk.core.habitat.adjustable import Adjustable, adjustable, less_fishing, yes_or_no
from eeldesk.core.habitat.role import LANDING_SIZE
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.memo import Memo
from eeldesk.core.parameters import Value
from eeldesk.core.table import Cell, Table
from eeldesk.core.text import T
from eeldesk.models.river.inputs.barriers import dams_of
from eeldesk.models.river.inputs.measures import (
    EEL_PASS,
    LESS_SILVER,
    LESS_YELLOW,
    RACK,
    REMOVAL,
    STOP,
    stop_in_words,
)
from eeldesk.models.river.inputs.stocking import stocking_for_the_search

_BARRIERS_SEARCHED = 10
_CHOSEN: Memo[list[tuple[int, bool, bool]]] = Memo(8)


def _percent(value: float, **others: Value) -> dict[str, Value]:
    return {**others, "percent": value}


def _money(cell: Cell) -> float | None:
    return float(cell) if isinstance(cell, int | float) else None


def _dams_to_vary(inputs: Inputs) -> Iterator[tuple[Mapping[str, Cell], bool, bool]]:
    """Each dam's row, whether it has turbines, and whether it kills silver eels."""
    dams = dams_of(inputs)
    rows = list(dams.rows())
    if "network" not in inputs.tables:
        for row in rows:
            turbines = row.get("mortality_percent") != 0 and row.get("intake_percent") != 0
            yield row, turbines, turbines or bool(row.get("spill_mortality_percent"))
    elif rows:
        key = (*(table.digest for table in inputs.tables.values()), *inputs.values.items())
        for dam, turbines, kills in _CHOSEN.get(key, lambda: _most_promising(inputs)):
            yield rows[dam], turbines, kills


def _most_promising(inputs: Inputs) -> list[tuple[int, bool, bool]]:
    """A map has too many barriers for the search. It gets those of the best works, with and
    without removals, as if the density were the same everywhere."""
    from eeldesk.models.river.inputs.layout import Layout
    from eeldesk.models.river.inputs.works import COST_COLUMNS, passing_today, possible_works
    from eeldesk.models.river.model.ranking import Dams, best_works

    layout = Layout(inputs)
    area, passing = layout.network.entering(layout.area_ha + layout.lost_ha), passing_today(layout)
    dams, chosen = Dams(layout.network, area, passing, layout.impassable), set()
    for kinds in (COST_COLUMNS, (EEL_PASS.name, RACK.name)):
        works = [work for work, _ in possible_works(layout, dict.fromkeys(kinds, 0.0))]
        chosen |= {works[n].dam for n in best_works(dams, works, _BARRIERS_SEARCHED).chosen}
    return [(dam, bool(layout.has_turbine[dam]), bool(passing[dam] < 1)) for dam in sorted(chosen)]


def for_the_search(member: Member) -> Iterator[Adjustable]:
    tables, offer = member.inputs.tables, partial(adjustable, member)
    landed = {row.get("stage") for row in tables.get("landings", Table()).rows() if row.get("kg")}
    yield from stocking_for_the_search(member)
    if "yellow" in landed:
        yield offer(
            "yellow",
            T("less yellow eel fishing"),
            LESS_YELLOW.name,
            _percent,
            burden="fishing",
            wording=less_fishing(T("yellow eel fishing")),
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
            "silver",
            T("less silver eel fishing"),
            LESS_SILVER.name,
            _percent,
            burden="fishing",
            wording=less_fishing(T("silver eel fishing")),
        )
    for row, turbines, kills in _dams_to_vary(member.inputs):
        dam = str(row.get("dam") or "")
        loss, closed = f"dam:{dam}", row.get("impassable") == "yes"
        if closed:
            yield yes_or_no(
                member,
                f"pass:{dam}",
                T("eel pass at {dam}", dam=dam),
                EEL_PASS.name,
                {"dam": dam},
                loss=loss,
                cost=_money(row.get("pass_cost")),
            )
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
                wording=partial(stop_in_words, dam),
            )
        if kills or closed:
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
