"""Results as rows of real numbers. A format shows only the digits that the interval supports."""

import math
import statistics
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby

from eeldesk.core.digits import (
    Rounded,
    is_large,
    is_probability,
    rounded,
    rounded_columns,
)
from eeldesk.core.result import Indicator, ResultColumn, ResultTable
from eeldesk.core.text import Label, _, with_unit
from eeldesk.core.verdict import MORTALITY_VERDICTS, TARGET_PERCENT, VERDICTS
from eeldesk.reports.brief.tables import first_rows_only, without_empty
from eeldesk.reports.excel import cells as formats
from eeldesk.reports.excel.cells import Cell, Style
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.indicators import VERDICT_STYLES
from eeldesk.reports.sections.results import field_of

_MOST_ROWS, _MOST_DECIMALS = 40, 9
_USUAL_LEVEL = 95
_KG_A_TONNE = 1000


def head(words: Label, right: bool = True) -> Cell:
    return Cell(words, "header", right=right)


def _end_head(words: Label) -> Cell:
    return replace(head(words), follows=True)


def limit_heads(level: int = _USUAL_LEVEL) -> Row:
    return [
        _end_head(_("{level}% interval: from", level=level)),
        _end_head(_("{level}% interval: to", level=level)),
    ]


def end_heads(label: Label, unit: Label = "") -> Row:
    """Where a table has several figures, the ends of an interval say which they belong to."""
    name = str(label).partition(",")[0].partition(" (")[0]
    name = str(with_unit(name, "" if unit == "%" else unit))
    return [
        _end_head(_("{name}, 95% interval: from", name=name)),
        _end_head(_("{name}, 95% interval: to", name=name)),
    ]


def number(value: float | None, unit: Label, decimals: int | None, style: Style = "cell") -> Cell:
    """A percentage is held as a fraction, as Excel holds one that is typed."""
    if value is None:
        return Cell(right=True)
    if unit != "%":
        return Cell(value, style, formats.rounded(value, decimals))
    places = _places(value) if decimals is None else decimals
    return Cell(value / 100, style, formats.percent(places))


def _places(value: float) -> int:
    """The decimals of three digits, unless it has been rounded already to five or fewer."""
    short = value if float(f"{value:.5g}") == value else float(f"{value:.3g}")
    return next(n for n in count() if n == _MOST_DECIMALS or round(short, n) == short)


def with_limits(indicator: Indicator, tonnes: bool | None = None, style: Style = "cell") -> Row:
    """The value and the two ends of its interval. They read as the sentences give them."""
    if indicator.value is None:
        return [Cell(_("unknown"), "unsure", right=True), Cell(), Cell()]
    if is_probability(indicator):
        return [_probability(indicator.value), Cell(), Cell()]
    exact = (indicator.value, indicator.low, indicator.high)
    figure = rounded(
        *exact, indicator.unit, indicator.decimals, target=indicator.target, tonnes=tonnes
    )
    scale = 1 if figure.unit == indicator.unit else _KG_A_TONNE
    row: list[Cell] = []
    for whole, shown in zip(exact, (figure.value, figure.low, figure.high), strict=True):
        # No format rounds to tens, so only then is the cell itself rounded.
        is_same = whole is not None and round(whole / scale, figure.decimals or 0) == shown
        value = whole / scale if whole is not None and is_same else shown
        row.append(number(value, figure.unit, figure.decimals, "cell" if row else style))
    return [row[0], Cell(), Cell()] if figure.low == figure.high else row


def are_in_tonnes(indicators: Iterable[Indicator]) -> bool:
    return any(is_large(each.unit, [each.value]) for each in indicators)


def two_digits(value: float) -> float:
    return float(f"{value:.2g}")


def loss(kg: float, tonnes: bool) -> Rounded:
    """A loss has no interval to tell how many digits it deserves, so it has two."""
    value = two_digits(kg) / _KG_A_TONNE if tonnes else two_digits(kg)
    return Rounded(value, None, None, "t" if tonnes else "kg", _places(value))


def as_read(cell: Cell) -> object:
    """What a reader sees of a cell, to tell whether two read the same."""
    if not isinstance(cell.content, int | float):
        return str(cell.content)
    return round(cell.content, _places_of(cell.shown_as or ""))


def _places_of(shown_as: str) -> int:
    return shown_as.partition(".")[2].count("0") + 2 * ("%" in shown_as)


def alike(cells: Row) -> Row:
    """The figures of a column with the decimals of the first, unless that would hide one."""
    shown_as = cells[0].shown_as or ""
    is_percent = "%" in shown_as
    places = _places_of(shown_as)

    def suits(cell: Cell) -> bool:
        if not isinstance(cell.content, int | float):
            return False
        shown = round(cell.content, places)
        is_on_target = is_percent and shown == TARGET_PERCENT / 100
        return bool(shown or not cell.content) and not is_on_target

    # The format of a probability depends on its value.
    if not shown_as or shown_as.startswith("["):
        return cells
    return [replace(cell, shown_as=shown_as) if suits(cell) else cell for cell in cells]


def of_indicators(indicators: Iterable[Indicator]) -> tuple[Row, list[Row]]:
    listed = list(indicators)
    levels = {each.level for each in listed if each.low is not None}
    level = min(levels) if len(levels) == 1 else _USUAL_LEVEL
    has_limit = any(each.lower_is_better and each.target is not None for each in listed)
    goal = _("Target or limit") if has_limit else _("Target")
    header = [head(_("Indicator"), False), head(_("Value")), *limit_heads(level), head(goal)]
    rows = []
    tonnes = are_in_tonnes(listed)
    for each in listed:
        unit = rounded(1, unit=each.unit, tonnes=tonnes).unit
        label = with_unit(each.label, "" if unit == "%" else unit)
        if each.low is not None and each.level != level:
            label = f"{label}, {_('{level}% interval', level=each.level)}"
        rows.append([Cell(label), *with_limits(each, tonnes, "strong"), _target(each, unit)])
    return without_empty(header, rows)


def _target(indicator: Indicator, shown_in: Label) -> Cell:
    if indicator.target is None:
        return Cell()
    target, decimals = indicator.target, indicator.decimals
    if shown_in != indicator.unit:
        target, decimals = target / _KG_A_TONNE, None
    cell = number(target, shown_in, 0 if target == round(target) else decimals)
    return replace(cell, shown_as=f'"{"≤" if indicator.lower_is_better else "≥"} "{cell.shown_as}')


def _probability(percent: float) -> Cell:
    """Rounded down, as in the sentences. No calculation can show it to be 0 or 100."""
    usual = formats.percent()
    shown_as = f'[<=0.01]"≤ "{usual};[>=0.99]"≥ "{usual};{usual}'
    whole = min(max(math.floor(percent + 1e-9), 1), 99)
    return Cell(whole / 100, shown_as=usual if 1 < percent < 2 else shown_as)


def of_result(
    table: ResultTable, grouped: bool = False, known: Sequence[Indicator] = ()
) -> tuple[Row, list[Row], Label]:
    """The header, the rows and the caption. If ``grouped``, the first column becomes headings.

    A table by year is given whole, and any other down to its fortieth row. A figure that is one
    of the ``known`` indicators reads as it does on the first page.
    """
    caption = str(table.caption)
    # A name such as "Estuary survival (%S/R)" stands for its unit, which its interval would lack.
    signed = (
        c.replace(unit="%") if not c.unit and "(%S" in str(c.label) else c for c in table.columns
    )
    table = table.replace(columns=tuple(signed))
    most = len(table) if table.columns[0].kind == "year" else _MOST_ROWS
    if len(table) > most:
        caption = f"{caption} {first_rows_only(most, len(table))}".strip()
    header, *rows = list(zip(*_columns(table, known), strict=True))[: most + 1]
    if not grouped:
        return *without_empty(header, rows), caption
    kept, bodies = without_empty(header[1:], (row[1:] for row in rows))
    headed: list[Row] = []
    for name, run in groupby(zip(rows, bodies, strict=True), lambda pair: pair[0][0].content):
        headed += [[Cell(name, "group")], *(body for _row, body in run)]
    return kept, headed, caption


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float)


def _columns(table: ResultTable, known: Sequence[Indicator]) -> Iterator[list[Cell]]:
    """Each under its header. Words among numbers, such as "unknown", stay as they are."""
    bare = (
        column.replace(cells=[cell if _is_number(cell) else None for cell in column.cells])
        for column in table.columns
    )
    figures = rounded_columns(table.replace(columns=tuple(bare)))
    named = {column.name: column for column in table.columns}
    # Columns of one sort take the decimals of those among them that have an interval.
    usual: dict[tuple[Label, int | None], int] = {}
    for name, found in figures.items():
        if any(each.limits for each in found):
            sort = (named[name].unit, named[name].decimals)
            usual[sort] = min(usual.get(sort, _MOST_DECIMALS), _usual_decimals(found))
    owners = {name: name.replace("_low", "").replace("_high", "") for name in named}
    owners = {name: owner if owner in figures else name for name, owner in owners.items()}
    leading = next((name for name, each in named.items() if each.kind == "number"), None)
    # The ends of an interval come straight after their figure, and count in its unit.
    for name in sorted(named, key=lambda each: list(named).index(owners[each])):
        owner = named[owners[name]]
        column = named[name].replace(unit=owner.unit, decimals=owner.decimals)
        decimals = usual.get((column.unit, column.decimals))
        # The masses of a dam add up across its row, so they all keep the same decimals.
        if column.kind != "number" or (table.name == "dams" and column.unit == "kg"):
            yield _plain_column(column)
            continue
        unit = figures[column.name][0].unit if column.name in figures else column.unit
        title = head(with_unit(column.label, "" if unit == "%" else unit))
        if "unit" in named and column.decimals is None:
            cells = _each_in_its_unit(column, named["unit"])
        elif is_probability(column):
            cells = [_probability(c) if _is_number(c) else Cell() for c in column.cells]
        elif owner.name in figures:
            cells = _aligned(column, figures[owner.name], decimals)
            if owner.name != name:
                # After the table's first figure, it is clear which one an interval belongs to.
                heads = limit_heads() if owner.name == leading else end_heads(owner.label, unit)
                title = heads["_high" in column.name]
        elif decimals is not None and column.decimals is not None:
            whole = (cell if _is_number(cell) else None for cell in column.cells)
            cells = _aligned(
                column,
                [rounded(c, None, None, column.unit, column.decimals) for c in whole],
                decimals,
            )
        else:
            cells = _plain_column(column)[1:]
        if name == "kg" and table.name == "losses":
            cells = [
                _loss_cell(c, unit != column.unit) if _is_number(c) else Cell()
                for c in column.cells
            ]
        # The same mass goes by several names, and the losses have one column for all their shares.
        same = [
            each for each in known if owner.name in (each.name, "percent") or column.unit == "kg"
        ]
        cells = _as_known(column, cells, same, unit != column.unit)
        pairs = zip(column.cells, cells, strict=True)
        yield [title, *(cell if _is_number(it) else Cell(it, right=True) for it, cell in pairs)]


def _loss_cell(kg: float, tonnes: bool) -> Cell:
    figure = loss(kg, tonnes)
    exact = kg / _KG_A_TONNE if tonnes else kg
    is_same = round(exact, figure.decimals) == figure.value
    return number(exact if is_same else figure.value, "", figure.decimals)


def _as_known(
    column: ResultColumn, cells: Row, known: Sequence[Indicator], tonnes: bool
) -> list[Cell]:
    """The cells, with those that repeat an indicator or an end of its interval rounded like it."""
    end = 1 if "_low" in column.name else 2 if "_high" in column.name else 0
    shown = [
        (exact, cell)
        for each in known
        if each.unit == column.unit and (exact := (each.value, each.low, each.high)[end])
        if (cell := with_limits(each, tonnes)[end]).content is not None
    ]
    return [
        next((same for exact, same in shown if math.isclose(it, exact, rel_tol=1e-5)), cell)
        if _is_number(it)
        else cell
        for it, cell in zip(column.cells, cells, strict=True)
    ]


def _each_in_its_unit(column: ResultColumn, units: ResultColumn) -> list[Cell]:
    return [
        number(cell, unit or "", _places(cell)) if _is_number(cell) else Cell()
        for cell, unit in zip(column.cells, units.cells, strict=True)
    ]


def _usual_decimals(figures: list[Rounded]) -> int:
    """Those that most intervals support, or else those of the largest figure."""
    if supported := [each.decimals or 0 for each in figures if each.value and each.limits]:
        return statistics.median_low(supported)
    return max(figures, key=lambda each: abs(each.value or 0)).decimals or 0


def _aligned(column: ResultColumn, figures: list[Rounded], usual: int | None) -> list[Cell]:
    """With the column's usual decimals, but for a figure that would show as nil or on target."""
    unit, usual = figures[0].unit, _usual_decimals(figures) if usual is None else usual
    if unit == "%" and column.decimals is not None:
        # The many decimals of a share that is just on the target are not given to the others.
        usual = min(usual, column.decimals)
    scale = 1 if unit == column.unit else _KG_A_TONNE
    target = TARGET_PERCENT if column.target is None and unit == "%" else column.target
    cells = []
    for cell, figure in zip(column.cells, figures, strict=True):
        value, decimals = cell / scale if _is_number(cell) else None, usual
        while value and decimals < (figure.decimals or 0):
            shown = round(value, decimals)
            if shown and (target is None or (shown - target) * (value - target) > 0):
                break
            decimals += 1
        cells.append(number(value, unit, decimals))
    return cells


def _plain_column(column: ResultColumn) -> list[Cell]:
    field = field_of(column)
    cells = [head(field.header, column.kind != "text")]
    for content, shown_as in zip(field.contents, field.formats, strict=True):
        if column.name in ("verdict", "mortality_verdict"):
            styles = (
                style
                for key, style in VERDICT_STYLES.items()
                if content in (VERDICTS[key], MORTALITY_VERDICTS[key])
            )
            cells.append(Cell(content, next(styles, "unsure")))
        elif column.unit == "%" and isinstance(content, int | float):
            cells.append(number(content, "%", column.decimals))
        elif column.name == "unit" and content == "%":
            cells.append(Cell())  # The figures of its row show the sign themselves.
        else:
            cells.append(Cell(content, shown_as=shown_as))
    return cells
