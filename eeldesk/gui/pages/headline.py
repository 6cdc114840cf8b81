"""A result at a glance: its one line, and its figures with their intervals."""

from dataclasses import replace

from PySide6.QtCore import Qt

from eeldesk.core.digits import Rounded, rounded_indicator
from eeldesk.core.result import Indicator, Result
from eeldesk.core.text import _
from eeldesk.core.verdict import (
    MORTALITY_VERDICTS,
    VERDICTS,
    VerdictState,
    chance,
    mortality_sentence,
)
from eeldesk.gui.look import plain, theme, widgets

_MOST_FIGURES = 4
#: A longer explanation stays in the card's tooltip.
_LONGEST_MEANING = 100
_TONES: dict[VerdictState, theme.Tone] = {"met": "good", "not_met": "bad", "cannot_tell": "warning"}


def one_line(result: Result) -> tuple[str, theme.Tone | None]:
    """The headline, led by the result's own verdict, and the colour of that verdict."""
    text = str(result.headline) or str(result.answer).partition(". ")[0].rstrip(".")
    if result.verdict is None or result.verdict.state == "none":
        return text, None
    word = str(VERDICTS[result.verdict.state])
    if word.casefold() not in text.casefold():
        text = _("{name}: {value}", name=word, value=text)
    return text, _TONES.get(result.verdict.state)


def odds_of_target(result: Result) -> str:
    """Said wherever the verdict on mortality gives its own, so that the two read alike."""
    verdict = result.verdict
    if not (verdict and mortality_line(result)[0]) or verdict.probability_percent is None:
        return ""
    odds = str(chance(verdict.probability_percent, verdict.draws))
    if verdict.is_at_best and verdict.state == "cannot_tell":
        odds = _("{chance} at best", chance=odds)
    return _("The probability that the target is met is {chance}.", chance=odds)


def mortality_line(result: Result) -> tuple[str, theme.Tone | None]:
    """The verdict on mortality and its colour. The obstacles under it say why there is none."""
    mortality = result.mortality_verdict
    if mortality is None or mortality.is_left_to_basin or result.unreliable:
        return "", None
    if mortality.state == "none" and mortality.obstacles:
        return _("{verdict}.", verdict=MORTALITY_VERDICTS["none"]), None
    return str(mortality_sentence(mortality)), _TONES.get(mortality.state)


def main_figures(result: Result) -> list[Indicator]:
    return [each for each in result.indicators if each.headline][:_MOST_FIGURES]


def _unbroken(words: object) -> str:
    """Words that wrap together."""
    return str(words).replace(" ", "\u00a0")


class Headline(widgets.Card):
    """A figure, its interval and its target. It passes no judgement."""

    def __init__(self, indicator: Indicator | None = None, names_level: bool = True) -> None:
        """In a row of cards, only the first says that "very probably" is the 95% interval."""
        self._names_level = names_level
        self.name, self.unit = plain.label(), plain.label()
        self.number = plain.label(scale=1.6, bold=True)
        self.detail = plain.label()
        self.number.setWordWrap(False)
        line = widgets.row(self.number)
        line.setSpacing(4)
        line.addWidget(self.unit, 1, Qt.AlignmentFlag.AlignBottom)
        self.goal = plain.label()
        self.goal.setWordWrap(False)
        line.addWidget(self.goal, 0, Qt.AlignmentFlag.AlignBottom)
        self.meaning = plain.label(tone="muted", scale=0.95)
        self.meaning.setContentsMargins(0, 3, 0, 0)
        super().__init__(self.name, line, self.detail, self.meaning, None)
        self.meaning.hide()
        self.body.setSpacing(1)
        self.body.setContentsMargins(9, 5, 9, 5)
        if indicator:
            self.show_indicator(indicator)

    @property
    def amount(self) -> str:
        if self.unit.text() == "%":
            return _("{number}%", number=self.number.text())
        return f"{self.number.text()}\u00a0{self.unit.text()}".strip()

    @property
    def in_words(self) -> str:
        said = _("{name}: {value}", name=self.name.text(), value=self.amount)
        return f"{said}. {self.detail.text()}." if self.detail.text() else f"{said}."

    def show_indicator(self, indicator: Indicator) -> None:
        figure, parts, goal = rounded_indicator(indicator), [], ""
        if limits := figure.limits:
            ends = {"low": limits[0], "high": _unbroken(replace(figure, value=figure.high).text)}
            if indicator.level != 95:
                said = _("{level}% interval: {low} to {high}", level=indicator.level, **ends)
            elif self._names_level:
                said = _("Very probably {low} to {high} (95% interval)", **ends)
                words, bracket, level = said.rpartition("(")
                said = words + bracket + _unbroken(level)
            else:
                said = _("Very probably {low} to {high}", **ends)
            parts.append(said)
        if (target := indicator.target) is not None:
            decimals = 0 if target % 1 == 0 else indicator.decimals
            n = Rounded(target, None, None, indicator.unit, decimals).text
            goal = _("limit {n}", n=n) if indicator.lower_is_better else _("target {n}", n=n)
        self.goal.setText(goal)
        self.show_words(str(indicator.label), str(figure), str(figure.unit), *parts)
        self.setToolTip(plain.tooltip(indicator.help))
        self.meaning.setText(str(indicator.help))
        self.meaning.setVisible(0 < len(self.meaning.text()) <= _LONGEST_MEANING)

    def show_words(self, name: str, number: str, unit: str = "", *details: str) -> None:
        self.name.setText(name)
        self.number.setText(number)
        self.unit.setText(unit)
        self.detail.setText("\n".join(filter(None, details)))
