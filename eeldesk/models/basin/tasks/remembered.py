"""A habitat's answers, kept for the plans that differ only in measures that do not reach it."""

from collections.abc import Callable, Collection
from typing import Generic, TypeVar

from eeldesk.core.habitat.interface import Question
from eeldesk.core.memo import Memo
from eeldesk.models.basin.inputs.measures import SPARE_TURBINES

_Answer = TypeVar("_Answer")
_ROWS_KEPT = 3000


class Remembered(Generic[_Answer]):
    """Wraps one method of a habitat, so that the plan search does not simulate it twice."""

    def __init__(
        self, ask: Callable[[Question], _Answer], models: Collection[str], has_turbines: bool
    ) -> None:
        """``models`` holds the ids of the habitat's own model and of its estuary's."""
        self._ask, self._has_turbines = ask, has_turbines
        # The basin's own measures have no target.
        self._targets = {None, *models}
        self._answers: Memo[_Answer] = Memo(_ROWS_KEPT)

    def __call__(self, question: Question) -> _Answer:
        reaching = tuple(
            (measure.kind, measure.target, measure.start_year, *measure.values.items())
            for measure in question.plan.measures
            if measure.target in self._targets
            and (measure.target or measure.kind != SPARE_TURBINES.name or self._has_turbines)
        )
        key = reaching, question.timeline, question.years.tobytes(), question.rows.tobytes()
        return self._answers.get(key, lambda: self._ask(question), len(question.rows))
