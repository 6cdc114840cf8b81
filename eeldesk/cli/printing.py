"""Results and progress, printed for people."""

import sys

from eeldesk.core.digits import is_probability, rounded_indicator
from eeldesk.core.fitting import STATUSES
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Result
from eeldesk.core.text import Label, T, format_number, with_unit
from eeldesk.scripting.plain import warnings_of


def progress() -> Monitor:
    """Prints to standard error at each tenth of the work."""
    shown = {0}

    def listen(fraction: float, step: Label) -> None:
        if int(fraction * 10) not in shown:
            shown.add(int(fraction * 10))
            print(f"{fraction:4.0%} {step}".rstrip(), file=sys.stderr)

    return Monitor(listen)


def print_notices(result: Result, prefix: str = "") -> None:
    for warning in warnings_of(result):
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
    lines = [str(result.answer), *(f"  {name:{width}}  {value}" for name, value in rows)]
    if any("[" in value for _name, value in rows):
        key = T("The true value very probably lies between the two figures in brackets.")
        lines.append(f"  {key}")
    return "\n".join(lines)
