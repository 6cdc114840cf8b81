"""The page of a kept assessment: its results and inputs, read-only, and what has changed since."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from eeldesk.core.builders import number_column, result_table
from eeldesk.core.kind import RUN
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import Label, T, _, format_exact
from eeldesk.gui.exporting import Exporting
from eeldesk.gui.look import layouts, plain, widgets
from eeldesk.gui.pages.changes import ChangeView
from eeldesk.gui.pages.result import ResultView
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.gui.runner import Job, Runner
from eeldesk.gui.session import Session
from eeldesk.models import registry
from eeldesk.project import storage
from eeldesk.project.changes.comparison import Comparison, compare
from eeldesk.project.kept.figures import Entry, Finding
from eeldesk.project.kept.record import Kept
from eeldesk.project.workspace import Workspace

TABS = ("results", "inputs", "changes")


class KeptPage(QWidget):
    def __init__(self, kept: Kept, session: Session, runner: Runner, exporting: Exporting) -> None:
        super().__init__()
        self.kept, self._session, self._runner, self._exporting = kept, session, runner, exporting
        self._results = kept.results()
        self._entries = kept.summary.entries if kept.summary else ()
        self._comparison: Comparison | None = None
        self._compared = session.project
        self._job: Job | None = None
        self._found: list[Comparison] = []
        #: What the visible tab shows.
        self.view: QWidget | None = None
        self.chooser, self.tabs = widgets.ComboBox(), QTabWidget()
        for entry in self._entries:
            self.chooser.addItem(
                _("The whole project") if entry.kind == registry.PROJECT else entry.name, entry.id
            )
        basins = [n for n, entry in enumerate(self._entries) if entry.kind == registry.BASIN]
        self.chooser.setCurrentIndex(basins[0] if len(basins) == 1 else 0)
        self.chooser.setAccessibleName(_("Basin or model"))
        self.chooser.setMinimumContentsLength(28)
        self._holders = []
        for title in (_("Results"), _("Inputs"), _("What changed")):
            holder = QWidget()
            holder.setAutoFillBackground(True)
            self._holders.append(widgets.column(on=holder))
            self.tabs.addTab(holder, title)
        header = widgets.row()
        header.addWidget(plain.label(kept.name, scale=1.4, bold=True), 1)
        for text, brief in (
            (_("Export this report…"), True),
            (_("Export the full workbook…"), False),
        ):
            button = widgets.button(text, partial(exporting.kept_report, kept, brief), brief)
            why = _("This report is missing from the archived assessment.")
            widgets.allow(button, kept.has("brief" if brief else "full"), why)
            header.addWidget(button)
        about = widgets.row()
        about.addWidget(plain.label(self._about(), "muted"), 1)
        about.addWidget(self.chooser)
        body = widgets.column(header, about, on=self, margin=8)
        for line in storage.about_damaged_kept(Workspace(session.project, kept=[kept])):
            body.addWidget(widgets.Card(plain.label(line), tone="bad"))
        body.addWidget(self.tabs, 1)
        self.chooser.setVisible(bool(self._entries))
        self.tabs.currentChanged.connect(self._show)
        self.chooser.currentIndexChanged.connect(self._show)
        runner.finished.connect(self._notice_cancel)
        self._show()

    def _about(self) -> str:
        if (summary := self.kept.summary) is None:
            return ""
        return _(
            "This copy was archived on {day:date} (EelDesk {versions}), and cannot be edited.",
            day=summary.made[:10],
            versions=summary.versions,
        )

    def show_tab(self, name: str) -> None:
        self.tabs.setCurrentIndex(TABS.index(name))

    def _show(self) -> None:
        build = (self._result_view, self._inputs_view, self._changes_view)[self.tabs.currentIndex()]
        try:
            if not self._entries:
                raise self.kept.damage()
            self._place(build(self._entries[self.chooser.currentIndex()]))
        except InputError as error:
            self._place(_message(str(error)))

    def _place(self, view: QWidget) -> None:
        for holder in self._holders:
            widgets.clear(holder)
        self.view = view
        self._holders[self.tabs.currentIndex()].addWidget(view)
        view.show()
        layouts.settle()

    def _result_view(self, entry: Entry) -> QWidget:
        if entry.finding is None:
            return _message(_("It had no result when the assessment was archived."))
        if (result := self._results.get(entry.id, {}).get(RUN)) is None:
            return _figures_alone(entry.finding)
        view = ResultView(result, made=self._about())
        view.export_asked.connect(self._exporting.table)
        view.followed.connect(self._follow)
        view.node_opened.connect(self._choose)
        return view

    def _choose(self, node_id: str | None) -> None:
        if (index := self.chooser.findData(node_id)) >= 0:
            self.chooser.setCurrentIndex(index)

    def _follow(self, problem: Problem) -> None:
        self._choose(problem.node)
        if problem.table or problem.parameter:
            self.show_tab("inputs")

    def _inputs_view(self, entry: Entry) -> QWidget:
        inputs, page = Workspace(storage.kept_inputs(self.kept)), widgets.Scroller()
        kind, held = inputs.project.find(entry.id).described, inputs.tables(entry.id)
        labels = (T("Parameter"), T("Value"), T("Unit"), T("Origin"))
        columns = (
            text_column(str(n), label, [row[n] for row in entry.parameters])
            for n, label in enumerate(labels)
        )
        tables = [result_table("parameters", T("Parameters"), *columns)]
        tables += [_input_table(spec, held[spec.name]) for spec in kind.tables if spec.name in held]
        for table in tables:
            build = partial(ResultTableView, table, exact=True)
            page.body.addWidget(widgets.Fold(table.title, build, table is tables[0]))
        return page

    def _changes_view(self, entry: Entry) -> QWidget:
        if (comparison := self._comparison) is None:
            self._compare()
            return _message(_("Comparing the archived assessment with the present one…"))
        change = next(each for each in comparison.changes if each.node == entry.id)
        return ChangeView(change, comparison)

    def _compare(self) -> None:
        if self._job:
            return
        found: list[Comparison] = []
        self._found = found

        def work(workspace: Workspace, monitor: Monitor) -> None:
            found.append(compare(workspace, self.kept, monitor))

        def then(error: Exception | None) -> None:
            self._job, self._comparison = None, next(iter(found), None)
            if error and not isinstance(error, InputError):
                self._runner.crashed.emit(error)
            if self.tabs.currentIndex() == TABS.index("changes"):
                self._place(_message(str(error))) if error else self._show()

        # The project is run first, so that its own pages give the figure at which the steps end.
        self._runner.run(self._session.project.id)
        self._job = Job(_("Comparing with “{name}”", name=self.kept.name), work, then=then)
        self._runner.submit(self._job)

    def _notice_cancel(self) -> None:
        job, runner = self._job, self._runner
        if job and not self._found and (job.monitor.cancelled or job not in runner.jobs):
            self._job = None
            if self.tabs.currentIndex() == TABS.index("changes"):
                page = widgets.Scroller()
                page.body.addWidget(widgets.link(_("Compare again"), self._show))
                self._place(page)

    def refresh(self) -> None:
        """An undo may change the present inputs while the page is open."""
        if self._compared is not self._session.project:
            self._compared, self._comparison = self._session.project, None
            self.shutdown()
            if self.tabs.currentIndex() == TABS.index("changes"):
                self._show()

    def shutdown(self) -> None:
        job, self._job = self._job, None
        if job:
            self._runner.withdraw(job)


def _message(text: Label) -> QWidget:
    page = widgets.Scroller()
    page.body.addWidget(plain.label(text))
    return page


def _figures_alone(finding: Finding) -> QWidget:
    """For results whose charts and tables cannot be read."""
    page, figures = widgets.Scroller(), finding.figures
    table = result_table(
        "indicators",
        T("All indicators"),
        text_column("label", T("Indicator"), [each.label for each in figures]),
        number_column("value", T("Value"), [each.value for each in figures]),
        text_column("unit", T("Unit"), [each.unit for each in figures]),
    )
    page.body.addWidget(widgets.heading(finding.headline))
    for line in (finding.answer, finding.caveat, _("Its charts and tables are in its reports.")):
        page.body.addWidget(plain.label(line))
    page.body.addWidget(ResultTableView(table))
    return page


def _input_table(spec: TableSpec, table: Table) -> ResultTable:
    columns = []
    for column in (each for each in spec.columns if each.name in table.columns):
        named = {choice.value: choice.label for choice in column.choices}
        cells = [
            format_exact(cell) if isinstance(cell, int | float) else named.get(cell or "", cell)
            for cell in table.cells(column.name)
        ]
        columns.append(
            ResultColumn(
                name=column.name,
                label=column.label,
                unit=column.unit,
                cells=cells,
                kind="date" if column.kind == "date" else "text",
            )
        )
    return result_table(spec.name, spec.label, *columns)
