"""The headline before and after the last edit, worked out in the background."""

from dataclasses import dataclass, field, replace

from PySide6.QtWidgets import QGridLayout

from eeldesk.core.digits import rounded_indicator
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import _
from eeldesk.core.verdict import VERDICTS
from eeldesk.gui.data.background import Background
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.gui.pages.headline import main_figures, one_line
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace


@dataclass(frozen=True)
class _Trial:
    """A project, run as far as one node."""

    workspace: Workspace
    line: str
    tone: theme.Tone | None = None
    #: Each main figure in words, by its name.
    figures: dict[str, str] = field(default_factory=dict)
    #: Whether the line is a verdict or says that there is none. None if it warns of a failure.
    is_verdict: bool | None = None


def _tried(workspace: Workspace, node_id: str, monitor: Monitor) -> _Trial:
    try:
        if problems := workspace.problems(node_id):
            raise InputError(problems)
        workspace = engine.run(workspace, node_id, monitor=monitor)
    except InputError as error:
        return _Trial(workspace, _("No result: {reason}", reason=error.problems[0].text))
    result = workspace.result(node_id)
    assert result is not None
    line, tone = one_line(result)
    if result.unreliable and result.verdict is None:
        line = _("Not reliable: {reason}", reason=line)
    figures = {
        each.name: _("{name}: {value}", name=each.label, value=rounded_indicator(each).text)
        for each in main_figures(result)[:2]
    }
    is_verdict = any(str(word).casefold() in line.casefold() for word in VERDICTS.values())
    return _Trial(workspace, line, tone, figures, None if result.unreliable else is_verdict)


def _alike(trials: tuple[_Trial, _Trial]) -> list[_Trial]:
    """If only one side has a verdict, both lead with a figure that they have in common."""
    before, after = trials
    shared = next((name for name in after.figures if name in before.figures), None)
    if shared is None or {before.is_verdict, after.is_verdict} != {True, False}:
        return list(trials)
    return [
        replace(
            each,
            line=each.figures[shared],
            tone=None,
            figures={name: text for name, text in each.figures.items() if name != shared},
        )
        for each in trials
    ]


class BeforeAfter(widgets.Card):
    """It keeps nothing in the project: Run does that."""

    def __init__(self, node_id: str) -> None:
        self.before, self.after = plain.label(tone="muted"), plain.label(bold=True)
        self.figures = (plain.label(tone="muted", scale=0.92), plain.label(scale=0.92))
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(16)
        for position, (title, line) in enumerate(
            ((_("Before this change"), self.before), (_("After this change"), self.after))
        ):
            cells = (plain.label(title, "muted", 0.92), line, self.figures[position])
            for number, cell in enumerate(cells):
                grid.addWidget(cell, number, position)
            grid.setColumnStretch(position, 1)
        super().__init__(grid, tone="accent")
        self.body.setContentsMargins(10, 5, 10, 5)
        self._id, self._background = node_id, Background(self)
        self._seen: Workspace | None = None
        self._last: _Trial | None = None
        self.hide()

    @property
    def busy(self) -> bool:
        return self._background.busy

    def follow(self, workspace: Workspace, compare: bool) -> None:
        """Not to ``compare`` is for a change made on another tab, or a model that cannot run."""
        old, self._seen = self._seen, workspace
        if old is None or not _differ(old, workspace.project, self._id):
            return
        if not compare:
            self.stop()
            return
        last, node_id = self._last, self._id
        known = last if last and not _differ(last.workspace, old.project, node_id) else None
        self._last = None
        self.before.setText("…")
        self.after.setText(_("Computing…"))
        theme.tint(self.after, "muted")
        for label in self.figures:
            label.setText(" ")
        self.show()

        def work(monitor: Monitor) -> tuple[_Trial, _Trial]:
            before = known or _tried(old, node_id, monitor)
            start = workspace if workspace.is_current(node_id) else before.workspace
            return before, _tried(start.with_project(workspace.project), node_id, monitor)

        self._background.start(work, self._show)

    def _show(self, trials: tuple[_Trial, _Trial]) -> None:
        self._last = trials[1]
        shown = _alike(trials)
        for line, figures, trial in zip(
            (self.before, self.after), self.figures, shown, strict=True
        ):
            line.setText(trial.line)
            figures.setText(" · ".join(trial.figures.values()))
        theme.tint(self.after, shown[1].tone)

    def stop(self) -> None:
        self._background.shutdown()
        self.hide()


def _differ(workspace: Workspace, project: Node, node_id: str) -> bool:
    """Whether the node's inputs are others in ``project``, whatever has been run."""
    if workspace.project is project:
        return False
    one, other = (Workspace(each).fingerprint(node_id) for each in (workspace.project, project))
    return one != other
