"""The widget that shows any figure."""

from pathlib import Path

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QHBoxLayout,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from eeldesk.core.figures import Chart, Diagram, Figure, Gallery, Heatmap, Map
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, _
from eeldesk.figures.wording import chosen
from eeldesk.gui import preferences
from eeldesk.gui.look import plain, theme
from eeldesk.gui.plots import pictures
from eeldesk.gui.plots.canvas import MARGIN, Canvas, Describe, Look
from eeldesk.gui.plots.chooser import Chooser
from eeldesk.system.files import FileError, safe_file_name, write_safely


class FigureView(QWidget):
    """A drawing with its caption and buttons. A ``compact`` one is small and has no buttons.

    A ``filling`` one takes the height that it is given.
    """

    #: The `Scenario` of a clicked point.
    picked = Signal(object)
    #: The id of the model behind a clicked box.
    node_opened = Signal(str)
    #: Sent when there is a new `canvas`, or none.
    redrawn = Signal()

    def __init__(
        self,
        parent: QWidget | None = None,
        *,
        compact: bool = False,
        filling: bool = False,
        describe: Describe | None = None,
    ) -> None:
        super().__init__(parent)
        self.figure: Figure | Map | None = None
        self.canvas: Canvas | None = None
        self._caveat, self._compact = "", compact
        self._filling, self._describe = filling, describe
        self._zoom: tuple[float, float] | None = None
        self.chooser = Chooser()
        self.chooser.chosen.connect(self._follow_choice)
        self.caption = plain.label(tone="muted")
        self._foot = QHBoxLayout()
        self._foot.setContentsMargins(int(MARGIN), 0, 4, 4)
        self._foot.addWidget(self.caption, 1000)
        self._foot.addStretch(1)
        self._unzoom = self._action(_("Show all"), _("Undo the zoom."))
        self._unzoom.triggered.connect(self._show_all)
        self._action(_("Copy"), _("Copy the figure as a picture.")).triggered.connect(self.copy)
        saving = self._action(_("Save…"), _("Save the figure as a PNG or SVG picture."))
        saving.triggered.connect(self._ask_where_to_save)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addWidget(self.chooser)
        self._column.addLayout(self._foot)
        self._column.addStretch(1)
        self.set_figure(None)

    def _action(self, text: str, tip: str) -> QAction:
        action = QAction(text, self)
        action.setToolTip(tip)
        self.addAction(action)
        if not self._compact:
            button = QToolButton(self)
            button.setDefaultAction(action)
            button.setAutoRaise(True)
            action.visibleChanged.connect(self._match_buttons)
            self._foot.addWidget(button, 0, Qt.AlignmentFlag.AlignBottom)
        return action

    def _match_buttons(self) -> None:
        for button in self.findChildren(QToolButton):
            button.setVisible(button.defaultAction().isVisible())

    def set_figure(self, figure: Figure | Map | None, caveat: Label = "") -> None:
        if figure is not None and (figure, str(caveat)) == (self.figure, self._caveat):
            return
        self.figure, self._caveat, self._zoom = figure, str(caveat), None
        if isinstance(figure, Gallery):
            self.chooser.offer(figure)
        self.chooser.setVisible(isinstance(figure, Gallery) and len(figure.items) > 1)
        self._redraw()

    @property
    def drawing(self) -> Chart | Heatmap | Diagram | Map | None:
        """What is shown: the figure or the chosen item of a gallery, as far as it is zoomed."""
        shown = self.figure
        if isinstance(shown, Gallery):
            shown = chosen(shown, self.chooser.combo.currentIndex()) if shown.items else None
        if self._zoom and isinstance(shown, Chart | Heatmap):
            x = shown.x.replace(minimum=self._zoom[0], maximum=self._zoom[1])
            return shown.model_copy(update={"x": x})
        return shown

    def _follow_choice(self) -> None:
        """The galleries beside this one follow, if they offer the same choice."""
        self._zoom = None
        self._redraw()
        page = self.parentWidget()
        for other in page.findChildren(FigureView) if page else ():
            if other._choices() == self._choices():
                other.chooser.combo.setCurrentIndex(self.chooser.combo.currentIndex())

    def _choices(self) -> object:
        gallery = self.figure
        return (gallery.chooser, gallery.names) if isinstance(gallery, Gallery) else None

    def _redraw(self) -> None:
        old, drawing = self.canvas, self.drawing
        self.canvas = None
        if drawing is not None:
            look = Look(theme.is_dark(), self._compact, self.devicePixelRatioF(), self._filling)
            self.canvas = canvas = pictures.canvas_of(drawing, self._caveat, look)
            canvas.describe = self._describe or canvas.describe
            canvas.activated.connect(self._pass_on)
            canvas.zoomed.connect(self._zoom_to)
            # Sized at once, so that the page does not jump while it waits for a layout.
            width = old.width() if old else canvas.sizeHint().width()
            kept = old.height() if old and self._filling else 0
            canvas.resize(width, max(canvas.height_for(width), kept))
            canvas.fit()
            self._column.insertWidget(1, canvas, 1000 if self._filling else 0)
            canvas.show()
        if old:
            self._column.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.caption.setText(str(drawing.caption) if drawing else "")
        self.caption.setVisible(bool(self.caption.text()) or not self._compact)
        for action in self.actions():
            action.setVisible(bool(self._zoom if action is self._unzoom else drawing))
        self.redrawn.emit()

    def _pass_on(self, given: Scenario | str) -> None:
        (self.node_opened if isinstance(given, str) else self.picked).emit(given)

    def _zoom_to(self, stretch: tuple[float, float] | None) -> None:
        if stretch != self._zoom:
            self._zoom = stretch
            self._redraw()

    def _show_all(self) -> None:
        self._zoom_to(None)

    def paintEvent(self, event: QPaintEvent) -> None:
        """One sheet of paper lies under the chooser, the drawing and the caption."""
        if self.canvas:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), self.canvas.look.colour("paper"))

    def changeEvent(self, event: QEvent) -> None:
        recoloured = event.type() == QEvent.Type.PaletteChange
        if recoloured and self.canvas and self.canvas.look.dark != theme.is_dark():
            theme.tint(self.caption, "muted")
            self._redraw()
        super().changeEvent(event)

    def copy(self) -> None:
        if drawing := self.drawing:
            QApplication.clipboard().setImage(pictures.image(drawing, self._caveat))

    def save(self, path: Path) -> None:
        """As SVG if the name says so, else as PNG. Raises `FileError`."""
        if drawing := self.drawing:
            encode = pictures.svg if path.suffix.lower() == ".svg" else pictures.png
            write_safely(path, encode(drawing, self._caveat))

    def _ask_where_to_save(self) -> None:
        if not (drawing := self.drawing):
            return
        suffixes = {_("PNG picture (*.png)"): ".png", _("SVG drawing (*.svg)"): ".svg"}
        proposed = preferences.start_folder() / f"{safe_file_name(str(drawing.title))}.png"
        name, kind = QFileDialog.getSaveFileName(
            self.window(), _("Save the figure"), str(proposed), ";;".join(suffixes)
        )
        if not name:
            return
        path = Path(name)
        if path.suffix.lower() not in suffixes.values():
            path = Path(name + suffixes.get(kind, ".png"))
            question = _("“{file}” already exists.", file=path.name)
            if path.exists() and plain.ask(self, question, [_("Replace")]) is None:
                return
        try:
            self.save(path)
        except FileError as error:
            plain.tell(self, str(error))
