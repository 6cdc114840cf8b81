"""The Map tab: the river as its layers give it, with its results once they are up to date."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QComboBox, QWidget

from eeldesk.core.figures import Map
from eeldesk.core.problems import Problem
from eeldesk.core.standing import caveat
from eeldesk.core.table import Table
from eeldesk.core.text import Label, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.plots.view import FigureView
from eeldesk.gui.session import Session
from eeldesk.project.disclosure import unsure_inputs
from eeldesk.project.document import Node

if TYPE_CHECKING:
    from eeldesk.gui.plots.map import MapCanvas


class MapView(FigureView):
    """It keeps its zoom when it is redrawn, and a copy shows the same part."""

    @property
    def map_canvas(self) -> "MapCanvas | None":
        return cast("MapCanvas | None", self.canvas)

    @property
    def drawing(self) -> Map | None:
        canvas, shown = self.map_canvas, cast("Map | None", self.figure)
        if shown and canvas and canvas.zoom != canvas.scene.home:
            return shown.model_copy(update={"zoom": canvas.zoom})
        return shown


class MapTab(QWidget):
    def __init__(
        self,
        session: Session,
        node: Node,
        follow: Callable[[Problem], None],
        export: Callable[[str], None],
    ) -> None:
        super().__init__()
        assert node.described.map is not None
        self._session, self._id, self._follow = session, node.id, follow
        self._role, self._background = node.described.map, Background(self)
        self._source: object = None
        self._rivers: object = None
        self._rivers_shown: object = None
        self._map: Map | None = None
        self._caveat: Label = ""
        self.view = MapView(filling=True)
        self.view.redrawn.connect(self._connect_canvas)
        self.status = plain.label()
        self.import_button = widgets.button(
            _("Go to the table of rivers"), partial(self._go_to, self._role.table, None)
        )
        self.colouring = widgets.ComboBox()
        self.colouring.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.colouring.setAccessibleName(_("What the colours show"))
        self.colouring.activated.connect(self._draw)
        self.confirm = widgets.button(_("Confirm the mouth"), self._confirm, primary=True)
        self.choose = widgets.button(_("Move the mouth"), self._ask_for_the_mouth)
        self.choose.setCheckable(True)
        self.export = widgets.button(_("Export for a GIS…"), partial(export, node.id))
        self._whole = widgets.button(_("Show all"), self._show_all)
        tools = widgets.row(
            self.colouring, self.confirm, self.choose, self.import_button, None, self._whole
        )
        tools.addWidget(self.export)
        widgets.column(self.status, tools, self.view, on=self, margin=8).setStretch(2, 1)
        self._show(None)

    @property
    def busy(self) -> bool:
        return self._background.busy

    def shutdown(self) -> None:
        self._background.shutdown()

    def refresh(self) -> None:
        workspace = self._session.workspace
        result = workspace.result(self._id) if workspace.is_current(self._id) else None
        source = (workspace.fingerprint(self._id), result is not None)
        if source == self._source:
            return
        self._source, inputs = source, workspace.inputs(self._id)
        self._background.cancel()
        self._rivers = inputs.tables.get(self._role.table, Table()).digest
        if result and result.map:
            self._caveat = result.caveat
            self._show(result.map)
        elif self._role.table in inputs.tables:
            self._caveat = caveat(unsure_inputs(workspace, self._id))
            self._background.start(lambda _monitor: self._role.draw(inputs), self._show)
            self._say()
        else:
            self._show(None)

    def _show(self, drawing: Map | None) -> None:
        if self._map and drawing and self._rivers != self._rivers_shown:
            self.view.set_figure(None)  # The zoom of another layer would mean nothing.
        self._rivers_shown = self._rivers
        self._map = drawing
        if drawing and drawing.colourings:
            chosen = max(self.colouring.currentIndex(), 0)
            self.colouring.clear()
            for values in filter(None, map(drawing.reaches.named, drawing.colourings)):
                self.colouring.addItem(str(values.label), values.name)
            self.colouring.setCurrentIndex(chosen)
        self._draw()

    def _draw(self) -> None:
        drawing = self._map
        if drawing and drawing.colourings:
            drawing = drawing.model_copy(update={"colourings": (self.colouring.currentData(),)})
        self.view.set_figure(drawing, self._caveat)
        self._say()

    def _say(self) -> None:
        drawing = self._map
        has_results = bool(drawing and drawing.colourings) and not self.busy
        if self.busy:
            words = _("Drawing the map…")
        elif drawing is None and self._role.table in self._session.workspace.tables(self._id):
            words = _("Correct the problems in the map’s tables, under Data, to see it.")
        elif drawing is None:
            words = _(
                "With the rivers and barriers of your GIS, EelDesk works out the reaches, their "
                "areas and the order of the dams. Import the rivers first."
            )
        elif self.choose.isChecked():
            words = _("Click the end of the line where the river meets the sea.")
        elif not drawing.mouth_is_confirmed:
            words = _("Does the river meet the sea at the diamond? Confirm the mouth, or move it.")
        elif has_results:
            words = _(
                "Drag to move the map, and turn the wheel to zoom. Point at a reach, a barrier or "
                "a site to see its figures."
            )
        else:
            words = _("Run the model to colour the map with its results.")
        self.status.setText(words)
        self.import_button.setVisible(drawing is None and not self.busy)
        self.confirm.setVisible(drawing is not None and not drawing.mouth_is_confirmed)
        widgets.allow(self.confirm, not self.busy, _("Drawing the map…"))
        for widget in (self.choose, self._whole):
            widget.setVisible(drawing is not None)
        for other in (self.colouring, self.export):
            other.setVisible(has_results)

    def _connect_canvas(self) -> None:
        if canvas := self.view.map_canvas:
            canvas.row_clicked.connect(self._go_to)
            canvas.mouth_chosen.connect(self._set_mouth)
            canvas.choosing_mouth = self.choose.isChecked()

    def _go_to(self, table: str, row: int | None) -> None:
        self._follow(Problem(text="", table=table, row=row))

    def _show_all(self) -> None:
        if canvas := self.view.map_canvas:
            canvas.show_all()

    def _ask_for_the_mouth(self) -> None:
        if canvas := self.view.map_canvas:
            canvas.choosing_mouth = self.choose.isChecked()
        self._say()

    def _confirm(self) -> None:
        if self._map:
            self._set_mouth(*self._map.mouth)

    def _set_mouth(self, longitude: float, latitude: float) -> None:
        self.choose.setChecked(False)
        self._ask_for_the_mouth()
        values = dict(zip(self._role.mouth, (round(longitude, 6), round(latitude, 6)), strict=True))
        self._session.edit(self._id, _("Set the mouth"), lambda node: node.with_values(values))
