"""What changed since a kept assessment, for one model, basin or project."""

from PySide6.QtWidgets import QWidget

from eeldesk.core.digits import in_tonnes
from eeldesk.core.figures import Chart
from eeldesk.core.result import ResultTable
from eeldesk.core.text import _
from eeldesk.gui.look import layouts, plain, widgets
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.gui.plots.view import FigureView
from eeldesk.project.changes import words
from eeldesk.project.changes.comparison import Change, Comparison


class ChangeView(widgets.Scroller):
    def __init__(self, change: Change, comparison: Comparison) -> None:
        super().__init__()
        self._caveat = change.new.caveat if change.new else ""
        self.tables: list[ResultTableView] = []
        old, new = words.ends(change, comparison)
        top = widgets.column(plain.label(old, scale=1.1), plain.label(new, scale=1.1, bold=True))
        top.setSpacing(2)
        for line in words.cautions(change):
            top.addWidget(plain.label(line, "warning"))
        self.body.addLayout(top)
        if (waterfall := words.Waterfall.of(change, comparison)) is None:
            self.body.addWidget(plain.label(words.why_no_waterfall(change)))
            return
        if notes := [plain.label(note) for note in waterfall.notes()]:
            self.body.addWidget(widgets.Card(*notes))
        self._add(waterfall.steps_chart(), waterfall.steps_table())
        if waterfall.years:
            self._add(waterfall.series_chart(), waterfall.series_table())
        for cause, lines in waterfall.edits():
            self.body.addWidget(widgets.heading(cause))
            self.body.addWidget(plain.label("\n".join(f"•  {line}" for line in lines)))

    def _add(self, chart: Chart, table: ResultTable) -> None:
        figure, view, side = FigureView(), ResultTableView(table, exact=True), QWidget()
        figure.set_figure(in_tonnes(chart), self._caveat)
        self.tables.append(view)
        copy = widgets.row(None, widgets.button(_("Copy"), lambda: view.copy(everything=True)))
        widgets.column(view, plain.label(table.caption, "muted", 0.92), copy, None, on=side)
        self.body.addWidget(layouts.SideBySide(figure, side, (1, 1), 860))
