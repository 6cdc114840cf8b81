"""Asking a model for projections off the window's thread: the central one first, then its band."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.projection import Outlook, Projector
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.text import Label, T, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.session import lacking
from eeldesk.models import checks
from eeldesk.project import engine
from eeldesk.project.workspace import Workspace

Measures = tuple[Measure, ...]
_Found = TypeVar("_Found")
#: The interval band waits until the slider has been still this long, so that the curve keeps up.
_REST_MS = 200


@dataclass(frozen=True)
class Baseline:
    """What every projection of a node shares, whatever its measures."""

    workspace: Workspace
    node_id: str
    projector: Projector
    unchanged: Outlook
    #: The node's own assessment, whose caveat and doubts hold for its projections too.
    result: Result

    def project(self, measures: Measures, band: bool, monitor: Monitor) -> Outlook:
        node = self.workspace.project.find(self.node_id)
        tried = (Scenario(name=T("Projection"), measures=measures),)
        inputs = replace(self.workspace.inputs(self.node_id), scenarios=tried)
        if problems := checks.obstacles(node.described, inputs):
            raise InputError(problems)
        return self.projector(measures, band, monitor)


def _baseline(
    workspace: Workspace, node_id: str, result: Result | None, monitor: Monitor
) -> Baseline:
    """Without a ``result`` that is up to date, the node is run aside."""
    node = workspace.project.find(node_id)
    for each in (node, *workspace.upstream(node_id)):
        if problems := lacking(workspace, each.id):
            raise InputError(problems if each is node else _naming(each.name, problems))
    if result is None:
        workspace = engine.run(workspace, node_id, monitor=monitor)
        result = workspace.result(node_id)
    assert result is not None
    assert node.described.projection is not None
    projector = node.described.projection(workspace.supplied_inputs(node_id), node.seed)
    return Baseline(workspace, node_id, projector, projector((), False, monitor), result)


def _naming(name: Label, problems: Sequence[Problem]) -> Label:
    return T("{name}: {value}", name=name, value=problems[0].text)


def _caught(work: Callable[[Monitor], _Found], monitor: Monitor) -> _Found | InputError:
    try:
        return work(monitor)
    except InputError as error:
        return error


class Forecast(QObject):
    #: The measures, and their `Outlook`.
    found = Signal(object, object)
    #: Sent with the reason when there is no projection to show.
    blanked = Signal(str)

    def __init__(self, node_id: str, parent: QObject) -> None:
        super().__init__(parent)
        self._id, self._key = node_id, ""
        self.baseline: Baseline | None = None
        self._wanted: Measures | None = None
        self._central, self._band = Background(self), Background(self)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._start_band)

    @property
    def busy(self) -> bool:
        return self._central.busy or self._band.busy or self._rest.isActive()

    def rest_on(self, workspace: Workspace) -> None:
        """Start afresh if anything but the node's own scenarios has changed."""
        node = workspace.project.find(self._id)
        bare = workspace.project.updated(node.replace(scenarios=()))
        if (key := Workspace(bare).fingerprint(self._id)) != self._key:
            self.stop()
            self._key = key
            self.blanked.emit(_("Preparing the projection…"))
            work = partial(
                _baseline, workspace.with_project(bare), self._id, workspace.result(self._id)
            )
            self._central.start(partial(_caught, work), self._take_baseline)

    def ask(self, measures: Measures, again: bool = False) -> None:
        """A curve under way is finished first, so that a moving slider is followed."""
        if again or measures != self._wanted:
            self._wanted = measures
            self._rest.stop()
            self._band.cancel()
            if not self._central.busy:
                self._start(self._central, band=False)

    def stop(self) -> None:
        self._key, self.baseline = "", None
        self._rest.stop()
        self._central.shutdown()
        self._band.shutdown()

    def _take_baseline(self, baseline: Baseline | InputError) -> None:
        if isinstance(baseline, InputError):
            self.blanked.emit(str(baseline.problems[0].text))
        else:
            self.baseline = baseline
            self._start(self._central, band=False)

    def _start_band(self) -> None:
        self._start(self._band, band=True)

    def _start(self, thread: Background, band: bool) -> None:
        if self.baseline and self._wanted is not None:
            work = partial(self.baseline.project, self._wanted, band)
            thread.start(partial(_caught, work), partial(self._take, self._wanted, band))

    def _take(self, measures: Measures, band: bool, outlook: Outlook | InputError) -> None:
        if measures != self._wanted:
            self._start(self._central, band=False)
        elif not band and isinstance(outlook, Outlook):
            self._rest.start()
        if isinstance(outlook, Outlook):
            self.found.emit(measures, outlook)
        else:
            self.blanked.emit(str(outlook.problems[0].text))
