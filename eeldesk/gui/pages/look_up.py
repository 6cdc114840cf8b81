"""A sheet that shows any one of a run's many details, such as a catchment, with no new run."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import LookUp
from eeldesk.core.result import Result, ResultTable
from eeldesk.core.text import _
from eeldesk.gui.look import plain, widgets
from eeldesk.gui.pages.answer import OUT_OF_DATE
from eeldesk.gui.plots.view import FigureView

_NAME_WIDTH = 28


class LookUpSheet(widgets.Scroller):
    def __init__(
        self, offered: LookUp, result: Result, table_view: Callable[[ResultTable], QWidget]
    ) -> None:
        super().__init__()
        self._offered, self._result, self._table_view = offered, result, table_view
        self._inputs: Inputs | None = None
        self.combo = widgets.ComboBox()
        self.combo.setMinimumContentsLength(_NAME_WIDTH)
        self.combo.setAccessibleName(str(offered.label))
        self.combo.make_searchable()
        self.combo.currentIndexChanged.connect(self._draw)
        self.figure: FigureView | None = None
        self.table: ResultTable | None = None
        self._hint = plain.label("", "muted")
        self._holder = widgets.column()
        choosing = widgets.row(self.combo)
        choosing.addWidget(self._hint, 1)
        self.body.addLayout(choosing)
        self.body.addLayout(self._holder)

    def set_inputs(self, inputs: Inputs | None) -> None:
        """None once they are no longer those that gave the result."""
        changed = (inputs is None) != (self._inputs is None)
        self._inputs = inputs
        widgets.allow(self.combo, inputs is not None, OUT_OF_DATE)
        self._hint.setText(
            _("Choose from the list, or type part of a name.")
            if inputs
            else _("Out of date: the inputs or EelDesk’s version have changed")
        )
        if changed and self.isVisible():
            self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._inputs is None or self.table is None:
            self._draw()

    def _draw(self) -> None:
        if self._inputs and not self.combo.count():
            self.combo.addItems(list(self._offered.names(self._inputs)))  # This draws the first.
            return
        widgets.clear(self._holder)
        self.figure = self.table = None
        if self._inputs is None:
            return
        name = self.combo.itemText(self.combo.currentIndex())
        chart, self.table = self._offered.function(self._inputs, self._result, name)
        self.figure = FigureView()
        self.figure.set_figure(chart, self._result.caveat)
        self._holder.addWidget(self.figure)
        self._holder.addWidget(self._table_view(self.table))
