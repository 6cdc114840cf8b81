"""The one reader behind the import dialog, the paste action and the command line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Cell, Column, Origin, Table, TableSpec
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import Label, T
from eeldesk.tables import filters, ices, scaling
from eeldesk.tables.choosing import chosen_frame
from eeldesk.tables.frame import Field, Frame, first_few, pick, spans
from eeldesk.tables.mapping import Plan, plan_for
from eeldesk.tables.numbers import is_error, is_missing, mostly_numbers
from eeldesk.tables.pruning import pruned
from eeldesk.tables.questions import NONE, Interview, Note, Options, Place, Question
from eeldesk.tables.sheet import UNSAVED_FORMULA, Book, Sheet, as_text
from eeldesk.tables.sources import Source
from eeldesk.tables.units import own_unit, unit_in_title, unit_named
from eeldesk.tables.values import ValueReader
from eeldesk.tables.wide import lengthened
from eeldesk.tables.words import plain

Columns = dict[str, list[Cell]]


@dataclass(frozen=True, kw_only=True)
class Request:
    spec: TableSpec
    related: Mapping[str, Table] = field(default_factory=dict)
    options: Options = field(default_factory=Options)
    #: Whether these are bare cells for part of a table, of which no row or column may be dropped.
    is_block: bool = False


@dataclass(kw_only=True)
class Reading:
    """What was understood. Row ``n`` of the table, and of its problems, is row ``n`` of ``frame``."""

    table: Table = field(default_factory=Table)
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    sheet: Sheet | None = None
    frame: Frame = field(default_factory=lambda: Frame(fields={}, sheets=(), rows=()))
    #: The title of the field behind each column.
    titles: dict[str, str] = field(default_factory=dict)
    #: Whether rows were added up, so that a cell no longer stands for one cell of the file.
    is_combined: bool = False

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def is_ready(self) -> bool:
        stopped = self.open_questions or any(problem.blocking for problem in self.problems)
        return not stopped and len(self.table) > 0

    def source_of(self, column: str | None) -> Field | None:
        return self.frame.fields.get(self.titles.get(column or "", ""))

    def place(self, row: int, column: str | None) -> Place:
        return self.frame.place(row, self.source_of(column))

    def place_of_row(self, row: int) -> Place:
        """Tells apart the rows that one row of a wide sheet gave."""
        return self.frame.place(
            row, next((f for f in self.frame.fields.values() if f.titles), None)
        )

    def where(self, problem: Problem) -> list[Label]:
        """A problem's sheet, row and column in the file."""
        if problem.row is None:
            return []
        place = self.place(problem.row, problem.column)
        parts: list[Label] = [T("sheet “{name}”", name=place.sheet)] if place.sheet else []
        parts.append(T("row {n}", n=place.row))
        return [*parts, T("column “{name}”", name=place.column)] if place.column else parts


def read(source: Source, request: Request, monitor: Monitor | None = None) -> Reading:
    """Whatever is wrong with the file comes back as problems. Raises only `Cancelled`."""
    interview = Interview(request.options)
    reading = Reading()
    monitor = monitor or Monitor()
    try:
        book = source.open(interview, monitor)
        chosen = chosen_frame(book, request.spec, request.related, interview, monitor)
        if chosen:
            reading.frame, reading.sheet = chosen
            _Steps(book, request, interview, reading, monitor).run()
    except InputError as error:
        reading.table, reading.problems = Table(), list(error.problems)
    if len(reading.table):
        reading.table = reading.table.model_copy(update={"origin": Origin(note=source.name)})
    reading.questions, reading.notes = list(interview.questions.values()), interview.notes
    return reading


def table_of(columns: Mapping[str, Sequence[Cell]], origin: Origin | None = None) -> Table:
    """A table from cells that are known to be of the right types and number, at no cost."""
    cells = {name: tuple(column) for name, column in columns.items()}
    return Table.model_construct(columns=cells, origin=origin or Origin())


@dataclass
class _Steps:
    book: Book
    request: Request
    interview: Interview
    reading: Reading
    monitor: Monitor

    def run(self) -> None:
        spec, reading, interview = self.request.spec, self.reading, self.interview
        if not reading.frame.fields:
            raise InputError(T("The file is empty."))
        if not len(reading.frame):
            raise InputError(T("There are headers, but no rows of data below them."))
        plan = plan_for(reading.frame, spec, self.request.related, interview)
        reading.titles = plan.titles
        self._select_rows(plan)
        if not len(reading.frame) and not interview.is_open:
            raise InputError(T("No row of data is left to import."))
        self.monitor.check()
        columns = self._values()
        self.monitor.check()
        self._check(columns)
        if spec.key and not plan.lacking(spec):
            self._resolve_repeats(plan)
        if interview.is_open:  # Faults are likely to come from what is not yet answered.
            reading.problems = []
        ices.warn_of_quality(reading.frame, interview)
        unused = [f.title for f in plan.spare() if f.header != "" and f.sample and not f.aliases]
        if unused and not interview.is_open:
            interview.note(T("Columns not used: {titles}.", titles=first_few(unused, 12)), "column")

    def _select_rows(self, plan: Plan) -> None:
        spec, reading, interview = self.request.spec, self.reading, self.interview
        if not self.request.is_block:
            fed = [(spec.column(n), plan.frame.fields[t]) for n, t in plan.titles.items()]
            value = spec.value_column or ""
            fed += [(spec.column(value), plan.frame.fields[title]) for title in plan.spread]
            plan.frame = pruned(plan.frame, fed, interview)
            self._repeat_down(plan)
            self._drop_gaps_of_one_series(plan)
        reading.frame = lengthened(plan, spec, interview)
        kinds = ("text", "choice", "year")
        groupings = [t for name, t in plan.titles.items() if spec.column(name).kind in kinds]
        if not self.request.is_block:
            reading.frame = filters.filtered(reading.frame, groupings, interview)
        if left_out := self.request.options.left_out:
            rows = {place.row for place in left_out}
            near = (n for n, row in enumerate(reading.frame.rows) if row in rows)
            reading.frame = reading.frame.without(
                [n for n in near if reading.place_of_row(n) in left_out]
            )
            interview.note(T("Left out by you: row {rows}.", rows=spans(rows)))
        plan.frame = reading.frame

    def _repeat_down(self, plan: Plan) -> None:
        """A name or a year written only on the first row of its group, as pivot tables do."""
        spec = self.request.spec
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
            answer = self.interview.ask(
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
                cells = list(accumulate(source.cells, lambda above, c: above if c == "" else c))
                plan.frame = plan.frame.adding(replace(source, cells=cells))

    def _drop_gaps_of_one_series(self, plan: Plan) -> None:
        """One series picked from a wide sheet has no value in the years of the others alone."""
        name = self.request.spec.value_column or ""
        others = [f for f in plan.spare() if f.header != "" and mostly_numbers(f.sample)]
        if name not in plan.titles or not self.interview.given("column", name) or not others:
            return
        cells = plan.frame.fields[plan.titles[name]].cells
        valued = [n for n, cell in enumerate(cells) if not is_missing(cell)]
        if valued and (ends := len(cells) - (valued[-1] - valued[0] + 1)):
            plan.frame = plan.frame.take(range(valued[0], valued[-1] + 1))
            self.interview.note(
                T("Rows left out before the first value and after the last: {n:,}.", n=ends)
            )

    def _values(self) -> Columns:
        spec, reading, interview = self.request.spec, self.reading, self.interview
        reader = ValueReader(self.book, reading.frame, interview)
        holders = {c.unit_column for c in spec.columns if c.name in reading.titles}
        columns: Columns = {}
        for column in spec.columns:
            source = reading.source_of(column.name)
            if source is None or column.name in holders:
                continue
            values = reader.read(source, column)
            columns[column.name] = self._named_as_related(values.cells, column)
            if column.kind not in ("number", "integer"):
                continue
            if source.unit is None and column.name == spec.value_column:
                source = replace(source, unit=unit_in_title(reading.frame.title))
            by_row = scaling.row_units(source, values, self._unit_field(column))
            if column.unit_column:
                holder = spec.column(column.unit_column)
                columns[column.name], units = scaling.with_units(
                    values.cells, source, by_row, holder, interview, column.name
                )
                # An index is what a value with no unit is: such a header adds nothing.
                if holder.name in reading.titles or set(units) - {None, "index"}:
                    columns[holder.name] = units
            else:
                columns[column.name] = scaling.converted(
                    values.cells, source, by_row, column, interview
                )
        reader.report_missing()
        self._apply_fixes(columns)
        return {
            column.name: columns[column.name]
            for column in spec.columns
            if column.name in columns
            and (column.required or self.request.is_block or set(columns[column.name]) != {None})
        }

    def _unit_field(self, column: Column) -> Field | None:
        """The field that gives each row's unit for ``column``."""
        spec, reading = self.request.spec, self.reading
        if column.unit_column:
            return reading.source_of(column.unit_column)
        measured = [c for c in spec.columns if c.name in reading.titles and own_unit(c)]
        found = reading.frame.named("unit", "unité", "units", "unités")
        is_spare = found and found.title not in reading.titles.values()
        is_units = found and any(unit_named(as_text(cell)) for cell in found.sample)
        return found if is_spare and is_units and measured == [column] else None

    def _named_as_related(self, cells: list[Cell], column: Column) -> list[Cell]:
        """Names that differ from the related table's only by case or accents, spelt its way."""
        table, name = column.refers_to or ("", "")
        if table not in self.request.related:
            return cells
        known = set(self.request.related[table].texts(name))
        by_fold: dict[str, list[str]] = {}
        for text in known:
            by_fold.setdefault(plain(text), []).append(text)
        strangers = {c for c in set(cells) if isinstance(c, str) and c not in known}
        respelt: dict[Cell, Cell] = {
            c: like[0] for c in sorted(strangers) if len(like := by_fold.get(plain(c), [])) == 1
        }
        if respelt:
            pairs = first_few([f"{old} → {new}" for old, new in respelt.items()])
            self.interview.note(T("Spelt as in the related table: {pairs}.", pairs=pairs))
        return [respelt.get(cell, cell) for cell in cells] if respelt else cells

    def _apply_fixes(self, columns: Columns) -> None:
        fixes, reading = self.request.options.fixes, self.reading
        rows = {place.row for place, _name in fixes}
        for n, row in enumerate(reading.frame.rows if fixes else ()):
            for name, cells in columns.items() if row in rows else ():
                cells[n] = fixes.get((reading.place(n, name), name), cells[n])
        if fixes:
            self.interview.note(T("Corrected by you: row {rows}.", rows=spans(rows)))

    def _check(self, columns: Columns) -> None:
        """Find the faults of single cells, and deal with them as the user wishes."""
        reading, related = self.reading, self.request.related
        spec = replace(self.request.spec, key=(), continuous=None)
        reading.table = table_of(columns)
        faults = [p for p in check_table(spec, reading.table, related) if p.row is not None]
        faults = [_explained(problem, columns) for problem in faults]
        faults += _other_faults(spec, columns, reading.frame, self.request.options)
        reading.problems = sorted(faults, key=lambda problem: problem.row or 0)
        if not faults or self.interview.is_open:
            return
        choices = [
            Choice("stop", T("I will correct them")),
            Choice("skip", T("Leave out their rows")),
            Choice("empty", T("Read them as missing")),
        ]
        if any(spec.column(p.column).refers_to for p in faults if p.column):
            choices.append(Choice("keep-names", T("Keep names that the related table lacks")))
        answer = self.interview.assume("faulty", T("Cells with a problem"), choices, "stop")
        rows = spans(reading.frame.rows[p.row or 0] for p in faults)
        if answer == "skip":
            dropped = {problem.row for problem in faults}
            kept = [n for n in range(len(reading.frame)) if n not in dropped]
            if not kept:
                return
            reading.frame, reading.problems = reading.frame.take(kept), []
            reading.table = table_of({name: pick(cells, kept) for name, cells in columns.items()})
            self.interview.note(T("Left out for a problem: row {rows}.", rows=rows))
        elif answer != "stop":
            if answer == "empty":
                for problem in (p for p in faults if p.column):
                    columns[problem.column or ""][problem.row or 0] = None
                self.interview.note(T("Faulty cells read as missing: row {rows}.", rows=rows))
            reading.table = table_of(columns)
            left = [_explained(p, columns) for p in check_table(spec, reading.table)]
            left += _other_faults(spec, columns, reading.frame, self.request.options)
            reading.problems = sorted(left, key=lambda problem: problem.row or 0)

    def _resolve_repeats(self, plan: Plan) -> None:
        spec, reading, interview = self.request.spec, self.reading, self.interview
        plan.frame = reading.frame
        columns = {name: list(cells) for name, cells in reading.table.columns.items()}
        keys = filters.keys_of(spec, columns)
        is_expected = filters.ask_which(reading.frame, plan.spare(), keys, interview)
        if interview.is_open:
            return
        if len(set(keys)) < len(keys):
            year = next((c.name for c in spec.columns if c.kind == "year"), None)
            has_month = any(spec.column(name).kind in ("month", "date") for name in columns)
            months = (
                []
                if has_month
                else filters.months_of(reading.frame, reading.source_of(year), interview)
            )
            merged = filters.combined(spec, columns, months, is_expected, interview)
            if merged and reading.problems:
                return  # The parts must be mended before they are added up.
            if merged:
                reading.table, reading.frame = table_of(merged[0]), reading.frame.take(merged[1])
                reading.is_combined = True
        placed = {(problem.row, problem.column) for problem in reading.problems}
        more = check_table(spec, reading.table)
        reading.problems += [p for p in more if (p.row, p.column) not in placed]
        reading.problems.sort(key=lambda problem: (not problem.blocking, problem.row or 0))


def _explained(problem: Problem, columns: Columns) -> Problem:
    """A better reason than "not a number" for a cell that a spreadsheet failed to compute."""
    if problem.column is None or problem.row is None:
        return problem
    cell = columns[problem.column][problem.row]
    if cell == UNSAVED_FORMULA:
        text = T(
            "This formula has no saved result. Open the file in Excel or LibreOffice, "
            "save it, and import it again."
        )
    elif isinstance(cell, str) and is_error(cell):
        text = T("The cell shows the spreadsheet error {text}.", text=cell)
    else:
        return problem
    return problem.replace(text=text)


def _other_faults(
    spec: TableSpec, columns: Columns, frame: Frame, options: Options
) -> list[Problem]:
    """Errors among names, which pass as text, and rows with more fields than the header."""
    faults = []
    for name, cells in columns.items():
        if spec.column(name).kind == "text":
            errors = {cell for cell in set(cells) if isinstance(cell, str) and is_error(cell)}
            rows = [n for n, cell in enumerate(cells) if cell in errors] if errors else []
            blank = Problem(text="", table=spec.name, column=name)
            faults += [_explained(blank.replace(row=row), columns) for row in rows]
    if overlong := frame.overlong - {place.row for place, _name in options.fixes}:
        text = T(
            "This row has more cells than the header. "
            "A decimal comma or a comma in a name may have split one in two."
        )
        rows = [n for n, row in enumerate(frame.rows) if row in overlong]
        faults += [Problem(text=text, table=spec.name, row=row) for row in rows]
    return faults
