"""What an update would change: the counts, each difference, and what is the user's to decide."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QRadioButton, QWidget

from eeldesk.core.text import TN, Label, _, format_number
from eeldesk.gui.data.grid import PlainGrid
from eeldesk.gui.data.model import TOP, Index, Role
from eeldesk.gui.look import plain, widgets
from eeldesk.importing.updating import account
from eeldesk.importing.updating.changes import Decisions, Overlap, Update

#: The column of the file's values. A total that the file completes is not in the file.
_NEW_VALUE = 4


class DifferenceModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[account.Line] = []
        self._headers = (
            _("What happens"),
            _("Row"),
            _("Column"),
            _("Now in the table"),
            _("In the file"),
            _("Table"),
        )

    def show(self, lines: list[account.Line]) -> None:
        self.beginResetModel()
        self.lines = lines
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._headers)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.lines[index.row()].texts()[index.column()] if role == Role.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_title = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        if is_title and section == _NEW_VALUE and self.lines and self.lines[0].changes.parts:
            return _("With the file")
        return self._headers[section] if is_title else None


class DifferenceGrid(PlainGrid):
    def __init__(self) -> None:
        self.differences = DifferenceModel()
        super().__init__(self.differences)
        self.setAccessibleName(_("What changes"))
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()

    def show_update(self, update: Update | None) -> None:
        self.differences.show(account.lines_of(update) if update else [])
        self.setColumnHidden(
            self.differences.columnCount() - 1, not update or len(update.changes) == 1
        )
        self.fit_columns()


class DecisionPanel(QWidget):
    """The counts of each table, above the few decisions that this update leaves to the user."""

    decided = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._counts = QGridLayout()
        self._counts.setHorizontalSpacing(12)
        self._counts.setVerticalSpacing(2)
        self.remarks, self.question = plain.label(), plain.label(tone="warning")
        self.overlap: dict[Overlap, QRadioButton] = {
            "correct": QRadioButton(_("Correct the present rows")),
            "add": QRadioButton(_("Add as other rows")),
        }
        self.remove, self.surplus, self.overwrite = QCheckBox(), QCheckBox(), QCheckBox()
        boxes = (self.overwrite, self.surplus, self.remove)
        for button in (*boxes, *self.overlap.values()):
            button.clicked.connect(self.decided)
        answers = widgets.row(*self.overlap.values(), None)
        widgets.column(self._counts, self.question, answers, self.remarks, *boxes, on=self)
        self.hide()

    @property
    def decisions(self) -> Decisions:
        return Decisions(
            remove_absent=self.remove.isChecked(),
            remove_surplus=self.surplus.isChecked(),
            overwrite_edits=self.overwrite.isChecked(),
            overlap=next((n for n, button in self.overlap.items() if button.isChecked()), None),
        )

    def forget(self) -> None:
        """Leave to remove 3 rows is not leave to remove the 300 that another reading lacks."""
        for box in (self.remove, self.surplus, self.overwrite):
            box.setChecked(False)

    def show_update(self, update: Update | None) -> None:
        self.setVisible(update is not None)
        if update is None:
            return
        self._show_counts(update)
        self.remarks.setText(" ".join(map(str, account.remarks(update))))
        self.remarks.setVisible(bool(self.remarks.text()))
        are_parts = bool(update.changes[0].parts)
        self.overlap["add"].setText(
            _("Add to the present totals") if are_parts else _("Add as other rows")
        )
        self.question.setText(str(account.overlap_question(update)))
        for widget in (self.question, *self.overlap.values()):
            widget.setVisible(bool(update.doubtful) and not update.decisions.remove_absent)
        absent = sum(len(each.absent) for each in update.changes)
        surplus = sum(len(each.surplus) for each in update.changes)
        disputed = sum(len(each.disputed) for each in update.changes)
        remove = TN(
            "Remove the {n:,} row that is not in the file",
            "Remove the {n:,} rows that are not in the file",
            absent,
        )
        remove_surplus = TN(
            "Remove only the {n:,} eel that the file’s operations no longer have",
            "Remove only the {n:,} eels that the file’s operations no longer have",
            surplus,
        )
        overwrite = TN(
            "Replace the {n:,} cell edited by hand with the file’s value",
            "Replace the {n:,} cells edited by hand with the file’s values",
            disputed,
        )
        _offer(self.remove, remove, absent > 0)
        _offer(self.surplus, remove_surplus, 0 < surplus < absent)
        _offer(self.overwrite, overwrite, disputed > 0)

    def _show_counts(self, update: Update) -> None:
        widgets.clear(self._counts)
        titles = {
            "new": _("New rows"),
            "changed": _("Changed"),
            "same": _("The same"),
            "absent": _("Not in the file"),
            "rows": _("Rows after the update"),
        }
        right = Qt.AlignmentFlag.AlignRight
        for position, title in enumerate(titles.values(), 1):
            self._counts.addWidget(widgets.one_line(title, "muted"), 0, position, right)
        for line, changes in enumerate(update.changes, 1):
            counts = changes.counts
            self._counts.addWidget(widgets.one_line(changes.spec.label), line, 0)
            for position, name in enumerate(titles, 1):
                is_lost = name == "absent" and counts["removed"] > 0
                text = format_number(counts[name], 0)
                self._counts.addWidget(
                    widgets.one_line(text, "bad" if is_lost else None), line, position, right
                )
        self._counts.setColumnStretch(len(titles) + 1, 1)


def _offer(box: QCheckBox, text: Label, is_offered: bool) -> None:
    box.setText(plain.caption(text))
    box.setVisible(is_offered or box.isChecked())
