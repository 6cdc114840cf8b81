"""The window's menus and tool bar."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import shiboken6
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMenu, QMenuBar, QToolBar, QToolButton, QWidget

from eeldesk.core.kind import RUN
from eeldesk.core.text import _
from eeldesk.gui import preferences
from eeldesk.gui.annex import fill_in_annex
from eeldesk.gui.editing import Edits, edits_of
from eeldesk.gui.exporting import Exporting
from eeldesk.gui.filing import Filing
from eeldesk.gui.keeping import Keeping
from eeldesk.gui.look import layouts, plain, widgets
from eeldesk.gui.runner import Runner
from eeldesk.gui.session import Session
from eeldesk.gui.structure import Structure
from eeldesk.gui.tree import ProjectTree
from eeldesk.models import registry
from eeldesk.system.language import LANGUAGES


class Window(Protocol):
    """What the menus act on."""

    session: Session
    runner: Runner
    filing: Filing
    exporting: Exporting
    keeping: Keeping
    tree: ProjectTree
    structure: Structure

    def guide(self) -> None: ...
    def new_project(self) -> None: ...
    def close_project(self) -> None: ...
    def export_project(self, brief: bool = True) -> None: ...
    def export_selection(self, brief: bool = True) -> None: ...
    def show_changes(self) -> None: ...
    def run_selection(self) -> None: ...
    def run_all(self) -> None: ...
    def move_model(self, node_id: str, basin_id: str) -> None: ...
    def show_help(self) -> None: ...
    def show_about(self) -> None: ...
    def set_preference(self, name: str, value: str) -> None: ...
    def commit_edits(self) -> bool: ...
    def close(self) -> bool: ...
    def focusWidget(self) -> QWidget | None: ...


class Menus(QObject):
    def __init__(self, window: Window) -> None:
        self.bar = QMenuBar()
        super().__init__(self.bar)
        self._window = window
        #: The actions, by a name that does not depend on the language.
        self.actions: dict[str, QAction] = {}
        self._need_project: list[QAction] = []
        self._before_menus: QWidget | None = None
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self._file_menu()
        self._edit_menu()
        self._run_menu()
        self._view_menu()
        menu = self.bar.addMenu(_("&Help"))
        self._add(menu, "help", _("Help"), window.show_help, "F1", always=True)
        self._add(menu, "about", _("About EelDesk"), window.show_about, always=True)
        for menu in self.bar.findChildren(QMenu):
            menu.setToolTipsVisible(True)
        self._has_project = False
        self.tools = self._tool_bar()

    def _add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        action: Callable[[], object],
        keys: str = "",
        always: bool = False,
    ) -> None:
        def act() -> None:
            # Nothing may run or be saved while a value that the user typed is left out of it.
            if name in _WHILE_TYPING or self._window.commit_edits() or name in _GIVING_UP:
                action()

        item = self.actions[name] = menu.addAction(text)
        item.triggered.connect(act)
        item.setShortcut(QKeySequence(keys))
        if not always:
            self._need_project.append(item)

    def _file_menu(self) -> None:
        window, menu = self._window, self.bar.addMenu(_("&File"))
        self._add(menu, "guide", _("New assessment…"), window.guide, "Ctrl+N", always=True)
        self._add(menu, "new", _("Empty project"), window.new_project, always=True)
        self._add(menu, "open", _("Open…"), window.filing.choose_and_open, "Ctrl+O", always=True)
        self.recent = menu.addMenu(_("Recent projects"))
        self.recent.aboutToShow.connect(self.fill_recent)
        self._add(menu, "close", _("Close the project"), window.close_project, "Ctrl+W")
        menu.addSeparator()
        self._add(menu, "save", _("Save"), window.filing.save, "Ctrl+S")
        self._add(menu, "save_as", _("Save as…"), window.filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "keep", _("Archive this assessment…"), window.keeping.keep, "Ctrl+K")
        self._add(menu, "changes", _("What changed"), window.show_changes)
        menu.addSeparator()
        self._add(menu, "report", _("Export the Excel report…"), window.export_project, "Ctrl+E")
        self._add(menu, "report_part", _("Export the selection’s report…"), window.export_selection)
        full = menu.addMenu(_("Export the full workbook"))
        self._need_project.append(full.menuAction())
        self._add(full, "full", _("Of the project…"), lambda: window.export_project(False))
        self._add(full, "full_part", _("Of the selection…"), lambda: window.export_selection(False))
        written = window.exporting.written.emit
        annex = partial(fill_in_annex, window.tree, window.session, window.runner, written)
        self._add(menu, "annex", _("Fill in an ICES annex…"), annex)
        self._add(
            menu,
            "geopackage",
            _("Export the map for a GIS…"),
            lambda: window.exporting.geopackage(window.session.project.id),
        )
        self.exports = menu.addMenu(_("Export a table"))
        self.exports.aboutToShow.connect(self.fill_exports)
        self._need_project.append(self.exports.menuAction())
        menu.addSeparator()
        self._add(menu, "quit", _("Quit"), window.close, "Ctrl+Q", always=True)

    def _edit_menu(self) -> None:
        window, menu = self._window, self.bar.addMenu(_("&Edit"))
        self._add(menu, "undo", _("Undo"), window.session.history.undo, "Ctrl+Z")
        self._add(menu, "redo", _("Redo"), window.session.history.redo, "Ctrl+Y")
        menu.addSeparator()
        for name, text, keys in (
            ("cut", _("Cut"), "Ctrl+X"),
            ("copy", _("Copy"), "Ctrl+C"),
            ("paste", _("Paste"), "Ctrl+V"),
            ("delete", _("Delete"), "Del"),
            ("fill", _("Fill down"), "Ctrl+D"),
        ):
            # The keys are only shown: each table and field answers to them itself.
            self._add(menu, name, text, partial(self._edit, name), keys, always=True)
            self.actions[name].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.edit_menu = menu
        menu.aboutToShow.connect(self._offer_edits)
        menu.addSeparator()
        self.add_menu = menu.addMenu(_("Add"))
        self._need_project.append(self.add_menu.menuAction())
        for name in (registry.BASIN, *registry.MODELS):
            label = plain.caption(registry.kind(name).label)
            self._add(self.add_menu, f"add_{name}", label, partial(window.structure.add, name))
        self.add_menu.addSeparator()
        self._add(self.add_menu, "add_scenario", _("Plan"), window.structure.add_scenario)
        self._add(menu, "rename", _("Rename"), window.structure.rename, "F2")
        self._add(menu, "duplicate", _("Duplicate"), window.structure.duplicate)
        self.move_menu = menu.addMenu(_("Move to"))
        self.move_menu.aboutToShow.connect(self.fill_moves)
        self._need_project.append(self.move_menu.menuAction())
        tree = window.tree
        self._add(QMenu(tree), "remove", _("Delete"), window.structure.delete, "Del")
        tree.delete_asked.connect(window.structure.delete)
        tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        tree.addActions([self.add_menu.menuAction(), self.move_menu.menuAction()])
        for name in ("rename", "duplicate", "remove"):
            # Their keys mean something else in a table.
            self.actions[name].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            tree.addAction(self.actions[name])
        copying = QShortcut(QKeySequence("Ctrl+D"), tree, context=Qt.ShortcutContext.WidgetShortcut)
        copying.activated.connect(self.actions["duplicate"].trigger)

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        if not isinstance(old, QMenu | QMenuBar):
            self._before_menus = old

    def _edits(self) -> Edits:
        focus = self._window.focusWidget()
        if focus is self.bar:  # The Alt key gives it the focus for a moment.
            focus = self._before_menus if shiboken6.isValid(self._before_menus) else None
        return edits_of(focus)

    def _offer_edits(self) -> None:
        possible = self._edits()
        for name in _ON_THE_FOCUS:
            widgets.allow(
                self.actions[name], name in possible, _("Click in a table or a field first.")
            )

    def _edit(self, name: str) -> None:
        if edit := self._edits().get(name):
            edit()

    def fill_moves(self) -> None:
        self.move_menu.clear()
        node_id = self._window.tree.place[0]
        for owner in self._window.session.project.possible_owners(node_id):
            move = partial(self._window.move_model, node_id, owner.id)
            self.move_menu.addAction(plain.caption(owner.name), move)

    def _run_menu(self) -> None:
        window, menu = self._window, self.bar.addMenu(_("&Run"))
        self._add(menu, "run", _("Run"), window.run_selection, "F5")
        self._add(menu, "run_all", _("Run all"), window.run_all, "Ctrl+F5")
        self._add(menu, "cancel", _("Cancel the run"), window.runner.cancel, "Shift+F5")

    def _view_menu(self) -> None:
        menu, system = self.bar.addMenu(_("&View")), {"system": _("As the system")}
        for name, title, choices in (
            ("language", _("Language"), system | LANGUAGES),
            ("theme", _("Theme"), system | {"light": _("Light"), "dark": _("Dark")}),
        ):
            submenu, group = menu.addMenu(title), QActionGroup(self)
            for value, text in choices.items():
                choose = partial(self._window.set_preference, name, value)
                self._add(submenu, f"{name}_{value}", text, choose, always=True)
                item = group.addAction(self.actions[f"{name}_{value}"])
                item.setCheckable(True)
                item.setChecked(preferences.choice(name) == value)

    def _tool_bar(self) -> QToolBar:
        tools, add = QToolBar(), QToolButton()
        tools.setMovable(False)
        tools.toggleViewAction().setVisible(False)
        tools.setStyleSheet("QToolButton { padding: 4px 9px; }")
        add.setText(_("Add") + " ")
        add.setMenu(self.add_menu)
        add.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        tools.addWidget(add)
        for names in (("open", "save"), ("undo", "redo"), ("run_all", "report", "keep"), ("help",)):
            tools.addSeparator()
            for name in names:
                self.actions[name].setIconText(self.actions[name].text().rstrip("…"))
                tools.addAction(self.actions[name])
        return tools

    def fill_recent(self) -> None:
        self.recent.clear()
        for path in preferences.recent_files():
            self.recent.addAction(plain.caption(str(path)), partial(self._window.filing.open, path))
        if self.recent.isEmpty():
            self.recent.addAction(_("None yet")).setEnabled(False)

    def fill_exports(self) -> None:
        self.exports.clear()
        window = self._window
        kept = window.tree.kept.results() if window.tree.kept else None
        for node in window.session.project.path(window.tree.place[0]):
            result = window.session.workspace.result(node.id)
            if kept is not None:
                result = kept.get(node.id, {}).get(RUN)
            for table in result.tables if result else ():
                if table.export_sheet:
                    text = plain.caption(_("{name}: {value}", name=node.name, value=table.title))
                    self.exports.addAction(text, partial(window.exporting.table, table))
        if self.exports.isEmpty():
            self.exports.addAction(_("Run the project first")).setEnabled(False)

    def fit_tools(self) -> None:
        """A short window needs the tool bar's room, and the menus hold all its commands."""
        self.tools.setVisible(
            self._has_project and self.tools.window().height() >= layouts.SHORT_WINDOW_PX
        )

    def refresh(self, has_project: bool) -> None:
        for action in self._need_project:
            widgets.allow(action, has_project, _("Open or create a project first."))
        self._has_project = has_project
        self.fit_tools()
        if not has_project:
            return
        session, (node_id, scenario_id) = self._window.session, self._window.tree.place
        is_part = bool(scenario_id) or node_id != session.project.id
        movable = not scenario_id and bool(session.project.possible_owners(node_id))
        kind, history = session.project.find(node_id).described, session.history
        actions, select = self.actions, _("Select a basin, a model or a plan first.")
        for action, possible, why_not in (
            (actions["duplicate"], is_part, select),
            (actions["remove"], is_part or bool(self._window.tree.kept), select),
            (
                actions["changes"],
                bool(session.workspace.kept),
                _("Archive an assessment first, to have one to compare with."),
            ),
            (self.move_menu.menuAction(), movable, _("There is no other basin to move it to.")),
            (actions["add_scenario"], bool(kind.measures), _("Select a basin or a habitat first.")),
        ):
            widgets.allow(action, possible, why_not)
        for name, possible, verb, what in (
            ("undo", history.canUndo(), _("Undo"), history.undoText()),
            ("redo", history.canRedo(), _("Redo"), history.redoText()),
        ):
            text = _("{name}: {value}", name=verb, value=what) if possible else verb
            self.actions[name].setEnabled(possible)
            self.actions[name].setText(text)
            idle = (
                _("There is nothing to undo.") if name == "undo" else _("There is nothing to redo.")
            )
            self.actions[name].setToolTip(
                plain.tooltip(text.replace("&&", "&") if possible else idle)
            )


_ON_THE_FOCUS = ("cut", "copy", "paste", "delete", "fill")
_WHILE_TYPING = (*_ON_THE_FOCUS, "help", "about", "cancel")
#: These actions are allowed while a typed value is refused, since they neither run nor save.
_GIVING_UP = ("undo", "redo", "remove", "guide", "new", "open", "close", "quit")
