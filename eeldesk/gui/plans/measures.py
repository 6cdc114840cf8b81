"""A measure in words, and the card on which it is edited."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton

from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import ModelKind
from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import COST, Measure, MeasureSpec, Scenario
from eeldesk.core.text import Label, T, _, format_number
from eeldesk.gui.forms.editors import TextEditor
from eeldesk.gui.forms.form import Form
from eeldesk.gui.look import plain, widgets
from eeldesk.models import registry
from eeldesk.models.checks import measure_owner
from eeldesk.project.workspace import Workspace

_START = Parameter(
    name="start_year",
    label=T("Start year"),
    help=T("The measure applies from this year on."),
    kind="year",
    default=None,
    blank=T("every year"),
    minimum=1900,
    maximum=2200,
)
_START_AHEAD = replace(_START, blank=T("at once"))


def changed(measure: Measure, spec: MeasureSpec, name: str, value: Value) -> Measure:
    if name in (_START.name, COST.name):
        return measure.replace(**{name: value})
    return spec.with_value(measure, name, value)


def titled(measure: Measure, words: Label | None, inputs: Inputs) -> str:
    """``words`` about a measure, after the name of the model that it acts on."""
    if words is None:
        return _("A measure for a model that is no longer here")
    owner = next((member.name for member in inputs.members if member.id == measure.target), None)
    return _("{name}: {value}", name=owner, value=words) if owner else str(words)


def described(workspace: Workspace, node_id: str, scenario: Scenario) -> list[str]:
    """A line for each measure."""
    kind, inputs = workspace.project.find(node_id).described, workspace.inputs(node_id)
    owners = ((each, measure_owner(kind, inputs, each)) for each in scenario.measures)
    return [titled(each, owner and owner[0].describe(each), inputs) for each, owner in owners]


class MeasureCard(widgets.Card):
    #: The name of a setting, and its new value.
    edited = Signal(str, object)
    tried = Signal(str, object)
    #: The `Problem` that names the figure which the measure lacks.
    followed = Signal(object)

    def __init__(
        self, title: str, spec: MeasureSpec | None, kind: ModelKind, remove: Callable[[], object]
    ) -> None:
        self.remove_button = QToolButton()
        self.remove_button.setText(_("Remove"))
        self.remove_button.setAutoRaise(True)
        self.remove_button.clicked.connect(lambda: remove())
        top, name = widgets.row(), plain.label(title, bold=True)
        top.addWidget(name, 1)
        top.addWidget(self.remove_button, 0, Qt.AlignmentFlag.AlignTop)
        super().__init__(top, tone=None if spec else "bad")
        self.body.setSpacing(2)
        self.body.setContentsMargins(9, 4, 9, 7)
        parameters, in_plan = list(spec.parameters if spec else ()), kind.name == registry.BASIN
        if spec and spec.dated:
            parameters.append(_START if kind.replays_the_past and not in_plan else _START_AHEAD)
        if spec and (in_plan or spec.usual_cost):
            parameters.append(COST)
        sliding = [
            p.name for p in (spec.parameters if spec else ()) if p.kind in ("number", "integer")
        ]
        self.form = Form(parameters, with_standing=False, brief=True, sliding=sliding)
        self.form.edited.connect(self.edited)
        self.form.tried.connect(self.tried)
        self._lack = widgets.column()
        self.lacking: Problem | None = None
        self.body.addLayout(self._lack)
        if spec:
            self.body.addWidget(plain.label(spec.help, "muted", 0.9))
            self.body.addWidget(self.form)

    def _show_lack(self, problem: Problem | None) -> None:
        if problem == self.lacking:
            return
        self.lacking = problem
        widgets.clear(self._lack)
        if problem:
            said = plain.label(problem.text)
            if problem.table or problem.parameter:
                words = _("Go to the table") if problem.table else _("Go to the setting")
                said = widgets.link(words, lambda: self.followed.emit(problem), problem.text)
            self._lack.addWidget(widgets.Card(said, tone="warning"))

    def show_measure(self, measure: Measure, spec: MeasureSpec, inputs: Inputs) -> None:
        self._show_lack(spec.lack_of(measure, inputs))
        own = {_START.name: measure.start_year, COST.name: measure.cost}
        self.form.show_values(Values({**spec.values(measure), **own}), None, inputs)
        row = self.form.rows.get(COST.name)
        if row and isinstance(row.editor, TextEditor):
            usual = spec.cost(measure.replace(cost=None), inputs)
            blank = str(COST.blank) if usual is None else format_number(usual)
            row.editor.line.setPlaceholderText(blank)
