"""What a basin's result leaves out, assumes or treats as exact."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.timeline import dated
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import LEFT_OUT
from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T, english, spans
from eeldesk.models.basin.inputs.layout import takes_glass_eels
from eeldesk.models.basin.inputs.typed import TypedEstuary
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.records.assessment import (
    Estimates,
)
from eeldesk.models.basin.records.basin import Basin

#: The `Notice.effect` assumed where a warning states none, and the least that is worth a warning.
_USUAL_EFFECT, _LEAST_EFFECT = 0.2, 0.02
#: The relative error assumed for each year between a figure and the year that it stands for.
_DRIFT_A_YEAR = 0.1


def _remedy(habitat: Habitat, setting: str) -> dict[str, Any]:
    member = habitat.place.member
    return {"parameter": f"{member.id}.{setting}"} if member else {"table": "habitats"}


def ranked(*notices: Notice) -> tuple[Notice, ...]:
    """The warnings by falling effect, then the notes. A warning of little effect becomes a note."""
    kept = [
        each.replace(level="note") if _effect(each) < _LEAST_EFFECT else each
        for each in {english(each.text): each for each in notices}.values()
    ]
    return tuple(sorted(kept, key=lambda each: -_effect(each) * (each.level == "warning")))


def _effect(notice: Notice) -> float:
    return _USUAL_EFFECT if notice.effect is None else notice.effect


def _share(basin: Basin, habitats: Iterable[Habitat]) -> float:
    return min(1.0, sum(basin.shares.get(habitat, 0) for habitat in habitats))


def _reservations(basin: Basin) -> Iterator[Notice]:
    for each in basin.obstacles:
        if each.rule is LEFT_OUT:
            yield Notice(text=each.reason, effect=2, **each.place)
    if basin.estuary_only:
        text = T("Only the estuary is assessed. Add a river, a lagoon or a length analysis.")
        yield Notice(text=text, table="habitats", effect=2)
    for habitat in basin.counted:
        for said in habitat.reservations(basin.timeline):
            yield Notice(text=said, effect=basin.shares[habitat], **_remedy(habitat, "counted"))
    if idle := [key for key, e in basin.modelled.items() if e not in basin.estuaries]:
        text = T(
            "The losses in {names} are not counted, because no habitat of the basin gets its glass "
            "eels from there.",
            names=[basin.modelled[key].name for key in idle],
        )
        yield Notice(text=text, effect=0.5, **_remedy(basin.counted[0], "route"))


def reservations(basin: Basin) -> Iterator[Label]:
    """What the totals leave out or only approximate. The answer repeats these sentences."""
    return (notice.text for notice in _reservations(basin) if _effect(notice) >= _LEAST_EFFECT)


def about_the_basin(basin: Basin) -> Iterator[Notice]:
    yield from _reservations(basin)
    yield from _about_gaps(basin)
    yield from _about_estuaries(basin)
    yield from _about_habitats(basin)
    yield from _about_years(basin)
    yield from _about_lagged_years(basin)
    yield from _from_members(basin)
    yield _about_uncertainty(basin)


def _about_gaps(basin: Basin) -> Iterator[Notice]:
    if basin.unassessed:
        text = T(
            "These impacts are unknown, so their losses are not counted: {names}.",
            names=[IMPACTS[impact] for impact in basin.unassessed],
        )
        yield Notice(text=text, parameter="absent_impacts", effect=1)
    for member, part in _models(basin):
        if isinstance(part, Habitat) and (facts := (*part.borrowed, *part.unconfirmed)):
            text = T(
                "Figures are missing in “{name}”: {names}.",
                name=member.name,
                names=list(dict.fromkeys(facts)),
            )
            yield Notice(text=text, node=member.id, effect=3)


def _models(basin: Basin) -> Iterator[tuple[Member, Habitat | Estuary]]:
    """The models that count in the totals, each with its estuary or habitat."""
    for member in basin.layout.estuaries:
        if (estuary := basin.modelled.get(member.id)) and estuary in basin.estuaries:
            yield member, estuary
    yield from ((h.place.member, h) for h in basin.counted if h.place.member)


def _from_members(basin: Basin) -> Iterator[Notice]:
    """The models' own warnings, each said once and weighted by its models' share of the basin."""
    warned: dict[str, list[tuple[Member, Habitat | Estuary, Notice]]] = defaultdict(list)
    for member, part in _models(basin):
        for notice in member.result.notices if member.result else ():
            if notice.level == "warning" and not notice.disclosure:
                # A warning that names a node was handed on by a source, which models may share.
                key = ("" if notice.node else member.id) + english(notice.text)
                warned[key].append((member, part, notice))
    for alike in warned.values():
        members, parts, notices = zip(*alike, strict=True)
        share = _share(basin, (h for h in basin.counted if h in parts or h.estuary in parts))
        names = named([member.name for member in members])
        yield notices[0].replace(
            text=T(
                "{name}: {value}",
                name=names[0] if len(names) == 1 else names,
                value=notices[0].text,
            ),
            node=notices[0].node or members[0].id,
            effect=share * max(map(_effect, notices)),
        )


def _about_estuaries(basin: Basin) -> Iterator[Notice]:
    layout = basin.layout
    if isinstance(basin.stand_in, TypedEstuary) and basin.stand_in not in basin.estuaries:
        text = T(
            "The estuary survival that was entered is not used, since it applies to no habitat."
        )
        yield warning(text, parameter="settled_percent")
    for habitat in [] if basin.estuary_only else basin.habitats:
        place, names = habitat.place, {"name": habitat.name, "estuary": habitat.estuary.name}
        if not layout.passes(place) and (layout.estuaries or basin.stand_in.name):
            yield note(
                T(
                    "The glass eels of “{name}” do not pass through the estuary, so its losses do "
                    "not apply to them.",
                    **names,
                )
            )
        if layout.linked_estuary(place) and place.setting("route") == "bypass":
            text = T(
                "“{name}” takes its glass eels from “{estuary}”, so that estuary’s losses count, "
                "although a setting says that they do not pass through it.",
                **names,
            )
            yield Notice(
                text=text, effect=0.5 * _share(basin, [habitat]), **_remedy(habitat, "route")
            )
        if not habitat.estuary.name or layout.linked_estuary(place):
            continue
        said = habitat.behind_estuary()
        if place.setting("route") is None:
            said = T(
                "{first} {second}",
                first=said,
                second=T("This is an assumption, and has not been confirmed."),
            )
        yield Notice(
            text=said,
            level="note" if place.setting("route") else "warning",
            effect=0.5 * _share(basin, [habitat]),
            **_remedy(habitat, "route"),
        )
    for key, estuary in basin.modelled.items():
        behind = [habitat for habitat in basin.counted if habitat.estuary is estuary]
        links = [m.inputs.link for h in behind if (m := h.place.member) and takes_glass_eels(m)]
        shares = [link.share for link in links if link and link.source == key]
        if behind and len(shares) == len(behind) and sum(shares) < 0.999:
            yield note(
                T(
                    "The habitats assessed take {n:.3g}% of the glass eels of “{estuary}”. "
                    "The rest go to habitats that are not in the totals.",
                    n=100 * sum(shares),
                    estuary=estuary.name,
                )
            )


def _about_habitats(basin: Basin) -> Iterator[Notice]:
    models = [habitat.place.member for habitat in basin.counted if habitat.place.member]
    if len({model.kind for model in models}) > 1:
        yield note(
            T(
                "These are added up as separate habitats: {names}. If two describe the same "
                "water, count only one.",
                names=named([model.name for model in models]),
            )
        )
    if basin.layout.uncounted:
        yield note(
            T(
                "Not counted, by choice: {names}.",
                names=named([member.name for member in basin.layout.uncounted]),
            )
        )
    typed = [h for h in basin.material if h.place.typed("survival_percent")]
    if names := [h.name for h in typed if not h.place.typed("fishing_percent")]:
        text = T(
            "The part due to fishing was not entered, so all the mortality is put down to fishing "
            "in: {names}.",
            names=named(names),
        )
        yield note(text, table="habitats")
    if len(basin.counted) > 1 and not basin.in_kg:
        text = T(
            "The habitats have no biomass (Bbest), so each counts the same in the basin’s "
            "mortality."
        )
        yield Notice(text=text, effect=0.5, **_remedy(basin.counted[0], "bbest_kg"))
    if basin.values["b0_kg"] is not None:
        yield note(
            T(
                "The pristine escapement (B0) is entered for the whole basin, so the "
                "habitats must cover all of it."
            ),
            parameter="b0_kg",
        )
    elif lacking := basin.without_b0:
        text = T(
            "The pristine escapement (B0) is missing for: {names}.",
            names=named([habitat.name for habitat in lacking]),
        )
        yield Notice(text=text, effect=2, **_remedy(lacking[0], "b0_kg"))
    for habitat in basin.counted:
        for notice in habitat.notices(basin.timeline):
            yield notice.replace(effect=basin.shares[habitat] * _effect(notice))


def _about_years(basin: Basin) -> Iterator[Notice]:
    timeline = basin.timeline
    if not timeline.dated:
        text = T(
            "Nothing has a date and the assessment has no year, so the figures are put under "
            "{year}.",
            year=timeline.year,
        )
        yield warning(text, parameter="year")
    past = set(timeline.past.tolist())
    series: dict[tuple[Label, frozenset[int]], set[Habitat]] = defaultdict(set)
    for habitat in basin.counted:
        for each in habitat.series(timeline):
            series[each].add(habitat)
        if None not in habitat.turbine_percent:
            series[T("Turbines"), dated(habitat.turbine_percent)].add(habitat)
        if isinstance(habitat.estuary, TypedEstuary):
            series[habitat.estuary.name, habitat.estuary.covered].add(habitat)
    rule = T("the nearest year") if timeline.other_years == "nearest" else T("a mean of its years")
    said = set()
    for (name, covered), habitats in series.items():
        lacking = frozenset(past - covered)
        if covered and lacking and (key := (frozenset(habitats), lacking)) not in said:
            said.add(key)
            text = T(
                "“{name}” has no figure for {years}: {rule} is used.",
                name=name,
                years=named(spans(lacking)),
                rule=rule,
            )
            # Only the recent years bear on the verdict, the more so the farther the data are.
            gap = np.abs(timeline.recent[:, None] - list(covered)).min(1).mean()
            effect = _share(basin, habitats) * min(1, _DRIFT_A_YEAR * gap)
            yield Notice(text=text, parameter="other_years", effect=effect)


def _about_lagged_years(basin: Basin) -> Iterator[Notice]:
    """Today's silver eels passed the estuary long ago, often before its first figure."""
    recent = basin.timeline.recent
    for estuary in basin.estuaries:
        behind = [habitat for habitat in basin.counted if habitat.estuary is estuary]
        passed = {year for habitat in behind for year in habitat.arrival_years(recent).tolist()}
        if estuary.covered and (lacking := passed - estuary.covered) and not basin.estuary_only:
            text = T(
                "The silver eels of {period} passed through “{name}” as glass eels in {years}, for "
                "which it has no data. Its losses of {known} are used instead.",
                period=basin.timeline.period,
                name=estuary.name,
                years=named(spans(lacking)),
                known=named(spans(estuary.covered)),
            )
            node = next((key for key, e in basin.modelled.items() if e is estuary), None)
            effect = 0.4 * _share(basin, behind) * len(lacking) / len(passed)
            yield Notice(text=text, node=node, table=None if node else "series", effect=effect)


def _about_uncertainty(basin: Basin) -> Notice:
    if len(basin.rows) == 1:
        return note(T("There are no intervals, because every input is set to be exact."))
    text = T(
        "The true value very probably lies within the 95% interval. The calculation was repeated "
        "{n:,} times with inputs picked from their plausible ranges, and 95 results in 100 fell "
        "within it. It does not cover a mistake in the models themselves.",
        n=len(basin.rows) - 1,
    )
    return note(text, parameter="draws")


def about_the_figures(basin: Basin, parts: Sequence[Estimates]) -> Iterator[Notice]:
    for habitat, part in zip(basin.habitats, parts, strict=True):
        stock = part.yearly
        if odd := basin.timeline.past[np.isinf(stock.sum_a[0]) | (stock.sum_h[0] < -1e-6)].tolist():
            yield note(
                T(
                    "“{name}”: in {years}, either no silver eel went to sea, or eels held back in "
                    "earlier years went too. The mortality from causes other than fishing (ΣH) is "
                    "then blank or negative. Read a mean over several years.",
                    name=habitat.name,
                    years=named(spans(odd)),
                ),
                parameter="mean_years",
            )


def unused(basin: Basin) -> tuple[str, ...]:
    """The settings and models that played no part, so that the report does not cite them."""
    own = (each for each in basin.sampler.inputs if not each.node)
    drawn = {(each.parameter or "").rpartition(".")[2] for each in own}
    settings = [name for name in basin.values if name.endswith("_range") and name not in drawn]
    if not any(fishery.glass_eels and fishery.in_kg for fishery in basin.fisheries):
        settings.append("glass_eel_value")
    minor = (habitat.place.member for habitat in basin.habitats if habitat not in basin.relied_on)
    return (*settings, *(member.id for member in (*basin.layout.uncounted, *minor) if member))
