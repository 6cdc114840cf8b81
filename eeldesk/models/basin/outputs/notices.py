"""What a basin's result leaves out, assumes or treats as exact."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.habitat.timeline import dated
from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T, spans
from eeldesk.models.basin.inputs.layout import takes_glass_eels
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.tasks.assembly import Assessment, Basin
from eeldesk.models.basin.tasks.typed import TypedEstuary


def _setting(habitat: Habitat, name: str) -> str | None:
    return f"{habitat.place.member.id}.{name}" if habitat.place.member else None


def reservations(basin: Basin) -> Iterator[Label]:
    """What the totals lack or blur. These go in the answer too."""
    if basin.missing:
        yield T(
            "Left out for lack of a result: {names}.", names=named([m.name for m in basin.missing])
        )
    if basin.estuary_only:
        yield T(
            "No habitat is assessed, so the mortality of yellow and silver eels there is not "
            "counted and the true ΣA is higher. Add a length analysis or a lagoon."
        )
    if apart := [habitat.name for habitat in basin.habitats if habitat not in basin.counted]:
        yield T("Left out of the totals for lack of a Bbest: {names}.", names=named(apart))
    for habitat in basin.counted:
        yield from habitat.reservations(basin.timeline)
    if idle := [e.name for e in basin.modelled.values() if e not in basin.estuaries]:
        yield T(
            "No habitat in the totals lies behind {names}, whose losses are not counted.",
            names=idle,
        )


def about_the_basin(basin: Basin) -> Iterator[Notice]:
    yield from (warning(text) for text in reservations(basin))
    yield from _about_estuaries(basin)
    yield from _about_habitats(basin)
    yield from _about_years(basin)
    yield _about_uncertainty(basin)


def _about_estuaries(basin: Basin) -> Iterator[Notice]:
    layout = basin.layout
    if isinstance(basin.stand_in, TypedEstuary) and basin.stand_in not in basin.estuaries:
        text = T("The typed %S/R is not used: each habitat has an estuary model, or bypasses it.")
        yield warning(text, parameter="settled_percent")
    elif not layout.estuaries and not basin.estuaries:
        yield note(
            T(
                "No estuary is assessed, so glass eel fishing and water intakes count as "
                "nil. If there are any, add an estuary or type its %S/R."
            ),
            parameter="settled_percent",
        )
    for habitat in [] if basin.estuary_only else basin.habitats:
        place, names = habitat.place, {"name": habitat.name, "estuary": habitat.estuary.name}
        if not layout.passes(place) and (layout.estuaries or basin.stand_in.name):
            yield note(T("“{name}” bypasses the estuary, and bears none of its losses.", **names))
        if layout.linked_estuary(place) and place.setting("route") == "bypass":
            text = T(
                "“{name}” is linked to “{estuary}”, so it bears that estuary’s losses "
                "although it is set to bypass it.",
                **names,
            )
            yield warning(text, parameter=_setting(habitat, "route"))
        if not habitat.estuary.name or layout.linked_estuary(place):
            continue
        said = habitat.behind_estuary()
        if place.setting("route") is None:
            said = T(
                "{first} {second}",
                first=said,
                second=T("Confirm this in the basin’s settings for the habitat."),
            )
        yield Notice(
            text=said,
            level="note" if place.setting("route") else "warning",
            parameter=_setting(habitat, "route"),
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
                "Not counted, as you asked: {names}.",
                names=named([member.name for member in basin.layout.uncounted]),
            )
        )
    if len(basin.counted) > 1 and not basin.counted[0].in_kg:
        yield warning(T("With no Bbest to weight them, the mortalities are simply averaged."))
    if basin.values["b0_kg"] is not None:
        yield note(
            T("B0 is typed for the whole basin, so the habitats must cover all of it."),
            parameter="b0_kg",
        )
    elif lacking := [
        h for h in basin.counted if h.in_kg and not h.simulated and not h.place.typed("b0_kg")
    ]:
        text = T(
            "The basin has no B0, because none is typed for: {names}.",
            names=named([habitat.name for habitat in lacking]),
        )
        yield warning(text, parameter=_setting(lacking[0], "b0_kg"))
    if not any(any(habitat.turbine_percent.values()) for habitat in basin.counted):
        yield note(
            T("The basin counts no turbine mortality on the way to the sea."),
            parameter="turbine_percent",
        )
    for habitat in basin.counted:
        yield from habitat.notices(basin.timeline)


def _about_years(basin: Basin) -> Iterator[Notice]:
    timeline = basin.timeline
    if not timeline.dated:
        text = T(
            "Nothing has a date, so the figures are put under {year}. Set the year of the "
            "assessment.",
            year=timeline.year,
        )
        yield warning(text, parameter="year")
    past = set(timeline.past.tolist())
    series: list[tuple[Label, frozenset[int]]] = []
    for habitat in basin.counted:
        series += habitat.series(timeline)
        if None not in habitat.turbine_percent:
            series.append((T("Turbines"), dated(habitat.turbine_percent)))
    for estuary in basin.estuaries:
        if isinstance(estuary, TypedEstuary):
            series.append((estuary.name, estuary.covered))
        elif lacking := past - estuary.covered:
            yield note(
                T(
                    "“{name}” has no season for {years}, which follow its own rule for "
                    "other years.",
                    name=estuary.name,
                    years=named(spans(lacking)),
                )
            )
    rule = (
        T("the nearest year") if timeline.other_years == "nearest" else T("the mean of its years")
    )
    said = set()
    for name, covered in series:
        if covered and (lacking := past - covered) and (name, len(lacking)) not in said:
            said.add((name, len(lacking)))
            text = T(
                "“{name}” has no figure for {years}: {rule} is used.",
                name=name,
                years=named(spans(lacking)),
                rule=rule,
            )
            yield warning(text, parameter="other_years")


def _about_uncertainty(basin: Basin) -> Notice:
    drawn: list[Label] = []
    exact: list[Label] = [estuary.name for estuary in basin.estuaries]
    for habitat in basin.counted:
        drawn += habitat.drawn
        exact += habitat.exact
    exact += [T("every typed figure"), T("future recruitment, given its recent level")]
    if not drawn:
        return note(
            T(
                "There are no intervals or probabilities, because every input is treated "
                "as exact. A recruitment model, a length analysis or a lagoon’s bootstrap "
                "would give some."
            )
        )
    return note(
        T(
            "Intervals and probabilities come from {n:,} paired draws of: {drawn}. The true "
            "uncertainty is wider, since these are treated as exact: {exact}.",
            n=len(basin.rows) - 1,
            drawn=named(drawn),
            exact=named(exact),
        )
    )


def about_the_figures(basin: Basin, parts: Sequence[Assessment]) -> Iterator[Notice]:
    for habitat, part in zip(basin.habitats, parts, strict=True):
        stock = part.yearly
        if odd := basin.timeline.past[np.isinf(stock.sum_a[0]) | (stock.sum_h[0] < -1e-6)].tolist():
            yield note(
                T(
                    "“{name}”: in {years} no silver eel left, or some held back earlier did. "
                    "ΣH is then blank or negative; read a mean over several years.",
                    name=habitat.name,
                    years=named(spans(odd)),
                ),
                parameter="mean_years",
            )
        if not habitat.simulated and part.recent.bbest[0, 0] > part.recent.b0[0, 0]:
            text = T("“{name}”: Bbest is above B0. Check both figures.", name=habitat.name)
            yield warning(text, parameter=_setting(habitat, "b0_kg"))


def doubt(basin: Basin) -> Label | None:
    doubted = [habitat.name for habitat in basin.counted if habitat.doubtful(basin.timeline)]
    return T("It uses a result that is not reliable: {names}.", names=doubted) if doubted else None
