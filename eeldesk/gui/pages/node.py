"""The page of a project, basin or model: its title, what it lacks, and its tabs."""

from functools import cached_property

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from eeldesk.core.kind import RUN
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import Scenario
from eeldesk.core.table import Table
from eeldesk.core.text import _
from eeldesk.gui.data.page import DataPage
from eeldesk.gui.exporting import Exporting
from eeldesk.gui.forms.editors import commit_all
from eeldesk.gui.look import layouts, plain, reach, states, theme, widgets
from eeldesk.gui.pages.map import MapTab
from eeldesk.gui.pages.overview import OverviewTab
from eeldesk.gui.pages.parameters import ParametersTab
from eeldesk.gui.pages.problems import ProblemList
from eeldesk.gui.pages.results import ResultActions, ResultsTab
from eeldesk.gui.plans.tab import ScenariosTab
from eeldesk.gui.runner import Runner
from eeldesk.gui.session import Session
from eeldesk.gui.structure import Structure
from eeldesk.gui.tree import ProjectTree
from eeldesk.models import registry
from eeldesk.project.document import Node


class NodePage(QWidget):
    """Each tab is built when first used, and only the visible one is refreshed."""

    said = Signal(str)
    #: A `Problem` whose place is on another page, or is nowhere but in the help.
    passed_on = Signal(object)

    def __init__(
        self, session: Session, runner: Runner, tree: ProjectTree, exporting: Exporting
    ) -> None:
        super().__init__()
        self._session, self._runner, self._tree, self._exporting = session, runner, tree, exporting
        self._structure = Structure(session, tree)
        self.node_id = tree.place[0]
        node, kind = self.node, self.node.described
        self._title = plain.label(scale=1.4, bold=True)
        self.state = widgets.one_line("", bold=True)
        self.run_button = widgets.button(_("Run"), self.run, primary=True)
        self.run_button.setToolTip("F5")
        self.problems = ProblemList()
        self.problems.followed.connect(self.follow)
        holds = bool(registry.kinds_within(node.kind))
        offered = (
            ("overview", _("Overview"), holds or kind.overview),
            ("data", _("Data"), kind.tables),
            ("map", _("Map"), kind.map),
            ("parameters", _("Parameters"), True),
            ("scenarios", _("Plans"), kind.measures),
            ("results", _("Results"), True),
        )
        self.tabs, self.tab_names = QTabWidget(), [name for name, _t, shown in offered if shown]
        for _name, title, shown in offered:
            if shown:
                holder = QWidget()
                holder.setAutoFillBackground(True)
                widgets.column(on=holder)
                self.tabs.addTab(holder, title)
        self._title.setWordWrap(False)
        self._title.setMinimumWidth(60)
        subtitle = widgets.one_line(kind.label, "muted")
        subtitle.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._header, self._controls, self._corner = QWidget(), QWidget(), QWidget()
        widgets.row(self.state, self.run_button, on=self._controls).setSpacing(12)
        self._title_line = widgets.row(self._title, on=self._header)
        self._title_line.setSpacing(12)
        self._title_line.addWidget(subtitle, 1)
        self._title_line.addWidget(self._controls)
        self._corner_line = widgets.row(on=self._corner)
        self.tabs.setCornerWidget(self._corner)
        widgets.column(self._header, self.problems, on=self, margin=8).addWidget(self.tabs, 1)
        self.tabs.setCurrentIndex(self.tab_names.index(self._first_tab(holds)))
        self.tabs.currentChanged.connect(self.refresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a short window the tree alone names the page, and Run moves beside the tabs."""
        is_short = self.window().height() < layouts.SHORT_WINDOW_PX
        if is_short != self._header.isHidden():
            (self._corner_line if is_short else self._title_line).addWidget(self._controls)
            self._controls.show()
            self._header.setHidden(is_short)
            # The corner is no higher than the tabs.
            height = self._controls.sizeHint().height() + 4 if is_short else 0
            self.tabs.tabBar().setStyleSheet(
                f"QTabBar::tab {{ height: {height}px; }}" if height else ""
            )

    def _first_tab(self, holds: bool) -> str:
        if self._tree.place[1]:
            return "scenarios"
        if self._session.workspace.stored(self.node_id):
            return "results"
        return "overview" if holds else "data"

    @property
    def node(self) -> Node:
        return self._session.project.find(self.node_id)

    @property
    def tab(self) -> str:
        return self.tab_names[self.tabs.currentIndex()]

    @property
    def task(self) -> str:
        return self.results.page.task.name if self.tab == "results" else RUN

    def show_tab(self, name: str) -> None:
        if name in self.tab_names:
            self.tabs.setCurrentIndex(self.tab_names.index(name))

    def _place(self, name: str, widget: QWidget) -> None:
        holder = self.tabs.widget(self.tab_names.index(name))
        holder.layout().addWidget(widget)  # type: ignore[union-attr]
        widget.show()

    @cached_property
    def overview(self) -> OverviewTab:
        self._place("overview", tab := OverviewTab(self._session, self.node, self._structure.add))
        tab.figure.node_opened.connect(self._tree.go_to)
        return tab

    @cached_property
    def data(self) -> DataPage:
        self._place("data", tab := DataPage())
        tab.tables_edited.connect(self._set_tables)
        tab.follow_asked.connect(self._follow_table)
        return tab

    @cached_property
    def map(self) -> MapTab:
        tab = MapTab(self._session, self.node, self.follow, self._exporting.geopackage)
        self._place("map", tab)
        return tab

    @cached_property
    def parameters(self) -> ParametersTab:
        self._place("parameters", tab := ParametersTab(self._session, self.node))
        return tab

    @cached_property
    def scenarios(self) -> ScenariosTab:
        self._place("scenarios", tab := ScenariosTab(self._session, self.node, self._tree))
        tab.followed.connect(self.follow)
        return tab

    @cached_property
    def results(self) -> ResultsTab:
        actions = ResultActions(self.follow, self._tree.go_to, self._pick, self._exporting.table)
        self._place("results", tab := ResultsTab(self._session, self.node, actions))
        tab.currentChanged.connect(self.refresh)
        return tab

    def refresh(self) -> None:
        if not self._session.project.holds(self.node_id):
            return
        node = self.node
        word, tone = states.STATES[self._session.state(node.id)]
        self._title.setText(str(node.name))
        self.state.setText(str(word))
        theme.tint(self.state, tone)
        self.problems.show_problems(self._session.problems(node.id, self.task))
        lacks = self._session.lacks(node.id, self.task)
        widgets.allow(self.run_button, not lacks, _("Enter what is listed as missing first."))
        if self.tab == "data":
            owners = self._session.project.path(node.id)[-2:-1]
            self.data.show_node(node, [each for owner in owners for each in owner.children])
        else:
            getattr(self, self.tab).refresh()
        layouts.settle()

    def commit_edits(self) -> bool:
        """Settle what is being typed. False, with the field in focus, if it will not do."""
        grid = self.data.grid if "data" in vars(self) else None
        if grid and grid.refuses():
            reach.reveal(grid.indexWidget(grid.currentIndex()))
        else:
            if grid:
                grid.commit()
            if commit_all(self):
                return True
        self.said.emit(_("Correct the value marked in red first, or press Escape to give it up."))
        return False

    def shutdown(self) -> None:
        for name in ("data", "map", "parameters", "scenarios"):
            if name in vars(self):
                getattr(self, name).shutdown()

    def run(self) -> None:
        task = self.task
        if self.commit_edits() and not self._session.lacks(self.node_id, task):
            self._runner.run(self.node_id, task, again=True)
            self.results.choose(task)
            self.show_tab("results")

    def follow(self, problem: Problem) -> None:
        """Go to the place that a problem names."""
        if problem.node and problem.node != self.node_id:
            self.passed_on.emit(problem)
        elif problem.table:
            self.show_tab("data")
            self.data.reveal(problem.table, problem.row, problem.column)
        elif problem.scenario:
            self._tree.go_to(self.node_id, problem.scenario)
            self.show_tab("scenarios")
        elif (role := self.node.described.map) and problem.parameter == role.mouth[0]:
            self.show_tab("map")
        elif problem.parameter:
            self._reveal_parameter(problem.parameter)
        elif not problem.node:
            self.passed_on.emit(problem)

    def _reveal_parameter(self, name: str) -> None:
        for task in self.node.described.tasks:
            if any(parameter.name == name for parameter in task.parameters):
                self.results.choose(task.name)
                self.show_tab("results")
                self.results.page.form.reveal(name)
                return
        self.show_tab("parameters")
        self.parameters.reveal(name)

    def _set_tables(self, node_id: str, tables: dict[str, Table], text: str) -> None:
        self._session.edit(node_id, text, lambda node: node.with_tables(tables))

    def _follow_table(self, node_id: str, table: str, lender_id: str, text: str) -> None:
        self._session.edit(node_id, text, lambda node: node.following(table, lender_id))

    def _pick(self, scenario: Scenario) -> None:
        same = [each for each in self.node.scenarios if each.measures == scenario.measures]
        if not same:
            self._structure.add_scenarios(self.node_id, scenario, show=False)
        name = (same or self.node.scenarios)[-1].name
        self.said.emit(_("“{name}” is now among the plans.", name=name))
