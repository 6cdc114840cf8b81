"""A headline figure, with its interval and its verdict against the target."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from eeldesk.core.result import Indicator
from eeldesk.core.text import _, format_number
from eeldesk.gui.look import plain, widgets


class Headline(widgets.Card):
    def __init__(self, indicator: Indicator) -> None:
        figures = (indicator.value, indicator.low, indicator.high)
        value, low, high = (format_number(each, indicator.decimals) for each in figures)
        number = plain.label(value, scale=1.8, bold=True)
        number.setWordWrap(False)
        line = widgets.row(number)
        line.addWidget(plain.label(indicator.unit), 1, Qt.AlignmentFlag.AlignBottom)
        super().__init__(plain.label(indicator.label, "muted"), line)
        self.body.setSpacing(2)
        self.setToolTip(plain.tooltip(indicator.help))
        if indicator.low is not None and indicator.high is not None:
            text = _(
                "{level}% interval: {low} to {high}", level=indicator.level, low=low, high=high
            )
            self.body.addWidget(plain.label(text, "muted", 0.92))
        self.verdict = _verdict(indicator)
        self.body.addWidget(self.verdict)
        self.body.addStretch(1)


def _verdict(indicator: Indicator) -> QLabel:
    met = indicator.meets_target
    if met is None or indicator.target is None:
        return plain.label()
    number = format_number(indicator.target, 0 if indicator.target % 1 == 0 else indicator.decimals)
    n = "\u00a0".join((number, str(indicator.unit))).strip()
    if indicator.lower_is_better:
        text = _("Within the limit of {n}", n=n) if met else _("Over the limit of {n}", n=n)
    else:
        text = _("Meets the target of {n}", n=n) if met else _("Below the target of {n}", n=n)
    if indicator.target_in_interval:
        return plain.label(_("{verdict}, but uncertain", verdict=text), "warning", bold=True)
    return plain.label(text, "good" if met else "bad", bold=True)
