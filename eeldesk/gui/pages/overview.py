"""The Overview tab: what a model is for, the picture of its set-up, and what it may hold."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QPushButton

from eeldesk.core.standing import caveat
from eeldesk.core.text import _
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.plots.view import FigureView
from eeldesk.gui.session import Session
from eeldesk.models import registry
from eeldesk.project.disclosure import unsure_inputs
from eeldesk.project.document import Node


class OverviewTab(widgets.Scroller):
    def __init__(self, session: Session, node: Node, add: Callable[[str], None]) -> None:
        super().__init__()
        self._session, self._id = session, node.id
        self._drawn: object = None
        self._note = plain.label(scale=1.1)
        self.figure = FigureView()
        for widget in (self._note, plain.label(node.described.help, "muted"), self.figure):
            self.body.addWidget(widget)
        self.add_buttons: dict[str, QPushButton] = {}
        for kind in registry.kinds_within(node.kind):
            self.add_buttons[kind.name] = widgets.button(_("Add"), partial(add, kind.name))
            self.add_buttons[kind.name].setAccessibleName(_("Add “{name}”", name=kind.label))
            words = widgets.column(
                plain.label(kind.label, bold=True), plain.label(kind.help, "muted")
            )
            line = widgets.row(self.add_buttons[kind.name])
            line.setSpacing(12)
            words.setSpacing(2)
            line.addLayout(words, 1)
            self.body.addWidget(widgets.Card(line))

    def refresh(self) -> None:
        node = self._session.project.find(self._id)
        self._note.setText(str(node.note))
        self._note.setVisible(bool(node.note))
        draw = node.described.overview
        figure = draw(self._session.workspace.inputs(self._id)) if draw else None
        self.figure.setVisible(figure is not None)
        stamp = caveat(unsure_inputs(self._session.workspace, self._id))
        if (figure, stamp) != self._drawn:
            self._drawn = (figure, stamp)
            self.figure.set_figure(figure, stamp)
