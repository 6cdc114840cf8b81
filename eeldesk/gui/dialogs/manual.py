"""The offline help: the pages of ``docs/``, in the user's language where they exist in it."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from eeldesk.core.text import _, language
from eeldesk.gui.look import layouts, widgets
from eeldesk.models import registry
from eeldesk.system.folders import bundled

FIRST_PAGE = "first-assessment"
#: Not translated, so that each measured figure stands in one place.
TECHNICAL_PAGES = ("command-line", "python", "validation", "benchmarks", "architecture")
PAGES = (
    FIRST_PAGE,
    "preparing-data",
    "map",
    *(f"models/{name}" for name in (*registry.MODELS, registry.BASIN)),
    "models/network",
    "verdicts",
    "plans",
    "models/calibration",
    "reports",
    "ices",
    "next-year",
    "projects",
    "glossary",
    "installing",
    *TECHNICAL_PAGES,
)
_IMAGE_PX = 780


def page_path(name: str) -> Path:
    translated = bundled("docs", language(), f"{name}.md")
    return translated if translated.exists() else bundled("docs", f"{name}.md")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(self.source().resolved(QUrl(name)).toLocalFile())
        ratio = self.devicePixelRatioF()
        width = min(image.width(), round(_IMAGE_PX * ratio))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(max(1.0, width / _IMAGE_PX))
        return image

    def air(self) -> None:
        """Qt sets Markdown tight: give headings and table cells some room."""
        document = self.document()
        document.setDocumentMargin(18)
        block: QTextBlock = document.begin()
        while block.isValid():
            if (shape := block.blockFormat()).headingLevel() > 1:
                shape.setTopMargin(18)
                QTextCursor(block).setBlockFormat(shape)
            block = block.next()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(4)
                table.setTopMargin(8)
                table.setBottomMargin(10)
                frame.setFormat(table)


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("EelDesk help"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._paths = [page_path(name) for name in PAGES]
        self._texts = [path.read_text(encoding="utf-8") for path in self._paths]
        self.search = QLineEdit()
        self.search.setPlaceholderText(_("Search"))
        self.search.textChanged.connect(self._filter)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setStyleSheet("QListView::item { padding: 4px; }")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name, text in zip(PAGES, self._texts, strict=True):
            title = text.partition("\n")[0].lstrip("# ")
            foreign = name in TECHNICAL_PAGES and language() != "en"
            self.contents.addItem(_("{title} (in English)", title=title) if foreign else title)
        self.contents.currentRowChanged.connect(self._open)
        self.browser = _Browser()
        self.browser.setOpenLinks(False)
        self.browser.anchorClicked.connect(self._follow)
        for widget in (self.search, self.contents):
            widget.setFixedWidth(250)
        widgets.row(widgets.column(self.search, self.contents), self.browser, on=self, margin=8)
        layouts.open_at(self, 1130, 660)

    def show_page(self, name: str) -> None:
        self.contents.setCurrentRow(PAGES.index(name if name in PAGES else FIRST_PAGE))
        self.show()
        self.raise_()

    def _open(self, position: int) -> None:
        if position >= 0:
            self.browser.setSource(QUrl.fromLocalFile(str(self._paths[position])))
            self.browser.air()
            self.browser.find(self.search.text())

    def _follow(self, url: QUrl) -> None:
        stems = [path.name for path in self._paths]
        if url.fileName() in stems:
            self.contents.setCurrentRow(stems.index(url.fileName()))

    def _filter(self, words: str) -> None:
        for position, text in enumerate(self._texts):
            self.contents.setRowHidden(position, words.casefold() not in text.casefold())
        self.browser.moveCursor(QTextCursor.MoveOperation.Start)
        self.browser.find(words)
