"""Codes in a file's cells. Known ones are translated, and the user is asked about the rest."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, figures, first_few, spans
from eeldesk.importing.meaning.unit_columns import unit_fields
from eeldesk.importing.questions import NONE, Doubt, key
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import is_numeric, own_subject
from eeldesk.importing.terms.units import convertible, label_of, unit_in_cell
from eeldesk.importing.terms.words import fold, tidy
from eeldesk.importing.values.eels import (
    choice_of,
    durif_stage,
    holds_stages,
    stage_choice,
    stage_named,
    stages_named,
)
from eeldesk.importing.values.numbers import (
    is_error,
    is_missing,
    read_number,
    read_open_class,
    read_range,
)

#: With more unknown codes than this, the column is more likely the wrong one.
_MOST_CODES = 12
_MISSING, _SKIP = "missing", "skip"
_NINES = (999, 9999, 99999, 999999, "999", "9999", "99999", "999999")
_DIGITS = re.compile(r"[-+]?[\d.,]+")


def unknown_codes(state: ReadingState) -> Iterator[Doubt]:
    """Rewrite the frame's codes as values that the table's columns can read."""
    spec, reading = state.spec, state.reading
    holders = {column.unit_column for column in spec.columns}
    for name in reading.titles:
        column, source = spec.column(name), state.frame.fields[reading.titles[name]]
        if column.kind == "choice" and name not in holders:
            yield from _of_choices(state, column, source)
        elif is_numeric(column):
            yield from _of_numbers(state, column, source)
        elif column.refers_to:
            yield from _of_names(state, column, source)
    for name, source in unit_fields(spec, state.frame, reading.titles).items():
        yield from _of_units(state, spec.column(name), source)


def _texts(source: Field) -> dict[Raw, str]:
    return {cell: tidy(as_text(cell)) for cell in dict.fromkeys(source.cells)}


def _of_choices(state: ReadingState, column: Column, source: Field) -> Iterator[Doubt]:
    texts = _texts(source)
    found = {text: choice_of(text, column) for text in texts.values()}
    durif_codes: list[str] = []
    if holds_stages(column):
        stages = stages_named(found, source.title)
        found |= {
            text: stage and stage_choice(stage, column)
            for text, stage in stages.items()
            if not stage or not found[text]
        }
        durif_codes = [t for t in stages if found[t] and durif_stage(t) and not stage_named(t)]
    if durif_codes:
        text = T("Durif’s stages I, FII and FIII count as yellow, and FIV, FV and MII as silver.")
        state.interview.note(text, "code")
    guesses = {text: found[text] for text in durif_codes if fold(text).endswith(("fiii", "f3"))}
    guesses |= {text: None for text, value in found.items() if not value and not is_missing(text)}
    known: dict[Raw, Raw] = {cell: value for cell, text in texts.items() if (value := found[text])}
    yield from _map(state, column, source, guesses, column.choices, known)


def _of_numbers(state: ReadingState, column: Column, source: Field) -> Iterator[Doubt]:
    distinct = dict.fromkeys(source.cells)
    guesses: dict[str, str | None] = {
        tidy(cell): NONE
        for cell in distinct
        if isinstance(cell, str)
        and not _DIGITS.fullmatch(cell)
        and not (is_missing(cell) or is_error(cell) or read_number(cell) or read_range(cell))
        and not (own_subject(column) in ("length", "age") and read_open_class(cell))
    }
    choices = [Choice(NONE, T("It is a mistake")), Choice("zero", T("Zero"))]
    if nines := [cell for cell in _NINES if cell in distinct]:
        usual = [n for n in set(figures(source)) if n is not None and n not in _NINES]
        if far := [cell for cell in nines if len(usual) > 1 and float(cell) > 8 * max(usual)]:
            choices[0] = Choice(NONE, T("Leave it as it is"))
            guesses |= dict.fromkeys(map(as_text, far))
    yield from _map(state, column, source, guesses, choices)


def _of_names(state: ReadingState, column: Column, source: Field) -> Iterator[Doubt]:
    table, name = column.refers_to or ("", "")
    related = state.request.related.get(table)
    names = sorted(set(related.texts(name)) - {""}) if related else []
    if 0 < len(names) <= 500:
        listed = set(map(fold, names))
        unlisted = [t for t in _texts(source).values() if t and fold(t) not in listed]
        choices = [Choice(NONE, T("It is a mistake")), *(Choice(n, n) for n in names)]
        yield from _map(state, column, source, dict.fromkeys(unlisted, NONE), choices)


def _of_units(state: ReadingState, column: Column, source: Field) -> Iterator[Doubt]:
    texts = {text for text in _texts(source).values() if not is_missing(text)}
    if column.unit_column:
        holder = state.spec.column(column.unit_column)
        choices = list(holder.choices)
        texts = {text for text in texts if not choice_of(text, holder) and text[:3] != "nr "}
    else:
        choices = [Choice(code, label_of(code)) for code in convertible(column)]
    unknown = sorted(text for text in texts if not unit_in_cell(text))
    values = state.frame.fields[state.reading.titles[column.name]]
    is_said = key("unit", column.name) in state.interview.options.answers
    if len(unknown) == len(texts) and (values.unit or is_said) and not column.unit_column:
        blanked: dict[Raw, Raw] = dict.fromkeys(source.cells, "")
        yield from _map(state, column, source, {}, choices, blanked)
    else:
        yield from _map(state, column, source, dict.fromkeys(unknown), choices)


def _map(
    state: ReadingState,
    column: Column,
    source: Field,
    guesses: dict[str, str | None],
    choices: Sequence[Choice],
    known: dict[Raw, Raw] | None = None,
) -> Iterator[Doubt]:
    """Ask what each code of ``guesses`` stands for, and rewrite its cells with the ``known``."""
    interview, changes = state.interview, dict(known or {})
    options = interview.options
    if state.request.is_block or len(guesses) > _MOST_CODES:
        guesses = {}
    # A user who has said what to do with faulty cells is not also asked about each code.
    is_settled = "faulty" in options.answers or bool(options.fixes)
    others = [Choice(_MISSING, T("No value")), Choice(_SKIP, T("Leave out its rows"))]
    cells = _texts(source) if guesses else {}
    skipped: set[Raw] = set()

    def apply(raws: list[Raw], answer: str | None) -> None:
        if answer == _SKIP:
            skipped.update(raws)
        elif answer not in (None, NONE):
            changes.update(dict.fromkeys(raws, {_MISSING: "", "zero": "0"}.get(answer, answer)))

    for code, guess in guesses.items():
        subject = f"{column.name}/{code}"
        if guess is None and is_settled and not interview.given("code", subject):
            continue
        raws = [cell for cell, text in cells.items() if text == code]
        yield Doubt(
            "code",
            T("“{code}” in “{title}”", code=first_few([code])[0], title=source.title),
            [*choices, *others],
            T(
                "What does “{code}” stand for in “{title}” (first in row {row})?",
                code=first_few([code])[0],
                title=source.title,
                row=state.frame.rows[source.cells.index(raws[0])],
            ),
            subject=subject,
            guess=guess,
            apply=partial(apply, raws),
        )
    if changes:
        state.frame = state.frame.adding(source.recoded(changes))
    if rows := [n for n, cell in enumerate(source.cells if skipped else ()) if cell in skipped]:
        numbers = spans(state.frame.rows[n] for n in rows)
        interview.note(T("Left out by you: row {rows}.", rows=numbers))
        state.frame = state.frame.without(rows)
