"""Choosing among the drawings of a gallery."""

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QWidget

from eeldesk.core.figures import Gallery
from eeldesk.gui.look import plain

_MOST_WITHOUT_SLIDER = 8


class Chooser(QWidget):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[str, str] | None = None
        self._label = plain.label()
        self._label.setWordWrap(False)
        self.combo = QComboBox()
        self.combo.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 8, 10, 0)
        row.addWidget(self._label)
        row.addWidget(self.combo)
        row.addWidget(self.slider, 100)
        row.addStretch(1)
        for control in (self.combo, self.slider):
            control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            control.installEventFilter(self)
        self.slider.valueChanged.connect(self.combo.setCurrentIndex)
        self.combo.currentIndexChanged.connect(self.slider.setValue)
        self.combo.currentIndexChanged.connect(self.chosen)

    def offer(self, gallery: Gallery) -> None:
        """The choice is kept if the gallery is the one shown before and still has that name."""
        names = [str(name) for name in gallery.names[: len(gallery.items)]]
        shown, index = (str(gallery.title), str(gallery.chooser)), self.combo.currentIndex()
        if shown != self._shown or self.combo.currentText() not in names:
            index = min(max(gallery.default, 0), len(names) - 1)
        elif names[index : index + 1] != [self.combo.currentText()]:
            index = names.index(self.combo.currentText())
        self._shown = shown
        self._label.setText(shown[1])
        with QSignalBlocker(self.combo), QSignalBlocker(self.slider):
            self.combo.clear()
            self.combo.addItems(names)
            self.combo.setMinimumContentsLength(min(max(map(len, names), default=0), 28))
            self.combo.setCurrentIndex(index)
            self.slider.setRange(0, len(names) - 1)
            self.slider.setValue(index)
        self.slider.setVisible(len(names) > _MOST_WITHOUT_SLIDER)
        for control in (self.combo, self.slider):
            control.setAccessibleName(shown[1])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The wheel scrolls the page, and does not change the choice on its way past."""
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False
