"""What stops a task from running, and running one that passes."""

from collections.abc import Iterator
from functools import lru_cache

from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import RUN, ModelKind, Task
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import out_of_range
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.table_checks import check_table, with_its_cell
from eeldesk.core.text import T
from eeldesk.models import registry

_MOST_PER_TABLE = 20


def perform(
    kind: ModelKind, inputs: Inputs, task: str = RUN, seed: int = 1, monitor: Monitor | None = None
) -> Result:
    """Check the inputs, then run the task. Raises `InputError` or `Cancelled`."""
    if problems := obstacles(kind, inputs, task):
        raise InputError(problems)
    return kind.task(task).function(inputs, seed, monitor or Monitor())


def obstacles(kind: ModelKind, inputs: Inputs, task: str = RUN) -> list[Problem]:
    """The blocking problems, each naming its place in its text."""
    return [problem for problem in wanting(kind, inputs, task) if problem.blocking]


def wanting(kind: ModelKind, inputs: Inputs, task: str = RUN) -> list[Problem]:
    """The `obstacles`, and the facts of the site that a script may leave out."""
    described = kind.task(task)
    problems = [*_in_parameters(kind, inputs, task), *_in_tables(kind, inputs, described)]
    if described.uses_scenarios:
        problems += _in_scenarios(kind, inputs)
    if not problems:
        problems += _in_bounds(described, inputs)
    if not problems and kind.check:
        problems += kind.check(inputs, task)
    return problems


def measure_owner(
    kind: ModelKind, inputs: Inputs, measure: Measure
) -> tuple[MeasureSpec, Inputs] | None:
    """A measure's description and the inputs it acts on, or None if its model is gone."""
    if measure.target is not None:
        member = next((m for m in inputs.members if m.id == measure.target), None)
        if member is None:
            return None
        kind, inputs = registry.kind(member.kind), member.inputs
    return next(((spec, inputs) for spec in kind.measures if spec.name == measure.kind), None)


def _in_parameters(kind: ModelKind, inputs: Inputs, task: str) -> Iterator[Problem]:
    for parameter in kind.applicable(inputs.values, task):
        if fault := parameter.fault(inputs.values[parameter.name], inputs):
            text = T("{name}: {value}", name=parameter.label, value=fault)
            yield Problem(text=text, parameter=parameter.name)
    for member in inputs.members:
        for parameter in kind.member_parameters.get(member.kind, ()):
            if fault := parameter.fault(member.settings[parameter.name], member.inputs):
                text = T("{name}: {value}", name=[member.name, parameter.label], value=fault)
                yield Problem(text=text, parameter=f"{member.id}.{parameter.name}")


def _in_tables(kind: ModelKind, inputs: Inputs, task: Task) -> Iterator[Problem]:
    needed = kind.needs(task.name, inputs.tables)
    for spec in kind.tables:
        if spec.name in inputs.tables:
            yield from _in_table(_TableInContext(spec, inputs))
        elif spec.name in needed and inputs.values.meets(spec.shown_if):
            yield Problem(text=T("The table “{name}” is empty.", name=spec.label), table=spec.name)


class _TableInContext:
    """A table and those it refers to, compared by content so that their check can be cached."""

    def __init__(self, spec: TableSpec, inputs: Inputs) -> None:
        names = [spec.name, *(column.refers_to[0] for column in spec.columns if column.refers_to)]
        self.spec = spec
        self.tables: dict[str, Table] = {n: inputs.tables[n] for n in names if n in inputs.tables}
        self._key = (id(spec), *((name, table.digest) for name, table in self.tables.items()))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _TableInContext) and self._key == other._key


@lru_cache(maxsize=512)
def _in_table(context: _TableInContext) -> tuple[Problem, ...]:
    spec = context.spec
    found = [p for p in check_table(spec, context.tables[spec.name], context.tables) if p.blocking]
    placed = []
    for problem in found[:_MOST_PER_TABLE]:
        if problem.row is None or problem.column is None:
            text = T("{name}: {value}", name=spec.label, value=problem.text)
            placed.append(problem.replace(text=text))
        else:
            placed.append(with_its_cell(spec, problem))
    if len(found) > len(placed):
        text = T("{table}: {n:,} problems in all.", table=spec.label, n=len(found))
        placed.append(Problem(text=text, table=spec.name))
    return tuple(placed)


def _in_scenarios(kind: ModelKind, inputs: Inputs) -> Iterator[Problem]:
    for scenario in inputs.scenarios:
        owners = [measure_owner(kind, inputs, measure) for measure in scenario.measures]
        if None in owners:
            text = T("“{name}” has a measure for a deleted or moved model.", name=scenario.name)
            yield Problem(text=text, scenario=scenario.id)
        for measure, owner in zip(scenario.measures, owners, strict=True):
            if owner is None:
                continue
            spec, acted_on = owner
            values = spec.values(measure)
            for parameter in spec.parameters:
                fault = parameter.fault(values[parameter.name], acted_on)
                if fault and values.meets(parameter.shown_if):
                    place = [scenario.name, spec.label, parameter.label]
                    text = T("{name}: {value}", name=place, value=fault)
                    yield Problem(text=text, scenario=scenario.id)


def _in_bounds(task: Task, inputs: Inputs) -> Iterator[Problem]:
    for item in task.ticked(inputs):
        fault = out_of_range(item.low, item.minimum, item.maximum) or out_of_range(
            item.high, item.minimum, item.maximum
        )
        if item.low >= item.high:
            fault = T("The lower bound must be below the upper bound.")
        if fault:
            yield Problem(text=T("{name}: {value}", name=item.label, value=fault))
