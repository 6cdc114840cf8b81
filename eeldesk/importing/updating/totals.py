"""Rows that stand for several things: eels of one length, or the days of a season."""

from collections import Counter
from collections.abc import Hashable, Sequence

from eeldesk.core.table import Cell, Table, TableSpec
from eeldesk.importing import editing
from eeldesk.importing.reading import table_of
from eeldesk.importing.updating.pairing import Pairs, comparable, eels_by_row, years


def regrouped(
    old: Table, new: Table, old_samples: Sequence[Hashable], new_samples: Sequence[Hashable]
) -> tuple[Table, list[int]]:
    """``new``, with each length of a sample on as many rows as the table gives it.

    One list may have a row for each eel and the other a count for each length. An old row left
    without a partner would then count twice. Also gives the row of the file behind each row.
    """
    if not (old.has("length") and new.has("length") and (old.has("count") or new.has("count"))):
        return new, list(range(len(new)))
    groups = list(zip(new_samples, comparable(new, "length"), strict=True))
    spare = Counter(zip(old_samples, comparable(old, "length"), strict=True)) - Counter(groups)
    rows: list[int] = []
    counts: list[Cell] = []
    for row, (group, count) in enumerate(zip(groups, eels_by_row(new), strict=True)):
        singles = max(0, min(spare[group], count - 1)) if isinstance(count, int) else 0
        spare[group] -= singles
        rows += [row] * (singles + 1)
        counts += [*[1] * singles, count - singles if isinstance(count, int) else count]
    columns = {name: [cells[row] for row in rows] for name, cells in new.columns.items()}
    return table_of(columns | {"count": counts}, new.origin), rows


def _amounts(spec: TableSpec, new: Table) -> list[str]:
    """The columns that the reader added up from shorter periods, if it did."""
    recipe = editing.recipe_of(new)
    # A file with a single month has nothing to add up, but its last one had.
    earlier = recipe.answers.get("repeats", ("",))[0] if recipe else ""
    is_summed = bool(recipe and recipe.summed) or earlier.startswith("sum")
    if spec.by_season and (is_summed or new.has(spec.by_season[1])):
        return [name for name in spec.by_season[0] if new.has(name)]
    return [spec.value_column] if is_summed and spec.value_column else []


def parts_of_totals(spec: TableSpec, old: Table, new: Table, pairs: Pairs) -> list[int]:
    """The file's totals that may be only the rest of a total in the table.

    A file of days or months can begin or end within a season, as one of a calendar year does.
    """
    amounts, dated = _amounts(spec, new), years(new)
    known = sorted(year for year in dated if isinstance(year, int))
    if not (amounts and known and spec.key):
        return []
    before, after = ([comparable(each, name) for name in amounts] for each in (old, new))
    by_hand = {row for name in amounts for row in old.origin.edits.get(name, {})}
    return [
        row
        for row, partner in enumerate(pairs.old_row)
        if partner is not None and partner not in by_hand and dated[row] in (known[0], known[-1])
        if any(a[partner] not in (None, b[row]) for a, b in zip(before, after, strict=True))
    ]


def completed(
    spec: TableSpec, old: Table, new: Table, pairs: Pairs, parts: Sequence[int], is_in: bool
) -> Table:
    """``new``, with the table's totals added to its ``parts``. A part that ``is_in`` adds nil."""
    covered = spec.by_season[1:] if spec.by_season else ()
    columns = {name: list(cells) for name, cells in new.columns.items()}
    for name in (*_amounts(spec, new), *filter(new.has, covered)):
        before = old.cells(name)
        for row in parts:
            total, part = before[pairs.old_row[row] or 0], columns[name][row]
            if not is_in and isinstance(total, int | float):
                # A total is unknown if one of its parts is.
                total = round(total + part, 9) if isinstance(part, int | float) else None
                total = min(total, 100.0) if total and name in covered else total
            columns[name][row] = total
    return table_of(columns, new.origin)
