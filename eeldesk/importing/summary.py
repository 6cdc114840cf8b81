"""One line that says what a reading understood, so that the user can check it at a glance."""

from math import fsum

from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import TN, Label, T
from eeldesk.importing.layout.frame import pick
from eeldesk.importing.reading import table_of
from eeldesk.importing.terms.headers import own_subject
from eeldesk.importing.terms.units import label_of, own_unit


def summary_of(spec: TableSpec, table: Table, other_fish: int) -> Label:
    """Such as "402 eels of 660 fish, 3 sites, 2019 to 2022, 112 to 840 mm" or "268 t in 2013"."""
    if spec.visits or spec.catch_columns:
        return _of_survey(spec, table)
    columns = [column for column in spec.columns if table.has(column.name)]
    about = {own_subject(column): column for column in reversed(columns)}
    period, is_one_year = _period(columns, table)
    value = next((c for c in columns if c.name == spec.value_column), None) or next(
        (c for c in columns if c.kind == "number" and c.required), None
    )
    head: Label = TN("{n:,} row", "{n:,} rows", len(table))
    tail: Label = ""
    is_by_mass = value is not None and value.name == spec.value_column and own_unit(value) == "kg"
    if not spec.key and not is_by_mass and "length" in about:
        if "species" in about:
            names = table.cells(about["species"].name)
            eels = [n for n, name in enumerate(names) if name == "eel"]
            eel_rows = table_of({name: pick(cells, eels) for name, cells in table.columns.items()})
        else:
            eel_rows = table
        head, tail = _eels(eel_rows, about, other_fish), _range(eel_rows, about["length"])
    elif value and own_unit(value) == "kg":
        kg = fsum(_numbers(table, value))
        amount, unit = (kg / 1000, "t") if kg >= 10_000 else (kg, "kg")
        head = T("{amount} {unit}", amount=amount, unit=unit)
        if is_one_year:
            head, period = T("{amount} in {year}", amount=head, year=period), ""
        else:
            head = T("{amount} in total", amount=head)
    elif value and value.name != "longitude":
        tail = _range(table, value)
    parts = [head, _places(table, about), period, tail]
    return T("{parts}", parts=[part for part in parts if part])


def _of_survey(spec: TableSpec, sheet: Table) -> Label:
    """Such as "6 visits at 3 sites, 2019 to 2022: 256 eels caught, 30 measured"."""
    visits = spec.visits.alone(sheet)[0] if spec.visits else sheet
    catches = list(zip(*map(visits.cells, spec.catch_columns), strict=True))
    known = [sum(int(cell or 0) for cell in row) for row in catches if row[0] is not None]
    parts: list[Label] = []
    if known:
        parts.append(TN("{n:,} eel caught", "{n:,} eels caught", sum(known)))
    if spec.visits and sheet.has("length"):
        fish = list(spec.visits.split(sheet).values())[-1]
        pairs = zip(fish.cells("length"), fish.cells("count"), strict=True)
        measured = sum(int(count or 1) for length, count in pairs if length)
        parts.append(TN("{n:,} eel measured", "{n:,} eels measured", measured))
    if empty := known.count(0):
        parts.append(TN("{n:,} visit with no eel", "{n:,} visits with no eel", empty))
    if unknown := len(catches) - len(known):
        parts.append(
            TN(
                "{n:,} visit gives no catch, so only its measured eels will count",
                "{n:,} visits give no catch, so only their measured eels will count",
                unknown,
            )
        )
    years = sorted({text[:4] for name in ("date", "year") for text in visits.texts(name) if text})
    return T(
        "{visits} at {sites}, {years}: {eels}",
        visits=TN("{n:,} visit", "{n:,} visits", len(visits)),
        sites=TN("{n:,} site", "{n:,} sites", len(set(visits.cells("site")))),
        years=T("in {year}", year=years[0])
        if len(years) == 1
        else T("from {a} to {b}", a=years[0], b=years[-1]),
        eels=parts,
    )


def _numbers(table: Table, column: Column) -> list[float]:
    return [cell for cell in table.cells(column.name) if isinstance(cell, int | float)]


def _eels(table: Table, about: dict[str, Column], other_fish: int) -> Label:
    counts = table.cells(about["count"].name) if "count" in about else (1,) * len(table)
    eels = round(fsum(count if isinstance(count, int | float) else 1 for count in counts))
    if not other_fish:
        return TN("{n:,} eel", "{n:,} eels", eels)
    return TN(
        "{n:,} eel of {fish:,} fish", "{n:,} eels of {fish:,} fish", eels, fish=eels + other_fish
    )


def _places(table: Table, about: dict[str, Column]) -> Label:
    for subject, column in about.items():
        size = len(set(table.cells(column.name)) - {None}) if column.kind == "text" else 0
        if size and subject == "series":
            return TN("{n:,} series", "{n:,} series", size)
        if size and subject == "site":
            return TN("{n:,} site", "{n:,} sites", size)
    return ""


def _period(columns: list[Column], table: Table) -> tuple[Label, bool]:
    """The years, or within one year the days; and whether that is the year alone."""
    column = next((column for column in columns if column.kind in ("date", "year")), None)
    if column is None:
        return "", False
    times = sorted(map(str, set(table.cells(column.name)) - {None}))
    first, last = times[0], times[-1]
    if first[:4] != last[:4]:
        return T("{a} to {b}", a=first[:4], b=last[:4]), False
    if first == last:
        return (T("{day:date}", day=first), False) if column.kind == "date" else (first, True)
    return T("{a:date} to {b:date}", a=first, b=last), False


def _range(table: Table, column: Column) -> Label:
    numbers = _numbers(table, column)
    units = set(table.cells(column.unit_column or "")) if column.unit_column else {None}
    if not numbers or len(units) > 1:
        return ""
    unit = label_of(str(own)) if (own := units.pop()) else column.unit
    low, high = float(min(numbers)), float(max(numbers))
    figures = T("{a} to {b}", a=low, b=high) if low < high else T("{value}", value=low)
    return T("{amount} {unit}", amount=figures, unit=unit) if str(unit) else figures
