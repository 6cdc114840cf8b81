"""The Plans tab: the measures of the chosen one, beside its projection."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from eeldesk.core.parameters import Value
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario, ScenarioSet
from eeldesk.core.text import Label, _
from eeldesk.gui.forms.editors import commit_all
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.plans.measures import MeasureCard, changed, titled
from eeldesk.gui.plans.projection import ProjectionPane
from eeldesk.gui.session import Session
from eeldesk.gui.structure import Structure
from eeldesk.gui.tree import ProjectTree
from eeldesk.models import registry
from eeldesk.models.checks import measure_owner
from eeldesk.project.document import Node


class ScenariosTab(QWidget):
    #: The `Problem` that names a figure which a measure lacks.
    followed = Signal(object)

    def __init__(self, session: Session, node: Node, tree: ProjectTree) -> None:
        super().__init__()
        self._session, self._id, self._tree = session, node.id, tree
        self._structure = structure = Structure(session, tree)
        self._layout_key: object = None
        self._chosen = ""
        self.cards: list[MeasureCard] = []
        self._in_basin = node.kind == registry.BASIN

        self.listing = widgets.ComboBox()
        self.listing.setAccessibleName(_("Plans"))
        self.listing.activated.connect(self._choose)
        self.add_button = widgets.button(_("New"), self._guarded(structure.add_scenario))
        sets = [(each.label, partial(self._add_set, each)) for each in node.described.scenario_sets]
        self.set_buttons = [widgets.button(*each) for each in sets]
        self.more_menu, self.measure_menu = QMenu(self), QMenu(self)
        edits = [
            *([] if self._in_basin else [(_("Copy this plan to the basin"), structure.make_plan)]),
            (_("Rename"), structure.rename),
            (_("Duplicate"), structure.duplicate),
            (_("Delete"), structure.delete),
        ]
        for text, action in edits:
            self.more_menu.addAction(text, self._guarded(partial(self._on_chosen, action)))
        self.more_menu.addSeparator()
        for label, add in sets:
            self.more_menu.addAction(plain.caption(label), self._guarded(add))
        self.measure_menu.setToolTipsVisible(True)
        self.measure_menu.aboutToShow.connect(self.fill_measure_menu)
        more, opener = QPushButton(_("Other actions")), QPushButton(_("Add a measure"))
        more.setMenu(self.more_menu)
        opener.setMenu(self.measure_menu)
        self._hint = plain.label(tone="muted")
        self._with_a_scenario = (self.listing, more, opener)
        top = widgets.row(self.listing, opener, self.add_button, more, *self.set_buttons, None)
        top.setStretch(0, 100)
        self.listing.setMaximumWidth(420)
        self._measures = widgets.Scroller(margin=0)
        self._measures.setMinimumWidth(340)
        self._measures.body.setSpacing(6)
        sides = widgets.row()
        sides.addLayout(widgets.column(self._hint, self._measures), 2)
        self.projection = ProjectionPane(node.id) if node.described.projection else None
        if self.projection:
            self._measures.setMaximumWidth(440)
            beside = widgets.Scroller(margin=0, filled=True)
            beside.body.addWidget(self.projection)
            sides.addWidget(beside, 3)
        widgets.column(top, sides, on=self, margin=8).setStretch(1, 1)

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
        names = [str(each.name) for each in node.scenarios]
        with QSignalBlocker(self.listing):
            if names != [self.listing.itemText(n) for n in range(self.listing.count())]:
                self.listing.clear()
                self.listing.addItems(names)
            self.listing.setCurrentIndex(node.scenarios.index(scenario) if scenario else -1)
        for widget in (*self._with_a_scenario, *self.set_buttons):
            widget.setVisible((scenario is None) == (widget in self.set_buttons))
        measures, scenario_id = (scenario.measures, scenario.id) if scenario else ((), "")
        self._hint.setVisible(not measures)
        self._hint.setText(
            _("This plan is empty. Press “Add a measure”.")
            if scenario
            else _(
                "A plan is a set of measures. Press New to make one, and see how it compares "
                "with taking no new measure."
            )
        )
        inputs = self._session.workspace.inputs(self._id)
        owners = [measure_owner(node.described, inputs, measure) for measure in measures]
        specs = [owner and owner[0] for owner in owners]
        titles = [
            titled(m, s.label_of(m) if s else None, inputs)
            for m, s in zip(measures, specs, strict=True)
        ]
        if (scenario_id, titles) != self._layout_key:
            self._layout_key = (scenario_id, titles)
            self._build(scenario_id, titles, specs)
        for card, measure, owner in zip(self.cards, measures, owners, strict=True):
            if owner:
                card.show_measure(measure, *owner)
        if self.projection:
            self.projection.follow(self._session.workspace, scenario_id, measures)

    def _build(self, scenario_id: str, titles: list[str], specs: list[MeasureSpec | None]) -> None:
        widgets.clear(self._measures.body)
        self.cards = []
        for position, (title, spec) in enumerate(zip(titles, specs, strict=True)):
            remove = self._guarded(partial(self._remove, scenario_id, position))
            card = MeasureCard(title, spec, self._node.described, remove)
            if spec:
                card.edited.connect(partial(self._set_value, scenario_id, position, spec))
                card.tried.connect(partial(self._try, position, spec))
            card.followed.connect(self.followed)
            self.cards.append(card)
            self._measures.body.addWidget(card)

    def _guarded(self, action: Callable[[], object]) -> Callable[[], object]:
        """An action that rebuilds the cards waits while one of them holds a refused value."""
        return lambda: commit_all(self) and action()

    def _try(self, position: int, spec: MeasureSpec, name: str, value: Value) -> None:
        if self.projection and (scenario := self.scenario):
            measures = list(scenario.measures)
            measures[position] = changed(measures[position], spec, name, value)
            self.projection.forecast.ask(tuple(measures))

    def shutdown(self) -> None:
        if self.projection:
            self.projection.forecast.stop()

    def fill_measure_menu(self) -> None:
        self.measure_menu.clear()
        node = self._node
        for owner in (node, *node.children):
            menu, target = self.measure_menu, None
            if owner is not node and owner.described.measures:
                menu, target = self.measure_menu.addMenu(plain.caption(owner.name)), owner.id
                menu.setToolTipsVisible(True)
            for spec in registry.kind(owner.kind).measures:
                for label, values in (*spec.variants, (spec.label, {})):
                    measure = Measure(kind=spec.name, target=target, values=dict(values))
                    add = self._guarded(partial(self._add, measure, label))
                    menu.addAction(plain.caption(label), add).setToolTip(plain.tooltip(spec.help))

    def _choose(self, position: int) -> None:
        if 0 <= position < len(self._node.scenarios):
            self._tree.go_to(self._id, self._node.scenarios[position].id)
            self.refresh()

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

    def _set_value(
        self, scenario_id: str, position: int, spec: MeasureSpec, name: str, value: Value
    ) -> None:
        def change(measures: list[Measure]) -> None:
            measures[position] = changed(measures[position], spec, name, value)

        self._edit(scenario_id, _("Change a measure"), change)
