"""Which sheet of a workbook holds the table."""

from collections.abc import Mapping
from dataclasses import replace

from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import T, english
from eeldesk.importing.formats.sheet import Book, Sheet
from eeldesk.importing.layout import eurostat, ices
from eeldesk.importing.layout.frame import Frame
from eeldesk.importing.layout.header_rows import frame_of
from eeldesk.importing.meaning.mapping import plan_for
from eeldesk.importing.meaning.recognising import recognised
from eeldesk.importing.questions import Doubt, Interview, key
from eeldesk.importing.terms.words import choice_named, fold

_ROWS_TRIED = 150


def chosen_frame(
    book: Book,
    spec: TableSpec,
    related: Mapping[str, Table],
    interview: Interview,
    monitor: Monitor,
) -> tuple[Frame, Sheet | None] | None:
    """The body to read and its sheet, if it has just one. None while the user must choose."""
    families = {family.name: family for family in ices.families(book)}
    choices = [Choice(family.name, family.label) for family in families.values()]
    choices += [Choice(name, name) for name in book.names]

    def open_(name: str, asking: Interview, most: int | None = None) -> tuple[Frame, Sheet | None]:
        if name in families:
            frame = ices.gathered(book, families[name], asking, monitor)
            return recognised(ices.annotated(frame, book, monitor)), None
        sheet = book.sheet(name, monitor)
        part = sheet
        if most:
            part = replace(
                sheet,
                rows=sheet.rows[:most],
                row_numbers=sheet.row_numbers[:most],
                lengths=sheet.lengths[:most],
            )
        frame = eurostat.unpacked(frame_of(book, part, spec, asking))
        return recognised(ices.annotated(frame, book, monitor)), sheet

    def fit(name: str) -> tuple[int, bool, bool]:
        """How many required columns a sheet has, whether it has rows, and whether it shows."""
        trial = Interview(interview.options)
        frame, _sheet = open_(name, trial, _ROWS_TRIED)
        lacking = plan_for(frame, spec, related, trial).lacking(spec)
        return -len(lacking) if len(frame) else -99, name in families, name not in book.hidden

    if not choices:
        raise InputError(T("The file is empty."))
    if (
        book.delimiter is not None
        or book.names == [""]
        or (len(choices) == 1 and not interview.given("sheet"))
    ):
        return open_(choices[0].value, interview)
    guess = choice_named(interview.given("sheet") or "", choices)
    if guess is None and key("sheet") not in interview.options.answers:
        names = [c.value for c in choices if not (families and ices.is_reference_sheet(c.value))]
        fits = {name: fit(name) for name in names}
        best = [name for name in names if fits[name] == max(fits.values())]
        own = set(map(fold, (spec.name, english(spec.label), str(spec.label))))
        best = [name for name in best if fold(name) in own] or best
        guess = best[0] if len(best) == 1 or fits[best[0]][0] == -99 else None
        choices.sort(key=lambda choice: choice.value not in best)
        if guess and guess not in families:
            interview.note(T("The sheet “{name}” was read.", name=guess), "sheet")
    text = T("Several sheets could hold “{name}”. Which is it?", name=spec.label)
    answer = interview.settle(Doubt("sheet", T("Sheet"), choices, text, guess=guess))
    return None if answer is None else open_(answer, interview)
