"""Reading a table from Python, where keywords answer what the import dialog would ask."""

import warnings
from collections.abc import Mapping
from typing import Any, get_args

from pandas.api.types import is_list_like

from eeldesk.core.problems import InputError
from eeldesk.core.table import TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.questions import Topic, key
from eeldesk.scripting.names import known
from eeldesk.scripting.reading import COLUMN_TOPICS, TableReader

#: The topics that are answered with a dictionary, since each answer has a subject.
_BY_SUBJECT = (*COLUMN_TOPICS, "keep", "code")


def _keyword(topic: Topic) -> str:
    return topic.replace("-", "_")


class KeywordReader(TableReader):
    def __init__(self, keywords: Mapping[str, Any]) -> None:
        topics = {_keyword(topic): topic for topic in get_args(Topic)}
        self._given = {topics[known(name, topics, "answer")]: v for name, v in keywords.items()}

    def answers(self, spec: TableSpec) -> dict[str, tuple[str, ...]]:
        answers = {}
        for topic, given in self._given.items():
            if isinstance(given, Mapping) != (topic in _BY_SUBJECT):
                form = self.syntax(spec, topic, "name" if topic in _BY_SUBJECT else "")
                raise InputError(T("Write {form}.", form=form))
            for subject, value in given.items() if topic in _BY_SUBJECT else [("", given)]:
                if topic in COLUMN_TOPICS:
                    known(str(subject).partition("/")[0], (c.name for c in spec.columns), topic)
                several = topic == "keep" and is_list_like(value)
                answers[key(topic, subject)] = tuple(map(str, value if several else [value]))
        return answers

    def syntax(self, spec: TableSpec, topic: Topic, subject: str = "", value: str = "…") -> str:
        answer = f"{{{subject!r}: {value!r}}}" if subject else repr(value)
        return f"{_keyword(topic)}={answer}"

    def warn(self, text: Label, topic: Topic | None = None) -> None:
        warnings.warn(f"{text} [{_keyword(topic)}=…]" if topic else str(text), stacklevel=2)

    def summarise(self, text: Label) -> None:
        """A script has the table itself to look at."""
