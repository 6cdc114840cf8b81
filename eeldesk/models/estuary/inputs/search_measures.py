"""The estuary's measures that a basin's plan search may vary."""

from collections.abc import Iterator
from functools import partial

from eeldesk.core.habitat.adjustable import Adjustable, adjustable, fewer_deaths
from eeldesk.core.inputs import Member
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.defaults import WEEKDAYS
from eeldesk.models.estuary.inputs.measures import fewer_licences


def for_the_search(member: Member) -> Iterator[Adjustable]:
    fishing = partial(adjustable, member, burden="fishing", loss="fishing")
    yield fishing(
        "licences",
        T("less glass eel fishing (fewer licences)"),
        "licences",
        lambda x: {"reduction_percent": x},
        wording=fewer_licences,
    )
    yield fishing(
        "weekdays",
        T("days a week closed to glass eel fishing (Sunday, then Saturday, and so on)"),
        "closed_weekdays",
        lambda x: {"weekdays": tuple(day.value for day in WEEKDAYS[-int(x) :])},
        T("days"),
        (0, 7),
        (0, 7),
        ticked=False,
        whole=True,
    )
    yield fishing(
        "quota",
        T("glass eel quota"),
        "quota",
        lambda x: {"quota_kg": x},
        "kg",
        (0, 10000),
        (0, 1e6),
        ticked=False,
        idle=None,
        lower_is_stricter=True,
    )
    yield adjustable(
        member,
        "intakes",
        T("fewer glass eels lost in water intakes"),
        "intake_reduction",
        lambda x: {"reduction_percent": x},
        wording=fewer_deaths(T("glass eel mortality in water intakes")),
    )
