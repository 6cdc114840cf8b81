"""What the reader had to decide, and what the user has said about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from eeldesk.core.parameters import Choice
from eeldesk.core.record import Record
from eeldesk.core.table import Cell
from eeldesk.core.text import Label, T
from eeldesk.importing.values.words import choice_named

#: Each is also the name of the command-line flag that answers it.
Topic = Literal[
    "sheet",
    "encoding",
    "separator",
    "header-row",
    "across",
    "column",
    "fill",
    "unit",
    "decimal",
    "dates",
    "epoch",
    "ranges",
    "blanks",
    "spellings",
    "keep",
    "repeats",
    "faulty",
    "code",
    "lots",
    "batches",
    "merged",
    "totals",
    "struck",
    "scaled",
    "swapped",
    "seasons",
    "others",
]
Mode = Literal["replace", "append", "update"]
NONE, ALL = "none", "all"
#: Answers about one file's accidents, which say nothing about next year's.
_PASSING = ("header-row", "faulty", "separator", "encoding", "swapped", "merged")


def key(topic: Topic, subject: str = "") -> str:
    return f"{topic}:{subject}" if subject else topic


@dataclass(frozen=True)
class Place:
    """A cell of the file. ``column`` is its header."""

    sheet: str
    row: int
    column: str = ""


@dataclass(frozen=True, kw_only=True)
class Options:
    #: By `key`. Only filters have several values.
    answers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: Answers given for an earlier file, which hold wherever they still make sense.
    earlier: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: Values typed in the preview, by the file's cell and the table's column.
    fixes: dict[tuple[Place, str], Cell] = field(default_factory=dict)
    #: The places of the table's rows that the user left out.
    left_out: frozenset[Place] = frozenset()

    def lasting(self) -> dict[str, tuple[str, ...]]:
        merged = self.earlier | self.answers
        return {name: answer for name, answer in merged.items() if name not in _PASSING}


class Recipe(Record):
    """What a table remembers of its import."""

    path: str
    answers: dict[str, tuple[str, ...]] = {}
    mode: Mode = "replace"
    #: Whether cells were corrected or rows left out in the preview, which is not remembered.
    corrected: bool = False


@dataclass(frozen=True, kw_only=True)
class Question:
    topic: Topic
    #: The column that it is about, if any.
    subject: str = ""
    label: Label
    choices: tuple[Choice, ...]
    #: Given or assumed. Empty while the question is open.
    answer: tuple[str, ...] = ()
    #: Why it must be asked, or what was assumed.
    text: Label = ""

    @property
    def key(self) -> str:
        return key(self.topic, self.subject)


@dataclass(frozen=True)
class Note:
    text: Label
    #: The answer that would change what the note reports.
    topic: Topic | None = None


class Interview:
    """Collects the questions and notes of one reading."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.questions: dict[str, Question] = {}
        self.notes: list[Note] = []

    @property
    def is_open(self) -> bool:
        return any(not question.answer for question in self.questions.values())

    def note(self, text: Label, topic: Topic | None = None) -> None:
        if Note(text, topic) not in self.notes:
            self.notes.append(Note(text, topic))

    def tell(self, topic: Topic, text: Label, subject: str = "") -> None:
        """Report an assumption, unless it was the user's own answer."""
        if key(topic, subject) not in self.options.answers:
            self.note(text, topic)

    def given(self, topic: Topic, subject: str = "") -> str | None:
        """The user's answer, as it was written, now or for the earlier file."""
        name = key(topic, subject)
        answer = self.options.answers.get(name) or self.options.earlier.get(name)
        return answer[0] if answer else None

    def ask(
        self,
        topic: Topic,
        label: Label,
        choices: Sequence[Choice],
        text: Label = "",
        *,
        subject: str = "",
        guess: str | None = None,
        remember: bool = True,
    ) -> str | None:
        """The user's answer, else ``guess``. With neither, the question stays open."""
        name = key(topic, subject)
        answer = guess
        if said := self.options.answers.get(name):
            answer = choice_named(said[0], choices)
            if answer is None:
                text = T("{name}: “{text}” is not a possible answer.", name=label, text=said[0])
        elif remember and (said := self.options.earlier.get(name)):
            answer = choice_named(said[0], choices) or guess
        self.questions[name] = Question(
            topic=topic,
            subject=subject,
            label=label,
            choices=tuple(choices),
            answer=() if answer is None else (answer,),
            text=text,
        )
        return answer

    def assume(
        self, topic: Topic, label: Label, choices: Sequence[Choice], guess: str, subject: str = ""
    ) -> str:
        """The user's answer, else ``guess``."""
        return self.ask(topic, label, choices, subject=subject, guess=guess) or guess
