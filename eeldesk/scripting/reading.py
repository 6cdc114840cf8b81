"""Reading a table when the import dialog's questions can only be answered in advance."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import cast

from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import Label, T, at_most
from eeldesk.importing import together
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.meaning.filters import field_to_filter
from eeldesk.importing.preparing import prepare
from eeldesk.importing.questions import ALL, Mode, Options, Question, Topic
from eeldesk.importing.reading import Reading, Request
from eeldesk.importing.updating.changes import Decisions, Update
from eeldesk.importing.updating.files import earlier_answers, for_update, update_with

#: The topics whose answers are about one of the table's own columns.
COLUMN_TOPICS = ("column", "fill", "unit")
_MOST_CHOICES = 20


def idle_answer(written: str) -> Label:
    return T("{answer} had no effect: the data raise no such question.", answer=written)


def _is_idle(name: str, reading: Reading) -> bool:
    """Whether the answer with this key found nothing to act on."""
    topic, _colon, subject = name.partition(":")
    if topic == "keep":
        return field_to_filter(reading.frame, subject) is None
    return topic != "fill" and all(question.key != name for question in reading.questions)


def _with_sheet(spec: TableSpec) -> TableSpec:
    """An answer about a survey may name any column of its sheet."""
    return replace(spec.joint.spec, name=spec.name) if spec.joint else spec


class TableReader(ABC):
    """The command line takes answers from flags, and a Python script from keywords."""

    #: Whether one set of answers serves several files.
    reads_several = False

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
        return self._read(Source(path), self._request(spec, related))

    def read_all(
        self, path: Path, spec: TableSpec, related: Mapping[str, Table]
    ) -> Mapping[str, Table]:
        """The table asked for, with a second one if the sheet holds both."""
        source, request = Source(path), self._request(spec, related)
        return self._both(source, request) or {spec.name: self._read(source, request)}

    def read_joint(
        self, path: Path, spec: TableSpec, related: Mapping[str, Table]
    ) -> Mapping[str, Table] | None:
        """Both tables of a sheet that holds two, or None if it is not such a sheet."""
        return self._both(Source(path), self._request(spec, related))

    def update(
        self, path: Path, spec: TableSpec, present: Mapping[str, Table], decisions: Decisions
    ) -> Update:
        """With the answers given for the table's last file, wherever no other is given."""
        source = Source(path)
        earlier = earlier_answers(present.get(spec.name, Table()), path)

        options = Options(answers=self.answers(_with_sheet(spec)), earlier=earlier)
        own = Request(spec=spec, related=present, options=options)
        if together.as_joint(source, own):
            sheet = self._read(source, replace(own, spec=_with_sheet(spec)), "update")
            return update_with(spec, present, sheet, True, decisions)
        read = self._read(source, for_update(own), "update")
        return update_with(spec, present, read, False, decisions)

    def _request(self, spec: TableSpec, related: Mapping[str, Table]) -> Request:
        options = Options(answers=self.answers(_with_sheet(spec)), is_shared=self.reads_several)
        return Request(spec=spec, related=related, options=options)

    def _both(self, source: Source, request: Request) -> Mapping[str, Table] | None:
        whole, joint = together.as_joint(source, request), request.spec.joint
        if whole is None or joint is None:
            return None
        whole = replace(whole, spec=replace(whole.spec, name=request.spec.name), related={})
        tables = joint.split(self._read(source, whole))
        return tables if request.spec.name in tables else None

    def was_read(self, path: Path, spec: TableSpec, reading: Reading) -> None:  # noqa: B027
        """For a reader that will need to say where in the file a row came from."""

    def idle(self, spec: TableSpec, keys: Sequence[str]) -> None:
        """Report the answers to questions that the file did not raise."""
        for name in keys:
            topic, _colon, subject = name.partition(":")
            value = self.answers(spec)[name][0]
            self.warn(idle_answer(self.syntax(spec, cast("Topic", topic), subject, value)))

    def _read(self, source: Source, request: Request, mode: Mode = "replace") -> Table:
        path, spec = source.path or Path(), request.spec
        prepared = prepare(source, request, Table(), mode)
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
        self.was_read(path, spec, reading)
        self.idle(_with_sheet(spec), [k for k in request.options.answers if _is_idle(k, reading)])
        return prepared.table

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
