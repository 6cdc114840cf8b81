"""A slider for a number, over the part of its range that people use."""

import math

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QSlider

from eeldesk.core.parameters import Parameter, Value

_TIMES_THE_USUAL = 4
_FEWEST_STEPS = 30


def span(parameter: Parameter, value: Value) -> tuple[float, float] | None:
    """In the figures that the user sees. None where there is nothing to go by."""
    given = [
        parameter.signed(each)
        for each in (parameter.default, value)
        if isinstance(each, int | float)
    ]
    least, most = parameter.shown_limits
    low = max(0.0, least or 0.0)
    if parameter.unit == "%" or (most is not None and most <= 100 and parameter.kind == "integer"):
        high = most if most is not None and most <= 100 else 200.0
    elif usual := next((each for each in given if each > 0), None):
        high = min(_TIMES_THE_USUAL * usual, math.inf if most is None else most)
    else:
        return None
    low, high = min([low, *given]), max([high, *given])
    return (low, high) if low < high else None


class Slider(QSlider):
    #: Sent with the value as it is stored, while the handle is dragged and on its release.
    tried = Signal(object)
    edited = Signal(object)

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._parameter, self._step = parameter, 1.0
        self._span: tuple[float, float] | None = None
        self.setAccessibleName(str(parameter.label))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.valueChanged.connect(self._moved)
        self.sliderReleased.connect(self._moved)

    def show_value(self, value: Value) -> None:
        if self.isSliderDown():
            return
        shown = self._parameter.signed(value) if isinstance(value, int | float) else None
        if self._span is None or (
            shown is not None and not self._span[0] <= shown <= self._span[1]
        ):
            self._span = span(self._parameter, value)
        self.setVisible(self._span is not None)
        if self._span:
            low, high = self._span
            self._step = 10.0 ** math.floor(math.log10((high - low) / _FEWEST_STEPS))
            if self._parameter.kind == "integer":
                self._step = max(self._step, 1.0)
            with QSignalBlocker(self):
                self.setRange(
                    math.ceil(low / self._step - 1e-9), math.floor(high / self._step + 1e-9)
                )
                self.setValue(round((low if shown is None else shown) / self._step))

    def _moved(self) -> None:
        number = self._parameter.signed(float(f"{self.value() * self._step:.12g}"))
        value = int(number) if self._parameter.kind == "integer" else number
        (self.tried if self.isSliderDown() else self.edited).emit(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
