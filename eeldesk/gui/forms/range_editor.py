"""The editor of a plausible range: its two ends, in the unit of the value that it surrounds."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice, Parameter, Value
from eeldesk.core.ranges import Range
from eeldesk.core.text import T, Text, _
from eeldesk.gui.forms.editors import Editor, TextEditor
from eeldesk.gui.look import plain, widgets

_END_PX = 60


class _End(TextEditor):
    """Shows one end, and gives the width that what is typed there implies."""

    def __init__(self, around: Range, label: Text, is_low: bool) -> None:
        name = T("{name}: {value}", name=around.parameter.label, value=label)
        super().__init__(replace(around.parameter, label=name, minimum=None, maximum=None))
        self.around, self._is_low = around, is_low
        self.setFixedWidth(_END_PX)

    def read(self, text: str) -> Value:
        if str(self.around.unit).startswith("%"):
            text = text.strip().removesuffix("%")  # The box above may show its value with the sign.
        end = self.parameter.parse(text)
        return self.around.width(end, self._is_low) if isinstance(end, int | float) else None


class RangeEditor(Editor):
    """The range is symmetrical, so that moving one end moves the other."""

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self.around = Range(parameter)
        self.low = _End(self.around, T("Lowest"), is_low=True)
        self.high = _End(self.around, T("Highest"), is_low=False)
        self.unit = plain.label()
        widgets.row(self.low, widgets.one_line(_("to")), self.high, on=self).addWidget(self.unit, 1)
        self.setFocusProxy(self.low)
        for end in (self.low, self.high):
            end.edited.connect(self.edited)
            end.tried.connect(self.tried)
            end.faulted.connect(partial(self._fault, end))
        self._faults: dict[_End, str] = {}

    def _fault(self, end: _End, text: str) -> None:
        self._faults[end] = text
        self.faulted.emit(max(self._faults.values()))

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        is_usable = isinstance(value, int | float) and not self.parameter.fault(value)
        width = float(value or 0) if is_usable else None  # type: ignore[arg-type]
        ends = (None, None) if width is None else self.around.ends(width)
        for editor, end in zip((self.low, self.high), ends, strict=True):
            editor.around = self.around
            editor.show_value(end, ())
        self.unit.setText(str(self.around.unit))
