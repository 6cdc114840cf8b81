"""What a model lacks, each item a link to the place to mend it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel

from eeldesk.core.problems import Problem
from eeldesk.core.text import _
from eeldesk.gui.look import plain, widgets

_MOST_LISTED = 5


class ProblemList(widgets.Card):
    followed = Signal(object)

    def __init__(self) -> None:
        super().__init__(tone="warning")
        self.body.setSpacing(3)
        self.body.setContentsMargins(10, 6, 10, 6)
        self._problems: Sequence[Problem] = ()
        self.items: list[QLabel] = []
        self.hide()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.setVisible(bool(problems))
        if problems == self._problems:
            return
        self._problems = problems
        widgets.clear(self.body)
        self.items = [
            widgets.link(p.text, partial(self.followed.emit, p))
            if p.table or p.parameter or p.scenario or p.node
            else plain.label(p.text)
            for p in problems[:_MOST_LISTED]
        ]
        for widget in (
            plain.label(_("Complete or correct the following, then press Run:"), bold=True),
            *self.items,
        ):
            self.body.addWidget(widget)
        if len(problems) > _MOST_LISTED:
            self.body.addWidget(plain.label(_("…and {n} more.", n=len(problems) - _MOST_LISTED)))
