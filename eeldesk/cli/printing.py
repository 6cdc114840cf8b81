"""Results and progress, for people and for scripts."""

import sys
from typing import Any

from eeldesk.core.digits import is_probability, rounded_indicator
from eeldesk.core.fitting import STATUSES
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.result import Result
from eeldesk.core.text import Label, Text, _, english, format_number, with_unit
from eeldesk.core.verdict import Verdict, chance


def progress() -> Monitor:
    """Prints to standard error at each tenth of the work."""
    shown = {0}

    def listen(fraction: float, step: Label) -> None:
        if int(fraction * 10) not in shown:
            shown.add(int(fraction * 10))
            print(f"{fraction:4.0%} {step}".rstrip(), file=sys.stderr)

    return Monitor(listen)


def _warnings(result: Result) -> list[str]:
    doubt = [_("Not reliable: {reason}", reason=result.unreliable)] if result.unreliable else []
    return doubt + [str(notice.text) for notice in result.notices]


def print_notices(result: Result, prefix: str = "") -> None:
    for warning in _warnings(result):
        print(prefix + warning, file=sys.stderr)


def _figure(
    value: float | None, low: float | None, high: float | None, decimals: int | None
) -> str:
    shown = [format_number(each, decimals) for each in (value, low, high)]
    return shown[0] if low is None or high is None else f"{shown[0]} [{shown[1]}; {shown[2]}]"


def as_text(result: Result) -> str:
    rows = [
        (
            with_unit(i.label, i.unit),
            str(rounded_indicator(i))
            if is_probability(i)
            else _figure(i.value, i.low, i.high, i.decimals),
        )
        for i in result.indicators
    ]
    rows += [
        (
            with_unit(e.label, e.unit),
            f"{_figure(e.value, e.low, e.high, None)}, {STATUSES[e.status]}",
        )
        for e in result.estimates
    ]
    width = max((len(name) for name, _value in rows), default=0)
    return "\n".join([str(result.answer), *(f"  {name:{width}}  {value}" for name, value in rows)])


def _obstacle(obstacle: Obstacle) -> dict[str, Any]:
    return {
        "code": obstacle.code,
        "bars": list(obstacle.bars),
        "reason": str(obstacle.reason),
        "remedy": str(obstacle.remedy),
        "input": obstacle.place,
    }


def _verdict(verdict: Verdict) -> dict[str, Any]:
    percent = verdict.probability_percent
    return {
        "state": verdict.state,
        "reason": str(verdict.reason) or None,
        "probability": None if percent is None else english(chance(percent, verdict.draws)),
        "obstacles": [_obstacle(each) for each in verdict.obstacles],
    }


def as_json(result: Result) -> dict[str, Any]:
    """Names, units and cells are in English whatever the language, for scripts to match."""
    return {
        "answer": str(result.answer),
        "headline": str(result.headline or result.answer),
        "verdict": result.verdict and _verdict(result.verdict),
        "reliable": result.unreliable is None,
        "indicators": {
            i.name: {"value": i.value, "low": i.low, "high": i.high, "unit": english(i.unit)}
            for i in result.indicators
        },
        "estimates": {
            e.name: e.model_dump(include={"value", "median", "low", "high", "level", "status"})
            for e in result.estimates
        },
        "tables": {
            table.name: [
                {
                    column.name: english(cell) if isinstance(cell, Text) else cell
                    for column, cell in zip(table.columns, row, strict=True)
                }
                | dict.fromkeys(table.empty_columns)
                for row in zip(*(column.cells for column in table.columns), strict=True)
            ]
            for table in result.tables
        },
        "warnings": _warnings(result),
    }
