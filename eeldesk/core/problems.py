"""What is wrong with an input, and where."""

from collections.abc import Iterable

from eeldesk.core.record import Record
from eeldesk.core.text import Label


class Problem(Record):
    """One fault, with the place to mend it. ``row`` counts a table's rows from 0."""

    text: Label
    table: str | None = None
    row: int | None = None
    column: str | None = None
    parameter: str | None = None
    scenario: str | None = None
    #: The id of the model at fault, when it is not the one being checked.
    node: str | None = None
    #: False for something worth a look that does not stop a run or an import.
    blocking: bool = True


class InputError(Exception):
    """The inputs cannot give a result. The message is for the user."""

    def __init__(self, problems: Label | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, Label):
            problems = Problem(text=problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem.text) for problem in self.problems)
