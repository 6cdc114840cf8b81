"""The main window: the welcome page, or the tree beside the page of what is selected."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSignalBlocker, QTimer
from PySide6.QtGui import QCloseEvent, QIcon, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QStatusBar, QWidget

from eeldesk import __version__
from eeldesk.core.problems import Problem
from eeldesk.core.text import _
from eeldesk.gui import preferences
from eeldesk.gui.collector import Collector
from eeldesk.gui.dialogs import unexpected
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.gui.dialogs.manual import CONTENTS, ManualDialog, page_about
from eeldesk.gui.exporting import Exporting, open_outside
from eeldesk.gui.filing import Filing
from eeldesk.gui.keeping import Keeping
from eeldesk.gui.look import appearance, layouts, plain, widgets
from eeldesk.gui.menus import Menus
from eeldesk.gui.pages.kept import KeptPage
from eeldesk.gui.pages.node import NodePage
from eeldesk.gui.pages.welcome import WelcomePage
from eeldesk.gui.progress import ProgressStrip
from eeldesk.gui.runner import Runner
from eeldesk.gui.session import Session
from eeldesk.gui.structure import Structure
from eeldesk.gui.tree import Place, ProjectTree
from eeldesk.models import registry
from eeldesk.project.changes.comparison import baseline
from eeldesk.project.document import Node
from eeldesk.project.kept.freezing import as_opened
from eeldesk.system.folders import bundled

_MESSAGE_MS = 10_000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        Collector(self)
        self.session = Session(self)
        self.runner = Runner(self.session, self)
        self.filing = Filing(self.session, self)
        self.filing.changed_elsewhere.connect(self._say_file_changed)
        self.exporting = Exporting(self.session, self.runner, self)
        self.keeping = Keeping(self.session, self.runner, self)
        self.keeping.kept.connect(self._say_kept)
        self.page: NodePage | None = None
        #: It stands in place of `page` while a kept assessment is selected.
        self.kept_page: KeptPage | None = None
        self.manual: ManualDialog | None = None
        self.error_dialog: unexpected.UnexpectedDialog | None = None
        self._has_project = False
        self._place: Place = ("", "")
        self._later = QTimer(self)  # Gathers the bursts of changes that a long run sends.
        self._later.setSingleShot(True)
        self._later.setInterval(100)
        self._later.timeout.connect(self.refresh)
        self.session.replaced.connect(self._enter_project)
        self.session.changed.connect(self.refresh)
        self.session.progressed.connect(self._refresh_soon)
        self.session.revisited.connect(self._revisit)
        self.session.history.indexChanged.connect(self._refresh_menus)
        self.runner.finished.connect(self.refresh)
        self.runner.crashed.connect(self.show_error)
        self.filing.autosave.failed.connect(self.say)
        self.exporting.written.connect(self._offer_export)
        self.setWindowIcon(QIcon(str(bundled("resources", "icons", "eeldesk.png"))))
        self._build()
        layouts.open_at(self, 1400, 860)
        if isinstance(geometry := preferences.settings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _build(self) -> None:
        """Make every widget, in the present language and theme."""
        self.tree = ProjectTree(self.session)
        self.tree.place_chosen.connect(self._show_place)
        self.structure = Structure(self.session, self.tree)
        self.tree.move_asked.connect(self.move_model)
        holder = QWidget()
        self._page_layout = widgets.column(on=holder)
        self._splitter = QSplitter()
        self._splitter.setChildrenCollapsible(False)
        for widget in (self.tree, holder):
            self._splitter.addWidget(widget)
        self._splitter.setStretchFactor(1, 1)
        self._is_tree_sized = False
        self._splitter.splitterMoved.connect(self._keep_tree_width)
        self._size_tree()
        self.welcome = WelcomePage(
            self.guide, self.new_project, self.filing.choose_and_open, self.filing.open
        )
        self._stack = QStackedWidget()
        for view in (self.welcome, self._splitter):
            self._stack.addWidget(view)
        self.setCentralWidget(self._stack)
        self.menus = Menus(self)
        self.setMenuBar(self.menus.bar)
        self.addToolBar(self.menus.tools)
        self.setStatusBar(QStatusBar())
        self.progress, self._export_link = ProgressStrip(self.runner), widgets.row()
        link_holder = QWidget()
        link_holder.setLayout(self._export_link)
        self.statusBar().addPermanentWidget(link_holder)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().setMinimumHeight(self.progress.sizeHint().height() + 6)
        self.progress.refresh()
        self.refresh()

    def _size_tree(self) -> None:
        """It gives way in a narrow window, until the user sets its width."""
        if not self._is_tree_sized:
            tree_px = min(300, round(0.22 * self.width()))
            self._splitter.setSizes([tree_px, self.width() - tree_px])

    def _keep_tree_width(self) -> None:
        self._is_tree_sized = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_tree()
        self.menus.fit_tools()

    def _rebuild(self) -> None:
        place, tab = self.tree.place, self.page.tab if self.page else ""
        self._drop_page()
        self.removeToolBar(self.menus.tools)
        for old in (self.menus.tools, self.manual):
            if old:
                old.deleteLater()
        self.manual = None
        self._build()
        self.tree.go_to(*place)
        if self.page:
            self.page.show_tab(tab)

    def refresh(self) -> None:
        self._later.stop()
        self._stack.setCurrentWidget(self._splitter if self._has_project else self.welcome)
        name = self.session.path.name if self.session.path else str(self.session.project.name)
        self.setWindowTitle(f"{name}[*] – EelDesk" if self._has_project else "EelDesk[*]")
        self.setWindowModified(self.session.unsaved)
        if self._has_project:
            self.tree.refresh()
            self._place = self.tree.place
            self._page_of_selection().refresh()
        self._refresh_menus()

    def _page_of_selection(self) -> NodePage | KeptPage:
        page: NodePage | KeptPage
        if kept := self.tree.kept:
            if self.kept_page and self.kept_page.kept is kept:
                return self.kept_page
            self._drop_page()
            page = self.kept_page = KeptPage(kept, self.session, self.runner, self.exporting)
        else:
            if self.page and self.page.node_id == self.tree.place[0]:
                return self.page
            self._drop_page()
            page = self.page = NodePage(self.session, self.runner, self.tree, self.exporting)
            page.said.connect(self.say)
            page.passed_on.connect(self._follow)
        self._page_layout.addWidget(page)
        page.show()
        return page

    def _refresh_soon(self) -> None:
        if not self._later.isActive():
            self._later.start()

    def _refresh_menus(self) -> None:
        self.menus.refresh(self._has_project)

    def _drop_page(self) -> None:
        page, self.page, self.kept_page = self.page or self.kept_page, None, None
        if page:
            page.shutdown()
            page.hide()
            page.deleteLater()

    def _enter_project(self) -> None:
        self._has_project = True
        self._drop_page()
        self.refresh()
        models = [node for node in self.session.project.walk() if node.kind in registry.MODELS]
        self.tree.go_to((models[0] if len(models) == 1 else self.session.project).id)
        if as_opened(self.session.workspace):
            self.say(
                _(
                    "These results come from an earlier EelDesk. If you reported them, choose "
                    "“Archive this assessment”."
                )
            )

    def _show_place(self, _node_id: str, scenario_id: str) -> None:
        left = self._place
        is_leaving = self.tree.place != left or self.tree.kept is not None
        if is_leaving and not self.commit_edits():  # A refused value would be lost.
            with QSignalBlocker(self.tree):
                self.tree.go_to(*left)
            QTimer.singleShot(0, self, self._stay)
            return
        self.refresh()
        if scenario_id and self.page:
            self.page.show_tab("scenarios")

    def _stay(self) -> None:
        """Once the click is over, take back the highlight and the focus that it gave the tree."""
        self.tree.go_to(*self.tree.place)
        self.commit_edits()

    def _revisit(self, node_id: str) -> None:
        if self.tree.place[0] != node_id or self.tree.kept:
            self._drop_page()
            self.tree.go_to(node_id)

    def _follow(self, problem: Problem) -> None:
        if problem.node is None:
            self.show_help()
            return
        self.tree.go_to(problem.node)
        if self.page and self.page.node_id == problem.node:
            self.page.follow(problem)

    def move_model(self, node_id: str, basin_id: str) -> None:
        if self.commit_edits():
            self.structure.move(node_id, basin_id)

    def commit_edits(self) -> bool:
        return self.page is None or self.page.commit_edits()

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MS)

    def new_project(self) -> None:
        self.filing.start(Node.new(registry.PROJECT))

    def close_project(self) -> None:
        if self.filing.start(Node.new(registry.PROJECT)):
            self._has_project = False
            self._rebuild()

    def guide(self) -> None:
        dialog = GuideDialog(self)
        if dialog.exec() and self.filing.start(dialog.project(), unsaved=True):
            project = self.session.project
            waiting = dialog.first_to_fill(project)
            self.tree.go_to((waiting or project.children[-1]).id)
            if waiting is None:
                self.run_all()
            elif self.page:
                self.page.show_tab("data")
        dialog.deleteLater()

    def run_selection(self) -> None:
        if self.page:
            self.page.run()

    def run_all(self) -> None:
        self.runner.run(self.session.project.id)
        if self.page:
            self.page.show_tab("results")

    def export_project(self, brief: bool = True) -> None:
        self._export(self.session.project.id, brief)

    def export_selection(self, brief: bool = True) -> None:
        self._export(self.tree.place[0], brief)

    def _export(self, node_id: str, brief: bool) -> None:
        """While a kept assessment is on screen, the report is its own."""
        if kept := self.tree.kept:
            self.exporting.kept_report(kept, brief)
        else:
            self.exporting.report(node_id, brief)

    def show_changes(self) -> None:
        workspace = self.session.workspace
        self.tree.go_to((self.tree.kept or baseline(workspace) or workspace.kept[-1]).id)
        if self.kept_page:
            self.kept_page.show_tab("changes")

    def _say_kept(self) -> None:
        self.say(_("The assessment is archived in the project. Now save the project."))

    def _offer_export(self, path: Path) -> None:
        self.say(_("Written: {file}", file=path))
        widgets.clear(self._export_link)
        opener = widgets.link(_("Open “{file}”", file=path.name), lambda: open_outside(path))
        opener.setWordWrap(False)
        self._export_link.addWidget(opener)

    def set_preference(self, name: str, value: str) -> None:
        preferences.settings().setValue(name, value)
        appearance.apply_preferences()
        self._rebuild()

    def show_help(self) -> None:
        """Open the help at the page about what is on screen."""
        self.manual = self.manual or ManualDialog(self)
        if self.kept_page:
            self.manual.show_page("next-year")
            return
        page = self.page if self._has_project else None
        self.manual.show_page(page_about(page.node.kind, page.tab) if page else CONTENTS)

    def show_about(self) -> None:
        references = [
            line for name in registry.MODELS for line in registry.kind(name).references[:1]
        ]
        text = _("EelDesk {version} is built on these published models:", version=__version__)
        plain.tell(self, "\n\n".join([text, *references]), warning=False)

    def show_error(self, error: BaseException) -> None:
        """Log an unexpected error, put the work in safety, and tell the user once."""
        log = unexpected.write_log(error)
        if self.error_dialog is None or not self.error_dialog.isVisible():
            self.error_dialog = unexpected.UnexpectedDialog(self, log, self.filing.autosave.write())
            self.error_dialog.open()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.filing.look_at_disk()
        super().changeEvent(event)

    def _say_file_changed(self) -> None:
        self.say(_("Someone else has changed this project’s file since you opened it."))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.commit_edits()
        if not self.filing.may_leave():
            event.ignore()
            return
        preferences.settings().setValue("geometry", self.saveGeometry())
        self.hide()  # A compilation cannot be interrupted: wait for it out of sight.
        self._has_project = False
        self._drop_page()
        self.filing.close()
        self.runner.shutdown()
        event.accept()
