"""The Scenarios tab: the list of scenarios or plans, and the measures of the chosen one."""

import textwrap
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario, ScenarioSet
from eeldesk.core.text import Label, T, _
from eeldesk.gui.forms.form import Form
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.session import Session
from eeldesk.gui.structure import Structure
from eeldesk.gui.tree import ProjectTree
from eeldesk.models import registry
from eeldesk.models.checks import measure_owner
from eeldesk.project.document import Node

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


class ScenariosTab(QWidget):
    def __init__(self, session: Session, node: Node, tree: ProjectTree) -> None:
        super().__init__()
        self._session, self._id, self._tree = session, node.id, tree
        self._structure = structure = Structure(session, tree)
        self._layout_key: object = None
        self._chosen = ""
        self.forms: dict[int, Form] = {}

        self.listing = QListWidget()
        self.listing.setWordWrap(True)
        self.listing.setStyleSheet("QListView::item { padding: 4px; }")
        self.listing.currentRowChanged.connect(self._choose)
        self.add_button = widgets.button(_("New"), structure.add_scenario)
        self.set_buttons = [
            widgets.button(textwrap.fill(str(each.label), 32), partial(self._add_set, each))
            for each in node.described.scenario_sets
        ]
        side = QWidget()
        side.setFixedWidth(max([260, *(b.sizeHint().width() for b in self.set_buttons)]))
        widgets.column(self.listing, self.add_button, *self.set_buttons, on=side)

        self.measure_menu = QMenu(self)
        self.measure_menu.setToolTipsVisible(True)
        self.measure_menu.aboutToShow.connect(self.fill_measure_menu)
        opener = QPushButton(_("Add a measure"))
        opener.setMenu(self.measure_menu)
        self._tools = QWidget()
        edits = (
            widgets.button(text, partial(self._on_chosen, action))
            for text, action in (
                (_("Rename"), structure.rename),
                (_("Duplicate"), structure.duplicate),
                (_("Delete"), structure.delete),
            )
        )
        widgets.row(opener, None, *edits, on=self._tools)
        self._measures = widgets.Scroller(margin=0)
        layout = widgets.row(side, on=self, margin=10)
        layout.addLayout(widgets.column(self._tools, self._measures), 1)

    @property
    def _node(self) -> Node:
        return self._session.project.find(self._id)

    @property
    def scenario(self) -> Scenario | None:
        scenarios = self._node.scenarios
        return next((s for s in scenarios if s.id == self._chosen), next(iter(scenarios), None))

    def refresh(self) -> None:
        self._chosen = self._tree.place[1] or self._chosen
        node, scenario = self._node, self.scenario
        self.listing.blockSignals(True)
        names = [str(each.name) for each in node.scenarios]
        if names != [self.listing.item(n).text() for n in range(self.listing.count())]:
            self.listing.clear()
            self.listing.addItems(names)
        self.listing.setCurrentRow(node.scenarios.index(scenario) if scenario else -1)
        self.listing.blockSignals(False)
        self._tools.setVisible(scenario is not None)

        measures = scenario.measures if scenario else ()
        inputs = self._session.workspace.inputs(self._id)
        owners = [measure_owner(node.described, inputs, measure) for measure in measures]
        titles = [self._title(m, o and o[0]) for m, o in zip(measures, owners, strict=True)]
        if (scenario and scenario.id, titles) != self._layout_key:
            self._layout_key = (scenario and scenario.id, titles)
            self._build(scenario, titles, [owner and owner[0] for owner in owners])
        for position, (measure, owner) in enumerate(zip(measures, owners, strict=True)):
            if owner:
                values = Values({**owner[0].values(measure), _START.name: measure.start_year})
                self.forms[position].show_values(values, None, owner[1])

    def _title(self, measure: Measure, spec: MeasureSpec | None) -> str:
        if spec is None:
            return _("A measure for a model that was deleted")
        if measure.target is None:
            return str(spec.label)
        return _("{name}: {value}", name=self._node.find(measure.target).name, value=spec.label)

    def _build(
        self, scenario: Scenario | None, titles: list[str], specs: list[MeasureSpec | None]
    ) -> None:
        body = self._measures.body
        widgets.clear(body)
        self.forms = {}
        if scenario is None or not specs:
            hint = _("Add the measures that make it up. They combine.")
            if scenario is None:
                hint = _(
                    "The present situation is always computed. Press New to describe a set of "
                    "measures to compare with it."
                )
            body.addWidget(plain.label(hint, "muted"))
            return
        for position, (title, spec) in enumerate(zip(titles, specs, strict=True)):
            top = widgets.row()
            top.addWidget(widgets.heading(title), 1)
            top.addWidget(widgets.button(_("Remove"), partial(self._remove, scenario.id, position)))
            card = widgets.Card(top, tone=None if spec else "bad")
            if spec:
                form = Form((*spec.parameters, *([_START] if spec.dated else ())), False)
                form.edited.connect(partial(self._set_value, scenario.id, position))
                self.forms[position] = form
                card.body.addWidget(plain.label(spec.help, "muted"))
                card.body.addWidget(form)
            body.addWidget(card)

    def fill_measure_menu(self) -> None:
        self.measure_menu.clear()
        node = self._node
        for owner in (node, *node.children):
            menu, target = self.measure_menu, None
            if owner is not node and owner.described.measures:
                menu, target = self.measure_menu.addMenu(plain.caption(owner.name)), owner.id
                menu.setToolTipsVisible(True)
            for spec in registry.kind(owner.kind).measures:
                add = partial(self._add, Measure(kind=spec.name, target=target), spec.label)
                menu.addAction(plain.caption(spec.label), add).setToolTip(plain.tooltip(spec.help))

    def _choose(self, position: int) -> None:
        if 0 <= position < len(self._node.scenarios):
            self._tree.go_to(self._id, self._node.scenarios[position].id)

    def _on_chosen(self, action: Callable[[], None]) -> None:
        if self.scenario:
            self._tree.go_to(self._id, self.scenario.id)
            action()

    def _add_set(self, offered: ScenarioSet) -> None:
        present = [(each.name, each.measures) for each in self._node.scenarios]
        new = [each for each in offered.scenarios if (each.name, each.measures) not in present]
        self._structure.add_scenarios(self._id, *new)

    def _edit(self, scenario_id: str, text: str, change: Callable[[list[Measure]], object]) -> None:
        def edit(node: Node) -> Node:
            for scenario in node.scenarios:
                if scenario.id == scenario_id:
                    measures = list(scenario.measures)
                    change(measures)
                    node = node.with_scenario(scenario.replace(measures=measures))
            return node

        self._session.edit(self._id, text, edit)

    def _add(self, measure: Measure, label: Label) -> None:
        if self.scenario:
            self._edit(self.scenario.id, _("Add “{name}”", name=label), lambda m: m.append(measure))
            self._measures.scroll_to_end()

    def _remove(self, scenario_id: str, position: int) -> None:
        self._edit(scenario_id, _("Remove a measure"), lambda measures: measures.pop(position))

    def _set_value(self, scenario_id: str, position: int, name: str, value: Value) -> None:
        def change(measures: list[Measure]) -> None:
            old = measures[position]
            new = {name: value} if name == _START.name else {"values": old.values | {name: value}}
            measures[position] = old.replace(**new)

        self._edit(scenario_id, _("Change a measure"), change)
