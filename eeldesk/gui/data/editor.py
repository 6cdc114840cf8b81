"""One table: what it is for, where it came from, its cells and its problems."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton

from eeldesk.core.problems import Problem
from eeldesk.core.standing import STANDINGS, UNSURE
from eeldesk.core.table import Cell, Origin, Table, TableSpec
from eeldesk.core.text import TN, Label, T, Text, _, english
from eeldesk.gui.data.arrangement import Arrangement, Arranger
from eeldesk.gui.data.intake import Intake, TablePane
from eeldesk.gui.data.problem_list import ProblemList
from eeldesk.gui.look import layouts, plain, theme, widgets
from eeldesk.importing import editing

#: Both mean the same to the reader, so the page shows them alike.
_MADE_UP = ("illustrative", "simulated")


def standing_word(table: Table) -> Text:
    standing = table.origin.standing
    return STANDINGS["illustrative" if standing in _MADE_UP else standing]


class TableEditor(TablePane):
    def __init__(self) -> None:
        super().__init__()
        self.intake = Intake(self)
        self.title, self.help = widgets.heading(""), plain.label(tone="muted")
        self.origin = plain.label()
        self.grid.cells.cell_typed.connect(self._type)
        self.grid.cells.refused.connect(partial(self.say, tone="bad"))
        self.grid.paste_asked.connect(self.intake.paste)
        self.grid.erase_asked.connect(self.erase)
        self.grid.fill_asked.connect(self.fill_down)
        self.arranger = Arranger(self.grid)
        self.arranger.changed.connect(self._arrange)
        self.filtered = widgets.link("", self.arranger.show_all)
        self.problem_list = ProblemList()
        self.problem_list.chosen.connect(self._go_to)
        #: For the page's own buttons, below those that import.
        self.other_sources = widgets.column()
        self._build()

    def _build(self) -> None:
        def button(
            text: str, tip: str, action: Callable[[], object], primary: bool = False
        ) -> QPushButton:
            made = widgets.button(text, action, primary)
            made.setToolTip(plain.tooltip(tip))
            return made

        self.import_button = button(
            _("Import…"),
            _("Read an Excel, LibreOffice or CSV file. You can also drop it here."),
            self.intake.choose_file,
            True,
        )
        self.paste_button = button(
            _("Paste"), _("Paste cells copied from a spreadsheet."), self.intake.paste
        )
        self.template_button = button(
            _("Template…"), _("Save a blank Excel workbook to fill in."), self.intake.save_template
        )
        self.own_button = button(
            _("These are now my own data"),
            _("Remove the warning, once no made-up figure is left in the table."),
            self.mark_as_own,
        )
        self.add_action = self._action(_("Insert a row"), self.add_row)
        self.delete_action = self._action(_("Delete the selected rows"), self.delete_rows)
        self._action(_("Cut"), self.grid.cut)
        self._action(_("Copy"), self.grid.copy)
        self._action(_("Paste"), self.intake.paste)
        self._action(_("Fill down"), self.fill_down)
        self.only_action = self._action(_("Show only the rows with this value"), self._show_only)
        self.clear_action = self._action(_("Empty the table"), self.clear)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.add_button = button(_("Insert a row"), "", self.add_row)
        self.delete_button = button(
            _("Delete rows"), _("Delete the selected rows"), self.delete_rows
        )
        self.clear_button = button(_("Empty the table"), "", self.clear)
        sources = (self.import_button, self.paste_button, self.template_button)
        self._changing = (*sources, self.add_button, self.delete_button, self.clear_button)
        origin = widgets.row(self.origin, self.own_button)
        top = widgets.row(self.title, self.arranger.field)
        for line in (origin, top):
            line.setStretch(0, 1)
        layout = widgets.column(
            top,
            self.help,
            layouts.Flow(*sources),
            self.other_sources,
            origin,
            self.grid,
            self.filtered,
            self.message,
            self.problem_list,
            layouts.Flow(self.add_button, self.delete_button, self.clear_button),
            on=self,
        )
        layout.setStretchFactor(self.grid, 1)
        self.message.hide()
        self.filtered.hide()

    def _action(self, text: str, action: Callable[[], object]) -> QAction:
        made = QAction(plain.caption(text), self)
        made.triggered.connect(lambda: action())
        self.grid.addAction(made)
        return made

    def show_table(
        self, spec: TableSpec, table: Table, related: Mapping[str, Table], is_new: bool
    ) -> None:
        """``is_new`` when this is another table than the one shown, not a change to it."""
        self.related = related
        was_empty = not len(self.table)
        if is_new or table is not self.table:
            self.spec, self.table = spec, table
            self.say("")
            self.title.setText(str(spec.label))
            self.help.setText(str(spec.help))
            self.grid.setAccessibleName(str(spec.label))
            if is_new or not len(table):
                self.grid.abandon()
                self.arranger.reset()
            self.grid.cells.show(spec.columns, table)
            self.grid.fit_columns(shrink=is_new or was_empty)
            if is_new or not self.grid.currentIndex().isValid():
                self.grid.go_to(0, None)
            self._show_filter()
        self._show_origin()
        self.grid.suggest(related)

    def set_following(self, is_following: bool) -> None:
        """A table that follows another model is only shown."""
        self.grid.cells.is_editable = not is_following
        for button in self._changing:
            button.setVisible(not is_following)

    def _arrange(self, arrangement: Arrangement) -> None:
        self.grid.commit()
        self.grid.cells.arrange(arrangement)
        self._show_filter()

    def _show_only(self) -> None:
        cells, index = self.grid.cells, self.grid.currentIndex()
        if 0 <= index.row() < len(cells.rows):
            value = cells.cell(cells.row_on(index.row()), index.column())
            self.arranger.change(only=(index.column(), value))

    def _show_filter(self) -> None:
        shown, total = len(self.grid.cells.rows), len(self.table)
        text = _("{n:,} of {total:,} rows shown; all are used. Show all", n=shown, total=total)
        self.filtered.setText(widgets.anchor(text))
        self.filtered.setVisible(shown < total)
        self.arranger.field.setVisible(total > 0)

    def go_to(self, row: int | None, column: str | None) -> None:
        if row is not None and row not in self.grid.cells.rows:
            self.arranger.show_all()
        self.grid.go_to(row, column)
        self.grid.setFocus()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.grid.cells.show_problems(problems)
        if problems is not self.problem_list.problems:
            self.problem_list.show_problems(problems, self._where)

    def _where(self, problem: Problem) -> list[Label]:
        if problem.row is None or problem.column is None:
            return []
        label = self.spec.column(problem.column).label
        return [T("row {n}", n=problem.row + 1), T("column “{name}”", name=label)]

    def _show_origin(self) -> None:
        origin, has_rows = self.table.origin, len(self.table) > 0
        is_unsure = has_rows and origin.standing in UNSURE
        is_own = self.grid.cells.is_editable
        if not has_rows and not is_own:
            text = ""
        elif not has_rows:
            text = _("No data yet. Import a file, paste cells, or type in the row marked +.")
        elif origin.standing in _MADE_UP:
            note = editing.source_of(origin) if origin.edits else origin.note
            is_said = english(note).startswith("These data were invented")
            made_up = "" if is_said else _("These data are illustrative, not real.")
            text = f"{made_up} {note}".strip()
        elif str(source := editing.source_of(origin) if origin.edits else origin.note):
            text = _(
                "Data: {standing}. {source}",
                standing=STANDINGS[origin.standing],
                source=source,
            )
        else:
            text = _("Data: {standing}.", standing=STANDINGS[origin.standing])
        if edits := sum(map(len, origin.edits.values())):
            marked = TN(
                "{n:,} cell was edited by hand, and is in bold italics.",
                "{n:,} cells were edited by hand, and are in bold italics.",
                edits,
            )
            text = f"{text.rstrip('.')}. {marked}"
        self.origin.setText(text)
        self.origin.setToolTip(plain.tooltip(_files(origin)))
        theme.tint(self.origin, "warning" if is_unsure else "muted")
        self.own_button.setVisible(is_unsure and is_own)
        self.import_button.setText(_("Update from file…") if has_rows else _("Import…"))
        for control in (
            self.delete_button,
            self.clear_button,
            self.delete_action,
            self.clear_action,
        ):
            widgets.allow(control, has_rows, _("The table is empty."))

    def _go_to(self, problem: Problem) -> None:
        self.go_to(problem.row, problem.column)

    def _type(self, row: int, name: str, cell: Cell) -> None:
        self._set({name: {row: cell}})

    def _set(self, cells: Mapping[str, Mapping[int, Cell]]) -> None:
        if any(cells.values()):
            table = editing.with_cells(self.spec, self.table, cells)
            with self.grid.cells.held_still():
                self.propose(table, _("Edit “{table}”", table=self.spec.label))

    def erase(self) -> None:
        """Empty the selected cells."""
        cells: dict[str, dict[int, Cell]] = {}
        for rows, positions in self.grid.selected_cells():
            for name in (self.spec.columns[position].name for position in positions):
                old = self.table.cells(name)
                cells.setdefault(name, {}).update({r: None for r in rows if old[r] is not None})
        self._set(cells)

    def fill_down(self) -> None:
        """Copy the top of the selection down it; into a single row, copy the row above."""
        self.grid.commit()
        shown = self.grid.cells.rows
        cells: dict[str, dict[int, Cell]] = {}
        for rows, positions in self.grid.selected_cells():
            for name in (self.spec.columns[position].name for position in positions if rows):
                top = rows[0] if len(rows) > 1 else shown[max(shown.index(rows[0]) - 1, 0)]
                old = self.table.cells(name)
                cells.setdefault(name, {}).update({r: old[top] for r in rows if old[r] != old[top]})
        self._set(cells)

    def add_row(self) -> None:
        """Below the current row."""
        self.grid.commit()
        line = self.grid.currentIndex().row()
        at = min(self.grid.cells.row_on(line) + 1, len(self.table)) if line >= 0 else 0
        self.arranger.reset()
        table = editing.with_new_row(self.spec, self.table, at)
        self.propose(table, _("Insert a row in “{table}”", table=self.spec.label))
        self.go_to(at, None)

    def delete_rows(self) -> None:
        self.grid.commit()
        if rows := self.grid.selected_rows():
            line = min(index.top() for index in self.grid.selectionModel().selection().toList())
            table = editing.without_rows(self.spec, self.table, rows)
            self.propose(table, _("Delete rows of “{table}”", table=self.spec.label))
            self.grid.go_to(self.grid.cells.row_on(line), None)

    def clear(self) -> None:
        self.grid.abandon()
        self.propose(Table(), _("Empty “{table}”", table=self.spec.label))

    def mark_as_own(self) -> None:
        question = _(
            "Results will no longer warn that “{table}” is {standing}. "
            "Is every figure in it now your own?",
            table=self.spec.label,
            standing=standing_word(self.table),
        )
        if plain.ask(self, question, [_("Yes, they are my own")]) == 0:
            self.propose(
                editing.as_own(self.table), _("Mark “{table}” as your own", table=self.spec.label)
            )


def _files(origin: Origin) -> str:
    return "\n".join(
        _("{file}, read on {day:date}", file=each.name, day=each.day)
        if each.day
        else str(each.name)
        for each in origin.files
    )
