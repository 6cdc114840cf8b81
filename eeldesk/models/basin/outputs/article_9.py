"""The four items that Article 9 of the Regulation asks a State to report."""

from collections.abc import Collection, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column
from eeldesk.core.digits import rounded
from eeldesk.core.habitat.effort import Effort
from eeldesk.core.habitat.equations import limits
from eeldesk.core.habitat.impacts import FISHING, IMPACTS, Impact
from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.place import Typed
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T, at_most, spans
from eeldesk.models import registry
from eeldesk.models.basin.inputs.glass_eel_uses import CATCH, USES
from eeldesk.models.basin.outputs.answers import joined
from eeldesk.models.basin.records.assessment import (
    REFERENCE_YEARS,
    Baseline,
    Estimates,
)
from eeldesk.models.basin.records.basin import Basin

NOT_ASSESSED = T("not assessed")
_WITH_FISHING, _NOT_APART = T("counted with fishing"), T("no separate figure")
_NIL_KG = 1e-6
_MOST_NAMED = 5
_KG_A_YEAR = T("kg a year")

_Years = Collection[int | None]


class _Row(NamedTuple):
    figure: Label
    unit: Label = ""
    #: NaN where there are no data.
    value: float = np.nan
    low: float = np.nan
    high: float = np.nan
    #: The value in the reference years. None where there is nothing to compare.
    before: float | None = None
    #: Whether the Article asks by how much it was reduced.
    is_to_cut: bool = True
    #: A threshold that the rounded value must not reach unless the exact value does.
    bound: float | None = None
    #: What an unknown impact makes of the value.
    remark: Label | None = None
    #: What to say in place of a value that is part of another figure.
    instead: Label | None = None


def article_9(basin: Basin, whole: Estimates, baseline: Baseline) -> ResultTable:
    efforts = dict(_efforts(basin))
    items = {
        T("(a) Escapement against the target"): _escapement(basin, whole, baseline),
        T("(b) Fishing effort"): _fishing(basin, whole, efforts, baseline),
        T("(c) Mortality outside the fishery"): _other_mortality(basin, whole, baseline),
        T("(d) Eels under 12 cm"): _glass_eels(basin, baseline),
    }
    listed = [(item, row) for item, rows in items.items() for row in rows]
    rows = [row for _, row in listed]
    if _is_too_early(basin):
        rows = [row._replace(before=None) for row in rows]
    has_remarks = basin.gaps or any(row.remark for row in rows)
    ends = [_ends(row) for row in rows]
    return ResultTable(
        name="article_9",
        title=T("Article 9 of the Regulation, {period}", period=basin.timeline.period),
        caption=_caption(basin, rows),
        role="summary",
        columns=(
            text_column("item", T("Item"), [item for item, _ in listed]),
            text_column("figure", T("Figure"), [row.figure for row in rows]),
            text_column("unit", T("Unit"), [row.unit for row in rows]),
            number_column("value", T("Value"), [r.instead or _cell(_value(r)) for r in rows]),
            *(
                [text_column("remark", T("Remark"), [r.remark for r in rows])]
                if has_remarks
                else ()
            ),
            text_column("interval", T("95% interval"), map(_interval, rows)),
            number_column("value_low", T("95% interval: from"), [low for low, _ in ends]),
            number_column("value_high", T("95% interval: to"), [high for _, high in ends]),
            number_column(
                "reference",
                T("In {period}", period=spans(REFERENCE_YEARS)[0]),
                [_cell(row.before) for row in rows],
            ),
            number_column(
                "reduction_percent", T("Reduction since then"), list(map(_reduction, rows)), "%", 0
            ),
        ),
    )


def _is_too_early(basin: Basin) -> bool:
    """Whether some of the assessed years do not come after the reference years."""
    return bool(basin.timeline.recent[0] <= REFERENCE_YEARS[-1])


def _caption(basin: Basin, rows: Sequence[_Row]) -> Label:
    period = spans(REFERENCE_YEARS)[0]
    said = [
        T(
            "The Regulation asks how far fishing and other mortality have fallen since {period}. "
            "That cannot be given, because the years assessed do not all come later.",
            period=period,
        )
        if _is_too_early(basin)
        else T(
            "The Regulation asks for the reduction since {period}, before the management plans. A "
            "negative reduction is a rise.",
            period=period,
        )
    ]
    rates = (row for row in rows if not row.unit and not np.isnan(row.value))
    if any(row.before is not None and np.isnan(row.before) for row in rates):
        said.append(
            T(
                "A mortality is given for {period} only if its causes, such as the fishing effort, "
                "were recorded in those years.",
                period=period,
            )
        )
    said.append(T("“Not assessed” does not mean zero."))
    if any(row.instead == _NOT_APART for row in rows):
        said.append(
            T(
                "A river’s surveys already reflect the eels that its barriers keep out, so the "
                "verdict needs no figure for them. Eels killed at its dams are under “Turbines”."
            )
        )
    return joined(said)


def _cell(value: float | None) -> float | Label | None:
    return NOT_ASSESSED if value is not None and np.isnan(value) else value


def _value(row: _Row) -> float | None:
    """The row's value, rounded to the digits that its interval supports."""
    is_plain = row.unit != _KG_A_YEAR and row.bound is None and not row.low < row.high
    if np.isnan(row.value) or is_plain:
        return row.value
    most = 1 if row.unit == "%" else None
    return rounded(
        row.value, row.low, row.high, row.unit, most, target=row.bound, tonnes=False
    ).value


def _ends(row: _Row) -> tuple[float | None, float | None]:
    shown = rounded(row.value, row.low, row.high)
    if not row.low < row.high:
        return None, None
    # Eels that were held back and leave late can take a mortality's lower end below nil.
    return 0.0 if row.low < 0 <= row.value else shown.low, shown.high


def _interval(row: _Row) -> Label | None:
    low, high = _ends(row)
    return None if low is None else T("{low} to {high}", low=low, high=high)


def _reduction(row: _Row) -> float | Label | None:
    if not (row.before and row.is_to_cut):
        return None
    # Two figures that are only lower bounds say nothing of the change between them.
    return NOT_ASSESSED if row.remark else _cell(100 * (1 - row.value / row.before))


def _with_interval(figure: Label, unit: Label, by_row: Floats, known: bool = True) -> _Row:
    if not known:
        return _Row(figure, unit)
    low, high = limits(by_row)
    return _Row(figure, unit, float(by_row[0, 0]), float(low[0]), float(high[0]))


def _escapement(basin: Basin, whole: Estimates, baseline: Baseline) -> Iterator[_Row]:
    recent, target = whole.recent, basin.target_percent
    reached = _with_interval(T("Silver eels that reach the sea"), _KG_A_YEAR, recent.bcurrent)
    label = T("Target: {n:.4g}% of the pristine escapement", n=target)
    needed = _with_interval(label, _KG_A_YEAR, recent.b0 * target / 100)
    between = (reached.value + needed.value) / 2
    remark = basin.gaps.bound("bcurrent_kg") if recent.has_biomass else None
    kg, percent = _escapement_before(basin, baseline)
    for row in (reached._replace(remark=remark, before=kg, is_to_cut=False), needed):
        yield row._replace(bound=None if np.isnan(between) else between)
    yield _with_interval(T("Escapement, as a share of pristine"), "%", recent.percent)._replace(
        bound=target, remark=remark if recent.has_b0 else None, before=percent, is_to_cut=False
    )


def _escapement_before(basin: Basin, baseline: Baseline) -> tuple[float, float]:
    """In kg and as a share of pristine, over the reference years that every habitat covers."""
    own = set(REFERENCE_YEARS).intersection(*(habitat.covered for habitat in basin.material))
    inside = np.isin(baseline.years, list(own))
    if not (basin.material and inside.any()):
        return np.nan, np.nan
    kg, b0 = (
        np.broadcast_to(each[0], inside.shape)[inside].mean()
        for each in (baseline.stock.bcurrent, baseline.stock.b0)
    )
    share = 100 * kg / b0 if b0 > 0 else np.nan
    shown = (
        rounded(kg, unit=_KG_A_YEAR, tonnes=False).value,
        rounded(share, unit="%", decimals=0, target=basin.target_percent).value,
    )
    mass, percent = (np.nan if each is None else each for each in shown)
    return mass, percent


def _efforts(basin: Basin) -> Iterator[tuple[str, tuple[Label, Effort]]]:
    members = [e for e in basin.layout.estuaries if basin.modelled.get(e.id) in basin.estuaries]
    members += [habitat.place.member for habitat in basin.counted if habitat.place.member]
    for member in members:
        read = registry.kind(member.kind).fishing_effort
        if effort := read and read(member.inputs):
            yield member.id, (member.name, effort)


def _mean(by_year: Typed, years: Collection[int]) -> float:
    own = [by_year[year] for year in years if year in by_year]
    return float(np.mean(own)) if own else np.nan


def _fishing(
    basin: Basin, whole: Estimates, efforts: dict[str, tuple[Label, Effort]], baseline: Baseline
) -> Iterator[_Row]:
    recent = basin.timeline.recent.tolist()
    for name, (unit, by_year) in efforts.values():
        now = _mean(by_year, recent)
        now = by_year.get(None, now) if np.isnan(now) else now
        yield _Row(name, unit, now, before=_mean(by_year, REFERENCE_YEARS))
    # The other fisheries are known by their catch or their mortality, not by their effort.
    others: list[Estuary | Habitat] = [e for e in basin.estuaries if e is basin.stand_in]
    others += [h for h in basin.material if getattr(h.place.member, "id", "") not in efforts]
    if {*basin.values.several("absent_impacts"), "silver_fishing"} >= FISHING:
        fished = set(compress(basin.fisheries, baseline.catch > 0))
        others = [each for each in others if fished.intersection(each.fisheries)]
    listed = {name for name, _effort in efforts.values()}
    if names := list(dict.fromkeys(e.name for e in others if e.name and e.name not in listed)):
        yield _Row(T("Fishing effort ({names})", names=at_most(names, _MOST_NAMED)), before=np.nan)
    dated: list[_Years] = [effort.by_year for _, effort in efforts.values()]
    for habitat in basin.material:
        if habitat.simulated and getattr(habitat.place.member, "id", "") not in efforts:
            dated += [()] if habitat.landing_years is None else habitat.landing_years
    yield _mortality(basin, T("Mortality from fishing (ΣF)"), whole, baseline, FISHING, dated)


def _other_mortality(basin: Basin, whole: Estimates, baseline: Baseline) -> Iterator[_Row]:
    others = [impact for impact in IMPACTS if impact not in FISHING]
    dated: list[_Years] = [
        h.turbine_percent for h in basin.material if any(h.turbine_percent.values())
    ]
    # No model knows how the deaths at its own dams and gates changed over the years.
    modelled = (h for h in basin.material if h.simulated and h.landing_years is None)
    if any(modelled) or any("turbines" in habitat.assessed for habitat in basin.material):
        dated.append(())
    yield _mortality(
        basin, T("Mortality from other human causes (ΣH)"), whole, baseline, others, dated
    )
    for impact, kg in zip(IMPACTS, whole.losses, strict=False):
        if impact in others:
            yield _loss(basin, impact, float(kg) if whole.recent.has_biomass else np.nan)


def _loss(basin: Basin, impact: Impact, kg: float) -> _Row:
    row = _Row(T("Silver eels lost: {name}", name=IMPACTS[impact]), _KG_A_YEAR)
    is_found = abs(kg) > _NIL_KG
    if impact in basin.unassessed:
        return row._replace(value=kg, remark=T("at least")) if is_found else row
    if np.isnan(kg) or impact in basin.values.several("absent_impacts"):
        return row._replace(value=kg)
    if any(impact in habitat.unquantified for habitat in basin.material):
        if is_found:
            return row._replace(value=kg, remark=T("at least"))
        return row._replace(instead=_NOT_APART)
    # A mortality with no model of its causes is all put down to fishing, unless it is split.
    is_lumped = {
        "intakes": basin.stand_in in basin.estuaries,
        "barriers": not all(habitat.simulated for habitat in basin.material),
    }
    if is_lumped.get(impact) and not is_found:
        return row._replace(instead=_WITH_FISHING)
    return row._replace(value=kg)


def _mortality(
    basin: Basin,
    label: Label,
    whole: Estimates,
    baseline: Baseline,
    impacts: Collection[Impact],
    dated: Sequence[_Years],
) -> _Row:
    """``dated`` holds the years of the series that the row uses, other than the habitats'."""
    field = "sum_f" if "fishing" in impacts else "sum_h"
    rates = basin.gaps.rate(field, getattr(whole.recent, field))
    known = not np.isnan(rates[0, 0])
    row = _with_interval(label, "", rates, known)
    if known:
        row = row._replace(remark=T("at least") if basin.estuary_only else basin.gaps.bound(field))
    series = [years for h in basin.material for _, years in list(h.series(basin.timeline))[:1]]
    series += [h.covered for h in basin.material] + [e.covered for e in basin.estuaries]
    recent, every = basin.timeline.recent.tolist(), [*series, *dated]
    # A reference year filled from a later one may already hold the reduction, so it is not used.
    own = [year for year in REFERENCE_YEARS if all(year in years for years in every)]
    own = [year for year in own if year <= basin.timeline.year]
    if not (known and own and all(any(year in years for year in recent) for years in every)):
        return row._replace(before=np.nan)
    inside = np.isin(baseline.years, own)
    return row._replace(before=float(getattr(baseline.stock, field)[0, inside].mean()))


def _glass_eels(basin: Basin, baseline: Baseline) -> Iterator[_Row]:
    values = basin.values
    label, kg = T("Catch"), np.nan
    fisheries = [fishery for fishery in basin.fisheries if fishery.glass_eels]
    if values[CATCH.name] is not None:
        label, kg = T("Catch, as declared"), values.number(CATCH.name)
    elif baseline.glass_eel_catch_kg is not None:
        label, kg = T("Catch, as estimated"), baseline.glass_eel_catch_kg
    elif not fisheries and "glass_eel_fishing" in values.several("absent_impacts"):
        label, kg = T("Catch: there is no glass eel fishery"), 0.0
    yield _Row(label, _KG_A_YEAR, float(kg))
    for use in USES if kg != 0 else ():
        percent = values.optional(use.name)
        yield _Row(use.label, "%", np.nan if percent is None else percent)
