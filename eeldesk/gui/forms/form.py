"""A form built from declared parameters."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.ranges import Range, shown
from eeldesk.core.standing import STANDINGS, UNSURE, Standing
from eeldesk.core.text import Label, T, _, with_unit
from eeldesk.gui.forms.editors import TextEditor, editor_for
from eeldesk.gui.forms.range_editor import RangeEditor
from eeldesk.gui.forms.slider import Slider
from eeldesk.gui.look import plain, reach, theme, widgets

#: Editors share one width, so that they line up. Only a long choice is wider.
_EDITOR_PX, _WIDEST_PX, _STANDING_PX = 250, 420, 120
_BRIEF_PX, _WIDEST_BRIEF_PX, _INDENT_PX = 110, 200, 18
_STANDINGS: dict[Standing, Label] = {
    **STANDINGS,
    "provisional": T("provisional: EelDesk’s guess"),
    "setting": "",
}


class FormRow(QWidget):
    """Name and unit, editor, standing and reset; below them, the help and any fault.

    A ``brief`` row keeps its help in a tooltip.
    """

    def __init__(self, parameter: Parameter, with_standing: bool, brief: bool = False) -> None:
        super().__init__()
        self.parameter, self._with_standing = parameter, with_standing
        self.editor = RangeEditor(parameter) if parameter.spread else editor_for(parameter)
        unit = "" if parameter.spread else parameter.unit
        self.name = plain.label(with_unit(parameter.label, unit))
        self.standing = plain.label(scale=0.92)
        self.standing.setFixedWidth(_STANDING_PX)
        self.reset_button = QToolButton()
        self.reset_button.setText("↺")
        self.reset_button.setAutoRaise(True)
        self.name_default(parameter.show(parameter.default))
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
        self.line = line = widgets.row()
        line.addWidget(self.name, 1)
        self.body = layout = widgets.column(line, self.fault, on=self)
        if brief:
            self.setToolTip(plain.tooltip(explanation))
        else:
            layout.addWidget(plain.label(explanation, "muted", 0.9))
        layout.setSpacing(1)
        line.setSpacing(8)
        if self.editor.wide:
            layout.addWidget(self.editor)
        else:
            self.editor.setFixedWidth(_EDITOR_PX if parameter.spread else self._editor_width(brief))
            line.addWidget(self.editor, 0, Qt.AlignmentFlag.AlignVCenter)
        line.addWidget(self.reset_button)
        line.addWidget(self.standing)
        self.standing.setVisible(with_standing)
        self.slider: Slider | None = None

    def name_default(self, default: Label) -> None:
        text = _("Back to the default: {value}", value=default or "–")
        self.reset_button.setToolTip(plain.tooltip(text))
        self.reset_button.setAccessibleName(text)

    def add_slider(self) -> None:
        slider = self.slider = Slider(self.parameter)
        self.body.insertWidget(1, slider)
        slider.tried.connect(self._slide)
        slider.edited.connect(self._slide)
        slider.edited.connect(self.editor.edited)

    def _slide(self, value: Value) -> None:
        if isinstance(self.editor, TextEditor):
            self.editor.line.setText(self.parameter.as_typed(value))
        self.show_fault("")
        self.editor.tried.emit(value)

    def _editor_width(self, brief: bool) -> int:
        parameter = self.parameter
        texts = [parameter.blank or "", *(choice.label for choice in parameter.choices[:40])]
        needed = max(self.fontMetrics().horizontalAdvance(str(text)) for text in texts) + 36
        if brief:
            return (
                _BRIEF_PX if parameter.kind in ("number", "integer", "year") else _WIDEST_BRIEF_PX
            )
        return min(max(needed, _EDITOR_PX), _WIDEST_PX)

    def show_value(self, value: Value, standing: Standing, inputs: Inputs | None) -> None:
        self.editor.show_value(value, self.parameter.options(inputs))
        if self.slider:
            self.slider.show_value(value)
        if fault := self.parameter.fault(value, inputs):
            self.show_fault(str(fault))
        elif self.parameter.choices_from:
            self.show_fault("")
        changed = self._with_standing and value != self.parameter.default
        self.reset_button.setVisible(changed)
        font = self.name.font()
        font.setBold(changed)
        self.name.setFont(font)
        self.standing.setText(str(_STANDINGS[standing]))
        theme.tint(
            self.standing, "warning" if standing in UNSURE else "accent" if changed else "muted"
        )

    def show_fault(self, text: str) -> None:
        self.fault.setText(text)
        self.fault.setVisible(bool(text))


class RangeRow(FormRow):
    """A plausible range, indented under the value that it surrounds."""

    def __init__(self, parameter: Parameter, with_standing: bool) -> None:
        super().__init__(parameter, with_standing, brief=True)
        self.name.setText(_("Plausible range"))
        self.body.setContentsMargins(_INDENT_PX, 0, 0, 0)


def _is_entered(name: str, values: Values, inputs: Inputs | None) -> bool:
    """In the form, in a table or for a habitat: a basin's range serves all three."""
    if values[name] is not None or inputs is None:
        return values[name] is not None
    in_a_table = any(table.has(name) for table in inputs.tables.values())
    return in_a_table or any(each.settings.get(name) is not None for each in inputs.members)


class Form(QWidget):
    #: A parameter's name and its new value.
    edited = Signal(str, object)
    tried = Signal(str, object)

    def __init__(
        self,
        parameters: Sequence[Parameter],
        with_standing: bool = True,
        brief: bool = False,
        sliding: Collection[str] = (),
    ) -> None:
        super().__init__()
        self._parameters, names = parameters, {parameter.name for parameter in parameters}
        self.rows: dict[str, FormRow] = {
            p.name: RangeRow(p, with_standing)
            if p.range_of in names
            else FormRow(p, with_standing, brief)
            for p in parameters
        }
        ranges = {p.range_of: self.rows[p.name] for p in parameters if p.range_of in names}
        layout, experts = widgets.column(on=self), QWidget(self)
        experts.hide()
        expert_layout = widgets.column(on=experts)
        for each in (layout, expert_layout):
            each.setSpacing(3 if brief else 9)
        for name, row in self.rows.items():
            if not isinstance(row, RangeRow):
                for member in filter(None, (row, ranges.get(name))):
                    (expert_layout if row.parameter.expert else layout).addWidget(member)
            if name in sliding:
                row.add_slider()
            row.editor.edited.connect(lambda value, name=name: self.edited.emit(name, value))
            row.editor.tried.connect(lambda value, name=name: self.tried.emit(name, value))
        self._fold = widgets.Fold(_("Expert parameters"), lambda: experts)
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
            if isinstance(row, RangeRow) and not _is_entered(
                parameter.range_of or "", values, inputs
            ):
                applies = False  # Under an empty box, a range would be read as the value.
            row.setVisible(applies)
            if parameter.is_money and inputs:
                row.name.setText(with_unit(parameter.label, inputs.currency))
            standing = (standings or {}).get(name, "user" if differs else parameter.standing)
            if isinstance(row.editor, RangeEditor):
                row.editor.around = Range.among(parameter, self._parameters, values)
                usual = {**values, name: parameter.default}
                row.name_default(shown(parameter, self._parameters, usual)[0])
            row.show_value(values[name], standing, inputs)
            experts += applies and parameter.expert
            changed += applies and parameter.expert and differs
        self._fold.setVisible(experts > 0)
        self._fold.toggle.setText(
            _("Expert parameters ({n} changed)", n=changed) if changed else _("Expert parameters")
        )

    def reveal(self, name: str) -> FormRow:
        row = self.rows[name]
        if row.parameter.expert:
            self._fold.toggle.setChecked(True)
        reach.reveal(row.editor)
        reach.highlight(row)
        return row
