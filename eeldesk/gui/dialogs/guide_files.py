"""The part of the "New assessment" guide that takes one model's spreadsheets and its B0."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QPushButton, QSizePolicy, QWidget

from eeldesk.core.habitat.role import B0
from eeldesk.core.kind import RUN
from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.table import Table
from eeldesk.core.text import TN, Label, T, _
from eeldesk.gui import preferences
from eeldesk.gui.data.bringing import FileImporter, chosen_file
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.reading import Request
from eeldesk.models import guidance, registry

_INDENT = 16


class FilesPanel(QWidget):
    changed = Signal()

    def __init__(self, kind: str) -> None:
        super().__init__()
        self._kind, self._holding = registry.kind(kind), guidance.HOLDINGS[kind]
        self._imported: dict[str, Table] = {}
        #: What was read from the file chosen for each table.
        self._read: dict[str, str] = {}
        self._importer = FileImporter(self)
        self.buttons: dict[str, QPushButton] = {}
        self._states: dict[str, QLabel] = {}
        self._labels: dict[str, QLabel] = {}
        self.figure, self.b0, self.basis = QLineEdit(), QLineEdit(), widgets.ComboBox()
        self._unit, self._help = widgets.one_line(""), plain.label(tone="muted")
        self._fault, self._said = plain.label(tone="bad"), plain.label(tone="muted")
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        self._rivers = self._kind.map.table if self._kind.map else None
        #: The line on which the area stands for a table.
        self._area = (
            plain.label(_("or only the area of water")),
            self.figure,
            widgets.one_line("ha"),
        )
        for name in self._holding.tables:
            spec, line = self._kind.table(name), grid.rowCount()
            button = self.buttons[name] = widgets.button(
                _("Choose a file…"), partial(self._choose, name)
            )
            button.setAutoDefault(False)
            button.setToolTip(plain.tooltip(spec.help))
            button.setAccessibleName(_("Import “{table}”", table=spec.label))
            state = self._states[name] = widgets.one_line("")
            title = _("or a GIS layer of the rivers") if name == self._rivers else spec.label
            self._labels[name] = plain.label(title)
            for position, widget in enumerate((self._labels[name], button, state)):
                grid.addWidget(widget, line, position)
            if name == self._rivers:
                self._labels[name].setIndent(_INDENT)
            if self._holding.typed and self._holding.typed[0] == name:
                self.figure.setAccessibleName(str(self._typed.label))
                self.figure.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                self._area[0].setIndent(_INDENT)
                for position, widget in enumerate(self._area):
                    grid.addWidget(widget, line + 1, position)
        for name in self._holding.bases:
            self.basis.addItem(str(self._kind.parameter(name).label))
        self.basis.setAccessibleName(_("Basis of B0"))
        self.basis.currentIndexChanged.connect(self._refresh)
        self.b0.setFixedWidth(80)
        for field in (self.figure, self.b0):
            field.textChanged.connect(self._refresh)
        b0 = widgets.row(self.basis, self.b0, self._unit)
        b0.setStretch(0, 1)
        about_b0 = plain.label(
            _("{name}: choose the figure that you know", name=B0.label), bold=True
        )
        widgets.column(grid, self._said, about_b0, b0, self._help, self._fault, on=self)
        self._said.hide()
        self._refresh()

    @property
    def _typed(self) -> Parameter:
        """The figure that can stand for a whole table."""
        table, name, _others = self._holding.typed or ("", "", {})
        column = self._kind.table(table).column(name)
        return Parameter(
            name=name,
            label=column.label,
            help=column.help,
            default=None,
            blank=T("not known"),
            minimum=0.001,
            maximum=column.maximum,
        )

    def _parsed(self, parameter: Parameter, field: QLineEdit) -> tuple[Value, Label]:
        """The value, or else why the text will not do."""
        try:
            return parameter.parse(field.text()), ""
        except ValueError as error:
            return None, _("{name}: {value}", name=parameter.label, value=str(error))

    @property
    def _basis(self) -> Parameter:
        return self._kind.parameter(self._holding.bases[self.basis.currentIndex()])

    @property
    def is_valid(self) -> bool:
        return not self._fault.text()

    @property
    def values(self) -> dict[str, Value]:
        value = self._parsed(self._basis, self.b0)[0]
        return {} if value is None else {self._basis.name: value}

    @property
    def _replaced(self) -> set[str]:
        return {other for name in self._imported for other in self._kind.table(name).replaces}

    @property
    def _takes_a_figure(self) -> bool:
        typed = self._holding.typed
        return typed is not None and typed[0] not in {*self._imported, *self._replaced}

    @property
    def tables(self) -> dict[str, Table]:
        typed = self._parsed(self._typed, self.figure)[0] if self._takes_a_figure else None
        if self._holding.typed and (figure := typed):
            table, column, others = self._holding.typed
            row = {**others, column: figure}
            return {table: Table.from_rows(list(row), [list(row.values())])} | self._imported
        return dict(self._imported)

    def _choose(self, name: str) -> None:
        """A first file that raises no question is taken at once. Choosing again shows it."""
        spec = self._kind.table(name)
        if not (path := chosen_file(self, spec, preferences.import_folder())):
            return
        preferences.remember_import(path)
        request = Request(spec=spec, related=self._imported)
        existing = self._imported.get(name, Table())
        if brought := self._importer.bring(
            Source(path), request, existing, "replace", name not in self._imported
        ):
            said = [_("{name}: {value}", name=path.name, value=brought.said[0]), *brought.said[1:]]
            self._read[name] = " ".join(said)
            self._said.setText("\n".join(self._read.values()))
            self._said.show()
            self._imported = self._imported | brought.tables
            self._refresh()

    def _refresh(self) -> None:
        if not self._takes_a_figure:
            for each in self._area:
                each.hide()
        tables, needed = self.tables, self._kind.needs(RUN, self._imported)
        hidden = self._replaced if self._rivers in tables else set(self._holding.with_a_map)
        for name, state in self._states.items():
            for widget in (self._labels[name], self.buttons[name], state):
                widget.setHidden(name in hidden and name not in self._imported)
            if name in self._imported:
                state.setText(str(TN("{n:,} row", "{n:,} rows", len(tables[name]))))
                state.setToolTip(plain.tooltip(tables[name].origin.note))
            elif name in tables or name == self._rivers:
                state.clear()
            elif name not in needed:
                state.setText(_("if you have them"))
            else:
                has_others = self._holding.typed and self._holding.typed[0] == name
                state.setText(_("one of the three is needed") if has_others else _("needed"))
            theme.tint(
                state, "good" if name in tables else "warning" if name in needed else "muted"
            )
        self._unit.setText(str(self._basis.unit))
        self._help.setText(str(self._basis.help))
        self.b0.setAccessibleName(str(self._basis.label))
        fault = self._parsed(self._basis, self.b0)[1]
        if self._takes_a_figure:
            fault = fault or self._parsed(self._typed, self.figure)[1]
        self._fault.setText(str(fault))
        self._fault.setVisible(bool(fault))
        self.changed.emit()
