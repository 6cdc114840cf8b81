"""The figures of an assessment, in plain words and numbers.

A kept assessment stores these records, so a field may be added but never changed or removed.
"""

from eeldesk.core.digits import is_probability
from eeldesk.core.record import Record
from eeldesk.core.result import Indicator, Result
from eeldesk.core.text import english


class Figure(Record):
    name: str
    label: str
    #: In English.
    unit: str
    value: float | None
    low: float | None = None
    high: float | None = None
    target: float | None = None
    headline: bool = False
    #: The same quantity in each year, if the result has it.
    yearly: dict[int, float] = {}


class Finding(Record):
    """What the run of a model, a basin or the project gave."""

    headline: str
    answer: str
    verdict: str | None
    reliable: bool
    caveat: str
    #: The years that the headline covers, if the result names them.
    period: str
    figures: tuple[Figure, ...]

    @classmethod
    def of(cls, result: Result) -> "Finding":
        return cls(
            headline=str(result.headline or result.answer),
            answer=str(result.answer),
            verdict=result.verdict.state if result.verdict else None,
            reliable=result.unreliable is None,
            caveat=str(result.caveat),
            period="".join(result.names.get("period", ())),
            figures=tuple(_figure(each, result) for each in result.indicators),
        )

    def figure(self, name: str) -> Figure | None:
        """None also if it has no value."""
        return next((f for f in self.figures if f.name == name and f.value is not None), None)


class Entry(Record):
    """A model, a basin or the project."""

    id: str
    kind: str
    #: Such as "Loire/Estuary".
    name: str
    #: The same in English, as scripts give it.
    address: str
    finding: Finding | None
    #: The label, value, unit and standing of each parameter that applied, defaults included.
    parameters: tuple[tuple[str, str, str, str], ...] = ()


class Summary(Record):
    #: When it was kept, in ISO form.
    made: str
    #: The versions of EelDesk that computed its results.
    versions: tuple[str, ...]
    #: That of the project, which tells whether anything has changed since.
    fingerprint: str
    #: False if the results came from a file that did not record whether they were up to date.
    matches_inputs: bool
    entries: tuple[Entry, ...]

    def finding(self, node_id: str) -> Finding | None:
        return next((entry.finding for entry in self.entries if entry.id == node_id), None)


def _figure(indicator: Indicator, result: Result) -> Figure:
    return Figure(
        name=indicator.name,
        label=str(indicator.label),
        unit=english(indicator.unit),
        value=indicator.value,
        low=indicator.low,
        high=indicator.high,
        target=indicator.target,
        headline=indicator.headline and not is_probability(indicator),
        yearly=_yearly(indicator.name, result),
    )


def _yearly(name: str, result: Result) -> dict[int, float]:
    """From the first table that has one row a year, and a column named as the indicator is."""
    for table in result.tables:
        if table.columns and table.columns[0].kind == "year":
            years = table.columns[0].cells
            if len(set(years)) == len(years) and any(c.name == name for c in table.columns):
                return {
                    int(year): cell
                    for year, cell in zip(years, table.cells(name), strict=True)
                    if isinstance(year, int | float) and isinstance(cell, int | float)
                }
    return {}
