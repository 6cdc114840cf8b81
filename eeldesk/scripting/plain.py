"""A result as plain dictionaries and lists, for JSON and for pandas."""

from typing import Any

from eeldesk.core.obstacles import Obstacle
from eeldesk.core.result import Result, ResultTable
from eeldesk.core.text import Text, _, english
from eeldesk.core.verdict import Verdict, chance


def warnings_of(result: Result) -> list[str]:
    doubt = [_("Not reliable: {reason}", reason=result.unreliable)] if result.unreliable else []
    return doubt + [str(notice.text) for notice in result.notices]


def rows_of(table: ResultTable) -> list[dict[str, Any]]:
    return [
        {
            column.name: english(cell) if isinstance(cell, Text) else cell
            for column, cell in zip(table.columns, row, strict=True)
        }
        | dict.fromkeys(table.empty_columns)
        for row in zip(*(column.cells for column in table.columns), strict=True)
    ]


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
        "mortality_verdict": result.mortality_verdict and _verdict(result.mortality_verdict),
        "reliable": result.unreliable is None,
        "indicators": {
            i.name: {"value": i.value, "low": i.low, "high": i.high, "unit": english(i.unit)}
            for i in result.indicators
        },
        "estimates": {
            e.name: e.model_dump(include={"value", "median", "low", "high", "level", "status"})
            for e in result.estimates
        },
        "tables": {name: rows_of(table) for name, table in result.tables_by_name.items()},
        "warnings": warnings_of(result),
    }
