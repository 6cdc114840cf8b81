"""What the reader should know of the catches and the sites."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.result import Notice
from eeldesk.core.text import TN, T, at_most, spans
from eeldesk.models.river.inputs.river import MOST_UNMEASURED, River
from eeldesk.models.river.model.distance import Fall
from eeldesk.models.river.model.life import SEXED_CM

_FEW_LONG_EELS = 30
_FEW_SITES = 5
#: The sites no longer fished are worth a warning if they change the production by this share.
_NOTABLE = 0.15
_MOST_NAMED = 6


def about_the_catches(river: River) -> Iterator[Notice]:
    sites, survey, removal = river.sites, river.survey, river.sites.removal
    if raised := int(((removal.caught > 0) & ~removal.is_split).sum()):
        text = TN(
            "{n:,} operation has one pass, or no catch by pass. One pass is taken to catch about "
            "{percent:.0f}% of its eels.",
            "{n:,} operations have one pass, or no catch by pass. One pass is taken to catch about "
            "{percent:.0f}% of their eels.",
            raised,
            percent=100 * sites.efficiency,
        )
        yield note(text, table="operations")
    if not np.isnan(survey.guessed_passes).all():
        text = T(
            "The number of passes was worked out from the table of eels. An operation that caught "
            "five eels or fewer is taken to have had the usual number of passes."
        )
        yield note(text, parameter="passes")
    if survey.counted.all() and removal.caught.all() and len(sites.year) >= 20:
        text = T(
            "Every operation caught at least one eel. If operations that caught none were left "
            "out, the stock is overestimated. Add any such operations."
        )
        yield warning(text, table="operations", effect=0.1)
    if (unmeasured := survey.unmeasured[river.used]).any():
        text = T(
            "Operations that caught eels and measured none: {n:,}. They take the lengths of their "
            "site, or else of the river.",
            n=unmeasured.sum(),
        )
        yield note(text, table="eels")
    if not river.lengths_seem_picked and river.unmeasured_share > MOST_UNMEASURED:
        text = T(
            "{n:.0f}% of the production comes from eels that were not measured. If they were the "
            "small ones, it is overestimated by as much: give each batch its mean length.",
            n=100 * river.unmeasured_share,
        )
        yield warning(text, table="eels", effect=river.unmeasured_share)
    in_period = np.isin(survey.operation, np.flatnonzero(river.used)[sites.in_period])
    long_eels = int(survey.measured[in_period & (survey.length_cm >= SEXED_CM)].sum())
    if long_eels < _FEW_LONG_EELS:
        text = T(
            "Too few eels of 30 cm or more were measured in {period}: only {n}. The production "
            "rests on them, so it may be less sure than its interval shows. Raise “Survey period "
            "to average” to include more.",
            n=long_eels,
            period=river.period,
        )
        yield warning(text, parameter="mean_years", effect=1 / np.sqrt(long_eels + 1))
    lengths = np.unique(survey.length_cm[survey.measured > 0])
    if (
        len(lengths) > 3
        and (width := np.gcd.reduce(np.rint(10 * np.diff(lengths)).astype(int))) >= 20
    ):
        text = T(
            "The lengths are classes {n} mm wide, and are used as written. Give the middle of each "
            "class: its lower limit underestimates the production.",
            n=width,
        )
        yield warning(text, table="eels", effect=width / 200)


def _about_the_distance(falls: Sequence[Fall]) -> Notice:
    classes = (T("eels under 15 cm"), T("eels of 15 to 30 cm"), T("eels of 30 cm or more"))
    falling = [
        T("every {km:.0f} km for {eels}", km=fall.halving_km, eels=eels)
        for fall, eels in zip(falls, classes, strict=True)
        if fall.per_km
    ]
    if not falling:
        text = T(
            "The sites show no fall in density with the distance to the sea, so their mean is "
            "applied to the whole river."
        )
        return note(text, table="operations")
    text = T(
        "Going up from the sea, the density at the sites halves {falls}. This fall is applied to "
        "the whole river.",
        falls=at_most(falling, len(falling)),
    )
    return note(text, table="operations")


def about_the_sites(river: River) -> Iterator[Notice]:
    sites, layout, sample = river.sites, river.layout, river.sites.sample
    borrowing = (sample.sites[:-1] == 0) & (layout.area_ha > 0)
    if sites.mapped:
        yield _about_the_distance(sites.falls)
    elif borrowing.any():
        share = layout.area_ha[borrowing].sum() / layout.area_ha.sum()
        text = T(
            "In {period}, {percent:g}% of the wetted area had no electrofishing site "
            "({names}). Its density of eels is taken from other reaches.",
            percent=float(f"{100 * share:.2g}"),
            period=river.period,
            names=at_most([layout.reaches[n] for n in np.flatnonzero(borrowing)], _MOST_NAMED),
        )
        yield warning(text, table="reaches", effect=share / 2)
    if (stray := int(sample.sites[-1])) and not sites.mapped:
        text = T(
            "Sites with no reach: {n:,}. They are used only for the reaches that have no site. "
            "Give each site its reach.",
            n=stray,
        )
        yield warning(text, table="operations", effect=0.5 * stray / sample.fished.sum())
    if (fished := int(sample.fished.sum())) < _FEW_SITES:
        text = T(
            "Sites fished in {period}: only {n}. So few may not represent the whole river.",
            n=fished,
            period=river.period,
        )
        yield warning(text, table="operations", effect=0.5)
    if abs(np.log(ratio := sites.dropped_ratio)) > _NOTABLE:
        percent = 100 * abs(ratio - 1)
        text = T(
            "The sites that were last fished before {year} are left out. With them, the "
            "production would be {change}. Raise “Survey period to average” to include them.",
            year=river.recent_years[0],
            change=T("{n:.0f}% higher", n=percent) if ratio > 1 else T("{n:.0f}% lower", n=percent),
        )
        yield warning(text, parameter="mean_years", effect=min(abs(ratio - 1), 1))
    if sites.visits[0].chains.any():
        text = T(
            "Some years cannot be compared with the others, as too few eels were caught at the "
            "sites that they share. No trend is shown between them. Check that each site keeps "
            "its name."
        )
        yield warning(text, table="operations", effect=0.1)
    if missing := sorted(set(river.years.tolist()) - set(sites.surveyed_years.tolist())):
        yield note(
            T(
                "No site was fished in {years}, so those figures are estimated from the "
                "neighbouring years.",
                years=at_most(spans(missing), 10),
            )
        )
    yield note(
        T(
            "Sites fished by wading miss the large females of deep water, so the surveys may give "
            "too low a mass of silver eels."
        )
    )
