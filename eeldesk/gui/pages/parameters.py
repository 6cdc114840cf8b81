"""The Parameters tab: presets, the link, then each group with its preview."""

from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from eeldesk.core.inputs import Inputs, Link
from eeldesk.core.kind import Group, Preset
from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.problems import InputError
from eeldesk.core.standing import UNSURE
from eeldesk.core.text import T, _
from eeldesk.gui.forms.form import Form
from eeldesk.gui.forms.link import LinkForm
from eeldesk.gui.look import layouts, plain, reach, widgets
from eeldesk.gui.pages.before_after import BeforeAfter
from eeldesk.gui.plots.view import FigureView
from eeldesk.gui.session import Session
from eeldesk.project.document import PREPARED_BY, SEED, Node

_NOTE = Parameter(
    name="note",
    label=T("Your notes"),
    help=T("Free text, printed in the report."),
    kind="text",
    default="",
)


def set_value(session: Session, node_id: str, name: str, value: Value) -> None:
    if session.project.holds(node_id):
        label = session.project.find(node_id).described.parameter(name).label
        text = _("Change “{name}”", name=label)
        session.edit(node_id, text, lambda node: node.with_values({name: value}))


class GroupCard(widgets.Card):
    def __init__(self, group: Group) -> None:
        self.group, self.form = group, Form(group.parameters)
        super().__init__(widgets.heading(group.label))
        self._inputs: Inputs | None = None
        self._drawn: object = None
        self.preview = FigureView(compact=True) if group.preview else None
        if self.preview:
            widgets.column(self.form, None, on=(fields := QWidget()))
            widgets.column(self.preview, None, on=(picture := QWidget()))
            self.preview.setFixedWidth(330)
            self.body.addWidget(layouts.SideBySide(fields, picture, (1, 0), 900))
            self.form.tried.connect(self._try)
        else:
            self.body.addWidget(self.form)

    def show_inputs(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.setVisible(inputs.values.meets(self.group.shown_if))
        self.form.show_values(inputs.values.stated(), inputs.standings, inputs)
        self._draw(inputs)

    def _try(self, name: str, value: Value) -> None:
        if self._inputs:
            self._draw(self._inputs.with_values(**{name: value}))

    def _draw(self, inputs: Inputs) -> None:
        if not (self.preview and self.group.preview) or self.isHidden():
            return
        try:
            figure = self.group.preview(inputs)
        except (InputError, ArithmeticError, ValueError, TypeError):
            figure = None  # Half-typed values need not make a curve; the run says what is wrong.
        unsure = any(inputs.standings[p.name] in UNSURE for p in self.group.parameters)
        if (figure, unsure) != self._drawn:
            self._drawn = (figure, unsure)
            self.preview.set_figure(figure, T("provisional defaults") if unsure else "")


class ParametersTab(QWidget):
    def __init__(self, session: Session, node: Node) -> None:
        super().__init__()
        self._session, self._id = session, node.id
        self.before_after, scroller = BeforeAfter(node.id), widgets.Scroller()
        widgets.column(scroller, self.before_after, on=self).setStretch(0, 1)
        self.body, self._was_shown = scroller.body, False
        kind = node.described
        self.presets = QMenu(self)
        for preset in kind.presets:
            self.presets.addAction(plain.caption(preset.label), partial(self._apply, preset))
        if kind.presets:
            opener = QPushButton(_("Apply a preset"))
            opener.setMenu(self.presets)
            self.body.addLayout(widgets.row(opener, None))
        self.link = LinkForm()
        self.link.edited.connect(self._set_link)
        self._link_card = widgets.Card(
            widgets.heading(_("Where the glass eels come from")), self.link
        )
        self.body.addWidget(self._link_card)
        self._members = widgets.column()
        self._member_key: object = None
        self.member_forms: dict[str, Form] = {}
        self.cards = [GroupCard(group) for group in kind.groups]
        for card in self.cards:
            card.form.edited.connect(partial(set_value, session, node.id))
            self.body.addWidget(card)
        self.body.addLayout(self._members)
        signed = (PREPARED_BY,) if kind.parent is None else ()
        self.general = Form((*signed, _NOTE, SEED), with_standing=False)
        self.general.edited.connect(self._set_field)
        self.body.addWidget(widgets.Card(self.general))

    def refresh(self) -> None:
        workspace = self._session.workspace
        node, inputs = workspace.project.find(self._id), workspace.inputs(self._id)
        linkable = bool(node.link or workspace.project.possible_sources(node.id))
        self._link_card.setVisible(linkable)
        if linkable:
            self.link.show_link(workspace, node)
        for card in self.cards:
            card.show_inputs(inputs)
        self._show_members(node, inputs)
        fields: dict[str, Value] = {
            "prepared_by": node.prepared_by,
            "note": str(node.note),
            "seed": node.seed,
        }
        self.general.show_values(Values(fields))
        self.before_after.follow(workspace, self._was_shown and not self._session.lacks(self._id))
        self._was_shown = True

    def hideEvent(self, event: QHideEvent) -> None:
        self._was_shown = self._was_shown and event.spontaneous()

    def shutdown(self) -> None:
        self.before_after.stop()

    def _show_members(self, node: Node, inputs: Inputs) -> None:
        declared = node.described.member_parameters
        members = [member for member in inputs.members if declared.get(member.kind)]
        key = [(member.id, member.name) for member in members]
        if key != self._member_key:
            widgets.clear(self._members)
            self._member_key, self.member_forms = key, {}
            for member in members:
                form = self.member_forms[member.id] = Form(declared[member.kind])
                form.edited.connect(partial(self._set_member_value, member.id))
                self._members.addWidget(widgets.Card(widgets.heading(member.name), form))
        for member in members:
            standings = {p.name: node.member_standing(member.id, p) for p in declared[member.kind]}
            self.member_forms[member.id].show_values(member.settings, standings, member.inputs)

    def reveal(self, name: str) -> None:
        """Scroll to a parameter, to ``link``, or to ``MEMBER.PARAMETER``."""
        member, _dot, name = name.rpartition(".")
        forms = [self.member_forms.get(member)] if member else [card.form for card in self.cards]
        form = next((form for form in forms if form and name in form.rows), None)
        reach.reveal(form.reveal(name).editor if form else self._link_card)

    def _apply(self, preset: Preset) -> None:
        node = self._session.project.find(self._id)
        lost = [node.described.table(name).label for name in preset.tables if name in node.tables]
        question = _("This preset replaces these tables: {names}.", names=lost)
        if not lost or plain.ask(self, question, [_("Replace")]) == 0:
            text = _("Apply “{name}”", name=preset.label)
            self._session.edit(self._id, text, lambda node: node.with_preset(preset))

    def _set_link(self, link: Link | None) -> None:
        self._session.edit(
            self._id,
            _("Change where the glass eels come from"),
            lambda node: node.replace(link=link),
        )

    def _set_field(self, name: str, value: Value) -> None:
        text = _("Change “{name}”", name=self.general.rows[name].parameter.label)
        self._session.edit(self._id, text, lambda node: node.replace(**{name: value}))

    def _set_member_value(self, member_id: str, name: str, value: Value) -> None:
        if form := self.member_forms.get(member_id):
            text = _("Change “{name}”", name=form.rows[name].parameter.label)
            self._session.edit(
                self._id, text, lambda node: node.with_member_values(member_id, {name: value})
            )
