"""Headers on two rows, where one name above stands over several below."""

from collections.abc import Sequence

from eeldesk.importing.formats.sheet import Raw, Sheet, as_text
from eeldesk.importing.values.dates import read_date, read_year
from eeldesk.importing.values.numbers import is_missing, read_number


def has_figures(row: Sequence[Raw]) -> bool:
    return any(read_number(cell) or read_date(cell) for cell in row)


def spanning(upper: Sequence[Raw], lower: Sequence[Raw]) -> list[str]:
    """For each column, the name in ``upper`` that it shares with a neighbour, or ""."""
    runs: list[list[int]] = []
    for n, (above, own) in enumerate(zip(upper, lower, strict=True)):
        if own == "" or own == above:
            continue
        if runs and runs[-1][-1] == n - 1 and above in ("", upper[runs[-1][0]]):
            runs[-1].append(n)
        elif above != "":
            runs.append([n])
    names = {n: as_text(upper[run[0]]) for run in runs if len(run) > 1 for n in run}
    return [names.get(n, "") for n in range(len(upper))]


def upper_row(sheet: Sheet, header: int) -> int | None:
    """Which of the row of headers and the row above it is the upper of two levels, if either."""
    rows, numbers = sheet.rows, sheet.row_numbers
    if header + 2 < len(rows) and numbers[header] + 1 == numbers[header + 1]:
        upper, lower = rows[header : header + 2]
        shared = spanning(upper, lower)
        named = [c for c, above in zip(lower, upper, strict=True) if c not in ("", above)]
        is_headers = not has_figures(named) and not any(map(is_missing, named))
        if any(shared) and is_headers and has_figures(rows[header + 2]):
            return header
    if header and numbers[header - 1] + 1 == numbers[header]:
        upper = rows[header - 1]
        names = [cell for cell in upper if cell != "" and not read_year(cell)]
        is_title = upper[0] != "" and (
            upper.count("") == len(upper) - 1 or as_text(upper[0]).endswith(":")
        )
        if any(spanning(upper, rows[header])) and not is_title and not has_figures(names):
            return header - 1
    return None
