"""Choosing the model that supplies a model's glass eels."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from eeldesk.core.inputs import Link
from eeldesk.core.parameters import Choice, Parameter, Value, Values
from eeldesk.core.text import T
from eeldesk.gui.forms.form import Form
from eeldesk.gui.look import widgets
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace


class LinkForm(QWidget):
    #: The new `Link`, or None.
    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._layout = widgets.column(on=self)
        self._link: Link | None = None
        self._parameters: list[Parameter] = []
        self.form: Form | None = None

    def show_link(self, workspace: Workspace, node: Node) -> None:
        self._link = link = node.link
        parameters = _parameters(workspace, node)
        if parameters != self._parameters or self.form is None:
            widgets.clear(self._layout)
            self._parameters, self.form = parameters, Form(parameters, with_standing=False)
            self.form.edited.connect(self._edit)
            self._layout.addWidget(self.form)
        given = (
            {"source": link.source, "part": link.part, "share": link.share * 100} if link else {}
        )
        self.form.show_values(Values.of(parameters, given))

    def _edit(self, name: str, value: Value) -> None:
        if name == "source":
            if value != (self._link and self._link.source):
                self.edited.emit(Link(source=str(value)) if value else None)
        elif self._link and isinstance(value, float):
            self.edited.emit(self._link.replace(share=value / 100))
        elif self._link:
            self.edited.emit(self._link.replace(part=value))


def _parameters(workspace: Workspace, node: Node) -> list[Parameter]:
    source = workspace.source(node.id)
    choices = [Choice(each.id, each.name) for each in workspace.project.possible_sources(node.id)]
    if node.link and source is None:
        choices.append(Choice(node.link.source, T("(deleted)")))
    parameters = [
        Parameter(
            name="source",
            label=T("Take the glass eels from"),
            help=T("{text}", text=node.described.link_help),
            kind="choice",
            default=None,
            blank=T("This model’s own data"),
            choices=tuple(choices),
        )
    ]
    if source and source.described.parts:
        parameters.append(
            Parameter(
                name="part",
                label=T("Catchment or zone"),
                help=T("Choose yours: the whole area brings the glass eels of every catchment."),
                kind="choice",
                default=None,
                blank=T("The whole area"),
                choices=tuple(source.described.parts(workspace.inputs(source.id))),
            )
        )
    if source:
        parameters.append(
            Parameter(
                name="share",
                label=T("Share that comes here"),
                help=T("The other glass eels go to other waters."),
                unit="%",
                default=100.0,
                minimum=0,
                maximum=100,
            )
        )
    return parameters
