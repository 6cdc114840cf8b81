"""A habitat's answers, kept for the plans that differ only in measures that do not reach it."""

from collections.abc import Callable, Collection
from typing import Generic, TypeVar

from eeldesk.core.habitat.interface import Question
from eeldesk.models.basin.inputs.measures import SPARE_TURBINES

_Answer = TypeVar("_Answer")
_MOST_ROWS = 3000


class Remembered(Generic[_Answer]):
    def __init__(
        self, ask: Callable[[Question], _Answer], models: Collection[str], has_turbines: bool
    ) -> None:
        """``models`` holds the ids of the habitat's own model and of its estuary's."""
        self._ask, self._targets = ask, {None, *models}
        self._passed_by = None if has_turbines else SPARE_TURBINES.name
        self._kept: dict[object, _Answer] = {}
        self._rows = 0

    def __call__(self, question: Question) -> _Answer:
        measures = tuple(
            (m.kind, m.target, m.start_year, *m.values.items())
            for m in question.plan.measures
            if m.target in self._targets and (m.target or m.kind != self._passed_by)
        )
        key = (measures, question.timeline, question.years.tobytes(), question.rows.tobytes())
        if (answer := self._kept.get(key)) is None:
            if self._rows > _MOST_ROWS:
                self._kept, self._rows = {}, 0
            answer = self._kept[key] = self._ask(question)
            self._rows += len(question.rows)
        return answer
