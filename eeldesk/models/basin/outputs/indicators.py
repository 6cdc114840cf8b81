"""The indicators of a habitat, a basin or the project, as headline figures and as tables."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column
from eeldesk.core.digits import rounded, survivals
from eeldesk.core.habitat.equations import (
    limits,
    mortality_limit,
    percent_of_b0,
    probability_percent,
    ratio,
)
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.unknown import CAUSES_OF as CAUSES_OF
from eeldesk.core.habitat.unknown import Unknown
from eeldesk.core.result import Indicator, ResultColumn, ResultTable
from eeldesk.core.text import Label, T
from eeldesk.models.basin.records.assessment import Finding

LOW, HIGH = T("95% interval: from"), T("95% interval: to")
PROBABILITY = T("Probability of meeting the target")


class _Quantity(NamedTuple):
    name: str
    short: Label
    label: Label
    unit: str
    decimals: int
    of: Callable[[Stock], Floats]


_QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        _Quantity(
            "bcurrent_percent",
            T("Share of pristine"),
            T("Escapement, as a share of pristine"),
            "%",
            1,
            lambda s: s.percent,
        ),
        _Quantity(
            "bcurrent_kg",
            "Bcurrent",
            T("Current escapement (Bcurrent)"),
            "kg",
            0,
            lambda s: s.bcurrent,
        ),
        _Quantity("sum_a", "ΣA", T("Human-caused mortality (ΣA)"), "", 2, lambda s: s.sum_a),
        _Quantity(
            "bbest_percent",
            T("Bbest as a share of B0"),
            T("With no human impact (Bbest)"),
            "%",
            1,
            lambda s: percent_of_b0(s.bbest, s.b0),
        ),
        _Quantity("b0_kg", "B0", T("Pristine escapement (B0)"), "kg", 0, lambda s: s.b0),
        _Quantity(
            "bbest_kg",
            "Bbest",
            T("Escapement with no human impact (Bbest)"),
            "kg",
            0,
            lambda s: s.bbest,
        ),
        _Quantity(
            "without_stocking_kg",
            T("Bcurrent without stocking"),
            T("Current escapement without stocking"),
            "kg",
            0,
            lambda s: s.without_stocking,
        ),
        _Quantity("sum_f", "ΣF", T("Mortality from fishing (ΣF)"), "", 2, lambda s: s.sum_f),
        _Quantity(
            "sum_h", "ΣH", T("Mortality from other human causes (ΣH)"), "", 2, lambda s: s.sum_h
        ),
        _Quantity(
            "survival_percent",
            T("Survival"),
            T("Eels that survive human impacts"),
            "%",
            1,
            lambda s: 100 * s.survival,
        ),
        _Quantity(
            "of_bbest_percent",
            T("Bcurrent as a share of Bbest"),
            T("Bcurrent as a share of Bbest"),
            "%",
            1,
            lambda s: 100 * ratio(s.bcurrent, s.bbest),
        ),
    )
}
_NOTICEABLE = 0.02
_HEADLINES = ("bcurrent_percent", "bcurrent_kg", "sum_a", "bbest_percent")
_BIOMASSES = ("b0_kg", "bbest_kg", "bcurrent_kg", "without_stocking_kg", "bcurrent_percent")
_MORTALITIES = ("sum_a", "sum_f", "sum_h", "survival_percent", "of_bbest_percent")


class Row(NamedTuple):
    """A stock in a table."""

    stock: Stock
    target_percent: float
    #: The impacts that are unknown somewhere in it.
    unassessed: Collection[Impact] = ()
    #: If False, it is given no probability of meeting the target.
    judged: bool = True
    #: As in `Unknown`.
    hides_bbest: bool = False

    @classmethod
    def with_gaps(cls, stock: Stock, target_percent: float, gaps: Unknown, judged: bool) -> "Row":
        return cls(stock, target_percent, gaps.impacts, judged, gaps.hides_bbest)

    @classmethod
    def of(cls, finding: Finding) -> "Row":
        judged = finding.verdict.state != "none"
        return cls.with_gaps(finding.stock, finding.target_percent, finding.unknown, judged)

    @property
    def unknown(self) -> Unknown:
        return Unknown(tuple(self.unassessed), self.hides_bbest)

    def lacks_a_cause(self, name: str) -> bool:
        return self.unknown.lacks_a_cause(name)

    def estimates(self, name: str) -> Floats:
        """A mortality, like its survival, has no value while none of it is known."""
        rate = "sum_a" if name in ("survival_percent", "of_bbest_percent") else name
        if np.isnan(self.unknown.rate(rate, _QUANTITIES[rate].of(self.stock))).all():
            return np.full((1, 1), np.nan)
        return _QUANTITIES[name].of(self.stock)

    @property
    def probability_percent(self) -> Floats:
        found = probability_percent(self.stock.percent, self.target_percent)
        return self.unknown.probability(found) * (1 if self.judged else np.nan)


def _qualified(name: str, label: Label, rows: Sequence[Row]) -> Label:
    """The label, with "at least" or "at most" if an unknown impact makes the figure a bound."""
    return Unknown.of_all(row.unknown for row in rows).label(name, label)


def meaning(name: str, value: float) -> Label:
    """A few words that explain a figure where it is first shown."""
    if name == "sum_a" and value >= 0:
        return _survivors(value, None, False)
    return {
        "bcurrent_percent": T(
            "Pristine (B0): with the glass eel arrivals of the past, and no human impact."
        ),
        "bcurrent_kg": T("The silver eels that reach the sea each year."),
    }.get(name, "")


def _survivors(sum_a: float, limit: float | None, is_bound: bool) -> Label:
    """A mortality and its limit, as shares of the eels."""
    share, needed = survivals(sum_a, limit)
    if is_bound:
        share = T("at most {share}", share=share)
    if needed is None:
        return T("At this rate, {share} of the eels survive.", share=share)
    return T(
        "At this rate, {share} of the eels survive. At least {needed} must.",
        share=share,
        needed=needed,
    )


def _help(name: str, value: float, row: Row, target: float | None) -> Label:
    if name == "sum_a" and value >= 0:
        return _survivors(value, target, row.lacks_a_cause(name))
    if name == "bbest_percent":
        low, high = limits(row.stock.bbest)
        mass = rounded(row.stock.bbest[0, 0], low[0], high[0], "kg", 0).text
        return T(
            "Today’s glass eels could give {mass} a year, which is this share of pristine.",
            mass=mass,
        )
    return meaning(name, value) or _why_survivals_differ(name, row.stock)


def _why_survivals_differ(name: str, stock: Stock) -> Label:
    kept = ratio(stock.without_stocking, stock.bbest)[0, 0]
    if name != "survival_percent" or not abs(stock.survival[0, 0] - kept) > _NOTICEABLE:
        return ""
    return T(
        "It counts today’s losses in the estuary, even of glass eels that crowding would have "
        "killed anyway. That is why it differs from Bcurrent as a share of Bbest."
    )


def indicators(finding: Finding) -> Iterator[Indicator]:
    stock, target_percent, verdict = finding.stock, finding.target_percent, finding.verdict
    row = Row.of(finding)
    limit = mortality_limit(stock.percent, target_percent)[0, 0]
    targets = {} if verdict.state == "none" else {"bcurrent_percent": target_percent}
    # Without Bcurrent over B0, or with an impact unknown, the limit can be failed but not passed.
    complete = stock.has_b0 and finding.mortality_verdict.state != "none"
    if complete or (finding.trusted and stock.sum_a[0, 0] > limit):
        targets["sum_a"] = limit
    labels = {"sum_a": T("Mean human-caused mortality (ΣA)")} if finding.pooled else {}
    for name, quantity in _QUANTITIES.items():
        if np.isnan(quantity.of(stock)[0, 0]):
            continue
        estimates = row.estimates(name)
        low, high = limits(estimates)
        leads = name in _HEADLINES or (name == "survival_percent" and not stock.has_biomass)
        yield Indicator(
            name=name,
            label=_qualified(name, labels.get(name, quantity.label), [row]),
            value=estimates[0, 0],
            low=low[0],
            high=high[0],
            unit=quantity.unit,
            decimals=quantity.decimals,
            target=targets.get(name),
            help=_help(name, estimates[0, 0], row, targets.get(name)),
            lower_is_better=name == "sum_a",
            headline=leads and finding.trusted and not np.isnan(estimates[0, 0]),
        )
        if name == "bcurrent_percent" and len(estimates) > 1:
            judged = verdict.probability_percent is not None
            yield Indicator(
                name="target_probability_percent",
                label=_qualified("target_probability_percent", PROBABILITY, [row]),
                unit="%",
                decimals=0,
                value=probability_percent(estimates, target_percent)[0] if judged else None,
                help=T(
                    "How likely it is, given the imprecision of the data, that the true escapement "
                    "reaches the target."
                ),
            )


def _columns(
    stocks: Sequence[Row], names: Sequence[str], with_limits: Sequence[str]
) -> list[ResultColumn]:
    """A row for each year of each stock."""

    def column(
        name: str, label: Label, parts: list[Floats], unit: str, decimals: int
    ) -> ResultColumn:
        years = (row.stock.sum_f.shape[1] for row in stocks)
        cells = np.concatenate([np.broadcast_to(x, n) for x, n in zip(parts, years, strict=True)])
        return number_column(name, label, cells, unit, decimals)

    found = []
    for name in names:
        _, short, _, unit, decimals, _ = _QUANTITIES[name]
        estimates = [row.estimates(name) for row in stocks]
        label = _qualified(name, short, stocks)
        found.append(column(name, label, [x[0] for x in estimates], unit, decimals))
        if name == "bcurrent_percent":
            found[-1] = found[-1].replace(target=stocks[-1].target_percent)
        if name in with_limits:
            low, high = zip(*map(limits, estimates), strict=True)
            found += [
                column(f"{name}_low", T("{name}, low", name=short), list(low), unit, decimals),
                column(f"{name}_high", T("{name}, high", name=short), list(high), unit, decimals),
            ]
        if name == "bcurrent_percent":
            chance = [row.probability_percent for row in stocks]
            label = _qualified("target_probability_percent", PROBABILITY, stocks)
            found.append(column("target_probability_percent", label, chance, "%", 0))
    return found


def side_by_side(
    name: str,
    title: Label,
    first: Sequence[ResultColumn],
    stocks: Sequence[Row],
) -> ResultTable:
    """A table of stocks over the same period, with the total in its last row."""
    names = ("b0_kg", "bbest_kg", "bcurrent_kg", "bcurrent_percent", "sum_a", "sum_f", "sum_h")
    return ResultTable(
        name=name,
        title=title,
        caption=T(
            "B0 is the pristine escapement, Bbest today’s with no human impact, and Bcurrent the "
            "current one. ΣA is human-caused mortality: ΣF from fishing, ΣH from other causes. The "
            "last row’s mortalities are averages, in which a row with a larger Bbest counts for "
            "more."
        )
        if len(stocks) > 1
        else "",
        role="summary",
        columns=(
            *first,
            *_columns(stocks, names, ["bcurrent_percent" if stocks[-1][0].has_b0 else "sum_a"]),
        ),
    ).without_empty_columns()


def yearly_tables(
    prefix: str,
    titles: tuple[Label, Label],
    first: Sequence[ResultColumn],
    stocks: Sequence[Row],
) -> Iterator[ResultTable]:
    """A table of biomasses by year, then one of mortalities."""
    with_limits = ("bbest_kg", "bcurrent_kg", "bcurrent_percent", "sum_a", "sum_f", "sum_h")
    for name, title, names in (
        ("biomass", titles[0], _BIOMASSES),
        ("mortality", titles[1], _MORTALITIES),
    ):
        columns = (*first, *_columns(stocks, names, with_limits))
        table = ResultTable(name=prefix + name, title=title, columns=columns)
        table = table.without_empty_columns()
        if any(column.name.endswith("_low") for column in table.columns):
            table = table.replace(
                caption=T(
                    "Low and high are the ends of the 95% interval: the true value very probably "
                    "lies between them."
                )
            )
        if len(table.columns) > len(first) or any(row.stock.has_biomass for row in stocks):
            yield table
