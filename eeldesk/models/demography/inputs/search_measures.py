"""The lagoon's measures that a basin's plan search may vary."""

from collections.abc import Iterator
from functools import partial

from eeldesk.core.habitat.adjustable import (
    Adjustable,
    adjustable,
    fewer_deaths,
    less_fishing,
    yes_or_no,
)
from eeldesk.core.inputs import Member
from eeldesk.core.text import T


def for_the_search(member: Member) -> Iterator[Adjustable]:
    tables, values = member.inputs.tables, member.inputs.values
    if "effort" in tables:
        yield from _fishing(member)
    if "gates" in tables:
        yield yes_or_no(
            member, "gates", T("free passage at the gates"), "gates", {}, burden="works"
        )
    if own := values.optional("turbine_mortality"):
        yield adjustable(
            member,
            "turbines",
            T("fewer deaths in its own turbines"),
            "turbines",
            lambda x: {"mortality": own * (1 - x / 100)},
            wording=fewer_deaths(T("mortality in its own turbines")),
        )
    yield adjustable(
        member,
        "stocking",
        T("glass eels stocked a year"),
        "stocking",
        lambda x: {"kg": x},
        "kg",
        (0, 500),
        (0, 1e7),
        ticked=False,
        burden="stocking",
    )


def _fishing(member: Member) -> Iterator[Adjustable]:
    offer, values = partial(adjustable, member, burden="fishing"), member.inputs.values
    yield offer(
        "yellow",
        T("less yellow eel fishing"),
        "effort",
        lambda x: {"change": -x, "stage": "yellow"},
        wording=less_fishing(T("yellow eel fishing")),
    )
    yield offer(
        "silver",
        T("less silver eel fishing"),
        "effort",
        lambda x: {"change": -x, "stage": "silver"},
        wording=less_fishing(T("silver eel fishing")),
    )
    size_mm, mesh_mm = (values.optional(name) or 0 for name in ("minimum_size_mm", "mesh_mm"))
    yield offer(
        "size",
        T("minimum landing size"),
        "minimum_size",
        lambda x: {"length_mm": x},
        "mm",
        (size_mm, size_mm + 500),
        (0, 1500),
        ticked=False,
        idle=size_mm,
        loss="yellow",
    )
    yield offer(
        "mesh",
        T("mesh size"),
        "mesh",
        lambda x: {"mesh_mm": x},
        "mm",
        (mesh_mm, mesh_mm + 10),
        (0.5, 100),
        ticked=False,
        idle=None,
        loss="yellow",
    )
