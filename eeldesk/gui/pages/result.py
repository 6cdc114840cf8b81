"""One result: the answer, headline figures, warnings, plots, then tables and diagnostics."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from eeldesk.core.figures import Figure
from eeldesk.core.problems import Problem
from eeldesk.core.result import Notice, Result, ResultTable
from eeldesk.core.summaries import estimates_table, indicators_table
from eeldesk.core.text import _
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.pages.headline import Headline
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.gui.plots.view import FigureView


class ResultView(QWidget):
    #: A `Problem` that names the place a notice is about.
    followed = Signal(object)
    picked = Signal(object)
    node_opened = Signal(str)
    export_asked = Signal(object)
    apply_asked = Signal()

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
        self.figures: list[FigureView] = []
        self._export_buttons: list[QWidget] = []
        self._current = True
        body = widgets.column(on=self)
        body.setSpacing(10)
        if result.unreliable:
            reason = _("Not reliable: {reason}", reason=result.unreliable)
            body.addWidget(widgets.Card(plain.label(reason, bold=True), tone="bad"))
        self.answer = plain.label(
            result.answer, scale=1.25 if len(str(result.answer)) < 260 else 1.1
        )
        self.answer.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        body.addWidget(self.answer)
        if result.caveat:
            body.addWidget(plain.label(result.caveat, "warning"))
        cards = widgets.row()
        self.headlines = [Headline(each) for each in result.indicators if each.headline]
        for headline in self.headlines:
            cards.addWidget(headline, 1)
        body.addLayout(cards)
        if warnings := [notice for notice in result.notices if notice.level == "warning"]:
            body.addWidget(widgets.Card(*map(self._notice, warnings), tone="warning"))
        if notes := [notice for notice in result.notices if notice.level == "note"]:
            title = _("Assumptions and notes ({n})", n=len(notes))
            body.addWidget(widgets.Fold(title, lambda: widgets.Card(*map(self._notice, notes))))
        if result.estimates:
            body.addWidget(widgets.heading(_("Estimates")))
            body.addWidget(ResultTableView(estimates_table(result.estimates)))
        self.apply_button = widgets.button(_("Apply to the model"), self.apply_asked.emit, True)
        body.addLayout(widgets.row(self.apply_button, None))
        # The first plot gives the answer; the summary tables put figures on it.
        body.addWidget(self._drawings(result.figures[:1]))
        for table in result.tables:
            if table.role == "summary":
                body.addWidget(widgets.heading(table.title))
                body.addWidget(self._table(table))
        body.addWidget(self._drawings(result.figures[1:]))
        details = [table for table in result.tables if table.role == "detail" or table.export_sheet]
        for table in (indicators_table(result.indicators), *details):
            if len(table):
                body.addWidget(widgets.Fold(table.title, partial(self._table, table)))
        self._checks = [t for t in result.tables if t.role == "diagnostic" and not t.export_sheet]
        if result.diagnostics or self._checks:
            body.addWidget(widgets.Fold(_("Diagnostics"), self._diagnostics))

    def show_standing(self, current: bool, applied: bool) -> None:
        """An out-of-date result can be read, but is not judged, applied or exported."""
        self._current = current
        self.apply_button.setVisible(self.result.changes is not None)
        self.apply_button.setEnabled(current and not applied)
        self.apply_button.setText(_("Applied") if applied else _("Apply to the model"))
        for headline in self.headlines:
            headline.verdict.setVisible(current and self.result.unreliable is None)
        for button in self._export_buttons:
            button.setEnabled(current)

    def _notice(self, notice: Notice) -> QWidget:
        line = QWidget()
        layout = widgets.row(on=line)
        layout.addWidget(plain.label(notice.text), 1)
        if notice.table or notice.parameter:
            place = Problem(text=notice.text, table=notice.table, parameter=notice.parameter)
            show = widgets.link(_("Show"), partial(self.followed.emit, place))
            layout.addWidget(show, 0, Qt.AlignmentFlag.AlignTop)
        return line

    def _drawings(self, figures: Iterable[Figure]) -> QWidget:
        holder = QWidget()
        layout, waiting = widgets.column(on=holder), list(figures)
        layout.setSpacing(14)

        def draw_next() -> None:  # One at a time, so that the answer shows at once.
            if waiting:
                view = FigureView()
                view.set_figure(waiting.pop(0), self.result.caveat)
                view.picked.connect(self.picked)
                view.node_opened.connect(self.node_opened)
                self.figures.append(view)
                layout.addWidget(view)
                QTimer.singleShot(1, holder, draw_next)

        QTimer.singleShot(0, holder, draw_next)
        return holder

    def _table(self, table: ResultTable) -> QWidget:
        holder, view = QWidget(), ResultTableView(table)
        tools = widgets.row()
        tools.addWidget(plain.label(table.caption, "muted", 0.92), 1)
        if table.export_sheet:
            export = widgets.button(_("Export…"), partial(self.export_asked.emit, table))
            export.setEnabled(self._current)
            self._export_buttons.append(export)
            tools.addWidget(export, 0, Qt.AlignmentFlag.AlignTop)
        copy = widgets.button(_("Copy"), lambda: view.copy(everything=True))
        tools.addWidget(copy, 0, Qt.AlignmentFlag.AlignTop)
        widgets.column(view, tools, on=holder)
        return holder

    def _diagnostics(self) -> QWidget:
        holder = QWidget()
        layout = widgets.column(on=holder)
        for table in self._checks:
            layout.addWidget(widgets.heading(table.title))
            layout.addWidget(self._table(table))
        layout.addWidget(self._drawings(self.result.diagnostics))
        return holder
