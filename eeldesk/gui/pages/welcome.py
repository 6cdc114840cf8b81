"""The first page: start an assessment, or open an example or a recent file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QLabel, QWidget

from eeldesk.core.text import _
from eeldesk.gui import preferences
from eeldesk.gui.look import plain, widgets
from eeldesk.project.examples import examples


class WelcomePage(widgets.Scroller):
    def __init__(
        self,
        guide: Callable[[], object],
        empty: Callable[[], object],
        browse: Callable[[], object],
        open_file: Callable[[Path], object],
    ) -> None:
        super().__init__(margin=32)
        self.guide_button = widgets.button(_("New assessment…"), guide, primary=True)
        self.empty_button = widgets.button(_("Empty project"), empty)
        self.example_links: dict[str, QLabel] = {}
        shipped = widgets.Card(widgets.heading(_("Examples")))
        for example in examples():
            opener = widgets.link(example.name, partial(open_file, example.path))
            self.example_links[example.path.stem] = opener
            shipped.body.addWidget(_entry(opener, str(example.note)))
        recent = widgets.Card(widgets.heading(_("Recent projects")))
        for path in preferences.recent_files():
            opener = widgets.link(path.stem, partial(open_file, path))
            folder = str(path.parent)
            recent.body.addWidget(
                _entry(opener, folder if len(folder) < 60 else "…" + folder[-58:])
            )
        if not preferences.recent_files():
            recent.body.addWidget(plain.label(_("The projects you save will be here."), "muted"))
        lists = widgets.row()
        lists.setSpacing(16)
        for card, share in ((shipped, 3), (recent, 2)):
            card.body.addStretch(1)
            lists.addWidget(card, share)
        purpose = _(
            "Does your basin send to the sea 40% of the silver eels that it would in its "
            "pristine state, and which measures would get it there?"
        )
        self.body.setSpacing(14)
        self.body.addWidget(plain.label("EelDesk", scale=2.4, bold=True))
        self.body.addWidget(plain.label(purpose, scale=1.2))
        buttons = (self.guide_button, widgets.button(_("Open…"), browse), self.empty_button)
        self.body.addLayout(widgets.row(*buttons, None))
        self.body.addLayout(lists)
        self.body.addWidget(plain.label(_("Press F1 at any time for help."), "muted"))


def _entry(opener: QLabel, detail: str) -> QWidget:
    entry = QWidget()
    widgets.column(opener, plain.label(detail, "muted", 0.92), on=entry, margin=2).setSpacing(1)
    return entry
