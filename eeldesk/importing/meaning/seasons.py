"""Months that a file gives with their season, and not with their calendar year."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Cell
from eeldesk.core.text import T, month_name
from eeldesk.importing.layout.frame import Field
from eeldesk.importing.questions import Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.values.dates import read_season, read_year_and_month

#: The first month of a glass eel season, as the ICES working group counts it.
SEASON_START = 9


def holds_seasons(years: Field) -> bool:
    """Whether cells such as "2019/2020" name seasons. Among 2001-03, 2001-02 is a month."""
    cells = set(years.cells)
    months = any(read_year_and_month(cell) and not read_season(cell) for cell in cells)
    return any(map(read_season, cells)) and not months


def months_of_seasons(state: ReadingState) -> Iterator[Doubt]:
    """In a table with months, November of 2019/2020 is in 2019."""
    columns = state.columns
    kinds = {state.spec.column(name).kind: name for name in columns}
    source = state.reading.source_of(kinds.get("year"))
    if source is None or "month" not in kinds or source is state.reading.source_of(kinds["month"]):
        return
    years, months = columns[kinds["year"]], columns[kinds["month"]]
    first = _first_month(years, months)

    def to_calendar_years(ends: Sequence[int | None]) -> None:
        """``ends`` has what each year needs added to be its season's last; None if no season."""
        for n, (cell, month, end) in enumerate(zip(years, months, ends, strict=True)):
            if end is not None and isinstance(cell, int) and isinstance(month, int):
                years[n] = cell + end - (month >= first)
        if any(end is not None for end in ends):
            text = T(
                "Each month was given its calendar year, with seasons that start in {month}.",
                month=month_name(first),
            )
            state.interview.note(text)

    def apply(answer: str | None) -> None:
        to_calendar_years([{"end": 0, "start": 1}.get(answer or "")] * len(years))

    if holds_seasons(source):
        seasons = {cell for cell in set(source.cells) if read_season(cell)}
        to_calendar_years([0 if cell in seasons else None for cell in source.cells])
    elif source.subject == "season" and any(isinstance(m, int) and m >= first for m in months):
        year = next((year for year in years if isinstance(year, int)), 2020)
        yield Doubt(
            "seasons",
            T("Year that names a season"),
            [
                Choice("end", T("The season {a}/{b}", a=year - 1, b=year)),
                Choice("start", T("The season {a}/{b}", a=year, b=year + 1)),
                Choice("calendar", T("The calendar year {year}", year=year)),
            ],
            T("What does {year} stand for in “{title}”?", year=year, title=source.title),
            apply=apply,
        )


def _first_month(years: Sequence[Cell], months: Sequence[Cell]) -> int:
    """September, unless the file runs through its seasons from another month."""
    seasons: dict[Cell, dict[int, None]] = {}
    for year, month in zip(years, months, strict=True):
        if isinstance(month, int) and 1 <= month <= 12:
            seasons.setdefault(year, {})[month] = None
    order = list(max(seasons.values(), key=len, default=()))
    is_one_turn = sum(b < a for a, b in pairwise(order)) == 1
    if not is_one_turn or order[-1] > order[0] or order[-1] < SEASON_START <= order[0]:
        return SEASON_START
    return order[0]
