"""The projection beside a plan: escapement against the target, the catch lost and the cost."""

from typing import Any

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from eeldesk.core.digits import in_tonnes, rounded
from eeldesk.core.figures import YEAR_AXIS, Chart, Guide, Series
from eeldesk.core.projection import Outlook
from eeldesk.core.result import Indicator
from eeldesk.core.scenarios import COST
from eeldesk.core.text import TN, Label, T, _, format_number
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.gui.pages.headline import Headline
from eeldesk.gui.plans.forecast import Baseline, Forecast, Measures
from eeldesk.gui.plots.view import FigureView
from eeldesk.models.checks import measure_owner
from eeldesk.project.workspace import Workspace

_NARROW_PX = 460
#: A curve that ends below this share of its start is given a reason.
_A_FALL = 0.9


class ProjectionPane(QWidget):
    def __init__(self, node_id: str) -> None:
        super().__init__()
        self.forecast = Forecast(node_id, self)
        self.forecast.found.connect(self._show)
        self.forecast.blanked.connect(self._blank)
        self._scenario_id: str | None = None
        self._settled: Measures = ()
        #: The curve on screen, the last one whose measures the project held, and the one
        #: before it, which is drawn faintly for comparison.
        self._shown: tuple[Measures, Outlook] | None = None
        self._committed: tuple[Measures, Outlook] | None = None
        self._previous: Outlook | None = None
        self._top, self._has_band = 0.0, False
        self.escapement, self.catch, self.cost = Headline(), Headline(), Headline()
        self.figure, self.message = FigureView(filling=True), plain.label(tone="muted")
        self._cards, self.summary = QWidget(), plain.label(bold=True)
        cards = widgets.row(self.escapement, self.catch, self.cost, on=self._cards)
        for position, share in enumerate((5, 4, 3)):
            cards.setStretch(position, share)
        layout = widgets.column(self.message, self._cards, self.summary, self.figure, on=self)
        layout.setStretchFactor(self.figure, 1)

    def follow(self, workspace: Workspace, scenario_id: str, measures: Measures) -> None:
        """Show the measures as they stand in the project, if they have changed there."""
        self.forecast.rest_on(workspace)
        if (scenario_id, measures) == (self._scenario_id, self._settled):
            return
        if is_another := scenario_id != self._scenario_id:
            self._shown = self._previous = self._committed = None
            self._top = 0.0
        self._scenario_id, self._settled = scenario_id, measures
        if self._shown and self._shown[0] == measures:
            self._committed = self._shown
        self.forecast.ask(measures, again=is_another)

    def _blank(self, why: str) -> None:
        self._shown = self._previous = self._committed = None
        self._top, self._has_band = 0.0, False
        self.message.setText(why)
        theme.tint(self.message, "muted")
        self.message.show()
        self._arrange()
        self.figure.set_figure(None)

    def _show(self, measures: Measures, outlook: Outlook) -> None:
        baseline = self.forecast.baseline
        assert baseline is not None
        if self._committed and self._committed[0] != measures:
            self._previous = self._committed[1]
        self._shown = (measures, outlook)
        if measures == self._settled:
            self._committed = self._shown
        doubt = baseline.result.unreliable
        self.message.setText(_("Not reliable: {reason}", reason=doubt) if doubt else "")
        theme.tint(self.message, "bad")
        self.message.setVisible(doubt is not None)
        self._show_figures(outlook)
        self._show_cost(baseline, measures)
        self._arrange()
        self.figure.set_figure(
            in_tonnes(self._chart(baseline, outlook, bool(measures))), baseline.result.caveat
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """In a narrow window one line stands for the cards, and leaves the curve in view."""
        is_narrow = self.width() < _NARROW_PX
        self._cards.setVisible(self._shown is not None and not is_narrow)
        self.summary.setVisible(self._shown is not None and is_narrow)
        year = str(self._shown[1].years[-1]) if self._shown else ""
        parts = [_("Escapement in {year}: {value}", year=year, value=self.escapement.amount)]
        parts += [
            _("{name}: {value}", name=name, value=card.amount)
            for name, card in ((_("Catch lost"), self.catch), (COST.label, self.cost))
            if not card.isHidden()
        ]
        self.summary.setText(" · ".join(parts))

    def _show_figures(self, outlook: Outlook) -> None:
        before = self._previous
        figure = Indicator(
            name="escapement",
            label=T("{name}, in {year}", name=outlook.axis.label, year=str(outlook.years[-1])),
            value=outlook.values[-1],
            low=None if outlook.low is None else outlook.low[-1],
            high=None if outlook.high is None else outlook.high[-1],
            unit=outlook.axis.unit,
            decimals=(1 if outlook.values[-1] < 9.95 else 0) if outlook.axis.unit == "%" else None,
            target=outlook.target,
        )
        self.escapement.show_indicator(figure)
        if before:
            was = _was(figure.value, before.values[-1], figure.unit, figure.decimals, figure.target)
            self.escapement.detail.setText(f"{self.escapement.detail.text()}\n{was}".strip())
        lost = outlook.catch_lost_percent
        was = _was(lost, before.catch_lost_percent if before else None, "%", 0)
        label = _("Catch lost")
        if outlook.catch_years:
            first, last = map(str, outlook.catch_years)
            label = _("Catch lost from {first} to {last}", first=first, last=last)
        of_what = _("of what would otherwise be caught")
        self.catch.show_words(label, format_number(lost, 0), "%", of_what, was)
        self.catch.setVisible(lost is not None)

    def _show_cost(self, baseline: Baseline, measures: Measures) -> None:
        kind = baseline.workspace.project.find(baseline.node_id).described
        inputs = baseline.workspace.inputs(baseline.node_id)
        owners = ((each, measure_owner(kind, inputs, each)) for each in measures)
        costs = [owner[0].cost(each, owner[1]) for each, owner in owners if owner]
        given = [cost for cost in costs if cost is not None]
        missing = len(costs) - len(given)
        remark = TN(
            "not counting {n} measure whose cost is not entered",
            "not counting {n} measures whose costs are not entered",
            missing,
        )
        total = format_number(sum(given), 0)
        self.cost.show_words(
            str(COST.label), total, inputs.currency, str(remark) if missing else ""
        )
        self.cost.setVisible(bool(given))

    def _chart(self, baseline: Baseline, outlook: Outlook, has_measures: bool) -> Chart:
        """Its scale only grows, so that the curve moves and the axis does not."""
        unchanged = baseline.unchanged
        series = [
            Series(label=T("No new measure"), style="dashed", colour=1, **_curve(unchanged)),
            Series(label=T("With these measures"), colour=0, **_curve(outlook)),
        ]
        if not has_measures:
            series = [series[1].replace(label=series[0].label)]
        if self._previous:
            faint = Series(label=T("Before this change"), colour="muted", **_curve(self._previous))
            series.insert(-1, faint.replace(low=[], high=[]))
        heights = [v for each in series for v in (*each.y, *each.high) if v is not None]
        self._top = max(self._top, 1.05 * max(heights, default=0), 1.25 * (outlook.target or 0))
        targets = [] if outlook.target is None else [outlook.target]
        is_narrow = self.width() < _NARROW_PX
        said: list[Label] = []
        # The first year is left out, since eels that were held back may swell it.
        if unchanged.axis.unit and unchanged.values[-1] < _A_FALL * unchanged.values[:2][-1]:
            said.append(
                T(
                    "With no new measure, escapement falls because too few young eels are growing "
                    "up to replace today’s silver eels."
                )
            )
        # The sentence stays while a slider moves, so that the chart keeps its height.
        self._has_band |= outlook.low is not None
        if self._has_band:
            said.append(T("The true figure very probably lies in the shaded band (95% interval)."))
        return Chart(
            title="" if is_narrow else T("Projection"),
            caption="" if is_narrow else " ".join(map(str, said)),
            x=YEAR_AXIS,
            y=outlook.axis.replace(minimum=0, maximum=self._top or None),
            series=tuple(series),
            guides=tuple(Guide(value=target, label=T("Target")) for target in targets),
        )


def _was(
    now: float | None,
    earlier: float | None,
    unit: Label,
    decimals: int | None,
    target: float | None = None,
) -> str:
    """What a figure was before the last change, unless it read the same."""
    new, old = (rounded(n, unit=unit, decimals=decimals, target=target) for n in (now, earlier))
    if old.value is None or old.text == new.text:
        return ""
    return _("It was {n} before your last edit", n=old.text)


def _curve(outlook: Outlook) -> dict[str, Any]:
    band = {} if outlook.low is None else {"low": outlook.low, "high": outlook.high}
    return {"x": outlook.years, "y": outlook.values, **band}
