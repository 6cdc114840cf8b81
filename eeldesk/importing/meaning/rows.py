"""Which rows of the file become rows of the table."""

from dataclasses import replace
from itertools import accumulate

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw
from eeldesk.importing.layout.frame import spans
from eeldesk.importing.layout.pruning import pruned
from eeldesk.importing.layout.wide import lengthened
from eeldesk.importing.meaning import filters
from eeldesk.importing.meaning.plan import Plan
from eeldesk.importing.questions import NONE
from eeldesk.importing.reading import Work
from eeldesk.importing.values.numbers import is_missing, mostly_numbers


def select_rows(work: Work, plan: Plan) -> None:
    spec, reading, interview = work.spec, work.reading, work.interview
    if not work.request.is_block:
        fed = [(spec.column(n), plan.frame.fields[t]) for n, t in plan.titles.items()]
        value = spec.value_column or ""
        fed += [(spec.column(value), plan.frame.fields[title]) for title in plan.spread]
        plan.frame = pruned(plan.frame, fed, interview)
        _repeat_down(work, plan)
        _drop_gaps_of_one_series(work, plan)
    reading.frame = lengthened(plan, spec, interview)
    kinds = ("text", "choice", "year")
    groupings = [t for name, t in plan.titles.items() if spec.column(name).kind in kinds]
    if not work.request.is_block:
        reading.frame = filters.filtered(reading.frame, groupings, interview)
    if left_out := work.request.options.left_out:
        rows = {place.row for place in left_out}
        near = (n for n, row in enumerate(reading.frame.rows) if row in rows)
        reading.frame = reading.frame.without(
            [n for n in near if reading.place_of_row(n) in left_out]
        )
        interview.note(T("Left out by you: row {rows}.", rows=spans(rows)))
    plan.frame = reading.frame


def _repeat_down(work: Work, plan: Plan) -> None:
    """A name or a year written only on the first row of its group, as pivot tables do."""
    spec = work.spec
    for name, title in plan.titles.items():
        column, source = spec.column(name), plan.frame.fields[title]
        is_label = column.kind in ("text", "year", "date") and not column.may_be_missing
        blanks = source.cells.count("")
        if not is_label or not blanks or source.cells[0] == "" or source.aliases:
            continue
        # Where a blank is allowed, only groups of like size, each named once, are a sign.
        filled = len(source.cells) - blanks
        is_pattern = blanks >= filled == len(set(source.cells)) - 1 > 1
        if not column.required and not is_pattern:
            continue
        answer = work.interview.ask(
            "blanks",
            T("Empty cells below a name or a date"),
            [Choice("above", T("Repeat the cell above")), Choice(NONE, T("Leave them empty"))],
            T(
                "“{title}” is filled only on some rows. Does each hold for the rows below?",
                title=title,
            ),
            guess=None if is_pattern else NONE,
        )
        if answer == "above":
            cells = list(accumulate(source.cells, _own_or_above))
            plan.frame = plan.frame.adding(replace(source, cells=cells))


def _own_or_above(above: Raw, own: Raw) -> Raw:
    return above if own == "" else own


def _drop_gaps_of_one_series(work: Work, plan: Plan) -> None:
    """One series picked from a wide sheet has no value in the years of the others alone."""
    name = work.spec.value_column or ""
    others = [f for f in plan.spare() if f.header != "" and mostly_numbers(f.sample)]
    if name not in plan.titles or not work.interview.given("column", name) or not others:
        return
    cells = plan.frame.fields[plan.titles[name]].cells
    valued = [n for n, cell in enumerate(cells) if not is_missing(cell)]
    if valued and (ends := len(cells) - (valued[-1] - valued[0] + 1)):
        plan.frame = plan.frame.take(range(valued[0], valued[-1] + 1))
        work.interview.note(
            T("Rows left out before the first value and after the last: {n:,}.", n=ends)
        )
