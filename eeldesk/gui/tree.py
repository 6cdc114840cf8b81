"""The project tree: project, basins, models and scenarios, each with its state."""

from PySide6.QtCore import QMimeData, QModelIndex, QPersistentModelIndex, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QDrag, QDragEnterEvent, QDragMoveEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from eeldesk.core.text import _, format_date
from eeldesk.gui.editing import Edits
from eeldesk.gui.look import plain, states, theme
from eeldesk.gui.session import Session
from eeldesk.project.document import Node
from eeldesk.project.kept.record import Kept

#: A node's id, and a scenario's id or "". A kept assessment has its own id in place of a node's.
Place = tuple[str, str]

_PLACE = Qt.ItemDataRole.UserRole
_MOST_EXPANDED, _NARROW_PX = 12, 240
#: The room taken by the arrow, the mark and their margins.
_BESIDE_NAME_PX = 44
_MOST_LINES, _PADDING_PX = 4, 10
_DRAGGED = "application/x-eeldesk-model"


class _WholeNames(QStyledItemDelegate):
    """Gives a long name the lines that it needs, which a tree does not do by itself."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        tree, size, above = self._tree, super().sizeHint(option, index), index.parent()
        is_spanned = tree.isFirstColumnSpanned(index.row(), above)
        width = (tree.viewport().width() if is_spanned else tree.columnWidth(0)) - _BESIDE_NAME_PX
        while above.isValid():
            width, above = width - tree.indentation(), above.parent()
        metrics, wrapped = tree.fontMetrics(), Qt.TextFlag.TextWordWrap
        text = metrics.boundingRect(0, 0, max(width, 1), 0, wrapped, index.data() or "")
        lines = min(max(round(text.height() / metrics.lineSpacing()), 1), _MOST_LINES)
        return QSize(size.width(), lines * metrics.lineSpacing() + _PADDING_PX)


class ProjectTree(QTreeWidget):
    place_chosen = Signal(str, str)
    delete_asked = Signal()
    #: The ids of a model and of the basin that it was dropped on.
    move_asked = Signal(str, str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._items: dict[Place, QTreeWidgetItem] = {}
        self._shown: dict[Place, tuple[str, ...]] = {}
        self._icons = {state: states.icon(state) for state in (*states.STATES, None)}
        self.setAccessibleName(_("Project"))
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(14)
        self.setWordWrap(True)
        self.setItemDelegateForColumn(0, _WholeNames(self))
        self.header().sectionResized.connect(self._wrap_again)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.setStyleSheet("QTreeView::item { padding: 3px 0; }")
        self.setDragDropMode(QTreeWidget.DragDropMode.DragDrop)
        self.currentItemChanged.connect(lambda *_items: self.place_chosen.emit(*self.place))

    @property
    def place(self) -> Place:
        item = self.currentItem()
        node_id, scenario_id = item.data(0, _PLACE) if item else ("", "")
        holds = self._session.project.holds(node_id)
        return (node_id, scenario_id) if holds else (self._session.project.id, "")

    @property
    def kept(self) -> Kept | None:
        """The kept assessment that is selected. `place` is then the project."""
        item = self.currentItem()
        chosen = item.data(0, _PLACE)[0] if item else ""
        return next((each for each in self._session.workspace.kept if each.id == chosen), None)

    def go_to(self, node_id: str, scenario_id: str = "") -> None:
        if item := self._items.get((node_id, scenario_id)):
            self.setCurrentItem(item)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow tree the marks alone give the states, and the names keep the room."""
        super().resizeEvent(event)
        self.setColumnHidden(1, self.width() < _NARROW_PX)

    def _wrap_again(self) -> None:
        self.scheduleDelayedItemsLayout()

    def edits(self) -> Edits:
        is_project = self.place == (self._session.project.id, "") and not self.kept
        return {} if is_project else {"delete": self.delete_asked.emit}

    def dragged(self) -> QMimeData | None:
        """The selection, if it is a model that another basin could take."""
        node_id, scenario_id = self.place
        if scenario_id or not self._session.project.possible_owners(node_id):
            return None
        data = QMimeData()
        data.setData(_DRAGGED, node_id.encode())
        return data

    def startDrag(self, actions: Qt.DropAction) -> None:
        if (data := self.dragged()) and (item := self.currentItem()):
            drag = QDrag(self)
            drag.setMimeData(data)
            drag.setPixmap(self.viewport().grab(self.visualItemRect(item)))
            drag.setHotSpot(QPoint(-12, 0))
            drag.exec(Qt.DropAction.MoveAction)

    def _move_of(self, event: QDropEvent) -> tuple[str, str] | None:
        """A drop on anything in a basin is a drop on that basin."""
        project, item = self._session.project, self.itemAt(event.position().toPoint())
        node_id = bytes(event.mimeData().data(_DRAGGED).data()).decode()
        if item is None or not all(map(project.holds, (node_id, item.data(0, _PLACE)[0]))):
            return None
        under = {node.id for node in project.path(item.data(0, _PLACE)[0])}
        owners = project.possible_owners(node_id)
        return next(((node_id, owner.id) for owner in owners if owner.id in under), None)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(_DRAGGED))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)  # It scrolls at the edges.
        event.setAccepted(self._move_of(event) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        self.stopAutoScroll()
        self.setState(QTreeWidget.State.NoState)
        if move := self._move_of(event):
            event.accept()
            self.move_asked.emit(*move)

    def refresh(self) -> None:
        project = self._session.project
        places = [(n.id, s) for n in project.walk() for s in ("", *(s.id for s in n.scenarios))]
        kept = self._session.workspace.kept
        if [*places, *((each.id, "") for each in kept)] != list(self._items):
            self._rebuild(project)
        for node in project.walk():
            self._label(node)
        for each in kept:
            self._label_kept(each)

    def _rebuild(self, project: Node) -> None:
        current = self.currentItem()
        fallbacks = []
        while current:
            fallbacks.append(tuple(current.data(0, _PLACE)))
            current = current.parent()
        expanded = {place: item.isExpanded() for place, item in self._items.items()}
        scroll = self.verticalScrollBar().value()
        self.blockSignals(True)
        self.clear()
        self._items, self._shown = {}, {}
        self._add(project, self.invisibleRootItem())
        self._add_kept()
        few = len(project.children) <= _MOST_EXPANDED
        for place, item in self._items.items():
            item.setExpanded(expanded.get(place, few or place[0] == project.id))
        place = next((each for each in fallbacks if each in self._items), (project.id, ""))
        self.verticalScrollBar().setValue(scroll)
        self.go_to(*place)
        self.blockSignals(False)

    def _add(self, node: Node, parent: QTreeWidgetItem) -> None:
        item = self._items[node.id, ""] = QTreeWidgetItem(parent)
        item.setData(0, _PLACE, (node.id, ""))
        scenarios = {(node.id, scenario.id): QTreeWidgetItem() for scenario in node.scenarios}
        self._items |= scenarios
        for child in node.children:
            self._add(child, item)
        for place, entry in scenarios.items():
            entry.setData(0, _PLACE, place)
            entry.setForeground(0, QBrush(theme.colour("muted")))
            item.addChild(entry)

    def _add_kept(self) -> None:
        if kept := self._session.workspace.kept:
            heading = QTreeWidgetItem(self.invisibleRootItem(), [_("Archived assessments")])
            heading.setData(0, _PLACE, ("", ""))
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFirstColumnSpanned(True)
        for each in kept:
            item = self._items[each.id, ""] = QTreeWidgetItem(self.invisibleRootItem())
            item.setData(0, _PLACE, (each.id, ""))

    def _label_kept(self, kept: Kept) -> None:
        if kept.is_damaged or kept.summary is None:
            self._write((kept.id, ""), kept.name, _("damaged"), "failed", "bad")
        else:
            self._write((kept.id, ""), kept.name, format_date(kept.summary.made[:10]))

    def _label(self, node: Node) -> None:
        state = self._session.state(node.id)
        word, tone = states.STATES[state]
        self._write((node.id, ""), str(node.name), str(word), state, tone)
        for scenario in node.scenarios:
            self._write((node.id, scenario.id), str(scenario.name))

    def _write(
        self,
        place: Place,
        name: str,
        word: str = "",
        state: states.NodeState | None = None,
        tone: theme.Tone = "muted",
    ) -> None:
        if self._shown.get(place) == (name, word):
            return
        self._shown[place] = (name, word)
        item = self._items[place]
        if item.text(0) != name:
            self._wrap_again()
        item.setText(0, name)
        item.setIcon(0, self._icons[state])
        item.setToolTip(0, plain.tooltip(f"{name}\n{word}".strip()))
        if word:
            item.setText(1, word + " ")
            item.setForeground(1, QBrush(theme.colour(tone)))
        else:
            item.setFirstColumnSpanned(True)
