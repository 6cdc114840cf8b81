"""What a task gives back."""

import base64
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BeforeValidator

from eeldesk.core.figures import Figure, Map
from eeldesk.core.fitting import Changes, Estimate
from eeldesk.core.record import Record
from eeldesk.core.scenarios import Scenario
from eeldesk.core.standing import Standing
from eeldesk.core.text import Label, Text
from eeldesk.core.verdict import Verdict

#: The key of `Result.names` under which a result lists its arrays, if some are not always there.
ARRAYS_KEPT = "arrays_kept"


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        if isinstance(value, np.datetime64):
            return str(value.astype("datetime64[D]"))
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


#: A figure that is not finite is held as None, and shown as a dash.
OptionalNumber = Annotated[float | None, BeforeValidator(_plain)]

if TYPE_CHECKING:
    Cells = Any
else:
    Cells = Annotated[
        tuple[int | float | str | Text | None, ...],
        BeforeValidator(lambda cells: tuple(map(_plain, cells))),
    ]


class Indicator(Record):
    name: str
    label: Label
    value: OptionalNumber
    low: OptionalNumber = None
    high: OptionalNumber = None
    #: The interval's probability, in percent.
    level: int = 95
    unit: Label = ""
    decimals: int | None = None
    target: OptionalNumber = None
    #: Whether the target is a ceiling, as for mortality, rather than a floor.
    lower_is_better: bool = False
    #: Headline figures open the results page; a task should have at most five.
    headline: bool = False
    help: Label = ""

    @property
    def meets_target(self) -> bool | None:
        if self.value is None or self.target is None:
            return None
        return self.value <= self.target if self.lower_is_better else self.value >= self.target

    @property
    def target_in_interval(self) -> bool:
        """If so, the verdict could go either way."""
        if self.low is None or self.high is None or self.target is None:
            return False
        return self.low < self.target < self.high


class ResultColumn(Record):
    name: str
    label: Label
    #: Given as any list or array. A date is an ISO string.
    cells: Cells
    kind: Literal["number", "year", "date", "text"] = "number"
    unit: Label = ""
    decimals: int | None = None
    #: A figure that rounding must not carry a cell onto or past.
    target: OptionalNumber = None


def text_column(name: str, label: Label, cells: Iterable[Any]) -> ResultColumn:
    return ResultColumn(name=name, label=label, cells=cells, kind="text")


class ResultTable(Record):
    name: str
    title: Label
    columns: tuple[ResultColumn, ...]
    caption: Label = ""
    #: A ``summary`` table, such as a comparison of scenarios, comes first in the report.
    role: Literal["summary", "detail", "diagnostic"] = "detail"
    #: If set, the table can be exported alone, on a sheet of this name headed by column names.
    export_sheet: str | None = None
    #: The names of the columns that are not shown for lack of any value. Scripts still get them.
    empty_columns: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def cells(self, name: str) -> tuple[Any, ...]:
        if name in self.empty_columns:
            return (None,) * len(self)
        return tuple({column.name: column for column in self.columns}[name].cells)

    def without_empty_columns(self) -> "ResultTable":
        empty = [c.name for c in self.columns if all(cell is None for cell in c.cells)]
        kept = tuple(column for column in self.columns if column.name not in empty)
        return self.replace(columns=kept, empty_columns=tuple(empty))


class Notice(Record):
    """Something that the reader of a result should know, and the input that it concerns."""

    text: Label
    #: A ``warning`` may change the conclusion; a ``note`` records what was assumed or done.
    level: Literal["warning", "note"] = "warning"
    table: str | None = None
    parameter: str | None = None
    #: The id of the model that holds that input, when it is not the one that gave the result.
    node: str | None = None
    #: How far the matter may move the answer, as a share of the answer. It is 1 or more if it could
    #: overturn the verdict.
    effect: float | None = None
    #: Whether the project added the notice. It does so for each result, so such a notice is never
    #: passed on to the models that use this one.
    disclosure: bool = False


class Array(Record):
    """Numbers kept for other models, such as posterior draws."""

    shape: tuple[int, ...]
    dtype: Literal["<f4", "<f8"]
    data: str

    @classmethod
    def of(cls, values: ArrayLike, dtype: Literal["<f4", "<f8"] = "<f8") -> "Array":
        array = np.asarray(values, dtype=dtype)
        return cls(shape=array.shape, dtype=dtype, data=base64.b64encode(array.tobytes()).decode())

    def numpy(self) -> NDArray[np.float64]:
        flat = np.frombuffer(base64.b64decode(self.data), dtype=self.dtype)
        return flat.reshape(self.shape).astype(np.float64)


class Result(Record):
    #: The answer, in a sentence or two that a manager can quote.
    answer: Label
    #: The same in one short line.
    headline: Label = ""
    #: On the escapement target. Only the results of habitats, basins and the project have one.
    verdict: Verdict | None = None
    #: On the limit of ΣA, for the same results. "Met" means within it.
    mortality_verdict: Verdict | None = None
    indicators: tuple[Indicator, ...] = ()
    #: The first is the one that matters most.
    figures: tuple[Figure, ...] = ()
    map: Map | None = None
    tables: tuple[ResultTable, ...] = ()
    #: The tables that are not shown for lack of any figure. Scripts still get them.
    blank_tables: tuple[ResultTable, ...] = ()
    notices: tuple[Notice, ...] = ()
    #: Figures for those who ask, such as traces. Folded away, and left out of the report.
    diagnostics: tuple[Figure, ...] = ()
    estimates: tuple[Estimate, ...] = ()
    changes: Changes | None = None
    #: The plan that a search chose, if one meets its goal.
    winner: Scenario | None = None
    #: Why the result should not be trusted. It marks every result that uses this one.
    unreliable: Label | None = None
    #: The unsure standings (illustrative, provisional and so on) of its inputs and of its sources,
    #: and the words that are stamped on its figures for them. The project fills both in.
    rests_on: tuple[Standing, ...] = ()
    caveat: Label = ""
    #: Parameters and tables that the task did not read, so that their standing is not disclosed,
    #: and the ids of members that cannot make it unreliable.
    unused: tuple[str, ...] = ()
    arrays: dict[str, Array] = {}
    #: The names along the axes of ``arrays``, or any other words kept for other models.
    names: dict[str, tuple[str, ...]] = {}

    def indicator(self, name: str) -> Indicator:
        return {indicator.name: indicator for indicator in self.indicators}[name]

    @property
    def tables_by_name(self) -> dict[str, ResultTable]:
        """The blank ones too, as scripts get them."""
        return {table.name: table for table in (*self.tables, *self.blank_tables)}

    def table(self, name: str) -> ResultTable:
        return self.tables_by_name[name]

    def without_blank_tables(self) -> "Result":
        def is_blank(table: ResultTable) -> bool:
            return bool(table.empty_columns) and all(c.kind != "number" for c in table.columns)

        return self.replace(
            tables=tuple(table for table in self.tables if not is_blank(table)),
            blank_tables=tuple(filter(is_blank, self.tables)),
        )

    def with_notices(self, notices: Iterable[Notice]) -> "Result":
        return self.replace(notices=(*self.notices, *notices))
