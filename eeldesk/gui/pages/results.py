"""The Results tab: one page a task, with its settings and its last result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from eeldesk.core.fitting import FitChoice
from eeldesk.core.kind import RUN, Task
from eeldesk.core.problems import Problem
from eeldesk.core.result import ResultTable
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import _, format_date
from eeldesk.gui.forms.bounds import BoundsGrid
from eeldesk.gui.forms.form import Form
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.pages.parameters import set_value
from eeldesk.gui.pages.result import ResultView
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


class TaskPage(widgets.Scroller):
    def __init__(self, session: Session, node_id: str, task: Task, actions: ResultActions) -> None:
        super().__init__()
        self._session, self._id, self.task, self._actions = session, node_id, task, actions
        self._stored: StoredResult | None = None
        self.view: ResultView | None = None

        self.form = Form(task.parameters)
        self.form.edited.connect(partial(set_value, session, node_id))
        self.bounds = BoundsGrid()
        self.bounds.edited.connect(self._set_fit)
        card = widgets.Card(self.form, self.bounds)
        self.form.setVisible(bool(task.parameters))
        self.bounds.setVisible(task.fittable is not None)
        self.settings = widgets.Fold(_("Settings"), lambda: card, opened=True)
        self._help = plain.label(task.help, "muted")
        self.stale = widgets.Card(
            plain.label(
                _("Out of date: the inputs have changed since these results. Run again."), bold=True
            ),
            tone="bad",
        )
        self._holder, self._made = (
            widgets.column(),
            plain.label(_("No result yet: press Run."), "muted"),
        )
        self.body.addWidget(self._help)
        self.body.addWidget(self.settings)
        self.body.addWidget(self.stale)
        self.body.addLayout(self._holder)
        self.body.addWidget(self._made)
        self.settings.setVisible(bool(task.parameters or task.fittable))

    def refresh(self) -> None:
        workspace, name = self._session.workspace, self.task.name
        inputs, stored = workspace.inputs(self._id), workspace.stored(self._id, name)
        self.form.show_values(inputs.values, inputs.standings, inputs)
        self.bounds.show_items(self.task.offered(inputs))
        self._help.setVisible(name != RUN or stored is None)
        if stored is not self._stored:
            self._show(stored)
        self._made.setVisible(stored is not None or self._session.state(self._id, name) == "ready")
        current = workspace.is_current(self._id, name)
        self.stale.setVisible(stored is not None and not current)
        if self.view and stored:
            applied = stored.applied_fingerprint == workspace.fingerprint(self._id, name)
            self.view.show_standing(current, applied)

    def _show(self, stored: StoredResult | None) -> None:
        widgets.clear(self._holder)
        self._stored, self.view = stored, None
        if stored is None:
            return
        self.settings.toggle.setChecked(False)
        self.view = view = ResultView(stored.result)
        view.followed.connect(self._actions.follow)
        view.node_opened.connect(self._actions.open_node)
        view.picked.connect(self._actions.add_scenario)
        view.export_asked.connect(self._actions.export)
        view.apply_asked.connect(self._apply)
        self._holder.addWidget(view)
        self._made.setText(
            _(
                "Computed on {day} at {time} by EelDesk {version}, with seed {seed}.",
                day=format_date(stored.made[:10]),
                time=stored.made[11:16],
                version=stored.program_version,
                seed=stored.seed,
            )
        )

    def _apply(self) -> None:
        if self.view is None or (changes := self.view.result.changes) is None:
            return
        reliable = self.view.result.unreliable is None
        question = _("This fit is not reliable. Every result that uses its values will say so.")
        if reliable or plain.ask(self, question, [_("Apply anyway")]) == 0:
            text = _("Apply “{name}”", name=self.task.label)
            self._session.edit(self._id, text, lambda node: node.with_changes(changes, reliable))

    def _set_fit(self, name: str, field: str, value: object) -> None:
        def change(node: Node) -> Node:
            choice = node.fit.get(name, FitChoice()).replace(**{field: value})
            return node.replace(fit=node.fit | {name: choice})

        self._session.edit(self._id, _("Change what may vary"), change)


class ResultsTab(QWidget):
    def __init__(self, session: Session, node: Node, actions: ResultActions) -> None:
        super().__init__()
        self._tasks = node.described.tasks
        self._make = partial(TaskPage, session, node.id, actions=actions)
        self._pages: dict[str, TaskPage] = {}
        self._stack = QStackedWidget()
        self.chooser = QTabBar()
        self.chooser.setExpanding(False)
        self.chooser.setDocumentMode(True)
        for task in self._tasks:
            self.chooser.addTab(plain.caption(task.label))
        widgets.column(self.chooser, self._stack, on=self, margin=2).setSpacing(0)
        self.chooser.setVisible(len(self._tasks) > 1)

    @property
    def page(self) -> TaskPage:
        task = self._tasks[self.chooser.currentIndex()]
        if task.name not in self._pages:
            self._pages[task.name] = self._make(task)
            self._stack.addWidget(self._pages[task.name])
        return self._pages[task.name]

    def choose(self, task: str) -> None:
        self.chooser.setCurrentIndex([each.name for each in self._tasks].index(task))

    def refresh(self) -> None:
        self._stack.setCurrentWidget(self.page)
        self.page.refresh()
