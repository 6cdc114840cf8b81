"""One result, in sheets like a workbook's: the answer first, and the rest a click away."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from eeldesk.core.digits import in_tonnes
from eeldesk.core.figures import Chart, Figure
from eeldesk.core.kind import LookUp
from eeldesk.core.result import Result, ResultTable
from eeldesk.core.summaries import estimates_table, indicators_table
from eeldesk.core.text import T, Text, _
from eeldesk.gui.look import layouts, plain, widgets
from eeldesk.gui.pages.answer import OUT_OF_DATE, AnswerPane, ranked_warnings
from eeldesk.gui.pages.look_up import LookUpSheet
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.gui.plots.canvas import Describe
from eeldesk.gui.plots.view import FigureView

_COMPARISONS = ("plans", "scenarios")
#: The columns of a basin's plans that go in a second table, since a laptop cannot show them all.
_DETAILS = ("half_percent", "twice_percent", "catch_lost_percent", "cost", "bcurrent_kg", "sum_a")


def _to_fit(table: ResultTable) -> list[ResultTable]:
    """A basin's plans as two tables, each with the plans' names. Other tables are left whole."""
    if table.name != "plans":
        return [table]
    details = tuple(column for column in table.columns if column.name in _DETAILS)
    verdicts = table.replace(
        columns=tuple(column for column in table.columns if column.name not in _DETAILS),
        caption=T(
            "These are the basin’s plans. A habitat’s own plans are compared on that habitat’s "
            "page."
        ),
    )
    if not details:
        return [verdicts]
    title = T("More about the same plans")
    return [verdicts, table.replace(title=title, columns=(table.columns[0], *details))]


def _in_lines(answer: object) -> str:
    """An answer that was joined from several statements, with each on a line of its own."""
    if isinstance(answer, Text) and answer.id == "{first} {second}":
        return f"{_in_lines(answer.args['first'])}\n{answer.args['second']}"
    return str(answer)


class ResultView(QTabWidget):
    """A sheet is filled when it is first shown."""

    #: A `Problem` that names the place a notice is about.
    followed = Signal(object)
    picked = Signal(object)
    node_opened = Signal(str)
    export_asked = Signal(object)

    def __init__(self, result: Result, describe: Describe | None = None, made: str = "") -> None:
        super().__init__()
        self.result, self._describe, self._made = result, describe, made
        self.figures: list[FigureView] = []
        #: How many figures of the sheets that were opened are still to be drawn.
        self.undrawn = 0
        self._export_buttons: list[QWidget] = []
        self._current = True
        self.look_up: LookUpSheet | None = None
        self.setTabPosition(QTabWidget.TabPosition.South)
        self.setDocumentMode(True)
        self.answer = plain.label(scale=1.1)
        self.answer.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.glance = AnswerPane(
            result, self._figure(result.figures[0], True) if result.figures else None
        )
        self.glance.followed.connect(self.followed)
        self.glance.picked.connect(self.picked)
        self.glance.more_asked.connect(partial(self.show_sheet, "notes"))
        self.sheets: dict[str, QWidget] = {"answer": self.glance}
        self._unfilled: dict[QWidget, Callable[[], None]] = {}
        self.addTab(self.glance, _("Answer"))
        self._add_sheets()
        self.currentChanged.connect(self._fill)
        self.show_standing(current=True, applied=False)

    def _add_sheets(self) -> None:
        result = self.result
        compared = [t for t in result.tables if t.name in _COMPARISONS and len(t) > 1]
        checks = [t for t in result.tables if t.role == "diagnostic" and not t.export_sheet]
        others = [t for t in result.tables if all(t is not each for each in (*compared, *checks))]
        tables = [
            *(
                [estimates_table(result.estimates).replace(role="summary")]
                if result.estimates
                else []
            ),
            *(table for table in others if table.role == "summary"),
            indicators_table(result.indicators),
            *(table for table in others if table.role != "summary"),
        ]
        if compared:
            self._add_sheet("compared", _("Plans compared"), partial(self._compare, compared))
        charts = list(result.figures[1:])
        named = [each for each in charts if isinstance(each, Chart) and each.name == "projection"]
        self._projection = named if compared else []
        if charts := [each for each in charts if each not in self._projection]:
            self._add_sheet("charts", _("More charts"), partial(self._draw, charts))
        if tables := [table for table in tables if len(table)]:
            self._add_sheet("tables", _("Tables"), partial(self._tables, tables, False))
        self._add_sheet("notes", _("Explanation"), self._explain)
        if result.diagnostics or checks:
            self._add_sheet("diagnostics", _("Reliability checks"), partial(self._diagnose, checks))

    def _add_sheet(self, name: str, title: str, fill: Callable[[widgets.Scroller], None]) -> None:
        sheet = self.sheets[name] = widgets.Scroller()
        self._unfilled[sheet] = partial(fill, sheet)
        self.addTab(sheet, title)

    def add_look_up(self, offered: LookUp) -> None:
        self.look_up = self.sheets["look_up"] = LookUpSheet(offered, self.result, self._table)
        self.insertTab(1, self.look_up, plain.caption(offered.label))

    def show_sheet(self, name: str) -> None:
        self.setCurrentWidget(self.sheets.get(name, self.glance))

    @property
    def sheet(self) -> str:
        return next((n for n, sheet in self.sheets.items() if sheet is self.currentWidget()), "")

    def _fill(self) -> None:
        sheet = self.currentWidget()
        if isinstance(sheet, widgets.Scroller) and (fill := self._unfilled.pop(sheet, None)):
            sheet.viewport().hide()  # What is added to a visible page would appear piecemeal.
            fill()
            sheet.viewport().show()
            layouts.settle()

    def show_standing(
        self, current: bool, applied: bool, under_way: bool = False, why: str = ""
    ) -> None:
        """An out-of-date result can be read, but is not judged, applied or exported."""
        self._current = current
        self.glance.show_standing(current, applied, under_way, why)
        self.answer.setText(_in_lines(self.result.answer) if current else self.glance.line.text())
        for button in self._export_buttons:
            widgets.allow(button, current, OUT_OF_DATE)
        for view in self.findChildren(ResultTableView):
            view.show_verdicts(current)

    def _explain(self, sheet: widgets.Scroller) -> None:
        sheet.body.addWidget(self.answer)
        notes = [notice for notice in self.result.notices if notice.level == "note"]
        for title, notices in (
            (_("Warnings, the most important first"), ranked_warnings(self.result)),
            (_("Assumptions and notes"), notes),
        ):
            if notices:
                lines = (self.glance.notice_line(notice) for notice in notices)
                sheet.body.addWidget(widgets.heading(title))
                sheet.body.addWidget(
                    widgets.Card(*lines, tone=None if notices is notes else "warning")
                )
        sheet.body.addWidget(plain.label(self._made, "muted"))

    def _figure(self, figure: Figure, filling: bool = False) -> FigureView:
        view = FigureView(filling=filling, describe=self._describe)
        view.set_figure(in_tonnes(figure), self.result.caveat)
        view.picked.connect(self.picked)
        view.node_opened.connect(self.node_opened)
        self.figures.append(view)
        return view

    def _draw(self, figures: Sequence[Figure], sheet: widgets.Scroller) -> None:
        """One at a time, so that the first shows at once."""
        waiting = list(figures)
        self.undrawn += len(waiting)

        def draw_next() -> None:
            if waiting:
                sheet.body.addWidget(view := self._figure(waiting.pop(0)))
                view.show()
                layouts.settle()
                self.undrawn -= 1
                QTimer.singleShot(1, sheet, draw_next)

        draw_next()

    def _tables(self, tables: Sequence[ResultTable], opened: bool, sheet: widgets.Scroller) -> None:
        for table in tables:
            shown = opened or table.role == "summary"
            sheet.body.addWidget(widgets.Fold(table.title, partial(self._table, table), shown))

    def _table(self, table: ResultTable) -> QWidget:
        holder, view = QWidget(), ResultTableView(table)
        view.show_verdicts(self._current)
        tools = widgets.row()
        tools.addWidget(plain.label(table.caption, "muted", 0.92), 1)
        controls: list[QWidget] = [view.arranger.field] if view.is_long else []
        if table.export_sheet:
            export = widgets.button(_("Export…"), partial(self.export_asked.emit, table))
            widgets.allow(export, self._current, OUT_OF_DATE)
            self._export_buttons.append(export)
            controls.append(export)
        for control in (*controls, widgets.button(_("Copy"), lambda: view.copy(everything=True))):
            tools.addWidget(control, 0, Qt.AlignmentFlag.AlignTop)
        widgets.column(view, tools, on=holder)
        return holder

    def _compare(self, tables: Sequence[ResultTable], sheet: widgets.Scroller) -> None:
        self._tables([part for table in tables for part in _to_fit(table)], True, sheet)
        self._draw(self._projection, sheet)

    def _diagnose(self, checks: Sequence[ResultTable], sheet: widgets.Scroller) -> None:
        self._tables(checks, True, sheet)
        self._draw(self.result.diagnostics, sheet)
