"""Ticking what a task may vary, and between which bounds. Every calibration and search uses it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from eeldesk.core.fitting import Fittable
from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.scenarios import COST
from eeldesk.core.text import T, _, format_number, with_unit
from eeldesk.gui.forms.editors import TextEditor
from eeldesk.gui.look import plain, widgets


def _present_value(item: Fittable) -> str:
    if item.value is None:
        return ""
    if item.as_percent:
        return _("{number}%", number=100 * item.value)
    return format_number(item.value)


class BoundsGrid(QWidget):
    #: The quantity's name, the field of `FitChoice`, and its value.
    edited = Signal(str, str, object)

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(10)
        self._fault = plain.label(tone="bad")
        self._fault.hide()
        widgets.column(self._grid, self._fault, on=self)
        self._layout_key: object = None
        self.ticks: dict[str, QCheckBox] = {}
        self.bounds: dict[tuple[str, str], TextEditor] = {}

    def show_items(self, items: Sequence[Fittable], currency: str = "") -> None:
        key = [(i.name, i.label, i.value, i.minimum, i.maximum, i.cost_for) for i in items]
        if (key, currency) != self._layout_key:
            self._layout_key = (key, currency)
            self._build(items, currency)
        untouched = _("Tick this line first.")
        for item in items:
            self.ticks[item.name].setChecked(item.ticked)
            for side, value in (("low", item.low), ("high", item.high)):
                self.bounds[item.name, side].show_value(float(f"{value:.6g}"), ())
                widgets.allow(self.bounds[item.name, side], item.ticked, untouched)
            if editor := self.bounds.get((item.name, "cost")):
                editor.show_value(item.cost or None, ())
                widgets.allow(editor, item.ticked, untouched)

    def _build(self, items: Sequence[Fittable], currency: str) -> None:
        widgets.clear(self._grid)
        self.ticks, self.bounds = {}, {}
        self._grid.setColumnStretch(1, 1)
        now = _("Present value") if any(item.value is not None for item in items) else ""
        are_measures = any(item.cost_for for item in items)
        first = (
            _("Tick the measures allowed") if are_measures else _("Tick the values to calibrate")
        )
        titles = (first, now, _("Lowest tried"), _("Highest tried"))
        costs = [with_unit(COST.label, currency)] * are_measures
        for position, title in enumerate([*titles, *costs] if items else (), start=1):
            self._grid.addWidget(plain.label(title, "muted"), 0, position)
        for line, item in enumerate(items, start=1):
            name = plain.label(with_unit(item.label, item.unit))
            tick = self.ticks[item.name] = QCheckBox()
            tick.setAccessibleName(name.text())
            tick.clicked.connect(partial(self._tick, item.name))
            value = widgets.one_line(_present_value(item))
            cells = [tick, name, value, self._bound(item, "low"), self._bound(item, "high")]
            if item.cost_for:
                cost = self._editor(item, replace(COST, minimum=0.01))
                cells += [cost, widgets.one_line(item.cost_for, "muted")]
            for position, cell in enumerate(cells):
                self._grid.addWidget(cell, line, position)
            if item.cost_for and not item.unit:  # An all-or-nothing measure has no range.
                for side in ("low", "high"):
                    self.bounds[item.name, side].hide()

    def _bound(self, item: Fittable, side: str) -> TextEditor:
        label = T("Lowest tried") if side == "low" else T("Highest tried")
        limits = Parameter(
            name=side,
            label=label,
            help=label,
            default=0,
            minimum=item.minimum,
            maximum=item.maximum,
            as_percent=item.as_percent,
        )
        return self._editor(item, limits)

    def _editor(self, item: Fittable, field: Parameter) -> TextEditor:
        editor = self.bounds[item.name, field.name] = TextEditor(field)
        editor.setFixedWidth(92)
        editor.edited.connect(partial(self._move, item.name, field.name))
        editor.faulted.connect(self._show_fault)
        return editor

    def _tick(self, name: str, *_checked: bool) -> None:
        self.edited.emit(name, "ticked", self.ticks[name].isChecked())

    def _move(self, name: str, side: str, value: Value) -> None:
        self.edited.emit(name, side, value)

    def _show_fault(self, text: str) -> None:
        self._fault.setText(text)
        self._fault.setVisible(bool(text))
