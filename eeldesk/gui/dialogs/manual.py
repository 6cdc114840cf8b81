"""The offline help: the pages of ``docs/``, in the user's language where they exist in it."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QWidget,
)

from eeldesk.core.text import T, _, language
from eeldesk.gui.look import layouts, widgets
from eeldesk.models import registry
from eeldesk.system.folders import bundled

CONTENTS, FIRST_PAGE = "README", "first-assessment"
GUIDE = (
    FIRST_PAGE,
    "reading-the-verdicts",
    "verdicts",
    "preparing-data",
    "river",
    "map",
    "counts",
    "lagoon",
    "estuary",
    "lengths",
    "recruitment",
    "basin",
    "plans",
    "reports",
    "next-year",
    "ices",
    "projects",
    "glossary",
)
METHODS = (
    "models/river",
    "models/network",
    "models/demography",
    "models/estuary",
    "models/lengths",
    "models/recruitment",
    "models/basin",
    "models/plans",
    "models/calibration",
)
#: Not translated, so that each measured figure stands in one place.
TECHNICAL_PAGES = ("command-line", "python", "validation", "benchmarks", "architecture")
PARTS = (
    (T("Guide"), (CONTENTS, *GUIDE)),
    (T("Methods"), METHODS),
    (T("Reference"), ("installing", "importing", "exports", *TECHNICAL_PAGES)),
)
PAGES = tuple(name for _title, names in PARTS for name in names)
_MARGIN_PX = 18
_IMAGE = QTextDocument.ResourceType.ImageResource.value


def page_path(name: str) -> Path:
    translated = bundled("docs", language(), f"{name}.md")
    return translated if translated.exists() else bundled("docs", f"{name}.md")


def page_about(kind: str, tab: str) -> str:
    """The page of the guide for one tab of a model, a basin or the project."""
    if tab == "results" and kind not in registry.MODELS:
        return "reading-the-verdicts"
    of_kind = {"demography": "lagoon", "project": "projects"}.get(kind, kind)
    return {"data": "preparing-data", "map": "map", "scenarios": "plans"}.get(tab, of_kind)


def anchor(heading: str) -> str:
    """The name by which a Markdown link reaches a heading."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        return self._picture(QUrl(name)) if kind == _IMAGE else super().loadResource(kind, name)

    def _picture(self, name: QUrl) -> QImage:
        """At its own size, or shrunk to the width of the page."""
        image = QImage(self.source().resolved(name).toLocalFile())
        # Room is always left for the scroll bar, so that its coming and going changes nothing.
        beside_px = self.verticalScrollBar().sizeHint().width() + 2 * (_MARGIN_PX + 4)
        room_px = max(1, self.width() - beside_px)
        width = min(image.width(), int(room_px * self.devicePixelRatioF()))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(max(1.0, width / room_px))
        return image

    def fit_pictures(self) -> None:
        document = self.document()
        for shape in document.allFormats():
            if shape.isImageFormat():
                name = QUrl(shape.toImageFormat().name())
                document.addResource(_IMAGE, name, self._picture(name))
        document.markContentsDirty(0, document.characterCount())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_pictures()

    def _headings(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() > 1:
                yield block
            block = block.next()

    def show_heading(self, name: str) -> None:
        """Qt gives Markdown headings no anchors, so the heading is looked for by its text."""
        for block in self._headings():
            if anchor(block.text()) == name:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return

    def air(self) -> None:
        """Qt sets Markdown tight: give headings and table cells some room."""
        document = self.document()
        document.setDocumentMargin(_MARGIN_PX)
        for block in self._headings():
            shape = block.blockFormat()
            shape.setTopMargin(18)
            QTextCursor(block).setBlockFormat(shape)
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
        self._paths = {name: page_path(name) for name in PAGES}
        self._texts = {name: path.read_text(encoding="utf-8") for name, path in self._paths.items()}
        self._items: dict[str, QListWidgetItem] = {}
        self.search = QLineEdit()
        self.search.setPlaceholderText(_("Search"))
        self.search.textChanged.connect(self._filter)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setStyleSheet("QListView::item { padding: 4px; }")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for title, names in PARTS:
            self._list_part(str(title), names)
        self.contents.currentItemChanged.connect(self._open)
        self.browser = _Browser()
        self.browser.setOpenLinks(False)
        self.browser.anchorClicked.connect(self._follow)
        for widget in (self.search, self.contents):
            widget.setFixedWidth(250)
        widgets.row(widgets.column(self.search, self.contents), self.browser, on=self, margin=8)
        layouts.open_at(self, 1130, 660)

    def _list_part(self, title: str, names: tuple[str, ...]) -> None:
        heading = QListWidgetItem(title, self.contents)
        heading.setFlags(Qt.ItemFlag.NoItemFlags)
        heading.setForeground(self.palette().text())
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        for name in names:
            text = self._texts[name].partition("\n")[0].lstrip("# ")
            if name in TECHNICAL_PAGES and language() != "en":
                text = _("{title} (in English)", title=text)
            self._items[name] = QListWidgetItem(text, self.contents)
            self._items[name].setData(Qt.ItemDataRole.UserRole, name)

    def show_page(self, name: str) -> None:
        self.contents.setCurrentItem(self._items.get(name, self._items[CONTENTS]))
        self.show()
        self.raise_()

    def _open(self, item: QListWidgetItem | None) -> None:
        if item is not None and (name := item.data(Qt.ItemDataRole.UserRole)):
            self.browser.setSource(QUrl.fromLocalFile(str(self._paths[name])))
            self.browser.air()
            self.browser.fit_pictures()
            self.browser.find(self.search.text())

    def _follow(self, url: QUrl) -> None:
        """The guide and the methods have pages of the same name, so the whole path is compared."""
        target = self.browser.source().resolved(url)
        if not target.isLocalFile():
            return
        path = Path(target.toLocalFile()).resolve()
        for name, item in self._items.items():
            if path in (self._paths[name].resolve(), bundled("docs", f"{name}.md").resolve()):
                self.contents.setCurrentItem(item)
                self.browser.show_heading(url.fragment(QUrl.ComponentFormattingOption.FullyDecoded))

    def _filter(self, words: str) -> None:
        for name, item in self._items.items():
            item.setHidden(words.casefold() not in self._texts[name].casefold())
        self.browser.moveCursor(QTextCursor.MoveOperation.Start)
        self.browser.find(words)
