"""The "New assessment" guide: from the data that the user has to the right models."""

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QWidget

from eeldesk.core.inputs import Link
from eeldesk.core.text import _
from eeldesk.gui.look import plain, widgets
from eeldesk.models import registry
from eeldesk.project.document import Node


class GuideDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New assessment"))
        self.project_name, self.basin_name = QLineEdit(), QLineEdit()
        self.project_name.setPlaceholderText(str(registry.kind(registry.PROJECT).short_label))
        self.basin_name.setPlaceholderText(str(registry.kind(registry.BASIN).short_label))
        names = QFormLayout()
        names.addRow(_("Name of the assessment"), self.project_name)
        names.addRow(_("Name of the basin"), self.basin_name)
        layout = widgets.column(
            names, widgets.heading(_("What data do you have?")), on=self, margin=16
        )
        layout.setSpacing(8)
        self.ticks: dict[str, QCheckBox] = {}
        for name in reversed(registry.MODELS):
            kind = registry.kind(name)
            tick = self.ticks[name] = QCheckBox(plain.caption(kind.label))
            tick.toggled.connect(self._update)
            card = widgets.Card(plain.label(kind.data_question or kind.help), tick)
            card.body.setSpacing(4)
            layout.addWidget(card)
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
        for tick in self.links.values():
            tick.setChecked(True)
            layout.addWidget(tick)
        layout.addWidget(plain.label(_("You can add, link or delete models later."), "muted"))
        self.create_button = widgets.button(_("Create"), self.accept, primary=True)
        self.create_button.setDefault(True)
        layout.addLayout(
            widgets.row(None, self.create_button, widgets.button(_("Cancel"), self.reject))
        )
        self._update()
        self.resize(680, layout.heightForWidth(680) + 30 * len(self.links))

    def _update(self) -> None:
        self.create_button.setEnabled(any(tick.isChecked() for tick in self.ticks.values()))
        for pair, tick in self.links.items():
            tick.setVisible(all(self.ticks[name].isChecked() for name in pair))

    def project(self) -> Node:
        project = Node.new(registry.PROJECT, self.project_name.text().strip())
        basin = Node.new(registry.BASIN, self.basin_name.text().strip())
        project = project.added(project.id, basin)
        models = {name: Node.new(name) for name, tick in self.ticks.items() if tick.isChecked()}
        for (source, name), tick in self.links.items():
            if tick.isChecked() and not tick.isHidden():
                models[name] = models[name].replace(link=Link(source=models[source].id))
        for model in models.values():
            owner = basin if model.described.parent == basin.kind else project
            project = project.added(owner.id, model)
        return project
