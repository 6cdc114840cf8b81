"""Reading a table when the import dialog's questions can only be answered in advance."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import Label, T, at_most
from eeldesk.importing import together
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import prepare
from eeldesk.importing.questions import ALL, Mode, Options, Question, Topic
from eeldesk.importing.reading import Reading, Request
from eeldesk.importing.updating.changes import Decisions, Update
from eeldesk.importing.updating.files import earlier_answers, for_update, update_with

#: The topics whose answers are about one of the table's own columns.
COLUMN_TOPICS = ("column", "fill", "unit")
_MOST_CHOICES = 20


class TableReader(ABC):
    """The command line takes answers from flags, and a Python script from keywords."""

    @abstractmethod
    def answers(self, spec: TableSpec) -> dict[str, tuple[str, ...]]:
        """What the script has answered about this table, by the key of each question."""

    @abstractmethod
    def syntax(self, spec: TableSpec, topic: Topic, subject: str = "", value: str = "…") -> str:
        """How a script writes an answer."""

    @abstractmethod
    def warn(self, text: Label, topic: Topic | None = None) -> None:
        """Report an assumption or a doubt, which an answer about ``topic`` would change."""

    @abstractmethod
    def summarise(self, text: Label) -> None:
        """Report what the file was understood to hold."""

    def read(self, path: Path, spec: TableSpec, related: Mapping[str, Table]) -> Table:
        """Raises `InputError` on a problem or an open question."""
        request = Request(spec=spec, related=related, options=Options(answers=self.answers(spec)))
        return self._read(path, request, "replace")

    def update(
        self, path: Path, spec: TableSpec, present: Mapping[str, Table], decisions: Decisions
    ) -> Update:
        """With the answers given for the table's last file, wherever no other is given."""
        earlier = earlier_answers(present.get(spec.name, Table()), path)

        def request(read_as: TableSpec) -> Request:
            options = Options(answers=self.answers(read_as), earlier=earlier)
            return Request(spec=read_as, related=present, options=options)

        if spec.joint:
            whole = request(replace(spec.joint.spec, name=spec.name))
            if together.as_joint(Source(path), replace(whole, spec=spec)):
                return update_with(
                    spec, present, self._read(path, whole, "update"), True, decisions
                )
        read = self._read(path, for_update(request(spec)), "update")
        return update_with(spec, present, read, False, decisions)

    def _read(self, path: Path, request: Request, mode: Mode) -> Table:
        spec, prepared = request.spec, prepare(Source(path), request, Table(), mode)
        reading = prepared.reading
        for note in reading.notes:
            self.warn(T("{name}: {value}", name=path, value=note.text), note.topic)
        if reading.summary:
            self.summarise(T("{name}: {value}", name=path, value=reading.summary))
        stops = [
            self._explain(path, spec, question, reading) for question in reading.open_questions
        ]
        for problem in reading.problems:
            place = [str(path), *reading.where(problem)]
            text = T("{name}: {value}", name=place, value=problem.text)
            if problem.blocking:
                stops.append(text)
            else:
                self.warn(text)
        if stops:
            raise InputError(Problem(text=text) for text in stops)
        return prepared.table

    def read_joint(
        self, path: Path, spec: TableSpec, related: Mapping[str, Table]
    ) -> Mapping[str, Table] | None:
        """Both tables of a sheet that holds two, or None if it is not such a sheet."""
        if spec.joint is None:
            return None
        whole = replace(spec.joint.spec, name=spec.name)
        request = Request(spec=spec, related=related, options=Options(answers=self.answers(whole)))
        if together.as_joint(Source(path), request) is None:
            return None
        return spec.joint.split(self.read(path, whole, {}))

    def _explain(self, path: Path, spec: TableSpec, question: Question, reading: Reading) -> Label:
        """An open question, with how to answer it."""
        shown = at_most([choice.value for choice in question.choices], _MOST_CHOICES)
        text = T(
            "{file}: {question} Answer with {flag}, choosing among: {choices}.",
            file=path,
            question=question.text,
            flag=self.syntax(spec, question.topic, question.subject),
            choices=[*shown, ALL] if question.topic == "keep" else shown,
        )
        if question.topic == "column":
            fill = self.syntax(spec, "fill", question.subject)
            text = T("{text} To give every row one value: {flag}", text=text, flag=fill)
            for layout in (each for each in reading.questions if each.topic == "across"):
                across = [self.syntax(spec, "across", value=c.value) for c in layout.choices[1:]]
                text = T("{text} If each column is a series: {flags}", text=text, flags=across)
        return text
