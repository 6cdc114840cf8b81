"""The brief report's figures as text, as version 1.1.0 wrote them."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, groupby

from eeldesk.core.digits import Rounded, rounded_columns, rounded_indicator
from eeldesk.core.result import Indicator, ResultColumn, ResultTable
from eeldesk.core.text import Label, _, format_date, format_number, with_unit
from eeldesk.core.verdict import VERDICTS
from eeldesk.reports.brief.tables import first_rows_only, without_empty
from eeldesk.reports.excel.cells import YEAR, Cell, Style
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.indicators import PROBABILITY, VERDICT_STYLES
from eeldesk.reports.sections.results import field_of

_MOST_ROWS = 40
_USUAL_LEVEL = 95
_KG_A_TONNE = 1000


def figure_cell(figure: Rounded, style: Style = "cell") -> Cell:
    return Cell(str(figure), style, right=True)


def written(cell: Cell) -> Cell:
    """A cell of the full workbook, as its format would show it."""
    content, shown_as = cell.content, cell.shown_as or ""
    if isinstance(content, dt.date):
        return replace(cell, content=format_date(content), right=True)
    if not isinstance(content, int | float):
        return cell
    if shown_as == YEAR:
        return replace(cell, content=f"{content:.0f}", right=True)
    decimals = None if "E" in shown_as else len(shown_as.partition(".")[2])
    return replace(cell, content=format_number(content, decimals), right=True)


def interval_cell(figure: Rounded) -> Cell:
    if figure.limits is None or figure.low == figure.high:
        return Cell(right=True)
    return Cell(_("{low} to {high}", low=figure.limits[0], high=figure.limits[1]), right=True)


def of_indicators(indicators: Iterable[Indicator]) -> tuple[Row, list[Row]]:
    listed = list(indicators)
    levels = {each.level for each in listed if each.low is not None}
    level = min(levels) if len(levels) == 1 else _USUAL_LEVEL
    names = (_("Value"), _("Unit"), _("{level}% interval", level=level), _("Target"))
    header = [Cell(_("Indicator"), "header")]
    header += [Cell(name, "header", right=name is not names[1]) for name in names]
    rows = []
    for each in listed:
        figure = rounded_indicator(each)
        interval = interval_cell(figure)
        if interval.content and each.level != level:
            words = with_unit(str(interval.content), _("{number}%", number=each.level))
            interval = replace(interval, content=words)
        target = _target(each, figure.unit)
        value = figure_cell(figure, "strong")
        rows.append([Cell(each.label), value, Cell(figure.unit), interval, target])
    return without_empty(header, rows)


def _target(indicator: Indicator, shown_in: Label) -> Cell:
    if indicator.target is None:
        return Cell()
    whole = indicator.target == round(indicator.target)
    number = format_number(indicator.target, 0 if whole else indicator.decimals)
    unit = "" if shown_in == indicator.unit else indicator.unit
    return Cell(f"{'≤' if indicator.lower_is_better else '≥'} {number} {unit}".strip(), right=True)


def of_result(table: ResultTable, grouped: bool = False) -> tuple[Row, list[Row], Label]:
    """The header, the rows and the caption. If ``grouped``, the first column becomes headings."""
    caption = str(table.caption)
    if len(table) > _MOST_ROWS:
        caption = f"{caption} {first_rows_only(_MOST_ROWS, len(table))}".strip()
    header, *rows = list(zip(*_columns(table), strict=True))[: _MOST_ROWS + 1]
    if not grouped:
        return *without_empty(header, rows), caption
    kept, bodies = without_empty(header[1:], (row[1:] for row in rows))
    headed: list[Row] = []
    for name, run in groupby(zip(rows, bodies, strict=True), lambda pair: pair[0][0].content):
        headed += [[Cell(name, "group")], *(body for _row, body in run)]
    return kept, headed, caption


def _columns(table: ResultTable) -> Iterator[list[Cell]]:
    """Each under its header. The two limits of a column become one interval."""
    figures = rounded_columns(table)
    paired = {name for name, cells in figures.items() if any(cell.limits for cell in cells)}
    # When each row has its own unit, a column's figures cannot share one format.
    mixed = any(column.name == "unit" for column in table.columns)
    for column in table.columns:
        owner = column.name.replace("_low", "").replace("_high", "")
        if owner != column.name and owner in paired:
            continue
        if column.name not in figures or column.name == PROBABILITY:
            yield _plain_column(column, mixed and column.decimals is None)
            continue
        cells = figures[column.name]
        head = _head(with_unit(column.label, cells[0].unit))
        if column.name in paired:
            yield [head, *map(figure_cell, cells)]
            yield [_head(_("Interval")), *map(interval_cell, cells)]
        else:
            yield [
                head,
                *map(figure_cell, cells if column.unit == "%" else _aligned(column, cells)),
            ]


def _aligned(column: ResultColumn, figures: list[Rounded]) -> Iterator[Rounded]:
    """With the decimals of the largest, but for those that would then show as nil."""
    largest = max(figures, key=lambda figure: abs(figure.value or 0))
    scale = 1 if largest.unit == column.unit else _KG_A_TONNE
    for exact, figure in zip(column.cells, figures, strict=True):
        decimals = largest.decimals or 0
        while figure.value and not round(exact / scale, decimals):
            decimals += 1
        if figure.value and decimals < (figure.decimals or 0):
            figure = replace(figure, value=round(exact / scale, decimals))
        yield replace(figure, decimals=decimals)


def _head(words: Label, right: bool = True) -> Cell:
    return Cell(words, "header", right=right)


def _plain_column(column: ResultColumn, mixed: bool) -> list[Cell]:
    field, right = field_of(column), column.kind != "text" or column.name == "interval"
    cells = [_head(field.header, right)]
    for content, shown_as in zip(field.contents, field.formats, strict=True):
        if isinstance(content, int | float) and column.name == PROBABILITY:
            cells.append(Cell(_probability(content), right=True))
        elif isinstance(content, int | float) and mixed and column.kind == "number":
            cells.append(Cell(_short(content), right=True))
        elif column.name == "verdict":
            styles = (style for key, style in VERDICT_STYLES.items() if VERDICTS[key] == content)
            cells.append(Cell(content, next(styles, "unsure")))
        else:
            cells.append(written(Cell(content, shown_as=shown_as, right=right)))
    return cells


def _short(number: float) -> str:
    """With three digits, unless it has been rounded already, and needs a fourth or a fifth."""
    if float(f"{number:.5g}") != number or float(f"{number:.3g}") == number:
        return format_number(float(f"{number:.3g}"))
    return format_number(number, next(n for n in count() if round(number, n) == number))


def _probability(percent: float) -> str:
    """Rounded down, as in the sentences. The results hold it between 1 and 99."""
    return "≤ 1" if percent <= 1 else "≥ 99" if percent >= 99 else str(int(percent + 1e-9))
