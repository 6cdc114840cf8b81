"""Doubts about a file, the questions made from them, and the user's answers."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

from eeldesk.core.parameters import Choice
from eeldesk.core.record import Record
from eeldesk.core.table import Cell
from eeldesk.core.text import Label, T
from eeldesk.importing.terms.words import choice_named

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
    "crs",
    "axes",
    "uncounted",
    "unmatched",
    "catch",
]
Mode = Literal["replace", "append", "update"]
NONE, ALL = "none", "all"
#: These answers concern how one file was saved or mistyped, so they are not kept for the next.
_NOT_REMEMBERED = ("header-row", "faulty", "separator", "encoding", "swapped", "merged", "axes")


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
    #: Whether the answers were given for several files at once, so that a filter may be another's.
    is_shared: bool = False

    def lasting(self) -> dict[str, tuple[str, ...]]:
        merged = self.earlier | self.answers
        return {name: answer for name, answer in merged.items() if name not in _NOT_REMEMBERED}


class Recipe(Record):
    """What a table remembers of its import."""

    path: str
    answers: dict[str, tuple[str, ...]] = {}
    mode: Mode = "replace"
    #: Whether cells were corrected or rows left out in the preview, which is not remembered.
    corrected: bool = False
    #: Whether rows were added up, as the days of a season are, even with no question asked.
    summed: bool = False


@dataclass(frozen=True)
class Doubt:
    """Something that a file leaves unclear, and the ways in which it could be read."""

    topic: Topic
    label: Label
    choices: Sequence[Choice]
    #: The question, in a sentence that says where the doubt arose.
    text: Label = ""
    _: KW_ONLY
    #: The column or code that it is about, where a topic can come up several times.
    subject: str = ""
    #: The answer to assume. Without one, the import waits for the user.
    guess: str | None = None
    #: Whether the answer given for an earlier file holds for this one.
    remember: bool = True
    #: For the doubt of a check: acts on the answer, which is None while the question is open.
    apply: Callable[[str | None], None] = lambda answer: None


@dataclass(frozen=True, kw_only=True)
class Question:
    """A doubt as the user sees it, with its present answer."""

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
    """Turns the doubts of one reading into questions, and collects its notes."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.questions: dict[str, Question] = {}
        self.notes: list[Note] = []
        #: The answers that hold for a known kind of export, by `key`. They replace the guesses.
        self.usual: dict[str, str] = {}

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

    def answer_to(self, topic: Topic, subject: str = "") -> str | None:
        """The answer, given or assumed, to a question that has already been raised."""
        question = self.questions.get(key(topic, subject))
        return question.answer[0] if question and question.answer else None

    def settle(self, doubt: Doubt) -> str | None:
        """The user's answer, else the doubt's guess. With neither, the question stays open."""
        name = key(doubt.topic, doubt.subject)
        if name in self.usual and (usual := choice_named(self.usual[name], doubt.choices)):
            doubt = replace(doubt, guess=usual)
        answer = doubt.guess
        if said := self.options.answers.get(name):
            answer = choice_named(said[0], doubt.choices)
            if answer is None:
                text = T(
                    "{name}: “{text}” is not a possible answer.", name=doubt.label, text=said[0]
                )
                doubt = replace(doubt, text=text)
        elif doubt.remember and (said := self.options.earlier.get(name)):
            answer = choice_named(said[0], doubt.choices) or doubt.guess
        self.record(doubt, () if answer is None else (answer,))
        return answer

    def ask(
        self, topic: Topic, label: Label, choices: Sequence[Choice], text: Label = "", **more: Any
    ) -> str | None:
        """`settle`, as version 1.1.0 offered it."""
        return self.settle(Doubt(topic, label, choices, text, **more))

    def assume(
        self, topic: Topic, label: Label, choices: Sequence[Choice], guess: str, subject: str = ""
    ) -> str:
        """`settle` with a guess, as version 1.1.0 offered it."""
        return self.settle(Doubt(topic, label, choices, subject=subject, guess=guess)) or guess

    def record(self, doubt: Doubt, answer: tuple[str, ...]) -> None:
        """Make a question of ``doubt``. Filters call this, since their answer is several values."""
        self.questions[key(doubt.topic, doubt.subject)] = Question(
            topic=doubt.topic,
            subject=doubt.subject,
            label=doubt.label,
            choices=tuple(doubt.choices),
            answer=answer,
            text=doubt.text,
        )

    def reopen(self, topic: Topic, subject: str, text: Label) -> None:
        """Withdraw the assumed answer to a question, so that the user must give one."""
        if (name := key(topic, subject)) in self.questions:
            self.questions[name] = replace(self.questions[name], answer=(), text=text)
