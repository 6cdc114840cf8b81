"""Every problem of a table, each leading to its cell."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from eeldesk.core.problems import Problem
from eeldesk.core.text import Label, _
from eeldesk.gui.data.model import TOP, Index, Role
from eeldesk.gui.look import plain, theme

Where = Callable[[Problem], Sequence[Label]]
_ROWS_SHOWN = 4


class _Model(QAbstractListModel):
    problems: Sequence[Problem] = ()
    where: Where

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        problem = self.problems[index.row()]
        if role == Role.ForegroundRole:
            return theme.colour("bad" if problem.blocking else "warning")
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        place = self.where(problem)
        text = _("{name}: {value}", name=place, value=problem.text) if place else str(problem.text)
        text = text[:1].upper() + text[1:]
        return text if role == Role.DisplayRole else plain.tooltip(text)


class ProblemList(QTableView):
    """Hidden while there is none. A table view, since a list view lays out all its rows."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName(_("Problems"))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)
        self.hide()

    @property
    def problems(self) -> Sequence[Problem]:
        return self._model.problems

    def show_problems(self, problems: Sequence[Problem], where: Where) -> None:
        self._model.beginResetModel()
        self._model.problems, self._model.where = problems, where
        self._model.endResetModel()
        rows = min(len(problems), _ROWS_SHOWN)
        self.setFixedHeight(rows * self.verticalHeader().defaultSectionSize() + 4)
        self.setVisible(bool(problems))

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.problems[index.row()])
