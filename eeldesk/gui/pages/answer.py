"""What a result opens on: one line, a few figures, one chart and the warnings that weigh most."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLabel, QWidget

from eeldesk.core.fitting import next_step
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.problems import Problem
from eeldesk.core.result import Notice, Result
from eeldesk.core.text import TN, T, _
from eeldesk.core.verdict import VERDICTS, to_lift
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.gui.pages.headline import (
    Headline,
    main_figures,
    mortality_line,
    odds_of_target,
    one_line,
)
from eeldesk.gui.plots.canvas import Canvas
from eeldesk.gui.plots.view import FigureView

MOST_WARNINGS = 3
_MOST_MEASURES = 5
#: The percentages of a short screen's width that the verdict may take, the preferred one first.
_SHARES = (40, 36, 44, 32, 48, 28, 52, 25)
OUT_OF_DATE = T("This result is out of date. Press Run first.")
#: In less room than this, the chart comes beside the verdict, or the warnings under the chart.
_SHORT_PX, _NARROW_PX = 400, 736
#: The width of the margins and the scroll bar.
_FRAME_PX = 44
#: The height of the margins, and of the buttons under a chart.
_EDGES_PX, _CHART_BUTTONS_PX = 12, 26
#: Warnings are ranked by their effect, and one that states none is given this.
_USUAL_EFFECT = 0.1
#: So many letters fit beside a chart, in its caption and the warnings together.
_MARGIN_LETTERS = 680


def ranked_warnings(result: Result) -> list[Notice]:
    warnings = [notice for notice in result.notices if notice.level == "warning"]
    return sorted(warnings, key=lambda n: -(_USUAL_EFFECT if n.effect is None else n.effect))


def _that_fit(warnings: list[Notice], letters: int) -> list[Notice]:
    """The first few. A warning is never cut, so long ones leave room for fewer."""
    first = warnings[:MOST_WARNINGS]
    while len(first) > 1 and sum(len(str(each.text)) for each in first) > letters:
        first.pop()
    return first


def _repeats(notice: Notice, obstacle: Obstacle) -> bool:
    """Whether it says the same, or is about the same setting."""
    same_setting = notice.parameter is not None and notice.parameter == obstacle.parameter
    return notice.text == obstacle.reason or same_setting


def _plan_found(result: Result) -> list[str]:
    """The measures of the plan that a search chose, if this is one."""
    table = next((each for each in result.tables if each.name == "measures"), None)
    if not (result.winner and table) or result.unreliable or result.verdict:
        return []
    measures = list(map(str, table.cells("measure")))
    if (more := len(measures) - _MOST_MEASURES) > 1:
        measures[_MOST_MEASURES:] = [_("…and {n} more.", n=more)]
    return [f"•\u00a0{each}" for each in measures]


class NoticeLine(QWidget):
    """A notice, and a link to the input that it concerns or else to the model's help.

    A fit's notices that name no input are about its ``settings``.
    """

    def __init__(
        self,
        notice: Notice,
        follow: Callable[[Problem], object],
        settings: Callable[[], object] | None,
    ) -> None:
        super().__init__()
        place = Problem(
            text=notice.text, table=notice.table, parameter=notice.parameter, node=notice.node
        )
        text = str(notice.text)
        remedy = _("Open the model") if notice.node else _("See the help")
        if notice.table or notice.parameter:
            remedy = _("Go to the table") if notice.table else _("Go to the setting")
        has_place = notice.table or notice.parameter or notice.node
        self.text: QLabel = plain.label(text)
        if settings and not has_place and notice.level == "warning":
            self.text = widgets.link(_("Change the options"), settings, after=text)
        elif has_place or notice.level == "warning":
            self.text = widgets.link(remedy, partial(follow, place), after=text)
        widgets.column(self.text, on=self)


class AnswerPane(widgets.Scroller):
    followed = Signal(object)
    more_asked = Signal()
    apply_asked = Signal()
    settings_asked = Signal()
    picked = Signal(object)

    def __init__(self, result: Result, figure: FigureView | None) -> None:
        super().__init__(margin=8, filled=figure is not None)
        self._result = result
        self.body.setSpacing(6)
        self._line_scale = 1.35 if len(one_line(result)[0]) < 110 else 1.1
        self.line = plain.label(scale=self._line_scale, bold=True)
        self.line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.reason = plain.label()
        self.headlines = [
            Headline(each, names_level=n == 0) for n, each in enumerate(main_figures(result))
        ]
        cards = widgets.row()
        for card in self.headlines:
            cards.addWidget(card, 1)
        self.mortality = plain.label(*mortality_line(result), bold=True)
        standing = self._standing = to_lift(result.verdict, result.mortality_verdict)
        self.obstacles = [self._obstacle_line(each) for each in standing]
        found = _plan_found(result)
        half = (len(found) + 1) // 2
        #: The measures of the plan found, in two columns where there is room.
        self.measures = [
            plain.label("\n".join(part)) for part in (found[:half], found[half:]) if part
        ]
        self._measure_columns = widgets.row()
        for part in self.measures:
            part.setAlignment(Qt.AlignmentFlag.AlignTop)
            self._measure_columns.addWidget(part, 1)
        #: On a short screen the cards are out of view, and this stands for the first.
        self.first_figure = plain.label(
            self.headlines[0].in_words if self.headlines else "", "muted"
        )
        self.first_figure.setContentsMargins(0, 5, 0, 0)
        self.first_figure.hide()
        words = widgets.column(
            self.line,
            self.reason,
            self._measure_columns,
            self.mortality,
            *self.obstacles,
            self.first_figure,
        )
        words.setSpacing(2)
        self._buttons = self._make_buttons()
        self._top, self._cards = QWidget(), QWidget()
        self._top_line = widgets.row(words, self._buttons, on=self._top)
        self._top_line.setStretch(0, 1)
        words.addStretch(1)
        below = widgets.column(cards, on=self._cards)
        if result.caveat and figure is None:
            below.addWidget(plain.label(f"{result.caveat}.", "warning"))
        warnings = ranked_warnings(result)
        unsaid = [n for n in warnings if not any(_repeats(n, each) for each in standing)]
        first = _that_fit(unsaid, _MARGIN_LETTERS - len(figure.caption.text() if figure else ""))
        self.warnings = [self.notice_line(notice) for notice in first]
        panel = widgets.Card(*self.warnings, tone="warning") if first else None
        if panel and (more := len(unsaid) - len(first)) > 0:
            text = TN("{n} more warning", "{n} more warnings", more)
            panel.body.addWidget(widgets.link(text, self.more_asked.emit))
        self._figure, self._margin = figure, QWidget()
        margin = widgets.column(*filter(None, [panel]), None, on=self._margin)
        if figure:
            margin.addWidget(figure.caption)
        if figure and panel:
            panel.body.setSpacing(9)
        self._is_beside = bool(figure and panel)
        self._grid, self._shape = QGridLayout(), ""
        self._grid.setVerticalSpacing(6)
        self.body.addLayout(self._grid, 1)
        self._arrange("wide" if self._is_beside else "narrow")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._figure and self.height() < _SHORT_PX:
            self._arrange("short")
        else:
            self._arrange("wide" if self._is_beside and self.width() >= _NARROW_PX else "narrow")
        self.first_figure.hide()
        if self._shape == "short" and self._figure and self._figure.canvas:
            self._share_the_top(self._figure.canvas)

    def _share_the_top(self, canvas: Canvas) -> None:
        """Divide the width so that the verdict and the chart both fit, or come nearest to it."""
        whole, room = self.width() - _FRAME_PX, self.height() - _EDGES_PX

        def overflow(share: int) -> int:
            width = whole * share // 100
            chart = canvas.height_for(whole - width) + _CHART_BUTTONS_PX
            return max(self._top_line.heightForWidth(width), chart, room) - room

        share = min(_SHARES, key=overflow)
        self._grid.setColumnStretch(0, share)
        self._grid.setColumnStretch(1, 100 - share)
        width = whole * share // 100
        needed = self._top_line.heightForWidth(width) + self.first_figure.heightForWidth(width)
        self.first_figure.setVisible(bool(self.headlines) and needed <= room)

    def _arrange(self, shape: str) -> None:
        """On a short screen the verdict and its chart share the top, and the rest comes below."""
        if shape == self._shape:
            return
        self._shape, grid = shape, self._grid
        # The row, column and width of the verdict, the cards, the chart and the warnings.
        places = {
            "wide": ((0, 0, 2), (1, 0, 2), (2, 0, 1), (2, 1, 1)),
            "narrow": ((0, 0, 2), (1, 0, 2), (2, 0, 2), (3, 0, 2)),
            "short": ((0, 0, 1), (1, 0, 2), (0, 1, 1), (2, 0, 2)),
        }[shape]
        members = (self._top, self._cards, self._figure, self._margin)
        for member, (row, column, span) in zip(members, places, strict=True):
            if member:
                grid.removeWidget(member)
                grid.addWidget(member, row, column, 1, span)
        is_short, ways = shape == "short", QBoxLayout.Direction
        for column, share in enumerate((2, 1)):
            grid.setColumnStretch(column, share)
        grid.setRowStretch(2, int(not is_short))
        for line in (self._top_line, self._measure_columns):
            line.setDirection(ways.TopToBottom if is_short else ways.LeftToRight)
        self._measure_columns.setSpacing(0 if is_short else 12)
        font = self.line.font()
        font.setPointSizeF(self.font().pointSizeF() * (1.1 if is_short else self._line_scale))
        self.line.setFont(font)

    def notice_line(self, notice: Notice) -> NoticeLine:
        settings = self.settings_asked.emit if self._result.changes else None
        return NoticeLine(notice, self.followed.emit, settings)

    def _obstacle_line(self, obstacle: Obstacle) -> QLabel:
        """Its reason, then a link to the input that would lift it."""
        place, verdict = Problem(text=obstacle.reason, **obstacle.place), self._result.verdict
        said = f"•\u00a0{obstacle.explanation}"
        if str(obstacle.reason) in self._reason():
            said = ""  # An unreliable result has just said why.
        elif verdict and obstacle == self._deciding():
            said = f"•\u00a0{verdict.reason}"
        return widgets.link(obstacle.remedy, partial(self.followed.emit, place), after=said)

    def _deciding(self) -> Obstacle | None:
        """The obstacle that is the verdict's reason. The reason then stands beside its link."""
        reason = str(self._result.verdict.reason) if self._result.verdict else ""
        return next((each for each in self._standing if str(each.reason) in reason), None)

    def _make_buttons(self) -> QWidget:
        """After a poor fit, the main button is the one that leads to a better one."""
        result, holder = self._result, QWidget()
        is_fit, is_poor = result.changes is not None, result.unreliable is not None
        self.retry_button = widgets.button(_("Change the options"), self.settings_asked.emit, True)
        self.apply_button = widgets.button("", self.apply_asked.emit, not is_poor)
        self.add_button = widgets.button(
            _("Add this plan"), lambda: self.picked.emit(result.winner), not is_poor
        )
        widgets.column(self.retry_button, self.apply_button, self.add_button, None, on=holder)
        self.retry_button.setVisible(is_fit and is_poor)
        self.apply_button.setVisible(is_fit)
        self.add_button.setVisible(bool(result.winner and result.winner.measures))
        return holder

    def show_standing(self, current: bool, applied: bool, under_way: bool, why: str = "") -> None:
        """An out-of-date result can be read, but gives no verdict and is not applied."""
        result = self._result
        (line, tone), reason = one_line(result), self._reason()
        if not current:
            line, tone = _("This result is out of date"), "warning"
            reason = _("It is being computed again.") if under_way else _("Press Run.")
            reason = f"{why} {reason}".strip()
        self.line.setText(line)
        theme.tint(self.line, tone)
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        theme.tint(self.reason, "bad" if current and result.unreliable else None)
        self.mortality.setVisible(current and bool(self.mortality.text()))
        for said in (*self.obstacles, *self.measures):
            said.setVisible(current)
        for card in self.headlines:
            theme.tint(card.number, None if current else "muted")
        widgets.allow(self.add_button, current, OUT_OF_DATE)
        why_not = _("These values are already in the model.") if applied else OUT_OF_DATE
        widgets.allow(self.apply_button, current and not applied, why_not)
        applying = _("Apply anyway") if result.unreliable else _("Put these values in Parameters")
        self.apply_button.setText(_("Applied") if applied else applying)

    def _reason(self) -> str:
        result = self._result
        if result.unreliable is None:
            if result.verdict is None:
                return ""
            word = str(VERDICTS[result.verdict.state])
            reason = "" if self._deciding() else str(result.verdict.reason)
            reason = f"{odds_of_target(result)} {reason}".strip()
            is_said = word.casefold() in one_line(result)[0].casefold()
            return reason if is_said else f"{word}. {reason}".strip()
        reason = _("Not reliable: {reason}", reason=result.unreliable)
        return f"{reason}\n{next_step(result.estimates)}" if result.changes else reason
