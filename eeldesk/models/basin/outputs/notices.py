"""What a basin's result leaves out, assumes or treats as exact."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T, spans
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.tasks.assembly import Assessment, Basin
from eeldesk.models.basin.tasks.estuaries import TypedEstuary
from eeldesk.models.basin.tasks.habitats import Habitat, MeasuredHabitat
from eeldesk.models.basin.tasks.lagoon import Lagoon
from eeldesk.models.basin.tasks.timeline import dated
from eeldesk.models.lengths.link import Fitted


def note(text: Label, parameter: str | None = None) -> Notice:
    return Notice(text=text, level="note", parameter=parameter)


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
    if mixed := list(dict.fromkeys(name for name, fit in _latest(basin) if fit.mixed)):
        yield T(
            "The mortality of {names} pools sites that differ widely, and describes none of "
            "them: choose a site, or make one length analysis for each habitat.",
            names=mixed,
        )
    if idle := [e.name for e in basin.modelled.values() if e not in basin.estuaries]:
        yield T(
            "No habitat in the totals lies behind {names}, whose losses are not counted.",
            names=idle,
        )


def _latest(basin: Basin) -> Iterator[tuple[Label, Fitted]]:
    """The length fits that give the habitats their mortality in the year of the assessment."""
    for habitat in basin.counted:
        if isinstance(habitat, MeasuredHabitat):
            weights = basin.timeline.weights(list(habitat.fits), basin.timeline.past[-1:])[0]
            yield from ((habitat.name, fit) for fit in compress(habitat.fits.values(), weights))


def about_the_basin(basin: Basin) -> Iterator[Notice]:
    yield from (Notice(text=text) for text in reservations(basin))
    yield from _about_estuaries(basin)
    yield from _about_habitats(basin)
    yield from _about_years(basin)
    yield _about_uncertainty(basin)


def _about_estuaries(basin: Basin) -> Iterator[Notice]:
    layout = basin.layout
    if isinstance(basin.stand_in, TypedEstuary) and basin.stand_in not in basin.estuaries:
        text = T("The typed %S/R is not used: each habitat has an estuary model, or bypasses it.")
        yield Notice(text=text, parameter="settled_percent")
    elif not layout.estuaries and not basin.estuaries:
        yield note(
            T(
                "No estuary is assessed, so glass eel fishing and water intakes count as "
                "nil. If there are any, add an estuary or type its %S/R."
            ),
            "settled_percent",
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
            yield Notice(text=text, parameter=_setting(habitat, "route"))
        if not habitat.estuary.name or layout.linked_estuary(place):
            continue
        if not isinstance(habitat, Lagoon):
            text = T(
                "“{name}” is taken to lie behind “{estuary}”, whose losses add to its own.", **names
            )
        elif habitat.member.inputs.link is None:
            text = T(
                "“{name}” is not linked to “{estuary}”. Its own recruitment is taken as what "
                "is left after that estuary, so the losses there raise Bbest and ΣA and are "
                "not taken off Bcurrent again.",
                **names,
            )
        else:
            text = T(
                "“{name}” takes its glass eels straight from the recruitment model. The basin "
                "takes off the losses in “{estuary}”, so its escapement is lower here than in "
                "its own result.",
                **names,
            )
        if place.setting("route") is None:
            text = T(
                "{first} {second}",
                first=text,
                second=T("Confirm this in the basin’s settings for the habitat."),
            )
        yield Notice(
            text=text,
            level="note" if place.setting("route") else "warning",
            parameter=_setting(habitat, "route"),
        )
    for key, estuary in basin.modelled.items():
        behind = [habitat for habitat in basin.counted if habitat.estuary is estuary]
        links = [h.member.inputs.link for h in behind if isinstance(h, Lagoon)]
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
    lagoons = [habitat for habitat in basin.counted if isinstance(habitat, Lagoon)]
    measured = [habitat for habitat in basin.counted if isinstance(habitat, MeasuredHabitat)]
    if lagoons and measured:
        yield note(
            T(
                "These are added up as separate habitats: {names}. If two describe the same "
                "water, count only one.",
                names=named([h.name for h in (*lagoons, *measured)]),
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
        yield Notice(text=T("With no Bbest to weight them, the mortalities are simply averaged."))
    if basin.values["b0_kg"] is not None:
        yield note(
            T("B0 is typed for the whole basin, so the habitats must cover all of it."), "b0_kg"
        )
    elif lacking := [
        h for h in basin.counted if h.in_kg and h not in lagoons and not h.place.typed("b0_kg")
    ]:
        text = T(
            "The basin has no B0, because none is typed for: {names}.",
            names=named([habitat.name for habitat in lacking]),
        )
        yield Notice(text=text, parameter=_setting(lacking[0], "b0_kg"))
    for lagoon in lagoons:
        if lagoon.member.inputs.values["turbine_mortality"] and any(
            lagoon.turbine_percent.values()
        ):
            text = T(
                "“{name}” has a turbine mortality of its own, and the basin adds another. "
                "If they are the same turbines, set one to 0.",
                name=lagoon.name,
            )
            yield Notice(text=text, parameter=_setting(lagoon, "turbine_percent"))
    if not any(any(habitat.turbine_percent.values()) for habitat in basin.counted):
        yield note(
            T("The basin counts no turbine mortality on the way to the sea."), "turbine_percent"
        )
    for habitat in measured:
        share = next(iter(habitat.fits.values())).fishing_share
        yield note(
            T(
                "“{name}”: lengths show only the mortality of yellow eels above the minimum "
                "length, of which {n:.3g}% is taken to be fishing.",
                name=habitat.name,
                n=100 * share,
            )
        )


def _about_years(basin: Basin) -> Iterator[Notice]:
    timeline = basin.timeline
    if not timeline.dated:
        text = T(
            "Nothing has a date, so the figures are put under {year}. Set the year of the "
            "assessment.",
            year=timeline.year,
        )
        yield Notice(text=text, parameter="year")
    past = set(timeline.past.tolist())
    series: list[tuple[Label, frozenset[int]]] = []
    for habitat in basin.counted:
        if isinstance(habitat, Lagoon):
            if timeline.year > (last := max(habitat.covered)):
                text = T(
                    "“{name}” has data up to {year}; later years are its own projection.",
                    name=habitat.name,
                    year=last,
                )
                yield Notice(text=text, parameter="year")
            series.append((habitat.name, habitat.covered | {year for year in past if year > last}))
        else:
            series += habitat.series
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
            yield Notice(text=text, parameter="other_years")


def _about_uncertainty(basin: Basin) -> Notice:
    drawn: list[Label] = []
    exact: list[Label] = [estuary.name for estuary in basin.estuaries]
    for habitat in basin.counted:
        name = habitat.name
        if isinstance(habitat, Lagoon):
            linked = habitat.member.inputs.recruits
            has_draws = linked is not None and linked.draws_kg is not None
            (drawn if has_draws else exact).append(T("the recruitment of “{name}”", name=name))
            if habitat.chain.draws:
                drawn.append(T("the fitted parameters of “{name}”", name=name))
                exact.append(T("the other parameters of “{name}”", name=name))
            else:
                exact.append(T("the parameters of “{name}”", name=name))
        elif isinstance(habitat, MeasuredHabitat):
            drawn.append(T("the length sample of “{name}”", name=name))
            exact.append(T("the growth, natural mortality and trend of “{name}”", name=name))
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
                "mean_years",
            )
        if not isinstance(habitat, Lagoon) and part.recent.bbest[0, 0] > part.recent.b0[0, 0]:
            text = T("“{name}”: Bbest is above B0. Check both figures.", name=habitat.name)
            yield Notice(text=text, parameter=_setting(habitat, "b0_kg"))


def doubt(basin: Basin) -> Label | None:
    doubted = list(dict.fromkeys(name for name, fit in _latest(basin) if fit.doubtful))
    return T("It uses a result that is not reliable: {names}.", names=doubted) if doubted else None
