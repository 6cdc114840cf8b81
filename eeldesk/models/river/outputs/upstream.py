"""The water that is lost behind impassable barriers, and what an eel pass would gain."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.core.builders import indicator, note, number_column, result_table, warning
from eeldesk.core.result import Indicator, Notice, ResultTable, text_column
from eeldesk.core.text import T, at_most
from eeldesk.models.river.records import Assessment

#: An eel pass gains little if fewer than this share of its silver eels reach the sea.
_LITTLE = 0.5
_MOST_NAMED = 6


class _Passes(NamedTuple):
    """By impassable dam, for the water up to the next such dam."""

    dam: Integers
    area_ha: Floats
    produced_kg: Floats
    escaping_kg: Floats
    #: Whether another impassable dam lies below it.
    waits: Flags


def _passes(assessment: Assessment) -> _Passes:
    river, layout, central = assessment.river, assessment.river.layout, assessment.central
    network = layout.network
    produced = assessment.lost_share * river.recent_mean(central.production_kg)[0]
    left = assessment.lost_share * river.recent_mean(central.after_fishing_kg)[0]
    own = (
        network.entering(layout.lost_ha),
        produced,
        left * network.to_the_sea(central.passing[:, 0]),
    )
    area, produced, escaping = network.arriving(np.stack(own, 1), 1.0 - layout.impassable).T
    dam = np.flatnonzero(layout.impassable)
    dam = dam[np.argsort(-escaping[dam], kind="stable")]
    waits = ~network.within_reach(layout.impassable)[network.below[dam]]
    return _Passes(dam, area[dam], produced[dam], escaping[dam], waits)


def indicators(assessment: Assessment) -> Iterator[Indicator]:
    layout = assessment.river.layout
    if layout.map:
        yield indicator("network_km", T("Length of the river"), layout.map.network_km, "km", 1)
        yield indicator(
            "wetted_ha",
            T("Wetted area"),
            layout.pristine_ha,
            "ha",
            0,
            help=T("All the water of the map, with its lakes and what lies above barriers."),
        )
        yield indicator("dams_placed", T("Barriers on the river"), len(layout.dams), "", 0)
    if layout.impassable.any():
        yield indicator(
            "lost_ha", T("Water above impassable barriers"), layout.lost_ha.sum(), "ha", 0
        )


def tables(assessment: Assessment) -> Iterator[ResultTable]:
    layout = assessment.river.layout
    if not layout.impassable.any():
        return
    found = _passes(assessment)
    percent = 100 * found.escaping_kg / np.where(found.produced_kg > 0, found.produced_kg, np.nan)
    yield result_table(
        "eel_passes",
        T("What an eel pass would gain"),
        text_column("dam", T("Barrier"), [layout.dams[n] for n in found.dam]),
        number_column("reopened_ha", T("Water reopened"), found.area_ha, "ha", 1),
        number_column("production_kg", T("Silver eel production"), found.produced_kg, "kg", 1),
        number_column("surviving_percent", T("Share that reaches the sea"), percent, "%", 1),
        number_column("gain_kg", T("Silver eels gained"), found.escaping_kg, "kg", 1),
        text_column(
            "waits", T("Needs a pass below first"), [T("yes") if x else None for x in found.waits]
        ),
        caption=T(
            "The yearly gain in the long run, from the water up to the next impassable barrier. "
            "That water is taken to reach the density of the reach below, which is provisional."
        ),
    )


def notices(assessment: Assessment) -> Iterator[Notice]:
    river, layout = assessment.river, assessment.river.layout
    if not layout.lost_ha.any():
        return
    table = "barriers" if layout.map else "dams"
    text = T(
        "{ha:,.0f} ha, or {percent:.0f}% of the water, lie above impassable barriers. They count "
        "in the pristine area, but produce no eel today.",
        ha=layout.lost_ha.sum(),
        percent=100 * layout.lost_ha.sum() / (layout.lost_ha + layout.area_ha).sum(),
    )
    yield note(text, table=table)
    found = _passes(assessment)
    if (little := found.escaping_kg < _LITTLE * found.produced_kg).any():
        text = T(
            "An eel pass alone would gain little at {names}: only {percent:.0f}% of the "
            "silver eels from the reopened water would survive the way down to the sea.",
            names=at_most([layout.dams[n] for n in found.dam[little]], _MOST_NAMED),
            percent=100 * found.escaping_kg[little].sum() / found.produced_kg[little].sum(),
        )
        yield note(text, table=table)
    sites = river.sites
    caught = np.bincount(sites.site, sites.removal.caught * sites.in_period) > 0
    if (above := caught & np.r_[layout.blocked, False][sites.reach_of_site]).any():
        text = T(
            "Eels were caught above a barrier marked as impassable, at {names}. They are not "
            "counted. If they climbed it, it is not impassable.",
            names=at_most([river.site_names[n] for n in np.flatnonzero(above)], _MOST_NAMED),
        )
        yield warning(text, table=table, effect=float(assessment.lost_share.sum()))
