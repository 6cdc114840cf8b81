"""What a report covers, how far each result can be trusted, and the sheets written so far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from eeldesk.core.kind import RUN, Task
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Notice, Result, ResultTable
from eeldesk.core.text import Label, T, _
from eeldesk.core.verdict import (
    VERDICTS,
    Verdict,
    VerdictState,
    chance,
    mortality_sentence,
    to_lift,
)
from eeldesk.models import registry
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from eeldesk.reports.charts.data import ChartData
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.cells import Style
from eeldesk.reports.excel.sheet import Line, Sheet

#: The columns that say whether the target is met.
_JUDGING = ("verdict", "mortality_verdict", "outlook", "meets_target")
_BANNERS: dict[VerdictState, Style] = {"met": "met", "not_met": "not_met"}


@dataclass(frozen=True)
class TaskRun:
    """The last result of a task, up to date or not."""

    task: Task
    stored: StoredResult
    result: Result
    current: bool

    @property
    def mark(self) -> str:
        """A few words for a title, if the result should not be used as it is."""
        marks = [] if self.current else [_("OUT OF DATE")]
        return ", ".join(marks + ([_("NOT RELIABLE")] if self.stored.unreliable else []))

    @property
    def verdict(self) -> Verdict | None:
        """The result's own, withheld if the result should not be used as it is."""
        verdict = self.result.verdict
        return Verdict(state="none") if verdict and self.mark else verdict

    @property
    def quotable(self) -> bool:
        """Whether its sentences may be printed: those of a marked one may give a verdict."""
        return self.current and not (self.mark and self.result.verdict)

    def in_use(self, node: Node) -> bool:
        """False for a calibration of which the model holds no value and no table."""
        changes = self.result.changes
        if changes is None or self.task.name == RUN:
            return True
        fitted = [name for name in node.values if node.standing(name) in ("fitted", "unreliable")]
        values = (node.values[n] == value for n, value in changes.values.items() if n in fitted)
        held = {table.digest for table in node.tables.values()}
        return any(values) or any(table.digest in held for table in changes.tables.values())

    def statement(self, words: Label, style: Style = "answer") -> list[Line]:
        """The verdict and ``words`` of the result, with all that must be read beside them."""
        verdict, said = self.verdict, str(words) if self.quotable else ""
        if verdict is None:
            return [*self.alerts, (said, style), *self._on_mortality(said), *self.caveat]
        banner, reason = str(VERDICTS[verdict.state]), str(verdict.reason)
        if self.quotable and str(self.result.headline).startswith(banner):
            banner = str(self.result.headline)
        if said == banner:
            said = ""
            if verdict.probability_percent is not None:
                odds = chance(verdict.probability_percent, verdict.draws)
                if verdict.is_at_best and verdict.state == "cannot_tell":
                    odds = T("{chance} at best", chance=odds)
                reason = _("The probability that the target is met is {chance}.", chance=odds)
                reason += f" {verdict.reason}"
        top = (banner, _BANNERS.get(verdict.state, "undecided"))
        why = "" if reason in said else reason.strip()
        lines = [top, *self.alerts, (why, style), (said, style)]
        return [*lines, *self._on_mortality(said), *self.caveat]

    def _on_mortality(self, said: str) -> list[Line]:
        """The verdict on mortality, unless the words that are ``said`` already give it."""
        mortality = self.result.mortality_verdict
        if mortality is None or mortality.is_left_to_basin or self.mark:
            return []
        words = str(mortality_sentence(mortality, self.result.verdict))
        return [] if words in said else [(words, _BANNERS.get(mortality.state, "answer"))]

    @property
    def obstacles(self) -> list[str]:
        """What stands in the way of a verdict, each with what would lift it."""
        standing = to_lift(self.result.verdict, self.result.mortality_verdict)
        return [
            _("{reason} {remedy}.", reason=each.explanation, remedy=each.remedy)
            for each in (standing if self.current else ())
        ]

    @property
    def tables(self) -> list[ResultTable]:
        """The result's, less their verdicts if it is marked."""
        return [
            table.replace(columns=tuple(c for c in table.columns if c.name not in _JUDGING))
            if self.mark
            else table
            for table in self.result.tables
        ]

    @property
    def warnings(self) -> list[Notice]:
        """Those that may move the answer most come first."""
        found = [notice for notice in self.result.notices if notice.level == "warning"]
        return sorted(found, key=lambda notice: -(notice.effect or 0))

    @property
    def alerts(self) -> list[Line]:
        lines: list[Line] = []
        if not self.current:
            words = _(
                "OUT OF DATE. The inputs or EelDesk’s version have changed since this result was "
                "computed. Run it again before using it."
            )
            lines.append((words, "alert"))
        if self.result.unreliable is not None:
            lines.append((_("NOT RELIABLE. {why}", why=self.result.unreliable), "alert"))
        return lines

    @property
    def caveat(self) -> list[Line]:
        return [(f"{self.result.caveat}.", "caution")] if str(self.result.caveat) else []

    @property
    def cautions(self) -> list[Line]:
        """What goes above the result's figures wherever they show."""
        return self.alerts + self.caveat


@dataclass(frozen=True)
class Part:
    """The project, a basin or a model."""

    number: int
    node: Node
    #: Its name, after that of its basin if the report covers more than that basin.
    name: str
    runs: list[TaskRun]
    #: Why it has no main result, if it has none.
    absence: str

    @property
    def title(self) -> str:
        return f"{self.number}. {self.name}"

    @property
    def is_model(self) -> bool:
        return self.node.kind in registry.MODELS

    @property
    def main(self) -> TaskRun | None:
        return next((run for run in self.runs if run.task.name == RUN), None)

    @property
    def changed(self) -> list[Line]:
        """An alert to go above its inputs, if they are not those of its results."""
        if all(run.current for run in self.runs):
            return []
        words = _(
            "These are the present inputs. Results marked OUT OF DATE may come from earlier ones."
        )
        return [(words, "alert")]

    def title_of(self, run: TaskRun) -> str:
        return self.title if run.task.name == RUN else f"{self.title} – {run.task.label}"


@dataclass(frozen=True)
class Entry:
    """A line of the contents."""

    group: str
    sheet: str
    about: str
    mark: str


@dataclass
class Report:
    workspace: Workspace
    parts: list[Part]
    book: Book
    chart_data: ChartData
    entries: list[Entry] = field(default_factory=list)

    @classmethod
    def of(cls, workspace: Workspace, node_id: str, monitor: Monitor) -> "Report":
        """On a node, what it holds, and the models that those are linked to."""
        top = workspace.project.find(node_id)
        nodes = {node.id: node for node in (*_basins_first(top), *workspace.upstream(node_id))}
        parts = []
        for number, node in enumerate(nodes.values(), 1):
            monitor.report(number / len(nodes))
            parts.append(_part(workspace, number, node, top))
        book = Book(str(top.name))
        return cls(workspace, parts, book, ChartData(book))

    def enter(self, wanted: Label, about: Label, group: str = "", mark: str = "") -> str:
        """List a new sheet in the contents, and give its name."""
        self.entries.append(Entry(group, self.book.reserve(wanted), str(about), mark))
        return self.entries[-1].sheet

    def page(self, title: str, about: str, widths_px: Sequence[int], group: str = "") -> Sheet:
        """A new sheet about the whole report, under its title."""
        sheet = Sheet(self.book, self.enter(title, about, group), widths_px)
        sheet.say(title, "title")
        return sheet


def _basins_first(node: Node) -> Iterator[Node]:
    yield node
    for child in sorted(node.children, key=lambda each: each.kind in registry.MODELS):
        yield from _basins_first(child)


def _part(workspace: Workspace, number: int, node: Node, top: Node) -> Part:
    runs = [
        TaskRun(task, stored, stored.result, workspace.is_current(node.id, task.name))
        for task in node.described.tasks
        if (stored := workspace.stored(node.id, task.name))
    ]
    # A fit that was never applied bears on no answer, so only its own model's report has it.
    runs = [run for run in runs if run.in_use(node) or (run.current and node is top)]
    absence = ""
    if workspace.stored(node.id) is None:
        problems = [str(problem.text) for problem in workspace.problems(node.id)]
        absence = _("NO RESULT. {why}", why=" ".join(problems[:3]) or _("It has not been run."))
    owners = top.path(node.id)[1:-1] if top.holds(node.id) else ()
    name = " › ".join(str(each.name) for each in (*owners, node))
    return Part(number, node, name, runs, absence)
