"""Which parts of a report have pages in the brief one."""

from dataclasses import dataclass

from eeldesk.core.figures import Chart
from eeldesk.core.result import ResultTable
from eeldesk.core.text import Label, Text, _, english
from eeldesk.project.document import Node
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.excel.sheet import Line
from eeldesk.reports.sections.report import Part, Report, TaskRun

#: The English words by which a model's note on the projection is known.
_PROJECTION = ": The projection starts"


@dataclass(frozen=True)
class Subject:
    """A basin, or a model that is reported for its own sake."""

    part: Part
    #: The models whose results it uses.
    models: list[Part]
    #: Those of these models that stand under it in the tree.
    members: list[Part]

    @property
    def stands_alone(self) -> bool:
        """Whether no basin turns the findings of its models into a biomass."""
        return self.part.is_model or chart_named(self.part.main, "losses") is None

    def _goes_without_saying(self, name: object) -> bool:
        alone = self.models if len(self.models) == 1 and not self.part.is_model else []
        return str(name) in (str(each.node.name) for each in (self.part, *alone))

    def titled(self, node: Node, title: Label) -> str:
        """After the name of the model, unless there is no other."""
        return str(title) if self._goes_without_saying(node.name) else f"{node.name} – {title}"

    def told(self, part: Part, message: Label) -> str:
        """The facts of a part's message, after the name of their model unless there is no other."""
        names = [part.node.name]
        # A message that is passed on comes after the name of each model that it went through.
        while isinstance(message, Text) and message.id == "{name}: {value}":
            name, inner = message.args["name"], message.args["value"]
            if not isinstance(inner, Text | str) or not isinstance(name, Text | str):
                break
            names, message = [*names, name], inner
        words = for_the_reader(message)
        for name in reversed(names) if words else ():
            if not self._goes_without_saying(name):
                words = _("{name}: {value}", name=name, value=words)
        return words


def subjects_of(report: Report) -> list[Subject]:
    top, *others = report.parts
    if top.is_model:
        return [Subject(top, others, [])]
    by_id = {part.node.id: part for part in report.parts}
    subjects, used = [], set[str]()
    for part in (top, *others):
        if part.node.kind == "basin":
            ids = dict.fromkeys(node.id for node in report.workspace.upstream(part.node.id))
            own = [by_id[node.id] for node in part.node.children]
            subjects.append(Subject(part, [by_id[each] for each in ids], own))
            used.update(ids)
    apart = [part for part in others if part.is_model and part.node.id not in used]
    return subjects + [Subject(part, [], []) for part in apart]


def chart_named(run: TaskRun | None, name: str) -> Chart | None:
    figures = run.result.figures if run else ()
    return next((each for each in figures if isinstance(each, Chart) and each.name == name), None)


def notes_about(run: TaskRun | None, parameter: str) -> list[Line]:
    """What a result says that it assumed of a setting."""
    notices = run.result.notices if run else ()
    return [
        (for_the_reader(n.text), "fine")
        for n in notices
        if n.level == "note" and n.parameter == parameter
    ]


def period_of(run: TaskRun | None) -> str:
    """The years that a basin's verdicts are about, if its data are dated."""
    names = run.result.names if run else {}
    return names["period"][0] if names.get("dated") and names.get("period") else ""


def projection_notes(subject: Subject) -> list[str]:
    """What the models of a basin say of where its projection starts."""
    notices = subject.part.main.result.notices if subject.part.main else ()
    found = (n.text for n in notices if n.level == "note" and _PROJECTION in english(n.text))
    return [subject.told(subject.part, each) for each in found]


def table_named(run: TaskRun | None, name: str) -> ResultTable | None:
    tables = run.tables if run else ()
    return next((table for table in tables if table.name == name and len(table)), None)
