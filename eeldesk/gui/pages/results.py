"""The Results tab: one page a task, with its settings and its last result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabWidget, QWidget

from eeldesk.core.fitting import FitChoice
from eeldesk.core.kind import RUN, Task
from eeldesk.core.problems import Problem
from eeldesk.core.result import ResultTable
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import _, format_date
from eeldesk.gui.forms.bounds import BoundsGrid
from eeldesk.gui.forms.form import Form
from eeldesk.gui.look import plain, reach, states, widgets
from eeldesk.gui.pages.parameters import set_value
from eeldesk.gui.pages.result import ResultView
from eeldesk.gui.plans.measures import described
from eeldesk.gui.session import Session
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult


@dataclass(frozen=True)
class ResultActions:
    """What a result may ask of the window."""

    follow: Callable[[Problem], None]
    open_node: Callable[[str], None]
    add_scenario: Callable[[Scenario], None]
    export: Callable[[ResultTable], None]


class TaskPage(QWidget):
    """The settings are the whole page until there is a result, and then its last sheet."""

    def __init__(self, session: Session, node_id: str, task: Task, actions: ResultActions) -> None:
        super().__init__()
        self._session, self._id, self.task, self._actions = session, node_id, task, actions
        self._stored: StoredResult | None = None
        self.view: ResultView | None = None

        self.form = Form(task.parameters)
        self.form.edited.connect(partial(set_value, session, node_id))
        self.bounds = BoundsGrid()
        self.bounds.edited.connect(self._set_fit)
        card = widgets.Card(self.bounds, self.form)
        self.form.setVisible(bool(task.parameters))
        self.bounds.setVisible(task.fittable is not None)
        self._is_settable = bool(task.parameters or task.fittable)
        self.status, self.settings = plain.label(bold=True), widgets.Scroller()
        for widget in (self.status, plain.label(task.help, "muted"), card):
            self.settings.body.addWidget(widget)
        card.setVisible(self._is_settable)
        self._layout = widgets.column(self.settings, on=self)

    def refresh(self) -> None:
        workspace, name = self._session.workspace, self.task.name
        inputs, stored = workspace.inputs(self._id), workspace.stored(self._id, name)
        self.form.show_values(inputs.values, inputs.standings, inputs)
        self.bounds.show_items(self.task.offered(inputs), inputs.currency)
        workspace.result(self._id, name)  # Reading a result finds out whether it is damaged.
        state = self._session.state(self._id, name)
        under_way = self._session.is_awaited(self._id, name)
        idle = _("No result yet for “{name}”: press Run.", name=self.task.label)
        self.status.setText(_("Computing…") if under_way else idle)
        self.status.setVisible(stored is None and (under_way or state == "ready"))
        if stored and stored is not self._stored:
            self._show(stored)
        if self.view and stored:
            applied = stored.applied_fingerprint == workspace.fingerprint(self._id, name)
            is_current = workspace.is_current(self._id, name)
            why = "" if is_current else self._session.why_out_of_date(self._id, name)
            self.view.show_standing(is_current, applied, under_way, why)
            if self.view.look_up:
                self.view.look_up.set_inputs(inputs if workspace.is_current(self._id) else None)

    def _show(self, stored: StoredResult) -> None:
        made = _(
            "Computed on {day} at {time} by EelDesk {version}.",
            day=format_date(stored.made[:10]),
            time=stored.made[11:16],
            version=stored.program_version,
        )
        old, view = self.view, ResultView(stored.result, self._describe, made)
        self._stored, self.view = stored, view
        view.followed.connect(self._actions.follow)
        view.node_opened.connect(self._actions.open_node)
        view.picked.connect(self._actions.add_scenario)
        view.export_asked.connect(self._actions.export)
        view.glance.apply_asked.connect(self._apply)
        view.glance.settings_asked.connect(partial(reach.reveal, self.settings))
        if self.task.name == RUN:  # A model's main result already uses what it fitted.
            view.glance.apply_button.hide()
        offered = self._session.workspace.project.find(self._id).described.look_up
        if offered and self.task.name == RUN:
            view.add_look_up(offered)
        view.show_sheet(old.sheet if old else "")
        if self._is_settable:
            view.addTab(self.settings, _("Calculation options"))
        else:
            self.settings.hide()
        if old:
            old.hide()
            old.deleteLater()
        self._layout.addWidget(view)
        view.show()

    def _describe(self, scenario: Scenario) -> list[str]:
        return described(self._session.workspace, self._id, scenario)

    def _apply(self) -> None:
        if self.view is None or (changes := self.view.result.changes) is None:
            return
        reliable = self.view.result.unreliable is None
        question = _(
            "This calibration is not reliable. Every result that uses its values will say so."
        )
        if reliable or plain.ask(self, question, [_("Apply anyway")]) == 0:
            text = _("Apply “{name}”", name=self.task.label)
            self._session.edit(self._id, text, lambda node: node.with_changes(changes, reliable))

    def _set_fit(self, name: str, field: str, value: object) -> None:
        def change(node: Node) -> Node:
            choice = node.fit.get(name, FitChoice()).replace(**{field: value})
            return node.replace(fit=node.fit | {name: choice})

        self._session.edit(self._id, _("Change the values to calibrate"), change)


class ResultsTab(QTabWidget):
    def __init__(self, session: Session, node: Node, actions: ResultActions) -> None:
        super().__init__()
        self._session, self._id, self._tasks = session, node.id, node.described.tasks
        self._make = partial(TaskPage, session, node.id, actions=actions)
        self._pages: dict[str, TaskPage] = {}
        self.setDocumentMode(True)
        self.setTabBarAutoHide(True)
        for task in self._tasks:
            widgets.column(on=(holder := QWidget()))
            self.addTab(holder, plain.caption(task.label))

    @property
    def page(self) -> TaskPage:
        task = self._tasks[self.currentIndex()]
        if task.name not in self._pages:
            page = self._pages[task.name] = self._make(task)
            self.currentWidget().layout().addWidget(page)  # type: ignore[union-attr]
            page.show()
        return self._pages[task.name]

    def choose(self, task: str) -> None:
        self.setCurrentIndex([each.name for each in self._tasks].index(task))

    def refresh(self) -> None:
        """The header gives the model's state. A further task that was started shows its own."""
        for position, task in enumerate(self._tasks[1:], start=1):
            state = self._session.state(self._id, task.name)
            begun = state not in ("ready", "needs_data")
            self.setTabIcon(position, states.icon(state) if begun else QIcon())
            self.setTabToolTip(position, plain.tooltip(states.STATES[state][0] if begun else ""))
        self.page.refresh()
