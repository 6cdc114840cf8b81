"""The window that is photographed, and the making of small picture files."""

from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget
from scipy.spatial import KDTree

from eeldesk.core.kind import RUN
from eeldesk.gui.pages.node import NodePage
from eeldesk.gui.smoke import wait
from eeldesk.gui.window import MainWindow
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.system.folders import bundled

Picture = Image.Image
_COLOURS, _EXACT_COLOURS = 256, 24


class Unavailable(Exception):
    """A picture needs a program that is not installed."""


def photograph(widget: QWidget) -> Picture:
    for _moment in range(15):
        wait()
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    size = (image.width(), image.height())
    return Image.frombytes("RGBA", size, bytes(image.constBits())).convert("RGB")


def save(picture: Picture, path: Path) -> None:
    """With a palette, since the pictures ship in the installer and stay in the history."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Pillow's own palettes merge white with the pale grey beside it, so the commonest colours
    # are kept exactly and Pillow chooses only the rest.
    counted = sorted(picture.getcolors(picture.width * picture.height) or [], reverse=True)
    others = picture.quantize(_COLOURS - _EXACT_COLOURS, Image.Quantize.FASTOCTREE).getpalette()
    commonest = [colour for _pixels, colour in counted[:_EXACT_COLOURS]]
    palette = np.vstack([np.array(commonest), np.array(others).reshape(-1, 3)])[:_COLOURS]
    _distances, nearest = KDTree(palette).query(np.asarray(picture))
    small = Image.fromarray(nearest.astype(np.uint8))
    small.putpalette(palette.astype(np.uint8).tobytes())
    small.save(path, optimize=True)


class Studio:
    """Each picture opens its own example, so that it can be taken alone."""

    def __init__(self, folder: Path, already_run: dict[tuple[str, str], Workspace]) -> None:
        self.folder, self._already_run = folder, already_run
        self.window = MainWindow()
        self.session = self.window.session
        self.window.resize(1366, 705)  # What a maximised window gets on a small laptop.
        self.window.show()

    @property
    def page(self) -> NodePage:
        assert self.window.page is not None
        return self.window.page

    def open(self, example: str, basin_task: str = RUN) -> None:
        """Open an example with its results, and with those of one more task of its basin."""
        if done := self._already_run.get((example, basin_task)):
            self.session.open(done, None)
            return
        if basin_task == RUN:
            self.session.open(storage.load(bundled("projects", f"{example}.eeldesk")), None)
            self.run_all()
        else:
            self.open(example)
            self.window.runner.run(self.first("basin").id, basin_task)
            wait(lambda: self.window.runner.idle)
        self._already_run[example, basin_task] = self.session.workspace

    def first(self, kind: str) -> Node:
        return next(node for node in self.session.project.walk() if node.kind == kind)

    def put(self, node: Node) -> None:
        """Replace a node of the project with this edited copy."""
        self.session.edit(node.id, "", lambda _present: node)

    def run_all(self) -> None:
        self.window.run_all()
        wait(lambda: self.window.runner.idle)

    def show(self, kind: str, tab: str) -> NodePage:
        self.window.tree.go_to(self.first(kind).id)
        self.page.show_tab(tab)
        return self.page

    def close(self) -> None:
        self.session.mark_saved(self.session.workspace, self.folder / "example.eeldesk")
        self.window.close()
