"""The length analysis's measures that a basin's plan search may vary."""

from collections.abc import Iterator
from functools import partial

from eeldesk.core.habitat.adjustable import Adjustable, adjustable, cut, fewer_deaths, less_fishing
from eeldesk.core.inputs import Member
from eeldesk.core.text import T


def for_the_search(member: Member) -> Iterator[Adjustable]:
    fishing = partial(adjustable, member, burden="fishing", loss="fishing")
    yield fishing(
        "fishing",
        T("less fishing mortality"),
        "reduce_mortality",
        partial(cut, "fishing"),
        wording=less_fishing(T("yellow eel fishing")),
    )
    yield adjustable(
        member,
        "other",
        T("less mortality from other causes"),
        "reduce_mortality",
        partial(cut, "other"),
        wording=fewer_deaths(T("mortality from other causes")),
    )
    yield fishing(
        "size",
        T("minimum landing size"),
        "landing_size",
        lambda x: {"length_cm": x},
        "cm",
        (30, 50),
        (15, 120),
        ticked=False,
        idle=None,
    )
