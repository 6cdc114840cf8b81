"""A result's indicators and estimates as tables."""

from collections.abc import Sequence
from typing import Any

from eeldesk.core.fitting import STATUSES, Estimate
from eeldesk.core.result import Indicator, ResultColumn, ResultTable
from eeldesk.core.text import Label, T


def indicators_table(indicators: Sequence[Indicator]) -> ResultTable:
    return _table(
        "indicators",
        T("All indicators"),
        indicators,
        {"label": T("Indicator"), "unit": T("Unit")},
        {"value": T("Value"), **_limits(indicators), "target": T("Target or limit")},
        {"help": T("Meaning")},
    )


def estimates_table(estimates: Sequence[Estimate]) -> ResultTable:
    table = _table(
        "estimates",
        T("Estimates"),
        estimates,
        {"label": T("Parameter"), "unit": T("Unit")},
        {"start": T("Before"), "value": T("Best fit"), "median": T("Median"), **_limits(estimates)},
        {"status": T("Status"), "note": T("Remark")},
    )
    statuses = [STATUSES[estimate.status] for estimate in estimates]
    return table.replace(
        columns=[c.replace(cells=statuses) if c.name == "status" else c for c in table.columns]
    )


def _limits(items: Sequence[Indicator | Estimate]) -> dict[str, Label]:
    levels = sorted({item.level for item in items if item.low is not None})
    return {
        "low": T("Low ({level}% interval)", level=levels),
        "high": T("High ({level}% interval)", level=levels),
    }


def _table(name: str, title: Label, items: Sequence[Any], *fields: dict[str, Label]) -> ResultTable:
    """Leading text columns, number columns, then trailing text ones. Empty columns are left out."""
    columns = [
        ResultColumn(name=field, label=label, cells=cells, kind="number" if part == 1 else "text")
        for part, labels in enumerate(fields)
        for field, label in labels.items()
        for cells in [[getattr(item, field) for item in items]]
        if any(cell not in (None, "") for cell in cells)
    ]
    return ResultTable(name=name, title=title, columns=tuple(columns))
