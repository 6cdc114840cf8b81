"""The checks and trend tests that ICES's reviewers of management plans (WKEMP) apply."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import number_column
from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.text import Label, T, Text, spans
from eeldesk.models.basin.model.totals import expected_escapement
from eeldesk.models.basin.model.trend import mann_kendall
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.records.assessment import (
    Estimates,
)
from eeldesk.models.basin.records.basin import Basin

_TOLERANCE, _ROUNDING = 0.1, 1e-3
#: With fewer years, not even a steady rise is significant.
_LEAST_YEARS = 5
_SIGNIFICANT = 0.05
#: A series that varies by less than this share of its level is steady.
_STEADY = 0.01

_Parts = Sequence[tuple[Habitat, Stock]]


class Check(NamedTuple):
    label: Label
    outcome: Label
    #: None for a trend, and where there are no figures to check.
    passed: bool | None = None
    detail: Label = ""
    #: What to warn of, if the check fails for a reason that may be a mistake.
    notice: Notice | None = None


def checks(basin: Basin, whole: Estimates, parts: Sequence[Estimates]) -> list[Check]:
    counted = [
        (habitat, _as_given(part))
        for habitat, part in zip(basin.habitats, parts, strict=True)
        if habitat in basin.material
    ]
    past = basin.timeline.past
    # A year that is copied from another is no evidence of a trend.
    surveyed = basin.data_years.intersection(*(h.covered for h in basin.material if h.covered))
    own = np.isin(past, list(surveyed))
    # The estuary's and the turbines' losses count in ΣA in their own year.
    all_own = own & [not basin.filled_in(year) for year in past.tolist()]
    in_mortality = _trend(
        T("Trend in human-caused mortality (ΣA)"), past[all_own], whole.yearly.sum_a[0, all_own]
    )
    return [
        *_biomasses(basin, _as_given(whole), counted),
        _trend(T("Trend in escapement (Bcurrent)"), past[own], whole.yearly.bcurrent[0, own]),
        _untested(in_mortality.label) if basin.gaps else in_mortality,
    ]


def _as_given(estimates: Estimates) -> Stock:
    """With the B0 that was given, since the one that is used may have been raised to Bbest."""
    return estimates.recent._replace(b0=np.full((1, 1), estimates.given_b0_kg))


def _check(label: Label, passed: bool, why: Label, notice: Notice | None = None) -> Check:
    if passed:
        return Check(label, T("passed"), True)
    return Check(label, T("failed"), False, why, notice=notice)


def _untested(label: Label) -> Check:
    return Check(label, T("not tested"), None, T("It needs a figure for the unknown impacts."))


def _exceeds(first: Floats, second: Floats) -> bool:
    return bool(first[0, 0] > second[0, 0] * (1 + _ROUNDING))


def _biomasses(basin: Basin, stock: Stock, parts: _Parts) -> Iterator[Check]:
    if not stock.has_biomass:
        return
    if stock.has_b0:
        below = _below_b0(basin, stock, parts)
        yield _untested(below.label) if below.passed and basin.gaps.hides_bbest else below
    why = T(
        "Over a few years this can happen, as silver eels do not all leave on time and a thinner "
        "stock has more females, which are heavier. Take the mean of more years."
    )
    yield _check(
        T("Escapement without stocking is no higher than with no human impact (Bbest)"),
        not _exceeds(stock.without_stocking, stock.bbest),
        why,
        Notice(
            text=T(
                "More silver eels went to sea (Bcurrent) than would have with no human impact "
                "(Bbest). {why}",
                why=why,
            ),
            parameter="mean_years",
            effect=0.3,
        ),
    )
    why = T("Stocked eels crowd the habitat, so more of them become males, which weigh less.")
    yield _check(
        T("Stocking does not lower escapement"),
        not _exceeds(stock.without_stocking, stock.bcurrent),
        why,
    )
    expected = expected_escapement(stock.bbest, stock.sum_a)[0, 0]
    label = T("The mortality (ΣA) accounts for the gap between Bbest and the escapement")
    if np.isnan(basin.gaps.rate("sum_a", stock.sum_a)[0, 0]) and basin.gaps:
        yield _untested(label)
    else:
        harmless = T("This does not weaken the verdict on biomass.")
        why = T("{first} {second}", first=_why_apart(stock, parts), second=harmless)
        yield _check(label, _near(stock.without_stocking[0, 0], expected), why)


def _near(kg: float, expected_kg: float) -> bool:
    return bool(abs(kg - expected_kg) <= _TOLERANCE * expected_kg)


def _below_b0(basin: Basin, stock: Stock, parts: _Parts) -> Check:
    label = T("Today’s glass eels could give no more than the pristine escapement (B0)")
    if basin.values["b0_kg"] is not None:
        why = T(
            "The pristine escapement (B0) entered for the basin looks too low: today’s "
            "recruitment would give more with no human impact (Bbest)."
        )
        why = _with_outcome(why, basin.b0_is_fixed)
        notice = Notice(text=why, parameter="b0_kg", effect=1)
        return _check(label, not _exceeds(stock.bbest, stock.b0), why, notice)
    above = [habitat for habitat, part in parts if _exceeds(part.bbest, part.b0)]
    if not (above or _exceeds(stock.bbest, stock.b0)):
        return _check(label, True, "")
    above = above or [habitat for habitat in basin.counted if habitat not in basin.material]
    member, names = above[0].place.member, named([habitat.name for habitat in above])
    why = T(
        "Bbest is above B0 in {names}: with no human impact, today’s recruitment would give more "
        "than the pristine escapement, so B0 looks too low.",
        names=names,
    )
    why = _with_outcome(why, above[0].b0_is_fixed)
    is_typed = above[0].place.typed("b0_kg")
    if not is_typed and member and len(above) == 1 and (own := _warning_on_b0(above[0])):
        why = T("{name}: {value}", name=member.name, value=own.text)
        return _check(label, False, why, own.replace(text=why, node=member.id))
    if not (above[0].b0_is_estimate or above[0].b0_is_fixed):
        why = T(
            "Bbest is above B0 in {names}: the recruitment taken as pristine gives fewer "
            "kilograms of silver eels than today’s, so B0 is too low.",
            names=names,
        )
    notice = Notice(text=why, table="habitats", effect=1)
    if member:
        notice = Notice(text=why, parameter=f"{member.id}.b0_kg", effect=1)
    return _check(label, False, why, notice)


def _with_outcome(why: Label, is_fixed: bool) -> Text:
    outcome = T("Bbest is used as B0 instead.")
    if is_fixed:
        outcome = T("B0 is kept, since an approved plan fixes it.")
    return T("{first} {second}", first=why, second=outcome)


def _warning_on_b0(habitat: Habitat) -> Notice | None:
    """The habitat's own warning about B0. The basin passes it on, so it need not add another."""
    member, bases = habitat.place.member, habitat.b0_bases
    notices = member.result.notices if member and member.result else ()
    return next((n for n in notices if n.level == "warning" and n.parameter in bases), None)


def _why_apart(stock: Stock, parts: _Parts) -> Label:
    if _near(stock.without_stocking[0, 0], stock.bbest[0, 0] * stock.survival[0, 0]):
        return T("The habitats’ mortalities differ widely, so their average overstates the loss.")
    habitat, _ = max(
        parts,
        key=lambda part: abs(part[1].without_stocking - part[1].bbest * part[1].survival)[0, 0],
    )
    if habitat.simulated:
        return T(
            "In “{name}”, a loss of glass eels lowers the escapement only years later, and only "
            "in part, since those that remain are less crowded.",
            name=habitat.name,
        )
    return T("The estuary’s losses have changed, and the escapement follows only years later.")


def _trend(label: Label, years: Years, values: Floats) -> Check:
    known = np.isfinite(values)
    if known.sum() < _LEAST_YEARS:
        detail = T("It needs at least {n} years of complete data.", n=_LEAST_YEARS)
        return Check(label, T("not tested"), None, detail)
    score, p_value = mann_kendall(values[known])
    outcome = T("rising") if score > 0 else T("falling")
    period = spans(range(years[known][0], years[known][-1] + 1))[0]
    if np.ptp(values[known]) <= _STEADY * np.abs(values[known]).max():
        return Check(
            label, T("no trend"), None, T("It hardly changes over {period}.", period=period)
        )
    if p_value < _SIGNIFICANT:
        detail = T("The change over {period} is too steady to be due to chance.", period=period)
        return Check(label, outcome, None, detail)
    detail = T("Any change over {period} could be due to chance.", period=period)
    return Check(label, T("no trend"), None, detail)


def table(found: Sequence[Check], period: Label = "") -> ResultTable:
    passed = [None if check.passed is None else int(check.passed) for check in found]
    return ResultTable(
        name="checks",
        title=T("Consistency checks and trends"),
        caption=T(
            "ICES’s experts make these checks when they review a management plan. They use the "
            "mean figures of {period}.",
            period=period,
        )
        if period
        else T("ICES’s experts make these checks when they review a management plan."),
        columns=(
            text_column("check", T("Check"), [check.label for check in found]),
            text_column("outcome", T("Outcome"), [check.outcome for check in found]),
            number_column("passed", T("Passed (1) or failed (0)"), passed, decimals=0),
            text_column("detail", T("Explanation"), [check.detail for check in found]),
        ),
    )
