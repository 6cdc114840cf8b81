"""A form built from declared parameters."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.standing import STANDINGS, UNSURE, Standing
from eeldesk.core.text import _, with_unit
from eeldesk.gui.forms.editors import editor_for
from eeldesk.gui.look import plain, theme, widgets

_EDITOR_PX, _ROOMY_PX, _WIDEST_PX, _STANDING_PX = 130, 260, 420, 110


class FormRow(QWidget):
    """Name and unit, editor, standing and reset; below them, the help and any fault."""

    def __init__(self, parameter: Parameter, with_standing: bool) -> None:
        super().__init__()
        self.parameter, self._with_standing = parameter, with_standing
        self.editor = editor_for(parameter)
        self.name = plain.label(with_unit(parameter.label, parameter.unit))
        self.standing = plain.label(scale=0.92)
        self.standing.setFixedWidth(_STANDING_PX)
        self.reset_button = QToolButton()
        self.reset_button.setText("↺")
        self.reset_button.setAutoRaise(True)
        default = parameter.show(parameter.default) or "–"
        self.reset_button.setToolTip(
            plain.tooltip(_("Back to the default: {value}", value=default))
        )
        self.reset_button.setAccessibleName(_("Back to the default: {value}", value=default))
        self.reset_button.clicked.connect(lambda: self.editor.edited.emit(parameter.default))
        policy = self.reset_button.sizePolicy()
        policy.setRetainSizeWhenHidden(with_standing)
        self.reset_button.setSizePolicy(policy)
        self.fault = plain.label(tone="bad")
        self.fault.hide()
        self.editor.faulted.connect(self.show_fault)

        explanation = str(parameter.help)
        if parameter.source:
            explanation += " " + _("Default: {source}", source=parameter.source).rstrip(".") + "."
        line = widgets.row()
        line.addWidget(self.name, 1)
        layout = widgets.column(line, self.fault, plain.label(explanation, "muted", 0.9), on=self)
        layout.setSpacing(1)
        line.setSpacing(8)
        if self.editor.wide:
            layout.addWidget(self.editor)
        else:
            self.editor.setFixedWidth(self._editor_width())
            line.addWidget(self.editor, 0, Qt.AlignmentFlag.AlignVCenter)
        line.addWidget(self.reset_button)
        line.addWidget(self.standing)
        self.standing.setVisible(with_standing)

    def _editor_width(self) -> int:
        parameter = self.parameter
        texts = [parameter.blank or "", *(choice.label for choice in parameter.choices[:40])]
        needed = max(self.fontMetrics().horizontalAdvance(str(text)) for text in texts) + 36
        roomy = parameter.kind == "text" or parameter.choices_from
        return min(max(needed, _ROOMY_PX if roomy else _EDITOR_PX), _WIDEST_PX)

    def show_value(self, value: Value, standing: Standing, inputs: Inputs | None) -> None:
        self.editor.show_value(value, self.parameter.options(inputs))
        if fault := self.parameter.fault(value, inputs):
            self.show_fault(str(fault))
        elif self.parameter.choices_from:
            self.show_fault("")
        changed = self._with_standing and value != self.parameter.default
        self.reset_button.setVisible(changed)
        font = self.name.font()
        font.setBold(changed)
        self.name.setFont(font)
        self.standing.setText("" if standing == "setting" else str(STANDINGS[standing]))
        theme.tint(
            self.standing, "warning" if standing in UNSURE else "accent" if changed else "muted"
        )

    def show_fault(self, text: str) -> None:
        self.fault.setText(text)
        self.fault.setVisible(bool(text))


class Form(QWidget):
    #: A parameter's name and its new value.
    edited = Signal(str, object)
    tried = Signal(str, object)

    def __init__(self, parameters: Sequence[Parameter], with_standing: bool = True) -> None:
        super().__init__()
        self.rows = {parameter.name: FormRow(parameter, with_standing) for parameter in parameters}
        layout, experts = widgets.column(on=self), QWidget(self)
        experts.hide()
        expert_layout = widgets.column(on=experts)
        for each in (layout, expert_layout):
            each.setSpacing(9)
        for name, row in self.rows.items():
            (expert_layout if row.parameter.expert else layout).addWidget(row)
            row.editor.edited.connect(lambda value, name=name: self.edited.emit(name, value))
            row.editor.tried.connect(lambda value, name=name: self.tried.emit(name, value))
        self._fold = widgets.Fold(_("Expert settings"), lambda: experts)
        layout.addWidget(self._fold)

    def show_values(
        self,
        values: Values,
        standings: Mapping[str, Standing] | None = None,
        inputs: Inputs | None = None,
    ) -> None:
        """Without ``standings``, a value is the user's own if it differs from the default."""
        experts = changed = 0
        for name, row in self.rows.items():
            parameter = row.parameter
            applies, differs = values.meets(parameter.shown_if), values[name] != parameter.default
            row.setVisible(applies)
            standing = (standings or {}).get(name, "user" if differs else parameter.standing)
            row.show_value(values[name], standing, inputs)
            experts += applies and parameter.expert
            changed += applies and parameter.expert and differs
        self._fold.setVisible(experts > 0)
        self._fold.toggle.setText(
            _("Expert settings ({n} changed)", n=changed) if changed else _("Expert settings")
        )

    def reveal(self, name: str) -> FormRow:
        row = self.rows[name]
        if row.parameter.expert:
            self._fold.toggle.setChecked(True)
        row.editor.setFocus()
        return row
