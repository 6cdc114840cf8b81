"""Areas, the links between them and the gears, from their tables."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import warning
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.estuary import Areas, Gears


def read_areas(table: Table, links: Table | None, notices: list[Notice]) -> Areas:
    names = tuple(table.texts("area"))
    routes = _routes(names, links, notices) if links else np.zeros((len(names), len(names)))
    length_km = np.where(routes.any(axis=1), table.numbers("length_km"), np.inf)
    if problems := [
        Problem(
            text=T(
                "The area “{name}” leads to another, so it needs a length above 0.", name=names[row]
            ),
            table="areas",
            row=int(row),
            column="length_km",
        )
        for row in np.flatnonzero(~(length_km > 0))
    ]:
        raise InputError(problems)
    shares = _recruit_shares(table, routes, notices)
    reached = shares > 0
    for _ in names:
        reached = reached | routes[reached].any(axis=0)
    if not reached.all():
        text = T(
            "No glass eel reaches {names}: check the links and the shares of recruits.",
            names=[names[area] for area in np.flatnonzero(~reached)],
        )
        notices.append(warning(text, table="links", effect=0.4))
    return Areas(
        names=names,
        labels=names,
        volume_m3=table.numbers("volume_m3"),
        length_km=length_km,
        recruit_share=shares,
        routes=routes,
    )


def _recruit_shares(table: Table, routes: Floats, notices: list[Notice]) -> Floats:
    shares = np.nan_to_num(table.numbers("recruit_share"))
    mouths = ~routes.any(axis=0)
    if not table.has("recruit_share") and mouths.sum() == 1:
        return mouths.astype(float)
    total = shares.sum()
    if total == 0:
        text = T("Say where the glass eels enter: give a share of recruits to at least one area.")
        raise InputError(Problem(text=text, table="areas", column="recruit_share"))
    if min(abs(total - 1), abs(total / 100 - 1)) > 0.011:
        text = T(
            "The shares of recruits add up to {total}. They were adjusted to make 100%, in the "
            "same proportions.",
            total=total,
        )
        notices.append(warning(text, table="areas", effect=0.1))
    return shares / total


def _routes(names: tuple[str, ...], links: Table, notices: list[Notice]) -> Floats:
    sources = np.array([names.index(name) for name in links.texts("from")])
    targets = np.array([names.index(name) for name in links.texts("to")])
    _refuse_loops(links)
    shares = links.numbers("share")
    shares[np.isnan(shares) & (np.bincount(sources)[sources] == 1)] = 1
    routes = np.zeros((len(names), len(names)))
    routes[sources, targets] = shares
    totals = routes.sum(axis=1)
    for area in np.unique(sources):
        if not totals[area] > 0:
            text = T(
                "Give the discharge or share of each link that leaves “{name}”. They cannot all "
                "be 0.",
                name=names[area],
            )
            row = int(np.argmax(sources == area))
            raise InputError(Problem(text=text, table="links", row=row, column="share"))
        if totals[area] < 0.989:
            text = T(
                "The shares that leave “{name}” add up to {total}. They were adjusted to make "
                "100%, in the same proportions.",
                name=names[area],
                total=totals[area],
            )
            notices.append(warning(text, table="links", effect=0.1))
        routes[area] /= totals[area]
    return routes


def _refuse_loops(links: Table) -> None:
    order: TopologicalSorter[str] = TopologicalSorter()
    for source, target in zip(links.texts("from"), links.texts("to"), strict=True):
        order.add(target, source)
    try:
        order.prepare()
    except CycleError as error:
        text = T(
            "The links go round in a circle ({names}). Keep only those that lead upstream.",
            names=" → ".join(error.args[1]),
        )
        raise InputError(Problem(text=text, table="links")) from None


def read_gears(table: Table, notices: list[Notice]) -> Gears:
    names = tuple(table.texts("gear"))
    is_fishery = np.array(table.texts("kind")) == "fishery"
    factor = table.numbers("factor")
    if problems := list(_shares_above_one(names, np.where(is_fishery, 0, factor))):
        raise InputError(problems)
    for row in np.flatnonzero(~is_fishery & np.isnan(factor)):
        text = T(
            "The intake “{name}” has nothing under “Factor”, so it is taken to kill every glass "
            "eel that it sucks in.",
            name=names[row],
        )
        notices.append(warning(text, table="gears", effect=0.4))
    return Gears(
        names=names,
        labels=names,
        is_fishery=is_fishery,
        filtration_m3_day=table.numbers("filtration_m3_day"),
        factor=np.nan_to_num(factor, nan=1.0),
    )


def _shares_above_one(names: tuple[str, ...], killed: Floats) -> Iterator[Problem]:
    for row in np.flatnonzero(killed > 1):
        text = T(
            "The factor of the intake “{name}” is the share killed, from 0 to 1: write 0.15 for "
            "15%.",
            name=names[row],
        )
        yield Problem(text=text, table="gears", row=int(row), column="factor")
