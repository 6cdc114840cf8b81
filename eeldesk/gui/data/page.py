"""The Data tab of a model: its tables on the left, and the chosen one on the right."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from eeldesk.core.kind import RUN
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.problems import Problem
from eeldesk.core.standing import UNSURE
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import TN, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.data.dropping import dropped_file, table_for
from eeldesk.gui.data.editor import TableEditor, standing_word
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.project import following
from eeldesk.project.document import Node

_EMPTY = Table()
#: Tables with more rows, counting those they refer to, are checked in the background.
_SMALL_ROWS = 3000
#: A table that was checked, followed by those that it refers to, and the problems found.
_Check = tuple[tuple[Table, ...], Sequence[Problem]]


class DataPage(QWidget):
    #: The node's id, its changed tables by name, and the label of the undo step.
    tables_edited = Signal(str, object, str)
    #: The node's id, its table, the id of the model that it is to follow, and the undo label.
    follow_asked = Signal(str, str, str, str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._node: Node | None = None
        self._specs: list[TableSpec] = []
        self._tables: Mapping[str, Table] = {}
        self._shown = ("", "")
        self._checks: dict[str, _Check] = {}
        self._background = Background(self)
        self.table_list = QListWidget()
        self.table_list.setWordWrap(True)
        self.table_list.setSpacing(4)
        self.table_list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.table_list.setAccessibleName(_("Tables"))
        self.table_list.setFixedWidth(215)
        self.table_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table_list.currentRowChanged.connect(self._choose)
        self.editor = TableEditor()
        self.editor.edited.connect(self._edited)
        self.grid = self.editor.grid
        self._siblings: Sequence[Node] = ()
        self._loans = self.editor.other_sources
        self.loan_buttons: list[QPushButton] = []
        widgets.row(self.table_list, self.editor, on=self, margin=10).setSpacing(12)
        self.setAcceptDrops(True)

    @property
    def busy(self) -> bool:
        """Whether a large table is still being checked."""
        return self._background.busy

    def show_node(self, node: Node, siblings: Sequence[Node] = ()) -> None:
        self._siblings = siblings
        kind = node.described
        values = Values.of(kind.parameters, node.values)
        specs = [spec for spec in kind.tables if values.meets(spec.shown_if)]
        is_same_node = self._node is not None and node.id == self._node.id
        if not is_same_node:
            self.commit_edits()
            self._checks = {}
        self._node = node
        tables = node.tables | following.followed_tables(node, siblings)
        self._tables = {s.name: tables[s.name] for s in specs if s.name in tables}
        names = [spec.name for spec in specs]
        if not is_same_node or names != [spec.name for spec in self._specs]:
            current = self._shown[1] if is_same_node else ""
            self._specs = specs
            self.table_list.blockSignals(True)
            self.table_list.clear()
            self.table_list.addItems([""] * len(specs))
            self.table_list.setCurrentRow(names.index(current) if current in names else 0)
            self.table_list.blockSignals(False)
        self.table_list.setVisible(len(specs) > 1)
        self.editor.setVisible(bool(specs))
        self._check()
        self._refresh()

    def reveal(self, table: str, row: int | None = None, column: str | None = None) -> None:
        names = [spec.name for spec in self._specs]
        if table in names:
            self.table_list.setCurrentRow(names.index(table))
            if row is not None or column is not None:
                self.editor.go_to(row, column)
            self.grid.setFocus()

    def import_file(self, path: Path | str) -> None:
        """Open the import dialog for the current table."""
        if self._specs:
            self.editor.intake.import_file(Path(path))

    def commit_edits(self) -> None:
        self.grid.commit()

    def shutdown(self) -> None:
        self._background.shutdown()
        if self.editor.intake.dialog:
            self.editor.intake.dialog.reject()

    def _edited(self, tables: Mapping[str, Table], label: str) -> None:
        self.tables_edited.emit(self._shown[0], tables, label)

    def _offer_loans(self, node: Node, spec: TableSpec) -> None:
        """A button for each model of the basin that this table could follow, and one to stop."""
        widgets.clear(self._loans)
        self.loan_buttons = [
            widgets.button(
                _("Use the eels of “{name}”", name=each.name), partial(self._follow, each)
            )
            for each in following.lenders(node, spec.name, self._siblings)
            if each.id != node.follows.get(spec.name)
        ]
        if spec.name in node.follows:
            has_rows = spec.name in self._tables
            text = _("Make a separate copy") if has_rows else _("Use other eels")
            self.loan_buttons.append(widgets.button(text, partial(self._stop, node, text)))
        for button in self.loan_buttons:
            self._loans.addWidget(button, 0, Qt.AlignmentFlag.AlignLeft)
            button.show()

    def _follow(self, lender: Node) -> None:
        label = _("Use the eels of “{name}”", name=lender.name)
        if self._node and (own := self._node.tables.get(self._shown[1])):
            question = TN(
                "The eels of “{name}” will take the place of the {n:,} row of this table.",
                "The eels of “{name}” will take the place of the {n:,} rows of this table.",
                len(own),
                name=lender.name,
            )
            if plain.ask(self, question, [label]) != 0:
                return
        self.follow_asked.emit(*self._shown, lender.id, label)

    def _stop(self, node: Node, label: str) -> None:
        name = self._shown[1]
        self._edited({name: following.copy_of(node, name, self._siblings)}, label)

    def _choose(self) -> None:
        names = [spec.name for spec in self._specs]
        if self._shown[1] in names and self.grid.refuses():
            back = partial(self.table_list.setCurrentRow, names.index(self._shown[1]))
            QTimer.singleShot(0, self, back)
            return
        self.commit_edits()
        self._refresh()

    def _concerned(self, spec: TableSpec) -> tuple[Table, ...]:
        names = [spec.name, *(column.refers_to[0] for column in spec.columns if column.refers_to)]
        return tuple(self._tables.get(name, _EMPTY) for name in names)

    def _problems(self, spec: TableSpec) -> Sequence[Problem] | None:
        """None until the table, as it now is, has been checked."""
        tables, problems = self._checks.get(spec.name, ((), ()))
        is_current = list(map(id, tables)) == list(map(id, self._concerned(spec)))
        return problems if is_current else None

    def _check(self) -> None:
        due = [
            (spec, self._concerned(spec)) for spec in self._specs if self._problems(spec) is None
        ]
        large = [item for item in due if sum(map(len, item[1])) > _SMALL_ROWS]
        small = [item for item in due if sum(map(len, item[1])) <= _SMALL_ROWS]
        self._checks |= _checked(small, self._tables, Monitor())
        if large:
            self._background.start(partial(_checked, large, self._tables), self._show_checks)
        else:
            self._background.cancel()

    def _show_checks(self, checks: dict[str, _Check]) -> None:
        self._checks |= checks
        self._refresh()

    def _refresh(self) -> None:
        if self._node is None or not self._specs:
            return
        filled = {name: table for name, table in self._tables.items() if len(table)}
        needed = self._node.described.needs(RUN, filled)
        for position, spec in enumerate(self._specs):
            self._describe(self.table_list.item(position), spec, spec.name in needed)
        spec = self._specs[max(self.table_list.currentRow(), 0)]
        is_new, self._shown = self._shown != (self._node.id, spec.name), (self._node.id, spec.name)
        self.editor.set_following(spec.name in self._node.follows)
        self.editor.show_table(spec, self._tables.get(spec.name, _EMPTY), self._tables, is_new)
        self._offer_loans(self._node, spec)
        problems = self._problems(spec)
        if problems is not None or is_new:
            self.editor.show_problems(problems or ())

    def _describe(self, item: QListWidgetItem, spec: TableSpec, is_needed: bool) -> None:
        table, problems = self._tables.get(spec.name, _EMPTY), self._problems(spec) or ()
        faults = sum(problem.blocking for problem in problems)
        parts = [_("needed")] if is_needed and not len(table) else []
        parts.append(str(TN("{n:,} row", "{n:,} rows", len(table))) if len(table) else _("empty"))
        tone: theme.Tone | None = None if len(table) else "warning" if is_needed else "muted"
        if len(table) and table.origin.standing in UNSURE:
            parts.append(str(standing_word(table)))
        lines = [str(spec.label), " · ".join(parts)]
        if faults:
            lines.append(str(TN("{n:,} problem", "{n:,} problems", faults)))
            tone = "bad"
        item.setText("\n".join(lines))
        # Qt measures a wrapped line without the scroll bar, and then cuts off the last one.
        room = QRect(0, 0, self.table_list.width() - 36, 0)
        metrics = self.table_list.fontMetrics()
        text = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, item.text())
        item.setSizeHint(QSize(room.width(), text.height() + 2))
        item.setToolTip(plain.tooltip(spec.help))
        item.setData(Qt.ItemDataRole.ForegroundRole, theme.colour(tone) if tone else None)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self._specs and dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The import is deferred, since the program that the file came from waits for this.
            QTimer.singleShot(0, self, partial(self._take_dropped, path))

    def _take_dropped(self, path: Path) -> None:
        shown = self._specs[max(self.table_list.currentRow(), 0)]
        self.reveal(table_for(path, shown, self._specs).name)
        self.import_file(path)


def _checked(
    due: Sequence[tuple[TableSpec, tuple[Table, ...]]],
    related: Mapping[str, Table],
    monitor: Monitor,
) -> dict[str, _Check]:
    checks: dict[str, _Check] = {}
    for spec, tables in due:
        monitor.check()
        problems = check_table(spec, tables[0], related) if len(tables[0]) else []
        checks[spec.name] = (tables, sorted(problems, key=lambda p: (not p.blocking, p.row or 0)))
    return checks
