"""The "New assessment" guide: from the kind of water and the data held to a project."""

from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.inputs import Link
from eeldesk.core.text import T, Text, _
from eeldesk.gui.dialogs.guide_files import FilesPanel
from eeldesk.gui.look import layouts, plain, widgets
from eeldesk.models import checks, guidance, registry
from eeldesk.models.loans import LOANS
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace

#: Each says the absence itself, so that a tick means "yes" in every list.
_ABSENT: dict[Impact, Text] = {
    "glass_eel_fishing": T("No glass eel fishing"),
    "intakes": T("No water intake"),
    "fishing": T("No yellow or silver eel fishing"),
    "barriers": T("No barrier or other impact"),
    "turbines": T("No turbine"),
    "silver_fishing": T("No silver eel fishing"),
}


class GuideDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New assessment"))
        self.project_name, self.basin_name = QLineEdit(), QLineEdit()
        self.waters = {
            name: QRadioButton(plain.caption(w.label)) for name, w in guidance.WATERS.items()
        }
        #: By the kind of model that the data call for.
        self.ticks = {
            name: QCheckBox(plain.caption(h.label)) for name, h in guidance.HOLDINGS.items()
        }
        self.panels = {name: FilesPanel(name) for name, h in guidance.HOLDINGS.items() if h.tables}
        self.absent = {name: QCheckBox(plain.caption(_ABSENT[name])) for name in IMPACTS}
        # A source with several parts cannot be linked before its data say which parts there are.
        self.links = {
            (source, name): QCheckBox(
                plain.caption(
                    _(
                        "“{name}” receives its glass eels from “{source}”",
                        name=registry.kind(name).short_label,
                        source=registry.kind(source).short_label,
                    )
                )
            )
            for name in registry.MODELS
            for source in registry.kind(name).links_to
            if registry.kind(source).parts is None
        }
        self.outlook, self.next_step = plain.label(), plain.label(tone="muted")
        self.only_a_check = plain.label(
            _(
                "Not needed with the data ticked above. It only adds a second estimate of "
                "mortality."
            ),
            "muted",
        )
        self.only_a_check.setContentsMargins(20, 0, 0, 0)
        self.create_button = widgets.button(_("Create"), self.accept, primary=True)
        self._build()
        for name, water in self.waters.items():
            water.toggled.connect(partial(self._choose_water, name))
        for name, tick in self.ticks.items():
            tick.setToolTip(
                plain.tooltip(registry.kind(name).data_question or registry.kind(name).help)
            )
        for tick in self.links.values():
            tick.setChecked(True)
        for tick in (*self.ticks.values(), *self.absent.values()):
            tick.toggled.connect(self._update)
        for panel in self.panels.values():
            panel.changed.connect(self._update)
        self._update()
        layouts.open_at(self, 1040, 620)

    def _build(self) -> None:
        self.project_name.setPlaceholderText(str(registry.kind(registry.PROJECT).short_label))
        self.basin_name.setPlaceholderText(str(registry.kind(registry.BASIN).short_label))
        names = QFormLayout()
        names.addRow(_("Name of the assessment"), self.project_name)
        names.addRow(_("Name of the basin"), self.basin_name)
        self._data_title = widgets.heading(_("What data do you have?"))
        left = widgets.column(
            names,
            widgets.heading(_("What do you want to assess?")),
            *self.waters.values(),
            self._data_title,
            *self.ticks.values(),
            *self.links.values(),
            None,
        )
        left.insertWidget(left.indexOf(self.ticks["lengths"]) + 1, self.only_a_check)
        left.setSpacing(8)
        questions = widgets.Scroller(margin=0)
        questions.body.addLayout(left)
        impacts = layouts.Flow(*self.absent.values())
        self._impacts = widgets.Card(
            plain.label(_("Tick what is true of this basin"), bold=True),
            impacts,
        )
        self._cards = {
            name: widgets.Card(plain.label(_("Your files, now or later"), bold=True), panel)
            for name, panel in self.panels.items()
        }
        right = widgets.Scroller(margin=0)
        answer = widgets.Card(plain.label(_("What you will get"), bold=True), self.outlook)
        questions.body.addWidget(self._impacts)
        for card in self._cards.values():
            right.body.addWidget(card)
        stacked = widgets.column(answer, right)
        stacked.setStretch(1, 1)
        both = widgets.row(questions, stacked)
        both.setSpacing(20)
        both.setStretch(0, 2)
        both.setStretch(1, 3)
        self.create_button.setDefault(True)
        bottom = widgets.row(
            self.next_step, self.create_button, widgets.button(_("Cancel"), self.reject)
        )
        bottom.setStretch(0, 1)
        widgets.column(both, bottom, on=self, margin=16).setStretch(0, 1)

    @property
    def _held(self) -> list[str]:
        return [name for name, tick in self.ticks.items() if tick.isChecked()]

    @property
    def _offered(self) -> tuple[str, ...]:
        chosen = (guidance.WATERS[name] for name, water in self.waters.items() if water.isChecked())
        return next((water.holdings for water in chosen), ())

    @property
    def _panels(self) -> list[FilesPanel]:
        return [panel for name, panel in self.panels.items() if name in self._held]

    @property
    def _unassessed(self) -> list[Impact]:
        tables = [name for panel in self._panels for name in guidance.assessing(panel.tables)]
        return guidance.unknown_impacts(self._held, tables)

    def _choose_water(self, water: str, is_chosen: bool) -> None:
        if is_chosen:
            for name, tick in self.ticks.items():
                tick.setChecked(name == guidance.WATERS[water].holdings[0])
            self._update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_outlook()

    def _fit_outlook(self) -> None:
        """Beside a scrolling area, a wrapped label is given too little height."""
        self.outlook.setMinimumHeight(0)
        self.outlook.setMinimumHeight(self.outlook.heightForWidth(self.outlook.width()))

    def _update(self) -> None:
        held, unassessed = self._held, self._unassessed
        self._data_title.setVisible(bool(self._offered))
        for name, tick in self.ticks.items():
            tick.setVisible(name in self._offered)
        for pair, tick in self.links.items():
            tick.setVisible(set(pair) <= set(held))
        for name, card in self._cards.items():
            card.setVisible(name in held)
        for impact, tick in self.absent.items():
            tick.setVisible(impact in unassessed)
        self.only_a_check.setVisible(guidance.is_a_check("lengths", held))
        self._impacts.setVisible(guidance.gives_a_biomass(held))
        unknown = [impact for impact in unassessed if not self.absent[impact].isChecked()]
        lines = guidance.outlook(held, unknown, any(not panel.values for panel in self._panels))
        self.outlook.setText(
            "\n".join(f"• {line}" for line in lines)
            if held
            else _("Choose a kind of water, and tick the data that you have.")
        )
        self._fit_outlook()
        why = _("Correct the value marked in red.") if held else _("Tick the data that you have.")
        widgets.allow(self.create_button, bool(held) and all(p.is_valid for p in self._panels), why)
        is_complete = bool(held) and self.first_to_fill(self.project()) is None
        self.create_button.setText(_("Assess") if is_complete else _("Create"))
        self.next_step.setText(
            _("You can change all of this later.")
            if is_complete or not held
            else _("Some data are still missing. You can add them once the project is created.")
        )

    @staticmethod
    def first_to_fill(project: Node) -> Node | None:
        """The first model that cannot run yet, or the basin if it awaits typed figures."""
        models = [node for node in project.walk() if node.kind in registry.MODELS]
        for node in models:
            tables = Workspace(project).tables(node.id)
            if checks.obstacles(node.described, node.described.inputs(node.values, tables)):
                return node
        return None if models else project.children[-1]

    def project(self) -> Node:
        held = self._held
        project = Node.new(registry.PROJECT, self.project_name.text().strip())
        basin = Node.new(registry.BASIN, self.basin_name.text().strip())
        absent = tuple(name for name in self._unassessed if self.absent[name].isChecked())
        basin = basin.with_values({"absent_impacts": absent})
        models = {name: Node.new(name) for name in held if name in registry.MODELS}
        for name in set(models) & set(self.panels):
            models[name] = (
                models[name]
                .with_tables(self.panels[name].tables)
                .with_values(self.panels[name].values)
            )
        for (name, table), loan in LOANS.items():
            if name in models and (lender := models.get(loan.lender)):
                models[name] = models[name].following(table, lender.id)
        for name in [name for name in models if guidance.is_a_check(name, held)]:
            models[name] = models[name].with_values(guidance.HOLDINGS[name].as_a_check)
            basin = basin.with_member_values(models[name].id, {"counted": False})
        for (source, name), tick in self.links.items():
            if tick.isChecked() and {source, name} <= set(models):
                models[name] = models[name].replace(link=Link(source=models[source].id))
        if registry.BASIN in held or any(m.described.parent == basin.kind for m in models.values()):
            project = project.added(project.id, basin)
        for model in models.values():
            owner = basin if model.described.parent == basin.kind else project
            project = project.added(owner.id, model)
        return project
