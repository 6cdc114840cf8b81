"""Keeping some of a file's rows, and adding up those that are for the same thing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.table import Cell, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, first_few
from eeldesk.importing.questions import ALL, NONE, Interview, Question, key
from eeldesk.importing.values.dates import Order, read_date, read_month, read_year_and_month
from eeldesk.importing.values.numbers import mostly_numbers
from eeldesk.importing.values.words import fold, tidy

_MOST_GROUPS = 500
_EMPTY = "(empty)"
#: The first month of a glass eel season, as the ICES working group counts it.
_SEASON_START = 9
Key = tuple[Cell, ...]


def _subject(field: Field) -> str:
    return field.aliases[0] if field.group_label else field.title


def _group(cell: Raw) -> str:
    return tidy(as_text(cell)) or _EMPTY


def _answers(frame: Frame, interview: Interview) -> dict[str, tuple[str, ...]]:
    """The values to keep, by the title of their field."""
    found = {}
    for name, values in (interview.options.earlier | interview.options.answers).items():
        topic, _colon, subject = name.partition(":")
        if topic != "keep":
            continue
        if field := frame.named(subject) or (subject == "unit" and frame.named("emu")):
            found[field.title] = values
        elif name in interview.options.answers:
            known = first_few([_subject(each) for each in frame.fields.values()], 30)
            raise InputError(
                T(
                    "There is no column “{name}” to filter on among: {known}.",
                    name=subject,
                    known=known,
                )
            )
    return found


def filtered(frame: Frame, groupings: Sequence[str], interview: Interview) -> Frame:
    """The rows that the user keeps. Offers a filter on ``groupings`` and on any field like them."""
    answers = _answers(frame, interview)
    kept: Sequence[int] = range(len(frame))
    for field in frame.fields.values():
        wanted = answers.get(field.title)
        is_grouping = field.group_label or field.title in groupings
        if not (wanted or is_grouping or (_is_words(field) and _is_repetitive(field))):
            continue
        groups = {cell: _group(cell) for cell in set(field.cells)}
        names = sorted(set(groups.values()), key=lambda name: (name.casefold(), name))
        if not wanted and not 1 < len(names) <= _MOST_GROUPS:
            continue
        label = field.group_label or field.title
        text: Label = ""
        answer: tuple[str, ...] = (ALL,)
        if wanted and wanted != (ALL,):
            exact = set(wanted).intersection(names)
            loose = {fold(name) for name in wanted if name not in exact}
            answer = tuple(name for name in names if name in exact or fold(name) in loose)
            absent = loose - set(map(fold, names))
            if not answer or (absent and wanted not in interview.options.earlier.values()):
                said = [name for name in wanted if fold(name) in absent]
                answer, text = (), T("No row has {values} in “{name}”.", values=said, name=label)
            else:
                chosen = {cell for cell, name in groups.items() if name in answer}
                kept = [n for n in kept if field.cells[n] in chosen]
                note = T(
                    "Only these were kept in “{name}”: {values}.",
                    name=label,
                    values=first_few(answer),
                )
                interview.note(note)
        choices = tuple(Choice(n, T("(empty)") if n == _EMPTY else n) for n in names)
        interview.questions[key("keep", _subject(field))] = Question(
            topic="keep",
            subject=_subject(field),
            label=label,
            choices=choices,
            answer=answer,
            text=text,
        )
    return frame if len(kept) == len(frame) else frame.take(kept)


def _is_words(field: Field) -> bool:
    return not mostly_numbers(field.sample) and not read_date(field.sample[0])


def _is_repetitive(field: Field) -> bool:
    return len(set(field.sample)) <= max(1, 0.6 * len(field.sample))


def keys_of(spec: TableSpec, columns: Mapping[str, Sequence[Cell]]) -> list[Key]:
    return list(zip(*(columns[name] for name in spec.key if name in columns), strict=True))


def ask_which(
    frame: Frame,
    spare: Sequence[Field],
    spec: TableSpec,
    columns: Mapping[str, Sequence[Cell]],
    interview: Interview,
) -> bool:
    """Ask which group to keep, where the file mixes groups that the table cannot tell apart.

    Returns whether something other than a slip makes several rows share a key.
    """
    answers = _answers(frame, interview)
    keys = keys_of(spec, columns)
    clashes = len(keys) - len(set(keys))
    solved = {
        field.title: clashes - len(keys) + len(set(zip(keys, field.cells, strict=True)))
        for field in spare
        if clashes and key("keep", _subject(field)) in interview.questions
    }
    labels = [columns[n] for n in spec.key if n in columns and spec.column(n).kind == "text"]
    names = list(zip(*labels, strict=True)) or [()] * len(keys)
    known = [
        field
        for field in spare
        if keys
        and field.group_label
        and field.aliases[0] != "quality"
        and len(set(zip(names, field.cells, strict=True))) > len(set(names))
    ]
    telling = [f for f in spare if solved.get(f.title, 0) > clashes / 2 and "" not in f.cells]
    best = max(known + telling, key=lambda field: solved.get(field.title, 0), default=None)
    if best is not None and best.title not in answers and solved.get(best.title) == clashes:
        known = [best]
    for field in known or ([best] if best else []):
        name = key("keep", _subject(field))
        if field.title not in answers and name in interview.questions:
            text = T(
                "The file mixes several values of “{name}”, which this table does not tell apart. "
                "Which do you want?",
                name=field.group_label or field.title,
            )
            interview.questions[name] = replace(interview.questions[name], answer=(), text=text)
    return bool(clashes and best)


def months_of(frame: Frame, year: Field | None, interview: Interview) -> list[int | None]:
    """The month of each row, if the file gives one that the table has no place for."""
    orders: list[Order] = ["day-first", "month-first"]
    if (asked := interview.questions.get("dates")) and asked.answer == ("month-first",):
        orders.reverse()
    for field in filter(None, (frame.named("month", "mois"), year, frame.named("date"))):
        for order in orders:
            months = {cell: _month(cell, field is year, order) for cell in set(field.cells)}
            if all(months.values()):
                return [months[cell] for cell in field.cells]
    return []


def _month(cell: Raw, is_year: bool, order: Order) -> int | None:
    if day := read_date(cell, order):
        return day.month
    if pair := read_year_and_month(cell):
        return pair[1]
    return None if is_year else read_month(cell)


def combined(
    spec: TableSpec,
    columns: dict[str, list[Cell]],
    months: Sequence[int | None],
    is_expected: bool,
    interview: Interview,
) -> tuple[dict[str, list[Cell]], list[int]] | None:
    """One row for each key, with the first source row of each; None if nothing is combined."""
    keys = keys_of(spec, columns)
    counts = Counter(keys)
    if len(counts) == len(keys) or spec.value_column not in columns:
        return None
    year = next((n for n in spec.key if n in columns and spec.column(n).kind == "year"), None)
    is_monthly = bool(months) and len(set(zip(keys, months, strict=True))) > len(counts)
    choices = [Choice("sum", T("Add them up")), Choice("mean", T("Take their average"))]
    if is_monthly and year:
        choices.insert(1, Choice("sum-season", T("Add them up by season, September to August")))
    text: Label = T(
        "Several rows are for {key}. What should be done with such rows?",
        key=[cell for cell in counts.most_common(1)[0][0] if cell is not None],
    )
    answer = interview.ask(
        "repeats",
        T("Rows for the same thing"),
        [*choices, Choice(NONE, T("They are mistakes"))],
        text,
        guess=None if is_expected or is_monthly else NONE,
        remember=is_expected or is_monthly,
    )
    if answer in (None, NONE):
        return None
    if answer == "sum-season" and year:
        moved = zip(columns[year], months, strict=True)
        columns = columns | {
            year: [y + ((m or 0) >= _SEASON_START) if isinstance(y, int) else y for y, m in moved]
        }
    return _merged(spec, columns, answer == "mean", interview)


def _merged(
    spec: TableSpec, columns: dict[str, list[Cell]], is_mean: bool, interview: Interview
) -> tuple[dict[str, list[Cell]], list[int]]:
    value = spec.column(spec.value_column or "")
    units = columns.get(value.unit_column or "") or [None] * len(columns[value.name])
    groups: dict[tuple[Key, Cell], list[int]] = {}
    for n, group in enumerate(zip(keys_of(spec, columns), units, strict=True)):
        groups.setdefault(group, []).append(n)

    def merge(name: str, cells: list[Cell]) -> Cell:
        if name != value.name:
            return cells[0] if len(set(cells)) == 1 else None
        numbers = [cell for cell in cells if isinstance(cell, int | float)]
        if not numbers or (len(numbers) < len(cells) and not is_mean):
            return None
        return float(f"{fmean(numbers) * (1 if is_mean else len(numbers)):.14g}")

    result = {
        name: [merge(name, [cells[n] for n in rows]) for rows in groups.values()]
        for name, cells in columns.items()
    }
    sizes = [len(rows) for rows in groups.values()]
    interview.note(
        T(
            "{n:,} rows were combined into {left:,}, each from {least} to {most} rows.",
            n=sum(sizes),
            left=len(sizes),
            least=min(sizes),
            most=max(sizes),
        )
    )
    if unknown := result[value.name].count(None):
        interview.note(T("Totals left missing because a part is missing: {n:,}.", n=unknown))
    return result, [rows[0] for rows in groups.values()]
